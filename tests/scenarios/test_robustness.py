"""The device under apps that misbehave and processes that die."""

import re

from support.harness import LAUNCHER, ROOT, Scenario, on_levels

MAIN = f'<activity android:name=".Main" android:exported="true">{LAUNCHER}</activity>'
SOURCES = ROOT / "tests/scenarios/support/sources"


class Parcels(Scenario):
    @on_levels(25, 35)
    def test_no_parcel_crashes_the_system(self, api):
        app = self.app("a.b", MAIN, (SOURCES / "bad_parcels.c").read_text())
        count = int(self.boot("am start -n a.b/.Main", api=api, install=[app]).logs("methods")[0])
        self.assertGreater(count, 50)
        commands = [f"am start -S -n a.b/.Main --ei method {index}" for index in range(count)]
        result = self.understudy(
            "run", "--api", api, "--install", app, "--install", self.app("c.d", MAIN), "-v", "name",
            stdin="\n".join([*commands, "tap c.d", "tasks --json"]), status=None,
        )
        self.assertNotRegex(result.out, r"(?m)^system_server +F/.*|FATAL EXCEPTION IN SYSTEM")
        self.assertEqual(len(set(re.findall(r"I/sending: (.*)", result.out))), count)
        self.assertIn("BadParcelableException", result.out)
        self.assertEqual(result.json_lines()[-1]["resumed"], "c.d/c.d.Main")


class Identity(Scenario):
    @on_levels(25, 35)
    def test_a_caller_is_known_by_its_connection(self, api):
        other = self.app("c.d", MAIN + '<activity android:name=".Private" android:exported="false"/>')
        app = self.app("a.b", MAIN, (SOURCES / "false_identity.c").read_text(), target=25)
        result = self.boot("tap c.d", "tap a.b", "tasks --json", api=api, install=[other, app])
        uid, *answers = result.logs("identity")
        self.assertEqual(len(answers), 4)
        for answer in answers:
            self.assertRegex(answer, rf"SecurityException: Permission Denial: .*uid={uid}")
        self.assertEqual(result.json_lines()[-1]["tasks"], [["a.b/a.b.Main"], ["c.d/c.d.Main"]])


class Deaths(Scenario):
    """A step is each binder call and each message of a launch, on either side."""

    def steps(self, api, app):
        calls = self.boot("tap a.b", api=api, install=[app]).after("tap").of("call")
        wanted = re.compile(r"I[A-Z]\w+\.|ApplicationThread\.|ActivityThread\.handle|Activity\.on(Create|Resume|Pause)|.*startProcess")
        return list(dict.fromkeys(call["name"] for call in calls if wanted.match(call["name"])))

    def kill_at_each_step(self, api, victim):
        app = self.app("a.b", MAIN)
        steps, killed = self.steps(api, app), 0
        self.assertGreater(len(steps), 12)
        for index, step in enumerate(steps):
            with self.subTest(step=step):
                notes = self.scratch / f"{api}-{index}"
                notes.mkdir()
                plugin = f"{SOURCES}/kill_at.c:point={step}:victim={victim}:notes={notes}@*"
                commands = (f"plugin load '{plugin}'", "tap a.b", "sleep 30", "tap a.b", "tasks --json")
                result = self.understudy("run", "--quiet", "--api", api, "--install", app, stdin="\n".join(commands), status=None)
                self.assert_gone(int(pid) for note in notes.glob("pid-*") for pid in note.read_text().split())
                if not (notes / "killed").exists():
                    continue
                killed += 1
                if victim in ("system_server", "zygote"):
                    self.assertEqual(result.status, 1)
                    self.assertIn("system_server has died", result.err)
                else:
                    self.assertIn(result.status, (0, 1))
                    self.assertEqual(result.json_lines(), [{"tasks": [["a.b/a.b.Main"]], "resumed": "a.b/a.b.Main"}])
        self.assertGreater(killed, len(steps) // 2)

    @on_levels(25, 35)
    def test_the_system_outlives_the_app(self, api):
        self.kill_at_each_step(api, "a.b")

    @on_levels(25, 35)
    def test_the_system_outlives_the_launcher(self, api):
        self.kill_at_each_step(api, "com.android.launcher3")

    def test_the_run_ends_with_system_server(self):
        self.kill_at_each_step(35, "system_server")

    def test_the_run_ends_with_the_zygote(self):
        self.kill_at_each_step(35, "zygote")
