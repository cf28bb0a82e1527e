#include "server/activities/tasks/stack.h"

enum { HOME_GROUP = -1 };

us_task *us_task_new(us_task_stack *stack, bool home)
{
    us_task *task = US_NEW(us_task);
    task->id = ++stack->last_task_id;
    task->home = home;
    if (home && stack->profile->home_has_own_stack)
        task->group = HOME_GROUP;
    else if (stack->profile->task_has_own_stack)
        task->group = task->id;
    US_PUSH(stack->tasks, task);
    return task;
}

void us_task_free(us_task *task)
{
    US_EACH(record, task->records)
        us_record_free(*record);
    US_VECTOR_FREE(task->records);
    us_intent_free(task->intent);
    us_intent_free(task->affinity_intent);
    us_free(task->affinity);
    us_free(task->root_affinity);
    us_free(task);
}

us_configuration us_stack_configuration(const us_task_stack *stack)
{
    return (us_configuration){stack->landscape ? US_CONFIGURATION_LANDSCAPE : US_CONFIGURATION_PORTRAIT};
}

void us_stack_free(us_task_stack *stack)
{
    US_EACH(task, stack->tasks)
        us_task_free(*task);
    US_VECTOR_FREE(stack->tasks);
}

us_activity_record *us_task_find_instance(const us_task *task, const us_activity_record *like)
{
    for (size_t i = task->records.count; i-- > 0;) {
        us_activity_record *record = task->records.items[i];
        if (!record->finishing && (!like || us_record_same_activity(record, like)))
            return record;
    }
    return NULL;
}

us_activity_record *us_task_top(const us_task *task)
{
    return us_task_find_instance(task, NULL);
}

us_activity_record *us_task_root(const us_task *task)
{
    US_EACH(record, task->records) {
        if (!(*record)->finishing)
            return *record;
    }
    return NULL;
}

us_activity_record *us_task_effective_root(const us_task *task)
{
    US_EACH(record, task->records) {
        if (!(*record)->finishing && !(*record)->info->relinquish_task_identity)
            return *record;
    }
    return us_task_top(task);
}

bool us_task_holds_uid(const us_task *task, int32_t uid)
{
    US_EACH(record, task->records) {
        if ((*record)->uid == uid)
            return true;
    }
    return false;
}

size_t us_task_index_of(const us_activity_record *record)
{
    size_t index = record->task->records.count - 1;
    while (record->task->records.items[index] != record)
        index--;
    return index;
}

void us_task_take_identity(us_task *task, const us_activity_record *record)
{
    const bool first = !task->intent, strict = record->stack->profile->identity_needs_same_uid;
    if (!first &&
        (task->keeps_identity || (strict && task->uid != record->uid && task->uid != US_SYSTEM_UID)))
        return;
    if (first || strict)
        task->keeps_identity = !record->info->relinquish_task_identity;
    if (first)
        us_set_string(&task->root_affinity, record->affinity);
    us_set_string(&task->affinity, record->affinity);
    task->uid = record->uid;
    task->root_was_reset |= us_record_has_flag(record, US_FLAG_ACTIVITY_RESET_TASK_IF_NEEDED);
    us_intent_free(task->intent);
    task->intent = us_intent_clone_filter(record->intent);
    us_intent_set_flags(task->intent, us_intent_flags(record->intent));
    us_intent_set_component(task->intent, &record->real);
}

void us_task_update_identity(us_task *task)
{
    const us_activity_record *root = us_task_effective_root(task);
    if (root)
        us_task_take_identity(task, root);
}

void us_task_insert(us_task *task, size_t index, us_activity_record *record)
{
    us_task *old = record->task;
    if (old)
        US_REMOVE(old->records, record);
    US_INSERT(task->records, index < task->records.count ? index : task->records.count, record);
    record->task = task;
    US_EACH(other, task->records)
        (*other)->marked_first = false;
    us_task_update_identity(task);
    if (old && old != task)
        us_task_update_identity(old);
}

us_task *us_stack_front_task(const us_task_stack *stack)
{
    const us_activity_record *top = us_stack_top(stack);
    return top ? top->task : NULL;
}

us_activity_record *us_stack_top(const us_task_stack *stack)
{
    US_EACH(task, stack->tasks) {
        us_activity_record *top = us_task_top(*task);
        if (top)
            return top;
    }
    return NULL;
}

size_t us_stack_index_of(const us_task_stack *stack, const us_task *task)
{
    size_t index = 0;
    while (stack->tasks.items[index] != task)
        index++;
    return index;
}

us_activity_record *us_stack_next(const us_task_stack *stack, const us_activity_record *record)
{
    size_t next_task = 0;
    if (record) {
        const size_t index = us_task_index_of(record);
        if (index > 0)
            return record->task->records.items[index - 1];
        next_task = us_stack_index_of(stack, record->task) + 1;
    }
    for (; next_task < stack->tasks.count; next_task++) {
        if (stack->tasks.items[next_task]->records.count)
            return US_LAST(stack->tasks.items[next_task]->records);
    }
    return NULL;
}

static void put_at(us_task_stack *stack, size_t index, us_task *task)
{
    US_REMOVE(stack->tasks, task);
    US_INSERT(stack->tasks, index, task);
}

void us_stack_move_home_to_front(us_task_stack *stack)
{
    US_EACH(task, stack->tasks) {
        if ((*task)->home && us_task_top(*task)) {
            put_at(stack, 0, *task);
            return;
        }
    }
}

void us_stack_move_to_front(us_task_stack *stack, us_task *task, bool on_home)
{
    const uint32_t both = US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_TASK_ON_HOME;
    if (stack->profile->task_on_home_is_lasting)
        on_home = task->intent && (us_intent_flags(task->intent) & both) == both;
    if (on_home && !task->home)
        us_stack_move_home_to_front(stack);
    if (stack->profile->task_has_own_stack) {
        size_t moved = 0;
        for (size_t i = 0; i < stack->tasks.count; i++) {
            if (stack->tasks.items[i]->group == task->group)
                put_at(stack, moved++, stack->tasks.items[i]);
        }
    }
    put_at(stack, 0, task);
}

void us_stack_move_to_back(us_task_stack *stack, us_task *task)
{
    put_at(stack, stack->tasks.count - 1, task);
}
