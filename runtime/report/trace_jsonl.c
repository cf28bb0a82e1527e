/* One event a line. The first also carries the format's version and the API level. */
#include "report/trace_format.h"

typedef struct jsonl {
    int32_t api;
    bool started;
} jsonl;

static void *begin(us_text *out, int32_t api)
{
    (void)out;
    jsonl *writer = US_NEW(jsonl);
    writer->api = api;
    return writer;
}

static void add(void *state, us_text *out, const us_event *event)
{
    jsonl *writer = state;
    json_t *line = us_event_to_json(event);
    if (!writer->started) {
        json_object_set_new(line, "version", json_integer(US_TRACE_VERSION));
        json_object_set_new(line, "api", json_integer(writer->api));
        writer->started = true;
    }
    us_text_add_json(out, line);
    us_text_add_char(out, '\n');
    json_decref(line);
}

const us_trace_format us_jsonl_format = {.ending = ".jsonl", .begin = begin, .add = add, .release = us_free};
