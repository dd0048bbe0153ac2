"""Tells a file's format from its first bytes, whatever its name, and unpacks archives.

The readers of the rarer formats are imported once they are needed, to keep the start short.
"""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import Any

import pyarrow as pa

from urncore.errors import InputError, quote
from urncore.prices.notes import Guess
from urncore.reading.content import PIECE_BYTES, Content, Streamed, as_stream, held, pieces, streamed
from urncore.reading.formats.own_results import is_own_result
from urncore.reading.formats.parts import joined_table
from urncore.reading.formats.text.blocks import text_tables, with_numbers_first
from urncore.reading.formats.text.encoding import to_utf8
from urncore.reading.limits import Limits
from urncore.reading.options import TableOptions
from urncore.reading.table import ALL, Table, choose_title

REMEDY = "Give a table of prices as CSV, text, Excel, Parquet or JSON, if you like inside gz or zip."
COMPRESSORS: dict[bytes, tuple[str, Callable[[Any], Any]]] = {
    rb"\x1f\x8b": ("gzip", gzip.open),
    rb"BZh": ("bzip2", bz2.open),
    rb"\xfd7zXZ": ("xz", lzma.open),
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": ("Zstandard", partial(pa.CompressedInputStream, compression="zstd")),
}
COLUMNAR = {b"PAR1": "Parquet", b"ARROW1": "Feather", b"FEA1": "Feather V1"}
WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
DOCUMENT_MEMBERS = {"word/document.xml": "a Word document", "ppt/presentation.xml": "a PowerPoint presentation"}
NOT_TABLES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\x00|MM\x00\*": "an image",
    rb"%PDF": "a PDF document",
    rb"Rar!|7z\xbc\xaf|.{257}ustar": "a kind of archive that has to be unpacked first",
    rb"version https://git-lfs": "a Git LFS pointer to a file that has not been fetched",
}
TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".prn", ".json", ".jsonl", ".ndjson", ".parquet", ".feather"}
TABLE_SUFFIXES |= {".xlsx", ".xls", ".ods", ".gz", ".bz2", ".xz", ".zst", ".zip"}
DOCUMENTS = re.compile(r"(?i)(^|/)(readme|licen[cs]e|manifest|metadata|condition|symbology|checksum)[^/]*$")
DAMAGE = (OSError, EOFError, ValueError, OverflowError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
MOST_WRAPPINGS = 3


def file_table(
    content: Content, options: TableOptions, limits: Limits, depth: int = 0, like: Table | None = None
) -> Table:
    """The table in a file of any known format.

    `depth` counts the archives that have been opened on the way. `like` is a table whose layout it probably shares.
    """
    if depth > MOST_WRAPPINGS:
        raise InputError("The file is archives within archives. Unpack it and give the table inside.")
    if is_own_result(content):
        raise InputError("This is a result of urncore. Give the prices, and give this with --like to use its options.")
    start = content[:1024]
    for magic, (kind, opener) in COMPRESSORS.items():
        if re.match(magic, start):
            unpacked = streamed(partial(_decompressed, content, kind, opener), limits)
            inner = file_table(unpacked, options, limits, depth + 1, like)
            return replace(inner, description=f"{inner.description}, in {kind}")
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_table(_seekable(content, limits), options, limits, depth)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return _workbook_table(_seekable(content, limits), options, limits)
    for magic, kind in COLUMNAR.items():
        if start.startswith(magic):
            from urncore.reading.formats.parquet import columnar_table

            return columnar_table(_seekable(content, limits), kind, limits)
    for pattern, kind in NOT_TABLES.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"The file is {kind}. {REMEDY}")
    return _text_table(content, options, limits, like)


def _text_table(content: Content, options: TableOptions, limits: Limits, like: Table | None) -> Table:
    """The table in a file that has no known first bytes, and so should be text."""
    text, encoding = to_utf8(content, options.encoding, limits)
    if like and like.same_layout and (table := like.same_layout(text)):
        return table
    start = text[:4096]
    if not (start.strip() or any(piece.strip() for piece in pieces(text))):
        raise InputError(f"The file is empty. Export it again. {REMEDY}")
    control_characters = re.findall(rb"[\x00-\x08\x0e-\x19]", start)
    if len(control_characters) > len(start) / 50:
        raise InputError(f"The file is binary, in a format that is not known here. {REMEDY}")
    may_be_structured = start.lstrip().startswith((b"<", b"[", b"{")) or re.search(rb'\{ *"|\[ *\[', start)
    if may_be_structured and (table := _structured_table(text, start, options, limits)):
        return table
    blocks = text_tables(text, encoding, options, limits)
    if None in blocks:
        return blocks[None]
    titles = tuple(map(str, blocks))
    title = choose_title(titles, options.table)
    return replace(blocks[title], title=title, titles=titles)


def _structured_table(text: Content, start: bytes, options: TableOptions, limits: Limits) -> Table | None:
    """The table in markup or JSON. None for delimited text that only starts like them, with <DATE> or [Close]."""
    from urncore.reading.formats.json_document import json_table, looks_like_json
    from urncore.reading.formats.json_lines import is_log, json_lines_table, looks_like_json_lines
    from urncore.reading.formats.markup import looks_like_markup, markup_sheets

    if looks_like_markup(start):
        from urncore.reading.formats.workbook import sheets_table

        if sheets := markup_sheets(held(text, limits), limits):
            return sheets_table(sheets, "HTML table", options, limits)
        raise InputError(f"The file is a web page or XML without prices, as a failed download can leave. {REMEDY}")
    if is_log(text):
        return json_lines_table(text, options, limits, log=True)
    if not looks_like_json(start):
        return None
    lines = json_lines_table(text, options, limits) if looks_like_json_lines(text) else None
    return lines or json_table(held(text, limits), options, limits)


