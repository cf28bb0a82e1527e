/* The task logic, driven without a process. */
#include "fake_apps.h"
#include "unit.h"

#define ACTIVITY(name, attributes) "<activity android:name='." name "' " attributes "/>"
#define X_AFFINITY "android:taskAffinity='x.y' "

/* clang-format off */
static const char activities[] =
    ACTIVITY("A", "") ACTIVITY("B", "") ACTIVITY("C", "")
    ACTIVITY("X", X_AFFINITY)
    ACTIVITY("Top", "android:launchMode='singleTop'")
    ACTIVITY("Task", "android:launchMode='singleTask'")
    ACTIVITY("Alone", "android:launchMode='singleInstance'")
    ACTIVITY("Doc", "android:documentLaunchMode='intoExisting'")
    ACTIVITY("Never", "android:documentLaunchMode='never'")
    ACTIVITY("Glass", "android:theme='@android:style/Theme.Translucent'")
    ACTIVITY("Brief", "android:noHistory='true'")
    ACTIVITY("Eager", "android:resumeWhilePausing='true'")
    ACTIVITY("Handles", "android:configChanges='orientation|screenSize'")
    ACTIVITY("Wide", "android:screenOrientation='landscape'")
    ACTIVITY("Nomad", X_AFFINITY "android:allowTaskReparenting='true'")
    ACTIVITY("Fleeting", "android:finishOnTaskLaunch='true'")
    ACTIVITY("Clean", "android:clearTaskOnLaunch='true'")
    ACTIVITY("Humble", "android:relinquishTaskIdentity='true'");
/* clang-format on */

enum {
    NEW_TASK = US_FLAG_ACTIVITY_NEW_TASK,
    CLEAR_TOP = US_FLAG_ACTIVITY_CLEAR_TOP,
    REORDER = US_FLAG_ACTIVITY_REORDER_TO_FRONT,
    RESET = US_FLAG_ACTIVITY_RESET_TASK_IF_NEEDED
};

#define assert_tasks(expected) assert_string_equal(fake_tasks(), expected)
#define assert_duties(expected) assert_string_equal(fake_duties(), expected)
#define assert_warned(part) assert_non_null(strstr(fake_warnings(), part))

/* A test that runs on a freshly booted device of each level. `old` is 25, 26 and 28. */
#define LEVEL_TEST(name) \
    static void name##_on(int32_t api, bool old); \
    TEST(name) \
    { \
        on_each_level(name##_on); \
    } \
    static void name##_on(__attribute__((unused)) int32_t api, __attribute__((unused)) bool old)

static void on_each_level(void (*test)(int32_t api, bool old))
{
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        const int32_t api = us_profile_at(i)->api;
        fake_boot(api, activities);
        test(api, api <= 28);
        fake_run();
        fake_assert_agreement();
        fake_shut_down();
    }
}

/* Starts the first from the shell and each later one from the one before, and forgets the duties. */
static void stack_up(const char *const *names)
{
    fake_launch(*names++, 0);
    for (; *names; names++)
        fake_open(*names, 0);
    fake_duties();
}

#define STACK_UP(...) stack_up((const char *const[]){__VA_ARGS__, NULL})

static void settle(void)
{
    us_stack_settle(&fake_stack);
    fake_run();
}

static void rotate(void)
{
    fake_stack.user_landscape = !fake_stack.user_landscape;
    settle();
}

/* Placement */

LEVEL_TEST(clear_top_replaces_a_standard_instance_and_keeps_a_single_top_one)
{
    STACK_UP("A", "B", "Top", "C");
    assert_int_equal(fake_open("Top", CLEAR_TOP), US_PLACED_DELIVERED_TO_TOP);
    assert_duties("C.pause Top.resume+intent C.destroy");
    assert_int_equal(fake_open("B", CLEAR_TOP), US_PLACED_NEW);
    assert_tasks("A B | home");
}

LEVEL_TEST(old_levels_clear_top_twice_in_a_found_task)
{
    STACK_UP("A", "A");
    fake_launch("A", CLEAR_TOP);
    assert_tasks(old ? "A | home" : "A A | home");
}

LEVEL_TEST(reorder_in_a_found_task_needs_a_new_level)
{
    STACK_UP("A", "B", "C");
    fake_launch("B", REORDER);
    assert_tasks(old ? "A B C B | home" : "A C B | home");
}

