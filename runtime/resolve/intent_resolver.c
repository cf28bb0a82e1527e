/* IntentResolver: from filters to a sorted list with each component once. */
#include "base/points.h"
#include "resolve/inside.h"

static int32_t intent_filter_match(const us_filter *filter, const us_intent *intent, const char *type)
{
    return us_filter_match_typed(filter, intent, type, NULL);
}

us_intent_filter_methods us_intent_filter_table = {.match = intent_filter_match};
US_REGISTER_TABLE(intent_filter, US_INTENT_FILTER_METHODS, "IntentFilter");

int32_t us_match_registered(const us_filter *filter, const us_intent *intent, const char *type)
{
    type = type ? type : intent->type;
    return us_index_list_of(filter, intent, type) < 0 ? US_NO_MATCH_DATA
                                                      : us_intent_filter_table.match(filter, intent, type);
}

bool us_query_excludes_stopped(const us_query *query, const us_intent *intent, const us_installed *owner)
{
    const us_profile *profile = query->world->profile;
    const uint32_t flags =
        intent->flags & (US_FLAG_EXCLUDE_STOPPED_PACKAGES | US_FLAG_INCLUDE_STOPPED_PACKAGES);
    return flags == US_FLAG_EXCLUDE_STOPPED_PACKAGES && owner->stopped &&
           !(owner->system && profile->system_apps_ignore_stop) &&
           (intent->package || !profile->stop_is_read_from_intent_package);
}

typedef struct search {
    const us_query *query;
    const us_intent *intent;
    const char *type;
    us_matches *matches;
} search;

static bool is_eligible(const search *state, const us_filter_entry *entry)
{
    return (entry->is_default || !(state->query->flags & US_QUERY_DEFAULT_ONLY)) &&
           !((state->intent->flags & US_FLAG_EXCLUDE_STOPPED_PACKAGES) &&
             us_query_excludes_stopped(state->query, state->intent, entry->owner));
}

static bool is_enabled(const search *state, const us_filter_entry *entry)
{
    const bool untouched =
        !entry->owner->states_changed &&
        us_resolver_table.isEnabledAndMatches == us_package_manager_service_isEnabledAndMatches;
    return (untouched && entry->enabled_as_declared) ||
           us_resolver_table.isEnabledAndMatches(entry->owner, entry->component, state->query->flags);
}

/* Entries come by sequence, so a component's are adjacent. It keeps the one that Android meets first. */
static void accept(const search *state, const us_filter_entry *entry, int32_t list, int32_t code)
{
    if (code < 0)
        return;
    us_matches *matches = state->matches;
    const us_match match = {.owner = entry->owner,
                            .component = entry->component,
                            .filter = entry->filter,
                            .code = code,
                            .priority = entry->priority,
                            .is_default = entry->is_default,
                            .position = (uint64_t)list << 32 | entry->sequence};
    if (matches->count && US_LAST(*matches).component == entry->component) {
        if (match.position < US_LAST(*matches).position)
            US_LAST(*matches) = match;
    } else if (is_enabled(state, entry)) {
        US_PUSH(*matches, match);
    }
}

static void try_listed(const search *state, const us_filter_entry *entry)
{
    const int32_t list = us_index_list_of(entry->filter, state->intent, state->type);
    if (list != US_NO_LIST)
        accept(state, entry, list, us_intent_filter_table.match(entry->filter, state->intent, state->type));
}

static void try_package(const search *state, const us_installed *installed, bool only_listed)
{
    US_EACH(entry, installed->entries) {
        if (entry->component->kind != state->query->kind || !is_eligible(state, entry))
            continue;
        if (only_listed)
            try_listed(state, entry);
        else
            accept(state, entry, US_FIRST_LIST,
                   us_intent_filter_table.match(entry->filter, state->intent, state->type));
    }
}

static void try_candidates(const search *state)
{
    us_candidates candidates;
    us_index_find(&state->query->world->inside->indexes[state->query->kind], state->intent, state->type,
                  &candidates);
    int32_t list;
    for (const us_filter_entry *entry; (entry = us_candidates_next(&candidates, &list));) {
        if (!is_eligible(state, entry))
            continue;
        const us_uri *uri = state->intent->data;
        us_match_step step;
        if (list == US_NO_LIST)
            try_listed(state, entry);
        else if (!entry->plain_code)
            accept(state, entry, list, us_filter_match_data(entry->filter, uri, state->type, &step));
        else if (!entry->checks_path || us_patterns_match(&entry->filter->paths, uri->path))
            accept(state, entry, list, entry->plain_code);
    }
}

static void intent_resolver_queryIntent(const us_query *query, const us_intent *intent, us_matches *matches)
{
    const search state = {query, intent, us_query_type(query), matches};
    /* The index leaves out filters that cannot match, and a hook may think otherwise. */
    if (query->scan || us_intent_filter_table.match != intent_filter_match) {
        US_EACH(installed, query->world->installed)
            try_package(&state, *installed, true);
    } else {
        try_candidates(&state);
    }
    us_intent_resolver_table.sortResults(matches);
}

static void intent_resolver_queryIntentFromList(const us_query *query, const us_intent *intent,
                                                const us_package *package, us_matches *matches)
{
    const us_installed *installed = us_world_find(query->world, package->name);
    if (installed)
        try_package(&(search){query, intent, us_query_type(query), matches}, installed, false);
    us_intent_resolver_table.sortResults(matches);
}

us_intent_resolver_methods us_intent_resolver_table = {
    .queryIntent = intent_resolver_queryIntent,
    .queryIntentFromList = intent_resolver_queryIntentFromList,
    .sortResults = us_intent_resolver_sortResults,
};
US_REGISTER_TABLE(intent_resolver, US_INTENT_RESOLVER_METHODS, "IntentResolver");
