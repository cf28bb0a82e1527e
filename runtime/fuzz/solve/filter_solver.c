#include "fuzz/solve/filter_solver.h"

static const char *rotated(const us_strings *strings, size_t index, size_t variant)
{
    return strings->items[(index + variant) % strings->count];
}

static const us_filter *filter_of(const us_problem *problem, size_t index)
{
    return problem->models[index < problem->count ? index : 0]->filter;
}

static bool both_take_type(const us_problem *problem, const char *type)
{
    return us_filter_takes_type(filter_of(problem, 0), type) &&
           us_filter_takes_type(filter_of(problem, 1), type);
}

/* A new string: a type that an app might really send to a filter with this one. */
static char *full_type(const char *declared)
{
    static const char *const usual[] = {"text/plain", "image/png", "audio/mpeg", "video/mp4"};
    if (!us_streq(strchr(declared, '/'), "/*"))
        return us_strdup(declared);
    const size_t base = strlen(declared) - 1;
    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        if (us_streq(declared, "*/*") || strncmp(declared, usual[i], base) == 0)
            return us_strdup(usual[i]);
    }
    return us_format("%.*soctet-stream", (int)base, declared);
}

static char *base_wildcard(const char *declared)
{
    return us_format("%.*s/*", (int)strcspn(declared, "/"), declared);
}

static char *shared_type(const us_problem *problem, char *(*derive)(const char *declared))
{
    for (size_t side = 0; side < problem->count; side++) {
        const us_strings *types = &filter_of(problem, side)->types;
        for (size_t i = 0; i < types->count; i++) {
            char *type = derive(rotated(types, i, problem->variant));
            if (both_take_type(problem, type))
                return type;
            us_free(type);
        }
    }
    return NULL;
}

static bool choose_type(const us_problem *problem, const us_intent_wish *wish, us_intent *intent)
{
    const bool typed = filter_of(problem, 0)->types.count;
    if (typed != (filter_of(problem, 1)->types.count > 0))
        return false;
    if (!typed)
        return true;
    intent->type = shared_type(problem, full_type);
    if (!intent->type && wish->wildcard_type)
        intent->type = shared_type(problem, base_wildcard);
    if (!intent->type && wish->wildcard_type)
        intent->type = us_strdup("*/*");
    return intent->type;
}

static bool takes_scheme(const us_filter *filter, const char *scheme)
{
    if (filter->schemes.count)
        return us_strings_contain(&filter->schemes, scheme);
    return filter->types.count && (!*scheme || us_streq(scheme, "content") || us_streq(scheme, "file"));
}

static bool takes_no_uri(const us_filter *filter)
{
    return !filter->schemes.count || (us_strings_contain(&filter->schemes, "") && !filter->authorities.count);
}

static us_solvability choose_data(const us_problem *problem, const us_intent_wish *wish, us_intent *intent)
{
    const us_filter *left = filter_of(problem, 0), *right = filter_of(problem, 1);
    const us_strings *schemes = left->schemes.count ? &left->schemes : &right->schemes;
    us_solvability result = US_IMPOSSIBLE;
    /* The empty scheme gives the oddest URIs, so it has the last turn. */
    for (size_t i = 0; schemes->count && i <= schemes->count && result != US_SOLVED; i++) {
        const char *scheme = i < schemes->count ? rotated(schemes, i, problem->variant) : "";
        if ((i < schemes->count && !*scheme) || (wish->scheme && !us_streq(scheme, wish->scheme)) ||
            !takes_scheme(left, scheme) || !takes_scheme(right, scheme))
            continue;
        const us_solvability found = us_solve_uri(problem, scheme, &intent->data);
        result = found > result ? found : result;
    }
    return !wish->scheme && takes_no_uri(left) && takes_no_uri(right) ? US_SOLVED : result;
}

us_solvability us_solve_intent(const us_problem *problem, const us_intent_wish *wish, us_intent **intent)
{
    const us_filter *filter = filter_of(problem, 0);
    us_intent found = {0};
    const us_solvability result =
        choose_type(problem, wish, &found) ? choose_data(problem, wish, &found) : US_IMPOSSIBLE;
    if (result != US_SOLVED) {
        us_free(found.type);
        return result;
    }
    const bool own_action = !wish->action && filter->actions.count;
    *intent = us_intent_new(own_action ? rotated(&filter->actions, 0, problem->variant) : wish->action);
    (*intent)->type = found.type;
    (*intent)->data = found.data;
    US_EACH(category, filter->categories) {
        if (!us_streq(*category, US_CATEGORY_DEFAULT) &&
            us_filter_has_category(filter_of(problem, 1), *category))
            us_intent_add_category(*intent, *category);
    }
    return US_SOLVED;
}

