#include "unit.h"

#include "base/json.h"
#include "base/map.h"
#include "base/profile.h"
#include "base/suggest.h"
#include "base/utf8.h"
#include "base/vector.h"

#include <understudy/exception.h>

TEST(printable_text_cannot_steer_a_terminal)
{
    us_text text = {0};
    us_text_add_printable(&text, "é\x1b[2J\n\xff\xc0\x80\xc2\x9b");
    assert_string_equal(text.bytes, "é\\u001b[2J\\n\\xff\\u0000\\u009b");
    us_text_free(&text);
}

TEST(shell_words_are_quoted_only_when_needed)
{
    us_text text = {0};
    us_text_add_shell_word(&text, "a/b.C");
    us_text_add_shell_word(&text, "it's $x");
    us_text_add_shell_word(&text, "");
    assert_string_equal(text.bytes, "a/b.C'it'\\''s $x'''");
    us_text_free(&text);
}

TEST(nul_survives_json)
{
    json_t *value = us_json_string("a\xc0\x80z");
    assert_int_equal(json_string_length(value), 3);
    char *back = us_json_to_string(value);
    assert_string_equal(back, "a\xc0\x80z");
    us_free(back);
    json_decref(value);
}

TEST(java_hash_counts_utf16_units)
{
    assert_int_equal(us_java_hash("hello"), 99162322);
    assert_int_equal(us_java_hash("😀"), 0xd83d * 31 + 0xde00);
}

TEST(map_keeps_every_key_as_it_grows)
{
    us_strings keys = {0};
    us_map map = {0};
    for (int i = 0; i < 1000; i++) {
        US_PUSH(keys, us_format("key%d", i));
        us_map_put(&map, US_LAST(keys), US_LAST(keys));
    }
    US_EACH(key, keys)
        assert_ptr_equal(us_map_get(&map, *key), *key);
    assert_null(us_map_get(&map, "other"));
    us_map_free(&map);
    us_strings_free(&keys);
}

TEST(only_near_names_are_suggested)
{
    us_suggestion near = {.typed = "reslove"}, far = {.typed = "zebra"};
    us_suggestion_offer(&near, "run");
    us_suggestion_offer(&near, "resolve");
    us_suggestion_offer(&far, "resolve");
    assert_string_equal(us_suggestion_hint(&near), "; did you mean 'resolve'?");
    assert_string_equal(us_suggestion_hint(&far), "");
}

TEST(a_thrown_exception_is_pending_until_caught)
{
    us_throw(US_ILLEGAL_STATE, "code %d", 7);
    assert_true(us_exception_is(us_thrown(), US_ILLEGAL_STATE));
    us_exception *exception = us_catch();
    assert_null(us_thrown());
    assert_string_equal(us_exception_text(exception), "java.lang.IllegalStateException: code 7");
    us_exception_free(exception);
}

TEST(profiles_know_their_ranges)
{
    assert_null(us_profile_find(27));
    assert_true(us_profile_within(us_profile_find(28), US_LEVELS(26, 28)));
    assert_false(us_profile_within(us_profile_find(28), US_UNTIL(26)));
}

TEST(a_history_gives_the_latest_change_at_or_below_a_level)
{
    static const us_number_change steady[] = US_HISTORY(7);
    static const us_number_change changing[] = US_HISTORY(1, US_FROM(26, 2), US_FROM(34, 1), US_FROM(29, 3));
    static const int32_t expected[][2] = {{24, 1}, {25, 1}, {26, 2}, {28, 2},
                                          {29, 3}, {33, 3}, {34, 1}, {36, 1}};
    for (size_t i = 0; i < US_COUNT(expected); i++) {
        assert_int_equal(US_VALUE_ON(steady, expected[i][0]), 7);
        assert_int_equal(US_VALUE_ON(changing, expected[i][0]), expected[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(printable_text_cannot_steer_a_terminal),
        cmocka_unit_test(shell_words_are_quoted_only_when_needed),
        cmocka_unit_test(nul_survives_json),
        cmocka_unit_test(java_hash_counts_utf16_units),
        cmocka_unit_test(map_keeps_every_key_as_it_grows),
        cmocka_unit_test(only_near_names_are_suggested),
        cmocka_unit_test(a_thrown_exception_is_pending_until_caught),
        cmocka_unit_test(profiles_know_their_ranges),
        cmocka_unit_test(a_history_gives_the_latest_change_at_or_below_a_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
