"""A comparison as a table and a sentence, for the page, the terminal and the report."""

from collections.abc import Sequence
from typing import Any

from urncore.pipeline.comparison import Entry, survivors
from urncore.report.facts import Rows
from urncore.words.net_fit import LABELS
from urncore.words.quantities import format_p, signed
from urncore.words.verdict import label

CORRECTED = "After correction"
COLUMNS = ("Series", "Verdict", "p", CORRECTED, "Net κ", "±", "Feedback", "Moves", "Warnings")
DIGITS = {"Net κ": 3, "±": 3, "Moves": 0}


def comparison_values(entries: Sequence[Entry]) -> list[dict[str, Any]]:
    """Numbers as numbers, and None where there is none."""
    rows = []
    for entry, survives in zip(entries, survivors(entries), strict=True):
        row: dict[str, Any] = dict.fromkeys(COLUMNS) | {"Series": entry.label, "Verdict": "not read"}
        if analysis := entry.analysis:
            evidence = analysis.evidence
            row |= {"Verdict": label(evidence), "p": entry.p_value, "Moves": evidence.n_moves}
            row[CORRECTED] = None if survives is None else "holds" if survives else "may be chance"
            flagged = [caution.code.replace("_", " ") for caution in analysis.cautions("alarm")]
            if (net := analysis.net) and not evidence.void:
                row |= {"Net κ": net.posterior.mean, "Feedback": LABELS[net.finding]}
                row["±"] = None if net.estimate.at_limit else net.posterior.sd
                flagged += ["κ at its limit"] * net.estimate.at_limit + ["the curve misses"] * (not net.match.close)
            row["Warnings"] = ", ".join(flagged)
        rows.append(row)
    return rows


def comparison_rows(entries: Sequence[Entry]) -> Rows:
    def text(column: str, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return format_p(value).removeprefix("p ").removeprefix("= ") if column == "p" else signed(value, DIGITS[column])

    return [{column: text(column, value) for column, value in row.items()} for row in comparison_values(entries)]


def comparison_sentence(entries: Sequence[Entry]) -> str:
    tested = sum(entry.p_value is not None for entry in entries)
    found = [survives for survives in survivors(entries) if survives is not None]
    if not tested:
        return "None of these series could be tested."
    if not found:
        return f"No memory is detected in the {tested:,} series tested."
    holding = {len(found): "all hold"} if len(found) > 2 else {}
    holding |= {0: "none holds", 1: "one holds"}
    corrected = f"; {holding.get(sum(found), f'{sum(found):,} hold')} after a correction for testing so many" * (
        tested > 1
    )
    return f"Memory shows in {len(found):,} of {tested:,} series{corrected}."


def comparison_notes(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """Why a series was not read, and what was assumed in reading the others."""
    notes = [(entry.label, entry.error) for entry in entries if entry.error]
    for entry in entries:
        if analysis := entry.analysis:
            doubtful = (
                analysis.verdict == "too_little_data" or analysis.evidence.void or analysis.evidence.overturned_by
            )
            notes += [
                (entry.label, note) for note in (*[analysis.summary] * bool(doubtful), *analysis.series.reading.notes)
            ]
    return notes
