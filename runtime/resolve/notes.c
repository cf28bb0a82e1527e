/* What no single filter explains: names that lead nowhere, and the rules between a match and a start. */
#include "base/suggest.h"
#include "resolve/inside.h"
#include "resolve/links.h"

#define NOTE(...) US_PUSH(*notes, us_format(__VA_ARGS__))

char *us_world_missing_package(const us_world *world, const char *name)
{
    us_suggestion suggestion = {.typed = name};
    US_EACH(installed, world->installed)
        us_suggestion_offer(&suggestion, (*installed)->package->name);
    return us_format("no package '%s' is installed%s", name, us_suggestion_hint(&suggestion));
}

static const char *simple_name(const char *class_name)
{
    const char *dot = strrchr(class_name, '.');
    return dot ? dot + 1 : class_name;
}

char *us_world_missing_component(const us_world *world, us_component_kind kind, const us_component_name *name)
{
    const us_installed *installed = us_world_find(world, name->package);
    if (!installed)
        return us_world_missing_package(world, name->package);
    us_suggestion suggestion = {.typed = name->class_name};
    const char *namesake = NULL;
    US_EACH(component, installed->package->components) {
        if (us_streq(component->name, name->class_name))
            return us_format("%s is of the kind %s, not %s", component->flat_name,
                             us_component_kind_name(component->kind), us_component_kind_name(kind));
        if (component->kind != kind)
            continue;
        us_suggestion_offer(&suggestion, component->name);
        if (us_streq(simple_name(component->name), simple_name(name->class_name)))
            namesake = component->name;
    }
    suggestion.best = namesake ? namesake : suggestion.best;
    return us_format("%s declares no %s '%s'%s", name->package, us_component_kind_name(kind),
                     name->class_name, us_suggestion_hint(&suggestion));
}

static bool is_declared_host(const us_world *world, const char *name)
{
    US_EACH(installed, world->installed) {
        US_EACH(entry, (*installed)->entries) {
            US_EACH(authority, entry->filter->authorities) {
                if (authority->folded[0] && us_authority_takes_host(authority, name))
                    return true;
            }
        }
    }
    return false;
}

static void note_named(const us_query *query, const us_intent *intent, const us_matches *matches,
                       us_strings *notes)
{
    const us_world *world = query->world;
    const us_component *component = us_world_find_component(world, query->kind, intent->component);
    if (!us_world_find(world, intent->component->package) &&
        is_declared_host(world, intent->component->package))
        NOTE("a word without ':' is taken as a component; a link needs its scheme, as in https://%s/",
             intent->component->package);
    else if (!component)
        US_PUSH(*notes, us_world_missing_component(world, query->kind, intent->component));
    else if (matches->count)
        NOTE("the intent names its component, so no other is looked at");
    else if (!us_world_is_enabled(world, component))
        NOTE("%s is disabled, and so absent even for an intent that names it", component->flat_name);
    else if (!us_world_can_see(world, query->caller_uid, component->package))
        NOTE("the caller's <queries> does not cover %s, so a query does not find it",
             component->package->name);
    else
        NOTE("on API %d an intent from another app must match one of the filters of the component that it "
             "names",
             world->profile->api);
}

static void note_other_kinds(const us_query *query, us_strings *notes)
{
    us_matches matches = {0};
    for (us_component_kind kind = US_ACTIVITY; kind <= US_PROVIDER; kind++) {
        if (kind == query->kind)
            continue;
        us_world_query(&(us_query){.world = query->world,
                                   .kind = kind,
                                   .intent = query->intent,
                                   .type = query->type,
                                   .before_links = true},
                       &matches);
        if (matches.count)
            NOTE("the %s %s takes this intent; see --kind", us_component_kind_name(kind),
                 matches.items[0].component->flat_name);
    }
    US_VECTOR_FREE(matches);
}

