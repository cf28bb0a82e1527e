"""Prints a compilation database: `compile_commands.py FILE... -- COMPILER FLAG...`."""

import json
import os
import sys

split = sys.argv.index("--")
files, command = sys.argv[1:split], sys.argv[split + 1 :]
print(json.dumps([{"directory": os.getcwd(), "file": file, "arguments": [*command, "-c", file]} for file in files], indent=1))
