/* ApplicationThread: takes the system's calls on a binder thread, and posts them to H. */
#include "app/activity/activity.h"

#include "app/commands/commands.h"
#include "app/thread/components.h"
#include "app/thread/h.h"
#include "base/words.h"
#include "os/binder/marshal.h"

static void
application_thread_bindApplication(us_binder *self, const char *process_name, const us_package *package,
                                   const us_component *const *providers,
                                   const us_package *instrumenting_package, const char *instrumentation_class,
                                   const us_bundle *instrumentation_arguments,
                                   const us_configuration *configuration, const us_bundle *services)
{
    (void)self;
    us_service_manager_table.initServiceCache(services);
    us_bind_data *data = us_bind_data_new();
    data->process_name = us_strdup(process_name);
    data->package = package;
    do
        US_PUSH(data->providers, *providers);
    while (*providers++);
    data->instrumenting_package = instrumenting_package;
    data->instrumentation_class = us_strdup(instrumentation_class);
    data->instrumentation_arguments = us_bundle_copy(instrumentation_arguments);
    data->configuration = *configuration;
    us_h_post(US_H_BIND_APPLICATION, data, NULL, 0);
}

static void free_transaction(void *transaction)
{
    us_transaction_free(transaction);
}

static void application_thread_scheduleTransaction(us_binder *self, const us_transaction *transaction)
{
    (void)self;
    us_transaction *copy = us_transaction_copy(transaction);
    US_EACH(item, copy->items)
        US_CALL(transaction_item, preExecute, *item);
    us_h_post(US_H_EXECUTE_TRANSACTION, copy, free_transaction, 0);
}

/* Before 28: one call and one message for each step. `fields` is borrowed. */
static void post_step(us_item_kind kind, us_binder *token, us_transaction_item fields)
{
    us_transaction *transaction = us_transaction_new();
    fields.kind = kind;
    fields.token = token;
    us_transaction_add_copy(transaction, &fields);
    us_h_post_item(transaction);
}

static void application_thread_scheduleLaunchActivity(us_binder *self, const us_intent *intent,
                                                      us_binder *token, const us_component *info,
                                                      const us_configuration *configuration,
                                                      const char *referrer, const us_bundle *state,
                                                      const us_deliveries *pending, bool not_resumed)
{
    (void)self;
    post_step(US_ITEM_LAUNCH, token,
              (us_transaction_item){.intent = (us_intent *)intent,
                                    .info = info,
                                    .configuration = *configuration,
                                    .referrer = (char *)referrer,
                                    .state = (us_bundle *)state,
                                    .deliveries = *pending,
                                    .and_pause = not_resumed});
}

static void application_thread_scheduleRelaunchActivity(us_binder *self, us_binder *token,
                                                        const us_deliveries *pending, int32_t config_changes,
                                                        bool not_resumed,
                                                        const us_configuration *configuration)
{
    (void)self;
    post_step(US_ITEM_RELAUNCH, token,
              (us_transaction_item){.deliveries = *pending,
                                    .config_changes = config_changes,
                                    .and_pause = not_resumed,
                                    .configuration = *configuration});
}

static void application_thread_scheduleResumeActivity(us_binder *self, us_binder *token)
{
    (void)self;
    post_step(US_ITEM_RESUME, token, (us_transaction_item){0});
}

static void application_thread_schedulePauseActivity(us_binder *self, us_binder *token, bool finished,
                                                     bool user_leaving, bool dont_report)
{
    (void)self;
    post_step(US_ITEM_PAUSE, token,
              (us_transaction_item){
                  .finished = finished, .user_leaving = user_leaving, .dont_report = dont_report});
}

static void application_thread_scheduleStopActivity(us_binder *self, us_binder *token, bool show_window)
{
    (void)self;
    post_step(US_ITEM_STOP, token, (us_transaction_item){.show_window = show_window});
}

static void application_thread_scheduleDestroyActivity(us_binder *self, us_binder *token, bool finishing)
{
    (void)self;
    post_step(US_ITEM_DESTROY, token, (us_transaction_item){.finished = finishing});
}

