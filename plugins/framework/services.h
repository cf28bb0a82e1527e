/*
 * A guest's services. Each runs inside a dispatcher: a service of the host that passes every call on.
 * The system so does the counting of starts and bindings, and restarts a sticky service by itself.
 */
#ifndef FRAMEWORK_SERVICES_H
#define FRAMEWORK_SERVICES_H

#include "envelope.h"

/* Choosing a dispatcher. Its preferences file names the service that it was last given to. */

static const us_component *dispatcher_target(const char *stub)
{
    us_bundle *lease = us_preferences_read(stub);
    const us_component *target = guest_component(US_SERVICE, us_bundle_get_component(lease, "target"));
    us_bundle_free(lease);
    return target;
}

static const us_component *dispatcher_holding(const us_component *target)
{
    const us_component *stub = next_stub_for(target, NULL);
    while (stub && dispatcher_target(us_component_class(stub)) != target)
        stub = next_stub_for(target, stub);
    return stub;
}

/* One is free as soon as the system has no record of it. NULL with an exception. */
static const us_component *dispatcher_take(const us_component *target)
{
    us_binder *manager = us_activity_manager();
    us_bundle *busy = US_CALL(activity_manager, getServices, manager);
    const us_component *stub = next_stub_for(target, NULL);
    int32_t count = 0;
    for (; stub && us_bundle_has(busy, us_component_class(stub)); count++)
        stub = next_stub_for(target, stub);
    us_bundle_free(busy);
    if (!stub) {
        us_throw(US_ILLEGAL_STATE,
                 "Out of stubs for %s: %s declares %d dispatchers in process %s, and none is free",
                 us_component_class(target), host.name, count,
                 host_counterpart(us_component_process, target));
        return NULL;
    }
    const us_component_name name = name_of(target);
    us_bundle *lease = us_bundle_new();
    us_bundle_put_component(lease, "target", &name);
    us_preferences_write(us_component_class(stub), lease);
    us_bundle_free(lease);
    return stub;
}

/* The client's side */

/* A new intent, for one that names a guest. NULL if it throws. */
static us_intent *service_disguise(const us_intent *intent, bool stopping)
{
    const us_component *target = guest_resolve(US_SERVICE, intent);
    const us_component *stub = target ? dispatcher_holding(target) : NULL;
    if (target && !stub && !stopping)
        stub = dispatcher_take(target);
    if (stub)
        return envelope_seal(stub, target, intent);
    /* The system then fails in its own way, and is not shown the name. */
    return us_thrown() ? NULL : us_intent_new_explicit(host.name, "no.such.GuestService");
}

/* A new name: the guest's service if `name` is its dispatcher, else a copy. */
static us_component_name *service_real_name(const us_component_name *name)
{
    const us_component *target =
        name && us_streq(name->package, host.name) ? dispatcher_target(name->class_name) : NULL;
    const us_component_name real = target ? name_of(target) : (us_component_name){0};
    return us_component_name_copy(target ? &real : name);
}

static void tell_connection_real_name(us_call *call, void *data)
{
    (void)data;
    us_component_name *name = service_real_name(US_ARGUMENT(call, const us_component_name *, 1));
    US_ARGUMENT(call, const us_component_name *, 1) = name;
    us_call_proceed(call);
    us_free(name);
}

/* The dispatcher's side */

/* The guest's stopSelf and startForeground reach the system as the dispatcher's. */
static void call_as_dispatcher(us_call *call, void *stub)
{
    const us_component_name name = name_of(stub);
    US_ARGUMENT(call, const us_component_name *, 1) = &name;
    int32_t *type = us_call_argument_named(call, "foreground_service_type");
    if (type && *type)
        *type = US_FOREGROUND_SERVICE_TYPE_MANIFEST;
    us_binder_proxy_invoke(call);
}

static us_service *dispatcher_fill(us_service *self)
{
    const char *stub = us_class_name(us_object_class(self));
    const us_component *target = dispatcher_target(stub);
    guest *owner = target ? guest_load(us_component_package(target)) : NULL;
    us_service *service =
        owner ? guest_instantiate(owner, us_component_class(target), "android.app.Service") : NULL;
    if (!service)
        return NULL;
    us_context *base = us_get_field(self, "mBase"), *context = guest_context_new(owner, base);
    us_set_field(base, "mOuterContext", service);
    us_binder *manager =
        us_binder_proxy(host.plugin, us_get_field(self, "mActivityManager"), call_as_dispatcher,
                        (void *)us_package_find(host.package, US_SERVICE, stub));
    US_CALL(service, attach, service, context, us_component_class(target), us_get_field(self, "mToken"),
            owner->application, manager);
    us_release(context);
    return service;
}

/* Every method of a dispatcher. */
static void dispatch(us_call *call, void *data)
{
    (void)data;
    const char *method = us_call_method(call);
    us_service *self = US_ARGUMENT(call, us_service *, 0), **service = us_object_state(self, sizeof *service);
    if (us_streq(method, "onCreate"))
        *service = dispatcher_fill(self);
    if (!*service || us_thrown()) {
        us_call_proceed(call);
        return;
    }
    const us_intent **intent = us_call_argument_of_type(call, "us_intent *");
    us_intent *letter = intent && envelope_target(US_SERVICE, *intent) ? envelope_open(*intent) : NULL;
    if (letter)
        *intent = letter;
    if (us_starts_with(method, "on"))
        us_trace_callback(*service, method);
    call_on(call, *service, &us_service_table);
    us_intent_free(letter);
    if (us_streq(method, "onDestroy")) {
        us_release(*service);
        *service = NULL;
    }
}

static void services_install(void)
{
    const us_service_methods *methods =
        US_PROXY(host.plugin, us_service_table, &us_service_table, dispatch, NULL);
    US_DEFINE_CLASS(host_classes(), ".stub.*", service, methods);
    us_replace(host.plugin, "ServiceDispatcher.doConnected", tell_connection_real_name, NULL);
}

#endif
