/* ActivityThread: from main() to the application's onCreate. */
#include "app/thread/activity_thread.h"

#include "app/instrumentation/instrumentation.h"
#include "app/thread/components.h"
#include "app/thread/h.h"
#include "base/points.h"
#include "interfaces/package_store.h"
#include "os/looper/looper.h"
#include "os/objects/catalogue.h"
#include "os/process/level.h"
#include "os/process/startup.h"

#include <understudy/hook_host.h>

enum { ENABLE_JIT_DELAY_MS = 10000 };

static const us_field_info thread_fields[] = {
    US_FIELD(US_ALL, mAppThread, us_activity_thread, binder),
    US_FIELD(US_ALL, mH, us_activity_thread, h),
    US_FIELD(US_ALL, mInstrumentation, us_activity_thread, instrumentation),
    US_FIELD(US_ALL, mInitialApplication, us_activity_thread, application),
    US_FIELD(US_ALL, mBoundApplication, us_activity_thread, bound),
    US_FIELD(US_ALL, sPackageManager, us_activity_thread, package_manager),
    US_FIELD(US_ALL, sCurrentActivityThread, us_activity_thread, current),
    {0},
};
static const us_class thread_class = {.name = "android.app.ActivityThread", .fields = thread_fields};

static const us_field_info bind_fields[] = {US_FIELD(US_ALL, processName, us_bind_data, process_name),
                                            US_FIELD(US_ALL, appInfo, us_bind_data, package),
                                            US_FIELD(US_ALL, info, us_bind_data, package_info),
                                            {0}};
static const us_class bind_class = {.name = "android.app.ActivityThread$AppBindData", .fields = bind_fields};

us_activity_thread us_thread_state = {.object = {.type = &thread_class}, .current = &us_thread_state};

us_activity_thread *us_current_activity_thread(void)
{
    return &us_thread_state;
}

us_handler *us_current_h(void)
{
    return us_thread_state.h;
}

us_application *us_current_application(void)
{
    return us_thread_state.application;
}

us_bind_data *us_bind_data_new(void)
{
    us_bind_data *data = US_NEW(us_bind_data);
    data->object.type = &bind_class;
    return data;
}

void us_activity_thread_preload(void)
{
    static const char *const object_types[] = {
        "us_activity *",          "us_application *",    "us_context *",
        "us_instrumentation *",   "us_loaded_apk *",     "us_class_loader *",
        "us_component_factory *", "us_window *",         "us_view *",
        "us_view_root *",         "us_client_record *",  "us_bind_data *",
        "us_activity_monitor *",  "us_service *",        "us_service_data *",
        "us_receiver *",          "us_pending_result *", "us_provider *",
        "us_content_resolver *"};
    for (size_t i = 0; i < US_COUNT(object_types); i++)
        us_catalogue_add_object_type(object_types[i]);
    us_class_add_statics(US_ALL, &us_thread_state.object);
    us_singletons_preload();
}

void us_activity_thread_prepare(void)
{
    us_looper_prepare_main();
    us_thread_state.binder = us_application_thread_new();
    us_thread_state.h = us_h_new();
}

static bool is_error(const us_exception *exception)
{
    return us_ends_with(us_exception_class(exception), "Error");
}

bool us_wrap_thrown(void *subject, const char *format, ...)
{
    if (!us_thrown() || is_error(us_thrown()))
        return !us_thrown();
    us_exception *cause = us_catch();
    if (US_CALL(instrumentation, onException, us_thread_state.instrumentation, subject, cause) ||
        us_thrown()) {
        us_exception_free(cause);
        return !us_thrown();
    }
    va_list arguments;
    va_start(arguments, format);
    char *what = us_vformat(format, arguments);
    va_end(arguments);
    us_rethrow(us_exception_new(US_RUNTIME_EXCEPTION, cause, "%s: %s", what, us_exception_text(cause)));
    us_free(what);
    return false;
}

static void report_crash(const us_exception *exception)
{
    us_binder *manager = us_activity_manager();
    if (manager)
        US_CALL(activity_manager, handleApplicationCrash, manager, us_thread_state.binder,
                us_exception_class(exception), us_exception_message(exception));
}

void us_activity_thread_main(int64_t start_seq)
{
    us_activity_thread_table.attach(false, start_seq);
    if (!us_thrown())
        us_looper_loop();
}

void us_activity_thread_systemMain(void)
{
    us_activity_thread_table.attach(true, 0);
}

static void attach_system(void)
{
    us_thread_state.instrumentation = us_instrumentation_for_thread(NULL, NULL);
    us_loaded_apk *platform = us_activity_thread_table.getPackageInfoNoCheck(us_package_store_get(0));
    us_application *application = US_CALL(loaded_apk, makeApplication, platform, NULL);
    us_thread_state.application = application;
    if (!application)
        return;
    us_trace_callback(application, "onCreate");
    US_CALL(application, onCreate, application);
}

