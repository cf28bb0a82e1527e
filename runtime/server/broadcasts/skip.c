/* Why a receiver that matches does not get a broadcast. Its sender is never told. */
#include "server/broadcasts/broadcasts.h"

static char *sender_text(const us_broadcast_record *broadcast)
{
    US_HELD_STRINGS(held);
    const us_caller *caller = &broadcast->caller;
    return us_format("Permission Denial: broadcasting %s from %s (pid=%d, uid=%d)",
                     us_hold(&held, us_intent_to_string(broadcast->intent)), us_or_null(caller->package),
                     caller->pid, caller->uid);
}

static char *check_receiver_permission(const us_broadcast_record *broadcast, int32_t uid,
                                       const char *receiver)
{
    US_HELD_STRINGS(held);
    if (!broadcast->permission || us_uid_holds(uid, broadcast->permission))
        return NULL;
    return us_format("Permission Denial: receiving %s to %s requires %s due to sender %s (uid %d)",
                     us_hold(&held, us_intent_to_string(broadcast->intent)), receiver, broadcast->permission,
                     us_or_null(broadcast->caller.package), broadcast->caller.uid);
}

static char *check_registered(const us_broadcast_record *broadcast, const us_registration *registration)
{
    US_HELD_STRINGS(held);
    const us_caller *caller = &broadcast->caller;
    const us_process_record *process = registration->process;
    if (registration->permission && !us_uid_holds(caller->uid, registration->permission))
        return us_format("%s requires %s due to registered receiver %s",
                         us_hold(&held, sender_text(broadcast)), registration->permission,
                         us_hold(&held, us_registration_to_string(registration)));
    if (!registration->exported && !broadcast->initial_sticky && !us_uid_is_system(caller->uid) &&
        caller->uid != process->uid)
        return us_format(
            "Exported Denial: sending %s, action: %s from %s (uid=%d) due to receiver %s (uid %d) not "
            "specifying RECEIVER_EXPORTED",
            us_hold(&held, us_intent_to_string(broadcast->intent)),
            us_or_null(us_intent_action(broadcast->intent)), us_or_null(caller->package), caller->uid,
            us_hold(&held, us_process_record_to_string(process)), process->uid);
    return check_receiver_permission(
        broadcast, process->uid,
        us_hold(&held, us_format("%s (pid=%d, uid=%d)", us_hold(&held, us_process_record_to_string(process)),
                                 process->pid, process->uid)));
}

static char *deny_sender(const us_broadcast_record *broadcast, const us_component *info, int32_t owner_uid)
{
    US_HELD_STRINGS(held);
    const char *sender = us_hold(&held, sender_text(broadcast));
    const char *reason =
        us_hold(&held, info->exported ? us_format("requires %s", us_or_null(info->permission))
                                      : us_format("is not exported from uid %d", owner_uid));
    return us_system.profile->broadcast_denial_names_receiver_first
               ? us_format("%s to %s %s", sender, us_hold(&held, us_short_name(info)), reason)
               : us_format("%s %s due to receiver %s", sender, reason, us_hold(&held, us_short_name(info)));
}

static bool is_for_own_signature(const us_broadcast_record *broadcast)
{
    return us_world_protection_level(us_system.world, broadcast->permission) == US_PROTECTION_SIGNATURE &&
           !(us_intent_flags(broadcast->intent) & US_FLAG_RECEIVER_EXCLUDE_BACKGROUND);
}

static char *check_declared(const us_broadcast_record *broadcast, const us_component *info)
{
    US_HELD_STRINGS(held);
    const int32_t uid = us_owner_of(info)->uid;
    if (!us_uid_may_reach(broadcast->caller.uid, info, info->permission))
        return deny_sender(broadcast, info, uid);
    char *denial = check_receiver_permission(broadcast, uid, us_hold(&held, us_short_name(info)));
    if (!denial && us_world_limits_broadcast(us_system.world, broadcast->intent, info) &&
        !is_for_own_signature(broadcast))
        return us_format("Background execution not allowed: receiving %s to %s",
                         us_hold(&held, us_intent_to_string(broadcast->intent)),
                         us_hold(&held, us_short_name(info)));
    return denial;
}

char *us_broadcast_skip_policy_shouldSkipMessage(const us_broadcast_target *target)
{
    return target->component ? check_declared(target->record, target->component)
                             : check_registered(target->record, us_registration_find(target->registration));
}
