#include "unit.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <understudy/hook_host.h>

typedef struct calculator_methods {
    int32_t (*add)(int32_t left, int32_t right);
    void (*absent)(void);
    double (*mix)(bool flag, int8_t small, float ratio, const char *label, uint64_t big, const int *cell);
    int8_t (*negate)(int8_t value);
} calculator_methods;

static char order[256];
static _Thread_local bool recording;
static calculator_methods table, next;
static us_plugin *first, *second;

static void note(const char *word, const char *suffix)
{
    if (recording)
        snprintf(order + strlen(order), sizeof order - strlen(order), "%s%s%s", *order ? " " : "", word,
                 suffix);
}

static int32_t add(int32_t left, int32_t right)
{
    note("add", "");
    return left + right;
}

static int32_t subtract(int32_t left, int32_t right)
{
    return left - right;
}

static double mix(bool flag, int8_t small, float ratio, const char *label, uint64_t big, const int *cell)
{
    return flag + small + (double)ratio + (double)strlen(label) + (double)big + (cell ? *cell : 0);
}

static int8_t negate(int8_t value)
{
    return (int8_t)-value;
}

static int32_t typed_add(int32_t left, int32_t right)
{
    note("typed", "");
    return US_CURRENT(next.add)(left, right);
}

static void note_before(us_call *call, void *data)
{
    (void)call;
    note(data, "<");
}

static void note_after(us_call *call, void *data)
{
    (void)call;
    note(data, ">");
}

static int set_up(void **state)
{
    (void)state;
    table = (calculator_methods){add, NULL, mix, negate};
    us_point_register("Calculator.add", "int32_t", "(int32_t left, int32_t right)",
                      (us_function *)&table.add);
    us_point_register(
        "Calculator.mix", "double",
        "(_Bool flag, int8_t small, float ratio, const char*label, uint64_t big, const int *cell)",
        (us_function *)&table.mix);
    us_point_register("Calculator.negate", "int8_t", "(int8_t)", (us_function *)&table.negate);
    first = us_plugin_new("first", (const char *const[]){"key=old", "keys=no", "key=a=b", "flag", NULL});
    second = us_plugin_new("second", NULL);
    order[0] = '\0';
    recording = true;
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    us_plugin_unload(first);
    us_plugin_unload(second);
    return table.mix == mix && table.negate == negate ? 0 : -1;
}

TEST(signatures_are_respelled_or_refused)
{
    us_signature *signature = us_signature_parse(
        "const  char*",
        "( us_thing**out,unsigned long, void (*done)(int, int), char *argv[], const size_t, "
        "const char *const *names, enum mode mode )",
        NULL);
    static const char *const expected[][2] = {{"us_thing **", "out"},        {"unsigned long", ""},
                                              {"void (*)(int,int)", "done"}, {"char *[]", "argv"},
                                              {"const size_t", ""},          {"const char *const *", "names"},
                                              {"enum mode", "mode"}};
    assert_non_null(signature);
    assert_string_equal(us_signature_result_type(signature), "const char *");
    assert_int_equal(us_signature_count(signature), US_COUNT(expected));
    for (size_t i = 0; i < US_COUNT(expected); i++) {
        assert_string_equal(us_signature_type(signature, i), expected[i][0]);
        assert_string_equal(us_signature_name(signature, i), expected[i][1]);
    }
    us_signature_free(signature);

    static const char *const refused[][2] = {{"(struct big value)", "struct big"},
                                             {"(int a, ...)", "'...'"},
                                             {"(int a", "brackets"},
                                             {"", "brackets"},
                                             {")", "brackets"},
                                             {"(int a,)", "''"},
                                             {"(int a, void)", "void"},
                                             {"(long double x)", "long double"},
                                             {"(int a) b", "brackets"},
                                             {"(*)", "'*'"}};
    for (size_t i = 0; i < US_COUNT(refused); i++) {
        char *error = NULL;
        assert_null(us_signature_parse("void", refused[i][0], &error));
        assert_non_null(strstr(error, refused[i][1]));
        free(error);
    }
}

