/* ContentResolver, and a context's other calls about providers. */
#include "app/providers/provider.h"

#include "interfaces/cursor.h"
#include "os/process/level.h"

struct us_content_resolver {
    us_object object;
    char *package;
    bool shared; /* by the contexts of its package */
};

struct us_input_stream {
    char *text;
    struct reference *held;
};

typedef struct reference {
    us_content_resolver *resolver;
    us_binder *provider;
} reference;

static US_VECTOR(us_content_resolver *) resolvers;

us_content_resolver *us_content_resolver_new(const char *calling_package)
{
    static const us_class resolver_class = {.name = "android.app.ContextImpl$ApplicationContentResolver"};
    us_content_resolver *resolver = US_NEW(us_content_resolver);
    *resolver =
        (us_content_resolver){.object = {.type = &resolver_class}, .package = us_strdup(calling_package)};
    US_PUSH(resolvers, resolver);
    return resolver;
}

static const char *authority_of(const us_uri *uri)
{
    return us_require(uri, "uri") && us_streq(us_uri_scheme(uri), "content") ? us_uri_authority(uri) : NULL;
}

static us_binder *acquire_for(us_content_resolver *self, const us_uri *uri, bool stable)
{
    const char *authority = authority_of(uri);
    return authority ? US_CALL(content_resolver, acquireProvider, self, authority, stable) : NULL;
}

/*
 * Whether the last call found the provider dead, which is never the caller's exception. The system hears of
 * it before the reference is given back, so a stable client is always killed, where a device has a race.
 */
static bool found_dead(us_binder *provider)
{
    if (!us_exception_is(us_thrown(), US_DEAD_OBJECT))
        return false;
    us_exception_free(us_catch());
    us_provider_thread_table.handleUnstableProviderDied(provider, true);
    return true;
}

/* Reading: first without risk to this process, and once more if the provider died meanwhile. */

typedef struct reading {
    void *(*ask)(us_binder *provider, const char *package, const struct reading *what);
    const us_uri *uri;
    const char *const *projection, *const *arguments;
    const char *selection, *order;
    bool reached;
} reading;

static void release_reference(void *data)
{
    reference *held = data;
    if (held->provider)
        US_CALL(content_resolver, releaseProvider, held->resolver, held->provider, true);
    us_free(held);
}

/* With a result, `*held` is the stable reference that goes with it. */
static void *read_from(us_content_resolver *self, reading *what, reference **held)
{
    us_binder *unstable = acquire_for(self, what->uri, false), *stable = NULL;
    if (!unstable)
        return NULL;
    void *result = what->ask(unstable, self->package, what);
    what->reached = !found_dead(unstable);
    if (!what->reached) {
        stable = acquire_for(self, what->uri, true);
        result = stable ? what->ask(stable, self->package, what) : NULL;
        what->reached = stable && !found_dead(stable);
    }
    *held = US_NEW(reference);
    **held =
        (reference){self, stable || !result || us_thrown() ? stable : acquire_for(self, what->uri, true)};
    if (!result)
        release_reference(*held);
    US_CALL(content_resolver, releaseProvider, self, unstable, false);
    return result;
}

static void *ask_for_rows(us_binder *provider, const char *package, const reading *what)
{
    return US_CALL(provider_transport, query, provider, package, what->uri, what->projection, what->selection,
                   what->arguments, what->order);
}

static us_cursor *content_resolver_query(us_content_resolver *self, const us_uri *uri,
                                         const char *const *projection, const char *selection,
                                         const char *const *arguments, const char *order)
{
    reference *held = NULL;
    us_cursor *cursor =
        read_from(self, &(reading){ask_for_rows, uri, projection, arguments, selection, order, false}, &held);
    if (cursor)
        us_cursor_on_close(cursor, release_reference, held);
    return cursor;
}

static void *ask_for_file(us_binder *provider, const char *package, const reading *what)
{
    return US_CALL(provider_transport, openFile, provider, package, what->uri);
}

