"""The order of an activity's callbacks, case by case and level by level."""

from support.harness import on_levels
from support.puppet import BACK, CALLBACKS, HOME, NEW, OLD, Puppets, activity, am, ask, calls_in_app, crash, order, start, steps, tasks

TASKS = "tasks --json"


def launch(name):
    return f"{name}.Create {name}.Start {name}.PostCreate {name}.Resume"


def restore(name, waiting=""):
    return f"{name}.Create {name}.Start {name}.RestoreInstanceState {name}.PostCreate {waiting}{name}.Resume"


def stop(api, name):
    return f"{name}.Stop {name}.SaveInstanceState" if api >= 28 else f"{name}.SaveInstanceState {name}.Stop"


def relaunch(api, name):
    return f"{name}.Pause {stop(api, name)} {name}.RetainNonConfigurationInstance {name}.Destroy {restore(name)}"


class CallbackTable(Puppets):
    @on_levels()
    def test_launch(self, api):
        wanted = CALLBACKS | {"attachBaseContext", "onPostResume", "onAttachedToWindow", "onWindowFocusChanged"}
        step = self.last(api, am("A"))
        self.assertEqual(
            calls_in_app(step, wanted),
            "Application.attachBaseContext Application.onCreate A.attachBaseContext A.onCreate A.onStart "
            "A.onPostCreate A.onResume A.onPostResume A.onAttachedToWindow A.onWindowFocusChanged",
        )

    @on_levels()
    def test_the_top_resumed_state_lies_inside_resume_and_pause(self, api):
        run = self.play(api, am("A"), start("B"))
        top = "{0}.TopResumedActivityChanged " if api in NEW else ""
        self.assertEqual(
            order(run, {"onPostResume", "onTopResumedActivityChanged", "onPause"}),
            f"A.PostResume {top.format('A') * 2}A.Pause B.PostResume {top.format('B')}".strip(),
        )

    @on_levels()
    def test_a_starts_b(self, api):
        step = self.last(api, am("A"), start("B"))
        self.assertEqual(
            order(step, CALLBACKS | {"onUserInteraction"}),
            f"A.UserInteraction A.UserLeaveHint A.Pause {launch('B')} {stop(api, 'A')}",
        )

    @on_levels()
    def test_no_user_action_leaves_out_the_hint(self, api):
        step = self.last(api, am("A"), start("B", "no-user-action"))
        self.assertEqual(order(step, CALLBACKS | {"onUserInteraction"}), f"A.Pause {launch('B')} {stop(api, 'A')}")

    @on_levels()
    def test_the_target_decides_where_the_state_is_saved(self, api):
        saving = {"onPause", "onSaveInstanceState", "onStop"}
        for target, expected in (
            (10, "A.SaveInstanceState A.Pause A.Stop"),
            (11, "A.Pause A.SaveInstanceState A.Stop"),
            (27, "A.Pause A.SaveInstanceState A.Stop"),
            (28, f"A.Pause {stop(api, 'A')}"),
        ):
            self.assertEqual(order(self.last(api, am("A"), HOME, target=target), saving), expected, target)

    @on_levels()
    def test_a_stays_paused_under_a_translucent_or_floating_b(self, api):
        _, glass, back, dialog = steps(self.play(api, am("A"), start("Glass"), BACK, start("Dialog")))
        self.assertEqual(order(glass), f"A.UserLeaveHint A.Pause {launch('Glass')}")
        self.assertEqual(order(back), "Glass.Pause A.Resume Glass.Stop Glass.Destroy")
        self.assertEqual(order(dialog), f"A.UserLeaveHint A.Pause {launch('Dialog')}")

    @on_levels()
    def test_back_from_b(self, api):
        step = self.last(api, am("A"), start("B"), BACK)
        self.assertEqual(order(step), "B.Pause A.Restart A.Start A.Resume B.Stop B.Destroy")

    @on_levels()
    def test_back_from_the_root(self, api):
        finished, kept = "{0}.Pause {0}.Stop {0}.Destroy", "{0}.Pause " + stop(api, "{0}")
        for command, name, keeps in (("tap t.app", "A", api in NEW), (am("A"), "A", api == 33), (am("B"), "B", False)):
            self.assertEqual(order(self.last(api, command, BACK)), (kept if keeps else finished).format(name), command)

    @on_levels()
    def test_home_and_return(self, api):
        _, home, again = steps(self.play(api, "tap t.app", HOME, "tap t.app"))
        self.assertEqual(order(home), f"A.UserLeaveHint A.Pause {stop(api, 'A')}")
        launcher = [event["name"] for event in home.of("lifecycle") if event["process"] != "t.app"]
        self.assertInOrder(launcher, ["onNewIntent", "onResume"])
        self.assertInOrder(home.names("lifecycle"), ["onPause", "onResume", "onStop"])
        self.assertEqual(order(again), "A.Restart A.Start A.Resume")

    @on_levels()
    def test_result_to_a_stopped_activity(self, api):
        for target in (31, 32):
            late = api in NEW and target >= 32
            middle = "A.Restart A.Start A.ActivityResult" if late else "A.ActivityResult A.Restart A.Start"
            step = self.last(api, am("A"), ask("B", onCreate="answer"), BACK, target=target)
            self.assertEqual(order(step), f"B.Pause {middle} A.Resume B.Stop B.Destroy", target)
            self.assertEqual(step.logs("puppet"), ["t.app.A got 7 -1 t.ANSWER"])

    @on_levels()
    def test_result_to_a_resumed_activity(self, api):
        step = self.last(api, am("A"), ask("X", 0x10000000))
        self.assertRegex(order(step), r"^A.Pause A.ActivityResult A.Resume A.UserLeaveHint A.Pause X.Create")
        self.assertEqual(step.logs("puppet"), ["t.app.A got 7 0 null"])

    @on_levels()
    def test_new_intent_to_a_resumed_activity(self, api):
        step = self.last(api, am("Top", note="first"), start("Top", note="second"))
        self.assertEqual(order(step), "Top.Pause Top.NewIntent Top.Resume")
        self.assertEqual(step.logs("puppet"), ["new intent second, own first"])

    @on_levels()
    def test_new_intent_to_a_stopped_activity(self, api):
        step = self.last(api, am("Task"), HOME, am("Task"))
        self.assertEqual(
            order(step).replace("Task.", ""), "NewIntent Restart Start Resume" if api in OLD else "Restart Start NewIntent Resume"
        )

    @on_levels()
    def test_waiting_results_come_before_new_intents(self, api):
        step = self.last(api, am("Task"), ask("B"), start("Task"))
        self.assertEqual(order(step, {"onActivityResult", "onNewIntent"}), "Task.ActivityResult Task.NewIntent")

    @on_levels()
    def test_new_intent_to_a_paused_activity(self, api):
        step = self.last(api, am("Task"), start("Glass"), start("Task"))
        own = " ".join(word[5:] for word in order(step).split() if word.startswith("Task."))
        self.assertEqual(own, "NewIntent Resume Pause Resume" if api in OLD else "NewIntent Resume")

    @on_levels()
    def test_finish_in_on_create(self, api):
        step = self.last(api, am("A"), start("B", onCreate="finish"))
        self.assertEqual(order(step), "A.UserLeaveHint A.Pause B.Create A.Resume B.Destroy")
        self.assertNotIn("onAttachedToWindow", step.names("lifecycle"))

    @on_levels()
    def test_rotation(self, api):
        step = self.last(api, am("A"), "rotate")
        self.assertEqual(order(step), relaunch(api, "A"))
        self.assertEqual(step.logs("puppet"), ["restored t.app.A", "retained model"])

    @on_levels()
    def test_rotation_covered_by_config_changes(self, api):
        self.assertEqual(order(self.last(api, am("Handles"), "rotate")), "Handles.ConfigurationChanged")

    @on_levels()
    def test_process_death_calls_nothing_and_keeps_only_saved_state(self, api):
        run = self.play(api, am("A"), start("B"), "kill t.app", TASKS)
        death = steps(run)[2]
        self.assertLogged(death, r"^Force removing ActivityRecord\{\w+ u0 t.app/.B t\d+\}: app died, no saved state$")
        self.assertEqual(order(death), restore("A"))
        self.assertEqual(tasks(run), ["A*"])

    @on_levels()
    def test_restore_starts_only_the_top(self, api):
        run = self.play(api, "tap t.app", start("B"), HOME, "am kill t.app", TASKS, "tap t.app", BACK)
        killed, _, tapped, back = steps(run)[3:]
        self.assertEqual((order(killed), tasks(run)), ("", ["A B"]))
        self.assertEqual(order(tapped), restore("B"))
        self.assertEqual(order(back), f"B.Pause {restore('A')} B.Stop B.Destroy")
        self.assertEqual(run.logs("puppet"), ["restored t.app.B", "restored t.app.A"])

    @on_levels()
    def test_restore_brings_the_waiting_intent_and_then_the_result(self, api):
        step = self.last(api, am("Task"), ask("B"), HOME, "am kill t.app", am("Task"))
        self.assertEqual(order(step), restore("Task", "Task.NewIntent Task.ActivityResult "))


