/* A Mermaid sequence diagram, short enough to paste: one participant a process name, and only the main steps.
 */
#include "report/trace_format.h"

#include "base/json.h"
#include "base/vector.h"
#include "report/trace_outline.h"

#include <ctype.h>

typedef struct mermaid {
    us_strings participants;
    us_text boot; /* shown only if no command follows it */
    bool booted;
    json_t *tasks; /* as last shown */
    us_outline outline;
} mermaid;

/* All that Mermaid could read as syntax, markup or a directive becomes an entity code. */
static void add_escaped(us_text *out, const char *text)
{
    us_text printable = {0};
    us_text_add_printable(&printable, text);
    for (const unsigned char *at = (const unsigned char *)us_text_string(&printable); *at; at++) {
        if (*at >= 0x80 || isalnum(*at) || strchr(" .,/_=(){}[]@-", *at))
            us_text_add_char(out, (char)*at);
        else
            us_text_printf(out, "#%d;", *at);
    }
    us_text_free(&printable);
}

static void add_value(us_text *out, const char *before, const json_t *value)
{
    char *text = us_json_to_string(value);
    if (text) {
        us_text_add(out, before);
        add_escaped(out, text);
    }
    us_free(text);
}

/* "pkg/full.Class" as "Class". */
static void add_class(us_text *out, const char *before, const json_t *component)
{
    char *text = us_json_to_string(component);
    us_text_add(out, before);
    if (text)
        add_escaped(out, strrchr(text, '.') ? strrchr(text, '.') + 1 : text);
    us_free(text);
}

static void add_list(us_text *out, const json_t *list,
                     void (*add_item)(us_text *, const char *, const json_t *))
{
    us_text_add(out, " [");
    for (size_t i = 0; i < json_array_size(list); i++)
        add_item(out, i ? ", " : "", json_array_get(list, i));
    us_text_add_char(out, ']');
}

static size_t participant(mermaid *writer, us_text *out, const char *name)
{
    if (!name || !*name)
        name = "unknown";
    for (size_t i = 0; i < writer->participants.count; i++) {
        if (us_streq(writer->participants.items[i], name))
            return i;
    }
    us_text_printf(out, "    participant p%zu as ", writer->participants.count);
    add_escaped(out, name);
    us_text_add_char(out, '\n');
    US_PUSH(writer->participants, us_strdup(name));
    return writer->participants.count - 1;
}

static const json_t *detail(const us_event *event, const char *key)
{
    return json_object_get(event->details, key);
}

static void add_tasks(mermaid *writer, us_text *note, const us_event *event)
{
    json_t *tasks = json_object_get(event->details, "tasks");
    if (json_equal(tasks, writer->tasks))
        return;
    json_decref(writer->tasks);
    writer->tasks = json_deep_copy(tasks);
    us_text_add(note, json_array_size(tasks) ? "tasks" : "no tasks");
    for (size_t i = 0; i < json_array_size(tasks); i++)
        add_list(note, json_array_get(tasks, i), add_class);
}

static bool is_of_intent(const json_t *change)
{
    return us_streq(json_string_value(json_object_get(change, "name")), "intent");
}

static void add_side(us_text *note, const json_t *change, const char *side)
{
    us_text_printf(note, "<br/>%s", side);
    add_value(note, " ", is_of_intent(change) ? NULL : json_object_get(change, "name"));
    add_value(note, " ", json_object_get(change, side));
}

/* A changed intent tells the story alone. */
static void add_changes(us_text *note, const us_event *event)
{
    const json_t *changes = detail(event, "changes");
    bool has_intent = false;
    for (size_t i = 0; i < json_array_size(changes); i++)
        has_intent |= is_of_intent(json_array_get(changes, i));
    add_escaped(note, event->name);
    for (size_t i = 0; i < json_array_size(changes); i++) {
        if (has_intent && !is_of_intent(json_array_get(changes, i)))
            continue;
        add_side(note, json_array_get(changes, i), "before");
        add_side(note, json_array_get(changes, i), "after");
    }
}

/* Adds nothing for an event that is not shown as a note. */
static void describe(mermaid *writer, us_text *note, const us_event *event)
{
    switch (event->kind) {
    case US_EVENT_LIFECYCLE:
        add_class(note, "", detail(event, "component"));
        us_text_add_char(note, '.');
        add_escaped(note, event->name);
        break;
    case US_EVENT_CALL:
        if (json_array_size(detail(event, "plugins"))) {
            add_escaped(note, event->name);
            add_list(note, detail(event, "plugins"), add_value);
        }
        break;
    case US_EVENT_REWRITE:
        add_changes(note, event);
        break;
    case US_EVENT_TASKS:
        add_tasks(writer, note, event);
        break;
    case US_EVENT_COMMAND:
    case US_EVENT_EXCEPTION:
    case US_EVENT_PROCESS:
        add_escaped(note, event->name);
        add_value(note, "<br/>", detail(event, event->kind == US_EVENT_PROCESS ? "reason" : "message"));
        break;
    default:
        break;
    }
}

static void add_arrow(mermaid *writer, us_text *out, const us_event *event)
{
    char *callee = us_json_to_string(detail(event, "to"));
    const size_t from = participant(writer, out, event->process);
    const size_t to = event->kind == US_EVENT_BINDER ? participant(writer, out, callee) : from;
    const char *arrow = event->kind == US_EVENT_MESSAGE         ? "--)"
                        : json_is_true(detail(event, "oneway")) ? "-)"
                                                                : "->>";
    us_text_printf(out, "    p%zu%sp%zu: ", from, arrow, to);
    add_escaped(out, event->name);
    us_text_add(out, writer->outline.subject.length ? "<br/>" : "");
    add_escaped(out, us_text_string(&writer->outline.subject));
    us_text_add_char(out, '\n');
    us_free(callee);
}

static void *begin(us_text *out, int32_t api)
{
    us_text_printf(out, "sequenceDiagram\n    %%%% Understudy trace, version %d, API %d\n", US_TRACE_VERSION,
                   api);
    mermaid *writer = US_NEW(mermaid);
    writer->tasks = json_array();
    return writer;
}

static void add(void *state, us_text *out, const us_event *event)
{
    mermaid *writer = state;
    us_outline_add(&writer->outline, event);
    if (writer->outline.minor)
        return;
    if (event->kind == US_EVENT_COMMAND && !writer->booted) {
        writer->booted = true;
        us_text_free(&writer->boot);
        us_strings_free(&writer->participants);
    }
    if (!writer->booted)
        out = &writer->boot;
    if (event->kind == US_EVENT_BINDER || event->kind == US_EVENT_MESSAGE) {
        add_arrow(writer, out, event);
        return;
    }
    us_text note = {0};
    describe(writer, &note, event);
    if (note.length) {
        const size_t over = participant(writer, out, event->process);
        us_text_printf(out, "    Note over p%zu: %s\n", over, note.bytes);
    }
    us_text_free(&note);
}

static void finish(const void *state, us_text *out)
{
    us_text_add(out, us_text_string(&((const mermaid *)state)->boot));
}

static void release(void *state)
{
    mermaid *writer = state;
    us_strings_free(&writer->participants);
    us_text_free(&writer->boot);
    json_decref(writer->tasks);
    us_outline_free(&writer->outline);
    us_free(writer);
}

const us_trace_format us_mermaid_format = {".mmd", begin, add, finish, release};
