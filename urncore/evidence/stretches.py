"""The verdict on stretches of a series, each tested alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from urncore.inference.verdict.checks import Check, check_prices
from urncore.prices.filters import Filters, narrowed
from urncore.prices.series import PriceSeries


@dataclass(frozen=True)
class Stretch:
    first: int  # rows, both included
    last: int
    check: Check  # of the prices, tested alone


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
        part = narrowed(series, Filters(start=ends.get("start"), end=ends.get("end"), lines=ends.get("lines")))
    else:
        part = series.at(np.arange(first, last + 1))
    return Stretch(first, last, check_prices(part.moves().changes))
