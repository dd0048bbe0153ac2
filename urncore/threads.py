"""Several cores: spreading a job over threads or processes, and caching without making one wait for another."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Generic, TypeVar

T = TypeVar("T")
R = TypeVar("R")
THREADS = min(os.cpu_count() or 1, 4)
FEWEST_FOR_PROCESSES = 100  # jobs of a millisecond. Starting the processes takes as long as fifty
MOST_AT_ONCE = 25  # jobs sent to a process together. More would hold up Ctrl-C
_work_of_process: list[Callable[[int], Any]] = []


def in_threads(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """Like `map`. Only a few items are taken ahead, so that a large file is never held whole."""
    with ThreadPoolExecutor(THREADS) as pool:
        running: deque[Future[R]] = deque()
        for item in items:
            running.append(pool.submit(work, item))
            if len(running) > THREADS:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def in_processes(work: Callable[[int], R], count: int) -> Iterator[R]:
    """`work` for each number below `count`, in order. Many small jobs in NumPy gain nothing from threads.

    Forked processes share what has been read, and start at once. But a fork is safe only on Linux, and with no other
    thread, so a server or a notebook does the work itself.
    """
    if count < FEWEST_FOR_PROCESSES or THREADS == 1 or sys.platform != "linux" or threading.active_count() > 1:
        yield from map(work, range(count))
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    yield work(0)  # whatever all of them need is then loaded once
    pool = ProcessPoolExecutor(THREADS, multiprocessing.get_context("fork"), _start_process, (work,))
    try:
        yield from pool.map(_work_in_process, range(1, count), chunksize=min(count // (4 * THREADS), MOST_AT_ONCE))
    finally:
        pool.shutdown(cancel_futures=True)


def _start_process(work: Callable[[int], Any]) -> None:
    """The parent answers Ctrl-C. If it is killed, this process ends too."""
    from multiprocessing import parent_process

    def end_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    _work_of_process.append(work)


def _work_in_process(number: int) -> Any:
    return _work_of_process[0](number)


class cached_property(Generic[R]):
    """As `functools.cached_property` is from Python 3.12 on.

    In 3.11 that holds one lock for all instances, so one visitor's large file would stall everyone else. Here two
    threads that ask the same instance at once may both compute the value, which is harmless.
    """

    def __init__(self, compute: Callable[[Any], R]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> R:
        if instance is None:
            return self  # type: ignore[return-value]
        # Python finds the stored value before this descriptor from now on.
        return vars(instance).setdefault(self.compute.__name__, self.compute(instance))
