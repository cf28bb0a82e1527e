#include "lab.h"

static const char *pick(const char *target)
{
    const bool single = us_component_launch_mode(guest_activity(target)) == US_LAUNCH_SINGLE_TASK;
    return fixed && single ? STUB("Task0") : STUB("Standard");
}

static void install(us_application *application)
{
    (void)application;
    load_guest(NULL);
    wrap_instrumentation(pick);
}