class OtherOrders(Puppets):
    @on_levels()
    def test_an_activity_in_sight_starts_before_its_result(self, api):
        *_, shown, back = steps(self.play(api, am("A"), ask("B", onPause="finish"), start("Glass"), BACK))
        self.assertRegex(order(shown), f"B.Pause {launch('Glass')} A.Restart A.Start B.Stop B.Destroy$")
        self.assertEqual(order(back), "Glass.Pause A.ActivityResult A.Resume Glass.Stop Glass.Destroy")

    @on_levels()
    def test_the_top_of_a_task_that_comes_into_sight_is_paused_only_on_28(self, api):
        step = self.last(api, am("X"), am("B", onPause="finish"), start("Glass"))
        self.assertIn(f"X.Restart X.Start {'X.Resume X.Pause ' * (api == 28)}B.Stop", order(step))

    @on_levels()
    def test_an_old_target_need_not_name_screen_size(self, api):
        for target, expected in ((12, "B.ConfigurationChanged"), (13, "B.Destroy")):
            app = self.lone_manifest("t.other", activity("B", configChanges="orientation"), target=target)
            step = self.last(api, am("other/B"), "rotate", install=[app])
            self.assertEqual(order(step, {"onConfigurationChanged", "onDestroy"}), expected)

    @on_levels()
    def test_a_stopped_activity_meets_the_rotation_on_its_return(self, api):
        *_, turned, back = steps(self.play(api, am("A"), start("Handles"), "rotate", BACK))
        self.assertEqual(order(turned), "Handles.ConfigurationChanged")
        self.assertEqual(
            order(back),
            f"Handles.Pause A.RetainNonConfigurationInstance A.Destroy {restore('A')} Handles.Stop Handles.Destroy",
        )

    @on_levels()
    def test_a_fixed_orientation_ignores_the_rotation(self, api):
        self.assertEqual(order(self.last(api, am("Wide"), "rotate")), "")

    @on_levels()
    def test_recreate(self, api):
        step = self.last(api, am("Top"), start("Top", do="recreate"))
        self.assertEqual(order(step), f"Top.Pause Top.NewIntent Top.Resume {relaunch(api, 'Top')}")

    @on_levels()
    def test_the_screen_going_off_and_on(self, api):
        _, off, on = steps(self.play(api, am("A"), "input keyevent POWER", "input keyevent POWER"))
        self.assertEqual((order(off), order(on)), (f"A.Pause {stop(api, 'A')}", "A.Restart A.Start A.Resume"))

    @on_levels()
    def test_an_activity_that_only_passes_the_start_on(self, api):
        run = self.play(api, am("A", onCreate="pass-on", next="t.app.B"), TASKS)
        self.assertEqual((order(run), tasks(run)), (f"A.Create A.UserLeaveHint {launch('B')} A.Destroy", ["B*"]))


