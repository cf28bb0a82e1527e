/* Does by hand what LoadedApk and ActivityThread do for the Application of an installed package. */
#ifndef FRAMEWORK_APPLICATION_H
#define FRAMEWORK_APPLICATION_H

#include "guests.h"

/* The host's Application passes on what it is told of configuration and memory. */
static const us_application_methods passing_methods;

#define PASS_ON(method, ...) \
    US_SUPER(&passing_methods, application, method, self, ##__VA_ARGS__); \
    for (const guest *each = host.guests; each && !us_thrown(); each = each->next) { \
        us_trace_callback(each->application, #method); \
        US_CALL(application, method, each->application, ##__VA_ARGS__); \
    }

static void pass_configuration(us_application *self, const us_configuration *configuration)
{
    PASS_ON(onConfigurationChanged, configuration)
}

static void pass_low_memory(us_application *self)
{
    PASS_ON(onLowMemory)
}

static void pass_trim_memory(us_application *self, int32_t level)
{
    PASS_ON(onTrimMemory, level)
}

static const us_application_methods passing_methods = {
    .onConfigurationChanged = pass_configuration,
    .onLowMemory = pass_low_memory,
    .onTrimMemory = pass_trim_memory,
};

/* The guest's loader has the boot loader as its parent, so host and guest cannot see each other's classes. */
static void guest_attach_by_hand(guest *loaded)
{
    us_app *classes = us_app_of(loaded->package);
    if (!classes)
        return;
    loaded->loader = us_class_loader_new(classes, NULL);
    const char *base_class = "android.app.Application",
               *named = us_package_application_class(loaded->package);
    us_application *application = guest_instantiate(loaded, named ? named : base_class, base_class);
    if (!application)
        return;
    us_context *context = guest_context_new(loaded, host.context);
    US_CALL(application, attach, application, context);
    us_release(context);
    loaded->application = application;
    US_OVERRIDE(host.plugin, application, host.context, &passing_methods, NULL);
}

#endif
