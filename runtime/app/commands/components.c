/* The commands by which the resumed activity uses services, broadcasts and providers. */
#include "app/commands/commands.h"

#include "app/thread/components.h"

#define TAG "Shell"

/* A connection that `activity bind-service` has made. */
typedef struct binding {
    us_service_connection connection;
    uint32_t activity; /* its hash, which outlives it */
    us_intent *intent;
} binding;

static US_VECTOR(binding *) bindings;

void us_shell_activity_start_service(us_shell_call *call, us_activity *activity)
{
    bool foreground = false;
    us_intent *intent = us_shell_parse_intent(call->arguments,
                                              (us_intent_option[]){{"--foreground", &foreground, NULL}, {0}});
    if (!intent)
        return;
    us_context *context = us_context_of(activity);
    us_component_name *name = foreground ? US_CALL(context, startForegroundService, context, intent)
                                         : US_CALL(context, startService, context, intent);
    if (!name && !us_thrown())
        us_shell_err("Warning: startService returned null: no service started\n");
    us_free(name);
    us_intent_free(intent);
}

void us_shell_activity_stop_service(us_shell_call *call, us_activity *activity)
{
    us_intent *intent = us_shell_parse_intent(call->arguments, NULL);
    us_context *context = us_context_of(activity);
    if (intent && !US_CALL(context, stopService, context, intent) && !us_thrown())
        us_shell_err("Warning: stopService returned false: the service was not running\n");
    us_intent_free(intent);
}

static void log_news(const char *callback, const us_component_name *name)
{
    US_HELD_STRINGS(held);
    us_log(TAG, "%s %s", callback, us_hold(&held, us_component_name_flatten_short(name)));
}

static void on_connected(us_service_connection *self, const us_component_name *name, us_binder *service)
{
    (void)self, (void)service;
    log_news("onServiceConnected", name);
}

#define LOGS(function, callback) \
    static void function(us_service_connection *self, const us_component_name *name) \
    { \
        (void)self; \
        log_news(callback, name); \
    }

LOGS(on_disconnected, "onServiceDisconnected")
LOGS(on_binding_died, "onBindingDied")
LOGS(on_null_binding, "onNullBinding")

void us_shell_activity_bind_service(us_shell_call *call, us_activity *activity)
{
    bool no_create = false;
    us_intent *intent =
        us_shell_parse_intent(call->arguments, (us_intent_option[]){{"--no-create", &no_create, NULL}, {0}});
    if (!intent)
        return;
    us_context *context = us_context_of(activity);
    binding *made = US_NEW(binding);
    *made = (binding){{on_connected, on_disconnected, on_binding_died, on_null_binding, NULL},
                      us_object_hash(&context->object),
                      intent};
    US_PUSH(bindings, made);
    if (!US_CALL(context, bindService, context, intent, &made->connection,
                 no_create ? 0 : US_BIND_AUTO_CREATE) &&
        !us_thrown())
        us_shell_err("Warning: bindService returned false: no service bound\n");
}

/* With no connection to go by, it passes one that was never bound, and fails as such a call does. */
void us_shell_activity_unbind_service(us_shell_call *call, us_activity *activity)
{
    us_intent *intent = us_shell_parse_intent(call->arguments, NULL);
    if (!intent)
        return;
    us_context *context = us_context_of(activity);
    binding *found = NULL;
    US_EACH(each, bindings) {
        if ((*each)->activity == us_object_hash(&context->object) &&
            us_intent_filter_equals((*each)->intent, intent))
            found = *each;
    }
    us_service_connection unknown = {0};
    US_CALL(context, unbindService, context, found ? &found->connection : &unknown);
    if (found)
        found->activity = 0;
    us_intent_free(intent);
}

static void print_result(us_receiver *self, us_context *context, const us_intent *intent)
{
    (void)context, (void)intent;
    const us_pending_result *result = us_receiver_result(self);
    us_shell_out("Broadcast completed: result=%d", us_result_code(result));
    if (us_result_data(result))
        us_shell_out(", data=\"%s\"", us_result_data(result));
    us_shell_out("\n");
}

void us_shell_activity_send_broadcast(us_shell_call *call, us_activity *activity)
{
    bool ordered = false, sticky = false;
    const char *permission = NULL;
    const us_intent_option options[] = {{"--ordered", &ordered, NULL},
                                        {"--sticky", &sticky, NULL},
                                        {"--receiver-permission", NULL, &permission},
                                        {0}};
    us_intent *intent = us_shell_parse_intent(call->arguments, options);
    if (!intent)
        return;
    us_context *context = us_context_of(activity);
    us_receiver *last = ordered ? us_receiver_new(print_result, NULL) : NULL;
    if (sticky && (ordered || permission))
        us_shell_error("--sticky goes with neither --ordered nor --receiver-permission");
    else if (sticky)
        US_CALL(context, sendStickyBroadcast, context, intent);
    else if (ordered)
        US_CALL(context, sendOrderedBroadcast, context, intent, permission, last, 0, NULL, NULL);
    else
        US_CALL(context, sendBroadcast, context, intent, permission);
    us_release(last);
    us_intent_free(intent);
}

static void log_broadcast(us_receiver *self, us_context *context, const us_intent *intent)
{
    US_HELD_STRINGS(held);
    (void)self, (void)context;
    us_log(TAG, "onReceive %s", us_hold(&held, us_intent_to_string(intent)));
}

static bool read_filter(const char *const *arguments, us_filter *filter, int32_t *flags)
{
    for (int32_t priority; *arguments; arguments++) {
        if (us_streq(*arguments, "--exported"))
            *flags |= US_RECEIVER_EXPORTED;
        else if (us_streq(*arguments, "--not-exported"))
            *flags |= US_RECEIVER_NOT_EXPORTED;
        else if (**arguments != '-')
            us_filter_add_action(filter, *arguments);
        else if (!us_streq(*arguments, "--priority") || !arguments[1])
            return us_shell_error("Unknown option, or one without its value: %s", *arguments);
        else if (us_shell_parse_int(*++arguments, &priority))
            us_filter_set_priority(filter, priority);
        else
            return false;
    }
    return us_filter_action_count(filter) || us_shell_error("ACTION is missing");
}

void us_shell_activity_register_receiver(us_shell_call *call, us_activity *activity)
{
    us_filter *filter = us_filter_new(NULL);
    us_receiver *receiver = us_receiver_new(log_broadcast, NULL);
    us_context *context = us_context_of(activity);
    int32_t flags = 0;
    if (read_filter(call->arguments, filter, &flags))
        us_intent_free(US_CALL(context, registerReceiver, context, receiver, filter, NULL, NULL, flags));
    us_release(receiver);
    us_filter_free(filter);
}

void us_shell_activity_query(us_shell_call *call, us_activity *activity)
{
    if (!call->arguments[0] || call->arguments[1]) {
        us_shell_error("usage: activity query URI");
        return;
    }
    us_context *context = us_context_of(activity);
    us_content_resolver *resolver = US_CALL(context, getContentResolver, context);
    us_uri *uri = us_uri_parse(*call->arguments);
    us_cursor *cursor =
        resolver ? US_CALL(content_resolver, query, resolver, uri, NULL, NULL, NULL, NULL) : NULL;
    us_shell_print_rows(cursor);
    us_cursor_close(cursor);
    us_uri_free(uri);
}
