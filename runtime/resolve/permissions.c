/* Who holds a permission, and who may reach a component. */
#include "base/held.h"
#include "base/points.h"
#include "resolve/inside.h"

enum { FIRST_TARGET_WITH_RUNTIME_PERMISSIONS = 23 };

bool us_uid_is_privileged(int32_t uid)
{
    return uid == US_UID_ROOT || uid == US_UID_SYSTEM;
}

/* NULL for a permission that the platform defines: its definition wins over an app's. */
static const us_installed *definer_of(const us_world *world, const char *permission)
{
    const us_installed *definer = us_map_get(&world->inside->definers, permission);
    return definer && (definer->system || us_platform_protection_level(permission) < 0) ? definer : NULL;
}

int32_t us_world_protection_level(const us_world *world, const char *permission)
{
    const us_installed *definer = permission ? definer_of(world, permission) : NULL;
    for (size_t i = 0; definer && i < definer->package->permissions.count; i++) {
        const us_permission_info *defined = &definer->package->permissions.items[i];
        if (us_streq(defined->name, permission))
            return (int32_t)(defined->protection_level & INT32_MAX);
    }
    return us_platform_protection_level(permission);
}

static bool package_holds(const us_world *world, const us_installed *installed, const char *permission)
{
    if (!us_names_contain(&installed->package->uses_permissions, permission))
        return false;
    const int32_t level = us_world_protection_level(world, permission);
    const int32_t base = level & US_PROTECTION_BASE;
    if (level < 0)
        return false;
    if (base == US_PROTECTION_NORMAL || us_strings_contain(&installed->granted, permission))
        return true;
    if (base == US_PROTECTION_DANGEROUS)
        return installed->package->target_sdk < FIRST_TARGET_WITH_RUNTIME_PERMISSIONS;
    const us_installed *definer = definer_of(world, permission);
    const bool for_system =
        !definer || base > US_PROTECTION_SIGNATURE || (level & US_PROTECTION_FLAG_PRIVILEGED);
    return (for_system && installed->system) || (definer && us_signed_alike(definer, installed));
}

bool us_world_holds_permission(const us_world *world, int32_t uid, const char *permission)
{
    if (us_uid_is_privileged(uid))
        return true;
    if (uid == US_UID_SHELL)
        return us_shell_holds_permission(permission);
    const us_app_id *app_id = us_world_app_id(world, uid);
    for (size_t i = 0; app_id && i < app_id->packages.count; i++) {
        if (package_holds(world, app_id->packages.items[i], permission))
            return true;
    }
    return false;
}

bool us_uid_requests_permission(const us_world *world, int32_t uid, const char *permission)
{
    const us_app_id *app_id = us_world_app_id(world, uid);
    for (size_t i = 0; app_id && i < app_id->packages.count; i++) {
        if (us_names_contain(&app_id->packages.items[i]->package->uses_permissions, permission))
            return true;
    }
    return false;
}

bool us_world_grant(us_world *world, const char *package, const char *permission, bool granted,
                    us_exception **error)
{
    us_installed *installed = us_world_find(world, package);
    const int32_t level = us_world_protection_level(world, permission);
    if (!installed)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "Unknown package: %s", package);
    if (level < 0)
        return us_fail(error, US_ILLEGAL_ARGUMENT, "Unknown permission: %s", permission);
    if (!us_names_contain(&installed->package->uses_permissions, permission))
        return us_fail(error, US_SECURITY_EXCEPTION, "Package %s has not requested permission %s", package,
                       permission);
    if ((level & US_PROTECTION_BASE) != US_PROTECTION_DANGEROUS && !(level & US_PROTECTION_FLAG_DEVELOPMENT))
        return us_fail(error, US_SECURITY_EXCEPTION, "Permission %s is not a changeable permission type",
                       permission);
    for (size_t i = installed->granted.count; i-- > 0;) {
        if (us_streq(installed->granted.items[i], permission)) {
            us_free(installed->granted.items[i]);
            US_REMOVE_AT(installed->granted, i);
        }
    }
    if (granted)
        US_PUSH(installed->granted, us_strdup(permission));
    return true;
}

bool us_world_is_protected_broadcast(const us_world *world, const char *action)
{
    US_EACH(installed, world->installed) {
        if ((*installed)->system && us_names_contain(&(*installed)->package->protected_broadcasts, action))
            return true;
    }
    return us_platform_protects_broadcast(action);
}

static int32_t owner_uid(const us_world *world, const us_component *component)
{
    const us_installed *owner = us_world_find(world, component->package->name);
    return owner ? owner->uid : -1;
}

static bool activity_manager_checkComponentPermission(const us_query *query, const us_component *component,
                                                      const char *permission)
{
    const int32_t uid = query->caller_uid;
    if (us_uid_is_privileged(uid) || uid == owner_uid(query->world, component))
        return true;
    if (uid >= US_UID_FIRST_ISOLATED || !component->exported)
        return false;
    return !permission || us_world_holds_permission(query->world, uid, permission);
}

us_component_access_methods us_component_access_table = {.checkComponentPermission =
                                                             activity_manager_checkComponentPermission};
US_REGISTER_TABLE(component_access, US_COMPONENT_ACCESS_METHODS, "ActivityManager");

/* An app that asks for the camera or the phone, and lacks it, may not have another app use it either. */
static const char *revoked_permission(const us_query *query)
{
    const char *action = query->intent->action;
    const char *permission = NULL;
    if (us_streq(action, "android.media.action.IMAGE_CAPTURE") ||
        us_streq(action, "android.media.action.VIDEO_CAPTURE"))
        permission = "android.permission.CAMERA";
    else if (us_streq(action, "android.intent.action.CALL"))
        permission = "android.permission.CALL_PHONE";
    const bool revoked = permission &&
                         us_uid_requests_permission(query->world, query->caller_uid, permission) &&
                         !us_world_holds_permission(query->world, query->caller_uid, permission);
    return revoked ? permission : NULL;
}

char *us_world_check_access(const us_query *query, const us_component *component)
{
    const bool is_activity = component->kind == US_ACTIVITY;
    const char *revoked = is_activity && query->intent ? revoked_permission(query) : NULL;
    if (!revoked &&
        us_component_access_table.checkComponentPermission(query, component, component->permission))
        return NULL;
    if (is_activity && !us_uid_is_privileged(query->caller_uid) &&
        us_world_holds_permission(query->world, query->caller_uid, "android.permission.START_ANY_ACTIVITY"))
        return NULL;
    if (revoked)
        return us_format("with revoked permission %s", revoked);
    if (!component->exported)
        return us_format("not exported from uid %d", owner_uid(query->world, component));
    return us_format("requires %s", us_or_null(component->permission));
}
