"""Four models call the direction of each next move."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from urncore import progress
from urncore.arrays import Floats
from urncore.inference.direction.history import History
from urncore.inference.direction.schedule import FIRST_CALL, refits, walk_forward_ridge
from urncore.inference.forecast.scores import clearly_ahead, standard_error
from urncore.inference.kappa.net_fit import fit_net
from urncore.model.net import coefficients

GUESS, LAST_MOVE, URN, RECENT_MOVES = "guess", "last_move", "urn", "recent_moves"
SUREST = 0.98  # no E[s] goes beyond this, or one surprise would decide the log score


@dataclass(frozen=True)
class HitRate:
    share: float
    standard_error: float


@dataclass(frozen=True)
class ModelRanking:
    n_calls: int
    hit_rates: Mapping[str, HitRate]
    leader: str  # of those that look at earlier moves, the one with the highest log score
    beats_guess: bool  # the leader does, in log score
    right_more_often: bool  # than a guess, and than a coin. A model can know more without changing its calls
    urn_claim: str  # "none", "beaten", "tied" or "best"
    urn_fitted: bool  # False where N is too large for it ever to have been

    @property
    def best_model(self) -> str | None:
        return self.leader if self.beats_guess else None

    @property
    def most_often_right(self) -> str:
        """Of the models that look at earlier moves."""
        return max((LAST_MOVE, URN, RECENT_MOVES), key=lambda model: self.hit_rates[model].share)


def expected_directions(history: History, n_steps: int) -> dict[str, Floats]:
    """Each model's E[s] for every move from FIRST_CALL on."""
    signs = history.signs
    with_constant = np.vstack([np.ones(len(signs)), history.features])
    last_move = _last_move(signs)
    expected = {
        GUESS: _guess(signs),
        LAST_MOVE: last_move,
        URN: _urn(signs, n_steps, stand_in=last_move),
        RECENT_MOVES: walk_forward_ridge(with_constant, signs),
    }
    return {model: np.clip(means, -SUREST, SUREST) for model, means in expected.items()}


def rank_models(expected: Mapping[str, Floats], outcomes: Floats) -> ModelRanking:
    """The standings by log score, which is ln P(what happened) less that of a coin."""
    scores = {model: np.log1p(outcomes * means) for model, means in expected.items()}
    hits = {model: ((means >= 0) == (outcomes > 0)).astype(float) for model, means in expected.items()}
    leader = max((LAST_MOVE, URN, RECENT_MOVES), key=lambda model: scores[model].mean())
    return ModelRanking(
        n_calls=len(outcomes),
        hit_rates={model: HitRate(float(right.mean()), standard_error(right)) for model, right in hits.items()},
        leader=leader,
        beats_guess=clearly_ahead(scores[leader] - scores[GUESS]),
        right_more_often=clearly_ahead(hits[leader] - hits[GUESS]) and clearly_ahead(hits[leader] - 0.5),
        urn_claim=_urn_claim(scores),
        urn_fitted=not np.array_equal(expected[URN], expected[LAST_MOVE]),
    )


def _urn_claim(scores: Mapping[str, Floats]) -> str:
    """ "none" unless the urn beats the last move alone; and then how it stands against the recent moves."""
    if not clearly_ahead(scores[URN] - scores[LAST_MOVE]):
        return "none"
    if clearly_ahead(scores[URN] - scores[RECENT_MOVES]):
        return "best"
    if clearly_ahead(scores[RECENT_MOVES] - scores[URN]):
        return "beaten"
    return "tied"


def _guess(signs: Floats) -> Floats:
    """The mean direction so far."""
    means = np.empty(len(signs))
    for stretch in refits(len(signs)):
        means[stretch] = signs[: stretch.start].mean()
    return means[FIRST_CALL:]


def _last_move(signs: Floats) -> Floats:
    """The mean direction that has followed a rise, or a fall, so far; with one rise and one fall added to each."""
    after_rise = np.append(False, signs[:-1] > 0)
    after_fall = np.append(False, signs[:-1] < 0)
    means = np.empty(len(signs))
    for state in (after_rise, after_fall):
        totals, counts = np.cumsum(signs * state), np.cumsum(state)
        for stretch in refits(len(signs)):
            means[stretch][state[stretch]] = totals[stretch.start - 1] / (counts[stretch.start - 1] + 2)
    return means[FIRST_CALL:]


def _urn(signs: Floats, n_steps: int, stand_in: Floats) -> Floats:
    """E[s] by the net fit of the past, from its likeliest start of the blocks. `stand_in` serves until there is a fit.

    It is refitted as often as its rivals: on a slower schedule it would lose most of its lead on real trades.
    """
    walk = np.append(0, np.cumsum(signs))  # the position before each move
    up = signs > 0
    means = np.concatenate([np.zeros(FIRST_CALL), stand_in])
    for stretch in refits(len(signs)):
        progress.report("Calling each move", stretch.start / len(signs))
        fit = fit_net(up[: stretch.start], n_steps)
        if fit is None:
            continue
        moves = np.arange(stretch.start, stretch.stop)
        block_starts = moves - (moves - fit.estimate.start) % n_steps
        position = walk[moves] - walk[block_starts]  # x: the ups less the downs so far in the move's block
        persistence, drift, pull = coefficients(fit.posterior.mean, fit.persistence, fit.drift)
        # The net model's E[s] has three terms: one in the last move, a constant, and one in 2x/N.
        means[stretch] = persistence * signs[moves - 1] + drift + pull * 2 * position / n_steps
    return means[FIRST_CALL:]
