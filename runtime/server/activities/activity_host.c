/* Gives the task logic its clock, its processes and its way to the apps. */
#include "server/activities/activities.h"

#include "server/windows/windows.h"

#define TOKEN_DESCRIPTOR "android.view.IApplicationToken"

enum { IDLE_WAIT_MS = 30000 };

static int64_t armed_deadline;

us_activity_record *us_record_of_token(const us_binder *token)
{
    /* A token can outlive its record while a call holds it, so it is looked for and not trusted. */
    US_EACH(task, us_system.stack.tasks) {
        US_EACH(record, (*task)->records) {
            if ((*record)->token == token)
                return *record;
        }
    }
    return NULL;
}

void us_record_give_token(us_activity_record *record)
{
    record->token = us_binder_new(TOKEN_DESCRIPTOR, NULL, NULL);
}

/* Transactions */

void us_client_lifecycle_manager_scheduleTransaction(us_process_record *process, us_transaction *transaction)
{
    us_transaction_send(process->thread, transaction);
}

static void dispatch(us_process_record *process, us_transaction *transaction)
{
    us_exception *pending = us_catch();
    if (us_system.profile->uses_client_transactions)
        us_client_lifecycle_manager_table.scheduleTransaction(process, transaction);
    else
        us_transaction_send(process->thread, transaction);
    us_transaction_free(transaction);

    us_exception *failure = us_catch();
    if (failure && !us_exception_is(failure, US_DEAD_OBJECT)) {
        /* The app would wait for ever, so it is killed, as on a device after a failed transaction. */
        us_log_exception('E', us_system.profile->activity_log_tag, "Failed to deliver a transaction",
                         failure);
        us_process_kill(process->pid, US_KILL_CRASH, us_exception_text(failure));
    }
    us_exception_free(failure);
    if (pending)
        us_rethrow(pending);
}

static void send_transaction(us_activity_record *record, us_transaction *transaction)
{
    us_transaction_item *first = us_transaction_item_at(transaction, 0);
    if (first->kind == US_ITEM_LAUNCH) {
        first->client_controller = us_binder_ref(us_system.client_controller);
        record->process->last_activity_ms = us_uptime();
    } else if (first->kind == US_ITEM_RELAUNCH) {
        us_launch_relaunching(record);
    }
    record->process->trim_level = 0; /* as the system does whenever it weighs a process anew */
    dispatch(record->process, transaction);
}

static void send_sleep(us_activity_record *record)
{
    US_TELL_APP(record->process, scheduleSleeping, record->token, true);
}

void us_activity_task_manager_service_updateConfigurationLocked(const us_configuration *configuration)
{
    US_EACH(process, us_system.processes) {
        if (!(*process)->thread)
            continue;
        us_transaction *transaction = us_transaction_new();
        us_transaction_add(transaction, US_ITEM_CONFIGURATION, NULL)->configuration = *configuration;
        dispatch(*process, transaction);
    }
}

static void on_rotated(void)
{
    const us_configuration configuration = us_stack_configuration(&us_system.stack);
    us_log(us_system.profile->activity_log_tag, "Config changes=480 {%s}",
           us_system.stack.landscape ? "land" : "port");
    us_activity_task_manager_steps_table.updateConfigurationLocked(&configuration);
}

/* Processes */

static us_process_record *attached_process(const us_activity_record *record)
{
    us_process_record *process = us_process_find(record->info->process, record->uid);
    return process && process->thread && !process->crashing ? process : NULL;
}

void us_activity_task_manager_service_startProcessAsync(us_activity_record *record, const char *hosting_type)
{
    us_process_obtain(record->info, hosting_type);
}

static void start_process(us_activity_record *record, bool during_pause)
{
    if (!us_system.profile->has_activity_task_manager) {
        us_process_obtain(record->info, "activity");
    } else if (!us_process_hosting(record->info)) {
        const bool top = record == us_stack_top(record->stack);
        us_activity_task_manager_steps_table.startProcessAsync(record, during_pause ? "next-top-activity"
                                                                       : top        ? "top-activity"
                                                                                    : "activity");
    }
}

/* Also attachApplicationLocked up to 28. */
void us_root_window_container_attachApplication(us_process_record *process)
{
    us_stack_process_attached(&us_system.stack, process);
    us_system_settle();
}

/* The rest of the host */

static void warn(const char *message)
{
    us_log_at('W', us_system.profile->activity_log_tag, "%s", message);
}

static void on_brought_forward(us_activity_record *record, bool new_task, bool task_switch)
{
    if (record != us_stack_top(record->stack))
        return;
    us_launch_begin(record);
    us_activity_record_table.showStartingWindow(record, new_task, task_switch);
}

static void on_release(us_activity_record *record)
{
    US_TELL_SUBSYSTEMS(activity_removed, record);
    us_starts_forget(record);
    us_launch_forget(record);
    us_windows_forget(record);
    us_binder_unref(record->token);
}

static void on_deadline(void *data)
{
    (void)data;
    armed_deadline = 0;
    us_stack_expire(&us_system.stack);
    us_system_settle();
}

/* A timer that fires early only arms the next one, which is cheaper than moving it at every report. */
static void arm_timer(void)
{
    const int64_t deadline = us_stack_next_deadline(&us_system.stack);
    if (!deadline || (armed_deadline && armed_deadline <= deadline))
        return;
    us_handler_remove_callbacks(us_system.handler, on_deadline, NULL);
    us_handler_post(us_system.handler, on_deadline, NULL, deadline - us_uptime());
    armed_deadline = deadline;
}

static void on_settled(void)
{
    arm_timer();
    us_windows_update();
    us_tasks_report();
    US_TELL_SUBSYSTEMS(tasks_settled, );
    us_condition_broadcast(&us_system.changed);
}

bool us_await_idle_top(void)
{
    const us_task_stack *stack = &us_system.stack;
    const int64_t limit = us_uptime() + IDLE_WAIT_MS;
    while (stack->pausing ||
           !(stack->resumed ? stack->resumed->idle : stack->sleeping || !us_stack_top(stack))) {
        if (us_uptime() >= limit || !us_condition_wait(&us_system.changed, limit - us_uptime()))
            return false;
    }
    return true;
}

const us_stack_host us_activity_host = {
    .now_ms = us_uptime,
    .warn = warn,
    .send = send_transaction,
    .send_sleep = send_sleep,
    .attached_process = attached_process,
    .start_process = start_process,
    .start_home = us_home_restart,
    .brought_forward = on_brought_forward,
    .rotated = on_rotated,
    .release = on_release,
    .settled = on_settled,
};
