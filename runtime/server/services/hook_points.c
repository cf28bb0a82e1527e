/* The components' hook points, and what each does by default. */
#include "base/points.h"
#include "server/broadcasts/broadcasts.h"
#include "server/providers/providers.h"
#include "server/services/services.h"

#include <understudy/hook_host.h>

static char *print_service(const void *service)
{
    return us_service_record_to_string(service);
}

static char *print_broadcast(const void *broadcast)
{
    return us_broadcast_record_to_string(broadcast);
}

static char *print_target(const void *target)
{
    return us_broadcast_target_to_string(target);
}

static char *print_caller(const void *pointer)
{
    const us_caller *caller = pointer;
    return us_format("%s (uid %d)", us_or_null(caller->package), caller->uid);
}

void us_components_register_printers(void)
{
    us_printer_register("us_service_record *", print_service);
    us_printer_register("us_broadcast_record *", print_broadcast);
    us_printer_register("us_broadcast_target *", print_target);
    us_printer_register("us_caller *", print_caller);
}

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
US_REGISTER_TABLE(active_services, "ActiveServices", US_ACTIVE_SERVICES_METHODS);

us_broadcast_steps_methods us_broadcast_steps_table = {
    .broadcastIntentLocked = us_activity_manager_service_broadcastIntentLocked,
    .collectReceiverComponents = us_activity_manager_service_collectReceiverComponents,
};
US_REGISTER_TABLE(broadcast_steps, "ActivityManagerService", US_BROADCAST_STEP_METHODS);

us_broadcast_skip_policy_methods us_broadcast_skip_policy_table = {
    .shouldSkipMessage = us_broadcast_skip_policy_shouldSkipMessage};
US_REGISTER_TABLE(broadcast_skip_policy, "BroadcastSkipPolicy", US_BROADCAST_SKIP_POLICY_METHODS);

us_provider_helper_methods us_provider_helper_table = {
    .getContentProviderImpl = us_content_provider_helper_getContentProviderImpl,
    .checkContentProviderPermission = us_content_provider_helper_checkContentProviderPermission,
    .generateApplicationProvidersLocked = us_content_provider_helper_generateApplicationProvidersLocked,
    .removeDyingProviderLocked = us_content_provider_helper_removeDyingProviderLocked,
    .processContentProviderPublishTimedOutLocked =
        us_content_provider_helper_processContentProviderPublishTimedOutLocked,
};
US_REGISTER_RENAMED_TABLE(provider_helper, "ActivityManagerService", "ContentProviderHelper",
                          US_PROVIDER_HELPER_METHODS);
