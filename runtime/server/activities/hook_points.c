/* The hook points on an activity's way, under the names that each level has for them. */
#include "base/points.h"
#include "server/activities/activities.h"
#include "server/windows/windows.h"

us_activity_task_manager_steps_methods us_activity_task_manager_steps_table = {
    .startProcessAsync = us_activity_task_manager_service_startProcessAsync,
    .updateConfigurationLocked = us_activity_task_manager_service_updateConfigurationLocked,
};
US_REGISTER_TABLE(activity_task_manager_steps, US_ACTIVITY_TASK_MANAGER_STEP_METHODS,
                  "ActivityManagerService", US_FROM(29, "ActivityTaskManagerService"));

us_activity_starter_methods us_activity_starter_table = {
    .startActivityMayWait = us_activity_starter_execute,
    .execute = us_activity_starter_execute,
    .startActivityLocked = us_activity_starter_executeRequest,
    .startActivity = us_activity_starter_executeRequest,
    .executeRequest = us_activity_starter_executeRequest,
    .startActivityUnchecked = us_activity_starter_startActivityUnchecked,
    .startActivityInner = us_activity_starter_startActivityInner,
};
US_REGISTER_TABLE(activity_starter, US_ACTIVITY_STARTER_METHODS, "ActivityStarter");

us_activity_start_controller_methods us_activity_start_controller_table = {
    .startHomeActivity = us_activity_start_controller_startHomeActivity};
US_REGISTER_TABLE(activity_start_controller, US_ACTIVITY_START_CONTROLLER_METHODS, "ActivityStartController");

us_activity_stack_supervisor_methods us_activity_stack_supervisor_table = {
    .resolveIntent = us_activity_task_supervisor_resolveIntent,
    .checkStartAnyActivityPermission = us_activity_task_supervisor_checkStartAnyActivityPermission,
    .startSpecificActivityLocked = us_activity_task_supervisor_startSpecificActivity,
    .attachApplicationLocked = us_root_window_container_attachApplication,
    .realStartActivityLocked = us_activity_task_supervisor_realStartActivityLocked,
    .activityIdleInternalLocked = us_activity_task_supervisor_activityIdleInternal,
};
US_REGISTER_TABLE(activity_stack_supervisor, US_ACTIVITY_STACK_SUPERVISOR_METHODS, "ActivityStackSupervisor");

us_activity_task_supervisor_methods us_activity_task_supervisor_table = {
    .resolveIntent = us_activity_task_supervisor_resolveIntent,
    .checkStartAnyActivityPermission = us_activity_task_supervisor_checkStartAnyActivityPermission,
    .startSpecificActivity = us_activity_task_supervisor_startSpecificActivity,
    .realStartActivityLocked = us_activity_task_supervisor_realStartActivityLocked,
    .activityIdleInternal = us_activity_task_supervisor_activityIdleInternal,
};
US_REGISTER_TABLE(activity_task_supervisor, US_ACTIVITY_TASK_SUPERVISOR_METHODS, "ActivityTaskSupervisor");

us_root_window_container_methods us_root_window_container_table = {
    .startHomeOnAllDisplays = us_root_window_container_startHomeOnAllDisplays,
    .startHomeOnTaskDisplayArea = us_root_window_container_startHomeOnTaskDisplayArea,
    .attachApplication = us_root_window_container_attachApplication,
};
US_REGISTER_TABLE(root_window_container, US_ROOT_WINDOW_CONTAINER_METHODS, "RootWindowContainer");

us_activity_stack_methods us_activity_stack_table = {
    .resumeTopActivityInnerLocked = us_task_fragment_resumeTopActivity,
    .startPausingLocked = us_task_fragment_startPausing,
    .completePauseLocked = us_task_fragment_completePause,
    .relaunchActivityLocked = us_activity_record_relaunchActivityLocked,
    .stopActivityLocked = us_activity_record_stopIfPossible,
    .finishActivityLocked = us_activity_record_finishIfPossible,
    .destroyActivityLocked = us_activity_record_destroyImmediately,
};
US_REGISTER_TABLE(activity_stack, US_ACTIVITY_STACK_METHODS, "ActivityStack");

us_task_fragment_methods us_task_fragment_table = {
    .resumeTopActivity = us_task_fragment_resumeTopActivity,
    .startPausing = us_task_fragment_startPausing,
    .completePause = us_task_fragment_completePause,
};
US_REGISTER_TABLE(task_fragment, US_TASK_FRAGMENT_METHODS, "TaskFragment");

us_activity_record_methods us_activity_record_table = {
    .showStartingWindow = us_activity_record_showStartingWindow,
    .deliverNewIntentLocked = us_activity_record_deliverNewIntentLocked,
    .relaunchActivityLocked = us_activity_record_relaunchActivityLocked,
    .stopIfPossible = us_activity_record_stopIfPossible,
    .finishIfPossible = us_activity_record_finishIfPossible,
    .destroyImmediately = us_activity_record_destroyImmediately,
};
US_REGISTER_TABLE(activity_record, US_ACTIVITY_RECORD_METHODS, "ActivityRecord");

us_client_lifecycle_manager_methods us_client_lifecycle_manager_table = {
    .scheduleTransaction = us_client_lifecycle_manager_scheduleTransaction};
US_REGISTER_TABLE(client_lifecycle_manager, US_CLIENT_LIFECYCLE_MANAGER_METHODS, "ClientLifecycleManager");
