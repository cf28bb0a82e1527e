"""`understudy fuzz` with a booted device: crashes, hangs, and plugins that resolve otherwise."""

import json
import shutil
import subprocess
import unittest
from pathlib import Path

from support.fuzzing import Campaign, component, intent_filter, of_kind
from support.harness import BINARY, LAUNCHER, ROOT, on_levels

QUICK = ("--launch", "--anr-timeout", "0.4")
ACTIVITY = """
#include <stdlib.h>
#include <string.h>
static const us_activity_methods methods;
static void handle(us_activity *self, const us_intent *intent) { %s }
static void create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&methods, activity, onCreate, self, state);
    handle(self, us_activity_intent(self));
}
static const us_activity_methods methods = {.onCreate = create};
int us_app_init(us_app *app) { US_DEFINE_CLASS(app, "*", activity, &methods); return 0; }
"""


def faults(report):
    return of_kind(report, "crash") + of_kind(report, "hang")


class Launch(Campaign):
    def replay(self, finding, *options, status=1):
        script = self.scratch / f"out/scripts/{finding['kind']}-{finding['id']}.txt"
        return self.understudy("run", "--anr-timeout", "0.4", *options, script, status=status)

    def activity(self, body, components=component(".A")):
        return ["--install", self.app("a.b", components, ACTIVITY % body, target=25)]

    def test_the_sample_gives_its_three_faults_and_their_scripts_replay(self):
        install = ["--install", "samples/faulty"]
        found = faults(self.fuzz(*install, *QUICK, "--out", self.scratch / "out", runs=384, status=1))
        self.assertEqual([(f["kind"], f["component"].split(".")[-1]) for f in found],
                         [("crash", "MainActivity"), ("crash", "ShareActivity"), ("hang", "LinkActivity")])
        wrong_type, missing, hang = (finding["intent"] for finding in found)
        self.assertEqual(list(wrong_type["extras"]), ["folder"])
        self.assertNotEqual(wrong_type["extras"]["folder"]["type"], "string")
        self.assertNotIn("extras", missing)
        self.assertEqual(hang["data"], "https://notes.example.com/notes/latest")
        for finding in found:
            result = self.replay(finding, *install)
            self.assertIn("ANR in" if finding["kind"] == "hang" else f"app.c:{finding['line']}", result.out + result.err)

    @on_levels(25, 35)
    def test_sound_code_gives_none(self, api):
        install = self.activity('const char *a = us_intent_get_string(intent, "a"); us_log("A", "%s", a ? a : "");')
        self.assertEqual(faults(self.fuzz(*install, "--launch", "--api", api, runs=128)), [])

    def test_faults_are_grouped_by_place_whatever_the_jobs(self):
        install = self.activity("""
            if (us_streq(us_intent_get_string(intent, "mode"), "export") && us_intent_get_int(intent, "version", 0) == 4711)
                abort();
            const char *name = us_intent_get_string(intent, "name");
            if (name && strlen(name) > 1000)
                us_throw("java.lang.IllegalStateException", "%zu is too long", strlen(name));
        """, component(".A") + component(".B"))
        one, two = (self.fuzz(*install, "--launch", "--jobs", jobs, runs=768, status=1) for jobs in (1, 2))
        self.assertEqual(one, two)
        thrown, aborted = faults(one)
        self.assertRegex(thrown["reason"], r"^java.lang.IllegalStateException: 5000 is too long, thrown at .*app.c:\d+$")
        self.assertGreater(thrown["run"], 0)
        self.assertEqual({key: extra["value"] for key, extra in aborted["intent"]["extras"].items()},
                         {"mode": "export", "version": "4711"})

    def test_a_loop_that_calls_out_is_always_located(self):
        install = self.activity('us_log("A", "looping"); for (;;) us_streq(0, "a");')
        commands = ["am start -n a.b/.A", "am force-stop a.b"] * 12
        result = self.boot(*commands, install=install[1:], options=["--anr-timeout", "0.1"], status=1)
        # On a busy machine the time can run out before the loop is reached.
        looping = {event["pid"] for event in result.of("log") if event["name"] == "A"}
        looks = [e["message"] for e in result.of("log") if e["pid"] in looping and e["message"].startswith("stuck")]
        self.assertTrue(looks)
        self.assertNotIn("stuck", [look.splitlines()[0] for look in looks])

    def test_a_fault_that_needs_earlier_intents_has_them_in_its_script(self):
        install = self.activity("static int starts; if (++starts == 3) abort();")
        [finding] = faults(self.fuzz(*install, "--launch", "--out", self.scratch / "out", runs=64, status=1))
        self.assertEqual(len(finding["script"]), 3)
        self.replay(finding, *install)

    def test_services_and_receivers_get_intents_too(self):
        app = self.app("a.b", component(".Main", LAUNCHER) + component(".S", tag="service") + component(".R", tag="receiver"), """
            #include <stdlib.h>
            static int32_t start(us_service *self, const us_intent *intent, int32_t flags, int32_t id)
            {
                if (us_intent_get_int(intent, "size", 1) < 0)
                    abort();
                return 2;
            }
            static void receive(us_receiver *self, us_context *context, const us_intent *intent)
            {
                if (us_streq(us_intent_action(intent), "a.b.WIPE"))
                    abort();
                if (us_intent_data(intent))
                    abort();
            }
            static const us_service_methods service = {.onStartCommand = start};
            static const us_receiver_methods receiver = {.onReceive = receive};
            int us_app_init(us_app *app)
            {
                US_DEFINE_CLASS(app, ".S", service, &service);
                US_DEFINE_CLASS(app, ".R", receiver, &receiver);
                return 0;
            }
        """, target=35)
        found = faults(self.fuzz("--install", app, "--launch", "--out", self.scratch / "out", runs=768, status=1))
        self.assertEqual([finding["adb"] for finding in found], [
            "adb shell am broadcast -a a.b.WIPE -n a.b/.R", "adb shell am broadcast -d / -n a.b/.R",
            "adb shell am startservice -n a.b/.S --ei size -1"])
        for finding in found:
            self.assertIn("SIGABRT", self.replay(finding, "--install", app).out)

    @on_levels(25, 35)
    def test_an_app_that_keeps_crashing_still_gets_broadcasts(self, api):
        app = self.app("a.b", component(".R", tag="receiver"), """
            #include <stdlib.h>
            static void receive(us_receiver *self, us_context *context, const us_intent *intent)
            {
                if (us_intent_get_int(intent, "step", 0) == 10) abort();
                if (us_intent_get_int(intent, "step", 0) == 20) abort();
                if (us_intent_get_int(intent, "step", 0) == 30) abort();
            }
            static const us_receiver_methods receiver = {.onReceive = receive};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, ".R", receiver, &receiver); return 0; }
        """, target=25)
        found = faults(self.fuzz("--install", app, "--launch", "--api", api, status=1))
        self.assertEqual([finding["adb"].split(" -n a.b/.R ")[1] for finding in found], [f"--ei step {n}" for n in (10, 20, 30)])

    def test_it_warns_of_what_it_cannot_test(self):
        install = self.package("a.b", component(".S", tag="service"), target=35)
        self.assertIn("bytecode does not run", self.understudy("fuzz", *install, "--launch", "--runs", 0).err)
        refuser = self.plugin("""
            static void refuse(us_call *call, void *data) { us_call_skip(call); }
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "ActiveServices.startServiceLocked", refuse, NULL, NULL); }
        """)
        warnings = self.understudy("fuzz", *install, "--plugin", f"{refuser}@system_server", "--launch", "--runs", 0).err
        self.assertIn("a.b/a.b.S gets no intent, as `am startservice` fails: Error: Not found", warnings)

    @on_levels(25, 35)
    def test_a_service_is_reached_in_an_app_that_has_no_launcher(self, api):
        app = self.app("a.b", component(".S", tag="service"), """
            #include <stdlib.h>
            static int32_t start(us_service *self, const us_intent *intent, int32_t flags, int32_t id)
            {
                if (intent && us_intent_get_int(intent, "step", 0) == 7) abort();
                return US_START_NOT_STICKY;
            }
            static const us_service_methods service = {.onStartCommand = start};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, ".S", service, &service); return 0; }
        """, target=api)
        options = ["--install", app, "--api", api]
        [finding] = faults(self.fuzz(*options, "--launch", "--out", self.scratch / "out", status=1))
        self.assertEqual(finding["adb"], "adb shell am startservice -n a.b/.S --ei step 7")
        self.assertIn("SIGABRT", self.replay(finding, *options).out)

    def test_code_that_does_not_compile_is_refused(self):
        result = self.understudy("fuzz", *self.activity("nonsense"), "--launch", status=2)
        self.assertRegex(result.err, r"app.c:\d+")
        self.assertEqual(result.out, "")


