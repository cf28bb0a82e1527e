/* The package manager service: a thin layer over the resolver's world. */
#include "server/packages/packages.h"

#include "base/points.h"
#include "server/activities/activities.h"

enum { DONT_KILL_APP = 1, PERMISSION_GRANTED = 0, PERMISSION_DENIED = -1 };

/* The commands of DISPATCH_PACKAGE_BROADCAST. */
enum { BROADCAST_REMOVED = 0, BROADCAST_REPLACED = 3 };

static void tell_apps(int32_t command, const char *package)
{
    const char *const packages[] = {package, NULL};
    US_EACH(process, us_system.processes) {
        if ((*process)->thread)
            US_TELL_APP(*process, dispatchPackageBroadcast, command, packages);
    }
}

bool us_packages_install(const us_package *package, uint32_t flags, us_exception **error)
{
    us_installed *old = us_world_find(us_system.world, package->name);
    if (old && old->system)
        return us_fail(error, "INSTALL_FAILED_UPDATE_INCOMPATIBLE",
                       "Package %s signatures do not match previously installed version; ignoring!",
                       package->name);
    const bool replacing = old && (flags & US_INSTALL_REPLACE);
    if (replacing) {
        const bool was_stopped = old->stopped;
        us_activity_manager_steps_table.forceStopPackageLocked(package->name, "installPackageLI");
        old->stopped = was_stopped;
    }
    const bool installed = us_world_install(us_system.world, package, flags, error) != NULL;
    if (installed && replacing)
        tell_apps(BROADCAST_REPLACED, package->name);
    if (installed)
        US_TELL_SUBSYSTEMS(package_changed, package, replacing ? US_PACKAGE_REPLACED : US_PACKAGE_ADDED);
    us_system_settle();
    return installed;
}

bool us_packages_uninstall(const char *name)
{
    const us_installed *installed = us_world_find(us_system.world, name);
    if (!installed || installed->system)
        return false;
    const us_package *package = installed->package;
    us_activity_manager_steps_table.forceStopPackageLocked(name, "deletePackageX");
    us_world_uninstall(us_system.world, name);
    tell_apps(BROADCAST_REMOVED, name);
    US_TELL_SUBSYSTEMS(package_changed, package, US_PACKAGE_REMOVED);
    us_system_settle();
    return true;
}

bool us_packages_set_enabled(const char *package, const char *class_name, us_enabled_state state, bool kill)
{
    us_exception *error = NULL;
    if (!us_world_set_enabled(us_system.world, package, class_name, state, &error)) {
        us_rethrow(error);
        return false;
    }
    us_installed *installed = us_world_find(us_system.world, package);
    if (kill) {
        const bool was_stopped = installed->stopped;
        us_activity_manager_steps_table.forceStopPackageLocked(package, "pkg changed");
        installed->stopped = was_stopped;
    }
    US_EACH_RECORD(record, &us_system.stack)
    {
        if (record->info->package == installed->package &&
            !us_world_is_enabled(us_system.world, record->info))
            us_record_cancel(record, "disabled-package");
    }
    US_TELL_SUBSYSTEMS(package_changed, installed->package, US_PACKAGE_CHANGED);
    us_system_settle();
    return true;
}

/* IPackageManager */

static us_query activity_query(const us_intent *intent, const char *type, int32_t flags)
{
    return (us_query){.world = us_system.world,
                      .kind = US_ACTIVITY,
                      .intent = intent,
                      .type = type,
                      .flags = flags,
                      .caller_uid = us_binder_calling_uid()};
}

static const us_package *package_manager_service_getPackageInfo(us_binder *self, const char *package)
{
    (void)self;
    const us_installed *installed = us_world_find(us_system.world, package);
    return installed && us_world_can_see(us_system.world, us_binder_calling_uid(), installed->package)
               ? installed->package
               : NULL;
}

