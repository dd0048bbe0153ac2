"""A comparison as a ranked table, a sentence and two charts, for the page, the terminal and the report."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import numpy as np

from urncore.charts.comparison import Row, evidence_chart, kappa_chart
from urncore.charts.style import Chart
from urncore.errors import listing
from urncore.evidence.recent import STILL
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Verdict
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.comparison import Entry, survivors
from urncore.pipeline.serialise import times_dict
from urncore.report.facts import Rows
from urncore.words.cautions import data_cautions
from urncore.words.forecast.direction import worth_label
from urncore.words.kappas import FINDING_LABELS
from urncore.words.profile import strength
from urncore.words.verdict import RECENT_LABELS, describe, label, short_headline

CORRECTED = "After correction"
BEYOND = "Beyond the last move"
CSV_COLUMNS = ("Series", "Verdict", "Likely cause", "p", CORRECTED, "Net κ", "±", BEYOND, "Moves")
SCREEN_COLUMNS = ("Series", "Verdict", "Strength", "Likely cause", CORRECTED, "Lately", "Worth", "From", "To", "Moves")
FURTHER_COLUMNS = ("first_time", "last_time", "spread_ratio", "recent")
CAUSE_NAMES = {"averaging": "averaged or stale", "cycle": "daily cycle", "fixed_level": "fixed level"}
LONG_ENDED = np.timedelta64(365, "D")
HOLDS = {True: "holds", False: "may be chance", None: None}


@dataclass(frozen=True)
class Ranked:
    entry: Entry
    place: int  # among the entries as they were given
    survives: bool | None  # Holm's correction; None without memory
    ended: str | None  # the year of its last price, if the others in its file go on much longer

    @property
    def hurdles(self) -> int:
        """How many it clears in turn: it shows memory, survives, is still there, and leaves an unfaded gain."""
        evidence, gains = self.entry.evidence, self.entry.gains
        still = evidence is not None and evidence.recent is not None and evidence.recent.state == STILL
        pays = gains is not None and gains.worth == "left" and not gains.faded
        cleared = [self.survives is not None, bool(self.survives), still and not self.ended, pays]
        return len(list(takewhile(bool, cleared)))


def rank(entries: Sequence[Entry]) -> list[Ranked]:
    """The most promising first. Among equals, one without a mechanical cause leads, and then the stronger evidence."""

    def order(row: Ranked) -> tuple[int, bool, float]:
        evidence, p_value = row.entry.evidence, row.entry.p_value
        explained = evidence is not None and row.survives is not None and _likely_cause(evidence) is not None
        return -row.hurdles, explained, math.inf if p_value is None else p_value

    holds = survivors([entry.p_value for entry in entries])
    ended = _years_ended(entries)
    return sorted((Ranked(entry, place, holds[place], ended[place]) for place, entry in enumerate(entries)), key=order)


def _years_ended(entries: Sequence[Entry]) -> list[str | None]:
    """For each series that ends long before others in its file, the year in which it does.

    A currency that was replaced, or a delisted stock, has no memory left to use.
    """
    own_ends: dict[int, np.datetime64] = {}
    file_ends: dict[str, np.datetime64] = {}
    for place, entry in enumerate(entries):
        if entry.prepared and entry.prepared.series.dates is not None:
            end = own_ends[place] = entry.prepared.series.dates[-1]
            file_ends[entry.name] = max(end, file_ends.get(entry.name, end))
    years: list[str | None] = [None] * len(entries)
    for place, end in own_ends.items():
        if file_ends[entries[place].name] - end > LONG_ENDED:
            years[place] = str(end.astype("M8[Y]"))
    return years


def comparison_sentence(ranked: Sequence[Ranked], with_worth: bool) -> str:
    """Counts the series down, hurdle by hurdle, until none is left."""
    tested = sum(row.entry.p_value is not None for row in ranked)
    if not tested:
        return "None of these series could be tested"
    shown, surviving, still, paying = (sum(row.hurdles >= passed for row in ranked) for passed in (1, 2, 3, 4))
    if not shown:
        return f"No memory is detected in the {tested:,} series tested"
    clauses = [f"{shown:,} of {tested:,} {'shows' if shown == 1 else 'show'} memory"]
    if tested > 1:
        clauses.append(_so_many(surviving, "survives the correction", "survive the correction"))
    if surviving and still < surviving:
        clauses.append(_so_many(still, "shows it in recent prices", "show it in recent prices"))
    if still and with_worth:
        clauses.append(f"{paying:,} would leave a gain, if tradable" if paying else "none leaves a gain")
    return "; ".join(clauses)


def _so_many(count: int, singular: str, plural: str) -> str:
    return f"{count:,} {plural}" if count > 1 else f"{count or 'none'} {singular}"


def screen_values(ranked: Sequence[Ranked], with_worth: bool) -> list[dict[str, Any]]:
    """The table that people read, with None where a cell is empty."""
    columns = [column for column in SCREEN_COLUMNS if with_worth or column != "Worth"]
    rows = []
    for row, name in zip(ranked, _short_labels([row.entry for row in ranked]), strict=True):
        cells = {"Series": name, **_screen_cells(row)}
        rows.append({column: cells.get(column) for column in columns})
    return rows


def _screen_cells(row: Ranked) -> dict[str, Any]:
    """A series' cells in the table on the screen, by the column's name."""
    prepared = row.entry.prepared
    if prepared is None:
        return {"Verdict": "not read"}
    evidence, dates = prepared.evidence, prepared.series.dates
    cells = {
        "Verdict": short_headline(evidence),
        "Strength": strength(evidence) or None,
        "Likely cause": _likely_cause(evidence),
        CORRECTED: HOLDS[row.survives],
        "Worth": _worth_cell(row),
        "Moves": evidence.n_moves,
    }
    if evidence.recent:
        cells["Lately"] = f"ended in {row.ended}" if row.ended else RECENT_LABELS[evidence.recent.state]
    if dates is not None:
        cells["From"], cells["To"] = np.datetime_as_string(dates[[0, -1]], "D").tolist()
    return cells


def _worth_cell(row: Ranked) -> str | None:
    if row.entry.gains:
        return worth_label(row.entry.gains)
    return None if row.survives is None else "too few moves"


def screen_rows(ranked: Sequence[Ranked], with_worth: bool) -> Rows:
    """The same table as text."""

    def text(value: Any) -> str:
        return f"{value:,}" if isinstance(value, int) else value or ""

    return [{column: text(value) for column, value in row.items()} for row in screen_values(ranked, with_worth)]


def evidence_picture(ranked: Sequence[Ranked]) -> Chart:
    """The chart of each tested series' evidence, in the order of the ranking."""
    rows = []
    for row, name in zip(ranked, _short_labels([row.entry for row in ranked]), strict=True):
        evidence, p_value = row.entry.evidence, row.entry.p_value
        if evidence and p_value is not None:
            rows.append(Row(name, p_value, evidence.checks.prices.z, row.survives))
    return evidence_chart(rows)


