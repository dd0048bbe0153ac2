"""A file's bytes, whether in memory, on disk or inside an archive. All are sliced like bytes."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from urncore import progress
from urncore.errors import InputError
from urncore.reading.limits import Limits, in_units

PIECE_BYTES = 4 * 2**20
HEAD_BYTES = 2**20
SPOT_BYTES = 2**16
SPOTS = 4


@dataclass(frozen=True)
class OnDisk:
    """Read as it is sliced, so that a large file is never held whole."""

    path: Path
    size: int

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, part: slice) -> bytes:
        start, stop, _ = part.indices(self.size)
        try:
            with self.path.open("rb") as stream:
                stream.seek(start)
                data = stream.read(max(stop - start, 0))
        except OSError:
            data = b""
        if len(data) < stop - start:
            raise InputError("The file changed while it was being read. Try again once it is complete.")
        return data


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
    return content.path.open("rb") if isinstance(content, OnDisk) else io.BytesIO(content)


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
