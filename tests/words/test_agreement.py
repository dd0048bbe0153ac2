"""Every direction that a sentence names is one that the figures show, at that horizon and in that stretch."""

import re
from pathlib import Path

import numpy as np
import pytest

import urncore
from tests.series import bouncing, correlated_returns, directions, jumps, net_directions
from urncore.report.text import analysis_text
from urncore.words.stretches import stretch_choices
from urncore.words.verdict import headline

N = 6000
KINDS = {
    "coin flips": lambda seed: jumps(N, seed=seed),
    "slight momentum": lambda seed: correlated_returns(N, 0.05, seed),
    "strong reversal": lambda seed: jumps(N, 0.3, seed),
    "bounce": lambda seed: 100 * np.diff(bouncing(N + 1, seed=seed)),
    "bounce over a pull": lambda seed: 100 * np.diff(bouncing(N + 1, 0.87, seed)),
    "a slow trend": lambda seed: correlated_returns(N, 0, seed) + 0.2 * np.repeat(directions(60, seed=seed + 1), 100),
    "a cycle": lambda seed: np.diff(8 * np.sin(np.arange(N + 1) * np.pi / 12) + correlated_returns(N + 1, 0.95, seed)),
    "the urn under bounce": lambda seed: net_directions(N, 0.45, -0.35, 0, seed=seed),
    "runs that snap back": lambda seed: (
        (s := directions(N, 0.67, seed)) * np.append(1, np.where(s[1:] == s[:-1], 1, 3))
    ),
    "spikes": lambda seed: np.diff(np.repeat(60 * (np.random.default_rng(seed).random(1201) < 0.05), 5))[:N] + jumps(N),
}
NAMES = list(KINDS)
SIGNS = {
    "trend": 1,
    "further": 1,
    "times as far": 1,
    "continue": 1,
    "reverse": -1,
    "less far": -1,
    "undone": -1,
    "reversal": -1,
}
STRETCH_VERDICTS = {"trend": "momentum", "reverse": "reversal", "show no clear memory": "no_memory"}
MANUAL = (Path(__file__).parents[2] / "docs/results.md").read_text(encoding="utf-8")


def mixtures(first, second):
    """One kind alone, the two added up, one after the other, and one inside the other."""
    a, b = KINDS[first](NAMES.index(second)), KINDS[second](20 + NAMES.index(first))
    return [a, a + b, np.r_[a, b], np.r_[a[:3000], b[:3000], a[3000:], a[:3000]]]


@pytest.mark.parametrize("first", KINDS)
def test_sentences_agree_with_the_figures(first):
    for second in NAMES[NAMES.index(first) % 2 :: 2]:
        for moves in mixtures(first, second):
            prices = 50_000 + np.cumsum(moves)
            analysis = urncore.analyze(prices, n_steps=10)
            assert f"| {headline(analysis.evidence)} |" in MANUAL
            assert len(re.findall(r"\.( |$)", analysis.summary)) <= 3
            assert not re.search("in runs|feedback|as the paper says", analysis_text(analysis))
            check_horizons(analysis)
            check_rates(analysis, np.diff(prices))
            check_stretches(analysis, prices)


def check_horizons(analysis):
    check, first = analysis.evidence.checks.prices, analysis.summary.split(". ")[0]
    horizons = {horizon.moves: horizon for horizon in check.horizons}
    named = set()
    for clause in first.split(", but "):
        moves, word = re.search(r"[Oo]ver ([\d,]+) price changes", clause), re.search("|".join(SIGNS), clause)
        if moves and word:
            assert horizons[int(moves[1].replace(",", ""))].z * SIGNS[word[0]] > 2, clause
            named.add(SIGNS[word[0]])
        elif "of moves go" in clause:
            named.add(1 if "same way" in clause else -1)
            assert horizons[2].side in named, clause
    if check.found and not analysis.evidence.void:
        assert named >= {horizon.side for horizon in check.horizons} - {0}, first


def check_rates(analysis, changes):
    up = changes[changes != 0] > 0
    if rate := re.search(r"([\d.]+)% of moves go (the same|against)", analysis.summary):
        repeats = np.mean(up[1:] == up[:-1])
        assert float(rate[1]) == pytest.approx(100 * (repeats if rate[2] == "the same" else 1 - repeats), abs=0.51)
        assert analysis.evidence.checks.directions.verdict == ("momentum" if rate[2] == "the same" else "reversal")


def check_stretches(analysis, prices):
    told = re.findall("|".join(STRETCH_VERDICTS), analysis.summary.partition("Tested in parts")[2])
    title = headline(analysis.evidence)
    faded = "has faded" in analysis.summary
    assert faded == (analysis.evidence.recent is not None and analysis.evidence.recent.state == "faded")
    assert bool(told) == (("at times" in title or "comes and goes" in title) and not faded)
    if told:
        buttons = stretch_choices(analysis.evidence, analysis.series).values()
        alone = [urncore.analyze(prices, n_steps=10, **options).verdict for options in buttons]
        assert alone == [STRETCH_VERDICTS[words] for words in told]
        assert len(set(alone)) > 1
        assert "at times" not in title or analysis.verdict in alone
