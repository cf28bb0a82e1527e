/*
 * The binder interfaces between an app and the system, called as US_CALL(table, method, binder, ...).
 *
 * The marshalling comes from the types in each line. A pointer may be NULL only if its name ends in
 * _or_null; `T *const *` is a list that ends with NULL. Arguments are borrowed. A result that is not
 * const, and any list, is the caller's. Tokens are the binders by which the system names activities.
 */
#ifndef UNDERSTUDY_INTERFACES_H
#define UNDERSTUDY_INTERFACES_H

#include <understudy/binder.h>
#include <understudy/transaction.h>

typedef struct us_component_name us_component_name;
typedef struct us_filter us_filter;
typedef struct us_package us_package;

/* The result of a call that does not wait. */
typedef void us_oneway;

/* X(name, code on 25, code from 26) */
#define US_START_RESULTS(X) \
    X(VOICE_HIDDEN_SESSION, -10, -100) \
    X(VOICE_NOT_ACTIVE_SESSION, -9, -99) \
    X(NOT_CURRENT_USER_ACTIVITY, -8, -98) \
    X(NOT_VOICE_COMPATIBLE, -7, -97) \
    X(CANCELED, -6, -96) \
    X(NOT_ACTIVITY, -5, -95) \
    X(PERMISSION_DENIED, -4, -94) \
    X(FORWARD_AND_REQUEST_CONFLICT, -3, -93) \
    X(CLASS_NOT_FOUND, -2, -92) \
    X(INTENT_NOT_RESOLVED, -1, -91) \
    X(ASSISTANT_HIDDEN_SESSION, -90, -90) \
    X(ASSISTANT_NOT_ACTIVE_SESSION, -89, -89) \
    X(SUCCESS, 0, 0) \
    X(RETURN_INTENT_TO_CALLER, 1, 1) \
    X(TASK_TO_FRONT, 2, 2) \
    X(DELIVERED_TO_TOP, 3, 3) \
    X(SWITCHES_CANCELED, 4, 100) \
    X(RETURN_LOCK_TASK_MODE_VIOLATION, 5, 101) \
    X(ABORTED, 102, 102)

#define US_START_CONSTANT(name, old_code, code) US_START_##name = code,
typedef enum us_start_result { US_START_RESULTS(US_START_CONSTANT) } us_start_result;

/* The number that stands for a result on this level. */
int32_t us_start_code(us_start_result result);

enum { US_MATCH_DEFAULT_ONLY = 0x10000, US_KEYCODE_HOME = 3, US_KEYCODE_BACK = 4 };
enum { US_ADD_OKAY = 0, US_ADD_BAD_APP_TOKEN = -1 };

/* clang-format off */

/* IActivityManager, the service "activity". `thread` is the caller's IApplicationThread. */
#define US_ACTIVITY_MANAGER_METHODS(M) \
    M(US_ALL, void, attachApplication, (us_binder *self, us_binder *thread, int64_t start_seq)) \
    M(US_SINCE(34), void, finishAttachApplication, (us_binder *self, int64_t start_seq)) \
    M(US_ALL, void, handleApplicationCrash, (us_binder *self, us_binder *thread_or_null, const char *exception_class, const char *message_or_null)) \
    M(US_ALL, void, finishInstrumentation, (us_binder *self, us_binder *thread, int32_t result_code, const us_bundle *results_or_null))
US_DECLARE_TABLE(activity_manager, US_ACTIVITY_MANAGER_METHODS);

/* IActivityTaskManager, the service "activity_task". Up to 28 these are methods of IActivityManager. */
#define US_ACTIVITY_TASK_MANAGER_METHODS(M) \
    M(US_ALL, int32_t, startActivity, (us_binder *self, us_binder *thread_or_null, const char *calling_package, const us_intent *intent, const char *resolved_type_or_null, us_binder *result_to_or_null, int32_t request_code, int32_t start_flags, const us_bundle *options_or_null)) \
    M(US_ALL, int32_t, startActivityAsCaller, (us_binder *self, us_binder *thread, const us_intent *intent, const char *resolved_type_or_null, us_binder *result_to, int32_t request_code)) \
    M(US_ALL, int32_t, startActivities, (us_binder *self, us_binder *thread, const char *calling_package, const us_intent *const *intents, us_binder *result_to_or_null)) \
    M(US_ALL, void, releaseSomeActivities, (us_binder *self, us_binder *thread))
US_DECLARE_TABLE(activity_task_manager, US_ACTIVITY_TASK_MANAGER_METHODS);

