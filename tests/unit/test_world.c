/* The package manager's state, which `understudy resolve` never changes, and its hook points. */
#include "os/process/level.h"
#include "package/load.h"
#include "resolve/links.h"
#include "resolve/traps.h"
#include "unit.h"

#define TAKES(action, more) \
    "<intent-filter><action android:name='" action "'/><category android:name='" US_CATEGORY_DEFAULT \
    "'/>" more "</intent-filter>"
#define ACTIVITY(filters) "<activity android:name='.A' android:exported='true'>" filters "</activity>"
#define WEB(data) \
    ACTIVITY(TAKES(US_ACTION_VIEW, "<category android:name='" US_CATEGORY_BROWSABLE \
                                   "'/><data android:scheme='https' " data "/>"))

static us_world *world;
static US_VECTOR(us_package *) packages;
static us_text warnings;

static void collect(const char *tag, const char *message)
{
    us_text_printf(&warnings, "%s: %s\n", tag, message);
}

static void boot(int32_t api)
{
    us_world_free(world);
    us_process_set_profile(us_profile_find(api));
    world = us_world_new(us_process_profile());
    world->log = collect;
    us_text_clear(&warnings);
}

static int clean_up(void **state)
{
    (void)state;
    us_world_free(world);
    US_EACH(package, packages)
        us_package_free(*package);
    US_VECTOR_FREE(packages);
    us_text_free(&warnings);
    return 0;
}

static const us_package *parse(const char *name, const char *head, const char *body)
{
    char *manifest = us_format("<manifest xmlns:android='http://schemas.android.com/apk/res/android' "
                               "package='%s'>%s<application>%s</application></manifest>",
                               name, head, body);
    US_PUSH(packages, us_package_parse(manifest, name, world->profile, NULL));
    us_free(manifest);
    assert_non_null(US_LAST(packages));
    return US_LAST(packages);
}

static us_installed *install(const char *name, const char *head, const char *body)
{
    us_installed *installed = us_world_install(world, parse(name, head, body), 0, NULL);
    assert_non_null(installed);
    return installed;
}

static us_query start_of(const us_intent *intent)
{
    return (us_query){
        .world = world, .intent = intent, .flags = US_QUERY_DEFAULT_ONLY, .caller_uid = US_UID_SHELL};
}

/* The package that the shell's start reaches, or the outcome's name. */
static const char *start(const char *uri)
{
    us_intent *intent = us_intent_parse_uri(uri, NULL);
    const us_query query = start_of(intent);
    us_resolution resolution;
    us_world_resolve(&query, &resolution);
    us_resolution_release(&resolution);
    us_intent_free(intent);
    return resolution.outcome == US_OUTCOME_START ? resolution.component->package->name
                                                  : us_outcome_name(resolution.outcome);
}

static void choose(const char *uri, const char *package, bool always)
{
    us_intent *intent = us_intent_parse_uri(uri, NULL);
    const us_query query = start_of(intent);
    assert_true(us_world_set_chosen(
        &query, us_package_next(us_world_find(world, package)->package, US_ACTIVITY, NULL), always));
    us_intent_free(intent);
}

#define GO "intent:#Intent;action=go;end"

TEST(a_preference_holds_until_a_new_candidate_comes)
{
    boot(35);
    install("p.a", "", ACTIVITY(TAKES("go", "")));
    install("p.b", "", ACTIVITY(TAKES("go", "")));
    choose(GO, "p.b", false);
    assert_string_equal(start(GO), "chooser");
    choose(GO, "p.b", true);
    assert_string_equal(start(GO), "p.b");
    install("p.c", "", ACTIVITY(TAKES("go", "")));
    assert_string_equal(start(GO), "chooser");
    assert_string_equal(
        warnings.bytes,
        "PackageManager: Result set changed, dropping preferred activity for Intent { act=go } type null\n");
    us_world_uninstall(world, "p.c");
    assert_string_equal(start(GO), "chooser");
}

