/* What becomes of services when processes and packages go. */
#include "server/processes/background.h"
#include "server/processes/isolated.h"
#include "server/services/services.h"

enum {
    RESTART_DELAY_MS = 1000,
    RESTART_DELAY_FACTOR = 4,
    RESET_RUN_MS = 60000,
    BETWEEN_RESTARTS_MS = 10000,
    CRASH_RESTART_DELAY_MS = 30 * 60 * 1000,
    MAX_DELIVERIES = 3,
    MAX_COMPLETIONS = 6
};

static void on_restart_due(void *service)
{
    us_active_services_table.performServiceRestartLocked(service);
    us_system_settle();
}

static void end_waiting(us_service_record *service)
{
    service->restarting = false;
    us_handler_remove_callbacks(us_system.handler, on_restart_due, service);
}

void us_service_cancel_restart(us_service_record *service)
{
    if (service->restarting)
        service->restart_delay_ms = 0;
    end_waiting(service);
}

void us_active_services_performServiceRestartLocked(us_service_record *service)
{
    end_waiting(service);
    us_free(us_active_services_table.bringUpServiceLocked(service, 0, false));
}

/* Queues the unreleased starts again. Gives twice the age of the oldest. */
static int64_t take_back_starts(us_service_record *service, bool *canceled)
{
    US_HELD_STRINGS(held);
    int64_t longest = 0;
    for (size_t i = service->delivered.count; i-- > 0;) {
        const us_service_start start = service->delivered.items[i];
        if (!start.intent)
            continue;
        if (start.deliveries < MAX_DELIVERIES && start.completions < MAX_COMPLETIONS) {
            US_INSERT(service->pending, 0, start);
            longest = 2 * (us_uptime() - start.delivered_ms);
            continue;
        }
        US_WARN("Canceling start item %s in service %s", us_hold(&held, us_intent_to_string(start.intent)),
                us_hold(&held, us_short_name(service->info)));
        us_intent_free(start.intent);
        *canceled = true;
    }
    service->delivered.count = 0;
    return longest;
}

static int64_t larger(int64_t left, int64_t right)
{
    return left > right ? left : right;
}

static int64_t back_off(const us_service_record *service, int64_t redelivery_ms)
{
    const int64_t least = larger(RESTART_DELAY_MS, redelivery_ms);
    if (!service->restart_delay_ms)
        return least;
    if (service->crashes > 1)
        return (int64_t)CRASH_RESTART_DELAY_MS * (service->crashes - 1);
    if (us_uptime() > service->started_ms + larger(RESET_RUN_MS, redelivery_ms))
        return least;
    return larger(least, service->restart_delay_ms * RESTART_DELAY_FACTOR);
}

static int64_t apart_from_others(int64_t when)
{
    for (size_t i = 0; i < us_services.records.count; i++) {
        const us_service_record *other = us_services.records.items[i];
        if (other->restarting && when >= other->next_restart_ms - BETWEEN_RESTARTS_MS &&
            when < other->next_restart_ms + BETWEEN_RESTARTS_MS) {
            when = other->next_restart_ms + BETWEEN_RESTARTS_MS;
            i = SIZE_MAX; /* the new time may be near one that was passed */
        }
    }
    return when;
}

bool us_active_services_scheduleServiceRestartLocked(us_service_record *service)
{
    US_HELD_STRINGS(held);
    bool canceled = false;
    const int64_t redelivery_ms = take_back_starts(service, &canceled), now = us_uptime();
    /* With no time between them, the restarts of an app that always crashes would never end. */
    const bool at_once =
        us_package_is_persistent(service->info->package) && (!service->crashes || now > service->started_ms);
    if (!at_once && (service->stop_if_killed || canceled) && !service->pending.count)
        service->started = false;
    const bool wanted = service->started || us_service_has_auto_create_client(service);
    const bool explains = us_system.profile->explains_service_restart;
    if (!wanted && explains)
        return false;

    service->next_restart_ms = at_once ? now : apart_from_others(now + back_off(service, redelivery_ms));
    service->restart_delay_ms = service->next_restart_ms - now;
    const char *reason = at_once            ? " for persistent"
                         : service->started ? " for start-requested"
                                            : " for connection";
    US_WARN("Scheduling restart of crashed service %s in %lldms%s",
            us_hold(&held, us_short_name(service->info)), (long long)service->restart_delay_ms,
            explains ? reason : "");
    service->restarting = wanted;
    if (wanted)
        us_handler_post(us_system.handler, on_restart_due, service, service->restart_delay_ms);
    return wanted;
}

