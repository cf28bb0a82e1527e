/*
 * Runs guests as DroidPlugin does: it changes what passes between the process and the system, and lets
 * ActivityThread launch the guest as if it were installed.
 *
 *     out   a proxy in the activity manager's singleton puts the intent into an envelope for a stub
 *     back  a callback on H puts the guest's intent and ActivityInfo into the launch
 *     and   a proxy of the package manager answers for the guest
 */
#include "framework/activities.h"
#include "framework/components.h"
#include "framework/singletons.h"

/* Out */

static void call_activity_manager(us_call *call, void *data)
{
    (void)data;
    const char **caller = us_call_argument_named(call, "calling_package");
    if (caller)
        *caller = host.name;
    if (us_starts_with(us_call_method(call), "startActivit"))
        activity_start_disguised(call, us_binder_proxy_invoke);
    else
        component_call_disguised(call, us_binder_proxy_invoke);
}

/* Back */

static void swap_back(void *launch, us_binder *token, const char *intent_field, const char *info_field)
{
    const us_intent *envelope = us_get_field(launch, intent_field);
    const us_component *target = envelope_target(US_ACTIVITY, envelope);
    if (!target)
        return;
    us_log(TAG, "%s comes back as %s", us_intent_component(envelope)->class_name, us_component_class(target));
    tenant_expect(token, envelope);
    us_intent *intent = envelope_open(envelope);
    us_set_field(launch, intent_field, intent);
    us_set_field(launch, info_field, target);
    us_intent_free(intent);
    guest_load(us_component_package(target));
}

static bool handle_message(us_handler_callback *self, us_message *message)
{
    if (message->what == us_h_code("LAUNCH_ACTIVITY")) {
        swap_back(message->obj, us_get_field(message->obj, "token"), "intent", "activityInfo");
    } else if (message->what == us_h_code("EXECUTE_TRANSACTION")) {
        us_transaction_item *item;
        for (size_t i = 0; (item = us_transaction_item_at(message->obj, i)); i++) {
            if (us_streq(us_transaction_item_name(item), "LaunchActivityItem"))
                swap_back(item, us_transaction_item_token(item), "mIntent", "mInfo");
        }
    }
    us_handler_callback *earlier = self->data;
    return us_thrown() || (earlier && earlier->handleMessage(earlier, message));
}

/* As in the original, the Instrumentation swaps nothing: it only tells the pool of each new activity. */
static const us_instrumentation_methods watching_methods;

static void call_on_create(us_instrumentation *self, us_activity *activity, const us_bundle *state)
{
    tenant_move_in(activity);
    US_SUPER(&watching_methods, instrumentation, callActivityOnCreate, self, activity, state);
}

static const us_instrumentation_methods watching_methods = {.callActivityOnCreate = call_on_create};

/* As if installed */

static void attach_guest(guest *loaded)
{
    us_loaded_apk *loaded_apk = us_activity_thread_table.getPackageInfoNoCheck(loaded->package);
    loaded->loader = US_CALL(loaded_apk, getClassLoader, loaded_apk);
    if (!us_thrown())
        loaded->application = US_CALL(loaded_apk, makeApplication, loaded_apk, NULL);
}

static const void *answer_for_guest(us_call *call)
{
    const char *method = us_call_method(call);
    if (us_streq(method, "getPackageInfo"))
        return us_guest_find(US_ARGUMENT(call, const char *, 1));
    if (us_streq(method, "getActivityInfo"))
        return guest_component(US_ACTIVITY, US_ARGUMENT(call, const us_component_name *, 1));
    if (us_streq(method, "resolveIntent"))
        return guest_resolve(US_ACTIVITY, US_ARGUMENT(call, const us_intent *, 1));
    return NULL;
}

static void call_package_manager(us_call *call, void *data)
{
    (void)data;
    const void *answer = answer_for_guest(call);
    if (answer)
        US_RESULT(call, const void *) = answer;
    else
        us_binder_proxy_invoke(call);
}

static void install(us_plugin *plugin, us_application *application)
{
    if (!host_init(plugin, application))
        return;
    guest_attach = attach_guest;
    components_install();
    proxy_activity_manager(plugin, call_activity_manager);
    if (us_api_level() >= 29) /* starts have moved to a service of their own */
        proxy_singleton(plugin, "android.app.ActivityTaskManager", "IActivityTaskManagerSingleton",
                        call_activity_manager);

    us_activity_thread *thread = us_current_activity_thread();
    us_replace_field(plugin, thread, "sPackageManager",
                     us_binder_proxy(plugin, us_package_manager(), call_package_manager, NULL));

    static us_handler_callback callback = {handle_message, NULL};
    callback.data = us_get_field(us_current_h(), "mCallback");
    us_replace_field(plugin, us_current_h(), "mCallback", &callback);

    US_OVERRIDE(plugin, instrumentation, us_get_field(thread, "mInstrumentation"), &watching_methods, NULL);
}

int us_plugin_init(us_plugin *plugin)
{
    return us_on_application(plugin, install);
}
