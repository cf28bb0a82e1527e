/* ActivityThread, its handler H, and the singletons through which an app reaches the system. */
#ifndef UNDERSTUDY_ACTIVITY_THREAD_H
#define UNDERSTUDY_ACTIVITY_THREAD_H

#include <understudy/instrumentation.h>
#include <understudy/interfaces.h>
#include <understudy/looper.h>

/* Objects. A plugin reads and writes their fields by name, with us_get_field(). */
typedef struct us_activity_thread us_activity_thread; /* mH, mInstrumentation, mInitialApplication, ... */
typedef struct us_bind_data us_bind_data;             /* AppBindData: processName, appInfo, info */
typedef struct us_client_record us_client_record;     /* ActivityClientRecord: intent, activityInfo, ... */
typedef struct us_singleton us_singleton;             /* mInstance */

/* clang-format off */
#define US_ACTIVITY_THREAD_METHODS(M) \
    M(US_ALL, void, main, (int64_t start_seq)) \
    M(US_ALL, void, systemMain, (void)) \
    M(US_ALL, void, attach, (bool system, int64_t start_seq)) \
    M(US_ALL, us_binder *, getPackageManager, (void)) \
    /* The entry of mPackages for this package, made at first use. */ \
    M(US_ALL, us_loaded_apk *, getPackageInfoNoCheck, (const us_package *package)) \
    M(US_ALL, void, handleBindApplication, (us_bind_data *data)) \
    M(US_ALL, void, handleLaunchActivity, (us_client_record *record)) \
    M(US_ALL, us_activity *, performLaunchActivity, (us_client_record *record)) \
    M(US_SINCE(28), void, handleStartActivity, (us_client_record *record)) \
    M(US_ALL, void, performRestartActivity, (us_client_record *record, bool start)) \
    M(US_ALL, void, handleResumeActivity, (us_client_record *record)) \
    M(US_ALL, bool, performResumeActivity, (us_client_record *record)) \
    M(US_SINCE(29), void, handleTopResumedActivityChanged, (us_client_record *record, bool on_top)) \
    M(US_ALL, void, handlePauseActivity, (us_client_record *record, bool finished, bool user_leaving)) \
    M(US_ALL, void, performPauseActivity, (us_client_record *record, bool finished)) \
    M(US_ALL, void, handleStopActivity, (us_client_record *record, bool show_window)) \
    M(US_UNTIL(28), void, handleWindowVisibility, (us_client_record *record, bool show_window)) \
    M(US_UNTIL(28), void, handleSleeping, (us_client_record *record, bool sleeping)) \
    M(US_ALL, void, handleDestroyActivity, (us_client_record *record, bool finishing)) \
    M(US_ALL, void, performDestroyActivity, (us_client_record *record, bool finishing)) \
    M(US_ALL, void, handleRelaunchActivity, (us_client_record *record, const us_deliveries *pending, bool not_resumed)) \
    M(US_SINCE(28), void, handleRelaunchActivityLocally, (us_client_record *record)) \
    M(US_ALL, void, handleSendResult, (us_client_record *record, const us_deliveries *results)) \
    M(US_ALL, void, handleNewIntent, (us_client_record *record, const us_deliveries *intents, bool and_pause)) \
    M(US_ALL, void, handleActivityConfigurationChanged, (us_client_record *record, const us_configuration *configuration)) \
    M(US_ALL, void, handleEnterAnimationComplete, (us_client_record *record)) \
    M(US_ALL, void, handleDumpActivity, (us_client_record *record)) \
    M(US_ALL, void, handleConfigurationChanged, (const us_configuration *configuration)) \
    M(US_ALL, void, handleLowMemory, (void)) \
    M(US_ALL, void, handleTrimMemory, (int32_t level)) \
    M(US_ALL, void, scheduleGcIdler, (void)) \
    M(US_ALL, void, handleSetCoreSettings, (const us_bundle *settings)) \
    M(US_ALL, void, handleDispatchPackageBroadcast, (int32_t command, const char *const *packages)) \
    M(US_SINCE(26), void, handleApplicationInfoChanged, (const us_package *package)) \
    M(US_ALL, void, handleDumpHeap, (const char *path)) \
    M(US_SINCE(29), void, handleDumpGfxInfo, (void))