class Plugins(Campaign):
    def setUp(self):
        super().setUp()
        self.install = self.package(
            "a.b", component(".Main", LAUNCHER, intent_filter(actions=["android.intent.action.MAIN"])), component(".Bank", intent_filter({"scheme": "https", "host": "bank.test"})),
            component(".Top", intent_filter({"scheme": "top"}), launchMode="singleTask"),
        ) + self.package("c.d", component(".Top", intent_filter({"scheme": "top"})))

    @on_levels(25, 35)
    def test_a_plugin_that_only_watches_agrees_with_the_system(self, api):
        watcher = self.plugin("""
            static void before(us_call *call, void *data) {}
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "IntentFilter.match", before, 0, 0); }
        """)
        report = self.fuzz(*self.install, "--plugin", f"{watcher}@*", "--api", api, runs=256)
        self.assertEqual(of_kind(report, "divergence") + faults(report), [])

    def test_a_resolver_in_system_server_that_is_stricter_diverges(self):
        strict = self.plugin("""
            #include <string.h>
            static us_intent_filter_methods next;
            static int32_t match(const us_filter *filter, const us_intent *intent, const char *type)
            {
                const char *data = us_intent_data_string(intent);
                return data && strchr(data, '@') ? -2 : next.match(filter, intent, type);
            }
            int us_plugin_init(us_plugin *plugin) { return US_HOOK(plugin, us_intent_filter_table.match, match, next.match); }
        """)
        options = [*self.install, "--plugin", f"{strict}@system_server"]
        one, two = (self.fuzz(*options, "--jobs", jobs, "--out", self.scratch / "out", runs=512) for jobs in (1, 2))
        self.assertEqual(one, two)
        [finding] = [f for f in of_kind(one, "divergence") if f["component"] == "a.b/a.b.Bank"]
        self.assertEqual(finding["intent"]["data"], "https://@bank.test")
        self.assertEqual([(a["resolver"], a["components"]) for a in finding["answers"]], [("system", ["a.b/a.b.Bank"]), ("plugin", [])])
        script = self.scratch / f"out/scripts/divergence-{finding['id']}.txt"
        self.assertIn("a.b/.Bank", self.understudy("run", "--quiet", *self.install, script).out)
        self.assertNotIn("a.b/.Bank", self.understudy("run", "--quiet", *options, script).out)

    def test_a_plugin_that_redirects_starts_in_the_app_diverges(self):
        redirect = self.plugin("""
            static void before(us_call *call, void *data)
            {
                us_intent *intent = *(us_intent **)us_call_argument_named(call, "intent");
                if (us_streq(us_uri_host(us_intent_data(intent)), "bank.test"))
                    us_intent_set_class(intent, "a.b", "a.b.Main");
            }
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "Instrumentation.execStartActivity", before, 0, 0); }
        """)
        [finding] = of_kind(self.fuzz(*self.install, "--plugin", redirect), "divergence")
        self.assertEqual((finding["topic"], [answer["components"] for answer in finding["answers"]]),
                         ("start", [["a.b/a.b.Bank"], ["a.b/a.b.Main"]]))

    def test_a_plugin_that_hides_results_from_the_app_diverges(self):
        blind = self.plugin("""
            static void after(us_call *call, void *data)
            {
                const us_component **found = US_RESULT(call, const us_component **);
                if (found && found[0] && found[1])
                    found[1] = 0;
            }
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "IPackageManager.queryIntentActivities", 0, after, 0); }
        """)
        [finding] = of_kind(self.fuzz(*self.install, "--plugin", blind), "divergence")
        self.assertEqual((finding["topic"], finding["intent"]["data"]), ("app-query", "top:"))

    def test_a_guest_starts_as_if_installed_unless_the_plugin_loses_it(self):
        options = ["--install", "samples/host", "--guest", "samples/guest", "--plugin"]
        for framework in ("stub-binder", "stub-container"):
            report = self.fuzz(*options, framework)
            self.assertEqual(of_kind(report, "divergence") + faults(report), [])
        idle = self.plugin("int us_plugin_init(us_plugin *plugin) { return 0; }")
        lost = of_kind(self.fuzz(*options, idle), "divergence")
        self.assertIn(("start", "com.example.guest/com.example.guest.Detail"), [(f["topic"], f["component"]) for f in lost])

    def test_a_resolver_that_crashes_system_server_is_a_crash(self):
        frail = self.plugin("""
            static void before(us_call *call, void *data)
            {
                if (us_streq(us_uri_scheme(us_intent_data(US_ARGUMENT(call, us_intent *, 1))), "top"))
                    *(volatile int *)0 = 1;
            }
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "IntentFilter.match", before, 0, 0); }
        """)
        [finding] = faults(self.fuzz(*self.install, "--plugin", f"{frail}@system_server", status=1))
        self.assertEqual((finding["file"], finding["line"], finding["intent"]["data"]), (str(frail), 6, "top:"))


