/* Places a resolved activity for startActivityInner: launch modes, affinity and the intent's flags. */
#include "server/activities/tasks/stack.h"

typedef struct start {
    us_task_stack *stack;
    const us_profile *profile;
    us_activity_record *record, *source;
    const us_activity_record *finishing_source; /* gives a new task its identity */
    const us_activity_record *not_top;
    us_launch_mode mode;
    const us_task *front_before;
    bool only_if_needed, from_background, moved, delivered;
} start;

static bool has(const start *s, uint32_t flags)
{
    return us_record_has_flag(s->record, flags);
}

static void add_flags(const start *s, uint32_t flags)
{
    us_intent_add_flags(s->record->intent, flags);
}

static bool is_single(const start *s)
{
    return s->mode == US_LAUNCH_SINGLE_TASK || s->mode == US_LAUNCH_SINGLE_INSTANCE;
}

static bool is_single_top(const start *s)
{
    return s->mode == US_LAUNCH_SINGLE_TOP || has(s, US_FLAG_ACTIVITY_SINGLE_TOP);
}

static bool is_per_task(const start *s)
{
    return s->mode == US_LAUNCH_SINGLE_INSTANCE_PER_TASK && s->profile->recycles_tasks;
}

static bool reuses_document(const start *s)
{
    return s->profile->document_reuse_clears_top && has(s, US_FLAG_ACTIVITY_NEW_DOCUMENT) &&
           !has(s, US_FLAG_ACTIVITY_MULTIPLE_TASK);
}

static bool clears_task(const start *s)
{
    return has(s, US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_CLEAR_TASK);
}

static void cancel_result(const start *s)
{
    us_activity_record *record = s->record;
    if (record->result_to)
        us_record_cancel_result(record->result_to, record->request_code);
    record->result_to = NULL;
}

static void adjust_document_flags(const start *s)
{
    const uint32_t both = US_FLAG_ACTIVITY_NEW_DOCUMENT | US_FLAG_ACTIVITY_MULTIPLE_TASK;
    const bool document = has(s, US_FLAG_ACTIVITY_NEW_DOCUMENT);
    const us_document_mode mode = s->record->info->document_mode;
    if (document && is_single(s))
        us_intent_remove_flags(s->record->intent, both);
    else if (mode == US_DOCUMENT_INTO_EXISTING || mode == US_DOCUMENT_ALWAYS)
        add_flags(s, US_FLAG_ACTIVITY_NEW_DOCUMENT);
    else if (mode == US_DOCUMENT_NEVER && (document || !is_per_task(s)))
        us_intent_remove_flags(s->record->intent, s->profile->never_removes_new_document
                                                      ? both
                                                      : US_FLAG_ACTIVITY_MULTIPLE_TASK);
}

static void adjust_flags(start *s)
{
    adjust_document_flags(s);
    if (is_per_task(s))
        add_flags(s, US_FLAG_ACTIVITY_NEW_TASK);
    if (has(s, US_FLAG_ACTIVITY_NEW_TASK) && s->record->result_to) {
        s->stack->host->warn("Activity is launching as a new task, so cancelling activity result.");
        cancel_result(s);
    }
    if (has(s, US_FLAG_ACTIVITY_NEW_DOCUMENT) && !s->record->result_to)
        add_flags(s, US_FLAG_ACTIVITY_NEW_TASK);
    if (has(s, US_FLAG_ACTIVITY_NEW_TASK) && s->record->info->document_mode == US_DOCUMENT_ALWAYS)
        add_flags(s, US_FLAG_ACTIVITY_MULTIPLE_TASK);

    /* These come after the cancellation, so a start for a result keeps its link. */
    if (!s->source || s->source->info->launch_mode == US_LAUNCH_SINGLE_INSTANCE || is_single(s))
        add_flags(s, US_FLAG_ACTIVITY_NEW_TASK);
    if (s->profile->drops_lone_launch_adjacent && (!s->source || !has(s, US_FLAG_ACTIVITY_NEW_TASK)))
        us_intent_remove_flags(s->record->intent, US_FLAG_ACTIVITY_LAUNCH_ADJACENT);
    if (s->source && s->source->finishing && s->profile->finishing_caller_forces_new_task) {
        if (!has(s, US_FLAG_ACTIVITY_NEW_TASK) &&
            (s->profile->live_task_lends_identity || !us_task_top(s->source->task)))
            s->finishing_source = s->source;
        add_flags(s, US_FLAG_ACTIVITY_NEW_TASK);
        s->source = NULL;
    }
}

