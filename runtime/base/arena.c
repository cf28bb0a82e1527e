#include "base/arena.h"

#include <understudy/strings.h>

#include <stdalign.h>
#include <string.h>

enum { SMALLEST_BLOCK = 1024, LARGEST_BLOCK = 64 * 1024, ALIGNMENT = 8 };

typedef struct us_arena_block {
    struct us_arena_block *older;
    size_t used, size;
    alignas(ALIGNMENT) char bytes[];
} block;

void *us_arena_alloc(us_arena *arena, size_t size)
{
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    block *current = arena->newest;
    if (!current || current->size - current->used < size) {
        size_t room = current ? current->size * 2 : SMALLEST_BLOCK;
        if (room > LARGEST_BLOCK)
            room = LARGEST_BLOCK;
        if (room < size)
            room = size;
        current = us_alloc(sizeof *current + room);
        current->older = arena->newest;
        current->size = room;
        arena->newest = current;
    }
    current->used += size;
    return current->bytes + current->used - size;
}

void *us_arena_copy(us_arena *arena, const void *bytes, size_t size)
{
    void *copy = us_arena_alloc(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *us_arena_strdup(us_arena *arena, const char *text)
{
    return text ? us_arena_copy(arena, text, strlen(text) + 1) : NULL;
}

void us_arena_free(us_arena *arena)
{
    while (arena->newest) {
        block *older = arena->newest->older;
        us_free(arena->newest);
        arena->newest = older;
    }
}
