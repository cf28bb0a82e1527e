"""The way that a launch takes on each level, through system_server, the zygote and the app."""

import re

from support.harness import on_levels
from support.puppet import BACK, HOME, NEW, OLD, Puppets, am, order, start, steps, tasks

SPY = """
    static void note(us_call *call, void *data) { us_log("spy", "%s", us_call_name(call)); }
    int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "*", note, 0, 0); }
"""
ZYGOTE_SPY = """
    static void note(us_call *call, void *data)
    {
        us_log("socket", "%s", US_ARGUMENT(call, const char *, 0));
        for (const char *const *word = US_ARGUMENT(call, const char *const *, 1); *word; word++)
            us_log("argument", "%s", *word);
    }
    int us_plugin_init(us_plugin *p) { return us_intercept(p, "ZygoteProcess.zygoteSendArgsAndGetResult", note, 0, 0); }
"""


class Routes(Puppets):
    EVENTS = "lifecycle,message,binder"

    def spy(self, api, *commands, code=SPY, **options):
        return self.play(api, *commands, plugin=[f"{self.plugin(code)}@*"], **options)

    @on_levels()
    def test_a_cold_start_passes_the_steps_of_its_level(self, api):
        calls = steps(self.spy(api, "tap t.app"))[0].logs("spy")
        getter = {25: "ActivityManagerNative.getDefault", 26: "ActivityManager.getService", 28: "ActivityManager.getService"}
        if api in OLD:
            system = [
                getter[api], "IActivityManager.startActivity", "ActivityManagerService.startActivity",
                "ActivityStarter.startActivityMayWait", "ActivityStarter.startActivityUnchecked",
                "ActivityStack.startPausingLocked", "IActivityManager.activityPaused",
                "ActivityStackSupervisor.startSpecificActivityLocked", "ActivityManagerService.startProcessLocked",
                "ZygoteProcess.start",
            ]
        else:
            system = [
                "ActivityTaskManager.getService", "IActivityTaskManager.startActivity",
                "ActivityTaskManagerService.startActivity", "ActivityStarter.execute", "ActivityStarter.executeRequest",
                "ActivityStarter.startActivityInner", "TaskFragment.startPausing",
                "ActivityTaskManagerService.startProcessAsync", "ZygoteProcess.start",
                "IActivityClientController.activityPaused",
            ]
        self.assertInOrder(calls, ["Launcher.startActivitySafely", "Instrumentation.execStartActivity", *system])
        supervisor = "ActivityStackSupervisor" if api in OLD else "ActivityTaskSupervisor"
        factory = ["AppComponentFactory.instantiateActivity"] * (api >= 28)
        self.assertInOrder(calls, [
            "ZygoteProcess.start", "ActivityThread.main", "ActivityThread.attach", "IActivityManager.attachApplication",
            "ActivityManagerService.attachApplicationLocked", "IApplicationThread.bindApplication",
            f"{supervisor}.realStartActivityLocked",
            "IApplicationThread." + ("scheduleTransaction" if api >= 28 else "scheduleLaunchActivity"),
            "ActivityThread.handleBindApplication", "Instrumentation.newApplication",
            "Instrumentation.callApplicationOnCreate", *["TransactionExecutor.execute"] * (api >= 28),
            "ActivityThread.handleLaunchActivity", "ActivityThread.performLaunchActivity", "Instrumentation.newActivity",
            *factory, "Activity.attach", "Instrumentation.callActivityOnCreate", "Activity.performCreate",
            "Activity.onCreate", "ActivityThread.handleResumeActivity",
        ])
        for name, present in (
            ("TransactionExecutor.", api >= 28), ("AppComponentFactory.", api >= 28), ("ActivityStack.", api in OLD),
            ("IActivityTaskManager.", api in NEW), ("IActivityManager.finishAttachApplication", api == 35),
        ):
            self.assertEqual(any(call.startswith(name) for call in calls), present, name)

    @on_levels()
    def test_the_messages_of_a_launch_and_a_finish(self, api):
        _, opened, closed = steps(self.play(api, am("A"), start("B"), BACK))
        found = [
            "+".join(event.get("items") or [event["name"]]).replace("Item", "")
            for event in opened.of("message") + closed.of("message")
        ]
        self.assertInOrder(found, (
            "PAUSE_ACTIVITY LAUNCH_ACTIVITY STOP_ACTIVITY_HIDE PAUSE_ACTIVITY_FINISHING RESUME_ACTIVITY DESTROY_ACTIVITY"
            if api < 28 else
            "PauseActivity LaunchActivity+ResumeActivity StopActivity PauseActivity ResumeActivity DestroyActivity"
        ).split())

    @on_levels()
    def test_system_server_attaches_to_itself_and_starts_home(self, api):
        run = self.spy(api, "tasks")
        own = [event["message"] for event in run.of("log") if event["process"] == "system_server"]
        home = "ActivityManagerService.startHomeActivityLocked" if api in OLD else "RootWindowContainer.startHomeOnAllDisplays"
        self.assertInOrder(own, ["ActivityThread.systemMain", "ActivityThread.attach", "Application.onCreate", "ActivityManagerService.systemReady", home])
        self.assertNotIn("IActivityManager.attachApplication", own)
        self.assertLogged(run, r"^START u0 \{act=android.intent.action.MAIN cat=\[android.intent.category.HOME\] flg=0x10000100 cmp=")

    @on_levels()
    def test_bind_application_fills_the_service_cache(self, api):
        plugin = self.plugin("""
            static void look_up(us_plugin *plugin, us_application *application)
            {
                us_log("found", "%d", us_service_manager_table.getService("window") != NULL);
                us_log("found", "%d", us_service_manager_table.getService("activity") != NULL);
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, look_up); }
        """)
        events = [event for event in self.last(api, am("A"), plugin=[plugin]).events if event["process"] == "t.app"]
        first, second = (i for i, event in enumerate(events) if event["name"] == "found" and event["message"] == "1")
        bound = max(i for i, event in enumerate(events[:first]) if event["name"] == "attachBaseContext")
        asked = [[e["name"] for e in part if e["kind"] == "binder"] for part in (events[bound:first], events[first:second])]
        self.assertEqual(asked, [[], ["IServiceManager.getService"]])

    @on_levels()
    def test_am_start_tells_cold_warm_and_hot_apart(self, api):
        wait = "am start -W -n t.app/.B"
        run = self.play(api, wait, BACK, wait, HOME, wait, HOME, "rotate", wait)
        state = "" if api in OLD else r"LaunchState: (\w+)\n"
        this = r"ThisTime: \d+\n" if api in OLD else ""
        reports = re.findall(rf"Status: ok\n{state}Activity: t.app/.B\n{this}TotalTime: \d+\nWaitTime: \d+\nComplete\n", run.out)
        self.assertEqual(len(reports), 4, run.out)
        if api in NEW:
            self.assertEqual(reports, ["COLD", "WARM", "HOT", "RELAUNCH"])
        starts = [steps(run)[i] for i in (0, 2, 4)]
        self.assertEqual([step.names("process") for step in starts], [["start"], [], []])
        self.assertEqual([order(step, {"onCreate"}) for step in starts], ["B.Create", "B.Create", ""])

    @on_levels()
    def test_the_log_of_a_cold_start(self, api):
        step = self.last(api, am("B"))
        why = "activity t.app/.B" if api in OLD else r"next-top-activity \{t.app/t.app.B\}"
        self.assertLogged(step, r"^START u0 \{flg=0x10000000 cmp=t.app/.B\} from uid 2000" + " on display 0" * (api == 25) + "$")
        self.assertLogged(step, rf"^Start proc \d+:t.app/u0a\d+ for {why}$")
        self.assertLogged(step, rf"^Displayed t.app/.B{' for user 0' * (api == 35)}: \+\d+ms$")

    @on_levels()
    def test_a_full_heap_destroys_stopped_activities_and_keeps_their_state(self, api):
        run = self.play(api, am("B"), am("X"), am("Alone"), "am fill-heap t.app", "tasks --json", am("B"))
        self.assertRegex(" ".join(steps(run)[3].names("binder")), r"Manager.releaseSomeActivities")
        self.assertEqual(order(steps(run)[3]), "B.Destroy" if api in OLD else "B.Destroy X.Destroy")
        self.assertEqual((tasks(run), run.logs("puppet")), (["Alone* | X | B"], ["restored t.app.B"]))

    @on_levels()
    def test_the_zygote_gets_the_arguments_of_its_level(self, api):
        step = steps(self.spy(api, am("Remote"), code=ZYGOTE_SPY))[0]
        self.assertEqual(step.logs("socket"), ["zygote"])
        self.assertRegex(
            " ".join(step.logs("argument")),
            rf"^--runtime-args --setuid=(\d+) --setgid=\1 {'--runtime-flags=0 ' * (api >= 28)}--mount-external-default "
            rf"--target-sdk-version={api} .*--nice-name=t.app:remote .*--app-data-dir=/data/user/0/t.app "
            + "--package-name=t.app --is-top-app " * (api in NEW) + "android.app.ActivityThread" + r" seq=\d+" * (api >= 28) + "$",
        )

    @on_levels(25, 35)
    def test_a_hook_that_breaks_the_attach_ends_the_launch(self, api):
        plugin = self.plugin("""
            static void refuse(us_call *call, void *data) { us_call_skip(call); us_throw(US_ILLEGAL_STATE, "boom"); }
            int us_plugin_init(us_plugin *p) { return us_intercept(p, us_plugin_argument(p, "at", ""), refuse, 0, 0); }
        """)
        for point, text in (
            (("ActivityStackSupervisor.attachApplicationLocked" if api in OLD else "RootWindowContainer.attachApplication"), "its process keeps dying before the launch"),
            ("IApplicationThread.bindApplication", "needs mInstrumentation, which BIND_APPLICATION sets"),
        ):
            run = self.play(api, f"plugin load {plugin}:at={point}@system_server", am("A"), "tasks --json", status=1)
            self.assertLogged(run, text)
            self.assertEqual(tasks(run), [""])

    @on_levels(*NEW)
    def test_the_usap_pool_serves_activity_starts_and_is_refilled(self, api):
        rounds = [am("A"), "am force-stop t.app"] * 12
        run = self.spy(api, *rounds, am("A"), "tasks --json", code=ZYGOTE_SPY, options=["--usap-pool"])
        self.assertEqual([socket for step in steps(run) for socket in step.logs("socket")], ["usap_pool_primary"] * 13)
        self.assertEqual((order(run, {"onResume"}).split(), tasks(run)), (["A.Resume"] * 13, ["A*"]))

    @on_levels(*OLD)
    def test_an_old_level_has_no_usap_pool(self, api):
        self.assertIn("USAP", self.play(api, am("A"), options=["--usap-pool"], status=2).err)
