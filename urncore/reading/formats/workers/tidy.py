"""Rewrites a zipped workbook so that its parser keeps error cells, and is not led astray by far-off ones.

The parser fills the whole rectangle around a sheet's cells: one note in the last cell would ask for 500 GB.
"""

import html
import io
import re
import zipfile
from collections import Counter
from pathlib import PurePosixPath

from . import LONGEST_TEXT, WHOLE_SHEET

# A few cells this far beyond all the others are no part of the table.
ROW_GAP, COLUMN_GAP, MOST_STRAYS = 10_000, 200, 1000
SMALL_RECTANGLE = 1_000_000
CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})([0-9]{1,7})"[^<>]*(?<!/)>')
WHOLE_CELL = re.compile(CELL.pattern + rb".*?</(?:\w+:)?c>", re.DOTALL)


def tidied(archive: zipfile.ZipFile, room: int) -> tuple[bytes, dict[str, str]]:
    """The workbook, and for each sheet that lost stray cells, the place of the furthest.

    Raises MemoryError if its parts unpack to more than `room` bytes.
    """
    packed, sheets = io.BytesIO(), _sheet_names(archive)
    strays: dict[str, str] = {}
    with zipfile.ZipFile(packed, "w") as output:
        for member in sorted(archive.infolist(), key=lambda member: member.file_size):
            name = member.filename
            # Without its part a sheet fails alone, and is reported as too large.
            if name in sheets and member.file_size > room:
                strays[sheets[name]] = WHOLE_SHEET
            elif name == "mimetype" or name.endswith((".xml", ".rels", ".bin")):  # and so no pictures
                room -= member.file_size
                if room < 0:
                    raise MemoryError
                output.writestr(name, _tidy_part(name, archive.read(member), sheets.get(name), strays))
    return packed.getvalue(), strays


def _tidy_part(name: str, xml: bytes, sheet: str | None, strays: dict[str, str]) -> bytes:
    """One member of the archive, which may hold this sheet. What it loses is noted in `strays`."""
    if sheet is not None and name.endswith(".xml"):
        errors_as_text = re.sub(rb""" t=["']e["']""", b' t="str"', xml)
        xml, stray = _without_strays(errors_as_text)
        if stray:
            strays[sheet] = stray
        return xml
    if name == "content.xml":
        return _tidy_ods(xml, strays)
    if "sharedStrings.xml" in name:
        return re.sub(rb">([^<]{%d,})" % (4 * LONGEST_TEXT), _cut_short, xml)
    return xml


def _cut_short(match: re.Match[bytes]) -> bytes:
    """The end of a tag and the start of the text after it. Unescaping first keeps &amp; from being cut in two."""
    text = html.unescape(match[1].decode(errors="replace"))
    return b">" + html.escape(text[:LONGEST_TEXT], quote=False).encode()


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet, by the archive member that holds it."""

    def elements(member: str, tag: str) -> list[dict[str, str]]:
        xml = archive.read(member).decode(errors="replace") if member in archive.namelist() else ""
        found = re.findall(rf"<(?:\w+:)?{tag} ([^<]*)>", xml)
        return [dict(re.findall(r'\b(\w+)="([^"]*)"', attributes)) for attributes in found]

    # The workbook gives each sheet's name and id, and its links give the member for each id.
    links = elements("xl/_rels/workbook.xml.rels", "Relationship")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    names = {}
    for sheet in elements("xl/workbook.xml", "sheet"):
        member = PurePosixPath("/xl", targets.get(sheet.get("id"), ""))  # a target may be relative or absolute
        names[str(member).removeprefix("/")] = html.unescape(sheet.get("name", ""))
    return names


def _without_strays(xml: bytes) -> tuple[bytes, str | None]:
    """A sheet without the few cells that lie far beyond the rest, and the last of those, such as "cell XFD9999"."""
    n_cells = xml.count(b"c>")  # the ends of their tags
    if _rectangle(xml) <= max(SMALL_RECTANGLE, 4 * n_cells):
        return xml, None
    rows, columns = Counter[int](), Counter[int]()
    for cell in CELL.finditer(xml):
        letters, digits = cell.groups()
        columns[_column_number(letters)] += 1
        rows[int(digits)] += 1
    height, width = _edge(rows, ROW_GAP), _edge(columns, COLUMN_GAP)
    removed = []

    def kept(cell: re.Match[bytes]) -> bytes:
        letters, digits = cell.groups()
        if int(digits) <= height and _column_number(letters) <= width:
            return cell[0]
        removed.append(f"cell {(letters + digits).decode()}")
        return b""

    xml = WHOLE_CELL.sub(kept, xml)
    return xml, removed[-1] if removed else None


def _rectangle(xml: bytes) -> int:
    """The sheet's furthest column times the row of its last cell, by references such as r="C12"."""
    width = max(map(_column_number, set(re.findall(rb' r="([A-Z]{1,3})[0-9]', xml))), default=0)
    last_reference = xml.rfind(b' r="', 0, xml.rfind(b"c>"))
    last_row = re.search(rb' r="[A-Z]+([0-9]{1,7})"', xml[last_reference:][:40])
    return width * int(last_row[1]) if last_row else 0


def _column_number(letters: bytes) -> int:
    """A is 1, Z is 26, and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _edge(counts: Counter[int], gap: int) -> int:
    """The last row or column before the strays, given the number of cells in each."""
    edge, beyond = 0, counts.total()
    for place in sorted(counts):
        if place - edge > gap and beyond <= min(MOST_STRAYS, counts.total() / 2):
            break
        edge, beyond = place, beyond - counts[place]
    return edge


def _tidy_ods(xml: bytes, strays: dict[str, str]) -> bytes:
    """The same for OpenDocument, in which a gap is one empty cell or row that is repeated."""
    # An error has its text only as displayed, behind an empty value.
    xml = xml.replace(b' office:string-value=""', b"")
    many_empty_cells = rb'(?<=columns-repeated=")[0-9]{3,9}(?="[^<>]*/>)'
    xml = re.sub(many_empty_cells, lambda count: b"%d" % min(int(count[0]), COLUMN_GAP), xml)
    sheets = re.split(rb"(?=<table:table )", xml)
    for index, sheet in enumerate(sheets):
        gap = _gap_before_strays(sheet)
        if gap is not None:
            name = re.search(rb'table:name="([^"]*)"', sheet)
            strays[html.unescape(name[1].decode(errors="replace")) if name else ""] = "a cell"
            sheets[index] = sheet[:gap] + sheet[sheet.rfind(b"</table:table>") :]
    return b"".join(sheets)


def _gap_before_strays(sheet: bytes) -> int | None:
    """Where 10,000 or more empty rows begin that have only a few values after them."""
    for gap in re.finditer(rb'<table:table-row [^<>]*rows-repeated="[0-9]{5,}"', sheet):
        n_beyond = sheet.count(b"office:value-type", gap.start())
        are_few = 0 < n_beyond <= min(MOST_STRAYS, sheet.count(b"office:value-type") / 2)
        if are_few and not _has_value(sheet, gap.end()):
            return gap.start()
    return None


def _has_value(sheet: bytes, row: int) -> bool:
    """Whether the row that starts at this place has a value."""
    return b"office:value-type" in sheet[row : sheet.find(b"<table:table-row", row)]
