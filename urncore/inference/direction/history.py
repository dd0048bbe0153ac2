"""Moves net of the drift known at the time, and what the recent ones say before each move."""

import math
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, exponential_average
from urncore.inference.direction.schedule import FIRST_CALL, refits
from urncore.inference.verdict.standardise import CLIP, clip_limit, recent_size

# Bounce and split orders reach a few moves back. The fading sums stand in for the urn's position.
DIRECTION_LAGS, DIRECTION_HALF_LIVES = (1, 2, 3, 4), (3, 12)
# Half-lives a factor of four apart, as the horizons are, so that a slow trend or pull has a feature too.
SIZE_LAGS, SIZE_HALF_LIVES = (1, 2), (3, 12, 48, 192)
LARGEST_FEATURE = 4  # so that one gap does not steer the calls that follow it


@dataclass(frozen=True)
class History:
    signs: Floats  # s = ±1
    scale: Floats  # σ, the mean size of the moves before
    scaled: Floats  # e: the move over σ, clipped
    residuals: Floats  # u: that, less the drift so far
    features: Floats  # (feature, move), from earlier moves only


def history_of(changes: Floats) -> History:
    """The moves standardised and net of drift, and the features from which they are called."""
    signs = np.sign(changes)
    scale = recent_size(np.abs(changes))  # σ
    scaled = _clipped(changes / scale)
    residuals = scaled - _drift_so_far(scaled, scale)
    return History(signs, scale, scaled, residuals, _features(signs, residuals))


def _drift_so_far(scaled: Floats, scale: Floats) -> Floats:
    """The σ⁻²-weighted mean of the earlier changes, in units of each move's σ. The whole mean would invent reversal."""
    weights = scale[0] / scale  # a constant drift adds this much to each scaled move, up to a factor
    return weights * _ratio_so_far(weights * scaled, weights**2)


def _features(signs: Floats, residuals: Floats) -> Floats:
    """A row for each thing that is known before a move: single earlier moves, and fading sums of them."""
    directions = signs - _ratio_so_far(signs, np.ones(len(signs)))  # less their mean so far
    sizes = np.clip(residuals, -LARGEST_FEATURE, LARGEST_FEATURE)
    rows = [_lagged(directions, lag) for lag in DIRECTION_LAGS]
    rows += [_fading_sum(directions, half_life) for half_life in DIRECTION_HALF_LIVES]
    rows += [_lagged(sizes, lag) for lag in SIZE_LAGS]
    rows += [_fading_sum(sizes, half_life) for half_life in SIZE_HALF_LIVES]
    return np.array(rows)


def _clipped(scaled: Floats) -> Floats:
    """Clipped as for the verdict, but at a limit that only earlier moves have set."""
    sizes, limits = np.abs(scaled), np.full(len(scaled), float(CLIP))
    for stretch in refits(len(scaled), FIRST_CALL, growth=1):
        limits[stretch] = clip_limit(sizes[: stretch.start])
    return np.clip(scaled, -limits, limits)


def _ratio_so_far(numerators: Floats, denominators: Floats) -> Floats:
    """Σ numerators / Σ denominators over the earlier moves, and 0 at the first."""
    return np.append(0, np.cumsum(numerators[:-1]) / np.cumsum(denominators[:-1]))


def _lagged(values: Floats, lag: int) -> Floats:
    return np.concatenate([np.zeros(lag), values[:-lag]])


def _fading_sum(values: Floats, half_life: int) -> Floats:
    """Σ decayᵏ·(the value k + 1 moves before), scaled to the variance of one value."""
    decay = 0.5 ** (1 / half_life)
    return exponential_average(values, decay, 0.0)[:-1] * math.sqrt((1 + decay) / (1 - decay))
