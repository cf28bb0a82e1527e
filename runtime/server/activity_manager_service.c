/* The activity manager's three binder interfaces. */
#include "server/activities/activities.h"

#include "base/points.h"
#include "server/activity_manager_service.h"
#include "server/windows/windows.h"

/* IActivityManager */

static void activity_manager_service_attachApplication(us_binder *self, us_binder *thread, int64_t start_seq)
{
    (void)self, (void)start_seq;
    us_activity_manager_steps_table.attachApplicationLocked(thread, us_binder_calling_pid());
}

static void activity_manager_service_finishAttachApplication(us_binder *self, int64_t start_seq)
{
    (void)self;
    const us_process_record *process = us_process_find_pid(us_binder_calling_pid());
    if (process && process->id != start_seq)
        us_log_at('E', US_AM_TAG, "Mismatched start sequence for %s: %lld", process->name,
                  (long long)start_seq);
}

static void activity_manager_service_handleApplicationCrash(us_binder *self, us_binder *thread,
                                                            const char *exception_class, const char *message)
{
    (void)self, (void)thread, (void)exception_class, (void)message;
    us_process_record *process = us_process_find_pid(us_binder_calling_pid());
    if (process)
        us_process_crashed(process);
    us_system_settle();
}

static void activity_manager_service_finishInstrumentation(us_binder *self, us_binder *thread,
                                                           int32_t result_code, const us_bundle *results)
{
    (void)self;
    us_process_record *process = us_process_find_thread(thread);
    if (process)
        us_instrumentation_end_run(process, result_code, results);
    us_system_settle();
}

us_activity_manager_methods us_activity_manager_service_table = {
    .attachApplication = activity_manager_service_attachApplication,
    .finishAttachApplication = activity_manager_service_finishAttachApplication,
    .handleApplicationCrash = activity_manager_service_handleApplicationCrash,
    .finishInstrumentation = activity_manager_service_finishInstrumentation,
    US_COMPONENT_CALL_SLOTS,
};
US_REGISTER_TABLE(activity_manager_service, "ActivityManagerService", US_ACTIVITY_MANAGER_METHODS);

/* IActivityTaskManager */

static us_start_request request_from(us_binder *thread, const char *calling_package, us_binder *token)
{
    us_process_record *caller = us_process_find_thread(thread);
    return (us_start_request){
        .caller = caller ? caller : us_process_find_pid(us_binder_calling_pid()),
        .caller_unknown = thread && !caller && us_binder_calling_pid() != us_process_pid(),
        .calling_package = calling_package,
        .calling_uid = us_binder_calling_uid(),
        .calling_pid = us_binder_calling_pid(),
        .source = us_record_of_token(token),
        .request_code = -1,
    };
}

/* Plugin frameworks meet this check when a guest calls under its own package name. */
static bool may_call_as(const char *package)
{
    const int32_t uid = us_binder_calling_uid();
    const us_installed *installed = us_world_find(us_system.world, package);
    if (uid >= US_UID_FIRST_ISOLATED) {
        us_throw(US_SECURITY_EXCEPTION, "Isolated process not allowed to call startActivity");
    } else if (us_system.profile->checks_calling_package && uid >= US_UID_FIRST_APP &&
               !(installed && installed->uid == uid)) {
        us_throw(US_SECURITY_EXCEPTION, "Permission Denial: package=%s does not belong to uid=%d", package,
                 uid);
    }
    return !us_thrown();
}

static int32_t activity_task_manager_service_startActivity(us_binder *self, us_binder *thread,
                                                           const char *calling_package,
                                                           const us_intent *intent, const char *type,
                                                           us_binder *result_to, int32_t request_code,
                                                           int32_t start_flags, const us_bundle *options)
{
    (void)self, (void)options;
    if (!may_call_as(calling_package))
        return 0;
    us_start_request request = request_from(thread, calling_package, result_to);
    request.type = type;
    request.request_code = request_code;
    request.start_flags = start_flags;
    return us_start_activity(request, intent);
}

