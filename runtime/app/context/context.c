/* ContextImpl and ContextWrapper. */
#include "app/context/context.h"

#include "app/thread/components.h"
#include "base/points.h"
#include "os/process/level.h"
#include "package/model.h"

#include <understudy/hook_host.h>

enum { METHOD_COUNT = sizeof(us_context_methods) / sizeof(us_function) };

extern us_table_info us_context_table_info;

static void forward_to_base(us_call *call, void *slot)
{
    us_context *base = US_ARGUMENT(call, us_context *, 0)->base;
    if (!base) {
        us_throw(US_NULL_POINTER,
                 "Attempt to invoke virtual method 'android.content.Context.%s()' on a null object reference",
                 us_call_method(call));
        return;
    }
    US_ARGUMENT(call, us_context *, 0) = base;
    us_call_forward(call, us_object_method(base, NULL, &us_context_table, slot));
}

/* A wrapper's methods all do one thing, so each is a closure, made at its first use. */
static us_function find_forwarder(const void *object, const void *table, const us_function *slot)
{
    (void)object;
    static us_function forwarders[METHOD_COUNT];
    static us_signature *signatures[METHOD_COUNT];
    if (table != &us_context_table)
        return NULL;
    const size_t index = (size_t)(slot - us_context_table_info.slots);
    const us_method_info *method = &us_context_table_info.methods[index];
    if (!forwarders[index]) {
        signatures[index] = us_signature_parse(method->result, method->parameters, NULL);
        forwarders[index] =
            us_closure_new(NULL, method->name, signatures[index], forward_to_base, (void *)slot);
    }
    return forwarders[index];
}

static void detach_from_impl(us_context *wrapper)
{
    us_context *impl = us_context_impl(wrapper);
    if (impl && impl->outer == wrapper)
        impl->outer = impl;
}

void us_context_clean_up(us_context *context)
{
    /* Registrations belong to mOuterContext, which a plugin may have pointed elsewhere. */
    const us_context *impl = us_context_impl(context);
    us_context *outer = us_retain(impl ? impl->outer : context);
    us_receivers_release_leaked(outer);
    us_connections_release_leaked(outer);
    us_release(outer);
    detach_from_impl(context);
}

static void finalize_wrapper(void *instance)
{
    us_context *wrapper = instance;
    detach_from_impl(wrapper);
    us_release(wrapper->base);
}

static const us_field_info impl_fields[] = {US_FIELD(US_ALL, mPackageInfo, us_context, package_info),
                                            US_FIELD(US_ALL, mOuterContext, us_context, outer),
                                            {0}};
static const us_field_info wrapper_fields[] = {US_OWNED_FIELD(INSTANCE, US_ALL, mBase, us_context, base),
                                               {0}};
static const us_class context_class = {.name = "android.content.Context"};
static const us_class impl_class = {
    .name = "android.app.ContextImpl", .parent = &context_class, .fields = impl_fields};

us_base_class us_context_wrapper_class = {.type = {.name = "android.content.ContextWrapper",
                                                   .parent = &context_class,
                                                   .fields = wrapper_fields,
                                                   .find_method = find_forwarder,
                                                   .finalize = finalize_wrapper},
                                          .table = &us_context_table,
                                          .size = sizeof(us_context),
                                          .kind = US_NOT_A_COMPONENT,
                                          .ending = "ContextThemeWrapper"};
US_REGISTER_BASE_CLASS(us_context_wrapper_class);

us_context *us_context_of(void *object)
{
    return us_instance_of(object, context_class.name) ? object : NULL;
}

us_context *us_context_new(us_loaded_apk *package_info)
{
    us_context *context = US_NEW(us_context);
    *context = (us_context){
        .object = {.type = &impl_class, .references = 1}, .package_info = package_info, .outer = context};
    return context;
}

us_context *us_context_wrapper_new(us_context *base)
{
    us_context *wrapper = us_instance_new(&us_context_wrapper_class.type);
    us_context_attach_base(wrapper, base);
    return wrapper;
}

void us_context_attach_base(us_context *wrapper, us_context *base)
{
    if (wrapper->base)
        us_throw(US_ILLEGAL_STATE, "Base context already set");
    else
        wrapper->base = us_retain(base);
}

us_context *us_context_impl(us_context *context)
{
    while (context && context->object.type != &impl_class)
        context = context->base;
    return context;
}

void us_context_start_activity(void *context, us_intent *intent)
{
    us_context *self = us_context_of(context);
    if (self && intent)
        US_CALL(context, startActivity, self, intent, NULL);
    else
        us_throw(US_NULL_POINTER, "startActivity needs a context and an intent");
}

/* Also getBasePackageName. */
static const char *context_getPackageName(us_context *self)
{
    return self->package_info->package->name;
}

static const us_package *context_getApplicationInfo(us_context *self)
{
    return self->package_info->package;
}

static us_context *context_getApplicationContext(us_context *self)
{
    return us_context_of(self->package_info->application);
}

static us_class_loader *context_getClassLoader(us_context *self)
{
    return US_CALL(loaded_apk, getClassLoader, self->package_info);
}

static void throw_outside_activity(const char *method, const char *where)
{
    us_throw(US_ANDROID_RUNTIME_EXCEPTION,
             "Calling %s() from outside of an Activity%scontext requires the FLAG_ACTIVITY_NEW_TASK flag%s. "
             "Is this really what you want?",
             method, us_process_profile()->outside_activity_gap, where);
}

/* 24 to 27 checked only with options, by mistake, and later levels spare the apps that target those. */
static bool needs_new_task(const us_context *self, const us_bundle *options)
{
    const int32_t target = self->package_info->package->target_sdk;
    return us_process_profile()->new_task_check_follows_target ? target < 24 || target >= 28
                                                               : options != NULL;
}

static void context_startActivity(us_context *self, us_intent *intent, const us_bundle *options)
{
    if (!(us_intent_flags(intent) & US_FLAG_ACTIVITY_NEW_TASK) && needs_new_task(self, options))
        throw_outside_activity("startActivity", "");
    else
        US_CALL(instrumentation, execStartActivity, us_thread_state.instrumentation, self->outer,
                us_thread_state.binder, NULL, NULL, intent, -1, options);
}

static void context_startActivities(us_context *self, us_intent *const *intents)
{
    if (*intents && !(us_intent_flags(*intents) & US_FLAG_ACTIVITY_NEW_TASK))
        throw_outside_activity("startActivities", " on first Intent");
    else
        US_CALL(instrumentation, execStartActivities, us_thread_state.instrumentation, self->outer,
                us_thread_state.binder, NULL, NULL, intents);
}

us_context_methods us_context_table = {.getPackageName = context_getPackageName,
                                       .getBasePackageName = context_getPackageName,
                                       .getApplicationInfo = context_getApplicationInfo,
                                       .getApplicationContext = context_getApplicationContext,
                                       .getClassLoader = context_getClassLoader,
                                       .startActivity = context_startActivity,
                                       .startActivities = context_startActivities,
                                       US_CONTEXT_COMPONENT_CALLS(US_COMPONENT_SLOT)};
US_REGISTER_TABLE(context, US_CONTEXT_METHODS, "ContextImpl");