def has_libfuzzer():
    if not shutil.which("clang"):
        return False
    folder = subprocess.check_output(["clang", "-print-resource-dir"], text=True).strip()
    return any(Path(folder).glob("lib/**/libclang_rt.fuzzer*"))


@unittest.skipUnless(has_libfuzzer(), "needs clang and libFuzzer")
class LinkedTarget(Campaign):
    # Only coverage leads through comparisons of single bytes.
    MAZE = """
        const char *word = us_intent_get_string(intent, "word");
        if (word && word[0] == 'h') if (word[1] == 'o') if (word[2] == 'o') if (word[3] == 'k') abort();
    """

    def find_fault(self, source, *options):
        build = Path(BINARY).parent
        if b"__asan_init" in Path(BINARY).read_bytes():
            self.skipTest("this library needs the sanitizers of its own compiler")
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", build / "lib/pkgconfig/understudy.pc"], text=True)
        target = self.scratch / "target"
        subprocess.run(["clang", "-fsanitize=fuzzer", ROOT / "samples/fuzz/target.c", source, *flags.split(), "-o", target], check=True)
        done = subprocess.run([target, *options, "-seed=1", "-runs=20000",
                               f"-exact_artifact_path={self.scratch}/crash"], capture_output=True, text=True, cwd=self.scratch)
        self.assertIn("Crash in a.b/a.b.A: SIGABRT", done.stderr)
        return self.scratch / "crash"

    def test_an_app_that_is_linked_in(self):
        app = self.app("a.b", component(".A"), ACTIVITY % self.MAZE, target=35)
        script = self.find_fault(app / "app.c", f"--install={app}")
        self.assertRegex(script.read_text(), r"--es word '?hook")
        self.assertIn("SIGABRT", self.understudy("run", "--install", app, script, status=1).out)

    def test_a_plugin_that_is_linked_in(self):
        plugin = self.plugin("""
            #include <stdlib.h>
            static void before(us_call *call, void *data)
            {
                const us_intent *intent = *(us_intent **)us_call_argument_named(call, "intent");
                if (us_streq(us_intent_get_string(intent, "word"), "open sesame"))
                    abort();
            }
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "Instrumentation.newActivity", before, 0, 0); }
        """)
        app = self.app("a.b", component(".A"), target=35)
        script = self.find_fault(plugin, f"--install={app}", f"--source={plugin}")
        self.understudy("run", "--install", app, "--plugin", plugin, script, status=1)
