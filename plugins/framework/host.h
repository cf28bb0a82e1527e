/* The host: its stubs, and which of its processes and task affinities stand for a guest's. */
#ifndef FRAMEWORK_HOST_H
#define FRAMEWORK_HOST_H

#include <understudy/plugin.h>

static struct {
    us_plugin *plugin;
    const us_package *package;
    const char *name;
    us_context *context;
    us_loaded_apk *loaded_apk;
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
static bool host_init(us_plugin *plugin, us_application *application)
{
    host.plugin = plugin;
    host.context = us_context_of(application);
    host.package = US_CALL(context, getApplicationInfo, host.context);
    host.name = us_package_name(host.package);
    host.loaded_apk = us_activity_thread_table.getPackageInfoNoCheck(host.package);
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

/* In the handler of a proxy for `table`: makes the same call on another object. */
static void call_on(us_call *call, void *object, const void *table)
{
    const us_function *slot = (const us_function *)table + us_call_slot_index(call);
    US_ARGUMENT(call, void *, 0) = object;
    us_call_forward(call, us_object_method(object, NULL, table, slot));
}

/* Processes and task affinities */

enum { MAX_NAMES = 32 };

typedef const char *(*attribute)(const us_component *component);

typedef struct name_list {
    const char *names[MAX_NAMES];
    size_t count;
} name_list;

/* The place of a name in the list, which takes it in if it is new. */
static size_t name_list_index(name_list *list, const char *name)
{
    size_t index = 0;
    while (index < list->count && !us_streq(list->names[index], name))
        index++;
    if (index == list->count && index < MAX_NAMES)
        list->names[list->count++] = name;
    return index;
}

static bool has_own(attribute get, const us_component *component)
{
    const char *name = get(component);
    return !us_streq(name, us_package_name(us_component_package(component))) && !us_streq(name, host.name);
}

/*
 * The stubs' process or affinity that stands for the target's. The first stub has the one for a guest's
 * default. The others go to the guests' other names in manifest order, so every process computes the same.
 */
static const char *host_counterpart(attribute get, const us_component *target)
{
    name_list offered = {0}, wanted = {0};
    for (const us_component *stub = NULL; (stub = next_stub(US_ACTIVITY, stub));)
        name_list_index(&offered, get(stub));
    if (!has_own(get, target) || offered.count == 1)
        return offered.names[0];
    const us_component_kind last_kind = get == us_component_affinity ? US_ACTIVITY : US_PROVIDER;
    for (size_t i = 0; us_guest_at(i); i++) {
        for (us_component_kind kind = US_ACTIVITY; kind <= last_kind; kind++) {
            for (const us_component *each = NULL; (each = us_package_next(us_guest_at(i), kind, each));) {
                if (has_own(get, each))
                    name_list_index(&wanted, get(each));
            }
        }
    }
    return offered.names[1 + name_list_index(&wanted, get(target)) % (offered.count - 1)];
}

static bool belongs_here(const us_component *target)
{
    return us_streq(host_counterpart(us_component_process, target), us_process_name());
}

/* The next stub of the target's kind in the process that stands for the target's; NULL at the end. */
static const us_component *next_stub_for(const us_component *target, const us_component *previous)
{
    const char *process = host_counterpart(us_component_process, target);
    do
        previous = next_stub(us_component_kind_of(target), previous);
    while (previous && !us_streq(us_component_process(previous), process));
    return previous;
}

#endif
