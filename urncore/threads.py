"""Several cores: spreading a job over threads, and caching without making one wait for another."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Generic, TypeVar

T = TypeVar("T")
R = TypeVar("R")
THREADS = min(os.cpu_count() or 1, 4)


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
