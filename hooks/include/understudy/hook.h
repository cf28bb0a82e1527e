/* Hooks, as the author of a plugin sees them. Functions that return int give 0 or a negative US_E* code. */
#ifndef UNDERSTUDY_HOOK_H
#define UNDERSTUDY_HOOK_H

#include <understudy/types.h>

typedef struct us_plugin us_plugin;       /* owns hooks; unloading it removes them */
typedef struct us_hook us_hook;           /* what one request added; valid for ever */
typedef struct us_call us_call;           /* one intercepted call; borrowed until the callback returns */
typedef struct us_signature us_signature; /* a parsed C prototype */

typedef void (*us_call_callback)(us_call *call, void *data);

enum {
    US_ENO_POINT = -1,       /* no such hook point or function */
    US_EINVALID = -2,        /* a NULL, a `next` that is in use, or a plugin that is unloaded */
    US_ESIGNATURE = -3,      /* a prototype that cannot be read */
    US_ESYSTEM = -4,         /* the system refused memory or a change of protection */
    US_EINIT = -5,           /* the plugin's entry point returned failure */
    US_ETOO_SHORT = -6,      /* the function ends inside the bytes to be patched */
    US_EBRANCH_INTO = -7,    /* a branch lands inside the bytes to be patched */
    US_EINSTRUCTION = -8,    /* an instruction cannot be decoded or moved */
    US_EOUT_OF_REACH = -9,   /* no free memory lies near enough to the function */
    US_ENOT_PATCHABLE = -10, /* the address is not in code that this process may change */
    US_EBUSY = -11,          /* another thread could not be stopped for the patch */
};

/* This thread's last failure, as a sentence. */
const char *us_hook_error(void);

/* Plugins. One failed request fails the whole plugin, whatever its entry point returns. */

const char *us_plugin_name(const us_plugin *plugin);

/* The value of the argument KEY=VALUE; "" for a bare KEY; `fallback` if there is none. */
const char *us_plugin_argument(const us_plugin *plugin, const char *key, const char *fallback);

/* Applies to the hooks added from now on. Higher runs first, ties in order of addition; the default is 0. */
void us_plugin_set_priority(us_plugin *plugin, int priority);

/* Unloading runs these in reverse order, after the plugin's hooks are gone. */
void us_plugin_defer(us_plugin *plugin, void (*undo)(void *data), void *data);

/* Stores `value` in the pointer at `location` until the plugin is unloaded. */
void us_plugin_swap(us_plugin *plugin, void *location, const void *value);

/* Says why the plugin cannot be installed: `return us_plugin_fail(plugin, "no guest %s", name);` */
int us_plugin_fail(us_plugin *plugin, const char *format, ...) US_PRINTF(2, 3);

/* Lets the plugin be installed although a request has failed. */
void us_plugin_clear_error(us_plugin *plugin);

/* Hooks on table slots */

bool us_point_exists(const char *glob);

/* Runs `before` and `after` (either may be NULL) around every hook point whose name matches the glob. */
int us_intercept(us_plugin *plugin, const char *glob, us_call_callback before, us_call_callback after,
                 void *data);

/* Runs `handler` in place of every matching point. It may call us_call_proceed(). */
int us_replace(us_plugin *plugin, const char *glob, us_call_callback handler, void *data);

/* Puts `replacement` into a registered slot. `*next` always holds the next function of the chain. */
int us_hook_slot(us_plugin *plugin, us_function *slot, us_function replacement, us_function *next);

/* us_hook_slot with the types checked: US_HOOK(plugin, some_table.method, my_method, next.method). */
#define US_HOOK(plugin, slot, replacement, next) \
    us_hook_slot((plugin), (us_function *)&(slot), (us_function)(1 ? (replacement) : (slot)), \
                 (us_function *)(1 ? &(next) : &(slot)))

/* Reads a slot or a `next` that another thread may be changing: US_CURRENT(next.method)(self). */
#ifdef __TINYC__
#define US_CURRENT(pointer) (pointer)
#else
#define US_CURRENT(pointer) __atomic_load_n(&(pointer), __ATOMIC_ACQUIRE)
#endif

