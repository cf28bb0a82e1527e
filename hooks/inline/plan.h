/* Which of a function's instructions must move to make room for a patch, and their relocated copy. */
#ifndef US_HOOKS_INLINE_PLAN_H
#define US_HOOKS_INLINE_PLAN_H

#include "hooks/inline/architecture.h"

enum { US_MOST_MOVED = 48 };

/* The code around a function, as it was before any patch. */
typedef struct us_surroundings {
    us_span span;
    uintptr_t (*function_before)(const struct us_surroundings *surroundings, uintptr_t address); /* or 0 */
} us_surroundings;

typedef struct us_plan {
    uintptr_t start, patch_start, moved_end;
    size_t patch_size, count;
    us_instruction moved[US_MOST_MOVED];
    uint16_t copy_offsets[US_MOST_MOVED]; /* in the trampoline */
} us_plan;

/* Returns 0, or a refusal with us_hook_error(). */
int us_plan_make(us_plan *plan, const us_architecture *architecture, const us_surroundings *surroundings,
                 uintptr_t function);

/* Writes what acts as the original function into the empty `code`, and fills `copy_offsets`. */
void us_plan_write_trampoline(us_plan *plan, const us_architecture *architecture, us_code *code);

#endif
