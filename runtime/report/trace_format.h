/* What a trace format does: it turns a stream of events into a stream of text. */
#ifndef US_REPORT_TRACE_FORMAT_H
#define US_REPORT_TRACE_FORMAT_H

#include "base/text.h"
#include "os/events/event.h"

enum { US_TRACE_VERSION = 1 };

typedef struct us_trace_format {
    const char *ending;
    void *(*begin)(us_text *out, int32_t api); /* returns the state that the others get */
    void (*add)(void *state, us_text *out, const us_event *event);
    void (*finish)(const void *state, us_text *out); /* what ends the document if no more comes; or NULL */
    void (*release)(void *state);
} us_trace_format;

extern const us_trace_format us_jsonl_format, us_perfetto_format, us_html_format, us_mermaid_format;

/* Compact JSON on one line, in ASCII and without a '<', so that it is inert on a terminal and in a page. */
void us_text_add_json(us_text *out, const json_t *value);

/* A further key of an event; 0 if it is no integer. */
json_int_t us_event_integer(const us_event *event, const char *key);

#endif
