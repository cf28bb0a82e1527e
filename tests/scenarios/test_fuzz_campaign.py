"""A campaign of `understudy fuzz`: jobs, shards, interruptions, and the files that it leaves."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
import time
import unittest

from support.browser import CHROMIUM, Browser
from support.fuzzing import Campaign, component, intent_filter, of_kind, vectors
from support.harness import BINARY

HOSTILE = ["a b", "$(touch ran)", "`touch ran`", "';touch ran;'", '"&touch ran&"', "a\ntouch ran", "*", "~", "\\", "!!",
           "</pre><img src=x onerror=document.title='ran'>", "\x1b[2J", "[a](b){0}", "é😀"]


class WithLevels(Campaign):
    """Two levels give findings that only mutation reaches, so these depend on the seed."""

    def setUp(self):
        super().setUp()
        self.options = ["--api", "35,25", *self.world(vectors("worlds-35")[0]["packages"], 25)]

    def summary(self, folder):
        return json.loads((self.scratch / folder / "summary.json").read_text())


class Repeating(WithLevels):
    def test_any_number_of_jobs_gives_the_same_bytes(self):
        one, three = (self.understudy("fuzz", "--json", *self.options, "--runs", 9999, "--jobs", n).out for n in (1, 3))
        self.assertEqual(one, three)
        report = json.loads(one)
        self.assertEqual(report["runs"], 9999)
        self.assertGreater(sum(finding["run"] > 0 for finding in report["findings"]), 10)
        self.assertNotEqual(report["findings"], self.fuzz(*self.options, "--seed", 1, runs=9999)["findings"])

    def test_merged_shards_are_the_whole_campaign(self):
        folders = [self.scratch / f"shard{i}" for i in (1, 2, 3)]
        shards = [self.fuzz(*self.options, "--shard", f"{i + 1}/3", "--out", folders[i], runs=9999) for i in range(3)]
        whole = self.fuzz(*self.options, runs=9999)
        self.assertNotEqual(shards[0]["findings"], whole["findings"])
        self.understudy("fuzz", "--merge", *reversed(folders), folders[0], "--out", self.scratch / "all")
        merged = self.summary("all")
        self.assertEqual((merged["runs"], merged["findings"]), (9999, whole["findings"]))
        self.assertIn("(2 of 3 shards)", self.understudy("fuzz", "--merge", *folders[:2]).out)

    def test_other_campaigns_and_newer_formats_do_not_merge(self):
        self.fuzz(*self.options, "--out", self.scratch / "a")
        self.fuzz(*self.options[:-2], "--out", self.scratch / "b")
        self.assertIn("are not those of", self.understudy("fuzz", "--merge", self.scratch / "a", self.scratch / "b", status=2).err)
        record = self.scratch / "a/findings.jsonl"
        head, rest = record.read_text().split("\n", 1)
        self.assertEqual(json.loads(head)["version"], 1)
        for text, words in (
            (json.dumps({**json.loads(head), "version": 2}) + "\n" + rest, "findings.jsonl:1: a newer Understudy"),
            (head + "\n{}\n" + rest, "findings.jsonl:2: not a finding"),
            (head + "\n" + rest.replace('"activity"', '"Activity"'), "findings.jsonl:2: not a finding"),
            ("", "holds no campaign"),
        ):
            record.write_text(text)
            self.assertIn(words, self.understudy("fuzz", "--merge", record.parent, status=2).err)

    def test_a_record_of_version_1_still_merges(self):
        report = json.loads(self.understudy("fuzz", "--json", "--merge", "tests/fixtures/findings-1.jsonl").out)
        self.assertEqual(report["runs"], 640)
        [collision] = of_kind(report, "collision")
        self.assertEqual(collision["intent"]["data"], "oauth:")


class Folder(WithLevels):
    def stop_midway(self, number):
        record = self.scratch / "out/findings.jsonl"
        process = subprocess.Popen(
            [BINARY, "fuzz", "--json", *self.options, "--time", "100", "--jobs", "2", "--out", record.parent],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True,
        )
        self.addCleanup(process.kill)
        while process.poll() is None and not (record.exists() and re.search(r'"run":\s*[1-9].*\n', record.read_text(errors="replace"))):
            time.sleep(0.02)
        os.killpg(process.pid, number)
        return process.communicate(timeout=60)[0], process.returncode

    def test_ctrl_c_loses_nothing(self):
        printed, status = self.stop_midway(signal.SIGINT)
        summary = self.summary("out")
        self.assertEqual((status, json.loads(printed), summary["finished"]), (0, summary, False))
        self.assertTrue(any(finding["run"] for finding in summary["findings"]))
        self.assertEqual(
            {path.name for path in (self.scratch / "out/scripts").iterdir()},
            {f"{f['kind']}-{f['id']}.txt" for f in summary["findings"] if "intent" in f},
        )
        self.assertIn("(stopped early)", (self.scratch / "out/index.html").read_text())

    def test_after_a_kill_a_merge_recovers_the_findings(self):
        self.stop_midway(signal.SIGKILL)
        with (self.scratch / "out/findings.jsonl").open("a") as record:
            record.write('{"kind":"coll')
        self.understudy("fuzz", "--merge", self.scratch / "out", "--out", self.scratch / "out")
        self.assertTrue(any(finding["run"] for finding in self.summary("out")["findings"]))

    def test_nothing_is_overwritten(self):
        first = self.fuzz(*self.options, "--out", self.scratch / "out", runs=640)
        self.fuzz(*self.options, "--out", self.scratch / "out")
        self.assertEqual((self.summary("out")["runs"], self.summary("out/earlier/1")), (0, first))
        page = self.write("site/index.html", "mine")
        self.assertIn("which no campaign wrote", self.understudy("fuzz", *self.options, "--out", page.parent, status=2).err)
        self.assertIn("cannot write", self.understudy("fuzz", *self.options, "--out", page, status=2).err)
        self.assertEqual(page.read_text(), "mine")

    def test_sarif_has_a_located_result_for_each_finding(self):
        report = self.fuzz(*self.options, "--out", self.scratch / "out", runs=640)
        sarif = json.loads((self.scratch / "out/findings.sarif").read_text())
        self.assertEqual(sarif["version"], "2.1.0")
        [run] = sarif["runs"]
        rules = run["tool"]["driver"]["rules"]
        self.assertEqual([rules[result["ruleIndex"]]["id"] for result in run["results"]], [f["kind"] for f in report["findings"]])
        for result, finding in zip(run["results"], report["findings"]):
            place = result["locations"][0]["physicalLocation"]
            self.assertEqual((place["artifactLocation"]["uri"], place["region"]["startLine"]), ("file://" + finding["file"], finding["line"]))
            self.assertEqual(result["partialFingerprints"], {"finding/v1": finding["id"]})

    def test_progress_shows_only_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        subprocess.run([BINARY, "fuzz", *self.options, "--time", "0.7"], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
        os.close(theirs)
        self.assertRegex(os.read(ours, 1 << 16).decode(), r"\r\d+ s  \d+ runs  \d+/s  filters \d+/\d+")
        self.assertNotIn("\r", self.understudy("fuzz", *self.options, "--time", "0.3").err)


class HostileText(Campaign):
    def setUp(self):
        super().setUp()
        filters = (intent_filter({"scheme": "app", "ssp": text}, actions=[text]) for text in HOSTILE)
        self.install = self.package("a.b", component(".A$B", *filters))
        self.report = self.fuzz(*self.install, "--out", self.scratch / "out")
        self.ways = sorted(of_kind(self.report, "reachable"), key=lambda finding: finding["filter"])

    def test_an_adb_line_stays_text_through_both_shells(self):
        # Like adb, this one joins its words and hands them to another shell.
        self.write("bin/adb", '#!/bin/sh\nshift\nexec sh -c "$*"\n').chmod(0o755)
        self.write("bin/am", "#!/bin/sh\nprintf '%s\\0' \"$@\"\n").chmod(0o755)
        environment = {"PATH": f"{self.scratch}/bin:/usr/bin:/bin"}
        self.assertEqual([finding["intent"]["action"] for finding in self.ways], HOSTILE)
        sent, received = [], []
        for finding in self.ways:
            for shell in filter(shutil.which, ("sh", "bash")):
                words = subprocess.check_output([shell, "-c", finding["adb"]], env=environment, cwd=self.scratch)
                received.append({"args": words.decode().split("\0")[1:-1]})
                sent.append(finding["intent"])
        answers = self.understudy("intent", "--batch", stdin="".join(json.dumps(line) + "\n" for line in received))
        self.assertEqual([answer["intent"] for answer in answers.json_lines()], sent)
        self.assertFalse((self.scratch / "ran").exists())

    def test_each_script_starts_its_component_and_does_nothing_else(self):
        scripts = [(self.scratch / f"out/scripts/reachable-{finding['id']}.txt").read_text() for finding in self.ways]
        result = self.boot(*(script + "am force-stop a.b" for script in scripts), install=self.install[1:])
        self.assertEqual(result.lifecycle({"onCreate"}).split().count("A$B.onCreate"), len(HOSTILE))

    def test_a_terminal_gets_no_control_characters(self):
        printed = self.understudy("fuzz", *self.install, "--runs", 0, "--show", "all").out
        self.assertNotIn("\x1b", printed)
        self.assertNotIn("\ntouch ran", printed)

    @unittest.skipUnless(CHROMIUM, "needs Chromium")
    def test_the_page_shows_text_as_text_and_fetches_nothing(self):
        browser = Browser(width=420)
        self.addCleanup(browser.close)
        browser.open(self.scratch / "out/index.html")
        self.assertEqual(browser.errors(), [])
        self.assertEqual(len(browser.texts("article")), len(self.report["findings"]))
        self.assertEqual(browser.texts("img, script"), [])
        self.assertIn(self.ways[10]["adb"], browser.texts("pre.command"))
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 420)
        for script in browser.evaluate("[...document.querySelectorAll('article a')].map(a => a.getAttribute('href'))"):
            self.assertTrue((self.scratch / "out" / script).is_file())
