"""Writing to terminals and pipes, which may be closed, full, or short of characters."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import TextIO

from urncore import progress
from urncore.errors import InputError, printable

QUIET_SECONDS = 1.5
_PLAIN = {"κ": "kappa", "ε": "epsilon", "−": "-", "–": "-", "→": "->", "±": "+/-", "×": "x", "…": "...", "′": "'"}
_PLAIN |= {"“": '"', "”": '"', "’": "'", "·": "|", "√": "sqrt ", "ρ": "rho", "²": "^2", "½": "1/2"}


def say(text: str, end: str = "\n") -> None:
    """Prints to standard output.

    A reader that has gone away is no error: the report and the exit status are still due.
    """
    try:
        _write(sys.stdout, text + end)
    except OSError as error:
        if not is_closed_pipe(error):
            raise InputError(f"Cannot write the result: {error.strerror}. Send it to another place.") from None


def is_closed_pipe(error: OSError) -> bool:
    """Whether the error is that of a closed pipe. Windows reports one as an invalid argument."""
    return isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL


def complain(message: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, "\n".join(map(printable, f"urncore: {message}".split("\n"))) + "\n")


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(_spelled_for_stream(stream, text))
        stream.flush()
    except OSError:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python fails again as it exits
        raise


def spelled_for_stdout(text: str) -> str:
    return _spelled_for_stream(sys.stdout, text)


def _spelled_for_stream(stream: TextIO | None, text: str) -> str:
    """Windows writes to a pipe in one code page, such as 1252, and shows it in another, such as 437: ± would be ▒.

    So there our own signs are spelled in ASCII. Letters in the user's names stay, for a file that is redirected to.
    """
    encoding = getattr(stream, "encoding", None) or "utf-8"
    if sys.platform == "win32" and not encoding.lower().startswith("utf"):
        text = text.translate(str.maketrans(_PLAIN))
    return spelled_for(encoding, text)


def spelled_for(encoding: str, text: str) -> str:
    """The text with what the encoding lacks spelled out, because a question mark for a minus sign changes a number."""
    return text.translate(_spellings_for(encoding)).encode(encoding, "backslashreplace").decode(encoding)


@cache
def _spellings_for(encoding: str) -> dict[int, str]:
    return {
        ord(sign): plain for sign, plain in _PLAIN.items() if sign.encode(encoding, "ignore").decode(encoding) != sign
    }


@contextmanager
def showing_progress() -> Iterator[None]:
    """One line that is rewritten, only on a terminal and only once the work has proved long."""
    due, width = time.monotonic() + QUIET_SECONDS, 0
    shown = ""

    def show(task: str, share: float | None) -> None:
        nonlocal width, shown
        line = f"{task} ..." + ("" if share is None else f" {share:.0%}")
        if line != shown and time.monotonic() > due and sys.stderr and sys.stderr.isatty():
            width, shown = max(width, len(line)), line
            _write(sys.stderr, f"\r{line:{width}}")

    try:
        with progress.listening(show):
            yield
    finally:
        if width:
            _write(sys.stderr, f"\r{'':{width}}\r")
