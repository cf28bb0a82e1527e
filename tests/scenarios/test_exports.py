"""What plugins can link with: all that the public headers declare, and nothing else."""

import re
import subprocess
from pathlib import Path

from support.harness import BINARY, ROOT, Scenario

INCLUDE = Path(BINARY).parent / "include"
# A plugin or an app defines these itself.
ENTRY_POINTS = {"us_plugin_init", "us_app_init"}


def exported():
    listing = subprocess.check_output(["nm", "--dynamic", "--defined-only", BINARY], text=True)
    return {name for *_, name in map(str.split, listing.splitlines()) if name.startswith("us_")}


class Exports(Scenario):
    def declared(self):
        """By the compiler's own account, and not by the script that makes the linker's list."""
        source = self.write("all.c", "".join(f"#include <understudy/{path.name}>\n" for path in INCLUDE.glob("understudy/*.h")))
        prototypes = self.scratch / "prototypes"
        subprocess.run(["gcc", f"-I{INCLUDE}", "-fsyntax-only", "-aux-info", prototypes, source], check=True)
        functions = re.findall(r"\*/ extern [^(]*\b(us_\w+) \(", prototypes.read_text())
        expanded = subprocess.check_output(["gcc", f"-I{INCLUDE}", "-E", "-P", source], text=True)
        return {*functions, *re.findall(r"\bextern [^;(]*\b(us_\w+);", expanded)} - ENTRY_POINTS

    def test_the_program_exports_what_the_headers_declare(self):
        self.assertEqual(exported(), self.declared())

    def test_the_list_only_grows(self):
        recorded = set((ROOT / "tests/frozen/exports.txt").read_text().split())
        self.assertEqual(recorded - exported(), set(), "plugins use these, so they must stay")
        self.assertEqual(exported() - recorded, set(), "add these to tests/frozen/exports.txt")

    def test_a_plugin_that_calls_an_internal_function_is_refused(self):
        plugin = self.plugin("void us_system_settle(void);\nint us_plugin_init(us_plugin *p) { us_system_settle(); return 0; }")
        self.assertIn("undefined symbol 'us_system_settle'", self.boot(plugin=[plugin], status=2).err)

    def test_an_internal_function_can_still_be_hooked_by_name(self):
        self.assertIn("trampoline", self.understudy("hooks", "--disassemble", "us_activity_starter_executeRequest").out)
