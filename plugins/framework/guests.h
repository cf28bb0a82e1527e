/* The host, and the guests that are loaded into its process: their classes, contexts and Applications. */
#ifndef FRAMEWORK_GUESTS_H
#define FRAMEWORK_GUESTS_H

#include <understudy/plugin.h>

typedef struct guest {
    const us_package *package;
    us_class_loader *loader;
    us_application *application;
    struct guest *next;
} guest;

static struct {
    us_plugin *plugin;
    const us_package *package;
    const char *name;
    us_context *context;
    us_loaded_apk *loaded_apk;
    void (*attach_guest)(guest *loaded); /* gives it a loader and an Application, up to attachBaseContext */
    guest *guests;
} host;

#define TAG us_plugin_name(host.plugin)

static us_component_name name_of(const us_component *component)
{
    return (us_component_name){us_package_name(us_component_package(component)),
                               us_component_class(component)};
}

static bool is_stub(const us_component *component)
{
    char *prefix = us_format("%s.stub.", host.name);
    const bool found = us_starts_with(us_component_class(component), prefix);
    us_free(prefix);
    return found;
}

/* The host's stub of that kind after `previous` (NULL: the first); NULL at the end. */
static const us_component *next_stub(us_component_kind kind, const us_component *previous)
{
    do
        previous = us_package_next(host.package, kind, previous);
    while (previous && !is_stub(previous));
    return previous;
}

/* False in an app that is no host: a plugin runs in every installed app, unless it is told otherwise. */
static bool host_init(us_plugin *plugin, us_application *application, void (*attach_guest)(guest *loaded))
{
    host.plugin = plugin;
    host.context = us_context_of(application);
    host.package = US_CALL(context, getApplicationInfo, host.context);
    host.name = us_package_name(host.package);
    host.loaded_apk = us_activity_thread_table.getPackageInfoNoCheck(host.package);
    host.attach_guest = attach_guest;
    if (next_stub(US_ACTIVITY, NULL))
        return true;
    us_log(TAG, "%s declares no activity in %s.stub, so it runs no guests", host.name, host.name);
    return false;
}

/* Classes that stand for the host's stubs: their loader becomes the parent of the host's. */
static us_app *host_classes(void)
{
    static us_app *classes;
    if (!classes) {
        classes = us_app_new(host.package);
        us_class_loader *loader = US_CALL(loaded_apk, getClassLoader, host.loaded_apk);
        us_class_loader *inserted = us_class_loader_new(classes, us_get_field(loader, "parent"));
        us_replace_field(host.plugin, loader, "parent", inserted);
    }
    return classes;
}

/* Finding a guest's components */

static const us_component *guest_component(us_component_kind kind, const us_component_name *name)
{
    const us_package *package = name ? us_guest_find(name->package) : NULL;
    return package ? us_package_find(package, kind, name->class_name) : NULL;
}

/* The guest that an intent names, by its component or its package; or NULL. */
static const us_package *guest_named_by(const us_intent *intent)
{
    const us_component_name *name = us_intent_component(intent);
    return us_guest_find(name ? name->package : us_intent_package(intent));
}

/* The first guest with a match wins, even over an installed app. */
static const us_component *guest_resolve(us_component_kind kind, const us_intent *intent)
{
    const us_component *found = NULL;
    for (size_t i = 0; !found && us_guest_at(i); i++)
        found = us_package_resolve(us_guest_at(i), kind, intent);
    return found;
}

/* A guest's context shows the guest's name and classes, and calls the system under the host's name. */

static const us_context_methods guest_context_methods;

static const guest *guest_of_context(const us_context *self)
{
    return us_override_data(self, &guest_context_methods);
}

static const char *guest_package_name(us_context *self)
{
    return us_package_name(guest_of_context(self)->package);
}

static const us_package *guest_application_info(us_context *self)
{
    return guest_of_context(self)->package;
}

static us_context *guest_application_context(us_context *self)
{
    return us_context_of(guest_of_context(self)->application);
}

static us_class_loader *guest_class_loader(us_context *self)
{
    return guest_of_context(self)->loader;
}

static const us_context_methods guest_context_methods = {
    .getPackageName = guest_package_name,
    .getApplicationInfo = guest_application_info,
    .getApplicationContext = guest_application_context,
    .getClassLoader = guest_class_loader,
};

/* A reference, for us_release(). `base` is a context of the host. */
static us_context *guest_context_new(guest *owner, us_context *base)
{
    us_context *context = us_context_wrapper_new(base);
    US_OVERRIDE(NULL, context, context, &guest_context_methods, owner);
    return context;
}

/* Loading */

/* NULL with an exception. */
static void *guest_instantiate(const guest *owner, const char *class_name, const char *base_class)
{
    return us_class_new_instance(US_CALL(class_loader, loadClass, owner->loader, class_name), base_class);
}

/* A guest starts with the first of its components that this process runs. NULL with an exception. */
static guest *guest_load(const us_package *package)
{
    guest *loaded = host.guests;
    while (loaded && loaded->package != package)
        loaded = loaded->next;
    if (loaded)
        return loaded;
    loaded = US_NEW(guest);
    *loaded = (guest){.package = package, .next = host.guests};
    host.guests = loaded;
    host.attach_guest(loaded);
    if (!us_thrown()) {
        us_trace_callback(loaded->application, "onCreate");
        US_CALL(application, onCreate, loaded->application);
    }
    return us_thrown() ? NULL : loaded;
}

#endif
