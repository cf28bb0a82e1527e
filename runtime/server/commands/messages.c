/* The commands whose point is a message of ActivityThread.H. */
#include "server/commands/commands.h"

enum { TRIM_UI_HIDDEN = 20 };

static us_process_record *take_process(us_shell_call *call)
{
    const char *name = us_shell_take_options(call, NULL) ? us_shell_take(call, "PROCESS") : NULL;
    return name ? us_shell_find_process(name) : NULL;
}

static us_process_record *take_only_process(us_shell_call *call)
{
    us_process_record *process = take_process(call);
    return process && us_shell_take_end(call) ? process : NULL;
}

static bool parse_trim_level(const char *text, int32_t *level)
{
    static const struct {
        const char *name;
        int32_t level;
    } levels[] = {
        {"RUNNING_MODERATE", 5}, {"RUNNING_LOW", 10}, {"RUNNING_CRITICAL", 15}, {"HIDDEN", TRIM_UI_HIDDEN},
        {"BACKGROUND", 40},      {"MODERATE", 60},    {"COMPLETE", 80}};
    for (size_t i = 0; i < US_COUNT(levels); i++) {
        *level = levels[i].level;
        if (us_streq(text, levels[i].name))
            return true;
    }
    return *text >= '0' && *text <= '9' ? us_shell_parse_int(text, level)
                                        : us_shell_error("Unknown level option: %s", text);
}

void us_shell_am_trim_memory(us_shell_call *call)
{
    us_process_record *process = take_process(call);
    const char *text = process ? us_shell_take_last(call, "LEVEL") : NULL;
    int32_t level;
    if (!text || !parse_trim_level(text, &level))
        return;
    if (process->trim_level >= level) {
        us_throw(US_ILLEGAL_ARGUMENT, "Unable to set a higher trim level than current level");
    } else if (level >= TRIM_UI_HIDDEN && us_process_is_visible(process)) {
        us_throw(US_ILLEGAL_ARGUMENT, "Unable to set a background trim level on a foreground process");
    } else {
        process->trim_level = level;
        US_TELL_APP(process, scheduleTrimMemory, level);
    }
}

void us_shell_am_low_memory(us_shell_call *call)
{
    const bool all = !*call->arguments;
    const us_process_record *only = all ? NULL : take_only_process(call);
    US_EACH(process, us_system.processes) {
        if ((*process)->thread && (all || *process == only))
            US_TELL_APP(*process, scheduleLowMemory);
    }
}

void us_shell_am_fill_heap(us_shell_call *call)
{
    const us_process_record *process = take_only_process(call);
    if (process)
        US_TELL_APP(process, runGcWatchers);
}

void us_shell_am_gc(us_shell_call *call)
{
    const us_process_record *process = take_only_process(call);
    if (process)
        US_TELL_APP(process, processInBackground);
}

void us_shell_am_exit(us_shell_call *call)
{
    const us_process_record *process = take_only_process(call);
    if (process)
        US_TELL_APP(process, scheduleExit);
}

void us_shell_am_suicide(us_shell_call *call)
{
    const us_process_record *process = take_only_process(call);
    if (process)
        US_TELL_APP(process, scheduleSuicide);
}

void us_shell_am_dump_heap(us_shell_call *call)
{
    bool no_effect = false;
    const us_intent_option options[] = {
        {"-n", &no_effect, NULL}, {"-g", &no_effect, NULL}, {"-m", &no_effect, NULL}, {0}};
    const us_process_record *process = us_shell_take_options(call, options) ? take_process(call) : NULL;
    const char *path = process ? us_shell_take_last(call, "FILE") : NULL;
    if (path)
        US_TELL_APP(process, dumpHeap, path);
}

void us_shell_am_profile(us_shell_call *call)
{
    const char *verb = us_shell_take(call, "start or stop");
    const bool start = us_streq(verb, "start");
    if (!verb || !(start || us_streq(verb, "stop") ||
                   us_shell_usage_error(call, "'%s' is neither start nor stop", verb)))
        return;
    const us_process_record *process = take_process(call);
    if (process && (start ? us_shell_take_last(call, "FILE") != NULL : us_shell_take_end(call)))
        US_TELL_APP(process, scheduleMessage, "PROFILER_CONTROL", start);
}

static bool level_has(bool present, const char *message)
{
    return present || us_shell_error("API %d has no message %s", us_system.profile->api, message);
}

void us_shell_am_update_app_info(us_shell_call *call)
{
    if (!level_has(
            US_HAS_POINT(us_system.profile, us_application_thread_table.scheduleApplicationInfoChanged),
            "APPLICATION_INFO_CHANGED"))
        return;
    const char *user = us_shell_take(call, "USER");
    const char *name = user && us_shell_check_user(user) ? us_shell_take(call, "PACKAGE") : NULL;
    for (; name; name = *call->arguments ? *call->arguments++ : NULL) {
        const us_installed *installed = us_shell_find_package(name);
        US_EACH(process, us_system.processes) {
            if (installed && (*process)->thread && (*process)->package == installed->package)
                US_TELL_APP(*process, scheduleApplicationInfoChanged, installed->package);
        }
    }
}

void us_shell_am_send_message(us_shell_call *call)
{
    const us_process_record *process = take_process(call);
    const char *name = process ? us_shell_take(call, "NAME") : NULL;
    int32_t arg1 = 0;
    if (name && (!*call->arguments || us_shell_parse_int(*call->arguments++, &arg1)) &&
        us_shell_take_end(call))
        US_TELL_APP(process, scheduleMessage, name, arg1);
}

void us_shell_settings_put(us_shell_call *call)
{
    static us_bundle *settings;
    const char *space = us_shell_take_options(call, NULL) ? us_shell_take(call, "the namespace") : NULL;
    if (!space || !(us_streq(space, "system") || us_streq(space, "secure") || us_streq(space, "global") ||
                    us_shell_usage_error(call, "Invalid namespace '%s'", space)))
        return;
    const char *name = us_shell_take(call, "NAME"), *value = name ? us_shell_take_last(call, "VALUE") : NULL;
    if (!value)
        return;
    if (!settings)
        settings = us_bundle_new();
    us_bundle_put_string(settings, name, value);
    US_EACH(process, us_system.processes) {
        if ((*process)->thread)
            US_TELL_APP(*process, setCoreSettings, settings);
    }
}

void us_shell_dump_gfxinfo(us_shell_call *call)
{
    const us_process_record *process =
        level_has(us_system.profile->has_dump_gfxinfo, "DUMP_GFXINFO") ? take_only_process(call) : NULL;
    if (!process)
        return;
    us_shell_out("** Graphics info for pid %d [%s] **\n", process->pid, process->name);
    US_TELL_APP(process, dumpGfxInfo);
}
