/* ActivityThread: the providers that this process runs, and its references to those of others. */
#include "app/providers/provider.h"
#include "os/process/level.h"

typedef struct known_provider {
    us_provider_holder *holder;
    us_provider *local;
    int32_t stable, unstable;           /* this process's own counts */
    int32_t held_stable, held_unstable; /* what the system has been told: each 0 or 1 */
} known_provider;

/* An entry moves when another comes or goes, as one can during any call to the system. */
static US_VECTOR(known_provider) providers;

static known_provider *find(const us_binder *binder)
{
    US_EACH(known, providers) {
        if (known->holder->provider == binder)
            return known;
    }
    return NULL;
}

us_binder *us_provider_connection_token(const us_binder *provider)
{
    const known_provider *known = find(provider);
    return known ? known->holder->connection : NULL;
}

/* Installing */

static void tell_configuration(void *provider, const us_configuration *configuration)
{
    US_LIFECYCLE_CALL(provider, onConfigurationChanged, (us_provider *)provider, configuration);
}

static void tell_low_memory(void *provider)
{
    US_LIFECYCLE_CALL(provider, onLowMemory, (us_provider *)provider);
}

static void tell_trim_memory(void *provider, int32_t level)
{
    US_LIFECYCLE_CALL(provider, onTrimMemory, (us_provider *)provider, level);
}

static us_provider *find_local(const us_component *info)
{
    US_EACH(known, providers) {
        if (known->local && known->holder->info == info)
            return known->local;
    }
    return NULL;
}

static us_provider *make_provider(us_context *context, const us_component *info)
{
    us_loaded_apk *package_info = us_activity_thread_table.getPackageInfoNoCheck(info->package);
    us_provider *provider = us_thrown() ? NULL : us_component_instantiate(package_info, info, NULL);
    if (!provider)
        return NULL;
    const bool fits = context && us_streq(US_CALL(context, getPackageName, context), info->package->name);
    us_context *own = fits ? us_retain(context) : us_context_new(package_info);
    US_CALL(provider, attachInfo, provider, own, info);
    us_release(own);
    if (!us_thrown())
        return provider;
    us_release(provider);
    return NULL;
}

/* A second instance, of one that was needed before its turn came, is made and then dropped, as on a device.
 */
static us_provider *activity_thread_installProvider(us_context *context, const us_component *info)
{
    static const us_component_callbacks callbacks = {3, tell_configuration, tell_low_memory,
                                                     tell_trim_memory};
    us_provider *provider = make_provider(context, info);
    if (!provider) {
        us_wrap_thrown(NULL, "Unable to get provider %s", info->name);
        return NULL;
    }
    if (find_local(info)) {
        us_release(provider);
        return find_local(info);
    }
    US_PUSH(providers,
            (known_provider){.holder = us_provider_holder_new(info, us_provider_binder(provider), NULL),
                             .local = provider});
    us_callbacks_add(provider, &callbacks);
    return provider;
}

static void activity_thread_installContentProviders(us_context *context, const us_component *const *infos)
{
    US_VECTOR(us_provider_holder *) holders = {0};
    for (; *infos && !us_thrown(); infos++) {
        us_provider *provider = us_provider_thread_table.installProvider(context, *infos);
        if (provider)
            US_PUSH(holders, us_provider_holder_new(*infos, us_provider_binder(provider), NULL));
    }
    US_PUSH(holders, NULL);
    if (!us_thrown())
        US_CALL_MANAGER(publishContentProviders, us_thread_state.binder,
                        (const us_provider_holder *const *)holders.items);
    US_EACH(holder, holders)
        us_provider_holder_free(*holder);
    US_VECTOR_FREE(holders);
}

static void activity_thread_handleInstallProvider(const us_component *info)
{
    us_provider_thread_table.installContentProviders(us_context_of(us_thread_state.application),
                                                     (const us_component *const[]){info, NULL});
}

/* References */

/* One that nobody uses is held as unstable, until REMOVE_PROVIDER has had its turn. */
static void count(known_provider *known, bool stable, int32_t change)
{
    int32_t *counted = stable ? &known->stable : &known->unstable;
    if (!known->holder->connection || *counted + change < 0)
        return;
    *counted += change;
    us_binder *binder = known->holder->provider;
    us_handler_remove_messages(us_thread_state.h, us_h_code("REMOVE_PROVIDER"), binder);
    if (!known->stable && !known->unstable)
        us_handler_send(us_thread_state.h,
                        us_h_obtain(US_H_REMOVE_PROVIDER, us_binder_ref(binder), us_free_binder),
                        us_process_profile()->provider_retain_ms);
    const int32_t more_stable = (known->stable > 0) - known->held_stable;
    const int32_t more_unstable = (known->unstable > 0 || !known->stable) - known->held_unstable;
    known->held_stable += more_stable;
    known->held_unstable += more_unstable;
    if (more_stable || more_unstable)
        US_CALL_MANAGER(refContentProvider, known->holder->connection, more_stable, more_unstable);
}

static us_binder *activity_thread_acquireExistingProvider(const char *authority, bool stable)
{
    us_binder *binder = NULL;
    US_EACH(known, providers) {
        if (!binder && us_names_contain(&known->holder->info->authorities, authority))
            binder = us_binder_ref(known->holder->provider);
    }
    if (binder && !us_binder_is_alive(binder)) {
        us_log(US_THREAD_TAG, "Acquiring provider %s for user 0: existing object's process dead", authority);
        us_provider_thread_table.handleUnstableProviderDied(binder, true);
    }
    known_provider *known = binder ? find(binder) : NULL;
    if (known) {
        count(known, stable, 1);
        return binder;
    }
    us_binder_unref(binder);
    return NULL;
}

