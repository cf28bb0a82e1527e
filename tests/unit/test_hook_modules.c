#include "unit.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <understudy/hook_host.h>
#include <unistd.h>

static const char *const include_folders[] = {"hooks/include", NULL};

static us_module *compile(const char *text, char **error)
{
    return us_module_compile("plugin spy", (const char *const[]){"some/spy.c"}, &text, 1, include_folders,
                             error);
}

static int call(const us_module *module, const char *name)
{
    assert_non_null(module);
    return ((int (*)(void))us_module_function(module, name))();
}

static void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("'%s' is not in:\n%s", part, text);
}

static void assert_refused(const char *text, const char *expected)
{
    char *error = NULL;
    assert_null(compile(text, &error));
    assert_contains(error, expected);
    assert_null(strchr(error, '\n'));
    free(error);
}

TEST(sources_link_with_each_other_and_with_the_host)
{
    const char *const texts[] = {"#include <understudy/hook.h>\nint counter = 40; int step(void);\n"
                                 "int run(void) { return us_point_exists(\"none\") + (counter += step()); }",
                                 "double cbrt(double); static int hidden(void) { return cbrt(8.5); } int "
                                 "step(void) { return hidden(); }"};
    us_module *module =
        us_module_compile("app", (const char *const[]){"a.c", "b.c"}, texts, 2, include_folders, NULL);
    assert_int_equal(call(module, "run"), 42);
    assert_int_equal(*(int *)us_module_variable(module, "counter"), 42);
    assert_null(us_module_function(module, "counter"));
    assert_null(us_module_function(module, "hidden"));
    assert_null(us_module_function(module, "cbrt"));

    size_t size = 0;
    const void *image = us_module_image(module, &size);
    us_module *copy = us_module_load("copy", image, size, NULL);
    assert_int_equal(call(copy, "run"), 42);
    assert_null(us_module_load("cut", image, size / 2, NULL));
    us_module_free(copy);
    us_module_free(module);
}

TEST(attributes_survive_a_libc_header)
{
    us_module *module = compile("#include <stdint.h>\n#include <understudy/hook.h>\n#include <stdio.h>\n"
                                "struct __attribute__((packed)) p { char c; int32_t i; };\n"
                                "int run(void) { return sizeof(struct p); }",
                                NULL);
    assert_int_equal(call(module, "run"), 5);
    us_module_free(module);
}

TEST(errors_name_file_and_line)
{
    assert_refused("\nint x = ;", "some/spy.c:2: ");
    assert_refused("int f(void)\n{\n    return typo();\n}",
                   "some/spy.c:3: implicit declaration of function 'typo'");
    assert_refused("int lost(void);\nint f(void)\n{\n    return lost();\n}",
                   "some/spy.c:4: undefined symbol 'lost'");
    assert_refused("int next(void); int f(void) { return next(); }", "undefined symbol 'next'");
    assert_refused("\n\n#include \"none.h\"\n", "some/spy.c:3: include file 'none.h' not found");
    assert_refused(
        "#include <understudy/hook.h>\nint (*slot)(int), (*next)(int); int mine(long x) { return 0; }\n"
        "int f(void) { return US_HOOK(0, slot, mine, next); }",
        "some/spy.c:3: pointer type mismatch");
}

TEST(no_source_can_end_or_hang_the_host)
{
    assert_refused("#pragma comment(option, \"-dumpversion\")\n", "some/spy.c");
    assert_refused("#pragma comment(option, \"-no-such-option\")\n", "some/spy.c");
    assert_refused("char a[2000000000], b[2000000000]; int f(void) { return a[0] + b[0]; }", "some/spy.c");
    enum { DEPTH = 400000 };
    char *nested = calloc(1, DEPTH + 16);
    memset(stpcpy(nested, "int x = "), '(', DEPTH);
    assert_refused(nested, "some/spy.c");
    free(nested);
}

TEST(a_file_that_is_no_library_is_refused)
{
    char *error = NULL;
    assert_null(us_module_open("plugin", "Makefile", &error));
    assert_contains(error, "Makefile: invalid ELF header");
    free(error);
}

static int original(int value)
{
    return value;
}

int (*us_test_slot)(int value) = original;

__attribute__((used, no_sanitize("address", "undefined"))) static int first_byte(const char *text)
{
    return text[0] + text[1] * text[2];
}

static void send_report(int signal, const char *report, void *data)
{
    if (write(*(const int *)data, report, strlen(report)) < 0 || signal == US_SIGNAL_WHERE)
        _exit(0);
}

static void ask_where(int signal)
{
    (void)signal;
    kill(getpid(), US_SIGNAL_WHERE);
}

