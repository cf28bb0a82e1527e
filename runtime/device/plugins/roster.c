#include "device/plugins/roster.h"

#include "device/plugins.h"
#include "device/plugins/apps.h"
#include "device/plugins/modules.h"

#include <understudy/log.h>

#include <fnmatch.h>

static US_VECTOR(us_roster_entry) entries;
static us_strings installed_packages;
static const us_plugin_entry *linked_plugins;

static struct {
    char *name; /* NULL until plugins are started */
    bool of_installed_package;
} process;

us_roster_entry *us_roster_at(size_t index)
{
    return index < entries.count ? &entries.items[index] : NULL;
}

us_roster_entry *us_roster_find(const char *name)
{
    US_EACH(entry, entries) {
        if (us_streq(entry->spec.name, name))
            return entry;
    }
    return NULL;
}

bool us_roster_runs_here(void)
{
    return process.name != NULL;
}

bool us_roster_parse_new(const char *text, us_plugin_spec *spec, us_exception **error)
{
    if (!us_plugin_spec_parse(text, spec, error))
        return false;
    US_EACH(entry, entries) {
        if (us_plugin_spec_same_file(&entry->spec, spec) &&
            us_plugin_spec_same_settings(&entry->spec, spec)) {
            us_plugin_spec_free(spec);
            return us_fail(error, US_ILLEGAL_ARGUMENT, "the plugin %s is already loaded", entry->spec.name);
        }
    }
    char *name = us_strdup(spec->name);
    for (int number = 2; us_roster_find(spec->name); number++) {
        us_free(spec->name);
        spec->name = us_format("%s-%d", name, number);
    }
    us_free(name);
    return true;
}

static bool is_meant_for_here(const us_plugin_spec *spec)
{
    if (!process.name)
        return false;
    return spec->processes ? fnmatch(spec->processes, process.name, 0) == 0 : process.of_installed_package;
}

static us_plugin *new_plugin(const us_plugin_spec *spec)
{
    const char **arguments = us_alloc((spec->arguments.count + 1) * sizeof *arguments);
    for (size_t i = 0; i < spec->arguments.count; i++)
        arguments[i] = spec->arguments.items[i];
    us_plugin *plugin = us_plugin_new(spec->name, arguments);
    us_free((void *)arguments);
    return plugin;
}

static void warn_of_unread_arguments(const us_roster_entry *entry)
{
    for (size_t i = 0; i < entry->spec.arguments.count; i++) {
        if (!us_plugin_has_read_argument(entry->running, i))
            us_log_at('W', entry->spec.name, "The plugin has started without reading its argument '%s'",
                      entry->spec.arguments.items[i]);
    }
}

static bool start(us_roster_entry *entry, us_exception **error)
{
    if (!is_meant_for_here(&entry->spec))
        return true;
    us_plugin *plugin = new_plugin(&entry->spec);
    const int status =
        us_plugin_install(plugin, (us_plugin_entry)us_module_function(entry->module, "us_plugin_init"));
    us_exception *thrown = us_catch();
    if (status == 0 && !thrown) {
        entry->running = plugin;
        warn_of_unread_arguments(entry);
        return true;
    }
    us_fail(error, US_RUNTIME_EXCEPTION, "Unable to start plugin %s in %s: %s", entry->spec.name,
            process.name, thrown ? us_exception_text(thrown) : us_hook_error());
    us_exception_free(thrown);
    us_plugin_unload(plugin);
    return false;
}

static void discard(us_roster_entry *entry)
{
    if (entry->running)
        us_plugin_unload(entry->running);
    us_plugin_spec_free(&entry->spec);
    us_free(entry->copy);
}

bool us_roster_put(us_roster_entry entry, us_exception **error)
{
    us_roster_entry *place = us_roster_find(entry.spec.name);
    if (place) {
        discard(place);
        *place = entry;
    } else {
        US_PUSH(entries, entry);
        place = &US_LAST(entries);
    }
    return start(place, error);
}

void us_roster_remove(const char *name)
{
    us_roster_entry *entry = us_roster_find(name);
    if (!entry)
        return;
    discard(entry);
    US_REMOVE_AT(entries, (size_t)(entry - entries.items));
}

static bool add_at_boot(const char *text, us_exception **error)
{
    us_roster_entry entry = {0};
    if (!us_roster_parse_new(text, &entry.spec, error))
        return false;
    entry.module = us_modules_build_plugin(entry.spec.name, entry.spec.path, error);
    US_PUSH(entries, entry);
    return entry.module != NULL;
}

bool us_device_code_compile(const us_device_options *options, us_exception **error)
{
    for (size_t i = 0; i < options->installed_count; i++)
        US_PUSH(installed_packages, us_strdup(options->installed[i]->name));
    linked_plugins = options->linked.plugins;
    if (options->linked.package)
        us_app_code_link(options->linked.package, options->linked.app_init);
    bool compiled = true;
    for (size_t i = 0; compiled && i < options->plugin_count; i++)
        compiled = add_at_boot(options->plugins[i], error);
    compiled = compiled && us_app_code_compile(options->installed, options->installed_count, error) &&
               us_app_code_compile(options->guests, options->guest_count, error);
    if (!compiled)
        us_device_code_free();
    return compiled;
}

void us_device_code_free(void)
{
    US_EACH(entry, entries)
        discard(entry);
    US_VECTOR_FREE(entries);
    us_strings_free(&installed_packages);
    us_app_code_forget();
    us_modules_release();
}

bool us_device_code_start_plugins(const char *process_name, const char *package, us_exception **error)
{
    us_set_string(&process.name, process_name);
    process.of_installed_package = package && us_strings_contain(&installed_packages, package);
    for (size_t i = 0; process.of_installed_package && linked_plugins && linked_plugins[i]; i++) {
        if (us_plugin_install(us_plugin_new("linked", NULL), linked_plugins[i]) != 0)
            return us_fail(error, US_RUNTIME_EXCEPTION, "Unable to start the linked plugin in %s: %s",
                           process.name, us_hook_error());
    }
    US_EACH(entry, entries) {
        if (!start(entry, error))
            return false;
    }
    return true;
}