void us_active_services_killServicesLocked(us_process_record *process, bool allow_restart)
{
    US_HELD_STRINGS(held);
    for (size_t i = us_services.records.count; i-- > 0;) {
        us_service_record *service = us_services.records.items[i];
        if (service->lost_in != process || service->down)
            continue;
        const bool gives_up = service->crashes >= us_system.profile->service_crash_limit &&
                              !us_package_is_persistent(service->info->package);
        if (allow_restart && gives_up)
            US_WARN("Service crashed %d times, stopping: %s", service->crashes,
                    us_hold(&held, us_service_record_to_string(service)));
        if (!allow_restart || gives_up || !us_active_services_table.scheduleServiceRestartLocked(service))
            us_active_services_table.bringDownServiceLocked(service);
    }
}

/* The subsystem */

static void on_attached(us_process_record *process)
{
    us_active_services_table.attachApplicationLocked(process);
}

static void on_crashed(us_process_record *process)
{
    US_EACH_SERVICE(service)
    {
        const bool ran_long = us_system.profile->service_crashes_expire &&
                              us_uptime() > service->started_ms + us_system.profile->min_crash_interval_ms;
        if (service->process == process)
            service->crashes = ran_long ? 1 : service->crashes + 1;
    }
}

static void on_died(us_process_record *process)
{
    US_HELD_STRINGS(held);
    US_EACH_SERVICE(service)
    {
        if (service->awaited == process) {
            US_WARN("Forcing bringing down service: %s",
                    us_hold(&held, us_service_record_to_string(service)));
            service->awaited = NULL;
            us_active_services_table.bringDownServiceLocked(service);
        } else if (service->process == process) {
            service->lost_in = process;
            us_service_lose_instance(service);
            us_service_end_foreground(service);
        }
    }
    us_connections_drop(process, NULL);
    us_active_services_table.killServicesLocked(process, !process->removed &&
                                                             !us_process_is_bad(process->name, process->uid));
    US_EACH_SERVICE(service)
    service->lost_in = NULL;
}

static bool hosts_service(const us_process_record *process)
{
    US_EACH_SERVICE(service)
    {
        if (service->process == process || service->awaited == process)
            return true;
    }
    return false;
}

/* A plain started service does not save its process from `am kill`. */
static bool is_in_use(const us_process_record *process)
{
    return hosts_service(process) && us_process_is_foreground(process);
}

static void on_package_stopping(const us_package *package)
{
    US_HELD_STRINGS(held);
    US_EACH_SERVICE(service)
    {
        if (service->info->package != package || service->down)
            continue;
        us_log(US_AM_TAG, "  Force stopping service %s",
               us_hold(&held, us_service_record_to_string(service)));
        us_service_lose_instance(service);
        us_active_services_table.bringDownServiceLocked(service);
    }
}

static void on_package_changed(const us_package *package, us_package_change change)
{
    (void)package, (void)change;
    US_EACH_SERVICE(service)
    {
        if (!us_owner_of(service->info) || !us_world_is_enabled(us_system.world, service->info))
            us_active_services_table.bringDownServiceLocked(service);
    }
}

static void on_activity_removed(us_activity_record *record)
{
    us_connections_drop(NULL, record);
}

static void on_settled(void)
{
    us_services_sweep();
    for (size_t i = us_system.processes.count; i-- > 0;) {
        us_process_record *process = us_system.processes.items[i];
        if (us_process_is_isolated(process) && !process->entry_point && !hosts_service(process))
            us_process_remove(process, US_KILL_EXIT, "isolated not needed");
    }
    us_uids_update();
}

const us_subsystem us_service_subsystem = {
    .process_attached = on_attached,
    .process_crashed = on_crashed,
    .process_died = on_died,
    .process_in_use = is_in_use,
    .package_stopping = on_package_stopping,
    .package_changed = on_package_changed,
    .activity_removed = on_activity_removed,
    .task_removed = us_services_task_removed,
    .tasks_settled = on_settled,
};
