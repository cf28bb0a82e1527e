#include "lab.h"

static const char *pick_dialog(const char *target)
{
    (void)target;
    return STUB("Dialog");
}

static void clear_and_create(us_instrumentation *self, us_activity *activity, const us_bundle *state)
{
    const char *target = target_of(us_activity_intent(activity));
    if (target)
        us_set_field(activity, "mActivityInfo", guest_activity(target));
    US_SUPER(&wrapper_methods, instrumentation, callActivityOnCreate, self, activity, state);
}

static void install(us_application *application)
{
    (void)application;
    load_guest(NULL);
    wrap_instrumentation(pick_dialog);
    if (fixed)
        wrapper_methods.callActivityOnCreate = clear_and_create;
}
