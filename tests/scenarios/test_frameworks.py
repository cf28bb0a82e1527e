"""The four plugin frameworks.

Each framework meets each test on one level. With US_EVERY_LEVEL set, as by `make check-frameworks`, on all.
"""

import json
import os
import re
import shlex
import unittest

from support.harness import LEVELS, ROOT, Scenario

FRAMEWORKS = ("stub-instrumentation", "stub-binder", "stub-classloader", "stub-container")
HOST = ROOT / "samples/host"
PROBE = ROOT / "samples/techniques/guest"
APIDEMOS = os.environ.get("US_APIDEMOS")
RESTORE = ("input keyevent HOME", "am kill com.example.host", "tap com.example.host")


def under_each(test):
    def run(self):
        for index, self.framework in enumerate(FRAMEWORKS):
            one = LEVELS[(index + len(test.__name__)) % len(LEVELS)]
            for self.api in LEVELS if os.environ.get("US_EVERY_LEVEL") else (one,):
                with self.subTest(framework=self.framework, api=self.api):
                    test(self)

    return run


def start(name, package="org.guest"):
    return f"activity start -n {package}/.{name}"


def activities(prefix, count, attributes=""):
    return "".join(f'<activity android:name=".{prefix}{i}" {attributes}/>' for i in range(count))


class Hosted(Scenario):
    def host(self, *commands, guest, plugin=(), status=0):
        guests = guest if isinstance(guest, list) else [guest]
        return self.boot(
            "tap com.example.host", *commands, api=self.api, install=[HOST], guest=guests,
            plugin=[self.framework, *plugin], status=status,
        )

    def callbacks(self, result, name, package="org.guest"):
        found = (event["component"] for event in result.of("lifecycle") if event["name"] == name)
        return [component.rsplit(".", 1)[1] for component in found if component.startswith(package)]

    def stubs(self, result):
        """The last `tasks --json`, by short class names."""
        return [[name.rsplit(".", 1)[1] for name in task] for task in result.json_lines()[-1]["tasks"]]

    def assert_unseen(self, result, name):
        """Its events hold the system's log, its tasks, and the arguments of every call that it takes."""
        seen = [event for event in result.events if event["process"] == "system_server"]
        self.assertTrue(any("com.example.host" in event.get("arguments", "") for event in seen))
        self.assertEqual([event for event in seen if name in json.dumps(event)][:3], [])


@unittest.skipUnless(APIDEMOS, "set US_APIDEMOS")
class ApiDemos(Hosted):
    def declared(self):
        components = json.loads(self.understudy("manifest", "--json", APIDEMOS).out)["components"]
        names = [component["name"] for component in components if component["kind"] == "activity"]
        self.assertEqual(len(names), 331)
        return [f"io.appium.android.apis/{name}" for name in names]

    def check_all(self, *between):
        names = self.declared()
        spy = self.plugin(
            """#include <string.h>
            static void check(us_call *call, void *data) {
                char *text = us_call_arguments_text(call);
                if (strstr(text, "io.appium")) us_log("Seen", "%s(%s)", us_call_name(call), text);
                us_free(text);
            }
            static void resumed(us_call *call, void *data) {
                const us_class *type = us_object_class(US_ARGUMENT(call, void *, 0));
                us_log("Resumed", "%s/%s", us_class_package_name(type), us_class_name(type));
            }
            int us_plugin_init(us_plugin *plugin) {
                us_plugin_set_priority(plugin, 1);
                if (us_streq(us_process_name(), "system_server"))
                    return us_intercept(plugin, "*ManagerService.*", check, NULL, NULL);
                return us_intercept(plugin, "Activity.onResume", resumed, NULL, NULL);
            }"""
        )
        script = ["tap com.example.host"]
        for name in names:
            script += [f"activity start -n '{name}'", *between]
        out = self.understudy(
            "run", "--api", self.api, "--install", HOST, "--guest", APIDEMOS, "--plugin", self.framework,
            "--plugin", f"{spy}@*", "-v", "tag", "--log", f"{self.framework}:S", stdin="\n".join(script) + "\n",
        ).out
        steps = out.split("$ activity start")[1:]
        self.assertEqual([name for name, step in zip(names, steps) if f"I/Resumed : {name}\n" in step], names)
        rest = [line for line in out.splitlines() if not line.startswith(("$ ", "I/Resumed"))]
        self.assertEqual([line for line in rest if "io.appium" in line], [])

    @under_each
    def test_all_activities_resume_in_turn(self):
        self.check_all("tasks --json", "input keyevent BACK")

    @unittest.skipUnless(os.environ.get("US_EVERY_LEVEL"), "make check-frameworks runs it")
    @under_each
    def test_all_activities_resume_on_top_of_each_other(self):
        self.check_all()


