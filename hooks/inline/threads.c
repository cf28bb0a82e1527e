/* A stopped thread may hold any lock, so from the first signal on everything here is a bare system call. */
#include "hooks/inline/threads.h"

#include "hooks/processor.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <signal.h>
#include <sys/single_threaded.h>
#include <sys/syscall.h>
#include <time.h>

/* Linux never sends this signal itself. */
enum { STOP_SIGNAL = SIGSTKFLT, MOST_THREADS = 4096, PAUSE_NS = 50 * 1000, PATIENCE_SECONDS = 5 };

typedef struct thread {
    long id;
    ucontext_t *context; /* set by the thread when it has stopped */
    int released;
} thread;

static thread threads[MOST_THREADS];
static size_t thread_count;
static int handlers_running;

static void on_stop_signal(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)info;
    __atomic_fetch_add(&handlers_running, 1, __ATOMIC_SEQ_CST);
    const long id = us_system_call(SYS_gettid, 0, 0, 0);
    for (size_t i = __atomic_load_n(&thread_count, __ATOMIC_SEQ_CST); i-- > 0;) {
        if (threads[i].id != id)
            continue;
        US_PUBLISH(threads[i].context, context);
        while (!US_CURRENT(threads[i].released))
            us_system_call(SYS_futex, (long)&threads[i].released, FUTEX_WAIT_PRIVATE, 0);
    }
    __atomic_fetch_sub(&handlers_running, 1, __ATOMIC_SEQ_CST);
}

static void pause_briefly(void)
{
    us_system_call(SYS_nanosleep, (long)&(struct timespec){.tv_nsec = PAUSE_NS}, 0, 0);
}

static time_t seconds_now(void)
{
    struct timespec now = {0};
    us_system_call(SYS_clock_gettime, CLOCK_MONOTONIC, (long)&now, 0);
    return now.tv_sec;
}

static const char *after_label(const char *text, const char *label)
{
    for (; *text; text++) {
        size_t matched = 0;
        while (label[matched] && text[matched] == label[matched])
            matched++;
        if (!label[matched])
            return text + matched;
    }
    return NULL;
}

/* A thread that has ended, or that sleeps with the signal blocked as helper threads do, will never answer. */
static bool is_out_of_the_way(long folder, const char *name)
{
    const long own_folder = us_system_call(SYS_openat, folder, (long)name, O_RDONLY | O_CLOEXEC);
    const long file =
        own_folder < 0 ? -1 : us_system_call(SYS_openat, own_folder, (long)"status", O_RDONLY | O_CLOEXEC);
    char status[4096];
    const long length = us_system_call(SYS_read, file, (long)status, sizeof status - 1);
    us_system_call(SYS_close, file, 0, 0);
    us_system_call(SYS_close, own_folder, 0, 0);
    if (length <= 0)
        return false;
    status[length] = '\0';
    const char *state = after_label(status, "\nState:\t"), *blocked = after_label(status, "\nSigBlk:\t");
    _Static_assert(STOP_SIGNAL == 16, "its bit is the highest of the thirteenth hexadecimal digit");
    return state && blocked && (*state == 'Z' || (*state == 'S' && blocked[12] >= '8'));
}

static bool has_stopped(long folder, const char *name)
{
    long id = 0;
    for (const char *digit = name; *digit >= '0' && *digit <= '9'; digit++)
        id = id * 10 + (*digit - '0');
    if (id == 0 || id == us_system_call(SYS_gettid, 0, 0, 0))
        return true;
    for (size_t i = 0; i < thread_count; i++)
        if (threads[i].id == id)
            return US_CURRENT(threads[i].context) || is_out_of_the_way(folder, name);
    if (thread_count < MOST_THREADS) {
        threads[thread_count] = (thread){.id = id};
        __atomic_fetch_add(&thread_count, 1, __ATOMIC_SEQ_CST);
        us_system_call(SYS_tgkill, us_system_call(SYS_getpid, 0, 0, 0), id, STOP_SIGNAL);
    }
    return false;
}

/* Signals the threads that are new since the last look. */
static bool all_have_stopped(void)
{
    const long folder = us_system_call(SYS_openat, AT_FDCWD, (long)"/proc/self/task", O_RDONLY | O_CLOEXEC);
    bool all = folder >= 0;
    struct dirent64 entries[16];
    for (long size; (size = us_system_call(SYS_getdents64, folder, (long)entries, sizeof entries)) > 0;) {
        for (long offset = 0; offset < size;) {
            const struct dirent64 *entry = (const struct dirent64 *)((const char *)entries + offset);
            all &= has_stopped(folder, entry->d_name);
            offset += entry->d_reclen;
        }
    }
    us_system_call(SYS_close, folder, 0, 0);
    return all;
}

bool us_threads_stop(void)
{
    if (__libc_single_threaded)
        return true;
    struct sigaction action = {.sa_sigaction = on_stop_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(STOP_SIGNAL, &action, NULL);
    for (const time_t deadline = seconds_now() + PATIENCE_SECONDS; seconds_now() < deadline; pause_briefly())
        if (all_have_stopped())
            return true;
    us_threads_resume(NULL, NULL);
    return false;
}

void us_threads_resume(uintptr_t (*redirect)(uintptr_t address, const void *data), const void *data)
{
    const size_t count = __atomic_exchange_n(&thread_count, 0, __ATOMIC_SEQ_CST);
    for (size_t i = 0; i < count; i++) {
        ucontext_t *context = US_CURRENT(threads[i].context);
        if (context && redirect)
            US_PROGRAM_COUNTER(context) = redirect((uintptr_t)US_PROGRAM_COUNTER(context), data);
        US_PUBLISH(threads[i].released, 1);
        us_system_call(SYS_futex, (long)&threads[i].released, FUTEX_WAKE_PRIVATE, 1);
    }
    while (count > 0 && __atomic_load_n(&handlers_running, __ATOMIC_SEQ_CST) > 0)
        pause_briefly();
}
