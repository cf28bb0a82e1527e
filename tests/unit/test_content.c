/* What the vectors do not cover: bundles, lossless copies, level quirks and malformed patterns. */
#include "content/filter.h"
#include "content/flat.h"
#include "content/java.h"
#include "content/json.h"
#include "os/process/level.h"
#include "unit.h"

static void assert_text(char *got, const char *expected)
{
    assert_non_null(got);
    assert_string_equal(got, expected);
    us_free(got);
}

static us_binder *some_binder(void)
{
    static int target;
    return (us_binder *)&target;
}

static us_intent *intent_with_everything(void)
{
    us_intent *intent = us_intent_parse_uri(
        "intent://h/p#Intent;scheme=s;action=a;category=c;type=t/t;identifier=i;launchFlags=0x80000000;"
        "extendedLaunchFlags=1;component=p/"
        ".C;sourceBounds=1%202%203%20-4;b.b=-3;c.c=%C3%A9;s.s=7;f.f=0.1;d.d=-0;B.z=true;S.t=%00;SEL;action=x;"
        "end",
        NULL);
    us_bundle *extras = us_intent_edit_extras(intent);
    us_intent_put_long(intent, "long", INT64_MIN);
    us_intent_put_string(intent, "null", NULL);
    us_bundle_put_uri(extras, "uri", us_intent_data(intent));
    us_intent_put_component(intent, "component", us_intent_component(intent));
    us_bundle_put_items(extras, "strings", US_VALUE_LIST + US_VALUE_STRING, (const char *[]){"x", NULL, ""},
                        3);
    us_bundle_put_items(extras, "floats", US_VALUE_ARRAY + US_VALUE_FLOAT, (float[]){1.5F}, 1);
    us_bundle_put_items(extras, "none", US_VALUE_ARRAY + US_VALUE_INT, NULL, 0);
    us_bundle_put_parcelable(extras, "parcelable", "com.example.Point", extras);
    us_intent_put_bundle(intent, "bundle", extras);
    us_intent_put_intent(intent, "itself", intent);
    return intent;
}

static void assert_same_intent(const us_intent *left, const us_intent *right)
{
    json_t *left_json = us_intent_to_json(left);
    json_t *right_json = us_intent_to_json(right);
    assert_true(json_equal(left_json, right_json));
    json_decref(left_json);
    json_decref(right_json);
}

typedef struct cell {
    int64_t number;
    const char *string;
    us_binder *binder;
} cell;

typedef struct row {
    US_VECTOR(cell) cells;
    size_t read;
} row;

static void write_long(void *parcel, int64_t value)
{
    US_PUSH(((row *)parcel)->cells, (cell){.number = value});
}

static void write_string(void *parcel, const char *value)
{
    US_PUSH(((row *)parcel)->cells, (cell){.string = value});
}

static void write_binder(void *parcel, us_binder *value)
{
    US_PUSH(((row *)parcel)->cells, (cell){.binder = value});
}

static cell next_cell(row *parcel)
{
    return parcel->read < parcel->cells.count ? parcel->cells.items[parcel->read++] : (cell){0};
}

static int64_t read_long(void *parcel)
{
    return next_cell(parcel).number;
}

static const char *read_string(void *parcel)
{
    return next_cell(parcel).string;
}

static us_binder *read_binder(void *parcel)
{
    return next_cell(parcel).binder;
}

#define WRITER(parcel) (&(us_flat_writer){&(parcel), write_long, write_string, write_binder})
#define READER(parcel) \
    (&(us_flat_reader){&(parcel), read_long, read_string, read_binder, us_process_profile()})

TEST(an_intent_survives_a_parcel_and_json)
{
    us_intent *intent = intent_with_everything();
    json_t *described = us_intent_to_json(intent);
    us_intent *from_json = us_intent_from_json(us_process_profile(), described, NULL);
    assert_same_intent(intent, from_json);
    assert_int_equal(us_bundle_size(from_json->extras), 17);

    us_bundle_put_binder(intent->extras, "binder", some_binder());
    row parcel = {0};
    us_intent_write(intent, WRITER(parcel));
    us_intent *from_parcel = us_intent_read(READER(parcel));
    assert_same_intent(intent, from_parcel);
    assert_int_equal(parcel.read, parcel.cells.count);
    assert_ptr_equal(us_bundle_get_binder(from_parcel->extras, "binder"), some_binder());

    for (size_t start = 1; start < parcel.cells.count; start++) {
        parcel.read = start;
        us_intent *damaged = us_intent_read(READER(parcel));
        json_decref(us_intent_to_json(damaged));
        us_intent_free(damaged);
    }
    US_VECTOR_FREE(parcel.cells);
    json_decref(described);
    us_intent_free(from_parcel);
    us_intent_free(from_json);
    us_intent_free(intent);
}

