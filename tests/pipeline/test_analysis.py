import pytest

from tests.series import jumps, prices_of
from urncore import InputError, analyze


def use_two_threads(monkeypatch):
    monkeypatch.setattr("urncore.pipeline.analysis.SIDE_BY_SIDE", range(10**9))


@pytest.mark.parametrize("n_moves", [0, 30, 150, 4000])
def test_two_threads_give_what_one_gives(n_moves, monkeypatch):
    prices = [100.0, 100.0, *prices_of(jumps(n_moves, 0.6))] if n_moves else [100.0] * 5
    alone = analyze(prices, n_steps=12, seed=3).to_dict()
    use_two_threads(monkeypatch)
    assert analyze(prices, n_steps=12, seed=3).to_dict() == alone


def test_an_error_on_the_second_thread_reaches_the_caller(monkeypatch):
    use_two_threads(monkeypatch)
    with pytest.raises(InputError, match="tick_size must be a positive number"):
        analyze(prices_of(jumps(500)), tick_size=-1)
