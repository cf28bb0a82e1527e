/* Installing and removing packages, and their enabled state. */
#include "resolve/inside.h"

#include <stdlib.h>

us_world *us_world_new(const us_profile *profile)
{
    us_world *world = US_NEW(us_world);
    world->profile = profile;
    world->inside = US_NEW(us_world_inside);
    return world;
}

void us_world_warn(const us_world *world, const char *format, ...)
{
    if (!world->log)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    world->log("PackageManager", message);
    us_free(message);
}

static void forget_derived(us_world_inside *inside)
{
    us_map_free(&inside->by_name);
    us_map_free(&inside->by_authority);
    us_map_free(&inside->definers);
    us_map_free(&inside->shared_users);
    for (size_t kind = 0; kind < US_COUNT(inside->indexes); kind++)
        us_index_clear(&inside->indexes[kind]);
}

static void free_installed(us_installed *installed)
{
    us_free(installed->component_states);
    us_strings_free(&installed->granted);
    us_strings_free(&installed->approved_hosts);
    US_VECTOR_FREE(installed->entries);
    us_free(installed);
}

static void release_app_id(us_app_id *app_id)
{
    US_VECTOR_FREE(app_id->packages);
    us_strings_free(&app_id->visible);
}

void us_world_free(us_world *world)
{
    if (!world)
        return;
    us_world_inside *inside = world->inside;
    us_world_clear_preferred(world, NULL);
    forget_derived(inside);
    release_app_id(&inside->system_id);
    US_EACH(app_id, inside->app_ids)
        release_app_id(app_id);
    US_VECTOR_FREE(inside->app_ids);
    US_VECTOR_FREE(inside->preferences);
    us_free(inside);
    US_EACH(installed, world->installed)
        free_installed(*installed);
    US_VECTOR_FREE(world->installed);
    us_free(world);
}

us_installed *us_world_find(const us_world *world, const char *name)
{
    return name ? us_map_get(&world->inside->by_name, name) : NULL;
}

us_app_id *us_world_app_id(const us_world *world, int32_t uid)
{
    us_world_inside *inside = world->inside;
    if (uid == US_UID_SYSTEM)
        return &inside->system_id;
    const bool given = uid >= US_UID_FIRST_APP && (size_t)(uid - US_UID_FIRST_APP) < inside->app_ids.count;
    return given ? &inside->app_ids.items[uid - US_UID_FIRST_APP] : NULL;
}

us_installed *us_world_find_uid(const us_world *world, int32_t uid)
{
    const us_app_id *app_id = us_world_app_id(world, uid);
    return app_id && app_id->packages.count ? app_id->packages.items[0] : NULL;
}

const us_component *us_world_find_component(const us_world *world, us_component_kind kind,
                                            const us_component_name *name)
{
    const us_installed *installed = name ? us_world_find(world, name->package) : NULL;
    return installed ? us_package_find(installed->package, kind, name->class_name) : NULL;
}

const us_component *us_world_find_authority(const us_world *world, const char *authority)
{
    return authority ? us_map_get(&world->inside->by_authority, authority) : NULL;
}

int32_t us_world_target_sdk(const us_world *world, int32_t uid)
{
    const us_installed *first = us_world_find_uid(world, uid);
    if (!first)
        return world->profile->api;
    int32_t lowest = first->package->target_sdk;
    US_EACH(installed, us_world_app_id(world, uid)->packages) {
        if ((*installed)->package->target_sdk < lowest)
            lowest = (*installed)->package->target_sdk;
    }
    return lowest;
}

/* A package without a signature counts as having a key of its own, which only its shared user has too. */
static bool signers_agree(const us_package *left, const us_package *right)
{
    return us_streq(left->name, right->name) || (left->signer && us_streq(left->signer, right->signer)) ||
           (left->shared_user_id && us_streq(left->shared_user_id, right->shared_user_id));
}

bool us_signed_alike(const us_installed *left, const us_installed *right)
{
    return (left->system && right->system) || signers_agree(left->package, right->package);
}