static void deliver(start *s, us_activity_record *instance)
{
    if (!s->delivered)
        us_activity_record_table.deliverNewIntentLocked(instance, s->record->intent);
    s->delivered = true;
}

/* As deliver(); a root also renews the task's intent, if the task gives up its identity at all. */
static void deliver_in_task(start *s, us_activity_record *instance)
{
    if (instance == us_task_root(instance->task))
        us_task_take_identity(instance->task, s->record);
    deliver(s, instance);
}

/* Returns the instance that is left on top, if one is. */
static us_activity_record *clear_top(const start *s, us_task *task)
{
    us_activity_record *instance = us_task_find_instance(task, s->record);
    if (!instance)
        return NULL;
    const size_t first = us_task_index_of(instance) + 1, count = task->records.count - first;
    for (size_t i = 0; i < count; i++)
        us_record_cancel(task->records.items[first + (s->profile->recycles_tasks ? count - 1 - i : i)],
                         "clear-task-stack");
    if (instance->info->launch_mode != US_LAUNCH_MULTIPLE || has(s, US_FLAG_ACTIVITY_SINGLE_TOP) ||
        reuses_document(s))
        return instance;
    us_record_cancel(instance, "clear-task-top");
    return NULL;
}

static us_activity_record *reorder_to_front(const start *s, us_task *task)
{
    us_activity_record *instance = us_task_find_instance(task, s->record);
    if (instance) {
        us_task_insert(task, SIZE_MAX, instance);
        instance->marked_first = s->profile->reorder_marks_first_activity;
    }
    return instance;
}

static bool is_root_of(const start *s, const us_task *task)
{
    return us_component_name_equals(us_intent_component(task->intent), &s->record->real);
}

static bool has_same_root_intent(const start *s, const us_task *task)
{
    us_intent *filter = us_intent_clone_filter(s->record->intent);
    us_intent_set_component(filter, &s->record->real);
    const bool same = us_intent_filter_equals(filter, task->intent);
    us_intent_free(filter);
    return same;
}

static void bring_forward(start *s, us_task *task)
{
    if (s->from_background)
        return;
    s->moved = task != s->front_before;
    if (s->moved)
        add_flags(s, US_FLAG_ACTIVITY_BROUGHT_TO_FRONT);
    us_stack_move_to_front(s->stack, task,
                           s->moved && has(s, US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_TASK_ON_HOME));
}

static bool reset_if_asked(const start *s, us_task *task)
{
    if (!has(s, US_FLAG_ACTIVITY_RESET_TASK_IF_NEEDED))
        return false;
    us_stack_reset_task(s->stack, task, s->record->info->clear_task_on_launch);
    return true;
}

/* The top check: true if the activity on top takes the place of the new one. */
static bool top_takes_it(start *s, const us_task *task)
{
    const bool recycles = s->profile->recycles_tasks;
    if (recycles && !task)
        task = us_stack_front_task(s->stack);
    us_activity_record *top = us_stack_next(s->stack, NULL);
    while (top && (top->finishing || top == s->not_top))
        top = us_stack_next(s->stack, top);
    if (!top || !top->process || !us_record_same_activity(top, s->record))
        return false;
    if (recycles ? top->task != task || !is_single_top(s)
                 : s->record->result_to || !(is_single_top(s) || s->mode == US_LAUNCH_SINGLE_TASK))
        return false;
    if (!s->only_if_needed) {
        cancel_result(s);
        deliver(s, top);
    }
    return true;
}

