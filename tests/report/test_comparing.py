import numpy as np
from statsmodels.stats.multitest import multipletests

from tests.series import directions, jumps, prices_of
from urncore.analysis import Settings
from urncore.comparison import entries_of
from urncore.report.comparing import CORRECTED, comparison_sentence, comparison_values


def compared(series):
    return [e.evaluated(Settings()) for moves in series for e in entries_of("x", prices_of(moves), {}, False)]


def test_verdicts_are_corrected_as_holm_does():
    entries = compared(directions(2000, repeat, seed) for seed, repeat in enumerate(np.linspace(0.5, 0.56, 30)))
    rows = comparison_values(entries)
    holds = multipletests([row["p"] for row in rows], 0.01, "holm")[0]
    assert [row[CORRECTED] == "holds" for row in rows] == holds.tolist()
    assert "may be chance" in [row[CORRECTED] for row in rows]
    assert f"of 30 series; {holds.sum()} hold after" in comparison_sentence(entries)


def test_the_sizes_mark_tells_jumps_from_memory():
    sizes, memory = comparison_values(compared([jumps(40_000), directions(40_000, 0.68)]))
    assert min(sizes["κ"], memory["κ"]) > 0.3
    assert (abs(sizes["κ"] - sizes["Sizes alone"]) < 0.03, abs(memory["Sizes alone"]) < 1e-9) == (True, True)