class Timeouts(Puppets):
    @on_levels()
    def test_a_slow_pause_holds_up_the_next_activity_for_half_a_second(self, api):
        run = self.play(api, am("A", onPause="stall"), "am start -W -n t.other/.B", "sleep 15", TASKS, other=True)
        self.assertLogged(run, r"^Activity pause timeout for ActivityRecord\{\w+ u0 t.app/.A t\d+\}$")
        self.assertRegex(run.out, r"TotalTime: 5\d\d\n")
        self.assertEqual(tasks(run), ["other/B* | A"])
        self.assertRegex(order(run), f"A.Pause {launch('B')} {stop(api, 'A')}$")

    @on_levels()
    def test_stop_and_destroy_time_out(self, api):
        run = self.play(api, am("A", onStop="stall"), HOME, "sleep 15", am("X", onDestroy="stall"), BACK, "sleep 15", TASKS)
        self.assertLogged(run, r"^Activity stop timeout for ActivityRecord\{\w+ u0 t.app/.A t\d+\}$")
        self.assertLogged(run, r"^Activity destroy timeout for ActivityRecord\{\w+ u0 t.app/.X t\d+ f\}$")
        self.assertEqual(tasks(run), ["A"])

    @on_levels()
    def test_a_top_that_never_idles_lets_the_hidden_stop_after_ten_seconds(self, api):
        run = self.play(api, am("A"), "am start -W -n t.other/.B --es onResume stall", "sleep 15", other=True)
        self.assertIn("Status: timeout\n", run.out)
        self.assertEqual(order(run, {"onStop", "onPostResume"}), "A.PostResume A.Stop B.PostResume")

    @on_levels()
    def test_a_process_that_does_not_attach_is_killed(self, api):
        stall = self.plugin("""
            static void stall(us_call *call, void *data) { us_sleep(60000); }
            int us_plugin_init(us_plugin *p) { return us_intercept(p, "IActivityManager.attachApplication", stall, 0, 0); }
        """)
        run = self.play(api, am("A"), "sleep 11", TASKS, plugin=[stall], status=1)
        self.assertLogged(run, r"^Process ProcessRecord\{\w+ \d+:t.app/u0a\d+\} failed to attach$")
        self.assertEqual((order(run), run.json_lines()), ("", [{"tasks": [], "resumed": None}]))


