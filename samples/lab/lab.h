/*
 * The parts of a very small framework. An experiment defines install(), which puts them together with one
 * mistake, or without it if the plugin has the argument `fixed`.
 */
#ifndef LAB_H
#define LAB_H

#include <understudy/plugin.h>

#define HOST "com.example.lab"
#define GUEST "com.example.plug"
#define STUB(name) HOST ".stub." name
#define EXTRA_TARGET "lab.TARGET"

static us_plugin *lab;
static bool fixed;
static us_class_loader *guest_loader;

static void install(us_application *application);

static inline void load_guest(us_class_loader *parent)
{
    if (!guest_loader)
        guest_loader = us_class_loader_new(us_app_of(us_guest_find(GUEST)), parent);
}

/* The class that an intent names, if it is the guest's; else NULL. */
static inline const char *guest_class_of(const us_intent *intent)
{
    const us_component_name *name = us_intent_component(intent);
    return name && us_streq(name->package, GUEST) ? name->class_name : NULL;
}

static inline const us_component *guest_activity(const char *class_name)
{
    return us_package_find(us_guest_find(GUEST), US_ACTIVITY, class_name);
}

static inline void swap_out(us_intent *intent, const char *stub)
{
    us_intent_put_string(intent, EXTRA_TARGET, guest_class_of(intent));
    us_intent_set_class(intent, HOST, stub);
}

static inline const char *target_of(const us_intent *intent)
{
    return us_intent_get_string(intent, EXTRA_TARGET);
}

/* A wrapper of the Instrumentation. `pick` gives a target's stub, or NULL to leave its intent as it is. */

typedef const char *(*stub_picker)(const char *target);

static stub_picker pick_stub;
static us_instrumentation_methods wrapper_methods;

static inline const char *pick_standard(const char *target)
{
    (void)target;
    return STUB("Standard");
}

static inline const us_activity_result *exec_start_activity(us_instrumentation *self, us_context *who,
                                                            us_binder *thread, us_binder *token,
                                                            us_activity *caller, us_intent *intent,
                                                            int32_t request_code, const us_bundle *options)
{
    const char *stub = guest_class_of(intent) ? pick_stub(guest_class_of(intent)) : NULL;
    if (us_thrown())
        return NULL;
    if (stub)
        swap_out(intent, stub);
    return US_SUPER(&wrapper_methods, instrumentation, execStartActivity, self, who, thread, token, caller,
                    intent, request_code, options);
}

static inline us_activity *new_activity(us_instrumentation *self, us_class_loader *loader,
                                        const char *class_name, us_intent *intent)
{
    const char *target = target_of(intent);
    return US_SUPER(&wrapper_methods, instrumentation, newActivity, self, target ? guest_loader : loader,
                    target ? target : class_name, intent);
}

static inline us_instrumentation *wrap_instrumentation(stub_picker pick)
{
    pick_stub = pick;
    wrapper_methods.execStartActivity = exec_start_activity;
    wrapper_methods.newActivity = new_activity;
    us_instrumentation *wrapper = us_instrumentation_new();
    us_set_field(wrapper, "mThread", us_current_activity_thread());
    US_OVERRIDE(lab, instrumentation, wrapper, &wrapper_methods, NULL);
    us_replace_field(lab, us_current_activity_thread(), "mInstrumentation", wrapper);
    return wrapper;
}

/* A proxy in a singleton */

static inline void proxy_singleton(const char *holder, const char *field, us_call_callback handler)
{
    us_singleton *singleton = us_get_field(us_class_statics(holder), field);
    if (singleton)
        us_replace_field(lab, singleton, "mInstance",
                         us_binder_proxy(lab, us_singleton_get(singleton), handler, NULL));
}

/* Passes a call of a proxy on, with `stub` in place of the guest's class. */
static inline void invoke_with_stub(us_call *call, const char *stub)
{
    const us_intent **intent = us_call_argument_named(call, "intent");
    us_intent *swapped = us_intent_copy(*intent);
    if (guest_class_of(swapped))
        swap_out(swapped, stub);
    *intent = swapped;
    us_binder_proxy_invoke(call);
    us_intent_free(swapped);
}

static inline void swap_starts_out(us_call *call, void *data)
{
    (void)data;
    if (us_streq(us_call_method(call), "startActivity"))
        invoke_with_stub(call, STUB("Standard"));
    else
        us_binder_proxy_invoke(call);
}

/* A callback on H. The guest's classes join the host's, so that ActivityThread finds them. */

static inline void swap_back(us_intent *intent)
{
    if (target_of(intent))
        us_intent_set_class(intent, HOST, target_of(intent));
}

static inline bool swap_back_in_launch_message(us_handler_callback *self, us_message *message)
{
    (void)self;
    if (message->what == 100) /* LAUNCH_ACTIVITY */
        swap_back(us_get_field(message->obj, "intent"));
    return false;
}

static inline bool swap_back_in_transaction(us_handler_callback *self, us_message *message)
{
    (void)self;
    if (message->what != 159) /* EXECUTE_TRANSACTION */
        return false;
    const us_transaction_item *item = us_transaction_item_at(message->obj, 0);
    if (us_streq(us_transaction_item_name(item), "LaunchActivityItem"))
        swap_back(us_get_field(item, "mIntent"));
    return false;
}

static inline us_class_loader *loader_of(us_application *application)
{
    return US_CALL(context, getClassLoader, us_context_of(application));
}

static inline void watch_messages(us_application *application,
                                  bool (*handle)(us_handler_callback *self, us_message *message))
{
    static us_handler_callback callback;
    callback.handleMessage = handle;
    us_replace_field(lab, us_current_h(), "mCallback", &callback);
    us_class_loader_append(loader_of(application), us_app_of(us_guest_find(GUEST)));
}

/* The entry point */

/* The classes of the host, to which the framework's own would be added at build time. */
static inline us_app *host_classes(us_application *application)
{
    return us_app_of(US_CALL(context, getApplicationInfo, us_context_of(application)));
}

static void start(us_plugin *plugin, us_application *application)
{
    (void)plugin;
    install(application);
}

int us_plugin_init(us_plugin *plugin)
{
    lab = plugin;
    fixed = us_plugin_argument(plugin, "fixed", NULL) != NULL;
    return us_on_application(plugin, start);
}

#endif