/* Line 4 of the plugin is `statement`; line 6 is its typed hook and line 7 its interceptor. */
static const char *report_of(const char *statement, bool typed, int expected_signal)
{
    static char text[4096];
    snprintf(text, sizeof text,
             "#include <understudy/hook_host.h>\n"
             "extern int (*us_test_slot)(int); static int (*next)(int); size_t strlen(const char *); void "
             "abort(void);\n"
             "static int work(int *pointer) {\n%s\nreturn 0; }\n"
             "static int typed(int value) { return work(0) + next(value); }\n"
             "static void before(us_call *call, void *data) { work(0); }\n"
             "int init(us_plugin *plugin) { return %s; }",
             statement,
             typed ? "US_HOOK(plugin, us_test_slot, typed, next)"
                   : "us_intercept(plugin, \"*\", before, 0, 0)");
    us_module *module = compile(text, NULL);
    assert_non_null(module);
    int ends[2], status = 0;
    assert_int_equal(pipe(ends), 0);
    const pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        us_faults_install(send_report, &ends[1]);
        us_point_register("Test.slot", "int", "(int value)", (us_function *)&us_test_slot);
        us_intercept(us_plugin_new("outer", NULL), "*", NULL, NULL, NULL);
        us_plugin_install(us_plugin_new("spy", NULL), (us_plugin_entry)us_module_function(module, "init"));
        if (expected_signal == 0) {
            signal(SIGVTALRM, ask_where);
            setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 50000}, NULL);
        }
        _exit(us_test_slot(1));
    }
    close(ends[1]);
    const ssize_t length = read(ends[0], text, sizeof text - 1);
    text[length > 0 ? length : 0] = '\0';
    close(ends[0]);
    waitpid(child, &status, 0);
    assert_int_equal(WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status), expected_signal);
    us_module_free(module);
    return text;
}

#define CHAIN "    hook point: Test.slot\n    chain: outer -> [spy] -> original"

TEST(a_crash_names_line_point_and_chain)
{
    assert_string_equal(report_of("*pointer = 1;", true, SIGSEGV),
                        "SIGSEGV (invalid address 0x0) in plugin spy at some/spy.c:4\n"
                        "    at work (some/spy.c:4)\n    at typed (some/spy.c:6)\n" CHAIN);
    assert_string_equal(report_of("((void (*)(void))pointer)();", false, SIGSEGV),
                        "SIGSEGV (call to the invalid address 0x0) in plugin spy at some/spy.c:4\n"
                        "    at work (some/spy.c:4)\n    at before (some/spy.c:7)\n" CHAIN);
}

TEST(a_crash_inside_libc_names_the_caller)
{
    assert_contains(report_of("strlen((char *)8);", true, SIGSEGV), "in plugin spy at some/spy.c:4\n");
    assert_contains(report_of("abort();", false, SIGABRT), "SIGABRT (abort) in plugin spy at some/spy.c:4\n");
}

TEST(a_crash_in_a_trampoline_is_traced_to_its_caller)
{
    assert_int_equal(us_hook_function(NULL, NULL, NULL, NULL), US_EINVALID); /* links it into this program */
    const char *report =
        report_of("static int (*real)(void *); "
                  "us_hook_function(us_plugin_new(\"inner\", 0), us_find_function(\"first_byte\"), "
                  "(us_function)abort, (us_function *)&real); real(0);",
                  true, SIGSEGV);
    assert_contains(report, "\n    at first_byte (");
    assert_contains(report, "in plugin spy at some/spy.c:4\n");
}

TEST(an_overflow_is_reported_once)
{
    const char *report = report_of("char room[500]; room[0] = 1; work(pointer);", true, SIGSEGV);
    assert_contains(report, "SIGSEGV (stack overflow) in plugin spy at some/spy.c:");
    assert_contains(report, " times\n    at typed (some/spy.c:6)\n" CHAIN);
}

TEST(a_smashed_stack_still_gets_a_report)
{
    const char *report = report_of(
        "void **frame = __builtin_frame_address(0); frame[0] = frame[1] = (void *)24; *pointer = 1;", false,
        SIGSEGV);
    assert_contains(report, "in plugin spy at some/spy.c:4\n");
    assert_contains(report, CHAIN);
}

TEST(a_spinning_thread_says_where_it_is)
{
    const char *report = report_of("for (;;) pointer++;", true, 0);
    assert_contains(report, "stuck in plugin spy at some/spy.c:4\n");
    assert_contains(report, CHAIN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sources_link_with_each_other_and_with_the_host),
        cmocka_unit_test(attributes_survive_a_libc_header),
        cmocka_unit_test(errors_name_file_and_line),
        cmocka_unit_test(no_source_can_end_or_hang_the_host),
        cmocka_unit_test(a_file_that_is_no_library_is_refused),
        cmocka_unit_test(a_crash_names_line_point_and_chain),
        cmocka_unit_test(a_crash_inside_libc_names_the_caller),
        cmocka_unit_test(a_crash_in_a_trampoline_is_traced_to_its_caller),
        cmocka_unit_test(an_overflow_is_reported_once),
        cmocka_unit_test(a_smashed_stack_still_gets_a_report),
        cmocka_unit_test(a_spinning_thread_says_where_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
