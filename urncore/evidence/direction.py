"""Calls of direction on one series: who calls the next move best, and what calls were worth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from urncore.evidence.cost import cost_in_file
from urncore.evidence.verdict import Evidence
from urncore.evidence.worth import Gains, gains_of, history_for_calls
from urncore.inference.direction.next_move import ModelRanking, expected_directions, rank_models
from urncore.inference.direction.schedule import FIRST_CALL
from urncore.prices.quotes import Quotes
from urncore.prices.series import PriceSeries


@dataclass(frozen=True)
class Direction:
    ranking: ModelRanking
    gains: Gains

    def at_cost(self, amount: float | None) -> "Direction":
        """The same result with the user's cost in place of the file's own, if one is given."""
        return self if amount is None else replace(self, gains=self.gains.at_cost(amount))


def call_direction(
    series: PriceSeries, evidence: Evidence, n_steps: int, tick: float | None, quotes: Sequence[Quotes | None]
) -> Direction | None:
    """Every model's calls and their gains. None with too few moves, or for a series that cannot be tested."""
    found = history_for_calls(series, evidence)
    if found is None:
        return None
    returns, history = found
    ranking = rank_models(expected_directions(history, n_steps), history.signs[FIRST_CALL:])
    return Direction(ranking, gains_of(series, evidence, returns, history, cost_in_file(series, returns, quotes, tick)))
