#include "hooks/plugin.h"

#include "hooks/point.h"

#include <stdlib.h>
#include <string.h>

typedef struct us_undo {
    void (*run)(void *data);
    void *data;
    struct us_undo *earlier;
} us_undo;

typedef struct swap {
    const void **location;
    const void *value, *previous;
    struct swap *earlier; /* of any plugin */
} swap;

static swap *last_swap;

us_plugin *us_plugin_new(const char *name, const char *const *arguments)
{
    size_t count = 0;
    while (arguments && arguments[count])
        count++;
    us_plugin *plugin = us_engine_keep(sizeof *plugin);
    plugin->name = us_engine_keep_text(name);
    plugin->arguments = us_engine_keep((count + 1) * sizeof *plugin->arguments);
    plugin->asked_for = us_engine_keep(count + 1);
    for (size_t i = 0; i < count; i++)
        plugin->arguments[i] = us_engine_keep_text(arguments[i]);
    return plugin;
}

const char *us_plugin_name(const us_plugin *plugin)
{
    return plugin->name;
}

const char *us_plugin_argument(const us_plugin *plugin, const char *key, const char *fallback)
{
    const size_t length = strlen(key);
    const char *value = fallback;
    for (const char **argument = plugin->arguments; *argument; argument++) {
        if (strncmp(*argument, key, length) != 0)
            continue;
        const char *rest = *argument + length;
        if (*rest == '=' || *rest == '\0') {
            value = *rest ? rest + 1 : rest;
            US_PUBLISH(plugin->asked_for[argument - plugin->arguments], true);
        }
    }
    return value;
}

bool us_plugin_has_read_argument(const us_plugin *plugin, size_t index)
{
    return US_CURRENT(plugin->asked_for[index]);
}

void us_plugin_set_priority(us_plugin *plugin, int priority)
{
    plugin->priority = priority;
}

void us_plugin_hide(us_plugin *plugin)
{
    plugin->hidden = true;
}

void us_plugin_defer(us_plugin *plugin, void (*undo)(void *data), void *data)
{
    us_undo *entry = us_engine_keep(sizeof *entry);
    us_engine_lock();
    *entry = (us_undo){undo, data, plugin->last_undo};
    plugin->last_undo = entry;
    us_engine_unlock();
}

/* If a later swap covers this one, that one inherits the value to restore. */
static void undo_swap(void *data)
{
    const swap *undone = data;
    swap *covering = NULL, **link = &last_swap;
    us_engine_lock();
    for (; *link != undone; link = &(*link)->earlier)
        if ((*link)->location == undone->location)
            covering = *link;
    *link = undone->earlier;
    if (covering)
        covering->previous = undone->previous;
    else if (*undone->location == undone->value)
        US_PUBLISH(*undone->location, undone->previous);
    us_engine_unlock();
}

void us_plugin_swap(us_plugin *plugin, void *location, const void *value)
{
    swap *entry = us_engine_keep(sizeof *entry);
    us_engine_lock();
    *entry = (swap){location, value, *(const void **)location, last_swap};
    last_swap = entry;
    US_PUBLISH(*entry->location, value);
    us_plugin_defer(plugin, undo_swap, entry);
    us_engine_unlock();
}

static int remember_failure(us_plugin *plugin, int status)
{
    if (plugin && !plugin->error) {
        plugin->error = us_engine_keep_text(us_hook_error());
        plugin->error_code = status;
    }
    return status;
}

int us_plugin_fail(us_plugin *plugin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *reason = us_engine_format_list(format, arguments);
    va_end(arguments);
    us_engine_fail(US_EINIT, "%s", reason);
    free(reason);
    us_plugin_clear_error(plugin);
    return remember_failure(plugin, US_EINIT);
}

void us_plugin_clear_error(us_plugin *plugin)
{
    plugin->error = NULL;
}

us_hook *us_hook_new(us_plugin *plugin)
{
    us_hook *hook = us_engine_keep(sizeof *hook);
    hook->plugin = plugin;
    if (plugin) {
        us_engine_lock();
        hook->removed = plugin->unloaded;
        hook->earlier = plugin->last_hook;
        plugin->last_hook = hook;
        us_engine_unlock();
    }
    return hook;
}

int us_request_begin(us_plugin *plugin, us_hook **hook)
{
    us_engine_lock();
    *hook = us_hook_new(plugin);
    if (!plugin)
        return us_engine_fail(US_EINVALID, "a hook needs a plugin to own it");
    return plugin->unloaded ? us_engine_fail(US_EINVALID, "the plugin %s is unloaded", plugin->name) : 0;
}

int us_request_end(us_hook *hook, int status)
{
    if (status != 0) {
        remember_failure(hook->plugin, status);
        us_hook_remove(hook);
    }
    us_engine_unlock();
    return status;
}

us_hook *us_plugin_last_hook(const us_plugin *plugin)
{
    us_engine_lock();
    us_hook *hook = plugin->last_hook;
    us_engine_unlock();
    return hook;
}

void us_hook_remove(us_hook *hook)
{
    if (!hook)
        return;
    us_engine_lock();
    US_PUBLISH(hook->removed, true);
    for (; hook->links; hook->links = hook->links->sibling)
        us_chain_remove(hook->links);
    us_engine_unlock();
}

size_t us_plugin_hook_count(const us_plugin *plugin)
{
    size_t count = 0;
    us_engine_lock();
    for (const us_hook *hook = plugin->last_hook; hook; hook = hook->earlier)
        for (const us_link *link = hook->links; link; link = link->sibling)
            count++;
    us_engine_unlock();
    return count;
}

static us_undo *take_undo(us_plugin *plugin)
{
    us_engine_lock();
    us_undo *undo = plugin->last_undo;
    if (undo)
        plugin->last_undo = undo->earlier;
    us_engine_unlock();
    return undo;
}

void us_plugin_unload(us_plugin *plugin)
{
    us_engine_lock();
    plugin->unloaded = true;
    for (; plugin->last_hook; plugin->last_hook = plugin->last_hook->earlier)
        us_hook_remove(plugin->last_hook);
    us_engine_unlock();
    for (const us_undo *undo; (undo = take_undo(plugin));)
        undo->run(undo->data);
}

int us_plugin_install(us_plugin *plugin, us_plugin_entry entry)
{
    const int returned = entry(plugin);
    if (returned == 0 && !plugin->error)
        return 0;
    us_plugin_unload(plugin);
    if (plugin->error)
        return us_engine_fail(plugin->error_code, "%s", plugin->error);
    return us_engine_fail(US_EINIT, "its entry point returned %d", returned);
}
