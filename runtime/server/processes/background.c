#include "server/processes/background.h"
#include "server/processes/caller.h"
#include "server/processes/isolated.h"

enum {
    SETTLE_TIME_MS = 60000,
    FOREGROUND_GRACE_MS = 5000,
    FIRST_TARGET_WITH_BACKGROUND_LIMITS = 26,
};

static US_VECTOR(us_uid_state *) states;
static US_VECTOR(const us_process_record *) in_foreground;

us_uid_state *us_uid_state_of(int32_t uid)
{
    US_EACH(state, states) {
        if ((*state)->uid == uid)
            return *state;
    }
    us_uid_state *state = US_NEW(us_uid_state);
    *state = (us_uid_state){.uid = uid, .idle = true, .left_foreground_ms = -1};
    US_PUSH(states, state);
    return state;
}

static bool is_marked(const us_process_record *process)
{
    US_EACH(marked, in_foreground) {
        if (*marked == process)
            return true;
    }
    return false;
}

static bool shows_itself(const us_process_record *process)
{
    if (process->uid < US_UID_FIRST_APP || process->instrumentation ||
        us_package_is_persistent(process->package) || us_services_run_in_foreground(process))
        return true;
    if (us_system.stack.sleeping && us_system.profile->sleeping_top_is_background)
        return false;
    const us_activity_record *top = us_stack_top(&us_system.stack);
    return us_process_is_visible(process) ||
           (top && top->uid == process->uid && us_streq(top->info->process, process->name));
}

/* Importance flows from a client to what it uses, so this goes on until it has reached everything. */
static void mark_foreground(void)
{
    in_foreground.count = 0;
    for (size_t before = SIZE_MAX; before != in_foreground.count;) {
        before = in_foreground.count;
        US_EACH(each, us_system.processes) {
            const us_process_record *process = *each;
            if (!is_marked(process) && (shows_itself(process) || us_services_serve(process, is_marked) ||
                                        us_providers_serve(process, is_marked)))
                US_PUSH(in_foreground, process);
        }
    }
}

bool us_process_is_foreground(const us_process_record *process)
{
    mark_foreground();
    return is_marked(process);
}

static void on_settled_in_background(void *state)
{
    us_uid_make_idle(state);
    us_system_settle();
}

void us_uid_make_idle(us_uid_state *state)
{
    if (state->foreground)
        return;
    us_handler_remove_callbacks(us_system.handler, on_settled_in_background, state);
    state->idle = true;
    us_active_services_table.stopInBackgroundLocked(state->uid);
}

static void update(us_uid_state *state)
{
    bool running = false, foreground = false;
    US_EACH(process, us_system.processes) {
        running |= (*process)->uid == state->uid;
        foreground |= (*process)->uid == state->uid && is_marked(*process);
    }
    foreground |= running && us_uptime() < state->exempt_until_ms;
    if (running == state->running && foreground == state->foreground)
        return;
    if (state->foreground)
        state->left_foreground_ms = us_uptime();
    state->running = running;
    state->foreground = foreground;
    state->idle = !running || (state->idle && !foreground);
    us_handler_remove_callbacks(us_system.handler, on_settled_in_background, state);
    if (running && !foreground)
        us_handler_post(us_system.handler, on_settled_in_background, state, SETTLE_TIME_MS);
}

void us_uids_update(void)
{
    mark_foreground();
    US_EACH(process, us_system.processes) {
        if (!us_process_is_isolated(*process))
            us_uid_state_of((*process)->uid);
    }
    US_EACH(state, states)
        update(*state);
}

static void on_exemption_over(void *data)
{
    (void)data;
    us_uids_update();
}

void us_uid_exempt(int32_t uid, int64_t milliseconds)
{
    us_uid_state *state = us_uid_state_of(uid);
    if (state->exempt_until_ms >= us_uptime() + milliseconds)
        return;
    state->exempt_until_ms = us_uptime() + milliseconds;
    us_handler_remove_callbacks(us_system.handler, on_exemption_over, state);
    us_handler_post(us_system.handler, on_exemption_over, state, milliseconds);
}

char *us_uid_record_to_string(int32_t uid)
{
    US_HELD_STRINGS(held);
    size_t count = 0;
    US_EACH(process, us_system.processes)
        count += (*process)->uid == uid;
    if (!count)
        return NULL;
    return us_format("UidRecord{%x %s%s procs:%zu}", us_printed_id((uint32_t)uid),
                     us_hold(&held, us_uid_to_string(uid)), us_uid_state_of(uid)->idle ? " idle" : "", count);
}

us_start_mode us_uid_start_mode(int32_t uid, const us_package *package)
{
    const us_uid_state *state = us_uid_state_of(uid);
    if (!state->idle || state->allow_listed || us_package_is_persistent(package))
        return US_START_MODE_NORMAL;
    if (us_system.profile->limits_background_services &&
        package->target_sdk >= FIRST_TARGET_WITH_BACKGROUND_LIMITS)
        return US_START_MODE_REFUSED;
    return state->ops[US_OP_RUN_IN_BACKGROUND] == US_MODE_ALLOWED ? US_START_MODE_NORMAL
                                                                  : US_START_MODE_IGNORED;
}

bool us_uid_may_start_foreground_service(int32_t uid)
{
    const us_uid_state *state = us_uid_state_of(uid);
    const bool just_left =
        state->left_foreground_ms >= 0 && us_uptime() < state->left_foreground_ms + FOREGROUND_GRACE_MS;
    return uid < US_UID_FIRST_APP || state->foreground || just_left || state->allow_listed ||
           us_uid_holds(uid, "android.permission.SYSTEM_ALERT_WINDOW");
}
