/* Writes the events of a run to a file, in the format that its ending names. */
#ifndef US_REPORT_TRACE_H
#define US_REPORT_TRACE_H

#include "os/events/event.h"

#include <understudy/exception.h>

typedef struct us_trace us_trace;

/* Checks the ending alone, so that a bad name is refused before any file is replaced. */
bool us_trace_check_name(const char *path, us_exception **error);

/* `api` is the level of the run. */
us_trace *us_trace_open(const char *path, int32_t api, us_exception **error);

/* A failure to write is kept for us_trace_close(). */
void us_trace_add(us_trace *trace, const us_event *event);

/* Writes out what was added. From one write to the next a regular file is a whole document. */
void us_trace_flush(us_trace *trace);

/* Frees the trace. False if any of it could not be written. */
bool us_trace_close(us_trace *trace, us_exception **error);

/*
 * Writes the events of the .jsonl trace at `source` to each of `targets`, which ends with NULL.
 * No target is touched unless the whole source can be read.
 */
bool us_trace_convert(const char *source, const char *const *targets, us_exception **error);

#endif
