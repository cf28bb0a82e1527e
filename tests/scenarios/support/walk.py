"""A seeded random walk over the real device, with processes killed in the middle of whatever goes on.

A subclass adds methods: each `move_*` gives one command, and each `invariant_*` checks the device once a move has
settled. It extends COMPONENTS and PROBES (commands that run after every move), and may override `code`.
US_WALKS=N runs N seeds on each level in place of one.
"""

import os
import random
import re
from collections import Counter
from dataclasses import dataclass, field

from support.harness import Result
from support.puppet import ACTIVITIES, BACK, CODE, HOME, Puppets, intent, steps

SEEDS = range(1, 1 + int(os.environ.get("US_WALKS", "1")))
END_OF_PROBES = "pm list packages t.app"

# All processes step one generator, which lies in a file. They take turns, so a seed always kills at the same points.
WITNESS = r"""
int open(const char *path, int flags, ...);
int close(int descriptor);
void *mmap(void *address, size_t size, int protection, int flags, int descriptor, long offset);
int strcmp(const char *left, const char *right);
typedef void kill_function(int32_t pid, int kind, const char *reason); /* the runtime does not export it */

static struct { uint32_t random, odds, count; int32_t pids[4]; } *shared;
static bool in_system;

static uint32_t random_below(uint32_t limit)
{
    shared->random = shared->random * 1664525U + 1013904223U;
    return (shared->random >> 8) % limit;
}

static void maybe_kill(us_call *call, void *data)
{
    if (!shared->odds || !shared->count || random_below(shared->odds))
        return;
    if (!in_system)
        us_process_kill_self();
    ((kill_function *)us_find_function("us_process_kill"))(shared->pids[random_below(shared->count < 4 ? shared->count : 4)], 0, "the walk");
}

static void testify(us_call *call, void *data)
{
    us_log("witness", "%s %s", us_call_method(call), us_object_text(US_ARGUMENT(call, void *, 0)));
}

int us_plugin_init(us_plugin *plugin)
{
    static const char *const callbacks[] = {"Activity.onCreate", "Activity.onRestart", "Activity.onStart",
        "Activity.onResume", "Activity.onPause", "Activity.onStop", "Activity.onDestroy"};
    const int descriptor = open(SHARED_FILE, 2);
    shared = mmap(NULL, sizeof *shared, 3, 1, descriptor, 0);
    close(descriptor);
    in_system = !strcmp(us_process_name(), "system_server");
    if (!in_system)
        shared->pids[shared->count++ % 4] = us_process_pid();
    for (size_t i = 0; i < sizeof callbacks / sizeof *callbacks; i++)
        us_intercept(plugin, callbacks[i], testify, NULL, NULL);
    us_intercept(plugin, in_system ? "*Activit*" : "Activity*", maybe_kill, NULL, NULL);
    return us_intercept(plugin, "I[AW]*", maybe_kill, maybe_kill, NULL);
}
"""

FOLLOWS = {
    None: {"onCreate"},
    "onCreate": {"onStart", "onDestroy"},
    "onRestart": {"onStart"},
    "onStart": {"onResume", "onStop"},
    "onResume": {"onPause"},
    "onPause": {"onResume", "onStop"},
    "onStop": {"onRestart", "onDestroy"},
}
STATES = {"onResume": "RESUMED", "onPause": "PAUSED", "onStart": "STARTED", "onStop": "STOPPED"}
RECORD = re.compile(
    r"\* Hist #\d+: ActivityRecord\{\w+ u0 (?P<name>\S+) .*?app=(?:null|ProcessRecord\{\w+ (?P<pid>\d+):)"
    r".*?state=(?P<state>\w+) finishing=(?P<finishing>\w+) visible=(?P<visible>\w+)",
    re.S,
)


@dataclass
class Moment:
    """The device after one move."""

    events: Result  # of the move and of the probes after it
    output: str  # likewise
    memory: dict = field(default_factory=dict)  # lasts for the walk, for the invariants to keep notes in

    def records(self):
        return [match.groupdict() for match in RECORD.finditer(self.output)]


