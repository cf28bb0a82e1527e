/* FLAG_ACTIVITY_RESET_TASK_IF_NEEDED: clears a task, and moves activities to the task of their affinity. */
#include "server/activities/tasks/stack.h"

typedef struct task_reset {
    us_task_stack *stack;
    us_task *target;
    bool forced;
    us_activity_records leaving; /* moved out one by one once every task has been walked */
    size_t arrival;              /* where the activities that move in are put; SIZE_MAX before the first */
} task_reset;

/* The activities above the effective root, top first. */
static us_activity_records above_root(const us_task *task)
{
    us_activity_records records = {0};
    const us_activity_record *root = us_task_effective_root(task);
    for (size_t i = task->records.count; root && task->records.items[--i] != root;) {
        if (task->records.items[i]->marked_first)
            break;
        if (!task->records.items[i]->finishing)
            US_PUSH(records, task->records.items[i]);
    }
    return records;
}

static void cancel_all(us_activity_records *records, const char *reason)
{
    US_EACH(record, *records)
        us_record_cancel(*record, reason);
    records->count = 0;
}

/* The rearmost task within reach if it has the record's affinity, or else a new one behind that. */
static us_task *task_to_leave_for(const task_reset *reset, const us_activity_record *record)
{
    us_task_stack *stack = reset->stack;
    size_t rearmost = stack->tasks.count - 1;
    while (stack->tasks.items[rearmost]->group != reset->target->group)
        rearmost--;
    if (us_streq(stack->tasks.items[rearmost]->affinity, record->affinity))
        return stack->tasks.items[rearmost];

    us_task *task = us_task_new(stack, false);
    task->affinity_intent = us_intent_copy(record->intent);
    if (stack->profile->task_has_own_stack) {
        task->group = reset->target->group;
        stack->tasks.count--;
        US_INSERT(stack->tasks, rearmost + 1, task);
    }
    return task;
}

static void move_out(task_reset *reset, us_activity_record *record, us_activity_records *chain)
{
    if (!reset->stack->profile->reset_moves_chain_out) {
        US_PUSH(reset->leaving, record);
        return;
    }
    us_task *task = task_to_leave_for(reset, record);
    US_PUSH(*chain, record);
    US_EACH(moved, *chain)
        us_task_insert(task, 0, *moved);
    chain->count = 0;
}

static void walk_target(task_reset *reset)
{
    us_activity_records records = above_root(reset->target), chain = {0};
    for (size_t i = 0; i < records.count; i++) {
        us_activity_record *record = records.items[i];
        const us_component *info = record->info;
        if (us_record_has_flag(record, US_FLAG_ACTIVITY_CLEAR_WHEN_TASK_RESET)) {
            for (size_t above = 0; above <= i; above++) {
                if (records.items[above]->task == reset->target)
                    us_record_cancel(records.items[above], "clearWhenTaskReset");
            }
            chain.count = 0;
        } else if (!info->finish_on_task_launch && record->result_to) {
            US_PUSH(chain, record);
        } else if (!info->finish_on_task_launch && info->allow_task_reparenting && record->affinity &&
                   !us_streq(record->affinity, reset->target->affinity)) {
            move_out(reset, record, &chain);
        } else if (info->finish_on_task_launch || reset->forced) {
            US_PUSH(chain, record);
            cancel_all(&chain, "reset-task");
        } else {
            chain.count = 0;
        }
    }
    US_VECTOR_FREE(chain);
    US_VECTOR_FREE(records);
}

static void move_in(task_reset *reset, const us_activity_record *record, us_activity_records *chain)
{
    us_task *target = reset->target;
    if (reset->arrival == SIZE_MAX)
        reset->arrival = target->records.count;
    US_EACH(moved, *chain)
        us_task_insert(target, reset->arrival, *moved);
    chain->count = 0;

    us_activity_record *below = target->records.items[reset->arrival - 1];
    if (record->info->launch_mode == US_LAUNCH_SINGLE_TOP && below->info == record->info)
        us_record_cancel(below, "replace");
}

static void walk_task_behind(task_reset *reset, const us_task *task)
{
    const us_profile *profile = reset->stack->profile;
    us_activity_records records = above_root(task), chain = {0};
    US_EACH(each, records) {
        us_activity_record *record = *each;
        US_PUSH(chain, record);
        if (record->result_to)
            continue;
        if (!record->info->allow_task_reparenting || !record->affinity ||
            !us_streq(record->affinity, reset->target->affinity)) {
            /* It stays, unless the level sweeps it along with one that moves from further down. */
            if (!profile->reset_pulls_all_above && !(profile->reset_chain_spans_gaps && chain.count > 1))
                chain.count--;
        } else if (reset->forced || record->info->finish_on_task_launch) {
            cancel_all(&chain, "move-affinity");
        } else {
            move_in(reset, record, &chain);
        }
    }
    US_VECTOR_FREE(chain);
    US_VECTOR_FREE(records);
}

void us_stack_reset_task(us_task_stack *stack, us_task *task, bool forced)
{
    task_reset reset = {.stack = stack, .target = task, .forced = forced, .arrival = SIZE_MAX};
    walk_target(&reset);
    for (size_t i = us_stack_index_of(stack, task) + 1; i < stack->tasks.count; i++) {
        if (stack->tasks.items[i]->group == task->group)
            walk_task_behind(&reset, stack->tasks.items[i]);
    }
    US_EACH(record, reset.leaving) {
        if (!(*record)->finishing)
            us_task_insert(task_to_leave_for(&reset, *record), 0, *record);
    }
    US_VECTOR_FREE(reset.leaving);
}
