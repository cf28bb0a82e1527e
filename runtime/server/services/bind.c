/* Bound services: connections, the binder of each intent, and rebinding. */
#include "server/services/services.h"

#include "server/activities/activities.h"
#include "server/processes/background.h"

static us_binding *find_binding(const us_service_record *service, const us_intent *intent)
{
    US_EACH(binding, service->bindings) {
        if (us_intent_filter_equals((*binding)->intent, intent))
            return *binding;
    }
    return NULL;
}

static us_binding *obtain_binding(us_service_record *service, const us_intent *intent)
{
    us_binding *binding = find_binding(service, intent);
    if (!binding) {
        binding = US_NEW(us_binding);
        binding->intent = us_intent_copy(intent);
        US_PUSH(service->bindings, binding);
    }
    return binding;
}

static size_t count_clients(const us_binding *binding)
{
    size_t count = 0;
    US_EACH(connection, us_services.connections)
        count += (*connection)->binding == binding;
    return count;
}

/* Whether some connection to it has all of `flags`. */
static bool has_client(const us_service_record *service, int32_t flags)
{
    US_EACH(connection, us_services.connections) {
        if ((*connection)->service == service && ((*connection)->flags & flags) == flags)
            return true;
    }
    return false;
}

bool us_service_has_auto_create_client(const us_service_record *service)
{
    return has_client(service, US_BIND_AUTO_CREATE);
}

bool us_services_serve(const us_process_record *process, us_client_test matters)
{
    US_EACH(each, us_services.connections) {
        const us_service_record *service = (*each)->service;
        if (service && (service->process == process || service->awaited == process) &&
            matters((*each)->client))
            return true;
    }
    return false;
}

static void tell_client(const us_connection *connection, us_binder *binder, bool dead)
{
    const us_component *info = connection->service->info;
    US_CALL(service_connection_client, connected, connection->callback,
            &(us_component_name){info->package->name, info->name}, binder, dead);
    us_exception_free(us_catch());
}

void us_active_services_requestServiceBindingLocked(us_service_record *service, const us_intent *intent,
                                                    bool in_foreground, bool rebind)
{
    us_binding *binding = find_binding(service, intent);
    if (!service->process || !binding || (binding->requested && !rebind) || !count_clients(binding))
        return;
    us_service_begin_executing(service, in_foreground);
    binding->requested = binding->has_bound = true;
    binding->do_rebind = false;
    US_TELL_APP(service->process, scheduleBindService, service->token, binding->intent, rebind);
}

static bool suits_the_service(const us_component *info, int32_t flags, const char *instance)
{
    US_HELD_STRINGS(held);
    const char *name = us_hold(&held, us_format("ComponentInfo{%s}", info->flat_name));
    const bool external = flags & US_BIND_EXTERNAL_SERVICE;
    const char *lack = !info->external_service   ? "an externalService"
                       : !info->exported         ? "exported"
                       : !info->isolated_process ? "an isolatedProcess"
                                                 : NULL;
    if (instance && !info->isolated_process)
        us_throw(US_ILLEGAL_ARGUMENT,
                 "Can't use instance name '%s' with non-isolated non-sdk sandbox service '%s'", instance,
                 info->name);
    else if (external && lack)
        us_throw(US_SECURITY_EXCEPTION, "BIND_EXTERNAL_SERVICE failed, %s is not %s", name, lack);
    else if (!external && info->external_service)
        us_throw(US_SECURITY_EXCEPTION, "BIND_EXTERNAL_SERVICE required for %s", name);
    return !us_thrown();
}

static bool connect(const us_caller *caller, us_connection *connection, uint32_t intent_flags)
{
    us_service_record *service = connection->service;
    const bool in_foreground = us_caller_is_foreground(caller);
    if (connection->flags & US_BIND_AUTO_CREATE) {
        us_service_cancel_restart(service);
        char *error = us_active_services_table.bringUpServiceLocked(service, intent_flags, in_foreground);
        us_free(error);
    }
    const us_binding *binding = connection->binding;
    if (!binding)
        return false;
    if (binding->received)
        tell_client(connection, binding->binder, false);
    if (!binding->requested || (binding->received && binding->do_rebind))
        us_active_services_table.requestServiceBindingLocked(service, binding->intent, in_foreground,
                                                             binding->requested);
    return true;
}

