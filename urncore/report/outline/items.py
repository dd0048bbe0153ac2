"""The parts of an outline: sections, and the charts and tables in them. Nothing is built until it is asked for."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby

import pyarrow as pa

from urncore.charts.style import Chart
from urncore.report.facts import Figure, Listing
from urncore.report.tables import chart_table

CHARTS_IN_A_ROW = 3
Block = list[Chart] | Listing


class Level(Enum):
    FIRST_SCREEN = auto()
    FURTHER_DOWN = auto()
    FOLDED = auto()  # one click away


@dataclass(frozen=True)
class Item:
    """A chart or a table. Where it has both a `chart` and a `listing`, the listing stands in at a terminal."""

    key: str
    level: Level
    chart: Callable[[], Chart | None] | None = None  # gives None where it turns out to have nothing to show
    listing: Callable[[], Listing] | None = None
    table: Callable[[], pa.Table] | None = None  # its numbers; by default the chart's points or the listing's rows
    table_name: str = ""  # by default the key

    def content(self) -> Chart | Listing | None:
        build = self.chart or self.listing
        return build() if build else None

    def numbers(self) -> pa.Table:
        if self.table:
            return self.table()
        content = self.content()
        if isinstance(content, Chart):
            return chart_table(content.figure)
        return pa.Table.from_pylist(content.rows if content else [])


@dataclass(frozen=True)
class Section:
    """A step of Fit, or a view of Forecast."""

    title: str
    summary: str
    items: Sequence[Item]  # by level
    figures: Sequence[Figure] = ()

    def at(self, *levels: Level) -> list[Item]:
        return [item for item in self.items if item.level in levels]


Outline = dict[str, Section]  # by the step's or the view's name in an address


def items_of(outline: Outline) -> list[Item]:
    return [item for section in outline.values() for item in section.items]


def tables_of(items: Iterable[Item]) -> Iterator[tuple[str, pa.Table]]:
    """The numbers of these items, by name. Some share a table."""
    for name, item in {item.table_name or item.key: item for item in items}.items():
        yield name, item.numbers()


def in_rows(contents: Iterable[Chart | Listing | None]) -> list[Block]:
    """Each listing alone, and the charts between them side by side. Four charts make two pairs."""
    blocks: list[Block] = []
    for _, group in groupby(filter(None, contents), type):
        run = list(group)
        charts = [each for each in run if isinstance(each, Chart)]
        width = 2 if len(charts) == 4 else CHARTS_IN_A_ROW
        blocks += [charts[first : first + width] for first in range(0, len(charts), width)]
        blocks += [each for each in run if isinstance(each, Listing)]
    return blocks
