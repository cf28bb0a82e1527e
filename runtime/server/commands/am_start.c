/* `am start` and `am instrument`: the commands that can wait for an app. */
#include "server/commands/commands.h"

#include "base/text.h"
#include "server/activities/activities.h"

#include <stdlib.h>

enum { INSTRUMENTATION_LIMIT_MS = 20 * 60 * 1000 };

static bool stop_target(const us_intent *intent, const char *type)
{
    us_matches matches = {0};
    const char *package = us_intent_component(intent) ? us_intent_component(intent)->package : NULL;
    if (!package) {
        us_world_query(&(us_query){.world = us_system.world,
                                   .kind = US_ACTIVITY,
                                   .intent = intent,
                                   .type = type,
                                   .caller_uid = US_UID_SHELL},
                       &matches);
        package = matches.count == 1 ? matches.items[0].component->package->name : NULL;
    }
    if (package) {
        us_shell_out("Stopping: %s\n", package);
        us_activity_manager_steps_table.forceStopPackageLocked(package, "from the shell");
        us_system_settle();
        us_await_idle_top();
    } else {
        char *text = us_intent_to_string(intent);
        us_shell_error("Intent %s: %s",
                       matches.count ? "matches multiple activities; can't stop"
                                     : "does not match any activities",
                       text);
        us_free(text);
    }
    US_VECTOR_FREE(matches);
    return package != NULL;
}

static void describe_result(us_text *text, int32_t code, const us_intent *intent)
{
    static const struct {
        us_start_result result;
        const char *line;
        bool names_intent;
    } lines[] = {
        {US_START_TASK_TO_FRONT,
         "Warning: Activity not started, its current task has been brought to the front", false},
        {US_START_DELIVERED_TO_TOP,
         "Warning: Activity not started, intent has been delivered to currently running top-most instance.",
         false},
        {US_START_RETURN_INTENT_TO_CALLER,
         "Warning: Activity not started because intent should be handled by the caller", false},
        {US_START_SWITCHES_CANCELED,
         "Warning: Activity not started because the  current activity is being kept for the user.", false},
        {US_START_INTENT_NOT_RESOLVED, "Error: Activity not started, unable to resolve ", true},
        {US_START_FORWARD_AND_REQUEST_CONFLICT,
         "Error: Activity not started, you requested to both forward and receive its result", false},
        {US_START_PERMISSION_DENIED, "Error: Activity not started, you do not have permission to access it.",
         false},
        {US_START_NOT_VOICE_COMPATIBLE, "Error: Activity not started, voice control not allowed for: ", true},
        {US_START_NOT_CURRENT_USER_ACTIVITY,
         "Error: Not allowed to start background user activity that shouldn't be displayed for all users.",
         false},
    };
    const us_component_name *name = us_intent_component(intent);
    if (code == us_start_code(US_START_CLASS_NOT_FOUND) && name) {
        us_text_printf(text, "Error type 3\nError: Activity class {%s/%s} does not exist.\n", name->package,
                       name->class_name);
        return;
    }
    for (size_t i = 0; i < US_COUNT(lines); i++) {
        if (code == us_start_code(lines[i].result)) {
            char *subject = lines[i].names_intent ? us_intent_to_string(intent) : NULL;
            us_text_printf(text, "%s%s\n", lines[i].line, subject ? subject : "");
            us_free(subject);
            return;
        }
    }
    us_text_printf(text, "Error: Activity not started, unknown error code %d\n", code);
}

/* False if the code is an error. */
static bool print_result(int32_t code, const us_intent *intent, bool wait)
{
    if (code == us_start_code(US_START_SUCCESS))
        return true;
    us_text text = {0};
    describe_result(&text, code, intent);
    (wait ? us_shell_out : us_shell_err)("%s", us_text_string(&text));
    const bool warning = us_starts_with(us_text_string(&text), "Warning");
    if (!warning)
        us_shell_fail();
    us_text_free(&text);
    return warning;
}

