/* Registered receivers, and the sticky intents that wait for them. */
#include "server/broadcasts/broadcasts.h"

enum { FIRST_TARGET_WITH_EXPORT_FLAG = 34 };

us_registration *us_registration_find(uint32_t id)
{
    US_EACH(registration, us_broadcasts.registrations) {
        if ((*registration)->id == id)
            return *registration;
    }
    return NULL;
}

char *us_registration_to_string(const us_registration *registration)
{
    const us_process_record *process = registration->process;
    return us_format("BroadcastFilter{%x u0 ReceiverList{%d %s/%d/u0}}", us_printed_id(registration->id << 4),
                     process->pid, process->name, process->uid);
}

/* Sticky intents */

/* With a NULL `successor` it is only removed. */
static void replace_sticky(const us_intent *intent, const us_intent *successor)
{
    for (size_t i = 0; i < us_broadcasts.stickies.count; i++) {
        us_intent **kept = &us_broadcasts.stickies.items[i];
        if (!us_intent_filter_equals(*kept, intent))
            continue;
        us_intent_free(*kept);
        *kept = us_intent_copy(successor);
        if (!successor)
            US_REMOVE_AT(us_broadcasts.stickies, i);
        return;
    }
    if (successor)
        US_PUSH(us_broadcasts.stickies, us_intent_copy(successor));
}

void us_sticky_keep(const us_intent *intent)
{
    replace_sticky(intent, intent);
}

void us_activity_manager_service_unbroadcastIntent(us_binder *self, us_binder *thread,
                                                   const us_intent *intent)
{
    (void)self, (void)thread;
    const us_caller caller = us_calling();
    if (us_uid_holds(caller.uid, "android.permission.BROADCAST_STICKY"))
        replace_sticky(intent, NULL);
    else
        us_deny("Permission Denial: unbroadcastIntent() from pid=%d, uid=%d requires "
                "android.permission.BROADCAST_STICKY",
                caller.pid, caller.uid);
}

static void replay(const us_intent *sticky, const us_registration *registration)
{
    /* Who sent it is not kept, so a receiver that is not exported gets it too. */
    us_broadcast_record *broadcast = us_broadcast_new(&(us_caller){.pid = -1, .uid = -1}, sticky, NULL);
    broadcast->sticky = broadcast->initial_sticky = true;
    broadcast->parallel = !us_system.profile->has_process_broadcast_queues;
    us_broadcast_add_registered(broadcast, registration);
    us_broadcast_enqueue(broadcast);
    if (!broadcast->queued)
        us_broadcast_free(broadcast);
}

/* Gives a copy of the first that matches. All that match go to `registration`, unless that is NULL. */
static us_intent *match_stickies(const us_filter *filter, const us_registration *registration)
{
    us_intent *first = NULL;
    for (size_t i = 0; i < us_filter_action_count(filter); i++) {
        US_EACH(sticky, us_broadcasts.stickies) {
            if (!us_streq(us_intent_action(*sticky), us_filter_action_at(filter, i)) ||
                us_filter_match(filter, *sticky) < 0)
                continue;
            first = first ? first : us_intent_copy(*sticky);
            if (registration)
                replay(*sticky, registration);
        }
    }
    return first;
}

/* Registering */

static bool hears_only_the_system(const us_filter *filter)
{
    for (size_t i = 0; i < us_filter_action_count(filter); i++) {
        if (!us_world_is_protected_broadcast(us_system.world, us_filter_action_at(filter, i)))
            return false;
    }
    return us_filter_action_count(filter) > 0;
}

static bool is_registered(const us_binder *receiver)
{
    US_EACH(each, us_broadcasts.registrations) {
        if ((*each)->receiver == receiver)
            return true;
    }
    return false;
}