def kappa_picture(entries: Sequence[Entry]) -> Chart:
    """The chart of net κs, for entries that have been evaluated."""
    fitted = []
    for entry, name in zip(entries, _short_labels(entries), strict=True):
        if entry.analysis and entry.analysis.net and not entry.analysis.evidence.void:
            fitted.append((name, entry.analysis.net))
    return kappa_chart(fitted)


def _short_labels(entries: Sequence[Entry]) -> list[str]:
    """A label for each entry. Within one file the symbols will do."""
    one_file = len({entry.name for entry in entries}) == 1
    return [entry.symbol if one_file and entry.symbol else entry.label for entry in entries]


def further_values(entry: Entry) -> dict[str, Any]:
    """The columns of FURTHER_COLUMNS, which the CSV and the library share."""
    if entry.prepared is None:
        return dict.fromkeys(FURTHER_COLUMNS)
    evidence = entry.prepared.evidence
    recent = evidence.recent.state if evidence.recent else None
    return times_dict(entry.prepared.series, 0, -1) | {"spread_ratio": evidence.spread_factor, "recent": recent}


def comparison_values(entries: Sequence[Entry], with_worth: bool = False) -> list[dict[str, Any]]:
    """The CSV's rows for entries that have been evaluated, with numbers as numbers, and None where there is none."""
    rows = []
    for entry, survives in zip(entries, survivors([entry.p_value for entry in entries]), strict=True):
        row: dict[str, Any] = dict.fromkeys(CSV_COLUMNS) | {"Series": entry.label, "Verdict": "not read"}
        warnings = None
        if entry.analysis:
            evidence, net = entry.analysis.evidence, entry.analysis.net
            row |= {"Verdict": label(evidence), "p": entry.p_value, "Moves": evidence.n_moves}
            row |= {"Likely cause": _likely_cause(evidence), CORRECTED: HOLDS[survives]}
            warnings = _warnings(entry.analysis)
            if net and not evidence.void:
                row |= {"Net κ": net.posterior.mean, BEYOND: FINDING_LABELS[net.finding]}
                row["±"] = None if net.estimate.at_limit else net.posterior.sd
        row |= further_values(entry)
        if with_worth:
            row["worth"] = entry.worth
        rows.append(row | {"Warnings": warnings})
    return rows


def _warnings(analysis: Analysis) -> str:
    """A few words for each thing that puts this row in doubt."""
    warnings = [caution.code.replace("_", " ") for caution in analysis.cautions("alarm")]
    if (net := analysis.net) and not analysis.evidence.void:
        if net.estimate.at_limit:
            warnings.append("κ at its limit")
        if net.misses:
            warnings.append("the curve misses")
    return ", ".join(warnings)


def _likely_cause(evidence: Evidence) -> str | None:
    if evidence.overturned_by:
        return evidence.overturned_by.replace("_", " ")
    return next((CAUSE_NAMES.get(cause, cause) for cause in evidence.causes), None)


def comparison_notes(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """Why a series was not read, what is doubtful in the others, and what was assumed. Each note comes once."""
    labels = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.error is None):
        for note in _notes_on(entry):
            labels[note].append(entry.label)
    return [(names[0] if len(names) == 1 else listing(names, 3), note) for note, names in labels.items()]


def _notes_on(entry: Entry) -> Iterator[str]:
    """What a row's Warnings say: why it was not read, what puts its verdict in doubt, and the reader's notes."""
    if entry.prepared is None:
        yield entry.error or ""
        return
    series, evidence = entry.prepared.series, entry.prepared.evidence
    if evidence.verdict == Verdict.TOO_LITTLE_DATA or evidence.overturned_by:
        yield describe(evidence, series)
    yield from (caution.text for caution in data_cautions(series, evidence) if caution.kind == "alarm")
    net = entry.analysis.net if entry.analysis else None
    if net and not evidence.void and net.misses:
        yield "The net fit's curve misses the data, so its κ is only a rough summary."
    yield from series.reading.notes
