/*
 * Runs guests as Shadow does: nothing is swapped back. The stub is a real activity, a container, and the
 * guest's activity is a plain object of which neither the system nor ActivityThread knows.
 *
 *     out   the base class's startActivityForResult puts the intent into an envelope for a container
 *     down  the container passes each call to the guest's object
 *     up    what that object asks of its base class, the container's base class does
 */
#include "framework/application.h"
#include "framework/base_classes.h"

/* A table that overrides nothing: on each of the two objects, its data is the other. */
static const us_activity_methods guest_link, container_link;

static void unlink_later(void *data)
{
    us_activity *container = data, *plain = us_override_data(container, &guest_link);
    US_OVERRIDE(NULL, activity, container, &guest_link, NULL);
    US_OVERRIDE(NULL, activity, plain, &container_link, NULL);
    us_release(plain);
    us_release(container);
}

static void attach_plain(us_activity *plain, us_context *base, us_instrumentation *instrumentation,
                         us_binder *token, us_application *application, const us_intent *intent,
                         const us_component *info, us_activity *parent)
{
    US_CALL(activity, attach, plain, base, instrumentation, token, application, intent, info, parent);
}

/* ActivityThread orders some callbacks by the target SDK of the activity that it knows. */
static const us_context_methods container_context;

static const us_package *application_info_of_guest(us_context *self)
{
    return us_override_data(self, &container_context);
}

static const us_context_methods container_context = {.getApplicationInfo = application_info_of_guest};

static void fill(us_activity *container, const us_intent *envelope)
{
    const us_component *target = envelope_target(US_ACTIVITY, envelope);
    const us_class *type =
        target ? activity_class(us_activity_component(container)->class_name, target) : NULL;
    us_activity *plain = type ? us_class_new_instance(type, "android.app.Activity") : NULL;
    if (!plain)
        return;
    us_context *base = us_get_field(container, "mBase");
    us_set_field(base, "mOuterContext", plain);
    activity_attach_as_guest(attach_plain, plain, base, us_get_field(container, "mInstrumentation"),
                             us_activity_token(container), envelope);
    US_OVERRIDE(NULL, context, container, &container_context, (void *)us_component_package(target));
    US_OVERRIDE(NULL, activity, container, &guest_link, plain);
    US_OVERRIDE(NULL, activity, plain, &container_link, container);
    tenant_expect(us_activity_token(container), envelope);
    tenant_move_in(container);
}

/* Down */

/* The callbacks that the trace shows of an installed activity. */
static bool is_lifecycle(const char *method)
{
    return us_starts_with(method, "on") && !us_streq(method, "onProvideReferrer") &&
           !us_streq(method, "onBackPressed") && !us_streq(method, "onDetachedFromWindow");
}

static void pass_down(us_call *call, us_activity *container, us_activity *plain)
{
    /* Over a rotation ActivityThread keeps the container's intent, so that takes the guest's along. */
    const char *method = us_call_method(call);
    if (us_streq(method, "onCreate") && !envelope_target(US_ACTIVITY, us_activity_intent(container)))
        us_activity_set_intent(plain, us_activity_intent(container));

    if (is_lifecycle(method))
        us_trace_callback(plain, method);
    call_on(call, plain, &us_activity_table);

    if (us_streq(method, "onStop"))
        us_activity_set_intent(container, us_activity_intent(plain));
    else if (us_streq(method, "onDestroy")) /* onDetachedFromWindow is still to come */
        us_handler_post(us_current_h(), unlink_later, us_retain(container), 0);
}

/* Every method of a container. */
static void contain(us_call *call, void *data)
{
    (void)data;
    us_activity *container = US_ARGUMENT(call, us_activity *, 0);
    us_activity *plain = us_override_data(container, &guest_link);
    if (plain && !us_starts_with(us_call_method(call), "perform")) {
        pass_down(call, container, plain);
        return;
    }
    us_call_proceed(call);
    if (us_streq(us_call_method(call), "attach") && !us_thrown())
        fill(container, US_ARGUMENT(call, const us_intent *, 5));
}

/* Up */

static void pass_up(us_call *call, void *data)
{
    (void)data;
    us_activity *container = us_override_data(US_ARGUMENT(call, us_activity *, 0), &container_link);
    if (container)
        US_ARGUMENT(call, us_activity *, 0) = container;
}

static void install(us_plugin *plugin, us_application *application)
{
    if (!host_init(plugin, application))
        return;
    guest_attach = guest_attach_by_hand;
    components_install();
    const us_activity_methods *methods =
        US_PROXY(plugin, us_activity_table, &us_activity_table, contain, NULL);
    US_DEFINE_CLASS(host_classes(), ".stub.*", activity, methods);

    static const char *const inherited[] = {"Activity.on*",  "Activity.start*", "Activity.set*",
                                            "Activity.get*", "Activity.is*",    "Activity.finish*",
                                            "Activity.dump", "Activity.move*",  "Activity.recreate"};
    for (size_t i = 0; i < US_COUNT(inherited); i++)
        us_intercept(plugin, inherited[i], pass_up, NULL, NULL);
    rewrite_base_classes(plugin);
}

int us_plugin_init(us_plugin *plugin)
{
    return us_on_application(plugin, install);
}
