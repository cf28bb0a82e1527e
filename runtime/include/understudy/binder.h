/*
 * Binder objects. One object is one pointer in a process, so tokens compare with ==.
 * An argument is borrowed: take a reference to keep it. A result is a reference of the caller's.
 * Only its own process keeps a local object alive; once freed, calls to it get DeadObjectException.
 */
#ifndef UNDERSTUDY_BINDER_H
#define UNDERSTUDY_BINDER_H

#include <understudy/object.h>
#include <understudy/parcel.h>

#define US_DEAD_OBJECT "android.os.DeadObjectException"

enum { US_SYSTEM_UID = 1000, US_SHELL_UID = 2000, US_FIRST_APPLICATION_UID = 10000 };

/* Runs on a binder thread. False means an unknown code. An exception reaches the caller. */
typedef bool (*us_on_transact)(us_binder *self, int32_t code, us_parcel *data, us_parcel *reply);
typedef void (*us_death_recipient)(void *data);

/* `descriptor` must outlive it. With no `on_transact` it is a mere token. */
us_binder *us_binder_new(const char *descriptor, us_on_transact on_transact, void *data);
us_binder *us_binder_ref(us_binder *binder); /* both take NULL */
void us_binder_unref(us_binder *binder);

/* The `data` of a local object with this descriptor. NULL for anything else, which makes it safe on any
 * input. */
void *us_binder_data(const us_binder *binder, const char *descriptor);
bool us_binder_is_local(const us_binder *binder);
bool us_binder_is_alive(us_binder *binder);

/* `code` is from 1 to 0xffffff. A NULL `reply` makes the call one-way. False with an exception or an unknown
 * code. */
bool us_binder_transact(us_binder *binder, int32_t code, const us_parcel *data, us_parcel *reply);

/* The recipient runs once, on a binder thread, also if the owner is dead already. The link holds a reference.
 */
void us_binder_link_to_death(us_binder *binder, us_death_recipient recipient, void *data);
void us_binder_unlink_to_death(us_binder *binder, us_death_recipient recipient, const void *data);

/* Who is calling, as the driver knows it; this process itself outside a call. */
int32_t us_binder_calling_pid(void);
int32_t us_binder_calling_uid(void);

/*
 * Java's Proxy: an object whose every interface method goes to `handler`, by way of libffi.
 * It passes as `target` in a Parcel, and forwards everything once the plugin is unloaded.
 */
us_binder *us_binder_proxy(us_plugin *plugin, us_binder *target, us_call_callback handler, void *data);

/* In such a handler, method.invoke(target, arguments): the result becomes the call's. */
void us_binder_proxy_invoke(us_call *call);

/* The results are borrowed, and live as long as the process. */
#define US_SERVICE_MANAGER_METHODS(M) \
    M(US_ALL, us_binder *, getService, (const char *name)) \
    M(US_ALL, void, addService, (const char *name, us_binder *service)) \
    M(US_ALL, void, initServiceCache, (const us_bundle *services))
US_DECLARE_TABLE(service_manager, US_SERVICE_MANAGER_METHODS);

#endif
