"""Random walks keep the invariants, and runs repeat."""

import os
import subprocess
import sys

from support import walk
from support.harness import on_levels
from support.puppet import BACK, HOME, Puppets, am, ask, start


def callbacks(run):
    return [(event["process"], event["component"], event["name"]) for event in run.of("lifecycle")]


class Activities(walk.Walk):
    @on_levels()
    def test_the_invariants_hold(self, api):
        for seed in walk.SEEDS:
            run = self.walk(api, seed)
            self.assertIn("the walk", [event.get("reason") for event in run.of("process")])
            self.assertGreater(len(run.logs("witness")), 3 * self.MOVES)

    def test_a_seed_repeats_with_its_kills(self):
        first, second = (callbacks(self.run_script(35, 7, self.script(7)[:40])) for _ in range(2))
        self.assertEqual(first, second)


class Repeats(Puppets):
    SCRIPT = (
        "tap t.app", ask("Remote"), "rotate", start("other/Glass"), BACK, "activity finish --result 2", start("Alone"),
        HOME, "am kill t.app", "tap t.app", start("B", onPause="stall"), am("other/A"), "sleep 13", "am crash t.other",
    )

    def test_one_script_gives_the_same_callbacks_a_hundred_times_and_half_of_them_on_a_busy_machine(self):
        first = callbacks(self.play(35, *self.SCRIPT, other=True, status=1))
        self.assertGreater(len(first), 150)
        for count in range(1, 100):
            if count == 50:
                self.keep_busy()
            self.assertEqual(callbacks(self.play(35, *self.SCRIPT, other=True, status=1)), first, count)

    def keep_busy(self):
        spin = "import os\nparent = os.getppid()\nwhile os.getppid() == parent: pass"
        for _ in os.sched_getaffinity(0):
            spinner = subprocess.Popen([sys.executable, "-c", spin])
            self.addCleanup(spinner.wait)
            self.addCleanup(spinner.kill)