class Disguise(Hosted):
    @under_each
    def test_the_system_never_sees_a_guests_name(self):
        probe = "com.example.probe"
        result = self.host(
            start("Main", probe),
            f"activity start --for-result 1 -a {probe}.ACTION -d {probe}:x -t x/{probe} -n {probe}/.Remote",
            "activity finish --result 5",
            f"activity start -a android.intent.action.VIEW -d content://probe.store/{probe} -p {probe}",
            f"activity start-service -n {probe}/.Worker --es order foreground",
            f"activity start-service -n {probe}/.Worker --es order stop",
            f"activity bind-service -n {probe}/.RemoteWorker",
            f"activity bind-service -n {probe}/.Missing",
            f"activity send-broadcast -n {probe}/.RemoteListener",
            f"activity send-broadcast -n {probe}/.Missing",
            f"activity send-broadcast -a probe.PING -p {probe}",
            f"activity query content://probe.remote/{probe}",
            *RESTORE,
            guest=PROBE,
        )
        self.assertEqual(self.callbacks(result, "onReceive", probe), ["RemoteListener", "Listener"])
        self.assertEqual(self.callbacks(result, "query", probe), ["RemoteStore"])
        self.assertEqual(self.callbacks(result, "onDestroy", probe), ["Remote", "Worker"])
        self.assertEqual(self.callbacks(result, "onResume", probe), ["Main", "Remote", "Main", "Viewer", "Viewer"])
        self.assert_unseen(result, probe)

    @under_each
    def test_an_undeclared_or_disabled_activity_fails_as_if_installed(self):
        guest = self.app("org.guest", '<activity android:name=".Off" android:enabled="false"/>')
        result = self.host(start("Off"), "tap com.example.host", start("Nothing"), guest=guest, status=1)
        for name in ("Off", "Nothing"):
            self.assertIn(f"Unable to find explicit activity class {{org.guest/org.guest.{name}}}", str(result.logs()))
        self.assertFalse([line for line in result.logs() if line.startswith("START") and "org.guest" in line])

    @under_each
    def test_starts_from_code_reach_another_guest_and_leave_the_intent_alone(self):
        code = """
            static void on_create(us_activity *self, const us_bundle *state) {
                us_activity_table.onCreate(self, state);
                us_intent *all[] = {us_intent_new_explicit("org.other", "org.other.A0"),
                                    us_intent_new_explicit("org.other", "org.other.A1"), NULL};
                US_CALL(context, startActivities, us_context_of(self), all);
                us_intent_set_class(all[0], "org.other", "org.other.A2");
                us_intent_add_flags(all[0], US_FLAG_ACTIVITY_NEW_TASK);
                us_context_start_activity(us_activity_application(self), all[0]);
                us_log("Kept", "%s", us_intent_to_string(all[0]));
                US_CALL(activity, finish, self);
            }
            static const us_activity_methods methods = {.onCreate = on_create};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, ".Main", activity, &methods); return 0; }"""
        guests = [self.app("org.guest", '<activity android:name=".Main"/>', code), self.app("org.other", activities("A", 3))]
        result = self.host(start("Main"), "input keyevent BACK", "input keyevent BACK", guest=guests)
        self.assertEqual(result.logs("Kept"), ["Intent { flg=0x10000000 cmp=org.other/.A2 }"])
        self.assertEqual(self.callbacks(result, "onResume", "org.other"), ["A2", "A1", "A0"])
        self.assertEqual(self.callbacks(result, "onStart"), [])

    @under_each
    def test_a_referrer_reaches_the_next_guest(self):
        code = """
            static const char *provide(us_activity *self) { return "app://origin"; }
            static void on_start(us_activity *self) {
                us_activity_table.onStart(self);
                us_log("From", "%s", us_activity_referrer(self));
            }
            static const us_activity_methods methods = {.onProvideReferrer = provide, .onStart = on_start};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, "*", activity, &methods); return 0; }"""
        result = self.host(start("A0"), start("A1"), guest=self.app("org.guest", activities("A", 2), code))
        self.assertEqual(result.logs("From"), ["android-app://com.example.host", "app://origin"])

    @under_each
    def test_a_guest_that_skips_its_base_class_is_caught(self):
        code = """
            static void on_resume(us_activity *self) {}
            static const us_activity_methods methods = {.onResume = on_resume};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, "*", activity, &methods); return 0; }"""
        result = self.host(start("A0"), guest=self.app("org.guest", activities("A", 1), code), status=1)
        self.assertIn("did not call through to super.onResume()", str(result.logs("AndroidRuntime")))

    @under_each
    def test_it_can_be_loaded_reloaded_and_unloaded_while_the_host_runs(self):
        probe = "com.example.probe"
        uses = [f"activity send-broadcast -a probe.PING -p {probe}", "activity query content://probe.store"]
        result = self.boot(
            "tap com.example.host", f"plugin load {self.framework}", start("Main", probe), *uses,
            f"activity start-service -n {probe}/.Worker", "input keyevent BACK",
            f"plugin reload {self.framework}", start("Second", probe), *uses, "input keyevent BACK",
            f"plugin unload {self.framework}", "activity send-broadcast -a probe.PING", start("Third", probe),
            api=self.api, install=[HOST], guest=[PROBE], status=1,
        )
        self.assertEqual(self.callbacks(result, "onResume", probe), ["Main", "Second"])
        self.assertEqual(self.callbacks(result, "onDestroy", probe), ["Main", "Second"])
        self.assertEqual(self.callbacks(result, "onReceive", probe), ["Listener"] * 2)
        self.assertEqual(self.callbacks(result, "query", probe), ["Store"] * 2)
        self.assertEqual(result.names("exception"), ["android.content.ActivityNotFoundException"])

    @under_each
    def test_a_guest_that_outlives_its_plugin_does_no_harm(self):
        probe = "com.example.probe"
        result = self.host(
            start("Main", probe), f"activity bind-service -n {probe}/.Worker", start("Top", probe),
            f"plugin unload {self.framework}", "rotate", "input keyevent BACK", "input keyevent BACK", "tasks --json",
            guest=PROBE,
        )
        self.assertEqual(self.stubs(result), [["MainActivity"]])

    @under_each
    def test_each_keeps_to_its_technique(self):
        result = self.host(start("A0"), guest=self.app("org.guest", activities("A", 1)))
        hooked = {event["name"] for event in result.of("call") if self.framework in event["plugins"]}
        swaps = {name.split(".")[-1] for name in hooked} & {"execStartActivity", "newActivity", "startActivity", "handleMessage", "loadClass"}
        expected = {
            "stub-instrumentation": {"execStartActivity", "newActivity"} | ({"startActivity"} if self.api <= 28 else set()),
            "stub-binder": {"startActivity", "handleMessage"},
            "stub-classloader": {"loadClass"},
            "stub-container": set(),
        }
        self.assertEqual(swaps, expected[self.framework])
        if self.framework in FRAMEWORKS[2:]:
            self.assertFalse([name for name in hooked if name.startswith(("Instrumentation.", "IActivity"))])

    @under_each
    def test_a_broadcast_reaches_only_the_guest_that_it_names_in_the_receivers_process(self):
        body = "".join(
            f'<receiver android:name=".{name}" android:exported="true" {where}>'
            '<intent-filter><action android:name="x.PING"/></intent-filter></receiver>'
            for name, where in (("Near", ""), ("Far", 'android:process=":far"'))
        )
        code = """
            static void hear(us_receiver *self, us_context *context, const us_intent *intent) {
                us_log("Heard", "%s %s", us_process_name(), us_intent_to_string(intent));
            }
            static const us_receiver_methods methods = {.onReceive = hear};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, "*", receiver, &methods); return 0; }"""
        result = self.host(
            "activity send-broadcast -a x.PING -p org.guest", "activity send-broadcast -a x.PING --receiver-registered-only",
            guest=[self.app(name, body, code) for name in ("org.other", "org.guest")],
        )
        self.assertEqual(
            [re.sub(r" flg=\w+", "", line) for line in result.logs("Heard")],
            ["com.example.host Intent { act=x.PING pkg=org.guest cmp=org.guest/.Near }",
             "com.example.host:p2 Intent { act=x.PING pkg=org.guest cmp=org.guest/.Far }"],
        )

    @under_each
    def test_a_guests_own_target_decides_when_it_saves_its_state(self):
        self.api = max(self.api, 28)
        result = self.host(start("A0"), "input keyevent HOME", guest=self.app("org.guest", activities("A", 1), target=27))
        order = result.after("input").lifecycle({"onStop", "onSaveInstanceState"}).split()
        self.assertEqual([step for step in order if step.startswith("A0")], ["A0.onSaveInstanceState", "A0.onStop"])

    def test_two_guests_of_one_name_are_refused(self):
        result = self.understudy("run", "--guest", PROBE, "--guest", PROBE, "-c", "tasks", status=2)
        self.assertIn("two guests have the package name com.example.probe", result.err)

    def test_an_app_without_stubs_is_left_alone(self):
        guest = ROOT / "samples/guest"
        result = self.boot("tap com.example.guest", install=[guest], plugin=["stub-binder"])
        self.assertIn("Main.onResume", result.lifecycle())
        self.assertIn("so it runs no guests", result.logs("stub-binder")[0])


