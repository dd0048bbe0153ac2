"""Records with just the figures that a sentence is made from, so that each can be set on either side of its edge."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace as Record

import numpy as np

import urncore
from tests.series import directions, every, prices_of
from urncore.inference.significance import Verdict
from urncore.prices.moves import Pace, Span

TREND, REVERSAL, NONE = Verdict.MOMENTUM, Verdict.REVERSAL, Verdict.NO_MEMORY


@cache
def analysed():
    return urncore.analyze(every(prices_of(directions(1000, 0.7)), "D"))


def series(times=None, **reading):
    """A series of 1,001 days from 1900 on, or of these times."""
    found = analysed().series
    found = replace(found, reading=replace(found.reading, **reading))
    return found if times is None else replace(found, times=np.array(times, "M8[us]") if len(times) else None)


def pace(seconds=None, bar=None, moving=1.0, rows=1, trades=False):
    """Each move takes so many seconds and rows."""
    spans = {moves: Span(moves, rows * moves, seconds and seconds * moves) for moves in (1, 2, 4, 8)}
    return Pace(spans, bar, moving, trades)


def link(correlation, moves=1, shows=True):
    kind = TREND if correlation > 0 else REVERSAL
    return Record(
        correlation=correlation,
        moves=moves,
        interval=(correlation - 0.1, correlation + 0.1),
        shows=kind if shows else None,
    )


def check(verdict=TREND, p_value=0.001, **more):
    figures = {"z": -3 if verdict == REVERSAL else 3, "detectable": 0.1, "n_moves": 1000} | more
    return Record(verdict=verdict, found=verdict in (TREND, REVERSAL), p_value=p_value, **figures)


def checks(verdict=TREND, directions=None, up_share=0.5, **more):
    prices = check(verdict, **more)
    return Record(prices=prices, directions=check(directions or verdict), up_share=up_share)


def evidence(
    *links, verdict=TREND, of_checks=None, hours=None, band=None, wanders=True, narrow=False, years=False, **more
):
    """Evidence of this verdict, with these links by scale."""
    profile = Record(
        scales=links, named=[each for each in links if each.shows], hours=hours or Record(verdict="steady")
    )
    reach = Record(band=band, wanders=wanders, narrow=narrow, years=years, pegged=band is not None and not wanders)
    plain = {"checks": of_checks or checks(verdict), "profile": profile, "reach": reach, "pace": pace()}
    plain |= {"causes": (), "recent": None, "stretches": (), "volatility_factor": None}
    return replace(analysed().evidence, **plain | more)


def kappa(mean, sd=0.01, ln_odds=5.0, is_net=True, **more):
    posterior = Record(mean=mean, sd=sd, interval=(mean - 2 * sd, mean + 2 * sd), ln_bayes_factor=ln_odds)
    plain = {"at_limit": False, "doubt": None, "has_odds": True, "sign": 1, "clearly_widened": False, "stretch": 2.6}
    plain["split"] = True
    return Record(posterior=posterior, is_net=is_net, **plain | {"method": "exact", "n_steps": 20} | more)
