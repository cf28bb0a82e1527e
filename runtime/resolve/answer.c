#include "resolve/answer.h"

#include "content/json.h"
#include "content/json_fields.h"

static bool refuse_with(char *message, us_exception **error)
{
    us_fail(error, US_ILLEGAL_ARGUMENT, "%s", message);
    us_free(message);
    return false;
}

static bool read_kind(const char *name, us_component_kind *kind, us_exception **error)
{
    for (*kind = US_ACTIVITY; *kind <= US_PROVIDER; (*kind)++) {
        if (!name || us_streq(name, us_component_kind_name(*kind)))
            return true;
    }
    return us_fail(error, US_ILLEGAL_ARGUMENT,
                   "the kind must be activity, service, receiver or provider, not '%s'", name);
}

static bool read_caller(const us_world *world, const char *name, int32_t *uid, us_exception **error)
{
    const us_installed *installed = us_world_find(world, name);
    if (installed)
        *uid = installed->uid;
    else if (!name || us_streq(name, "shell") || us_streq(name, "com.android.shell"))
        *uid = US_UID_SHELL;
    else if (us_streq(name, "system") || us_streq(name, "android"))
        *uid = US_UID_SYSTEM;
    else if (us_streq(name, "root"))
        *uid = US_UID_ROOT;
    else
        return refuse_with(us_world_missing_package(world, name), error);
    return true;
}

static bool find_by_ending(const us_query *query, const char *ending, const us_component **found,
                           us_exception **error)
{
    US_EACH(installed, query->world->installed) {
        US_EACH(component, (*installed)->package->components) {
            if (component->kind != query->kind || !us_ends_with(component->name, ending))
                continue;
            const char *start = component->name + strlen(component->name) - strlen(ending);
            if (start != component->name && *start != '.' && start[-1] != '.')
                continue;
            if (*found)
                return us_fail(error, US_ILLEGAL_ARGUMENT, "'%s' could be %s or %s", ending,
                               (*found)->flat_name, component->flat_name);
            *found = component;
        }
    }
    return *found || us_fail(error, US_ILLEGAL_ARGUMENT, "no installed %s is named '%s'",
                             us_component_kind_name(query->kind), ending);
}

static bool read_component(const us_query *query, const char *text, const us_component **found,
                           us_exception **error)
{
    us_component_name *name = us_component_name_parse(text);
    if (!name)
        return !text || find_by_ending(query, text, found, error);
    *found = us_world_find_component(query->world, query->kind, name);
    const bool read =
        *found || refuse_with(us_world_missing_component(query->world, query->kind, name), error);
    us_free(name);
    return read;
}

static bool read_question(us_world *world, const us_question *question, us_answer *answer,
                          us_exception **error)
{
    *answer = (us_answer){.query = {.world = world}, .explains = question->explain};
    us_query *query = &answer->query;
    if (!read_kind(question->kind, &query->kind, error))
        return false;
    query->flags = query->kind == US_ACTIVITY && !question->no_default ? US_QUERY_DEFAULT_ONLY : 0;
    return read_caller(world, question->from, &query->caller_uid, error) &&
           read_component(query, question->explained, &answer->explained, error);
}

bool us_question_check(us_world *world, const us_question *question, us_exception **error)
{
    us_answer unused;
    return read_question(world, question, &unused, error);
}

bool us_world_answer(us_world *world, const us_question *question, const us_intent *intent, us_answer *answer,
                     us_exception **error)
{
    if (!read_question(world, question, answer, error))
        return false;
    answer->query.intent = intent;
    us_world_resolve(&answer->query, &answer->resolution);
    answer->query.before_links = true;
    us_world_query(&answer->query, &answer->matches);
    if (answer->explains)
        us_world_explain(&answer->query, answer->explained, &answer->explanation);
    return true;
}

void us_answer_release(us_answer *answer)
{
    US_VECTOR_FREE(answer->matches);
    us_resolution_release(&answer->resolution);
    us_explanation_release(&answer->explanation);
}

char *us_answer_denial(const us_answer *answer)
{
    const char *denial = answer->resolution.denial;
    const bool by_rule = us_starts_with(denial, "Service ") || us_starts_with(denial, "Background ");
    return us_format("%s%s", by_rule ? "" : "Permission Denial: ", denial);
}

/* The strings that a request's question borrows. */
typedef struct request_words {
    char *kind, *from, *explained;
} request_words;

static bool read_request(const json_t *request, us_question *question, request_words *words,
                         us_exception **error)
{
    const json_t *explain = us_json_field(request, "explain");
    bool default_only = !question->no_default;
    if (!us_json_get_string(request, "kind", &words->kind, error) ||
        !us_json_get_string(request, "from", &words->from, error) ||
        !us_json_get_bool(request, "defaultOnly", &default_only, error))
        return false;
    question->no_default = !default_only;
    question->kind = words->kind ? words->kind : question->kind;
    question->from = words->from ? words->from : question->from;
    if (explain) {
        question->explain = !json_is_false(explain);
        question->explained = words->explained = us_json_to_string(explain);
    }
    return !explain || json_is_boolean(explain) || json_is_string(explain) ||
           us_fail(error, US_ILLEGAL_ARGUMENT, "'explain' must be true, false or a component");
}

bool us_world_answer_request(us_world *world, const us_question *defaults, const json_t *request,
                             us_text *reply, us_exception **error)
{
    us_question question = *defaults;
    request_words words = {0};
    us_answer answer;

    us_intent *intent = us_intent_from_request(world->profile, request, error);
    const bool answered = intent && read_request(request, &question, &words, error) &&
                          us_world_answer(world, &question, intent, &answer, error);
    if (answered) {
        us_text_add_answer_json(reply, &answer);
        us_answer_release(&answer);
    }
    us_intent_free(intent);
    us_free(words.kind);
    us_free(words.from);
    us_free(words.explained);
    return answered;
}
