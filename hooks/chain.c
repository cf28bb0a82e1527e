/*
 * A chain exists only as pointers: the slot holds the first hook, and each hook's `next` the one after it.
 * Every change is one atomic store, so a call needs no lock and sees a whole chain at each step.
 */
#include "hooks/plugin.h"
#include "hooks/point.h"

/* The typed links that are in a chain. */
typedef struct typed_link {
    us_link link;
    struct typed_link *earlier;
} typed_link;

static typed_link *last_typed;

/* Links that are in no chain, and only name a function in a fault report. */
static typed_link *last_override;

static void insert(us_link *link, us_point *point, us_hook *hook)
{
    if (!point->chain)
        point->original = *point->slot;
    link->point = point;
    link->hook = hook;
    link->priority = hook->plugin->priority;
    link->sibling = hook->links;
    hook->links = link;

    us_function *caller = point->slot;
    us_link **place = &point->chain;
    for (; *place && (*place)->priority >= link->priority; place = &(*place)->inner)
        caller = (*place)->next;
    link->inner = *place;
    US_PUBLISH(*link->next, link->inner ? link->inner->function : point->original);
    US_PUBLISH(*place, link);
    US_PUBLISH(*caller, link->function);
}

/* The link's own `next` stays as it is, for the calls that are inside it. */
void us_chain_remove(us_link *link)
{
    us_point *point = link->point;
    us_function *caller = point->slot;
    us_link **place = &point->chain;
    for (; *place != link; place = &(*place)->inner)
        caller = (*place)->next;
    US_PUBLISH(*caller, link->inner ? link->inner->function : point->original);
    US_PUBLISH(*place, link->inner);

    typed_link **typed = &last_typed;
    while (*typed && &(*typed)->link != link)
        typed = &(*typed)->earlier;
    if (*typed)
        *typed = (*typed)->earlier;
    if (!point->chain && point->emptied)
        point->emptied(point);
}

int us_chain_add_typed(us_point *point, us_hook *hook, us_function function, us_function *next)
{
    if (!function)
        return us_engine_fail(US_EINVALID, "%s: the replacement is NULL", point->name);
    if (next == point->slot || function == (point->chain ? point->original : *point->slot))
        return us_engine_fail(US_EINVALID, "%s: the hook would call itself for ever", point->name);
    for (const typed_link *other = last_typed; other; other = other->earlier) {
        if (other->link.next == next)
            return us_engine_fail(US_EINVALID, "%s: its `next` variable already serves a hook on %s",
                                  point->name, other->link.point->name);
    }
    typed_link *typed = us_engine_keep(sizeof *typed);
    typed->link = (us_link){.function = function, .next = next ? next : us_engine_keep(sizeof *next)};
    insert(&typed->link, point, hook);
    typed->earlier = last_typed;
    last_typed = typed;
    return 0;
}

int us_chain_add_closure(us_closure description)
{
    us_link *link = us_engine_keep(sizeof *link);
    description.next = link->next = us_engine_keep(sizeof *link->next);
    link->function = us_closure_make(&description);
    if (!link->function)
        return US_ESYSTEM;
    insert(link, description.point, description.hook);
    return 0;
}

static const us_link *find_function(const typed_link *typed, us_function function)
{
    while (typed && typed->link.function != function)
        typed = typed->earlier;
    return typed ? &typed->link : NULL;
}

const us_link *us_link_of_function(us_function function)
{
    const us_link *link = find_function(last_typed, function);
    return link ? link : find_function(last_override, function);
}

void us_point_note_override(us_point *point, us_plugin *plugin, us_function function)
{
    us_engine_lock();
    if (!find_function(last_override, function)) {
        typed_link *typed = us_engine_keep(sizeof *typed);
        us_hook *hook = us_hook_new(NULL);
        hook->plugin = plugin;
        *typed = (typed_link){{.point = point, .hook = hook, .function = function}, last_override};
        last_override = typed;
    }
    us_engine_unlock();
}

int us_hook_slot(us_plugin *plugin, us_function *slot, us_function replacement, us_function *next)
{
    us_hook *hook = NULL;
    int status = us_request_begin(plugin, &hook);
    if (status == 0) {
        us_point *point = us_point_of_slot(slot);
        status = point ? us_chain_add_typed(point, hook, replacement, next) : US_ENO_POINT;
    }
    return us_request_end(hook, status);
}

static int add_to_matches(us_plugin *plugin, const char *glob, us_closure description)
{
    int status = us_request_begin(plugin, &description.hook);
    if (status == 0 && !glob)
        status = us_engine_fail(US_EINVALID, "the glob of hook points is NULL");
    for (us_point *point = us_point_first(); point && status == 0; point = us_point_next(point)) {
        if (!us_point_matches(point, glob))
            continue;
        description.name = point->name;
        description.point = point;
        description.signature = us_point_signature(point);
        status = description.signature ? us_chain_add_closure(description) : US_ESIGNATURE;
    }
    if (status == 0 && !description.point)
        status = us_point_fail_unknown(glob);
    return us_request_end(description.hook, status);
}

int us_intercept(us_plugin *plugin, const char *glob, us_call_callback before, us_call_callback after,
                 void *data)
{
    return add_to_matches(plugin, glob, (us_closure){.before = before, .after = after, .data = data});
}

int us_replace(us_plugin *plugin, const char *glob, us_call_callback handler, void *data)
{
    return add_to_matches(plugin, glob, (us_closure){.handler = handler, .data = data});
}

size_t us_point_plugins(const us_point *point, const us_plugin **plugins, size_t capacity)
{
    size_t count = 0;
    us_engine_lock();
    for (const us_link *link = point->chain; link && count < capacity; link = link->inner) {
        size_t place = 0;
        while (place < count && plugins[place] != link->hook->plugin)
            place++;
        if (place == count && !link->hook->plugin->hidden)
            plugins[count++] = link->hook->plugin;
    }
    us_engine_unlock();
    return count;
}

us_function us_point_original(const us_function *slot)
{
    us_engine_lock();
    const us_point *point = us_point_of_slot(slot);
    const us_function original = point && point->chain ? point->original : *slot;
    us_engine_unlock();
    return original;
}

int us_point_set_original(us_function *slot, us_function original)
{
    us_point *point = us_point_of_slot(slot);
    if (!point)
        return US_ENO_POINT;
    us_engine_lock();
    us_function *caller = slot;
    for (const us_link *link = point->chain; link; link = link->inner)
        caller = link->next;
    if (point->chain) /* an unhooked point is left unwritten, and so stays shared after a fork */
        point->original = original;
    US_PUBLISH(*caller, original);
    us_engine_unlock();
    return 0;
}
