"""The checks on parts of a series: some of its rows, and stretches of time."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.inference.verdict.checks import MOVES_FOR_VERDICT, Check, Checks, run_checks
from urncore.inference.verdict.standardise import standardise
from urncore.prices.filters import Filters, apply_filters
from urncore.prices.moves import Moves, find_moves
from urncore.prices.series import PriceSeries


@dataclass(frozen=True)
class Stretch:
    first: int  # rows, both included
    last: int
    check: Check  # of the prices, tested alone


def check_moves(series: PriceSeries, moves: Moves, scaled: Floats | None = None) -> Checks:
    return run_checks(moves.changes, moves.before if series.proportional else None, scaled)


def standardised(series: PriceSeries, moves: Moves, part: slice = slice(None)) -> Floats | None:
    """These moves as the verdict sees them. None if they are too few for one, or all go one way."""
    changes = moves.changes[part]
    if len(changes) < MOVES_FOR_VERDICT or changes.min() > 0 or changes.max() < 0:
        return None
    return standardise(changes, moves.before[part] if series.proportional else None)


def check_part(part: PriceSeries) -> Checks:
    return check_moves(part, find_moves(part.prices, part.gaps))


def check_rows(series: PriceSeries, rows: Mask) -> Checks:
    if series.gaps is not None:
        return check_part(series.at(rows))
    # A row that repeats a kept row before it adds no move, and leaving it out saves copying the series.
    repeats = np.append(False, rows[:-1] & (series.prices[1:] == series.prices[:-1]))
    return check_moves(series, find_moves(series.prices[rows & ~repeats], None))


def differing_stretches(series: PriceSeries, edges: Sequence[int]) -> tuple[Stretch, ...]:
    """The stretches between these rows, each tested alone. Neighbours with one verdict are joined and tested again.

    There are none if no two verdicts differ.
    """
    if len(edges) < 3:
        return ()
    stretches = tuple(_tested_alone(series, first, last) for first, last in pairwise(edges))
    if any(stretch.check.p_value is None for stretch in stretches):
        return ()
    for earlier, later in pairwise(stretches):
        if earlier.check.verdict == later.check.verdict:
            return differing_stretches(series, [row for row in edges if row != later.first])
    return stretches


def _tested_alone(series: PriceSeries, first: int, last: int) -> Stretch:
    """The stretch with its own check.

    It is cut by the same filter as its button uses, so that the two cannot disagree.
    """
    ends = series.filter_for(first, last)
    if ends:
        part = apply_filters(series, Filters(start=ends.get("start"), end=ends.get("end"), lines=ends.get("lines")))
    else:
        part = series.at(np.arange(first, last + 1))
    return Stretch(first, last, check_part(part).prices)
