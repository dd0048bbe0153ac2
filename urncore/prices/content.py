"""A file's bytes, whether in memory or still on disk."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from urncore.errors import InputError

PIECE_BYTES = 4 * 2**20


@dataclass(frozen=True)
class OnDisk:
    """Sliced like bytes, and read as it is sliced, so that a large CSV is never held whole."""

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


Content = bytes | OnDisk


def pieces(content: Content) -> Iterator[bytes]:
    return (content[start : start + PIECE_BYTES] for start in range(0, len(content), PIECE_BYTES))


def arrow_reader(data: bytes) -> pa.BufferReader:
    """Over a copy that Arrow owns. Its threads abort the process if they release Python's bytes as Python exits."""
    stream = pa.BufferOutputStream()
    stream.write(data)
    return pa.BufferReader(stream.getvalue())
