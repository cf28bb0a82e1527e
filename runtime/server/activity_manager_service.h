/* The components' share of IActivityManager, and their places among the subsystems. */
#ifndef US_SERVER_ACTIVITY_MANAGER_SERVICE_H
#define US_SERVER_ACTIVITY_MANAGER_SERVICE_H

#include "server/components.h"

/* X(method, function) */
#define US_COMPONENT_CALLS(X) \
    X(startService, us_activity_manager_service_startService) \
    X(stopService, us_activity_manager_service_stopService) \
    X(stopServiceToken, us_activity_manager_service_stopServiceToken) \
    X(setServiceForeground, us_activity_manager_service_setServiceForeground) \
    X(bindService, us_activity_manager_service_bindService) \
    X(bindServiceInstance, us_activity_manager_service_bindServiceInstance) \
    X(unbindService, us_activity_manager_service_unbindService) \
    X(publishService, us_activity_manager_service_publishService) \
    X(unbindFinished, us_activity_manager_service_unbindFinished) \
    X(serviceDoneExecuting, us_activity_manager_service_serviceDoneExecuting) \
    X(peekService, us_activity_manager_service_peekService) \
    X(getServices, us_activity_manager_service_getServices) \
    X(registerReceiver, us_activity_manager_service_registerReceiver) \
    X(unregisterReceiver, us_activity_manager_service_unregisterReceiver) \
    X(broadcastIntent, us_activity_manager_service_broadcastIntent) \
    X(unbroadcastIntent, us_activity_manager_service_unbroadcastIntent) \
    X(finishReceiver, us_activity_manager_service_finishReceiver) \
    X(getContentProvider, us_activity_manager_service_getContentProvider) \
    X(publishContentProviders, us_activity_manager_service_publishContentProviders) \
    X(refContentProvider, us_activity_manager_service_refContentProvider) \
    X(removeContentProvider, us_activity_manager_service_removeContentProvider) \
    X(unstableProviderDied, us_activity_manager_service_unstableProviderDied) \
    X(appNotRespondingViaProvider, us_activity_manager_service_appNotRespondingViaProvider) \
    X(getProviderMimeType, us_activity_manager_service_getProviderMimeType) \
    X(checkPermission, us_activity_manager_service_checkPermission) \
    X(checkUriPermission, us_activity_manager_service_checkUriPermission) \
    X(grantUriPermission, us_activity_manager_service_grantUriPermission) \
    X(revokeUriPermission, us_activity_manager_service_revokeUriPermission)

#define US_COMPONENT_CALL_PROTOTYPE(method, function) US_LIKE(activity_manager, method) function;
US_COMPONENT_CALLS(US_COMPONENT_CALL_PROTOTYPE)

/* For the initialiser of the service's table. */
#define US_COMPONENT_CALL_SLOT(method, function) .method = (function),
#define US_COMPONENT_CALL_SLOTS \
    US_COMPONENT_CALLS(US_COMPONENT_CALL_SLOT).registerReceiverWithFeature = \
        us_activity_manager_service_registerReceiver, \
    .broadcastIntentWithFeature = us_activity_manager_service_broadcastIntent

void us_components_register_printers(void);

extern const us_subsystem us_service_subsystem, us_broadcast_subsystem, us_provider_subsystem,
    us_grant_subsystem;

#endif
