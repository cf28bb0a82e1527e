#include "server/providers/uri_grants.h"

#include "resolve/provider_access.h"
#include "server/activity_manager_service.h"
#include "shell/output.h"

#define READ US_FLAG_GRANT_READ_URI_PERMISSION
#define WRITE US_FLAG_GRANT_WRITE_URI_PERMISSION

typedef struct grant {
    us_uri *uri;
    const us_component *provider;
    const us_package *target;
    int32_t uid;
    uint32_t mode;
    const void *owner; /* NULL: until it is revoked */
} grant;

static US_VECTOR(grant) grants;

static const us_component *provider_of(const us_uri *uri)
{
    return us_streq(us_uri_scheme(uri), "content") && us_uri_authority(uri)
               ? us_world_find_authority(us_system.world, us_uri_authority(uri))
               : NULL;
}

static bool is_under(const us_uri *uri, const us_uri *prefix)
{
    const char *text = us_uri_string(uri), *start = us_uri_string(prefix);
    return us_starts_with(text, start) && (us_ends_with(start, "/") || strchr("/?#", text[strlen(start)]));
}

static bool is_granted(int32_t uid, const us_uri *uri, uint32_t mode)
{
    US_EACH(each, grants) {
        const bool covers = each->mode & US_FLAG_GRANT_PREFIX_URI_PERMISSION
                                ? is_under(uri, each->uri)
                                : us_streq(us_uri_string(uri), us_uri_string(each->uri));
        if (each->uid == uid && covers)
            mode &= ~each->mode;
    }
    return !(mode & (READ | WRITE));
}

static bool holds_by_manifest(int32_t uid, const us_component *provider, const us_uri *uri, uint32_t mode)
{
    const char *missing;
    return us_uid_is_system(uid) || uid == us_owner_of(provider)->uid ||
           ((!(mode & READ) || us_provider_admits(provider, uri, false, uid, us_uid_holds, &missing)) &&
            (!(mode & WRITE) || us_provider_admits(provider, uri, true, uid, us_uid_holds, &missing)));
}

bool us_uid_may_use_uri(int32_t uid, const us_component *provider, const us_uri *uri, uint32_t mode)
{
    return (us_owner_of(provider) && holds_by_manifest(uid, provider, uri, mode)) ||
           is_granted(uid, uri, mode);
}

bool us_grants_cover_provider(int32_t uid, const us_component *provider)
{
    US_EACH(each, grants) {
        if (each->uid == uid && each->provider == provider)
            return true;
    }
    return false;
}

/* Whether a grant is needed, and may be given. If it may not, that is a SecurityException. */
static bool is_due(int32_t calling_uid, const us_uri *uri, uint32_t mode, const us_package *target)
{
    const us_component *provider = mode & (READ | WRITE) ? provider_of(uri) : NULL;
    const us_installed *receiver = us_world_find(us_system.world, target->name);
    if (!provider || !receiver || us_uid_is_system(calling_uid) ||
        holds_by_manifest(receiver->uid, provider, uri, mode))
        return false;
    if (!us_provider_allows_grant(provider, uri))
        us_throw(US_SECURITY_EXCEPTION,
                 "Provider %s does not allow granting of Uri permissions (uri %s [user 0])",
                 provider->flat_name, us_uri_string(uri));
    else if (!us_uid_may_use_uri(calling_uid, provider, uri, mode))
        us_throw(US_SECURITY_EXCEPTION, "UID %d does not have permission to %s [user 0]", calling_uid,
                 us_uri_string(uri));
    return !us_thrown();
}

static void give(int32_t calling_uid, const us_uri *uri, uint32_t mode, const us_package *target,
                 const void *owner)
{
    if (!is_due(calling_uid, uri, mode, target))
        return;
    const us_component *provider = provider_of(uri);
    const int32_t uid = us_world_find(us_system.world, target->name)->uid;
    US_PUSH(grants, (grant){us_uri_copy(uri), provider, target, uid,
                            mode & (READ | WRITE | US_FLAG_GRANT_PREFIX_URI_PERMISSION), owner});
    us_world_make_visible(us_system.world, uid, provider->package);
}

bool us_grants_check_intent(int32_t calling_uid, const us_intent *intent, const us_package *target)
{
    is_due(calling_uid, us_intent_data(intent), us_intent_flags(intent), target);
    return !us_thrown();
}

void us_grants_give_intent(int32_t calling_uid, const us_intent *intent, const us_package *target,
                           const void *owner)
{
    give(calling_uid, us_intent_data(intent), us_intent_flags(intent), target, owner);
}

static void remove_at(size_t index)
{
    us_uri_free(grants.items[index].uri);
    US_REMOVE_AT(grants, index);
}

void us_grants_release(const void *owner)
{
    for (size_t i = grants.count; i-- > 0;) {
        if (grants.items[i].owner == owner)
            remove_at(i);
    }
}

size_t us_grants_dump(const char *package)
{
    size_t printed = 0;
    US_EACH(each, grants) {
        if (package && !us_streq(package, each->target->name) &&
            !us_streq(package, each->provider->package->name))
            continue;
        us_shell_out("  UriPermission{%s [user 0]} targetPkg=%s mode=0x%x\n", us_uri_string(each->uri),
                     each->target->name, each->mode);
        printed++;
    }
    return printed;
}

int32_t us_activity_manager_service_checkUriPermission(us_binder *self, const us_uri *uri, int32_t pid,
                                                       int32_t uid, uint32_t mode)
{
    (void)self, (void)pid;
    return (mode & (READ | WRITE)) && is_granted(uid, uri, mode) ? 0 : -1;
}

void us_activity_manager_service_grantUriPermission(us_binder *self, us_binder *thread,
                                                    const char *target_package, const us_uri *uri,
                                                    uint32_t mode)
{
    (void)self, (void)thread;
    const us_caller caller = us_calling();
    const us_installed *target = us_world_find(us_system.world, target_package);
    if (us_caller_is_not_isolated(&caller, "grantUriPermission") && target)
        give(caller.uid, uri, mode, target->package, NULL);
}

/* Whoever could grant it revokes everyone's; any other app only its own. */
void us_activity_manager_service_revokeUriPermission(us_binder *self, us_binder *thread, const us_uri *uri,
                                                     uint32_t mode)
{
    (void)self, (void)thread;
    const int32_t uid = us_binder_calling_uid();
    for (size_t i = grants.count; i-- > 0;) {
        grant *each = &grants.items[i];
        if (is_under(each->uri, uri) &&
            (each->uid == uid || holds_by_manifest(uid, each->provider, uri, mode)))
            each->mode &= ~(mode & (READ | WRITE));
        if (!(each->mode & (READ | WRITE)))
            remove_at(i);
    }
}

static void on_activity_starting(us_activity_record *record)
{
    us_grants_give_intent(record->launched_from_uid, record->intent, record->info->package, record);
}

/* A record that never got a task has had its intent taken by an instance that was there. */
static void on_activity_removed(us_activity_record *record)
{
    US_EACH_RECORD(heir, &us_system.stack)
    {
        US_EACH(each, grants) {
            if (each->owner == record && !record->task && heir->info == record->info && !heir->finishing)
                each->owner = heir;
        }
    }
    us_grants_release(record);
}

static void on_package_stopping(const us_package *package)
{
    for (size_t i = grants.count; i-- > 0;) {
        if (grants.items[i].target == package || grants.items[i].provider->package == package)
            remove_at(i);
    }
}

const us_subsystem us_grant_subsystem = {
    .package_stopping = on_package_stopping,
    .activity_starting = on_activity_starting,
    .activity_removed = on_activity_removed,
};
