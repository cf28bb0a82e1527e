"""Where a start lands, what comes back from it, and how it is refused."""

from support.harness import on_levels
from support.puppet import BACK, HOME, NEW, OLD, VIEWER, Puppets, activity, am, ask, crash, order, start, steps, tasks

TASKS = "tasks --json"
NEW_TASK, MULTIPLE_TASK, FORWARD_RESULT, NEW_DOCUMENT = 0x10000000, 0x08000000, 0x02000000, 0x00080000
CHOOSER = "android/ResolverActivity"


class Placement(Puppets):
    def assertTasks(self, api, commands, expected, **options):
        self.assertEqual(tasks(self.play(api, *commands, TASKS, **options)), [expected])

    @on_levels()
    def test_launch_modes(self, api):
        run = self.play(
            api, am("A"), start("A"), start("Top"), start("Top"), TASKS, start("Task"), start("B"), start("Task"), TASKS,
            start("Alone"), start("C"), TASKS, start("Alone"), TASKS,
        )
        self.assertEqual(
            tasks(run), ["A A Top*", "A A Top Task*", "A A Top Task C* | Alone", "Alone* | A A Top Task C"]
        )

    @on_levels(*NEW)
    def test_single_instance_per_task_is_always_a_root(self, api):
        app = self.lone_manifest("t.other", activity("Root", launchMode="singleInstancePerTask") + activity("B"))
        commands = [am("other/B"), start("other/Root"), start("other/B"), start("other/Root"), start("other/Root", MULTIPLE_TASK)]
        self.assertTasks(api, commands, "other/Root* | other/Root | other/B", install=[app])

    @on_levels()
    def test_flags(self, api):
        for last, expected in (
            (start("B", "clear-top"), "A B*"),
            (start("B", "reorder-to-front"), "A C B*"),
            (start("C", "single-top"), "A B C*"),
            (start("B", NEW_TASK, "clear-task"), "B*"),
            (start("B", "clear-task"), "A B C B*"),
            (start("X"), "A B C X*"),
            (start("X", NEW_TASK), "X* | A B C"),
            (start("B", NEW_TASK | MULTIPLE_TASK), "B* | A B C"),
            (start("B", NEW_DOCUMENT), "B* | A B C"),
        ):
            self.assertTasks(api, [am("A"), start("B"), start("C"), last], expected)

    @on_levels()
    def test_task_on_home_and_no_history_change_where_back_leads(self, api):
        self.assertTasks(api, [am("A"), start("X", NEW_TASK, "task-on-home"), BACK], "A")
        self.assertTasks(api, [am("A"), start("Brief"), start("B", "no-history"), start("C"), BACK], "A*")

    @on_levels()
    def test_a_document_is_keyed_by_its_data(self, api):
        opened = [start("Doc") + f" -d t:{name}" for name in ("one", "two", "one")]
        self.assertTasks(api, [am("A"), *opened], "Doc* | Doc | A")

    @on_levels()
    def test_a_tap_resets_the_task(self, api):
        commands = ["tap t.app", start("Nomad"), start("B"), "tap t.app"]
        self.assertTasks(api, commands, "A B* | Nomad")

    @on_levels()
    def test_an_alias_runs_its_target(self, api):
        run = self.play(api, am("Alias"), start("Top"), TASKS)
        self.assertEqual(tasks(run), ["Alias*"])
        self.assertEqual(order(run, {"onCreate", "onNewIntent"}), "Top.Create Top.NewIntent")

    @on_levels()
    def test_finish_affinity_and_move_to_back(self, api):
        self.assertTasks(api, [am("X"), start("B"), start("C", onResume="affinity")], "X*")
        self.assertTasks(api, [am("X"), am("A"), start("B", onPostCreate="back")], "X* | A B")

    @on_levels()
    def test_an_app_in_the_background_may_not_take_the_screen_at_once(self, api):
        run = self.play(api, am("A", onStop="start", next="t.app.Alone"), HOME, TASKS, "sleep 6", TASKS)
        self.assertEqual(tasks(run), ["A", "Alone* | A" if api in OLD else "A"])
        self.assertLogged(run, r"Activity start request from \d+ stopped" if api in OLD else "Abort background activity starts")