LEVEL_TEST(finishing_a_reordered_activity_shows_home_on_25)
{
    STACK_UP("A", "B", "C");
    fake_open("B", REORDER);
    fake_back();
    assert_tasks(api == 25 ? "home | A C" : "A C | home");
}

LEVEL_TEST(the_same_root_intent_starts_nothing)
{
    STACK_UP("A", "B");
    assert_int_equal(fake_launch("A", 0), api <= 26 ? US_PLACED_TASK_TO_FRONT : US_PLACED_DELIVERED_TO_TOP);
    assert_duties("");
    fake_home();
    assert_int_equal(fake_launch("A", 0), US_PLACED_TASK_TO_FRONT);
    assert_tasks("A B | home");
}

LEVEL_TEST(the_root_with_another_intent_starts_again)
{
    STACK_UP("A", "B");
    us_intent_set_action(fake_record("A")->task->intent, US_ACTION_MAIN);
    assert_int_equal(fake_launch("A", 0), US_PLACED_NEW);
    assert_tasks("A B A | home");
}

LEVEL_TEST(affinity_is_shared_between_uids_only_on_old_levels)
{
    STACK_UP("X");
    fake_open("other/X", NEW_TASK);
    assert_tasks(old ? "X other/X | home" : "other/X | X | home");
}

LEVEL_TEST(a_task_keeps_its_identity_through_clear_task)
{
    STACK_UP("A");
    fake_launch("B", US_FLAG_ACTIVITY_CLEAR_TASK);
    fake_launch("A", 0);
    assert_tasks("B | home");
}

LEVEL_TEST(a_relinquished_identity_passes_to_the_next_activity)
{
    STACK_UP("Humble", "B", "C");
    fake_launch("B", 0);
    assert_tasks("Humble B C | home");
}

LEVEL_TEST(a_single_instance_shares_its_task_only_for_a_result)
{
    STACK_UP("Alone", "A");
    assert_tasks("A | Alone | home");
    fake_ask("Alone", 0);
    assert_tasks(api == 35 ? "A Alone | home" : "A Alone | Alone | home");
}

LEVEL_TEST(documents_follow_their_launch_mode)
{
    STACK_UP("A", "Doc", "B");
    fake_open("Doc", 0);
    assert_tasks(api == 25 ? "Doc B | A | home" : "Doc | A | home");
    fake_launch("A", 0);
    fake_open("Never", US_FLAG_ACTIVITY_NEW_DOCUMENT);
    assert_int_equal(fake_record("Never")->task == fake_record("A")->task, !old);
}

LEVEL_TEST(task_on_home_puts_home_behind_a_new_task)
{
    STACK_UP("A");
    fake_open("X", NEW_TASK | US_FLAG_ACTIVITY_TASK_ON_HOME);
    assert_tasks("X | home | A");
}

LEVEL_TEST(a_reset_finishes_and_moves_out)
{
    STACK_UP("A", "Fleeting", "Nomad", "B");
    fake_launch("A", RESET);
    assert_tasks(api == 28 ? "A B | Nomad | home" : "A B | home | Nomad");
}

LEVEL_TEST(a_reset_pulls_in_what_belongs_to_the_task)
{
    STACK_UP("A", "Nomad", "B");
    fake_launch("X", RESET);
    assert_tasks(api == 28   ? "X | A Nomad B | home"
                 : api == 33 ? "X Nomad B | A | home"
                             : "X Nomad | A B | home");
}

LEVEL_TEST(a_reply_chain_above_a_gap_moves_in_too)
{
    STACK_UP("A", "Nomad", "B");
    fake_ask("C", 0);
    fake_launch("X", RESET);
    assert_tasks(api == 28   ? "X | A Nomad B C | home"
                 : api == 35 ? "X Nomad C | A B | home"
                             : "X Nomad B C | A | home");
}

LEVEL_TEST(a_finishing_caller_keeps_its_task_only_on_35)
{
    STACK_UP("A");
    us_activity_record *caller = fake_record("A");
    us_record_cancel(caller, "app-request");
    fake_start_from(caller, "X", 0, -1);
    fake_run();
    assert_int_equal(us_record_has_flag(fake_record("X"), NEW_TASK), api != 35);
    assert_int_equal(fake_record("X")->task->id, api == 35 ? 2 : 3);
    fake_launch("B", 0);
    assert_tasks("X B | home");
}

LEVEL_TEST(a_forced_reset_spares_only_an_open_reply_chain)
{
    STACK_UP("Clean", "A");
    fake_ask("B", 0);
    fake_launch("Clean", RESET);
    assert_tasks("Clean | home");
    fake_ask("B", 0);
    fake_launch("Clean", RESET);
    assert_tasks("Clean B | home");
}

