/*
 * The pool of stubs. The system knows an activity by its class, so each guest class that is alive gets a
 * stub to itself. A stub's lease is a preferences file, which all processes see and which outlives them:
 *
 *     target    the guest's activity that it was last given to
 *     awaited   until when a start that is under way holds it
 *     starts    how many tickets it has given out, one for each start
 *     TICKET    for each instance that the system holds, the id of its task
 */
#ifndef FRAMEWORK_POOL_H
#define FRAMEWORK_POOL_H

#include "guests.h"

enum { POOL_START_TIMEOUT = 10000 };

/* Leases */

static us_bundle *lease_read(const us_component *stub)
{
    return us_preferences_read(us_component_class(stub));
}

static void lease_commit(const us_component *stub, us_bundle *lease)
{
    us_preferences_write(us_component_class(stub), lease);
    us_bundle_free(lease);
}

/* With `tasks`, an instance counts only if its task is among them. */
static bool lease_is_free(const us_bundle *lease, const us_bundle *tasks)
{
    bool held = us_bundle_get_long(lease, "awaited", 0) > us_uptime();
    for (size_t i = 0; !held && i < us_bundle_size(lease); i++) {
        const char *task = us_bundle_get_string(lease, us_bundle_key_at(lease, i));
        held = task && (!tasks || us_bundle_has(tasks, task));
    }
    return !held;
}

/* An alias shares the stub of its activity. */
static const us_component *real_activity(const us_component *target)
{
    const char *real = us_component_target(target);
    return real ? us_package_find(us_component_package(target), US_ACTIVITY, real) : target;
}

static void lease_set_target(us_bundle *lease, const us_component *target)
{
    const us_component_name name = name_of(real_activity(target));
    us_bundle_put_component(lease, "target", &name);
}

/* The guest's activity that a stub was last given to; NULL if there is none. */
static const us_component *pool_target_of(const us_component *stub)
{
    us_bundle *lease = lease_read(stub);
    const us_component *target = guest_component(US_ACTIVITY, us_bundle_get_component(lease, "target"));
    us_bundle_free(lease);
    return target;
}

/* Choosing */

typedef struct pool_search {
    const us_component *target;
    const char *process;
    const us_bundle *tasks;
    const us_component *own, *free, *last; /* among the stubs that fit */
    size_t count;
} pool_search;

static bool is_see_through(const us_component *activity)
{
    return us_component_translucent(activity) || us_component_floating(activity);
}

static void pool_scan(pool_search *search, const char *affinity)
{
    for (const us_component *stub = NULL; !search->own && (stub = next_stub(US_ACTIVITY, stub));) {
        if (us_component_launch_mode(stub) != us_component_launch_mode(search->target) ||
            is_see_through(stub) != is_see_through(search->target) ||
            !us_streq(us_component_process(stub), search->process) ||
            !us_streq(us_component_affinity(stub), affinity))
            continue;
        us_bundle *lease = lease_read(stub);
        if (guest_component(US_ACTIVITY, us_bundle_get_component(lease, "target")) == search->target)
            search->own = stub;
        else if (!search->free && lease_is_free(lease, search->tasks))
            search->free = stub;
        search->last = stub;
        search->count++;
        us_bundle_free(lease);
    }
}

/* Launch mode, translucency and process must fit. The affinity should, and else is the usual one. */
static pool_search pool_find(const us_component *target, const us_bundle *tasks)
{
    const char *usual = us_component_affinity(next_stub(US_ACTIVITY, NULL));
    const char *affinity = host_counterpart(us_component_affinity, target);
    pool_search search = {target, host_counterpart(us_component_process, target), .tasks = tasks};
    pool_scan(&search, affinity);
    if (!us_streq(affinity, usual))
        pool_scan(&search, usual);
    return search;
}

static const us_component *pool_run_out(const pool_search *search)
{
    const us_launch_mode mode = us_component_launch_mode(search->target);
    char *problem =
        us_format("Out of stubs for %s: %s declares %d %s %s stubs in process %s, and none is free",
                  us_component_class(search->target), host.name, (int)search->count,
                  is_see_through(search->target) ? "translucent" : "opaque", us_launch_mode_name(mode),
                  search->process);
    /* Only a start with a flag such as CLEAR_TOP confuses two standard activities on one stub. */
    const us_component *shared = mode == US_LAUNCH_MULTIPLE ? search->last : NULL;
    if (shared)
        us_log_at('W', TAG, "%s; sharing %s", problem, us_component_class(shared));
    else
        us_throw(US_ACTIVITY_NOT_FOUND, "%s", problem);
    us_free(problem);
    return shared;
}

/* Takes a stub for one start, and gives that start's ticket. NULL with an exception. */
static const us_component *pool_take(const us_component *target, int64_t *ticket)
{
    pool_search search = pool_find(real_activity(target), NULL);
    if (!search.own && !search.free) {
        /* An activity of a process that was killed is never destroyed. Its task shows whether it is gone. */
        us_binder *manager = us_activity_task_manager();
        us_bundle *tasks = US_CALL(activity_task_manager, getAppTasks, manager, host.name);
        search = pool_find(search.target, tasks);
        us_bundle_free(tasks);
    }
    const us_component *stub = search.own ? search.own : search.free ? search.free : pool_run_out(&search);
    if (!stub)
        return NULL;
    us_bundle *lease = lease_read(stub);
    *ticket = us_bundle_get_long(lease, "starts", 0) + 1;
    if (!search.own && search.free) {
        us_bundle_free(lease);
        lease = us_bundle_new();
    }
    lease_set_target(lease, target);
    us_bundle_put_long(lease, "starts", *ticket);
    us_bundle_put_long(lease, "awaited", us_uptime() + POOL_START_TIMEOUT);
    lease_commit(stub, lease);
    return stub;
}

/* What becomes of a start */

/* It has reached an instance. `task` is that of a new one, or else negative. */
static void pool_arrived(const us_component *stub, int64_t ticket, int32_t task)
{
    us_bundle *lease = lease_read(stub);
    char *key = us_format("%ld", (long)ticket), *value = us_format("%d", task);
    us_bundle_remove(lease, "awaited");
    if (task >= 0)
        us_bundle_put_string(lease, key, value);
    lease_commit(stub, lease);
    us_free(value);
    us_free(key);
}

static void pool_release(const us_component *stub, int64_t ticket)
{
    us_bundle *lease = lease_read(stub);
    char *key = us_format("%ld", (long)ticket);
    us_bundle_remove(lease, key);
    lease_commit(stub, lease);
    us_free(key);
}

/* Its instance is about to be made anew. On a shared stub, another target may have come since. */
static void pool_recall(const us_component *stub, const us_component *target)
{
    us_bundle *lease = lease_read(stub);
    lease_set_target(lease, target);
    lease_commit(stub, lease);
}

#endif
