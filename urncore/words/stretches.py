"""Parts of a series: the stretches whose verdicts differ, and the filters that are in force."""

from collections.abc import Mapping
from typing import Any

from urncore.errors import listing, quote
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Verdict
from urncore.prices.clock.sampling import TIMESTAMP
from urncore.prices.filters import CLEANING_OPTIONS, SET_ASIDE_BY_DEFAULT, Filters, switches_for
from urncore.prices.series import PriceSeries
from urncore.words.horizons import moment
from urncore.words.quantities import in_a_list
from urncore.words.set_aside import KINDS

PAST = {Verdict.MOMENTUM: "trended", Verdict.REVERSAL: "tended to reverse", Verdict.NO_MEMORY: "showed no clear memory"}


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


def filters_in_force(options: Mapping[str, Any], clock: str) -> list[tuple[str, dict[str, Any]]]:
    """Each filter among these options in words, with the changes that drop it. The words may hold the user's text."""
    filters: list[tuple[str, dict[str, Any]]] = []
    ends = [f"{word} {options[name]}" for word, name in (("from", "start"), ("to", "end")) if options.get(name)]
    if ends:
        dates = " ".join(ends).replace("T", " ")
        if ":" in dates:
            dates += f", by {clock}"
        filters.append((f"Only {dates}", {"start": None, "end": None}))
    if lines := options.get("lines"):
        filters.append((f"Only lines {lines}", {"lines": None}))
    if hours := options.get("hours"):
        filters.append((f"Only {hours} of each day, by {clock}", {"hours": None}))
    for column, kept in (options.get("where") or {}).items():
        values = [str(value) for value in (kept if isinstance(kept, list | tuple | set) else [kept])]
        filters.append((f"Only rows with {listing(values, 3)} in {quote(column)}", {"where": {column: []}}))
    if options.get("skip_gaps"):
        filters.append(("Without moves across session gaps", {"skip_gaps": None}))
    filters += _other_cleaning(codes_of(options))
    if sample := options.get("sample"):
        filters.append((f"One price {'per' if sample == TIMESTAMP else 'every'} {sample}", {"sample": None}))
    return filters


def codes_of(options: Mapping[str, Any]) -> frozenset[str]:
    """The kinds that are set aside under these options."""
    return Filters(**{name: options[name] for name in CLEANING_OPTIONS if name in options}).codes


def _other_cleaning(codes: frozenset[str]) -> list[tuple[str, dict[str, Any]]]:
    """How the kinds that are set aside differ from the usual ones, with the changes that undo each difference."""
    if not codes:
        return [("The file as it stands, with nothing set aside", switches_for(SET_ASIDE_BY_DEFAULT))]
    filters = []
    if kept := [name for code, name in KINDS.items() if code in SET_ASIDE_BY_DEFAULT - codes]:
        filters.append((f"Keeping any {in_a_list(kept)}", switches_for(codes | SET_ASIDE_BY_DEFAULT)))
    for code in codes - SET_ASIDE_BY_DEFAULT:
        filters.append((f"Without {KINDS[code]}", switches_for(codes - {code})))
    return filters