/* IActivityClientController, which arrives in LaunchActivityItem. Up to 28 these are methods of IActivityManager. */
#define US_ACTIVITY_CLIENT_METHODS(M) \
    M(US_ALL, us_oneway, activityIdle, (us_binder *self, us_binder *token)) \
    M(US_ALL, void, activityResumed, (us_binder *self, us_binder *token)) \
    M(US_SINCE(29), void, activityTopResumedStateLost, (us_binder *self)) \
    M(US_ALL, void, activityPaused, (us_binder *self, us_binder *token)) \
    M(US_ALL, void, activityStopped, (us_binder *self, us_binder *token, const us_bundle *state_or_null)) \
    M(US_ALL, us_oneway, activityDestroyed, (us_binder *self, us_binder *token)) \
    M(US_ALL, void, activityRelaunched, (us_binder *self, us_binder *token)) \
    M(US_UNTIL(28), us_oneway, activitySlept, (us_binder *self, us_binder *token)) \
    M(US_ALL, bool, finishActivity, (us_binder *self, us_binder *token, int32_t result_code, const us_intent *data_or_null, bool finish_task)) \
    M(US_ALL, bool, finishActivityAffinity, (us_binder *self, us_binder *token)) \
    M(US_ALL, bool, moveActivityTaskToBack, (us_binder *self, us_binder *token, bool non_root)) \
    /* The task's id; -1 if there is none, or with `only_root` if the activity is not its root. */ \
    M(US_ALL, int32_t, getTaskForActivity, (us_binder *self, us_binder *token, bool only_root)) \
    /* The system moves the task back, or calls IApplicationThread.requestFinish. */ \
    M(US_SINCE(29), void, onBackPressedOnTaskRoot, (us_binder *self, us_binder *token)) \
    M(US_ALL, char *, getCallingPackage, (us_binder *self, us_binder *token))
US_DECLARE_TABLE(activity_client, US_ACTIVITY_CLIENT_METHODS);

/* IPackageManager, the service "package". */
#define US_PACKAGE_MANAGER_METHODS(M) \
    M(US_ALL, const us_package *, getPackageInfo, (us_binder *self, const char *package)) \
    M(US_ALL, const us_component *, getActivityInfo, (us_binder *self, const us_component_name *name)) \
    M(US_ALL, const us_component *, resolveIntent, (us_binder *self, const us_intent *intent, const char *resolved_type_or_null, int32_t flags)) \
    M(US_ALL, const us_component **, queryIntentActivities, (us_binder *self, const us_intent *intent, const char *resolved_type_or_null, int32_t flags)) \
    /* The chooser's answer: the system makes the preferred activity's filter from the intent. */ \
    M(US_ALL, void, setLastChosenActivity, (us_binder *self, const us_intent *intent, const char *resolved_type_or_null, const us_component_name *activity, bool always)) \
    M(US_ALL, void, setComponentEnabledSetting, (us_binder *self, const us_component_name *name, int32_t state, int32_t flags)) \
    M(US_ALL, int32_t, checkPermission, (us_binder *self, const char *permission, const char *package))
US_DECLARE_TABLE(package_manager, US_PACKAGE_MANAGER_METHODS);

/* IWindowManager, the service "window". */
#define US_WINDOW_MANAGER_METHODS(M) \
    M(US_ALL, us_binder *, openSession, (us_binder *self))
US_DECLARE_TABLE(window_manager, US_WINDOW_MANAGER_METHODS);

/* IWindowSession. `window` is an IWindow; adding gives US_ADD_*. */
#define US_WINDOW_SESSION_METHODS(M) \
    M(US_UNTIL(29), int32_t, addToDisplay, (us_binder *self, us_binder *window, us_binder *token_or_null)) \
    M(US_SINCE(30), int32_t, addToDisplayAsUser, (us_binder *self, us_binder *window, us_binder *token_or_null)) \
    M(US_ALL, us_oneway, finishDrawing, (us_binder *self, us_binder *window)) \
    M(US_ALL, void, remove, (us_binder *self, us_binder *window))
US_DECLARE_TABLE(window_session, US_WINDOW_SESSION_METHODS);

/* IWindow. dispatchKeyEvent stands for the window's input channel. */
#define US_WINDOW_CLIENT_METHODS(M) \
    M(US_ALL, us_oneway, windowFocusChanged, (us_binder *self, bool has_focus)) \
    M(US_ALL, us_oneway, dispatchKeyEvent, (us_binder *self, int32_t key_code))
US_DECLARE_TABLE(window_client, US_WINDOW_CLIENT_METHODS);

