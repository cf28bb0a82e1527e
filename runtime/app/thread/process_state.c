/* ActivityThread: the messages that concern the whole process, such as configuration, memory and dumps. */
#include "app/activity/activity.h"

#include "os/process/process.h"
#include "shell/output.h"

#include <malloc.h>

typedef struct listener {
    void *component;
    const us_component_callbacks *callbacks;
} listener;

static US_VECTOR(listener) listeners;
static us_bundle *core_settings;

void us_callbacks_add(void *component, const us_component_callbacks *callbacks)
{
    size_t place = listeners.count;
    while (place > 0 && listeners.items[place - 1].callbacks->rank > callbacks->rank)
        place--;
    US_INSERT(listeners, place, (listener){component, callbacks});
}

void us_callbacks_remove(const void *component)
{
    for (size_t i = listeners.count; i-- > 0;) {
        if (listeners.items[i].component == component)
            US_REMOVE_AT(listeners, i);
    }
}

static void tell_application_configuration(void *application, const us_configuration *configuration)
{
    us_trace_callback(application, "onConfigurationChanged");
    US_CALL(application, onConfigurationChanged, (us_application *)application, configuration);
}

static void tell_application_low_memory(void *application)
{
    us_trace_callback(application, "onLowMemory");
    US_CALL(application, onLowMemory, (us_application *)application);
}

static void tell_application_trim_memory(void *application, int32_t level)
{
    us_trace_callback(application, "onTrimMemory");
    US_CALL(application, onTrimMemory, (us_application *)application, level);
}

void us_callbacks_add_application(us_application *application)
{
    static const us_component_callbacks callbacks = {
        0, tell_application_configuration, tell_application_low_memory, tell_application_trim_memory};
    us_callbacks_add(application, &callbacks);
}

/* By index, as a callback may add a listener. */
#define EACH_LISTENER(index) for (size_t index = 0; index < listeners.count && !us_thrown(); index++)

void us_activity_thread_handleConfigurationChanged(const us_configuration *configuration)
{
    if (us_thread_state.configuration.orientation == configuration->orientation)
        return;
    us_thread_state.configuration = *configuration;
    EACH_LISTENER(i)
    {
        if (listeners.items[i].callbacks->on_configuration)
            listeners.items[i].callbacks->on_configuration(listeners.items[i].component, configuration);
    }
}

/* The nearest that C has to a collection: free memory goes back to the system. */
static void collect_garbage(void)
{
    malloc_trim(0);
}

void us_activity_thread_handleLowMemory(void)
{
    EACH_LISTENER(i)
    listeners.items[i].callbacks->on_low_memory(listeners.items[i].component);
    collect_garbage();
}

void us_activity_thread_handleTrimMemory(int32_t level)
{
    EACH_LISTENER(i)
    listeners.items[i].callbacks->on_trim_memory(listeners.items[i].component, level);
}

static bool collect_when_idle(void *data)
{
    (void)data;
    collect_garbage();
    us_log_at('I', "art", "Explicit GC (bg)");
    return false;
}

void us_activity_thread_scheduleGcIdler(void)
{
    us_looper_remove_idle_handler(us_looper_main(), collect_when_idle, NULL);
    us_looper_add_idle_handler(us_looper_main(), collect_when_idle, NULL);
}

void us_run_gc_watchers(void)
{
    if (!us_thread_state.activities_changed)
        return;
    us_thread_state.activities_changed = false;
    us_binder *manager = us_activity_task_manager();
    US_CALL(activity_task_manager, releaseSomeActivities, manager, us_thread_state.binder);
}

void us_activity_thread_handleSetCoreSettings(const us_bundle *settings)
{
    us_bundle_free(core_settings);
    core_settings = us_bundle_copy(settings);
}

const char *us_core_setting(const char *name)
{
    return us_bundle_get_string(core_settings, name);
}

void us_activity_thread_handleDispatchPackageBroadcast(int32_t command, const char *const *packages)
{
    (void)command;
    for (; *packages; packages++) {
        if (!us_streq(*packages, us_thread_state.bound->package->name))
            us_forget_package_info(*packages);
    }
}

void us_activity_thread_handleApplicationInfoChanged(const us_package *package)
{
    us_loaded_apk *loaded = us_peek_package_info(package->name);
    if (!loaded)
        return;
    loaded->package = package;
    US_EACH(record, us_thread_state.records) {
        if ((*record)->activity && !(*record)->activity->finished)
            us_schedule_local_relaunch((*record)->token);
    }
}

void us_activity_thread_handleDumpActivity(us_client_record *record)
{
    char *text = US_CALL(activity, dump, record->activity);
    us_shell_out("%s", text ? text : "");
    us_free(text);
}

/* There is no Java heap, and the path is the device's, so the summary goes to the shell. */
void us_activity_thread_handleDumpHeap(const char *path)
{
    const struct mallinfo2 heap = mallinfo2();
    us_shell_out("File: %s\nNative heap of %s: %zu bytes allocated, %zu free; activities: %zu\n", path,
                 us_process_name(), heap.uordblks + heap.hblkhd, heap.fordblks,
                 us_thread_state.records.count);
}