class Limits(Scenario):
    """The table in docs/frameworks.md is what the command above it prints."""

    def setUp(self):
        page = (ROOT / "docs/frameworks.md").read_text()
        command, self.table = re.search(r"```sh\nunderstudy (compare .*?)```\n\n(.*?\n)\n", page, re.S).groups()
        *self.options, pattern = shlex.split(command.replace("\\\n", " "))
        self.scripts = sorted(ROOT.glob(pattern), key=lambda path: path.stem)

    def cells(self, table, api):
        """Each row's verdicts on one level."""
        def verdict(cell):
            parts = [part.partition(" on ") for part in cell.strip().split("; ")]
            return next((what for what, _, levels in parts if not levels or str(api) in levels), "same")

        rows = [line.strip("|").split("|") for line in table.splitlines()[2:]]
        return {row[0].strip(): [verdict(cell) for cell in row[1:]] for row in rows}

    def test_each_script_on_one_level(self):
        for index, api in enumerate(LEVELS):
            with self.subTest(api=api):
                scripts = self.scripts[index :: len(LEVELS)]
                found = self.cells(self.understudy(*self.options, "--api", api, *scripts, status=None).out, api)
                self.assertEqual(found, {path.stem: self.cells(self.table, api)[path.stem] for path in scripts})

    @unittest.skipUnless(os.environ.get("US_EVERY_LEVEL"), "make check-frameworks runs it")
    def test_the_whole_table(self):
        out = self.understudy(*self.options, *self.scripts, status=1, timeout=900).out
        self.assertCountEqual(out.splitlines(), self.table.splitlines())


