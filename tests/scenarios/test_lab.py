"""The failure lab: each experiment shows its reported symptom, and no longer does once it is fixed."""

import subprocess
import unittest

from support.harness import BINARY, ROOT

NOT_DECLARED = r"ActivityNotFoundException: Unable to find explicit activity class \{com.example.%s\}; have you declared"
NOT_MADE = r"Unable to instantiate activity ComponentInfo\{com.example.lab/\S+Classless\}: java.lang.%s"
RESTORED = r"am kill[^$]*\$ tap[^$]*"

# The number of each report: its symptom, and what shows that the fix works.
EXPERIMENTS = {
    1: (NOT_DECLARED % r"plug/\S+Main", "plug.Main is on screen"),
    2: ("NoSuchFieldException: No field gDefault in class Landroid/app/ActivityManagerNative;", "plug.Main is on screen"),
    3: (r"disabling AppComponentFactory\n.*stub.Standard is on screen", "plug.Main is on screen"),
    4: (NOT_DECLARED % r"plug/\S+Main", "plug.Main is on screen"),
    5: (r"Unable to start service .* U=0: not found\n.*bindService returned false", "plug.Worker is bound"),
    6: ("stub.Remote0 is on screen", "plug.Player is on screen"),
    7: (NOT_MADE % "ClassNotFoundException: Didn't find class", RESTORED + "plug.Main is on screen"),
    8: (NOT_MADE % "NullPointerException", r"starts over\n.*lab.Main is on screen"),
    9: ("plug.X gets a new intent", "plug.Y is on screen"),
    10: (RESTORED + "Sending signal", RESTORED + "plug.Main is on screen"),
    11: (r"RemoteException(.*\n)+.*" + NOT_DECLARED % r"plug/\S+Web", "plug.Web is on screen"),
    12: (NOT_DECLARED % r"lab/\S+Task2", "plug.Z is on screen"),
    13: (r"RuntimeException: can not find ComponentInfo\{\S+Other\}", "plug.Second is on screen"),
    14: (r"stub.Standard > \S+stub.Standard", "plug.X gets a new intent"),
    16: ("IllegalStateException: Only fullscreen opaque activities can request orientation", "plug.Dialog is on screen"),
    17: (r"ClassCastException: (\S+) cannot be cast to \1", "plug.Main is on screen"),
    18: (r"Unable to get provider \S+Data: java.lang.ClassNotFoundException", "plug.Data is ready"),
    19: ("SecurityException: com.example.lab: One of RECEIVER_EXPORTED or", "plug.Listener gets the broadcast"),
}
SCRIPTS = {int(path.name[:2]): path for path in (ROOT / "samples/lab").glob("[0-9]*.sh")}


class Lab(unittest.TestCase):
    def test_every_experiment_is_tested_and_listed(self):
        self.assertEqual(sorted(SCRIPTS), sorted(EXPERIMENTS))
        for script in SCRIPTS.values():
            self.assertIn(script.name, (ROOT / "docs/lab.md").read_text())

    def test_an_experiment_fails_if_its_symptom_does_not_show(self):
        done = subprocess.run(["sh", SCRIPTS[1], "true"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("the run did not print", done.stderr)

    def check(self, number):
        done = subprocess.run(["sh", SCRIPTS[number], BINARY], capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertNotRegex(done.stdout, "Sanitizer|runtime error:")
        story, broken, mended = done.stdout.split("\n== ")
        symptom, proof = EXPERIMENTS[number]
        self.assertRegex(story, r"\nCause: (.*\n)+Fix: ")
        self.assertRegex(broken, symptom)
        self.assertNotRegex(broken, proof)
        self.assertRegex(mended, proof)
        self.assertNotRegex(mended, symptom)
        self.assertNotIn("FATAL", mended)


for each in EXPERIMENTS:
    setattr(Lab, f"test_{each:02}", lambda self, number=each: self.check(number))
