"""docs/limits.md: what is past a limit is refused by name, and no output is lost in silence."""

import json
import os
import subprocess

from support import oversized
from support.harness import BINARY, Scenario, manifest


class Packages(Scenario):
    def test_each_limit_is_named_with_the_file(self):
        for name, (build, words) in oversized.CASES.items():
            with self.subTest(name):
                path = oversized.write(self.scratch / name, build())
                [line] = self.understudy("manifest", "--classes", path, status=2).err.splitlines()
                self.assertIn(words, line)
                self.assertIn(str(path.parent), line)

    def test_the_limits_themselves_are_allowed(self):
        body = "<a>" * 62 + "</a>" * 62 + '<service android:name="S"/>' * 20000
        out = self.understudy("manifest", self.app("p." + "a" * 253, body, target=28)).out
        self.assertEqual(out.count("\nservice .S"), 20000)

    def test_an_external_dtd_is_not_read(self):
        self.write("own.dtd", '<!ENTITY name "FromOutside">')
        text = f'<!DOCTYPE manifest SYSTEM "{self.scratch}/own.dtd">' + manifest("p.a", '<service android:name="&name;"/>')
        result = self.understudy("manifest", self.write("m.xml", text), status=2)
        self.assertIn("m.xml:1: the DTD is external, and those are never read", result.err)

    def test_warnings_end_at_a_hundred(self):
        body = "".join(f'<service android:name="S" android:enabled="@bool/b{i}"/>' for i in range(300))
        lines = self.understudy("manifest", self.app("p.a", body, target=28)).err.splitlines()
        self.assertEqual(len(lines), 101)
        self.assertIn("only the first 100 are shown", lines[-1])


class Batches(Scenario):
    def test_a_line_past_a_limit_gets_an_error_and_the_next_an_answer(self):
        names = [f"n{i}" for i in range(4001)]
        lines = {
            "[" + "{}," * 400000 + "{}]": "standard input:1: the line is longer than the limit of 1 MiB",
            "[" * 100000: "maximum parsing depth",
            json.dumps({"intent": {"extras": dict.fromkeys(names, {"type": "null"})}}): "limit of 4000 extras",
            json.dumps({"intent": {"categories": names}}): "limit of 4000 categories",
            json.dumps({"args": names}): "limit of 4000 arguments",
            json.dumps({"text": "intent:#Intent;" + "category=c;" * 4000 + "end"}): "limit of 4000 fields",
            '{"args":["-a","go"]}': "none",
        }
        for command in (["intent"], ["resolve", "--install", self.app("p.a", "", target=28)]):
            answers = self.understudy(*command, "--batch", stdin="\n".join(lines)).json_lines()
            self.assertEqual(len(answers), len(lines))
            for words, answer in zip(lines.values(), answers):
                self.assertIn(words, answer.get("error", "none"))


class Output(Scenario):
    def check_every_command(self, output):
        app = self.app("p.a", '<service android:name="S"/>' * 500, target=28)
        resolve = ["resolve", "--install", app]
        for command in (
            ["manifest", app],
            ["manifest", "--json", app],
            ["intent", "-a", "go"],
            ["intent", "--json", "-a", "go"],
            ["intent", "--batch"],
            [*resolve, "--explain", "-a", "go"],
            [*resolve, "--json", "-a", "go"],
            [*resolve, "--batch"],
        ):
            with self.subTest(command):
                done = subprocess.run([BINARY, *command], input=b'{"args":["-a","go"]}\n', stdout=output, stderr=subprocess.PIPE)
                self.assertEqual(done.returncode, 2)
                self.assertRegex(done.stderr.decode(), r"\Aunderstudy: cannot write to standard output: .*\n\Z")

    def test_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            self.check_every_command(full)

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.check_every_command(writer)
