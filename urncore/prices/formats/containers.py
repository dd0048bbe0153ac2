"""Tells a file's format from its first bytes, whatever its name, and unpacks archives."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from urncore.errors import InputError
from urncore.prices.content import PIECE_BYTES, Content, pieces
from urncore.prices.formats.columnar import feather_table, parquet_table
from urncore.prices.formats.delimited import delimited_table
from urncore.prices.formats.encoding import to_utf8
from urncore.prices.formats.records import json_table, looks_like_json
from urncore.prices.formats.workbook import check_workbook_size, workbook_table
from urncore.prices.limits import check_unpacked_size
from urncore.prices.options import TableOptions
from urncore.prices.table import Table, choose_title

REMEDY = "Give a table of prices as CSV, text, Excel, Parquet or JSON, if you like inside gz or zip."
COMPRESSORS: dict[bytes, tuple[str, Callable[[Any], Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh": ("bzip2", bz2.open),
    b"\xfd7zXZ": ("xz", lzma.open),
}
NOT_TABLES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\x00|MM\x00\*": "an image",
    rb"%PDF": "a PDF document",
    rb"Rar!|7z\xbc\xaf|\x28\xb5\x2f\xfd|.{257}ustar": "a kind of archive that has to be unpacked first",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table|svg)": "a web page or XML, as a failed download can leave",
    rb"version https://git-lfs": "a Git LFS pointer to a file that has not been fetched",
}
TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".prn", ".json", ".jsonl", ".ndjson", ".parquet", ".feather"}
TABLE_SUFFIXES |= {".xlsx", ".xls", ".ods", ".gz", ".bz2", ".xz", ".zip"}
DAMAGE = (OSError, EOFError, ValueError, OverflowError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
MAX_NESTING = 3
HELD_BYTES = 256 * 2**20


def file_table(content: Content, options: TableOptions, depth: int = 0) -> Table:
    if depth > MAX_NESTING:
        raise InputError("The file is archives within archives. Unpack it and give the table inside.")
    start = content[:1024]
    for magic, (kind, opener) in COMPRESSORS.items():
        if start.startswith(magic):
            inner = file_table(_decompress(content[:], kind, opener), options, depth + 1)
            return replace(inner, description=f"{inner.description}, in {kind}")
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_table(content[:], options, depth)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return workbook_table(content[:], options)
    if start.startswith(b"PAR1"):
        return parquet_table(content[:])
    if start.startswith(b"ARROW1"):
        return feather_table(content[:])
    for pattern, kind in NOT_TABLES.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"The file is {kind}. {REMEDY}")
    text, encoding = to_utf8(content, options.encoding)
    start = text[:4096]
    if not any(piece.strip() for piece in pieces(text)):
        raise InputError(f"The file is empty. Export it again. {REMEDY}")
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > len(start) / 50:
        raise InputError(f"The file is binary, in a format that is not known here. {REMEDY}")
    return json_table(text[:], options) if looks_like_json(start) else delimited_table(text, encoding, options)


def _decompress(data: bytes, kind: str, opener: Callable[[Any], Any]) -> bytes:
    """These formats do not state their size, so a large stream is measured first and only then held."""
    try:
        held, size = io.BytesIO(), 0
        with opener(io.BytesIO(data)) as stream:
            while piece := stream.read(PIECE_BYTES):
                size += len(piece)
                check_unpacked_size(size)
                if size <= HELD_BYTES:
                    held.write(piece)
            if size <= HELD_BYTES:
                return held.getvalue()
            held.close()
            stream.seek(0)
            return stream.read(size)
    except InputError:
        raise
    except DAMAGE:
        raise _damaged(kind) from None


def _zip_table(data: bytes, options: TableOptions, depth: int) -> Table:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {member.filename: member for member in archive.infolist()}
            if members.keys() & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
                check_workbook_size(archive)
                return workbook_table(data, options)
            titles = _table_members(members)
            title = choose_title(titles, options.table if len(titles) > 1 or options.table in titles else None)
            check_unpacked_size(members[title].file_size)
            with archive.open(title) as stream:
                unpacked = stream.read(members[title].file_size + 1)
    except InputError:
        raise
    except RuntimeError:
        raise InputError("The zip archive has a password or an unusual compression. Unpack it first.") from None
    except DAMAGE:
        raise _damaged("zip") from None
    # With a single member the choice of table passes on to it, as for the sheets of a zipped workbook.
    inner = file_table(unpacked, replace(options, table=None) if options.table == title else options, depth + 1)
    inner = replace(inner, description=f"{inner.description}, in zip")
    return inner if len(titles) == 1 and inner.titles else replace(inner, title=title, titles=titles)


def _table_members(members: dict[str, zipfile.ZipInfo]) -> tuple[str, ...]:
    """The members that may be tables, largest first."""
    hidden = re.compile(r"(^|/)(__MACOSX|\.[^./])|/$|^$")
    files = [name for name, member in members.items() if member.file_size and not hidden.search(name)]
    tables = [name for name in files if PurePosixPath(name).suffix.lower() in TABLE_SUFFIXES] or files
    if not tables:
        raise InputError(f"The zip archive is empty. {REMEDY}")
    return tuple(sorted(tables, key=lambda name: -members[name].file_size))


def _damaged(kind: str) -> InputError:
    return InputError(f"The {kind} archive is damaged or cut short. Download or pack it again.")