static bool is_within_limit(const us_caller *caller, const us_binder *receiver)
{
    const int32_t limit = us_system.profile->registered_receiver_limit;
    int32_t count = 0;
    US_EACH(each, us_broadcasts.registrations)
        count += (*each)->process == caller->process && (*each)->first_of_receiver;
    if (limit && count >= limit && !is_registered(receiver))
        us_throw(US_ILLEGAL_STATE,
                 "Too many receivers, total of %d, registered for pid: %d, callerPackage: %s", count,
                 caller->pid, caller->package);
    return !us_thrown();
}

static bool may_register(const us_caller *caller, const us_binder *receiver, const us_filter *filter,
                         int32_t flags)
{
    US_HELD_STRINGS(held);
    const int32_t both = US_RECEIVER_EXPORTED | US_RECEIVER_NOT_EXPORTED;
    if (!us_caller_is_not_isolated(caller, "registerReceiver") ||
        !us_caller_is_attached(caller, "registering", "receiver"))
        return false;
    if (!us_uid_owns_package(caller->uid, caller->package) && !us_streq(caller->package, "android"))
        us_throw(US_SECURITY_EXCEPTION, "Given caller package %s is not running in process %s",
                 caller->package, us_hold(&held, us_process_record_to_string(caller->process)));
    else if ((flags & both) == both)
        us_throw(US_ILLEGAL_ARGUMENT,
                 "Receiver can't specify both RECEIVER_EXPORTED and RECEIVER_NOT_EXPORTEDflag");
    else if (receiver && !(flags & both) && us_system.profile->requires_receiver_export_flag &&
             us_world_target_sdk(us_system.world, caller->uid) >= FIRST_TARGET_WITH_EXPORT_FLAG &&
             !hears_only_the_system(filter))
        us_throw(US_SECURITY_EXCEPTION,
                 "%s: One of RECEIVER_EXPORTED or RECEIVER_NOT_EXPORTED should be specified when a receiver "
                 "isn't being registered exclusively for system broadcasts",
                 caller->package);
    return !us_thrown() && (!receiver || is_within_limit(caller, receiver));
}

/* Also registerReceiverWithFeature from 30. */
us_intent *us_activity_manager_service_registerReceiver(us_binder *self, us_binder *thread,
                                                        const char *calling_package, us_binder *receiver,
                                                        const us_filter *filter, const char *permission,
                                                        int32_t flags)
{
    static uint32_t last_id;
    (void)self, (void)thread;
    us_caller caller = us_calling();
    caller.package = calling_package;
    if (!us_system.profile->has_receiver_export_flags)
        flags = 0;
    if (!may_register(&caller, receiver, filter, flags))
        return NULL;
    if (!receiver)
        return match_stickies(filter, NULL);
    us_registration *registration = US_NEW(us_registration);
    *registration = (us_registration){.id = ++last_id,
                                      .receiver = us_binder_ref(receiver),
                                      .process = caller.process,
                                      .filter = us_filter_copy(filter),
                                      .package = us_strdup(calling_package),
                                      .permission = us_strdup(permission),
                                      .exported = !(flags & US_RECEIVER_NOT_EXPORTED),
                                      .first_of_receiver = !is_registered(receiver)};
    US_PUSH(us_broadcasts.registrations, registration);
    return match_stickies(filter, registration);
}

void us_registrations_drop(const us_process_record *process, const us_binder *receiver)
{
    for (size_t i = us_broadcasts.registrations.count; i-- > 0;) {
        us_registration *registration = us_broadcasts.registrations.items[i];
        if (registration->process != process && registration->receiver != receiver)
            continue;
        US_REMOVE_AT(us_broadcasts.registrations, i);
        us_binder_unref(registration->receiver);
        us_filter_free(registration->filter);
        us_free(registration->package);
        us_free(registration->permission);
        us_free(registration);
    }
}

void us_activity_manager_service_unregisterReceiver(us_binder *self, us_binder *receiver)
{
    (void)self;
    US_EACH(broadcast, us_broadcasts.queue) {
        US_EACH(target, (*broadcast)->targets) {
            if (target->reporter == receiver)
                us_broadcast_finish_target(target);
        }
    }
    us_registrations_drop(NULL, receiver);
}