static int32_t activity_task_manager_service_startActivityAsCaller(us_binder *self, us_binder *thread,
                                                                   const us_intent *intent, const char *type,
                                                                   us_binder *result_to, int32_t request_code)
{
    (void)self;
    us_start_request request = request_from(thread, NULL, result_to);
    if (!request.source) {
        us_throw(US_SECURITY_EXCEPTION, "Called with bad activity token");
        return 0;
    }
    if (request.source->uid != US_UID_SYSTEM) {
        us_throw(US_SECURITY_EXCEPTION,
                 "Must be called from an activity that is declared in the android package");
        return 0;
    }
    char *calling_package = us_strdup(request.source->launched_from_package);
    request.calling_package = calling_package;
    request.calling_uid = request.source->launched_from_uid;
    request.type = type;
    request.request_code = request_code;
    const int32_t code = us_start_activity(request, intent);
    us_free(calling_package);
    return code;
}

static int32_t activity_task_manager_service_startActivities(us_binder *self, us_binder *thread,
                                                             const char *calling_package,
                                                             const us_intent *const *intents,
                                                             us_binder *result_to)
{
    (void)self;
    if (!may_call_as(calling_package))
        return 0;
    for (us_binder *token = result_to; *intents; intents++) {
        const int32_t code = us_start_activity(request_from(thread, calling_package, token), *intents);
        if (code < 0 || us_thrown())
            return code;
        const us_activity_record *started = us_stack_top(&us_system.stack);
        token = started && started->launched_from_uid == us_binder_calling_uid() ? started->token : NULL;
    }
    return us_start_code(US_START_SUCCESS);
}

static void activity_task_manager_service_releaseSomeActivities(us_binder *self, us_binder *thread)
{
    (void)self;
    const us_process_record *process = us_process_find_thread(thread);
    if (process)
        us_stack_release_some(&us_system.stack, process);
    us_system_settle();
}

static bool holds_activity_of(const us_task *task, int32_t uid)
{
    US_EACH(record, task->records) {
        if ((*record)->uid == uid)
            return true;
    }
    return false;
}

static us_bundle *activity_task_manager_service_getAppTasks(us_binder *self, const char *calling_package)
{
    (void)self;
    if (!may_call_as(calling_package))
        return NULL;
    us_bundle *tasks = us_bundle_new();
    US_EACH(task, us_system.stack.tasks) {
        char *id = us_format("%d", (*task)->id);
        if (holds_activity_of(*task, us_binder_calling_uid()))
            us_bundle_put_component(tasks, id, &US_LAST((*task)->records)->real);
        us_free(id);
    }
    return tasks;
}

us_activity_task_manager_methods us_activity_task_manager_service_table = {
    .startActivity = activity_task_manager_service_startActivity,
    .startActivityAsCaller = activity_task_manager_service_startActivityAsCaller,
    .startActivities = activity_task_manager_service_startActivities,
    .releaseSomeActivities = activity_task_manager_service_releaseSomeActivities,
    .getAppTasks = activity_task_manager_service_getAppTasks,
};
US_REGISTER_RENAMED_TABLE(activity_task_manager_service, "ActivityManagerService",
                          "ActivityTaskManagerService", US_ACTIVITY_TASK_MANAGER_METHODS);

/* IActivityClientController. A report with a stale token is dropped. */

static void report(us_binder *token, void (*take)(us_activity_record *record))
{
    us_activity_record *record = us_record_of_token(token);
    if (!record)
        return;
    take(record);
    us_system_settle();
}

static void take_idle(us_activity_record *record)
{
    if (record->state == US_RECORD_RESUMED) {
        us_launch_drawn(record); /* an instance that only came back draws no first frame */
        us_windows_end_transition(record);
    }
    us_record_idle(record, false);
    if (record->home)
        us_home_became_idle();
}

static void activity_client_controller_activityIdle(us_binder *self, us_binder *token)
{
    (void)self;
    report(token, take_idle);
}

static void activity_client_controller_activityResumed(us_binder *self, us_binder *token)
{
    (void)self;
    report(token, us_record_resumed);
}

static void activity_client_controller_activityTopResumedStateLost(us_binder *self)
{
    (void)self;
    us_stack_top_state_lost(&us_system.stack);
    us_system_settle();
}

static void activity_client_controller_activityPaused(us_binder *self, us_binder *token)
{
    (void)self;
    report(token, us_record_paused);
}