static const us_component *package_manager_service_getActivityInfo(us_binder *self,
                                                                   const us_component_name *name)
{
    const us_component *info = us_world_find_component(us_system.world, US_ACTIVITY, name);
    return info && us_world_is_enabled(us_system.world, info) &&
                   package_manager_service_getPackageInfo(self, name->package)
               ? info
               : NULL;
}

static const us_component *package_manager_service_resolveIntent(us_binder *self, const us_intent *intent,
                                                                 const char *type, int32_t flags)
{
    (void)self;
    const us_query query = activity_query(intent, type, flags);
    us_resolution resolution = {0};
    us_world_choose(&query, &resolution);
    const us_component *chosen = us_activity_chosen(&resolution, intent);
    us_resolution_release(&resolution);
    return chosen;
}

static const us_component **package_manager_service_queryIntentActivities(us_binder *self,
                                                                          const us_intent *intent,
                                                                          const char *type, int32_t flags)
{
    (void)self;
    const us_query query = activity_query(intent, type, flags);
    us_matches matches = {0};
    us_world_query(&query, &matches);
    us_component_list components = {0};
    US_EACH(match, matches)
        US_PUSH(components, match->component);
    US_PUSH(components, NULL);
    US_VECTOR_FREE(matches);
    return components.items;
}

static void package_manager_service_setLastChosenActivity(us_binder *self, const us_intent *intent,
                                                          const char *type, const us_component_name *activity,
                                                          bool always)
{
    (void)self;
    if (us_binder_calling_uid() >= US_UID_FIRST_APP) {
        us_throw(US_SECURITY_EXCEPTION,
                 "Neither user %d nor current process has android.permission.SET_PREFERRED_APPLICATIONS.",
                 us_binder_calling_uid());
        return;
    }
    const us_query query = activity_query(intent, type, US_QUERY_DEFAULT_ONLY);
    const us_component *chosen = us_world_find_component(us_system.world, US_ACTIVITY, activity);
    if (chosen)
        us_world_set_chosen(&query, chosen, always);
}

static void package_manager_service_setComponentEnabledSetting(us_binder *self, const us_component_name *name,
                                                               int32_t state, int32_t flags)
{
    (void)self;
    const us_installed *owner = us_world_find(us_system.world, name->package);
    const int32_t uid = us_binder_calling_uid();
    if (state < US_STATE_DEFAULT || state > US_STATE_DISABLED_UNTIL_USED)
        us_throw(US_ILLEGAL_ARGUMENT, "Invalid new component state: %d", state);
    else if (owner && uid != owner->uid && uid != US_UID_SYSTEM)
        us_throw(US_SECURITY_EXCEPTION,
                 "Permission Denial: attempt to change component state from pid=%d, uid=%d, package uid=%d",
                 us_binder_calling_pid(), uid, owner->uid);
    else
        us_packages_set_enabled(name->package, name->class_name, (us_enabled_state)state,
                                !(flags & DONT_KILL_APP));
}

static int32_t package_manager_service_checkPermission(us_binder *self, const char *permission,
                                                       const char *package)
{
    (void)self;
    const us_installed *installed = us_world_find(us_system.world, package);
    return installed && us_world_holds_permission(us_system.world, installed->uid, permission)
               ? PERMISSION_GRANTED
               : PERMISSION_DENIED;
}

us_package_manager_methods us_package_manager_service_table = {
    .getPackageInfo = package_manager_service_getPackageInfo,
    .getActivityInfo = package_manager_service_getActivityInfo,
    .resolveIntent = package_manager_service_resolveIntent,
    .queryIntentActivities = package_manager_service_queryIntentActivities,
    .setLastChosenActivity = package_manager_service_setLastChosenActivity,
    .setComponentEnabledSetting = package_manager_service_setComponentEnabledSetting,
    .checkPermission = package_manager_service_checkPermission,
};
US_REGISTER_TABLE(package_manager_service, "PackageManagerService", US_PACKAGE_MANAGER_METHODS);
