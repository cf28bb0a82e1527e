/*
 * Whose turn it is to receive. Up to 33 there are two queues, and each serves one receiver at a time. From 34
 * there is one for each process. Here both are rules over one list, from which only the pass removes records.
 */
#include "server/broadcasts/broadcasts.h"

#include "base/points.h"

#define STEP(legacy, modern) \
    US_STEP(us_system.profile, &us_broadcast_queue_table.legacy, &us_modern_broadcast_queue_table.modern)

enum { FOREGROUND_TIMEOUT_MS = 10000, BACKGROUND_TIMEOUT_MS = 60000 };

static bool pass_is_due;

static void on_pass_due(void *data)
{
    (void)data;
    pass_is_due = false;
    STEP(processNextBroadcast, updateRunningListLocked)();
    us_system_settle();
}

static void schedule_pass(void)
{
    if (!pass_is_due)
        us_handler_post(us_system.handler, on_pass_due, NULL, 0);
    pass_is_due = true;
}

static void on_timeout(void *target)
{
    STEP(broadcastTimeoutLocked, deliveryTimeoutHardLocked)(target);
    us_system_settle();
}

void us_broadcast_finish_target(us_broadcast_target *target)
{
    if (target->state == US_TARGET_DONE)
        return;
    us_handler_remove_callbacks(us_system.handler, on_timeout, target);
    us_binder_unref(target->reporter);
    target->reporter = NULL;
    target->process = NULL;
    target->state = US_TARGET_DONE;
    schedule_pass();
}

/* Queueing */

static bool is_untouched(const us_broadcast_record *broadcast)
{
    US_EACH(target, broadcast->targets) {
        if (target->state != US_TARGET_PENDING)
            return false;
    }
    return true;
}

/* Its sender's result receiver hears that it was canceled. */
static void cancel(us_broadcast_record *broadcast)
{
    us_broadcast_set_result(broadcast, US_CANCELED_RESULT, NULL, NULL);
    US_EACH(target, broadcast->targets)
        us_broadcast_finish_target(target);
}

/* Also enqueueParallelBroadcastLocked up to 33, enqueueOrderedBroadcastLocked up to 33. */
static void broadcast_queue_enqueueBroadcastLocked(us_broadcast_record *broadcast)
{
    US_EACH(each, us_broadcasts.queue) {
        us_broadcast_record *old = *each;
        if ((us_intent_flags(broadcast->intent) & US_FLAG_RECEIVER_REPLACE_PENDING) && is_untouched(old) &&
            old->parallel == broadcast->parallel && us_intent_filter_equals(old->intent, broadcast->intent))
            cancel(old);
    }
    broadcast->queued = true;
    US_PUSH(us_broadcasts.queue, broadcast);
    schedule_pass();
}

void us_broadcast_enqueue(us_broadcast_record *broadcast)
{
    if (broadcast->parallel && broadcast->targets.count)
        us_broadcast_queue_table.enqueueParallelBroadcastLocked(broadcast);
    else if (broadcast->targets.count || broadcast->result_to)
        STEP(enqueueOrderedBroadcastLocked, enqueueBroadcastLocked)(broadcast);
}

/* Whose turn it is */

static bool is_done(const us_broadcast_record *broadcast)
{
    US_EACH(target, broadcast->targets) {
        if (target->state != US_TARGET_DONE)
            return false;
    }
    return true;
}

static bool waits_in_serial_queue(const us_broadcast_record *broadcast)
{
    US_EACH(each, us_broadcasts.queue) {
        if (*each == broadcast)
            break;
        if (!broadcast->parallel && !(*each)->parallel &&
            us_broadcast_is_urgent(*each) == us_broadcast_is_urgent(broadcast))
            return true;
    }
    return false;
}

static bool waits_for_sibling(const us_broadcast_target *target)
{
    const us_broadcast_record *broadcast = target->record;
    const bool one_by_one = broadcast->ordered || !us_system.profile->has_process_broadcast_queues;
    for (const us_broadcast_target *earlier = broadcast->targets.items; earlier < target; earlier++) {
        if (earlier->state != US_TARGET_DONE && (one_by_one || earlier->priority > target->priority))
            return true;
    }
    return false;
}