static void application_thread_scheduleWindowVisibility(us_binder *self, us_binder *token, bool show_window)
{
    (void)self;
    post_step(US_ITEM_WINDOW_VISIBILITY, token, (us_transaction_item){.show_window = show_window});
}

static void application_thread_scheduleSendResult(us_binder *self, us_binder *token,
                                                  const us_deliveries *results)
{
    (void)self;
    post_step(US_ITEM_RESULT, token, (us_transaction_item){.deliveries = *results});
}

static void application_thread_scheduleNewIntent(us_binder *self, const us_deliveries *intents,
                                                 us_binder *token, bool and_pause)
{
    (void)self;
    post_step(US_ITEM_NEW_INTENT, token,
              (us_transaction_item){.deliveries = *intents, .and_pause = and_pause});
}

static void application_thread_scheduleConfigurationChanged(us_binder *self,
                                                            const us_configuration *configuration)
{
    (void)self;
    post_step(US_ITEM_CONFIGURATION, NULL, (us_transaction_item){.configuration = *configuration});
}

static void application_thread_scheduleActivityConfigurationChanged(us_binder *self, us_binder *token,
                                                                    const us_configuration *configuration)
{
    (void)self;
    post_step(US_ITEM_ACTIVITY_CONFIGURATION, token, (us_transaction_item){.configuration = *configuration});
}

/* The rest */

static void application_thread_scheduleSleeping(us_binder *self, us_binder *token, bool sleeping)
{
    (void)self;
    us_h_post_token(US_H_SLEEPING, token, sleeping);
}

static void finish_on_request(void *token)
{
    const us_client_record *record = us_client_record_find(token);
    if (record && record->activity)
        US_CALL(activity, finish, record->activity);
    us_binder_unref(token);
}

static void application_thread_requestFinish(us_binder *self, us_binder *token)
{
    (void)self;
    us_handler_post(us_thread_state.h, finish_on_request, us_binder_ref(token), 0);
}

#define POSTS(function, message) \
    static void function(us_binder *self) \
    { \
        (void)self; \
        us_h_post(message, NULL, NULL, 0); \
    }

POSTS(application_thread_scheduleExit, US_H_EXIT_APPLICATION)
POSTS(application_thread_scheduleSuicide, US_H_SUICIDE)
POSTS(application_thread_scheduleLowMemory, US_H_LOW_MEMORY)
POSTS(application_thread_processInBackground, US_H_GC_WHEN_IDLE)
POSTS(application_thread_dumpGfxInfo, US_H_DUMP_GFXINFO)

static void free_exception(void *exception)
{
    us_exception_free(exception);
}

static void application_thread_scheduleCrash(us_binder *self, const char *message,
                                             const char *exception_class)
{
    (void)self;
    us_h_post(US_H_SCHEDULE_CRASH, us_exception_new(exception_class, NULL, "%s", message), free_exception, 0);
}

static void trim_memory(void *level)
{
    us_activity_thread_table.handleTrimMemory((int32_t)(intptr_t)level);
}

static void application_thread_scheduleTrimMemory(us_binder *self, int32_t level)
{
    (void)self;
    if (us_h_has(US_H_TRIM_MEMORY))
        us_h_post(US_H_TRIM_MEMORY, NULL, NULL, level);
    else
        us_handler_post(us_thread_state.h, trim_memory, (void *)(intptr_t)level, 0);
}

static void application_thread_scheduleEnterAnimationComplete(us_binder *self, us_binder *token)
{
    (void)self;
    us_h_post_token(US_H_ENTER_ANIMATION_COMPLETE, token, 0);
}

static void free_bundle(void *bundle)
{
    us_bundle_free(bundle);
}

static void application_thread_setCoreSettings(us_binder *self, const us_bundle *settings)
{
    (void)self;
    us_h_post(US_H_SET_CORE_SETTINGS, us_bundle_copy(settings), free_bundle, 0);
}