class Walk(Puppets):
    EVENTS = "lifecycle,message"
    MOVES = 80
    KILL_ODDS = 500  # one hook point in so many kills a process
    COMPONENTS = ACTIVITIES
    PROBES = ("dumpsys activity activities", "dumpsys window")
    NAMES = "A B X Top Task Alone Doc Brief Nomad Glass Glass Dialog Handles Wide Remote Alias other/A other/Glass other/Task".split()
    FLAGS = (0x10000000, 0x04000000, 0x00020000, 0x00200000, 0x20000000, 0x8000, 0x08000000, 0x80000, 0x4000, 0x40000000)

    def code(self):
        return CODE

    def any_intent(self, dice):
        flags = sum(flag for flag in self.FLAGS if dice.random() < 0.1)
        antics = {dice.choice(("onCreate", "onStart", "onResume", "onPause")): dice.choice(("finish", "throw"))}
        # A slow callback lets the other processes overtake this one.
        delays = {name: "dawdle" for name in ("onCreate", "onPause", "onStop") if dice.random() < 0.2}
        return intent(dice.choice(self.NAMES), flags, **{**delays, **(antics if dice.random() < 0.1 else {})})

    def move_start_from_the_shell(self, dice):
        return "am start " + self.any_intent(dice)

    def move_start(self, dice):
        return "activity start " + self.any_intent(dice)

    def move_start_for_a_result(self, dice):
        return "activity start --for-result 1 " + self.any_intent(dice)

    def move_leave(self, dice):
        return dice.choice((BACK, BACK, HOME, "activity finish", "tap t.app"))

    def move_the_device(self, dice):
        return dice.choice(("rotate", "rotate", "sleep 11", "input keyevent SLEEP WAKEUP", "input keyevent BACK BACK"))

    def move_end_a_process(self, dice):
        verb = dice.choice(("kill", "am kill", "am force-stop", "am crash", "am fill-heap"))
        return f"{verb} {dice.choice(('t.app', 't.other'))}"

    def invariant_apps_take_legal_steps_and_agree_with_the_system(self, moment):
        instances = moment.memory.setdefault("instances", {})
        for event in moment.events.events:
            if event["kind"] == "process" and event["name"] != "start":
                for key in [key for key in instances if key[0] == event["pid"]]:
                    del instances[key]
            elif event["kind"] == "log" and event["name"] == "witness":
                callback, instance = event["message"].split()
                before = instances.pop((event["pid"], instance), None)
                self.assertIn(callback, FOLLOWS[before], f"{instance} after {before}")
                if callback != "onDestroy":
                    instances[event["pid"], instance] = callback
            elif event["kind"] == "message":
                self.assertLessEqual(list(instances.values()).count("onResume"), 1, instances)
        in_apps = Counter((pid, name.split("@")[0].rsplit(".", 1)[1], STATES.get(last)) for (pid, name), last in instances.items())
        in_system = Counter(
            (int(record["pid"]), record["name"].rsplit(".", 1)[1].replace("Alias", "Top"), record["state"])
            for record in moment.records() if record["pid"]
        )
        self.assertEqual(in_apps, in_system)

    def invariant_the_top_is_resumed_and_has_the_focus(self, moment):
        records = moment.records()
        if "Home does not stay up; the HOME key tries again" in moment.events.logs() or not records:
            return
        self.assertEqual([record["state"] == "RESUMED" for record in records], [True] + [False] * (len(records) - 1))
        self.assertRegex(moment.output, rf"mCurrentFocus=Window\{{\w+ u0 \S+\.{records[0]['name'].rsplit('.', 1)[1]}\}}")

    def invariant_nothing_is_left_half_done(self, moment):
        for record in moment.records():
            self.assertEqual(record["finishing"], "false", record)
            self.assertEqual(record["visible"] == "true", record["state"] in ("RESUMED", "PAUSED", "STARTED"), record)
        self.assertNotRegex("\n".join(moment.events.logs()), r"timeout for ActivityRecord|FATAL EXCEPTION IN SYSTEM")

    def invariant_apps_die_only_of_what_the_walk_does(self, moment):
        for text in moment.events.logs("AndroidRuntime"):
            self.assertRegex(text, "boom|shell-induced crash")
        for event in moment.events.of("process"):
            self.assertNotRegex(event.get("reason") or "", "SIG(SEGV|ABRT|BUS)")

    def methods(self, prefix):
        return [getattr(self, name) for name in dir(self) if name.startswith(prefix)]

    def script(self, seed):
        dice, moves = random.Random(seed), self.methods("move_")
        return [dice.choice(moves)(dice) for _ in range(self.MOVES)]

    def run_script(self, api, seed, moves, **options):
        shared = self.write("shared", b"".join(n.to_bytes(4, "little") for n in (seed, self.KILL_ODDS)) + bytes(56))
        witness = self.plugin(f'#define SHARED_FILE "{shared}"\n{WITNESS}', "witness")
        apps = [self.app(name, self.COMPONENTS, self.code(), target=api) for name in ("t.app", "t.other")]
        commands = [command for move in moves for command in (move, *self.PROBES, END_OF_PROBES)]
        return self.boot(*commands, api=api, install=apps, plugin=[f"{witness}@*"], status=None, **options)

    def walk(self, api, seed):
        """Walks, checks every invariant after every move, and returns the run."""
        moves = self.script(seed * 100 + api)
        run = self.run_script(api, seed * 100 + api, moves)
        parts, outputs, size, memory = steps(run), run.out.split("package:t.app\n")[:-1], len(self.PROBES) + 2, {}
        self.assertEqual(len(outputs), len(moves), run.err[-2000:])
        before = run.events[: run.events.index(parts[0].events[0])]
        for index, output in enumerate(outputs):
            events = before * (index == 0) + [event for part in parts[index * size :][:size] for event in part.events]
            try:
                for invariant in self.methods("invariant_"):
                    invariant(Moment(Result(run.status, "", "", events), output, memory))
            except AssertionError as error:
                trail = "\n".join(moves[max(0, index - 4) : index + 1])
                raise AssertionError(f"API {api}, seed {seed}, move {index}, after:\n{trail}\n{error}") from error
        return run
