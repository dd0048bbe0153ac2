"""Many small jobs, taken through their stages in batches, and on several cores where that is safe.

Running one stage for every job of a batch before the next keeps that stage's code in the processor's cache. On short
series, whose time goes to the overhead of NumPy's calls, that saves a sixth. Threads would gain nothing there.
"""

import os
import signal
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from urncore import progress
from urncore.threads import THREADS

R = TypeVar("R")
FEWEST_FOR_BATCHES = 100  # jobs of a millisecond. Starting the processes takes as long as fifty
LARGEST_BATCH = 25  # a larger one gains little, and leaves a core idle at the end
_work_of_process: list[Callable[[range], list[Any]]] = []


class Together(NamedTuple):
    """A job yields this to have `work` called once on the items of its whole batch, before any job goes on."""

    work: Callable[[list[Any]], None]
    item: Any


Stages = Generator[Together | None, None, R]  # a job that yields after each of its stages, and returns its result


def in_lockstep(jobs: Sequence[Stages[R]], stopped: Callable[[], bool] = lambda: False) -> list[R]:
    """The jobs' results, in order. They need not have equally many stages, and their own progress is not shown."""
    results: dict[int, R] = {}
    with progress.muted():
        while unfinished := [place for place in range(len(jobs)) if place not in results]:
            gathered = defaultdict(list)
            for place in unfinished:
                if stopped():
                    raise CancelledError
                try:
                    if together := next(jobs[place]):
                        gathered[together.work].append(together.item)
                except StopIteration as end:
                    results[place] = end.value
            for work, items in gathered.items():
                work(items)
    return [results[place] for place in range(len(jobs))]


def alone(job: Stages[R]) -> R:
    """The result of one job, with no other run between its stages."""
    return in_lockstep([job])[0]


def in_batches(job: Callable[[int], Stages[R]], count: int) -> Iterator[R]:
    """The result of `job` for each number below `count`, in order.

    Forked processes share what has been read, and start at once. But a fork is safe only on Linux, and with no other
    thread, so a server or a notebook does the work itself.
    """
    if count < FEWEST_FOR_BATCHES:
        yield from (alone(job(number)) for number in range(count))
        return
    yield alone(job(0))  # whatever all of them need is then loaded once
    size = min(count // (4 * THREADS), LARGEST_BATCH)
    batches = [range(first, min(first + size, count)) for first in range(1, count, size)]
    if THREADS > 1 and sys.platform == "linux" and threading.active_count() == 1:
        yield from _in_processes(job, batches)
    else:
        for batch in batches:
            yield from in_lockstep([job(number) for number in batch])


def _in_processes(job: Callable[[int], Stages[R]], batches: list[range]) -> Iterator[R]:
    """If the caller stops, as on Ctrl-C, each process drops its batches at the end of the stage that it is in."""
    import mmap
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    stopped = mmap.mmap(-1, 1)  # a byte that the forked processes share

    def work(batch: range) -> list[R]:
        return in_lockstep([job(number) for number in batch], lambda: bool(stopped[0]))

    pool = ProcessPoolExecutor(THREADS, multiprocessing.get_context("fork"), _start_process, (work,))
    try:
        yield from chain.from_iterable(pool.map(_work_in_process, batches))
    finally:
        stopped[0] = 1
        pool.shutdown(cancel_futures=True)


def _start_process(work: Callable[[range], list[Any]]) -> None:
    """The parent answers Ctrl-C. If it is killed, this process ends too."""
    from multiprocessing import parent_process

    def end_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    _work_of_process.append(work)


def _work_in_process(batch: range) -> list[Any]:
    return _work_of_process[0](batch)
