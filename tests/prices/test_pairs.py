import io

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import correlated_returns, every


def walk(n, seed, start=100.0):
    return start * np.exp(0.01 * np.random.default_rng(seed).standard_normal(n).cumsum())


def daily(name, prices):
    return every(prices, "D").rename(name)


A, B = daily("AAA", walk(1500, 1)), daily("BBB", walk(1500, 2, 40))
TABLE = pd.concat([A, B, daily("CCC", walk(1500, 3, 7))], axis=1)


@pytest.mark.parametrize(("combine", "expected"), [("ratio", A / B), ("difference", A - B)])
@pytest.mark.parametrize("layout", ["wide", "long", "apart"])
def test_a_pair_is_the_ratio_or_the_difference_however_its_legs_come(layout, combine, expected):
    long = TABLE.rename_axis("date").reset_index().melt("date", var_name="symbol", value_name="price")
    source, options = {
        "wide": (TABLE, {"symbol": "AAA", "versus": "BBB"}),
        "long": (long, {"symbol": "AAA", "versus": "BBB"}),
        "apart": (A, {"versus": B}),
    }[layout]
    pair = urncore.analyze(source, combine=combine, **options)
    assert pair.series.prices == pytest.approx(expected.to_numpy())
    assert pair.series.pair.name == f"AAA {'/' if combine == 'ratio' else '−'} BBB"
    assert pair.to_dict()["figure"] == pytest.approx(urncore.analyze(expected).to_dict()["figure"])


def test_daily_legs_meet_on_shared_dates_whatever_their_hours_and_the_loss_is_said():
    first, second = A.drop(A.index[::7]), B.drop(B.index[::5])
    shared = (first / second).dropna()
    second.index += pd.Timedelta(hours=16)
    series = urncore.analyze(first, versus=second).series
    assert series.prices == pytest.approx(shared.to_numpy())
    lost = f"leaves out {len(first) - len(shared)} prices of “AAA” and {len(second) - len(shared)} of “BBB”"
    assert any(lost in note for note in series.reading.notes)


def test_trades_meet_on_a_named_sampling_at_each_legs_last_price():
    def trades(name, seed):
        gaps = np.random.default_rng(seed).exponential(2e6, 20_000).cumsum().astype("m8[us]")
        return pd.Series(walk(20_000, seed), np.datetime64("2024-03-04T09:00") + gaps, name=name)

    first, second = trades("AAA", 4), trades("BBB", 5)
    series = urncore.analyze(first, versus=second).series
    last = [leg.resample(series.pair.sample).last() for leg in (first, second)]
    assert series.prices == pytest.approx((last[0] / last[1]).dropna().to_numpy())
    assert any(f"intervals of {series.pair.sample}" in note for note in series.reading.notes)


def test_each_leg_is_cleaned_before_they_meet():
    spoiled = B.copy()
    spoiled.iloc[700] *= 10
    pair = urncore.analyze(A, versus=spoiled)
    assert pair.series.prices == pytest.approx((A / B).drop(A.index[700]).to_numpy())


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (A[:500], {"versus": B[900:]}, "never have a price on the same day"),
        (TABLE, {"symbol": "AAA", "versus": "AAA"}, "against itself"),
        (TABLE, {"symbol": "AAA", "versus": "other.csv"}, "--versus-file"),
        (A, {"versus": B - B.median()}, "Take the difference"),
        (A, {"versus": B, "combine": "sum"}, "combine"),
        (A, {"versus": B.to_numpy()}, "need dates"),
    ],
)
def test_legs_that_make_no_pair_get_the_cause_and_the_remedy(source, options, words):
    with pytest.raises(urncore.InputError, match=words):
        urncore.analyze(source, **options)


@pytest.mark.parametrize("seed", range(3))
def test_legs_priced_at_different_times_are_named_as_the_cause_and_a_true_pull_is_not(seed):
    common = np.log(walk(16_000, seed))  # four prices a day
    own = 0.2 * np.log(walk(4000, seed + 10))
    early, late = daily("early", np.exp(common[1::4] + own)), daily("late", np.exp(common[3::4]))
    mistimed = urncore.forecast(early, versus=late)
    assert (mistimed.analysis.verdict, mistimed.analysis.evidence.causes[0]) == ("reversal", "timing")
    assert mistimed.to_dict()["direction"]["worth"] != "left"

    pulled = late * np.exp(0.002 * correlated_returns(4000, 0.9, seed=seed))
    analysis = urncore.analyze(pulled.rename("pulled"), versus=late)
    assert (analysis.verdict, "timing" in analysis.evidence.causes) == ("reversal", False)


def test_a_round_trip_costs_the_spread_of_both_legs():
    def quotes(mid, spread):
        return pd.DataFrame({"bid": mid * (1 - spread / 2), "ask": mid * (1 + spread / 2)})

    cost = urncore.forecast(quotes(A, 0.0003), versus=quotes(B, 0.0008)).direction.gains.cost
    assert cost.amount == pytest.approx(3 + 8, rel=0.01)


def test_compare_puts_every_series_against_one_base_and_leaves_the_base_out():
    table = urncore.compare(io.StringIO(TABLE.to_csv()), versus="BBB")
    alone = [urncore.analyze(TABLE[name] / B).to_dict()["figure"]["correlation"] for name in ("AAA", "CCC")]
    assert [name.split(": ")[-1] for name in table.series] == ["AAA / BBB", "CCC / BBB"]
    assert table.correlation.tolist() == pytest.approx(alone)
