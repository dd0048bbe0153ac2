import numpy as np
import pytest

from tests.series import correlated_returns
from urncore.inference.verdict.cycle import depends_on_slot


@pytest.mark.parametrize(
    ("days", "share", "found"),
    [(2000, 0.04, True), (2000, 0.02, False), (10, 0.05, False), (10, 0.5, True), (7, 0.9, False)],
)
def test_a_cycle_must_be_clear_and_explain_enough_of_the_variance(days, share, found):
    slots = np.arange(24 * days) % 24
    moves = np.sqrt(2 * share) * np.sin(slots * np.pi / 12) + np.sqrt(1 - share) * correlated_returns(len(slots), 0)
    assert depends_on_slot(3 * moves, slots) == found


def test_what_many_slots_explain_by_chance_does_not_count():
    slots = np.arange(40 * 1440) % 1440
    assert not depends_on_slot(0.2 * np.sin(slots * np.pi / 12) + correlated_returns(len(slots), 0), slots)


def test_memory_alone_is_no_cycle():
    slots = np.arange(1000) % 24
    assert sum(depends_on_slot(correlated_returns(1000, 0.4, seed), slots) for seed in range(200)) <= 1


@pytest.mark.parametrize(("extra_rises", "found"), [(13, False), (14, True)])
def test_two_slots_are_tested_on_one_degree_of_freedom(extra_rises, found):
    # χ² = 2·(2·extra)²/100 is 13.5 and 15.7, on either side of the level's 15.1.
    morning = np.repeat([1.0, -1.0], [50 + extra_rises, 50 - extra_rises])
    assert depends_on_slot(np.r_[morning, -morning], np.repeat([0, 1], 100)) == found
