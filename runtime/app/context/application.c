/* Application. */
#include "app/context/context.h"

#include "base/points.h"

static const us_field_info application_fields[] = {US_FIELD(US_ALL, mLoadedApk, us_application, package_info),
                                                   {0}};

us_base_class us_application_class = {.type = {.name = "android.app.Application",
                                               .parent = &us_context_wrapper_class.type,
                                               .fields = application_fields},
                                      .table = &us_application_table,
                                      .size = sizeof(us_application),
                                      .kind = US_NOT_A_COMPONENT,
                                      .ending = "Application"};
US_REGISTER_BASE_CLASS(us_application_class);

static void application_attach(us_application *self, us_context *base)
{
    us_trace_callback(self, "attachBaseContext");
    US_CALL(application, attachBaseContext, self, base);
    const us_context *impl = us_context_impl(base);
    self->package_info = impl ? impl->package_info : NULL;
}

static void application_attachBaseContext(us_application *self, us_context *base)
{
    us_context_attach_base(&self->context, base);
}

static void ignore(us_application *self)
{
    (void)self;
}

static void ignore_configuration(us_application *self, const us_configuration *configuration)
{
    (void)self, (void)configuration;
}

static void ignore_level(us_application *self, int32_t level)
{
    (void)self, (void)level;
}

us_application_methods us_application_table = {
    .attach = application_attach,
    .attachBaseContext = application_attachBaseContext,
    .onCreate = ignore,
    .onTerminate = ignore,
    .onConfigurationChanged = ignore_configuration,
    .onLowMemory = ignore,
    .onTrimMemory = ignore_level,
};
US_REGISTER_TABLE(application, US_APPLICATION_METHODS, "Application");
