"""Warnings about the data: what is wrong, whether the verdict hangs on it, and the setting that tries a remedy."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from urncore.errors import listing, quote
from urncore.evidence.events import Event
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Verdict
from urncore.prices.clock.sampling import TIMESTAMP
from urncore.prices.events import DIVIDENDS, LIMITS, NO_VOLUME, ROLLS
from urncore.prices.notes import Remedy
from urncore.prices.series import PriceSeries
from urncore.prices.skipped import NO_TIME, NOT_A_NUMBER, TOO_MANY_CELLS, places
from urncore.words.horizons import name_splits
from urncore.words.profile import FINDINGS
from urncore.words.quantities import counted, percent

LOST_POINTS = (
    "A spreadsheet has probably taken the decimal point for a thousands mark. "
    "Export the file again without opening it in one, or choose another column."
)
UNLIKE_PRICES = "This column may not hold prices, by its name or by how its values scatter. Check the price column."
# For each kind of event: what is counted, the rest of the sentence, and the remedy's label.
EVENT_WORDS = {
    DIVIDENDS: ("dividend", ". The price drops at each, though its holder loses nothing.", "Leave out those days"),
    ROLLS: ("roll", ". The price leaps to another contract's, which is no gain or loss.", "Leave out the rolls"),
    NO_VOLUME: ("row", " without volume, whose price may be stale or another contract's.", "Drop those rows"),
    LIMITS: (
        "close",
        " at a daily price limit, which holds part of a move over to the next day.",
        "Leave out the next days",
    ),
}


class Shortage(NamedTuple):
    """Why there is too little data for something, and the changes of option that would make it enough."""

    text: str
    remedies: tuple[Remedy, ...] = ()


@dataclass(frozen=True)
class Caution:
    """A warning, with its code for the JSON."""

    code: str
    message: str  # never holds text from the user's file
    remedies: tuple[Remedy, ...] = ()
    # An alarm bears on the verdict. A note is about data that leaves it as it is, and "kappa" is about the urn's fit.
    kind: Literal["alarm", "note", "kappa"] = "alarm"
    detail: str = ""  # may hold text from the user's file

    @property
    def text(self) -> str:
        return f"{self.message} {self.detail}".strip()


def data_cautions(series: PriceSeries, evidence: Evidence) -> Iterator[Caution]:
    """Every warning that is about the data, and not about a fit."""
    unit, n_rows = series.reading.unit, len((series.unsampled or series).prices)
    for skipped in series.reading.skipped:
        if skipped.reason in (NOT_A_NUMBER, NO_TIME, TOO_MANY_CELLS) and skipped.count > max(2, 0.01 * n_rows):
            yield Caution(
                "unreadable_rows",
                f"{skipped.count:,} rows were skipped: {skipped.reason} ({skipped.places(unit)}). "
                "Check those rows, and the columns, delimiter and decimal mark that were chosen.",
            )
    for kind, event in evidence.events.items():
        yield _event(kind, event, series)
    if (mixing := series.reading.mixing) and not evidence.events:  # an event says more of the same rows
        remedy = Remedy("Keep only the usual rows", "where", {mixing.column: list(mixing.usual)})
        caution = _retested("mixed_rows", "The large moves come with rows of another kind.", remedy, evidence)
        yield replace(caution, detail=f"Those rows have {listing(mixing.odd, 5)} in {quote(mixing.column)}.")
    if len(evidence.zeros):
        problem = (
            f"The price is exactly zero on {places(evidence.zeros, unit)}, which usually means that it is missing."
        )
        yield _retested("zero_prices", problem, Remedy("Drop zero prices", "drop_zeros", True), evidence)
    if len(evidence.spikes) and not evidence.mixed:  # a second instrument's rows look like bad prints
        problem = f"The price leaps away and back on {places(evidence.spikes, unit)}, as bad prints do."
        yield _retested("bad_prints", problem, Remedy("Drop bad prints", "drop_bad_prints", True), evidence)
    yield from _shared_timestamps(evidence)
    if evidence.splits:
        found = name_splits(evidence.splits, series)
        yield Caution("stock_split", f"The file has {found}. The verdict allows for that.", kind="note")
    if evidence.lost_points:
        yield Caution("mixed_series", LOST_POINTS)
    elif evidence.mixed:
        yield Caution(
            "mixed_series",
            "The price keeps leaping between far-apart levels. Name the symbol column, or export one instrument.",
        )
    if evidence.not_prices:
        yield Caution(
            "not_prices",
            "These values scatter around zero, as returns do. Add them up, or choose the column of prices.",
            (Remedy("Add them up", "values", "returns"),),
        )
    if series.reading.unlike_prices and not evidence.void:
        yield Caution("unlike_prices", UNLIKE_PRICES)
    if evidence.checks.one_way:
        yield Caution("nothing_to_test", "The price moves one way only. Check that the column holds prices.")


def _event(kind: str, event: Event, series: PriceSeries) -> Caution:
    """The warning about a market event on which the verdict hangs. Its remedy adds to what is left out already."""
    noun, what, label = EVENT_WORDS[kind]
    if event.adjusted_column:
        remedy = Remedy("Use the adjusted close", "price_column", event.adjusted_column)
    else:
        remedy = Remedy(label, "leave_out", ",".join([*series.reading.left_out, kind]))
    return Caution(kind, f"The file has {counted(event.count, noun)}{what}", (remedy,))


def _retested(code: str, problem: str, remedy: Remedy, evidence: Evidence) -> Caution:
    """The warning about some suspect rows. It is only a note if the verdict is the same without them."""
    verdict = evidence.retests[code].prices.verdict if code in evidence.retests else Verdict.TOO_LITTLE_DATA
    if verdict == Verdict.TOO_LITTLE_DATA:
        return Caution(code, f"{problem} Such rows are still counted.", (remedy,))
    if verdict == evidence.verdict:
        return Caution(
            code, f"{problem} Such rows are counted; the verdict is the same without them.", (remedy,), "note"
        )
    return Caution(code, f"{problem} Such rows are counted; without them, {FINDINGS[verdict]}.", (remedy,))


def _shared_timestamps(evidence: Evidence) -> Iterator[Caution]:
    """A warning about fills of one order, which read as momentum; none where nothing could come from them."""
    again, checks = evidence.retests.get("shared_timestamps"), evidence.checks
    if again is None:
        return
    problem = f"{percent(evidence.shared)} of the moves come within one timestamp, as the fills of one order do."
    remedies = (Remedy("Use one price per timestamp", "sample", TIMESTAMP),)
    if again.prices.verdict == Verdict.TOO_LITTLE_DATA:
        yield Caution("shared_timestamps", f"{problem} Too few times are distinct to test without them.", kind="note")
    elif again.prices.verdict != evidence.verdict:
        yield Caution("shared_timestamps", f"{problem} The verdict hangs on those moves.", remedies)
    elif Verdict.MOMENTUM in (evidence.verdict, checks.directions.verdict):
        same_pattern = again.directions.verdict == checks.directions.verdict
        rest = "" if same_pattern else ", but the pattern of ups and downs is not"
        yield Caution("shared_timestamps", f"{problem} The verdict is the same without them{rest}.", remedies, "note")
