/*
 * Runs guests as VirtualAPK does: it wraps the process's Instrumentation.
 *
 *     out   execStartActivity puts the intent into an envelope for a stub
 *     back  newActivity is asked for the stub, and makes the guest's activity
 */
#include "framework/activities.h"
#include "framework/application.h"
#include "framework/components.h"
#include "framework/singletons.h"

static us_instrumentation *wrapped;

/* Attaches the activity that newActivity has made, in place of the stub that ActivityThread means. */

static const us_activity_methods swapped_methods;

static void attach_below(us_activity *self, us_context *base, us_instrumentation *instrumentation,
                         us_binder *token, us_application *application, const us_intent *intent,
                         const us_component *info, us_activity *parent)
{
    US_SUPER(&swapped_methods, activity, attach, self, base, instrumentation, token, application, intent,
             info, parent);
}

static void attach(us_activity *self, us_context *base, us_instrumentation *instrumentation, us_binder *token,
                   us_application *application, const us_intent *envelope, const us_component *stub,
                   us_activity *parent)
{
    (void)application, (void)stub, (void)parent;
    activity_attach_as_guest(attach_below, self, base, instrumentation, token, envelope);
    tenant_expect(token, envelope);
    tenant_move_in(self);
}

static const us_activity_methods swapped_methods = {.attach = attach};

/* The wrapper */

static void forward(us_call *call)
{
    call_on(call, wrapped, &us_instrumentation_table);
}

static void new_activity(us_call *call)
{
    const us_intent *envelope = US_ARGUMENT(call, us_intent *, 3);
    const us_component *target = envelope_target(US_ACTIVITY, envelope);
    const char *stub = US_ARGUMENT(call, const char *, 2);
    if (!target) {
        forward(call);
        return;
    }
    us_activity *activity = us_class_new_instance(activity_class(stub, target), "android.app.Activity");
    US_OVERRIDE(NULL, activity, activity, &swapped_methods, NULL);
    US_RESULT(call, us_activity *) = activity;
}

static void handle(us_call *call, void *data)
{
    (void)data;
    if (us_starts_with(us_call_method(call), "execStartActivit"))
        activity_start_disguised(call, forward);
    else if (us_streq(us_call_method(call), "newActivity"))
        new_activity(call);
    else
        forward(call);
}

/* Services and broadcasts do not pass the Instrumentation. */
static void call_activity_manager(us_call *call, void *data)
{
    (void)data;
    component_call_disguised(call, us_binder_proxy_invoke);
}

static void install(us_plugin *plugin, us_application *application)
{
    if (!host_init(plugin, application))
        return;
    guest_attach = guest_attach_by_hand;
    components_install();
    proxy_activity_manager(plugin, call_activity_manager);

    us_activity_thread *thread = us_current_activity_thread();
    wrapped = us_get_field(thread, "mInstrumentation");
    us_instrumentation *wrapper = us_instrumentation_new();
    us_set_field(wrapper, "mThread", thread);
    const us_instrumentation_methods *methods =
        US_PROXY(plugin, us_instrumentation_table, NULL, handle, NULL);
    US_OVERRIDE(plugin, instrumentation, wrapper, methods, NULL);
    us_replace_field(plugin, thread, "mInstrumentation", wrapper);

    /* An activity keeps the Instrumentation that it was attached with. */
    for (size_t i = 0; us_activity_at(i); i++)
        us_set_field(us_activity_at(i), "mInstrumentation", wrapper);
}

int us_plugin_init(us_plugin *plugin)
{
    return us_on_application(plugin, install);
}
