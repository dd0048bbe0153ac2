"""Whatever the caller has, as a file's bytes or as a table."""

import hashlib
import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from urncore.errors import InputError, quote
from urncore.prices.content import PIECE_BYTES, Content, OnDisk, pieces
from urncore.prices.formats.columnar import memory_table
from urncore.prices.formats.containers import file_table
from urncore.prices.limits import MAX_FILE_BYTES, check_file_size
from urncore.prices.options import TableOptions
from urncore.prices.table import Table

# A path, a file object, a DataFrame, a Series, an array of prices or a PriceFile.
Source = Any
SIMULATED = "These prices are simulated."


@dataclass(frozen=True)
class PriceFile:
    name: str
    data: Content = field(repr=False)
    simulated: bool = False

    @cached_property
    def sha256(self) -> str:
        digest = hashlib.sha256()
        for piece in pieces(self.data):
            digest.update(piece)
        return digest.hexdigest()


def load_file(path: str | os.PathLike[str]) -> PriceFile:
    try:
        with Path(path).expanduser().open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            check_file_size(size)
            data = OnDisk(Path(stream.name).absolute(), size) if size > PIECE_BYTES else _read_within_limit(stream)
            return PriceFile(Path(path).name, data)
    except OSError as error:
        raise InputError(f"Cannot open {quote(path, 200)}: {error.strerror}. Give the path of a price file.") from None


def open_table(source: Source, options: TableOptions) -> Table:
    if isinstance(source, str | os.PathLike):
        source = load_file(source)
    elif hasattr(source, "readline"):
        # An object that was read before, or just written, means the whole of itself.
        if source.seekable():
            source.seek(0)
        source = _read_within_limit(source)
    if isinstance(source, bytes):
        source = PriceFile("", source)
    if not isinstance(source, PriceFile):
        return memory_table(source)
    check_file_size(len(source.data))
    table = file_table(source.data, options)
    return replace(table, notes=(SIMULATED, *table.notes)) if source.simulated else table


def _read_within_limit(stream: Any) -> bytes:
    data = stream.read(MAX_FILE_BYTES + 1)
    return data.encode() if isinstance(data, str) else bytes(data)
