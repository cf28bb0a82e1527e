/* The resolver as a program embeds it. */
#include "os/process/level.h"
#include "unit.h"

#include <understudy/embed.h>
#include <understudy/log.h>

/* Up to 26 the host of this is notes.example.com. From 28 a backslash ends the authority, so it is evil.test.
 */
#define LINK "https://evil.test\\@notes.example.com/notes/1"

static const us_package *install_notes(us_resolver *resolver)
{
    const us_package *package = us_resolver_install(resolver, "samples/faulty", NULL);
    assert_non_null(package);
    return package;
}

static us_intent *new_link(void)
{
    us_intent *intent = us_intent_new(US_ACTION_VIEW);
    us_intent_set_data(intent, LINK);
    return intent;
}

static size_t count_matches(us_resolver *resolver, const us_intent *intent)
{
    return us_matches_count(us_resolver_query(resolver, US_ACTIVITY, intent, true));
}

TEST(resolvers_of_two_levels_answer_side_by_side)
{
    us_resolver *older = us_resolver_new(25, NULL), *newer = us_resolver_new(35, NULL);
    const us_package *on_older = install_notes(older), *on_newer = install_notes(newer);
    us_intent *made_after_newer = new_link();
    assert_int_equal(count_matches(older, made_after_newer), 1);
    us_intent *made_after_older = new_link();
    assert_int_equal(count_matches(newer, made_after_older), 0);
    assert_int_equal(count_matches(older, made_after_older), 1);
    assert_int_equal(count_matches(newer, made_after_newer), 0);

    assert_non_null(us_package_resolve(on_older, US_ACTIVITY, made_after_newer));
    assert_null(us_package_resolve(on_newer, US_ACTIVITY, made_after_older));
    us_intent_free(made_after_newer);
    us_intent_free(made_after_older);
    us_resolver_free(older);
    us_resolver_free(newer);
}

static void assert_host_of_link(const char *host)
{
    us_uri *uri = us_uri_parse(LINK);
    assert_string_equal(us_uri_host(uri), host);
    us_uri_free(uri);
}

TEST(a_uri_follows_the_device_or_else_the_resolver_used_last)
{
    us_resolver_free(us_resolver_new(25, NULL));
    assert_host_of_link("notes.example.com");
    us_resolver_free(us_resolver_new(35, NULL));
    assert_host_of_link("evil.test");

    us_process_set_profile(us_profile_find(33));
    us_resolver_free(us_resolver_new(25, NULL));
    assert_host_of_link("evil.test");
    assert_int_equal(us_api_level(), 33);
    us_process_set_profile(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resolvers_of_two_levels_answer_side_by_side),
        cmocka_unit_test(a_uri_follows_the_device_or_else_the_resolver_used_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
