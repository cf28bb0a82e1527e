/*
 * A plugin written for version 1 of the plugin API. It must compile and run for ever, so it is never edited:
 * a later version gets a file of its own.
 */
#include <understudy/plugin.h>

#if US_PLUGIN_API_VERSION < 1
#error "this needs version 1"
#endif

#define TAG "frozen"

static us_instrumentation_methods next;
static us_handler_callback h_callback;
static int (*next_double)(int value);
static volatile int factor = 2;

static us_activity *new_activity(us_instrumentation *self, us_class_loader *loader, const char *class_name,
                                 us_intent *intent)
{
    us_log(TAG, "typed %s %s", class_name, us_intent_action(intent));
    us_intent_put_int(intent, "mark", 7);
    return next.newActivity(self, loader, class_name, intent);
}

static void on_resume(us_activity *self);
static const us_activity_methods overrides = {.onResume = on_resume};

static void on_resume(us_activity *self)
{
    US_SUPER(&overrides, activity, onResume, self);
    us_log(TAG, "override %d", us_intent_get_int(us_activity_intent(self), "mark", 0));
    us_intent *intent = us_intent_new("frozen.NOWHERE");
    us_context_start_activity(self, intent);
    us_intent_free(intent);
    us_exception *thrown = us_catch();
    us_log(TAG, "caught %s", thrown ? us_exception_class(thrown) : "nothing");
    us_exception_free(thrown);
}

static void before_create(us_call *call, void *plugin)
{
    us_activity *activity = US_ARGUMENT(call, us_activity *, 1);
    US_OVERRIDE(plugin, activity, activity, &overrides, NULL);
    *us_call_state(call) = activity;
    us_log(TAG, "before %s", us_call_name(call));
}

static void after_create(us_call *call, void *data)
{
    (void)data;
    us_log(TAG, "after %s", us_class_name(us_object_class(*us_call_state(call))));
    us_hook_remove(us_call_hook(call));
}

static void on_manager_call(us_call *call, void *data)
{
    (void)data;
    us_intent **intent = us_call_argument_of_type(call, "us_intent *");
    if (intent && us_streq(us_call_method(call), "startActivity"))
        us_log(TAG, "proxy %s", us_intent_action(*intent));
    us_binder_proxy_invoke(call);
}

static bool on_message(us_handler_callback *self, us_message *message)
{
    (void)self;
    if (message->what == us_h_code("BIND_APPLICATION"))
        us_log(TAG, "message %s", us_message_name(message));
    return false;
}

static void on_application(us_plugin *plugin, us_application *application)
{
    (void)application;
    const bool is_old = us_api_level() < 26, is_new = us_api_level() >= 29;
    const char *holder = is_old   ? "android.app.ActivityManagerNative"
                         : is_new ? "android.app.ActivityTaskManager"
                                  : "android.app.ActivityManager";
    const char *field = is_old   ? "gDefault"
                        : is_new ? "IActivityTaskManagerSingleton"
                                 : "IActivityManagerSingleton";
    us_singleton *singleton = us_get_field(us_class_statics(holder), field);
    us_binder *proxy = us_binder_proxy(plugin, us_singleton_get(singleton), on_manager_call, NULL);
    us_replace_field(plugin, singleton, "mInstance", proxy);
}

static int double_it(int value)
{
    return value * factor;
}

static int add_one(int value)
{
    return next_double(value) + 1;
}

static void say_goodbye(void *name)
{
    us_log(TAG, "undo %s", (const char *)name);
}

int us_plugin_init(us_plugin *plugin)
{
    us_log(TAG, "init %s %s", us_process_name(), us_plugin_argument(plugin, "key", "none"));
    us_plugin_set_priority(plugin, 5);
    US_HOOK(plugin, us_instrumentation_table.newActivity, new_activity, next.newActivity);
    us_intercept(plugin, "Instrumentation.callActivityOnCreate", before_create, after_create, plugin);
    h_callback.handleMessage = on_message;
    us_replace_field(plugin, us_current_h(), "mCallback", &h_callback);
    us_on_application(plugin, on_application);
    us_plugin_defer(plugin, say_goodbye, (void *)us_plugin_name(plugin));

    int (*volatile function)(int) = double_it;
    US_HOOK_FUNCTION(plugin, double_it, add_one, next_double);
    us_log(TAG, "inline %d", function(20));
    return 0;
}
