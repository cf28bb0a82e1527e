/* ActivityThread: making an activity and creating it. */
#include "app/activity/activity.h"

#include "app/thread/components.h"

#include "app/window/window.h"
#include "os/process/level.h"

#include <understudy/log.h>

static void tell_low_memory(void *activity)
{
    US_CALLBACK(onLowMemory, (us_activity *)activity);
}

static void tell_trim_memory(void *activity, int32_t level)
{
    US_CALLBACK(onTrimMemory, (us_activity *)activity, level);
}

/* An activity hears of a new configuration by a message of its own. */
static const us_component_callbacks activity_callbacks = {1, NULL, tell_low_memory, tell_trim_memory};

/* The class comes from the intent, which is what lets a plugin swap it. */
static us_component_name *component_to_launch(us_client_record *record)
{
    const us_component *info = record->info;
    if (!us_intent_component(record->intent))
        us_intent_set_class(record->intent, info->package->name, info->name);
    return info->target_activity ? us_component_name_new(info->package->name, info->target_activity)
                                 : us_component_name_copy(us_intent_component(record->intent));
}

static us_activity *instantiate(us_client_record *record, const us_component_name *name)
{
    us_class_loader *loader = US_CALL(loaded_apk, getClassLoader, record->package_info);
    us_activity *activity = us_thrown()
                                ? NULL
                                : US_CALL(instrumentation, newActivity, us_thread_state.instrumentation,
                                          loader, name->class_name, record->intent);
    if (!activity && !us_thrown())
        us_throw(US_NULL_POINTER, "Attempt to invoke virtual method 'java.lang.Class "
                                  "java.lang.Object.getClass()' on a null object reference");
    if (!us_thrown())
        us_class_cast(&us_activity_class.type, activity);
    if (!us_thrown())
        return activity;
    us_wrap_thrown(NULL, "Unable to instantiate activity ComponentInfo{%s/%s}", name->package,
                   name->class_name);
    us_release(activity);
    return NULL;
}

static void attach(us_client_record *record, us_activity *activity, us_application *application)
{
    us_context *base = us_context_new(record->package_info);
    base->outer = &activity->context;
    US_CALL(activity, attach, activity, base, us_thread_state.instrumentation, record->token, application,
            record->intent, record->info, NULL);
    us_release(base);
    if (!us_thrown() && !(activity->window && activity->instrumentation && activity->info))
        us_throw(US_NULL_POINTER, "Activity.attach %s",
                 !activity->window ? "did not reach the base class"
                 : activity->info  ? "was given no instrumentation"
                                   : "was given no info");
    if (record->current_intent)
        us_activity_set_intent(activity, record->current_intent);
    activity->retained = record->retained;
    us_intent_free(record->current_intent);
    record->current_intent = record->retained = NULL;
}

/* Before 28 each step is left out once the activity has finished; from 28 only all three together. */
static void start_first_time(us_client_record *record, bool stop_once_finished)
{
    us_activity *activity = record->activity;
    if (record->state && !(stop_once_finished && activity->finished))
        US_CALL(instrumentation, callActivityOnRestoreInstanceState, us_thread_state.instrumentation,
                activity, record->state);
    if (us_thrown() || (stop_once_finished && activity->finished))
        return;
    activity->called = false;
    US_CALL(instrumentation, callActivityOnPostCreate, us_thread_state.instrumentation, activity,
            record->state);
    us_activity_check_super(activity, "onPostCreate");
}

void us_activity_thread_handleStartActivity(us_client_record *record)
{
    if (record->activity->finished || !us_client_record_is_stopped(record))
        return;
    US_CALL(activity, performStart, record->activity);
    if (us_thrown())
        return;
    record->lifecycle = US_ON_START;
    if (record->awaits_post_create)
        start_first_time(record, !us_process_profile()->uses_client_transactions);
    record->awaits_post_create = false;
    us_window_show(record->activity->window, true);
}

static void create(us_client_record *record, us_activity *activity)
{
    activity->called = false;
    US_CALL(instrumentation, callActivityOnCreate, us_thread_state.instrumentation, activity, record->state);
    if (!us_activity_check_super(activity, "onCreate"))
        return;
    record->activity = activity;
    record->lifecycle = US_ON_CREATE;
    record->awaits_post_create = true;
    us_callbacks_add(activity, &activity_callbacks);
    if (!us_process_profile()->uses_client_transactions)
        us_activity_thread_handleStartActivity(record);
}

bool us_client_record_load_package(us_client_record *record)
{
    if (!us_require(record->info, "The ActivityInfo of a launch"))
        return false;
    if (!record->package_info)
        record->package_info = us_activity_thread_table.getPackageInfoNoCheck(record->info->package);
    return us_require(record->package_info, "The result of getPackageInfoNoCheck");
}

us_activity *us_activity_thread_performLaunchActivity(us_client_record *record)
{
    if (!us_require(record->intent, "The intent of a launch") || !us_client_record_load_package(record))
        return NULL;
    us_component_name *name = component_to_launch(record);
    us_activity *activity = instantiate(record, name);
    if (!us_thrown()) {
        us_application *application =
            US_CALL(loaded_apk, makeApplication, record->package_info, us_thread_state.instrumentation);
        if (activity && !us_thrown())
            attach(record, activity, application);
        if (activity && !us_thrown())
            create(record, activity);
        if (!us_exception_is(us_thrown(), US_SUPER_NOT_CALLED))
            us_wrap_thrown(activity, "Unable to start activity ComponentInfo{%s/%s}", name->package,
                           name->class_name);
    }
    us_free(name);
    if (record->activity != activity)
        us_release(activity);
    return record->activity;
}

/* It takes over the record, which is gone afterwards if no activity came of it. */
void us_activity_thread_handleLaunchActivity(us_client_record *record)
{
    US_REMOVE(us_thread_state.records, record);
    US_PUSH(us_thread_state.records, record);
    us_thread_state.activities_changed = true;
    us_activity_thread_table.performLaunchActivity(record);
    if (us_thrown())
        return;
    if (!record->activity) {
        us_binder *client = us_activity_client();
        US_CALL(activity_client, finishActivity, client, record->token, US_RESULT_CANCELED, NULL, false);
        us_client_record_free(record);
    } else if (!us_process_profile()->uses_client_transactions) {
        us_resume_after_launch(record);
    }
}
