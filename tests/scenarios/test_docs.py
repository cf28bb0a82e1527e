"""Runs the examples of README.md and docs/*.md.

Each page gets a scratch copy of the project's root, and its blocks are taken in order:

    ```c file=NAME    writes that file (in any language)
    ```console        runs each `$ ` line with bash, and compares what it prints on both streams with the
                      lines that follow. `...` stands for any text, or, alone on a line, for any lines.
                      A command goes on after a backslash and through a here-document.

A command may fail only if the page shows something of what it then prints, or follows it with `echo $?`.
"""

import json
import os
import re
import shutil
import subprocess
import textwrap
import unittest
from pathlib import Path

from support.harness import BINARY, ROOT, Scenario

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```([^\n`]*)\n(.*?)^\1```$", re.M | re.S)
APIDEMOS = "ApiDemos-debug.apk"


def blocks(text):
    for match in BLOCK.finditer(text):
        yield text.count("\n", 0, match.start()) + 1, match[2].split(), textwrap.dedent(match[3])


def commands(block):
    """Pairs of a command and the lines that it should print."""
    found, lines = [], iter(block.splitlines())
    for line in lines:
        if not line.startswith("$ "):
            if not found:
                raise ValueError("a console block must start with `$ `")
            found[-1][1].append(line)
            continue
        command = line[2:]
        while command.endswith("\\"):
            command += "\n" + next(lines)
        document = re.search(r"(?<!<)<<\s*['\"]?(\w+)", command)
        while document and not command.endswith("\n" + document[1]):
            command += "\n" + next(lines)
        found.append((command, []))
    return found


def matches(expected, output):
    pattern = ""
    for line in "\n".join(expected).strip("\n").splitlines():
        if line.strip() == "...":
            pattern += r"(?:.*\n)*?"
        else:
            pattern += ".*".join(map(re.escape, line.rstrip().split("..."))) + r"\n"
    return bool(re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in output.strip("\n").splitlines())))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Examples(Scenario):
    def lay_out_root(self):
        for name in ("samples", "plugins"):
            if (ROOT / name).exists():
                shutil.copytree(ROOT / name, self.scratch / name)
        for name in ("docs", "hooks", "runtime", "tests"):
            (self.scratch / name).symlink_to(ROOT / name)
        (self.scratch / "build").mkdir()
        for built in Path(BINARY).parent.iterdir():
            (self.scratch / "build" / built.name).symlink_to(built)
        if os.environ.get("US_APIDEMOS"):
            (self.scratch / APIDEMOS).symlink_to(Path(os.environ["US_APIDEMOS"]).resolve())

    def run_block(self, block):
        if APIDEMOS in block and not (self.scratch / APIDEMOS).exists():
            self.skipTest("an example needs ApiDemos: set US_APIDEMOS")
        environment = {**os.environ, "PATH": f"{Path(BINARY).parent}:{os.environ['PATH']}"}
        steps, status = commands(block), 0
        for (command, expected), (following, _) in zip(steps, steps[1:] + [("", [])]):
            done = subprocess.run(
                ["bash", "-c", f"(exit {status}); {command}"], cwd=self.scratch, env=environment, timeout=120,
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            )
            output, status = done.stdout.decode(errors="replace"), done.returncode
            shown = f"\n$ {command}\n--- the page says\n" + "\n".join(expected) + f"\n--- status {status}\n{output[-6000:]}"
            self.assertNotRegex(output, r"Sanitizer|runtime error:")
            self.assertTrue(matches(expected, output), shown)
            may_fail = "$?" in following or any(line.strip(". ") for line in expected)
            self.assertIn(status, (0, 1, 2) if may_fail else (0,), shown)

    def check_page(self, page):
        self.lay_out_root()
        for line, words, body in blocks(page.read_text()):
            with self.subTest(f"{page.name}:{line}"):
                for word in words:
                    if word.startswith("file="):
                        self.write(word.removeprefix("file="), body)
                if words[:1] == ["console"]:
                    self.run_block(body)


for each in PAGES:
    setattr(Examples, f"test_{each.stem.lower().replace('-', '_')}", lambda self, page=each: self.check_page(page))


class Links(unittest.TestCase):
    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
            for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor and target.suffix == ".md":
                        self.assertIn(anchor, anchors(target))


class Code(Scenario):
    def test_each_step_of_a_launch_is_a_function_of_its_name_in_its_file(self):
        table = (ROOT / "docs/architecture.md").read_text().split("## A launch")[1].split("##")[0]
        rows = re.findall(r"^\| \w+ \| `(\w+)\.(\w+)` \|.*\| `(\S+)` \|$", table, re.M)
        self.assertEqual(len(rows), table.count("\n|") - 2)
        points = {point["name"] for point in json.loads(self.understudy("hooks", "--json").out)}
        for owner, method, file in rows:
            with self.subTest(method):
                self.assertIn(f"{owner}.{method}", points)
                prefix = re.sub("(?<=.)(?=[A-Z])", "_", owner).lower()
                definition = rf"(?m)^(\w.*\b)?(us_)?{prefix}_{method}\([^;{{]*\)\n{{"
                self.assertTrue(re.search(definition, (ROOT / "runtime" / file).read_text()), file)

    def test_each_path_into_the_sources_is_there(self):
        for page in PAGES:
            for path in re.findall(r"`((?:runtime|hooks|tests|plugins|samples|\.ci)/[a-z0-9_./-]*)`", page.read_text()):
                with self.subTest(page=page.name, path=path):
                    self.assertTrue((ROOT / path).exists())


class Matching(unittest.TestCase):
    def test_dots_stand_for_text_or_lines_and_nothing_else_does(self):
        self.assertTrue(matches(["a ... c", "...", "z"], "a b c\nx\ny\nz\n"))
        self.assertTrue(matches(["a", "...", "z"], "a\nz"))
        self.assertFalse(matches(["a ... c"], "a b\nb c\n"))
        self.assertFalse(matches(["a.c"], "abc\n"))
        self.assertFalse(matches(["a"], "a\nb\n"))
        self.assertFalse(matches([], "a\n"))

    def test_a_command_goes_on_over_lines(self):
        self.assertEqual(
            commands("$ a \\\n  b <<'EOF'\n$ c\nEOF\nout\n$ d\n"), [("a \\\n  b <<'EOF'\n$ c\nEOF", ["out"]), ("d", [])]
        )
