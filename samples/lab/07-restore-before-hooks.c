#include "lab.h"

static const char *pick_classless(const char *target)
{
    (void)target;
    return STUB("Classless");
}

static void set_up_in(us_activity *activity)
{
    if (guest_loader)
        return;
    load_guest(NULL);
    us_set_field(activity, "mInstrumentation", wrap_instrumentation(pick_classless));
}

static void set_up_in_first_screen(us_call *call, void *data)
{
    (void)data;
    us_activity *activity = US_ARGUMENT(call, us_activity *, 0);
    if (us_instance_of(activity, HOST ".Main"))
        set_up_in(activity);
}

static void forward(us_activity *self, const us_bundle *state)
{
    us_activity_table.onCreate(self, state);
    set_up_in(self);
    us_log("Lab", "the restored stub forwards to %s", target_of(us_activity_intent(self)));
    us_context_start_activity(self, us_activity_intent(self));
    US_CALL(activity, finish, self);
}

static void install(us_application *application)
{
    static const us_activity_methods stub = {.onCreate = forward};
    if (fixed)
        US_DEFINE_CLASS(host_classes(application), STUB("Classless"), activity, &stub);
    us_intercept(lab, "Activity.onCreate", set_up_in_first_screen, NULL, NULL);
}