TEST(a_lost_candidate_voids_a_preference_only_before_28)
{
    for (int32_t api = 26; api <= 28; api += 2) {
        boot(api);
        install("p.a", "", ACTIVITY(TAKES("go", "")));
        install("p.b", "", ACTIVITY(TAKES("go", "")));
        install("p.c", "", ACTIVITY(TAKES("go", "")));
        choose(GO, "p.b", true);
        us_world_uninstall(world, "p.c");
        assert_string_equal(start(GO), api == 26 ? "chooser" : "p.b");
    }
}

TEST(web_links_follow_approvals_and_the_default_browser)
{
    for (int32_t api = 28; api <= 33; api += 5) {
        boot(api);
        us_installed *first = install("p.first", "", WEB("android:host='*.test'"));
        us_installed *second = install("p.second", "", WEB("android:host='a.test'"));
        install("p.browser", "", WEB(""));
        install("p.other", "", WEB(""));
        choose("https://example.org/", "p.other", true);
        assert_string_equal(start("https://a.test/"), api == 28 ? "chooser" : "p.other");
        us_world_approve_host(world, second, "a.test");
        us_world_approve_host(world, first, "a.test");
        assert_string_equal(start("https://a.test/"), api == 28 ? "p.first" : "p.second");
        assert_string_equal(start("https://b.test/"), api == 28 ? "p.first" : "p.other");
    }
}

TEST(the_enabled_state_outlives_an_update)
{
    boot(35);
    const int32_t uid = install("p.a", "", ACTIVITY(TAKES("go", "")))->uid;
    assert_true(us_world_set_enabled(world, "p.a", "p.a.A", US_STATE_DISABLED, NULL));
    const us_package *update = parse("p.a", "", "<activity android:name='.New'/>" ACTIVITY(TAKES("go", "")));
    assert_int_equal(us_world_install(world, update, US_INSTALL_REPLACE, NULL)->uid, uid);
    assert_string_equal(start(GO), "not-found");
    assert_true(us_world_set_enabled(world, "p.a", "p.a.A", US_STATE_ENABLED, NULL));
    assert_string_equal(start(GO), "p.a");
    assert_true(us_world_set_enabled(world, "p.a", NULL, US_STATE_DISABLED_USER, NULL));
    assert_string_equal(start(GO), "not-found");

    us_exception *error = NULL;
    assert_false(us_world_set_enabled(world, "p.a", "p.a.B", US_STATE_ENABLED, &error));
    assert_string_equal(us_exception_message(error), "Component class p.a.B does not exist in p.a");
    us_exception_free(error);
}

TEST(a_stopped_package_is_left_out_when_the_intent_says_so)
{
    static const char excluding[] = "intent:#Intent;action=go;launchFlags=0x10;end";
    boot(28);
    us_installed *installed = install("p.a", "", ACTIVITY(TAKES("go", "")));
    assert_string_equal(start(excluding), "not-found");
    assert_string_equal(start("intent:#Intent;action=go;launchFlags=0x30;end"), "p.a");
    installed->stopped = false;
    assert_string_equal(start(excluding), "p.a");
}

TEST(only_run_time_permissions_can_be_granted)
{
    static const char camera[] = "android.permission.CAMERA";
    boot(35);
    const int32_t uid = install("p.a",
                                "<uses-permission android:name='android.permission.CAMERA'/><uses-permission "
                                "android:name='android.permission.REBOOT'/>",
                                "")
                            ->uid;
    assert_false(us_world_holds_permission(world, uid, camera));
    assert_true(us_world_grant(world, "p.a", camera, true, NULL));
    assert_true(us_world_holds_permission(world, uid, camera));
    assert_true(us_world_grant(world, "p.a", camera, false, NULL));
    assert_false(us_world_holds_permission(world, uid, camera));
    assert_false(us_world_grant(world, "p.a", "android.permission.REBOOT", true, NULL));
    assert_false(us_world_grant(world, "p.a", "android.permission.READ_SMS", true, NULL));
}

TEST(a_package_becomes_visible_to_one_that_it_reached)
{
    boot(33);
    const int32_t viewer = install("p.viewer", "", "")->uid;
    const us_package *other = install("p.other", "", "")->package;
    assert_false(us_world_can_see(world, viewer, other));
    us_world_make_visible(world, viewer, other);
    assert_true(us_world_can_see(world, viewer, other));
}

