"""Runs the scenario modules (all, or those named) side by side."""

import argparse
import io
import sys
import time
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def run_module(name):
    report = io.StringIO()
    started = time.monotonic()
    result = unittest.TextTestRunner(stream=report).run(unittest.defaultTestLoader.loadTestsFromName(name))
    broken = {getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors}
    counts = (result.testsRun - len(broken) - len(result.skipped), len(broken), len(result.skipped))
    summary = f"{name}: {counts[0]} ok in {time.monotonic() - started:.1f} s"
    skips = "".join(f"\n  skipped: {reason}" for reason in sorted({reason for _, reason in result.skipped}))
    return counts, (report.getvalue() if broken else "") + summary + skips


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("modules", nargs="*")
    options = parser.parse_args()
    modules = options.modules or sorted(path.stem for path in Path(__file__).parent.glob("test_*.py"))
    totals = (0, 0, 0)
    with ProcessPoolExecutor(options.jobs) as pool:
        for counts, report in pool.map(run_module, modules):
            print(report, flush=True)
            totals = tuple(map(sum, zip(totals, counts)))
    print("scenarios: {} passed, {} failed, {} skipped".format(*totals))
    return 1 if totals[1] or not totals[0] else 0


if __name__ == "__main__":
    sys.exit(main())
