/* A provider's way into its process, its publication, and its death. */
#include "server/processes/background.h"
#include "server/providers/providers.h"

enum { PUBLISH_TIMEOUT_MS = 10000, MAX_FAILED_STARTS = 3 };

us_provider_state us_providers;

us_provider_record *us_provider_find(const us_component *info)
{
    US_EACH(provider, us_providers.records) {
        if ((*provider)->info == info)
            return *provider;
    }
    return NULL;
}

static us_provider_record *obtain(const us_component *info, us_process_record *process)
{
    static uint32_t last_id;
    us_provider_record *provider = us_provider_find(info);
    if (!provider) {
        provider = US_NEW(us_provider_record);
        *provider = (us_provider_record){.id = ++last_id, .info = info};
        US_PUSH(us_providers.records, provider);
    }
    provider->process = process;
    return provider;
}

static bool has_clients(const us_provider_record *provider)
{
    US_EACH(connection, us_providers.connections) {
        if ((*connection)->provider == provider)
            return true;
    }
    return false;
}

/* Installing and publishing */

const us_component **us_content_provider_helper_generateApplicationProvidersLocked(us_process_record *process)
{
    us_component_list list = {0};
    US_EACH(installed, us_system.world->installed) {
        const us_package *package = (*installed)->package;
        for (const us_component *info = NULL;
             (*installed)->uid == process->uid && (info = us_package_next(package, US_PROVIDER, info));) {
            if (!us_streq(info->process, process->name) || !us_world_is_enabled(us_system.world, info))
                continue;
            size_t place = list.count;
            while (place > 0 && us_provider_installs_before(info, list.items[place - 1]))
                place--;
            US_INSERT(list, place, info);
        }
    }
    US_PUSH(list, NULL);
    return list.items;
}

static bool is_awaited(const us_process_record *process)
{
    US_EACH(provider, us_providers.records) {
        if ((*provider)->process == process && !(*provider)->binder && has_clients(*provider))
            return true;
    }
    return false;
}

void us_content_provider_helper_processContentProviderPublishTimedOutLocked(us_process_record *process)
{
    process->removed = true;
    us_process_remove(process, US_KILL_CRASH, "timeout publishing content providers");
}

static void on_publish_timeout(void *process)
{
    us_provider_helper_table.processContentProviderPublishTimedOutLocked(process);
    us_system_settle();
}

static void collect(us_process_record *process, us_component_list *providers)
{
    const us_component **list = us_provider_helper_table.generateApplicationProvidersLocked(process);
    for (const us_component **info = list; info && *info; info++) {
        obtain(*info, process);
        US_PUSH(*providers, *info);
    }
    us_free(list);
    if (is_awaited(process))
        us_handler_post(us_system.handler, on_publish_timeout, process, PUBLISH_TIMEOUT_MS);
}

us_provider_record *us_provider_launch(const us_component *info)
{
    us_provider_record *provider = us_provider_find(info);
    if (provider)
        return provider;
    us_process_record *process = us_host_process(info, "content provider", false);
    if (process && process->thread)
        US_TELL_APP(process, scheduleInstallProvider, info);
    return process ? obtain(info, process) : NULL;
}

void us_activity_manager_service_publishContentProviders(us_binder *self, us_binder *thread,
                                                         const us_provider_holder *const *holders)
{
    (void)self, (void)thread;
    const us_caller caller = us_calling();
    if (!us_caller_is_not_isolated(&caller, "publishContentProviders") ||
        !us_caller_is_attached(&caller, "publishing", "content providers"))
        return;
    for (; *holders; holders++) {
        us_provider_record *provider = us_provider_find((*holders)->info);
        if (provider && provider->process == caller.process && !provider->binder)
            provider->binder = us_binder_ref((*holders)->provider);
    }
    if (!is_awaited(caller.process))
        us_handler_remove_callbacks(us_system.handler, on_publish_timeout, caller.process);
    us_condition_broadcast(&us_providers.changed);
}

/* Death */

void us_content_provider_helper_removeDyingProviderLocked(const us_component *info,
                                                          us_process_record *process)
{
    US_HELD_STRINGS(held);
    enum { FOREGROUND_ADJ = 0 };
    const us_provider_record *provider = us_provider_find(info);
    US_EACH(each, us_providers.connections) {
        us_process_record *client = (*each)->client;
        if ((*each)->provider != provider || !client || client->crashing)
            continue;
        if (!(*each)->stable && provider->binder) {
            US_TELL_APP(client, unstableProviderDied, provider->binder);
        } else if ((*each)->stable && !us_package_is_persistent(client->package)) {
            char *reason = us_format("depends on provider %s in dying proc %s (adj %d)",
                                     us_hold(&held, us_short_name(info)), process ? process->name : "??",
                                     FOREGROUND_ADJ);
            us_log(US_AM_TAG, "Killing %s (adj %d): %s", us_hold(&held, us_process_short_string(client)),
                   FOREGROUND_ADJ, reason);
            client->crashing = true; /* nothing more is sent to it, and it is killed once */
            us_process_kill(client->pid, US_KILL_EXIT, reason);
            us_free(reason);
        }
    }
}

static void on_restart_due(void *data);

static void remove_provider(us_provider_record *provider)
{
    us_provider_helper_table.removeDyingProviderLocked(provider->info, provider->process);
    for (size_t i = us_providers.connections.count; i-- > 0;) {
        if (us_providers.connections.items[i]->provider == provider)
            us_provider_disconnect(us_providers.connections.items[i]);
    }
    us_handler_remove_callbacks(us_system.handler, on_restart_due, provider);
    US_REMOVE(us_providers.records, provider);
    us_binder_unref(provider->binder);
    us_free(provider);
    us_condition_broadcast(&us_providers.changed);
}

static void on_restart_due(void *data)
{
    us_provider_record *provider = data;
    if (!provider->process)
        provider->process = us_host_process(provider->info, "restart", true);
    if (!provider->process)
        remove_provider(provider);
    us_system_settle();
}

static void on_died(us_process_record *process)
{
    us_handler_remove_callbacks(us_system.handler, on_publish_timeout, process);
    for (size_t i = us_providers.connections.count; i-- > 0;) {
        if (us_providers.connections.items[i]->client == process)
            us_provider_disconnect(us_providers.connections.items[i]);
    }
    const bool may_restart = !process->removed && !us_process_is_bad(process->name, process->uid);
    for (size_t i = us_providers.records.count; i-- > 0;) {
        us_provider_record *provider = us_providers.records.items[i];
        if (provider->process != process)
            continue;
        if (may_restart && !provider->binder && has_clients(provider) &&
            ++provider->failed_starts <= MAX_FAILED_STARTS) {
            provider->process = NULL;
            us_handler_post(us_system.handler, on_restart_due, provider, 0);
        } else {
            remove_provider(provider);
        }
    }
}

/* One that has a process goes with that. */
static void on_package_stopping(const us_package *package)
{
    for (size_t i = us_providers.records.count; i-- > 0;) {
        us_provider_record *provider = us_providers.records.items[i];
        if (provider->info->package == package &&
            !(provider->process && provider->process->package == package))
            remove_provider(provider);
    }
}

static bool is_in_use(const us_process_record *process)
{
    return us_providers_serve(process, us_process_is_foreground);
}

const us_subsystem us_provider_subsystem = {
    .collect_providers = collect,
    .process_died = on_died,
    .process_in_use = is_in_use,
    .package_stopping = on_package_stopping,
    .content_type = us_provider_type_of,
};
