"""Windows, the focus, and the themes that change the lifecycle."""

from support.harness import on_levels
from support.puppet import BACK, HOME, NEW, OLD, Puppets, activity, am, order, start, steps
from test_routes import SPY

MISUSE = """
    static void attempt(const char *what)
    {
        us_exception *thrown = us_catch();
        us_log(what, "%s", thrown ? us_exception_text(thrown) : "allowed");
        us_exception_free(thrown);
    }
    static void touch(void *view)
    {
        US_CALL(view, requestLayout, (us_view *)view);
        attempt("thread");
    }
    static void shown(us_call *call, void *data)
    {
        us_activity *activity = US_ARGUMENT(call, us_activity *, 0);
        us_window *window = us_activity_window(activity);
        US_CALL(activity, setContentView, activity, "main");
        US_CALL(window, requestFeature, window, 1);
        attempt("feature");
        us_thread_start("worker", touch, US_CALL(window, getDecorView, window));
    }
    int us_plugin_init(us_plugin *p) { return us_intercept(p, "Activity.onWindowFocusChanged", shown, 0, 0); }
"""


def starting_windows(step):
    added = [line for line in step.logs("WindowManager") if line.startswith("Adding starting window")]
    return ["snapshot" if "Snapshot" in line else "splash" for line in added]


class Windows(Puppets):
    @on_levels()
    def test_the_window_is_made_in_attach_and_added_after_on_resume(self, api):
        step, back = steps(self.play(api, am("B"), BACK, plugin=[f"{self.plugin(SPY)}@*"]))
        self.assertInOrder(step.logs("spy"), [
            "ActivityRecord.showStartingWindow", "Activity.attach", "Activity.onResume", "Activity.onPostResume",
            "PhoneWindow.getDecorView", "WindowManagerGlobal.addView", "ViewRootImpl.setView",
            "ViewRootImpl.scheduleTraversals", "IWindowSession.addToDisplay" + "AsUser" * (api in NEW),
            "WindowManagerService.addWindow", "ViewRootImpl.performTraversals", "Activity.onAttachedToWindow",
            "IWindowSession.finishDrawing", "Activity.onWindowFocusChanged",
        ])
        self.assertRegex(step.logs("WindowManager")[-1], "^Removing starting window")
        self.assertInOrder(back.logs("spy"), [
            "Activity.onBackPressed", "Activity.onDestroy", "WindowManagerGlobal.removeView",
            "Activity.onDetachedFromWindow", "WindowManagerService.removeWindow",
        ])

    @on_levels()
    def test_the_focus_follows_the_resumed_activity(self, api):
        plugin = self.plugin("""
            static void note(us_call *call, void *data)
            {
                us_log("focus", "%s %d", us_class_name(us_object_class(US_ARGUMENT(call, void *, 0))), US_ARGUMENT(call, bool, 1));
            }
            int us_plugin_init(us_plugin *p) { return us_intercept(p, "Activity.onWindowFocusChanged", note, 0, 0); }
        """)
        run = self.play(api, am("A"), start("Glass"), "dumpsys window", BACK, HOME, plugin=[plugin])
        self.assertEqual(" ".join(run.logs("focus")).replace("t.app.", ""), "A 1 A 0 Glass 1 Glass 0 A 1 A 0")
        self.assertRegex(run.out, r"Glass\}\n    isVisible=true\n.*t.app.A\}\n    isVisible=true\n.*\n    isVisible=false\n")
        self.assertRegex(run.out, r"mCurrentFocus=Window\{\w+ u0 t.app/t.app.Glass\}")

    @on_levels()
    def test_which_starts_get_a_starting_window(self, api):
        run = self.play(api, am("A"), start("B"), start("Remote"), HOME, am("A"), am("other/Glass"), other=True)
        self.assertEqual(
            [starting_windows(step) for step in steps(run)], [["splash"], [], ["splash"], [], ["snapshot"] * (api > 25), []]
        )

    @on_levels()
    def test_misuse_of_a_window_throws(self, api):
        run = self.play(api, am("A"), plugin=[self.plugin(MISUSE)])
        self.assertEqual(run.logs("feature"), ["android.util.AndroidRuntimeException: requestFeature() must be called before adding content"])
        self.assertRegex(run.logs("thread")[0], "CalledFromWrongThreadException: Only the original thread that created a view hierarchy can touch its views.")

    @on_levels()
    def test_a_window_needs_the_token_of_an_activity(self, api):
        plugin = self.plugin("""
            static void forget(us_call *call, void *data) { US_ARGUMENT(call, us_binder *, 1) = NULL; }
            int us_plugin_init(us_plugin *p) { return us_intercept(p, "WindowManagerGlobal.addView", forget, 0, 0); }
        """)
        run = self.play(api, am("A"), plugin=[plugin], status=1)
        self.assertLogged(run, r"BadTokenException: Unable to add window -- token null is not valid; is your activity running\?$")


class Themes(Puppets):
    STYLES = """<resources>
        <style name="Sheer" parent="android:Theme.Material"><item name="android:windowIsTranslucent">true</item></style>
        <style name="Sheer.Child"/>
        <style name="Solid" parent="Sheer"><item name="android:windowIsTranslucent">false</item></style>
        <style name="Popup" parent="@android:style/Theme.Holo.Light.Dialog"/>
        <style name="Quiet" parent="android:Theme"><item name="android:windowDisablePreview">true</item></style>
    </resources>"""

    def themed(self, api, **themes):
        self.write("t.other/res/values/styles.xml", self.STYLES)
        return self.app("t.other", "".join(activity(name, theme=theme) for name, theme in themes.items()), target=api)

    @on_levels()
    def test_the_parent_chain_decides_whether_the_activity_below_stops(self, api):
        themes = {"Child": "@style/Sheer.Child", "Solid": "@style/Solid", "Popup": "@style/Popup", "Plain": "@android:style/Theme.Material"}
        commands = [command for name in themes for command in (start(f"other/{name}"), BACK)]
        run = self.play(api, am("A"), *commands, install=[self.themed(api, **themes)])
        self.assertEqual([order(step, {"onStop"}) for step in steps(run)[1::2]], ["", "A.Stop", "", "A.Stop"])

    @on_levels()
    def test_disable_preview_is_ignored_from_home_on_new_levels(self, api):
        app = self.themed(api, Quiet="@style/Quiet")
        run = self.play(api, start("other/Quiet"), "am force-stop t.other", am("other/Quiet"), install=[app])
        self.assertEqual([starting_windows(step) for step in steps(run)[::2]], [[] if api in OLD else ["splash"], []])