LEVEL_TEST(a_locked_task_refuses_other_tasks)
{
    STACK_UP("A");
    fake_stack.locked_task = fake_record("A")->task;
    assert_int_equal(fake_open("X", NEW_TASK), US_PLACED_OUTSIDE_LOCKED_TASK);
    assert_int_equal(fake_open("B", 0), US_PLACED_NEW);
}

/* Results */

LEVEL_TEST(a_result_waits_for_the_resume)
{
    STACK_UP("A");
    fake_ask("B", 0);
    fake_duties();
    us_record_finish(fake_record("B"), -1, NULL, "app-request");
    settle();
    assert_duties("B.pause A.resume+result(7,-1) B.destroy");
}

LEVEL_TEST(a_resumed_caller_gets_its_result_at_once_on_35)
{
    STACK_UP("A");
    fake_ask("B", 0);
    fake_open("A", REORDER);
    fake_duties();
    us_record_finish(fake_record("B"), 3, NULL, "test");
    assert_duties(api == 35 ? "A.deliver+result(7,3) B.destroy" : "B.destroy");
}

LEVEL_TEST(new_task_cancels_the_result_at_once)
{
    STACK_UP("A");
    fake_ask("X", NEW_TASK);
    assert_duties("A.deliver+result(7,0) A.pause+leave X.launch A.stop");
    assert_null(fake_record("X")->result_to);
}

LEVEL_TEST(single_top_for_a_result_is_honoured_on_new_levels)
{
    STACK_UP("Top");
    fake_ask("Top", 0);
    assert_duties(old ? "Top.pause+leave Top.launch Top.stop" : "Top.deliver+result(7,0) Top.deliver+intent");
}

/* The lifecycle */

LEVEL_TEST(the_fork_falls_during_the_pause_on_new_levels)
{
    fake_start("A", 0, true, -1);
    assert_duties(old ? "home.pause+leave" : "home.pause+leave fork-early");
    fake_run();
    assert_duties(old ? "fork A.launch home.stop" : "A.launch home.stop");
}

LEVEL_TEST(no_user_action_and_resume_while_pausing_change_the_pause)
{
    STACK_UP("A");
    fake_start("Eager", US_FLAG_ACTIVITY_NO_USER_ACTION, false, -1);
    assert_duties("A.pause Eager.launch");
}

LEVEL_TEST(a_translucent_activity_shows_what_lies_below)
{
    STACK_UP("A", "B");
    fake_open("Glass", 0);
    assert_duties("B.pause+leave Glass.launch");
    us_record_cancel(fake_record("B"), "test");
    settle();
    assert_duties(api == 28 ? "A.show A.pause B.destroy" : "A.show B.destroy");
    fake_open("C", 0);
    assert_duties(api <= 26 ? "Glass.pause+leave C.launch Glass.stop A.hide"
                            : "Glass.pause+leave C.launch Glass.stop A.stop");
}

LEVEL_TEST(no_history_finishes_when_covered_but_not_in_sleep)
{
    STACK_UP("A", "Brief");
    fake_stack.sleeping = true;
    settle();
    assert_duties(old ? "Brief.pause Brief.stop Brief.sleep" : "Brief.pause Brief.stop");
    fake_stack.sleeping = false;
    settle();
    fake_open("B", 0);
    assert_duties("Brief.resume Brief.pause+leave B.launch Brief.destroy");
}

LEVEL_TEST(a_rotation_reaches_a_stopped_activity_when_it_returns)
{
    STACK_UP("A", "Handles");
    rotate();
    assert_duties("Handles.configure");
    fake_back();
    assert_duties("Handles.pause A.relaunch Handles.destroy");
    fake_open("B", 0);
    rotate();
    rotate();
    fake_duties();
    fake_back();
    assert_duties("B.pause A.resume B.destroy");
}

LEVEL_TEST(a_fixed_orientation_holds_the_display)
{
    STACK_UP("A", "Wide");
    assert_true(fake_stack.landscape);
    rotate();
    rotate();
    assert_duties("");
    fake_back();
    assert_false(fake_stack.landscape);
    assert_duties("Wide.pause A.resume Wide.destroy");
}

LEVEL_TEST(death_keeps_saved_state_and_drops_the_rest)
{
    STACK_UP("A", "B");
    fake_ask("C", 0);
    fake_duties();
    fake_kill("app", false);
    fake_run();
    assert_warned("t.app/.C t2}: app died, no saved state");
    assert_duties("fork B.launch+state+result(7,0)");
    assert_tasks("A B | home");
}

