/* On seeded random worlds, the index gives what the plain rule gives, in the same order. */
#include "content/json.h"
#include "os/process/level.h"
#include "resolve/explain.h"
#include "unit.h"
#include "vectors.h"

static uint64_t seed;

static size_t below(size_t limit)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(seed >> 33) % limit;
}

#define PICK(choices) (choices)[below(US_COUNT(choices))]

/* Few and alike, so that filters and intents often meet. Some words stand in several roles. */
static const char *const actions[] = {US_ACTION_VIEW, US_ACTION_VIEW, US_ACTION_SEND, "a", "*"};
static const char *const categories[] = {US_CATEGORY_DEFAULT, US_CATEGORY_DEFAULT, US_CATEGORY_BROWSABLE, "a",
                                         "late"};
static const char *const schemes[] = {"https", "https", "content", "file", "a", ""};
static const char *const filter_hosts[] = {
    "a", "a.test", "A.TEST", "*", "*.test", "*.a.test", "*a.test", "*t", "\xc4\xb0.test", "*.b.c.d.e.a.test"};
static const char *const uri_hosts[] = {"a",      "a.test", "b.A.test",         "ba.test",       ".test",
                                        "i.test", "",       "a.b.c.d.e.a.test", "x.c.d.e.a.test"};
static const char *const filter_types[] = {"a/b", "a/c", "a/*", "*/*", "*/b", "text/plain"};
static const char *const intent_types[] = {"a/b", "a/c", "a/d", "a/*", "*/*", "*/b",
                                           "a",   "*",   "",    "/b",  "a/",  "text/plain"};
static const char *const paths[] = {"/a", "/a.*", "/b", "//a.*", "a"};
static const char *const uri_endings[] = {"", "/a", "/ab", "/b?a", ":8", ":8/a"};

static void add_data(us_filter *filter)
{
    for (size_t n = below(3); n > 0; n--)
        us_filter_add_scheme(filter, PICK(schemes));
    for (size_t n = below(3); n > 0; n--) {
        const char *host = PICK(filter_hosts);
        us_filter_add_authority(filter, host, below(5) ? -1 : 8);
    }
    for (size_t n = below(2) * below(4); n > 0; n--)
        us_filter_add_type(filter, PICK(filter_types), NULL);
    const us_pattern_kind kind = (us_pattern_kind)below(3);
    if (!below(3))
        (below(3) ? us_filter_add_path : us_filter_add_ssp)(filter, PICK(paths), kind, NULL);
    if (!below(10)) {
        us_filter_add_group(filter, below(2));
        us_filter_add_group_part(filter, US_URI_PART_QUERY, "a", kind, NULL);
    }
}

/* More combinations than the index enters, and more categories than it has bits for. */
static void inflate(us_filter *filter)
{
    for (int i = 0; i < 70; i++) {
        char *name = us_format("x%d/y", i);
        us_filter_add_category(filter, name);
        if (i < 12) {
            us_filter_add_action(filter, name);
            us_filter_add_scheme(filter, name);
            us_filter_add_authority(filter, name, -1);
            us_filter_add_type(filter, name, NULL);
        }
        us_free(name);
    }
}

static json_t *random_filter(void)
{
    us_filter *filter = us_filter_new(PICK(actions));
    us_filter_add_action(filter, PICK(actions));
    if (!below(40))
        inflate(filter);
    for (size_t n = below(4); n > 0; n--)
        us_filter_add_category(filter, PICK(categories));
    if (below(5))
        add_data(filter);
    filter->priority = below(4) ? 0 : (int32_t)below(3) - 1;
    filter->order = below(4) ? 0 : (int32_t)below(3);
    json_t *described = us_filter_to_json(filter);
    us_filter_free(filter);
    return described;
}

static us_world *random_world(const us_profile *profile)
{
    json_t *packages = json_array();
    for (size_t p = 1 + below(12); p > 0; p--) {
        json_t *activities = json_array();
        for (size_t a = 1 + below(16); a > 0; a--) {
            json_t *filters = json_array();
            for (size_t f = below(4); f > 0; f--)
                json_array_append_new(filters, random_filter());
            json_array_append_new(
                activities, json_pack("{s:o,s:o}", "name", json_sprintf("x.A%zu", a), "filters", filters));
        }
        json_array_append_new(packages, json_pack("{s:o,s:o}", "name", json_sprintf("p%zu.n%zu", below(9), p),
                                                  "activities", activities));
    }
    us_world *world = world_of(packages, profile);
    json_decref(packages);
    return world;
}

