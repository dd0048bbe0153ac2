"""Warnings about the data: what is wrong, whether the verdict hangs on it, and the setting that tries a remedy."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from urncore.errors import listing, quote
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Verdict
from urncore.prices.clock.sampling import TIMESTAMP
from urncore.prices.series import PriceSeries
from urncore.prices.skipped import NO_TIME, NOT_A_NUMBER, TOO_MANY_CELLS, places
from urncore.words.horizons import name_splits
from urncore.words.profile import FINDINGS
from urncore.words.quantities import percent


@dataclass(frozen=True)
class Remedy:
    """A button's label, and the option that it sets."""

    label: str
    option: str
    value: object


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
    if mixing := series.reading.mixing:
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
    if evidence.mixed:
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
    if evidence.checks.one_way:
        yield Caution("nothing_to_test", "The price moves one way only. Check that the column holds prices.")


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
