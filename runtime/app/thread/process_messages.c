/* The messages of H that concern the whole process. */
#include "app/thread/activity_thread.h"

#include "app/thread/h.h"

#include <understudy/log.h>

static void handle_bind(us_message *message)
{
    us_activity_thread_table.handleBindApplication(message->obj);
}

static void describe_bind(const us_message *message, us_text *payload)
{
    const us_bind_data *data = message->obj;
    us_text_printf(payload, "AppBindData{appInfo=%s, processName=%s", data->package->name,
                   data->process_name);
    if (data->instrumentation_class)
        us_text_printf(payload, ", instrumentation=%s", data->instrumentation_class);
    us_text_add(payload, "}");
}

/* As on a device, the main looper refuses, and the app crashes. */
static void handle_exit(us_message *message)
{
    (void)message;
    us_application *application = us_thread_state.application;
    if (application) {
        us_trace_callback(application, "onTerminate");
        US_CALL(application, onTerminate, application);
    }
    if (!us_thrown())
        us_looper_quit(us_looper_main());
}

/* The message holds the framework's last reference to the component. */
static void handle_clean_up(us_message *message)
{
    us_context_clean_up(us_context_of(message->obj));
}

static void describe_object(const us_message *message, us_text *payload)
{
    us_text_add(payload, us_class_name(us_object_class(message->obj)));
}

static void handle_gc(us_message *message)
{
    (void)message;
    us_activity_thread_table.scheduleGcIdler();
}

static void handle_low_memory(us_message *message)
{
    (void)message;
    us_activity_thread_table.handleLowMemory();
}

static void handle_trim_memory(us_message *message)
{
    us_activity_thread_table.handleTrimMemory(message->arg1);
}

static void describe_level(const us_message *message, us_text *payload)
{
    us_text_printf(payload, "level=%d", message->arg1);
}

static void handle_suicide(us_message *message)
{
    (void)message;
    us_process_kill_self();
}

static void handle_package_broadcast(us_message *message)
{
    us_activity_thread_table.handleDispatchPackageBroadcast(message->arg1, message->obj);
}

static void describe_packages(const us_message *message, us_text *payload)
{
    us_text_printf(payload, "cmd=%d", message->arg1);
    for (const char *const *package = message->obj; *package; package++)
        us_text_printf(payload, " %s", *package);
}

static void handle_crash(us_message *message)
{
    const us_exception *exception = message->obj;
    us_throw(us_exception_class(exception), "%s", us_exception_message(exception));
}

static void describe_crash(const us_message *message, us_text *payload)
{
    us_text_add(payload, us_exception_message(message->obj));
}

static void handle_dump_heap(us_message *message)
{
    us_activity_thread_table.handleDumpHeap(message->obj);
}

static void describe_string(const us_message *message, us_text *payload)
{
    us_text_add(payload, message->obj);
}

static void handle_dump_gfxinfo(us_message *message)
{
    (void)message;
    us_activity_thread_table.handleDumpGfxInfo();
}

static void handle_core_settings(us_message *message)
{
    us_activity_thread_table.handleSetCoreSettings(message->obj);
}

static void describe_bundle(const us_message *message, us_text *payload)
{
    char *text = us_bundle_to_string(message->obj);
    us_text_add(payload, text);
    us_free(text);
}

static void handle_application_info(us_message *message)
{
    us_activity_thread_table.handleApplicationInfoChanged(message->obj);
}

static void describe_package(const us_message *message, us_text *payload)
{
    us_text_add(payload, us_package_name(message->obj));
}

const us_h_kind us_h_bind_kind = {handle_bind, describe_bind, true};
const us_h_kind us_h_exit_kind = {handle_exit, NULL, false};
const us_h_kind us_h_clean_up_kind = {handle_clean_up, describe_object, true};
const us_h_kind us_h_gc_kind = {handle_gc, NULL, false};
const us_h_kind us_h_low_memory_kind = {handle_low_memory, NULL, false};
const us_h_kind us_h_trim_memory_kind = {handle_trim_memory, describe_level, false};
const us_h_kind us_h_suicide_kind = {handle_suicide, NULL, false};
const us_h_kind us_h_package_broadcast_kind = {handle_package_broadcast, describe_packages, true};
const us_h_kind us_h_crash_kind = {handle_crash, describe_crash, true};
const us_h_kind us_h_dump_heap_kind = {handle_dump_heap, describe_string, true};
const us_h_kind us_h_dump_gfxinfo_kind = {handle_dump_gfxinfo, NULL, false};
const us_h_kind us_h_core_settings_kind = {handle_core_settings, describe_bundle, true};
const us_h_kind us_h_application_info_kind = {handle_application_info, describe_package, true};
