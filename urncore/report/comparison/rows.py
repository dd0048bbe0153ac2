"""A comparison's rows, its sentences and its two charts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from urncore.charts.comparison import Row, evidence_chart, kappa_chart
from urncore.charts.style import Chart
from urncore.errors import listing
from urncore.evidence.verdict import Evidence
from urncore.pipeline.comparison import Entry
from urncore.pipeline.ranking import HURDLES, LASTS, SURVIVES, Group, Ranked
from urncore.report.comparison.request import Request
from urncore.report.facts import Rows, interval_end
from urncore.words.forecast.direction import worth_label
from urncore.words.horizons import bare_length
from urncore.words.kappa.kappas import FINDING_LABELS
from urncore.words.quantities import format_p, sentences, signed
from urncore.words.verdict import RECENT_LABELS, headline, label, short_headline

CORRECTED = "After correction"
FIGURE = "Correlation (99% interval)"
BEYOND = "Beyond the last move"
CSV_COLUMNS = ("Series", "Verdict", "Likely cause", "p", CORRECTED, "Net κ", "±", BEYOND, "Moves")
SCREEN_COLUMNS = (
    "Series",
    "Verdict",
    FIGURE,
    "Over",
    "p",
    "Likely cause",
    CORRECTED,
    "Lately",
    "Worth",
    "From",
    "To",
    "Moves",
)
FURTHER_COLUMNS = ("first_time", "last_time", "correlation", "recent")
FIGURE_COLUMNS = ("correlation_low", "correlation_high", "correlation_moves")
CAUSE_NAMES = {
    "timing": "the legs' timing",
    "averaging": "averaged or stale",
    "cycle": "daily cycle",
    "fixed_level": "fixed level",
    "limits": "price limits",
    "fills": "split fills",
}
HOLDS = {True: "holds", False: "may be chance", None: None}
GROUP_NAMES = {
    Group.MEMORY: "Memory found",
    Group.PEGS: "Pegs: held in a narrow band",
    Group.FADED: "Memory that has faded",
    Group.NO_MEMORY: "No memory over the whole history",
    Group.ENDED: "Ended long before the rest of the file",
    Group.UNTESTED: "Could not be tested",
}
# The CSV has these columns of the screen too, after its codes.
AS_SHOWN = ("Verdict", FIGURE, "Over", "Likely cause", "Lately", "Worth")


def comparison_sentence(ranked: Sequence[Ranked]) -> str:
    """Counts the series down, hurdle by hurdle, until none is left. A test that was not run has no clause."""
    tested = sum(row.entry.p_value is not None for row in ranked)
    if not tested:
        return "None of these series could be tested"
    shown, surviving, still, paying = (sum(row.hurdles >= passed for row in ranked) for passed in HURDLES)
    if not shown:
        return f"No memory is detected in the {tested:,} series tested"
    clauses = [f"{shown:,} of {tested:,} {'shows' if shown == 1 else 'show'} memory"]
    if tested > 1:
        clauses.append(_so_many(surviving, "survives the correction", "survive the correction"))
    if still < surviving and any(row.tested_lately for row in ranked if row.hurdles >= SURVIVES):
        clauses.append(_so_many(still, "shows it in recent prices", "show it in recent prices"))
    if pegs := sum(row.pegged for row in ranked if row.hurdles >= LASTS):
        clauses[-1] += f" ({_so_many(pegs, 'is a peg', 'are pegs')})"
    if called := sum(row.entry.gains is not None for row in ranked if row.hurdles >= LASTS):
        among = "those" if called == still else f"the {called:,} with moves enough to tell"
        gain = "a gain, if you could trade at these prices" if paying else "a clear gain"
        clauses.append(f"{paying or 'none'} of {among} left {gain}")
    return "; ".join(clauses)


def _so_many(count: int, singular: str, plural: str) -> str:
    return f"{count:,} {plural}" if count > 1 else f"{count or 'none'} {singular}"


def screen_rows(ranked: Sequence[Ranked], with_worth: bool) -> Rows:
    """The table that people read."""
    columns = [column for column in SCREEN_COLUMNS if with_worth or column != "Worth"]
    return [{column: cells.get(column) or "" for column in columns} for cells in map(_screen_cells, ranked)]


def grouped_rows(ranked: Sequence[Ranked], with_worth: bool) -> dict[str, Rows]:
    """The same rows under the name of each group that has any."""
    groups = groupby(ranked, lambda row: GROUP_NAMES[row.group])
    return {name: screen_rows(list(rows), with_worth) for name, rows in groups}


def _screen_cells(row: Ranked) -> dict[str, str | None]:
    """A series' cells in that table, by the column's name."""
    evidence, dates = row.entry.evidence, row.entry.dates
    if evidence is None:
        return {"Series": row.name, "Verdict": "not read"}
    cells = {
        "Series": row.name,
        "Verdict": short_headline(evidence),
        "Likely cause": "a peg" if row.pegged else _likely_cause(evidence),
        CORRECTED: HOLDS[row.survives],
        "Lately": _lately_cell(row),
        "Worth": _worth_cell(row),
        "Moves": f"{evidence.n_moves:,}",
    }
    if (link := evidence.profile.figure) and row.entry.p_value is not None:
        cells[FIGURE] = f"{signed(link.correlation, 2)} ({' to '.join(map(interval_end, link.interval))})"
        cells["Over"] = bare_length(evidence.timing.spans[link.moves], evidence.timing, short=True)
        cells["p"] = format_p(row.entry.p_value).removeprefix("p ").removeprefix("= ")
    if dates:
        cells["From"], cells["To"] = (str(date)[: len("2024-01-31")] for date in dates)
    return cells


def _lately_cell(row: Ranked) -> str | None:
    if row.ended:
        return f"ended in {row.ended}"
    return row.recent and (RECENT_LABELS[row.recent] if row.tested_lately else "too few moves")


def _worth_cell(row: Ranked) -> str | None:
    """Forecast's headline."""
    gains, evidence = row.entry.gains, row.entry.evidence
    if gains is None or evidence is None:
        return None if row.survives is None else "too few moves"
    return worth_label(gains, evidence)


