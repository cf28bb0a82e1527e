/* What services, receivers and providers share in an app's process, and what they add to its tables. */
#ifndef US_APP_THREAD_COMPONENTS_H
#define US_APP_THREAD_COMPONENTS_H

#include "app/thread/activity_thread.h"
#include "app/thread/h.h"
#include "base/passing.h"
#include "base/points.h"
#include "content/level.h"

#include <understudy/log.h>
#include <understudy/provider.h>
#include <understudy/receiver.h>

/* For the arguments of a format: see us_passing(). */
#define US_INTENT_TEXT(intent) us_passing((intent) ? us_intent_to_string(intent) : NULL)

/* A call to the activity manager, through whatever a plugin has put in its place. */
#define US_CALL_MANAGER(method, ...) \
    __extension__({ \
        us_binder *us_manager = us_activity_manager(); \
        US_CALL(activity_manager, method, us_manager, __VA_ARGS__); \
    })

/* X(table, method, function): the slots that are filled from here. */
#define US_CONTEXT_COMPONENT_CALLS(X) \
    X(context, startService, us_context_start_service) \
    X(context, startForegroundService, us_context_start_foreground_service) \
    X(context, stopService, us_context_stop_service) \
    X(context, bindService, us_context_bind_service) \
    X(context, bindIsolatedService, us_context_bind_isolated_service) \
    X(context, unbindService, us_context_unbind_service) \
    X(context, sendBroadcast, us_context_send_broadcast) \
    X(context, sendOrderedBroadcast, us_context_send_ordered_broadcast) \
    X(context, sendStickyBroadcast, us_context_send_sticky_broadcast) \
    X(context, removeStickyBroadcast, us_context_remove_sticky_broadcast) \
    X(context, registerReceiver, us_context_register_receiver) \
    X(context, unregisterReceiver, us_context_unregister_receiver) \
    X(context, getContentResolver, us_context_get_content_resolver) \
    X(context, checkPermission, us_context_check_permission) \
    X(context, checkUriPermission, us_context_check_uri_permission) \
    X(context, grantUriPermission, us_context_grant_uri_permission) \
    X(context, revokeUriPermission, us_context_revoke_uri_permission)

#define US_THREAD_COMPONENT_CALLS(X) \
    X(application_thread, scheduleCreateService, us_schedule_create_service) \
    X(application_thread, scheduleServiceArgs, us_schedule_service_args) \
    X(application_thread, scheduleBindService, us_schedule_bind_service) \
    X(application_thread, scheduleUnbindService, us_schedule_unbind_service) \
    X(application_thread, scheduleStopService, us_schedule_stop_service) \
    X(application_thread, scheduleTimeoutService, us_schedule_timeout_service) \
    X(application_thread, scheduleTimeoutServiceForType, us_schedule_timeout_service_for_type) \
    X(application_thread, dumpService, us_schedule_dump_service) \
    X(application_thread, runIsolatedEntryPoint, us_schedule_isolated_entry_point) \
    X(application_thread, scheduleReceiver, us_schedule_receiver) \
    X(application_thread, scheduleRegisteredReceiver, us_schedule_registered_receiver) \
    X(application_thread, scheduleInstallProvider, us_schedule_install_provider) \
    X(application_thread, unstableProviderDied, us_schedule_unstable_provider_died) \
    X(application_thread, dumpProvider, us_schedule_dump_provider)

#define US_COMPONENT_PROTOTYPE(table, method, function) __typeof__(*us_##table##_table.method) function;
#define US_COMPONENT_SLOT(table, method, function) .method = (function),
US_CONTEXT_COMPONENT_CALLS(US_COMPONENT_PROTOTYPE)
US_THREAD_COMPONENT_CALLS(US_COMPONENT_PROTOTYPE)

extern us_base_class us_service_class, us_receiver_class, us_provider_class;

/* A context has been destroyed: what it left bound or registered is logged as a leak, and let go. */
void us_connections_release_leaked(us_context *context);
void us_receivers_release_leaked(us_context *context);

/* components.c */

/* False, with NullPointerException, for NULL. */
bool us_require(const void *argument, const char *name);

/* Through the package's factory, on the levels that have one. `intent` may be NULL. NULL with an exception.
 */
void *us_component_instantiate(us_loaded_apk *package_info, const us_component *info,
                               const us_intent *intent);

/* Logs "Activity CLASS has leaked `what`", alone and as an exception of that class. */
void us_log_leak(us_context *context, const char *exception_class, const char *what);

/* The payload of a message that names its subject and passes on the words of `dumpsys`. */
typedef struct us_dump_request {
    us_binder *subject;
    char **words;
} us_dump_request;

void us_post_dump_request(us_h_message message, us_binder *subject, const char *const *words);

/* Prints a component's answer to `dumpsys`, and frees it. */
void us_print_dump(char *text);

void us_free_binder(void *binder);

#endif
