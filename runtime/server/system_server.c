#include "server/system_server.h"

#include "os/binder/marshal.h"
#include "os/process/level.h"
#include "server/activities/activities.h"

#include "server/commands/commands.h"
#include "server/windows/windows.h"
#include "shell/service.h"

us_system_state us_system;

const us_subsystem *const us_subsystems[] = {&us_service_subsystem, &us_broadcast_subsystem,
                                             &us_provider_subsystem, &us_grant_subsystem, NULL};

void us_system_settle(void)
{
    us_exception *pending = us_catch();
    us_stack_settle(&us_system.stack);
    if (pending)
        us_rethrow(pending);
}

char *us_system_resolve_type(const us_intent *intent)
{
    const us_uri *data = us_intent_data(intent);
    if (!us_intent_type(intent) && data && us_streq(us_uri_scheme(data), "content")) {
        US_EACH_SUBSYSTEM(subsystem, content_type)
        return (*subsystem)->content_type(data);
    }
    return us_strdup(us_intent_type(intent));
}

static void log_warning(const char *tag, const char *message)
{
    us_log_at('W', tag, "%s", message);
}

static bool install(const us_package *package, uint32_t flags, us_exception **error)
{
    us_exception *refusal = NULL;
    if (us_world_install(us_system.world, package, flags, &refusal))
        return true;
    us_fail(error, US_ILLEGAL_ARGUMENT, "%s: Failure [%s]", package->code_path, us_exception_text(refusal));
    us_exception_free(refusal);
    return false;
}

/* A common service is one that every app finds in its cache, without asking the service manager. */
static us_binder *publish(const char *name, const char *descriptor, bool common)
{
    us_binder *service = us_binder_new(descriptor, NULL, NULL);
    us_service_manager_table.addService(name, service);
    if (common)
        us_bundle_put_binder(us_system.common_services, name, service);
    return service;
}

static void publish_services(void)
{
    const bool split = us_system.profile->has_activity_task_manager;
    us_system.common_services = us_bundle_new();
    us_system.package_service = publish("package", "android.content.pm.IPackageManager", true);
    US_IMPLEMENT(us_system.package_service, package_manager, &us_package_manager_service_table);

    us_windows_start();
    US_IMPLEMENT(publish("window", "android.view.IWindowManager", true), window_manager,
                 &us_window_manager_service_table);

    us_binder *manager = us_system.activity_service =
        publish("activity", "android.app.IActivityManager", false);
    US_IMPLEMENT(manager, activity_manager, &us_activity_manager_service_table);
    US_IMPLEMENT(split ? publish("activity_task", "android.app.IActivityTaskManager", false) : manager,
                 activity_task_manager, &us_activity_task_manager_service_table);
    if (split)
        us_system.client_controller = us_binder_new("android.app.IActivityClientController", NULL, NULL);
    US_IMPLEMENT(split ? us_system.client_controller : manager, activity_client,
                 &us_activity_client_controller_table);
    us_shell_serve(us_shell_run_in_system);
}

bool us_system_server_start(const us_package *const *packages, size_t count, size_t system_count,
                            us_exception **error)
{
    us_system.profile = us_process_profile();
    us_system.stack = (us_task_stack){.profile = us_system.profile, .host = &us_activity_host};
    us_system.world = us_world_new(us_system.profile);
    us_system.world->log = log_warning;
    for (size_t i = 0; i < count; i++) {
        if (!install(packages[i], i < system_count ? US_INSTALL_SYSTEM : US_INSTALL_ANY_TARGET, error))
            return false;
    }
    us_system.handler = us_handler_new(
        us_looper_main(), "com.android.server.am.ActivityManagerService$MainHandler", NULL, NULL);
    us_system_register_printers();
    publish_services();
    us_activity_manager_steps_table.systemReady();
    return true;
}
