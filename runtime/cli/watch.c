#include "cli/watch.h"

#include "base/file.h"
#include "base/fork.h"
#include "cli/command.h"

#include <errno.h>
#include <fts.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

/* An editor saves in several steps. */
enum { QUIET_MILLISECONDS = 20 };

/* Folders are watched rather than files, since many editors save by renaming. */
typedef struct watch {
    int descriptor;
    const char *file_name; /* NULL for every source in the folder */
} watch;

typedef struct watcher {
    int changes, signals;
    sigset_t caller_mask;
    US_VECTOR(watch) watches;
    pid_t child;
    int status;
} watcher;

static bool add_watch(watcher *self, const char *folder, const char *file_name)
{
    const int descriptor = inotify_add_watch(self->changes, folder, IN_CLOSE_WRITE | IN_MOVED_TO | IN_DELETE);
    if (descriptor < 0)
        us_cli_error("%s: cannot watch it: %s", folder, strerror(errno));
    US_PUSH(self->watches, (watch){descriptor, file_name});
    return descriptor >= 0;
}

static bool watch_tree(watcher *self, char *root)
{
    FTS *tree = fts_open((char *[]){root, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL);
    bool watching = tree != NULL;
    for (FTSENT *entry; watching && (entry = fts_read(tree));) {
        if (entry->fts_level > 0 && (entry->fts_name[0] == '.' || us_streq(entry->fts_name, "build")))
            fts_set(tree, entry, FTS_SKIP);
        else if (entry->fts_info == FTS_D)
            watching = add_watch(self, entry->fts_path, NULL);
    }
    if (tree)
        fts_close(tree);
    return watching;
}

static bool watch_path(watcher *self, char *path)
{
    if (us_is_folder(path))
        return watch_tree(self, path);
    char *copy = us_strdup(path);
    const char *slash = strrchr(path, '/');
    const bool watching = add_watch(self, dirname(copy), slash ? slash + 1 : path);
    us_free(copy);
    return watching;
}

static bool concerns_the_run(const watcher *self, const struct inotify_event *event)
{
    const char *name = event->len ? event->name : "";
    const bool is_header = name[0] != '.' && us_ends_with(name, ".h");
    const bool is_source = name[0] != '.' && (us_ends_with(name, ".c") || us_ends_with(name, ".xml") ||
                                              us_ends_with(name, ".apk"));
    US_EACH(entry, self->watches) {
        if (entry->descriptor == event->wd &&
            (is_header || (entry->file_name ? us_streq(entry->file_name, name) : is_source)))
            return true;
    }
    return false;
}

/* Reads events until there is a pause. */
static bool take_changes(const watcher *self)
{
    bool changed = false;
    do {
        _Alignas(struct inotify_event) char events[4096];
        const ssize_t size = read(self->changes, events, sizeof events);
        for (ssize_t offset = 0; offset < size;) {
            const struct inotify_event *event = (const struct inotify_event *)(events + offset);
            changed |= concerns_the_run(self, event);
            offset += (ssize_t)(sizeof *event + event->len);
        }
    } while (changed && poll(&(struct pollfd){self->changes, POLLIN, 0}, 1, QUIET_MILLISECONDS) > 0);
    return changed;
}

static void start_run(watcher *self, int (*run)(void *data), void *data)
{
    fflush(NULL);
    self->child = us_fork_tied();
    if (self->child < 0) {
        self->status = us_cli_error("cannot start the run: %s", strerror(errno));
    } else if (self->child == 0) {
        close(self->changes);
        close(self->signals);
        sigprocmask(SIG_SETMASK, &self->caller_mask, NULL);
        const int status = run(data);
        fflush(NULL);
        _exit(status);
    }
}

static void end_run(watcher *self)
{
    if (self->child > 0 && kill(self->child, SIGTERM) == 0)
        waitpid(self->child, NULL, 0);
    self->child = 0;
}

static void collect_run(watcher *self)
{
    int status = 0;
    if (self->child <= 0 || waitpid(self->child, &status, WNOHANG) != self->child)
        return;
    self->child = 0;
    self->status = WIFEXITED(status) ? WEXITSTATUS(status) : US_EXIT_NO;
    fprintf(stderr, "--- exit status %d; waiting for a file to be saved (Ctrl-C ends)\n", self->status);
}

static void serve(watcher *self, int (*run)(void *data), void *data)
{
    start_run(self, run, data);
    for (;;) {
        struct pollfd sources[] = {{self->signals, POLLIN, 0}, {self->changes, POLLIN, 0}};
        poll(sources, US_COUNT(sources), -1);
        struct signalfd_siginfo received;
        if (sources[0].revents && read(self->signals, &received, sizeof received) > 0) {
            if (received.ssi_signo != SIGCHLD)
                break;
            collect_run(self);
        } else if (sources[1].revents && take_changes(self)) {
            end_run(self);
            start_run(self, run, data);
        }
    }
    end_run(self);
}

int us_cli_watch(const us_strings *paths, int (*run)(void *data), void *data)
{
    watcher self = {.changes = inotify_init1(IN_CLOEXEC)};
    if (self.changes < 0)
        return us_cli_error("cannot watch files: %s", strerror(errno));
    sigset_t handled;
    sigemptyset(&handled);
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGCHLD};
    for (size_t i = 0; i < US_COUNT(numbers); i++)
        sigaddset(&handled, numbers[i]);
    sigprocmask(SIG_BLOCK, &handled, &self.caller_mask);
    self.signals = signalfd(-1, &handled, SFD_CLOEXEC);

    bool watching = true;
    for (size_t i = 0; watching && i < paths->count; i++)
        watching = watch_path(&self, paths->items[i]);
    if (watching)
        serve(&self, run, data);
    close(self.changes);
    close(self.signals);
    US_VECTOR_FREE(self.watches);
    return watching ? self.status : US_EXIT_USAGE;
}