class Results(Puppets):
    @on_levels()
    def test_back_cancels_and_finish_gives_its_code(self, api):
        run = self.play(api, am("A"), ask("B"), BACK, ask("Remote"), "activity finish --result 5")
        self.assertEqual(run.logs("puppet"), ["t.app.A got 7 0 null", "t.app.A got 7 5 null"])

    @on_levels()
    def test_a_forwarded_result_skips_the_one_between(self, api):
        run = self.play(api, am("A"), ask("B"), start("C", FORWARD_RESULT, onCreate="answer"), BACK, BACK)
        self.assertEqual([step.logs("puppet") for step in steps(run)[3:]], [[], ["t.app.A got 7 -1 t.ANSWER"]])

    @on_levels()
    def test_a_death_cancels_the_result(self, api):
        run = self.play(api, am("A"), ask("Remote", onCreate="answer"), "kill t.app:remote")
        self.assertEqual(run.logs("puppet"), ["t.app.A got 7 0 null"])


class Chooser(Puppets):
    @on_levels()
    def test_a_tie_shows_the_chooser_until_an_answer_is_for_always(self, api):
        view = "activity start -a t.VIEW"
        run = self.play(
            api, am("A"), view, TASKS, BACK, TASKS, view, "choose t.other/.Viewer", TASKS, BACK, view, TASKS,
            "choose t.other/.Viewer --always", BACK, view, TASKS, BACK, "pm clear-defaults t.other", view, TASKS, other=True,
        )
        asking, chosen = f"A {CHOOSER}*", "A other/Viewer*"
        self.assertEqual(tasks(run), [asking, "A*", chosen, asking, chosen, asking])

    @on_levels()
    def test_the_result_passes_through_the_chooser(self, api):
        run = self.play(
            api, am("A"), "activity start --for-result 7 -a t.VIEW --es onCreate answer", "choose t.other/.Viewer", BACK, other=True
        )
        self.assertEqual(run.logs("puppet"), ["t.app.A got 7 -1 t.ANSWER"])

    @on_levels()
    def test_a_new_candidate_brings_the_chooser_back(self, api):
        third = self.lone_manifest("t.third", activity("Viewer", VIEWER), target=api)
        view = "am start -a t.VIEW"
        run = self.play(api, view, "choose t.app/.Viewer --always", BACK, f"pm install {third}", view, TASKS, other=True)
        self.assertEqual(tasks(run), [f"{CHOOSER}*"])

    def test_only_a_candidate_can_be_chosen(self):
        run = self.play(35, "choose t.app/.B", "am start -a t.VIEW", "choose t.app/.B", TASKS, other=True, status=1)
        self.assertRegex(run.err, r"Error: no chooser is in front\n.*t.app/.*B")
        self.assertEqual(tasks(run), [f"{CHOOSER}*"])


NOT_FOUND, RUNTIME = "android.content.ActivityNotFoundException: ", "android.util.AndroidRuntimeException: "
SECURITY, STATE = "java.lang.SecurityException: ", "java.lang.IllegalStateException: "
INTENT = "Intent { act=t.NONE }"
# The code on 25, the code from 26, and what the caller throws.
CODES = (
    (-10, -100, STATE + "Cannot start voice activity on a hidden session"),
    (-9, -99, STATE + "Session calling startVoiceActivity does not match active session"),
    (-8, -98, RUNTIME + "Unknown error code {code} when starting " + INTENT),
    (-7, -97, SECURITY + "Starting under voice control not allowed for: " + INTENT),
    (-6, -96, RUNTIME + "Activity could not be started for " + INTENT),
    (-5, -95, "java.lang.IllegalArgumentException: PendingIntent is not an activity"),
    (-4, -94, SECURITY + "Not allowed to start activity " + INTENT),
    (-3, -93, RUNTIME + "FORWARD_RESULT_FLAG used while also requesting a result"),
    (-2, -92, NOT_FOUND + "No Activity found to handle " + INTENT),
    (-1, -91, NOT_FOUND + "No Activity found to handle " + INTENT),
    (None, -90, STATE + "Cannot start assistant activity on a hidden session"),
    (None, -89, STATE + "Session calling startAssistantActivity does not match active session"),
    (-90, -1, RUNTIME + "Unknown error code {code} when starting " + INTENT),
    (0, 0, "none"), (1, 1, "none"), (2, 2, "none"), (3, 3, "none"), (4, 100, "none"), (5, 101, "none"), (None, 102, "none"),
)
REPORTER = """
    static void report(us_call *call, void *data) { us_log("code", "%d", US_RESULT(call, int32_t)); }
    int us_plugin_init(us_plugin *p) { return us_intercept(p, "IActivity*Manager.startActivity", 0, report, 0); }
"""


