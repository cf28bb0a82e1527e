#include "hooks/closure.h"

#include "hooks/plugin.h"

#include <errno.h>
#include <string.h>

enum { RECORDED_CALLS = 32 };

/* For fault reports. Records hold no pointer into the stack, so one that a longjmp left behind is harmless.
 */
typedef struct running_call {
    const us_closure *closure;
    uintptr_t frame;
} running_call;

static _Thread_local running_call running[RECORDED_CALLS];
static _Thread_local size_t running_count;
static _Thread_local bool inside_guard;
static const void *(*pending_check)(void);

void us_hooks_set_pending_check(const void *(*pending)(void))
{
    pending_check = pending;
}

bool us_guard_enter(void)
{
    if (inside_guard)
        return false;
    inside_guard = true;
    return true;
}

void us_guard_leave(void)
{
    inside_guard = false;
}

static void run_callback(us_call *call, us_call_callback callback)
{
    if (!call->closure->guarded) {
        callback(call, call->closure->data);
        return;
    }
    inside_guard = true;
    const int saved_errno = errno;
    callback(call, call->closure->data);
    if (!call->skipped) /* a hook that answers for the function also sets its errno */
        errno = saved_errno;
    inside_guard = false;
}

static void run_callbacks(us_call *call)
{
    const us_closure *closure = call->closure;
    if (closure->before) {
        const void *const earlier = pending_check ? pending_check() : NULL;
        run_callback(call, closure->before);
        const void *const pending = pending_check ? pending_check() : NULL;
        call->skipped |= pending && pending != earlier;
    }
    if (closure->handler)
        closure->handler(call, closure->data);
    else if (!call->skipped)
        us_call_proceed(call);
    if (closure->after)
        run_callback(call, closure->after);
}

/* Returns the count to restore. Beyond the last record, calls share it. */
static size_t record_call(const us_closure *closure, uintptr_t frame)
{
    size_t count = running_count;
    while (count > 0 && running[count - 1].frame <= frame)
        count--;
    const size_t index = count < RECORDED_CALLS ? count : RECORDED_CALLS - 1;
    running[index] = (running_call){closure, frame};
    running_count = index + 1;
    return index;
}

static void dispatch(ffi_cif *cif, void *result, void **arguments, void *data)
{
    (void)cif;
    const us_closure *closure = data;
    us_call call = {.closure = closure, .arguments = arguments};
    if (US_CURRENT(closure->hook->removed) || (closure->guarded && inside_guard)) {
        us_call_proceed(&call);
    } else {
        const size_t outer_count = record_call(closure, (uintptr_t)__builtin_frame_address(0));
        run_callbacks(&call);
        running_count = outer_count;
    }
    const us_parameter *declared = &closure->signature->result;
    if (declared->kind == US_VALUE_FLOATING)
        *(us_value *)result = call.result;
    else if (declared->kind != US_VALUE_VOID)
        *(ffi_arg *)result = us_parameter_widen(declared, &call.result);
}

const us_closure *us_closure_innermost(uintptr_t top, uintptr_t *frame)
{
    for (size_t i = running_count; i-- > 0;) {
        const us_closure *closure = running[i].closure;
        if (running[i].frame >= top && closure->point && closure->hook->plugin &&
            !closure->hook->plugin->hidden) {
            *frame = running[i].frame;
            return closure;
        }
    }
    return NULL;
}

us_function us_closure_make(const us_closure *description)
{
    us_closure *closure = us_engine_keep(sizeof *closure);
    *closure = *description;
    void *code = NULL;
    ffi_closure *writable = ffi_closure_alloc(sizeof *writable, &code);
    if (writable && ffi_prep_closure_loc(writable, (ffi_cif *)&closure->signature->cif, dispatch, closure,
                                         code) == FFI_OK)
        return (us_function)code;
    us_engine_fail(US_ESYSTEM, "%s: the system refused executable memory for a closure", closure->name);
    return NULL;
}

us_function us_closure_new(us_plugin *owner, const char *name, const us_signature *signature,
                           us_call_callback handler, void *data)
{
    us_hook *hook = us_hook_new(owner);
    return us_closure_make(
        &(us_closure){.name = name, .signature = signature, .hook = hook, .handler = handler, .data = data});
}

const char *us_call_name(const us_call *call)
{
    return call->closure->name;
}

const char *us_call_method(const us_call *call)
{
    const char *dot = strrchr(call->closure->name, '.');
    return dot ? dot + 1 : call->closure->name;
}

const us_signature *us_call_signature(const us_call *call)
{
    return call->closure->signature;
}

size_t us_call_slot_index(const us_call *call)
{
    return call->closure->slot_index;
}

us_hook *us_call_hook(const us_call *call)
{
    return call->closure->hook;
}

us_point *us_call_point(const us_call *call)
{
    return call->closure->point;
}

void **us_call_arguments(us_call *call)
{
    return call->arguments;
}

void *us_call_argument_address(us_call *call, size_t index)
{
    return index < call->closure->signature->count ? call->arguments[index] : NULL;
}

void *us_call_argument_named(us_call *call, const char *name)
{
    const us_signature *signature = call->closure->signature;
    for (size_t i = 0; i < signature->count; i++)
        if (strcmp(signature->parameters[i].name, name) == 0)
            return call->arguments[i];
    return NULL;
}

void *us_call_argument_of_type(us_call *call, const char *type)
{
    const us_signature *signature = call->closure->signature;
    for (size_t i = 0; i < signature->count; i++)
        if (us_type_matches(signature->parameters[i].type, type))
            return call->arguments[i];
    return NULL;
}

void *us_call_result_address(us_call *call)
{
    return &call->result;
}

void **us_call_state(us_call *call)
{
    return &call->state;
}

void us_call_skip(us_call *call)
{
    call->skipped = true;
}

void us_call_forward(us_call *call, us_function function)
{
    ffi_call((ffi_cif *)&call->closure->signature->cif, function, &call->result, call->arguments);
}

void us_call_proceed(us_call *call)
{
    const us_function next = call->closure->next ? US_CURRENT(*call->closure->next) : NULL;
    if (next)
        us_call_forward(call, next);
}
