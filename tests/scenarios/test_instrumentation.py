"""Monitors, referrers, child activities, and `am instrument`."""

from support.harness import on_levels
from support.puppet import ACTIVITIES, BACK, Puppets, am, ask, calls_in_app, crash, order, start, steps, tasks

TASKS = "tasks --json"
INSTRUMENTATION = '#define INSTRUMENTATION ((us_instrumentation *)us_get_field(us_current_activity_thread(), "mInstrumentation"))\n'
RUNNER = """
    static const us_instrumentation_methods methods;
    static void on_create(us_instrumentation *self, const us_bundle *arguments)
    {
        const char *mode = us_bundle_get_string(arguments, "mode");
        if (mode)
            us_throw(US_ILLEGAL_STATE, "%s", mode);
        else
            US_CALL(instrumentation, start, self);
    }
    static void start_b(void *activity)
    {
        us_intent *intent = us_intent_new_explicit("t.app", "t.app.B");
        us_context_start_activity(activity, intent);
        us_intent_free(intent);
    }
    static void on_start(us_instrumentation *self)
    {
        us_intent *intent = us_intent_new_explicit("t.app", "t.app.A");
        us_intent_add_flags(intent, US_FLAG_ACTIVITY_NEW_TASK);
        us_activity *first = US_CALL(instrumentation, startActivitySync, self, intent);
        us_activity_monitor *seen = us_monitor_new(NULL, "t.app.B", NULL, false), *unseen = us_monitor_new(NULL, "t.app.C", NULL, false);
        US_CALL(instrumentation, addMonitor, self, seen);
        US_CALL(instrumentation, addMonitor, self, unseen);
        US_CALL(instrumentation, runOnMainSync, self, start_b, first);
        us_bundle *results = us_bundle_new();
        us_bundle_put_string(results, "second", us_class_name(us_object_class(US_CALL(instrumentation, waitForMonitor, self, seen))));
        us_bundle_put_int(results, "hits", us_monitor_hits(seen));
        us_bundle_put_bool(results, "third", US_CALL(instrumentation, waitForMonitorWithTimeout, self, unseen, 2000) != NULL);
        US_CALL(instrumentation, finish, self, US_RESULT_OK, results);
    }
    static const us_instrumentation_methods methods = {.onCreate = on_create, .onStart = on_start};
    int us_app_init(us_app *app) { US_DEFINE_CLASS(app, ".Runner", instrumentation, &methods); return 0; }
"""


class Monitors(Puppets):
    def monitored(self, api, monitor, *commands, helpers=""):
        plugin = self.plugin(INSTRUMENTATION + helpers + """
            static us_activity_monitor *monitor;
            static const us_activity_result canned = {5};
            static void add(us_plugin *plugin, us_application *application)
            {
                monitor = %s;
                US_CALL(instrumentation, addMonitor, INSTRUMENTATION, monitor);
            }
            static void count(us_call *call, void *data) { us_log("hits", "%%d", us_monitor_hits(monitor)); }
            int us_plugin_init(us_plugin *plugin)
            {
                us_intercept(plugin, "Instrumentation.execStartActivity", NULL, count, NULL);
                return us_on_application(plugin, add);
            }
        """ % monitor)
        return self.play(api, am("A"), *commands, TASKS, plugin=[plugin])

    @on_levels()
    def test_a_blocking_monitor_answers_in_place_of_the_activity(self, api):
        run = self.monitored(api, 'us_monitor_new(NULL, "t.app.B", &canned, true)', start("B"), ask("B"), start("C"))
        self.assertEqual((run.logs("hits"), run.logs("puppet"), tasks(run)), (["1", "2", "2"], ["t.app.A got 7 5 null"], ["A C*"]))

    @on_levels()
    def test_a_watching_monitor_only_counts(self, api):
        run = self.monitored(api, 'us_monitor_new(NULL, "t.app.B", &canned, false)', ask("B"))
        self.assertEqual((run.logs("hits"), run.logs("puppet"), tasks(run)), (["1"], [], ["A B*"]))

    @on_levels(26, 28, 33, 35)
    def test_a_callback_monitor_decides_for_each_start(self, api):
        decide = """static const us_activity_result *decide(const us_intent *intent, void *result)
            { return us_intent_action(intent) ? result : NULL; }"""
        commands = ["activity start --for-result 7 -a t.NONE", start("B")]
        run = self.monitored(api, "us_monitor_new_callback(decide, (void *)&canned)", *commands, helpers=decide)
        self.assertEqual((run.logs("puppet"), tasks(run)), (["t.app.A got 7 5 null"], ["A B*"]))


