import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import after, bouncing, compounded, correlated_returns, csv_of, directions, every, prices_of, read
from urncore.evidence.sampling_scan import curing_sample, scan_samplings
from urncore.report.text import analysis_text


def cure_for(source, **options):
    analysis = urncore.analyze(source, **options)
    return curing_sample(scan_samplings(analysis.series), analysis.evidence, analysis.series.sample)


def trades(n):
    """Roll's model at five trades a second. Sampled every k trades, its ratio over two moves is 1 − 1/(k + 2)."""
    return pd.Series(bouncing(n), after(np.random.default_rng(0).exponential(0.2, n)))


def test_the_scan_skips_intervals_that_drop_few_prices():
    pauses = ([10] * 19 + [0]) * 150
    rows = zip(after(pauses), 100 + correlated_returns(3000, 0).cumsum() / 10, strict=True)
    assert [sampling.sample for sampling in scan_samplings(read(csv_of("time,price", rows)))] == [None, "1min"]
    assert [sampling.sample for sampling in scan_samplings(read(every(prices_of(directions(3000)), "D")))] == [
        None,
        "1w",
    ]


def test_the_finest_sampling_at_which_bounce_has_faded_is_offered_and_cures_it():
    assert cure_for(trades(60_000)) == cure_for(trades(60_000), sample="1s") == "10s"
    assert "Try --sample=10s" in " ".join(analysis_text(urncore.analyze(trades(60_000))).split())
    assert urncore.analyze(trades(60_000), sample="10s").verdict == "no_memory"
    assert cure_for(trades(60_000), sample="10s") is None


def test_losing_the_verdict_for_lack_of_data_is_not_fading():
    assert urncore.analyze(trades(8000), sample="10s").verdict == "no_memory"
    assert cure_for(trades(8000)) is None


@pytest.mark.parametrize(
    ("series", "cause", "sample"),
    [
        (every(50 + 15 * np.sin(np.arange(4800) * np.pi / 12) + correlated_returns(4800, 0.95), "h"), "cycle", "1d"),
        (every(compounded(correlated_returns(6000, 0.3))), "averaging", None),
    ],
)
def test_a_cycle_is_sampled_once_a_day_and_averaging_is_never_hidden(series, cause, sample):
    assert (urncore.analyze(series).evidence.causes[0], cure_for(series)) == (cause, sample)
