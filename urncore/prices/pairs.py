"""One series against another: where the two legs meet, and their ratio or difference."""

import math
from dataclasses import replace

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.errors import InputError, quote
from urncore.prices.clock.sampling import DAILY, INTERVALS, TIMESTAMP, interval_of, sampled_rows
from urncore.prices.moves import is_daily
from urncore.prices.notes import Note
from urncore.prices.series import DIFFERENCE, Pair, PriceSeries

# Legs meet on the finest sampling at which the busier has a price in this share of the other's intervals. On a finer
# one, many of the prices that meet are stale.
SHARED = 0.95
MOST_UNPRICED = 0.01  # of the rows. With more at or below zero, that is the leg's nature, and it has no ratio
DIGITS = 12  # of a difference, against the legs' size. Beyond them is only the noise of subtracting


def paired(first: PriceSeries, second: PriceSeries, names: tuple[str, str], combine: str) -> PriceSeries:
    """The ratio or the difference, on the rows at which both legs have a price. Nothing is filled in."""
    _require_like_values(first, second, combine)
    sample, rows = _meeting(first, second, names)
    if combine != DIFFERENCE:
        rows = _above_zero((first, second), rows, names)
    legs = first.at(rows[0]), second.at(rows[1])
    pair = Pair(names, combine, legs, sample, (len(first.prices) - len(rows[0]), len(second.prices) - len(rows[1])))
    prices, factors = _difference(*legs) if combine == DIFFERENCE else _ratio(*legs)

    one, other = first.reading, second.reading
    second_notes = tuple(replace(note, undo=None) for note in other.remarks if note not in one.remarks)
    reading = replace(
        one,
        remarks=(*one.remarks, *second_notes, Note("pair", _describe_meeting(pair, first, second))),
        quoted=one.quoted and other.quoted,
        unlike_prices=one.unlike_prices or other.unlike_prices,
        quantity=one.quantity or other.quantity,
        plain_closes=one.plain_closes and other.plain_closes,
    )
    runs = [leg.runs for leg in legs if leg.runs is not None]  # each only rises, so their sum changes where either does
    return PriceSeries(
        prices,
        legs[0].times,
        legs[0].lines,
        reading,
        parts=legs[0].parts,
        runs=np.sum(runs, axis=0) if runs else None,
        factors=factors,
        set_aside=(*first.set_aside, *second.set_aside),
        pair=pair,
    )


def _require_like_values(first: PriceSeries, second: PriceSeries, combine: str) -> None:
    if first.reading.values != second.reading.values:
        raise InputError("One leg holds prices and the other returns. Give two series of the same kind.")
    if first.reading.values == "returns" and combine != DIFFERENCE:
        raise InputError("Returns have no ratio. Take their difference, with combine (--combine difference).")


def _meeting(first: PriceSeries, second: PriceSeries, names: tuple[str, str]) -> tuple[str | None, tuple[Ints, Ints]]:
    """The sampling on which the legs meet, and the rows of each there. Without times they meet on the file's lines."""
    if first.times is None or second.times is None or first.reading.dated != second.reading.dated:
        side_by_side = first.times is second.times and first.reading.symbol in second.reading.symbols
        rows = _in_common(first.lines, second.lines)
        if not (side_by_side and len(rows[0])):
            raise InputError("Two series need dates, or a table's rows, to meet on. Choose a time column for each.")
        return None, rows

    daily = is_daily(first.times.view(np.int64)) or is_daily(second.times.view(np.int64))
    overlap = max(first.times.min(), second.times.min()), min(first.times.max(), second.times.max())
    within_a_day = (TIMESTAMP, *INTERVALS[: INTERVALS.index(DAILY)]) if overlap[0] <= overlap[1] else ()
    for sample in (DAILY,) if daily else (*within_a_day, DAILY):
        own = [np.flatnonzero(sampled_rows(leg, sample)) for leg in (first, second)]
        slots = [each.view(np.int64) // interval_of(sample) for each in (first.times[own[0]], second.times[own[1]])]
        shared = _in_common(*slots)
        start, end = max(each.min() for each in slots), min(each.max() for each in slots)
        fewer = min(np.count_nonzero((each >= start) & (each <= end)) for each in slots)
        if len(shared[0]) and (sample == DAILY or len(shared[0]) >= SHARED * fewer):
            return sample, (own[0][shared[0]], own[1][shared[1]])
    runs = (" to ".join(np.datetime_as_string(times[[0, -1]], "D")) for times in (first.times, second.times))
    periods = ", and ".join(f"{quote(name)} runs from {run}" for name, run in zip(names, runs, strict=True))
    raise InputError(f"The two series never have a price on the same day: {periods}. Give two that overlap.")


def _in_common(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """The places in each of the values that both have, in the order of the first."""
    _, in_first, in_second = np.intersect1d(first, second, return_indices=True)
    order = np.argsort(in_first)
    return in_first[order], in_second[order]


def _above_zero(legs: tuple[PriceSeries, ...], rows: tuple[Ints, Ints], names: tuple[str, str]) -> tuple[Ints, Ints]:
    positive = [leg.prices[own] > 0 for leg, own in zip(legs, rows, strict=True)]
    for name, mask in zip(names, positive, strict=True):
        if mask.mean() < 1 - MOST_UNPRICED:
            raise InputError(
                f"{quote(name)} is often at or below zero, where a ratio means nothing. "
                "Take the difference, with combine (--combine difference)."
            )
    both = positive[0] & positive[1]
    return rows[0][both], rows[1][both]


def _ratio(first: PriceSeries, second: PriceSeries) -> tuple[Floats, Floats | None]:
    """The ratio of the file's own prices, and the factors that free it of both legs' events."""
    prices = first.prices / second.prices
    if first.factors is None and second.factors is None:
        return prices, None
    return prices, first.adjusted / second.adjusted / prices


def _difference(first: PriceSeries, second: PriceSeries) -> tuple[Floats, None]:
    """No factor applies to a difference, so it is that of the adjusted prices."""
    size = max(np.abs(first.adjusted).max(), np.abs(second.adjusted).max()) or 1.0
    return np.round(first.adjusted - second.adjusted, DIGITS - math.ceil(math.log10(size))), None


def _describe_meeting(pair: Pair, first: PriceSeries, second: PriceSeries) -> str:
    where = {None: "rows", TIMESTAMP: "times", DAILY: "dates"}.get(pair.sample, f"intervals of {pair.sample}")
    names = [quote(name) for name in pair.names]
    words = f"{names[0]} and {names[1]} meet on the {len(pair.legs[0].prices):,} {where} that both have"
    if pair.sample not in (None, TIMESTAMP, DAILY):
        words += ", at the last price in each"
    if any(pair.lost):
        words += f", which leaves out {pair.lost[0]:,} prices of {names[0]} and {pair.lost[1]:,} of {names[1]}"
    clocks = first.reading.clock, second.reading.clock
    if clocks[0] != clocks[1] and pair.sample != DAILY:
        return f"{words}. The first is on {clocks[0]}, and the second on {clocks[1]}: set time_zone if those differ."
    return f"{words}."
