/*
 * A guest's providers. The system is asked for the stub authority of the right process, which starts that
 * process. The stub then hands over the binder of the guest's provider, and calls go straight there.
 */
#ifndef FRAMEWORK_PROVIDERS_H
#define FRAMEWORK_PROVIDERS_H

#include "guests.h"

#define KEY_PROVIDER "provider"

static const us_component *guest_provider(const char *authority)
{
    const us_component *found = NULL;
    for (size_t i = 0; authority && !found && us_guest_at(i); i++)
        found = us_package_find_authority(us_guest_at(i), authority);
    return found && us_component_enabled(found) ? found : NULL;
}

typedef struct loading {
    const us_package *package;
    us_condition finished;
} loading;

static void load_and_tell(void *data)
{
    loading *work = data;
    guest_load(work->package);
    us_condition_broadcast(&work->finished);
}

/* A reference to a provider of this process, or NULL. An Application must start on the main thread. */
static us_binder *provider_here(const us_component *target)
{
    const char *authority = us_component_authority(target, 0);
    us_binder *installed = us_provider_thread_table.acquireExistingProvider(authority, true);
    if (installed)
        return installed;
    loading work = {us_component_package(target), {0}};
    if (us_looper_current() == us_looper_main())
        load_and_tell(&work);
    else if (us_handler_post(us_current_h(), load_and_tell, &work, 0))
        us_condition_wait(&work.finished, US_FOREVER);
    return us_provider_thread_table.acquireExistingProvider(authority, true);
}

static us_bundle *hand_over(us_provider *self, const char *method, const char *authority,
                            const us_bundle *extras)
{
    (void)self, (void)method, (void)extras;
    const us_component *target = guest_provider(authority);
    us_bundle *answer = us_bundle_new();
    us_binder *provider = target ? provider_here(target) : NULL;
    us_bundle_put_binder(answer, KEY_PROVIDER, provider);
    us_binder_unref(provider);
    return answer;
}

static us_binder *provider_elsewhere(const us_component *target)
{
    const us_component *stub = next_stub_for(target, NULL);
    if (!stub) {
        us_log_at('E', TAG, "Out of stubs for %s: %s declares no stub provider in its process",
                  us_component_class(target), host.name);
        return NULL;
    }
    us_binder *holder =
        us_provider_thread_table.acquireProvider(host.name, us_component_authority(stub, 0), false);
    if (!holder)
        return NULL;
    us_bundle *answer = US_CALL(provider_transport, call, holder, host.name, KEY_PROVIDER,
                                us_component_authority(target, 0), NULL);
    us_binder *provider = us_binder_ref(us_bundle_get_binder(answer, KEY_PROVIDER));
    us_bundle_free(answer);
    us_provider_thread_table.releaseProvider(holder, false);
    return provider;
}

static void acquire_provider(us_call *call, void *data)
{
    (void)data;
    const us_component *target = guest_provider(US_ARGUMENT(call, const char *, 1));
    if (target)
        US_RESULT(call, us_binder *) =
            belongs_here(target) ? provider_here(target) : provider_elsewhere(target);
    else
        us_call_proceed(call);
}

static void providers_install(void)
{
    static const us_provider_methods methods = {.call = hand_over};
    US_DEFINE_CLASS(host_classes(), ".stub.*", provider, &methods);
    us_replace(host.plugin, "ContentResolver.acquire*Provider", acquire_provider, NULL);
}

#endif
