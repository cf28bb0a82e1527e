#include "os/events/event.h"

#include "base/json.h"

const char *us_event_kind_name(us_event_kind kind)
{
#define NAME(constant, name) name,
    static const char *const names[] = {US_EVENT_KINDS(NAME)};
    return names[kind];
}

json_t *us_event_to_json(const us_event *event)
{
    json_t *object = json_pack("{sI sI so si so si ss so}", "seq", (json_int_t)event->seq, "time_ns",
                               (json_int_t)event->time_ns, "process", us_json_string(event->process), "pid",
                               event->pid, "thread", us_json_string(event->thread), "tid", event->tid, "kind",
                               us_event_kind_name(event->kind), "name", us_json_string(event->name));
    json_object_update_missing(object, event->details);
    return object;
}
