/* Runs what a plugin's author can make exit, hang or crash in a child process, within limits. */
#ifndef US_HOOKS_LOADER_TRIAL_H
#define US_HOOKS_LOADER_TRIAL_H

#include "hooks/engine.h"

/* Shared with the child. */
typedef struct us_trial {
    const char *file; /* the one in hand, for the message */
    char error[1024]; /* the whole message, if the child knows the cause */
    bool succeeded;
} us_trial;

/*
 * Whether `attempt` returned true. If not, us_hook_error() says why. `actor` is what runs: "the compiler".
 * The attempt need free nothing.
 */
bool us_trial_run(const char *actor, const char *file, bool (*attempt)(us_trial *trial, void *data),
                  void *data);

#endif
