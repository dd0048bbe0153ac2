"""Whatever the caller has, as a file's bytes or as a table."""

import hashlib
import os
import re
import stat
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from urncore import progress
from urncore.arrays import Floats
from urncore.errors import InputError, printable, quote
from urncore.model.market import PRICE_NAME
from urncore.prices.notes import Note
from urncore.reading.content import PIECE_BYTES, Content, OnDisk, pieces
from urncore.reading.formats.containers import file_table
from urncore.reading.formats.parts import joined_table
from urncore.reading.instruments.row_each import with_dates_down
from urncore.reading.limits import LOCAL, MB, Limits, in_units
from urncore.reading.options import TableOptions
from urncore.reading.table import Table
from urncore.threads import cached_property

# A path, a file object, a DataFrame, a Series, an array of prices, a PriceFile, or a list of paths and files.
Source = Any
SIMULATED = "These prices are simulated."
LONGEST_OWN_HEADER = 200
HELD_STREAM_BYTES = 64 * MB


@dataclass(frozen=True)
class PriceFile:
    """A file's name and bytes, with the limits under which it may be read."""

    name: str
    data: Content = field(repr=False)
    limits: Limits = LOCAL
    parts: tuple["PriceFile", ...] = ()  # several files that make one series; `data` is then empty
    path: str = ""  # by which the command finds it, where its name will not do

    @classmethod
    def joining(cls, files: Sequence["PriceFile"]) -> "PriceFile":
        """These files as one, named such as "a.csv and 2 more". A single file is itself."""
        name = cls.joined_name([file.name for file in files])
        return files[0] if len(files) == 1 else cls(name, b"", limits=files[0].limits, parts=tuple(files))

    @staticmethod
    def joined_name(names: Sequence[str]) -> str:
        return f"{min(names)} and {len(names) - 1:,} more" if len(names) > 1 else names[0]

    @classmethod
    def of_simulated(cls, name: str, prices: Floats) -> "PriceFile":
        """A CSV of these prices, under the header that `simulated` knows."""
        rows = "".join(f"{trade},{price:.2f}\n" for trade, price in enumerate(prices.tolist(), 1))
        return cls(name, f"trade number,{PRICE_NAME}\n{rows}".encode())

    @cached_property
    def simulated(self) -> bool:
        """Whether its header names the prices as Simulate does, so that the label survives being saved and sent on."""
        header = self.data[:LONGEST_OWN_HEADER].partition(b"\n")[0]
        return PRICE_NAME.encode() in header or any(part.simulated for part in self.parts)

    @cached_property
    def sha256(self) -> str:
        digest = hashlib.sha256()
        for piece in chain(pieces(self.data), sorted(part.sha256.encode() for part in self.parts)):
            digest.update(piece)
        return digest.hexdigest()

    @property
    def each_file(self) -> tuple["PriceFile", ...]:
        """The files that are joined, or else this one."""
        return self.parts or (self,)

    @property
    def digests(self) -> dict[str, str]:
        """The SHA-256 of the file, or of each of the files that are joined, by name."""
        return {part.name: part.sha256 for part in self.each_file}

    @property
    def size(self) -> int:
        return len(self.data) + sum(part.size for part in self.parts)


def expanded(path: str | os.PathLike[str]) -> Path:
    """The path with a leading ~ as the home folder, unless a file is really called that."""
    with suppress(RuntimeError, OSError, ValueError):
        return Path(path) if Path(path).exists() else Path(path).expanduser()
    return Path(path)


def load_file(source: Any) -> PriceFile:
    """The file at a path, or in a file object."""
    if isinstance(source, PriceFile):
        return source
    is_path = isinstance(source, str | os.PathLike)
    name = source if is_path else str(getattr(source, "name", ""))
    try:
        content = _from_path(expanded(source)) if is_path else _from_stream(source)
        return PriceFile(printable(Path(name).name), content)
    except InputError:
        raise
    except (OSError, ValueError, EOFError) as error:
        cause = getattr(error, "strerror", None) or str(error).rstrip(".")
        remedy = "Give the path of a price file." if is_path else "Give the file's path, or open it in binary mode."
        raise InputError(f"Cannot open {quote(name or 'the stream', 200)}: {cause}. {remedy}") from None


