/* ContentProvider.Transport: checks each call's URI and caller before the provider sees it. */
#include "app/providers/provider.h"

#include "os/process/level.h"
#include "resolve/provider_access.h"

typedef enum access_kind { ACCESS_ANY, ACCESS_READ, ACCESS_WRITE } access_kind;

static bool holds(int32_t uid, const char *permission)
{
    return US_CALL_MANAGER(checkPermission, permission, us_binder_calling_pid(), uid) == 0 && !us_thrown();
}

static bool caller_may(const us_provider *provider, const us_uri *uri, bool writing, const char **missing)
{
    const int32_t uid = us_binder_calling_uid();
    const uint32_t mode = writing ? US_FLAG_GRANT_WRITE_URI_PERMISSION : US_FLAG_GRANT_READ_URI_PERMISSION;
    return uid == us_process_uid() || uid == US_SYSTEM_UID ||
           us_provider_admits(provider->info, uri, writing, uid, holds, missing) ||
           (US_CALL_MANAGER(checkUriPermission, uri, us_binder_calling_pid(), uid, mode) == 0 &&
            !us_thrown());
}

static void enforce(const us_provider *provider, const us_uri *uri, bool writing)
{
    const char *missing = NULL;
    if (!caller_may(provider, uri, writing, &missing))
        us_throw(US_SECURITY_EXCEPTION,
                 "Permission Denial: %s %s uri %s from pid=%d, uid=%d requires %s, or grantUriPermission()",
                 writing ? "writing" : "reading", provider->object.type->name, us_uri_string(uri),
                 us_binder_calling_pid(), us_binder_calling_uid(),
                 missing ? missing : "the provider be exported");
}

static void refuse_authority(const us_provider *provider, const us_uri *uri)
{
    const bool names_authority = us_process_profile()->provider_call_takes_authority;
    us_throw(US_SECURITY_EXCEPTION, "The authority %s%s does not match the one of the contentProvider: %s",
             names_authority ? "" : "of the uri ",
             us_or_null(names_authority ? us_uri_authority(uri) : us_uri_string(uri)),
             provider->info->authority);
}

/* The provider behind the binder, if the call may go to it. `uri` may be NULL. */
static us_provider *admit(const us_binder *self, const us_uri *uri, access_kind access)
{
    us_provider *provider = us_binder_data(self, US_PROVIDER_DESCRIPTOR);
    if (!provider || !provider->info)
        us_throw(US_ILLEGAL_STATE, "The provider is not attached");
    else if (uri && !us_names_contain(&provider->info->authorities, us_or_null(us_uri_authority(uri))))
        refuse_authority(provider, uri);
    else if (access != ACCESS_ANY)
        enforce(provider, uri, access == ACCESS_WRITE);
    return us_thrown() ? NULL : provider;
}

static us_cursor *transport_query(us_binder *self, const char *package, const us_uri *uri,
                                  const char *const *projection, const char *selection,
                                  const char *const *arguments, const char *order)
{
    (void)package;
    us_provider *provider = admit(self, uri, ACCESS_READ);
    return provider
               ? US_LIFECYCLE_CALL(provider, query, provider, uri, projection, selection, arguments, order)
               : NULL;
}

static char *transport_getTypeAnonymous(us_binder *self, const us_uri *uri)
{
    us_provider *provider = admit(self, uri, ACCESS_ANY);
    return provider ? US_LIFECYCLE_CALL(provider, getTypeAnonymous, provider, uri) : NULL;
}

static char *transport_getType(us_binder *self, const us_uri *uri)
{
    us_provider *provider = admit(self, uri, ACCESS_ANY);
    const char *missing;
    if (provider && US_HAS_POINT(us_process_profile(), us_provider_transport_table.getTypeAnonymous) &&
        !caller_may(provider, uri, false, &missing))
        return transport_getTypeAnonymous(self, uri);
    return provider ? US_LIFECYCLE_CALL(provider, getType, provider, uri) : NULL;
}

static us_uri *transport_insert(us_binder *self, const char *package, const us_uri *uri,
                                const us_bundle *values)
{
    (void)package;
    us_provider *provider = admit(self, uri, ACCESS_WRITE);
    return provider ? US_LIFECYCLE_CALL(provider, insert, provider, uri, values) : NULL;
}

static int32_t transport_update(us_binder *self, const char *package, const us_uri *uri,
                                const us_bundle *values, const char *selection, const char *const *arguments)
{
    (void)package;
    us_provider *provider = admit(self, uri, ACCESS_WRITE);
    return provider ? US_LIFECYCLE_CALL(provider, update, provider, uri, values, selection, arguments) : 0;
}

static int32_t transport_delete(us_binder *self, const char *package, const us_uri *uri,
                                const char *selection, const char *const *arguments)
{
    (void)package;
    us_provider *provider = admit(self, uri, ACCESS_WRITE);
    return provider ? US_LIFECYCLE_CALL(provider, delete, provider, uri, selection, arguments) : 0;
}

static us_bundle *transport_call(us_binder *self, const char *package, const char *method,
                                 const char *argument, const us_bundle *extras)
{
    (void)package;
    us_provider *provider = admit(self, NULL, ACCESS_ANY);
    return provider ? US_LIFECYCLE_CALL(provider, call, provider, method, argument, extras) : NULL;
}

static char *transport_openFile(us_binder *self, const char *package, const us_uri *uri)
{
    (void)package;
    us_provider *provider = admit(self, uri, ACCESS_READ);
    return provider ? US_LIFECYCLE_CALL(provider, openFile, provider, uri) : NULL;
}

us_provider_transport_methods us_transport_table = {
    .query = transport_query,
    .getType = transport_getType,
    .getTypeAnonymous = transport_getTypeAnonymous,
    .insert = transport_insert,
    .update = transport_update,
    .delete = transport_delete,
    .call = transport_call,
    .openFile = transport_openFile,
};
US_REGISTER_TABLE(transport, US_PROVIDER_TRANSPORT_METHODS, "Transport");
