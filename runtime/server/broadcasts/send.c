/* A broadcast from its sender to the queue, and the ones that the system sends itself. */
#include "server/broadcasts/broadcasts.h"

#include "resolve/inside.h"
#include "server/processes/background.h"

#define ACTION(name) "android.intent.action." name

enum { UPDATE_EXEMPTION_MS = 20000 };

static bool may_send(const us_broadcast_record *broadcast)
{
    const us_caller *caller = &broadcast->caller;
    const char *action = us_intent_action(broadcast->intent);
    if (action && !us_uid_is_system(caller->uid) && us_world_is_protected_broadcast(us_system.world, action))
        us_deny("Permission Denial: not allowed to send broadcast %s from pid=%d, uid=%d", action,
                caller->pid, caller->uid);
    else if (broadcast->sticky && !us_uid_holds(caller->uid, "android.permission.BROADCAST_STICKY"))
        us_deny(
            "Permission Denial: broadcastIntent() requesting a sticky broadcast from pid=%d, uid=%d requires "
            "android.permission.BROADCAST_STICKY",
            caller->pid, caller->uid);
    else if (broadcast->sticky && us_intent_component(broadcast->intent))
        us_throw(US_SECURITY_EXCEPTION, "Sticky broadcasts can't target a specific component");
    return !us_thrown();
}

void us_activity_manager_service_collectReceiverComponents(us_broadcast_record *broadcast)
{
    const us_query query = {.world = us_system.world,
                            .kind = US_RECEIVER,
                            .intent = broadcast->intent,
                            .type = broadcast->type,
                            .caller_uid = broadcast->caller.uid,
                            .for_start = true};
    us_resolution resolution = {0};
    us_world_choose(&query, &resolution);
    US_EACH(match, resolution.candidates)
        US_PUSH(broadcast->targets, (us_broadcast_target){.record = broadcast,
                                                          .component = match->component,
                                                          .priority = match->priority});
    us_resolution_release(&resolution);
}

static bool has_target(const us_broadcast_record *broadcast, const us_binder *receiver)
{
    US_EACH(target, broadcast->targets) {
        if (!target->component && us_registration_find(target->registration)->receiver == receiver)
            return true;
    }
    return false;
}

/* A receiver with several filters that match gets the broadcast once. */
static void collect_registered(us_broadcast_record *broadcast)
{
    const char *package = us_intent_package(broadcast->intent);
    US_EACH(each, us_broadcasts.registrations) {
        const us_registration *registration = *each;
        if (!us_intent_component(broadcast->intent) &&
            (!package || us_streq(package, registration->package)) &&
            us_match_registered(registration->filter, broadcast->intent, broadcast->type) >= 0 &&
            !has_target(broadcast, registration->receiver))
            us_broadcast_add_registered(broadcast, registration);
    }
}

static void send_parallel_part(const us_broadcast_record *broadcast)
{
    us_broadcast_record *part = us_broadcast_new(&broadcast->caller, broadcast->intent, broadcast->type);
    part->permission = us_strdup(broadcast->permission);
    part->sticky = broadcast->sticky;
    part->parallel = true;
    us_broadcast_set_result(part, broadcast->result.code, broadcast->result.data, broadcast->result.extras);
    collect_registered(part);
    us_broadcast_enqueue(part);
    if (!part->queued)
        us_broadcast_free(part);
}

void us_activity_manager_service_broadcastIntentLocked(us_broadcast_record *broadcast)
{
    US_HELD_STRINGS(held);
    us_intent *intent = broadcast->intent;
    us_intent_add_flags(intent, US_FLAG_EXCLUDE_STOPPED_PACKAGES);
    if (us_system.profile->skips_receivers_of_implicit_intents &&
        us_platform_wakes_receivers(us_intent_action(intent)))
        us_intent_add_flags(intent, US_FLAG_RECEIVER_INCLUDE_BACKGROUND);
    if (!may_send(broadcast))
        return;
    if (broadcast->sticky && broadcast->permission) {
        US_WARN("Can't broadcast sticky intent %s and enforce permissions [%s]",
                us_hold(&held, us_intent_to_string(intent)), broadcast->permission);
        return;
    }
    if (broadcast->sticky)
        us_sticky_keep(intent);
    if (!(us_intent_flags(intent) & US_FLAG_RECEIVER_REGISTERED_ONLY))
        us_broadcast_steps_table.collectReceiverComponents(broadcast);
    if (broadcast->ordered || us_system.profile->has_process_broadcast_queues)
        collect_registered(broadcast);
    else
        send_parallel_part(broadcast);
    us_broadcast_enqueue(broadcast);
}

bool us_broadcast_send(us_broadcast_record *broadcast)
{
    us_broadcast_steps_table.broadcastIntentLocked(broadcast);
    const bool queued = broadcast->queued;
    if (!queued)
        us_broadcast_free(broadcast);
    return queued;
}

