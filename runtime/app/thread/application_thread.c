/* ApplicationThread: takes the system's calls on a binder thread, and posts them to H. */
#include "app/activity/activity.h"

#include "app/commands/commands.h"
#include "app/thread/components.h"
#include "app/thread/h.h"
#include "os/binder/marshal.h"

static void bind_application(us_binder *self, const char *process_name, const us_package *package,
                             const us_component *const *providers, const us_package *instrumenting_package,
                             const char *instrumentation_class, const us_bundle *instrumentation_arguments,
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

static void schedule_transaction(us_binder *self, const us_transaction *transaction)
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

static void schedule_launch(us_binder *self, const us_intent *intent, us_binder *token,
                            const us_component *info, const us_configuration *configuration,
                            const char *referrer, const us_bundle *state, const us_deliveries *pending,
                            bool not_resumed)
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

static void schedule_relaunch(us_binder *self, us_binder *token, const us_deliveries *pending,
                              int32_t config_changes, bool not_resumed, const us_configuration *configuration)
{
    (void)self;
    post_step(US_ITEM_RELAUNCH, token,
              (us_transaction_item){.deliveries = *pending,
                                    .config_changes = config_changes,
                                    .and_pause = not_resumed,
                                    .configuration = *configuration});
}

static void schedule_resume(us_binder *self, us_binder *token)
{
    (void)self;
    post_step(US_ITEM_RESUME, token, (us_transaction_item){0});
}

static void schedule_pause(us_binder *self, us_binder *token, bool finished, bool user_leaving,
                           bool dont_report)
{
    (void)self;
    post_step(US_ITEM_PAUSE, token,
              (us_transaction_item){
                  .finished = finished, .user_leaving = user_leaving, .dont_report = dont_report});
}

static void schedule_stop(us_binder *self, us_binder *token, bool show_window)
{
    (void)self;
    post_step(US_ITEM_STOP, token, (us_transaction_item){.show_window = show_window});
}

static void schedule_destroy(us_binder *self, us_binder *token, bool finishing)
{
    (void)self;
    post_step(US_ITEM_DESTROY, token, (us_transaction_item){.finished = finishing});
}

static void schedule_window_visibility(us_binder *self, us_binder *token, bool show_window)
{
    (void)self;
    post_step(US_ITEM_WINDOW_VISIBILITY, token, (us_transaction_item){.show_window = show_window});
}

static void schedule_send_result(us_binder *self, us_binder *token, const us_deliveries *results)
{
    (void)self;
    post_step(US_ITEM_RESULT, token, (us_transaction_item){.deliveries = *results});
}

static void schedule_new_intent(us_binder *self, const us_deliveries *intents, us_binder *token,
                                bool and_pause)
{
    (void)self;
    post_step(US_ITEM_NEW_INTENT, token,
              (us_transaction_item){.deliveries = *intents, .and_pause = and_pause});
}

static void schedule_configuration(us_binder *self, const us_configuration *configuration)
{
    (void)self;
    post_step(US_ITEM_CONFIGURATION, NULL, (us_transaction_item){.configuration = *configuration});
}

static void schedule_activity_configuration(us_binder *self, us_binder *token,
                                            const us_configuration *configuration)
{
    (void)self;
    post_step(US_ITEM_ACTIVITY_CONFIGURATION, token, (us_transaction_item){.configuration = *configuration});
}

/* The rest */

static void schedule_sleeping(us_binder *self, us_binder *token, bool sleeping)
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

static void request_finish(us_binder *self, us_binder *token)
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

POSTS(schedule_exit, US_H_EXIT_APPLICATION)
POSTS(schedule_suicide, US_H_SUICIDE)
POSTS(schedule_low_memory, US_H_LOW_MEMORY)
POSTS(process_in_background, US_H_GC_WHEN_IDLE)
POSTS(dump_gfxinfo, US_H_DUMP_GFXINFO)

static void free_exception(void *exception)
{
    us_exception_free(exception);
}

static void schedule_crash(us_binder *self, const char *message, const char *exception_class)
{
    (void)self;
    us_h_post(US_H_SCHEDULE_CRASH, us_exception_new(exception_class, NULL, "%s", message), free_exception, 0);
}

static void trim_memory(void *level)
{
    us_activity_thread_table.handleTrimMemory((int32_t)(intptr_t)level);
}

static void schedule_trim_memory(us_binder *self, int32_t level)
{
    (void)self;
    if (us_h_has(US_H_TRIM_MEMORY))
        us_h_post(US_H_TRIM_MEMORY, NULL, NULL, level);
    else
        us_handler_post(us_thread_state.h, trim_memory, (void *)(intptr_t)level, 0);
}

static void schedule_enter_animation_complete(us_binder *self, us_binder *token)
{
    (void)self;
    us_h_post_token(US_H_ENTER_ANIMATION_COMPLETE, token, 0);
}

static void free_bundle(void *bundle)
{
    us_bundle_free(bundle);
}

static void set_core_settings(us_binder *self, const us_bundle *settings)
{
    (void)self;
    us_h_post(US_H_SET_CORE_SETTINGS, us_bundle_copy(settings), free_bundle, 0);
}

static void dispatch_package_broadcast(us_binder *self, int32_t command, const char *const *packages)
{
    (void)self;
    us_h_post(US_H_DISPATCH_PACKAGE_BROADCAST, us_words_copy(packages), us_free, command);
}

static void schedule_application_info_changed(us_binder *self, const us_package *package)
{
    (void)self;
    us_h_post(US_H_APPLICATION_INFO_CHANGED, (void *)package, NULL, 0);
}

static void dump_activity(us_binder *self, us_binder *token)
{
    (void)self;
    us_h_post_token(US_H_DUMP_ACTIVITY, token, 0);
}

static void dump_heap(us_binder *self, const char *path)
{
    (void)self;
    us_h_post(US_H_DUMP_HEAP, us_strdup(path), us_free, 0);
}

static void schedule_message(us_binder *self, const char *name, int32_t arg1)
{
    (void)self;
    us_h_post_named(name, arg1);
}

static void run_gc_watchers(us_binder *self)
{
    (void)self;
    us_run_gc_watchers();
}

static void run_shell_command(us_binder *self, us_binder *token, const char *const *words)
{
    (void)self;
    us_app_command_post(token, words);
}

us_application_thread_methods us_application_thread_impl_table = {
    .bindApplication = bind_application,
    .scheduleTransaction = schedule_transaction,
    .scheduleLaunchActivity = schedule_launch,
    .scheduleRelaunchActivity = schedule_relaunch,
    .scheduleResumeActivity = schedule_resume,
    .schedulePauseActivity = schedule_pause,
    .scheduleStopActivity = schedule_stop,
    .scheduleDestroyActivity = schedule_destroy,
    .scheduleWindowVisibility = schedule_window_visibility,
    .scheduleSendResult = schedule_send_result,
    .scheduleNewIntent = schedule_new_intent,
    .scheduleConfigurationChanged = schedule_configuration,
    .scheduleActivityConfigurationChanged = schedule_activity_configuration,
    .scheduleSleeping = schedule_sleeping,
    .requestFinish = request_finish,
    .scheduleExit = schedule_exit,
    .scheduleSuicide = schedule_suicide,
    .scheduleCrash = schedule_crash,
    .scheduleLowMemory = schedule_low_memory,
    .scheduleTrimMemory = schedule_trim_memory,
    .processInBackground = process_in_background,
    .scheduleEnterAnimationComplete = schedule_enter_animation_complete,
    .setCoreSettings = set_core_settings,
    .dispatchPackageBroadcast = dispatch_package_broadcast,
    .scheduleApplicationInfoChanged = schedule_application_info_changed,
    .dumpActivity = dump_activity,
    .dumpHeap = dump_heap,
    .dumpGfxInfo = dump_gfxinfo,
    .scheduleMessage = schedule_message,
    .runGcWatchers = run_gc_watchers,
    .runShellCommand = run_shell_command,
    US_THREAD_COMPONENT_CALLS(US_COMPONENT_SLOT)};
US_REGISTER_TABLE(application_thread_impl, "ApplicationThread", US_APPLICATION_THREAD_METHODS);

us_binder *us_application_thread_new(void)
{
    us_binder *binder = us_binder_new("android.app.IApplicationThread", NULL, NULL);
    US_IMPLEMENT(binder, application_thread, &us_application_thread_impl_table);
    return binder;
}
