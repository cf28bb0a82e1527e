/* Package visibility: which packages an app may know of. */
#include "resolve/inside.h"

enum { FIRST_TARGET_WITH_VISIBILITY = 30 };

static bool is_wildcard(const char *value)
{
    return us_streq(value, "*");
}

static const char *first_of(const us_strings *strings)
{
    return strings->count ? strings->items[0] : NULL;
}

static bool takes_action(const us_world *world, const us_filter_entry *entry, const char *wanted)
{
    US_EACH(action, entry->filter->actions) {
        if ((!wanted || is_wildcard(wanted) || us_streq(*action, wanted)) &&
            !(entry->component->kind == US_RECEIVER && us_world_is_protected_broadcast(world, *action)))
            return true;
    }
    return false;
}

/* In <queries> the path always, and the host if it is left out, stand for any; a port never counts. */
static bool takes_host(const us_filter *filter, const char *host)
{
    US_EACH(authority, filter->authorities) {
        if (!host || is_wildcard(host) || us_authority_takes_host(authority, host))
            return true;
    }
    return !filter->authorities.count && !filter->ssps.count;
}

static bool takes_data(const us_filter *filter, const us_filter *wanted)
{
    const char *type = first_of(&wanted->types);
    const char *scheme = wanted->schemes.count || !type ? first_of(&wanted->schemes) : "content";
    if (filter->types.count ? !us_filter_takes_type(filter, type) : type != NULL)
        return false;
    if (!filter->schemes.count)
        return !scheme || (type && (us_scheme_is_local(scheme) || is_wildcard(scheme)));
    return (is_wildcard(scheme) || us_strings_contain(&filter->schemes, scheme ? scheme : "")) &&
           takes_host(filter, wanted->authorities.count ? wanted->authorities.items[0].host : NULL);
}

static bool answers_query(const us_world *world, const us_filter_entry *entry, const us_filter *wanted)
{
    US_EACH(category, wanted->categories) {
        if (!us_filter_has_category(entry->filter, *category))
            return false;
    }
    return entry->component->exported && takes_data(entry->filter, wanted) &&
           takes_action(world, entry, first_of(&wanted->actions));
}

static bool queries_name(const us_world *world, const us_queries *queries, const us_installed *target)
{
    if (us_names_contain(&queries->packages, target->package->name))
        return true;
    US_EACH(authority, queries->authorities) {
        const us_component *provider = us_package_find_authority(target->package, *authority);
        if (provider && provider->exported)
            return true;
    }
    US_EACH(wanted, queries->intents) {
        US_EACH(entry, target->entries) {
            if (answers_query(world, entry, *wanted))
                return true;
        }
    }
    return false;
}

bool us_package_manager_service_shouldFilterApplication(const us_query *query, const us_package *package)
{
    const us_world *world = query->world;
    const int32_t viewer = query->caller_uid;
    const us_installed *target = us_world_find(world, package->name);
    if (!target || viewer < US_UID_FIRST_APP || target->uid == viewer || target->system ||
        us_world_target_sdk(world, viewer) < FIRST_TARGET_WITH_VISIBILITY ||
        us_uid_requests_permission(world, viewer, "android.permission.QUERY_ALL_PACKAGES"))
        return false;
    const us_app_id *app_id = us_world_app_id(world, viewer);
    if (!app_id)
        return true;
    US_EACH(installed, app_id->packages) {
        if (queries_name(world, &(*installed)->package->queries, target))
            return false;
    }
    return !us_strings_contain(&app_id->visible, package->name);
}

bool us_world_can_see(const us_world *world, int32_t viewer, const us_package *package)
{
    const us_query query = {.world = (us_world *)world, .caller_uid = viewer};
    return !world->profile->filters_package_visibility ||
           !us_resolver_table.shouldFilterApplication(&query, package);
}

void us_world_make_visible(us_world *world, int32_t viewer, const us_package *package)
{
    us_app_id *app_id = us_world_app_id(world, viewer);
    if (app_id && !us_strings_contain(&app_id->visible, package->name))
        US_PUSH(app_id->visible, us_strdup(package->name));
}