/* Removing single hooks. Calls that have already entered the hook finish as they began. */
us_hook *us_plugin_last_hook(const us_plugin *plugin);
void us_hook_remove(us_hook *hook);

/* Inline hooks, on any function of this process */

/* A function of the program, of a library or of a loaded module, static ones included; or NULL. */
us_function us_find_function(const char *name);

int us_hook_function(us_plugin *plugin, us_function target, us_function replacement, us_function *next);

/* us_hook_function with the types checked: US_HOOK_FUNCTION(plugin, unlink, my_unlink, next_unlink). */
#define US_HOOK_FUNCTION(plugin, target, replacement, next) \
    us_hook_function((plugin), (us_function)(target), (us_function)(1 ? (replacement) : (target)), \
                     (us_function *)((void)(1 ? (next) : (target)), &(next)))

/*
 * us_intercept for a prototype such as "int unlink(const char *path)". A NULL `target` is found by the
 * prototype's name. The callbacks do not see the calls that they make themselves, and errno is kept.
 */
int us_intercept_function(us_plugin *plugin, us_function target, const char *prototype,
                          us_call_callback before, us_call_callback after, void *data);

/* The same guard for a typed inline hook: if (us_guard_enter()) { ...; us_guard_leave(); } */
bool us_guard_enter(void);
void us_guard_leave(void);

/* Dynamic proxies */

/*
 * A new table shaped like `pattern`, a table of hook points of `size` bytes, whose every slot goes to
 * `handler`. us_call_proceed() calls the same slot of `target`, which may be NULL. The table stays valid
 * when the plugin is unloaded, and then only forwards. NULL on failure.
 */
void *us_proxy_new(us_plugin *plugin, const void *pattern, size_t size, const void *target,
                   us_call_callback handler, void *data);

#define US_PROXY(plugin, pattern, target, handler, data) \
    us_proxy_new((plugin), &(pattern), sizeof(pattern), 1 ? (target) : &(pattern), (handler), (data))

/* Calls */

const char *us_call_name(const us_call *call);   /* "Instrumentation.newActivity" */
const char *us_call_method(const us_call *call); /* "newActivity" */
const us_signature *us_call_signature(const us_call *call);
size_t us_call_slot_index(const us_call *call); /* in a proxy's handler: the slot's place in the table */
us_hook *us_call_hook(const us_call *call);

/* The address of an argument (NULL past the last) or of the result, to read or change as its declared type.
 */
void *us_call_argument_address(us_call *call, size_t index);
void *us_call_result_address(us_call *call);

#define US_ARGUMENT(call, type, index) (*(type *)us_call_argument_address((call), (index)))
#define US_RESULT(call, type) (*(type *)us_call_result_address(call))

/* The address of the first argument with that name, or with that type (const aside); or NULL. */
void *us_call_argument_named(us_call *call, const char *name);
void *us_call_argument_of_type(us_call *call, const char *type);

/* One pointer, at first NULL, in which `before` leaves something for `after`. */
void **us_call_state(us_call *call);

/* In a `before`: leave out the later hooks and the original. The result starts as zero. */
void us_call_skip(us_call *call);

/* Calls `function` with the call's arguments as they now stand, and makes its result the call's. */
void us_call_forward(us_call *call, us_function function);

/* us_call_forward to the rest of the chain, or to a proxy's target. */
void us_call_proceed(us_call *call);

/* New strings, which the caller frees. */
char *us_call_argument_text(const us_call *call, size_t index);
char *us_call_arguments_text(const us_call *call); /* name="x", code=3 */
char *us_call_result_text(const us_call *call);    /* NULL for void */

/* Types are spelled with single spaces and the star apart: "const char *". A missing name is "". */
size_t us_signature_count(const us_signature *signature);
const char *us_signature_type(const us_signature *signature, size_t index);
const char *us_signature_name(const us_signature *signature, size_t index);
const char *us_signature_result_type(const us_signature *signature);

#endif
