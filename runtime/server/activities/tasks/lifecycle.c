/* Brings every activity to the state that its place in the stack calls for. */
#include "server/activities/tasks/steps.h"

enum { ROTATION_CHANGES = US_CONFIG_ORIENTATION | US_CONFIG_SCREEN_SIZE, FIRST_TARGET_WITH_SCREEN_SIZE = 13 };

/* Pausing */

/* Also startPausingLocked up to 28. */
void us_task_fragment_startPausing(us_activity_record *record, bool user_leaving)
{
    us_task_stack *stack = record->stack;
    if (stack->top_resumed == record) {
        stack->top_resumed = NULL;
        stack->losing_top = record;
        us_record_await(record, US_WAIT_TOP_LOSS);
        us_record_schedule(record, (us_transaction_item){.kind = US_ITEM_TOP_RESUMED, .on_top = false});
    }
    const us_activity_record *next = us_stack_top(stack);
    const bool at_once = next && next != record && !record->finishing && next->info->resume_while_pausing;
    stack->resumed = NULL;
    stack->pausing = record;
    record->state = US_RECORD_PAUSING;
    record->deadlines[US_WAIT_IDLE] = 0;
    us_record_await(record, US_WAIT_PAUSE);
    us_record_schedule(record, (us_transaction_item){.kind = US_ITEM_PAUSE,
                                                     .finished = record->finishing,
                                                     .user_leaving = user_leaving,
                                                     .dont_report = at_once});
    if (at_once)
        us_record_paused(record);
}

void us_record_start_pausing(us_activity_record *record, bool user_leaving)
{
    US_STEP(record->stack->profile, &us_activity_stack_table.startPausingLocked,
            &us_task_fragment_table.startPausing)
    (record, user_leaving);
}

/* Also completePauseLocked up to 28. */
void us_task_fragment_completePause(us_activity_record *record)
{
    record->stack->pausing = NULL;
    record->state = US_RECORD_PAUSED;
}

void us_record_paused(us_activity_record *record)
{
    if (record->stack->pausing != record)
        return;
    record->deadlines[US_WAIT_PAUSE] = 0;
    US_STEP(record->stack->profile, &us_activity_stack_table.completePauseLocked,
            &us_task_fragment_table.completePause)
    (record);
}

void us_stack_top_state_lost(us_task_stack *stack)
{
    if (stack->losing_top)
        stack->losing_top->deadlines[US_WAIT_TOP_LOSS] = 0;
    stack->losing_top = NULL;
}

/* Launching and resuming */

static void mark_running(us_activity_record *record, bool resumed)
{
    record->state = resumed ? US_RECORD_RESUMED : US_RECORD_PAUSED;
    record->deadlines[US_WAIT_STOP] = 0;
    if (!resumed)
        return;
    record->stack->resumed = record;
    record->visible = true;
    record->idle = false;
    us_record_await(record, US_WAIT_IDLE);
}

bool us_activity_task_supervisor_realStartActivityLocked(us_activity_record *record,
                                                         us_process_record *process, bool and_resume)
{
    us_task_stack *stack = record->stack;
    if (stack->pausing || (and_resume && stack->resumed))
        return false;
    record->process = process;
    record->awaits_process = false;
    record->landscape = stack->landscape;
    record->fruitless_starts = 0;
    record->launch_count++;
    record->last_launch_ms = stack->host->now_ms();
    mark_running(record, and_resume);
    us_record_schedule_launch(record, and_resume);
    return true;
}

static void real_start(us_activity_record *record, us_process_record *process)
{
    const us_task_stack *stack = record->stack;
    US_STEP(stack->profile, &us_activity_stack_supervisor_table.realStartActivityLocked,
            &us_activity_task_supervisor_table.realStartActivityLocked)
    (record, process, record == us_stack_top(stack) && !stack->sleeping);
}

/* Also startSpecificActivityLocked up to 28. */
void us_activity_task_supervisor_startSpecificActivity(us_activity_record *record)
{
    us_process_record *process = record->stack->host->attached_process(record);
    if (process) {
        real_start(record, process);
        return;
    }
    record->awaits_process = true;
    record->stack->host->start_process(record, false);
}

static void start_specific(us_activity_record *record)
{
    if (!record->awaits_process)
        US_STEP(record->stack->profile, &us_activity_stack_supervisor_table.startSpecificActivityLocked,
                &us_activity_task_supervisor_table.startSpecificActivity)
    (record);
}

void us_stack_process_attached(us_task_stack *stack, us_process_record *process)
{
    US_EACH_RECORD(record, stack)
    {
        if (!record->awaits_process || stack->host->attached_process(record) != process)
            continue;
        record->awaits_process = false;
        if (record == us_stack_top(stack))
            real_start(record, process);
    }
}

void us_activity_record_relaunchActivityLocked(us_activity_record *record, bool and_resume)
{
    mark_running(record, and_resume);
    us_record_schedule_relaunch(record, and_resume, ROTATION_CHANGES);
}

