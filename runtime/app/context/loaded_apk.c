/* LoadedApk, and ActivityThread's list of them. */
#include "app/context/context.h"

#include "app/thread/activity_thread.h"
#include "app/thread/components.h"
#include "base/points.h"
#include "os/process/level.h"
#include "os/process/startup.h"
#include "package/model.h"

static const us_field_info loaded_apk_fields[] = {
    US_FIELD(US_ALL, mApplicationInfo, us_loaded_apk, package),
    US_FIELD(US_ALL, mClassLoader, us_loaded_apk, class_loader),
    US_FIELD(US_ALL, mApplication, us_loaded_apk, application),
    US_FIELD(US_SINCE(28), mAppComponentFactory, us_loaded_apk, factory),
    {0},
};
static const us_class loaded_apk_class = {.name = "android.app.LoadedApk", .fields = loaded_apk_fields};

static US_VECTOR(us_loaded_apk *) packages, forgotten;

us_loaded_apk *us_peek_package_info(const char *package)
{
    US_EACH(loaded, packages) {
        if (us_streq((*loaded)->package->name, package))
            return *loaded;
    }
    return NULL;
}

void us_forget_package_info(const char *package)
{
    us_loaded_apk *loaded = us_peek_package_info(package);
    if (!loaded)
        return;
    US_REMOVE(packages, loaded);
    US_PUSH(forgotten, loaded);
}

us_loaded_apk *us_activity_thread_getPackageInfoNoCheck(const us_package *package)
{
    if (!us_require(package, "package"))
        return NULL;
    us_loaded_apk *loaded = us_peek_package_info(package->name);
    if (loaded)
        return loaded;
    loaded = US_NEW(us_loaded_apk);
    *loaded = (us_loaded_apk){.object = {.type = &loaded_apk_class}, .package = package};
    US_PUSH(packages, loaded);
    return loaded;
}

us_component_factory *us_loaded_apk_factory(us_loaded_apk *package_info)
{
    return package_info && package_info->factory ? package_info->factory : us_default_factory();
}

/* An instrumented app shares one loader with its instrumentation, whose classes come first. */
static us_class_loader *new_class_loader(const us_package *package)
{
    const us_bind_data *bound = us_thread_state.bound;
    const us_package *instrumenting =
        bound && bound->package == package ? bound->instrumenting_package : NULL;
    us_app *first = instrumenting && instrumenting != package ? us_app_of(instrumenting) : NULL;
    us_app *own = us_thrown() ? NULL : us_app_of(package);
    us_class_loader *loader = own ? us_class_loader_new(first, NULL) : NULL;
    us_class_loader_append(loader, own);
    return loader;
}

static us_class_loader *loaded_apk_getClassLoader(us_loaded_apk *self)
{
    if (self->class_loader)
        return self->class_loader;
    us_class_loader *loader = new_class_loader(self->package);
    if (loader && us_process_profile()->has_component_factory)
        self->factory = us_factory_load(loader, self->package->app_component_factory);
    if (loader && us_process_profile()->factory_makes_class_loader)
        loader = US_CALL(component_factory, instantiateClassLoader, self->factory, loader, self->package);
    return self->class_loader = loader;
}

/*
 * Android asks the package manager here, to set the thread's class loader; that is what stops a guest.
 * The answer for the package that the process was bound to is known, unless a plugin has a say in it.
 */
static void require_installed(const us_package *package)
{
    const us_bind_data *bound = us_thread_state.bound;
    if (us_process_is_system() || (bound && bound->package == package && !us_thread_state.package_manager))
        return;
    us_binder *manager = us_package_manager();
    if (!US_CALL(package_manager, getPackageInfo, manager, package->name) && !us_thrown())
        us_throw(US_ILLEGAL_STATE, "Unable to get package info for %s; is package not installed?",
                 package->name);
}

static us_application *new_application(us_loaded_apk *self, const char *class_name)
{
    us_class_loader *loader = US_CALL(loaded_apk, getClassLoader, self);
    if (!us_thrown())
        require_installed(self->package);
    if (us_thrown())
        return NULL;
    us_context *context = us_context_new(self);
    us_application *application = US_CALL(instrumentation, newApplication, us_thread_state.instrumentation,
                                          loader, class_name, context);
    if (application)
        context->outer = &application->context;
    us_release(context);
    return application;
}

static us_application *loaded_apk_makeApplication(us_loaded_apk *self, us_instrumentation *instrumentation)
{
    if (self->application)
        return self->application;
    const char *class_name =
        self->package->application_class ? self->package->application_class : us_application_class.type.name;
    us_application *application = new_application(self, class_name);
    if (us_process_profile()->names_package_of_failed_application)
        us_wrap_thrown(NULL, "Unable to instantiate application %s package %s", class_name,
                       self->package->name);
    else
        us_wrap_thrown(NULL, "Unable to instantiate application %s", class_name);
    if (us_thrown() || !application)
        return NULL;
    self->application = application;
    us_callbacks_add_application(application);
    if (instrumentation)
        us_create_application(instrumentation, application);
    return application;
}

void us_create_application(us_instrumentation *instrumentation, us_application *application)
{
    US_CALL(instrumentation, callApplicationOnCreate, instrumentation, application);
    us_wrap_thrown(application, "Unable to create application %s", application->context.object.type->name);
}

us_loaded_apk_methods us_loaded_apk_table = {loaded_apk_getClassLoader, loaded_apk_makeApplication};
US_REGISTER_TABLE(loaded_apk, US_LOADED_APK_METHODS, "LoadedApk");