static us_placement top_outcome(const start *s)
{
    return s->only_if_needed ? US_PLACED_RETURN_TO_CALLER : US_PLACED_DELIVERED_TO_TOP;
}

static us_placement push(const start *s, us_task *task, bool new_task)
{
    us_task_insert(task, SIZE_MAX, s->record);
    if (new_task || (us_stack_front_task(s->stack) != task && !s->from_background))
        us_stack_move_to_front(s->stack, task, new_task && has(s, US_FLAG_ACTIVITY_TASK_ON_HOME));
    if (new_task)
        reset_if_asked(s, task);
    s->stack->host->brought_forward(s->record, new_task, task != s->front_before);
    return US_PLACED_NEW;
}

static us_placement create_task(const start *s)
{
    us_task *task = us_task_new(s->stack, s->record->home);
    if (s->finishing_source) {
        us_task_take_identity(task, s->finishing_source);
        us_intent_assign(task->intent, s->finishing_source->task->intent);
    }
    return push(s, task, true);
}

static us_placement add_to(start *s, us_task *task)
{
    if (top_takes_it(s, task))
        return top_outcome(s);
    return task ? push(s, task, false) : create_task(s);
}

static us_placement nothing_added(const start *s, const us_task *task)
{
    if (s->moved && us_task_top(task))
        s->stack->host->brought_forward(us_task_top(task), false, true);
    return s->moved || !s->profile->front_task_reports_delivered ? US_PLACED_TASK_TO_FRONT
                                                                 : US_PLACED_DELIVERED_TO_TOP;
}

/* A launcher's start of another activity than the root: it becomes the task's front door, if there is none.
 */
static us_placement only_reset(const start *s, us_task *task)
{
    if (!task->root_was_reset)
        us_task_take_identity(task, s->record);
    return nothing_added(s, task);
}

static us_placement clear_and_add(start *s, us_task *task)
{
    us_task_finish_all(task, "clear-task-all");
    us_task_take_identity(task, s->record);
    return add_to(s, task);
}

/* The start is of the task's own root activity, and no flag asks for more. */
static us_placement start_root_again(start *s, us_task *task, bool found)
{
    us_activity_record *top = us_task_top(task);
    if (top && is_single_top(s) && us_record_same_activity(top, s->record) && !s->record->result_to)
        deliver_in_task(s, top);
    else if (!found || !has_same_root_intent(s, task))
        return add_to(s, task);
    return nothing_added(s, task);
}

static void destroy_other_instances(const start *s, const us_task *task)
{
    US_EACH_RECORD(other, s->stack)
    {
        if (other->task != task && us_record_same_activity(other, s->record))
            us_record_cancel(other, "Removes redundant singleInstance");
    }
}

/* From API 30 a found task and the caller's own go one way. */
static us_placement recycle_task(start *s, us_task *task, bool found)
{
    if (s->profile->destroys_other_single_instance && s->mode == US_LAUNCH_SINGLE_INSTANCE && s->source &&
        s->source->task == task)
        destroy_other_instances(s, task);
    if (found) {
        us_intent_remove_flags(task->intent, US_FLAG_ACTIVITY_TASK_ON_HOME);
        us_intent_add_flags(task->intent, us_intent_flags(s->record->intent) & US_FLAG_ACTIVITY_TASK_ON_HOME);
    }
    bring_forward(s, task);
    if (s->only_if_needed)
        return US_PLACED_RETURN_TO_CALLER;
    const bool was_reset = found && reset_if_asked(s, task);

    if (clears_task(s))
        return clear_and_add(s, task);
    if (has(s, US_FLAG_ACTIVITY_CLEAR_TOP) || reuses_document(s) || is_single(s) || is_per_task(s)) {
        us_activity_record *instance = clear_top(s, task);
        if (!instance)
            return add_to(s, task);
        deliver_in_task(s, instance);
    } else if (has(s, US_FLAG_ACTIVITY_REORDER_TO_FRONT)) {
        us_activity_record *instance = reorder_to_front(s, task);
        if (!instance)
            return add_to(s, task);
        deliver(s, instance);
    } else if (is_root_of(s, task)) {
        return start_root_again(s, task, found);
    } else {
        return was_reset ? only_reset(s, task) : add_to(s, task);
    }
    return nothing_added(s, task);
}

