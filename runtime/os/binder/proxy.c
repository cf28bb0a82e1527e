/* Java's Proxy for binder interfaces: each method's closure is made at its first call. */
#include "os/binder/binder.h"

#include "os/binder/marshal.h"
#include "os/events/tracer.h"

#include <understudy/exception.h>
#include <understudy/hook_host.h>

typedef struct proxy_method {
    struct proxy *proxy;
    const void *table;
    const us_function *slot;
    us_function closure;
    struct proxy_method *next;
} proxy_method;

/* It is never freed: whoever got it from a singleton may keep it. */
typedef struct proxy {
    us_binder binder;
    us_plugin *plugin;
    const bool *alive;
    us_call_callback handler;
    void *data;
    proxy_method *methods;
} proxy;

void us_binder_proxy_invoke(us_call *call)
{
    const proxy_method *method = *us_call_state(call);
    us_binder *target = method->proxy->binder.target;
    US_ARGUMENT(call, us_binder *, 0) = target;
    us_call_forward(call, us_object_method(target, NULL, method->table, method->slot));
}

static void handle(us_call *call, void *data)
{
    const proxy *self = ((const proxy_method *)data)->proxy;
    *us_call_state(call) = data;
    if (*self->alive)
        us_tracer_handle(self->plugin, call, self->handler, self->data);
    else
        us_binder_proxy_invoke(call);
}

static us_function find_method(const void *object, const void *table, const us_function *slot)
{
    proxy *self = (proxy *)object;
    for (const proxy_method *method = self->methods; method; method = method->next) {
        if (method->slot == slot)
            return method->closure;
    }
    const us_interface_method *description = us_interface_method_at(table, slot);
    if (!description)
        return NULL;
    proxy_method *method = US_NEW(proxy_method);
    const us_function closure =
        us_closure_new(NULL, description->name, description->signature, handle, method);
    *method = (proxy_method){self, table, slot, closure, self->methods};
    self->methods = method;
    return closure;
}

us_binder *us_binder_proxy(us_plugin *plugin, us_binder *target, us_call_callback handler, void *data)
{
    static const us_class proxy_class = {.name = "java.lang.reflect.Proxy", .find_method = find_method};
    if (!target || !handler) {
        if (!us_thrown())
            us_throw(US_NULL_POINTER, "A proxy needs a target and a handler");
        return NULL;
    }
    proxy *self = US_NEW(proxy);
    *self = (proxy){.binder = {.object = {.type = &proxy_class}, .target = us_binder_ref(target)},
                    .plugin = plugin,
                    .alive = us_plugin_liveness(plugin),
                    .handler = handler,
                    .data = data};
    return &self->binder;
}
