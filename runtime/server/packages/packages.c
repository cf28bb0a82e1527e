#include "server/packages/packages.h"

#include "server/activities/activities.h"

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
