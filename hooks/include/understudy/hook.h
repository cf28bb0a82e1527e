/* Hooks, as the author of a plugin sees them. Functions that return int give 0 or a negative US_E* code. */
#ifndef UNDERSTUDY_HOOK_H
#define UNDERSTUDY_HOOK_H

#include <understudy/types.h>

typedef struct us_plugin us_plugin;       /* owns hooks; unloading it removes them */
typedef struct us_call us_call;           /* one intercepted call; borrowed until the callback returns */
typedef struct us_signature us_signature; /* a parsed C prototype */

typedef void (*us_call_callback)(us_call *call, void *data);

/* Runs `before` and `after` (either may be NULL) around every hook point whose name matches the glob. */
int us_intercept(us_plugin *plugin, const char *glob, us_call_callback before, us_call_callback after,
                 void *data);

/* Puts `replacement` into a registered slot. `*next` always holds the next function of the chain. */
int us_hook_slot(us_plugin *plugin, us_function *slot, us_function replacement, us_function *next);

/* us_hook_slot with the types checked: US_HOOK(plugin, some_table.method, my_method, next.method). */
#define US_HOOK(plugin, slot, replacement, next) \
    us_hook_slot((plugin), (us_function *)&(slot), (us_function)(1 ? (replacement) : (slot)), \
                 (us_function *)(1 ? &(next) : &(slot)))

const char *us_call_name(const us_call *call);
const us_signature *us_call_signature(const us_call *call);

/* The address of an argument or of the result, to read or to change as its declared type. */
void *us_call_argument_address(us_call *call, size_t index);
void *us_call_result_address(us_call *call);

/* In a `before`: leave out the later hooks and the original. The result starts as zero. */
void us_call_skip(us_call *call);

/* Calls `function` with the call's arguments as they now stand, and makes its result the call's. */
void us_call_forward(us_call *call, us_function function);

/* Types are spelled with single spaces and the star apart: "const char *". */
size_t us_signature_count(const us_signature *signature);
const char *us_signature_type(const us_signature *signature, size_t index);
const char *us_signature_name(const us_signature *signature, size_t index);
const char *us_signature_result_type(const us_signature *signature);

#endif
