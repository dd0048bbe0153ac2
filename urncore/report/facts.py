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

    @property
    def text(self) -> str:
        return f"{self.value}  ({self.detail})" if self.detail else self.value


@dataclass(frozen=True)
class Listing:
    """A table for people to read."""

    title: str
    rows: Rows
    lead: str = ""  # what it comes to, above it
    caption: str = ""


def checks_listing(evidence: Evidence, cross_check: LoMacKinlay | None) -> Listing:
    """Each test that there was data enough to run, with its finding and its p-value."""
    checks, stability, hours, recent = (
        evidence.checks,
        evidence.checks.stability,
        evidence.profile.hours,
        evidence.recent,
    )
    tests = [
        ("Prices", LABELS[checks.prices.verdict], checks.prices.p_value),
        ("Ups and downs alone", LABELS[checks.directions.verdict], checks.directions.p_value),
        ("Beyond 8 moves", _long_range_label(checks), checks.long_range.p_value),
        ("Through time", "changing, but only slightly" if stability.slight else stability.verdict, stability.p_value),
        ("Through the day", hours.verdict, hours.p_value),
    ]
    if recent:
        tests.append(("Latest third", RECENT_LABELS[recent.state], recent.check.p_value))
    caption = ""
    if cross_check:
        found = verdict_of(cross_check.z, cross_check.p_value)
        ratio = f"a ratio of {cross_check.variance_ratio:.2f} on {cross_check.on} over {cross_check.horizon} rows"
        tests.append(("Lo–MacKinlay", f"{LABELS[found]}: {ratio}", cross_check.p_value))
        if found != evidence.verdict:
            caption = "Lo–MacKinlay can differ from the verdict: it has one horizon, and wild periods weigh more in it."
    rows = [{"Check": name, "Finding": str(finding), "p": format_p(p)} for name, finding, p in tests if p is not None]
    return Listing("The checks", rows, caption=caption)


def scale_listing(evidence: Evidence) -> Listing:
    spans, links = evidence.timing.spans, evidence.profile.scales
    return Listing(
        "By scale", [_link_row("A change over", length(spans[link.moves], evidence.timing), link) for link in links]
    )


def date_listing(evidence: Evidence, series: PriceSeries) -> Listing:
    starts = zip(evidence.edges.values(), evidence.profile.by_date, strict=False)
    return Listing(
        "By date", [_link_row(f"{_leading(evidence)}, from", moment(series, row), link) for row, link in starts]
    )


def hour_listing(evidence: Evidence, series: PriceSeries) -> Listing:
    heading, slots = f"{_leading(evidence)}, each day from", evidence.profile.hours.slots
    return Listing(
        f"By hour, by {series.reading.clock}", [_link_row(heading, hour_name(slot.hour), slot.link) for slot in slots]
    )


def _leading(evidence: Evidence) -> str:
    return f"Over {bare_length(evidence.timing.spans[evidence.profile.leading.moves], evidence.timing)}"


def _link_row(heading: str, name: str, link: Link) -> dict[str, str]:
    return {
        heading: name,
        "Correlation with the next": f"{signed(link.correlation, 2):>5}",
        "99% interval": " to ".join(f"{interval_end(end):>5}" for end in link.interval),
        "Shows": NOUNS[link.shows] if link.shows else "",
    }


def interval_end(end: float) -> str:
    """With a third decimal where two would hide on which side of zero it lies."""
    return signed(end, 3 if 0 < abs(end) < 0.005 else 2)


def _long_range_label(checks: Checks) -> str:
    """The check's verdict in words. It names a direction only if the variance ratio goes that way from 8 moves on."""
    check = checks.long_range
    ratios = {horizon.moves: horizon.variance_ratio for horizon in checks.prices.horizons}
    if check.found and (ratios[max(ratios)] - ratios[SHORT_RANGE]) * check.z < 0:
        return "linked both ways"
    return LABELS[check.verdict]