TEST(random_prototypes_never_overrun)
{
    static const char *const pieces[] = {"(",   ")",     ",", "*", " ",      "a",
                                         "int", "_Bool", "[", "]", "const ", "void"};
    unsigned seed = 6, accepted = 0;
    for (int round = 0; round < 20000; round++) {
        char text[128] = "(";
        char *end = text + 1;
        for (int count = rand_r(&seed) % 12; count > 0; count--)
            end = stpcpy(end, pieces[rand_r(&seed) % US_COUNT(pieces)]);
        stpcpy(end, ")");
        us_signature *signature = us_signature_parse("int", text, NULL);
        for (size_t i = 0; signature && i < us_signature_count(signature); i++)
            assert_true(us_signature_type(signature, i)[0] != '\0');
        accepted += signature != NULL;
        us_signature_free(signature);
    }
    assert_true(accepted > 1000);
}

TEST(invoke_writes_only_the_declared_result)
{
    int8_t value = 5, results[2] = {0, 77};
    us_signature_invoke(us_point_signature(us_point_find("Calculator.negate")), (us_function)negate,
                        (void *[]){&value}, results);
    assert_int_equal(results[0], -5);
    assert_int_equal(results[1], 77);
}

TEST(chains_run_by_priority_then_by_addition)
{
    assert_int_equal(us_intercept(first, "Calculator.a*", note_before, note_after, "a"), 0);
    assert_int_equal(US_HOOK(first, table.add, typed_add, next.add), 0);
    us_plugin_set_priority(second, 10);
    assert_int_equal(us_intercept(second, "*.add", note_before, note_after, "b"), 0);
    assert_int_equal(table.add(2, 3), 5);
    assert_string_equal(order, "b< a< typed add a> b>");

    const us_plugin *plugins[4];
    assert_int_equal(us_point_plugins(us_point_find("Calculator.add"), plugins, 4), 2);
    assert_ptr_equal(plugins[0], second);
    us_plugin_hide(second);
    assert_int_equal(us_point_plugins(us_point_find("Calculator.add"), plugins, 4), 1);
    assert_int_equal(us_plugin_hook_count(first), 2);
}

TEST(typed_hooks_are_called_directly_and_leave_no_trace)
{
    assert_int_equal(US_HOOK(first, table.add, typed_add, next.add), 0);
    assert_true(table.add == typed_add && next.add == add);
    assert_int_equal(US_HOOK(second, table.add, typed_add, next.add), US_EINVALID);
    assert_int_equal(us_point_set_original((us_function *)&table.add, (us_function)subtract), 0);
    assert_int_equal(table.add(5, 3), 2);
    us_plugin_unload(first);
    assert_true(table.add == subtract);
    assert_int_equal(US_HOOK(first, table.add, typed_add, next.add), US_EINVALID);
}

static void double_left(us_call *call, void *data)
{
    (void)data;
    *(int32_t *)us_call_argument_named(call, "left") *= 2;
    *us_call_state(call) = "kept";
}

static void negate_result(us_call *call, void *data)
{
    (void)data;
    note(*us_call_state(call), "");
    US_RESULT(call, int32_t) *= -1;
}

static void proceed_twice(us_call *call, void *data)
{
    (void)data;
    us_call_proceed(call);
    US_ARGUMENT(call, int8_t, 0) = (int8_t)(US_RESULT(call, int8_t) * -2);
    us_call_proceed(call);
}

TEST(hooks_change_arguments_and_results)
{
    us_intercept(first, "Calculator.add", double_left, negate_result, NULL);
    us_replace(first, "Calculator.negate", proceed_twice, NULL);
    assert_int_equal(table.add(10, 1), -21);
    assert_string_equal(order, "add kept");
    assert_int_equal(table.negate(4), -8);
}