int32_t us_active_services_bindServiceLocked(const us_caller *caller, const us_intent *intent,
                                             const char *type, us_binder *token, us_binder *callback,
                                             int32_t flags, const char *instance)
{
    const us_activity_record *activity = us_record_of_token(token);
    if (token && !activity) {
        US_WARN("Binding with unknown activity: %s", us_object_text(token));
        return 0;
    }
    char *denial;
    const us_component *info = us_service_resolve(caller, intent, type, &denial);
    const int32_t failure = denial ? -1 : 0;
    us_free(denial);
    if (!info || !suits_the_service(info, flags, instance))
        return failure;

    us_service_record *service =
        us_service_obtain(info, instance, info->external_service ? caller->uid : 0, intent);
    us_service_check_foreground_start(service, caller, false);
    us_world_make_visible(us_system.world, service->uid, caller->process->package);
    us_connection *connection = US_NEW(us_connection);
    *connection = (us_connection){
        service, obtain_binding(service, intent), us_binder_ref(callback), caller->process, activity, flags};
    US_PUSH(us_services.connections, connection);
    return connect(caller, connection, us_intent_flags(intent));
}

int32_t us_activity_manager_service_bindServiceInstance(us_binder *self, us_binder *thread, us_binder *token,
                                                        const us_intent *intent, const char *type,
                                                        us_binder *connection, int32_t flags,
                                                        const char *instance, const char *calling_package)
{
    US_HELD_STRINGS(held);
    (void)self, (void)thread;
    us_caller caller = us_calling();
    caller.package = calling_package;
    if (!us_caller_is_not_isolated(&caller, "bindService") ||
        !us_caller_is_attached(&caller, "binding service", us_hold(&held, us_intent_to_string(intent))))
        return 0;
    const int32_t result =
        us_active_services_table.bindServiceLocked(&caller, intent, type, token, connection, flags, instance);
    us_system_settle();
    return result;
}

int32_t us_activity_manager_service_bindService(us_binder *self, us_binder *thread, us_binder *token,
                                                const us_intent *intent, const char *type,
                                                us_binder *connection, int32_t flags,
                                                const char *calling_package)
{
    return us_activity_manager_service_bindServiceInstance(self, thread, token, intent, type, connection,
                                                           flags, NULL, calling_package);
}

void us_active_services_publishServiceLocked(us_service_record *service, const us_intent *intent,
                                             us_binder *binder)
{
    us_binding *binding = find_binding(service, intent);
    if (binding && !binding->received) {
        binding->binder = us_binder_ref(binder);
        binding->requested = binding->received = true;
        US_EACH(connection, us_services.connections) {
            if ((*connection)->binding == binding)
                tell_client(*connection, binder, false);
        }
    }
    us_service_end_executing(service);
}

void us_activity_manager_service_publishService(us_binder *self, us_binder *token, const us_intent *intent,
                                                us_binder *binder)
{
    (void)self;
    us_service_record *service = us_service_of_token(token);
    if (!service) {
        us_throw(US_ILLEGAL_ARGUMENT, "Invalid service token");
        return;
    }
    us_active_services_table.publishServiceLocked(service, intent, binder);
    us_system_settle();
}

us_binder *us_activity_manager_service_peekService(us_binder *self, const us_intent *intent, const char *type,
                                                   const char *calling_package)
{
    (void)self, (void)calling_package;
    const us_caller caller = us_calling();
    if (!us_caller_is_not_isolated(&caller, "peekService"))
        return NULL;
    char *denial;
    const us_component *info = us_service_resolve(&caller, intent, type, &denial);
    if (denial)
        us_throw(US_SECURITY_EXCEPTION,
                 "Permission Denial: Accessing service from pid=%d, uid=%d requires %s", caller.pid,
                 caller.uid, denial);
    us_free(denial);
    const us_service_record *service = info ? us_service_find(info, NULL, 0) : NULL;
    const us_binding *binding = service ? find_binding(service, intent) : NULL;
    return binding ? us_binder_ref(binding->binder) : NULL;
}

