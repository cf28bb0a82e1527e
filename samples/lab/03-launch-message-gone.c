#include "lab.h"

static void install(us_application *application)
{
    proxy_singleton("android.app.ActivityManager", "IActivityManagerSingleton", swap_starts_out);
    watch_messages(application, fixed ? swap_back_in_transaction : swap_back_in_launch_message);

    us_instrumentation *own = us_instrumentation_new();
    if (fixed)
        us_set_field(own, "mThread", us_current_activity_thread());
    us_replace_field(lab, us_current_activity_thread(), "mInstrumentation", own);
}
