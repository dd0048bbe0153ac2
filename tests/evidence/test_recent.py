import numpy as np
import pytest

import urncore
from tests.series import directions, every, prices_of

ENDED = np.r_[directions(3600, 0.62), directions(2400, seed=1)]
SLIGHT = directions(3000, 0.535, seed=2)


def recent(analysis):
    return analysis.to_dict()["checks"]["recent"]


@pytest.mark.parametrize(("moves", "state"), [(directions(6000, 0.62), "still"), (ENDED, "faded"), (SLIGHT, "unclear")])
def test_the_latest_third_is_what_the_filter_would_give(moves, state):
    prices = every(prices_of(moves))
    found = recent(urncore.analyze(prices))
    alone = urncore.analyze(prices, start=found["first_time"])
    assert (found["state"], found["n_moves"], found["verdict"]) == (state, len(moves) // 3, alone.verdict)
    assert found["p_value"] == pytest.approx(alone.evidence.checks.prices.p_value)


def test_coin_flips_have_nothing_to_fade():
    assert recent(urncore.analyze(prices_of(directions(3000)))) is None


def test_steady_memory_is_not_called_faded():
    found = [recent(urncore.analyze(prices_of(directions(3000, 0.54, seed)))) for seed in range(30)]
    assert {each["state"] for each in found if each} == {"still", "unclear"}


def test_an_unclear_third_is_mentioned_only_in_a_history_of_years():
    summaries = [urncore.analyze(every(prices_of(SLIGHT), step)).summary for step in ("B", "min")]
    assert ["unclear whether that has lasted" in summary for summary in summaries] == [True, False]
