/* The commands that start services and send broadcasts, and the settings that limit them. */
#include "server/commands/component_commands.h"

#include "os/binder/marshal.h"
#include "server/broadcasts/broadcasts.h"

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

/* Broadcasts */

#define WAITER "com.android.server.am.ActivityManagerShellCommand$IntentReceiver"

typedef struct waiter {
    bool finished;
    us_condition changed;
} waiter;

static void print_result(us_binder *self, const us_intent *intent, int32_t code, const char *data,
                         const us_bundle *extras, bool ordered, bool sticky)
{
    US_HELD_STRINGS(held);
    (void)intent, (void)ordered, (void)sticky;
    us_shell_out("Broadcast completed: result=%d", code);
    if (data)
        us_shell_out(", data=\"%s\"", data);
    if (extras)
        us_shell_out(", extras: %s", us_hold(&held, us_bundle_to_string(extras)));
    us_shell_out("\n");
    waiter *waiting = us_binder_data(self, WAITER);
    waiting->finished = true;
    us_condition_broadcast(&waiting->changed);
}

void us_shell_am_broadcast(us_shell_call *call)
{
    US_HELD_STRINGS(held);
    static const us_intent_receiver_methods methods = {print_result};
    const char *permission = NULL;
    bool as_root = false, no_wait = false, unused;
    const us_intent_option options[] = {{"--receiver-permission", NULL, &permission},
                                        {"--as-root", &as_root, NULL},
                                        {"--async", &no_wait, NULL},
                                        {"--allow-background-activity-starts", &unused, NULL},
                                        {0}};
    us_intent *intent = us_shell_take_intent(call, options);
    if (!intent)
        return;
    if (us_system.profile->skips_receivers_of_implicit_intents)
        us_intent_add_flags(intent, US_FLAG_RECEIVER_FROM_SHELL);
    us_shell_out("Broadcasting: %s\n", us_hold(&held, us_intent_to_string(intent)));

    us_caller caller = us_calling();
    caller.uid = as_root ? US_UID_ROOT : caller.uid;
    us_broadcast_record *broadcast = us_broadcast_new(&caller, intent, NULL);
    us_intent_free(intent);
    broadcast->permission = us_strdup(permission);
    broadcast->ordered = true;
    waiter waiting = {.finished = no_wait};
    if (!no_wait) {
        broadcast->result_to = us_binder_new(WAITER, NULL, &waiting);
        US_IMPLEMENT(broadcast->result_to, intent_receiver, &methods);
    }
    const bool queued = us_broadcast_send(broadcast);
    while (queued && !waiting.finished)
        us_condition_wait(&waiting.changed, US_FOREVER);
}

void us_shell_am_wait_for_broadcasts(us_shell_call *call)
{
    if (!us_shell_take_end(call))
        return;
    while (us_broadcasts.queue.count)
        us_condition_wait(&us_broadcasts.shortened, US_FOREVER);
    us_shell_out("All broadcast queues are idle!\n");
}

/* Settings */

static us_installed *take_package(us_shell_call *call)
{
    const char *name = us_shell_take_options(call, NULL) ? us_shell_take(call, "PACKAGE") : NULL;
    return name ? us_shell_find_package(name) : NULL;
}

void us_shell_am_make_uid_idle(us_shell_call *call)
{
    const us_installed *installed = take_package(call);
    if (installed && us_shell_take_end(call))
        us_uid_make_idle(us_uid_state_of(installed->uid));
}

/* Gives the word's place among the choices, or -1. */
static int32_t take_choice(us_shell_call *call, const char *what, const char *const *choices)
{
    const char *word = us_shell_take(call, what);
    for (int32_t i = 0; word && choices[i]; i++) {
        if (us_streq(word, choices[i]))
            return i;
    }
    if (word)
        us_shell_usage_error(call, "%s cannot be '%s'", what, word);
    return -1;
}

void us_shell_app_ops_set(us_shell_call *call)
{
    static const char *const ops[] = {"RUN_IN_BACKGROUND", "START_FOREGROUND", NULL};
    static const char *const modes[] = {"allow", "ignore", "deny", NULL};
    const us_installed *installed = take_package(call);
    const int32_t op = installed ? take_choice(call, "the operation", ops) : -1;
    const int32_t mode = op >= 0 ? take_choice(call, "the mode", modes) : -1;
    if (mode >= 0 && us_shell_take_end(call))
        us_uid_state_of(installed->uid)->ops[op] = (us_op_mode)mode;
}

void us_shell_device_idle_allow(us_shell_call *call)
{
    const char *word = us_shell_take_last(call, "the package");
    if (word && *word != '+' && *word != '-') {
        us_shell_usage_error(call, "Package must be prefixed with + or -: %s", word);
        return;
    }
    const us_installed *installed = word ? us_shell_find_package(word + 1) : NULL;
    if (!installed)
        return;
    us_uid_state_of(installed->uid)->allow_listed = *word == '+';
    us_shell_out("%s: %s\n", *word == '+' ? "Added" : "Removed", word + 1);
}

void us_shell_set_webview(us_shell_call *call)
{
    const us_installed *installed = take_package(call);
    if (!installed || !us_shell_take_end(call))
        return;
    us_webview_choose(installed->package);
    us_shell_out("Success\n");
}
