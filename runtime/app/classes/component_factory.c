/* AppComponentFactory. */
#include "app/context/context.h"

#include "app/thread/components.h"
#include "base/points.h"

#include <understudy/log.h>

struct us_component_factory {
    us_object object;
};

us_base_class us_factory_class = {.type = {.name = "android.app.AppComponentFactory"},
                                  .table = &us_component_factory_table,
                                  .size = sizeof(us_component_factory),
                                  .kind = US_NOT_A_COMPONENT,
                                  .ending = "AppComponentFactory"};
US_REGISTER_BASE_CLASS(us_factory_class);

us_component_factory *us_default_factory(void)
{
    static us_component_factory factory = {{.type = &us_factory_class.type}};
    return &factory;
}

void *us_instantiate(us_class_loader *loader, const char *class_name, const us_base_class *base)
{
    return us_class_new_instance(US_CALL(class_loader, loadClass, loader, class_name), base->type.name);
}

us_component_factory *us_factory_load(us_class_loader *loader, const char *class_name)
{
    us_component_factory *factory = class_name ? us_instantiate(loader, class_name, &us_factory_class) : NULL;
    us_exception *failure = us_catch();
    if (failure)
        us_log_exception('E', "LoadedApk", "Unable to instantiate appComponentFactory", failure);
    us_exception_free(failure);
    return factory ? factory : us_default_factory();
}

static us_class_loader *app_component_factory_instantiateClassLoader(us_component_factory *self,
                                                                     us_class_loader *loader,
                                                                     const us_package *package)
{
    (void)self, (void)package;
    return loader;
}

static us_application *app_component_factory_instantiateApplication(us_component_factory *self,
                                                                    us_class_loader *loader,
                                                                    const char *class_name)
{
    (void)self;
    return us_instantiate(loader, class_name, &us_application_class);
}

static us_activity *app_component_factory_instantiateActivity(us_component_factory *self,
                                                              us_class_loader *loader, const char *class_name,
                                                              us_intent *intent)
{
    (void)self, (void)intent;
    return us_instantiate(loader, class_name, &us_activity_class);
}

static us_service *app_component_factory_instantiateService(us_component_factory *self,
                                                            us_class_loader *loader, const char *class_name,
                                                            const us_intent *intent)
{
    (void)self, (void)intent;
    return us_instantiate(loader, class_name, &us_service_class);
}

static us_receiver *app_component_factory_instantiateReceiver(us_component_factory *self,
                                                              us_class_loader *loader, const char *class_name,
                                                              const us_intent *intent)
{
    (void)self, (void)intent;
    return us_instantiate(loader, class_name, &us_receiver_class);
}

static us_provider *app_component_factory_instantiateProvider(us_component_factory *self,
                                                              us_class_loader *loader, const char *class_name)
{
    (void)self;
    return us_instantiate(loader, class_name, &us_provider_class);
}

us_component_factory_methods us_component_factory_table = {
    .instantiateClassLoader = app_component_factory_instantiateClassLoader,
    .instantiateApplication = app_component_factory_instantiateApplication,
    .instantiateActivity = app_component_factory_instantiateActivity,
    .instantiateService = app_component_factory_instantiateService,
    .instantiateReceiver = app_component_factory_instantiateReceiver,
    .instantiateProvider = app_component_factory_instantiateProvider,
};
US_REGISTER_TABLE(component_factory, US_COMPONENT_FACTORY_METHODS, "AppComponentFactory");
