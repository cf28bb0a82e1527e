/* Verdicts on the installed filters, with the package manager's own reasons for leaving one out. */
#include "resolve/inside.h"

#include <stdlib.h>

static bool lacks_default(const us_query *query, const us_verdict *verdict)
{
    return (query->flags & US_QUERY_DEFAULT_ONLY) &&
           !us_filter_has_category(verdict->filter, US_CATEGORY_DEFAULT);
}

static bool is_disabled(const us_query *query, const us_installed *owner, const us_component *component)
{
    return !us_resolver_table.isEnabledAndMatches(owner, component, query->flags);
}

static char *what_the_index_got(const us_intent *intent, const char *type)
{
    if (type)
        return us_format("type \"%s\"%s", type, intent->action ? "" : " and no action");
    return us_strdup(intent->action ? "an action and no scheme" : "no action, scheme or type");
}

/* For a filter that matches. */
static void find_obstacle(const us_query *query, const us_intent *intent, const us_installed *owner,
                          us_verdict *verdict)
{
    const us_package *package = owner->package;
    const char *type = us_query_type(query);
    us_trap trap = US_TRAP_NONE;
    if (intent->package && !us_streq(intent->package, package->name)) {
        us_verdict_fail(verdict, "package", us_format("\"%s\" or none", package->name),
                        us_format("\"%s\"", intent->package));
    } else if (is_disabled(query, owner, verdict->component)) {
        us_verdict_fail(verdict, "enabled", us_strdup("an enabled component"),
                        us_strdup(package->enabled ? "a disabled one" : "a disabled application"));
    } else if (lacks_default(query, verdict)) {
        us_verdict_fail(verdict, "default", us_strdup("\"" US_CATEGORY_DEFAULT "\" in the filter"),
                        us_strdup("a filter without it"));
        trap = US_TRAP_NO_DEFAULT;
    } else if (!intent->package && us_index_list_of(verdict->filter, intent, type) < 0) {
        us_verdict_fail(verdict, "index", us_strdup("a key that the filter is listed under"),
                        what_the_index_got(intent, type));
        trap = US_TRAP_NOT_INDEXED;
    } else if (us_query_excludes_stopped(query, intent, owner)) {
        us_verdict_fail(verdict, "stopped", us_strdup("a package that has been started"),
                        us_strdup("a stopped one"));
    } else if (!query->for_start && !us_world_can_see(query->world, query->caller_uid, package)) {
        us_verdict_fail(verdict, "visibility", us_strdup("a package that the caller's <queries> covers"),
                        us_format("\"%s\"", package->name));
    } else {
        return;
    }
    verdict->trap = trap;
    verdict->distance = US_DISTANCE_UNIT;
}

/* For a filter that does not. */
static void add_further_obstacles(const us_query *query, const us_intent *intent, const us_installed *owner,
                                  us_verdict *verdict)
{
    if (lacks_default(query, verdict)) {
        us_verdict_add_also(verdict, "default");
        verdict->distance += US_DISTANCE_UNIT;
    }
    if (is_disabled(query, owner, verdict->component)) {
        us_verdict_add_also(verdict, "enabled");
        verdict->distance += US_DISTANCE_UNIT;
    }
    if (intent->package && !us_streq(intent->package, owner->package->name)) {
        us_verdict_add_also(verdict, "package");
        verdict->distance += 8 * US_DISTANCE_UNIT;
        verdict->near = false;
    }
}

static void judge_component(const us_query *query, const us_component *component, us_explanation *explanation)
{
    const us_intent *intent = us_intent_to_resolve(query->intent);
    const us_installed *owner = us_world_find(query->world, component->package->name);
    const us_component *named = us_world_find_component(query->world, query->kind, intent->component);
    for (size_t i = 0; i < component->filters.count; i++) {
        us_verdict verdict = us_filter_verdict(component->filters.items[i], intent, us_query_type(query));
        verdict.component = component;
        verdict.index = i;
        if (intent->component)
            verdict.near = component == named && query->world->profile->explicit_intents_must_match;
        else if (verdict.part)
            add_further_obstacles(query, intent, owner, &verdict);
        else
            find_obstacle(query, intent, owner, &verdict);
        if (intent->component && component != named)
            verdict.distance += 32 * US_DISTANCE_UNIT;
        US_PUSH(explanation->verdicts, verdict);
    }
}

static int nearest_first(const void *left_item, const void *right_item)
{
    const us_verdict *left = left_item;
    const us_verdict *right = right_item;
    if (left->distance != right->distance)
        return left->distance < right->distance ? -1 : 1;
    if (left->component->package != right->component->package)
        return strcmp(left->component->package->name, right->component->package->name);
    if (left->component != right->component)
        return left->component < right->component ? -1 : 1;
    return (left->index > right->index) - (left->index < right->index);
}

static bool knows_the_host(const us_verdict *verdict, const us_intent *intent)
{
    US_EACH(authority, verdict->filter->authorities) {
        if (verdict->near && us_authority_takes_host(authority, us_uri_host(intent->data)))
            return true;
    }
    return false;
}

/* Beside a filter for the link's own host, those for other sites are not near, unless a trap accounts for
 * them. */
static void set_other_sites_aside(const us_intent *intent, us_explanation *explanation)
{
    bool has_own_site = false;
    US_EACH(verdict, explanation->verdicts)
        has_own_site = has_own_site || knows_the_host(verdict, intent);
    US_EACH(verdict, explanation->verdicts) {
        if (has_own_site && !verdict->trap &&
            (us_streq(verdict->part, "host") || us_streq(verdict->part, "ssp")))
            verdict->near = false;
    }
}

/* An attribute that the level does not know, or a filter that was dropped, leaves no verdict to show it. */
static void note_ignored(const us_package *package, us_strings *notes)
{
    enum { MOST_NOTES = 8 };
    for (size_t i = 0; i < package->notes.count && notes->count < MOST_NOTES; i++)
        US_PUSH(*notes, us_strdup(package->notes.items[i]));
}

void us_world_explain(const us_query *query, const us_component *only, us_explanation *explanation)
{
    *explanation = (us_explanation){0};
    us_explain_notes(query, &explanation->notes);
    if (only) {
        judge_component(query, only, explanation);
        note_ignored(only->package, &explanation->notes);
        return;
    }
    US_EACH(installed, query->world->installed) {
        US_EACH(component, (*installed)->package->components) {
            if (component->kind == query->kind)
                judge_component(query, component, explanation);
        }
    }
    if (explanation->verdicts.count)
        qsort(explanation->verdicts.items, explanation->verdicts.count, sizeof(us_verdict), nearest_first);
    set_other_sites_aside(us_intent_to_resolve(query->intent), explanation);
    const us_verdict *nearest = explanation->verdicts.count ? &explanation->verdicts.items[0] : NULL;
    US_EACH(installed, query->world->installed) {
        if (!nearest || !nearest->near || nearest->component->package == (*installed)->package)
            note_ignored((*installed)->package, &explanation->notes);
    }
}

void us_explanation_release(us_explanation *explanation)
{
    US_EACH(verdict, explanation->verdicts)
        us_verdict_release(verdict);
    US_VECTOR_FREE(explanation->verdicts);
    us_strings_free(&explanation->notes);
}