static us_placement reuse_found_task(start *s, us_task *task)
{
    const bool clears_top = has(s, US_FLAG_ACTIVITY_CLEAR_TOP) || is_single(s);
    if (clears_top || reuses_document(s)) {
        us_activity_record *instance = clear_top(s, task);
        if (instance)
            deliver_in_task(s, instance);
    }
    bring_forward(s, task);
    const bool was_reset = reset_if_asked(s, task);
    if (s->only_if_needed)
        return US_PLACED_RETURN_TO_CALLER;

    if (clears_task(s))
        return clear_and_add(s, task);
    if (clears_top) /* a second time, as the platform does: that can take another standard instance */
        return clear_top(s, task) ? nothing_added(s, task) : add_to(s, task);
    if (is_root_of(s, task))
        return start_root_again(s, task, true);
    return was_reset ? only_reset(s, task) : add_to(s, task);
}

static us_placement use_callers_task(start *s, us_task *task)
{
    if (top_takes_it(s, task))
        return top_outcome(s);
    if (task != s->front_before)
        us_stack_move_to_front(s->stack, task, false);
    us_activity_record *instance = NULL;
    if (has(s, US_FLAG_ACTIVITY_CLEAR_TOP))
        instance = clear_top(s, task);
    else if (has(s, US_FLAG_ACTIVITY_REORDER_TO_FRONT))
        instance = reorder_to_front(s, task);
    if (!instance)
        return push(s, task, false);
    deliver(s, instance);
    return US_PLACED_DELIVERED_TO_TOP;
}

/* NULL if the start needs a new task. */
static us_task *callers_task(const start *s)
{
    if (has(s, US_FLAG_ACTIVITY_NEW_TASK) && !s->record->result_to)
        return NULL;
    return s->source ? s->source->task : us_stack_front_task(s->stack);
}

static bool is_own_component(const us_activity_record *record, const us_activity_record *source)
{
    const us_activity_record *caller = source ? source : us_stack_top(record->stack);
    return caller && us_record_same_activity(caller, record);
}

us_placement us_stack_place(us_activity_record *record, us_activity_record *source, int32_t options)
{
    us_task_stack *stack = record->stack;
    start s = {
        .stack = stack,
        .profile = stack->profile,
        .record = record,
        .source = source,
        .mode = record->info->launch_mode,
        .front_before = us_stack_front_task(stack),
        .only_if_needed = (options & US_PLACE_ONLY_IF_NEEDED) && is_own_component(record, source),
        .from_background = options & US_PLACE_FROM_BACKGROUND,
    };
    if (s.profile->recycles_tasks && has(&s, US_FLAG_ACTIVITY_PREVIOUS_IS_TOP))
        s.not_top = source;
    adjust_flags(&s);

    us_task *found = us_stack_find_task(record), *task = found ? found : callers_task(&s);
    if (s.from_background && !(task && us_task_holds_uid(task, record->launched_from_uid))) {
        cancel_result(&s);
        return US_PLACED_FROM_BACKGROUND;
    }
    if (stack->locked_task && task != stack->locked_task) {
        us_record_warn(record, "Attempted Lock Task Mode violation r=", "");
        cancel_result(&s);
        return US_PLACED_OUTSIDE_LOCKED_TASK;
    }
    stack->user_leaving = !has(&s, US_FLAG_ACTIVITY_NO_USER_ACTION);
    if (!task)
        return add_to(&s, NULL);
    if (s.profile->recycles_tasks)
        return us_task_top(task) ? recycle_task(&s, task, found != NULL) : add_to(&s, task);
    return found ? reuse_found_task(&s, task) : use_callers_task(&s, task);
}