static bool signers_differ(const us_package *left, const us_package *right)
{
    return left->signer && right->signer && !us_streq(left->signer, right->signer);
}

static bool may_replace(const us_package *old, const us_package *package, uint32_t flags,
                        us_exception **error)
{
    if (!(flags & US_INSTALL_REPLACE))
        return us_fail(error, "INSTALL_FAILED_ALREADY_EXISTS",
                       "Attempt to re-install %s without first uninstalling.", package->name);
    if (package->version_code < old->version_code)
        return us_fail(error, "INSTALL_FAILED_VERSION_DOWNGRADE",
                       "Downgrade detected: Update version code %d is older than current %d",
                       package->version_code, old->version_code);
    if (signers_differ(old, package))
        return us_fail(error, "INSTALL_FAILED_UPDATE_INCOMPATIBLE",
                       "Existing package %s signatures do not match newer version; ignoring!", package->name);
    if (!us_streq(old->shared_user_id, package->shared_user_id))
        return us_fail(error, "INSTALL_FAILED_UID_CHANGED", "Package %s shared user changed from %s to %s",
                       package->name, old->shared_user_id ? old->shared_user_id : "<nothing>",
                       package->shared_user_id ? package->shared_user_id : "<nothing>");
    return true;
}

static bool claims_are_free(const us_world *world, const us_package *package, us_exception **error)
{
    US_EACH(permission, package->permissions) {
        const us_installed *owner = us_map_get(&world->inside->definers, permission->name);
        if (owner && !us_streq(owner->package->name, "android") && !signers_agree(owner->package, package))
            return us_fail(error, "INSTALL_FAILED_DUPLICATE_PERMISSION",
                           "Package %s attempting to redeclare permission %s already owned by %s",
                           package->name, permission->name, owner->package->name);
    }
    US_EACH(component, package->components) {
        US_EACH(authority, component->authorities) {
            const us_component *other = us_world_find_authority(world, *authority);
            if (other && !us_streq(other->package->name, package->name))
                return us_fail(error, "INSTALL_FAILED_CONFLICTING_PROVIDER",
                               "Can't install because provider name %s (in package %s) is already used by %s",
                               *authority, package->name, other->package->name);
        }
    }
    return true;
}

static const us_installed *shared_user_of(const us_world *world, const us_package *package)
{
    return package->shared_user_id ? us_map_get(&world->inside->shared_users, package->shared_user_id) : NULL;
}

static bool may_install(const us_world *world, const us_package *package, uint32_t flags,
                        us_exception **error)
{
    const int32_t lowest = world->profile->lowest_installable_target;
    if (package->target_sdk < lowest && !(flags & (US_INSTALL_SYSTEM | US_INSTALL_ANY_TARGET)))
        return us_fail(error, "INSTALL_FAILED_DEPRECATED_SDK_VERSION",
                       "App package must target at least SDK version %d, but found %d", lowest,
                       package->target_sdk);
    const us_installed *old = us_world_find(world, package->name);
    if (old && !may_replace(old->package, package, flags, error))
        return false;
    const us_installed *sharer = shared_user_of(world, package);
    if (sharer && signers_differ(sharer->package, package))
        return us_fail(error, "INSTALL_FAILED_SHARED_USER_INCOMPATIBLE",
                       "Package %s has no signatures that match those in shared user %s; ignoring!",
                       package->name, package->shared_user_id);
    return claims_are_free(world, package, error);
}

static int32_t uid_for(us_world *world, const us_package *package, bool system)
{
    if (system &&
        (us_streq(package->name, "android") || us_streq(package->shared_user_id, "android.uid.system")))
        return US_UID_SYSTEM;
    const us_installed *sharer = shared_user_of(world, package);
    if (sharer && sharer->uid != US_UID_SYSTEM)
        return sharer->uid;
    US_PUSH(world->inside->app_ids, (us_app_id){0});
    return US_UID_FIRST_APP + (int32_t)world->inside->app_ids.count - 1;
}

