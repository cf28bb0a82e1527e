"""understudy compare."""

import json

from support.harness import ROOT, Scenario

GUEST = ("--install", ROOT / "samples/host", "--guest", ROOT / "samples/guest")
INSTALLED = ("--install", ROOT / "samples/guest")
START = ("-c", "tap com.example.host", "-c", "activity start -n com.example.guest/.Main")


class Compare(Scenario):
    def runs(self, *arguments, status):
        return json.loads(self.understudy("compare", "--json", *arguments, status=status).out)["runs"]

    def test_levels_that_behave_alike_share_a_letter(self):
        script = self.write("back.script", "# comment\n\nsleep 1\ntap com.example.guest\nexit\nnonsense\n")
        out = self.understudy("compare", *INSTALLED, script, status=1).out
        rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in out.splitlines() if line.startswith("|")]
        self.assertEqual(rows[0], ["command", "25", "26", "28", "33", "35"])
        self.assertEqual(rows[2:], [["sleep 1", *"AAAAA"], ["tap com.example.guest", *"AAABB"]])
        self.assertRegex(out, r"back.script:4\n  on +33, 35\n(.*\n)+  instead +\S+ onTopResumedActivityChanged\n$")

    def test_a_plugin_that_only_watches_makes_no_difference(self):
        out = self.understudy("compare", "--api", "26", *INSTALLED, "--plugin", "observe-messages", stdin="tap com.example.guest\n").out
        self.assertTrue(out.endswith("\nNo difference.\n"), out)

    def test_with_and_without_a_plugin(self):
        (run,) = self.runs("--api", "35", *GUEST, "--plugin", "skip-check", "--against", "bare", *START, status=1)
        self.assertEqual((run["failed"], run["difference"]["aspect"], run["difference"]["found"]), (False, "crash", None))
        self.assertIn("ActivityNotFoundException", run["difference"]["expected"])

    def test_a_guest_is_held_against_itself_installed(self):
        restore = ("-c", "input keyevent HOME", "-c", "am kill com.example.host", "-c", "tap com.example.host")
        good, bad = self.runs("--api", "28", *GUEST, "--each", "stub-container", "--each", "skip-check", *START, *restore, status=1)
        self.assertIsNone(good["difference"])
        self.assertEqual(bad["difference"]["expected"], "com.example.guest/.GuestApplication attachBaseContext")

    def test_the_back_stack_is_told_by_the_classes_that_run(self):
        guest = self.app("org.guest", '<activity android:name=".Main" android:exported="true"/>')
        (run,) = self.runs(
            "--api", "28", *GUEST[:3], guest, "--plugin", "stub-binder", "-c", "tap com.example.host",
            "-c", "activity start -n org.guest/.Main -f 0x10000000", status=1,
        )
        self.assertEqual(
            [run["difference"][key] for key in ("aspect", "expected", "found")],
            ["back stack", "tasks [org.guest/.Main] [com.example.host/.MainActivity]",
             "tasks [com.example.host/.MainActivity > org.guest/.Main]"],
        )

    def test_the_log_counts_only_when_asked_for(self):
        arguments = ("--api", "25", *GUEST, "--plugin", "stub-instrumentation", *START)
        self.runs(*arguments, status=0)
        (run,) = self.runs(*arguments, "--log", "Guest", status=1)
        self.assertEqual(run["difference"]["found"], "Guest: Main.onResume in the process com.example.host, visit 1")

    def test_a_script_that_fails_everywhere_is_no_success(self):
        out = self.understudy("compare", "--api", "25,26", "-c", "nonsense 'a|\x1b[0m'", status=1).out
        self.assertRegex(out, r"Both sides fail\n  command +nonsense .*\n +.*nonsense")
        self.assertNotIn("No difference", out)
        self.assertIn(r"a\|", out)
        self.assertNotIn("\x1b", out)

    def test_bad_input_gets_one_line(self):
        broken = self.plugin("int us_plugin_init(us_plugin *plugin) { return }")
        for arguments, message in (
            (["--api", "25,27", "-c", "ps"], "API level '27' is not offered"),
            (["--api", "25", "-c", "ps"], "one level leaves nothing to compare"),
            (["--against", "bare", "-c", "ps"], "needs a --plugin"),
            (["--against", "x", "-c", "ps"], "needs level, bare or installed"),
            ([*GUEST[2:], "--plugin", "stub-binder", "-c", "ps"], "a host to --install"),
            ([self.scratch / "missing"], "missing: No such file"),
            ([self.write("empty", "# nothing\n")], "empty: there is no command"),
            (["--plugin", broken, "-c", "ps"], "plugin.c:2: "),
            (["app.apk"], "is no script"),
        ):
            with self.subTest(message):
                result = self.understudy("compare", *arguments, status=2)
                self.assertIn(message, result.err)
                self.assertEqual((result.out, result.err.count("\n")), ("", 1))
