/* Content providers, and the resolver through which their clients reach them. */
#ifndef UNDERSTUDY_PROVIDER_H
#define UNDERSTUDY_PROVIDER_H

#include <understudy/context.h>
#include <understudy/interfaces.h>

#define US_FILE_NOT_FOUND "java.io.FileNotFoundException"

typedef struct us_provider us_provider; /* has the field mContext */
typedef struct us_input_stream us_input_stream;

/* clang-format off */

/*
 * ContentProvider. A call from another process runs on a binder thread. Lists end with NULL, and a result that is
 * a pointer becomes the caller's. The base class has no rows, no types and no files.
 */
#define US_PROVIDER_METHODS(M) \
    /* Calls onCreate, the first time. */ \
    M(US_ALL, void, attachInfo, (us_provider *self, us_context *context, const us_component *info)) \
    M(US_ALL, bool, onCreate, (us_provider *self)) \
    M(US_ALL, us_cursor *, query, (us_provider *self, const us_uri *uri, const char *const *projection_or_null, const char *selection_or_null, const char *const *selection_arguments_or_null, const char *sort_order_or_null)) \
    M(US_ALL, char *, getType, (us_provider *self, const us_uri *uri)) \
    /* For a caller that may not read the URI. The base class calls getType. */ \
    M(US_SINCE(34), char *, getTypeAnonymous, (us_provider *self, const us_uri *uri)) \
    M(US_ALL, us_uri *, insert, (us_provider *self, const us_uri *uri, const us_bundle *values_or_null)) \
    M(US_ALL, int32_t, update, (us_provider *self, const us_uri *uri, const us_bundle *values_or_null, const char *selection_or_null, const char *const *selection_arguments_or_null)) \
    M(US_ALL, int32_t, delete, (us_provider *self, const us_uri *uri, const char *selection_or_null, const char *const *selection_arguments_or_null)) \
    /* No permission is checked for it, beyond the one to acquire the provider. */ \
    M(US_ALL, us_bundle *, call, (us_provider *self, const char *method, const char *argument_or_null, const us_bundle *extras_or_null)) \
    /* Gives the file's text. */ \
    M(US_ALL, char *, openFile, (us_provider *self, const us_uri *uri)) \
    M(US_ALL, void, onConfigurationChanged, (us_provider *self, const us_configuration *configuration)) \
    M(US_ALL, void, onLowMemory, (us_provider *self)) \
    M(US_ALL, void, onTrimMemory, (us_provider *self, int32_t level)) \
    M(US_ALL, char *, dump, (us_provider *self, const char *const *arguments))
US_DECLARE_TABLE(provider, US_PROVIDER_METHODS);

/* ContentProvider.Transport: the provider's side of IContentProvider. */
extern us_provider_transport_methods us_transport_table;

#define US_CONTENT_RESOLVER_METHODS(M) \
    /* An open cursor or stream is a stable reference. */ \
    M(US_ALL, us_cursor *, query, (us_content_resolver *self, const us_uri *uri, const char *const *projection_or_null, const char *selection_or_null, const char *const *selection_arguments_or_null, const char *sort_order_or_null)) \
    M(US_ALL, char *, getType, (us_content_resolver *self, const us_uri *uri)) \
    M(US_ALL, us_uri *, insert, (us_content_resolver *self, const us_uri *uri, const us_bundle *values_or_null)) \
    M(US_ALL, int32_t, update, (us_content_resolver *self, const us_uri *uri, const us_bundle *values_or_null, const char *selection_or_null, const char *const *selection_arguments_or_null)) \
    M(US_ALL, int32_t, delete, (us_content_resolver *self, const us_uri *uri, const char *selection_or_null, const char *const *selection_arguments_or_null)) \
    M(US_ALL, us_bundle *, call, (us_content_resolver *self, const us_uri *uri, const char *method, const char *argument_or_null, const us_bundle *extras_or_null)) \
    M(US_ALL, us_input_stream *, openInputStream, (us_content_resolver *self, const us_uri *uri)) \
    /* A ContentProviderClient: an IContentProvider to give back to releaseProvider, or NULL. If its process dies, a stable holder is killed. */ \
    M(US_ALL, us_binder *, acquireProvider, (us_content_resolver *self, const char *authority, bool stable)) \
    M(US_ALL, us_binder *, acquireExistingProvider, (us_content_resolver *self, const char *authority)) \
    M(US_ALL, void, releaseProvider, (us_content_resolver *self, us_binder *provider, bool stable)) \
    /* For a client whose own time limit has passed. It needs REMOVE_TASKS. */ \
    M(US_ALL, void, appNotRespondingViaProvider, (us_content_resolver *self, us_binder *provider))
US_DECLARE_TABLE(content_resolver, US_CONTENT_RESOLVER_METHODS);

/* ActivityThread's steps for providers. An acquired binder is a reference, which releaseProvider drops. */
#define US_PROVIDER_THREAD_METHODS(M) \
    M(US_ALL, void, installContentProviders, (us_context *context, const us_component *const *providers)) \
    /* Makes the instance, which lives as long as the process, and enters it under its authorities. */ \
    M(US_ALL, us_provider *, installProvider, (us_context *context, const us_component *info)) \
    M(US_ALL, void, handleInstallProvider, (const us_component *info)) \
    M(US_ALL, us_binder *, acquireProvider, (const char *calling_package, const char *authority, bool stable)) \
    M(US_ALL, us_binder *, acquireExistingProvider, (const char *authority, bool stable)) \
    M(US_ALL, void, releaseProvider, (us_binder *provider, bool stable)) \
    M(US_ALL, void, completeRemoveProvider, (us_binder *provider)) \
    M(US_ALL, void, handleUnstableProviderDied, (us_binder *provider, bool from_client)) \
    M(US_ALL, void, handleDumpProvider, (us_binder *provider, const char *const *arguments))
US_DECLARE_TABLE(provider_thread, US_PROVIDER_THREAD_METHODS);

/* clang-format on */

us_context *us_provider_context(const us_provider *provider); /* NULL before attachInfo */
us_binder *us_provider_binder(us_provider *provider);         /* its IContentProvider; borrowed */

/* One to override with US_OVERRIDE, which calls the system under that name. It is never freed. */
us_content_resolver *us_content_resolver_new(const char *calling_package);

const char *us_input_stream_text(const us_input_stream *stream);
void us_input_stream_close(us_input_stream *stream); /* takes NULL */

#endif
