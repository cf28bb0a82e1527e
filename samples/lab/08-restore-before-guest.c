#include "lab.h"

static const char *load_and_pick(const char *target)
{
    (void)target;
    load_guest(NULL);
    return STUB("Classless");
}

static void start_over(us_activity *self, const us_bundle *state)
{
    us_activity_table.onCreate(self, state);
    us_log("Lab", "the guest is not loaded, so the host starts over");
    us_intent *intent = us_intent_new_explicit(HOST, HOST ".Main");
    us_intent_add_flags(intent, US_FLAG_ACTIVITY_CLEAR_TOP);
    us_context_start_activity(self, intent);
    us_intent_free(intent);
    US_CALL(activity, finish, self);
}

static us_activity *new_activity_or_fallback(us_instrumentation *self, us_class_loader *loader,
                                             const char *class_name, us_intent *intent)
{
    return target_of(intent) && !guest_loader
               ? us_instrumentation_table.newActivity(self, loader, HOST ".Fallback", intent)
               : new_activity(self, loader, class_name, intent);
}

static void install(us_application *application)
{
    static const us_activity_methods fallback = {.onCreate = start_over};
    wrap_instrumentation(load_and_pick);
    if (!fixed)
        return;
    US_DEFINE_CLASS(host_classes(application), ".Fallback", activity, &fallback);
    wrapper_methods.newActivity = new_activity_or_fallback;
}
