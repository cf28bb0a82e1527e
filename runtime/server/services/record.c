/* Service records: finding, making and freeing them, and the watch on their callbacks. */
#include "server/providers/uri_grants.h"
#include "server/services/services.h"

enum { FOREGROUND_TIMEOUT_MS = 20000, BACKGROUND_TIMEOUT_MS = 200000 };

us_active_services us_services;

const us_component *us_service_record_component(const us_service_record *service)
{
    return service->info;
}

us_process_record *us_service_record_process(const us_service_record *service)
{
    return service->process;
}

char *us_service_record_to_string(const us_service_record *service)
{
    US_HELD_STRINGS(held);
    return us_format("ServiceRecord{%x u0 %s%s}", us_printed_id(service->id << 8),
                     us_hold(&held, us_short_name(service->info)),
                     service->name + strlen(service->info->name));
}

us_service_record *us_service_after(const us_service_record *service)
{
    US_EACH(each, us_services.records) {
        if (!service || (*each)->id > service->id)
            return *each;
    }
    return NULL;
}

us_service_record *us_service_of_token(const us_binder *token)
{
    US_EACH(each, us_services.records) {
        if ((*each)->token == token)
            return *each;
    }
    return NULL;
}

const us_component *us_active_services_retrieveServiceLocked(const us_caller *caller, const us_intent *intent,
                                                             const char *type)
{
    const us_query query = {.world = us_system.world,
                            .kind = US_SERVICE,
                            .intent = intent,
                            .type = type,
                            .caller_uid = caller->uid};
    us_resolution resolution = {0};
    us_world_choose(&query, &resolution);
    const us_component *info = resolution.component;
    us_resolution_release(&resolution);
    return info;
}

const us_component *us_service_resolve(const us_caller *caller, const us_intent *intent, const char *type,
                                       char **denial)
{
    US_HELD_STRINGS(held);
    *denial = NULL;
    const us_component *info = us_active_services_table.retrieveServiceLocked(caller, intent, type);
    if (!info || info->kind != US_SERVICE || !us_owner_of(info)) {
        US_WARN("Unable to start service %s U=0: not found", us_hold(&held, us_intent_to_string(intent)));
        return NULL;
    }
    if (us_uid_may_reach(caller->uid, info, info->permission))
        return info;
    *denial = info->exported ? us_strdup(us_or_null(info->permission))
                             : us_format("not exported from uid %d", us_owner_of(info)->uid);
    US_WARN("Permission Denial: Accessing service %s from pid=%d, uid=%d %s %s",
            us_hold(&held, us_short_name(info)), caller->pid, caller->uid,
            info->exported ? "requires" : "that is", *denial);
    return NULL;
}

static char *name_of(const us_component *info, const char *instance)
{
    return instance ? us_format("%s:%s", info->name, instance) : us_strdup(info->name);
}

us_service_record *us_service_find(const us_component *info, const char *instance, int32_t client_uid)
{
    US_HELD_STRINGS(held);
    const char *name = us_hold(&held, name_of(info, instance));
    US_EACH(each, us_services.records) {
        us_service_record *service = *each;
        if (!service->down && service->info == info && service->client_uid == client_uid &&
            us_streq(service->name, name))
            return service;
    }
    return NULL;
}

us_service_record *us_service_obtain(const us_component *info, const char *instance, int32_t client_uid,
                                     const us_intent *intent)
{
    static uint32_t last_id;
    us_service_record *service = us_service_find(info, instance, client_uid);
    if (service)
        return service;
    service = US_NEW(us_service_record);
    *service = (us_service_record){.id = ++last_id,
                                   .info = info,
                                   .name = name_of(info, instance),
                                   .uid = us_owner_of(info)->uid,
                                   .client_uid = client_uid,
                                   .intent = us_intent_clone_filter(intent),
                                   .token = us_binder_new("com.android.server.am.ServiceRecord", NULL, NULL),
                                   .created_ms = us_uptime()};
    US_PUSH(us_services.records, service);
    return service;
}

void us_service_starts_clear(us_service_starts *starts)
{
    US_EACH(start, *starts)
        us_intent_free(start->intent);
    US_VECTOR_FREE(*starts);
}

/* The watch on callbacks */

static void on_timeout(void *service)
{
    us_active_services_table.serviceTimeout(service);
    us_system_settle();
}

void us_active_services_serviceTimeout(us_service_record *service)
{
    US_HELD_STRINGS(held);
    if (!service->process)
        return;
    US_WARN("Timeout executing service: %s", us_hold(&held, us_service_record_to_string(service)));
    char *reason =
        us_system.profile->service_anr_names_wait
            ? us_format("executing service %s, waited %lldms", us_hold(&held, us_short_name(service->info)),
                        (long long)(us_uptime() - service->executing_since_ms))
            : us_format("executing service %s", us_hold(&held, us_short_name(service->info)));
    us_process_not_responding(service->process, NULL, reason);
    us_free(reason);
}

void us_service_begin_executing(us_service_record *service, bool in_foreground)
{
    service->executes_in_foreground =
        in_foreground || (service->executing && service->executes_in_foreground);
    service->executing++;
    service->executing_since_ms = us_uptime();
    us_handler_remove_callbacks(us_system.handler, on_timeout, service);
    us_handler_post(us_system.handler, on_timeout, service,
                    service->executes_in_foreground ? FOREGROUND_TIMEOUT_MS : BACKGROUND_TIMEOUT_MS);
}

void us_service_end_executing(us_service_record *service)
{
    if (service->executing > 0 && --service->executing == 0)
        us_handler_remove_callbacks(us_system.handler, on_timeout, service);
}

void us_service_lose_instance(us_service_record *service)
{
    us_handler_remove_callbacks(us_system.handler, on_timeout, service);
    service->executing = 0;
    service->process = NULL;
    US_EACH(binding, service->bindings) {
        us_binder_unref((*binding)->binder);
        **binding = (us_binding){.intent = (*binding)->intent};
    }
}

/* Freeing */

static bool is_wanted(const us_service_record *service)
{
    if (service->down)
        return service->executing > 0;
    US_EACH(connection, us_services.connections) {
        if ((*connection)->service == service)
            return true;
    }
    return service->started || service->process || service->awaited || service->restarting;
}

static void free_record(us_service_record *service)
{
    us_service_lose_instance(service);
    us_service_end_bindings(service);
    us_service_end_foreground(service);
    us_service_cancel_restart(service);
    us_grants_release(service);
    us_service_starts_clear(&service->pending);
    us_service_starts_clear(&service->delivered);
    us_binder_unref(service->token);
    us_intent_free(service->intent);
    us_free(service->name);
    us_free(service);
}

void us_services_sweep(void)
{
    for (size_t i = us_services.records.count; i-- > 0;) {
        us_service_record *service = us_services.records.items[i];
        if (is_wanted(service))
            continue;
        US_REMOVE_AT(us_services.records, i);
        free_record(service);
    }
}
