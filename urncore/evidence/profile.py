"""The profile of one series' memory: by scale, by date and, where it has a clock, by hour."""

import numpy as np

from urncore.arrays import Floats, Ints, slices
from urncore.inference.verdict.checks import Checks
from urncore.inference.verdict.profile import Changes, Hours, Profile, by_date, by_hour, by_scale, leading_scale
from urncore.prices.clock.units import DAY, HOUR
from urncore.prices.series import PriceSeries

FEWEST_DAYS = 5  # in fewer, what happened at some hour cannot be told from what happens at that hour


def profile_of(series: PriceSeries, rows: Ints, e: Floats, checks: Checks) -> Profile:
    """`e` are the standardised moves, and `rows` those at which they end."""
    changes, found = Changes(e), checks.prices.found
    scales = by_scale(changes, found)
    moves = leading_scale(scales).moves
    edges = [0, *(part.stop for part in checks.stability.parts)]
    hour_of_move = _hours_of(series, rows)
    hours = Hours() if hour_of_move is None else by_hour(changes, moves, hour_of_move, found)
    return Profile(scales, by_date(changes, moves, edges, found), hours)


def _hours_of(series: PriceSeries, rows: Ints) -> Ints | None:
    """The hour of the day, on the file's own clock, of each of these rows. None unless they fall on enough days."""
    if series.times is None:
        return None
    times = series.times.view(np.int64)
    sampled_days = times[rows[:: len(rows) // 10_000 + 1]] // DAY
    if np.count_nonzero(np.diff(np.sort(sampled_days))) + 1 < FEWEST_DAYS:
        return None
    hours = np.empty(len(rows), np.int8)
    for part in slices(len(rows)):
        hours[part] = times[rows[part]] // HOUR % 24
    return hours