void us_activity_thread_attach(bool system, int64_t start_seq)
{
    if (system) {
        attach_system();
        return;
    }
    us_thread_state.start_seq = start_seq;
    us_process_set_crash_reporter(report_crash);
    us_binder *manager = us_activity_manager();
    if (!us_thrown())
        US_CALL(activity_manager, attachApplication, manager, us_thread_state.binder, start_seq);
}

/* onException is not asked about an instrumentation's own failures. */
static void wrap_instrumentation_failure(const us_bind_data *data, const char *what)
{
    if (!us_thrown() || is_error(us_thrown()) || !data->instrumenting_package)
        return;
    us_exception *cause = us_catch();
    us_rethrow(us_exception_new(US_RUNTIME_EXCEPTION, cause, "%s ComponentInfo{%s/%s}: %s", what,
                                data->instrumenting_package->name, data->instrumentation_class,
                                us_exception_text(cause)));
}

static void make_instrumentation(const us_bind_data *data)
{
    if (!data->instrumentation_class) {
        us_thread_state.instrumentation = us_instrumentation_for_thread(NULL, NULL);
        return;
    }
    us_class_loader *loader = US_CALL(loaded_apk, getClassLoader, data->package_info);
    us_instrumentation *custom =
        us_instantiate(loader, data->instrumentation_class, &us_instrumentation_class);
    wrap_instrumentation_failure(data, "Unable to instantiate instrumentation");
    if (custom)
        us_thread_state.instrumentation =
            us_instrumentation_for_thread(custom, us_context_new(data->package_info));
}

static void post_follow_ups(const us_bind_data *data)
{
    void *package = (void *)data->package->name;
    if (us_h_has(US_H_ENABLE_JIT))
        us_handler_send(us_thread_state.h, us_h_obtain(US_H_ENABLE_JIT, package, NULL), ENABLE_JIT_DELAY_MS);
    if (us_h_has(US_H_SET_CONTENT_CAPTURE_OPTIONS_CALLBACK))
        us_h_post(US_H_SET_CONTENT_CAPTURE_OPTIONS_CALLBACK, package, NULL, 0);
}

void us_activity_thread_handleBindApplication(us_bind_data *data)
{
    us_thread_state.bound = data;
    us_thread_state.configuration = data->configuration;
    data->package_info = us_activity_thread_table.getPackageInfoNoCheck(data->package);
    if (us_require(data->package_info, "The result of getPackageInfoNoCheck") && !us_thrown())
        make_instrumentation(data);
    if (us_thrown())
        return;
    us_application *application = US_CALL(loaded_apk, makeApplication, data->package_info, NULL);
    us_thread_state.application = application;
    if (!us_thrown() && data->providers.items[0])
        us_provider_thread_table.installContentProviders(us_context_of(application), data->providers.items);
    if (us_thrown())
        return;
    post_follow_ups(data);

    if (data->instrumentation_class)
        us_trace_callback(us_thread_state.instrumentation, "onCreate");
    US_CALL(instrumentation, onCreate, us_thread_state.instrumentation, data->instrumentation_arguments);
    wrap_instrumentation_failure(data, "Exception thrown in onCreate() of");
    if (!us_thrown() && application)
        us_create_application(us_thread_state.instrumentation, application);
    if (!us_thrown() &&
        US_HAS_POINT(us_process_profile(), us_activity_manager_table.finishAttachApplication)) {
        us_binder *manager = us_activity_manager();
        US_CALL(activity_manager, finishAttachApplication, manager, us_thread_state.start_seq);
    }
}

typedef struct application_waiter {
    us_plugin *plugin;
    us_application_callback run;
    bool done;
} application_waiter;

static int report_earlier_failure(us_plugin *plugin)
{
    (void)plugin;
    return 0;
}

static void after_attach(us_call *call, void *data)
{
    application_waiter *waiter = data;
    if (waiter->done || us_thrown())
        return;
    waiter->done = true;
    us_plugin *plugin = waiter->plugin;
    waiter->run(plugin, US_ARGUMENT(call, us_application *, 0));
    if (us_plugin_install(plugin, report_earlier_failure) != 0 && !us_thrown())
        us_throw(US_ILLEGAL_STATE, "plugin %s: %s", us_plugin_name(plugin), us_hook_error());
}

int us_on_application(us_plugin *plugin, us_application_callback run)
{
    if (!plugin || !run)
        return US_EINVALID;
    if (us_thread_state.application) {
        run(plugin, us_thread_state.application);
        return 0;
    }
    application_waiter *waiter = US_NEW(application_waiter);
    *waiter = (application_waiter){plugin, run, false};
    us_plugin_defer(plugin, us_free, waiter);
    return us_intercept(plugin, "Application.attach", NULL, after_attach, waiter);
}

#define STEP_SLOT(levels, result, name, parameters) us_activity_thread_##name,
us_activity_thread_methods us_activity_thread_table = {US_ACTIVITY_THREAD_METHODS(STEP_SLOT)};
US_REGISTER_TABLE(activity_thread, US_ACTIVITY_THREAD_METHODS, "ActivityThread");
