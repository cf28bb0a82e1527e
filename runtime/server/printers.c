/* How the system's records show in traces and to interceptors. */
#include "server/processes/caller.h"

#include <understudy/hook_host.h>

static char *print_activity_record(const void *record)
{
    return us_activity_record_to_string(record);
}

static char *print_process_record(const void *process)
{
    return us_process_record_to_string(process);
}

static char *print_start_request(const void *request)
{
    return us_intent_to_string(us_start_request_intent(request));
}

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

void us_system_register_printers(void)
{
    us_printer_register("us_activity_record *", print_activity_record);
    us_printer_register("us_process_record *", print_process_record);
    us_printer_register("us_start_request *", print_start_request);
    us_printer_register("us_service_record *", print_service);
    us_printer_register("us_broadcast_record *", print_broadcast);
    us_printer_register("us_broadcast_target *", print_target);
    us_printer_register("us_caller *", print_caller);
}
