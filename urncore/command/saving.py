"""Writes a report without ever destroying data."""

import os
import re
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from urncore.errors import InputError, quote
from urncore.prices.limits import LOCAL, MB
from urncore.prices.source import expanded

OWN_REPORT = re.compile(rb"(?is)<!doctype html>.*?<title>[^<]*urncore")


def check_report_path(report: str, inputs: Sequence[str]) -> None:
    """Before the work. Only an earlier report, an empty file, or a web page without prices may be replaced."""
    path, remedy = expanded(report), "Give --report another name, such as report.html."
    try:
        if any(_is_same(path, name) for name in inputs):
            raise InputError(f"The report would overwrite the price file. {remedy}")
        if path.is_file() and not _may_be_replaced(path):
            raise InputError(f"The report would overwrite {quote(report, 200)}, which may hold data. {remedy}")
    except OSError as error:
        raise _unwritable(report, error) from None


def _is_same(path: Path, name: str) -> bool:
    """By the file itself, whatever the link or the spelling."""
    with suppress(OSError, ValueError, AttributeError):
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()) if name == "-" else expanded(name).stat())
    return False


def _may_be_replaced(path: Path) -> bool:
    from urncore.prices.formats.markup import markup_sheets

    with path.open("rb") as stream:
        start = stream.read(MB).lstrip(b"\xef\xbb\xbf \r\n\t")
    if not start or OWN_REPORT.match(start[:2000]):
        return True
    page = path.resolve().suffix.lower() in (".html", ".htm") and start.startswith(b"<")
    return page and not markup_sheets(start, LOCAL)


def write_report(report: str, html: str) -> None:
    """Beside the old one first, so that a full disk leaves that whole."""
    path, data = expanded(report), html.encode(errors="replace")
    try:
        if path.exists() and not (path.is_file() and path.stat().st_size):  # a pipe, a device, or nothing to lose
            path.write_bytes(data)
            return
        path = Path(os.path.realpath(path))
        draft = path.with_name(f".urncore-{os.getpid()}.tmp")
        try:
            draft.write_bytes(data)
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise _unwritable(report, error) from None


def _unwritable(report: str, error: OSError) -> InputError:
    return InputError(f"Cannot write {quote(report, 200)}: {error.strerror}. Choose another place.")