TEST(a_filter_survives_a_parcel_and_a_copy)
{
    json_t *described = json_loads(
        "{\"actions\":[\"a\"],\"categories\":[\"c\"],\"types\":[\"t/*\"],\"schemes\":[\"s\"],"
        "\"authorities\":[{\"host\":\"*.h\",\"port\":\"8\"}],\"paths\":[{\"kind\":\"advanced\",\"value\":\"/"
        "[a-z]+\"}],"
        "\"ssps\":[{\"kind\":\"suffix\",\"value\":\"x\"}],\"priority\":-5,\"order\":2,\"autoVerify\":true,"
        "\"groups\":[{\"allow\":false,\"parts\":[{\"part\":\"query\",\"kind\":\"prefix\",\"value\":\"q\"}]}]"
        "}",
        0, NULL);
    us_filter *filter = us_filter_from_json(described, NULL);
    row parcel = {0};
    us_filter_write(filter, WRITER(parcel));
    us_filter *read = us_filter_read(READER(parcel));
    us_filter *copy = us_filter_copy(read);
    json_t *again = us_filter_to_json(copy);
    assert_true(json_equal(described, again));
    assert_text(us_filter_to_string(copy),
                "IntentFilter { act=[a] cat=[c] scheme=[s] sspSuffix=x host=*.h:8 "
                "pathAdvancedPattern=/[a-z]+ block={ queryPrefix=q } typ=[t/*] priority=-5 }");
    US_VECTOR_FREE(parcel.cells);
    json_decref(again);
    json_decref(described);
    us_filter_free(copy);
    us_filter_free(read);
    us_filter_free(filter);
}

TEST(extras_are_typed_and_in_hash_order)
{
    us_intent *intent = us_intent_new(NULL);
    us_intent_put_int(intent, "BB", 1);
    us_intent_put_string(intent, "Aa", "same hash, so second");
    us_intent_put_bool(intent, "z", true);
    us_intent_put_string(intent, "Aa", us_intent_get_string(intent, "Aa") + 11);
    assert_text(us_bundle_to_string(us_intent_extras(intent)), "Bundle[{z=true, BB=1, Aa=so second}]");
    assert_int_equal(us_intent_get_int(intent, "BB", 9), 1);
    assert_int_equal(us_intent_get_long(intent, "BB", 9), 9);
    assert_null(us_intent_get_string(intent, "BB"));
    while (us_intent_extras(intent))
        us_intent_remove_extra(intent, us_bundle_key_at(us_intent_extras(intent), 0));
    assert_text(us_intent_to_string(intent), "Intent {  }");
    us_intent_free(intent);
}

TEST(an_intent_can_become_the_one_inside_it)
{
    us_intent *guest = us_intent_new_explicit("com.guest", ".Main");
    us_intent *stub = us_intent_new_explicit("com.host", "com.host.Stub");
    us_intent_put_intent(stub, "guest", guest);
    assert_false(us_intent_filter_equals(stub, guest));
    us_intent_assign(stub, us_intent_get_intent(stub, "guest"));
    us_intent_add_flags(stub, US_FLAG_ACTIVITY_NEW_TASK);
    assert_true(us_intent_filter_equals(stub, guest));
    assert_text(us_intent_to_string(stub), "Intent { flg=0x10000000 cmp=com.guest/.Main }");

    assert_true(us_intent_set_selector(stub, guest));
    assert_false(us_intent_set_package(stub, "com.host"));
    assert_string_equal(us_exception_message(us_thrown()),
                        "Can't set package name when selector is already set");
    us_exception_free(us_catch());
    us_intent_free(stub);
    us_intent_free(guest);
}

TEST(a_uri_gives_its_segments_and_parameters)
{
    us_uri *uri = us_uri_parse("content://a/one//t%2Fwo/?k=a+b%26c&k=2&flag#k=3");
    assert_text(us_uri_path_segment(uri, 0), "one");
    assert_text(us_uri_last_path_segment(uri), "t/wo");
    assert_null(us_uri_path_segment(uri, 2));
    assert_text(us_uri_query_parameter(uri, "k"), "a b&c");
    assert_text(us_uri_query_parameter(uri, "flag"), "");
    assert_null(us_uri_query_parameter(uri, "fla"));
    us_uri_free(uri);
}

