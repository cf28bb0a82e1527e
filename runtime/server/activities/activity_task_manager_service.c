/* IActivityTaskManager: an app's calls to start activities and to list its tasks. */
#include "server/activities/activities.h"

#include "base/points.h"
#include "server/processes/caller.h"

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
    const us_caller caller = us_calling();
    if (us_caller_is_not_isolated(&caller, "startActivity") && us_system.profile->checks_calling_package &&
        caller.uid >= US_UID_FIRST_APP && !us_uid_owns_package(caller.uid, package))
        us_throw(US_SECURITY_EXCEPTION, "Permission Denial: package=%s does not belong to uid=%d", package,
                 caller.uid);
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

static us_bundle *activity_task_manager_service_getAppTasks(us_binder *self, const char *calling_package)
{
    (void)self;
    if (!may_call_as(calling_package))
        return NULL;
    us_bundle *tasks = us_bundle_new();
    US_EACH(task, us_system.stack.tasks) {
        char *id = us_format("%d", (*task)->id);
        if (us_task_holds_uid(*task, us_binder_calling_uid()))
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
US_REGISTER_TABLE(activity_task_manager_service, US_ACTIVITY_TASK_MANAGER_METHODS, "ActivityManagerService",
                  US_FROM(29, "ActivityTaskManagerService"));