def _workbook_table(content: Content, options: TableOptions, limits: Limits) -> Table:
    from urncore.reading.formats.workbook import workbook_table

    return workbook_table(content, options, limits)


def _seekable(content: Content, limits: Limits) -> Content:
    """The content in a form that can be read in any order, as zip and Parquet need."""
    return held(content, limits) if isinstance(content, Streamed) else content


def _decompressed(content: Content, kind: str, opener: Callable[[Any], Any]) -> Iterator[bytes]:
    with _unpacking(kind), as_stream(content) as packed, opener(packed) as stream:
        yield from iter(partial(stream.read, PIECE_BYTES), b"")


def _zip_table(content: Content, options: TableOptions, limits: Limits, depth: int) -> Table:
    """The table in a zip file, which may be an archive, a workbook, or another kind of document."""
    starts_as_workbook = re.search(rb"xl/|docProps/|\[Content_Types\]|opendocument\.spreadsheet", content[:200])
    if_damaged = "The workbook is damaged or cut short. Download or save it again." if starts_as_workbook else ""
    with _unpacking("zip", if_damaged):
        # It stays open for as long as the table may be read, so that its index is parsed only once.
        archive = zipfile.ZipFile(as_stream(content))
    names = set(archive.namelist())
    for name, document in DOCUMENT_MEMBERS.items():
        if name in names:
            raise InputError(f"The file is {document}. Copy its table into a spreadsheet, or paste it. {REMEDY}")
    if names & WORKBOOK_MEMBERS:
        return _workbook_table(content, options, limits)
    return _archived_table(archive, options, limits, depth)


def _archived_table(archive: zipfile.ZipFile, options: TableOptions, limits: Limits, depth: int) -> Table:
    """The member that the options choose, or the largest, or all of them joined."""
    members = {member.filename: member for member in archive.infolist()}
    titles = _table_members(members)
    without_choice = replace(options, table=None)

    def member_table(title: str, options: TableOptions, like: Table | None = None) -> Table:
        limits.check_unpacked(members[title].file_size)
        return file_table(streamed(partial(_unzipped, archive, title), limits), options, limits, depth + 1, like)

    if options.table == ALL and ALL not in titles and len(titles) > 1:
        limits.check_unpacked(sum(members[title].file_size for title in titles))
        title = ALL
        inner = joined_table([(name, partial(member_table, name, without_choice)) for name in titles], limits)
    elif len(titles) == 1 and options.table not in titles:
        # The choice of table passes on to the only member, as for the sheets of a zipped workbook.
        title = titles[0]
        inner = member_table(title, options)
    elif options.table is None:
        titles, inner = with_numbers_first(titles, partial(member_table, options=without_choice))
        title = titles[0]
    else:
        title = choose_title(titles, options.table)
        inner = member_table(title, without_choice)
    inner = replace(inner, description=f"{inner.description}, in zip")
    if len(titles) == 1 and inner.titles:
        return inner
    if len(inner.titles) > 1:
        words = f"That member holds several tables, and {quote(inner.title)} was read. Unpack it for the others."
        inner = replace(inner, notes=(*inner.notes, Guess("table", words)))
    return replace(inner, title=title, titles=titles)


def _unzipped(archive: zipfile.ZipFile, title: str) -> Iterator[bytes]:
    """A member's bytes, in pieces."""
    member = archive.getinfo(title)
    # Python unpacks the other methods without a bound, a whole read at a time: so they get the smallest reads.
    size = PIECE_BYTES if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) else 64
    with _unpacking("zip"), archive.open(member) as stream:
        stream.MIN_READ_SIZE = size  # type: ignore[attr-defined]
        piece = bytearray()
        while part := stream.read(size):
            piece += part
            if len(piece) >= PIECE_BYTES:
                yield bytes(piece)
                piece.clear()
        yield bytes(piece)


def _table_members(members: dict[str, zipfile.ZipInfo]) -> tuple[str, ...]:
    """The members that may be tables, largest first."""
    # Each step narrows the list, unless that would leave nothing.
    hidden = re.compile(r"(^|/)(__MACOSX|\.[^./])|/$|^$")  # macOS's extras, dot files, folders and empty names
    files = [name for name, member in members.items() if member.file_size and not hidden.search(name)]
    tables = [name for name in files if PurePosixPath(name).suffix.lower() in TABLE_SUFFIXES] or files
    if not tables:
        raise InputError(f"The zip archive is empty. {REMEDY}")
    tables = [name for name in tables if not DOCUMENTS.search(name)] or tables
    return tuple(sorted(tables, key=lambda name: -members[name].file_size))


@contextmanager
def _unpacking(kind: str, damaged: str = "") -> Iterator[None]:
    """Turns the errors of an archive into the user's. `damaged` is the message where it holds more than files."""
    try:
        yield
    except InputError:
        raise
    except RuntimeError:
        raise InputError(f"The {kind} archive has a password or an unusual compression. Unpack it first.") from None
    except DAMAGE as error:
        if "too much memory" in str(error):
            raise InputError(f"The {kind} archive needs a window above the limit of 128 MB. Unpack it first.") from None
        raise InputError(damaged or f"The {kind} archive is damaged or cut short. Download or pack it again.") from None
