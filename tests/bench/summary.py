"""Runs the benchmark programs one after another, prints their figures and stores them as JSON."""

import json
import subprocess
import sys
from pathlib import Path

figures = {}
for program in sys.argv[2:]:
    for line in subprocess.run([program], check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines():
        key, number = line.split()
        figures[key] = float(number)
        print(f"{key:40} {figures[key]:>14,.2f}", flush=True)
Path(sys.argv[1]).write_text(json.dumps(figures, indent=1) + "\n")
