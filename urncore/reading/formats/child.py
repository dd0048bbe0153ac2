"""Runs a parser in a process of its own, where memory and time are capped and a crash harms nobody.

The compressed parts of workbooks, Parquet and Feather state their own size, which no check beforehand can trust.
"""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import psutil

from urncore.errors import InputError, quote
from urncore.reading.content import Content, OnDisk, pieces
from urncore.reading.formats.workers import DAMAGED, GREETING, MESSAGE, MISSING, TOO_LARGE
from urncore.reading.limits import AS_CSV, MB, Limits

MAIN = Path(__file__).with_name("workers") / "__main__.py"
# One thread and the plain allocator, so that the cap is spent on the file and not on reserves.
LEAN = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
BASE_MEMORY, BASE_SECONDS = 512 * MB, 60
GLANCE = 0.02  # seconds between two looks at the child
PATIENCE = 5  # times its allowance of processor time, for a child that waits or shares a busy machine


class Stopped(Exception):
    def __init__(self, damaged: bool) -> None:
        self.damaged = damaged  # otherwise it was too large


def run_worker(name: str, content: Content, job: dict[str, Any], limits: Limits) -> Iterator[bytes]:
    """What `run` of the named module in `workers` yields.

    Raises `Stopped` if the file is damaged or too large, and `InputError` if the worker fails for another cause.
    """
    path = str(content.path) if isinstance(content, OnDisk) else None
    memory, seconds = BASE_MEMORY + 2 * limits.held, BASE_SECONDS + limits.held // (4 * MB)
    order = {"worker": name, "path": path, "held": limits.held, "memory": memory, **job}
    with _started() as process:
        assert process.stdin and process.stdout
        done, late = threading.Event(), threading.Event()
        watch = threading.Thread(target=_watch, args=(process.pid, memory, seconds, done, late), daemon=True)
        watch.start()
        try:
            with suppress(OSError), process.stdin:  # if it has gone, its output says why
                process.stdin.write(json.dumps(order).encode() + b"\n")
                process.stdin.writelines(() if path else pieces(content))
            greeted = any(line.endswith(GREETING) for line in process.stdout)  # reads up to the greeting, no further
            for kind, message in _frames(process.stdout):
                if isinstance(content, OnDisk):
                    content.require_in_place()
                if kind != MESSAGE:
                    raise _failure(kind, message.decode(errors="replace"))
                yield message
            process.wait()
            if late.is_set():
                raise InputError(f"Reading the file takes more than the limit of {seconds:,} seconds. {AS_CSV}")
            if not greeted:
                raise _cannot_start(f"it ended with status {process.returncode}")
            if process.returncode:  # ended by the watch, or by a native parser that was refused memory
                raise Stopped(damaged=False)
        finally:
            done.set()
            watch.join()
            process.kill()


def _started() -> "subprocess.Popen[bytes]":
    """A new worker process, which finds the same libraries as this one."""
    # Imports pass over whatever in sys.path is not a string, such as the Path that a notebook has put there.
    paths = {
        "PYTHONPATH": os.pathsep.join(
            entry for entry in sys.path if isinstance(entry, str) and Path(entry).is_absolute()
        )
    }
    streams: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    try:
        return subprocess.Popen([sys.executable, "-P", str(MAIN)], env=os.environ | LEAN | paths, **streams)
    except OSError as error:
        raise _cannot_start(str(error.strerror)) from None


def _cannot_start(why: str) -> InputError:
    return InputError(f"This format is read by a second Python process, which could not start: {why}. {AS_CSV}")


def _frames(stream: IO[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """Each message with its kind. A frame is one byte for the kind, eight for the length, and the message."""
    while True:
        head = stream.read(9)
        length = int.from_bytes(head[1:])
        message = stream.read(length) if len(head) == 9 else None
        if message is None or len(message) < length:  # the worker has ended
            return
        yield head[:1], message


def _failure(kind: bytes, detail: str) -> Exception:
    """What to raise for a worker's report of this kind."""
    if kind == MISSING:
        return InputError(
            f"This format needs a package that cannot be loaded: {quote(detail, 200)}. Install urncore again."
        )
    if kind in (DAMAGED, TOO_LARGE):
        return Stopped(damaged=kind == DAMAGED)
    return InputError(f"Cannot read the file: {detail}.")


def _watch(pid: int, memory: int, seconds: float, done: threading.Event, late: threading.Event) -> None:
    """Ends the child at either cap, until `done` is set. It sets `late` if the cap was that of time.

    macOS refuses a limit that the child sets on itself, and Windows has none.
    """
    start, looked = time.monotonic(), 0.0
    with suppress(psutil.Error):
        child = psutil.Process(pid)
        family = [child]
        while not done.wait(GLANCE):
            waited = time.monotonic() - start
            if waited > 2 * looked:
                # On Windows, a virtual environment's Python only starts the real one. Listing children is slow.
                family, looked = [*child.children(recursive=True), child], waited
            with suppress(psutil.NoSuchProcess):
                worked = sum(user + system for user, system, *_ in (each.cpu_times() for each in family))
                if worked > seconds or waited > PATIENCE * seconds:
                    late.set()
                if late.is_set() or sum(map(_memory_of, family)) > memory:
                    for each in family:
                        each.kill()


def _memory_of(process: psutil.Process) -> int:
    """In bytes. Windows leaves what is paged out of `rss`, and counts it in `pagefile`, which others lack."""
    memory = process.memory_info()
    # `private` is the same figure on Windows, but Wine leaves that one unset.
    return max(memory.rss, getattr(memory, "pagefile", 0))