LEVEL_TEST(a_crash_takes_the_paused_activity_below)
{
    STACK_UP("A", "B");
    fake_hang("other", true);
    fake_open("other/C", 0);
    fake_hang("other", false);
    fake_step(2);
    fake_kill("other", true);
    fake_run();
    assert_tasks("A | home");
}

LEVEL_TEST(an_activity_that_keeps_dying_is_dropped)
{
    fake_start("A", 0, true, -1);
    for (int32_t launches = 0; launches < 3; launches++) {
        while (!fake_record("A")->process)
            fake_step(0);
        fake_kill("app", false);
    }
    assert_tasks("home");
}

LEVEL_TEST(a_full_heap_releases_stopped_activities)
{
    STACK_UP("A", "B");
    us_stack_release_some(&fake_stack, fake_record("A")->process);
    settle();
    assert_duties(old ? "" : "A.destroy");
    STACK_UP("X", "C");
    us_stack_release_some(&fake_stack, fake_record("X")->process);
    settle();
    assert_duties(old ? "A.destroy B.destroy" : "B.destroy X.destroy");
    assert_tasks("X C | A B | home");
}

/* Timeouts */

static void assert_times_out_after(int64_t milliseconds, const char *warning)
{
    fake_advance(milliseconds - 1);
    assert_null(strstr(fake_warnings(), warning));
    fake_advance(1);
    assert_warned(warning);
}

LEVEL_TEST(a_pause_times_out_and_then_a_stop)
{
    STACK_UP("A");
    fake_hang("app", true);
    fake_start("home", 0, true, -1);
    assert_times_out_after(500, "Activity pause timeout for ActivityRecord{");
    fake_run();
    assert_duties("A.pause+leave home.resume+intent A.stop");
    assert_times_out_after(api >= 28 ? 11000 : 10000, "Activity stop timeout for ActivityRecord{");
    assert_int_equal(fake_record("A")->state, US_RECORD_STOPPED);
    fake_hang("app", false);
}

LEVEL_TEST(a_destroy_times_out)
{
    STACK_UP("A", "other/B");
    fake_hang("app", true);
    us_record_cancel(fake_record("A"), "test");
    settle();
    assert_times_out_after(10000, "Activity destroy timeout for ActivityRecord{");
    assert_tasks("other/B | home");
    fake_hang("app", false);
}

LEVEL_TEST(hidden_activities_stop_though_the_top_never_idles)
{
    STACK_UP("other/A", "A");
    fake_hang("other", true);
    fake_open("other/B", 0);
    fake_advance(9999);
    assert_duties("A.pause+leave other/B.launch");
    fake_advance(1);
    assert_duties("A.stop");
    fake_hang("other", false);
}

/* A random walk in which the apps lag behind, so that every move can meet every state. */

static uint32_t random_state;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 1664525U + 1013904223U;
    return (random_state >> 8) % limit;
}

static void start_at_random(void)
{
    static const char *const names[] = {"A",       "B",       "X",           "Top",         "Task",
                                        "Alone",   "Doc",     "Glass",       "Brief",       "Eager",
                                        "Handles", "Wide",    "Nomad",       "Fleeting",    "Clean",
                                        "Humble",  "other/A", "other/Glass", "other/Nomad", "home"};
    static const uint32_t flags[] = {NEW_TASK,
                                     CLEAR_TOP,
                                     REORDER,
                                     RESET,
                                     US_FLAG_ACTIVITY_SINGLE_TOP,
                                     US_FLAG_ACTIVITY_CLEAR_TASK,
                                     US_FLAG_ACTIVITY_MULTIPLE_TASK,
                                     US_FLAG_ACTIVITY_NEW_DOCUMENT,
                                     US_FLAG_ACTIVITY_TASK_ON_HOME,
                                     US_FLAG_ACTIVITY_NO_HISTORY,
                                     US_FLAG_ACTIVITY_PREVIOUS_IS_TOP,
                                     US_FLAG_ACTIVITY_LAUNCH_ADJACENT};
    uint32_t chosen = 0;
    for (size_t i = 0; i < US_COUNT(flags); i++)
        chosen |= random_below(8) ? 0 : flags[i];
    const char *name = names[random_below(US_COUNT(names))];
    const bool from_shell = !random_below(4);
    fake_start(name, chosen, from_shell, random_below(4) ? -1 : 1);
}

