/* Does by hand what LoadedApk and ActivityThread do for the Application of an installed package. */
#ifndef FRAMEWORK_APPLICATION_H
#define FRAMEWORK_APPLICATION_H

#include "guests.h"

/* The host's Application passes on what it is told of configuration and memory. */
static const us_application_methods passing_methods;

#define PASS_ON(method, ...) \
    US_SUPER(&passing_methods, application, method, self, ##__VA_ARGS__); \
    for (const guest *each = guests; each && !us_thrown(); each = each->next) \
        US_LIFECYCLE_CALL(application, method, each->application, ##__VA_ARGS__);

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
    /* ActivityThread looks there for the classes of the guest's providers. */
    us_set_field(us_activity_thread_table.getPackageInfoNoCheck(loaded->package), "mClassLoader",
                 loaded->loader);
    const char *base_class = "android.app.Application",
               *named = us_package_application_class(loaded->package);
    us_application *application = guest_instantiate(loaded, named ? named : base_class, base_class);
    if (!application)
        return;
    us_context *base = us_context_new(host.loaded_apk), *context = guest_context_new(loaded, base);
    us_set_field(base, "mOuterContext", application);
    US_CALL(application, attach, application, context);
    us_release(context);
    us_release(base);
    loaded->application = application;
    US_OVERRIDE(host.plugin, application, host.context, &passing_methods, NULL);
}

#endif
