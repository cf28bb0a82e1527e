/* The activity manager's hook points, and what each does by default. */
#include "base/points.h"
#include "server/activities/activities.h"
#include "server/windows/windows.h"

static void system_ready(void)
{
    us_home_start("systemReady");
}

us_activity_manager_steps_methods us_activity_manager_steps_table = {
    .systemReady = system_ready,
    .startHomeActivityLocked = us_step_start_home,
    .startProcessLocked = us_step_start_process,
    .attachApplicationLocked = us_step_attach_application,
    .appDiedLocked = us_step_app_died,
    .forceStopPackageLocked = us_step_force_stop,
    .startInstrumentation = us_step_start_instrumentation,
};
US_REGISTER_TABLE(activity_manager_steps, "ActivityManagerService", US_ACTIVITY_MANAGER_STEP_METHODS);

us_activity_task_manager_steps_methods us_activity_task_manager_steps_table = {
    .startProcessAsync = us_step_start_process_async,
    .updateConfigurationLocked = us_step_update_configuration,
};
US_REGISTER_RENAMED_TABLE(activity_task_manager_steps, "ActivityManagerService", "ActivityTaskManagerService",
                          US_ACTIVITY_TASK_MANAGER_STEP_METHODS);

us_process_list_methods us_process_list_table = {.startProcessLocked = us_step_start_process};
US_REGISTER_TABLE(process_list, "ProcessList", US_PROCESS_LIST_METHODS);

us_activity_starter_methods us_activity_starter_table = {
    .startActivityMayWait = us_step_execute,
    .execute = us_step_execute,
    .startActivityLocked = us_step_execute_request,
    .startActivity = us_step_execute_request,
    .executeRequest = us_step_execute_request,
    .startActivityUnchecked = us_step_start_unchecked,
    .startActivityInner = us_step_start_inner,
};
US_REGISTER_TABLE(activity_starter, "ActivityStarter", US_ACTIVITY_STARTER_METHODS);

us_activity_start_controller_methods us_activity_start_controller_table = {.startHomeActivity =
                                                                               us_step_start_home_activity};
US_REGISTER_TABLE(activity_start_controller, "ActivityStartController", US_ACTIVITY_START_CONTROLLER_METHODS);

us_activity_stack_supervisor_methods us_activity_stack_supervisor_table = {
    .resolveIntent = us_step_resolve,
    .checkStartAnyActivityPermission = us_step_check_permission,
    .startSpecificActivityLocked = us_step_start_specific,
    .attachApplicationLocked = us_step_attach_activities,
    .realStartActivityLocked = us_step_real_start,
    .activityIdleInternalLocked = us_step_idle,
};
US_REGISTER_TABLE(activity_stack_supervisor, "ActivityStackSupervisor", US_ACTIVITY_STACK_SUPERVISOR_METHODS);

us_activity_task_supervisor_methods us_activity_task_supervisor_table = {
    .resolveIntent = us_step_resolve,
    .checkStartAnyActivityPermission = us_step_check_permission,
    .startSpecificActivity = us_step_start_specific,
    .realStartActivityLocked = us_step_real_start,
    .activityIdleInternal = us_step_idle,
};
US_REGISTER_TABLE(activity_task_supervisor, "ActivityTaskSupervisor", US_ACTIVITY_TASK_SUPERVISOR_METHODS);

us_root_window_container_methods us_root_window_container_table = {
    .startHomeOnAllDisplays = us_step_start_home_everywhere,
    .startHomeOnTaskDisplayArea = us_step_start_home,
    .attachApplication = us_step_attach_activities,
};
US_REGISTER_TABLE(root_window_container, "RootWindowContainer", US_ROOT_WINDOW_CONTAINER_METHODS);

us_activity_stack_methods us_activity_stack_table = {
    .resumeTopActivityInnerLocked = us_step_resume_top,
    .startPausingLocked = us_step_start_pausing,
    .completePauseLocked = us_step_complete_pause,
    .relaunchActivityLocked = us_step_relaunch,
    .stopActivityLocked = us_step_stop,
    .finishActivityLocked = us_step_finish,
    .destroyActivityLocked = us_step_destroy,
};
US_REGISTER_TABLE(activity_stack, "ActivityStack", US_ACTIVITY_STACK_METHODS);

us_task_fragment_methods us_task_fragment_table = {
    .resumeTopActivity = us_step_resume_top,
    .startPausing = us_step_start_pausing,
    .completePause = us_step_complete_pause,
};
US_REGISTER_TABLE(task_fragment, "TaskFragment", US_TASK_FRAGMENT_METHODS);

us_activity_record_methods us_activity_record_table = {
    .showStartingWindow = us_step_show_starting_window,
    .deliverNewIntentLocked = us_step_deliver_new_intent,
    .relaunchActivityLocked = us_step_relaunch,
    .stopIfPossible = us_step_stop,
    .finishIfPossible = us_step_finish,
    .destroyImmediately = us_step_destroy,
};
US_REGISTER_TABLE(activity_record, "ActivityRecord", US_ACTIVITY_RECORD_METHODS);

us_client_lifecycle_manager_methods us_client_lifecycle_manager_table = {.scheduleTransaction =
                                                                             us_step_schedule_transaction};
US_REGISTER_TABLE(client_lifecycle_manager, "ClientLifecycleManager", US_CLIENT_LIFECYCLE_MANAGER_METHODS);