TEST(each_level_splits_and_masks_in_its_own_way)
{
    static const struct {
        int32_t api;
        const char *text, *masked;
    } cases[] = {
        {25, "http://a\\@b/p", "http://b/..."},
        {28, "http://a\\@b/p", "http://a/..."},
        {26, "http://u@v@h", "http://v@h/..."},
        {28, "http://u@v@h", "http://h/..."},
        {28, "http://h:+80", "http://h:80/..."},
        {33, "http://h:+80", "http://h:+80/..."},
        {28, "app://h/secret#f", "app://h/secret"},
        {33, "app://h/secret#f", "app://h/..."},
        {25, "TEL:+1-2", "TEL:xx-x"},
    };
    for (size_t i = 0; i < US_COUNT(cases); i++) {
        us_uri *uri = us_uri_parse_on(us_profile_find(cases[i].api), cases[i].text);
        assert_text(us_uri_to_safe_string(uri), cases[i].masked);
        us_uri_free(uri);
    }
}

TEST(reals_print_as_in_java)
{
    static const struct {
        bool single;
        const char *given, *printed;
    } cases[] = {
        {true, "123456789", "1.23456792E8"},
        {true, "1e10f", "1.0E10"},
        {true, "1e-45", "1.4E-45"},
        {true, "0.1", "0.1"},
        {false, " 100 ", "100.0"},
        {false, "0.001", "0.001"},
        {false, "0.00099", "9.9E-4"},
        {false, "9999999.5", "9999999.5"},
        {false, "1e999", "Infinity"},
        {false, "-0", "-0.0"},
        {false, "0x1p-1", "0.5"},
        {false, "NaN", "NaN"},
        {false, "inf", NULL},
        {false, "0x10", NULL},
        {false, "1e", NULL},
        {false, ".", NULL},
    };
    for (size_t i = 0; i < US_COUNT(cases); i++) {
        double value = 0;
        us_text text = {0};
        assert_int_equal(us_java_parse_real(cases[i].given, cases[i].single, &value, NULL),
                         cases[i].printed != NULL);
        if (!cases[i].printed)
            continue;
        us_text_add_java_real(&text, value, cases[i].single);
        assert_text(us_text_take(&text), cases[i].printed);
    }
}

TEST(malformed_patterns_get_the_platforms_message)
{
    static const char *const cases[][2] = {
        {"*a", "Modifier must follow a token."},
        {"a+*", "Modifier must follow a token."},
        {"[]", "You must define characters in a set."},
        {"[a", "Set was not terminated!"},
        {"a\\", "Escape found at end of pattern!"},
        {"a{1", "Range not ended with '}'"},
        {"a{,2}", "Range number format incorrect"},
        {"a{2,1}", "Range quantifier minimum is greater than maximum"},
    };
    us_filter *filter = us_filter_new(NULL);
    for (size_t i = 0; i < US_COUNT(cases); i++) {
        us_exception *error = NULL;
        assert_false(us_filter_add_path(filter, cases[i][0], US_PATTERN_ADVANCED, &error));
        assert_string_equal(us_exception_message(error), cases[i][1]);
        us_exception_free(error);
    }
    assert_false(us_filter_add_type(filter, "image", NULL));
    assert_int_equal(filter->paths.count + filter->types.count, 0);
    us_filter_free(filter);
}

TEST(a_command_has_options_of_its_own)
{
    bool wait = false;
    const char *code = NULL;
    const us_intent_option options[] = {{"-W", &wait, NULL}, {"--for-result", NULL, &code}, {0}};
    us_intent *intent =
        us_intent_parse_args((const char *[]){"-W", "-a", "-W", "--for-result", "7", NULL}, options, NULL);
    assert_string_equal(us_intent_action(intent), "-W");
    assert_true(wait);
    assert_string_equal(code, "7");
    us_intent_free(intent);
    assert_null(us_intent_parse_args((const char *[]){"-a", "x", "--for-result", NULL}, options, NULL));
    assert_null(us_intent_parse_args_on(us_profile_find(28), (const char *[]){"-i", "x", NULL}, NULL, NULL));
}

TEST(the_first_uri_format_is_still_read)
{
    us_intent *intent =
        us_intent_parse_uri("intent:x#action(a)categories(b!c)component(p!p.C)extras(in=4!Sk=v%21)", NULL);
    assert_text(
        us_intent_to_uri(intent),
        "intent:x#Intent;scheme=intent;action=a;category=b;category=c;component=p/.C;S.k=v!;i.n=4;end");
    us_intent_free(intent);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_intent_survives_a_parcel_and_json),
        cmocka_unit_test(a_filter_survives_a_parcel_and_a_copy),
        cmocka_unit_test(extras_are_typed_and_in_hash_order),
        cmocka_unit_test(an_intent_can_become_the_one_inside_it),
        cmocka_unit_test(a_uri_gives_its_segments_and_parameters),
        cmocka_unit_test(each_level_splits_and_masks_in_its_own_way),
        cmocka_unit_test(reals_print_as_in_java),
        cmocka_unit_test(malformed_patterns_get_the_platforms_message),
        cmocka_unit_test(a_command_has_options_of_its_own),
        cmocka_unit_test(the_first_uri_format_is_still_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
