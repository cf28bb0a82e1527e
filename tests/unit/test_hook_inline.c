#include "hard_cases.h"
#include "hooks/inline/memory.h"
#include "hooks/inline/plan.h"
#include "unit.h"

#include <errno.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static us_plugin *plugin;
static case_function next_case;
static long calls;

static int set_up(void **state)
{
    (void)state;
    plugin = us_plugin_new("inline", NULL);
    calls = 0;
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    us_plugin_unload(plugin);
    return 0;
}

static long counting_hook(long value)
{
    __atomic_fetch_add(&calls, 1, __ATOMIC_RELAXED);
    return US_CURRENT(next_case)(value);
}

TEST(hard_cases_are_right_or_refused)
{
    static const long inputs[] = {0, 1, 2, 9};
    assert_true(hard_cases_end - hard_cases >= 25);
    for (const hard_case *test = hard_cases; test < hard_cases_end; test++) {
        long expected[US_COUNT(inputs)];
        uint8_t bytes[16];
        memcpy(bytes, (const void *)test->function, sizeof bytes);
        for (size_t i = 0; i < US_COUNT(inputs); i++)
            expected[i] = test->function(inputs[i]);
        calls = 0;
        const int status = US_HOOK_FUNCTION(plugin, test->function, counting_hook, next_case);
        if (status != test->refusal)
            fail_msg("%s: %d, %s", test->name, status, status ? us_hook_error() : "accepted");
        for (size_t i = 0; i < US_COUNT(inputs); i++)
            if (test->function(inputs[i]) != expected[i] || calls != (status ? 0 : (long)i + 1))
                fail_msg("%s(%ld) is wrong, after %ld calls of the hook", test->name, inputs[i], calls);
        us_hook_remove(us_plugin_last_hook(plugin));
        assert_memory_equal(bytes, (const void *)test->function, sizeof bytes);
    }
}

TEST(a_moved_call_returns_to_the_function)
{
    const long return_address = enter_calls_at_once(calls_at_once);
    assert_int_equal(US_HOOK_FUNCTION(plugin, calls_at_once, counting_hook, next_case), 0);
    assert_int_equal(enter_calls_at_once(next_case), return_address);
}

TEST(both_pages_of_a_patch_get_their_protection_back)
{
    assert_int_equal(US_HOOK_FUNCTION(plugin, across_pages, counting_hook, next_case), 0);
    assert_int_equal(across_pages(1) + calls, 3);
    const uintptr_t addresses[] = {(uintptr_t)across_pages, (uintptr_t)across_pages + 4,
                                   (uintptr_t)next_case};
    for (size_t i = 0; i < US_COUNT(addresses); i++) {
        us_mapping mapping;
        assert_true(us_mapping_at(addresses[i], &mapping));
        assert_int_equal(mapping.protection, PROT_READ | PROT_EXEC);
    }
}

static uintptr_t no_function(const us_surroundings *surroundings, uintptr_t address)
{
    (void)surroundings;
    (void)address;
    return 0;
}

/* kmovd eax, k0; vpcmpeqb k0, zmm16, [rip + 0x100] with an immediate; ret */
TEST(instructions_that_capstone_lacks_are_still_moved)
{
    static const uint8_t bytes[] = {0xc5, 0xfb, 0x93, 0xc0, 0x62, 0xf3, 0x7d, 0x40,
                                    0x3f, 0x05, 0,    1,    0,    0,    0,    0xc3};
    const us_surroundings code = {{bytes, 0x1000, 0x1000 + sizeof bytes}, no_function};
    us_plan plan;
    assert_int_equal(us_plan_make(&plan, &us_x86_64, &code, 0x1000), 0);
    assert_int_equal(plan.moved_end, 0x1010);
    us_code trampoline = {.address = 0x0ffc - 0x20};
    us_plan_write_trampoline(&plan, &us_x86_64, &trampoline);
    assert_memory_equal(trampoline.bytes + 4 + 10, "\x20\x01\0\0\0\xc3", 6);

    trampoline = (us_code){.address = UINT64_C(1) << 32};
    us_plan_write_trampoline(&plan, &us_x86_64, &trampoline);
    assert_int_equal(trampoline.failure, US_EOUT_OF_REACH);
}

