"""Paragraphs, lists and tables in a terminal's columns."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from urncore.errors import printable
from urncore.report.facts import Figure, Listing, Rows

WIDTH = 96
Spelling = Callable[[str], str]


@dataclass(frozen=True)
class Layout:
    # Writes out what the terminal's encoding lacks. That comes before the columns are measured: "κ" may become "kappa".
    spell: Spelling

    def paragraph(self, text: str) -> str:
        return textwrap.fill(self._plain(text), WIDTH, break_on_hyphens=False)

    def listed(self, items: Sequence[tuple[str, str]]) -> str:
        """Labels down the left, each with its text wrapped beside it."""
        items = [(self._plain(label), self._plain(text)) for label, text in items]
        indent = max((len(label) for label, _ in items), default=0) + 2
        return "\n".join(
            textwrap.fill(text, WIDTH, initial_indent=label.ljust(indent), subsequent_indent=" " * indent)
            for label, text in items
        )

    def figures(self, figures: Sequence[Figure]) -> str:
        return self.listed([(figure.label, figure.text) for figure in figures])

    def listing(self, listing: Listing) -> str:
        parts = listing.title, self.paragraph(listing.lead), self.table(listing.rows), self.paragraph(listing.caption)
        return "\n".join(filter(None, parts))

    def table(self, rows: Rows) -> str:
        """The rows under their names, in columns padded to a common width."""
        if not rows:
            return ""
        header = [self._plain(name) for name in rows[0]]
        lines = [header, *([self._plain(cell) for cell in row.values()] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def _plain(self, text: str) -> str:
        return self.spell(printable(text))


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)
