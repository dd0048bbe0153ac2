"""A comparison as a table and a sentence, for the page, the terminal and the report."""

from collections.abc import Iterator, Sequence
from typing import Any

from urncore.pipeline.analysis import Analysis
from urncore.pipeline.comparison import Entry, survivors
from urncore.report.facts import Rows
from urncore.words.kappas import FINDING_LABELS
from urncore.words.quantities import format_p, signed
from urncore.words.verdict import label

CORRECTED = "After correction"
BEYOND = "Beyond the last move"
COLUMNS = ("Series", "Verdict", "Likely cause", "p", CORRECTED, "Net κ", "±", BEYOND, "Moves")
DIGITS = {"Net κ": 3, "±": 3, "Moves": 0}
CAUSE_NAMES = {"averaging": "averaged or stale", "cycle": "daily cycle", "fixed_level": "fixed level"}


def comparison_values(entries: Sequence[Entry]) -> list[dict[str, Any]]:
    """The table's rows, with numbers as numbers, and None where there is none."""
    rows = []
    for entry, survives in zip(entries, survivors([entry.p_value for entry in entries]), strict=True):
        row: dict[str, Any] = dict.fromkeys(COLUMNS) | {"Series": entry.label, "Verdict": "not read"}
        rows.append(row)
        if entry.analysis is None:
            continue
        evidence, net = entry.analysis.evidence, entry.analysis.net
        row |= {"Verdict": label(evidence), "p": entry.p_value, "Moves": evidence.n_moves}
        if evidence.overturned_by:
            row["Likely cause"] = evidence.overturned_by.replace("_", " ")
        elif evidence.causes:
            row["Likely cause"] = CAUSE_NAMES.get(evidence.causes[0], evidence.causes[0])
        if survives is not None:
            row[CORRECTED] = "holds" if survives else "may be chance"
        if net and not evidence.void:
            row |= {"Net κ": net.posterior.mean, BEYOND: FINDING_LABELS[net.finding]}
            row["±"] = None if net.estimate.at_limit else net.posterior.sd
    return rows


def comparison_rows(entries: Sequence[Entry]) -> Rows:
    def text(column: str, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return format_p(value).removeprefix("p ").removeprefix("= ") if column == "p" else signed(value, DIGITS[column])

    return [{column: text(column, value) for column, value in row.items()} for row in comparison_values(entries)]


def comparison_sentence(entries: Sequence[Entry]) -> str:
    tested = sum(entry.p_value is not None for entry in entries)
    found = [survives for survives in survivors([entry.p_value for entry in entries]) if survives is not None]
    if not tested:
        return "None of these series could be tested."
    if not found:
        return f"No memory is detected in the {tested:,} series tested."
    sentence = f"Memory shows in {len(found):,} of {tested:,} series"
    if tested == 1:
        return f"{sentence}."
    if all(found) and len(found) > 2:
        holding = "all hold"
    else:
        holding = {0: "none holds", 1: "one holds"}.get(sum(found), f"{sum(found):,} hold")
    return f"{sentence}; {holding} after a correction for testing so many."


def comparison_notes(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """Why a series was not read, what is doubtful in the others, and what was assumed in reading them."""
    notes = [(entry.label, entry.error) for entry in entries if entry.error]
    for entry in entries:
        if entry.analysis:
            notes += [(entry.label, note) for note in _doubts(entry.analysis)]
            notes += [(entry.label, note) for note in entry.analysis.series.reading.notes]
    return notes


def _doubts(analysis: Analysis) -> Iterator[str]:
    evidence, net = analysis.evidence, analysis.net
    if analysis.verdict == "too_little_data" or evidence.overturned_by:
        yield analysis.summary
    yield from (caution.text for caution in analysis.cautions("alarm"))
    if net and not evidence.void and not net.match.close:
        yield "The net fit's curve misses the data, so its κ is only a rough summary."
