/* ActivityManagerService: its two tables, and the calls of IActivityManager about processes. */
#include "server/activity_manager_service.h"

#include "server/activities/activities.h"

static void activity_manager_service_attachApplication(us_binder *self, us_binder *thread, int64_t start_seq)
{
    (void)self, (void)start_seq;
    us_activity_manager_steps_table.attachApplicationLocked(thread, us_binder_calling_pid());
}

static void activity_manager_service_finishAttachApplication(us_binder *self, int64_t start_seq)
{
    (void)self;
    const us_process_record *process = us_process_find_pid(us_binder_calling_pid());
    if (process && process->id != start_seq)
        us_log_at('E', US_AM_TAG, "Mismatched start sequence for %s: %lld", process->name,
                  (long long)start_seq);
}

static void activity_manager_service_handleApplicationCrash(us_binder *self, us_binder *thread,
                                                            const char *exception_class, const char *message)
{
    (void)self, (void)thread, (void)exception_class, (void)message;
    us_process_record *process = us_process_find_pid(us_binder_calling_pid());
    if (process)
        us_process_crashed(process);
    us_system_settle();
}

static void activity_manager_service_finishInstrumentation(us_binder *self, us_binder *thread,
                                                           int32_t result_code, const us_bundle *results)
{
    (void)self;
    us_process_record *process = us_process_find_thread(thread);
    if (process)
        us_instrumentation_end_run(process, result_code, results);
    us_system_settle();
}

us_activity_manager_methods us_activity_manager_service_table = {
    .attachApplication = activity_manager_service_attachApplication,
    .finishAttachApplication = activity_manager_service_finishAttachApplication,
    .handleApplicationCrash = activity_manager_service_handleApplicationCrash,
    .finishInstrumentation = activity_manager_service_finishInstrumentation,
    .startService = us_activity_manager_service_startService,
    .stopService = us_activity_manager_service_stopService,
    .stopServiceToken = us_activity_manager_service_stopServiceToken,
    .setServiceForeground = us_activity_manager_service_setServiceForeground,
    .bindService = us_activity_manager_service_bindService,
    .bindServiceInstance = us_activity_manager_service_bindServiceInstance,
    .unbindService = us_activity_manager_service_unbindService,
    .publishService = us_activity_manager_service_publishService,
    .unbindFinished = us_activity_manager_service_unbindFinished,
    .serviceDoneExecuting = us_activity_manager_service_serviceDoneExecuting,
    .peekService = us_activity_manager_service_peekService,
    .getServices = us_activity_manager_service_getServices,
    .registerReceiver = us_activity_manager_service_registerReceiver,
    .registerReceiverWithFeature = us_activity_manager_service_registerReceiver,
    .unregisterReceiver = us_activity_manager_service_unregisterReceiver,
    .broadcastIntent = us_activity_manager_service_broadcastIntent,
    .broadcastIntentWithFeature = us_activity_manager_service_broadcastIntent,
    .unbroadcastIntent = us_activity_manager_service_unbroadcastIntent,
    .finishReceiver = us_activity_manager_service_finishReceiver,
    .getContentProvider = us_activity_manager_service_getContentProvider,
    .publishContentProviders = us_activity_manager_service_publishContentProviders,
    .refContentProvider = us_activity_manager_service_refContentProvider,
    .removeContentProvider = us_activity_manager_service_removeContentProvider,
    .unstableProviderDied = us_activity_manager_service_unstableProviderDied,
    .appNotRespondingViaProvider = us_activity_manager_service_appNotRespondingViaProvider,
    .getProviderMimeType = us_activity_manager_service_getProviderMimeType,
    .checkPermission = us_activity_manager_service_checkPermission,
    .checkUriPermission = us_activity_manager_service_checkUriPermission,
    .grantUriPermission = us_activity_manager_service_grantUriPermission,
    .revokeUriPermission = us_activity_manager_service_revokeUriPermission,
};
US_REGISTER_TABLE(activity_manager_service, US_ACTIVITY_MANAGER_METHODS, "ActivityManagerService");

static void activity_manager_service_systemReady(void)
{
    us_home_start("systemReady");
}

us_activity_manager_steps_methods us_activity_manager_steps_table = {
    .systemReady = activity_manager_service_systemReady,
    .startHomeActivityLocked = us_root_window_container_startHomeOnTaskDisplayArea,
    .startProcessLocked = us_process_list_startProcessLocked,
    .attachApplicationLocked = us_activity_manager_service_attachApplicationLocked,
    .appDiedLocked = us_activity_manager_service_appDiedLocked,
    .forceStopPackageLocked = us_activity_manager_service_forceStopPackageLocked,
    .startInstrumentation = us_activity_manager_service_startInstrumentation,
};
US_REGISTER_TABLE(activity_manager_steps, US_ACTIVITY_MANAGER_STEP_METHODS, "ActivityManagerService");
