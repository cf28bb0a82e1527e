/* The commands that start and stop services. */
#include "server/commands/commands.h"

#include "base/held.h"

static void start_service(us_shell_call *call, bool foreground)
{
    US_HELD_STRINGS(held);
    us_intent *intent = us_shell_take_intent(call, NULL);
    if (!intent)
        return;
    us_shell_out("Starting service: %s\n", us_hold(&held, us_intent_to_string(intent)));
    us_component_name *result = us_activity_manager_service_table.startService(
        us_system.activity_service, NULL, intent, us_intent_type(intent), foreground, US_SHELL_PACKAGE);
    if (!result && !us_thrown())
        us_shell_error("Not found; no service started.");
    else if (result && us_streq(result->package, "!"))
        us_shell_error("Requires permission %s", result->class_name);
    else if (result && (us_streq(result->package, "!!") || us_streq(result->package, "?")))
        us_shell_error("%s", result->class_name);
    us_free(result);
    us_intent_free(intent);
}

void us_shell_am_start_service(us_shell_call *call)
{
    start_service(call, false);
}

void us_shell_am_start_foreground_service(us_shell_call *call)
{
    if (us_system.profile->start_foreground_timeout_ms)
        start_service(call, true);
    else
        us_shell_error("unknown command '%s': it came with API 26", call->command->name);
}

void us_shell_am_stop_service(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    us_intent *intent = us_shell_take_intent(call, NULL);
    if (!intent)
        return;
    us_shell_out("Stopping service: %s\n", us_hold(&held, us_intent_to_string(intent)));
    const int32_t result = us_activity_manager_service_table.stopService(us_system.activity_service, NULL,
                                                                         intent, us_intent_type(intent));
    us_shell_err("%s\n", result > 0    ? "Service stopped"
                         : result == 0 ? "Service not stopped: was not running."
                                       : "Error stopping service");
    if (result < 0)
        us_shell_fail();
    us_intent_free(intent);
}
