/* ActivityMonitor, and the methods by which an instrumentation's thread waits for the main one. */
#include "app/instrumentation/instrumentation.h"

#include "app/activity/activity.h"
#include "os/process/level.h"

#include <understudy/log.h>

struct us_activity_monitor {
    us_object object;
    const us_filter *filter;
    char *class_name;
    us_activity_result result;
    bool has_result, blocks;
    us_on_start_activity on_start_activity;
    void *data;
    int32_t hits;
    us_activity *last_activity;
    us_condition matched;
};

static const us_class monitor_class = {.name = "android.app.Instrumentation$ActivityMonitor"};

us_activity_monitor *us_monitor_new(const us_filter *filter, const char *class_name,
                                    const us_activity_result *result, bool block)
{
    us_activity_monitor *monitor = US_NEW(us_activity_monitor);
    *monitor = (us_activity_monitor){.object = {.type = &monitor_class},
                                     .filter = filter,
                                     .class_name = us_strdup(class_name),
                                     .has_result = result != NULL,
                                     .blocks = block};
    if (result)
        monitor->result = (us_activity_result){result->code, us_intent_copy(result->data)};
    return monitor;
}

us_activity_monitor *us_monitor_new_callback(us_on_start_activity on_start_activity, void *data)
{
    if (!us_process_profile()->has_callback_monitors) {
        us_throw("java.lang.NoSuchMethodError",
                 "No direct method <init>()V in class Landroid/app/Instrumentation$ActivityMonitor;");
        return NULL;
    }
    us_activity_monitor *monitor = us_monitor_new(NULL, NULL, NULL, false);
    monitor->on_start_activity = on_start_activity;
    monitor->data = data;
    return monitor;
}

void us_monitor_free(us_activity_monitor *monitor)
{
    if (!monitor)
        return;
    us_free(monitor->class_name);
    us_intent_free((us_intent *)monitor->result.data);
    us_release(monitor->last_activity);
    us_object_destroy(&monitor->object);
    us_free(monitor);
}

int32_t us_monitor_hits(const us_activity_monitor *monitor)
{
    return monitor->hits;
}

us_activity *us_monitor_last_activity(const us_activity_monitor *monitor)
{
    return monitor->last_activity;
}

static bool matches(const us_activity_monitor *monitor, const us_intent *intent, const char *class_name)
{
    return !monitor->on_start_activity &&
           (!monitor->filter || us_filter_match(monitor->filter, intent) >= 0) &&
           (!monitor->class_name || us_streq(monitor->class_name, class_name));
}

bool us_monitors_intercept(const us_instrumentation *self, const us_intent *intent, bool wants_result,
                           const us_activity_result **result)
{
    const us_component_name *name = us_intent_component(intent);
    for (size_t i = 0; i < self->monitors.count; i++) {
        us_activity_monitor *monitor = self->monitors.items[i];
        *result = monitor->on_start_activity ? monitor->on_start_activity(intent, monitor->data) : NULL;
        if (!*result && !matches(monitor, intent, name ? name->class_name : NULL))
            continue;
        monitor->hits++;
        if (monitor->blocks && wants_result && monitor->has_result)
            *result = &monitor->result;
        return *result || monitor->blocks;
    }
    return false;
}

void us_monitors_record(const us_instrumentation *self, us_activity *activity)
{
    US_EACH(each, self->monitors) {
        us_activity_monitor *monitor = *each;
        if (!matches(monitor, activity->intent, activity->context.object.type->name))
            continue;
        us_retain(activity);
        us_release(monitor->last_activity);
        monitor->last_activity = activity;
        us_condition_broadcast(&monitor->matched);
    }
}

void us_instrumentation_addMonitor(us_instrumentation *self, us_activity_monitor *monitor)
{
    if (monitor)
        US_PUSH(self->monitors, monitor);
}

void us_instrumentation_removeMonitor(us_instrumentation *self, us_activity_monitor *monitor)
{
    US_REMOVE(self->monitors, monitor);
}

