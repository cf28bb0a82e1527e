#include "unit.h"

#include "base/text.h"
#include "os/events/logcat.h"
#include "shell/script.h"

static void assert_split(const char *line, const char *expected)
{
    us_strings words = {0};
    us_text shown = {0};
    assert_true(us_script_split(line, &words, NULL));
    US_EACH(word, words)
        us_text_printf(&shown, "[%s]", *word);
    assert_string_equal(us_text_string(&shown), expected);
    us_text_free(&shown);
    us_strings_free(&words);
}

static void assert_refused(const char *line, const char *reason)
{
    us_strings words = {0};
    us_exception *error = NULL;
    assert_false(us_script_split(line, &words, &error));
    assert_int_equal(words.count, 0);
    assert_non_null(strstr(us_exception_message(error), reason));
    us_exception_free(error);
}

TEST(quotes_as_a_posix_shell_does)
{
    assert_split(" \t", "");
    assert_split("# it's a comment", "");
    assert_split("a#b '#c' #d", "[a#b][#c]");
    assert_split("'' \"\" a'b c'\"d\"", "[][][ab cd]");
    assert_split("a\\ b '\\' \"\\\" \\n \\$\"", "[a b][\\][\" \\n $]");
    assert_split("a \\\n b\\\nc 'd\ne'", "[a][bc][d\ne]");
    assert_split("p/.A$B ~ * `x`", "[p/.A$B][~][*][`x`]");
}

TEST(unquotes_twice_after_adb_shell)
{
    assert_split("adb shell", "");
    assert_split("adb shell am 'a b' '' \"'c d&'\"", "[am][a][b][c d&]");
    assert_split("adb -d -s shell shell -t -e x ps -A", "[ps][-A]");
    assert_split("adb -s x install -r 'a b.apk'", "[pm][install][-r][a b.apk]");
    assert_split("adb logcat -d", "[logcat][-d]");
}

TEST(names_what_it_cannot_split)
{
    assert_refused("tap 'a", "the quote ' is never closed");
    assert_refused("tap a\\", "ends in a backslash");
    assert_refused("ps | grep a", "'|' is shell syntax");
    assert_refused("adb shell am start -d 'x?a&b'", "quote it twice");
    assert_refused("adb -s", "adb needs one of");
    char *long_line = memset(us_alloc(US_MAX_SCRIPT_LINE + 2), 'a', US_MAX_SCRIPT_LINE + 1);
    assert_refused(long_line, "limit of 4 MiB");
    for (size_t i = 0; i <= 200000; i += 2)
        long_line[i + 1] = ' ';
    long_line[200002] = '\0';
    assert_refused(long_line, "limit of 100000 words");
    us_free(long_line);
}

TEST(only_a_free_backslash_continues_a_line)
{
    assert_true(us_script_continues("a \\", &(char){0}));
    assert_true(us_script_continues("a \"b\\", &(char){0}));
    assert_false(us_script_continues("a \\\\", &(char){0}));
    assert_false(us_script_continues("a 'b\\", &(char){0}));
    assert_true(us_script_continues("it's # b\\", &(char){'"'}));
    assert_false(us_script_continues("a # b\\", &(char){0}));
}

static us_event warning(const char *message)
{
    return (us_event){.time_ns = 61234000000,
                      .process = "app",
                      .name = "Tag",
                      .pid = 12,
                      .tid = 345,
                      .details = json_pack("{ss ss}", "level", "W", "message", message)};
}

static void assert_logged(const char *form_name, const char *message, const char *expected)
{
    const us_event event = warning(message);
    us_logcat_form form;
    assert_true(us_logcat_find_form(form_name, &form));
    char *lines = us_logcat_format_as(&event, form, false);
    assert_string_equal(lines, expected);
    us_free(lines);
    json_decref(event.details);
}

TEST(logs_in_the_forms_of_logcat)
{
    assert_logged("threadtime", "a", "01-01 00:01:01.234    12   345 W Tag     : a\n");
    assert_logged("brief", "", "W/Tag     (   12): \n");
    assert_logged("tag", "a\n\n\033[2J\n", "W/Tag     : a\nW/Tag     : \nW/Tag     : \\u001b[2J\n");
    assert_logged("name", "a", "app              W/Tag: a\n");
}

TEST(filters_the_log_as_logcat_does)
{
    const us_event event = warning("a");
    assert_true(us_logcat_passes(&event, ""));
    assert_true(us_logcat_passes(&event, "Tag:w *:S"));
    assert_true(us_logcat_passes(&event, "*:S,Tag"));
    assert_false(us_logcat_passes(&event, "Tag:E"));
    assert_false(us_logcat_passes(&event, "Ta Tags *:E"));
    assert_false(us_logcat_is_filter("Tag:X"));
    assert_false(us_logcat_is_filter("Tag:"));
    json_decref(event.details);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quotes_as_a_posix_shell_does),
        cmocka_unit_test(unquotes_twice_after_adb_shell),
        cmocka_unit_test(names_what_it_cannot_split),
        cmocka_unit_test(only_a_free_backslash_continues_a_line),
        cmocka_unit_test(logs_in_the_forms_of_logcat),
        cmocka_unit_test(filters_the_log_as_logcat_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
