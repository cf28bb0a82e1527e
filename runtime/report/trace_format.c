#include "report/trace_format.h"

#include <string.h>

static int append(const char *bytes, size_t length, void *out)
{
    for (const char *angle; (angle = memchr(bytes, '<', length));) {
        us_text_add_bytes(out, bytes, (size_t)(angle - bytes));
        us_text_add(out, "\\u003C");
        length -= (size_t)(angle + 1 - bytes);
        bytes = angle + 1;
    }
    us_text_add_bytes(out, bytes, length);
    return 0;
}

void us_text_add_json(us_text *out, const json_t *value)
{
    json_dump_callback(value, append, out, JSON_COMPACT | JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
}

json_int_t us_event_integer(const us_event *event, const char *key)
{
    return json_integer_value(json_object_get(event->details, key));
}
