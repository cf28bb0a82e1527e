/* A filter and an intent, one part a line: the index, the scan and the explanation must agree. */
#include "target.h"

#include "os/process/level.h"
#include "resolve/explain.h"

enum { SCHEME, HOST, PATTERN, FILTER_TYPE, DATA, TYPE, ACTION, LINE_COUNT };

static const char manifest[] =
    "<manifest xmlns:android='http://schemas.android.com/apk/res/android' package='p.a'><application>"
    "<activity android:name='.A' android:exported='true'><intent-filter><action android:name='a'/>"
    "</intent-filter></activity></application></manifest>";

static void fill(us_filter *filter, const char *const *parts, size_t size)
{
    const us_pattern_kind kind = (us_pattern_kind)(size / US_PROFILE_COUNT % (US_PATTERN_SUFFIX + 1));
    us_filter_add_scheme(filter, parts[SCHEME]);
    us_filter_add_authority(filter, parts[HOST], -1);
    us_filter_add_type(filter, parts[FILTER_TYPE], NULL);
    (us_starts_with(parts[PATTERN], "//") ? us_filter_add_ssp : us_filter_add_path)(filter, parts[PATTERN],
                                                                                    kind, NULL);
}

static void check(us_query query)
{
    us_matches indexed = {0};
    us_matches scanned = {0};
    us_explanation explanation;
    us_world_query(&query, &indexed);
    us_world_explain(&query, NULL, &explanation);
    query.scan = true;
    us_world_query(&query, &scanned);
    const us_verdict *verdict = &explanation.verdicts.items[0];
    REQUIRE(indexed.count == scanned.count && indexed.count == !verdict->part);
    REQUIRE(!indexed.count || indexed.items[0].code == verdict->code);
    us_explanation_release(&explanation);
    US_VECTOR_FREE(indexed);
    US_VECTOR_FREE(scanned);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    us_strings lines = split_input(data, size, '\n');
    const char *parts[LINE_COUNT] = {0};
    for (size_t i = 0; i < lines.count && i < LINE_COUNT; i++)
        parts[i] = us_streq(lines.items[i], "-") ? NULL : lines.items[i];
    us_process_set_profile(profile_for(size));
    us_package *package = us_package_parse(manifest, "fuzz", us_process_profile(), NULL);
    us_filter *filter = package->components.items[0].filters.items[0];
    fill(filter, parts, size);
    us_pitfalls pitfalls = {0};
    us_filter_pitfalls(filter, US_ACTIVITY, &pitfalls);

    us_world *world = us_world_new(us_process_profile());
    REQUIRE(us_world_install(world, package, 0, NULL));
    us_intent *intent = us_intent_new(parts[ACTION]);
    us_intent_set_data_and_type(intent, parts[DATA], parts[TYPE]);
    check((us_query){.world = world, .intent = intent});

    us_intent_free(intent);
    us_world_free(world);
    US_VECTOR_FREE(pitfalls);
    us_package_free(package);
    us_strings_free(&lines);
    return 0;
}