bool us_instrumentation_checkMonitorHit(us_instrumentation *self, us_activity_monitor *monitor,
                                        int32_t least_hits)
{
    US_CALL(instrumentation, waitForIdleSync, self);
    if (us_thrown() || monitor->hits < least_hits)
        return false;
    US_REMOVE(self->monitors, monitor);
    return true;
}

us_activity *us_instrumentation_waitForMonitorWithTimeout(us_instrumentation *self,
                                                          us_activity_monitor *monitor, int64_t milliseconds)
{
    if (!monitor->last_activity)
        us_condition_wait(&monitor->matched, milliseconds);
    us_activity *activity = monitor->last_activity;
    monitor->last_activity = NULL;
    US_REMOVE(self->monitors, monitor);
    return activity;
}

us_activity *us_instrumentation_waitForMonitor(us_instrumentation *self, us_activity_monitor *monitor)
{
    return us_instrumentation_waitForMonitorWithTimeout(self, monitor, US_FOREVER);
}

/* Waiting for the main thread */

typedef struct errand {
    us_runnable run;
    void *data;
    us_condition done;
} errand;

static bool is_off_main_thread(void)
{
    if (us_looper_current() == us_looper_main())
        us_throw(US_RUNTIME_EXCEPTION, "This method can not be called from the main application thread");
    return !us_thrown();
}

static void run_errand(void *data)
{
    errand *task = data;
    task->run(task->data);
    us_condition_broadcast(&task->done);
}

void us_instrumentation_runOnMainSync(us_instrumentation *self, us_runnable run, void *data)
{
    (void)self;
    errand task = {run, data, {0}};
    if (is_off_main_thread() && us_handler_post(us_thread_state.h, run_errand, &task, 0))
        us_condition_wait(&task.done, US_FOREVER);
}

static bool announce_idle(void *condition)
{
    us_condition_broadcast(condition);
    return false;
}

static void do_nothing(void *data)
{
    (void)data;
}

void us_instrumentation_waitForIdleSync(us_instrumentation *self)
{
    (void)self;
    us_condition idle = {0};
    if (!is_off_main_thread())
        return;
    us_looper_add_idle_handler(us_looper_main(), announce_idle, &idle);
    us_handler_post(us_thread_state.h, do_nothing, NULL, 0);
    us_condition_wait(&idle, US_FOREVER);
}

static const us_component *resolve_in_own_process(const us_intent *intent)
{
    us_binder *manager = us_package_manager();
    const us_component *info = US_CALL(package_manager, resolveIntent, manager, intent, NULL, 0);
    char *text = us_intent_to_string(intent);
    if (!info && !us_thrown())
        us_throw(US_RUNTIME_EXCEPTION, "Unable to resolve activity for: %s", text);
    else if (info && !us_streq(info->process, us_process_name()))
        us_throw(US_RUNTIME_EXCEPTION, "Intent in process %s resolved to different process %s: %s",
                 us_process_name(), info->process, text);
    us_free(text);
    return us_thrown() ? NULL : info;
}

us_activity *us_instrumentation_startActivitySync(us_instrumentation *self, const us_intent *intent)
{
    const us_component *info = is_off_main_thread() ? resolve_in_own_process(intent) : NULL;
    if (!info)
        return NULL;
    us_intent *explicit = us_intent_copy(intent);
    us_intent_set_class(explicit, info->package->name, info->name);
    us_activity_monitor *monitor =
        us_monitor_new(NULL, info->target_activity ? info->target_activity : info->name, NULL, false);
    us_context_start_activity(
        self->target_context ? self->target_context : (void *)us_thread_state.application, explicit);
    us_intent_free(explicit);

    us_activity *activity = NULL;
    if (!us_thrown()) {
        US_PUSH(self->monitors, monitor);
        activity = us_instrumentation_waitForMonitor(self, monitor);
        us_instrumentation_waitForIdleSync(self);
    }
    us_monitor_free(monitor);
    return activity;
}