static void move_at_random(void)
{
    static const char *const processes[] = {"home", "app", "other"};
    const uint32_t move = random_below(40);
    us_activity_record *record = us_stack_next(&fake_stack, NULL);
    for (uint32_t depth = random_below(3); depth > 0 && us_stack_next(&fake_stack, record); depth--)
        record = us_stack_next(&fake_stack, record);
    if (move < 8)
        start_at_random();
    else if (move < 12)
        us_record_cancel(record, "app-request");
    else if (move == 12)
        fake_stack.user_landscape = !fake_stack.user_landscape;
    else if (move == 13)
        fake_stack.sleeping = !random_below(3);
    else if (move == 14)
        fake_kill(processes[random_below(3)], record->id % 2);
    else if (move == 15)
        fake_advance(random_below(12000));
    else if (move == 16)
        us_stack_move_to_back(&fake_stack, record->task);
    else if (move == 17 && record->process)
        us_stack_release_some(&fake_stack, record->process);
    else
        fake_step(random_below(3));
    us_stack_settle(&fake_stack);
}

LEVEL_TEST(a_random_walk_keeps_system_and_apps_in_agreement)
{
    random_state = (uint32_t)api;
    for (int32_t round = 0; round < 1500; round++) {
        fake_duties();
        for (uint32_t moves = random_below(30); moves > 0; moves--)
            move_at_random();
        fake_run();
        fake_assert_agreement();
        while (fake_stack.tasks.count > 8) {
            us_task_finish_all(US_LAST(fake_stack.tasks), "test");
            settle();
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clear_top_replaces_a_standard_instance_and_keeps_a_single_top_one),
        cmocka_unit_test(old_levels_clear_top_twice_in_a_found_task),
        cmocka_unit_test(reorder_in_a_found_task_needs_a_new_level),
        cmocka_unit_test(finishing_a_reordered_activity_shows_home_on_25),
        cmocka_unit_test(the_same_root_intent_starts_nothing),
        cmocka_unit_test(the_root_with_another_intent_starts_again),
        cmocka_unit_test(affinity_is_shared_between_uids_only_on_old_levels),
        cmocka_unit_test(a_task_keeps_its_identity_through_clear_task),
        cmocka_unit_test(a_relinquished_identity_passes_to_the_next_activity),
        cmocka_unit_test(a_single_instance_shares_its_task_only_for_a_result),
        cmocka_unit_test(documents_follow_their_launch_mode),
        cmocka_unit_test(task_on_home_puts_home_behind_a_new_task),
        cmocka_unit_test(a_reset_finishes_and_moves_out),
        cmocka_unit_test(a_reset_pulls_in_what_belongs_to_the_task),
        cmocka_unit_test(a_reply_chain_above_a_gap_moves_in_too),
        cmocka_unit_test(a_finishing_caller_keeps_its_task_only_on_35),
        cmocka_unit_test(a_resumed_caller_gets_its_result_at_once_on_35),
        cmocka_unit_test(a_forced_reset_spares_only_an_open_reply_chain),
        cmocka_unit_test(a_locked_task_refuses_other_tasks),
        cmocka_unit_test(a_result_waits_for_the_resume),
        cmocka_unit_test(new_task_cancels_the_result_at_once),
        cmocka_unit_test(single_top_for_a_result_is_honoured_on_new_levels),
        cmocka_unit_test(the_fork_falls_during_the_pause_on_new_levels),
        cmocka_unit_test(no_user_action_and_resume_while_pausing_change_the_pause),
        cmocka_unit_test(a_translucent_activity_shows_what_lies_below),
        cmocka_unit_test(no_history_finishes_when_covered_but_not_in_sleep),
        cmocka_unit_test(a_rotation_reaches_a_stopped_activity_when_it_returns),
        cmocka_unit_test(a_fixed_orientation_holds_the_display),
        cmocka_unit_test(death_keeps_saved_state_and_drops_the_rest),
        cmocka_unit_test(a_crash_takes_the_paused_activity_below),
        cmocka_unit_test(an_activity_that_keeps_dying_is_dropped),
        cmocka_unit_test(a_full_heap_releases_stopped_activities),
        cmocka_unit_test(a_pause_times_out_and_then_a_stop),
        cmocka_unit_test(a_destroy_times_out),
        cmocka_unit_test(hidden_activities_stop_though_the_top_never_idles),
        cmocka_unit_test(a_random_walk_keeps_system_and_apps_in_agreement),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
