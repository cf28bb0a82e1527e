/* ActivityThread: resuming, pausing and stopping an activity, and what is delivered to it on the way. */
#include "app/activity/activity.h"

#include "app/window/window.h"
#include "os/process/level.h"

#include <understudy/log.h>

enum { HONEYCOMB = 11, PIE = 28 };

/* The activity is asked, so a guest with a context of its own goes by its own target. */
static int32_t target_sdk_of(const us_client_record *record)
{
    us_context *context = &record->activity->context;
    const us_package *package = context->base ? US_CALL(context, getApplicationInfo, context) : NULL;
    return (package ? package : record->package_info->package)->target_sdk;
}

static bool is_pre_honeycomb(const us_client_record *record)
{
    return target_sdk_of(record) < HONEYCOMB;
}

static void report_top(us_client_record *record, bool on_top)
{
    if (record->reported_top == on_top)
        return;
    record->reported_top = on_top;
    US_CALLBACK(onTopResumedActivityChanged, record->activity, on_top);
}

void us_activity_thread_handleTopResumedActivityChanged(us_client_record *record, bool on_top)
{
    record->on_top = on_top;
    if (record->lifecycle == US_ON_RESUME)
        report_top(record, on_top);
}

/* Results and new intents */

static void deliver_intents(const us_client_record *record, const us_deliveries *deliveries)
{
    for (size_t i = 0; i < deliveries->intents.count && !us_thrown(); i++)
        US_CALL(instrumentation, callActivityOnNewIntent, us_thread_state.instrumentation, record->activity,
                deliveries->intents.items[i]);
}

static void deliver_results(const us_client_record *record, const us_deliveries *deliveries)
{
    for (size_t i = 0; i < deliveries->results.count && !us_thrown(); i++) {
        const us_result_info *result = &deliveries->results.items[i];
        us_activity_dispatch_result(record->activity, result);
        if (!us_thrown())
            continue;
        const us_component_name *name = record->activity->component;
        char *data = result->data ? us_intent_to_string(result->data) : us_strdup("null");
        us_wrap_thrown(record->activity,
                       "Failure delivering result ResultInfo{who=null, request=%d, result=%d, data=%s} to "
                       "activity {%s/%s}",
                       result->request_code, result->result_code, data, name->package, name->class_name);
        us_free(data);
    }
}

static void call_on_pause(const us_client_record *record)
{
    record->activity->called = false;
    US_CALL(instrumentation, callActivityOnPause, us_thread_state.instrumentation, record->activity);
    us_activity_check_super(record->activity, "onPause");
    us_wrap_activity_failure(record, "pause", true);
}

/* A resumed activity is paused for the moment, and its record does not show it. */
static void deliver_while_paused(us_client_record *record, const us_deliveries *deliveries,
                                 void (*deliver)(const us_client_record *, const us_deliveries *))
{
    const bool resumed = record->lifecycle == US_ON_RESUME;
    if (resumed)
        call_on_pause(record);
    deliver(record, deliveries);
    if (resumed && !us_thrown())
        US_CALL(activity, performResume, record->activity);
}

void us_activity_thread_handleSendResult(us_client_record *record, const us_deliveries *results)
{
    deliver_while_paused(record, results, deliver_results);
}

void us_activity_thread_handleNewIntent(us_client_record *record, const us_deliveries *intents,
                                        bool and_pause)
{
    if (us_process_profile()->deliveries_demand_resume) {
        deliver_intents(record, intents);
        return;
    }
    deliver_while_paused(record, intents, deliver_intents);
    if (!and_pause || record->lifecycle == US_ON_RESUME || us_thrown())
        return;
    us_activity_thread_table.performResumeActivity(record);
    if (!us_thrown())
        us_pause_if_resumed(record);
}

/* Resuming */

void us_activity_thread_performRestartActivity(us_client_record *record, bool start)
{
    if (!us_client_record_is_stopped(record))
        return;
    US_CALL(activity, performRestart, record->activity, start);
    if (start)
        record->lifecycle = US_ON_START;
}

bool us_activity_thread_performResumeActivity(us_client_record *record)
{
    if (record->activity->finished || record->lifecycle == US_ON_RESUME)
        return false;
    us_deliveries pending = record->pending;
    record->pending = (us_deliveries){0};
    deliver_intents(record, &pending);
    deliver_results(record, &pending);
    us_deliveries_clear(&pending);
    if (!us_thrown())
        US_CALL(activity, performResume, record->activity);
    if (!us_thrown()) {
        us_bundle_free(record->state);
        record->state = NULL;
        record->lifecycle = US_ON_RESUME;
        report_top(record, record->on_top);
    }
    return us_wrap_activity_failure(record, "resume", false);
}

static bool report_idle(void *data)
{
    (void)data;
    for (size_t i = 0; i < us_thread_state.records.count; i++) {
        us_client_record *record = us_thread_state.records.items[i];
        if (record->awaits_idle && record->activity && !record->activity->finished) {
            us_binder *client = us_activity_client();
            US_CALL(activity_client, activityIdle, client, record->token);
        }
        record->awaits_idle = false;
    }
    return false;
}

void us_activity_thread_handleResumeActivity(us_client_record *record)
{
    us_thread_state.activities_changed = true;
    us_activity_thread_table.performResumeActivity(record);
    if (!us_thrown() && !record->activity->finished)
        us_window_add(record->activity->window, record->token);
    if (us_thrown())
        return;
    record->awaits_idle = true;
    us_looper_remove_idle_handler(us_looper_main(), report_idle, NULL);
    us_looper_add_idle_handler(us_looper_main(), report_idle, NULL);
}

