/*
 * RePlugin and Shadow rewrite the base classes of activities at build time, so that each start passes
 * through the framework. Hooks on Activity and ContextImpl stand for that here.
 */
#ifndef FRAMEWORK_BASE_CLASSES_H
#define FRAMEWORK_BASE_CLASSES_H

#include "activities.h"
#include "components.h"

static void start_disguised(us_call *call, void *data)
{
    (void)data;
    activity_start_disguised(call, us_call_proceed);
}

static void call_disguised(us_call *call, void *data)
{
    (void)data;
    component_call_disguised(call, us_call_proceed);
}

/* An activity's startActivities reaches none of the hooks. */
static const us_context_methods starter_methods;

static void start_activities(us_context *self, us_intent *const *intents)
{
    us_intent **disguised = activities_disguise((const us_intent *const *)intents, NULL);
    if (!us_thrown())
        US_SUPER(&starter_methods, context, startActivities, self, disguised);
    intents_free(disguised);
}

static const us_context_methods starter_methods = {.startActivities = start_activities};

static void before_attach(us_call *call, void *data)
{
    (void)data;
    US_OVERRIDE(host.plugin, context, US_ARGUMENT(call, us_activity *, 0), &starter_methods, NULL);
}

static void rewrite_base_classes(us_plugin *plugin)
{
    us_replace(plugin, "Activity.startActivityForResult", start_disguised, NULL);
    us_replace(plugin, "ContextImpl.startActivit*", start_disguised, NULL);
    us_replace(plugin, "ContextImpl.*Service", call_disguised, NULL);
    us_replace(plugin, "ContextImpl.send*Broadcast", call_disguised, NULL);
    us_intercept(plugin, "Activity.attach", before_attach, NULL, NULL);
    for (size_t i = 0; us_activity_at(i); i++)
        US_OVERRIDE(plugin, context, us_activity_at(i), &starter_methods, NULL);
}

#endif