TEST(a_call_that_would_return_into_the_patch_is_refused)
{
    static const uint8_t bytes[] = {0xff, 0xd7, 0x48, 0xff, 0xc0, 0xc3}; /* call rdi; inc rax; ret */
    const us_surroundings code = {{bytes, 0x1000, 0x1000 + sizeof bytes}, no_function};
    us_plan plan;
    assert_int_equal(us_plan_make(&plan, &us_x86_64, &code, 0x1000), US_EINSTRUCTION);
}

typedef struct large {
    double sum;
    long rest[4];
} large;

__attribute__((noinline)) static large weigh(long a, long b, long c, long d, long e, long f, long g, long h,
                                             long i, ...)
{
    large result = {.rest = {a + 2 * b + 3 * c, 4 * d + 5 * e, 6 * f + 7 * g, 8 * h + 9 * i}};
    va_list doubles;
    va_start(doubles, i);
    for (int weight = 1; weight <= 9; weight++)
        result.sum += weight * va_arg(doubles, double);
    va_end(doubles);
    return result;
}

/* With a jump as the hook, only the engine's own code lies between caller and function. */
us_function next_weigh;
void jump_to_next_weigh(void);
#if defined(__x86_64__)
__asm__(".pushsection .text; jump_to_next_weigh: jmp *next_weigh(%rip); .popsection");
#else
__asm__(".pushsection .text; jump_to_next_weigh: adrp x16, next_weigh; ldr x16, [x16, :lo12:next_weigh]; br "
        "x16; .popsection");
#endif

TEST(every_argument_register_survives)
{
    __typeof__(weigh) *volatile call = weigh;
    assert_int_equal(us_hook_function(plugin, (us_function)call, jump_to_next_weigh, &next_weigh), 0);
    const large result = call(1, 2, 3, 4, 5, 6, 7, 8, 9, 1., 2., 3., 4., 5., 6., 7., 8., 9.);
    assert_true(result.sum == 285);
    assert_memory_equal(result.rest, ((long[]){14, 41, 85, 145}), sizeof result.rest);
}

static void count_and_reenter(us_call *call, void *data)
{
    (void)call;
    calls++;
    if (chdir(data) != 0) /* not seen, and leaves no errno */
        calls += 100;
}

static void refuse_root(us_call *call, void *data)
{
    (void)data;
    if (strcmp(US_ARGUMENT(call, const char *, 0), "/") == 0) {
        US_RESULT(call, int) = -1;
        errno = EACCES;
        us_call_skip(call);
    }
}

TEST(libc_is_intercepted_by_prototype)
{
    assert_int_equal(
        us_intercept_function(plugin, NULL, "int chdir(const char *path);", refuse_root, NULL, NULL), 0);
    assert_int_equal(
        us_intercept_function(plugin, NULL, "int chdir(const char *)", NULL, count_and_reenter, "Makefile"),
        0);
    assert_int_equal(chdir("no such folder"), -1);
    assert_int_equal(errno, ENOENT);
    assert_int_equal(calls, 101);
    assert_int_equal(chdir("/"), -1);
    assert_int_equal(errno, EACCES);
}

static void count_and_allocate(us_call *call, void *data)
{
    (void)data;
    calls++;
    free(us_call_arguments_text(call));
}

TEST(what_the_engine_itself_calls_can_be_hooked)
{
    static const char *const prototypes[] = {"void *malloc(size_t)", "void free(void *)",
                                             "int mprotect(void *, size_t, int)",
                                             "size_t strlen(const char *)", "int pthread_mutex_lock(void *)"};
#ifdef __SANITIZE_ADDRESS__
    skip(); /* these are the sanitizer's own, and it calls them before it can be re-entered */
#endif
    for (size_t i = 0; i < US_COUNT(prototypes); i++)
        if (us_intercept_function(plugin, NULL, prototypes[i], count_and_allocate, NULL, NULL) != 0)
            fail_msg("%s", us_hook_error());
    size_t (*volatile measure)(const char *) = strlen;
    calls = 0;
    const size_t length = measure("four");
    const long seen = calls;
    assert_int_equal(length, 4);
    assert_int_equal(seen, 1);
}

