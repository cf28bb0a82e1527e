/* A service's way into a process, and out of it. */
#include "server/processes/background.h"
#include "server/processes/isolated.h"
#include "server/services/services.h"

static us_process_record *process_for(const us_service_record *service, uint32_t intent_flags)
{
    if (service->awaited)
        return service->awaited;
    if (service->info->isolated_process)
        return us_isolated_start(service->info, service->name);
    return us_host_process(service->info, "service", intent_flags & US_FLAG_FROM_BACKGROUND);
}

char *us_active_services_bringUpServiceLocked(us_service_record *service, uint32_t intent_flags,
                                              bool in_foreground)
{
    US_HELD_STRINGS(held);
    if (service->must_enter_foreground)
        us_uid_exempt(service->uid, us_system.profile->start_foreground_timeout_ms);
    if (service->process) {
        us_active_services_table.sendServiceArgsLocked(service, in_foreground);
        return NULL;
    }
    us_process_record *process = process_for(service, intent_flags);
    if (!process) {
        char *error = us_format("Unable to launch app %s/%d for service %s: process is bad",
                                service->info->package->name, service->uid,
                                us_hold(&held, us_intent_to_string(service->intent)));
        US_WARN("%s", error);
        us_active_services_table.bringDownServiceLocked(service);
        return error;
    }
    if (process->thread) {
        us_active_services_table.realStartServiceLocked(service, process, in_foreground);
    } else {
        service->created_in_foreground =
            in_foreground || (service->awaited && service->created_in_foreground);
        service->awaited = process;
    }
    return NULL;
}

void us_active_services_attachApplicationLocked(us_process_record *process)
{
    US_EACH_SERVICE(service)
    {
        if (service->awaited != process)
            continue;
        us_active_services_table.realStartServiceLocked(service, process, service->created_in_foreground);
        us_service_bring_down_if_unneeded(service);
    }
    /* With its process running again, a service need not sit out its delay. */
    US_EACH_SERVICE(service)
    {
        if (service->restarting && !service->info->isolated_process &&
            us_process_hosting(service->info) == process)
            us_active_services_table.performServiceRestartLocked(service);
    }
}

void us_active_services_realStartServiceLocked(us_service_record *service, us_process_record *process,
                                               bool in_foreground)
{
    service->awaited = NULL;
    service->process = process;
    service->started_ms = us_uptime();
    us_service_begin_executing(service, in_foreground);
    US_TELL_APP(process, scheduleCreateService, service->token, service->info);
    US_EACH(binding, service->bindings)
        us_active_services_table.requestServiceBindingLocked(service, (*binding)->intent, in_foreground,
                                                             false);
    if (service->started && service->call_start && !service->pending.count)
        US_PUSH(service->pending, (us_service_start){.id = ++service->last_start_id});
    us_active_services_table.sendServiceArgsLocked(service, in_foreground);
}

void us_active_services_bringDownServiceLocked(us_service_record *service)
{
    if (service->down)
        return;
    us_service_end_bindings(service);
    us_service_end_foreground(service);
    us_service_cancel_restart(service);
    us_service_starts_clear(&service->pending);
    us_service_starts_clear(&service->delivered);
    service->down = true;
    service->started = false;
    service->awaited = NULL;
    if (!service->process)
        return;
    us_service_begin_executing(service, false);
    US_TELL_APP(service->process, scheduleStopService, service->token);
}

void us_service_bring_down_if_unneeded(us_service_record *service)
{
    if (!service->started && !service->awaited && !us_service_has_auto_create_client(service))
        us_active_services_table.bringDownServiceLocked(service);
}
