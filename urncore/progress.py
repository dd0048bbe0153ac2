"""Long work says how far it has got, to whoever is listening."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

# Given what is being done, and the share that is complete if that is known.
Listener = Callable[[str, float | None], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(task: str, share: float | None = None) -> None:
    if listener := _listener.get():
        listener(task, share)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def muted() -> AbstractContextManager[None]:
    """For the steps of a larger job, whose own progress would make its bar jump."""
    return listening(lambda *_: None)
