/* Puts a proxy between the process and a system service, by way of the singleton that holds its binder. */
#ifndef FRAMEWORK_SINGLETONS_H
#define FRAMEWORK_SINGLETONS_H

#include <understudy/plugin.h>

static void proxy_singleton(us_plugin *plugin, const char *holder, const char *field,
                            us_call_callback handler)
{
    us_singleton *singleton = us_get_field(us_class_statics(holder), field);
    us_binder *proxy = us_binder_proxy(plugin, us_singleton_get(singleton), handler, NULL);
    us_replace_field(plugin, singleton, "mInstance", proxy);
}

static void proxy_activity_manager(us_plugin *plugin, us_call_callback handler)
{
    if (us_api_level() >= 26)
        proxy_singleton(plugin, "android.app.ActivityManager", "IActivityManagerSingleton", handler);
    else
        proxy_singleton(plugin, "android.app.ActivityManagerNative", "gDefault", handler);
}

#endif
