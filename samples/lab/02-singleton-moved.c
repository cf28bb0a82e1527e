#include "lab.h"

static void install(us_application *application)
{
    watch_messages(application, swap_back_in_launch_message);
    if (fixed && us_api_level() >= 26)
        proxy_singleton("android.app.ActivityManager", "IActivityManagerSingleton", swap_starts_out);
    else
        proxy_singleton("android.app.ActivityManagerNative", "gDefault", swap_starts_out);
}