void us_resume_after_launch(us_client_record *record)
{
    const bool really = !record->activity->finished && !record->starts_not_resumed;
    us_activity_thread_table.handleResumeActivity(record);
    if (us_thrown())
        return;
    us_binder *client = us_activity_client();
    if (really)
        US_CALL(activity_client, activityResumed, client, record->token);
    else if (!record->activity->finished)
        us_pause_if_resumed(record);
}

/* Pausing */

void us_save_activity_state(us_client_record *record)
{
    us_bundle_free(record->state);
    record->state = us_bundle_new();
    US_CALL(instrumentation, callActivityOnSaveInstanceState, us_thread_state.instrumentation,
            record->activity, record->state);
}

void us_pause_if_resumed(us_client_record *record)
{
    if (record->lifecycle != US_ON_RESUME)
        return;
    report_top(record, false);
    if (!us_thrown())
        call_on_pause(record);
    record->lifecycle = US_ON_PAUSE;
}

void us_activity_thread_performPauseActivity(us_client_record *record, bool finished)
{
    record->activity->finished |= finished;
    if (!record->activity->finished && is_pre_honeycomb(record))
        us_save_activity_state(record);
    if (!us_thrown())
        us_pause_if_resumed(record);
}

void us_activity_thread_handlePauseActivity(us_client_record *record, bool finished, bool user_leaving)
{
    us_thread_state.activities_changed = true;
    if (user_leaving)
        US_CALL(instrumentation, callActivityOnUserLeaving, us_thread_state.instrumentation,
                record->activity);
    if (!us_thrown())
        us_activity_thread_table.performPauseActivity(record, finished);
}

/* Stopping */

static bool has_state_to_save(const us_client_record *record)
{
    return !record->activity->finished && !record->state && !is_pre_honeycomb(record);
}

void us_stop_activity(us_client_record *record, bool save_state)
{
    const us_profile *profile = us_process_profile();
    const bool saves = save_state && has_state_to_save(record);
    const bool saves_after = profile->saves_state_after_stop && saves && target_sdk_of(record) >= PIE;
    if (saves && !saves_after)
        us_save_activity_state(record);
    if (us_thrown())
        return;
    US_CALL(activity, performStop, record->activity);
    if (!us_wrap_activity_failure(record, "stop", profile->uses_client_transactions || !save_state))
        return;
    record->lifecycle = US_ON_STOP;
    if (saves && saves_after)
        us_save_activity_state(record);
}

void us_activity_thread_handleStopActivity(us_client_record *record, bool show_window)
{
    us_thread_state.activities_changed = true;
    us_pause_if_resumed(record);
    if (us_thrown() || us_client_record_is_stopped(record))
        return;
    if (!show_window)
        us_stop_activity(record, true);
    else if (!us_process_profile()->uses_client_transactions && has_state_to_save(record))
        us_save_activity_state(record);
    us_window_show(record->activity->window, show_window);
}

typedef struct stop_info {
    us_binder *token;
    us_bundle *state;
} stop_info;

static void send_stop_info(void *data)
{
    stop_info *info = data;
    us_binder *client = us_activity_client();
    US_CALL(activity_client, activityStopped, client, info->token, info->state);
    if (us_exception_is(us_thrown(), "android.os.TransactionTooLargeException")) {
        us_exception *cause = us_catch();
        us_rethrow(us_exception_new(US_RUNTIME_EXCEPTION, cause, "%s", us_exception_text(cause)));
    }
    us_binder_unref(info->token);
    us_bundle_free(info->state);
    us_free(info);
}

void us_report_stop(const us_client_record *record)
{
    stop_info *info = US_NEW(stop_info);
    *info = (stop_info){us_binder_ref(record->token), us_bundle_copy(record->state)};
    us_handler_post(us_thread_state.h, send_stop_info, info, 0);
}

void us_activity_thread_handleWindowVisibility(us_client_record *record, bool show_window)
{
    if (!show_window && !us_client_record_is_stopped(record)) {
        us_pause_if_resumed(record);
        if (!us_thrown())
            us_stop_activity(record, false);
    } else if (show_window && record->lifecycle == US_ON_STOP) {
        us_activity_thread_table.performRestartActivity(record, true);
    }
    us_window_show(record->activity->window, show_window);
}

void us_activity_thread_handleSleeping(us_client_record *record, bool sleeping)
{
    if (!sleeping) {
        us_activity_thread_table.performRestartActivity(record, true);
        return;
    }
    if (!us_client_record_is_stopped(record) && !is_pre_honeycomb(record))
        us_stop_activity(record, true);
    us_binder *client = us_activity_client();
    if (!us_thrown())
        US_CALL(activity_client, activitySlept, client, record->token);
}

/* The rest that concerns one activity */

void us_activity_thread_handleActivityConfigurationChanged(us_client_record *record,
                                                           const us_configuration *configuration)
{
    us_activity *activity = record->activity;
    record->configuration = *configuration;
    if (activity->configuration.orientation == configuration->orientation)
        return;
    activity->configuration = *configuration;
    activity->called = false;
    US_CALLBACK(onConfigurationChanged, activity, configuration);
    if (activity->called || us_thrown())
        return;
    const char *package = activity->component->package, *name = activity->component->class_name;
    const bool local = us_starts_with(name, package) && name[strlen(package)] == '.';
    us_throw(US_SUPER_NOT_CALLED, "Activity %s did not call through to super.onConfigurationChanged()",
             local ? name + strlen(package) + 1 : name);
}

void us_activity_thread_handleEnterAnimationComplete(us_client_record *record)
{
    us_activity *activity = record->activity;
    if (us_process_profile()->instrumentation_sees_animation)
        US_CALL(instrumentation, onEnterAnimationComplete, activity->instrumentation);
    if (!us_thrown())
        US_CALLBACK(onEnterAnimationComplete, activity);
}