/* Also broadcastIntentWithFeature from 30. */
int32_t us_activity_manager_service_broadcastIntent(us_binder *self, us_binder *thread,
                                                    const us_intent *intent, const char *type,
                                                    us_binder *result_to, int32_t result_code,
                                                    const char *result_data, const us_bundle *result_extras,
                                                    const char *permission, bool ordered, bool sticky)
{
    (void)self, (void)thread;
    const us_caller caller = us_calling();
    if (!us_caller_is_not_isolated(&caller, "broadcastIntent"))
        return 0;
    us_broadcast_record *broadcast = us_broadcast_new(&caller, intent, type);
    broadcast->permission = us_strdup(permission);
    broadcast->ordered = ordered;
    broadcast->sticky = sticky;
    broadcast->result_to = us_binder_ref(result_to);
    us_broadcast_set_result(broadcast, result_code, result_data, result_extras);
    us_broadcast_send(broadcast);
    return sticky && permission ? -1 : 0;
}

/* The system's own broadcasts */

static void announce(us_intent *intent, uint32_t flags)
{
    const us_caller system = {.package = "android", .pid = us_process_pid(), .uid = US_UID_SYSTEM};
    us_intent_add_flags(intent, flags);
    us_broadcast_send(us_broadcast_new(&system, intent, NULL));
    us_intent_free(intent);
}

static void announce_package(const char *action, const us_package *package, bool replacing)
{
    US_HELD_STRINGS(held);
    us_intent *intent = us_intent_new(action);
    us_intent_set_data(intent, us_hold(&held, us_format("package:%s", package->name)));
    if (replacing)
        us_intent_put_bool(intent, "android.intent.extra.REPLACING", true);
    announce(intent, US_FLAG_RECEIVER_REGISTERED_ONLY_BEFORE_BOOT);
}

static void announce_replacement(const us_package *package)
{
    announce_package(ACTION("PACKAGE_REMOVED"), package, true);
    announce_package(ACTION("PACKAGE_ADDED"), package, true);
    announce_package(ACTION("PACKAGE_REPLACED"), package, true);
    us_intent *intent = us_intent_new(ACTION("MY_PACKAGE_REPLACED"));
    us_intent_set_package(intent, package->name);
    us_uid_exempt(us_world_find(us_system.world, package->name)->uid, UPDATE_EXEMPTION_MS);
    announce(intent, US_FLAG_RECEIVER_REGISTERED_ONLY_BEFORE_BOOT);
}

static void on_package_changed(const us_package *package, us_package_change change)
{
    if (change == US_PACKAGE_REPLACED) {
        announce_replacement(package);
    } else if (change == US_PACKAGE_REMOVED) {
        announce_package(ACTION("PACKAGE_REMOVED"), package, false);
        announce_package(ACTION("PACKAGE_FULLY_REMOVED"), package, false);
    } else {
        announce_package(change == US_PACKAGE_ADDED ? ACTION("PACKAGE_ADDED") : ACTION("PACKAGE_CHANGED"),
                         package, false);
    }
}

static void on_package_stopping(const us_package *package)
{
    US_EACH(broadcast, us_broadcasts.queue) {
        US_EACH(target, (*broadcast)->targets) {
            if (target->component && target->component->package == package)
                us_broadcast_finish_target(target);
        }
    }
}

static void on_settled(void)
{
    static bool sleeping, landscape;
    const uint32_t flags = US_FLAG_RECEIVER_REGISTERED_ONLY | US_FLAG_RECEIVER_FOREGROUND;
    if (sleeping != us_system.stack.sleeping) {
        sleeping = !sleeping;
        announce(us_intent_new(sleeping ? ACTION("SCREEN_OFF") : ACTION("SCREEN_ON")), flags);
    }
    if (landscape != us_system.stack.landscape) {
        landscape = !landscape;
        announce(us_intent_new(ACTION("CONFIGURATION_CHANGED")), flags | US_FLAG_RECEIVER_REPLACE_PENDING);
    }
}

static bool is_receiving_one(const us_process_record *process, bool only_urgent)
{
    US_EACH(broadcast, us_broadcasts.queue) {
        US_EACH(target, (*broadcast)->targets) {
            if (target->process == process && (!only_urgent || us_broadcast_is_urgent(*broadcast)))
                return true;
        }
    }
    return false;
}

static bool is_receiving(const us_process_record *process)
{
    return is_receiving_one(process, false);
}

bool us_broadcasts_hurry(const us_process_record *process)
{
    return is_receiving_one(process, true);
}

const us_subsystem us_broadcast_subsystem = {
    .process_attached = us_broadcasts_process_attached,
    .process_died = us_broadcasts_process_died,
    .process_in_use = is_receiving,
    .package_stopping = on_package_stopping,
    .package_changed = on_package_changed,
    .tasks_settled = on_settled,
};
