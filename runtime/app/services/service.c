/* Service, the base class. */
#include "app/services/service.h"

enum { FIRST_TARGET_WITH_STICKY_STARTS = 5 };

void us_service_detach(us_service *service)
{
    us_binder_unref(service->token);
    us_binder_unref(service->manager);
    service->token = service->manager = NULL;
}

static void finalize(void *instance)
{
    us_service *service = instance;
    us_service_detach(service);
    US_EACH(binder, service->published)
        us_binder_unref(*binder);
    US_VECTOR_FREE(service->published);
    us_free(service->class_name);
    us_context_wrapper_class.type.finalize(instance);
}

static const us_field_info fields[] = {US_OWNED_FIELD(BINDER, US_ALL, mToken, us_service, token),
                                       US_OWNED_FIELD(BINDER, US_ALL, mActivityManager, us_service, manager),
                                       US_FIELD(US_ALL, mApplication, us_service, application),
                                       {0}};

us_base_class us_service_class = {.type = {.name = "android.app.Service",
                                           .parent = &us_context_wrapper_class.type,
                                           .fields = fields,
                                           .finalize = finalize},
                                  .table = &us_service_table,
                                  .size = sizeof(us_service),
                                  .kind = US_SERVICE,
                                  .ending = "Service"};
US_REGISTER_BASE_CLASS(us_service_class);

static void service_attach(us_service *self, us_context *base, const char *class_name, us_binder *token,
                           us_application *application, us_binder *manager)
{
    US_LIFECYCLE_CALL(service, attachBaseContext, self, base);
    us_service_detach(self);
    us_set_string(&self->class_name, class_name);
    self->token = us_binder_ref(token);
    self->manager = us_binder_ref(manager);
    self->application = application;
}

static void service_attachBaseContext(us_service *self, us_context *base)
{
    us_context_attach_base(&self->context, base);
}

static int32_t service_onStartCommand(us_service *self, const us_intent *intent, int32_t flags,
                                      int32_t start_id)
{
    (void)intent, (void)flags, (void)start_id;
    const us_package *package = US_CALL(context, getApplicationInfo, &self->context);
    return package && package->target_sdk < FIRST_TARGET_WITH_STICKY_STARTS ? US_START_STICKY_COMPATIBILITY
                                                                            : US_START_STICKY;
}

static us_binder *service_onBind(us_service *self, const us_intent *intent)
{
    (void)self, (void)intent;
    return us_binder_new(NULL, NULL, NULL);
}

static bool service_onUnbind(us_service *self, const us_intent *intent)
{
    (void)self, (void)intent;
    return false;
}

static char *service_dump(us_service *self, const char *const *arguments)
{
    (void)self, (void)arguments;
    return us_strdup("nothing to dump");
}

static bool find_name(us_service *self, us_component_name *name)
{
    if (!self->manager || !self->token || !self->class_name)
        return false;
    *name = (us_component_name){US_CALL(context, getPackageName, &self->context), self->class_name};
    return name->package != NULL;
}

static bool service_stopSelf(us_service *self, int32_t start_id)
{
    us_component_name name;
    return find_name(self, &name) &&
           US_CALL(activity_manager, stopServiceToken, self->manager, &name, self->token, start_id);
}

static void service_startForeground(us_service *self, int32_t id, const char *notification, int32_t type)
{
    us_component_name name;
    if (find_name(self, &name))
        US_CALL(activity_manager, setServiceForeground, self->manager, &name, self->token, id, notification,
                0, type);
}

static void service_stopForeground(us_service *self, int32_t flags)
{
    us_component_name name;
    if (find_name(self, &name))
        US_CALL(activity_manager, setServiceForeground, self->manager, &name, self->token, 0, NULL, flags, 0);
}

static void ignore(us_service *self)
{
    (void)self;
}

static void ignore_intent(us_service *self, const us_intent *intent)
{
    (void)self, (void)intent;
}

static void ignore_timeout(us_service *self, int32_t start_id, int32_t type)
{
    (void)self, (void)start_id, (void)type;
}

static void ignore_configuration(us_service *self, const us_configuration *configuration)
{
    (void)self, (void)configuration;
}

static void ignore_level(us_service *self, int32_t level)
{
    (void)self, (void)level;
}

us_service_methods us_service_table = {
    .attach = service_attach,
    .attachBaseContext = service_attachBaseContext,
    .onCreate = ignore,
    .onStartCommand = service_onStartCommand,
    .onBind = service_onBind,
    .onUnbind = service_onUnbind,
    .onRebind = ignore_intent,
    .onTaskRemoved = ignore_intent,
    .onTimeout = ignore_timeout,
    .onDestroy = ignore,
    .onConfigurationChanged = ignore_configuration,
    .onLowMemory = ignore,
    .onTrimMemory = ignore_level,
    .dump = service_dump,
    .stopSelf = service_stopSelf,
    .startForeground = service_startForeground,
    .stopForeground = service_stopForeground,
};
US_REGISTER_TABLE(service, US_SERVICE_METHODS, "Service");