static int32_t effective_priority(const us_installed *installed, const us_component *component,
                                  const us_filter *filter)
{
    static const char *const guarded[] = {US_ACTION_VIEW, US_ACTION_SEND, US_ACTION_SENDTO,
                                          US_ACTION_SEND_MULTIPLE};
    if (component->kind != US_ACTIVITY || filter->priority <= 0)
        return filter->priority;
    for (size_t i = 0; i < US_COUNT(guarded); i++) {
        if (us_filter_has_action(filter, guarded[i]))
            return 0;
    }
    return installed->system ? filter->priority : 0;
}

typedef struct ordered_component {
    const us_component *component;
    int32_t order;
} ordered_component;

static int by_falling_order(const void *left_item, const void *right_item)
{
    const ordered_component *left = left_item;
    const ordered_component *right = right_item;
    if (left->order != right->order)
        return left->order > right->order ? -1 : 1;
    return (left->component > right->component) - (left->component < right->component);
}

static void list_entries(us_world *world, us_installed *installed)
{
    const size_t count = installed->package->components.count;
    ordered_component *components = us_alloc(count * sizeof *components);
    for (size_t i = 0; i < count; i++) {
        const us_component *component = components[i].component = &installed->package->components.items[i];
        const bool sorted = world->profile->sorts_components_by_order && component->kind != US_PROVIDER;
        US_EACH(filter, component->filters) {
            if (sorted && (*filter)->order > components[i].order)
                components[i].order = (*filter)->order;
        }
    }
    qsort(components, count, sizeof *components, by_falling_order);
    installed->entries.count = 0;
    for (size_t i = 0; i < count; i++) {
        const us_component *component = components[i].component;
        US_EACH(filter, component->filters)
            US_PUSH(installed->entries,
                    (us_filter_entry){.owner = installed,
                                      .component = component,
                                      .filter = *filter,
                                      .sequence = world->inside->next_sequence++,
                                      .priority = effective_priority(installed, component, *filter),
                                      .is_default = us_filter_has_category(*filter, US_CATEGORY_DEFAULT),
                                      .enabled_as_declared = us_component_enabled(component)});
    }
    us_free(components);
}

static void put_first(us_map *map, const char *key, const void *value)
{
    if (key && !us_map_get(map, key))
        us_map_put(map, key, (void *)value);
}

static void enter(us_world_inside *inside, const us_installed *installed)
{
    const us_package *package = installed->package;
    inside->names_ranked = false;
    put_first(&inside->by_name, package->name, installed);
    put_first(&inside->shared_users, package->shared_user_id, installed);
    US_EACH(permission, package->permissions)
        put_first(&inside->definers, permission->name, installed);
    US_EACH(component, package->components) {
        US_EACH(authority, component->authorities)
            put_first(&inside->by_authority, *authority, component);
    }
    US_EACH(entry, installed->entries)
        us_index_add(&inside->indexes[entry->component->kind], entry);
}

static void take_out(us_world *world, us_installed *installed)
{
    US_REMOVE(world->installed, installed);
    forget_derived(world->inside);
    US_EACH(other, world->installed)
        enter(world->inside, *other);
}

static const us_component *find_of_any_kind(const us_package *package, const char *class_name)
{
    US_EACH(component, package->components) {
        if (us_streq(component->name, class_name))
            return component;
    }
    return NULL;
}

/* The state belongs to the class name, which components of several kinds may share. */
static void set_class_state(us_enabled_state *states, const us_package *package, const char *class_name,
                            us_enabled_state state)
{
    US_EACH(component, package->components) {
        if (us_streq(component->name, class_name))
            states[component->index] = state;
    }
}

static void adopt(us_installed *installed, const us_package *package)
{
    us_enabled_state *states = us_alloc(package->components.count * sizeof *states);
    for (size_t i = 0; installed->package && i < installed->package->components.count; i++) {
        if (installed->component_states[i])
            set_class_state(states, package, installed->package->components.items[i].name,
                            installed->component_states[i]);
    }
    us_free(installed->component_states);
    installed->component_states = states;
    installed->package = package;
}

