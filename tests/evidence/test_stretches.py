import pytest

from tests.series import directions, prices_of, read
from urncore.evidence.stretches import differing_stretches

PRICES = prices_of([*directions(1000, 0.7), *directions(1000, 0.7, 1), *directions(1000, 0.3)])


@pytest.mark.parametrize("lines_in_order", [True, False])
def test_neighbours_with_one_verdict_are_joined_and_tested_again(lines_in_order):
    series = read(PRICES)
    series.lines[0] += 0 if lines_in_order else 5  # as in joined files, for which no filter picks a stretch
    found = differing_stretches(series, [0, 1000, 2000, 3000])
    assert [(s.first, s.last, s.check.n_moves, s.check.verdict) for s in found] == [
        (0, 2000, 2000, "momentum"),
        (2000, 3000, 1000, "reversal"),
    ]
    assert differing_stretches(series, [0, 1000, 2000]) == ()