class StartCodes(Puppets):
    @on_levels()
    def test_each_code_has_its_exception(self, api):
        rows = [(row[api > 25], row[2]) for row in CODES if row[api > 25] is not None]
        plugin = self.plugin("""
            static void check(us_plugin *plugin, us_application *application)
            {
                static const int32_t codes[] = {%s};
                for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
                    us_intent *intent = us_intent_new("t.NONE");
                    us_instrumentation_table.checkStartActivityResult(codes[i], intent);
                    us_exception *thrown = us_catch();
                    us_log("thrown", "%%s", thrown ? us_exception_text(thrown) : "none");
                    us_exception_free(thrown);
                    us_intent_free(intent);
                }
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, check); }
        """ % ", ".join(str(code) for code, _ in rows))
        self.assertEqual(
            self.play(api, am("A"), plugin=[plugin]).logs("thrown"), [text.replace("{code}", str(code)) for code, text in rows]
        )

    @on_levels()
    def test_the_codes_that_throw_nothing(self, api):
        run = self.play(
            api, am("X"), am("Top"), start("Top"), start("X", NEW_TASK), start("B"), "am task lock 2", start("Alone"),
            "am task lock stop", start("C", onStop="start", next="t.app.Alone"), HOME, plugin=[self.plugin(REPORTER)],
        )
        locked, delayed = ("5", "4") if api == 25 else ("101", "100" if api in OLD else "0")
        self.assertEqual(run.logs("code"), ["3", "2", "0", locked, "0", delayed])

    @on_levels()
    def test_start_if_needed_returns_the_intent_to_the_caller(self, api):
        plugin = self.plugin(REPORTER.replace("0, report", "only_if_needed, report").replace("int us_plugin_init", """
            static void only_if_needed(us_call *call, void *data) { *(int32_t *)us_call_argument_named(call, "start_flags") = 1; }
            int us_plugin_init"""))
        run = self.play(api, am("Top"), start("Top"), start("B"), plugin=[plugin])
        self.assertEqual((run.logs("code"), run.logs("puppet")), (["1", "0"], []))

    @on_levels()
    def test_refused_starts_crash_the_caller(self, api):
        undeclared = "Unable to find explicit activity class {t.app/t.app.Gone}; have you declared this activity in your AndroidManifest.xml"
        undeclared += "?" if api in OLD else ", or does your intent not match its declared <intent-filter>?"
        for command, old_code, expected in (
            ("activity start -a t.NONE", -1, NOT_FOUND + "No Activity found to handle " + INTENT),
            (start("Gone"), -2, NOT_FOUND + undeclared),
            (ask("B", FORWARD_RESULT), -3, RUNTIME + "FORWARD_RESULT_FLAG used while also requesting a result"),
        ):
            run = self.play(api, am("A"), command, plugin=[self.plugin(REPORTER)], status=1)
            self.assertEqual((run.logs("code"), crash(run)), ([str(old_code - 90 * (api > 25))], expected))

    @on_levels()
    def test_an_activity_that_is_not_exported_is_for_its_own_app(self, api):
        commands = [am("A"), start("Private"), TASKS, start("other/Private")]
        if api == 35:  # a package that the caller cannot see does not show through the refusal
            self.assertRegex(crash(self.play(api, *commands, other=True, status=1)), f"^{NOT_FOUND}")
        run = self.play(api, *commands, other=True, target=29, status=1)
        self.assertEqual(tasks(run), ["A Private*"])
        self.assertRegex(
            crash(run),
            r"^java.lang.SecurityException: Permission Denial: starting Intent \{ cmp=t.other/.Private \} from "
            r"ProcessRecord\{\w+ \d+:t.app/u0a\d+\} \(pid=\d+, uid=\d+\) not exported from uid \d+$",
        )

    @on_levels()
    def test_a_start_from_the_application_needs_new_task(self, api):
        plugin = self.plugin("""
            static void resumed(us_call *call, void *data)
            {
                static bool done;
                us_intent *intent = us_intent_new_explicit("t.app", "t.app.X");
                if (!done)
                    us_context_start_activity(us_current_application(), intent);
                done = true;
                us_intent_free(intent);
            }
            int us_plugin_init(us_plugin *p) { return us_intercept(p, "Activity.onEnterAnimationComplete", resumed, 0, 0); }
        """)
        self.assertEqual(tasks(self.play(api, am("A"), TASKS, plugin=[plugin], target=25)), ["X* | A"])
        if api >= 28:
            self.assertEqual(
                crash(self.play(api, am("A"), plugin=[plugin], status=1)),
                f"{RUNTIME}Calling startActivity() from outside of an Activity {' ' * (api < 35)}context requires the "
                "FLAG_ACTIVITY_NEW_TASK flag. Is this really what you want?",
            )
