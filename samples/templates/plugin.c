/*
 * `understudy hooks` lists the hook points.
 *
 *     glob=GLOB    the points whose calls are logged (default: Instrumentation.callActivityOn*)
 */
#include <understudy/plugin.h>

#define TAG "NAME"

static us_instrumentation_methods next;

/* A typed hook: it gets the method's own arguments, and decides whether to go on. */
static us_activity *new_activity(us_instrumentation *self, us_class_loader *loader, const char *class_name,
                                 us_intent *intent)
{
    us_log(TAG, "making %s", class_name);
    return next.newActivity(self, loader, class_name, intent);
}

/* An interceptor: one function for any number of points. */
static void before(us_call *call, void *data)
{
    (void)data;
    us_log(TAG, "%s", us_call_name(call));
}

/* Runs in each chosen process, before bindApplication. If a request fails, the plugin is not installed. */
int us_plugin_init(us_plugin *plugin)
{
    US_HOOK(plugin, us_instrumentation_table.newActivity, new_activity, next.newActivity);
    us_intercept(plugin, us_plugin_argument(plugin, "glob", "Instrumentation.callActivityOn*"), before, NULL,
                 NULL);
    return 0;
}
