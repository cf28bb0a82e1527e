"""`understudy run` as a command: scripts, output, signals and traces."""

import json
import os
import resource
import signal
import subprocess
from pathlib import Path

from support.harness import BINARY, LAUNCHER, Scenario

MAIN = f'<activity android:name=".Main" android:exported="true">{LAUNCHER}</activity>'
RESUMED = {"tasks": [["a.b/a.b.Main"]], "resumed": "a.b/a.b.Main"}


def on_create(body):
    return f"""
        int pause(void);
        static const us_activity_methods methods;
        static void on_create(us_activity *self, const us_bundle *state)
        {{
            US_SUPER(&methods, activity, onCreate, self, state);
            {body}
        }}
        static const us_activity_methods methods = {{.onCreate = on_create}};
        int us_app_init(us_app *app) {{ US_DEFINE_CLASS(app, ".Main", activity, &methods); return 0; }}
    """


def descendants(pid):
    children = [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
    return children + [each for child in children for each in descendants(child)]


class Scripts(Scenario):
    def run_script(self, content, status=0):
        script = self.write("script.txt", content)
        return self.understudy("run", "--quiet", "--install", self.app("a.b", MAIN), script, status=status)

    def test_a_script_is_read_as_people_save_it(self):
        text = "# café\n\nadb shell am start \\\n  -n a.b/.Main  # go\ntasks --json"
        for saved in (text.encode(), text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16")):
            with self.subTest(saved[:8]):
                self.assertEqual(self.run_script(saved).json_lines(), [RESUMED])
                piped = subprocess.run([BINARY, "run", "--quiet", "--install", self.scratch / "a.b"], input=saved, capture_output=True)
                self.assertEqual(json.loads(piped.stdout.splitlines()[-1]), RESUMED)

    def test_a_failed_line_is_named_and_the_script_goes_on(self):
        result = self.run_script("tap 'a.b\ntsaks\nps | grep a\ntap a.b\ntasks --json\nexit\nnever\n", status=1)
        self.assertEqual(result.json_lines(), [RESUMED])
        self.assertRegex(result.err, r"(?s)never closed.*script.txt:1:.*did you mean 'tasks'.*:2:.*'\|'.*:3:")
        self.assertNotIn("'never'", result.err)

    def test_a_line_past_the_limit_is_refused_however_it_is_folded(self):
        result = self.run_script("tap " + ("a" * 50 + "\\\n") * 90000 + "\ntap a.b\ntasks --json", status=1)
        self.assertIn("longer than the limit of 4 MiB", result.err)
        self.assertEqual(result.json_lines(), [RESUMED])

    def test_commands_come_before_the_script(self):
        script = self.write("script.txt", "tasks --json\n")
        result = self.understudy("run", "--quiet", script, "--install", self.app("a.b", MAIN), "-c", "tap a.b")
        self.assertEqual(result.json_lines(), [RESUMED])

    def test_a_pipe_is_answered_line_by_line(self):
        with subprocess.Popen([BINARY, "run", "--quiet"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as run:
            for _ in range(2):
                run.stdin.write(b"tasks --json\n")
                self.assertEqual(json.loads(run.stdout.readline()), {"tasks": [], "resumed": None})
        self.assertEqual(run.returncode, 0)

    def test_bad_usage_is_refused_before_a_trace_is_replaced(self):
        trace = self.write("old.html", "kept")
        for arguments, message in (
            (["missing.txt"], "missing.txt: No such file"),
            ([self.write("binary.txt", b"\x7fELF\0\0\1")], "binary.txt"),
            (["app.apk"], "put --install or --guest before it"),
            (["a", "b"], "one script at most"),
            (["--trace", "t.txt"], "must end in .jsonl"),
            (["--plugn", "x"], "did you mean '--plugin'"),
            (["--plugin", "trace-cals"], "did you mean 'trace-calls'"),
            (["--plugin", self.plugin("int broken(")], "plugin.c:2:"),
            (["--events", "lifecycle,calls"], "not 'calls'"),
            (["-v", "long"], "threadtime|brief|tag|name"),
            (["--log", "Tag:X"], "TAG:LEVEL"),
        ):
            with self.subTest(arguments):
                result = self.understudy("run", "--trace", trace, *arguments, status=2)
                self.assertIn(message, result.err)
                self.assertEqual((result.out, trace.read_text()), ("", "kept"))

    def test_help_describes_the_commands(self):
        out = self.understudy("run", "--quiet", "-c", "help", "-c", "help am", "-c", "pm grant --help").out
        self.assertRegex(out, r"(?s)tap PACKAGE.*`help am` lists.*am force-stop PACKAGE.*pm grant PACKAGE PERMISSION")
        self.assertIn("did you mean 'dumpsys'", self.understudy("run", "-c", "help dumsys", status=1).err)


class Output(Scenario):
    def test_the_log_is_logcats_and_an_apps_text_stays_text(self):
        app = self.app("a.b", MAIN, on_create(r'us_log("Mine", "one\ntwo\033[2J");'))
        out = self.understudy("run", "--install", app, "-c", "tap a.b").out
        self.assertRegex(out, r"(?s)\$ tap a.b\n.*\n01-01 00:\d\d:\d\d\.\d{3} +\d+ +\d+ I Mine    : one\n")
        short = self.understudy("run", "--install", app, "-c", "tap a.b", "-v", "tag", "--log", "Mine *:S").out
        self.assertEqual(short, "$ tap a.b\nI/Mine    : one\nI/Mine    : two\\u001b[2J\n")

    def test_a_crash_is_reported_even_without_the_log(self):
        app = self.app("a.b", MAIN, on_create('us_throw(US_ILLEGAL_STATE, "no");'))
        result = self.boot("tap a.b", install=[app], status=1)
        self.assertEqual(result.out, "")
        self.assertRegex(result.err, r"a\.b crashed: .*IllegalStateException: no")

    def test_a_closed_pipe_or_a_full_disk_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as pipe, open("/dev/full", "wb") as full:
            for target, reason in ((pipe, "Broken pipe"), (full, "No space left on device")):
                done = subprocess.run([BINARY, "run", "--quiet", "-c", "ps"], stdout=target, stderr=subprocess.PIPE, text=True)
                self.assertEqual((done.returncode, done.stderr), (2, f"understudy: cannot write to standard output: {reason}\n"))

    def test_a_closed_standard_output_is_an_error(self):
        done = subprocess.run(["sh", "-c", '"$0" run --quiet -c ps >&-', BINARY], stderr=subprocess.PIPE, text=True)
        self.assertEqual((done.returncode, done.stderr), (2, "understudy: cannot write to standard output: Bad file descriptor\n"))

    def test_a_trace_that_cannot_be_written_is_an_error(self):
        result = self.understudy("run", "--quiet", "-c", "ps", "--trace", self.scratch / "no/t.html", status=2)
        self.assertRegex(result.err, r"\Aunderstudy: .*no/t.html: cannot write the trace: No such file.*\n\Z")
        done = subprocess.run(
            [BINARY, "run", "--quiet", "-c", "ps", "--trace", self.scratch / "t.jsonl"], capture_output=True, text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)),
        )
        self.assertEqual(done.returncode, 2)
        self.assertIn("t.jsonl: cannot write the trace: File too large", done.stderr)


class Signals(Scenario):
    def stop_run(self, number, code):
        """Signals a run once its app has logged, and checks what is left behind."""
        arguments = [word for ending in ("jsonl", "json", "html") for word in ("--trace", self.scratch / f"t.{ending}")]
        arguments += ["--install", self.app("a.b", MAIN, on_create('us_log("Mine", "ready");' + code), target=35), "--log", "Mine *:S"]
        with subprocess.Popen(
            [BINARY, "run", "--anr-timeout", "0", *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0,
            preexec_fn=lambda: [signal.signal(each, signal.SIG_DFL) for each in (signal.SIGINT, signal.SIGHUP)],
        ) as run:
            run.stdin.write(b"tap a.b\n")
            self.assertTrue(any(b"ready" in line for line in run.stdout))
            processes = descendants(run.pid)
            run.send_signal(number)
            self.assertEqual(run.wait(30), -number)
        self.assertGreaterEqual(len(processes), 4)
        self.assert_gone(processes)
        self.assertTrue(json.loads((self.scratch / "t.json").read_text())["traceEvents"])
        self.assertTrue((self.scratch / "t.html").read_text().endswith("</html>\n"))
        return [json.loads(line) for line in (self.scratch / "t.jsonl").read_text().splitlines()]

    def test_an_interrupted_run_leaves_every_event_and_no_process(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            for code in ("", "for (;;) pause();"):
                with self.subTest(signal=number, hangs=bool(code)):
                    self.assertIn("ready", [event.get("message") for event in self.stop_run(number, code)])

    def test_a_killed_run_leaves_a_whole_trace_and_no_process(self):
        events = self.stop_run(signal.SIGKILL, "for (;;) pause();")
        self.assertIn("tap a.b", [event["name"] for event in events])
