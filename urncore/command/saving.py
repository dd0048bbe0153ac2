"""Writes a report or tables without ever destroying data."""

import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from urncore.command.terminal import is_closed_pipe
from urncore.errors import InputError, listing, quote
from urncore.reading.source import expanded

# How every release has begun its reports, to the byte.
OWN_REPORT = b"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; \
style-src 'unsafe-inline'; img-src data: blob:">
<title>urncore report: """


def check_report_path(report: str, inputs: Sequence[str]) -> None:
    """Refuses a path that holds anything but an earlier report or an empty file."""
    path, remedy = expanded(report), "Give --report another name, such as report.html."
    try:
        if any(_is_same(path, name) for name in inputs):
            raise InputError(f"The report would overwrite the price file. {remedy}")
        if path.is_file() and not _may_be_replaced(path):
            raise InputError(f"The report would overwrite {quote(report, 200)}, which is no urncore report. {remedy}")
    except OSError as error:
        raise _unwritable(report, error) from None


def _is_same(path: Path, name: str) -> bool:
    """Whether both name the same file, whatever the link or the spelling."""
    with suppress(OSError, ValueError, AttributeError):
        piped = name == "-"
        status = os.fstat(sys.stdin.fileno()) if piped else expanded(name).stat()
        if status.st_ino != 0:
            return os.path.samestat(path.stat(), status)
        # Some network drives give every file the number 0, which leaves only the paths to go by.
        return not piped and path.resolve() == expanded(name).resolve()
    return False


def _may_be_replaced(path: Path) -> bool:
    """Whether nothing is lost with this file: it is empty, or an earlier report."""
    with path.open("rb") as stream:
        return stream.read(len(OWN_REPORT)) in (b"", OWN_REPORT)


def write_report(report: str, html: str) -> None:
    """Writes the report beside any old one and then swaps them, so that a full disk leaves the old one whole."""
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
    except OSError as error:
        if path.is_file() or not path.exists() or not is_closed_pipe(error):
            raise _unwritable(report, error) from None


def write_new_files(folder: str, files: Mapping[str, bytes]) -> None:
    """Writes these files into the folder, which is made if need be. If any name is taken, none is written."""
    path = expanded(folder)
    if taken := [name for name in files if os.path.lexists(path / name)]:
        raise InputError(
            f"{quote(folder, 200)} already holds {listing(taken)}. Give --tables a new or an empty folder."
        )
    try:
        path.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            with (path / name).open("xb") as file:
                file.write(content)
    except OSError as error:
        raise _unwritable(folder, error) from None


def _unwritable(report: str, error: OSError) -> InputError:
    return InputError(f"Cannot write {quote(report, 200)}: {error.strerror}. Choose another place.")
