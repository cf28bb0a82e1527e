#include "app/thread/components.h"

#include "base/words.h"
#include "os/process/level.h"
#include "shell/output.h"

bool us_require(const void *argument, const char *name)
{
    if (!argument && !us_thrown())
        us_throw(US_NULL_POINTER, "%s must not be null", name);
    return argument != NULL;
}

void *us_component_instantiate(us_loaded_apk *package_info, const us_component *info, const us_intent *intent)
{
    const us_base_class *base = info->kind == US_SERVICE    ? &us_service_class
                                : info->kind == US_RECEIVER ? &us_receiver_class
                                                            : &us_provider_class;
    us_class_loader *loader = US_CALL(loaded_apk, getClassLoader, package_info);
    if (us_thrown())
        return NULL;
    us_component_factory *factory = us_loaded_apk_factory(package_info);
    void *instance;
    if (!us_process_profile()->has_component_factory)
        instance = us_instantiate(loader, info->name, base);
    else if (info->kind == US_SERVICE)
        instance = US_CALL(component_factory, instantiateService, factory, loader, info->name, intent);
    else if (info->kind == US_RECEIVER)
        instance = US_CALL(component_factory, instantiateReceiver, factory, loader, info->name, intent);
    else
        instance = US_CALL(component_factory, instantiateProvider, factory, loader, info->name);
    if (us_require(instance, "The factory's instance") && !us_thrown() &&
        us_class_cast(&base->type, instance))
        return instance;
    us_release(instance);
    return NULL;
}

void us_log_leak(us_context *context, const char *exception_class, const char *what)
{
    us_exception *leak =
        us_exception_new(exception_class, NULL, "%s %s has leaked %s",
                         us_instance_of(context, us_service_class.type.name) ? "Service" : "Activity",
                         context->object.type->name, what);
    us_log_exception('E', US_THREAD_TAG, us_exception_message(leak), leak);
    us_exception_free(leak);
}

static void free_dump_request(void *data)
{
    us_dump_request *request = data;
    us_binder_unref(request->subject);
    us_free((void *)request->words);
    us_free(request);
}

void us_post_dump_request(us_h_message message, us_binder *subject, const char *const *words)
{
    us_dump_request *request = US_NEW(us_dump_request);
    *request = (us_dump_request){us_binder_ref(subject), us_words_copy(words)};
    us_h_post(message, request, free_dump_request, 0);
}

void us_print_dump(char *text)
{
    if (text)
        us_shell_out("    %s%s", text, us_ends_with(text, "\n") ? "" : "\n");
    us_free(text);
}

void us_free_binder(void *binder)
{
    us_binder_unref(binder);
}
