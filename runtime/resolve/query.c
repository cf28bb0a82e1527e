/* The package manager's queries: explicit, limited to a package, or over all. */
#include "base/points.h"
#include "resolve/inside.h"
#include "resolve/links.h"

enum { FIRST_TARGET_WITH_ENFORCED_FILTERS = 33 };

const us_intent *us_intent_to_resolve(const us_intent *intent)
{
    return intent->selector && !intent->component ? intent->selector : intent;
}

static bool has_matching_filter(const us_query *query, const us_intent *intent, const us_match *match)
{
    const us_component *component = match->component;
    if (!component->filters.count || match->owner->uid == query->caller_uid ||
        component->package->target_sdk < FIRST_TARGET_WITH_ENFORCED_FILTERS)
        return true;
    US_EACH(filter, component->filters) {
        if (us_intent_filter_table.match(*filter, intent, us_query_type(query)) >= 0)
            return true;
    }
    char *printed = us_intent_to_string(intent);
    us_world_warn(query->world, "Intent does not match component's intent filter: %s", printed);
    us_world_warn(query->world, "Access blocked: ComponentInfo{%s}", component->flat_name);
    us_free(printed);
    return false;
}

static void package_manager_service_applyEnforceIntentFilterMatching(const us_query *query,
                                                                     const us_intent *intent,
                                                                     us_matches *matches)
{
    if (!us_uid_is_privileged(query->caller_uid))
        us_matches_keep(matches, query, intent, has_matching_filter);
}

static bool is_visible(const us_query *query, const us_intent *intent, const us_match *match)
{
    (void)intent;
    return !us_resolver_table.shouldFilterApplication(query, match->component->package);
}

static void find_named(const us_query *query, const us_component_name *name, us_matches *matches)
{
    const us_component *component = us_world_find_component(query->world, query->kind, name);
    if (component && us_resolver_table.isEnabledAndMatches(us_world_find(query->world, name->package),
                                                           component, query->flags))
        us_matches_add(matches, query, component);
}

static void find_by_filter(const us_query *query, const us_intent *intent, us_matches *matches)
{
    if (intent->package) {
        const us_package *package = us_query_find_package(query, intent->package);
        if (package)
            us_intent_resolver_table.queryIntentFromList(query, intent, package, matches);
        return;
    }
    us_intent_resolver_table.queryIntent(query, intent, matches);
    if (query->kind == US_ACTIVITY && !query->before_links && matches->count > 1 &&
        us_intent_is_web_link(intent))
        us_resolver_table.filterCandidatesWithDomainPreferredActivitiesLPr(query, intent, matches);
}

/* Also queryIntentServicesInternal, queryIntentReceiversInternal, queryIntentContentProvidersInternal. */
static void package_manager_service_queryIntentActivitiesInternal(const us_query *query,
                                                                  const us_intent *outer, us_matches *matches)
{
    const us_profile *profile = query->world->profile;
    const us_intent *intent = us_intent_to_resolve(outer);
    if (intent->component)
        find_named(query, intent->component, matches);
    else
        find_by_filter(query, intent, matches);
    if (profile->filters_package_visibility && !query->for_start && query->caller_uid >= US_UID_FIRST_APP)
        us_matches_keep(matches, query, intent, is_visible);
    if (!profile->explicit_intents_must_match || query->kind == US_PROVIDER)
        return;
    if (intent->component)
        us_resolver_table.applyEnforceIntentFilterMatching(query, intent, matches);
    if (intent != outer)
        us_resolver_table.applyEnforceIntentFilterMatching(query, outer, matches);
}

us_resolver_methods us_resolver_table = {
    .queryIntentActivitiesInternal = package_manager_service_queryIntentActivitiesInternal,
    .queryIntentServicesInternal = package_manager_service_queryIntentActivitiesInternal,
    .queryIntentReceiversInternal = package_manager_service_queryIntentActivitiesInternal,
    .queryIntentContentProvidersInternal = package_manager_service_queryIntentActivitiesInternal,
    .isEnabledAndMatches = us_package_manager_service_isEnabledAndMatches,
    .shouldFilterApplication = us_package_manager_service_shouldFilterApplication,
    .applyEnforceIntentFilterMatching = package_manager_service_applyEnforceIntentFilterMatching,
    .filterNonExportedComponents = us_package_manager_service_filterNonExportedComponents,
    .filterCandidatesWithDomainPreferredActivitiesLPr =
        us_package_manager_service_filterCandidatesWithDomainPreferredActivitiesLPr,
    .chooseBestActivity = us_package_manager_service_chooseBestActivity,
    .findPreferredActivity = us_package_manager_service_findPreferredActivity,
};
US_REGISTER_TABLE(resolver, US_RESOLVER_METHODS, "PackageManagerService");

void us_world_query(const us_query *query, us_matches *matches)
{
    matches->count = 0;
    us_world_rank_names(query->world);
    if (query->kind == US_ACTIVITY)
        us_resolver_table.queryIntentActivitiesInternal(query, query->intent, matches);
    else if (query->kind == US_SERVICE)
        us_resolver_table.queryIntentServicesInternal(query, query->intent, matches);
    else if (query->kind == US_RECEIVER)
        us_resolver_table.queryIntentReceiversInternal(query, query->intent, matches);
    else
        us_resolver_table.queryIntentContentProvidersInternal(query, query->intent, matches);
}
