/* Queries and their results, as plugins see them. */
#include "resolve/inside.h"

us_component_kind us_query_kind(const us_query *query)
{
    return query->kind;
}

const char *us_query_type(const us_query *query)
{
    return query->type ? query->type : us_intent_type(query->intent);
}

int32_t us_query_flags(const us_query *query)
{
    return query->flags;
}

int32_t us_query_caller_uid(const us_query *query)
{
    return query->caller_uid;
}

const us_package *us_query_find_package(const us_query *query, const char *name)
{
    const us_installed *installed = us_world_find(query->world, name);
    return installed ? installed->package : NULL;
}

size_t us_matches_count(const us_matches *matches)
{
    return matches->count;
}

const us_component *us_matches_component(const us_matches *matches, size_t index)
{
    return index < matches->count ? matches->items[index].component : NULL;
}

const us_filter *us_matches_filter(const us_matches *matches, size_t index)
{
    return index < matches->count ? matches->items[index].filter : NULL;
}

void us_matches_remove(us_matches *matches, size_t index)
{
    if (index < matches->count)
        US_REMOVE_AT(*matches, index);
}

bool us_matches_add(us_matches *matches, const us_query *query, const us_component *component)
{
    const us_installed *owner = component ? us_world_find(query->world, component->package->name) : NULL;
    if (!owner || owner->package != component->package || component->kind != query->kind)
        return false;
    US_PUSH(*matches, (us_match){.owner = owner, .component = component, .position = UINT64_MAX});
    return true;
}

const us_match *us_matches_find(const us_matches *matches, const us_component *component)
{
    US_EACH(match, *matches) {
        if (match->component == component)
            return match;
    }
    return NULL;
}

void us_matches_keep(us_matches *matches, const us_query *query, const us_intent *intent,
                     us_match_test *keeps)
{
    size_t kept = 0;
    US_EACH(match, *matches) {
        if (keeps(query, intent, match))
            matches->items[kept++] = *match;
    }
    matches->count = kept;
}

const us_component *us_package_query(const us_package *package, us_component_kind kind,
                                     const us_intent *intent, size_t index)
{
    if (!package || !intent || (uint32_t)kind > US_PROVIDER)
        return NULL;
    us_world *world = us_world_new(package->profile);
    us_installed *installed = us_world_install(world, package, US_INSTALL_ANY_TARGET, NULL);
    installed->stopped = false;
    us_intent *on_level = us_intent_copy_on(package->profile, intent);
    us_matches matches = {0};
    us_world_query(&(us_query){.world = world,
                               .kind = kind,
                               .intent = on_level,
                               .flags = kind == US_ACTIVITY ? US_QUERY_DEFAULT_ONLY : 0,
                               .before_links = true},
                   &matches);
    const us_component *component = us_matches_component(&matches, index);
    US_VECTOR_FREE(matches);
    us_intent_free(on_level);
    us_world_free(world);
    return component;
}

const us_component *us_package_resolve(const us_package *package, us_component_kind kind,
                                       const us_intent *intent)
{
    return us_package_query(package, kind, intent, 0);
}
