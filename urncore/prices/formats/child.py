"""Runs a parser in a process of its own, where memory and time are capped and a crash harms nobody.

The compressed parts of workbooks, Parquet and Feather state their own size, which no check beforehand can trust.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from urncore.prices.content import Content, OnDisk, pieces
from urncore.prices.formats.workers import DAMAGED
from urncore.prices.limits import MB, Limits

MAIN = Path(__file__).with_name("workers") / "__main__.py"
# One thread and the plain allocator, so that the cap is spent on the file and not on reserves.
LEAN = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
BASE_MEMORY = 512 * MB


class Stopped(Exception):
    def __init__(self, damaged: bool) -> None:
        self.damaged = damaged  # otherwise it reached a cap


def run_worker(name: str, content: Content, job: dict[str, Any], limits: Limits) -> Iterator[bytes]:
    """What `run` of the named module in `workers` yields. Raises `Stopped` if that does not finish."""
    path = str(content.path) if isinstance(content, OnDisk) else None
    caps = {"memory": BASE_MEMORY + 2 * limits.held, "seconds": 60 + limits.held // (4 * MB)}
    order = {"worker": name, "path": path, "held": limits.held, "rows": limits.rows, **caps, **job}
    with subprocess.Popen(
        [sys.executable, "-P", str(MAIN)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | LEAN | {"PYTHONPATH": os.pathsep.join(filter(os.path.isabs, sys.path))},
    ) as process:
        assert process.stdin and process.stdout
        try:
            with suppress(BrokenPipeError), process.stdin:
                process.stdin.write(json.dumps(order).encode() + b"\n")
                process.stdin.writelines(() if path else pieces(content))
            while length := int.from_bytes(process.stdout.read(8)):
                if len(message := process.stdout.read(length)) == length:
                    yield message
            if process.wait():
                raise Stopped(process.returncode == DAMAGED)
        finally:
            process.kill()
