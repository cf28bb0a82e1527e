/*
 * The steps of services, broadcasts and providers inside system_server. As in server.h, a record is borrowed
 * until the hook returns.
 */
#ifndef UNDERSTUDY_SERVER_COMPONENTS_H
#define UNDERSTUDY_SERVER_COMPONENTS_H

#include <understudy/server.h>

typedef struct us_caller us_caller;
typedef struct us_service_record us_service_record;     /* ServiceRecord */
typedef struct us_broadcast_record us_broadcast_record; /* BroadcastRecord */
typedef struct us_broadcast_target us_broadcast_target; /* one receiver of one broadcast */

int32_t us_caller_uid(const us_caller *caller);
const char *us_caller_package(const us_caller *caller); /* NULL for the shell and the system */

const us_component *us_service_record_component(const us_service_record *service);
us_process_record *us_service_record_process(const us_service_record *service); /* NULL with no instance */
char *us_service_record_to_string(const us_service_record *service);

/* The system's own copy: a hook may change it. */
us_intent *us_broadcast_record_intent(const us_broadcast_record *broadcast);
const us_caller *us_broadcast_record_caller(const us_broadcast_record *broadcast);
char *us_broadcast_record_to_string(const us_broadcast_record *broadcast);

us_broadcast_record *us_broadcast_target_record(const us_broadcast_target *target);
const us_component *us_broadcast_target_component(const us_broadcast_target *target); /* NULL if registered */
char *us_broadcast_target_to_string(const us_broadcast_target *target);

/* clang-format off */

/* ActiveServices. `in_foreground` picks the shorter of the two timeouts. */
#define US_ACTIVE_SERVICES_METHODS(M) \
    M(US_ALL, const us_component *, retrieveServiceLocked, (const us_caller *caller, const us_intent *intent, const char *type_or_null)) \
    M(US_ALL, us_component_name *, startServiceLocked, (const us_caller *caller, const us_intent *intent, const char *type_or_null, bool require_foreground)) \
    M(US_ALL, void, stopServiceLocked, (us_service_record *service)) \
    M(US_ALL, int32_t, bindServiceLocked, (const us_caller *caller, const us_intent *intent, const char *type_or_null, us_binder *token_or_null, us_binder *connection, int32_t flags, const char *instance_name_or_null)) \
    M(US_ALL, bool, unbindServiceLocked, (us_binder *connection)) \
    /* Gives NULL, or as a new string the reason why it cannot run. */ \
    M(US_ALL, char *, bringUpServiceLocked, (us_service_record *service, uint32_t intent_flags, bool in_foreground)) \
    M(US_ALL, void, attachApplicationLocked, (us_process_record *process)) \
    M(US_ALL, void, realStartServiceLocked, (us_service_record *service, us_process_record *process, bool in_foreground)) \
    M(US_ALL, void, requestServiceBindingLocked, (us_service_record *service, const us_intent *intent, bool in_foreground, bool rebind)) \
    M(US_ALL, void, sendServiceArgsLocked, (us_service_record *service, bool in_foreground)) \
    M(US_ALL, void, publishServiceLocked, (us_service_record *service, const us_intent *intent, us_binder *binder_or_null)) \
    M(US_ALL, void, unbindFinishedLocked, (us_service_record *service, const us_intent *intent)) \
    M(US_ALL, void, serviceDoneExecutingLocked, (us_service_record *service, int32_t type, int32_t start_id, int32_t result)) \
    M(US_ALL, void, setServiceForegroundLocked, (us_service_record *service, int32_t id, const char *notification_or_null, int32_t flags, int32_t foreground_service_type)) \
    M(US_ALL, void, bringDownServiceLocked, (us_service_record *service)) \
    /* The process has died, and its services have no instance any more. */ \
    M(US_ALL, void, killServicesLocked, (us_process_record *process, bool allow_restart)) \
    M(US_ALL, bool, scheduleServiceRestartLocked, (us_service_record *service)) \
    M(US_ALL, void, performServiceRestartLocked, (us_service_record *service)) \
    M(US_ALL, void, serviceTimeout, (us_service_record *service)) \
    M(US_SINCE(26), void, serviceForegroundTimeout, (us_service_record *service)) \
    M(US_ALL, void, stopInBackgroundLocked, (int32_t uid))
