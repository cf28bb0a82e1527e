/* Each message is one line of JSON: a finding, {"runs": N} or {"error": "..."}. */
#include "fuzz/campaign/workers.h"
#include "base/fork.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { TICK_MS = 100 };

struct us_worker {
    pid_t pid;
    int pipe; /* this process's end; -1 once it is closed */
    us_text unread;
    uint64_t unsent_runs;
    double last_sent;
};

double us_monotonic_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void send_message(const us_worker *worker, json_t *message)
{
    char *line = json_dumps(message, JSON_COMPACT);
    size_t left = strlen(line);
    line[left++] = '\n';
    for (const char *at = line; left;) {
        const ssize_t written = write(worker->pipe, at, left);
        if (written < 0 && errno != EINTR)
            break; /* the parent is gone, and the kernel is about to end this process */
        at += written > 0 ? written : 0;
        left -= written > 0 ? (size_t)written : 0;
    }
    free(line);
    json_decref(message);
}

void us_worker_send_finding(const us_worker *worker, const us_finding *finding)
{
    send_message(worker, us_finding_to_json(finding));
}

static void send_runs(us_worker *worker)
{
    send_message(worker, json_pack("{sI}", "runs", (json_int_t)worker->unsent_runs));
    worker->unsent_runs = 0;
    worker->last_sent = us_monotonic_seconds();
}

void us_worker_count_runs(us_worker *worker, uint64_t runs)
{
    worker->unsent_runs += runs;
    if (us_monotonic_seconds() - worker->last_sent > TICK_MS / 1e3)
        send_runs(worker);
}

/* Moves to the `steps`-th processor after `first`, of those that this process may use. */
static void pin(int first, size_t steps)
{
    cpu_set_t allowed;
    if (first < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    size_t processor = (size_t)first % CPU_SETSIZE;
    while (!CPU_ISSET(processor, &allowed) || steps--)
        processor = (processor + 1) % CPU_SETSIZE;
    CPU_ZERO(&allowed);
    CPU_SET(processor, &allowed);
    sched_setaffinity(0, sizeof allowed, &allowed);
}

static _Noreturn void be_worker(const us_workers *workers, size_t index, int pipe)
{
    us_worker self = {.pipe = pipe};
    us_exception *error = NULL;
    if (!workers->work(&self, index, workers->data, &error))
        send_message(&self, json_pack("{so}", "error", us_json_string(us_exception_message(error))));
    send_runs(&self);
    _exit(0);
}

static bool start(const us_workers *workers, us_worker *all, size_t index, int first_processor,
                  us_exception **error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return us_fail(error, US_IO_EXCEPTION, "cannot start a job: %s", strerror(errno));
    const pid_t pid = us_fork_tied();
    if (pid == 0) {
        close(ends[0]);
        for (size_t i = 0; i < index; i++)
            close(all[i].pipe);
        if (workers->pinned)
            pin(first_processor, index);
        be_worker(workers, index, ends[1]);
    }
    if (pid < 0) {
        us_fail(error, US_IO_EXCEPTION, "cannot start a job: %s", strerror(errno));
        close(ends[0]);
    }
    close(ends[1]);
    all[index] = (us_worker){.pid = pid, .pipe = ends[0]};
    return pid > 0;
}

static void receive(const us_workers *workers, const char *line, size_t length, us_exception **error)
{
    json_t *message = json_loadb(line, length, JSON_ALLOW_NUL, NULL);
    const json_t *runs = json_object_get(message, "runs"), *failure = json_object_get(message, "error");
    us_finding *finding = runs || failure ? NULL : us_finding_from_json(message, error);
    if (finding)
        workers->on_finding(finding, workers->data);
    if (runs)
        workers->on_runs((uint64_t)json_integer_value(runs), workers->data);
    if (failure)
        us_fail(error, US_ILLEGAL_STATE, "%s",
                json_is_string(failure) ? json_string_value(failure) : "a job failed");
    json_decref(message);
}

static void reap(us_worker *worker, bool stopped, us_exception **error)
{
    int status = 0;
    close(worker->pipe);
    worker->pipe = -1;
    us_text_free(&worker->unread);
    while (waitpid(worker->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(status) && !stopped)
        us_fail(error, US_ILLEGAL_STATE, "a job ended early: %s", strsignal(WTERMSIG(status)));
    else if (WIFEXITED(status) && WEXITSTATUS(status))
        us_fail(error, US_ILLEGAL_STATE, "a job ended early with status %d", WEXITSTATUS(status));
}

/* False at the end of what it has to say. */
static bool listen_to(const us_workers *workers, us_worker *worker, us_exception **error)
{
    char chunk[1 << 16];
    const ssize_t size = read(worker->pipe, chunk, sizeof chunk);
    if (size <= 0)
        return size < 0 && errno == EINTR;
    for (const char *at = chunk, *end = chunk + size; at < end;) {
        const char *line_end = memchr(at, '\n', (size_t)(end - at));
        us_text_add_bytes(&worker->unread, at, (size_t)((line_end ? line_end : end) - at));
        if (!line_end)
            break;
        receive(workers, worker->unread.bytes, worker->unread.length, error);
        us_text_clear(&worker->unread);
        at = line_end + 1;
    }
    return true;
}

static void collect(const us_workers *workers, us_worker *all, size_t count, us_exception **error)
{
    struct pollfd *polled = us_alloc((count + 1) * sizeof *polled);
    bool stopped = false;
    for (size_t running = count; running;) {
        const bool stop_now = !stopped && (*workers->stop || *error);
        stopped |= stop_now;
        for (size_t i = 0; i < count; i++) {
            polled[i] = (struct pollfd){.fd = all[i].pipe, .events = POLLIN};
            if (stop_now && all[i].pipe >= 0)
                kill(all[i].pid, SIGTERM);
        }
        if (poll(polled, count, TICK_MS) == 0)
            workers->on_runs(0, workers->data);
        for (size_t i = 0; i < count; i++) {
            if (polled[i].revents && !listen_to(workers, &all[i], error)) {
                reap(&all[i], stopped || *workers->stop, error);
                running--;
            }
        }
    }
    us_free(polled);
}

bool us_workers_run(const us_workers *workers, us_exception **error)
{
    us_worker *all = us_alloc(workers->count * sizeof *all);
    us_exception *failure = NULL;
    size_t started = 0;
    const int processor = sched_getcpu();
    fflush(NULL);
    while (started < workers->count && start(workers, all, started, processor, &failure))
        started++;
    collect(workers, all, started, &failure);
    us_free(all);
    if (!failure)
        return true;
    us_fail(error, us_exception_class(failure), "%s", us_exception_message(failure));
    us_exception_free(failure);
    return false;
}
