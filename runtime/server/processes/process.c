#include "server/processes/process.h"

#include "base/points.h"
#include "server/activities/activities.h"
#include "server/windows/windows.h"

enum { ATTACH_TIMEOUT_MS = 10000 };

us_process_record *us_process_find(const char *name, int32_t uid)
{
    US_EACH(process, us_system.processes) {
        if ((*process)->uid == uid && us_streq((*process)->name, name))
            return *process;
    }
    return NULL;
}

us_process_record *us_process_find_pid(int32_t pid)
{
    US_EACH(process, us_system.processes) {
        if ((*process)->pid == pid)
            return *process;
    }
    return NULL;
}

us_process_record *us_process_find_thread(const us_binder *thread)
{
    US_EACH(process, us_system.processes) {
        if (thread && (*process)->thread == thread)
            return *process;
    }
    return NULL;
}

us_process_record *us_process_hosting(const us_component *component)
{
    const us_installed *owner = us_world_find(us_system.world, component->package->name);
    return owner ? us_process_find(component->process, owner->uid) : NULL;
}

char *us_process_short_string(const us_process_record *process)
{
    if (process->uid < US_UID_FIRST_APP)
        return us_format("%d:%s/%d", process->pid, process->name, process->uid);
    if (process->uid < US_UID_FIRST_ISOLATED)
        return us_format("%d:%s/u0a%d", process->pid, process->name, process->uid - US_UID_FIRST_APP);
    return us_format("%d:%s/u0i%d", process->pid, process->name, process->uid - US_UID_FIRST_ISOLATED);
}

char *us_process_record_to_string(const us_process_record *process)
{
    if (!process)
        return us_strdup("null");
    char *name = us_process_short_string(process);
    char *text = us_format("ProcessRecord{%x %s}", us_printed_id(~process->id), name);
    us_free(name);
    return text;
}

const char *us_process_record_name(const us_process_record *process)
{
    return process->name;
}

int32_t us_process_record_pid(const us_process_record *process)
{
    return process->pid;
}

int32_t us_process_record_uid(const us_process_record *process)
{
    return process->uid;
}

bool us_process_is_visible(const us_process_record *process)
{
    US_EACH_RECORD(record, &us_system.stack)
    {
        if (record->process == process && (record->visible || record == us_stack_top(&us_system.stack)))
            return true;
    }
    return false;
}

bool us_process_is_in_use(const us_process_record *process)
{
    US_EACH_SUBSYSTEM(subsystem, process_in_use)
    {
        if ((*subsystem)->process_in_use(process))
            return true;
    }
    return process->instrumentation || !process->thread || us_process_is_visible(process);
}

/* Death */

static void on_death_notice(void *process)
{
    if (us_death_was_crash()) /* a native fault or a hang, which the app cannot report */
        us_process_crashed(process);
    us_activity_manager_steps_table.appDiedLocked(process);
    us_system_settle();
}

static void on_attach_timeout(void *data)
{
    char *text = us_process_record_to_string(data);
    us_log_at('W', US_AM_TAG, "Process %s failed to attach", text);
    us_free(text);
    us_process_remove(data, US_KILL_CRASH, "start timeout");
    us_system_settle();
}

static void clean_up(us_process_record *process)
{
    US_REMOVE(us_system.processes, process);
    us_handler_remove_callbacks(us_system.handler, on_attach_timeout, process);
    if (process->life)
        us_binder_unlink_to_death(process->life, on_death_notice, process);
    us_instrumentation_abort(process);
    us_windows_process_died(process);
    if (process->thread)
        us_stack_process_died(&us_system.stack, process, process->name, process->uid);
    else
        us_stack_process_failed(&us_system.stack, process->name, process->uid);
    US_TELL_SUBSYSTEMS(process_died, process);
    us_binder_unref(process->life);
    us_binder_unref(process->thread);
    us_free(process->name);
    us_free(process);
}

void us_activity_manager_service_appDiedLocked(us_process_record *process)
{
    us_log(US_AM_TAG, "Process %s (pid %d) has died", process->name, process->pid);
    clean_up(process);
}

void us_process_remove(us_process_record *process, us_kill_kind kind, const char *reason)
{
    enum { FOREGROUND_ADJ = 0, CACHED_ADJ = 900 };
    char *name = us_process_short_string(process);
    us_log(US_AM_TAG, "Killing %s (adj %d): %s", name,
           us_process_is_in_use(process) ? FOREGROUND_ADJ : CACHED_ADJ, reason);
    us_free(name);
    us_process_kill(process->pid, kind, reason);
    clean_up(process);
}

static bool runs_package(const us_process_record *process, const us_package *package)
{
    if (process->package == package ||
        (process->instrumentation && process->instrumentation->package == package))
        return true;
    US_EACH_RECORD(record, &us_system.stack)
    {
        if (record->process == process && record->info->package == package)
            return true;
    }
    return false;
}

static us_process_record *find_running(const us_package *package)
{
    US_EACH(process, us_system.processes) {
        if (runs_package(*process, package))
            return *process;
    }
    return NULL;
}

