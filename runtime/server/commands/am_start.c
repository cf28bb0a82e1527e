/* `am start`. */
#include "server/commands/commands.h"

#include "base/text.h"
#include "server/activities/activities.h"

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
