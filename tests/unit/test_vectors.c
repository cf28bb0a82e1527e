/* Android's own answers to generated inputs. */
#include "content/json.h"
#include "os/process/level.h"
#include "unit.h"
#include "vectors.h"

static const int32_t levels[] = {25, 26, 28, 33, 35};

/* Level 26 has no vectors of its own, and gives all of level 25's answers. */
static json_t *vectors_for(const char *set, int32_t level)
{
    us_process_set_profile(us_profile_find(level));
    json_t *rows = read_vectors("intents/%s-%d.jsonl.gz", set, level == 26 ? 25 : level);
    assert_true(json_array_size(rows) > 0);
    return rows;
}

/* Takes over `got`. */
static void expect(const json_t *given, const json_t *expected, json_t *got)
{
    const size_t flags = JSON_COMPACT | JSON_ENCODE_ANY;
    if (!json_equal(expected, got))
        fail_msg("%s\nexpected %s\ngot      %s", json_dumps(given, flags), json_dumps(expected, flags),
                 json_dumps(got, flags));
    json_decref(got);
}

TEST(uris_split_as_on_android)
{
    for (int32_t level = 25; level <= 35; level += 10) {
        json_t *rows = vectors_for("uri", level);
        size_t i;
        json_t *row;
        json_array_foreach(rows, i, row) {
            char *text = us_json_to_string(json_object_get(row, "uri"));
            us_uri *uri = us_uri_parse(text);
            json_t *got = us_uri_to_json(uri);
            json_object_set(got, "uri", json_object_get(row, "uri"));
            expect(row, row, got);
            us_uri_free(uri);
            us_free(text);
        }
        json_decref(rows);
    }
}

static void check_spellings(const char *file, const char *source, const char *printed, bool same_messages)
{
    us_process_set_profile(us_profile_find(35));
    json_t *rows = read_vectors("intents/%s", file);
    size_t i;
    json_t *row;
    json_array_foreach(rows, i, row) {
        json_t *request = json_pack("{s:O}", source, json_object_get(row, source));
        us_exception *error = NULL;
        us_intent *intent = us_intent_from_request(us_process_profile(), request, &error);
        expect(row, json_boolean(json_object_get(row, "error")), json_boolean(error));
        if (error && same_messages)
            expect(row, json_object_get(row, "error"), us_json_string(us_exception_message(error)));
        if (intent) {
            json_t *spellings = us_intent_spellings(us_process_profile(), intent);
            expect(row, json_object_get(row, "intent"), json_incref(json_object_get(spellings, "intent")));
            expect(row, json_object_get(row, printed), json_incref(json_object_get(spellings, printed)));
            json_decref(spellings);
        }
        us_exception_free(error);
        us_intent_free(intent);
        json_decref(request);
    }
    assert_true(i >= 300);
    json_decref(rows);
}

TEST(intent_uris_read_and_print_as_on_android)
{
    check_spellings("intent-uri.jsonl.gz", "text", "toUri", false);
}

TEST(am_arguments_read_as_on_android)
{
    check_spellings("am-args.jsonl", "args", "toString", true);
}

TEST(filters_match_as_on_android)
{
    for (size_t level = 0; level < US_COUNT(levels); level++) {
        json_t *rows = vectors_for("match", levels[level]);
        size_t i, j;
        json_t *row, *each;
        json_array_foreach(rows, i, row) {
            us_filter *filter = us_filter_from_json(json_object_get(row, "filter"), NULL);
            assert_non_null(filter);
            json_array_foreach(json_object_get(row, "cases"), j, each) {
                us_intent *intent = us_intent_from_request(us_process_profile(), each, NULL);
                expect(row, json_object_get(each, "code"), json_integer(us_filter_match(filter, intent)));
                us_intent_free(intent);
            }
            us_filter_free(filter);
        }
        json_decref(rows);
    }
}

static void check_query(us_world *world, const json_t *query)
{
    us_intent *intent = us_intent_from_request(us_process_profile(), query, NULL);
    const int32_t flags = json_is_true(json_object_get(query, "defaultOnly")) ? US_QUERY_DEFAULT_ONLY : 0;
    us_matches matches = {0};
    us_world_query(&(us_query){.world = world, .intent = intent, .flags = flags, .before_links = true},
                   &matches);
    json_t *expected = json_object();
    json_t *got = json_object();
    size_t i;
    json_t *each;
    json_array_foreach(json_object_get(query, "matches"), i, each)
        json_object_set(expected, json_string_value(json_object_get(each, "component")),
                        json_object_get(each, "match"));
    US_EACH(match, matches)
        json_object_set_new(got, match->component->flat_name, json_integer(match->code));
    expect(query, expected, got);
    assert_int_equal(matches.count, json_object_size(expected));
    json_decref(expected);
    US_VECTOR_FREE(matches);
    us_intent_free(intent);
}

static void check_worlds(json_t *rows)
{
    size_t i, j;
    json_t *row, *query;
    json_array_foreach(rows, i, row) {
        us_world *world = world_of(json_object_get(row, "packages"), us_process_profile());
        json_array_foreach(json_object_get(row, "queries"), j, query)
            check_query(world, query);
        assert_true(j >= 120);
        free_world(world);
    }
    json_decref(rows);
}

TEST(worlds_resolve_as_on_android)
{
    for (size_t level = 0; level < US_COUNT(levels); level++)
        check_worlds(vectors_for("worlds", levels[level]));
    us_process_set_profile(us_profile_find(33));
    check_worlds(read_vectors("intents/device-world.jsonl.gz"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uris_split_as_on_android),
        cmocka_unit_test(intent_uris_read_and_print_as_on_android),
        cmocka_unit_test(am_arguments_read_as_on_android),
        cmocka_unit_test(filters_match_as_on_android),
        cmocka_unit_test(worlds_resolve_as_on_android),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