US_DECLARE_TABLE(active_services, US_ACTIVE_SERVICES_METHODS);

/* ActivityManagerService. An exception from broadcastIntentLocked reaches the sender. */
#define US_BROADCAST_STEP_METHODS(M) \
    M(US_ALL, void, broadcastIntentLocked, (us_broadcast_record *broadcast)) \
    M(US_ALL, void, collectReceiverComponents, (us_broadcast_record *broadcast))
US_DECLARE_TABLE(broadcast_steps, US_BROADCAST_STEP_METHODS);

/* BroadcastQueue. */
#define US_BROADCAST_QUEUE_METHODS(M) \
    M(US_UNTIL(33), void, enqueueParallelBroadcastLocked, (us_broadcast_record *broadcast)) \
    M(US_UNTIL(33), void, enqueueOrderedBroadcastLocked, (us_broadcast_record *broadcast)) \
    M(US_UNTIL(33), void, processNextBroadcast, (void)) \
    M(US_UNTIL(33), void, deliverToRegisteredReceiverLocked, (us_broadcast_target *target)) \
    M(US_UNTIL(33), void, processCurBroadcastLocked, (us_broadcast_target *target)) \
    M(US_UNTIL(33), void, sendPendingBroadcastsLocked, (us_process_record *process)) \
    M(US_UNTIL(33), void, finishReceiverLocked, (us_broadcast_target *target, int32_t result_code, const char *result_data_or_null, const us_bundle *result_extras_or_null, bool aborted)) \
    M(US_UNTIL(33), void, broadcastTimeoutLocked, (us_broadcast_target *target))
US_DECLARE_TABLE(broadcast_queue, US_BROADCAST_QUEUE_METHODS);

/* BroadcastQueueModernImpl. */
#define US_MODERN_BROADCAST_QUEUE_METHODS(M) \
    M(US_SINCE(34), void, enqueueBroadcastLocked, (us_broadcast_record *broadcast)) \
    M(US_SINCE(34), void, updateRunningListLocked, (void)) \
    M(US_SINCE(34), void, scheduleReceiverColdLocked, (us_broadcast_target *target)) \
    M(US_SINCE(34), void, scheduleReceiverWarmLocked, (us_broadcast_target *target)) \
    M(US_SINCE(34), void, onApplicationAttachedLocked, (us_process_record *process)) \
    M(US_SINCE(34), void, finishReceiverLocked, (us_broadcast_target *target, int32_t result_code, const char *result_data_or_null, const us_bundle *result_extras_or_null, bool aborted)) \
    M(US_SINCE(34), void, deliveryTimeoutHardLocked, (us_broadcast_target *target))
US_DECLARE_TABLE(modern_broadcast_queue, US_MODERN_BROADCAST_QUEUE_METHODS);

/* BroadcastSkipPolicy. Gives NULL to deliver, or as a new string what is logged instead. */
#define US_BROADCAST_SKIP_POLICY_METHODS(M) \
    M(US_SINCE(34), char *, shouldSkipMessage, (const us_broadcast_target *target))
US_DECLARE_TABLE(broadcast_skip_policy, US_BROADCAST_SKIP_POLICY_METHODS);

/* ActivityManagerService up to 28, then ContentProviderHelper. */
#define US_PROVIDER_HELPER_METHODS(M) \
    M(US_ALL, us_provider_holder *, getContentProviderImpl, (const us_caller *caller, const char *authority, bool stable)) \
    /* Gives NULL, or as a new string the message of the SecurityException. */ \
    M(US_ALL, char *, checkContentProviderPermission, (const us_caller *caller, const us_component *provider)) \
    /* The list ends with NULL, and is the caller's. */ \
    M(US_ALL, const us_component **, generateApplicationProvidersLocked, (us_process_record *process)) \
    M(US_ALL, void, removeDyingProviderLocked, (const us_component *provider, us_process_record *process)) \
    M(US_ALL, void, processContentProviderPublishTimedOutLocked, (us_process_record *process))
US_DECLARE_TABLE(provider_helper, US_PROVIDER_HELPER_METHODS);

/* clang-format on */

#endif
