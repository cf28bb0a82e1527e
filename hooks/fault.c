/* Signal handlers that turn a crash, an overflow or a spin into a report. */
#include "hooks/fault_report.h"
#include "hooks/inline/site.h"
#include "hooks/processor.h"

#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <unwind.h>

enum { SIGNAL_STACK_SIZE = 256 * 1024, NEAR_THE_STACK = 64 * 1024, MOST_FRAMES_WALKED = 1 << 20 };

static const struct {
    int number;
    const char *description;
} signals[] = {
    {SIGSEGV, "SIGSEGV"},
    {SIGBUS, "SIGBUS"},
    {SIGILL, "SIGILL (illegal instruction)"},
    {SIGFPE, "SIGFPE (arithmetic error)"},
    {SIGABRT, "SIGABRT (abort)"},
    {SIGTRAP, "SIGTRAP (trap)"},
    {US_SIGNAL_WHERE, "stuck"},
};

typedef struct fault {
    int signal;
    char description[96];
    us_backtrace trace;
    uintptr_t stack_pointer;
    size_t walked;
    bool walking;
} fault;

static us_fault_callback report_callback;
static void *report_data;
static pthread_key_t signal_stack_key;
static _Thread_local fault *fault_in_hand;

/* After a call through a bad pointer there is no code to unwind from, so go back into the call. */
static void return_to_caller(ucontext_t *context)
{
#if defined(__x86_64__)
    US_PROGRAM_COUNTER(context) = *(const greg_t *)US_STACK_POINTER(context) - 1;
    US_STACK_POINTER(context) += sizeof(greg_t);
#else
    US_PROGRAM_COUNTER(context) = context->uc_mcontext.regs[30] - 4;
#endif
}

static _Unwind_Reason_Code record_frame(struct _Unwind_Context *context, void *data)
{
    fault *current = data;
    us_backtrace *trace = &current->trace;
    int interrupted = 0;
    const uintptr_t resume_at = _Unwind_GetIPInfo(context, &interrupted);
    /* A signal handler's own frames come first. */
    if (resume_at == 0 || (trace->count == 0 && !interrupted && current->signal != US_SIGNAL_EXIT))
        return _URC_NO_REASON;
    const uintptr_t address = interrupted ? resume_at : resume_at - 1;
    size_t index = 0;
    while (index < trace->count && trace->frames[index].address != address)
        index++;
    if (index == US_TRACE_FRAMES || ++current->walked > MOST_FRAMES_WALKED)
        return _URC_END_OF_STACK;
    const uintptr_t stack = index == 0 ? current->stack_pointer : _Unwind_GetCFA(context);
    if (index == trace->count)
        trace->frames[trace->count++] = (us_frame){address, _Unwind_GetRegionStart(context), stack, 0};
    trace->frames[index].repeats++;
    return _URC_NO_REASON;
}

/* A trampoline has no unwind data, but the instruction that it copied has. */
static void walk_stack(fault *current, ucontext_t *context)
{
    const uintptr_t interrupted_at = (uintptr_t)US_PROGRAM_COUNTER(context);
    const uintptr_t stack_pointer = (uintptr_t)US_STACK_POINTER(context);
    const uintptr_t original = us_site_original_address(interrupted_at);
    US_PROGRAM_COUNTER(context) = original;
    /* Nor have the jumps through which a compiled module calls out, where a loop is often caught. */
    if (current->signal == US_SIGNAL_WHERE && !_Unwind_FindEnclosingFunction((void *)(original + 1)))
        return_to_caller(context);
    current->stack_pointer = (uintptr_t)US_STACK_POINTER(context);
    _Unwind_Backtrace(record_frame, current);
    US_PROGRAM_COUNTER(context) = interrupted_at;
    US_STACK_POINTER(context) = stack_pointer;
}

