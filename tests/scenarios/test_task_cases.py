"""Task placement, against the recorded and restated cases of tests/vectors/tasks."""

import json
import shlex
from xml.sax.saxutils import quoteattr

from support.harness import ROOT, Scenario, on_levels

CASES = [json.loads(line) for line in (ROOT / "tests/vectors/tasks/cases.jsonl").read_bytes().splitlines()]


def declaration(activity):
    attributes = "".join(f" android:{key}={quoteattr(value)}" for key, value in {"exported": "true", **activity}.items())
    return f"<{'activity-alias' if 'targetActivity' in activity else 'activity'}{attributes}/>"


def command(step):
    if "key" in step:
        return f"input keyevent {step['key']}"
    if "finish" in step:
        return "activity finish"
    words = ["am" if step["from"] == "shell" else "activity", "start", "-n", step["start"], "-f", hex(step["flags"])]
    words += ["--for-result", "1"] if step.get("forResult") else []
    return shlex.join(words + (["-d", step["data"]] if "data" in step else []))


class Placement(Scenario):
    def outcome(self, case, api):
        install = []
        for package in case["packages"]:
            aliases_last = sorted(package["activities"], key=lambda activity: "targetActivity" in activity)
            install += ["--install", self.app(package["name"], "".join(map(declaration, aliases_last)), target=api)]
        script = "\n".join([*map(command, case["steps"]), "tasks --json\n"])
        return self.understudy("run", "--quiet", "--api", api, *install, stdin=script).json_lines()[-1]

    @on_levels(*sorted({api for case in CASES for api in case["api"]}))
    def test_each_case_ends_in_its_tasks(self, api):
        cases = [case for case in CASES if api in case["api"]]
        for case in cases:
            with self.subTest(case["name"]):
                self.assertEqual(self.outcome(case, api), {"tasks": case["tasks"], "resumed": case["resumed"]})
