/* Functions in assembly whose first instructions are hard to move. Each is `long f(long)`. */
#ifndef US_TESTS_HARD_CASES_H
#define US_TESTS_HARD_CASES_H

#include <stddef.h>

typedef long (*case_function)(long value);

typedef struct hard_case {
    const char *name;
    case_function function;
    long refusal; /* the US_E* code, or 0 if it must be hooked */
} hard_case;

extern const hard_case hard_cases[], hard_cases_end[];

/* Returns value + 1. Its patch spans two pages on x86-64, and has several instructions under it. */
long across_pages(long value);

/* Starts with a call, and returns that call's return address. It, or its trampoline, is run through the
 * second. */
long calls_at_once(long value);
long enter_calls_at_once(case_function function);

/* Counts its argument down in a loop that leads back into the patch; returns 7. */
long spins_in_patch(long turns);

#endif