def worth_a_look(ranked: Sequence[Ranked]) -> list[Ranked]:
    """Those that are still quoted, and whose memory survives the correction and has not faded."""
    return [row for row in ranked if row.group == Group.MEMORY and row.survives]


def leaders_sentence(ranked: Sequence[Ranked]) -> str:
    """Which to look at first or, if there is none, what became of the memory that was found."""
    if leaders := worth_a_look(ranked):
        return f"Most worth a look: {listing([row.name for row in leaders], 3)}."
    if any(row.survives for row in ranked):
        return "All that survive are pegs, have faded or have ended."
    return ""


def summary_of(row: Ranked) -> str:
    """Fit's headline and summary, and what the memory was worth."""
    entry = row.entry
    if entry.evidence is None:
        return entry.error or ""
    return sentences(
        f"{headline(entry.evidence)}.", entry.summary, f"Worth: {_worth_cell(row)}." if entry.gains else ""
    )


def evidence_picture(ranked: Sequence[Ranked]) -> Chart:
    """The chart of each tested series' evidence, in the order of the ranking."""
    rows = []
    for row in ranked:
        evidence, p_value = row.entry.evidence, row.entry.p_value
        if evidence and p_value is not None:
            rows.append(Row(row.name, p_value, evidence.checks.prices.z, row.survives))
    return evidence_chart(rows)


def kappa_picture(ranked: Sequence[Ranked]) -> Chart:
    """The chart of net κs, for entries that have them."""
    return kappa_chart([(row.name, row.entry.net.kappa, row.entry.net.finding) for row in ranked if row.entry.net])


def further_values(entry: Entry) -> dict[str, Any]:
    """The columns of FURTHER_COLUMNS and FIGURE_COLUMNS, which the CSV and the library share."""
    values: dict[str, Any] = dict.fromkeys((*FURTHER_COLUMNS, *FIGURE_COLUMNS))
    if entry.dates:
        values["first_time"], values["last_time"] = (str(date.astype("M8[s]")) for date in entry.dates)
    if entry.evidence and entry.evidence.recent:
        values["recent"] = entry.evidence.recent.state
    if link := entry.evidence and entry.evidence.profile.figure:
        values |= {
            "correlation": link.correlation,
            **dict(zip(FIGURE_COLUMNS, (*link.interval, link.moves), strict=True)),
        }
    return values


def comparison_values(ranked: Sequence[Ranked], request: Request) -> list[dict[str, Any]]:
    """The CSV's rows: codes and numbers, then the screen's words, and last what is in force."""
    rows, in_force = [], " ".join(request.in_force([row.entry for row in ranked]))
    for row in ranked:
        values, cells, further = _codes(row), _screen_cells(row), further_values(row.entry)
        values |= {name: further[name] for name in FURTHER_COLUMNS}
        if request.with_worth:
            values["worth"] = row.entry.worth
        values |= {"Warnings": _warnings(row.entry), "Group": GROUP_NAMES[row.group]}
        values |= {f"{name} as shown": cells.get(name) for name in AS_SHOWN if request.with_worth or name != "Worth"}
        rows.append(values | further | {"In force": in_force})
    return rows


def _codes(row: Ranked) -> dict[str, Any]:
    """The CSV's first columns, with None where there is no value."""
    entry, evidence, net = row.entry, row.entry.evidence, row.entry.net
    codes: dict[str, Any] = dict.fromkeys(CSV_COLUMNS) | {"Series": entry.label, "Verdict": "not read"}
    if evidence:
        codes |= {"Verdict": label(evidence), "p": entry.p_value, "Moves": evidence.n_moves}
        codes |= {"Likely cause": _likely_cause(evidence), CORRECTED: HOLDS[row.survives]}
    if net:
        codes |= {"Net κ": net.kappa.mean, "±": None if net.kappa.at_limit else net.kappa.sd}
        codes[BEYOND] = FINDING_LABELS[net.finding]
    return codes


def _warnings(entry: Entry) -> str:
    """A few words for each thing that puts this row in doubt."""
    warnings = [code.replace("_", " ") for code in entry.alarms]
    if entry.net and entry.net.kappa.at_limit:
        warnings.append("κ at its limit")
    if entry.net and entry.net.misses:
        warnings.append("the curve misses")
    return ", ".join(warnings)


def _likely_cause(evidence: Evidence) -> str | None:
    return next((CAUSE_NAMES.get(cause, cause) for cause in evidence.causes), None)


def comparison_notes(entries: Sequence[Entry]) -> list[tuple[str, str]]:
    """Why a series was not read, what is doubtful in the others, and what was assumed. Each note comes once."""
    labels = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.error is None):
        for note in _notes_on(entry):
            labels[note].append(entry.label)
    return [(names[0] if len(names) == 1 else listing(names, 3), note) for note, names in labels.items()]


def _notes_on(entry: Entry) -> Iterator[str]:
    """What a row's Warnings say: why it was not read, what puts it in doubt, and what was set aside or assumed."""
    if entry.error:
        yield entry.error
    yield from entry.notes
    if entry.net and entry.net.misses:
        yield "The net fit's curve misses the data, so its κ is only a rough summary."
