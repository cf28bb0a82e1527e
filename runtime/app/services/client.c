/* A context's calls to services, and the ServiceDispatcher behind each connection. */
#include "app/thread/components.h"

#include "app/activity/activity.h"
#include "os/binder/marshal.h"
#include "os/process/level.h"

enum { FIRST_TARGET_WITH_EXPLICIT_SERVICES = 21 };

typedef struct dispatcher {
    us_binder *binder; /* the IServiceConnection */
    us_context *context;
    us_service_connection *connection;
} dispatcher;

/* What a dispatcher has been told of one service. Also the payload of its runnables. */
typedef struct service_link {
    us_binder *dispatcher, *service;
    us_component_name *name;
    bool dead;
} service_link;

static US_VECTOR(dispatcher) dispatchers;
static US_VECTOR(service_link *) links;

static service_link *new_link(us_binder *self, const us_component_name *name, us_binder *service, bool dead)
{
    service_link *made = US_NEW(service_link);
    *made = (service_link){us_binder_ref(self), us_binder_ref(service), us_component_name_copy(name), dead};
    return made;
}

static void free_link(service_link *old)
{
    us_binder_unref(old->dispatcher);
    us_binder_unref(old->service);
    us_free(old->name);
    us_free(old);
}

static service_link *find_link(const us_binder *self, const us_component_name *name)
{
    US_EACH(each, links) {
        if ((*each)->dispatcher == self && (!name || us_component_name_equals((*each)->name, name)))
            return *each;
    }
    return NULL;
}

static void run_death(void *data)
{
    service_link *news = data;
    us_service_dispatcher_table.doDeath(news->dispatcher, news->name, news->service);
    free_link(news);
}

static void on_service_died(void *data)
{
    const service_link *lost = data;
    us_handler_post(us_thread_state.h, run_death,
                    new_link(lost->dispatcher, lost->name, lost->service, false), 0);
}

static void drop_link(service_link *old)
{
    us_binder_unlink_to_death(old->service, on_service_died, old);
    US_REMOVE(links, old);
    free_link(old);
}

static const dispatcher *dispatcher_of(const us_binder *self)
{
    US_EACH(each, dispatchers) {
        if (each->binder == self)
            return each;
    }
    return NULL;
}

/* The connection, unless it has been unbound meanwhile. In the trace its callbacks are its context's. */
static us_service_connection *announce(const us_binder *self, const char *callback)
{
    const dispatcher *found = us_thrown() ? NULL : dispatcher_of(self);
    if (found)
        us_trace_callback(found->context, callback);
    return found ? found->connection : NULL;
}

