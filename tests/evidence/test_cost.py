import numpy as np
import pandas as pd
import pytest

import urncore
from tests.evidence.test_direction import WALK, in_json
from tests.series import compounded, correlated_returns, csv_of, jumps, moment
from urncore.evidence.cost import traded_tick

HALF_SPREADS = np.repeat([0.05, 0.01], [800, 400])
QUOTED = [
    (moment(t), f"{p:.2f}", f"{p - h:.2f}", f"{p + h:.2f}")
    for t, (p, h) in enumerate(zip(WALK, HALF_SPREADS, strict=True))
]
BY_ROWS = [(t, kind, price) for t, *row in QUOTED for kind, price in zip(("TRADE", "BID", "ASK"), row, strict=True)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (csv_of("time,bid,ask", [(t, bid, ask) for t, _, bid, ask in QUOTED]), {}),
        (csv_of("time,price,bid,ask", QUOTED), {}),
        (csv_of("time,price,bid,ask", QUOTED), {"price_column": "bid"}),
        (csv_of("", QUOTED), {}),
        (csv_of("time,type,price", BY_ROWS), {}),
        (csv_of("time,type,price", BY_ROWS), {"where": {"type": "TRADE"}}),
    ],
    ids=["quotes", "beside trades", "one side", "no header", "on their own rows", "filtered out"],
)
def test_the_cost_is_the_median_quoted_spread_wherever_the_file_has_one(text, options):
    found = in_json(text.encode(), **options)
    assert (found["cost"], found["cost_source"]) == (pytest.approx(10, rel=0.02), "quoted_spread")


def test_the_spread_is_that_of_the_symbol_and_the_period_in_use():
    text = csv_of("time,price,bid,ask", QUOTED).encode()
    assert in_json(text, start=str(moment(650)))["cost"] == pytest.approx(2, rel=0.02)
    rows = [(t, "A", *row) for t, *row in QUOTED] + [(t, "B", p, p, f"{float(p) + 0.3:.2f}") for t, p, *_ in QUOTED]
    text = csv_of("time,symbol,price,bid,ask", rows).encode()
    assert [in_json(text, symbol=symbol)["cost"] for symbol in "AB"] == pytest.approx([10, 30], rel=0.02)


def test_a_tick_is_that_of_the_quotes_and_not_of_their_mid():
    bids = 100 + 0.01 * np.cumsum(jumps(2000))
    series = urncore.analyze(pd.DataFrame({"bid": bids, "ask": bids + 0.01 * np.abs(jumps(2000, seed=1))})).series
    assert traded_tick(series, 0.005) == pytest.approx(0.01)


def test_one_infinite_ask_does_not_lose_the_spread():
    found = in_json(csv_of("time,price,bid,ask", [*QUOTED[:-1], (*QUOTED[-1][:3], "inf")]).encode())
    assert (found["cost"], found["cost_source"]) == (pytest.approx(10, rel=0.02), "quoted_spread")


@pytest.mark.parametrize("cost", [-1, float("nan"), float("inf"), "5", True, 1e308, pytest.param(10**400, id="huge")])
def test_a_cost_that_cannot_be_is_refused(cost):
    with pytest.raises(urncore.InputError, match="cost must be a finite number, zero or more"):
        urncore.forecast(WALK, cost=cost)


def test_one_tick_is_in_basis_points_of_the_usual_price_unless_it_is_only_a_decimal():
    assert in_json(4 * WALK)["cost"] == pytest.approx(1e4 * 0.01 / np.median(WALK[:-1]))
    assert in_json(np.round(compounded(correlated_returns(1000, 0)), 6))["cost"] is None


@pytest.mark.parametrize(
    ("level", "source"), [(1.01, "quoted_spread"), (0.99, "quoted_spread"), (1.1, "tick"), (0.9, "tick")]
)
def test_quotes_far_from_the_prices_are_not_their_spread(level, source):
    prices = 100 + 0.01 * np.resize([0, 1, 2, 1], 1000)
    assert (
        in_json(pd.DataFrame({"price": prices, "bid": level * prices, "ask": level * prices + 0.02}))["cost_source"]
        == source
    )


def test_without_returns_the_spread_is_in_the_prices_own_unit():
    assert in_json(pd.DataFrame({"bid": WALK - 100.2, "ask": WALK - 100.17}))["cost"] == pytest.approx(0.03)
