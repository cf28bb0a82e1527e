/* From the candidates to what a start does: one component, the chooser, nothing, or a denial. */
#include "resolve/inside.h"
#include "resolve/links.h"

enum {
    FIRST_TARGET_WITH_EXPLICIT_SERVICES = 21,
    FIRST_TARGET_WITH_BROADCAST_LIMIT = 26,
    FIRST_TARGET_WITH_EXPORTED_ONLY = 34
};

const char *us_outcome_name(us_outcome outcome)
{
    static const char *const names[] = {"start", "chooser", "not-found", "denied"};
    return names[outcome];
}

static bool is_implicit(const us_intent *intent)
{
    return !intent->component && !intent->package;
}

static bool is_exported(const us_query *query, const us_intent *intent, const us_match *match)
{
    (void)query;
    (void)intent;
    return match->component->exported;
}

void us_package_manager_service_filterNonExportedComponents(const us_query *query, const us_intent *intent,
                                                            us_matches *matches)
{
    if (is_implicit(intent) && !us_uid_is_privileged(query->caller_uid) &&
        us_world_target_sdk(query->world, query->caller_uid) >= FIRST_TARGET_WITH_EXPORTED_ONLY)
        us_matches_keep(matches, query, intent, is_exported);
}

const us_component *us_package_manager_service_chooseBestActivity(const us_query *query,
                                                                  const us_intent *intent,
                                                                  const us_matches *matches)
{
    if (matches->count < 2)
        return us_matches_component(matches, 0);
    const us_match *first = &matches->items[0];
    const us_match *second = &matches->items[1];
    if (first->priority != second->priority || first->preferred_order != second->preferred_order ||
        first->is_default != second->is_default)
        return first->component;
    return us_resolver_table.findPreferredActivity(query, intent, matches);
}

static bool has_flag(const us_query *query, uint32_t flag)
{
    return query->world->profile->has_require_default_flags && (query->intent->flags & flag);
}

static bool refuses_browsers(const us_query *query)
{
    return has_flag(query, US_FLAG_ACTIVITY_REQUIRE_NON_BROWSER) &&
           us_streq(query->intent->action, US_ACTION_VIEW) && us_intent_is_web_link(query->intent);
}

static bool refuses_chooser(const us_query *query, const us_matches *candidates)
{

    bool only_browsers = refuses_browsers(query);
    US_EACH(match, *candidates)
        only_browsers = only_browsers && us_filter_is_browser(match->filter);
    return only_browsers || has_flag(query, US_FLAG_ACTIVITY_REQUIRE_DEFAULT);
}

static us_outcome choose_activity(const us_query *query, us_resolution *resolution)
{
    const us_matches *candidates = &resolution->candidates;
    const us_component *chosen = us_resolver_table.chooseBestActivity(query, query->intent, candidates);
    if (!chosen)
        return candidates->count && !refuses_chooser(query, candidates) ? US_OUTCOME_CHOOSER
                                                                        : US_OUTCOME_NOT_FOUND;
    /* A hook may have named a component that no process could be started for. */
    if (us_query_find_package(query, chosen->package->name) != chosen->package)
        return US_OUTCOME_NOT_FOUND;
    const us_match *match = us_matches_find(candidates, chosen);
    if (match && refuses_browsers(query) && us_filter_is_browser(match->filter))
        return US_OUTCOME_NOT_FOUND;
    resolution->component = chosen;
    return US_OUTCOME_START;
}

void us_world_choose(const us_query *query, us_resolution *resolution)
{
    *resolution = (us_resolution){0};
    us_world_query(query, &resolution->candidates);
    if (query->for_start && query->world->profile->implicit_intents_need_export)
        us_resolver_table.filterNonExportedComponents(query, query->intent, &resolution->candidates);
    if (query->kind == US_ACTIVITY) {
        resolution->outcome = choose_activity(query, resolution);
        return;
    }
    resolution->component = us_matches_component(&resolution->candidates, 0);
    resolution->outcome = resolution->component ? US_OUTCOME_START : US_OUTCOME_NOT_FOUND;
}

bool us_world_limits_broadcast(const us_world *world, const us_intent *intent, const us_component *receiver)
{
    if (!world->profile->skips_receivers_of_implicit_intents ||
        receiver->package->target_sdk < FIRST_TARGET_WITH_BROADCAST_LIMIT)
        return false;
    if (intent->flags & US_FLAG_RECEIVER_EXCLUDE_BACKGROUND)
        return true;
    return is_implicit(intent) && !(intent->flags & US_FLAG_RECEIVER_INCLUDE_BACKGROUND) &&
           !us_platform_wakes_receivers(intent->action);
}

char *us_world_obstacle(const us_query *query, const us_component *component)
{
    if (query->kind == US_SERVICE && is_implicit(query->intent) && query->caller_uid >= US_UID_FIRST_APP &&
        us_world_target_sdk(query->world, query->caller_uid) >= FIRST_TARGET_WITH_EXPLICIT_SERVICES)
        return us_strdup("Service Intent must be explicit");
    char *denial = us_world_check_access(query, component);
    if (!denial && query->kind == US_RECEIVER &&
        us_world_limits_broadcast(query->world, query->intent, component))
        return us_strdup("Background execution not allowed");
    return denial;
}

static void find_reachable_receiver(const us_query *query, us_resolution *resolution)
{
    for (size_t i = 1; resolution->denial && i < resolution->candidates.count; i++) {
        char *denial = us_world_obstacle(query, resolution->candidates.items[i].component);
        if (!denial) {
            us_set_string(&resolution->denial, NULL);
            resolution->component = resolution->candidates.items[i].component;
        }
        us_free(denial);
    }
}

/* A denial would tell the caller that a package exists which it may not see. */
static bool must_hide_denial(const us_query *query, const us_component *component)
{
    return query->kind == US_ACTIVITY && query->world->profile->hides_denial_of_unseen_package &&
           !is_implicit(query->intent) &&
           !us_world_can_see(query->world, query->caller_uid, component->package);
}

void us_world_resolve(const us_query *query, us_resolution *resolution)
{
    us_query start = *query;
    start.for_start = query->kind == US_ACTIVITY || query->kind == US_RECEIVER;
    us_world_choose(&start, resolution);
    if (resolution->outcome != US_OUTCOME_START)
        return;
    resolution->denial = us_world_obstacle(&start, resolution->component);
    if (query->kind == US_RECEIVER)
        find_reachable_receiver(&start, resolution);
    if (!resolution->denial)
        return;
    resolution->outcome = US_OUTCOME_DENIED;
    if (must_hide_denial(&start, resolution->component)) {
        us_set_string(&resolution->denial, NULL);
        resolution->component = NULL;
        resolution->outcome = US_OUTCOME_NOT_FOUND;
    }
}

void us_resolution_release(us_resolution *resolution)
{
    US_VECTOR_FREE(resolution->candidates);
    us_set_string(&resolution->denial, NULL);
}

char *us_start_denial_message(const us_query *query, const us_resolution *resolution, const char *process,
                              int32_t pid)
{
    us_intent resolved = *query->intent;
    resolved.component =
        &(us_component_name){resolution->component->package->name, resolution->component->name};
    char *printed = us_intent_to_string(&resolved);
    char *message = us_format("Permission Denial: starting %s from %s (pid=%d, uid=%d) %s", printed, process,
                              pid, query->caller_uid, resolution->denial);
    us_free(printed);
    return message;
}