/* NULL if it is not running, or the receiver has gone. */
static us_process_record *process_of(const us_broadcast_target *target)
{
    if (target->component)
        return us_process_hosting(target->component);
    const us_registration *registration = us_registration_find(target->registration);
    return registration ? registration->process : NULL;
}

/* A process takes one at a time, urgent ones first, and otherwise in the order in which they were sent. */
static bool waits_for_process(const us_broadcast_target *target)
{
    const us_process_record *process = process_of(target);
    bool earlier = true;
    US_EACH(broadcast, us_broadcasts.queue) {
        const bool goes_first = us_broadcast_is_urgent(*broadcast) == us_broadcast_is_urgent(target->record);
        US_EACH(other, (*broadcast)->targets) {
            earlier &= other != target;
            if (process &&
                (other->process == process || (earlier && goes_first && other->state == US_TARGET_PENDING &&
                                               process_of(other) == process)))
                return true;
        }
    }
    return false;
}

static bool has_turn(const us_broadcast_target *target)
{
    if (target->state != US_TARGET_PENDING || waits_for_sibling(target))
        return false;
    return us_system.profile->has_process_broadcast_queues ? !waits_for_process(target)
                                                           : !waits_in_serial_queue(target->record);
}

/* Delivering */

static void begin(us_broadcast_target *target, us_process_record *process, us_binder *reporter)
{
    target->state = US_TARGET_RUNNING;
    target->process = process;
    target->reporter = us_binder_ref(reporter);
    us_handler_post(us_system.handler, on_timeout, target,
                    us_broadcast_is_urgent(target->record) ? FOREGROUND_TIMEOUT_MS : BACKGROUND_TIMEOUT_MS);
}

static void broadcast_queue_deliverToRegisteredReceiverLocked(us_broadcast_target *target)
{
    const us_broadcast_record *broadcast = target->record;
    const us_registration *registration = us_registration_find(target->registration);
    if (broadcast->ordered)
        begin(target, registration->process, registration->receiver);
    US_TELL_APP(registration->process, scheduleRegisteredReceiver, registration->receiver, broadcast->intent,
                broadcast->result.code, broadcast->result.data, broadcast->result.extras, broadcast->ordered,
                broadcast->initial_sticky);
}

static void broadcast_queue_processCurBroadcastLocked(us_broadcast_target *target)
{
    const us_broadcast_record *broadcast = target->record;
    us_process_record *process = target->process;
    us_intent *intent = us_intent_copy(broadcast->intent);
    us_intent_set_class(intent, target->component->package->name, target->component->name);
    begin(target, process, process->thread);
    US_TELL_APP(process, scheduleReceiver, intent, target->component, broadcast->result.code,
                broadcast->result.data, broadcast->result.extras, broadcast->ordered);
    us_intent_free(intent);
}

static void broadcast_queue_scheduleReceiverWarmLocked(us_broadcast_target *target)
{
    (target->component ? broadcast_queue_processCurBroadcastLocked
                       : broadcast_queue_deliverToRegisteredReceiverLocked)(target);
}

/* A receiver that no report is expected from, or that a hook has passed over, is done at once. */
static void deliver(us_broadcast_target *target)
{
    if (target->component)
        STEP(processCurBroadcastLocked, scheduleReceiverWarmLocked)(target);
    else
        STEP(deliverToRegisteredReceiverLocked, scheduleReceiverWarmLocked)(target);
    if (target->state != US_TARGET_RUNNING)
        us_broadcast_finish_target(target);
}

static void broadcast_queue_scheduleReceiverColdLocked(us_broadcast_target *target)
{
    US_HELD_STRINGS(held);
    const us_component *info = target->component;
    target->process = us_host_process(info, "broadcast", true);
    if (target->process)
        target->state = US_TARGET_AWAITS_PROCESS;
    else
        us_log_at('W', US_QUEUE_TAG, "Unable to launch app %s/%d for broadcast %s: process is bad",
                  info->package->name, us_owner_of(info)->uid,
                  us_hold(&held, us_intent_to_string(target->record->intent)));
}