class Pool(Hosted):
    def test_a_stub_fits_by_mode_translucency_process_and_affinity(self):
        self.framework, self.api = FRAMEWORKS[0], 35
        dialog = 'android:theme="@android:style/Theme.Dialog"'
        kinds = {
            "Standard1": "",
            "SingleTop1": 'android:launchMode="singleTop"',
            "TranslucentSingleTask1": f'android:launchMode="singleTask" {dialog}',
            "SingleInstancePerTask1": 'android:launchMode="singleInstancePerTask"',
            "P1Standard1": 'android:process=":a"',
            "P2TranslucentSingleInstance1": f'android:process=":b" android:launchMode="singleInstance" {dialog}',
            "P1Standard2": 'android:process=":c"',
            "TaskASingleTask1": 'android:launchMode="singleTask" android:taskAffinity=":x"',
            "TaskBStandard1": 'android:taskAffinity=":y"',
            "SingleInstance1": 'android:launchMode="singleInstance" android:taskAffinity=":y"',
        }
        guest = self.app("org.guest", "".join(f'<activity android:name=".For{stub}" {how}/>' for stub, how in kinds.items()))
        result = self.host(*(line for stub in kinds for line in (start(f"For{stub}"), "tasks --json")), guest=guest)
        self.assertEqual([line["resumed"].rsplit(".", 1)[1] for line in result.json_lines()], list(kinds))

    def test_the_host_has_a_stub_for_every_kind_of_activity(self):
        self.framework, self.api = FRAMEWORKS[0], 35
        kinds = [
            f'android:launchMode="{mode}" android:theme="@android:style/{theme}" {process}'
            for mode in ("standard", "singleTop", "singleTask", "singleInstance", "singleInstancePerTask")
            for theme in ("Theme", "Theme.Translucent")
            for process in ("", 'android:process=":a"', 'android:process=":b"')
        ]
        names = [f"A{i}" for i in range(len(kinds))]
        guest = self.app("org.guest", "".join(f'<activity android:name=".{name}" {kind}/>' for name, kind in zip(names, kinds)))
        self.assertEqual(self.callbacks(self.host(*map(start, names), guest=guest), "onPostCreate"), names)

    @under_each
    def test_a_dispatcher_is_not_given_away_while_its_calls_are_on_their_way(self):
        code = """
            static void on_start(us_activity *self) {
                us_activity_table.onStart(self);
                us_intent *first = us_intent_new_explicit("org.guest", "org.guest.First");
                US_CALL(context, startService, us_context_of(self), first);
                US_CALL(context, stopService, us_context_of(self), first);
                US_CALL(context, startService, us_context_of(self), us_intent_new_explicit("org.guest", "org.guest.Second"));
            }
            static const us_activity_methods methods = {.onStart = on_start};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, ".A0", activity, &methods); return 0; }"""
        body = activities("A", 1) + '<service android:name=".First"/><service android:name=".Second"/>'
        result = self.host(start("A0"), guest=self.app("org.guest", body, code))
        self.assertEqual(self.callbacks(result, "onStartCommand"), ["First", "Second"])

    @under_each
    def test_it_runs_out_clearly_and_takes_stubs_back(self):
        """The host has two stubs of this kind."""
        attributes = 'android:launchMode="singleTop" android:theme="@android:style/Theme.Dialog"'
        result = self.host(
            start("A0"), start("A1"), start("A1"), "input keyevent BACK", start("A2"), *RESTORE, "tasks --json", start("A3"),
            "am force-stop com.example.host", "tap com.example.host", start("A3"), start("A1"),
            guest=self.app("org.guest", activities("A", 4, attributes)), status=1,
        )
        self.assertEqual(self.stubs(result), [["MainActivity", "TranslucentSingleTop1", "TranslucentSingleTop2"]])
        self.assertEqual(
            [event["message"] for event in result.of("exception")],
            ["Out of stubs for org.guest.A3: com.example.host declares 2 translucent singleTop stubs in process "
             "com.example.host, and none is free"],
        )
        self.assertEqual(self.callbacks(result.after("am force-stop"), "onResume"), ["A3", "A1"])

    @under_each
    def test_a_stub_stays_taken_while_its_process_is_dead(self):
        body = activities("Task", 2, 'android:launchMode="singleTask"') + activities("Far", 1, 'android:process=":far"')
        result = self.host(
            start("Task0"), start("Far0"), "input keyevent HOME", "am kill com.example.host", "tap com.example.host",
            start("Task1"), "tasks --json", guest=self.app("org.guest", body),
        )
        self.assertEqual(self.stubs(result)[0], ["MainActivity", "SingleTask1", "P1Standard1", "SingleTask2"])

    @under_each
    def test_standard_activities_share_the_last_stub(self):
        """The host has four of this kind, and five on levels without singleInstancePerTask."""
        result = self.host(
            *(start(f"A{i}") for i in range(6)), "rotate", "input keyevent BACK", "tasks --json",
            guest=self.app("org.guest", activities("A", 6, 'android:process=":far"')),
        )
        self.assertIn("none is free; sharing com.example.host.stub.P1", " ".join(result.logs(self.framework)))
        self.assertEqual(self.callbacks(result.after("rotate"), "onCreate"), ["A5", "A4"])

    @under_each
    def test_dispatchers_run_out_clearly_and_are_taken_back(self):
        """The host has four in each other process."""
        body = "".join(f'<service android:name=".S{i}" android:process=":far"/>' for i in range(6))
        call = "activity {}-service -n org.guest/.S{}".format
        result = self.host(
            *(call("start", i) for i in range(4)), call("stop", 1), call("start", 4), call("start", 5),
            guest=self.app("org.guest", body), status=1,
        )
        self.assertEqual(self.callbacks(result, "onStartCommand"), ["S0", "S1", "S2", "S3", "S4"])
        self.assertIn("Out of stubs for org.guest.S5: com.example.host declares 4 dispatchers", result.of("exception")[0]["message"])