def as_file(source: Source) -> Source:
    """A `PriceFile` if the source is one or more files or some bytes; otherwise the source itself."""
    if isinstance(source, list | tuple) and source and all(map(_is_file, source)):
        return PriceFile.joining([load_file(item) for item in source])
    if isinstance(source, str) or _is_file(source):
        return load_file(source)
    return PriceFile("", source) if isinstance(source, bytes) else source


def open_table(source: Source, options: TableOptions, like: Table | None = None) -> Table:
    """The table in any source, with a row for each time. `like` is a table whose layout it probably shares."""
    if isinstance(source, Table):
        return source
    source = as_file(source)
    if not isinstance(source, PriceFile):
        from urncore.reading.formats.in_memory import memory_table

        return _labelled(with_dates_down(memory_table(source)), source)
    if source.parts:
        return joined_table([(part.name, partial(open_table, part, options)) for part in source.parts], source.limits)
    table = with_dates_down(file_table(source.data, options, source.limits.for_file(len(source.data)), like=like))
    return _labelled(table, source)


def is_simulated(source: Source) -> bool:
    """Whether the source is one of our own simulated files, or came from `simulate_prices`."""
    if isinstance(source, PriceFile):
        return source.simulated
    marks = getattr(source, "attrs", None)
    return isinstance(marks, dict) and marks.get("simulated") is True


def _labelled(table: Table, source: Source) -> Table:
    return replace(table, notes=(Note("simulated", SIMULATED), *table.notes)) if is_simulated(source) else table


def _is_file(item: object) -> bool:
    """Whether the item names or holds a file. A list of strings may also be prices, written out."""
    if isinstance(item, str):
        return bool(re.search(r"[/\\]\w{2}|\w\.[A-Za-z]\w*$", item)) or os.path.isfile(item)  # noqa: PTH113
    return isinstance(item, os.PathLike | PriceFile) or hasattr(type(item), "readline") or _wraps_a_file(item)


def _wraps_a_file(item: object) -> bool:
    return hasattr(type(item), "__enter__") and hasattr(item, "read")


def _from_path(path: Path) -> Content:
    """A small file's bytes, or a large one's place on the disk."""
    if path.is_dir():  # Windows would say "Permission denied"
        raise InputError(f"Cannot open {quote(str(path), 200)}: it is a folder. Give the path of a price file in it.")
    with path.open("rb") as stream:
        status = os.fstat(stream.fileno())
        large = stat.S_ISREG(status.st_mode) and status.st_size > PIECE_BYTES
        return OnDisk(path.absolute()) if large else _from_stream(stream)


def _from_stream(stream: Any) -> Content:
    """A short stream's bytes, or a long one in a temporary file."""
    # An object that was read before, or just written, means the whole of itself.
    with suppress(OSError, AttributeError):
        stream.seek(0)
    rest, start = _read_to_the_end(stream), bytearray()
    for piece in rest:
        start += piece
        if len(start) > HELD_STREAM_BYTES:
            return _spooled(chain([bytes(start)], rest))
    return bytes(start)


def _read_to_the_end(stream: Any) -> Iterator[bytes]:
    """The stream's bytes, in pieces.

    An unbuffered stream gives only what has arrived, and one that does not block gives None while it waits.
    """
    while True:
        piece = stream.read(PIECE_BYTES)
        if piece is None:
            time.sleep(0.01)
        elif not len(piece):
            return
        else:
            yield piece.encode(errors="replace") if isinstance(piece, str) else piece


def _spooled(stream: Iterator[bytes]) -> OnDisk:
    """The stream in a temporary file, which lasts as long as the result, since a stream can be read only once."""
    descriptor, name = tempfile.mkstemp(prefix="urncore-")
    try:
        with os.fdopen(descriptor, "wb") as file:
            for piece in stream:
                file.write(piece)
                LOCAL.check_unpacked(file.tell())
                progress.report(f"Receiving ({in_units(file.tell())})")
        return OnDisk(Path(name), temporary=True)
    except BaseException:
        Path(name).unlink()
        raise
