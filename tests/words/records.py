"""Results built from just the figures that a sentence needs, so that each can be set on either side of its edge."""

import math
from dataclasses import replace
from functools import cache
from statistics import NormalDist

import numpy as np

import urncore
from tests.series import directions, every, prices_of
from urncore.evidence.price_range import PriceRange
from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import NET, PAPER
from urncore.inference.significance import Verdict
from urncore.inference.verdict.checks import AIMED_POWER, Check, Checks, Horizon
from urncore.inference.verdict.profile import Hours, Link, Profile
from urncore.prices.moves import MoveTiming, Span

TREND, REVERSAL, NONE = Verdict.MOMENTUM, Verdict.REVERSAL, Verdict.NO_MEMORY


@cache
def analysed():
    return urncore.analyze(every(prices_of(directions(1000, 0.7)), "D"))


def series(times=None, **reading):
    """A series of 1,001 days from 1900 on, or of these times."""
    found = analysed().series
    found = replace(found, reading=replace(found.reading, **reading))
    return found if times is None else replace(found, times=np.array(times, "M8[us]") if len(times) else None)


def timing(seconds=None, bar=None, moving=1.0, rows=1, trades=False):
    """Each move takes so many seconds and rows."""
    spans = {moves: Span(moves, rows * moves, seconds and seconds * moves) for moves in (1, 2, 4, 8)}
    return MoveTiming(spans, bar, moving, trades)


def link(correlation, moves=1, shows=True):
    """Its interval is 0.1 to either side, or narrower where that is needed for it to show."""
    margin = min(0.1, abs(correlation) / 2) if shows else 0.1
    return Link(moves, correlation, margin / NormalDist().inv_cdf(0.995), may_show=shows)


def check(verdict=TREND, p_value=None, detectable=0.0999):
    """A check with this verdict, which would reveal a correlation of `detectable` four times in five."""
    if verdict == Verdict.TOO_LITTLE_DATA:
        return Check()
    needed = 1 / math.sqrt(detectable**-2 + 2)
    error = needed / (NormalDist().inv_cdf(0.995) + NormalDist().inv_cdf(AIMED_POWER))
    p_value = p_value or (0.5 if verdict == NONE else 0.001)
    return Check(p_value, -3 if verdict == REVERSAL else 3, (Horizon(2, 1, error, 1),), math.ceil(error**-2))


def checks(verdict=TREND, directions=None, up_share=0.5, **more):
    return Checks(check(verdict, **more), check(directions or verdict), up_share=up_share)


def evidence(*links, verdict=TREND, of_checks=None, hours=None, width=None, wanders=True, days=0, **more):
    """Evidence of this verdict, with these links by scale."""
    plain = {
        "checks": of_checks or checks(verdict),
        "profile": Profile(links, hours=hours or Hours()),
        "price_range": PriceRange(wanders, width, days),
        "timing": timing(),
    }
    return Evidence(**{"n_moves": 1000} | plain | more)


def kappa(mean, sd=0.01, ln_odds=5.0, is_net=True, **more):
    found = analysed().kappas.paper
    interval = (mean - 2 * sd, mean + 2 * sd)
    posterior = replace(found.posterior, mean=mean, sd=sd, interval=interval, ln_bayes_factor=ln_odds)
    plain = {"key": NET if is_net else PAPER, "at_limit": False, "doubt": None, "sandwich_factor": 1, "split": True}
    return replace(found, posterior=posterior, **plain | more)
