"""Rewrites a zipped workbook so that its parser keeps error cells, and is not led astray by far-off ones.

The parser fills the whole rectangle around a sheet's cells: one note in the last cell would ask for 500 GB.
"""

import html
import io
import re
import zipfile
from collections import Counter
from pathlib import PurePosixPath

from . import LONGEST_TEXT

# A few cells this far beyond all the others are no part of the table.
ROW_GAP, COLUMN_GAP, MOST_STRAYS = 10_000, 200, 1000
SMALL_RECTANGLE = 1_000_000
CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})([0-9]{1,7})"[^<>]*(?<!/)>')
WHOLE_CELL = re.compile(CELL.pattern + rb".*?</(?:\w+:)?c>", re.DOTALL)


def tidied(archive: zipfile.ZipFile, room: int) -> tuple[bytes, dict[str, str]]:
    """The workbook, and for each sheet that lost stray cells, the place of the furthest."""
    packed, strays, sheets = io.BytesIO(), dict[str, str](), _sheet_names(archive)
    with zipfile.ZipFile(packed, "w") as output:
        for member in sorted(archive.infolist(), key=lambda member: member.file_size):
            name = member.filename
            # Without its part a sheet fails alone, and is reported as too large.
            if name in sheets and member.file_size > room:
                strays[sheets[name]] = ""
            elif name == "mimetype" or name.endswith((".xml", ".rels", ".bin")):
                if (room := room - member.file_size) < 0:
                    raise MemoryError
                xml = archive.read(member)
                if name in sheets and name.endswith(".xml"):
                    xml, stray = _without_strays(re.sub(rb""" t=["']e["']""", b' t="str"', xml))
                    strays |= {sheets[name]: stray} if stray else {}
                elif name == "content.xml":
                    xml = _tidy_ods(xml, strays)
                elif "sharedStrings.xml" in name:
                    xml = re.sub(rb">([^<]{%d,})" % (4 * LONGEST_TEXT), _cut_short, xml)
                output.writestr(name, xml)
    return packed.getvalue(), strays


def _cut_short(text: re.Match[bytes]) -> bytes:
    return b">" + html.escape(html.unescape(text[1].decode(errors="replace"))[:LONGEST_TEXT], False).encode()


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet, by the archive member that holds it."""

    def elements(member: str, tag: str) -> list[dict[str, str]]:
        xml = archive.read(member).decode(errors="replace") if member in archive.namelist() else ""
        found = re.findall(rf"<(?:\w+:)?{tag} ([^<]*)>", xml)
        return [dict(re.findall(r'\b(\w+)="([^"]*)"', attributes)) for attributes in found]

    targets = {
        link.get("Id"): link.get("Target", "") for link in elements("xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        str(PurePosixPath("/xl", targets.get(sheet.get("id"), "")))[1:]: html.unescape(sheet.get("name", ""))
        for sheet in elements("xl/workbook.xml", "sheet")
    }


def _without_strays(xml: bytes) -> tuple[bytes, str | None]:
    letters = set(re.findall(rb' r="([A-Z]{1,3})[0-9]', xml))
    last = re.search(rb' r="[A-Z]+([0-9]{1,7})"', xml[xml.rfind(b' r="', 0, xml.rfind(b"c>")) :][:40])
    rectangle = max(map(_column_number, letters), default=0) * (int(last[1]) if last else 0)
    if rectangle <= max(SMALL_RECTANGLE, 4 * xml.count(b"c>")):
        return xml, None
    rows, columns = Counter[int](), Counter[int]()
    for cell in CELL.finditer(xml):
        columns[_column_number(cell[1])] += 1
        rows[int(cell[2])] += 1
    height, width, removed = _edge(rows, ROW_GAP), _edge(columns, COLUMN_GAP), []

    def kept(cell: re.Match[bytes]) -> bytes:
        if int(cell[2]) <= height and _column_number(cell[1]) <= width:
            return cell[0]
        removed.append(f"cell {(cell[1] + cell[2]).decode()}")
        return b""

    return WHOLE_CELL.sub(kept, xml), removed[-1] if removed else None


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(reversed(letters)))


def _edge(counts: Counter[int], gap: int) -> int:
    """The last row or column before the strays."""
    edge, beyond = 0, counts.total()
    for place in sorted(counts):
        if place - edge > gap and beyond <= min(MOST_STRAYS, counts.total() / 2):
            break
        edge, beyond = place, beyond - counts[place]
    return edge


def _tidy_ods(xml: bytes, strays: dict[str, str]) -> bytes:
    # An error has its text only as displayed, behind an empty value.
    xml = xml.replace(b' office:string-value=""', b"")
    xml = re.sub(
        rb'(columns-repeated=")([0-9]{3,9})(?="[^<>]*/>)', lambda m: m[1] + b"%d" % min(int(m[2]), COLUMN_GAP), xml
    )
    sheets = re.split(rb"(?=<table:table )", xml)
    for index, sheet in enumerate(sheets):
        end = sheet.rfind(b"</table:table>")
        for gap in re.finditer(rb'<table:table-row [^<>]*rows-repeated="[0-9]{5,}"', sheet):
            beyond = sheet.count(b"office:value-type", gap.start())
            if 0 < beyond <= min(MOST_STRAYS, sheet.count(b"office:value-type") / 2) and not _has_value(
                sheet, gap.end()
            ):
                name = re.search(rb'table:name="([^"]*)"', sheet)
                strays[html.unescape(name[1].decode(errors="replace")) if name else ""] = "a cell"
                sheets[index] = sheet[: gap.start()] + sheet[end:]
                break
    return b"".join(sheets)


def _has_value(sheet: bytes, row: int) -> bool:
    return b"office:value-type" in sheet[row : sheet.find(b"<table:table-row", row)]
