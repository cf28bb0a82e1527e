/* Acquiring a provider: the checks, the wait, and the references of each client. */
#include "server/processes/background.h"
#include "server/providers/providers.h"
#include "server/providers/uri_grants.h"

static us_provider_connection *connection_of(const us_binder *token)
{
    US_EACH(connection, us_providers.connections) {
        if ((*connection)->token == token)
            return *connection;
    }
    return NULL;
}

static us_provider_connection *connect(us_provider_record *provider, us_process_record *client)
{
    US_EACH(each, us_providers.connections) {
        if (client && (*each)->client == client && (*each)->provider == provider)
            return *each;
    }
    us_provider_connection *connection = US_NEW(us_provider_connection);
    *connection = (us_provider_connection){
        .token = us_binder_new("com.android.server.am.ContentProviderConnection", NULL, NULL),
        .provider = provider,
        .client = client};
    US_PUSH(us_providers.connections, connection);
    return connection;
}

void us_provider_disconnect(us_provider_connection *connection)
{
    US_REMOVE(us_providers.connections, connection);
    us_binder_unref(connection->token);
    us_free(connection);
    us_condition_broadcast(&us_providers.changed);
}

static void release(us_provider_connection *connection, bool stable)
{
    int32_t *count = stable ? &connection->stable : &connection->unstable;
    *count -= *count > 0;
    if (!connection->stable && !connection->unstable)
        us_provider_disconnect(connection);
}

bool us_providers_serve(const us_process_record *process, us_client_test matters)
{
    US_EACH(each, us_providers.connections) {
        if ((*each)->provider->process == process && (!(*each)->client || matters((*each)->client)))
            return true;
    }
    return false;
}

static bool may_open(int32_t uid, const us_component *info)
{
    if (us_uid_may_reach(uid, info, info->read_permission) ||
        us_uid_may_reach(uid, info, info->write_permission))
        return true;
    US_EACH(rule, info->path_permissions) {
        if ((rule->read_permission && us_uid_may_reach(uid, info, rule->read_permission)) ||
            (rule->write_permission && us_uid_may_reach(uid, info, rule->write_permission)))
            return true;
    }
    return us_grants_cover_provider(uid, info);
}

char *us_content_provider_helper_checkContentProviderPermission(const us_caller *caller,
                                                                const us_component *info)
{
    US_HELD_STRINGS(held);
    if (may_open(caller->uid, info))
        return NULL;
    const char *ending =
        us_hold(&held, info->exported
                           ? us_format("requires %s or %s", us_or_null(info->read_permission),
                                       us_or_null(info->write_permission))
                           : us_format("that is not exported from %s %d",
                                       us_system.profile->provider_denial_uid_word, us_owner_of(info)->uid));
    return us_format("Permission Denial: opening provider %s from %s (pid=%d, uid=%d) %s", info->name,
                     caller->process ? us_hold(&held, us_process_record_to_string(caller->process))
                                     : "(null)",
                     caller->pid, caller->uid, ending);
}

static const us_component *resolve(int32_t uid, const char *authority)
{
    const us_component *info = authority ? us_world_find_authority(us_system.world, authority) : NULL;
    return info && us_world_is_enabled(us_system.world, info) &&
                   us_world_can_see(us_system.world, uid, info->package)
               ? info
               : NULL;
}

/* Blocks, and meanwhile any record may go. Only the token is sure to last. */
static us_provider_holder *await(us_binder *token, const char *authority, bool stable)
{
    const us_component *info = connection_of(token)->provider->info;
    const int32_t uid = us_owner_of(info)->uid;
    const int64_t limit_ms = us_system.profile->provider_wait_ms, end_ms = us_uptime() + limit_ms;
    us_system_settle();
    us_provider_connection *connection;
    while ((connection = connection_of(token)) && !connection->provider->binder) {
        if (limit_ms != US_FOREVER && us_uptime() >= end_ms) {
            US_WARN("Timeout waiting for provider %s/%d for provider %s", info->package->name, uid,
                    authority);
            release(connection, stable);
            return NULL;
        }
        us_condition_wait(&us_providers.changed, limit_ms == US_FOREVER ? US_FOREVER : end_ms - us_uptime());
    }
    if (connection)
        return us_provider_holder_new(info, connection->provider->binder, token);
    US_WARN("Unable to launch app %s/%d for provider %s: launching app became null", info->package->name, uid,
            authority);
    return NULL;
}

static bool can_run_in(const us_component *info, const us_process_record *process)
{
    return process && process->uid == us_owner_of(info)->uid &&
           (info->multiprocess || us_streq(info->process, process->name));
}

us_provider_holder *us_content_provider_helper_getContentProviderImpl(const us_caller *caller,
                                                                      const char *authority, bool stable)
{
    const us_component *info = resolve(caller->uid, authority);
    if (!info)
        return NULL;
    char *denial = us_provider_helper_table.checkContentProviderPermission(caller, info);
    if (denial) {
        us_deny("%s", denial);
        us_free(denial);
        return NULL;
    }
    if (can_run_in(info, caller->process))
        return us_provider_holder_new(info, NULL, NULL);

    us_provider_record *provider = us_provider_launch(info);
    if (!provider) {
        US_WARN("Unable to launch app %s/%d for provider %s: process is bad", info->package->name,
                us_owner_of(info)->uid, authority);
        return NULL;
    }
    if (caller->process)
        us_world_make_visible(us_system.world, us_owner_of(info)->uid, caller->process->package);
    us_provider_connection *connection = connect(provider, caller->process);
    ++*(stable ? &connection->stable : &connection->unstable);
    us_binder *token = us_binder_ref(connection->token);
    us_provider_holder *holder = await(token, authority, stable);
    us_binder_unref(token);
    return holder;
}

