"""What a comparison was asked for: in words, as a command, and as it is stored."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from urncore.pipeline.comparison import Entry
from urncore.pipeline.earlier import ComparedFiles
from urncore.pipeline.legs import Options
from urncore.pipeline.origin import OPTIONS_VERSION
from urncore.prices.series import DIFFERENCE
from urncore.report.command_line import command_for
from urncore.report.since import spelled_out
from urncore.words.stretches import filters_in_force

REPORT_NAME = "comparison.html"


@dataclass(frozen=True)
class Request:
    options: Options  # for every series, in their stored form
    sources: Sequence[ComparedFiles]
    all_symbols: bool

    @property
    def with_worth(self) -> bool:
        return bool(self.options.get("worth"))

    def to_dict(self) -> dict[str, Any]:
        sources = [asdict(source) for source in self.sources]
        return {"options_version": OPTIONS_VERSION, "options": dict(self.options), "sources": sources}

    @property
    def command(self) -> str:
        """The command that gives the table again. What no flag can say, it takes from the report."""
        files, options = [file for source in self.sources for file in source.files], dict(self.options)
        if any(source.options or [source.name] != source.files for source in self.sources):
            options["like"] = REPORT_NAME
        if not self.all_symbols and len(files) == 1:
            options["worth"] = True  # or `fit` would give no table
        return command_for(files, options, "compare" if self.all_symbols or "symbol" in options else "fit")

    def in_force(self, entries: Sequence[Entry]) -> list[str]:
        """A sentence for each choice that bears on the table. They may hold the user's text."""
        clocks = {entry.clock for entry in entries if entry.clock}
        clock = clocks.pop() if len(clocks) == 1 else "each file's own clock"
        parts = [words for words, _ in filters_in_force(self.options, clock)]
        if versus := self.options.get("versus"):
            base = versus if isinstance(versus, str) else versus.get("symbol") or versus["file"]
            parts.insert(
                0, f"Each series {'less' if self.options.get('combine') == DIFFERENCE else 'divided by'} {base}"
            )
        if "cost" in self.options:
            in_bp = all(entry.gains.unit == "bp" for entry in entries if entry.gains)
            parts.append(f"A round trip costs {self.options['cost']:g} {'bp' if in_bp else 'in the unit of each gain'}")
        parts += [
            f"{source.name} is read with {spelled_out(source.options)}" for source in self.sources if source.options
        ]
        return [f"{part}." for part in parts]


def comparison_json(request: Request, entries: Iterable[Entry]) -> Iterator[str]:
    """The JSON in pieces, so that no series need be held. Each has a line, and each file's symbols come at the end."""
    symbols: dict[str, list[str]] = {}
    yield json.dumps(request.to_dict()).removesuffix("}") + ', "series": ['
    for place, entry in enumerate(entries):
        if entry.evidence or entry.symbol:
            symbols.setdefault(entry.name, []).extend(filter(None, [entry.symbol]))
        yield f"{',' if place else ''}\n{entry.result}"
    yield f'\n], "symbols": {json.dumps(symbols)}}}\n'