static bool is_skipped(const us_broadcast_target *target)
{
    const us_process_record *process = process_of(target);
    const us_component *info = target->component;
    if ((info ? !us_owner_of(info) || !us_world_is_enabled(us_system.world, info) : !process) ||
        (process && process->crashing))
        return true;
    char *message = us_system.profile->has_process_broadcast_queues
                        ? us_broadcast_skip_policy_table.shouldSkipMessage(target)
                        : us_broadcast_skip_policy_shouldSkipMessage(target);
    if (message)
        us_log_at('W', US_QUEUE_TAG, "%s", message);
    const bool skipped = message != NULL;
    us_free(message);
    return skipped;
}

static void take_turn(us_broadcast_target *target)
{
    if (is_skipped(target)) {
        us_broadcast_finish_target(target);
        return;
    }
    if (target->component) {
        const bool cold = us_system.profile->has_process_broadcast_queues && !process_of(target);
        (cold ? us_modern_broadcast_queue_table.scheduleReceiverColdLocked
              : broadcast_queue_scheduleReceiverColdLocked)(target);
    }
    if (target->component && !target->process)
        us_broadcast_finish_target(target);
    else if (!target->component || target->process->thread)
        deliver(target);
}

static void report_result(const us_broadcast_record *broadcast)
{
    const us_broadcast_result *result = &broadcast->result;
    const us_process_record *sender = broadcast->caller.process;
    if (!broadcast->result_to)
        return;
    if (sender && sender->thread)
        US_CALL(application_thread, scheduleRegisteredReceiver, sender->thread, broadcast->result_to,
                broadcast->intent, result->code, result->data, result->extras, false, false);
    else
        US_CALL(intent_receiver, performReceive, broadcast->result_to, broadcast->intent, result->code,
                result->data, result->extras, false, false);
    us_exception_free(us_catch());
}

/* One round over the records that `chosen` picks. */
static void serve(bool (*chosen)(const us_broadcast_record *broadcast))
{
    for (size_t i = 0; i < us_broadcasts.queue.count;) {
        us_broadcast_record *broadcast = us_broadcasts.queue.items[i++];
        if (!chosen(broadcast))
            continue;
        US_EACH(target, broadcast->targets) {
            if (has_turn(target))
                take_turn(target);
        }
        if (!is_done(broadcast) ||
            (!us_system.profile->has_process_broadcast_queues && waits_in_serial_queue(broadcast)))
            continue;
        US_REMOVE_AT(us_broadcasts.queue, --i);
        report_result(broadcast);
        us_broadcast_free(broadcast);
        us_condition_broadcast(&us_broadcasts.shortened);
    }
}

static bool jumps_the_queue(const us_broadcast_record *broadcast)
{
    return us_system.profile->has_process_broadcast_queues ? us_broadcast_is_urgent(broadcast)
                                                           : broadcast->parallel;
}

static bool keeps_its_place(const us_broadcast_record *broadcast)
{
    return !jumps_the_queue(broadcast);
}

/* Also processNextBroadcast up to 33. */
static void broadcast_queue_updateRunningListLocked(void)
{
    serve(jumps_the_queue);
    serve(keeps_its_place);
}

/* Also sendPendingBroadcastsLocked up to 33. */
static void broadcast_queue_onApplicationAttachedLocked(us_process_record *process)
{
    for (size_t i = 0; i < us_broadcasts.queue.count; i++) {
        US_EACH(target, us_broadcasts.queue.items[i]->targets) {
            if (target->state == US_TARGET_AWAITS_PROCESS && target->process == process)
                deliver(target);
        }
    }
}

void us_broadcasts_process_attached(us_process_record *process)
{
    STEP(sendPendingBroadcastsLocked, onApplicationAttachedLocked)(process);
}

/* Finishing */

