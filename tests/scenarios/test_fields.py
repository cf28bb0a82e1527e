"""What a plugin writes into the platform's fields and launches: who owns it, and what a null does."""

from support.harness import LAUNCHER, Scenario, on_levels

MAIN = f'<activity android:name=".Main" android:exported="true">{LAUNCHER}</activity>'


class Fields(Scenario):
    def play(self, api, point, statements, *commands, status=0):
        plugin = self.plugin(
            f"static void before(us_call *call, void *data) {{ {statements} }}\n"
            f'int us_plugin_init(us_plugin *p) {{ return us_intercept(p, "{point}", before, NULL, NULL); }}'
        )
        return self.boot("tap a.b", *commands, api=api, install=[self.app("a.b", MAIN)], plugin=[plugin], status=status)

    def test_a_value_stays_the_callers(self):
        statements = """
            us_activity *activity = US_ARGUMENT(call, us_activity *, 1);
            us_component_name name = {"x.y", "x.y.Other"};
            us_set_field(activity, "mComponent", &name);
            name.class_name = "changed";
            us_set_field(activity, "mReferrer", "x.y");
            us_context *wrapper = us_context_wrapper_new(us_get_field(activity, "mBase"));
            us_set_field(activity, "mBase", wrapper);
            us_release(wrapper);
            us_log("Now", "%s %s %s", us_activity_component(activity)->class_name, us_activity_referrer(activity),
                   US_CALL(context, getPackageName, us_context_of(activity)));"""
        result = self.play(35, "Instrumentation.callActivityOnCreate", statements, "rotate", "activity finish")
        self.assertEqual(result.logs("Now"), ["x.y.Other android-app://x.y a.b"] * 2)
        self.assertEqual(result.lifecycle({"onDestroy"}), "Main.onDestroy Main.onDestroy")

    @on_levels(25, 35)
    def test_a_launch_that_lacks_something_throws_and_says_what(self, api):
        clear = 'us_set_field(US_ARGUMENT(call, void *, 0), "{}", NULL);'.format
        withhold = '*(void **)us_call_argument_named(call, "{}") = NULL;'.format
        for point, statement, message in (
            ("ActivityThread.handleLaunchActivity", clear("activityInfo"), "The ActivityInfo of a launch must not be null"),
            ("ActivityThread.handleLaunchActivity", clear("intent"), "The intent of a launch must not be null"),
            ("ActivityThread.getPackageInfoNoCheck", "us_call_skip(call);", "The result of getPackageInfoNoCheck must not be null"),
            ("ActivityThread.getPackageInfoNoCheck", withhold("package"), "package must not be null"),
            ("Activity.attach", "us_call_skip(call);", "Activity.attach did not reach the base class"),
            ("Activity.attach", withhold("info"), "Activity.attach was given no info"),
            ("Activity.attach", withhold("instrumentation"), "Activity.attach was given no instrumentation"),
        ):
            result = self.play(api, point, statement, status=1)
            self.assertIn(message, " ".join(event["message"] for event in result.of("exception")), point)