static us_intent *random_intent(void)
{
    us_intent *intent = us_intent_new(below(5) ? PICK(actions) : NULL);
    for (size_t n = below(2) * below(3); n > 0; n--)
        us_intent_add_category(intent, below(10) ? PICK(categories) : "x69/y");
    const char *scheme = PICK(schemes);
    const char *host = PICK(uri_hosts);
    const size_t form = below(8);
    char *data = form < 2    ? NULL
                 : form == 2 ? us_format("%s:a", scheme)
                 : form == 3 ? us_format("//%s/a", host)
                             : us_format("%s://%s%s", scheme, host, PICK(uri_endings));
    us_intent_set_data_and_type(intent, data, below(2) ? PICK(intent_types) : NULL);
    us_free(data);
    return intent;
}

static void assert_same(const us_query *query, const us_matches *indexed, const us_matches *plain)
{
    bool same = indexed->count == plain->count;
    for (size_t i = 0; same && i < plain->count; i++)
        same = indexed->items[i].filter == plain->items[i].filter &&
               indexed->items[i].code == plain->items[i].code;
    if (!same)
        fail_msg("%zu by index, %zu by scan: %s", indexed->count, plain->count,
                 us_intent_to_short_string(query->intent, false));
}

static void assert_sorted(const us_matches *matches)
{
    for (size_t i = 1; i < matches->count; i++) {
        const us_match *first = &matches->items[i - 1];
        const us_match *second = &matches->items[i];
        const int64_t differences[] = {
            first->priority - second->priority, first->is_default - second->is_default,
            first->code - second->code,
            strcmp(second->component->package->name, first->component->package->name),
            first->position < second->position};
        size_t key = 0;
        while (key + 1 < US_COUNT(differences) && !differences[key])
            key++;
        assert_true(differences[key] > 0);
    }
}

/* A component is in the result exactly if the explanation finds no fault with one of its filters. */
static void assert_explained(const us_query *query, const us_matches *matches)
{
    us_explanation explanation;
    us_world_explain(query, NULL, &explanation);
    size_t faultless_matches = 0;
    US_EACH(verdict, explanation.verdicts) {
        bool found = false;
        US_EACH(match, *matches) {
            found = found || match->component == verdict->component;
            faultless_matches += match->filter == verdict->filter && !verdict->part;
        }
        assert_true(verdict->part ? verdict->wanted && verdict->got : found);
    }
    assert_int_equal(faultless_matches, matches->count);
    us_explanation_release(&explanation);
}

static void disturb(us_world *world)
{
    us_package *package = (us_package *)world->installed.items[below(world->installed.count)]->package;
    const size_t change = below(3);
    if (change == 0) {
        assert_true(us_world_set_enabled(world, package->name, "x.A1", US_STATE_DISABLED, NULL));
    } else if (change == 1) {
        assert_non_null(us_world_install(world, package, US_INSTALL_REPLACE, NULL));
    } else {
        assert_true(us_world_uninstall(world, package->name));
        us_package_free(package);
    }
}

TEST(the_index_equals_the_plain_rule)
{
    enum { WORLDS = 150, QUERIES = 400 };
    size_t answered = 0;
    us_matches indexed = {0};
    us_matches plain = {0};
    for (size_t round = 0; round < WORLDS; round++) {
        seed = round;
        us_process_set_profile(us_profile_at(round % US_PROFILE_COUNT));
        us_world *world = random_world(us_process_profile());
        for (size_t asked = 0; asked < QUERIES; asked++) {
            if (asked == QUERIES / 2)
                disturb(world);
            us_intent *intent = random_intent();
            us_query query = {.world = world,
                              .intent = intent,
                              .flags = below(2) ? US_QUERY_DEFAULT_ONLY : 0,
                              .before_links = true};
            us_world_query(&query, &indexed);
            query.scan = true;
            us_world_query(&query, &plain);
            assert_same(&query, &indexed, &plain);
            assert_sorted(&indexed);
            if (asked % 40 == 0)
                assert_explained(&query, &indexed);
            answered += plain.count > 0;
            us_intent_free(intent);
        }
        free_world(world);
    }
    assert_true(answered > WORLDS * QUERIES / 4);
    US_VECTOR_FREE(indexed);
    US_VECTOR_FREE(plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_index_equals_the_plain_rule)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