static us_input_stream *content_resolver_openInputStream(us_content_resolver *self, const us_uri *uri)
{
    reading what = {.ask = ask_for_file, .uri = uri};
    reference *held = NULL;
    char *text = read_from(self, &what, &held);
    if (!what.reached && !us_thrown())
        us_throw(US_FILE_NOT_FOUND, "No content provider: %s", us_uri_string(uri));
    if (!text)
        return NULL;
    us_input_stream *stream = US_NEW(us_input_stream);
    *stream = (us_input_stream){text, held};
    return stream;
}

const char *us_input_stream_text(const us_input_stream *stream)
{
    return stream ? stream->text : NULL;
}

void us_input_stream_close(us_input_stream *stream)
{
    if (!stream)
        return;
    release_reference(stream->held);
    us_free(stream->text);
    us_free(stream);
}

static char *content_resolver_getType(us_content_resolver *self, const us_uri *uri)
{
    const char *authority = authority_of(uri);
    us_binder *provider =
        authority ? US_CALL(content_resolver, acquireExistingProvider, self, authority) : NULL;
    if (!provider)
        return authority ? US_CALL_MANAGER(getProviderMimeType, uri) : NULL;
    char *type = US_CALL(provider_transport, getType, provider, uri);
    us_exception *failure = found_dead(provider) ? NULL : us_catch();
    if (failure)
        us_log_at('W', "ContentResolver", "Failed to get type for: %s (%s)", us_uri_string(uri),
                  us_or_null(us_exception_message(failure)));
    us_exception_free(failure);
    US_CALL(content_resolver, releaseProvider, self, provider, true);
    return type;
}

/* Writing: with a stable reference, so this process does not outlive a provider that dies in the call. */

static us_binder *begin_write(us_content_resolver *self, const us_uri *uri, const char *noun,
                              const char *subject)
{
    us_binder *provider = acquire_for(self, uri, true);
    if (!provider && !us_thrown())
        us_throw(US_ILLEGAL_ARGUMENT, "Unknown %s %s", noun, us_or_null(subject));
    return provider;
}

/* False if the provider has died. */
static bool end_write(us_content_resolver *self, us_binder *provider)
{
    const bool dead = found_dead(provider);
    US_CALL(content_resolver, releaseProvider, self, provider, true);
    return !dead;
}

static us_uri *content_resolver_insert(us_content_resolver *self, const us_uri *uri, const us_bundle *values)
{
    us_binder *provider = begin_write(self, uri, "URL", us_uri_string(uri));
    if (!provider)
        return NULL;
    us_uri *row = US_CALL(provider_transport, insert, provider, self->package, uri, values);
    end_write(self, provider);
    return row;
}

static int32_t content_resolver_update(us_content_resolver *self, const us_uri *uri, const us_bundle *values,
                                       const char *selection, const char *const *arguments)
{
    us_binder *provider = begin_write(self, uri, "URI", us_uri_string(uri));
    if (!provider)
        return 0;
    const int32_t rows =
        US_CALL(provider_transport, update, provider, self->package, uri, values, selection, arguments);
    return end_write(self, provider) ? rows : -1;
}

static int32_t content_resolver_delete(us_content_resolver *self, const us_uri *uri, const char *selection,
                                       const char *const *arguments)
{
    us_binder *provider = begin_write(self, uri, "URL", us_uri_string(uri));
    if (!provider)
        return 0;
    const int32_t rows =
        US_CALL(provider_transport, delete, provider, self->package, uri, selection, arguments);
    return end_write(self, provider) ? rows : -1;
}

static us_bundle *content_resolver_call(us_content_resolver *self, const us_uri *uri, const char *method,
                                        const char *argument, const us_bundle *extras)
{
    us_binder *provider = us_process_profile()->provider_call_takes_authority
                              ? begin_write(self, uri, "authority", us_uri_authority(uri))
                              : begin_write(self, uri, "URI", us_uri_string(uri));
    if (!provider)
        return NULL;
    us_bundle *result = US_CALL(provider_transport, call, provider, self->package, method, argument, extras);
    end_write(self, provider);
    return result;
}

