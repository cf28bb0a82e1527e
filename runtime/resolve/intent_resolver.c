/* IntentResolver: from filters to a sorted list with each component once. */
#include "base/points.h"
#include "resolve/inside.h"

#include <stdlib.h>

static int32_t match_filter(const us_filter *filter, const us_intent *intent, const char *type)
{
    return us_filter_match_typed(filter, intent, type, NULL);
}

us_intent_filter_methods us_intent_filter_table = {.match = match_filter};
US_REGISTER_TABLE(intent_filter, "IntentFilter", US_INTENT_FILTER_METHODS);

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
           !us_query_excludes_stopped(state->query, state->intent, entry->owner);
}

/* Entries come by sequence, so a component's are adjacent. It keeps the one that Android meets first. */
static void accept(const search *state, const us_filter_entry *entry, int32_t list, int32_t code)
{
    if (list < 0 || code < 0)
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
    } else if (us_resolver_table.isEnabledAndMatches(entry->owner, entry->component, state->query->flags)) {
        US_PUSH(*matches, match);
    }
}

static void try_package(const search *state, const us_installed *installed, bool only_listed)
{
    US_EACH(entry, installed->entries) {
        if (entry->component->kind != state->query->kind || !is_eligible(state, entry))
            continue;
        const int32_t list = only_listed ? us_index_list_of(entry->filter, state->intent, state->type) : 0;
        if (list >= 0)
            accept(state, entry, list,
                   us_intent_filter_table.match(entry->filter, state->intent, state->type));
    }
}

static void try_candidates(const search *state)
{
    us_candidates candidates;
    us_index_find(&state->query->world->inside->indexes[state->query->kind], state->intent, state->type,
                  &candidates);
    for (const us_filter_entry *entry; (entry = us_candidates_next(&candidates));) {
        const int32_t code = is_eligible(state, entry)
                                 ? us_intent_filter_table.match(entry->filter, state->intent, state->type)
                                 : -1;
        if (code >= 0)
            accept(state, entry, us_index_list_of(entry->filter, state->intent, state->type), code);
    }
}

static void query_all(const us_query *query, const us_intent *intent, us_matches *matches)
{
    const search state = {query, intent, us_query_type(query), matches};
    /* The index leaves out filters that cannot match, and a hook may think otherwise. */
    if (query->scan || us_intent_filter_table.match != match_filter) {
        US_EACH(installed, query->world->installed)
            try_package(&state, *installed, true);
    } else {
        try_candidates(&state);
    }
    us_intent_resolver_table.sortResults(matches);
}

static void query_package(const us_query *query, const us_intent *intent, const us_package *package,
                          us_matches *matches)
{
    const us_installed *installed = us_world_find(query->world, package->name);
    if (installed)
        try_package(&(search){query, intent, us_query_type(query), matches}, installed, false);
    us_intent_resolver_table.sortResults(matches);
}

#define HIGHER_FIRST(field) \
    if (left->field != right->field) \
    return left->field > right->field ? -1 : 1

static int compare_matches(const void *left_item, const void *right_item)
{
    const us_match *left = left_item;
    const us_match *right = right_item;
    HIGHER_FIRST(priority);
    HIGHER_FIRST(preferred_order);
    HIGHER_FIRST(is_default);
    HIGHER_FIRST(code);
    if (left->owner == right->owner)
        return (left->position > right->position) - (left->position < right->position);
    HIGHER_FIRST(owner->system);
    return strcmp(left->owner->package->name, right->owner->package->name);
}

static void sort_matches(us_matches *matches)
{
    if (matches->count > 1)
        qsort(matches->items, matches->count, sizeof *matches->items, compare_matches);
}

us_intent_resolver_methods us_intent_resolver_table = {
    .queryIntent = query_all,
    .queryIntentFromList = query_package,
    .sortResults = sort_matches,
};
US_REGISTER_TABLE(intent_resolver, "IntentResolver", US_INTENT_RESOLVER_METHODS);
