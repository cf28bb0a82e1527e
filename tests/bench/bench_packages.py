#!/usr/bin/env python3
"""`understudy manifest` against aapt on ApiDemos, and the cost of the dearest refusal at a limit."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

SCENARIOS = Path(__file__).resolve().parents[1] / "scenarios"
OVERSIZED = [sys.executable, "-m", "support.oversized"]
BINARY = os.environ["UNDERSTUDY"]
ROUNDS = 41


def cost_of(status: int, *command: str) -> tuple[float, float]:
    """CPU seconds and peak MiB of a command that must exit with `status`."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, ending, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(ending) != status:
        sys.exit(f"bench_packages: {command} did not exit with {status}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def compare_with_aapt() -> None:
    demos, aapt = os.environ.get("US_APIDEMOS"), shutil.which("aapt")
    if not demos or not os.path.isfile(demos) or not aapt:
        print("manifest_vs_aapt is skipped: it needs aapt, and ApiDemos in $US_APIDEMOS", file=sys.stderr)
        return
    pairs = [
        (cost_of(0, BINARY, "manifest", demos)[0], cost_of(0, aapt, "dump", "xmltree", demos, "AndroidManifest.xml")[0])
        for _ in range(ROUNDS)
    ]
    print("manifest_cpu_ms", 1000 * statistics.median(ours for ours, _ in pairs))
    print("manifest_vs_aapt", statistics.median(ours / theirs for ours, theirs in pairs))


def cost_of_refusal(name: str) -> tuple[float, float]:
    """A child's peak starts from its parent's, so another process writes the files."""
    with tempfile.TemporaryDirectory() as folder:
        path = subprocess.check_output([*OVERSIZED, name, folder], cwd=SCENARIOS, text=True).strip()
        return cost_of(2, BINARY, "manifest", "--classes", path)


def main() -> None:
    compare_with_aapt()
    seconds, sizes = zip(*map(cost_of_refusal, subprocess.check_output(OVERSIZED, cwd=SCENARIOS, text=True).split()))
    print("refusal_most_cpu_seconds", max(seconds))
    print("refusal_most_mib", max(sizes))


if __name__ == "__main__":
    main()
