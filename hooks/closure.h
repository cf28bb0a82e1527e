/* Functions made at run time with libffi: interceptors, replacements and the slots of proxies. */
#ifndef US_HOOKS_CLOSURE_H
#define US_HOOKS_CLOSURE_H

#include "hooks/signature.h"

typedef struct us_closure {
    const char *name;
    const us_signature *signature;
    us_point *point;                         /* or NULL */
    us_hook *hook;                           /* once it is removed, the closure only forwards */
    us_call_callback before, handler, after; /* any may be NULL; without a handler the call proceeds */
    void *data;
    const us_function *next; /* where to find the function to proceed to, or NULL */
    size_t slot_index;
    bool guarded; /* on an inline hook */
} us_closure;

struct us_call {
    const us_closure *closure;
    void **arguments;
    us_value result;
    void *state;
    bool skipped;
};

/* A function that behaves as a copy of `description` says. NULL, with us_hook_error(), on failure. */
us_function us_closure_make(const us_closure *description);

/* The innermost visible closure on a hook point that runs on this thread, above the stack address `top`. */
const us_closure *us_closure_innermost(uintptr_t top, uintptr_t *frame);

#endif
