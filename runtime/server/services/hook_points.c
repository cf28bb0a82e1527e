/* The hook points of services. */
#include "server/services/services.h"

us_active_services_methods us_active_services_table = {
    .retrieveServiceLocked = us_active_services_retrieveServiceLocked,
    .startServiceLocked = us_active_services_startServiceLocked,
    .stopServiceLocked = us_active_services_stopServiceLocked,
    .bindServiceLocked = us_active_services_bindServiceLocked,
    .unbindServiceLocked = us_active_services_unbindServiceLocked,
    .bringUpServiceLocked = us_active_services_bringUpServiceLocked,
    .attachApplicationLocked = us_active_services_attachApplicationLocked,
    .realStartServiceLocked = us_active_services_realStartServiceLocked,
    .requestServiceBindingLocked = us_active_services_requestServiceBindingLocked,
    .sendServiceArgsLocked = us_active_services_sendServiceArgsLocked,
    .publishServiceLocked = us_active_services_publishServiceLocked,
    .unbindFinishedLocked = us_active_services_unbindFinishedLocked,
    .serviceDoneExecutingLocked = us_active_services_serviceDoneExecutingLocked,
    .setServiceForegroundLocked = us_active_services_setServiceForegroundLocked,
    .bringDownServiceLocked = us_active_services_bringDownServiceLocked,
    .killServicesLocked = us_active_services_killServicesLocked,
    .scheduleServiceRestartLocked = us_active_services_scheduleServiceRestartLocked,
    .performServiceRestartLocked = us_active_services_performServiceRestartLocked,
    .serviceTimeout = us_active_services_serviceTimeout,
    .serviceForegroundTimeout = us_active_services_serviceForegroundTimeout,
    .stopInBackgroundLocked = us_active_services_stopInBackgroundLocked,
};
US_REGISTER_TABLE(active_services, US_ACTIVE_SERVICES_METHODS, "ActiveServices");
