/* The guests that are loaded into this process: their classes, contexts and Applications. */
#ifndef FRAMEWORK_GUESTS_H
#define FRAMEWORK_GUESTS_H

#include "host.h"

typedef struct guest {
    const us_package *package;
    us_class_loader *loader;
    us_application *application;
    struct guest *next;
} guest;

static guest *guests;

/* Each framework sets this. It gives the guest a loader and an Application, up to attachBaseContext. */
static void (*guest_attach)(guest *loaded);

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

static bool comes_before(const us_component *left, const us_component *right)
{
    return !left || !right || us_provider_installs_before(left, right);
}

/* As in an installed app, they come between attachBaseContext and onCreate. The system is not told. */
static void guest_install_providers(const guest *loaded)
{
    for (const us_component *done = NULL, *first; !us_thrown(); done = first) {
        first = NULL;
        for (const us_component *each = NULL; (each = us_package_next(loaded->package, US_PROVIDER, each));) {
            if (us_component_enabled(each) && comes_before(done, each) && comes_before(each, first) &&
                belongs_here(each))
                first = each;
        }
        if (!first)
            return;
        us_provider_thread_table.installProvider(us_context_of(loaded->application), first);
    }
}

/* A guest starts with the first of its components that this process runs. NULL with an exception. */
static guest *guest_load(const us_package *package)
{
    guest *loaded = guests;
    while (loaded && loaded->package != package)
        loaded = loaded->next;
    if (loaded)
        return loaded;
    loaded = US_NEW(guest);
    *loaded = (guest){.package = package, .next = guests};
    guests = loaded;
    guest_attach(loaded);
    if (!us_thrown())
        guest_install_providers(loaded);
    if (!us_thrown())
        US_LIFECYCLE_CALL(application, onCreate, loaded->application);
    if (!us_thrown())
        return loaded;
    guests = loaded->next;
    return NULL;
}

#endif
