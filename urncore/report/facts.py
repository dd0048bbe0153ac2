"""The figures and tables that the pages, the terminal and the report all show, worded once."""

from dataclasses import dataclass

from urncore.evidence.verdict import Evidence
from urncore.inference.significance import verdict_of
from urncore.inference.verdict.checks import SHORT_RANGE, Checks
from urncore.inference.verdict.lo_mackinlay import LoMacKinlay
from urncore.inference.verdict.profile import Link
from urncore.prices.series import PriceSeries
from urncore.words.horizons import bare_length, length, moment
from urncore.words.profile import NOUNS, hour_name
from urncore.words.quantities import format_p, signed
from urncore.words.verdict import LABELS, RECENT_LABELS

Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str


def check_figures(evidence: Evidence) -> list[Figure]:
    """The tests behind the verdict, each with its finding and its p-value."""
    checks, recent = evidence.checks, evidence.recent
    figures = [
        Figure("Prices", LABELS[checks.prices.verdict], _p(checks.prices.p_value)),
        Figure("Directions alone", LABELS[checks.directions.verdict], _p(checks.directions.p_value)),
        Figure("Beyond 8 moves", _long_range_label(checks), _p(checks.long_range.p_value)),
    ]
    stability = checks.stability
    if stability.slight:
        figures.append(Figure("Through time", "nearly steady", ""))
    else:
        figures.append(Figure("Through time", stability.verdict.replace("_", " "), _p(stability.p_value)))
    if (hours := evidence.profile.hours).slots:
        figures.append(Figure("Through the day", hours.verdict, _p(hours.p_value)))
    if recent:
        figures.append(Figure("Latest third", RECENT_LABELS[recent.state], _p(recent.check.p_value)))
    return figures


def scale_rows(evidence: Evidence) -> Rows:
    """The chart by scale, as a table."""
    pace = evidence.pace
    return [_link_row("A change over", length(pace.spans[link.moves], pace), link) for link in evidence.profile.scales]


def date_rows(evidence: Evidence, series: PriceSeries) -> Rows:
    starts = zip(evidence.edges.values(), evidence.profile.by_date, strict=False)
    return [_link_row(f"{_leading(evidence)}, from", moment(series, row), link) for row, link in starts]


def hour_rows(evidence: Evidence) -> Rows:
    slots = evidence.profile.hours.slots
    return [_link_row(f"{_leading(evidence)}, each day from", hour_name(slot.hour), slot.link) for slot in slots]


def _leading(evidence: Evidence) -> str:
    return f"Over {bare_length(evidence.pace.spans[evidence.profile.leading.moves], evidence.pace)}"


def _link_row(heading: str, name: str, link: Link) -> dict[str, str]:
    return {
        heading: name,
        "Correlation with the next": f"{signed(link.correlation, 2):>5}",
        "99% interval": " to ".join(f"{_interval_end(end):>5}" for end in link.interval),
        "Shows": NOUNS[link.shows] if link.shows else "",
    }


def _interval_end(end: float) -> str:
    """With a third decimal where two would hide on which side of zero it lies."""
    return signed(end, 3 if 0 < abs(end) < 0.005 else 2)


def _long_range_label(checks: Checks) -> str:
    """The check's verdict in words. It names a direction only if the variance ratio goes that way from 8 moves on."""
    check = checks.long_range
    ratios = {horizon.moves: horizon.variance_ratio for horizon in checks.prices.horizons}
    if check.found and (ratios[max(ratios)] - ratios[SHORT_RANGE]) * check.z < 0:
        return "linked both ways"
    return LABELS[check.verdict]


def _p(p_value: float | None) -> str:
    return "" if p_value is None else format_p(p_value)


def cross_check_figure(test: LoMacKinlay | None, verdict: str) -> Figure:
    """The classic test's figure, and whether it agrees with our `verdict`."""
    name = "Lo–MacKinlay variance ratio"
    if test is None:
        return Figure(name, "Not defined", "It needs more rows, and changes that differ from each other")
    found = verdict_of(test.z, test.p_value)
    if found == verdict:
        reading = "It agrees with the verdict"
    else:
        reading = f"It reads as {found.replace('_', ' ')}; it has one horizon, and wild periods weigh more"
    return Figure(
        name,
        f"{test.variance_ratio:.2f}",
        f"On {test.on} over {test.horizon} rows; {format_p(test.p_value)}. {reading}",
    )
