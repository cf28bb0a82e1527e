"""The shell's commands for activities, packages and processes print what a device prints."""

from support.harness import on_levels
from support.puppet import HOME, NEW, OLD, VIEWER, Puppets, activity, am, crash, order, start, steps, tasks

TASKS = "tasks --json"


class AmStart(Puppets):
    @on_levels()
    def test_success_and_the_warnings(self, api):
        run = self.play(api, "am start -a t.VIEW", am("X"), "adb shell am start t.app/.A", am("Top"), am("Top"))
        launcher = "Starting: Intent { act=android.intent.action.MAIN cat=[android.intent.category.LAUNCHER] "
        self.assertEqual(run.out.splitlines()[:3], [
            "Starting: Intent { act=t.VIEW }", "Starting: Intent { cmp=t.app/.X }", launcher + "cmp=t.app/.A }",
        ])
        self.assertEqual(run.err.splitlines()[-1], (
            "Warning: Activity not started, intent has been delivered to currently running top-most instance."
        ))
        run = self.play(api, am("A"), HOME, am("A"))
        self.assertEqual(run.err, "Warning: Activity not started, its current task has been brought to the front\n")

    @on_levels()
    def test_errors_go_to_standard_output_only_under_wait(self, api):
        lines = (
            "Error: Activity not started, unable to resolve Intent { act=t.NONE flg=0x10000000 }\n"
            "Error type 3\nError: Activity class {t.app/t.app.Gone} does not exist.\n"
        )
        self.assertEqual(self.play(api, "am start -a t.NONE", am("Gone"), status=1).err, lines)
        run = self.play(api, "am start -W -a t.NONE", "am start -W -n t.app/.Gone", status=1)
        self.assertEqual(("".join(line for line in run.out.splitlines(True) if "Starting" not in line), run.err), (lines, ""))

    @on_levels()
    def test_a_denial_is_an_exception(self, api):
        denial = r"Permission Denial: starting Intent \{ flg=0x10000000 cmp=t.app/.Private \} from null \(pid=\d+, uid=2000\) not exported from uid \d+"
        head = {25: "", 26: f"Security exception: {denial}\n\n", 33: "\nException occurred while executing 'start':\n"}
        self.assertRegex(
            self.play(api, am("Private"), status=1).err,
            f"^{head[{28: 26, 35: 33}.get(api, api)]}java.lang.SecurityException: {denial}\n$",
        )

    @on_levels()
    def test_stop_first_and_repeat(self, api):
        run = self.play(api, am("B"), "am start -S -R 2 -n t.app/.B", TASKS)
        self.assertEqual(run.out.count("Stopping: t.app\nStarting: "), 2)
        self.assertEqual((run.names("process", "t.app").count("start"), tasks(run)), (3, ["B*"]))


class Processes(Puppets):
    @on_levels()
    def test_kill_spares_the_foreground_and_force_stop_does_not(self, api):
        run = self.play(api, am("A"), start("Remote"), "am kill t.app", TASKS, "ps", "am force-stop t.app", TASKS)
        self.assertEqual(tasks(run), ["A Remote*", ""])
        self.assertEqual([[event["process"] for event in steps(run)[i].of("process")] for i in (2, 5)], [["t.app"], ["t.app:remote"]])
        self.assertRegex(run.out, r"(?m)^u0_a\d+ .* t.app:remote$")
        self.assertEqual(order(steps(run)[5]), "")

    @on_levels()
    def test_crash(self, api):
        run = self.play(api, am("A"), "am crash t.app", TASKS, status=1)
        subclass = "$CrashedByAdbException" * (api in NEW)
        self.assertEqual((crash(run), tasks(run)), (f"android.app.RemoteServiceException{subclass}: shell-induced crash", [""]))

    @on_levels()
    def test_dumpsys_shows_records_and_processes(self, api):
        run = self.play(api, am("A"), "activity start --for-result 3 -n t.app/.B", "dumpsys activity", "pidof t.app")
        pid = run.out.splitlines()[-1]
        resumed = "mResumedActivity: " if api in OLD else "topResumedActivity="
        self.assertRegex(run.out, rf"{resumed}ActivityRecord\{{\w+ u0 t.app/.B t2\}}")
        self.assertRegex(run.out, r"requestCode=3 resultTo=ActivityRecord\{\w+ u0 t.app/.A t2\}\n +state=RESUMED")
        self.assertRegex(run.out, rf"\*APP\* UID \d+ ProcessRecord\{{\w+ {pid}:t.app/u0a\d+\}}")

    def test_tasks_and_removing_one(self):
        run = self.play(35, am("A"), start("B"), am("X"), "tasks", "am stack remove 2", TASKS)
        self.assertRegex(run.out, r"#3 t.app/.X \(resumed\)\n#2 t.app/.A > t.app/.B\n#1 com.android.launcher")
        self.assertEqual((order(steps(run)[4]), tasks(run)), ("B.Destroy A.Destroy", ["X*"]))

    def test_the_launcher_comes_back_when_it_is_killed(self):
        run = self.play(35, "kill com.android.launcher3", "tap t.app", TASKS)
        self.assertEqual((steps(run)[0].names("process"), tasks(run)), (["exit", "start"], ["A*"]))


