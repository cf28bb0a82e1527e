/* An answer as one line of JSON. The lists of names are written directly: a tree for them is most of a
 * batch's time. */
#include "content/json_fields.h"
#include "resolve/answer.h"

static void add_name(us_text *text, const us_component *component)
{
    const char *name = component->flat_name;
    const char *end = name;
    while (*end >= '#' && *end <= 'z' && *end != '\\')
        end++;
    if (*end) {
        us_text_add_new_json(text, us_json_string(name));
        return;
    }
    us_text_add_char(text, '"');
    us_text_add_bytes(text, name, (size_t)(end - name));
    us_text_add_char(text, '"');
}

static void add_member(us_text *text, const char *key, json_t *value)
{
    us_text_printf(text, ",\"%s\":", key);
    us_text_add_new_json(text, value);
}

static void add_matches(us_text *text, const us_matches *matches)
{
    us_text_add(text, "\"matches\":[");
    US_EACH(match, *matches) {
        us_text_add(text, match == matches->items ? "{\"component\":" : ",{\"component\":");
        add_name(text, match->component);
        us_text_printf(text, ",\"match\":%d,\"priority\":%d,\"exported\":%s}", match->code, match->priority,
                       match->component->exported ? "true" : "false");
    }
    us_text_add_char(text, ']');
}

static void add_outcome(us_text *text, const us_answer *answer)
{
    const us_resolution *resolution = &answer->resolution;
    us_text_printf(text, ",\"outcome\":\"%s\"", us_outcome_name(resolution->outcome));
    if (resolution->component) {
        us_text_add(text, ",\"component\":");
        add_name(text, resolution->component);
    }
    if (resolution->denial) {
        char *denial = us_answer_denial(answer);
        add_member(text, "denial", us_json_string(denial));
        us_free(denial);
    }
    if (resolution->outcome != US_OUTCOME_CHOOSER)
        return;
    US_EACH(choice, resolution->candidates) {
        us_text_add(text, choice == resolution->candidates.items ? ",\"choices\":[" : ",");
        add_name(text, choice->component);
    }
    us_text_add_char(text, ']');
}

static json_t *verdict_to_json(const us_verdict *verdict)
{
    json_t *object = json_pack("{s:o,s:I,s:i}", "component", us_json_string(verdict->component->flat_name),
                               "index", (json_int_t)verdict->index, "code", verdict->code);
    us_json_set_new_string(object, "reason", us_verdict_reason(verdict));
    us_json_set_string(object, "file", verdict->filter->file);
    us_json_set_integer(object, "line", verdict->filter->line);
    us_json_set_string(object, "part", verdict->part);
    us_json_set_string(object, "wanted", verdict->wanted);
    us_json_set_string(object, "got", verdict->got);
    us_json_set_string(object, "also", verdict->also);
    us_json_set_string(object, "trap", us_trap_name(verdict->trap));
    return object;
}

static void add_explanation(us_text *text, const us_explanation *explanation)
{
    json_t *filters = json_array();
    json_t *notes = json_array();
    US_EACH(verdict, explanation->verdicts)
        json_array_append_new(filters, verdict_to_json(verdict));
    US_EACH(note, explanation->notes)
        json_array_append_new(notes, us_json_string(*note));
    add_member(text, "filters", filters);
    add_member(text, "notes", notes);
}

void us_text_add_answer_json(us_text *text, const us_answer *answer)
{
    us_text_add_char(text, '{');
    add_matches(text, &answer->matches);
    add_outcome(text, answer);
    if (answer->explains)
        add_explanation(text, &answer->explanation);
    us_text_add_char(text, '}');
}
