#include "base/fork.h"

#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

pid_t us_fork_tied(void)
{
    const pid_t parent = getpid(), pid = fork();
    if (pid == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
        _exit(1);
    return pid;
}
