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
    .retrieveServiceLocked = us_step_retrieve_service,
    .startServiceLocked = us_step_start_service,
    .stopServiceLocked = us_step_stop_service,
    .bindServiceLocked = us_step_bind_service,
    .unbindServiceLocked = us_step_unbind_service,
    .bringUpServiceLocked = us_step_bring_up_service,
    .attachApplicationLocked = us_step_attach_services,
    .realStartServiceLocked = us_step_real_start_service,
    .requestServiceBindingLocked = us_step_request_binding,
    .sendServiceArgsLocked = us_step_send_service_args,
    .publishServiceLocked = us_step_publish_service,
    .unbindFinishedLocked = us_step_unbind_finished,
    .serviceDoneExecutingLocked = us_step_service_done,
    .setServiceForegroundLocked = us_step_set_service_foreground,
    .bringDownServiceLocked = us_step_bring_down_service,
    .killServicesLocked = us_step_kill_services,
    .scheduleServiceRestartLocked = us_step_schedule_service_restart,
    .performServiceRestartLocked = us_step_perform_service_restart,
    .serviceTimeout = us_step_service_timeout,
    .serviceForegroundTimeout = us_step_service_foreground_timeout,
    .stopInBackgroundLocked = us_step_stop_in_background,
};
US_REGISTER_TABLE(active_services, "ActiveServices", US_ACTIVE_SERVICES_METHODS);

us_broadcast_steps_methods us_broadcast_steps_table = {
    .broadcastIntentLocked = us_step_broadcast_intent,
    .collectReceiverComponents = us_step_collect_receivers,
};
US_REGISTER_TABLE(broadcast_steps, "ActivityManagerService", US_BROADCAST_STEP_METHODS);

us_broadcast_skip_policy_methods us_broadcast_skip_policy_table = {.shouldSkipMessage = us_step_should_skip};
US_REGISTER_TABLE(broadcast_skip_policy, "BroadcastSkipPolicy", US_BROADCAST_SKIP_POLICY_METHODS);

us_provider_helper_methods us_provider_helper_table = {
    .getContentProviderImpl = us_step_get_provider,
    .checkContentProviderPermission = us_step_check_provider_permission,
    .generateApplicationProvidersLocked = us_step_generate_providers,
    .removeDyingProviderLocked = us_step_remove_dying_provider,
    .processContentProviderPublishTimedOutLocked = us_step_publish_timed_out,
};
US_REGISTER_RENAMED_TABLE(provider_helper, "ActivityManagerService", "ContentProviderHelper",
                          US_PROVIDER_HELPER_METHODS);
