/* The components' share of IActivityManager, and their places among the subsystems. */
#ifndef US_SERVER_ACTIVITY_MANAGER_SERVICE_H
#define US_SERVER_ACTIVITY_MANAGER_SERVICE_H

#include "server/components.h"

/* X(method, function) */
#define US_COMPONENT_CALLS(X) \
    X(startService, us_am_start_service) \
    X(stopService, us_am_stop_service) \
    X(stopServiceToken, us_am_stop_service_token) \
    X(setServiceForeground, us_am_set_service_foreground) \
    X(bindService, us_am_bind_service) \
    X(bindServiceInstance, us_am_bind_service_instance) \
    X(unbindService, us_am_unbind_service) \
    X(publishService, us_am_publish_service) \
    X(unbindFinished, us_am_unbind_finished) \
    X(serviceDoneExecuting, us_am_service_done_executing) \
    X(peekService, us_am_peek_service) \
    X(getServices, us_am_get_services) \
    X(registerReceiver, us_am_register_receiver) \
    X(unregisterReceiver, us_am_unregister_receiver) \
    X(broadcastIntent, us_am_broadcast_intent) \
    X(unbroadcastIntent, us_am_unbroadcast_intent) \
    X(finishReceiver, us_am_finish_receiver) \
    X(getContentProvider, us_am_get_content_provider) \
    X(publishContentProviders, us_am_publish_content_providers) \
    X(refContentProvider, us_am_ref_content_provider) \
    X(removeContentProvider, us_am_remove_content_provider) \
    X(unstableProviderDied, us_am_unstable_provider_died) \
    X(appNotRespondingViaProvider, us_am_not_responding_via_provider) \
    X(getProviderMimeType, us_am_get_provider_mime_type) \
    X(checkPermission, us_am_check_permission) \
    X(checkUriPermission, us_am_check_uri_permission) \
    X(grantUriPermission, us_am_grant_uri_permission) \
    X(revokeUriPermission, us_am_revoke_uri_permission)

#define US_COMPONENT_CALL_PROTOTYPE(method, function) US_LIKE(activity_manager, method) function;
US_COMPONENT_CALLS(US_COMPONENT_CALL_PROTOTYPE)

/* For the initialiser of the service's table. */
#define US_COMPONENT_CALL_SLOT(method, function) .method = (function),
#define US_COMPONENT_CALL_SLOTS \
    US_COMPONENT_CALLS(US_COMPONENT_CALL_SLOT).registerReceiverWithFeature = us_am_register_receiver, \
    .broadcastIntentWithFeature = us_am_broadcast_intent

void us_components_register_printers(void);

extern const us_subsystem us_service_subsystem, us_broadcast_subsystem, us_provider_subsystem,
    us_grant_subsystem;

#endif