class Callers(Puppets):
    @on_levels()
    def test_the_referrer_is_the_caller_unless_it_provides_another(self, api):
        plugin = self.plugin("""
            static void created(us_call *call, void *data)
            {
                char *referrer = us_activity_referrer(US_ARGUMENT(call, us_activity *, 0));
                char *caller = us_activity_calling_package(US_ARGUMENT(call, us_activity *, 0));
                us_log("from", "%s %s", referrer ? referrer : "-", caller ? caller : "-");
                us_free(referrer);
                us_free(caller);
            }
            static void provide(us_call *call, void *data)
            {
                if (us_instance_of(US_ARGUMENT(call, void *, 0), "t.other.B"))
                    US_RESULT(call, const char *) = "https://example.com/";
            }
            int us_plugin_init(us_plugin *plugin)
            {
                us_intercept(plugin, "Activity.onProvideReferrer", NULL, provide, NULL);
                return us_intercept(plugin, "Activity.onCreate", created, NULL, NULL);
            }
        """)
        run = self.play(api, "tap t.app", ask("other/B"), start("C"), "rotate", plugin=[plugin], other=True)
        self.assertEqual(run.logs("from"), [
            "android-app://com.android.launcher3 -", "android-app://t.app t.app", "https://example.com/ -", "https://example.com/ -",
        ])

    @on_levels()
    def test_a_child_starts_through_its_parent_and_gets_the_result(self, api):
        plugin = self.plugin("""
            static us_activity *child;
            static void created(us_call *call, void *data)
            {
                us_intent *intent = us_intent_new_explicit("t.app", "t.app.C");
                if (us_instance_of(US_ARGUMENT(call, void *, 0), "t.app.A"))
                    child = us_activity_embed(US_ARGUMENT(call, us_activity *, 0), intent);
                us_intent_free(intent);
            }
            static void prodded(us_call *call, void *data)
            {
                us_intent *intent = us_intent_new_explicit("t.app", "t.app.B");
                US_CALL(activity, startActivityForResult, child, intent, 3, NULL);
                us_intent_free(intent);
            }
            static void note(us_call *call, void *data) { us_log("through", "%s", us_class_name(us_object_class(US_ARGUMENT(call, void *, 0)))); }
            int us_plugin_init(us_plugin *plugin)
            {
                us_intercept(plugin, "Activity.onCreate", NULL, created, NULL);
                us_intercept(plugin, "Activity.startActivityFromChild", note, NULL, NULL);
                return us_intercept(plugin, "Application.onLowMemory", prodded, NULL, NULL);
            }
        """)
        run = self.play(api, am("A"), "am send-low-memory t.app", TASKS, BACK, BACK, plugin=[plugin])
        self.assertEqual((run.logs("through"), tasks(run), run.logs("puppet")), (["t.app.A"], ["A B*"], ["t.app.C got 3 0 null"]))
        own = [word[2:] for word in order(run, {"onCreate", "onResume", "onPause", "onStop"}).split() if word[0] == "C"]
        self.assertEqual(own, "Create Resume Pause Stop Resume Pause Stop".split())

    @on_levels()
    def test_on_exception_can_swallow_a_failed_launch(self, api):
        plugin = self.plugin("""
            static void swallow(us_call *call, void *data) { US_RESULT(call, bool) = true; }
            static void fail(us_call *call, void *data)
            {
                if (us_intent_flags(US_ARGUMENT(call, us_intent *, 3)))
                    return;
                us_call_skip(call);
                us_throw(US_ILLEGAL_STATE, "no instance");
            }
            int us_plugin_init(us_plugin *plugin)
            {
                us_intercept(plugin, "Instrumentation.newActivity", fail, NULL, NULL);
                return us_intercept(plugin, "Instrumentation.onException", NULL, swallow, NULL);
            }
        """)
        run = self.play(api, am("A"), ask("B"), "sleep 1", TASKS, plugin=[plugin])
        self.assertEqual((tasks(run), run.logs("puppet")), (["A*"], ["t.app.A got 7 0 null"]))


class AmInstrument(Puppets):
    def instrument(self, api, *commands, target="t.app", code=RUNNER, **options):
        head = f'<instrumentation android:name=".Runner" android:targetPackage="{target}"/>'
        apps = [self.app("t.app", ACTIVITIES, target=api), self.app("t.test", "", code, head=head, target=api)]
        return self.boot(*commands, api=api, install=apps, **options)

    @on_levels()
    def test_a_runner_drives_a_fresh_process_of_its_target(self, api):
        run = self.instrument(api, am("X"), "am instrument -w t.test/.Runner", TASKS)
        self.assertEqual(run.out.splitlines()[1:-1], [
            "INSTRUMENTATION_RESULT: hits=1", "INSTRUMENTATION_RESULT: second=t.app.B", "INSTRUMENTATION_RESULT: third=false",
            "INSTRUMENTATION_CODE: -1",
        ])
        self.assertEqual((steps(run)[1].names("process", "t.app"), tasks(run)), (["exit", "start", "exit"], [""]))
        self.assertEqual(
            calls_in_app(steps(run)[1], {"attachBaseContext", "onCreate"}).split()[:3],
            ["Application.attachBaseContext", "Runner.onCreate", "Application.onCreate"],
        )
        self.assertNotIn("Runner", steps(run)[0].lifecycle())

    @on_levels()
    def test_a_runner_that_throws_is_reported(self, api):
        run = self.instrument(api, "am instrument -w -e mode broken t.test", status=1)
        self.assertEqual(run.out, "INSTRUMENTATION_RESULT: shortMsg=Process crashed.\nINSTRUMENTATION_CODE: 0\n")
        self.assertEqual(crash(run), (
            "java.lang.RuntimeException: Exception thrown in onCreate() of ComponentInfo{t.test/t.test.Runner}: "
            "java.lang.IllegalStateException: broken"
        ))

    @on_levels()
    def test_refusals(self, api):
        for name, target, text in (
            ("Gone", "t.app", "Unable to find instrumentation info for: ComponentInfo{t.test/t.test.Gone}"),
            ("Runner", "t.gone", "Unable to find instrumentation target package: t.gone"),
            ("Runner", "com.android.launcher3", "does not have a signature matching the target com.android.launcher3"),
        ):
            run = self.instrument(api, f"am instrument -w t.test/.{name}", target=target, status=1)
            self.assertIn(text, run.out)
            self.assertRegex(run.err, "INSTRUMENTATION_FAILED: t.test/|SecurityException: Permission Denial")

    def test_a_runner_without_code_is_not_waited_for_without_end(self):
        run = self.instrument(35, "am instrument -w t.test", code=None, status=1)
        self.assertIn("Error: the instrumentation has not called finish() within 20 minutes", run.err)
