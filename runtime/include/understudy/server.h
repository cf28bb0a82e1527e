/*
 * The steps inside system_server, for a plugin that is loaded there (`--plugin NAME@system_server`).
 * A record is borrowed until the hook returns. API 29 moved most steps to new classes, so most have two
 * names.
 */
#ifndef UNDERSTUDY_SERVER_H
#define UNDERSTUDY_SERVER_H

#include <understudy/intent.h>
#include <understudy/interfaces.h>
#include <understudy/package.h>

typedef struct us_start_request us_start_request;     /* ActivityStarter.Request */
typedef struct us_activity_record us_activity_record; /* ActivityRecord */
typedef struct us_process_record us_process_record;   /* ProcessRecord */
typedef struct us_process_request us_process_request; /* the arguments of ZygoteProcess.start */

/* The system's own copy: a hook may change it. */
us_intent *us_start_request_intent(const us_start_request *request);
const char *us_start_request_calling_package(const us_start_request *request);
int32_t us_start_request_calling_uid(const us_start_request *request);

us_intent *us_activity_record_intent(const us_activity_record *record);
const us_component *us_activity_record_component(const us_activity_record *record);
us_process_record *us_activity_record_process(const us_activity_record *record); /* NULL with no instance */
int32_t us_activity_record_task_id(const us_activity_record *record);            /* -1 until it is placed */
const char *us_activity_record_state(const us_activity_record *record);          /* "RESUMED" */
char *us_activity_record_to_string(const us_activity_record *record);

const char *us_process_record_name(const us_process_record *process);
int32_t us_process_record_pid(const us_process_record *process); /* 0 before the fork */
int32_t us_process_record_uid(const us_process_record *process);
char *us_process_record_to_string(const us_process_record *process); /* "null" for NULL */

/* clang-format off */

/* The binder interfaces as the system implements them, under the names of the implementing classes. */
extern us_activity_manager_methods us_activity_manager_service_table;
extern us_activity_task_manager_methods us_activity_task_manager_service_table;
extern us_activity_client_methods us_activity_client_controller_table;
extern us_package_manager_methods us_package_manager_service_table;
extern us_window_manager_methods us_window_manager_service_table;
extern us_window_session_methods us_session_table;

/* ActivityManagerService. `hosting_type` is the reason in "Start proc ... for activity ...". */
#define US_ACTIVITY_MANAGER_STEP_METHODS(M) \
    M(US_ALL, void, systemReady, (void)) \
    M(US_UNTIL(28), void, startHomeActivityLocked, (const char *reason)) \
    M(US_UNTIL(28), bool, startProcessLocked, (us_process_record *process, const char *hosting_type, const us_component *component_or_null)) \
    M(US_ALL, void, attachApplicationLocked, (us_binder *thread, int32_t pid)) \
    M(US_ALL, void, appDiedLocked, (us_process_record *process)) \
    M(US_ALL, void, forceStopPackageLocked, (const char *package, const char *reason)) \
    M(US_ALL, bool, startInstrumentation, (const us_component_name *name, const us_bundle *arguments))
US_DECLARE_TABLE(activity_manager_steps, US_ACTIVITY_MANAGER_STEP_METHODS);

/* ActivityManagerService up to 28, then ActivityTaskManagerService. */
#define US_ACTIVITY_TASK_MANAGER_STEP_METHODS(M) \
    M(US_SINCE(29), void, startProcessAsync, (us_activity_record *record, const char *hosting_type)) \
    M(US_ALL, void, updateConfigurationLocked, (const us_configuration *configuration))
US_DECLARE_TABLE(activity_task_manager_steps, US_ACTIVITY_TASK_MANAGER_STEP_METHODS);

#define US_PROCESS_LIST_METHODS(M) \
    M(US_SINCE(29), bool, startProcessLocked, (us_process_record *process, const char *hosting_type, const us_component *component_or_null))
US_DECLARE_TABLE(process_list, US_PROCESS_LIST_METHODS);

/* Each gives a start's result as the level numbers it: see us_start_code(). */
#define US_ACTIVITY_STARTER_METHODS(M) \
    M(US_UNTIL(29), int32_t, startActivityMayWait, (us_start_request *request)) \
    M(US_SINCE(30), int32_t, execute, (us_start_request *request)) \
    M(US_UNTIL(25), int32_t, startActivityLocked, (us_start_request *request, const us_component *info_or_null)) \
    M(US_LEVELS(26, 29), int32_t, startActivity, (us_start_request *request, const us_component *info_or_null)) \
    M(US_SINCE(30), int32_t, executeRequest, (us_start_request *request, const us_component *info_or_null)) \
    M(US_ALL, int32_t, startActivityUnchecked, (us_activity_record *record, us_activity_record *source_or_null, int32_t start_flags)) \
    M(US_SINCE(30), int32_t, startActivityInner, (us_activity_record *record, us_activity_record *source_or_null, int32_t start_flags))
US_DECLARE_TABLE(activity_starter, US_ACTIVITY_STARTER_METHODS);

#define US_ACTIVITY_START_CONTROLLER_METHODS(M) \
    M(US_SINCE(29), void, startHomeActivity, (const us_intent *intent, const char *reason))
US_DECLARE_TABLE(activity_start_controller, US_ACTIVITY_START_CONTROLLER_METHODS);