size_t us_filter_variants(const us_filter_model *model)
{
    const us_filter *filter = model->filter;
    const size_t counts[] = {filter->actions.count, filter->types.count, filter->schemes.count,
                             filter->authorities.count, model->route_count};
    size_t most = 1;
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        most = counts[i] > most ? counts[i] : most;
    return most;
}

static us_solvability solve_alone(const us_pattern *pattern)
{
    us_arena arena = {0};
    us_text text = {0};
    us_text_puzzle puzzle = {.segment_count = 1};
    us_text_puzzle_add(&puzzle, us_automaton_of_pattern(&arena, pattern), false, 0);
    const us_solvability result = us_text_search(&puzzle, &text, &(int64_t){US_AUTOMATON_MAX_TEXT});
    us_text_free(&text);
    us_arena_free(&arena);
    return result;
}

bool us_path_is_dead(const us_profile *profile, const us_pattern *path)
{
    if (path->kind == US_PATTERN_LITERAL && path->text[0] == '/')
        return false;
    us_filter *filter = us_filter_new(NULL);
    us_filter_add_scheme(filter, "s");
    us_filter_add_authority(filter, "h", -1);
    us_filter_add_path(filter, path->text, path->kind, NULL);
    us_arena arena = {0};
    us_filter_model model;
    us_filter_model_init(&model, &arena, filter);
    us_uri *uri = NULL;
    const us_solvability result = us_solve_uri(&(us_problem){profile, {&model}, 1, 0}, "s", &uri);
    us_uri_free(uri);
    us_arena_free(&arena);
    us_filter_free(filter);
    return result == US_IMPOSSIBLE;
}

static bool has_empty_stage(const us_pattern *pattern)
{
    US_EACH(token, pattern->tokens) {
        bool is_empty = !token->inverted && token->least > 0;
        US_EACH(range, token->ranges)
            is_empty &= range->first > range->last;
        if (is_empty || token->least > token->most)
            return true;
    }
    return false;
}

char *us_dead_pattern_reason(const us_pattern *pattern, const char *attribute)
{
    const char *why =
        solve_alone(pattern) != US_IMPOSSIBLE ? "takes no text that starts with '/', as a path does"
        : has_empty_stage(pattern)
            ? "matches no text: it has an empty set, or a repeat that cannot be met"
            : "matches no text: a pattern does not backtrack, so its repeat leaves nothing for what follows";
    return us_format("%s%s=\"%s\" %s", attribute, us_pattern_attribute_tail(pattern->kind), pattern->text,
                     why);
}

static void add_clause(us_text *reason, char *clause)
{
    us_text_printf(reason, "%s%s", reason->length ? "; " : "", clause);
    us_free(clause);
}

static void add_dead_patterns(us_text *reason, const us_patterns *patterns, const char *attribute)
{
    enum { SHOWN = 3 };
    for (size_t i = 0; i < patterns->count && i < SHOWN; i++)
        add_clause(reason, us_dead_pattern_reason(&patterns->items[i], attribute));
    if (patterns->count > SHOWN)
        add_clause(reason, us_format("and %zu more such", patterns->count - SHOWN));
}

char *us_dead_filter_reason(const us_filter *filter)
{
    bool has_scheme = false, has_allowing_group = false;
    US_EACH(scheme, filter->schemes)
        has_scheme |= !strchr(*scheme, ':');
    if (!has_scheme)
        return us_format("scheme=\"%s\" holds a ':', and a URI's scheme ends at the first one",
                         filter->schemes.items[0]);
    us_text reason = {0};
    add_dead_patterns(&reason, &filter->ssps, "ssp");
    if (!filter->authorities.count)
        return us_text_take(&reason);
    add_dead_patterns(&reason, &filter->paths, "path");
    US_EACH(group, filter->groups)
        has_allowing_group |= group->allow;
    if (filter->groups.count)
        add_clause(&reason,
                   us_strdup(has_allowing_group
                                 ? "no URI matches all parts of an allowing uri-relative-filter-group "
                                   "without an earlier group blocking it"
                                 : "its uri-relative-filter-groups only block, and nothing allows"));
    return us_text_take(&reason);
}
