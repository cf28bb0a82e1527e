/* IActivityClientController: an activity's reports and requests. One with a stale token is dropped. */
#include "server/activities/activities.h"

#include "base/points.h"
#include "server/windows/windows.h"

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
US_REGISTER_TABLE(activity_client_controller, US_ACTIVITY_CLIENT_METHODS, "ActivityManagerService",
                  US_FROM(29, "ActivityClientController"));