/* A refusal by checkStartAnyActivityPermission is a SecurityException; false alone aborts in silence. */
#define US_ACTIVITY_STACK_SUPERVISOR_METHODS(M) \
    M(US_UNTIL(28), const us_component *, resolveIntent, (us_start_request *request)) \
    M(US_UNTIL(28), bool, checkStartAnyActivityPermission, (us_start_request *request, const us_component *info)) \
    M(US_UNTIL(28), void, startSpecificActivityLocked, (us_activity_record *record)) \
    M(US_UNTIL(28), void, attachApplicationLocked, (us_process_record *process)) \
    M(US_UNTIL(28), bool, realStartActivityLocked, (us_activity_record *record, us_process_record *process, bool and_resume)) \
    M(US_UNTIL(28), void, activityIdleInternalLocked, (us_activity_record *record, bool from_timeout))
US_DECLARE_TABLE(activity_stack_supervisor, US_ACTIVITY_STACK_SUPERVISOR_METHODS);

#define US_ACTIVITY_TASK_SUPERVISOR_METHODS(M) \
    M(US_SINCE(29), const us_component *, resolveIntent, (us_start_request *request)) \
    M(US_SINCE(29), bool, checkStartAnyActivityPermission, (us_start_request *request, const us_component *info)) \
    M(US_SINCE(29), void, startSpecificActivity, (us_activity_record *record)) \
    M(US_SINCE(29), bool, realStartActivityLocked, (us_activity_record *record, us_process_record *process, bool and_resume)) \
    M(US_SINCE(29), void, activityIdleInternal, (us_activity_record *record, bool from_timeout))
US_DECLARE_TABLE(activity_task_supervisor, US_ACTIVITY_TASK_SUPERVISOR_METHODS);

#define US_ROOT_WINDOW_CONTAINER_METHODS(M) \
    M(US_SINCE(29), void, startHomeOnAllDisplays, (const char *reason)) \
    M(US_SINCE(29), void, startHomeOnTaskDisplayArea, (const char *reason)) \
    M(US_SINCE(29), void, attachApplication, (us_process_record *process))
US_DECLARE_TABLE(root_window_container, US_ROOT_WINDOW_CONTAINER_METHODS);

#define US_ACTIVITY_STACK_METHODS(M) \
    M(US_UNTIL(28), void, resumeTopActivityInnerLocked, (us_activity_record *next)) \
    M(US_UNTIL(28), void, startPausingLocked, (us_activity_record *record, bool user_leaving)) \
    M(US_UNTIL(28), void, completePauseLocked, (us_activity_record *record)) \
    M(US_UNTIL(25), void, relaunchActivityLocked, (us_activity_record *record, bool and_resume)) \
    M(US_UNTIL(28), void, stopActivityLocked, (us_activity_record *record)) \
    M(US_UNTIL(28), bool, finishActivityLocked, (us_activity_record *record, int32_t result_code, const us_intent *data_or_null, const char *reason)) \
    M(US_UNTIL(28), void, destroyActivityLocked, (us_activity_record *record, const char *reason))
US_DECLARE_TABLE(activity_stack, US_ACTIVITY_STACK_METHODS);

#define US_TASK_FRAGMENT_METHODS(M) \
    M(US_SINCE(29), void, resumeTopActivity, (us_activity_record *next)) \
    M(US_SINCE(29), void, startPausing, (us_activity_record *record, bool user_leaving)) \
    M(US_SINCE(29), void, completePause, (us_activity_record *record))
US_DECLARE_TABLE(task_fragment, US_TASK_FRAGMENT_METHODS);

#define US_ACTIVITY_RECORD_METHODS(M) \
    M(US_ALL, void, showStartingWindow, (us_activity_record *record, bool new_task, bool task_switch)) \
    M(US_ALL, void, deliverNewIntentLocked, (us_activity_record *record, const us_intent *intent)) \
    M(US_SINCE(26), void, relaunchActivityLocked, (us_activity_record *record, bool and_resume)) \
    M(US_SINCE(29), void, stopIfPossible, (us_activity_record *record)) \
    M(US_SINCE(29), bool, finishIfPossible, (us_activity_record *record, int32_t result_code, const us_intent *data_or_null, const char *reason)) \
    M(US_SINCE(29), void, destroyImmediately, (us_activity_record *record, const char *reason))
US_DECLARE_TABLE(activity_record, US_ACTIVITY_RECORD_METHODS);

#define US_CLIENT_LIFECYCLE_MANAGER_METHODS(M) \
    M(US_SINCE(28), void, scheduleTransaction, (us_process_record *process, us_transaction *transaction))
US_DECLARE_TABLE(client_lifecycle_manager, US_CLIENT_LIFECYCLE_MANAGER_METHODS);

/* WindowManagerService. Adding gives US_ADD_*. */
#define US_WINDOW_MANAGER_STEP_METHODS(M) \
    M(US_ALL, int32_t, addWindow, (us_binder *window, us_binder *token_or_null)) \
    M(US_ALL, void, removeWindow, (us_binder *window)) \
    M(US_ALL, void, updateFocusedWindowLocked, (us_activity_record *focused_or_null))
US_DECLARE_TABLE(window_manager_steps, US_WINDOW_MANAGER_STEP_METHODS);

#define US_ZYGOTE_PROCESS_METHODS(M) \
    /* Gives the pid and a reference to the process, to link to its death; or throws. */ \
    M(US_ALL, int32_t, start, (const us_process_request *request, us_binder **process)) \
    M(US_ALL, int32_t, zygoteSendArgsAndGetResult, (const char *socket_name, const char *const *arguments))
US_DECLARE_TABLE(zygote_process, US_ZYGOTE_PROCESS_METHODS);

/* clang-format on */

#endif