static us_binder *content_resolver_acquireProvider(us_content_resolver *self, const char *authority,
                                                   bool stable)
{
    return us_require(authority, "authority")
               ? us_provider_thread_table.acquireProvider(self->package, authority, stable)
               : NULL;
}

static us_binder *content_resolver_acquireExistingProvider(us_content_resolver *self, const char *authority)
{
    (void)self;
    return us_require(authority, "authority")
               ? us_provider_thread_table.acquireExistingProvider(authority, true)
               : NULL;
}

static void content_resolver_releaseProvider(us_content_resolver *self, us_binder *provider, bool stable)
{
    (void)self;
    us_provider_thread_table.releaseProvider(provider, stable);
}

static void content_resolver_appNotRespondingViaProvider(us_content_resolver *self, us_binder *provider)
{
    (void)self;
    us_binder *connection = us_provider_connection_token(provider);
    if (connection)
        US_CALL_MANAGER(appNotRespondingViaProvider, connection);
}

us_content_resolver_methods us_content_resolver_table = {
    .query = content_resolver_query,
    .getType = content_resolver_getType,
    .insert = content_resolver_insert,
    .update = content_resolver_update,
    .delete = content_resolver_delete,
    .call = content_resolver_call,
    .openInputStream = content_resolver_openInputStream,
    .acquireProvider = content_resolver_acquireProvider,
    .acquireExistingProvider = content_resolver_acquireExistingProvider,
    .releaseProvider = content_resolver_releaseProvider,
    .appNotRespondingViaProvider = content_resolver_appNotRespondingViaProvider,
};
US_REGISTER_TABLE(content_resolver, US_CONTENT_RESOLVER_METHODS, "ContentResolver");

/* ContextImpl */

us_content_resolver *us_context_getContentResolver(us_context *self)
{
    const char *package = US_CALL(context, getBasePackageName, self);
    US_EACH(resolver, resolvers) {
        if ((*resolver)->shared && us_streq((*resolver)->package, package))
            return *resolver;
    }
    us_content_resolver *resolver = us_content_resolver_new(package);
    resolver->shared = true;
    return resolver;
}

static bool needs_type(const us_intent *intent)
{
    const us_component_name *target = us_intent_component(intent);
    const us_bind_data *bound = us_thread_state.bound;
    return !target ||
           (us_process_profile()->resolves_type_for_other_packages && us_process_uid() != US_SYSTEM_UID &&
            !(bound && us_streq(target->package, bound->package->name)));
}

char *us_context_resolve_type(us_context *context, const us_intent *intent)
{
    const us_uri *data = us_intent_data(intent);
    if (us_intent_type(intent) || !us_streq(us_uri_scheme(data), "content") || !context ||
        !needs_type(intent))
        return us_strdup(us_intent_type(intent));
    us_content_resolver *resolver = US_CALL(context, getContentResolver, context);
    return resolver ? US_CALL(content_resolver, getType, resolver, data) : NULL;
}

int32_t us_context_checkPermission(us_context *self, const char *permission, int32_t pid, int32_t uid)
{
    (void)self;
    return US_CALL_MANAGER(checkPermission, permission, pid, uid) == 0 && !us_thrown() ? 0 : -1;
}

int32_t us_context_checkUriPermission(us_context *self, const us_uri *uri, int32_t pid, int32_t uid,
                                      uint32_t mode)
{
    (void)self;
    return US_CALL_MANAGER(checkUriPermission, uri, pid, uid, mode) == 0 && !us_thrown() ? 0 : -1;
}

void us_context_grantUriPermission(us_context *self, const char *package, const us_uri *uri, uint32_t mode)
{
    (void)self;
    US_CALL_MANAGER(grantUriPermission, us_thread_state.binder, package, uri, mode);
}

void us_context_revokeUriPermission(us_context *self, const us_uri *uri, uint32_t mode)
{
    (void)self;
    US_CALL_MANAGER(revokeUriPermission, us_thread_state.binder, uri, mode);
}
