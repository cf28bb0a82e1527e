#include "lab.h"

static void swap_binds_out(us_call *call, void *data)
{
    (void)data;
    const char *method = us_call_method(call);
    if (fixed ? us_starts_with(method, "bind") : us_streq(method, "bindService"))
        invoke_with_stub(call, STUB("Service"));
    else
        us_binder_proxy_invoke(call);
}

static us_binder *dispatch_bind(us_service *self, const us_intent *intent)
{
    (void)self;
    static us_service *service;
    if (!service)
        service = us_class_new_instance(US_CALL(class_loader, loadClass, guest_loader, target_of(intent)),
                                        "android.app.Service");
    return US_LIFECYCLE_CALL(service, onBind, service, intent);
}

static void install(us_application *application)
{
    static const us_service_methods dispatcher = {.onBind = dispatch_bind};
    US_DEFINE_CLASS(host_classes(application), STUB("Service"), service, &dispatcher);
    load_guest(NULL);
    proxy_singleton("android.app.ActivityManager", "IActivityManagerSingleton", swap_binds_out);
}
