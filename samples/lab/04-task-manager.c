#include "lab.h"

static void install(us_application *application)
{
    watch_messages(application, swap_back_in_transaction);
    proxy_singleton("android.app.ActivityManager", "IActivityManagerSingleton", swap_starts_out);
    if (fixed && us_api_level() >= 29)
        proxy_singleton("android.app.ActivityTaskManager", "IActivityTaskManagerSingleton", swap_starts_out);
}