static const void *thrown;

static const void *pending(void)
{
    return thrown;
}

static void skip_or_throw(us_call *call, void *data)
{
    if (US_ARGUMENT(call, int32_t, 0) == 1)
        us_call_skip(call);
    if (US_ARGUMENT(call, int32_t, 0) == 2)
        thrown = data;
}

TEST(skipping_or_throwing_leaves_out_the_later_hooks)
{
    us_hooks_set_pending_check(pending);
    us_intercept(first, "Calculator.add", note_before, note_after, "a");
    us_intercept(first, "Calculator.add", skip_or_throw, note_after, "b");
    us_intercept(first, "Calculator.add", note_before, note_after, "c");
    assert_int_equal(table.add(1, 5), 0);
    assert_int_equal(table.add(2, 5), 0);
    assert_string_equal(order, "a< b> a> a< b> a>");
    assert_int_equal(table.add(3, 5), 8); /* an exception that was already pending skips nothing */
    us_hooks_set_pending_check(NULL);
}

static void remove_self(us_call *call, void *data)
{
    us_hook_remove(us_call_hook(call));
    us_intercept(second, "Calculator.add", note_before, NULL, data);
}

TEST(hooks_come_and_go_during_a_call)
{
    us_intercept(first, "Calculator.add", remove_self, note_after, "x");
    table.add(1, 1);
    table.add(1, 1);
    assert_string_equal(order, "add x> x< add");
}

static void note_undo(void *data)
{
    note(data, "");
}

static int half_good_entry(us_plugin *plugin)
{
    us_plugin_defer(plugin, note_undo, "one");
    us_plugin_defer(plugin, note_undo, "two");
    us_intercept(plugin, "Calculator.*", note_before, NULL, "a");
    us_intercept(plugin, "Calculator.ad", note_before, NULL, "a");
    return 0;
}

TEST(a_plugin_is_installed_whole_or_not_at_all)
{
    assert_int_equal(us_plugin_install(first, half_good_entry), US_ENO_POINT);
    assert_string_equal(us_hook_error(),
                        "no hook point matches 'Calculator.ad'; did you mean 'Calculator.add'?");
    assert_string_equal(order, "two one");
    assert_true(table.add == add);
    us_intercept(second, "Calculater.*", NULL, NULL, NULL);
    assert_string_equal(us_hook_error(),
                        "no hook point matches 'Calculater.*'; did you mean 'Calculator.*'?");
}

TEST(plugins_have_arguments)
{
    assert_string_equal(us_plugin_argument(first, "key", NULL), "a=b");
    assert_string_equal(us_plugin_argument(first, "flag", NULL), "");
    assert_string_equal(us_plugin_argument(first, "ke", "none"), "none");
}

TEST(swaps_are_undone_in_any_order)
{
    static const char *singleton = "original";
    us_plugin_swap(first, &singleton, "first");
    us_plugin_swap(second, &singleton, "second");
    us_plugin_unload(first);
    assert_string_equal(singleton, "second");
    us_plugin_unload(second);
    assert_string_equal(singleton, "original");
}

static void describe_and_proceed(us_call *call, void *data)
{
    (void)data;
    us_call_proceed(call);
    char *arguments = us_call_arguments_text(call), *result = us_call_result_text(call);
    snprintf(order, sizeof order, "%zu %s(%s) = %s", us_call_slot_index(call), us_call_method(call),
             arguments, result);
    free(arguments);
    free(result);
}

static char *print_cell(const void *cell)
{
    return strdup(*(const int *)cell ? "full" : "empty");
}

