#include "report/trace.h"

#include "report/trace_format.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FLUSH_SIZE = 64 * 1024 };

static const us_trace_format *const formats[] = {&us_jsonl_format, &us_perfetto_format, &us_html_format,
                                                 &us_mermaid_format};

/* It keeps its own buffer: one of stdio's would be copied into every forked process. */
struct us_trace {
    const us_trace_format *format;
    void *state;
    char *path;
    int descriptor;
    bool regular;
    off_t length; /* without the ending, which the next write replaces */
    us_text pending;
    int failure; /* the first errno */
};

static const us_trace_format *format_of(const char *path, us_exception **error)
{
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < US_COUNT(formats); i++) {
        if (strcasecmp(ending, formats[i]->ending) == 0)
            return formats[i];
    }
    us_fail(error, US_ILLEGAL_ARGUMENT, "%s: the name of a trace must end in .jsonl, .json, .html or .mmd",
            path);
    return NULL;
}

bool us_trace_check_name(const char *path, us_exception **error)
{
    return format_of(path, error) != NULL;
}

static bool fail_to_write(us_exception **error, const char *path, int failure)
{
    return us_fail(error, US_IO_EXCEPTION, "%s: cannot write the trace: %s", path, strerror(failure));
}

static void write_pending(us_trace *trace)
{
    for (size_t done = 0; !trace->failure && done < trace->pending.length;) {
        const ssize_t written =
            write(trace->descriptor, trace->pending.bytes + done, trace->pending.length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            trace->failure = errno;
    }
    us_text_clear(&trace->pending);
}

static void write_with_ending(us_trace *trace)
{
    trace->length += (off_t)trace->pending.length;
    const size_t before = trace->pending.length;
    if (trace->format->finish)
        trace->format->finish(trace->state, &trace->pending);
    const off_t ending = (off_t)(trace->pending.length - before);
    write_pending(trace);
    if (!trace->regular || !trace->format->finish || trace->failure)
        return;
    if (ftruncate(trace->descriptor, trace->length + ending) != 0 ||
        lseek(trace->descriptor, trace->length, SEEK_SET) < 0)
        trace->failure = errno;
}

void us_trace_flush(us_trace *trace)
{
    if (!trace->regular)
        write_pending(trace);
    else if (trace->pending.length)
        write_with_ending(trace);
}

us_trace *us_trace_open(const char *path, int32_t api, us_exception **error)
{
    const us_trace_format *format = format_of(path, error);
    if (!format)
        return NULL;
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        fail_to_write(error, path, errno);
        return NULL;
    }
    struct stat status;
    us_trace *trace = US_NEW(us_trace);
    trace->format = format;
    trace->path = us_strdup(path);
    trace->descriptor = descriptor;
    trace->regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    trace->state = format->begin(&trace->pending, api);
    us_trace_flush(trace);
    return trace;
}

void us_trace_add(us_trace *trace, const us_event *event)
{
    if (trace->failure)
        return;
    trace->format->add(trace->state, &trace->pending, event);
    if (trace->pending.length >= FLUSH_SIZE || event->kind == US_EVENT_COMMAND ||
        event->kind == US_EVENT_TASKS)
        us_trace_flush(trace);
}

bool us_trace_close(us_trace *trace, us_exception **error)
{
    write_with_ending(trace);
    if (close(trace->descriptor) != 0 && !trace->failure)
        trace->failure = errno;
    const bool whole = !trace->failure || fail_to_write(error, trace->path, trace->failure);
    trace->format->release(trace->state);
    us_text_free(&trace->pending);
    us_free(trace->path);
    us_free(trace);
    return whole;
}
