"""Splits, dividends and rolls as one cumulative factor for each row. What the file states comes first."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from urncore.arrays import Floats, Ints, Mask
from urncore.prices.cleaning.rolls import rolls_in
from urncore.prices.cleaning.splits import changes_of_unit, evident_splits
from urncore.prices.cleaning.stated import (
    LARGEST_PAYOUT,
    Rounded,
    adjusted_close,
    adjusted_steps,
    finer_steps,
    odds_needed,
    readings_of,
    shown_by_prices,
)
from urncore.prices.events import BAD_PRINTS, DIVIDENDS, ROLLS, STOCK_SPLIT, EventColumn, States
from urncore.prices.series import PriceSeries

APPARENT = "apparent"  # the detail of a split that no column states
# Those that hold every kind of event come first, and a later one cannot correct the same move again.
JUDGED = (States.TOTAL_RETURN, States.FACTOR, States.PAYOUT, States.LIKE_PAYOUT)
PAYOUTS = (States.PAYOUT, States.LIKE_PAYOUT)
FALLS_IN_ROLLS = 0.25  # payouts only add, so steps that so often go the other way are a future's


def adjust(
    series: PriceSeries, columns: Sequence[EventColumn], kept: Ints | None, codes: Collection[str]
) -> PriceSeries:
    """The series with a factor for the kinds of event in `codes`.

    `columns` are of all the rows that were read, of which the series has those `kept`.
    """
    rolls = _rolls(series)
    if not series.proportional:  # a spread has no factor, so its rolls are simply no moves
        if rolls is None or ROLLS not in codes:
            return series
        return series.without_moves_to(rolls).marking(ROLLS, rolls, dropped=False)

    splits_are_stated = False
    if kept is not None and len(series.prices) > 2:
        stated = _Stated(series.prices, rolls)
        for states in (States.ADJUSTED, States.CONTRACT, *JUDGED):
            for column in columns:
                if column.states is states:
                    stated.add(column, kept)
        series, splits_are_stated = stated.applied_to(series, codes), stated.covers_splits
    if BAD_PRINTS in codes:
        series = _with_ratios(series, changes_of_unit(series), BAD_PRINTS)
    if STOCK_SPLIT in codes and not splits_are_stated:
        series = _with_ratios(series, evident_splits(series), STOCK_SPLIT, APPARENT)
    return series


def _rolls(series: PriceSeries) -> Mask | None:
    """By the first column whose codes change as contracts do."""
    times = None if series.dates is None else series.dates.view(np.int64)
    found = (rolls_in(column.values, times) for column in series.event_columns if column.states is States.CONTRACT)
    return next((rolls for rolls in found if rolls is not None), None)


class _Stated:
    """The steps that the columns have stated so far, by kind. Each array has a value for every move."""

    def __init__(self, prices: Floats, rolls: Mask | None) -> None:
        self.prices, self.changes = Rounded(prices), np.diff(np.log(prices))
        self.rolls = np.zeros(len(self.changes), bool) if rolls is None else rolls[1:]
        self.steps = {code: np.zeros(len(self.changes)) for code in (STOCK_SPLIT, DIVIDENDS, ROLLS)}
        self.settled = np.zeros(len(self.changes), bool)  # moves for which some column has stated all there is
        self.finer: Floats | None = None  # what a more exact adjusted close adds between the events
        self.covers_splits = False  # some column would have stated any split

    def add(self, column: EventColumn, kept: Ints) -> None:
        if column.states is States.ADJUSTED:
            self._add_adjusted(adjusted_close(column.values[kept]))
        elif column.states is States.CONTRACT:  # the whole move goes, for want of the other contract's price
            rolls = self.rolls & ~self.settled
            self.steps[ROLLS][rolls] = -self.changes[rolls]
            self.settled |= rolls
        else:
            self._add_judged(column, kept)

    def _add_adjusted(self, adjusted: Rounded) -> None:
        steps = adjusted_steps(self.prices, adjusted)
        if steps is None or self.settled.any():
            return
        self._sort(steps)
        self.settled, self.covers_splits = steps != 0, True
        if steps.any():
            self.finer = finer_steps(self.prices, adjusted, steps)

    def _add_judged(self, column: EventColumn, kept: Ints) -> None:
        """Adds the column's events if the prices, as corrected so far, still show them."""
        readings = [np.where(self.settled, 0, steps) for steps in readings_of(column, self.prices, kept)]
        self.covers_splits |= column.states is States.FACTOR
        if not any(steps.any() for steps in readings):
            return
        corrected = self.changes + sum(self.steps.values())
        steps = shown_by_prices(readings, corrected, odds_needed(column.states, self.prices))
        if steps is None:
            return
        if column.states in PAYOUTS:  # a dividend and a capital gain may be paid on one day
            self.steps[DIVIDENDS] += steps
            return
        self._sort(steps)
        self.settled |= steps != 0
        self.covers_splits = True

    def _sort(self, steps: Floats) -> None:
        """Files steps that do not say what they are under their kinds, by their size and sign."""
        small = (steps != 0) & (np.abs(steps) < LARGEST_PAYOUT)
        of_a_future = np.count_nonzero(small & (steps < 0)) > max(2, FALLS_IN_ROLLS * np.count_nonzero(small))
        kinds = np.select([self.rolls | of_a_future, small & (steps > 0)], [ROLLS, DIVIDENDS], STOCK_SPLIT)
        for code, own in self.steps.items():
            own += np.where(kinds == code, steps, 0)

    def applied_to(self, series: PriceSeries, codes: Collection[str]) -> PriceSeries:
        wanted = {code: steps for code, steps in self.steps.items() if code in codes and steps.any()}
        if not wanted:
            return series
        ratios = np.exp(sum(wanted.values()) + (0 if self.finer is None else self.finer))
        if ROLLS in wanted:  # exactly, so that no trace of a move is left
            whole = self.rolls & (wanted[ROLLS] == -self.changes)
            ratios[whole] = series.prices[:-1][whole] / series.prices[1:][whole]
        for code, steps in wanted.items():
            series = series.marking(code, np.flatnonzero(steps) + 1, dropped=False)
        return _multiplied(series, np.append(1, ratios))


def _with_ratios(series: PriceSeries, by_row: dict[int, float], code: str, detail: str = "") -> PriceSeries:
    if not by_row:
        return series
    rows, ratios = np.array(list(by_row)), np.ones(len(series.prices))
    ratios[rows] = list(by_row.values())
    return _multiplied(series.marking(code, rows, dropped=False, detail=detail), ratios)


def _multiplied(series: PriceSeries, ratios: Floats) -> PriceSeries:
    """The series in which each price, and every later one, counts for so many times more."""
    factors = np.cumprod(ratios, dtype=np.float64)
    return replace(series, factors=factors if series.factors is None else factors * series.factors)