static void broadcast_queue_finishReceiverLocked(us_broadcast_target *target, int32_t code, const char *data,
                                                 const us_bundle *extras, bool aborted)
{
    us_broadcast_record *broadcast = target->record;
    us_broadcast_finish_target(target);
    if (!broadcast->ordered)
        return;
    us_broadcast_set_result(broadcast, code, data, extras);
    if (aborted && !(us_intent_flags(broadcast->intent) & US_FLAG_RECEIVER_NO_ABORT)) {
        US_EACH(later, broadcast->targets)
            us_broadcast_finish_target(later);
    }
}

void us_activity_manager_service_finishReceiver(us_binder *self, us_binder *who, int32_t code,
                                                const char *data, const us_bundle *extras, bool aborted,
                                                uint32_t flags)
{
    (void)self;
    const bool urgent = flags & US_FLAG_RECEIVER_FOREGROUND;
    US_EACH(broadcast, us_broadcasts.queue) {
        US_EACH(target, (*broadcast)->targets) {
            if (target->reporter == who && (us_system.profile->has_process_broadcast_queues ||
                                            us_broadcast_is_urgent(*broadcast) == urgent)) {
                STEP(finishReceiverLocked, finishReceiverLocked)(target, code, data, extras, aborted);
                return;
            }
        }
    }
}

/* Also broadcastTimeoutLocked up to 33. */
static void broadcast_queue_deliveryTimeoutHardLocked(us_broadcast_target *target)
{
    US_HELD_STRINGS(held);
    us_process_record *process = target->process;
    us_log_at('W', US_QUEUE_TAG, "Timeout of broadcast %s - receiver=%s",
              us_hold(&held, us_broadcast_record_to_string(target->record)),
              us_hold(&held, us_broadcast_target_to_string(target)));
    us_broadcast_finish_target(target);
    char *reason = us_format("Broadcast of %s", us_hold(&held, us_intent_to_string(target->record->intent)));
    us_process_not_responding(process, NULL, reason);
    us_free(reason);
}

void us_broadcasts_process_died(us_process_record *process)
{
    us_registrations_drop(process, NULL);
    US_EACH(broadcast, us_broadcasts.queue) {
        if ((*broadcast)->caller.process == process)
            (*broadcast)->caller.process = NULL;
        US_EACH(target, (*broadcast)->targets) {
            if (target->process == process)
                us_broadcast_finish_target(target);
        }
    }
    if (us_broadcasts.queue.count)
        schedule_pass();
}

us_broadcast_queue_methods us_broadcast_queue_table = {
    .enqueueParallelBroadcastLocked = broadcast_queue_enqueueBroadcastLocked,
    .enqueueOrderedBroadcastLocked = broadcast_queue_enqueueBroadcastLocked,
    .processNextBroadcast = broadcast_queue_updateRunningListLocked,
    .deliverToRegisteredReceiverLocked = broadcast_queue_deliverToRegisteredReceiverLocked,
    .processCurBroadcastLocked = broadcast_queue_processCurBroadcastLocked,
    .sendPendingBroadcastsLocked = broadcast_queue_onApplicationAttachedLocked,
    .finishReceiverLocked = broadcast_queue_finishReceiverLocked,
    .broadcastTimeoutLocked = broadcast_queue_deliveryTimeoutHardLocked,
};
US_REGISTER_TABLE(broadcast_queue, US_BROADCAST_QUEUE_METHODS, "BroadcastQueue");

us_modern_broadcast_queue_methods us_modern_broadcast_queue_table = {
    .enqueueBroadcastLocked = broadcast_queue_enqueueBroadcastLocked,
    .updateRunningListLocked = broadcast_queue_updateRunningListLocked,
    .scheduleReceiverColdLocked = broadcast_queue_scheduleReceiverColdLocked,
    .scheduleReceiverWarmLocked = broadcast_queue_scheduleReceiverWarmLocked,
    .onApplicationAttachedLocked = broadcast_queue_onApplicationAttachedLocked,
    .finishReceiverLocked = broadcast_queue_finishReceiverLocked,
    .deliveryTimeoutHardLocked = broadcast_queue_deliveryTimeoutHardLocked,
};
US_REGISTER_TABLE(modern_broadcast_queue, US_MODERN_BROADCAST_QUEUE_METHODS, "BroadcastQueueModernImpl");
