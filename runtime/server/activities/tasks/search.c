/* Finds the task that a start reuses. */
#include "server/activities/tasks/stack.h"

static bool is_document(const us_intent *intent)
{
    return intent && (us_intent_flags(intent) & US_FLAG_ACTIVITY_NEW_DOCUMENT);
}

static const char *document_key(const us_intent *intent)
{
    return is_document(intent) ? us_intent_data_string(intent) : NULL;
}

static bool names(const us_intent *intent, const us_activity_record *record)
{
    return intent && us_component_name_equals(us_intent_component(intent), &record->real);
}

static us_task *task_of_instance(const us_activity_record *record, bool compare_intents)
{
    US_EACH_RECORD(other, record->stack)
    {
        if (!other->finishing && (compare_intents ? us_intent_filter_equals(other->intent, record->intent)
                                                  : us_record_same_activity(other, record)))
            return other->task;
    }
    return NULL;
}

static us_task *task_by_identity(const us_activity_record *record)
{
    us_task *by_affinity = NULL;
    US_EACH(each, record->stack->tasks) {
        us_task *task = *each;
        const us_activity_record *top = us_task_top(task);
        if (!top || top->info->launch_mode == US_LAUNCH_SINGLE_INSTANCE || task->home != record->home)
            continue;
        const us_intent *document = is_document(task->intent) ? task->intent : task->affinity_intent;
        if ((names(task->intent, record) || names(task->affinity_intent, record)) &&
            us_streq(document_key(document), document_key(record->intent)))
            return task;
        if (!by_affinity && !is_document(document) && !is_document(record->intent) && task->root_affinity &&
            us_streq(task->root_affinity, record->affinity))
            by_affinity = task;
    }
    return by_affinity;
}

us_task *us_stack_find_task(const us_activity_record *record)
{
    const us_launch_mode mode = record->info->launch_mode;
    const bool wants_existing = us_record_has_flag(record, US_FLAG_ACTIVITY_NEW_TASK) &&
                                !us_record_has_flag(record, US_FLAG_ACTIVITY_MULTIPLE_TASK);
    if (record->result_to ||
        !(wants_existing || mode == US_LAUNCH_SINGLE_TASK || mode == US_LAUNCH_SINGLE_INSTANCE))
        return NULL;
    if (mode == US_LAUNCH_SINGLE_INSTANCE)
        return task_of_instance(record, false);

    us_task *task = us_record_has_flag(record, US_FLAG_ACTIVITY_LAUNCH_ADJACENT)
                        ? task_of_instance(record, mode != US_LAUNCH_SINGLE_TASK)
                        : task_by_identity(record);
    if (task && mode == US_LAUNCH_SINGLE_INSTANCE_PER_TASK &&
        !us_record_same_activity(us_task_root(task), record))
        return NULL;
    return task;
}
