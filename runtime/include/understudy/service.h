/* Services, and the connections of their clients. A client's calls are methods of its context: see context.h.
 */
#ifndef UNDERSTUDY_SERVICE_H
#define UNDERSTUDY_SERVICE_H

#include <understudy/context.h>
#include <understudy/interfaces.h>

typedef struct us_service
    us_service; /* a ContextWrapper, with the fields mToken, mApplication and mActivityManager */

/* The payload of H's service messages. Its fields are token, info, and intent (in SERVICE_ARGS: args). */
typedef struct us_service_data us_service_data;

/* Any callback may be NULL. All run on the main thread. It must last until it is unbound. */
struct us_service_connection {
    /* `service` is borrowed until the connection ends. */
    void (*onServiceConnected)(us_service_connection *self, const us_component_name *name,
                               us_binder *service);
    void (*onServiceDisconnected)(us_service_connection *self, const us_component_name *name);
    void (*onBindingDied)(us_service_connection *self, const us_component_name *name); /* from 26 */
    void (*onNullBinding)(us_service_connection *self, const us_component_name *name); /* from 28 */
    void *data;
};

/* clang-format off */

#define US_SERVICE_METHODS(M) \
    /* `token` and `manager` are what stopSelf and startForeground go through. */ \
    M(US_ALL, void, attach, (us_service *self, us_context *base, const char *class_name, us_binder *token, us_application *application, us_binder *manager)) \
    M(US_ALL, void, attachBaseContext, (us_service *self, us_context *base)) \
    M(US_ALL, void, onCreate, (us_service *self)) \
    /* Gives US_START_STICKY or another of its kind. */ \
    M(US_ALL, int32_t, onStartCommand, (us_service *self, const us_intent *intent_or_null, int32_t flags, int32_t start_id)) \
    /* Gives a reference, or NULL. The base class gives a binder that answers nothing. */ \
    M(US_ALL, us_binder *, onBind, (us_service *self, const us_intent *intent)) \
    /* True asks for onRebind. */ \
    M(US_ALL, bool, onUnbind, (us_service *self, const us_intent *intent)) \
    M(US_ALL, void, onRebind, (us_service *self, const us_intent *intent)) \
    M(US_ALL, void, onTaskRemoved, (us_service *self, const us_intent *root_intent)) \
    M(US_SINCE(34), void, onTimeout, (us_service *self, int32_t start_id, int32_t foreground_service_type)) \
    M(US_ALL, void, onDestroy, (us_service *self)) \
    M(US_ALL, void, onConfigurationChanged, (us_service *self, const us_configuration *configuration)) \
    M(US_ALL, void, onLowMemory, (us_service *self)) \
    M(US_ALL, void, onTrimMemory, (us_service *self, int32_t level)) \
    /* A new string, for `dumpsys activity service`. */ \
    M(US_ALL, char *, dump, (us_service *self, const char *const *arguments)) \
    /* A `start_id` of -1 stops it whatever was started. False if a later start has come. */ \
    M(US_ALL, bool, stopSelf, (us_service *self, int32_t start_id)) \
    /* `notification` is the text that it shows. The usual type is US_FOREGROUND_SERVICE_TYPE_MANIFEST. */ \
    M(US_ALL, void, startForeground, (us_service *self, int32_t id, const char *notification, int32_t foreground_service_type)) \
    M(US_ALL, void, stopForeground, (us_service *self, int32_t flags))
US_DECLARE_TABLE(service, US_SERVICE_METHODS);

/* ActivityThread's steps for services. */
#define US_SERVICE_THREAD_METHODS(M) \
    M(US_ALL, void, handleCreateService, (us_service_data *data)) \
    M(US_ALL, void, handleServiceArgs, (us_service_data *data)) \
    M(US_ALL, void, handleBindService, (us_service_data *data)) \
    M(US_ALL, void, handleUnbindService, (us_service_data *data)) \
    M(US_ALL, void, handleStopService, (us_binder *token)) \
    M(US_SINCE(34), void, handleTimeoutService, (us_binder *token, int32_t start_id)) \
    M(US_SINCE(35), void, handleTimeoutServiceForType, (us_binder *token, int32_t start_id, int32_t foreground_service_type)) \
    M(US_ALL, void, handleDumpService, (us_binder *token, const char *const *arguments)) \
    M(US_SINCE(28), void, handleRunIsolatedEntryPoint, (const char *entry_point, const char *const *arguments))
US_DECLARE_TABLE(service_thread, US_SERVICE_THREAD_METHODS);

/* LoadedApk.ServiceDispatcher, on the main thread. `self` is the IServiceConnection. */
#define US_SERVICE_DISPATCHER_METHODS(M) \
    M(US_ALL, void, doConnected, (us_binder *self, const us_component_name *name, us_binder *service_or_null, bool dead)) \
    M(US_ALL, void, doDeath, (us_binder *self, const us_component_name *name, us_binder *service))
US_DECLARE_TABLE(service_dispatcher, US_SERVICE_DISPATCHER_METHODS);

/* clang-format on */

/* ActivityThread.mServices: the instance that has this token, or NULL. */
us_service *us_service_with_token(const us_binder *token);

/* A CreateServiceData, to call handleCreateService with a token of one's own. For us_release(). */
us_service_data *us_service_data_new(us_binder *token, const us_component *info);

#endif