class Preferences(Scenario):
    def test_they_outlive_a_process_and_belong_to_one_app(self):
        code = """
            static void count(us_plugin *plugin, us_application *application) {
                us_bundle *values = us_preferences_read("counts");
                us_bundle_put_int(values, "starts", us_bundle_get_int(values, "starts", 0) + 1);
                us_preferences_write("counts", values);
                us_log("Count", "%s %d", us_process_name(), us_bundle_get_int(values, "starts", 0));
                us_bundle_free(values);
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, count); }"""
        result = self.boot(
            "tap com.example.host", "am force-stop com.example.host", "tap com.example.host", "input keyevent HOME",
            "tap com.example.guest", install=[HOST, ROOT / "samples/guest"], plugin=[self.plugin(code)],
        )
        self.assertEqual(result.logs("Count"), ["com.example.host 1", "com.example.host 2", "com.example.guest 1"])

    def test_a_request_that_fails_while_a_framework_installs_itself_is_reported(self):
        code = """
            static void nothing(us_call *call, void *data) {}
            static void install(us_plugin *plugin, us_application *application) { us_intercept(plugin, "No.such", nothing, NULL, NULL); }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, install); }"""
        result = self.boot("tap com.example.host", install=[HOST], plugin=[self.plugin(code)], status=1)
        self.assertRegex(str(result.logs("AndroidRuntime")), "plugin plugin: .*No.such")