class Exceptions(Puppets):
    WRAPPED = "java.lang.RuntimeException: Unable to {} activity {}: {}"
    BOOM = "java.lang.IllegalStateException: boom"
    SHORT = "{t.app/t.app.B}"

    def crash_of(self, api, callback, verb):
        again = [start("C"), BACK] if callback == "onRestart" else []
        leave = [BACK] if callback in ("onPause", "onStop", "onDestroy") else []
        return crash(self.play(api, am("B", **{callback: verb}), *again, *leave, status=1))

    @on_levels()
    def test_an_exception_is_wrapped_by_the_step_that_meets_it(self, api):
        starting = self.WRAPPED.format("start", "ComponentInfo" + self.SHORT, self.BOOM)
        resuming = self.WRAPPED.format("resume", self.SHORT, self.BOOM)
        for callback, expected in {
            "onCreate": starting,
            "onStart": starting if api < 28 else self.BOOM,
            "onPostCreate": starting if api < 28 else self.BOOM,
            "onRestart": resuming if api < 28 else self.BOOM,
            "onResume": resuming,
            "onPause": self.WRAPPED.format("pause", self.SHORT, self.BOOM),
            "onStop": self.WRAPPED.format("stop", self.SHORT, self.BOOM),
            "onDestroy": self.WRAPPED.format("destroy", self.SHORT, self.BOOM),
        }.items():
            self.assertEqual(self.crash_of(api, callback, "throw"), expected, callback)

    @on_levels()
    def test_super_must_be_called(self, api):
        for callback in "onCreate onStart onRestart onPostCreate onResume onPostResume onPause onStop onDestroy".split():
            expected = f"android.util.SuperNotCalledException: Activity {self.SHORT} did not call through to super.{callback}()"
            if "Resume" in callback or (callback == "onRestart" and api < 28):
                expected = self.WRAPPED.format("resume", self.SHORT, expected)
            self.assertEqual(self.crash_of(api, callback, "no-super"), expected, callback)

    @on_levels()
    def test_a_failed_delivery_names_the_result(self, api):
        run = self.play(api, am("B", onActivityResult="throw"), ask("C", onCreate="answer"), BACK, status=1)
        self.assertEqual(
            crash(run),
            "java.lang.RuntimeException: Failure delivering result ResultInfo{who=null, request=7, result=-1, "
            f"data=Intent {{ act=t.ANSWER }}}} to activity {self.SHORT}: {self.BOOM}",
        )

    @on_levels()
    def test_a_crash_is_logged_and_the_activity_below_comes_back(self, api):
        run = self.play(api, am("A"), start("B"), start("C", onCreate="throw"), TASKS, status=1)
        self.assertLogged(run, r"^FATAL EXCEPTION: main\nProcess: t.app, PID: \d+\njava.lang.RuntimeException: ")
        self.assertLogged(run, f"^Caused by: {self.BOOM}$")
        self.assertIn("crash", run.names("process", "t.app"))
        self.assertEqual(tasks(run), ["A*"])
        self.assertRegex(order(run), f"C.Create {restore('A')}$")

    @on_levels()
    def test_a_parcel_over_the_limit_is_refused(self, api):
        too_large = r"android.os.TransactionTooLargeException: data parcel size \d{7} bytes"
        run = self.play(api, am("A", onResume="start-bloated", next="t.app.B"), status=1)
        self.assertRegex(crash(run), "java.lang.RuntimeException: Failure from system$")
        self.assertLogged(run, f"^Caused by: {too_large}")
        run = self.play(api, am("A", onSaveInstanceState="bloat"), HOME, status=1)
        self.assertRegex(crash(run), f"^java.lang.RuntimeException: {too_large}")
