#include "hooks/loader/trial.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TIME_LIMIT_SECONDS = 5, MEMORY_LIMIT = 1 << 30 };

static void exit_without_flushing(void)
{
    _exit(1);
}

static void limit_memory(void)
{
    char pages[32] = "";
    const int file = open("/proc/self/statm", O_RDONLY);
    if (file < 0 || read(file, pages, sizeof pages - 1) <= 0)
        return;
    const rlim_t limit = strtoul(pages, NULL, 10) * (rlim_t)getpagesize() + MEMORY_LIMIT;
    setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
}

/* Keeps the child from the host's interceptors, files, handlers and buffered output, and from running for
 * ever. */
static void isolate(int complaints)
{
    us_guard_enter();
    const int nothing = open("/dev/null", O_RDWR);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    dup2(complaints, STDERR_FILENO);
    atexit(exit_without_flushing);
    static const int fatal_signals[] = {SIGALRM, SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGINT, SIGTERM};
    for (size_t i = 0; i < US_COUNT(fatal_signals); i++)
        signal(fatal_signals[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){MEMORY_LIMIT, MEMORY_LIMIT});
    limit_memory();
    alarm(TIME_LIMIT_SECONDS);
}

static void explain_failure(const us_trial *trial, const char *actor, int status, int complaints)
{
    char said[256] = "";
    if (pread(complaints, said, sizeof said - 1, 0) > 0)
        said[strcspn(said, "\n")] = '\0';
    if (trial->error[0])
        us_engine_fail(US_EINVALID, "%s", trial->error);
    else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        us_engine_fail(US_EINVALID, "%s: %s did not finish in %d seconds", trial->file, actor,
                       TIME_LIMIT_SECONDS);
    else if (WIFSIGNALED(status))
        us_engine_fail(US_EINVALID, "%s: %s crashed on this file (%s)", trial->file, actor,
                       strsignal(WTERMSIG(status)));
    else
        us_engine_fail(US_EINVALID, "%s: %s quit on this file%s%s", trial->file, actor, said[0] ? ": " : "",
                       said);
}

bool us_trial_run(const char *actor, const char *file, bool (*attempt)(us_trial *trial, void *data),
                  void *data)
{
    us_trial *trial = mmap(NULL, sizeof *trial, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const int complaints = trial == MAP_FAILED ? -1 : memfd_create("complaints", MFD_CLOEXEC);
    if (complaints >= 0)
        trial->file = file;
    const pid_t child = complaints < 0 ? -1 : fork();
    if (child == 0) {
        isolate(complaints);
        trial->succeeded = attempt(trial, data);
        _exit(0);
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    const bool succeeded = child > 0 && trial->succeeded;
    if (child < 0)
        us_engine_fail(US_ESYSTEM, "%s: cannot start %s: %s", file, actor, strerror(errno));
    else if (!succeeded)
        explain_failure(trial, actor, status, complaints);
    if (complaints >= 0)
        close(complaints);
    if (trial != MAP_FAILED)
        munmap(trial, sizeof *trial);
    return succeeded;
}
