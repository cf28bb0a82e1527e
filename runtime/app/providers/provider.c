/* ContentProvider, the base class. */
#include "app/providers/provider.h"

#include "os/binder/binder.h"
#include "os/binder/marshal.h"

static void finalize(void *instance)
{
    us_provider *provider = instance;
    if (provider->binder)
        provider->binder->data = NULL;
    us_binder_unref(provider->binder);
    us_release(provider->context);
}

static const us_field_info fields[] = {US_OWNED_FIELD(INSTANCE, US_ALL, mContext, us_provider, context), {0}};

us_base_class us_provider_class = {
    .type = {.name = "android.content.ContentProvider", .fields = fields, .finalize = finalize},
    .table = &us_provider_table,
    .size = sizeof(us_provider),
    .kind = US_PROVIDER,
    .ending = "Provider"};
US_REGISTER_BASE_CLASS(us_provider_class);

us_context *us_provider_context(const us_provider *provider)
{
    return provider->context;
}

us_binder *us_provider_binder(us_provider *provider)
{
    if (!provider->binder) {
        provider->binder = us_binder_new(US_PROVIDER_DESCRIPTOR, NULL, provider);
        US_IMPLEMENT(provider->binder, provider_transport, &us_transport_table);
    }
    return provider->binder;
}

static void content_provider_attachInfo(us_provider *self, us_context *context, const us_component *info)
{
    if (self->info || !us_require(info, "info"))
        return;
    self->context = us_retain(context);
    self->info = info;
    US_LIFECYCLE_CALL(provider, onCreate, self);
}

static bool content_provider_onCreate(us_provider *self)
{
    (void)self;
    return true;
}

static us_cursor *content_provider_query(us_provider *self, const us_uri *uri, const char *const *projection,
                                         const char *selection, const char *const *arguments,
                                         const char *order)
{
    (void)self, (void)uri, (void)selection, (void)arguments, (void)order;
    return us_cursor_new(projection);
}

static char *content_provider_getType(us_provider *self, const us_uri *uri)
{
    (void)self, (void)uri;
    return NULL;
}

static char *content_provider_getTypeAnonymous(us_provider *self, const us_uri *uri)
{
    return US_LIFECYCLE_CALL(provider, getType, self, uri);
}

static us_uri *content_provider_insert(us_provider *self, const us_uri *uri, const us_bundle *values)
{
    (void)self, (void)uri, (void)values;
    return NULL;
}

static int32_t content_provider_delete(us_provider *self, const us_uri *uri, const char *selection,
                                       const char *const *arguments)
{
    (void)self, (void)uri, (void)selection, (void)arguments;
    return 0;
}

static int32_t content_provider_update(us_provider *self, const us_uri *uri, const us_bundle *values,
                                       const char *selection, const char *const *arguments)
{
    (void)self, (void)uri, (void)values, (void)selection, (void)arguments;
    return 0;
}

static us_bundle *content_provider_call(us_provider *self, const char *method, const char *argument,
                                        const us_bundle *extras)
{
    (void)self, (void)method, (void)argument, (void)extras;
    return NULL;
}

static char *content_provider_openFile(us_provider *self, const us_uri *uri)
{
    (void)self;
    us_throw(US_FILE_NOT_FOUND, "No files supported by provider at %s", us_uri_string(uri));
    return NULL;
}

static void ignore(us_provider *self)
{
    (void)self;
}

static void ignore_configuration(us_provider *self, const us_configuration *configuration)
{
    (void)self, (void)configuration;
}

static void ignore_level(us_provider *self, int32_t level)
{
    (void)self, (void)level;
}

static char *content_provider_dump(us_provider *self, const char *const *arguments)
{
    (void)self, (void)arguments;
    return us_strdup("nothing to dump");
}

us_provider_methods us_provider_table = {
    .attachInfo = content_provider_attachInfo,
    .onCreate = content_provider_onCreate,
    .query = content_provider_query,
    .getType = content_provider_getType,
    .getTypeAnonymous = content_provider_getTypeAnonymous,
    .insert = content_provider_insert,
    .update = content_provider_update,
    .delete = content_provider_delete,
    .call = content_provider_call,
    .openFile = content_provider_openFile,
    .onConfigurationChanged = ignore_configuration,
    .onLowMemory = ignore,
    .onTrimMemory = ignore_level,
    .dump = content_provider_dump,
};
US_REGISTER_TABLE(provider, US_PROVIDER_METHODS, "ContentProvider");
