/* The shell's `plugin` command. */
#include "base/suggest.h"
#include "device/commands/commands.h"
#include "device/control_messages.h"
#include "device/plugins/control.h"
#include "device/plugins/modules.h"

#include <understudy/binder.h>

#define USAGE "plugin load P[:KEY=VALUE]...[@GLOB] | reload [NAME] | unload NAME | list"

/* Takes over `spec`. If one process cannot start the new code, all go back to what they had. */
static bool put(us_driver *driver, us_plugin_spec spec, us_exception **error)
{
    us_roster_entry entry = {.spec = spec};
    entry.module = us_modules_build_shared(spec.name, spec.path, &entry.copy, error);
    if (entry.module && us_tell_everyone(driver, us_control_put_plugin(&entry), error))
        return us_roster_put(entry, error);
    const us_roster_entry *old = us_roster_find(spec.name);
    if (entry.module)
        us_tell_everyone(driver, old ? us_control_put_plugin(old) : us_control_remove_plugin(spec.name),
                         NULL);
    us_plugin_spec_free(&entry.spec);
    us_free(entry.copy);
    return false;
}

/* By its name, or by what it was loaded with. */
static const us_roster_entry *find(const char *word, us_exception **error)
{
    const us_roster_entry *found = us_roster_find(word), *entry;
    if (found)
        return found;
    us_plugin_spec spec;
    const bool names_a_file = us_plugin_spec_parse(word, &spec, NULL);
    us_suggestion suggestion = {.typed = word};
    for (size_t i = 0; (entry = us_roster_at(i)); i++) {
        us_suggestion_offer(&suggestion, entry->spec.name);
        const bool same_file = us_streq(entry->spec.path, word) ||
                               (names_a_file && us_plugin_spec_same_file(&entry->spec, &spec));
        if (same_file && (!found || us_plugin_spec_same_settings(&entry->spec, &spec)))
            found = entry;
    }
    us_plugin_spec_free(&spec);
    if (!found)
        us_fail(error, US_ILLEGAL_ARGUMENT, "no plugin '%s' is loaded%s", word,
                us_suggestion_hint(&suggestion));
    return found;
}

static void load(us_driver *driver, const char *text, us_exception **error)
{
    us_plugin_spec spec;
    if (us_roster_parse_new(text, &spec, error) && put(driver, spec, error))
        us_shell_out("Loaded %s\n", spec.name);
}

static void reload(us_driver *driver, const us_roster_entry *entry)
{
    us_exception *error = NULL;
    if (put(driver, us_plugin_spec_copy(&entry->spec), &error)) {
        us_shell_out("Reloaded %s\n", entry->spec.name);
        return;
    }
    us_shell_error_from(error);
    us_shell_err("The old %s stays loaded.\n", entry->spec.name);
}

static void reload_all(us_driver *driver)
{
    if (!us_roster_at(0))
        us_shell_error("no plugin is loaded");
    for (size_t i = 0; us_roster_at(i); i++)
        reload(driver, us_roster_at(i));
}

static void unload(us_driver *driver, const us_roster_entry *entry)
{
    us_tell_everyone(driver, us_control_remove_plugin(entry->spec.name), NULL);
    us_shell_out("Unloaded %s\n", entry->spec.name);
    us_roster_remove(entry->spec.name);
}

static void list(us_driver *driver)
{
    for (size_t i = 0; us_roster_at(i); i++)
        us_tell_everyone(driver, us_control_describe_plugin(us_roster_at(i)->spec.name), NULL);
    if (!us_roster_at(0))
        us_shell_out("No plugin is loaded.\n");
}

void us_shell_plugin(us_shell_call *call, us_device *device)
{
    const char *verb = call->words[1], *operand = verb ? call->words[2] : NULL;
    const bool has_one = operand && !call->words[3];
    const us_roster_entry *entry;
    us_exception *error = NULL;
    if (us_streq(verb, "list") && !operand)
        list(device->driver);
    else if (us_streq(verb, "load") && has_one)
        load(device->driver, operand, &error);
    else if (us_streq(verb, "reload") && !operand)
        reload_all(device->driver);
    else if (!has_one || !(us_streq(verb, "reload") || us_streq(verb, "unload")))
        us_shell_error("usage: " USAGE);
    else if ((entry = find(operand, &error)))
        (us_streq(verb, "reload") ? reload : unload)(device->driver, entry);
    if (error)
        us_shell_error_from(error);
}