void us_activity_manager_service_forceStopPackageLocked(const char *package, const char *reason)
{
    us_installed *installed = us_world_find(us_system.world, package);
    if (!installed) {
        us_log_at('W', US_AM_TAG, "Invalid packageName: %s", package);
        return;
    }
    us_log(US_AM_TAG, "Force stopping %s appid=%d user=0: %s", package, installed->uid, reason);
    installed->stopped = true;
    us_process_forgive(NULL, installed->uid);
    US_TELL_SUBSYSTEMS(package_stopping, installed->package);
    us_starts_drop_package(installed->package);
    us_stack_doom_package(&us_system.stack, installed->package);

    char *why = us_format("stop %s", package);
    for (us_process_record *process; (process = find_running(installed->package));) {
        process->removed = true;
        us_process_remove(process, US_KILL_EXIT, why);
    }
    us_free(why);
}

/* Starting */

us_process_record *us_process_new(const char *name, const us_package *package, int32_t uid)
{
    static uint32_t last_id;
    us_process_record *process = US_NEW(us_process_record);
    *process = (us_process_record){
        .id = ++last_id, .name = us_strdup(name), .package = package, .uid = uid, .last_activity_ms = -1};
    US_PUSH(us_system.processes, process);
    return process;
}

static void log_start(const us_process_record *process, const char *hosting_type,
                      const us_component *component)
{
    char *name = us_process_short_string(process), *what;
    if (!component)
        what = us_strdup(process->name);
    else if (us_system.profile->logs_hosting_class_in_braces)
        what = us_format("{%s}", component->flat_name);
    else
        what = us_short_name(component);
    us_log(US_AM_TAG, "Start proc %s for %s %s", name, hosting_type, what);
    us_free(what);
    us_free(name);
}

bool us_process_list_startProcessLocked(us_process_record *process, const char *hosting_type,
                                        const us_component *component)
{
    const us_process_request request = {
        .name = process->name,
        .package = process->package,
        .uid = process->uid,
        .start_seq = us_system.profile->has_start_sequence ? process->id : 0,
        .is_top_app = component && component->kind == US_ACTIVITY,
        .zygote = process->zygote,
    };
    const int32_t pid = us_zygote_process_table.start(&request, &process->life);
    us_exception *failure = us_catch();
    if (failure || pid <= 0 || !process->life) {
        char *message = us_format("Failure starting process %s", process->name);
        if (failure)
            us_log_exception('E', US_AM_TAG, message, failure);
        else
            us_log_at('E', US_AM_TAG, "%s", message);
        us_free(message);
        us_exception_free(failure);
        return false;
    }
    process->pid = pid;
    log_start(process, hosting_type, component);
    us_binder_link_to_death(process->life, on_death_notice, process);
    us_handler_post(us_system.handler, on_attach_timeout, process, ATTACH_TIMEOUT_MS);
    return true;
}

bool us_process_start(us_process_record *process, const char *hosting_type, const us_component *component)
{
    us_installed *installed = us_world_find(us_system.world, process->package->name);
    if (installed)
        installed->stopped = false;
    US_STEP(us_system.profile, &us_activity_manager_steps_table.startProcessLocked,
            &us_process_list_table.startProcessLocked)
    (process, hosting_type, component);
    if (process->pid)
        return true;
    clean_up(process);
    return false;
}

us_process_record *us_process_obtain(const us_component *component, const char *hosting_type)
{
    const us_installed *owner = us_world_find(us_system.world, component->package->name);
    if (!owner)
        return NULL;
    us_process_record *process = us_process_find(component->process, owner->uid);
    if (process)
        return process;
    if (component->kind == US_ACTIVITY && us_process_is_bad(component->process, owner->uid))
        us_process_forgive(component->process, owner->uid);
    process = us_process_new(component->process, component->package, owner->uid);
    return us_process_start(process, hosting_type, component) ? process : NULL;
}

static void bind_application(us_process_record *process)
{
    us_component_list providers = {0};
    US_TELL_SUBSYSTEMS(collect_providers, process, &providers);
    US_PUSH(providers, NULL);
    const us_instrumentation_run *run = process->instrumentation;
    const us_configuration configuration = us_stack_configuration(&us_system.stack);
    US_TELL_APP(process, bindApplication, process->name, process->package, providers.items,
                run ? run->package : NULL, run ? run->class_name : NULL, run ? run->arguments : NULL,
                &configuration, us_system.common_services);
    US_VECTOR_FREE(providers);
}

void us_activity_manager_service_attachApplicationLocked(us_binder *thread, int32_t pid)
{
    us_process_record *process = us_process_find_pid(pid);
    if (!process) {
        us_log_at('W', US_AM_TAG, "No pending application record for pid %d; dropping process", pid);
        if (pid != us_process_pid())
            us_process_kill(pid, US_KILL_EXIT, "no pending application record");
        return;
    }
    if (process->thread) {
        us_throw(US_ILLEGAL_STATE, "Process %s has attached already", process->name);
        return;
    }
    process->thread = us_binder_ref(thread);
    us_handler_remove_callbacks(us_system.handler, on_attach_timeout, process);
    if (process->entry_point)
        US_TELL_APP(process, runIsolatedEntryPoint, process->entry_point,
                    (const char *const[]){process->entry_argument, NULL});
    else
        bind_application(process);
    US_STEP(us_system.profile, &us_activity_stack_supervisor_table.attachApplicationLocked,
            &us_root_window_container_table.attachApplication)
    (process);
    US_TELL_SUBSYSTEMS(process_attached, process);
}

us_process_list_methods us_process_list_table = {.startProcessLocked = us_process_list_startProcessLocked};
US_REGISTER_TABLE(process_list, US_PROCESS_LIST_METHODS, "ProcessList");
