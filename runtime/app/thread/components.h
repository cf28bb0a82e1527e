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

/* X(table, method): the slots that are filled from here, each with the function us_TABLE_METHOD. */
#define US_CONTEXT_COMPONENT_CALLS(X) \
    X(context, startService) \
    X(context, startForegroundService) \
    X(context, stopService) \
    X(context, bindService) \
    X(context, bindIsolatedService) \
    X(context, unbindService) \
    X(context, sendBroadcast) \
    X(context, sendOrderedBroadcast) \
    X(context, sendStickyBroadcast) \
    X(context, removeStickyBroadcast) \
    X(context, registerReceiver) \
    X(context, unregisterReceiver) \
    X(context, getContentResolver) \
    X(context, checkPermission) \
    X(context, checkUriPermission) \
    X(context, grantUriPermission) \
    X(context, revokeUriPermission)

#define US_THREAD_COMPONENT_CALLS(X) \
    X(application_thread, scheduleCreateService) \
    X(application_thread, scheduleServiceArgs) \
    X(application_thread, scheduleBindService) \
    X(application_thread, scheduleUnbindService) \
    X(application_thread, scheduleStopService) \
    X(application_thread, scheduleTimeoutService) \
    X(application_thread, scheduleTimeoutServiceForType) \
    X(application_thread, dumpService) \
    X(application_thread, runIsolatedEntryPoint) \
    X(application_thread, scheduleReceiver) \
    X(application_thread, scheduleRegisteredReceiver) \
    X(application_thread, scheduleInstallProvider) \
    X(application_thread, unstableProviderDied) \
    X(application_thread, dumpProvider)

#define US_COMPONENT_PROTOTYPE(table, method) US_LIKE(table, method) us_##table##_##method;
#define US_COMPONENT_SLOT(table, method) .method = us_##table##_##method,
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
