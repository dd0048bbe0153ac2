"""Parts of a series: the stretches whose verdicts differ, and the filters that are in force."""

from collections.abc import Mapping
from typing import Any

from urncore.errors import listing, quote
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Verdict
from urncore.prices.clock.sampling import TIMESTAMP
from urncore.prices.events import DIVIDENDS, LIMITS, NO_VOLUME, ROLLS
from urncore.prices.filters import events_in
from urncore.prices.series import PriceSeries
from urncore.words.horizons import moment

PAST = {Verdict.MOMENTUM: "trended", Verdict.REVERSAL: "tended to reverse", Verdict.NO_MEMORY: "showed no clear memory"}
EVENT_NAMES = {
    DIVIDENDS: "moves on the days of dividends",
    ROLLS: "rolls between contracts",
    NO_VOLUME: "rows that have no volume",
    LIMITS: "moves after a price limit",
}
FLAGS = {
    "drop_zeros": "Without zero prices",
    "drop_bad_prints": "Without bad prints",
    "skip_gaps": "Without moves across session gaps",
}


def describe_stretches(evidence: Evidence, series: PriceSeries) -> str:
    *earlier, last = evidence.stretches
    clauses = [f"{PAST[stretch.check.verdict]} until {moment(series, stretch.last)}" for stretch in earlier]
    return f"Tested in parts, they {', '.join(clauses)}, and {PAST[last.check.verdict]} after."


def stretch_choices(evidence: Evidence, series: PriceSeries) -> dict[str, dict[str, str]]:
    """The filter for each stretch, by the label of its button."""
    *earlier, _ = evidence.stretches
    labels = [f"Test until {moment(series, earlier[0].last)}", *("Test between" for _ in earlier[1:]), "Test after"]
    filters = [series.filter_for(stretch.first, stretch.last) for stretch in evidence.stretches]
    return {label: options for label, options in zip(labels, filters, strict=True) if options}


def filters_in_force(options: Mapping[str, Any]) -> list[tuple[str, dict[str, Any]]]:
    """Each filter among these options in words, with the changes that drop it. The words may hold the user's text."""
    filters: list[tuple[str, dict[str, Any]]] = []
    ends = [f"{word} {options[name]}" for word, name in (("from", "start"), ("to", "end")) if options.get(name)]
    if ends:
        dates = " ".join(ends).replace("T", " ")
        filters.append((f"Only {dates}", {"start": None, "end": None}))
    if lines := options.get("lines"):
        filters.append((f"Only lines {lines}", {"lines": None}))
    if hours := options.get("hours"):
        filters.append((f"Only {hours} of each day", {"hours": None}))
    for column, kept in (options.get("where") or {}).items():
        values = [str(value) for value in (kept if isinstance(kept, list | tuple | set) else [kept])]
        filters.append((f"Only rows with {listing(values, 3)} in {quote(column)}", {"where": {column: []}}))
    filters += [(words, {name: None}) for name, words in FLAGS.items() if options.get(name)]
    events = events_in(options.get("leave_out"))
    for event in events:
        others = ",".join(other for other in events if other != event)
        filters.append((f"Without {EVENT_NAMES[event]}", {"leave_out": others or None}))
    if sample := options.get("sample"):
        filters.append((f"One price {'per' if sample == TIMESTAMP else 'every'} {sample}", {"sample": None}))
    return filters
