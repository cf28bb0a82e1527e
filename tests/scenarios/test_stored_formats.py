"""What a release stored still opens whole. The files in tests/frozen were written by that release."""

import gzip
import json
import shutil

from support.harness import ROOT, Scenario

FROZEN = ROOT / "tests/frozen"


def is_kept(old, new):
    """A later release may add keys."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(key in new and is_kept(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return isinstance(new, list) and len(old) == len(new) and all(map(is_kept, old, new))
    return old == new


class Trace1(Scenario):
    def setUp(self):
        super().setUp()
        self.source = self.write("old.jsonl", gzip.decompress((FROZEN / "trace-1.jsonl.gz").read_bytes()))
        self.events = [json.loads(line) for line in self.source.read_bytes().splitlines()]

    def convert(self, ending):
        self.understudy("trace", self.source, self.scratch / f"new{ending}")
        return (self.scratch / f"new{ending}").read_text()

    def test_every_event_is_read(self):
        self.assertEqual(len(self.events), 1818)
        self.assertTrue(is_kept(self.events, [json.loads(line) for line in self.convert(".jsonl").splitlines()]))

    def test_every_format_shows_the_guest(self):
        for ending in (".json", ".html", ".mmd"):
            with self.subTest(ending):
                text = self.convert(ending)
                self.assertIn("com.example.guest", text)
                self.assertIn("execStartActivity", text)


class FuzzFolder1(Scenario):
    def test_every_finding_is_read(self):
        folder = shutil.copytree(FROZEN / "fuzz-1", self.scratch / "old")
        stored = json.loads((folder / "summary.json").read_text())
        self.assertEqual(len(stored["findings"]), 6)
        self.understudy("fuzz", "--merge", folder, "--out", self.scratch / "new", status=1)
        self.assertTrue(is_kept(stored, json.loads((self.scratch / "new/summary.json").read_text())))
        names = [sorted(path.name for path in (each / "scripts").iterdir()) for each in (folder, self.scratch / "new")]
        self.assertEqual(*names)

    def test_its_scripts_replay(self):
        outcomes = {"crash": (1, "SIGSEGV"), "hang": (1, "ANR in com.example.faulty"), "reachable": (None, "activity {com.example.faulty/")}
        for script in (FROZEN / "fuzz-1/scripts").iterdir():
            with self.subTest(script.name):
                kind = script.name.split("-")[0]
                status, sign = outcomes[kind]
                patience = ("--anr-timeout", 1) if kind == "hang" else ()
                result = self.understudy("run", "--install", "samples/faulty", *patience, script, status=status)
                self.assertIn(sign, result.out)
