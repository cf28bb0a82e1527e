/* The shell's `plugin` command. */
#include "base/suggest.h"
#include "device/control_messages.h"
#include "device/plugins.h"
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

static bool load(us_driver *driver, const char *text, us_text *out, us_exception **error)
{
    us_plugin_spec spec;
    if (!us_roster_parse_new(text, &spec, error) || !put(driver, spec, error))
        return false;
    us_text_printf(out, "Loaded %s\n", spec.name);
    return true;
}

static bool reload(us_driver *driver, const us_roster_entry *entry, us_text *out, us_text *err)
{
    us_exception *error = NULL;
    const bool reloaded = put(driver, us_plugin_spec_copy(&entry->spec), &error);
    if (reloaded)
        us_text_printf(out, "Reloaded %s\n", entry->spec.name);
    else
        us_text_printf(err, "Error: %s\nThe old %s stays loaded.\n", us_exception_message(error),
                       entry->spec.name);
    us_exception_free(error);
    return reloaded;
}

static bool reload_all(us_driver *driver, us_text *out, us_text *err, us_exception **error)
{
    bool reloaded = us_roster_at(0) || us_fail(error, US_ILLEGAL_STATE, "no plugin is loaded");
    for (size_t i = 0; us_roster_at(i); i++)
        reloaded &= reload(driver, us_roster_at(i), out, err);
    return reloaded;
}

static bool unload(us_driver *driver, const us_roster_entry *entry, us_text *out)
{
    us_tell_everyone(driver, us_control_remove_plugin(entry->spec.name), NULL);
    us_text_printf(out, "Unloaded %s\n", entry->spec.name);
    us_roster_remove(entry->spec.name);
    return true;
}

static bool list(us_driver *driver, us_text *out)
{
    for (size_t i = 0; us_roster_at(i); i++)
        us_tell_everyone(driver, us_control_describe_plugin(us_roster_at(i)->spec.name), NULL);
    if (!us_roster_at(0))
        us_text_add(out, "No plugin is loaded.\n");
    return true;
}

static bool dispatch(us_driver *driver, const char *const *words, us_text *out, us_text *err,
                     us_exception **error)
{
    const char *verb = words[0], *operand = verb ? words[1] : NULL;
    const bool has_one = operand && !words[2];
    if (us_streq(verb, "list") && !operand)
        return list(driver, out);
    if (us_streq(verb, "load") && has_one)
        return load(driver, operand, out, error);
    if (us_streq(verb, "reload") && !operand)
        return reload_all(driver, out, err, error);
    if (!has_one || !(us_streq(verb, "reload") || us_streq(verb, "unload")))
        return us_fail(error, US_ILLEGAL_ARGUMENT, "usage: " USAGE);
    const us_roster_entry *entry = find(operand, error);
    return entry && (us_streq(verb, "reload") ? reload(driver, entry, out, err) : unload(driver, entry, out));
}

bool us_device_plugin_command(us_driver *driver, const char *const *words, us_text *out, us_text *err)
{
    us_exception *error = NULL;
    const bool done = dispatch(driver, words + us_streq(words[0], "plugin"), out, err, &error);
    if (error)
        us_text_printf(err, "Error: %s\n", us_exception_message(error));
    us_exception_free(error);
    return done;
}
