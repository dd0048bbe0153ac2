import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import PRICES, jumps, prices_of, read
from urncore.evidence.sampling_scan import scan_samplings

PAUSES = np.random.default_rng(0).choice([0, 30, 700, 90_000, 9_000_000], 6001, p=[0.3, 0.3, 0.3, 0.08, 0.02])
TRADES = pd.Series(prices_of(jumps(6000)), pd.Timestamp("2024-03-01") + pd.to_timedelta(PAUSES.cumsum(), "ms"))


@pytest.mark.parametrize(
    ("sample", "rule"), [("100ms", "100ms"), ("10s", "10s"), (" 5 Min", "5min"), ("1h", "1h"), ("1d", "1D")]
)
def test_sampling_takes_the_last_price_of_each_interval_that_has_one(sample, rule):
    assert read(TRADES, sample=sample).prices.tolist() == TRADES.groupby(TRADES.index.floor(rule)).last().tolist()


def test_distinct_times_and_weeks_from_monday():
    assert read(TRADES, sample="timestamp").prices.tolist() == TRADES.groupby(level=0).last().tolist()
    assert read(TRADES, sample="1w").prices.tolist() == TRADES.resample("W-SUN").last().tolist()


@pytest.mark.parametrize("sample", ["1m", "0s", "-5s", "", 10])
def test_a_bad_interval_names_good_ones(sample):
    with pytest.raises(urncore.InputError, match="such as 100ms"):
        read(TRADES, sample=sample)


def test_sampling_needs_times():
    with pytest.raises(urncore.InputError, match="Sampling by the clock needs"):
        urncore.forecast(PRICES, sample="1s")


def test_the_scan_gives_what_each_setting_would():
    points = scan_samplings(read(TRADES, sample="1min", skip_gaps=True))
    assert [sampling.sample for sampling in points[:3]] == [None, "timestamp", "100ms"]
    for sampling in points:
        assert sampling.check == urncore.analyze(TRADES, sample=sampling.sample, skip_gaps=True).evidence.checks.prices
