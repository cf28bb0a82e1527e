/* Child processes that cannot outlive their parent, even if that is killed. */
#ifndef US_BASE_FORK_H
#define US_BASE_FORK_H

#include <sys/types.h>

/* As fork(). */
pid_t us_fork_tied(void);

#endif
