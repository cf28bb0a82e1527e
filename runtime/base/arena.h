/* Many small allocations that are freed together. Start from {0}. */
#ifndef US_BASE_ARENA_H
#define US_BASE_ARENA_H

#include <understudy/types.h>

typedef struct us_arena {
    struct us_arena_block *newest;
} us_arena;

void *us_arena_alloc(us_arena *arena, size_t size); /* zeroed */
void *us_arena_copy(us_arena *arena, const void *bytes, size_t size);
char *us_arena_strdup(us_arena *arena, const char *text); /* NULL gives NULL */
void us_arena_free(us_arena *arena);

#endif
