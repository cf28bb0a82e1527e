/* Finds the known name that a mistyped one was probably meant to be. */
#ifndef US_HOOKS_SUGGEST_H
#define US_HOOKS_SUGGEST_H

#include <understudy/types.h>

/* Start from {.typed = "..."} and offer every known name. Offered names must outlive it. */
typedef struct us_suggestion {
    const char *typed;
    const char *best; /* NULL while nothing is near */
    size_t distance;
    char hint[160];
} us_suggestion;

void us_suggestion_offer(us_suggestion *suggestion, const char *name);

/* "; did you mean 'x'?" or "", to end a message with. */
const char *us_suggestion_hint(us_suggestion *suggestion);

#endif
