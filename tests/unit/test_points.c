/* The catalogue of hook points. */
#include "base/points.h"
#include "base/vector.h"
#include "hooks/library.h"
#include "unit.h"

#include <understudy/server.h>

static bool is_named_after_a_point(us_function function, const char *name)
{
    for (const us_table_info *table = us_tables(); table; table = table->next) {
        for (size_t i = 0; i < table->count; i++) {
            if (table->slots[i] == function && us_ends_with(name, table->methods[i].name))
                return true;
        }
    }
    return false;
}

/* Callbacks that do nothing of their own share a function. */
static bool is_shared_default(const char *name)
{
    return us_starts_with(name, "ignore") || us_streq(name, "mark_called") || us_streq(name, "acknowledge");
}

TEST(the_function_in_a_slot_has_its_hook_points_name)
{
    size_t checked = 0;
    for (const us_table_info *table = us_tables(); table; table = table->next) {
        for (size_t i = 0; i < table->count; i++) {
            if (!table->slots[i]) /* a binder interface's, which libffi makes */
                continue;
            char name[128];
            assert_true(us_function_name_at((uintptr_t)table->slots[i], name, sizeof name));
            if (!is_shared_default(name) && !is_named_after_a_point(table->slots[i], name))
                fail_msg("%s.%s holds %s", table->symbol, table->methods[i].name, name);
            checked++;
        }
    }
    assert_true(checked > 400);
}

static int32_t older_name(us_start_request *request)
{
    return request != NULL;
}

TEST(a_step_goes_through_the_slot_that_the_level_has)
{
    us_activity_starter_methods *table = &us_activity_starter_table;
    const us_activity_starter_methods before = *table;
    table->startActivityMayWait = older_name;
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        const us_profile *profile = us_profile_at(i);
        assert_true(US_STEP(profile, &table->startActivityMayWait, &table->execute) ==
                    (profile->api <= 29 ? older_name : before.execute));
    }
    *table = before;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_function_in_a_slot_has_its_hook_points_name),
        cmocka_unit_test(a_step_goes_through_the_slot_that_the_level_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
