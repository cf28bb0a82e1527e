/* Context, Application and LoadedApk. */
#ifndef UNDERSTUDY_CONTEXT_H
#define UNDERSTUDY_CONTEXT_H

#include <understudy/class_loader.h>
#include <understudy/filter.h>
#include <understudy/looper.h>
#include <understudy/transaction.h>

typedef struct us_context us_context;         /* ContextImpl has the fields mPackageInfo and mOuterContext */
typedef struct us_application us_application; /* a ContextWrapper, whose field is mBase */
typedef struct us_loaded_apk us_loaded_apk;   /* has mClassLoader, mApplication and mApplicationInfo */
typedef struct us_instrumentation us_instrumentation;
typedef struct us_service_connection us_service_connection; /* service.h */
typedef struct us_receiver us_receiver;                     /* receiver.h */
typedef struct us_content_resolver us_content_resolver;     /* provider.h */

/* clang-format off */

/* ContextImpl's methods. A ContextWrapper passes each call to its base, unless it overrides the method. */
#define US_CONTEXT_METHODS(M) \
    M(US_ALL, const char *, getPackageName, (us_context *self)) \
    /* The name under which it calls the system. */ \
    M(US_ALL, const char *, getBasePackageName, (us_context *self)) \
    M(US_ALL, const us_package *, getApplicationInfo, (us_context *self)) \
    M(US_ALL, us_context *, getApplicationContext, (us_context *self)) \
    M(US_ALL, us_class_loader *, getClassLoader, (us_context *self)) \
    M(US_ALL, void, startActivity, (us_context *self, us_intent *intent, const us_bundle *options_or_null)) \
    M(US_ALL, void, startActivities, (us_context *self, us_intent *const *intents)) \
    /* Both give the service's name, which is the caller's; NULL if there is no such service. */ \
    M(US_ALL, us_component_name *, startService, (us_context *self, const us_intent *intent)) \
    M(US_SINCE(26), us_component_name *, startForegroundService, (us_context *self, const us_intent *intent)) \
    M(US_ALL, bool, stopService, (us_context *self, const us_intent *intent)) \
    /* Unbind afterwards even if it gives false. The usual `flags` are US_BIND_AUTO_CREATE. */ \
    M(US_ALL, bool, bindService, (us_context *self, const us_intent *intent, us_service_connection *connection, int32_t flags)) \
    M(US_SINCE(29), bool, bindIsolatedService, (us_context *self, const us_intent *intent, us_service_connection *connection, int32_t flags, const char *instance_name)) \
    M(US_ALL, void, unbindService, (us_context *self, us_service_connection *connection)) \
    /* The permission is one that each receiver must hold. */ \
    M(US_ALL, void, sendBroadcast, (us_context *self, const us_intent *intent, const char *permission_or_null)) \
    M(US_ALL, void, sendOrderedBroadcast, (us_context *self, const us_intent *intent, const char *permission_or_null, us_receiver *result_receiver_or_null, int32_t initial_code, const char *initial_data_or_null, const us_bundle *initial_extras_or_null)) \
    M(US_ALL, void, sendStickyBroadcast, (us_context *self, const us_intent *intent)) \
    M(US_ALL, void, removeStickyBroadcast, (us_context *self, const us_intent *intent)) \
    /* Gives the first sticky intent that matches, which is the caller's. The permission is one that senders must hold. */ \
    M(US_ALL, us_intent *, registerReceiver, (us_context *self, us_receiver *receiver_or_null, const us_filter *filter, const char *permission_or_null, us_handler *handler_or_null, int32_t flags)) \
    M(US_ALL, void, unregisterReceiver, (us_context *self, us_receiver *receiver)) \
    M(US_ALL, us_content_resolver *, getContentResolver, (us_context *self)) \
    /* The checks give 0 for yes and -1 for no. `mode` holds US_FLAG_GRANT_*. */ \
    M(US_ALL, int32_t, checkPermission, (us_context *self, const char *permission, int32_t pid, int32_t uid)) \
    M(US_ALL, int32_t, checkUriPermission, (us_context *self, const us_uri *uri, int32_t pid, int32_t uid, uint32_t mode)) \
    M(US_ALL, void, grantUriPermission, (us_context *self, const char *to_package, const us_uri *uri, uint32_t mode)) \
    M(US_ALL, void, revokeUriPermission, (us_context *self, const us_uri *uri, uint32_t mode))
US_DECLARE_TABLE(context, US_CONTEXT_METHODS);

#define US_APPLICATION_METHODS(M) \
    M(US_ALL, void, attach, (us_application *self, us_context *base)) \
    M(US_ALL, void, attachBaseContext, (us_application *self, us_context *base)) \
    M(US_ALL, void, onCreate, (us_application *self)) \
    M(US_ALL, void, onTerminate, (us_application *self)) \
    M(US_ALL, void, onConfigurationChanged, (us_application *self, const us_configuration *configuration)) \
    M(US_ALL, void, onLowMemory, (us_application *self)) \
    M(US_ALL, void, onTrimMemory, (us_application *self, int32_t level))
US_DECLARE_TABLE(application, US_APPLICATION_METHODS);

/* makeApplication makes one for each package. Given an instrumentation, it calls onCreate too. */
#define US_LOADED_APK_METHODS(M) \
    M(US_ALL, us_class_loader *, getClassLoader, (us_loaded_apk *self)) \
    M(US_ALL, us_application *, makeApplication, (us_loaded_apk *self, us_instrumentation *instrumentation_or_null))
US_DECLARE_TABLE(loaded_apk, US_LOADED_APK_METHODS);

/* clang-format on */

/* An activity, a service or an application, as the context that it is. NULL for anything else. */
us_context *us_context_of(void *object);

/* Both give a reference, for us_release(). A wrapper holds one to its base. */
us_context *us_context_new(us_loaded_apk *package_info);
us_context *us_context_wrapper_new(us_context *base);

/* Short for startActivity with no options. `context` is anything that us_context_of() takes. */
void us_context_start_activity(void *context, us_intent *intent);

/* Intent.resolveTypeIfNeeded: its own type, or the provider's for a content: URI. A new string or NULL. */
char *us_context_resolve_type(us_context *context, const us_intent *intent);

#endif
