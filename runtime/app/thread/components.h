/* What services, receivers and providers share in an app's process, and what they add to its tables. */
#ifndef US_APP_THREAD_COMPONENTS_H
#define US_APP_THREAD_COMPONENTS_H

#include "app/thread/activity_thread.h"
#include "app/thread/h.h"
#include "base/held.h"
#include "base/points.h"

#include <understudy/log.h>
#include <understudy/provider.h>
#include <understudy/receiver.h>

/* A call to the activity manager, through whatever a plugin has put in its place. */
#define US_CALL_MANAGER(method, ...) \
    __extension__({ \
        us_binder *us_manager = us_activity_manager(); \
        US_CALL(activity_manager, method, us_manager, __VA_ARGS__); \
    })

/* X(table, method, function): the slots that are filled from here. */
#define US_CONTEXT_COMPONENT_CALLS(X) \
    X(context, startService, us_context_startService) \
    X(context, startForegroundService, us_context_startForegroundService) \
    X(context, stopService, us_context_stopService) \
    X(context, bindService, us_context_bindService) \
    X(context, bindIsolatedService, us_context_bindIsolatedService) \
    X(context, unbindService, us_context_unbindService) \
    X(context, sendBroadcast, us_context_sendBroadcast) \
    X(context, sendOrderedBroadcast, us_context_sendOrderedBroadcast) \
    X(context, sendStickyBroadcast, us_context_sendStickyBroadcast) \
    X(context, removeStickyBroadcast, us_context_removeStickyBroadcast) \
    X(context, registerReceiver, us_context_registerReceiver) \
    X(context, unregisterReceiver, us_context_unregisterReceiver) \
    X(context, getContentResolver, us_context_getContentResolver) \
    X(context, checkPermission, us_context_checkPermission) \
    X(context, checkUriPermission, us_context_checkUriPermission) \
    X(context, grantUriPermission, us_context_grantUriPermission) \
    X(context, revokeUriPermission, us_context_revokeUriPermission)

#define US_THREAD_COMPONENT_CALLS(X) \
    X(application_thread, scheduleCreateService, us_application_thread_scheduleCreateService) \
    X(application_thread, scheduleServiceArgs, us_application_thread_scheduleServiceArgs) \
    X(application_thread, scheduleBindService, us_application_thread_scheduleBindService) \
    X(application_thread, scheduleUnbindService, us_application_thread_scheduleUnbindService) \
    X(application_thread, scheduleStopService, us_application_thread_scheduleStopService) \
    X(application_thread, scheduleTimeoutService, us_application_thread_scheduleTimeoutService) \
    X(application_thread, scheduleTimeoutServiceForType, \
      us_application_thread_scheduleTimeoutServiceForType) \
    X(application_thread, dumpService, us_application_thread_dumpService) \
    X(application_thread, runIsolatedEntryPoint, us_application_thread_runIsolatedEntryPoint) \
    X(application_thread, scheduleReceiver, us_application_thread_scheduleReceiver) \
    X(application_thread, scheduleRegisteredReceiver, us_application_thread_scheduleRegisteredReceiver) \
    X(application_thread, scheduleInstallProvider, us_application_thread_scheduleInstallProvider) \
    X(application_thread, unstableProviderDied, us_application_thread_unstableProviderDied) \
    X(application_thread, dumpProvider, us_application_thread_dumpProvider)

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
