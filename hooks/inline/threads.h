/* Stopping the other threads of the process while code changes. Needs the engine's lock. */
#ifndef US_HOOKS_INLINE_THREADS_H
#define US_HOOKS_INLINE_THREADS_H

#include "hooks/engine.h"

/* If this returns true, call nothing that may lock or allocate until us_threads_resume. */
bool us_threads_stop(void);

/* Each stopped thread goes on at the address that `redirect` gives for its own. It may be NULL. */
void us_threads_resume(uintptr_t (*redirect)(uintptr_t address, const void *data), const void *data);

#endif
