"""The plugins and samples of each release run unchanged: as sources, and built against that release's headers.

They come from git's history, so a copy of the project without it skips these tests.
"""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support.harness import BINARY, ROOT, Scenario, on_levels

RELEASES = ("ea7bab5",)
FRAMEWORKS = ("stub-instrumentation", "stub-binder", "stub-classloader", "stub-container")
PROBE = "com.example.probe"


def run(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=120, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}"
    return done.stdout


class Release:
    """`self.trees` has the release twice. In the second, each plugin's file holds its library, under the same name."""

    @classmethod
    def setUpClass(cls):
        if not shutil.which("git") or subprocess.run(["git", "-C", ROOT, "cat-file", "-e", cls.commit], capture_output=True).returncode:
            raise unittest.SkipTest(f"this copy has no commit {cls.commit}")
        scratch = tempfile.TemporaryDirectory(prefix="understudy-test-")
        cls.addClassCleanup(scratch.cleanup)
        cls.source, cls.built = cls.trees = [Path(scratch.name) / name for name in ("source", "built")]
        cls.source.mkdir()
        archive = Path(scratch.name) / "release.tar"
        run("git", "-C", ROOT, "archive", "-o", archive, cls.commit, "plugins", "samples", "hooks/include", "runtime/include")
        run("tar", "-xf", archive, "-C", cls.source)
        shutil.copytree(cls.source, cls.built)
        cls.headers = [f"-I{cls.source}/{folder}/include" for folder in ("hooks", "runtime")]
        for pattern in ("plugins/*.c", "samples/lab/*.c", "samples/plugins/*.c", "samples/templates/plugin.c"):
            for path in cls.source.glob(pattern):
                run("gcc", "-shared", "-fPIC", *cls.headers, path, "-o", cls.built / path.relative_to(cls.source))

    def in_host(self, tree, plugin, *commands, guest="samples/guest", also=(), **options):
        return self.boot(
            "tap com.example.host", *commands, install=[tree / "samples/host"], guest=[tree / guest],
            plugin=[tree / plugin, *also], **options,
        )

    @on_levels()
    def test_each_framework_runs_every_kind_of_component(self, api):
        commands = (
            f"activity start -n {PROBE}/.Main", f"activity start-service -n {PROBE}/.Worker",
            f"activity send-broadcast -n {PROBE}/.RemoteListener", f"activity query content://probe.remote/{PROBE}",
        )
        for tree in self.trees:
            for framework in FRAMEWORKS:
                with self.subTest(tree=tree.name, framework=framework):
                    options = ("--events", "lifecycle")
                    result = self.in_host(tree, f"plugins/{framework}.c", *commands, guest="samples/techniques/guest", api=api, options=options)
                    ran = {f"{event['component']}.{event['name']}" for event in result.of("lifecycle")}
                    for callback in ("Main.onResume", "Worker.onStartCommand", "RemoteListener.onReceive", "RemoteStore.query"):
                        self.assertIn(f"{PROBE}/{PROBE}.{callback}", ran)

    def test_the_small_plugins_do_their_work(self):
        for tree in self.trees:
            for plugin, commands, sign in (
                ("plugins/observe-messages.c", (), "BIND_APPLICATION"),
                ("plugins/trace-calls.c", (), "Instrumentation.newActivity"),
                ("plugins/skip-check.c", ("activity start -n com.example.guest/.Main",), "-92"),
                ("samples/templates/plugin.c", (), "making com.example.host."),
            ):
                with self.subTest(tree=tree.name, plugin=plugin):
                    self.assertIn(sign, "\n".join(self.in_host(tree, plugin, *commands).logs()))

    def test_the_inline_hooks_move_a_guests_files(self):
        self.write("files/com.example.guest/note", "moved")
        reader = self.plugin(
            "#include <stdio.h>\n"
            'int us_plugin_init(us_plugin *p) { us_log("found", "%d", !!fopen("/data/data/com.example.guest/note", "r")); return 0; }'
        )
        for tree in self.trees:
            plugin = f"samples/plugins/redirect-files.c:to={self.scratch}/files"
            self.assertEqual(self.in_host(tree, plugin, also=[reader]).logs("found"), ["1"])

    def test_each_experiment_of_the_lab_shows_its_symptom_and_its_fix(self):
        for tree in self.trees:
            scripts = sorted(tree.glob("samples/lab/[0-9]*.sh"))
            self.assertTrue(scripts)
            for script in scripts:
                with self.subTest(tree=tree.name, script=script.name):
                    self.assertIn("== The fix", run("sh", script, BINARY))

    def test_the_demo_and_the_apps(self):
        samples = self.source / "samples"
        self.assertIn("onResume", run("sh", samples / "demo.sh", BINARY, cwd=self.scratch))
        for folder in ("notes", "faulty", "guest"):
            with self.subTest(folder):
                result = self.boot(f"tap com.example.{folder}", install=[samples / folder])
                self.assertIn("onResume", result.names("lifecycle", f"com.example.{folder}"))

    def test_the_embedding_programs_link_with_this_library(self):
        if b"__asan_init" in Path(BINARY).read_bytes():
            self.skipTest("this library needs the sanitizers of its own compiler")
        libraries = run("pkg-config", "--libs", Path(BINARY).parent / "lib/pkgconfig/understudy.pc").split()
        for name in ("hook", "resolve"):
            run("gcc", *self.headers, self.source / f"samples/embed/{name}.c", *libraries, "-o", self.scratch / name)
        self.assertIn("15", run(self.scratch / "hook").split())
        found = run(self.scratch / "resolve", self.source / "samples/host", "-a", "android.intent.action.MAIN")
        self.assertEqual(found, "com.example.host.MainActivity\n")


for each in RELEASES:
    globals()[f"Release_{each}"] = type(f"Release_{each}", (Release, Scenario), {"commit": each, "__module__": __name__})