static void count_call(us_call *call, void *data)
{
    (void)call;
    (void)data;
    calls++;
}

static jmp_buf escape;

__attribute__((noinline)) static long jump_out(long value)
{
    if (value)
        longjmp(escape, 1);
    return value;
}

TEST(a_longjmp_past_an_interceptor_skips_only_its_after)
{
    const volatile case_function call = jump_out;
    assert_int_equal(
        us_intercept_function(plugin, (us_function)call, "long (long)", count_call, count_call, NULL), 0);
    for (volatile int round = 0; round < 100; round++)
        if (setjmp(escape) == 0)
            call(1);
    assert_int_equal(call(0), 0);
    assert_int_equal(calls, 102);
}

static long no_change(long value)
{
    return value;
}

static case_function table_slot = no_change, next_in_table;

static long table_hook(long value)
{
    return next_in_table(value);
}

static void do_nothing(us_call *call, void *data)
{
    (void)call;
    (void)data;
}

/* In a child, where the kernel ends it at its first system call but exit. qemu-user has no seccomp. */
static void call_in_confinement(void)
{
    us_intercept_function(plugin, NULL, "void *malloc(size_t)", count_call, NULL, NULL);
    us_intercept_function(plugin, NULL, "int pthread_mutex_lock(void *)", count_call, NULL, NULL);
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT);
    calls = 0;
    const long result = table_slot(1) + across_pages(1);
    syscall(SYS_exit, result == 3 && calls == 1 ? 0 : 1);
}

