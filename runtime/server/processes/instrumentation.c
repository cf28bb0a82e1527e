/* Runs a package's <instrumentation> in a fresh process of its target. */
#include "base/held.h"
#include "server/processes/process.h"

static us_instrumentation_watcher watcher;
static void *watcher_data;

void us_instrumentation_watch(us_instrumentation_watcher new_watcher, void *data)
{
    watcher = new_watcher;
    watcher_data = data;
}

static const us_instrumentation_info *find_info(const us_installed *owner, const char *class_name)
{
    US_EACH(info, owner->package->instrumentations) {
        if (us_streq(info->name, class_name))
            return info;
    }
    return NULL;
}

static bool refuse(char *message)
{
    us_log_at('W', US_AM_TAG, "%s", message);
    us_bundle *results = us_bundle_new();
    us_bundle_put_string(results, "id", "ActivityManagerService");
    us_bundle_put_string(results, "Error", message);
    if (watcher)
        watcher(-1, results, watcher_data);
    us_bundle_free(results);
    us_free(message);
    return false;
}

static bool launch(const us_installed *owner, const us_instrumentation_info *info, const us_installed *target,
                   const us_bundle *arguments)
{
    const us_package *package = target->package;
    us_activity_manager_steps_table.forceStopPackageLocked(package->name, "start instr");
    const char *name = package->process ? package->process : package->name;
    us_process_record *process = us_process_find(name, target->uid);
    if (process) /* it belongs to another package of a shared uid */
        us_process_remove(process, US_KILL_EXIT, "start instr");
    process = us_process_new(name, package, target->uid);
    process->instrumentation = US_NEW(us_instrumentation_run);
    *process->instrumentation =
        (us_instrumentation_run){owner->package, package, info->name, us_bundle_copy(arguments)};
    return us_process_start(process, "added application", NULL);
}

bool us_activity_manager_service_startInstrumentation(const us_component_name *name,
                                                      const us_bundle *arguments)
{
    const us_installed *owner = us_world_find(us_system.world, name->package);
    const us_instrumentation_info *info = owner ? find_info(owner, name->class_name) : NULL;
    if (!info)
        return refuse(us_format("Unable to find instrumentation info for: ComponentInfo{%s/%s}",
                                name->package, name->class_name));
    const us_installed *target =
        info->target_package ? us_world_find(us_system.world, info->target_package) : NULL;
    if (!target)
        return refuse(
            us_format("Unable to find instrumentation target package: %s", us_or_null(info->target_package)));
    if (owner->system == target->system && us_streq(owner->package->signer, target->package->signer))
        return launch(owner, info, target, arguments);

    const int32_t pid = us_binder_calling_pid();
    char *message = us_format(
        "Permission Denial: starting instrumentation ComponentInfo{%s/%s} from pid=%d, uid=%d not allowed "
        "because package %s does not have a signature matching the target %s",
        name->package, name->class_name, pid,
        us_system.profile->denial_prints_pid_as_uid ? pid : us_binder_calling_uid(), name->package,
        info->target_package);
    us_throw(US_SECURITY_EXCEPTION, "%s", message);
    return refuse(message);
}

static void end(us_process_record *process, int32_t result_code, const us_bundle *results)
{
    us_bundle_free(process->instrumentation->arguments);
    us_free(process->instrumentation);
    process->instrumentation = NULL;
    if (watcher)
        watcher(result_code, results, watcher_data);
}

void us_instrumentation_end_run(us_process_record *process, int32_t result_code, const us_bundle *results)
{
    if (!process->instrumentation) {
        us_log_at('W', US_AM_TAG, "finishInstrumentation called on non-instrumented: %s", process->name);
        return;
    }
    end(process, result_code, results);
    us_activity_manager_steps_table.forceStopPackageLocked(process->package->name, "finished inst");
}

void us_instrumentation_abort(us_process_record *process)
{
    if (!process->instrumentation)
        return;
    us_log_at('W', US_AM_TAG, "Crash of app %s running instrumentation ComponentInfo{%s/%s}", process->name,
              process->instrumentation->package->name, process->instrumentation->class_name);
    us_bundle *results = us_bundle_new();
    us_bundle_put_string(results, "shortMsg", "Process crashed.");
    end(process, US_CANCELED_RESULT, results);
    us_bundle_free(results);
}