/* Tells an instance of a rotation that it has missed. True if that took a new instance. */
static bool ensure_configuration(us_activity_record *record, bool and_resume)
{
    if (record->landscape == record->stack->landscape)
        return false;
    record->landscape = record->stack->landscape;
    const bool knows_sizes = record->info->package->target_sdk >= FIRST_TARGET_WITH_SCREEN_SIZE;
    if ((knows_sizes ? ROTATION_CHANGES : US_CONFIG_ORIENTATION) & ~record->info->config_changes) {
        US_STEP(record->stack->profile, &us_activity_stack_table.relaunchActivityLocked,
                &us_activity_record_table.relaunchActivityLocked)
        (record, and_resume);
        return true;
    }
    us_record_schedule(record, (us_transaction_item){.kind = US_ITEM_ACTIVITY_CONFIGURATION});
    return false;
}

/* The topmost activity in sight that asks for an orientation gets it. */
static void update_rotation(us_task_stack *stack)
{
    bool landscape = stack->user_landscape;
    US_EACH_RECORD(record, stack)
    {
        const int32_t wanted = record->requested_orientation;
        if (record->finishing)
            continue;
        if (us_orientation_is_fixed(wanted)) {
            landscape = us_orientation_is_landscape(wanted) ||
                        (!us_orientation_is_portrait(wanted) && stack->landscape);
            break;
        }
        if (!record->translucent)
            break;
    }
    if (landscape != stack->landscape) {
        stack->landscape = landscape;
        stack->host->rotated();
    }
}

/* Also resumeTopActivityInnerLocked up to 28. */
void us_task_fragment_resumeTopActivity(us_activity_record *next)
{
    us_task_stack *stack = next->stack;
    if (stack->resumed) {
        us_record_start_pausing(stack->resumed, stack->user_leaving);
        if (stack->pausing && !next->process && stack->profile->forks_during_pause &&
            !stack->host->attached_process(next))
            stack->host->start_process(next, true);
        if (stack->pausing || stack->resumed)
            return;
    }
    update_rotation(stack);
    if (!next->process) {
        start_specific(next);
    } else if (!ensure_configuration(next, true)) {
        mark_running(next, true);
        us_record_schedule_resume(next);
    }
}

void us_record_resumed(us_activity_record *record)
{
    if (record->state != US_RECORD_RESUMED && record->state != US_RECORD_PAUSING)
        return;
    us_bundle_free(record->saved_state);
    record->saved_state = NULL;
    record->restorable = false;
}

static void resume_top(us_task_stack *stack)
{
    if (!us_stack_top(stack))
        stack->host->start_home();
    us_activity_record *top = us_stack_top(stack);
    if (stack->pausing || !top)
        return;
    if (!stack->sleeping) {
        if (stack->resumed != top && (stack->resumed || !top->awaits_process))
            US_STEP(stack->profile, &us_activity_stack_table.resumeTopActivityInnerLocked,
                    &us_task_fragment_table.resumeTopActivity)
        (top);
    } else if (stack->resumed) {
        us_record_start_pausing(stack->resumed, false);
    } else if (top->state == US_RECORD_INITIALIZING) {
        start_specific(top);
    }
}

/* Visibility */

/* API 28 takes such an activity on to PAUSED, which leads through onResume. */
static bool pauses_when_shown(const us_activity_record *record)
{
    const us_activity_records *records = &record->task->records;
    const size_t above = us_task_index_of(record) + 1;
    return record->stack->profile->pauses_on_becoming_visible && record != us_stack_top(record->stack) &&
           (above == records->count || (records->items[above]->finishing && !record->pending.results.count));
}

static void show(us_activity_record *record)
{
    record->visible = true;
    if (!record->process) {
        start_specific(record);
        return;
    }
    if (ensure_configuration(record, record->state == US_RECORD_RESUMED))
        return;
    if (record->state == US_RECORD_STOPPING || record->state == US_RECORD_STOPPED) {
        record->state = US_RECORD_STARTED;
        record->deadlines[US_WAIT_STOP] = 0;
        const us_item_kind kind =
            record->stack->profile->has_started_state ? US_ITEM_START : US_ITEM_WINDOW_VISIBILITY;
        us_record_schedule(record, (us_transaction_item){.kind = kind, .show_window = true});
        if (pauses_when_shown(record)) {
            record->state = US_RECORD_PAUSED;
            us_record_schedule(record, (us_transaction_item){.kind = US_ITEM_PAUSE, .dont_report = true});
        }
    }
}

static void update_visibility(us_task_stack *stack)
{
    bool covered = stack->sleeping;
    US_EACH_RECORD(record, stack)
    {
        if (record->finishing || covered) {
            record->visible = false;
            continue;
        }
        show(record);
        covered = !record->translucent;
    }
}

