"""A plugin's fault ends only its process, and the report says where it happened."""

import os
import subprocess

import test_plugins
from support.harness import BINARY, LAUNCHER

MAIN = f'<activity android:name=".Main" android:exported="true">{LAUNCHER}</activity>'
CHAIN = "hook point: Instrumentation.newActivity\n    chain: trace-calls -> [spy] -> original"


def faulty(statement, point="Instrumentation.newActivity"):
    """The statement is on line 3."""
    return (
        "static int work(volatile int *pointer) {\n"
        f"{statement}\n"
        "return 0; }\n"
        "static void before(us_call *call, void *data) { work(0); }\n"
        f'int us_plugin_init(us_plugin *plugin) {{ return us_intercept(plugin, "{point}", before, NULL, NULL); }}\n'
    )


class Faults(test_plugins.PluginScenario):
    def report(self, path, ending="crash", options=()):
        """The report of p.app's end. Another app must then still start."""
        result = self.boot(
            "tap p.app", "tap p.other", install=[self.package, self.app("p.other", MAIN)],
            plugin=["trace-calls:glob=*.newActivity", f"{path}@p.app"], options=options, status=1,
        )
        self.assertIn("Main.onResume", result.after("tap p.other").lifecycle())
        endings = [event for event in result.of("process") if event["name"] in ("crash", "anr")]
        self.assertEqual({(event["process"], event["name"]) for event in endings}, {("p.app", ending)})
        return endings[0]["reason"]

    def test_a_crash_names_line_point_and_chain(self):
        for statement, fault in (
            ("*pointer = 1;", "SIGSEGV (invalid address 0x0)"),
            ("void abort(void); abort();", "SIGABRT (abort)"),
            ("us_intent_action((void *)64);", "SIGSEGV (invalid address 0x"),
            ("char room[500]; room[0] = 1; work(pointer);", "SIGSEGV (stack overflow)"),
        ):
            path = self.plugin(faulty(statement), name="spy")
            report = self.report(path)
            self.assertTrue(report.startswith(fault), report)
            self.assertIn(f"in plugin spy at {path}:", report.splitlines()[0])
            self.assertIn(f"at work ({path}:3)", report)
            self.assertIn(CHAIN, report)

    def test_an_overflow_inside_malloc_is_reported(self):
        path = self.plugin(faulty("us_free(us_alloc(4000)); work(pointer);"), name="spy")
        self.assertIn(f"(stack overflow) in plugin spy at {path}:3", self.report(path))

    def test_a_crash_in_an_override_names_its_point(self):
        path = self.plugin(
            "static void on_resume(us_activity *self) { *(int *)0 = 1; }\n"
            "static const us_activity_methods methods = {.onResume = on_resume};\n"
            "static void after(us_call *call, void *p) { US_OVERRIDE(p, activity, US_RESULT(call, void *), &methods, 0); }\n"
            'int us_plugin_init(us_plugin *p) { return us_intercept(p, "Instrumentation.newActivity", 0, after, p); }',
            name="spy",
        )
        self.assertIn(f"({path}:2)\n    hook point: Activity.onResume\n    chain: [spy] -> original", self.report(path))

    def test_a_spin_is_an_anr_that_names_the_line(self):
        path = self.plugin(faulty("for (;;) {}"), name="spy")
        report = self.report(path, "anr", ["--anr-timeout", "1"])
        self.assertIn(f"in plugin spy at {path}:3", report)
        self.assertIn(CHAIN, report)

    def test_an_exit_is_a_crash_that_names_the_line(self):
        path = self.plugin(faulty("void exit(int); exit(0);"), name="spy")
        self.assertIn(f"exit(0) in plugin spy at {path}:3", self.report(path))

    def test_a_crash_in_a_library_names_the_line(self):
        source = self.plugin(faulty("*pointer = 1;"), name="spy")
        report = self.report(self.library(source))
        self.assertIn(f"in plugin spy at {source}:3", report)
        self.assertIn(CHAIN, report)

    def test_a_sanitizers_error_in_a_library_fails_the_run(self):
        source = self.plugin(faulty("pointer = __builtin_malloc(4); pointer[1] = 1;"), name="spy")
        runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
        plugin = self.library(source, "-fsanitize=address")
        done = subprocess.run(
            [BINARY, "run", "--quiet", "--install", self.package, "--plugin", plugin, "-c", "tap p.app"],
            env={**os.environ, "LD_PRELOAD": runtime}, capture_output=True, text=True, timeout=60,
        )
        self.assertIn("heap-buffer-overflow", done.stderr)
        self.assertIn(f"p.app crashed: a sanitizer's error in plugin spy at {source}:3", done.stderr)
        self.assertEqual(done.returncode, 1)

    def test_a_crash_in_the_entry_point_or_on_another_thread_names_the_line(self):
        for call in ("work(0)", 'us_thread_start("worker", work, 0)'):
            code = f"static void work(void *p) {{ *(int *)p = 1; }}\nint us_plugin_init(us_plugin *p) {{ {call}; return 0; }}"
            path = self.plugin(code, name="spy")
            self.assertIn(f"in plugin spy at {path}:2", self.report(path))

    def test_a_crash_in_an_apps_code_names_the_app(self):
        app = self.app("p.bad", MAIN, code="int us_app_init(us_app *app) { return *(int *)0; }")
        result = self.boot("tap p.bad", install=[app], status=1)
        self.assertIn(f"in app p.bad at {app}/app.c:2", result.logs("DEBUG")[0])

    def test_a_load_that_crashes_a_process_is_taken_back(self):
        path = self.plugin("int us_plugin_init(us_plugin *p) { return *(int *)0; }", name="spy")
        result = self.run_with([], "tap p.app", f"plugin load {path}", "tap p.app", status=1)
        self.assertIn("Error: the process p.app died", result.err)
        self.assertIn(f"in plugin spy at {path}:2", result.logs("DEBUG")[0])
        self.assertIn("Main.onResume", result.after("tap").lifecycle())

    def test_the_run_ends_with_the_report_if_system_server_dies(self):
        point = "WindowManagerService.addWindow"
        for statement, when in (("*pointer = 1;", "boot"), ("*pointer = 1;", "later"), ("for (;;) continue;", "later")):
            plugin = f"{self.plugin(faulty(statement, point), name='spy')}@system_server"
            commands = [f"plugin load {plugin}"] * (when == "later") + ["tap p.app", "tasks"]
            result = self.run_with([plugin] * (when == "boot"), *commands, options=["--anr-timeout", "1"], status=1)
            self.assertIn(f"in plugin spy at {self.scratch}/spy.c:3", result.err)
            self.assertIn(f"hook point: {point}", result.err)
            self.assertNotIn('"tasks"', result.out)


class Compiler(test_plugins.PluginScenario):
    def test_no_source_ends_or_hangs_the_shell(self):
        sources = ('#pragma comment(option, "-dumpversion")\n', "int x = " + "(" * 400000, '#include "/dev/zero"\n')
        for source in sources:
            path = self.plugin(source)
            result = self.run_with([], f"plugin load {path}", "tap p.app", status=1)
            self.assertRegex(result.err, r"^Error: \S")
            self.assertIn("Main.onResume", result.lifecycle())