class Packages(Puppets):
    @on_levels()
    def test_install_replace_and_uninstall(self, api):
        app = self.lone_manifest("t.other", activity("B"), target=api)
        run = self.play(
            api, f"pm install {app}", "pm list packages -3", am("other/B"), f"pm install -r {app}", TASKS, am("other/B"),
            "pm uninstall t.other", TASKS, "pm uninstall t.other", status=1,
        )
        self.assertEqual([line for line in run.out.splitlines() if not line.startswith(("{", "Starting"))], [
            "Success", "package:t.app", "package:t.other", "Success", "Success", "Failure [DELETE_FAILED_INTERNAL_ERROR]",
        ])
        self.assertEqual((order(run, {"onResume"}), tasks(run)), ("B.Resume B.Resume", ["", ""]))

    @on_levels()
    def test_disable_and_enable(self, api):
        run = self.play(api, "pm disable t.app/.B", am("B"), "pm enable t.app/.B", am("B"), "pm disable t.app", TASKS, status=1)
        self.assertInOrder(run.out.splitlines(), [
            "Component {t.app/t.app.B} new state: disabled", "Component {t.app/t.app.B} new state: enabled",
            "Package t.app new state: disabled",
        ])
        self.assertIn("Error: Activity class {t.app/t.app.B} does not exist.", run.err)
        self.assertEqual((order(run, {"onResume"}), tasks(run)), ("B.Resume", [""]))

    @on_levels()
    def test_a_granted_permission_opens_an_activity(self, api):
        guard = self.lone_manifest(
            "t.other", activity("B", permission="t.KEY"), target=api,
            head='<permission android:name="t.KEY" android:protectionLevel="dangerous"/>',
        )
        caller = self.lone_manifest("t.third", activity("A"), target=29, head='<uses-permission android:name="t.KEY"/>')
        attempt = [am("third/A"), start("other/B"), TASKS]
        run = self.play(api, *attempt, "pm grant t.third t.KEY", *attempt, install=[guard, caller], status=1)
        self.assertRegex(crash(run), "requires t.KEY$")
        self.assertEqual(tasks(run), ["", "third/A other/B*"])

    @on_levels()
    def test_resolve_and_query(self, api):
        match = "priority=0 preferredOrder=0 match=0x108000 specificIndex=-1 isDefault=true"
        run = self.play(
            api, "cmd package query-activities --brief -a t.VIEW", "cmd package resolve-activity --brief -a t.VIEW",
            "cmd package resolve-activity -a t.NONE", "cmd package query-activities -a t.NONE",
            "cmd package query-activities --components -a android.intent.action.MAIN -p t.app",
        )
        self.assertEqual(run.out.splitlines(), [
            "1 activities found:", "  Activity #0:", f"    {match}", "    t.app/.Viewer", match, "t.app/.Viewer",
            "No activity found", "No activities found", "t.app/.A",
        ])
        tie = self.play(api, "cmd package resolve-activity --brief -a t.VIEW", other=True)
        self.assertEqual(tie.out, (
            "priority=0 preferredOrder=0 match=0x0 specificIndex=-1 isDefault=false\n"
            "android/com.android.internal.app.ResolverActivity\n"
        ))

    def test_another_home_can_be_chosen(self):
        home = VIEWER.replace('"t.VIEW"/>', '"android.intent.action.MAIN"/><category android:name="android.intent.category.HOME"/>')
        app = self.lone_manifest("t.other", activity("Home", home), target=35)
        run = self.play(35, am("A"), "cmd package set-home-activity t.other", HOME, TASKS, install=[app])
        self.assertEqual((order(run, {"onResume"}), tasks(run)), ("A.Resume Home.Resume", ["A"]))


class Mistakes(Puppets):
    def test_stopping_an_unknown_package_is_no_failure(self):
        run = self.boot("am kill t.ap", "am force-stop t.ap")
        self.assertEqual((run.out + run.err, run.logs().count("Invalid packageName: t.ap")), ("", 2))

    def test_a_bad_command_names_its_fault_and_the_script_goes_on(self):
        for command, complaint in (
            ("am strat -n t.app/.A", "unknown command 'am strat'.*start"),
            ("am", "'am' needs one of: start, "),
            ("am start", "No intent supplied"),
            ("am start --user 10 -n t.app/.A", "there is no user '10'"),
            ("am start -R many -n t.app/.A", "'many' is not a whole number"),
            ("pm clear t.ap", "package t.ap is not installed.*t.app"),
            ("am crash t.app", "Unknown process: t.app"),
            ("am task lock 9", "there is no task 9"),
            ("input keyevent JUMP", "the device has no key 'JUMP'"),
            ("rotate sideways", "unknown orientation 'sideways'"),
            ("tap", "PACKAGE is missing"),
            ("dumpsys activity activites", "unknown command .*activities"),
            ("cmd wifi status", "unknown command 'cmd wifi'"),
            ("activity finish --result", "--result"),
            ("pm install /no/such.apk", "/no/such.apk"),
        ):
            run = self.play(35, command, am("B"), TASKS, status=1)
            self.assertRegex(run.err + run.out, complaint, command)
            self.assertEqual(tasks(run), ["B*"], command)