us_bundle *us_activity_manager_service_getServices(us_binder *self)
{
    (void)self;
    us_bundle *found = us_bundle_new();
    US_EACH_SERVICE(service)
    {
        if (service->uid == us_binder_calling_uid())
            us_bundle_put_string(found, service->info->name, service->info->process);
    }
    return found;
}

/* Unbinding */

static void ask_to_unbind(us_service_record *service, us_binding *binding)
{
    if (!service->process || !binding->has_bound)
        return;
    us_service_begin_executing(service, false);
    binding->has_bound = binding->do_rebind = false;
    US_TELL_APP(service->process, scheduleUnbindService, service->token, binding->intent);
}

static void remove_connection(size_t index)
{
    us_connection *connection = us_services.connections.items[index];
    us_service_record *service = connection->service;
    US_REMOVE_AT(us_services.connections, index);
    if (service && !count_clients(connection->binding))
        ask_to_unbind(service, connection->binding);
    if (service && !service->started && !has_client(service, 0))
        service->awaited = NULL;
    if (service && (connection->flags & US_BIND_AUTO_CREATE))
        us_service_bring_down_if_unneeded(service);
    us_binder_unref(connection->callback);
    us_free(connection);
}

bool us_active_services_unbindServiceLocked(us_binder *callback)
{
    const size_t before = us_services.connections.count;
    for (size_t i = 0; i < us_services.connections.count;) {
        if (us_services.connections.items[i]->callback == callback)
            remove_connection(i);
        else
            i++;
    }
    if (before == us_services.connections.count)
        US_WARN("Unbind failed: could not find connection for %s", us_object_text(callback));
    return before != us_services.connections.count;
}

bool us_activity_manager_service_unbindService(us_binder *self, us_binder *connection)
{
    (void)self;
    const bool found = us_active_services_table.unbindServiceLocked(connection);
    us_system_settle();
    return found;
}

void us_connections_drop(const us_process_record *client, const us_activity_record *activity)
{
    for (size_t i = us_services.connections.count; i-- > 0;) {
        const us_connection *connection = us_services.connections.items[i];
        if (client ? connection->client == client : connection->activity == activity)
            remove_connection(i);
    }
}

void us_active_services_unbindFinishedLocked(us_service_record *service, const us_intent *intent)
{
    us_binding *binding = find_binding(service, intent);
    if (binding && count_clients(binding))
        us_active_services_table.requestServiceBindingLocked(service, intent, true, true);
    else if (binding)
        binding->do_rebind = true;
    us_service_end_executing(service);
}

void us_activity_manager_service_unbindFinished(us_binder *self, us_binder *token, const us_intent *intent,
                                                bool do_rebind)
{
    (void)self;
    us_service_record *service = us_service_of_token(token);
    if (service && do_rebind)
        us_active_services_table.unbindFinishedLocked(service, intent);
    else if (service)
        us_service_end_executing(service);
    us_system_settle();
}

void us_service_end_bindings(us_service_record *service)
{
    US_EACH(each, us_services.connections) {
        us_connection *connection = *each;
        if (connection->service != service)
            continue;
        tell_client(connection, NULL, us_system.profile->has_binding_died);
        connection->service = NULL;
        connection->binding = NULL;
    }
    for (size_t i = service->bindings.count; i-- > 0;) {
        us_binding *binding = service->bindings.items[i];
        ask_to_unbind(service, binding);
        us_binder_unref(binding->binder);
        us_intent_free(binding->intent);
        us_free(binding);
    }
    US_VECTOR_FREE(service->bindings);
}