static void wait_and_report(int64_t began_ms, uint64_t launches_before)
{
    static const char *const states[] = {"UNKNOWN (0)", "COLD", "WARM", "HOT", "RELAUNCH"};
    const bool in_time = us_await_idle_top();
    us_launch launch = *us_last_launch();
    if (launch.serial == launches_before)
        launch = (us_launch){0};
    const us_activity_record *top = us_stack_top(&us_system.stack);
    us_shell_out("Status: %s\n", in_time && !(top && top->idle_timed_out) ? "ok" : "timeout");
    if (us_system.profile->reports_launch_state)
        us_shell_out("LaunchState: %s\n", states[launch.total_ms < 0 ? US_LAUNCH_UNKNOWN : launch.state]);
    if (top) {
        char *name = us_short_name(top->info);
        us_shell_out("Activity: %s\n", name);
        us_free(name);
    }
    if (launch.this_ms >= 0 && !us_system.profile->reports_launch_state)
        us_shell_out("ThisTime: %lld\n", (long long)launch.this_ms);
    if (launch.total_ms >= 0)
        us_shell_out("TotalTime: %lld\n", (long long)launch.total_ms);
    us_shell_out("WaitTime: %lld\nComplete\n", (long long)(us_uptime() - began_ms));
}

static bool start_once(us_intent *intent, const char *type, bool wait)
{
    char *text = us_intent_to_string(intent);
    us_shell_out("Starting: %s\n", text);
    us_free(text);
    us_intent_add_flags(intent, US_FLAG_ACTIVITY_NEW_TASK);

    const int64_t began_ms = us_uptime();
    const uint64_t launches_before = us_last_launch()->serial;
    const int32_t code = us_activity_task_manager_service_table.startActivity(
        us_system.activity_service, NULL, US_SHELL_PACKAGE, intent, type, NULL, -1, 0, NULL);
    if (us_thrown() || !print_result(code, intent, wait))
        return false;
    if (wait)
        wait_and_report(began_ms, launches_before);
    return true;
}

void us_shell_am_start(us_shell_call *call)
{
    bool wait = false, stop = false, no_effect = false;
    const char *repeat_text = "1", *unused = NULL;
    const us_intent_option options[] = {
        {"-W", &wait, NULL},
        {"-S", &stop, NULL},
        {"-R", NULL, &repeat_text},
        /* There is no debugger, profiler or second display. */
        {"-D", &no_effect, NULL},
        {"-N", &no_effect, NULL},
        {"--track-allocation", &no_effect, NULL},
        {"--streaming", &no_effect, NULL},
        {"--splashscreen-show-icon", &no_effect, NULL},
        {"-P", NULL, &unused},
        {"--start-profiler", NULL, &unused},
        {"--sampling", NULL, &unused},
        {"--display", NULL, &unused},
        {"--windowingMode", NULL, &unused},
        {0},
    };
    us_intent *intent = us_shell_take_intent(call, options);
    int32_t repeat;
    if (intent && us_shell_parse_int(repeat_text, &repeat)) {
        char *type = us_system_resolve_type(intent);
        while ((!stop || stop_target(intent, type)) && start_once(intent, type, wait) && --repeat > 0) {
            us_await_idle_top();
            us_activity_record *top = us_stack_top(&us_system.stack);
            if (top && !top->home)
                us_record_cancel(top, "unhandled-back");
            us_system_settle();
            us_await_idle_top();
        }
        us_free(type);
    }
    us_intent_free(intent);
}

/* am instrument */

typedef struct watch {
    bool raw, ended;
    us_condition ending;
    int32_t result_code;
    us_bundle *results;
} watch;

static void on_instrumentation_end(int32_t result_code, const us_bundle *results, void *data)
{
    watch *watching = data;
    watching->ended = true;
    watching->result_code = result_code;
    watching->results = us_bundle_copy(results);
    us_instrumentation_watch(NULL, NULL);
    us_condition_broadcast(&watching->ending);
}