US_DECLARE_TABLE(activity_thread, US_ACTIVITY_THREAD_METHODS);

/* ApplicationThread: the app's side of IApplicationThread. It runs on a binder thread, and posts to H. */
extern us_application_thread_methods us_application_thread_impl_table;

#define US_TRANSACTION_EXECUTOR_METHODS(M) \
    M(US_SINCE(28), void, execute, (us_transaction *transaction)) \
    M(US_SINCE(28), void, executeCallbacks, (us_transaction *transaction)) \
    M(US_SINCE(28), void, executeLifecycleState, (us_transaction *transaction)) \
    /* `state` is ON_CREATE = 1 ... ON_DESTROY = 6. */ \
    M(US_SINCE(28), void, cycleToPath, (us_client_record *record, int32_t state, bool exclude_last))
US_DECLARE_TABLE(transaction_executor, US_TRANSACTION_EXECUTOR_METHODS);

/* preExecute runs on the binder thread. */
#define US_TRANSACTION_ITEM_METHODS(M) \
    M(US_SINCE(28), void, preExecute, (us_transaction_item *self)) \
    M(US_SINCE(28), void, execute, (us_transaction_item *self)) \
    M(US_SINCE(28), void, postExecute, (us_transaction_item *self))
US_DECLARE_TABLE(transaction_item, US_TRANSACTION_ITEM_METHODS);

/* The getters of the singletons. The binders that they give are borrowed. */
#define US_ACTIVITY_MANAGER_NATIVE_METHODS(M) M(US_UNTIL(25), us_binder *, getDefault, (void))
US_DECLARE_TABLE(activity_manager_native, US_ACTIVITY_MANAGER_NATIVE_METHODS);
#define US_ACTIVITY_MANAGER_HOLDER_METHODS(M) M(US_SINCE(26), us_binder *, getService, (void))
US_DECLARE_TABLE(activity_manager_holder, US_ACTIVITY_MANAGER_HOLDER_METHODS);
#define US_ACTIVITY_TASK_MANAGER_HOLDER_METHODS(M) M(US_SINCE(29), us_binder *, getService, (void))
US_DECLARE_TABLE(activity_task_manager_holder, US_ACTIVITY_TASK_MANAGER_HOLDER_METHODS);
#define US_ACTIVITY_CLIENT_HOLDER_METHODS(M) M(US_SINCE(31), us_binder *, getActivityClientController, (void))
US_DECLARE_TABLE(activity_client_holder, US_ACTIVITY_CLIENT_HOLDER_METHODS);

#define US_LAUNCHER_METHODS(M) \
    M(US_ALL, bool, startActivitySafely, (us_activity *launcher, us_intent *intent))
US_DECLARE_TABLE(launcher, US_LAUNCHER_METHODS);
/* clang-format on */

/* It exists, with its H, before any plugin starts. mInstrumentation is set by handleBindApplication. */
us_activity_thread *us_current_activity_thread(void);
us_handler *us_current_h(void);
us_application *us_current_application(void); /* NULL until the app's attachBaseContext has returned */

/* The process's activities, oldest first; NULL past the last. */
us_activity *us_activity_at(size_t index);

/*
 * Runs `run` where a framework installs itself: at the end of the app's attachBaseContext, or at once if
 * that is past. The priority of the plugin orders it against other plugins'.
 */
typedef void (*us_application_callback)(us_plugin *plugin, us_application *application);
int us_on_application(us_plugin *plugin, us_application_callback run);

/* The number of a message of H on this level, by its name; -1 if the level lacks it. */
int32_t us_h_code(const char *name);

/* Singleton.get(): mInstance, which it fills at first use. */
us_binder *us_singleton_get(us_singleton *singleton);

/* The binder that has this interface, by the level's own getter. */
us_binder *us_activity_manager(void);
us_binder *us_activity_task_manager(void);
us_binder *us_activity_client(void);
us_binder *us_package_manager(void);

/* A setting that `settings put` has sent to this process, or NULL. */
const char *us_core_setting(const char *name);

#endif