static int32_t match_anything(const us_filter *filter, const us_intent *intent, const char *type)
{
    (void)filter;
    (void)intent;
    (void)type;
    return US_MATCH_CATEGORY_HOST;
}

static const us_component *choose_the_last(const us_query *query, const us_intent *intent,
                                           const us_matches *matches)
{
    (void)query;
    (void)intent;
    return us_matches_component(matches, us_matches_count(matches) - 1);
}

TEST(hooks_change_the_steps)
{
    boot(35);
    install("p.a", "", WEB("android:host='a.test'"));
    install("p.b", "", WEB("android:host='b.test'"));
    const us_intent_filter_methods filter_steps = us_intent_filter_table;
    const us_resolver_methods resolver_steps = us_resolver_table;
    assert_string_equal(start("https://c.test/"), "not-found");
    us_intent_filter_table.match = match_anything;
    assert_string_equal(start("https://c.test/"), "chooser");
    us_resolver_table.chooseBestActivity = choose_the_last;
    assert_string_equal(start("https://c.test/"), "p.b");
    us_intent_filter_table = filter_steps;
    us_resolver_table = resolver_steps;
}

TEST(an_intent_resolves_within_a_package_that_is_not_installed)
{
    boot(35);
    const us_package *guest = parse("p.guest", "<uses-sdk android:targetSdkVersion='21'/>",
                                    "<activity android:name='.A'>" TAKES("go", "") "</activity>");
    us_intent *intent = us_intent_new("go");
    assert_string_equal(us_package_resolve(guest, US_ACTIVITY, intent)->name, "p.guest.A");
    assert_null(us_package_query(guest, US_ACTIVITY, intent, 1));
    assert_null(us_package_resolve(guest, US_SERVICE, intent));
    us_intent_set_class(intent, "p.elsewhere", "p.guest.A");
    assert_null(us_package_resolve(guest, US_ACTIVITY, intent));
    us_intent_free(intent);
}

TEST(a_filter_shows_its_own_pitfalls)
{
    static const char *const cases[][2] = {
        {WEB("android:host='*.a.test' android:pathPattern='/.*/edit'"), ""},
        {WEB("android:host='a.test' android:pathPattern='.*\\\\.zip'"), "no-backtracking "},
        {WEB("android:host='a.test' android:pathAdvancedPattern='/.*x'"), "no-backtracking "},
        {WEB("android:host='a.test' android:path='a/*?b=%20'"),
         "path-without-slash query-in-path encoded-path wildcard-in-literal "},
        {WEB("android:host='a.*' android:port='443'"), "host-wildcard default-port "},
        {WEB("android:path='/a'"), "path-without-host "},
        {ACTIVITY(TAKES("go", "<data android:scheme='App:'/>")), "scheme-case scheme-punctuation "},
    };
    boot(35);
    for (size_t i = 0; i < US_COUNT(cases); i++) {
        us_pitfalls pitfalls = {0};
        us_text names = {0};
        us_filter_pitfalls(parse("p.a", "", cases[i][0])->components.items[0].filters.items[0], US_ACTIVITY,
                           &pitfalls);
        US_EACH(pitfall, pitfalls)
            us_text_printf(&names, "%s ", us_trap_name(pitfall->trap));
        assert_string_equal(us_text_string(&names), cases[i][1]);
        us_text_free(&names);
        US_VECTOR_FREE(pitfalls);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_preference_holds_until_a_new_candidate_comes),
        cmocka_unit_test(a_lost_candidate_voids_a_preference_only_before_28),
        cmocka_unit_test(web_links_follow_approvals_and_the_default_browser),
        cmocka_unit_test(the_enabled_state_outlives_an_update),
        cmocka_unit_test(a_stopped_package_is_left_out_when_the_intent_says_so),
        cmocka_unit_test(only_run_time_permissions_can_be_granted),
        cmocka_unit_test(a_package_becomes_visible_to_one_that_it_reached),
        cmocka_unit_test(hooks_change_the_steps),
        cmocka_unit_test(an_intent_resolves_within_a_package_that_is_not_installed),
        cmocka_unit_test(a_filter_shows_its_own_pitfalls),
    };
    return cmocka_run_group_tests(tests, NULL, clean_up);
}
