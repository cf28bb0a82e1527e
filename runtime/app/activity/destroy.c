/* ActivityThread: destroying an activity. */
#include "app/activity/activity.h"

#include "app/thread/h.h"
#include "app/window/window.h"

void us_activity_thread_performDestroyActivity(us_client_record *record, bool finishing)
{
    us_activity *activity = record->activity;
    activity->finished |= finishing;
    us_pause_if_resumed(record);
    if (!us_thrown() && !us_client_record_is_stopped(record))
        us_stop_activity(record, false);
    if (!us_thrown() && activity->changing_configurations) {
        record->retained = US_CALLBACK(onRetainNonConfigurationInstance, activity);
        us_wrap_activity_failure(record, "retain", false);
    }
    if (us_thrown())
        return;
    activity->called = false;
    US_CALL(instrumentation, callActivityOnDestroy, us_thread_state.instrumentation, activity);
    us_activity_check_super(activity, "onDestroy");
    us_wrap_activity_failure(record, "destroy", true);
    record->lifecycle = US_ON_DESTROY;
}

static void destroy_instance(us_client_record *record, bool finishing)
{
    us_activity_thread_table.performDestroyActivity(record, finishing);
    if (us_thrown())
        return;
    us_activity *activity = record->activity;
    us_callbacks_remove(activity);
    us_window_remove(activity->window);
    us_h_post(US_H_CLEAN_UP_CONTEXT, activity, us_release, 0);
    record->activity = NULL;
    us_thread_state.activities_changed = true;
}

void us_activity_thread_handleDestroyActivity(us_client_record *record, bool finishing)
{
    destroy_instance(record, finishing);
    if (us_thrown() || record->relaunching)
        return;
    if (finishing) {
        us_binder *client = us_activity_client();
        US_CALL(activity_client, activityDestroyed, client, record->token);
    }
    us_client_record_free(record);
}