TEST(a_hooked_call_neither_allocates_nor_locks_nor_calls_the_kernel)
{
#ifdef __SANITIZE_ADDRESS__
    skip(); /* the sanitizer does all three */
#endif
    us_point_register("Table.slot", "long", "(long value)", (us_function *)&table_slot);
    assert_int_equal(US_HOOK(plugin, table_slot, table_hook, next_in_table), 0);
    assert_int_equal(us_intercept(plugin, "Table.slot", do_nothing, do_nothing, NULL), 0);
    assert_int_equal(US_HOOK_FUNCTION(plugin, across_pages, counting_hook, next_case), 0);
    const pid_t child = fork();
    if (child == 0)
        call_in_confinement();
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

TEST(refusals_give_their_reason)
{
    assert_int_equal(us_intercept_function(plugin, NULL, "int no_such(void)", NULL, NULL, NULL),
                     US_ENO_POINT);
    assert_string_equal(us_hook_error(), "this process has no function named 'no_such'");
    assert_int_equal(us_intercept_function(plugin, NULL, "int chdir", NULL, NULL, NULL), US_ESIGNATURE);
    assert_int_equal(
        us_intercept_function(plugin, NULL, "void *memcpy(void *, void *, size_t)", NULL, NULL, NULL),
        US_EINVALID);
    assert_int_equal(us_intercept_function(plugin, NULL, "int vfork(void)", NULL, NULL, NULL), US_EINVALID);
    assert_int_equal(us_hook_function(plugin, (us_function)&calls, (us_function)counting_hook, NULL),
                     US_ENOT_PATCHABLE);
    assert_non_null(strstr(us_hook_error(), "cannot be hooked: it is not in executable memory"));
    assert_int_equal(us_hook_function(plugin, NULL, (us_function)counting_hook, NULL), US_EINVALID);
}

TEST(a_compiled_plugin_hooks_libc_and_a_static_function_of_an_app)
{
    const char *const folders[] = {"hooks/include", NULL}, *const names[] = {"source.c"};
    const char *const app_text =
        "int getppid(void); int count; static int secret(int x) { return x + ++count; }\n"
        "int run(int x) { return secret(x) + getppid(); }";
    const char *const plugin_text =
        "#include <understudy/hook.h>\nint getppid(void); static int (*next)(void);\n"
        "static int orphan(void) { return 1000; }\n"
        "static void twice(us_call *call, void *data) { US_RESULT(call, int) *= 2; }\n"
        "int init(us_plugin *plugin) { US_HOOK_FUNCTION(plugin, getppid, orphan, next);\n"
        "  return us_intercept_function(plugin, 0, \"int secret(int x)\", 0, twice, 0); }";
    us_module *app = us_module_compile("app", names, &app_text, 1, folders, NULL);
    us_module *spy = us_module_compile("spy", names, &plugin_text, 1, folders, NULL);
    if (!app || !spy || us_plugin_install(plugin, (us_plugin_entry)us_module_function(spy, "init")) != 0)
        fail_msg("%s", us_hook_error());
    int (*const run)(int) = (int (*)(int))us_module_function(app, "run");
    assert_int_equal(run(20), 1042);
    assert_int_equal(getppid(), 1000);
    us_plugin_unload(plugin);
    assert_int_equal(run(20), 22 + getppid());
}

TEST(the_listing_shows_every_part_and_patches_nothing)
{
    const uint8_t first_byte = *(const uint8_t *)spins_in_patch;
    char *text = us_function_disassemble(us_find_function("spins_in_patch"), NULL);
    static const char *const parts[] = {"\noriginal\n", "\npatch", "\ntrampoline"};
    for (size_t i = 0; i < US_COUNT(parts); i++)
        assert_non_null(strstr(text, parts[i]));
    assert_int_equal(*(const uint8_t *)spins_in_patch, first_byte);
    free(text);
}

static bool stop_calling;

static void *keep_calling(void *unused)
{
    while (!US_CURRENT(stop_calling))
        if (spins_in_patch(5000) != 7 || across_pages(1) != 2)
            abort();
    return unused;
}

static void *sleep_with_signals_blocked(void *mutex)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    pthread_mutex_lock(mutex);
    pthread_mutex_unlock(mutex);
    return NULL;
}

/* The callers spend nearly all their time inside the bytes that are being replaced. */
TEST(patches_come_and_go_under_calling_threads)
{
    pthread_t threads[3];
    pthread_mutex_t held = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&held);
    for (size_t i = 0; i < US_COUNT(threads); i++)
        pthread_create(&threads[i], NULL, i ? keep_calling : sleep_with_signals_blocked, &held);
    for (int round = 0; round < 100; round++) {
        const long before = US_CURRENT(calls);
        assert_int_equal(US_HOOK_FUNCTION(plugin, spins_in_patch, counting_hook, next_case), 0);
        while (US_CURRENT(calls) == before)
            usleep(100);
        us_hook_remove(us_plugin_last_hook(plugin));
    }
    US_PUBLISH(stop_calling, true);
    pthread_mutex_unlock(&held);
    for (size_t i = 0; i < US_COUNT(threads); i++)
        pthread_join(threads[i], NULL);
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(hard_cases_are_right_or_refused),
        CASE(a_moved_call_returns_to_the_function),
        CASE(both_pages_of_a_patch_get_their_protection_back),
        CASE(instructions_that_capstone_lacks_are_still_moved),
        CASE(a_call_that_would_return_into_the_patch_is_refused),
        CASE(every_argument_register_survives),
        CASE(libc_is_intercepted_by_prototype),
        CASE(what_the_engine_itself_calls_can_be_hooked),
        CASE(a_longjmp_past_an_interceptor_skips_only_its_after),
        CASE(a_hooked_call_neither_allocates_nor_locks_nor_calls_the_kernel),
        CASE(refusals_give_their_reason),
        CASE(a_compiled_plugin_hooks_libc_and_a_static_function_of_an_app),
        CASE(the_listing_shows_every_part_and_patches_nothing),
        CASE(patches_come_and_go_under_calling_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
