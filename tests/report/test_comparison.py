import numpy as np
import pytest
from statsmodels.stats.multitest import multipletests

import urncore
from tests.series import directions, jumps, prices_of
from urncore.pipeline.analysis import Settings
from urncore.pipeline.sources import entries_of
from urncore.report.comparison import BEYOND, CORRECTED, comparison_sentence, comparison_values


def compared(series):
    return [e.evaluated(Settings()) for moves in series for e in entries_of("x", prices_of(moves), {}, False)]


def test_verdicts_are_corrected_as_holm_does():
    entries = compared(directions(2000, repeat, seed) for seed, repeat in enumerate(np.linspace(0.5, 0.56, 30)))
    rows = comparison_values(entries)
    holds = multipletests([row["p"] for row in rows], 0.01, "holm")[0]
    assert [row[CORRECTED] == "holds" for row in rows] == holds.tolist()
    assert "may be chance" in [row[CORRECTED] for row in rows]
    assert f"of 30 series; {holds.sum()} hold after" in comparison_sentence(entries)


def test_the_net_kappa_tells_jumps_from_the_urn():
    sizes, urn = comparison_values(compared([jumps(40_000), urncore.simulate(0.45, 20, 2000).ravel()]))
    assert (sizes["Net κ"], urn["Net κ"]) == pytest.approx((0, 0.45), abs=0.05)
    assert (sizes[BEYOND], urn[BEYOND]) == ("nothing shows", "leans onward")


def test_a_verdict_comes_with_its_cause():
    averages = np.random.default_rng(0).standard_normal(21_000).cumsum().reshape(-1, 21).mean(axis=1)
    rows = comparison_values(compared([np.diff(averages), jumps(1000, seed=1)]))
    assert [(row["Verdict"], row["Likely cause"]) for row in rows] == [
        ("trend", "averaged or stale"),
        ("no memory", None),
    ]
