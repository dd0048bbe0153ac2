"""Excel and OpenDocument workbooks, and anything else that comes as several sheets."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from urncore.errors import InputError, quote
from urncore.prices.notes import Guess, Note
from urncore.reading.content import Content
from urncore.reading.formats.child import Stopped, run_worker
from urncore.reading.formats.parts import joined_table
from urncore.reading.formats.text.blocks import text_tables, with_numbers_first
from urncore.reading.formats.workers import WHOLE_SHEET
from urncore.reading.limits import Limits
from urncore.reading.options import TableOptions
from urncore.reading.table import ALL, Table, choose_title

MOST_BAD_SHEETS = 4
DAMAGED = (
    "is damaged, has a password, or is another kind of document. "
    "Open it in a spreadsheet program and save it as CSV or xlsx."
)


@dataclass(frozen=True)
class Sheet:
    name: str
    text: bytes = field(repr=False)  # tab-separated, with one line for each row
    numeric_rows: int
    typed: bool
    hidden: bool = False
    stray: str | None = None  # a far-off cell that was left out, or WHOLE_SHEET


def workbook_table(content: Content, options: TableOptions, limits: Limits) -> Table:
    """The table in a workbook, with a note on each sheet that could not be read."""
    sheets, problems = _read_sheets(content, limits)
    if options.table in problems:
        raise problems[options.table]
    if not any(sheet.numeric_rows for sheet in sheets):
        empty = InputError("No sheet of the workbook has a numeric column. Save it with the prices as numbers.")
        raise next(iter(problems.values()), empty)
    table = sheets_table(sheets, "Workbook", options, limits)
    unread = (Note("unread_sheet", f"Another sheet was not read. {why}") for why in problems.values())
    return replace(table, notes=(*table.notes, *unread))


def _read_sheets(content: Content, limits: Limits) -> tuple[list[Sheet], dict[str, InputError]]:
    """Every sheet that can be read, and the error of each other one by its name.

    A sheet that stops the parser is left out, and the parser starts again on the rest.
    """
    sheets, problems = list[Sheet](), dict[str, InputError]()
    while len(problems) < MOST_BAD_SHEETS:
        announced = None  # the worker announces a sheet, and then sends it
        try:
            skip = [*problems, *(sheet.name for sheet in sheets)]
            for message in run_worker("sheets", content, {"skip": skip}, limits):
                facts, _, text = message.partition(b"\n")
                if announced is None:
                    announced = json.loads(facts)
                else:
                    sheets.append(Sheet(text=text, **announced, **json.loads(facts)))
                    announced = None
            break
        except Stopped as stop:
            if announced is None:
                raise _why_unread("The workbook", stop.damaged, limits) from None
            too_large = announced["stray"] == WHOLE_SHEET  # it was left out for its size, so the parser missed it
            damaged = stop.damaged and not too_large
            problems[announced["name"]] = _why_unread(f"The sheet {quote(announced['name'])}", damaged, limits)
    return sheets, problems


def _why_unread(subject: str, damaged: bool, limits: Limits) -> InputError:
    return InputError(f"{subject} {DAMAGED}") if damaged else limits.too_large(f"{subject}, gaps included,")


def sheets_table(sheets: Sequence[Sheet], kind: str, options: TableOptions, limits: Limits) -> Table:
    """The chosen sheet, or else the visible one with most rows of numbers."""
    ranked = sorted((sheet for sheet in sheets if sheet.numeric_rows), key=lambda s: (s.hidden, -s.numeric_rows))
    named = {sheet.name: sheet for sheet in ranked}

    @cache
    def tables_in(name: str) -> dict[str, Table]:
        """The sheet's table under its name, and any further block under "sheet: title"."""
        sheet = named[name]
        blocks = text_tables(sheet.text, "", TableOptions(None, None, "tab", options.header_line), limits)
        titles = [name, *(f"{name}: {title}" for title in list(blocks)[1:])]
        return {title: _of_sheet(table, sheet, kind) for title, table in zip(titles, blocks.values(), strict=True)}

    def first_in(name: str, _like: Table | None = None) -> Table:
        return tables_in(name)[name]

    if options.table == ALL and ALL not in named:
        shown = [sheet.name for sheet in ranked if sheet.hidden == ranked[0].hidden]
        joined = joined_table([(name, partial(first_in, name)) for name in shown], limits)
        return replace(joined, title=ALL, titles=tuple(named))
    names = tuple(named)
    if options.table is None:
        names, _ = with_numbers_first(names, first_in)
    owner = next((name for name in names if str(options.table).startswith(f"{name}: ")), None)
    name = owner if owner and options.table not in named else choose_title(names, options.table)
    titles = tuple(dict.fromkeys([*names, *tables_in(name)]))
    title = choose_title(titles, options.table)
    return replace(tables_in(name)[title], title=title, titles=titles)


def _of_sheet(table: Table, sheet: Sheet, kind: str) -> Table:
    """The table that was found in a sheet's text, described as the sheet's."""
    stray = Guess("stray_cell", f"Far from the table, {sheet.stray} was left out.")
    return replace(
        table,
        description=f"{kind}, data from row {table.description.split()[-1]}",
        unit="row",
        typed=sheet.typed,
        notes=(stray,) if sheet.stray else (),
        detected={"header_line": table.detected["header_line"]},
    )