us_provider_holder *us_activity_manager_service_getContentProvider(us_binder *self, us_binder *thread,
                                                                   const char *calling_package,
                                                                   const char *authority, bool stable)
{
    (void)self, (void)thread;
    us_caller caller = us_calling();
    caller.package = calling_package;
    if (!us_caller_is_not_isolated(&caller, "getContentProvider") ||
        !us_caller_is_attached(&caller, "getting content provider", authority))
        return NULL;
    if (us_system.profile->checks_calling_package && !us_uid_owns_package(caller.uid, calling_package)) {
        us_throw(US_SECURITY_EXCEPTION, "Given calling package %s does not match caller's uid %d",
                 calling_package, caller.uid);
        return NULL;
    }
    return us_provider_helper_table.getContentProviderImpl(&caller, authority, stable);
}

us_provider_holder *us_provider_get_external(const us_caller *caller, const char *authority)
{
    us_provider_holder *holder = us_provider_helper_table.getContentProviderImpl(caller, authority, true);
    if (holder && holder->provider)
        return holder;
    us_provider_holder_free(holder);
    return NULL;
}

void us_provider_release_external(us_provider_holder *holder)
{
    us_activity_manager_service_removeContentProvider(NULL, holder->connection, true);
    us_provider_holder_free(holder);
}

bool us_activity_manager_service_refContentProvider(us_binder *self, us_binder *token, int32_t stable,
                                                    int32_t unstable)
{
    (void)self;
    us_provider_connection *connection = connection_of(token);
    if (!connection)
        return false;
    const int64_t new_stable = (int64_t)connection->stable + stable,
                  new_unstable = (int64_t)connection->unstable + unstable;
    if (new_stable < 0 || new_unstable < 0 || new_stable + new_unstable == 0 ||
        new_stable + new_unstable >= INT32_MAX) {
        us_throw(US_ILLEGAL_STATE, "ref counts can't go to zero here: stable=%lld unstable=%lld",
                 (long long)new_stable, (long long)new_unstable);
        return false;
    }
    connection->stable = (int32_t)new_stable;
    connection->unstable = (int32_t)new_unstable;
    return true;
}

void us_activity_manager_service_removeContentProvider(us_binder *self, us_binder *token, bool stable)
{
    (void)self;
    us_provider_connection *connection = connection_of(token);
    if (connection)
        release(connection, stable);
    us_system_settle();
}

/* The client has found out before the death notice came, and is about to ask for the provider again. */
void us_activity_manager_service_unstableProviderDied(us_binder *self, us_binder *token)
{
    (void)self;
    const us_provider_connection *connection = connection_of(token);
    us_binder *binder = connection ? us_binder_ref(connection->provider->binder) : NULL;
    const bool dead = binder && !us_binder_is_alive(binder);
    us_binder_unref(binder);
    connection = connection_of(token);
    if (!dead || !connection)
        return;
    us_process_record *process = connection->provider->process;
    us_log(US_AM_TAG, "Process %s (pid %d) early provider death", process->name, process->pid);
    us_activity_manager_steps_table.appDiedLocked(process);
    us_system_settle();
}

void us_activity_manager_service_appNotRespondingViaProvider(us_binder *self, us_binder *token)
{
    (void)self;
    const us_caller caller = us_calling();
    const us_provider_connection *connection = connection_of(token);
    if (!us_uid_holds(caller.uid, "android.permission.REMOVE_TASKS"))
        us_deny("Permission Denial: appNotRespondingViaProvider() from pid=%d, uid=%d requires "
                "android.permission.REMOVE_TASKS",
                caller.pid, caller.uid);
    else if (connection && connection->provider->process)
        us_process_not_responding(connection->provider->process, NULL, "ContentProvider not responding");
    us_system_settle();
}

/* The system asks in its own name, so the provider need not be exported. */
char *us_provider_type_of(const us_uri *uri)
{
    US_HELD_STRINGS(held);
    const int32_t uid = us_binder_calling_uid();
    const us_component *info = resolve(uid, us_uri_authority(uri));
    const us_caller system = {.pid = us_process_pid(), .uid = US_UID_SYSTEM};
    us_provider_holder *holder = info ? us_provider_get_external(&system, us_uri_authority(uri)) : NULL;
    char *type = NULL;
    if (holder && US_HAS_POINT(us_system.profile, us_provider_transport_table.getTypeAnonymous) &&
        !us_uid_may_use_uri(uid, info, uri, US_FLAG_GRANT_READ_URI_PERMISSION))
        type = US_CALL(provider_transport, getTypeAnonymous, holder->provider, uri);
    else if (holder)
        type = US_CALL(provider_transport, getType, holder->provider, uri);
    us_exception *failure = us_catch();
    if (failure)
        us_log_exception(
            'W', US_AM_TAG,
            us_hold(&held, us_format("Exception while determining type of %s", us_uri_string(uri))), failure);
    us_exception_free(failure);
    if (holder)
        us_provider_release_external(holder);
    return type;
}

char *us_activity_manager_service_getProviderMimeType(us_binder *self, const us_uri *uri)
{
    (void)self;
    const us_caller caller = us_calling();
    return us_caller_is_not_isolated(&caller, "getProviderMimeType") ? us_provider_type_of(uri) : NULL;
}
