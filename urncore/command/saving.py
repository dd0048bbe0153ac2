"""Writes a report or tables without ever destroying data."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from urncore.command.terminal import is_closed_pipe
from urncore.errors import InputError, listing, quote
from urncore.reading.formats.own_results import REPORT_START
from urncore.reading.source import expanded


def check_report_path(report: str, inputs: Sequence[str]) -> None:
    """Refuses a path that holds anything but an earlier report or an empty file."""
    path, remedy = expanded(report), "Give --report another name, such as report.html."
    try:
        if any(_is_same(path, name) for name in inputs):
            raise InputError(f"The report would overwrite the price file. {remedy}")
        if path.is_file() and not _may_be_replaced(path):
            raise InputError(f"The report would overwrite {quote(report, 200)}, which is no urncore report. {remedy}")
        if path.is_dir():
            raise InputError(f"Cannot write {quote(report, 200)}: it is a folder. {remedy}")
        if path.is_file() or not path.exists():
            _require_writable(report, Path(os.path.realpath(path)).parent)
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


def _is_standard_output(path: Path) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        return os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno()))
    return False


def _may_be_replaced(path: Path) -> bool:
    """Whether nothing is lost with this file: it is empty, or an earlier report."""
    with path.open("rb") as stream:
        return stream.read(len(REPORT_START)) in (b"", REPORT_START)


def write_report(report: str, html: str) -> None:
    """Writes the report beside any old one and then swaps them, so that a full disk leaves the old one whole."""
    path, data = expanded(report), html.encode(errors="replace")
    try:
        if path.exists() and (not path.is_file() or _is_standard_output(path)):  # which cannot be swapped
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


def check_folder(folder: str, always_written: str) -> None:
    """Refuses, before the work begins, a folder that cannot be written to, or in which that name is taken."""
    path = expanded(folder)
    _refuse_taken(folder, [always_written] if os.path.lexists(path / always_written) else [])
    _require_writable(folder, next(each for each in (path, *path.absolute().parents) if os.path.lexists(each)))


def _require_writable(target: str, folder: Path) -> None:
    try:
        with tempfile.TemporaryFile(dir=folder):
            pass
    except OSError as error:
        raise _unwritable(target, error) from None


def _refuse_taken(folder: str, taken: Sequence[str]) -> None:
    if taken:
        raise InputError(
            f"{quote(folder, 200)} already holds {listing(taken)}. Give --tables a new or an empty folder."
        )


def write_new_files(folder: str, files: Iterable[tuple[str, bytes]]) -> None:
    """Writes all of these files into the folder, which is made if need be; or, if anything goes wrong, none."""
    path = expanded(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".urncore-", dir=path) as drafts:
            names = []
            for name, content in files:
                Path(drafts, name).write_bytes(content)
                names.append(name)
            _refuse_taken(folder, [name for name in names if os.path.lexists(path / name)])
            _move_all(names, Path(drafts), path)
    except OSError as error:
        raise _unwritable(folder, error) from None


def _move_all(names: Sequence[str], origin: Path, folder: Path) -> None:
    try:
        for name in names:
            (origin / name).rename(folder / name)
    except BaseException:  # Ctrl-C too
        for name in names:
            if not (origin / name).exists():
                (folder / name).unlink(missing_ok=True)
        raise


def _unwritable(report: str, error: OSError) -> InputError:
    return InputError(f"Cannot write {quote(report, 200)}: {error.strerror}. Choose another place.")
