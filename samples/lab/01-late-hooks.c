#include "lab.h"

static void set_up_once(void)
{
    if (guest_loader)
        return;
    load_guest(NULL);
    wrap_instrumentation(pick_standard);
}

static void set_up_in_activity(us_call *call, void *data)
{
    (void)call, (void)data;
    set_up_once();
}

static void install(us_application *application)
{
    if (us_instance_of(application, HOST ".HostApplication"))
        set_up_once();
    us_intercept(lab, "Activity.onCreate", set_up_in_activity, NULL, NULL);
}