static void warn_of_lost_authorities(const us_world *world, const us_package *package)
{
    US_EACH(component, package->components) {
        US_EACH(authority, component->authorities) {
            if (us_world_find_authority(world, *authority) != component)
                us_world_warn(world, "Skipping provider name %s (in package %s): name already used by %s",
                              *authority, package->name, package->name);
        }
    }
}

us_installed *us_world_install(us_world *world, const us_package *package, uint32_t flags,
                               us_exception **error)
{
    if (!may_install(world, package, flags, error))
        return NULL;
    us_installed *installed = us_world_find(world, package->name);
    if (installed) {
        take_out(world, installed);
    } else {
        installed = US_NEW(us_installed);
        installed->system = flags & US_INSTALL_SYSTEM;
        installed->stopped = !installed->system;
        installed->uid = uid_for(world, package, installed->system);
        us_app_id *app_id = us_world_app_id(world, installed->uid);
        US_PUSH(app_id->packages, installed);
    }
    adopt(installed, package);
    list_entries(world, installed);
    US_PUSH(world->installed, installed);
    enter(world->inside, installed);
    warn_of_lost_authorities(world, package);
    for (size_t i = 0; (flags & US_INSTALL_GRANT_ALL) && i < package->uses_permissions.count; i++)
        us_world_grant(world, package->name, package->uses_permissions.items[i], true, NULL);
    return installed;
}

bool us_world_uninstall(us_world *world, const char *name)
{
    us_installed *installed = us_world_find(world, name);
    if (!installed)
        return false;
    us_app_id *app_id = us_world_app_id(world, installed->uid);
    US_REMOVE(app_id->packages, installed);
    us_world_clear_preferred(world, name);
    take_out(world, installed);
    free_installed(installed);
    return true;
}

static int by_name(const void *left, const void *right)
{
    return strcmp((*(us_installed *const *)left)->package->name,
                  (*(us_installed *const *)right)->package->name);
}

void us_world_rank_names(us_world *world)
{
    const size_t count = world->installed.count;
    if (world->inside->names_ranked || !count)
        return;
    us_installed **sorted =
        memcpy(us_alloc(count * sizeof *sorted), world->installed.items, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, by_name);
    for (size_t i = 0; i < count; i++)
        sorted[i]->name_rank = (uint32_t)i;
    us_free(sorted);
    world->inside->names_ranked = true;
}

bool us_world_set_enabled(us_world *world, const char *package, const char *class_name,
                          us_enabled_state state, us_exception **error)
{
    us_installed *installed = us_world_find(world, package);
    if ((uint32_t)state > US_STATE_DISABLED_UNTIL_USED)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "Invalid new component state: %d", (int)state);
    if (!installed && class_name)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "Unknown component: %s/%s", package, class_name);
    if (!installed)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "Unknown package: %s", package);
    if (class_name && !find_of_any_kind(installed->package, class_name))
        return us_fail(error, US_ILLEGAL_ARGUMENT, "Component class %s does not exist in %s", class_name,
                       package);
    installed->states_changed = true;
    if (!class_name)
        installed->state = state;
    else if (state <= US_STATE_DISABLED)
        set_class_state(installed->component_states, installed->package, class_name, state);
    else
        us_world_warn(world, "Invalid new component state: %d", (int)state);
    return true;
}

bool us_package_manager_service_isEnabledAndMatches(const us_installed *state, const us_component *component,
                                                    int32_t flags)
{
    if (flags & US_QUERY_DISABLED_COMPONENTS)
        return true;
    if (state->state == US_STATE_DEFAULT ? !state->package->enabled : state->state != US_STATE_ENABLED)
        return false;
    const us_enabled_state own =
        component->package == state->package ? state->component_states[component->index] : US_STATE_DEFAULT;
    return own == US_STATE_DEFAULT ? component->enabled : own == US_STATE_ENABLED;
}

bool us_world_is_enabled(const us_world *world, const us_component *component)
{
    const us_installed *installed = us_world_find(world, component->package->name);
    return installed && us_resolver_table.isEnabledAndMatches(installed, component, 0);
}
