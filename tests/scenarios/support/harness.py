"""What every scenario needs: the real binary, a scratch folder, and the events of a run."""

import json
import os
import subprocess
import tempfile
import time
import unittest
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BINARY = os.environ.get("UNDERSTUDY", str(ROOT / "build/understudy"))
LEVELS = (25, 26, 28, 33, 35)
LAUNCHER = (
    '<intent-filter><action android:name="android.intent.action.MAIN"/>'
    '<category android:name="android.intent.category.LAUNCHER"/></intent-filter>'
)


def manifest(package, body, target=None, application="", head=""):
    """A source manifest. With no `target` it targets the level it runs on."""
    sdk = f'<uses-sdk android:minSdkVersion="1" android:targetSdkVersion="{target}"/>' if target else ""
    return (
        f'<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="{package}">\n'
        f"{sdk}{head}\n<application {application}>\n{body}\n</application>\n</manifest>\n"
    )


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@dataclass
class Result:
    status: int
    out: str
    err: str
    events: list = field(default_factory=list)

    def of(self, kind):
        return [event for event in self.events if event["kind"] == kind]

    def names(self, kind, process=None):
        return [event["name"] for event in self.of(kind) if process in (None, event["process"])]

    def logs(self, tag=None):
        return [event["message"] for event in self.of("log") if tag in (None, event["name"])]

    def json_lines(self):
        return [json.loads(line) for line in self.out.splitlines() if line.startswith(("{", "["))]

    def lifecycle(self, only=None):
        """'Main.onCreate Main.onStart …', without the launcher. `only` is a set of callbacks to keep."""
        return " ".join(
            f"{event['component'].rsplit('.', 1)[-1]}.{event['name']}"
            for event in self.of("lifecycle")
            if not event["component"].startswith(("com.android.launcher", "android/android.app."))
            and (only is None or event["name"] in only)
        )

    def after(self, command):
        """The same run with only the events from the last command that starts with `command`."""
        start = max(i for i, e in enumerate(self.events) if e["kind"] == "command" and e["name"].startswith(command))
        return Result(self.status, self.out, self.err, self.events[start:])


class Scenario(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="understudy-test-")
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def write(self, name, content):
        path = self.scratch / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def app(self, package, body, code=None, **options):
        """A package folder with a manifest, and a C file if there is `code`."""
        path = self.write(f"{package}/AndroidManifest.xml", manifest(package, body, **options))
        if code:
            self.write(f"{package}/app.c", "#include <understudy/plugin.h>\n" + code)
        return path.parent

    def plugin(self, code, name="plugin"):
        return self.write(f"{name}.c", "#include <understudy/plugin.h>\n" + code)

    def understudy(self, *arguments, stdin="", status=0, timeout=120):
        """Runs the binary and checks its exit status, unless `status` is None."""
        done = subprocess.run(
            [BINARY, *map(str, arguments)], input=stdin.encode(), capture_output=True, timeout=timeout, cwd=ROOT
        )
        result = Result(done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace"))
        self.assertNotRegex(result.err, r"Sanitizer|runtime error:")
        if status is not None:
            self.assertEqual(result.status, status, f"{arguments}\n{result.out[-3000:]}\n{result.err[-3000:]}")
        return result

    def assert_gone(self, pids):
        deadline = time.monotonic() + 10
        for pid in pids:
            while is_running(pid):
                self.assertLess(time.monotonic(), deadline, f"process {pid} lives on")
                time.sleep(0.01)

    def boot(self, *commands, api=35, install=(), guest=(), plugin=(), options=(), status=0):
        """`understudy run --quiet` with these commands; the result holds the trace's events."""
        trace = self.scratch / "trace.jsonl"
        arguments = ["run", "--quiet", "--api", api, "--trace", trace, *options]
        for option, values in (("--install", install), ("--guest", guest), ("--plugin", plugin)):
            arguments += [word for value in values for word in (option, value)]
        result = self.understudy(*arguments, stdin="\n".join(commands) + "\n", status=status)
        if trace.exists():
            result.events = [json.loads(line) for line in trace.read_bytes().splitlines()]
        return result


def on_levels(*levels):
    """Runs a test method once for each level (default: all), with the level as its argument.

    US_LEVELS='25 35' leaves the others out; a test that has none of them runs on its last.
    """

    own = levels or LEVELS
    wanted = [api for api in own if str(api) in os.environ.get("US_LEVELS", str(api)).split()]

    def decorate(test):
        def run(self):
            for api in wanted or own[-1:]:
                with self.subTest(api=api):
                    test(self, api)

        return run

    return decorate
