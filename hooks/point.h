/* A point is a slot and the chain of hooks on it. An inline hook's slot is the one that its patch jumps
 * through. */
#ifndef US_HOOKS_POINT_H
#define US_HOOKS_POINT_H

#include "hooks/closure.h"

typedef struct us_link {
    us_point *point;
    us_hook *hook;
    us_function function;
    us_function *next; /* the variable through which `function` calls on */
    int priority;
    struct us_link *inner;   /* the next in the chain */
    struct us_link *sibling; /* of the same hook */
} us_link;

struct us_point {
    const char *name, *result_type, *parameters;
    us_function *slot;
    us_function original; /* only while there is a chain; otherwise the slot holds it */
    const us_signature *signature;
    us_link *chain;
    void (*emptied)(us_point *point); /* or NULL; runs when the last hook has gone */
    us_point *next, *next_in_bucket;
};

/* These need the engine's lock. */
int us_chain_add_typed(us_point *point, us_hook *hook, us_function function, us_function *next);
int us_chain_add_closure(us_closure description);
void us_chain_remove(us_link *link);

/* The newest link whose hook is that function, or NULL. Takes no lock, for fault reports. */
const us_link *us_link_of_function(us_function function);

/* Says in us_hook_error() that nothing matches, and suggests what might. */
int us_point_fail_unknown(const char *glob);

bool us_point_matches(const us_point *point, const char *glob);

#endif