static void application_thread_dispatchPackageBroadcast(us_binder *self, int32_t command,
                                                        const char *const *packages)
{
    (void)self;
    us_h_post(US_H_DISPATCH_PACKAGE_BROADCAST, us_words_copy(packages), us_free, command);
}

static void application_thread_scheduleApplicationInfoChanged(us_binder *self, const us_package *package)
{
    (void)self;
    us_h_post(US_H_APPLICATION_INFO_CHANGED, (void *)package, NULL, 0);
}

static void application_thread_dumpActivity(us_binder *self, us_binder *token)
{
    (void)self;
    us_h_post_token(US_H_DUMP_ACTIVITY, token, 0);
}

static void application_thread_dumpHeap(us_binder *self, const char *path)
{
    (void)self;
    us_h_post(US_H_DUMP_HEAP, us_strdup(path), us_free, 0);
}

static void application_thread_scheduleMessage(us_binder *self, const char *name, int32_t arg1)
{
    (void)self;
    us_h_post_named(name, arg1);
}

static void application_thread_runGcWatchers(us_binder *self)
{
    (void)self;
    us_run_gc_watchers();
}

static void application_thread_runShellCommand(us_binder *self, us_binder *token, const char *const *words)
{
    (void)self;
    us_shell_post_to_activity(token, words);
}

us_application_thread_methods us_application_thread_impl_table = {
    .bindApplication = application_thread_bindApplication,
    .scheduleTransaction = application_thread_scheduleTransaction,
    .scheduleLaunchActivity = application_thread_scheduleLaunchActivity,
    .scheduleRelaunchActivity = application_thread_scheduleRelaunchActivity,
    .scheduleResumeActivity = application_thread_scheduleResumeActivity,
    .schedulePauseActivity = application_thread_schedulePauseActivity,
    .scheduleStopActivity = application_thread_scheduleStopActivity,
    .scheduleDestroyActivity = application_thread_scheduleDestroyActivity,
    .scheduleWindowVisibility = application_thread_scheduleWindowVisibility,
    .scheduleSendResult = application_thread_scheduleSendResult,
    .scheduleNewIntent = application_thread_scheduleNewIntent,
    .scheduleConfigurationChanged = application_thread_scheduleConfigurationChanged,
    .scheduleActivityConfigurationChanged = application_thread_scheduleActivityConfigurationChanged,
    .scheduleSleeping = application_thread_scheduleSleeping,
    .requestFinish = application_thread_requestFinish,
    .scheduleExit = application_thread_scheduleExit,
    .scheduleSuicide = application_thread_scheduleSuicide,
    .scheduleCrash = application_thread_scheduleCrash,
    .scheduleLowMemory = application_thread_scheduleLowMemory,
    .scheduleTrimMemory = application_thread_scheduleTrimMemory,
    .processInBackground = application_thread_processInBackground,
    .scheduleEnterAnimationComplete = application_thread_scheduleEnterAnimationComplete,
    .setCoreSettings = application_thread_setCoreSettings,
    .dispatchPackageBroadcast = application_thread_dispatchPackageBroadcast,
    .scheduleApplicationInfoChanged = application_thread_scheduleApplicationInfoChanged,
    .dumpActivity = application_thread_dumpActivity,
    .dumpHeap = application_thread_dumpHeap,
    .dumpGfxInfo = application_thread_dumpGfxInfo,
    .scheduleMessage = application_thread_scheduleMessage,
    .runGcWatchers = application_thread_runGcWatchers,
    .runShellCommand = application_thread_runShellCommand,
    US_THREAD_COMPONENT_CALLS(US_COMPONENT_SLOT)};
US_REGISTER_TABLE(application_thread_impl, US_APPLICATION_THREAD_METHODS, "ApplicationThread");

us_binder *us_application_thread_new(void)
{
    us_binder *binder = us_binder_new("android.app.IApplicationThread", NULL, NULL);
    US_IMPLEMENT(binder, application_thread, &us_application_thread_impl_table);
    return binder;
}
