"""Warnings about the data: what is wrong with it, and the setting that mends that."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from urncore.evidence.flaws import Flaw
from urncore.evidence.verdict import Evidence
from urncore.prices.notes import Remedy
from urncore.prices.series import PriceSeries
from urncore.prices.skipped import NO_TIME, NOT_A_NUMBER, TOO_MANY_CELLS
from urncore.words.quantities import percent

UNLIKE_PRICES = "This column may not hold prices, by its name or by how its values scatter. Check the price column."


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


ONE_WAY = Caution("nothing_to_test", "The price moves one way only. Check that the column holds prices.")
FLAWS = {
    Flaw.QUANTITY: Caution("unlike_prices", "This column holds sizes, counts or times. Choose the column of prices."),
    Flaw.LOST_POINTS: Caution(
        "mixed_series",
        "A spreadsheet has probably taken the decimal point for a thousands mark. "
        "Export the file again without opening it in one, or choose another column.",
    ),
    Flaw.MIXED: Caution(
        "mixed_series",
        "The price keeps leaping between far-apart levels. Name the symbol column, or export one instrument.",
    ),
    Flaw.RETURNS: Caution(
        "not_prices",
        "These values scatter around zero, as returns do. Add them up, or choose the column of prices.",
        (Remedy("Add them up", "values", "returns"),),
    ),
    Flaw.ONLY_RISES: ONE_WAY,
    Flaw.ONLY_FALLS: ONE_WAY,
}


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
    if evidence.flaw:
        yield FLAWS[evidence.flaw]
    elif series.reading.unlike_prices:
        yield Caution("unlike_prices", UNLIKE_PRICES)
    if "fills" in evidence.causes:
        fills = (
            f"{percent(evidence.share_in_fills)} of the moves come within one timestamp, as the fills of one order do."
        )
        yield Caution("shared_timestamps", fills, kind="note")