static void note_fate(const us_query *query, const us_match *match, const us_resolution *resolution,
                      us_strings *notes)
{
    const us_component *component = match->component;
    const us_intent *intent = us_intent_to_resolve(query->intent);
    const bool dropped = !us_matches_find(&resolution->candidates, component);
    if (match->filter && match->filter->priority != match->priority)
        NOTE("%s: %s", component->flat_name, us_trap_advice(US_TRAP_PRIORITY_CAPPED));
    if (dropped && !component->exported && query->world->profile->implicit_intents_need_export)
        NOTE("%s is not exported, so an implicit intent does not reach it; name the package",
             component->flat_name);
    else if (dropped && us_intent_is_web_link(intent) && !us_filter_is_browser(match->filter))
        NOTE("%s loses this web link, as its app is not approved for the host; see android:autoVerify and "
             "--verified",
             component->flat_name);
    char *obstacle = dropped || component == resolution->component || query->kind == US_SERVICE
                         ? NULL
                         : us_world_obstacle(query, component);
    if (obstacle)
        NOTE("%s would be denied: %s", component->flat_name, obstacle);
    us_free(obstacle);
}

/* The link opens from adb, which is how people test it, and yet may not from a browser or a message. */
static void note_link(const us_query *query, const us_resolution *resolution, us_strings *notes)
{
    const us_intent *intent = query->intent;
    const us_match *match = us_matches_find(&resolution->candidates, resolution->component);
    const char *scheme = us_uri_scheme(intent->data);
    if (!match || !match->filter || intent->package || intent->selector || !scheme ||
        us_scheme_is_local(scheme) || !us_streq(intent->action, US_ACTION_VIEW))
        return;
    us_intent *clicked = us_intent_copy(intent);
    us_intent_add_category(clicked, US_CATEGORY_BROWSABLE);
    bool is_browsable = false;
    US_EACH(filter, match->component->filters)
        is_browsable =
            is_browsable || us_filter_match_typed(*filter, clicked, us_query_type(query), NULL) >= 0;
    us_intent_free(clicked);
    if (!is_browsable)
        NOTE("%s: %s", match->component->flat_name, us_trap_advice(US_TRAP_NO_BROWSABLE));
    if (us_intent_is_web_link(intent) && query->world->profile->approves_links_by_host &&
        !match->owner->approval && !us_filter_is_browser(match->filter))
        NOTE("no browser is installed here; on a device a browser gets this link unless the app is verified "
             "or approved for the host%s",
             match->filter->auto_verify ? "" : ", and this filter has no android:autoVerify");
}

static void note_start(const us_query *query, const us_matches *matches, us_strings *notes)
{
    us_query start = *query;
    us_resolution resolution;
    start.before_links = false;
    us_world_resolve(&start, &resolution);
    US_EACH(match, *matches)
        note_fate(query, match, &resolution, notes);
    const us_component *chosen = resolution.component;
    if (chosen && !us_matches_find(matches, chosen))
        NOTE("the caller cannot see %s in a query, but a start is not filtered", chosen->package->name);
    if (chosen && query->kind == US_RECEIVER &&
        us_world_limits_broadcast(query->world, query->intent, chosen))
        NOTE("a manifest receiver of an app that targets 26 or later gets an implicit broadcast only if it "
             "names the package");
    if (resolution.outcome == US_OUTCOME_START && query->kind == US_ACTIVITY)
        note_link(query, &resolution, notes);
    us_resolution_release(&resolution);
}

void us_explain_notes(const us_query *query, us_strings *notes)
{
    const us_intent *intent = us_intent_to_resolve(query->intent);
    us_matches matches = {0};
    us_world_query(query, &matches);
    if (intent != query->intent)
        NOTE("the selector is resolved in the intent's place, with the type of the intent itself");
    if (intent->component)
        note_named(query, intent, &matches, notes);
    else if (intent->package && !us_world_find(query->world, intent->package))
        US_PUSH(*notes, us_world_missing_package(query->world, intent->package));
    else if (!matches.count)
        note_other_kinds(query, notes);
    if (!matches.count && !us_query_type(query) && us_streq(us_uri_scheme(intent->data), "content"))
        NOTE("a device would ask the provider for the type of a content: URI; give it with -t");
    note_start(query, &matches, notes);
    US_EACH(installed, query->world->installed) {
        if (!matches.count && (*installed)->package->is_unmerged)
            NOTE("%s: " US_UNMERGED_NOTE, (*installed)->package->code_path);
    }
    US_VECTOR_FREE(matches);
}
