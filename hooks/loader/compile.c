/*
 * Compiling with libtcc. A source can make it exit, hang or crash, so it runs in a child process, which
 * hands back an object that it has already linked once on trial.
 */
#include "hooks/loader/module.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <libtcc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TIME_LIMIT_SECONDS = 5, MEMORY_LIMIT = 1 << 30 };

/* Shared with the child. */
typedef struct outcome {
    bool succeeded;
    size_t current_file;
    char error[1024];
} outcome;

typedef struct job {
    const char *const *file_names, *const *texts, *const *include_folders;
    size_t count;
    char object_path[32];
    outcome *outcome;
} job;

/* From "In file included from a.c:1:\nb.h:2: error: cause", keeps "b.h:2: cause". */
static void keep_first_error(void *data, const char *message)
{
    const job *work = data;
    char *const error = work->outcome->error;
    if (error[0])
        return;
    while (strncmp(message, "In file included from ", 22) == 0 && strchr(message, '\n'))
        message = strchr(message, '\n') + 1;
    const char *label = strstr(message, ": error: ");
    const char *cause = label ? label + strlen(": error: ") : message;
    if (label && strncmp(message, "tcc:", 4) != 0)
        snprintf(error, sizeof work->outcome->error, "%.*s: %s", (int)(label - message), message, cause);
    else
        snprintf(error, sizeof work->outcome->error, "%s: %s", work->file_names[work->outcome->current_file],
                 cause);
}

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

/* Keeps the child from the host's files, handlers and buffered output, and from running for ever. */
static void isolate(void)
{
    const int nothing = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(nothing, stream);
    atexit(exit_without_flushing);
    static const int fatal_signals[] = {SIGALRM, SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGINT, SIGTERM};
    for (size_t i = 0; i < US_COUNT(fatal_signals); i++)
        signal(fatal_signals[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    limit_memory();
    alarm(TIME_LIMIT_SECONDS);
}

static char *with_file_name(const char *file_name, const char *text)
{
    char *source = NULL;
    size_t length = 0;
    FILE *out = us_engine_allocated(open_memstream(&source, &length));
    fputs("#line 1 \"", out);
    for (; *file_name; file_name++)
        fprintf(out, strchr("\"\\\n", *file_name) ? "\\%03o" : "%c", *file_name);
    fprintf(out, "\"\n%s", text);
    fclose(out);
    return source;
}

/* The child frees nothing: it is about to end. */
static bool write_object(job *work)
{
    TCCState *state = us_engine_allocated(tcc_new());
    tcc_set_error_func(state, work, keep_first_error);
    tcc_set_options(state, "-g -std=c11 -Wall -Werror");
    tcc_set_output_type(state, TCC_OUTPUT_OBJ);
    for (const char *const *folder = work->include_folders; folder && *folder; folder++) {
        tcc_add_include_path(state, *folder);
        tcc_add_include_path(state, us_engine_format("%s/understudy/tcc", *folder));
    }
    for (size_t i = 0; i < work->count; i++) {
        work->outcome->current_file = i;
        tcc_add_include_path(state, dirname(us_engine_format("%s", work->file_names[i])));
        if (tcc_compile_string(state, with_file_name(work->file_names[i], work->texts[i])) != 0)
            return false;
    }
    work->outcome->current_file = 0;
    return tcc_compile_string(state, "void " US_MODULE_ANCHOR "(void) {}") == 0 &&
           tcc_output_file(state, work->object_path) == 0 && !work->outcome->error[0];
}

static bool link_on_trial(const job *work)
{
    const us_elf object = us_elf_map(work->object_path);
    if (object.bytes && us_module_load("trial", object.bytes, object.size, NULL))
        return true;
    char symbol[256];
    const char *file = work->file_names[0];
    unsigned line = 1;
    uint64_t offset = 0;
    if (sscanf(us_hook_error(), "undefined symbol '%255[^']", symbol) == 1 &&
        us_object_first_use(object, symbol, &offset))
        us_object_line(object, offset, &file, &line);
    snprintf(work->outcome->error, sizeof work->outcome->error, "%s:%u: %s", file, line, us_hook_error());
    return false;
}

static void explain_failure(const job *work, int status)
{
    const char *file = work->file_names[work->outcome->current_file];
    if (work->outcome->error[0])
        us_engine_fail(US_EINVALID, "%s", work->outcome->error);
    else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        us_engine_fail(US_EINVALID, "%s: the compiler did not finish in %d seconds", file,
                       TIME_LIMIT_SECONDS);
    else if (WIFSIGNALED(status))
        us_engine_fail(US_EINVALID, "%s: the compiler crashed on this file (%s)", file,
                       strsignal(WTERMSIG(status)));
    else
        us_engine_fail(US_EINVALID, "%s: the compiler quit on this file", file);
}

static us_module *compile_in_child(const char *name, job *work)
{
    const pid_t child = fork();
    if (child < 0) {
        us_engine_fail(US_ESYSTEM, "%s: cannot start the compiler: %s", work->file_names[0], strerror(errno));
        return NULL;
    }
    if (child == 0) {
        isolate();
        work->outcome->succeeded = write_object(work) && link_on_trial(work);
        _exit(0);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!work->outcome->succeeded) {
        explain_failure(work, status);
        return NULL;
    }
    const us_elf object = us_elf_map(work->object_path);
    us_module *module =
        us_module_load(name, object.bytes ? (const void *)object.bytes : "", object.size, NULL);
    us_elf_unmap(object);
    return module;
}

us_module *us_module_compile(const char *name, const char *const *file_names, const char *const *texts,
                             size_t count, const char *const *include_folders, char **error)
{
    if (count == 0) {
        us_engine_fail(US_EINVALID, "%s: there is no source to compile", name);
        return us_engine_export_error(error);
    }
    job work = {.file_names = file_names, .texts = texts, .include_folders = include_folders, .count = count};
    work.outcome =
        mmap(NULL, sizeof *work.outcome, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const int object = memfd_create("object", MFD_CLOEXEC);
    snprintf(work.object_path, sizeof work.object_path, "/proc/self/fd/%d", object);

    us_module *module = NULL;
    if (work.outcome == MAP_FAILED || object < 0)
        us_engine_fail(US_ESYSTEM, "%s: cannot start the compiler: %s", file_names[0], strerror(errno));
    else
        module = compile_in_child(name, &work);
    if (object >= 0)
        close(object);
    if (work.outcome != MAP_FAILED)
        munmap(work.outcome, sizeof *work.outcome);
    return module ? module : us_engine_export_error(error);
}