#define TELL(self, callback, ...) \
    do { \
        us_service_connection *connection = announce((self), #callback); \
        if (connection && connection->callback) \
            connection->callback(connection, __VA_ARGS__); \
    } while (0)

static void service_dispatcher_doConnected(us_binder *self, const us_component_name *name, us_binder *service,
                                           bool dead)
{
    const us_profile *profile = us_process_profile();
    service_link *old = find_link(self, name);
    if (!dispatcher_of(self) || (old && old->service == service))
        return;
    const bool was_connected = old != NULL;
    if (old)
        drop_link(old);
    if (service) {
        US_PUSH(links, new_link(self, name, service, false));
        us_binder_link_to_death(service, on_service_died, US_LAST(links));
    }
    if (was_connected)
        TELL(self, onServiceDisconnected, name);
    if (dead && profile->has_binding_died)
        TELL(self, onBindingDied, name);
    if (service)
        TELL(self, onServiceConnected, name, service);
    else if (profile->has_null_binding && (!dead || profile->dead_binding_is_also_null))
        TELL(self, onNullBinding, name);
}

static void service_dispatcher_doDeath(us_binder *self, const us_component_name *name, us_binder *service)
{
    service_link *old = find_link(self, name);
    if (!old || old->service != service)
        return;
    drop_link(old);
    TELL(self, onServiceDisconnected, name);
}

us_service_dispatcher_methods us_service_dispatcher_table = {service_dispatcher_doConnected,
                                                             service_dispatcher_doDeath};
US_REGISTER_TABLE(service_dispatcher, US_SERVICE_DISPATCHER_METHODS, "ServiceDispatcher");

static void run_connected(void *data)
{
    service_link *news = data;
    us_service_dispatcher_table.doConnected(news->dispatcher, news->name, news->service, news->dead);
    free_link(news);
}

static void connected(us_binder *self, const us_component_name *name, us_binder *service, bool dead)
{
    us_handler_post(us_thread_state.h, run_connected, new_link(self, name, service, dead), 0);
}

/* A NULL `connection` matches any. */
static dispatcher *find_dispatcher(const us_context *context, const us_service_connection *connection)
{
    US_EACH(each, dispatchers) {
        if (each->context == context && (!connection || each->connection == connection))
            return each;
    }
    return NULL;
}

static us_binder *obtain_dispatcher(us_context *context, us_service_connection *connection)
{
    static const us_service_connection_client_methods methods = {connected};
    const dispatcher *known = find_dispatcher(context, connection);
    if (known)
        return known->binder;
    us_binder *binder = us_binder_new("android.app.IServiceConnection", NULL, NULL);
    US_IMPLEMENT(binder, service_connection_client, &methods);
    US_PUSH(dispatchers, (dispatcher){binder, us_retain(context), connection});
    return binder;
}

static void unbind(dispatcher *bound)
{
    const dispatcher old = *bound;
    US_REMOVE_AT(dispatchers, (size_t)(bound - dispatchers.items));
    for (service_link *each; (each = find_link(old.binder, NULL));)
        drop_link(each);
    US_CALL_MANAGER(unbindService, old.binder);
    us_binder_unref(old.binder);
    us_release(old.context);
}

/* A connection is no object, so it is named as an anonymous class of its context would be. */
static char *connection_to_string(us_context *context)
{
    return us_format("%s$1@%x", context->object.type->name, us_object_hash(&context->object));
}

void us_connections_release_leaked(us_context *context)
{
    US_HELD_STRINGS(held);
    for (dispatcher *leaked; !us_thrown() && (leaked = find_dispatcher(context, NULL));) {
        us_log_leak(context, "android.app.ServiceConnectionLeaked",
                    us_hold(&held, us_format("ServiceConnection %s that was originally bound here",
                                             us_hold(&held, connection_to_string(context)))));
        unbind(leaked);
    }
}

/* ContextImpl */

static bool is_valid(const us_context *self, const us_intent *intent)
{
    US_HELD_STRINGS(held);
    if (!us_require(intent, "intent"))
        return false;
    if (us_intent_component(intent) || us_intent_package(intent))
        return true;
    if (self->package_info->package->target_sdk >= FIRST_TARGET_WITH_EXPLICIT_SERVICES)
        us_throw(US_ILLEGAL_ARGUMENT, "Service Intent must be explicit: %s",
                 us_hold(&held, us_intent_to_string(intent)));
    else
        us_log_at('W', "ContextImpl", "Implicit intents with startService are not safe: %s",
                  us_hold(&held, us_intent_to_string(intent)));
    return !us_thrown();
}

static bool exists(bool on_level, const char *method)
{
    if (!on_level)
        us_throw("java.lang.NoSuchMethodError", "No virtual method %s in class Landroid/content/Context;",
                 method);
    return on_level;
}

static us_component_name *start(us_context *self, const us_intent *intent, bool foreground)
{
    US_HELD_STRINGS(held);
    if (!is_valid(self, intent))
        return NULL;
    char *type = us_context_resolve_type(self, intent);
    us_component_name *name = US_CALL_MANAGER(startService, us_thread_state.binder, intent, type, foreground,
                                              US_CALL(context, getBasePackageName, self));
    us_free(type);
    if (name && us_streq(name->package, "!"))
        us_throw(US_SECURITY_EXCEPTION, "Not allowed to start service %s without permission %s",
                 us_hold(&held, us_intent_to_string(intent)), name->class_name);
    else if (name && us_streq(name->package, "!!"))
        us_throw(US_SECURITY_EXCEPTION, "Unable to start service %s: %s",
                 us_hold(&held, us_intent_to_string(intent)), name->class_name);
    else if (name && us_streq(name->package, "?"))
        us_throw(us_process_profile()->background_start_exception, "Not allowed to start service %s: %s",
                 us_hold(&held, us_intent_to_string(intent)), name->class_name);
    if (!us_thrown())
        return name;
    us_free(name);
    return NULL;
}

us_component_name *us_context_startService(us_context *self, const us_intent *intent)
{
    return start(self, intent, false);
}

us_component_name *us_context_startForegroundService(us_context *self, const us_intent *intent)
{
    return exists(us_process_profile()->start_foreground_timeout_ms, "startForegroundService")
               ? start(self, intent, true)
               : NULL;
}

bool us_context_stopService(us_context *self, const us_intent *intent)
{
    US_HELD_STRINGS(held);
    if (!is_valid(self, intent))
        return false;
    char *type = us_context_resolve_type(self, intent);
    const int32_t result = US_CALL_MANAGER(stopService, us_thread_state.binder, intent, type);
    us_free(type);
    if (result < 0)
        us_throw(US_SECURITY_EXCEPTION, "Not allowed to stop service %s",
                 us_hold(&held, us_intent_to_string(intent)));
    return result > 0;
}

static bool bind_to(us_context *self, const us_intent *intent, us_service_connection *connection,
                    int32_t flags, const char *instance)
{
    US_HELD_STRINGS(held);
    if (!connection)
        us_throw(US_ILLEGAL_ARGUMENT, "connection is null");
    if (!connection || !is_valid(self, intent))
        return false;
    char *type = us_context_resolve_type(self, intent);
    us_binder *callback = obtain_dispatcher(self->outer, connection), *thread = us_thread_state.binder;
    us_binder *token =
        us_instance_of(self->outer, us_activity_class.type.name) ? ((us_activity *)self->outer)->token : NULL;
    const char *package = US_CALL(context, getBasePackageName, self);
    const int32_t result =
        us_process_profile()->binds_service_instances
            ? US_CALL_MANAGER(bindServiceInstance, thread, token, intent, type, callback, flags, instance,
                              package)
            : US_CALL_MANAGER(bindService, thread, token, intent, type, callback, flags, package);
    us_free(type);
    if (result < 0)
        us_throw(US_SECURITY_EXCEPTION, "Not allowed to bind to service %s",
                 us_hold(&held, us_intent_to_string(intent)));
    return result > 0;
}

bool us_context_bindService(us_context *self, const us_intent *intent, us_service_connection *connection,
                            int32_t flags)
{
    return bind_to(self, intent, connection, flags, NULL);
}

bool us_context_bindIsolatedService(us_context *self, const us_intent *intent,
                                    us_service_connection *connection, int32_t flags, const char *instance)
{
    return exists(us_process_profile()->binds_service_instances, "bindIsolatedService") &&
           us_require(instance, "instanceName") && bind_to(self, intent, connection, flags, instance);
}

void us_context_unbindService(us_context *self, us_service_connection *connection)
{
    US_HELD_STRINGS(held);
    dispatcher *bound = connection ? find_dispatcher(self->outer, connection) : NULL;
    if (bound)
        unbind(bound);
    else if (connection)
        us_throw(US_ILLEGAL_ARGUMENT, "Service not registered: %s",
                 us_hold(&held, connection_to_string(self->outer)));
    else
        us_throw(US_ILLEGAL_ARGUMENT, "connection is null");
}