static void activity_client_controller_activityStopped(us_binder *self, us_binder *token,
                                                       const us_bundle *state)
{
    (void)self;
    us_activity_record *record = us_record_of_token(token);
    if (record)
        us_record_stopped(record, state);
    us_system_settle();
}

static void activity_client_controller_activityDestroyed(us_binder *self, us_binder *token)
{
    (void)self;
    report(token, us_record_destroyed);
}

/* A device unfreezes the screen or lets go of a wake lock here; neither exists without pixels. */
static void acknowledge(us_binder *self, us_binder *token)
{
    (void)self, (void)token;
}

static bool activity_client_controller_finishActivity(us_binder *self, us_binder *token, int32_t result_code,
                                                      const us_intent *data, bool finish_task)
{
    (void)self;
    us_activity_record *record = us_record_of_token(token);
    if (!record)
        return true;
    us_task *task = record->task;
    if (task == us_system.stack.locked_task && record == us_task_root(task))
        return false;
    if (record->process && record->visible)
        record->process->last_activity_ms = us_uptime();
    const bool finished = us_record_finish(record, result_code, data, "app-request");
    if (finish_task)
        us_task_finish_all(task, "finish-activity");
    us_system_settle();
    return finished;
}

static bool activity_client_controller_finishActivityAffinity(us_binder *self, us_binder *token)
{
    (void)self;
    us_activity_record *record = us_record_of_token(token);
    if (!record || record->task == us_system.stack.locked_task)
        return false;
    us_record_finish_affinity(record);
    us_system_settle();
    return true;
}

static int32_t activity_client_controller_getTaskForActivity(us_binder *self, us_binder *token,
                                                             bool only_root)
{
    (void)self;
    const us_activity_record *record = us_record_of_token(token);
    if (!record)
        return -1;
    const us_activity_record *root = us_task_root(record->task);
    return only_root && root && us_task_index_of(record) > us_task_index_of(root) ? -1 : record->task->id;
}

static bool activity_client_controller_moveActivityTaskToBack(us_binder *self, us_binder *token,
                                                              bool non_root)
{
    us_activity_record *record = us_record_of_token(token);
    if (activity_client_controller_getTaskForActivity(self, token, !non_root) < 0 ||
        record->task == us_system.stack.locked_task)
        return false;
    us_stack_move_to_back(&us_system.stack, record->task);
    us_system_settle();
    return true;
}

static void take_back_on_root(us_activity_record *record)
{
    if (record->process && !us_record_back_keeps_root(record))
        US_TELL_APP(record->process, requestFinish, record->token);
}

static void activity_client_controller_onBackPressedOnTaskRoot(us_binder *self, us_binder *token)
{
    (void)self;
    report(token, take_back_on_root);
}

static char *activity_client_controller_getCallingPackage(us_binder *self, us_binder *token)
{
    (void)self;
    const us_activity_record *record = us_record_of_token(token);
    return record && record->result_to ? us_strdup(record->result_to->info->package->name) : NULL;
}

us_activity_client_methods us_activity_client_controller_table = {
    .activityIdle = activity_client_controller_activityIdle,
    .activityResumed = activity_client_controller_activityResumed,
    .activityTopResumedStateLost = activity_client_controller_activityTopResumedStateLost,
    .activityPaused = activity_client_controller_activityPaused,
    .activityStopped = activity_client_controller_activityStopped,
    .activityDestroyed = activity_client_controller_activityDestroyed,
    .activityRelaunched = acknowledge,
    .activitySlept = acknowledge,
    .finishActivity = activity_client_controller_finishActivity,
    .finishActivityAffinity = activity_client_controller_finishActivityAffinity,
    .moveActivityTaskToBack = activity_client_controller_moveActivityTaskToBack,
    .getTaskForActivity = activity_client_controller_getTaskForActivity,
    .onBackPressedOnTaskRoot = activity_client_controller_onBackPressedOnTaskRoot,
    .getCallingPackage = activity_client_controller_getCallingPackage,
};
US_REGISTER_RENAMED_TABLE(activity_client_controller, "ActivityManagerService", "ActivityClientController",
                          US_ACTIVITY_CLIENT_METHODS);