TEST(a_proxy_sends_a_whole_table_to_one_handler)
{
    calculator_methods target = {subtract, abort, mix, negate};
    const calculator_methods *proxy = US_PROXY(first, table, &target, describe_and_proceed, NULL);
    assert_true(proxy->absent == abort);
    assert_int_equal(proxy->add(1, 3), -2);
    assert_string_equal(order, "0 add(left=1, right=3) = -2");
    us_printer_register("int *", print_cell);
    assert_true(proxy->mix(true, -3, 0.5F, "a\"\n", 100, &(int){2}) == 103.5);
    assert_string_equal(
        order, "2 mix(flag=true, small=-3, ratio=0.5, label=\"a\\\"\\n\", big=100, cell=full) = 103.5");

    us_plugin_unload(first);
    order[0] = '\0';
    assert_int_equal(proxy->negate(1), -1);
    assert_string_equal(order, "");
    assert_null(US_PROXY(second, target, &target, describe_and_proceed, NULL));
}

static void answer_seven(us_call *call, void *data)
{
    (void)data;
    US_RESULT(call, int8_t) = -7;
}

TEST(a_closure_falls_silent_with_its_owner)
{
    const us_signature *signature = us_point_signature(us_point_find("Calculator.negate"));
    int8_t (*const closure)(int8_t) =
        (int8_t(*)(int8_t))us_closure_new(first, "seven", signature, answer_seven, NULL);
    assert_int_equal(closure(1), -7);
    us_plugin_unload(first);
    assert_int_equal(closure(1), 0);
}

static bool stop_calling;
static size_t wrong_answers, hooked_calls;

static void *keep_calling(void *unused)
{
    for (int32_t i = 0; !US_CURRENT(stop_calling); i = (i + 1) % 1000)
        if (US_CURRENT(table.add)(i, 1) != i + 1)
            __atomic_fetch_add(&wrong_answers, 1, __ATOMIC_RELAXED);
    return unused;
}

static void count_call(us_call *call, void *data)
{
    (void)call;
    __atomic_fetch_add((size_t *)data, 1, __ATOMIC_RELAXED);
}

static void *keep_hooking(void *typed)
{
    for (int round = 0; round < 2000 || US_CURRENT(hooked_calls) < 1000; round++) {
        us_plugin *plugin = us_plugin_new("passing", NULL);
        us_plugin_set_priority(plugin, round % 3);
        us_intercept(plugin, "Calculator.*", count_call, NULL, &hooked_calls);
        if (typed && US_HOOK(plugin, table.add, typed_add, next.add) != 0)
            __atomic_fetch_add(&wrong_answers, 1, __ATOMIC_RELAXED);
        us_plugin_unload(plugin);
    }
    return NULL;
}

TEST(hooks_come_and_go_under_calling_threads)
{
    pthread_t callers[2], hookers[2];
    for (size_t i = 0; i < 2; i++) {
        pthread_create(&callers[i], NULL, keep_calling, NULL);
        pthread_create(&hookers[i], NULL, keep_hooking, i ? "typed" : NULL);
    }
    for (size_t i = 0; i < 2; i++)
        pthread_join(hookers[i], NULL);
    __atomic_store_n(&stop_calling, true, __ATOMIC_RELEASE);
    for (size_t i = 0; i < 2; i++)
        pthread_join(callers[i], NULL);
    assert_int_equal(wrong_answers, 0);
    assert_true(table.add == add);
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(signatures_are_respelled_or_refused),
        CASE(random_prototypes_never_overrun),
        CASE(invoke_writes_only_the_declared_result),
        CASE(chains_run_by_priority_then_by_addition),
        CASE(typed_hooks_are_called_directly_and_leave_no_trace),
        CASE(hooks_change_arguments_and_results),
        CASE(skipping_or_throwing_leaves_out_the_later_hooks),
        CASE(hooks_come_and_go_during_a_call),
        CASE(a_plugin_is_installed_whole_or_not_at_all),
        CASE(plugins_have_arguments),
        CASE(swaps_are_undone_in_any_order),
        CASE(a_proxy_sends_a_whole_table_to_one_handler),
        CASE(a_closure_falls_silent_with_its_owner),
        CASE(hooks_come_and_go_under_calling_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