/* It takes over the holder. */
static us_binder *adopt(us_provider_holder *holder, bool stable)
{
    us_binder *binder = us_binder_ref(holder->provider);
    known_provider *known = find(binder);
    if (!known) {
        US_PUSH(providers, (known_provider){holder, NULL, stable, !stable, stable, !stable});
        return binder;
    }
    /* It came by another name or on another thread meanwhile, so the system has counted one too many. */
    count(known, stable, 1);
    if (holder->connection)
        US_CALL_MANAGER(removeContentProvider, holder->connection, stable);
    us_provider_holder_free(holder);
    return binder;
}

static us_binder *activity_thread_acquireProvider(const char *calling_package, const char *authority,
                                                  bool stable)
{
    us_binder *existing = us_provider_thread_table.acquireExistingProvider(authority, stable);
    if (existing || us_thrown())
        return existing;
    us_provider_holder *holder =
        US_CALL_MANAGER(getContentProvider, us_thread_state.binder, calling_package, authority, stable);
    if (!holder && !us_thrown())
        us_log_at('E', US_THREAD_TAG, "Failed to find provider info for %s", authority);
    if (!holder || holder->provider)
        return holder ? adopt(holder, stable) : NULL;
    us_provider *own =
        us_provider_thread_table.installProvider(us_context_of(us_thread_state.application), holder->info);
    us_provider_holder_free(holder);
    return own ? us_binder_ref(us_provider_binder(own)) : NULL;
}

static void activity_thread_releaseProvider(us_binder *binder, bool stable)
{
    us_exception *pending = us_catch();
    known_provider *known = find(binder);
    if (known)
        count(known, stable, -1);
    us_binder_unref(binder);
    if (pending)
        us_rethrow(pending);
}

/* Gives its holder, or NULL if it is not known or is this process's own. */
static us_provider_holder *take(const us_binder *binder)
{
    const known_provider *known = find(binder);
    if (!known || known->local)
        return NULL;
    us_provider_holder *holder = known->holder;
    US_REMOVE_AT(providers, (size_t)(known - providers.items));
    return holder;
}

static void activity_thread_completeRemoveProvider(us_binder *binder)
{
    const known_provider *known = find(binder);
    us_provider_holder *holder = known && !known->stable && !known->unstable ? take(binder) : NULL;
    if (holder && holder->connection)
        US_CALL_MANAGER(removeContentProvider, holder->connection, false);
    us_provider_holder_free(holder);
}

static void activity_thread_handleUnstableProviderDied(us_binder *binder, bool from_client)
{
    us_provider_holder *holder = take(binder);
    if (!holder)
        return;
    us_log(US_THREAD_TAG, "Removing dead content provider:%s", holder->info->name);
    if (from_client && holder->connection)
        US_CALL_MANAGER(unstableProviderDied, holder->connection);
    us_provider_holder_free(holder);
}

static void activity_thread_handleDumpProvider(us_binder *binder, const char *const *arguments)
{
    const known_provider *known = find(binder);
    us_provider *provider = known ? known->local : NULL;
    if (provider)
        us_print_dump(US_CALL(provider, dump, provider, arguments));
}

us_provider_thread_methods us_provider_thread_table = {
    .installContentProviders = activity_thread_installContentProviders,
    .installProvider = activity_thread_installProvider,
    .handleInstallProvider = activity_thread_handleInstallProvider,
    .acquireProvider = activity_thread_acquireProvider,
    .acquireExistingProvider = activity_thread_acquireExistingProvider,
    .releaseProvider = activity_thread_releaseProvider,
    .completeRemoveProvider = activity_thread_completeRemoveProvider,
    .handleUnstableProviderDied = activity_thread_handleUnstableProviderDied,
    .handleDumpProvider = activity_thread_handleDumpProvider,
};
US_REGISTER_TABLE(provider_thread, US_PROVIDER_THREAD_METHODS, "ActivityThread");

/* Through H */

void us_application_thread_scheduleInstallProvider(us_binder *self, const us_component *info)
{
    (void)self;
    us_h_post(US_H_INSTALL_PROVIDER, (void *)info, NULL, 0);
}

void us_application_thread_unstableProviderDied(us_binder *self, us_binder *provider)
{
    (void)self;
    us_h_post_token(US_H_UNSTABLE_PROVIDER_DIED, provider, 0);
}

void us_application_thread_dumpProvider(us_binder *self, us_binder *provider, const char *const *arguments)
{
    (void)self;
    us_post_dump_request(US_H_DUMP_PROVIDER, provider, arguments);
}

static void handle_install(us_message *message)
{
    us_provider_thread_table.handleInstallProvider(message->obj);
}

static void handle_removal(us_message *message)
{
    us_provider_thread_table.completeRemoveProvider(message->obj);
}

static void handle_death(us_message *message)
{
    us_provider_thread_table.handleUnstableProviderDied(message->obj, false);
}

static void handle_dump(us_message *message)
{
    const us_dump_request *request = message->obj;
    us_provider_thread_table.handleDumpProvider(request->subject, (const char *const *)request->words);
}

static void describe_info(const us_message *message, us_text *payload)
{
    us_text_add(payload, ((const us_component *)message->obj)->flat_name);
}

static void describe_binder(const us_message *message, us_text *payload)
{
    const known_provider *known = find(message->obj);
    us_text_add(payload, known ? known->holder->info->flat_name : "a provider that is gone");
}

const us_h_kind us_h_install_provider_kind = {handle_install, describe_info, true};
const us_h_kind us_h_remove_provider_kind = {handle_removal, describe_binder, true};
const us_h_kind us_h_provider_died_kind = {handle_death, describe_binder, true};
const us_h_kind us_h_dump_provider_kind = {handle_dump, NULL, true};
