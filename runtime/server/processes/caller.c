#include "server/processes/caller.h"

#include "base/text.h"
#include "server/activity_manager_service.h"

int32_t us_caller_uid(const us_caller *caller)
{
    return caller->uid;
}

const char *us_caller_package(const us_caller *caller)
{
    return caller->package;
}

us_caller us_calling(void)
{
    us_process_record *process = us_process_find_pid(us_binder_calling_pid());
    return (us_caller){process, process ? process->package->name : NULL, us_binder_calling_pid(),
                       us_binder_calling_uid()};
}

bool us_caller_is_not_isolated(const us_caller *caller, const char *method)
{
    if (caller->uid >= US_UID_FIRST_ISOLATED)
        us_throw(US_SECURITY_EXCEPTION, "Isolated process not allowed to call %s", method);
    return caller->uid < US_UID_FIRST_ISOLATED;
}

bool us_caller_is_attached(const us_caller *caller, const char *doing, const char *subject)
{
    if (caller->process && caller->process->thread)
        return true;
    us_throw(US_SECURITY_EXCEPTION, "Unable to find app for caller (pid=%d) when %s %s", caller->pid, doing,
             subject);
    return false;
}

void us_deny(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    US_WARN("%s", message);
    us_throw(US_SECURITY_EXCEPTION, "%s", message);
    us_free(message);
}

bool us_uid_is_system(int32_t uid)
{
    return uid == US_UID_ROOT || uid == US_UID_SYSTEM;
}

bool us_uid_holds(int32_t uid, const char *permission)
{
    return us_world_holds_permission(us_system.world, uid, permission);
}

bool us_uid_owns_package(int32_t uid, const char *package)
{
    const us_installed *installed = us_world_find(us_system.world, package);
    return us_uid_is_system(uid) || (installed && installed->uid == uid);
}

char *us_uid_to_string(int32_t uid)
{
    return uid < US_UID_FIRST_APP ? us_format("%d", uid) : us_format("u0a%d", uid - US_UID_FIRST_APP);
}

bool us_uid_may_reach(int32_t uid, const us_component *component, const char *permission)
{
    const us_query query = {.world = us_system.world, .kind = component->kind, .caller_uid = uid};
    return us_component_access_table.checkComponentPermission(&query, component, permission);
}

us_installed *us_owner_of(const us_component *component)
{
    us_installed *owner = us_world_find(us_system.world, component->package->name);
    return owner && owner->package == component->package ? owner : NULL;
}

bool us_package_is_persistent(const us_package *package)
{
    const us_installed *installed =
        package->persistent ? us_world_find(us_system.world, package->name) : NULL;
    return installed && installed->system;
}

us_process_record *us_host_process(const us_component *component, const char *hosting_type,
                                   bool from_background)
{
    us_installed *owner = us_owner_of(component);
    if (!owner)
        return NULL;
    owner->stopped = false;
    us_process_record *running = us_process_hosting(component);
    if (running)
        return running;
    if (!from_background)
        us_process_forgive(component->process, owner->uid);
    return us_process_is_bad(component->process, owner->uid) ? NULL
                                                             : us_process_obtain(component, hosting_type);
}

int32_t us_activity_manager_service_checkPermission(us_binder *self, const char *permission, int32_t pid,
                                                    int32_t uid)
{
    (void)self, (void)pid;
    return us_uid_holds(uid, permission) ? 0 : -1;
}
