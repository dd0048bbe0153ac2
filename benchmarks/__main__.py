"""Runs the named parts of the benchmark, or all of them."""

import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

# Modules load only when their turn comes, so that the first part measures from a small parent process.
PARTS = {
    "command": "command",
    "layouts": "command",
    "scale": "command",
    "symbols": "command",
    "others": "command",
    "library": "command",
    "browser": "dashboard",
    "traffic": "traffic",
    "steps": "dashboard",
    "simulation": "simulation",
    "universe": "universe",
    "uploads": "dashboard",
    "visitors": "dashboard",
    "calibration": "calibration",
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"No such part: {', '.join(unknown)}. Choose from: {', '.join(PARTS)}.")
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as folder:
    for part, module in PARTS.items():
        if part in (sys.argv[1:] or PARTS):
            for line in getattr(import_module(f"benchmarks.{module}"), part)(Path(folder)):
                print(line, flush=True)
