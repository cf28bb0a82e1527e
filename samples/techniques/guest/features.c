/* Things that only some techniques can give a guest. Each has an activity that tries it. */
#include "probe.h"

static void name_caller(us_activity *self)
{
    char *caller = us_activity_calling_package(self);
    us_log(TAG, "called by %s", caller ? caller : "nobody");
    us_free(caller);
}

static void embed_child(us_activity *self)
{
    us_intent *intent = us_intent_new_explicit(PACKAGE, PACKAGE ".Second");
    us_activity_embed(self, intent);
    us_intent_free(intent);
}

static void monitor_start(us_activity *self)
{
    us_instrumentation *instrumentation = us_get_field(self, "mInstrumentation");
    us_activity_monitor *monitor = us_monitor_new(NULL, PACKAGE ".Second", NULL, true);
    US_CALL(instrumentation, addMonitor, instrumentation, monitor);
    us_intent *intent = us_intent_new_explicit(PACKAGE, PACKAGE ".Second");
    us_context_start_activity(self, intent);
    us_log(TAG, "the monitor had %d hits", us_monitor_hits(monitor));
    US_CALL(instrumentation, removeMonitor, instrumentation, monitor);
    us_monitor_free(monitor);
    us_intent_free(intent);
}

static void ask_package_manager(void)
{
    us_binder *manager = us_package_manager();
    const bool known = US_CALL(package_manager, getPackageInfo, manager, PACKAGE) != NULL;
    us_log(TAG, "the package manager %s this app", known ? "knows" : "does not know");
}

void probe_try_feature(us_activity *activity)
{
    if (us_instance_of(activity, PACKAGE ".Caller"))
        name_caller(activity);
    else if (us_instance_of(activity, PACKAGE ".Parent"))
        embed_child(activity);
    else if (us_instance_of(activity, PACKAGE ".Monitoring"))
        monitor_start(activity);
    else if (us_instance_of(activity, PACKAGE ".Asking"))
        ask_package_manager();
}

static const us_component_factory_methods factory;

static us_activity *instantiate_activity(us_component_factory *self, us_class_loader *loader,
                                         const char *class_name, us_intent *intent)
{
    if (us_streq(class_name, PACKAGE ".Made"))
        us_log(TAG, "the factory makes %s", class_name);
    return US_SUPER(&factory, component_factory, instantiateActivity, self, loader, class_name, intent);
}

static const us_component_factory_methods factory = {.instantiateActivity = instantiate_activity};

void probe_define_factory(us_app *app)
{
    US_DEFINE_CLASS(app, ".Factory", component_factory, &factory);
}