/* IApplicationThread: each call posts a message to H. The runtime's us_transaction_send() picks the level's route. */
#define US_APPLICATION_THREAD_METHODS(M) \
    M(US_ALL, us_oneway, bindApplication, (us_binder *self, const char *process_name, const us_package *package, const us_component *const *providers, const us_package *instrumenting_package_or_null, const char *instrumentation_class_or_null, const us_bundle *instrumentation_arguments_or_null, const us_configuration *configuration, const us_bundle *services)) \
    M(US_SINCE(28), us_oneway, scheduleTransaction, (us_binder *self, const us_transaction *transaction)) \
    M(US_UNTIL(27), us_oneway, scheduleLaunchActivity, (us_binder *self, const us_intent *intent, us_binder *token, const us_component *info, const us_configuration *configuration, const us_bundle *state_or_null, const us_deliveries *pending, bool not_resumed)) \
    M(US_UNTIL(27), us_oneway, scheduleRelaunchActivity, (us_binder *self, us_binder *token, const us_deliveries *pending, int32_t config_changes, bool not_resumed, const us_configuration *configuration)) \
    M(US_UNTIL(27), us_oneway, scheduleResumeActivity, (us_binder *self, us_binder *token)) \
    M(US_UNTIL(27), us_oneway, schedulePauseActivity, (us_binder *self, us_binder *token, bool finished, bool user_leaving, bool dont_report)) \
    M(US_UNTIL(27), us_oneway, scheduleStopActivity, (us_binder *self, us_binder *token, bool show_window)) \
    M(US_UNTIL(27), us_oneway, scheduleDestroyActivity, (us_binder *self, us_binder *token, bool finishing)) \
    M(US_UNTIL(27), us_oneway, scheduleWindowVisibility, (us_binder *self, us_binder *token, bool show_window)) \
    M(US_UNTIL(27), us_oneway, scheduleSendResult, (us_binder *self, us_binder *token, const us_deliveries *results)) \
    M(US_UNTIL(27), us_oneway, scheduleNewIntent, (us_binder *self, const us_deliveries *intents, us_binder *token, bool and_pause)) \
    M(US_UNTIL(27), us_oneway, scheduleConfigurationChanged, (us_binder *self, const us_configuration *configuration)) \
    M(US_UNTIL(27), us_oneway, scheduleActivityConfigurationChanged, (us_binder *self, us_binder *token, const us_configuration *configuration)) \
    M(US_UNTIL(28), us_oneway, scheduleSleeping, (us_binder *self, us_binder *token, bool sleeping)) \
    M(US_SINCE(29), us_oneway, requestFinish, (us_binder *self, us_binder *token)) \
    M(US_ALL, us_oneway, scheduleExit, (us_binder *self)) \
    M(US_ALL, us_oneway, scheduleSuicide, (us_binder *self)) \
    /* `exception_class` is RemoteServiceException or one of its subclasses. */ \
    M(US_ALL, us_oneway, scheduleCrash, (us_binder *self, const char *message, const char *exception_class)) \
    M(US_ALL, us_oneway, scheduleLowMemory, (us_binder *self)) \
    M(US_ALL, us_oneway, scheduleTrimMemory, (us_binder *self, int32_t level)) \
    M(US_ALL, us_oneway, processInBackground, (us_binder *self)) \
    M(US_ALL, us_oneway, scheduleEnterAnimationComplete, (us_binder *self, us_binder *token)) \
    M(US_ALL, us_oneway, setCoreSettings, (us_binder *self, const us_bundle *settings)) \
    M(US_ALL, us_oneway, dispatchPackageBroadcast, (us_binder *self, int32_t command, const char *const *packages)) \
    M(US_SINCE(26), us_oneway, scheduleApplicationInfoChanged, (us_binder *self, const us_package *package)) \
    M(US_ALL, us_oneway, dumpActivity, (us_binder *self, us_binder *token)) \
    M(US_ALL, us_oneway, dumpHeap, (us_binder *self, const char *path)) \
    M(US_SINCE(29), us_oneway, dumpGfxInfo, (us_binder *self)) \
    /* Any other message of H, by its name: one whose subject (backup, profiler, voice) is not modelled. */ \
    M(US_ALL, us_oneway, scheduleMessage, (us_binder *self, const char *name, int32_t arg1)) \
    /* The heap has passed three quarters of its limit: the watcher that attach() added runs. */ \
    M(US_ALL, us_oneway, runGcWatchers, (us_binder *self)) \
    /* `activity ...`, `tap ...` or `choose ...`, whole, for the main thread of the token's activity. */ \
    M(US_ALL, us_oneway, runShellCommand, (us_binder *self, us_binder *token, const char *const *words))
US_DECLARE_TABLE(application_thread, US_APPLICATION_THREAD_METHODS);

/* clang-format on */

#endif
