"""A file's bytes, whether in memory, on disk or inside an archive. All are sliced like bytes."""

import io
import os
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa

from urncore import progress
from urncore.errors import InputError
from urncore.reading.limits import Limits, in_units

PIECE_BYTES = 4 * 2**20
HEAD_BYTES = 2**20
SPOT_BYTES = 2**16
SPOTS = 4
CHECKED_BYTES = 4096  # at each end of a file that has grown, to tell that it was only added to
MOST_HELD_OPEN = 100  # macOS allows a process 256 files. Any more are opened for each read, and checked all the same
_held_open: "weakref.WeakSet[OnDisk]" = weakref.WeakSet()


class OnDisk:
    """Read as it is sliced, so that a large file is never held whole.

    Every slice is of the file as it was opened, even if another has taken its name. One that is written over is
    refused. One that only grows, as a log does, is read to its first length.
    """

    def __init__(self, path: Path, temporary: bool = False) -> None:
        self.path = path
        self._file = file = self._open()
        self._status = os.fstat(file.fileno())
        self._ends = self._ends_of(file)
        weakref.finalize(self, _close, file, path if temporary else None)
        if len(_held_open) < MOST_HELD_OPEN:
            _held_open.add(self)
        else:
            file.close()

    def __len__(self) -> int:
        return self._status.st_size

    def __getitem__(self, part: slice) -> bytes:
        start, stop, _ = part.indices(len(self))
        with _unless_changed(), self._open() if self._file.closed else nullcontext(self._file) as file:
            data = file.read_at(max(stop - start, 0), start)
            self._require_unchanged(file)
        return data

    def require_in_place(self) -> None:
        """Raises unless the path still leads to the same bytes, for another process that reads them by it."""
        with _unless_changed(), self._open() as file:
            self._require_unchanged(file)

    def _open(self) -> pa.OSFile:
        """Arrow's file reads at an offset without seeking, so threads and forked processes can share it."""
        return pa.OSFile(os.fsencode(self.path))

    def _ends_of(self, file: pa.OSFile) -> tuple[bytes, bytes]:
        return file.read_at(CHECKED_BYTES, 0), file.read_at(CHECKED_BYTES, max(len(self) - CHECKED_BYTES, 0))

    def _require_unchanged(self, file: pa.OSFile) -> None:
        now, then = os.fstat(file.fileno()), self._status
        untouched = (now.st_size, now.st_mtime_ns) == (then.st_size, then.st_mtime_ns)
        only_grew = now.st_size > then.st_size and self._ends_of(file) == self._ends
        if not (os.path.samestat(now, then) and (untouched or only_grew)):
            raise OSError


@contextmanager
def _unless_changed() -> Iterator[None]:
    try:
        yield
    except OSError:
        raise InputError("The file changed while it was being read. Try again once it is complete.") from None


def _close(file: pa.OSFile, temporary: Path | None) -> None:
    file.close()
    if temporary:
        temporary.unlink(missing_ok=True)


@dataclass(frozen=True)
class Streamed:
    """Made afresh, from its start, each time that it is read. The parts that detection looks at are kept."""

    make: Callable[[], Iterator[bytes]]
    size: int
    kept: dict[int, bytes] = field(repr=False)  # the head and some spots, by where each ends

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, part: slice) -> bytes:
        """These bytes, from the pieces that are kept if they lie in one, and otherwise by unpacking up to them."""
        start, stop, _ = part.indices(self.size)
        for end, data in self.kept.items():
            begin = end - len(data)
            if begin <= start and stop <= end:
                return data[start - begin : stop - begin]
        whole = io.BytesIO()
        for piece in pieces(self, start):
            missing = stop - start - whole.tell()
            whole.write(piece[:missing])
            if len(piece) > missing:
                break
        return whole.getvalue()


Content = bytes | OnDisk | Streamed


def streamed(make: Callable[[], Iterator[bytes]], limits: Limits) -> Content:
    """The content that `make` streams, measured in one pass. A short one is simply held."""
    stream, head = make(), b""
    for piece in stream:
        head += piece
        if len(head) > 2 * PIECE_BYTES:
            size, spots = _size_and_spots(chain([head], stream), limits)
            return Streamed(make, size, {min(HEAD_BYTES, size): head[:HEAD_BYTES], **spots})
    limits.check_unpacked(len(head))
    return head


def _size_and_spots(stream: Iterator[bytes], limits: Limits) -> tuple[int, dict[int, bytes]]:
    """The stream's length, and SPOTS evenly spread stretches by where each ends. The last is the stream's end."""
    candidates: list[tuple[int, bytes]] = []
    size, tail, every = 0, b"", 1
    for count, piece in enumerate(stream):
        size += len(piece)
        tail = (tail + piece[-SPOT_BYTES:])[-SPOT_BYTES:]
        limits.check_unpacked(size)
        progress.report(f"Unpacking ({in_units(size)})")
        if count % every == 0:
            candidates.append((size, tail))
        # The length is not known beforehand, so whenever there are too many, every other one goes.
        if len(candidates) == 4 * SPOTS:
            candidates, every = candidates[::2], 2 * every
    spread = dict(candidates[len(candidates) * spot // SPOTS] for spot in range(1, SPOTS))
    return size, {**spread, size: tail}


def spot_ends(content: Content, start: int) -> list[int]:
    """Where to look at the content beyond `start`: the SPOT_BYTES before each of these are quick to get."""
    if isinstance(content, Streamed):
        return sorted(content.kept)[1:]
    return [start + (len(content) - start) * spot // SPOTS for spot in range(1, SPOTS + 1)]


def pieces(content: Content, start: int = 0) -> Iterator[bytes]:
    """The content from `start` on, a few megabytes at a time."""
    if not isinstance(content, Streamed):
        yield from (content[first : first + PIECE_BYTES] for first in range(start, len(content), PIECE_BYTES))
        return
    for piece in content.make():
        if start < len(piece):
            yield piece[start:]
        start = max(start - len(piece), 0)


def held(content: Content, limits: Limits) -> bytes:
    """The whole content in memory, if the limits allow."""
    limits.check_held(len(content))
    return content[:]


def as_stream(content: Content) -> BinaryIO:
    """The content as a binary file. It can seek unless the content is streamed."""
    if isinstance(content, Streamed):
        return io.BufferedReader(_Reader(content.make()))
    return io.BufferedReader(_Slicer(content), HEAD_BYTES) if isinstance(content, OnDisk) else io.BytesIO(content)


class _Slicer(io.RawIOBase):
    """A file on disk, with a position of its own."""

    def __init__(self, content: OnDisk) -> None:
        self.content, self.position = content, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self.position = max(offset + (0, self.position, len(self.content))[whence], 0)
        return self.position

    def readinto(self, buffer: Any) -> int:
        data = self.content[self.position : self.position + len(buffer)]
        buffer[: len(data)] = data
        self.position += len(data)
        return len(data)


class _Reader(io.RawIOBase):
    """An iterator of bytes, as a file that can be read."""

    def __init__(self, source: Iterator[bytes]) -> None:
        self.source, self.piece = filter(None, source), io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self.piece.readinto(buffer):
            return count
        self.piece = io.BytesIO(next(self.source, b""))
        return self.piece.readinto(buffer)
