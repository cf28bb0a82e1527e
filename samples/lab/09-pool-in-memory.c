#include "lab.h"

static const char *const stubs[] = {STUB("Task0"), STUB("Task1")};
static const us_component *holders[US_COUNT(stubs)];

static const char *pick(const char *target)
{
    const us_component *wanted = guest_activity(target);
    if (us_component_launch_mode(wanted) != US_LAUNCH_SINGLE_TASK)
        return STUB("Standard");
    const size_t index = holders[1] == wanted || (holders[0] && holders[0] != wanted);
    holders[index] = wanted;
    return stubs[index];
}

static us_activity *mark_and_make(us_instrumentation *self, us_class_loader *loader, const char *class_name,
                                  us_intent *intent)
{
    for (size_t i = 0; i < US_COUNT(stubs); i++) {
        if (us_streq(stubs[i], class_name))
            holders[i] = guest_activity(target_of(intent));
    }
    return new_activity(self, loader, class_name, intent);
}

static void install(us_application *application)
{
    (void)application;
    load_guest(NULL);
    wrap_instrumentation(pick);
    if (fixed)
        wrapper_methods.newActivity = mark_and_make;
}