static void describe(fault *current, const siginfo_t *info, ucontext_t *context)
{
    const char *name = "";
    for (size_t i = 0; i < US_COUNT(signals); i++)
        if (signals[i].number == current->signal)
            name = signals[i].description;
    const uintptr_t address = (uintptr_t)info->si_addr;
    char *const text = current->description;
    const size_t room = sizeof current->description;
    if ((current->signal != SIGSEGV && current->signal != SIGBUS) || info->si_code <= 0) {
        snprintf(text, room, "%s", name);
    } else if (info->si_code == SI_KERNEL) {
        snprintf(text, room, "%s (invalid address)", name);
    } else if (address == (uintptr_t)US_PROGRAM_COUNTER(context)) {
        snprintf(text, room, "%s (call to the invalid address 0x%" PRIxPTR ")", name, address);
        return_to_caller(context);
    } else if (address - (uintptr_t)US_STACK_POINTER(context) + NEAR_THE_STACK < 2 * NEAR_THE_STACK) {
        snprintf(text, room, "%s (stack overflow)", name);
    } else {
        snprintf(text, room, "%s (invalid address 0x%" PRIxPTR ")", name, address);
    }
}

static void report(const fault *current)
{
    char text[4096];
    us_fault_report_write(text, sizeof text, current->description, &current->trace);
    report_callback(current->signal, text, report_data);
}

static void die_of(int number)
{
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(number);
}

static void on_signal(int number, siginfo_t *info, void *context)
{
    fault *const outer = fault_in_hand;
    if (outer) {
        /* A smashed stack has tripped the unwinder, or the callback has failed. Say what is known. */
        if (outer->walking) {
            outer->walking = false;
            report(outer);
        }
        die_of(outer->signal == US_SIGNAL_WHERE ? number : outer->signal);
        return;
    }
    const int saved_errno = errno;
    fault current = {.signal = number, .walking = true};
    fault_in_hand = &current;
    const bool entered_guard = us_guard_enter();
    describe(&current, info, context);
    walk_stack(&current, context);
    current.walking = false;
    report(&current);
    if (number != US_SIGNAL_WHERE)
        die_of(number);
    if (entered_guard)
        us_guard_leave();
    fault_in_hand = NULL;
    errno = saved_errno;
}

/* False if no module had a part in it. */
static bool report_end(const char *description)
{
    fault current = {.signal = US_SIGNAL_EXIT, .stack_pointer = (uintptr_t)__builtin_frame_address(0)};
    _Unwind_Backtrace(record_frame, &current);
    if (fault_in_hand || !us_backtrace_start_at_module(&current.trace))
        return false;
    us_guard_enter();
    snprintf(current.description, sizeof current.description, "%s", description);
    report(&current);
    return true;
}

/* The host's own exit goes on as usual. A module's must not run the host's exit handlers. */
static void on_process_exit(int status, void *unused)
{
    (void)unused;
    char description[32];
    snprintf(description, sizeof description, "exit(%d)", status);
    fflush(stdout);
    if (report_end(description))
        _exit(status);
}

static void on_sanitizer_error(void)
{
    report_end("a sanitizer's error");
}

static void watch_for_ends(void)
{
    on_exit(on_process_exit, NULL);
    void (*const set_death_callback)(us_function) =
        (void (*)(us_function))dlsym(RTLD_DEFAULT, "__sanitizer_set_death_callback");
    if (set_death_callback)
        set_death_callback(on_sanitizer_error);
}

static void free_signal_stack(void *memory)
{
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    munmap(memory, SIGNAL_STACK_SIZE);
}

static void create_key(void)
{
    pthread_key_create(&signal_stack_key, free_signal_stack);
}

void us_faults_enter_thread(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_key);
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && !(stack.ss_flags & SS_DISABLE))
        return; /* from before a fork, or a sanitizer's */
    void *memory =
        mmap(NULL, SIGNAL_STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED)
        return;
    sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = SIGNAL_STACK_SIZE}, NULL);
    pthread_setspecific(signal_stack_key, memory);
}

void us_faults_install(us_fault_callback callback, void *data)
{
    if (!report_callback)
        watch_for_ends();
    report_callback = callback;
    report_data = data;
    us_faults_enter_thread();
    struct sigaction action = {.sa_sigaction = on_signal,
                               .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, US_SIGNAL_WHERE);
    for (size_t i = 0; i < US_COUNT(signals); i++)
        sigaction(signals[i].number, &action, NULL);
}