static int compare_keys(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void print_results(const watch *watching, const char *label, const char *code_label)
{
    const char *stream = us_bundle_get_string(watching->results, "stream");
    if (stream && !watching->raw) {
        us_shell_out("%s\n", stream);
        return;
    }
    us_names keys = {0};
    for (size_t i = 0; i < us_bundle_size(watching->results); i++)
        US_PUSH(keys, us_bundle_key_at(watching->results, i));
    if (keys.count)
        qsort((void *)keys.items, keys.count, sizeof *keys.items, compare_keys);
    US_EACH(key, keys) {
        char *value = us_bundle_value_to_string(watching->results, *key);
        us_shell_out("INSTRUMENTATION_%s: %s=%s\n", label, *key, value);
        us_free(value);
    }
    US_VECTOR_FREE(keys);
    us_shell_out("INSTRUMENTATION_%s: %d\n", code_label, watching->result_code);
}

static us_component_name *instrumentation_named(const char *text)
{
    if (strchr(text, '/')) {
        us_component_name *name = us_component_name_parse(text);
        if (!name)
            us_throw(US_ILLEGAL_ARGUMENT, "Bad component name: %s", text);
        return name;
    }
    const us_installed *owner = us_world_find(us_system.world, text);
    const size_t count = owner ? owner->package->instrumentations.count : 0;
    if (count == 1)
        return us_component_name_new(text, owner->package->instrumentations.items[0].name);
    us_throw(US_ILLEGAL_ARGUMENT, "%s: %s",
             count ? "Found multiple instrumentations" : "No instrumentation found for", text);
    return NULL;
}

static void instrument(const us_component_name *name, const us_bundle *arguments, bool wait, bool raw)
{
    watch watching = {.raw = raw};
    us_instrumentation_watch(wait ? on_instrumentation_end : NULL, &watching);
    const bool started = us_activity_manager_steps_table.startInstrumentation(name, arguments);
    us_system_settle();
    if (started && wait && !watching.ended && !us_condition_wait(&watching.ending, INSTRUMENTATION_LIMIT_MS))
        us_shell_error("the instrumentation has not called finish() within 20 minutes of the device's time");
    us_instrumentation_watch(NULL, NULL);
    if (watching.ended)
        print_results(&watching, started ? "RESULT" : "STATUS", started ? "CODE" : "STATUS_CODE");
    if (!started && !us_thrown())
        us_throw("android.util.AndroidException", "INSTRUMENTATION_FAILED: %s/%s", name->package,
                 name->class_name);
    us_bundle_free(watching.results);
}

void us_shell_am_instrument(us_shell_call *call)
{
    bool wait = false, raw = false, no_effect = false, valid = true;
    const us_intent_option options[] = {
        {"-w", &wait, NULL},
        {"-r", &raw, NULL},
        {"--no-window-animation", &no_effect, NULL},
        {"--no_window_animation", &no_effect, NULL},
        {"--no-hidden-api-checks", &no_effect, NULL},
        {0},
    };
    us_bundle *arguments = us_bundle_new();
    while (valid && us_starts_with(*call->arguments, "-")) {
        if (!us_streq(*call->arguments, "-e")) {
            valid = us_shell_take_option(call, options);
            continue;
        }
        call->arguments++;
        const char *key = us_shell_take(call, "NAME"), *value = key ? us_shell_take(call, "VALUE") : NULL;
        valid = value != NULL;
        if (valid)
            us_bundle_put_string(arguments, key, value);
    }
    const char *text = valid ? us_shell_take_last(call, "COMPONENT") : NULL;
    us_component_name *name = text ? instrumentation_named(text) : NULL;
    if (name)
        instrument(name, arguments, wait, raw);
    us_free(name);
    us_bundle_free(arguments);
}