/* Stopping */

static bool has_no_history(const us_activity_record *record)
{
    return record->info->no_history || us_record_has_flag(record, US_FLAG_ACTIVITY_NO_HISTORY);
}

/* Also stopActivityLocked up to 28. */
void us_activity_record_stopIfPossible(us_activity_record *record)
{
    const us_task_stack *stack = record->stack;
    if (record->state == US_RECORD_STARTED && !stack->profile->has_started_state) {
        record->state = US_RECORD_STOPPED; /* it saved its state when it first stopped */
        us_record_schedule(record,
                           (us_transaction_item){.kind = US_ITEM_WINDOW_VISIBILITY, .show_window = false});
    } else {
        record->state = US_RECORD_STOPPING;
        us_record_await(record, US_WAIT_STOP);
        const bool show_window = stack->sleeping && stack->profile->sleep_keeps_window_shown;
        us_record_schedule(record, (us_transaction_item){.kind = US_ITEM_STOP, .show_window = show_window});
    }
    if (stack->sleeping && stack->profile->tells_activities_of_sleep)
        stack->host->send_sleep(record);
}

void us_record_stopped(us_activity_record *record, const us_bundle *state)
{
    if (record->state != US_RECORD_STOPPING && record->state != US_RECORD_STARTED)
        return;
    if (state) {
        us_bundle_free(record->saved_state);
        record->saved_state = us_bundle_copy(state);
        record->restorable = true;
        record->launch_count = 0;
    }
    record->deadlines[US_WAIT_STOP] = 0;
    if (record->state == US_RECORD_STOPPING)
        record->state = US_RECORD_STOPPED;
}

static void stop_hidden(us_task_stack *stack)
{
    US_EACH_RECORD(record, stack)
    {
        if (record->visible || !record->process)
            continue;
        if (has_no_history(record) && !stack->sleeping)
            us_record_cancel(record, "stop-no-history");
        if (record->state != US_RECORD_PAUSED && record->state != US_RECORD_STARTED)
            continue;
        if (record->finishing)
            us_record_destroy(record, "finish-idle");
        else
            US_STEP(stack->profile, &us_activity_stack_table.stopActivityLocked,
                    &us_activity_record_table.stopIfPossible)
        (record);
    }
}

/* Also activityIdleInternalLocked up to 28. */
void us_activity_task_supervisor_activityIdleInternal(us_activity_record *record, bool from_timeout)
{
    record->idle_timed_out = from_timeout;
    record->idle = true;
    if (record == record->stack->resumed)
        stop_hidden(record->stack);
}

void us_record_idle(us_activity_record *record, bool from_timeout)
{
    record->deadlines[US_WAIT_IDLE] = 0;
    US_STEP(record->stack->profile, &us_activity_stack_supervisor_table.activityIdleInternalLocked,
            &us_activity_task_supervisor_table.activityIdleInternal)
    (record, from_timeout);
}

/* Settling */

static void forget(us_task_stack *stack, us_activity_record *gone)
{
    US_EACH_RECORD(record, stack)
    {
        if (record->result_to == gone)
            record->result_to = NULL;
    }
    us_record_free(gone);
}

static void sweep(us_task_stack *stack)
{
    for (size_t t = stack->tasks.count; t-- > 0;) {
        us_task *task = stack->tasks.items[t];
        for (size_t i = task->records.count; i-- > 0;) {
            us_activity_record *record = task->records.items[i];
            if (record->finishing && record->state == US_RECORD_DESTROYED) {
                US_REMOVE_AT(task->records, i);
                forget(stack, record);
                us_task_update_identity(task);
            }
        }
        if (task == stack->locked_task && !us_task_top(task))
            stack->locked_task = NULL;
        if (!task->records.count) {
            US_REMOVE_AT(stack->tasks, t);
            us_task_free(task);
        }
    }
}

void us_stack_settle(us_task_stack *stack)
{
    if (stack->settling)
        return;
    stack->settling = true;
    /* An activity whose process cannot start is finished on the spot, and the next one gets its turn. */
    for (const us_activity_record *top = NULL;;) {
        resume_top(stack);
        if (top == us_stack_top(stack))
            break;
        top = us_stack_top(stack);
    }
    if (!stack->pausing) {
        if (stack->resumed)
            update_rotation(stack);
        update_visibility(stack);
        if (stack->resumed ? stack->resumed->idle : stack->sleeping || !us_stack_top(stack))
            stop_hidden(stack);
    }
    stack->user_leaving = false;
    if (stack->profile->has_top_resumed_state && stack->resumed && !stack->top_resumed &&
        !stack->losing_top) {
        stack->top_resumed = stack->resumed;
        us_record_schedule(stack->resumed,
                           (us_transaction_item){.kind = US_ITEM_TOP_RESUMED, .on_top = true});
    }
    sweep(stack);
    stack->settling = false;
    stack->host->settled();
}
