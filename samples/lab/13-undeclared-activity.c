#include "lab.h"

static const char *pick_by_mode(const char *target)
{
    const us_component *declared = guest_activity(target);
    if (!declared) {
        us_throw(US_RUNTIME_EXCEPTION, "can not find ComponentInfo{%s/%s}", GUEST, target);
        return NULL;
    }
    return us_component_launch_mode(declared) == US_LAUNCH_SINGLE_TASK ? STUB("Task0") : STUB("Standard");
}

static void install(us_application *application)
{
    (void)application;
    load_guest(NULL);
    wrap_instrumentation(pick_by_mode);
}
