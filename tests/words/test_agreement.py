"""Every direction that a sentence names is one that the figures show, at that horizon and in that stretch."""

import math
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import urncore
from tests.series import after, bouncing, correlated_returns, directions, every, jumps, net_directions
from urncore.report.text import analysis_text
from urncore.words.stretches import stretch_choices
from urncore.words.verdict import headline

pytestmark = pytest.mark.slow  # it fuzzes; `test_sentences.py` has each sentence once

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
STRETCH_VERDICTS = {"trended": "momentum", "tended to reverse": "reversal", "showed no clear memory": "no_memory"}
FIGURE = re.compile(r"\d{4}-\d\d(?:-\d\d)?(?: \d\d:\d\d)?|\d\d:\d\d|\d[\d,]*(?:\.\d+)?(?:%| [a-z]+)?")
SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}
MANUAL = (Path(__file__).parents[2] / "docs/results.md").read_text(encoding="utf-8")


def mixtures(first, second):
    """One kind alone, the two added up, one after the other, and one inside the other."""
    a, b = KINDS[first](NAMES.index(second)), KINDS[second](20 + NAMES.index(first))
    return [a, a + b, np.r_[a, b], np.r_[a[:3000], b[:3000], a[3000:], a[:3000]]]


@pytest.mark.parametrize("first", KINDS)
def test_sentences_agree_with_the_figures(first):
    for second in NAMES[NAMES.index(first) % 3 :: 3]:
        for moves in mixtures(first, second):
            prices = 50_000 + np.cumsum(moves)
            analysis = urncore.analyze(prices, n_steps=10)
            assert f"| {manual_form(analysis.headline)} |" in MANUAL
            assert len(analysis.summary.split()) <= 55
            assert not re.search("in runs|feedback|as the paper says", analysis_text(analysis))
            check_sizes(analysis, prices)
            check_stretches(analysis, prices)


def manual_form(title):
    """The manual lists each form of headline once, for a trend in the present tense."""
    title = re.sub("trended|tended to reverse|reverse", "trend", title)
    return title.replace(", then trend", ", then reverse").replace("faintly trend", "faintly reverse")


def check_sizes(analysis, prices):
    """Each share is that of the changes over their recent size, at the scale and in the direction that it names."""
    returns = np.diff(np.log(prices[np.append(True, np.diff(prices) != 0)]))
    sizes = np.abs(returns)
    recent = lfilter([0.03], [1, -0.97], sizes, zi=[0.97 * sizes[:50].mean()])[0]
    walk = np.cumsum(returns / np.append(sizes[:50].mean(), recent[:-1]))
    told = set()
    for sentence in analysis.summary.split(". "):
        if size := re.search(r"(under )?(\d+)% .*(undone|carrie[sd] on)", sentence):
            moves = re.search(r"[Oo]ver (\d+) moves", sentence)
            q = int(moves[1]) if moves else 1
            changes, sign = walk[q:] - walk[:-q], -1 if size[3] == "undone" else 1
            correlation = np.corrcoef(changes[q:], changes[:-q])[0, 1]
            assert sign * correlation == pytest.approx(0 if size[1] else int(size[2]) / 100, abs=0.025 + q / 1000), (
                sentence
            )
            told.add("momentum" if sign > 0 else "reversal")
    assert told == {scale["shows"] for scale in analysis.to_dict()["checks"]["scales"]} - {None}


def figures_in(result):
    """Each way in which a summary may write a figure of this JSON."""
    checks, prices = result["checks"], result["checks"]["prices"]
    links = [link for link in checks["scales"] + checks["hours"]["slots"] if link["shows"]]
    found = {f"{max(abs(link['correlation']), 0.01):.0%}" for link in links}
    found |= {slot["start"] for slot in checks["hours"]["slots"]}
    found |= {f"{prices['n_moves']:,} moves", f"{prices['volatility_factor'] or 0:.1f} times"}
    found |= {f"{100 * (prices['band'] or 0):#.2g}%"}
    for digits in (2, 3):
        least = math.ceil((prices["detectable_correlation"] or 0) * 10**digits) / 10**digits
        found |= {f"{least:.{digits}f} from", f"{least:.{digits}f} would"}
    for scale in checks["scales"]:
        found |= {f"{scale['moves']} {unit}" for unit in ("moves", "trading")} | {f"{scale['rows']} trading"}
        for unit, size in SECONDS.items():
            counts = [float(f"{scale['seconds'] / size:.{figures}g}") for figures in (1, 2)]
            found |= {f"{count:g} {unit}{plural}" for count in counts for plural in ("", "s")}
    moments = [part["last_time"] for part in checks["stability"]["stretches"]]
    moments += [checks["recent"]["first_time"]] if checks["recent"] else []
    return found | {
        moment.replace("T", " ")[start:stop]
        for moment in moments
        for start, stop in ((0, 7), (0, 10), (0, 16), (11, 16))
    }


@pytest.mark.parametrize("clock", ["days", "minutes", "trades"])
def test_each_figure_in_a_summary_is_in_the_json(clock):
    quoted = set()
    for first, second in zip(NAMES, NAMES[3:] + NAMES[:3], strict=True):
        for moves in [*mixtures(first, second), KINDS[first](0)[:250]]:
            prices = 50_000 + np.cumsum(moves)
            if clock == "trades":
                series = pd.Series(prices, after(np.random.default_rng(0).exponential(2, len(prices))))
            else:
                series = every(prices, "B" if clock == "days" else "min")
            result = urncore.analyze(series, n_steps=10).to_dict()
            figures = set(FIGURE.findall(result["summary"]))
            assert figures <= figures_in(result), result["summary"]
            quoted |= figures
    assert len(quoted) > 40


def check_stretches(analysis, prices):
    told = re.findall("|".join(STRETCH_VERDICTS), analysis.summary.partition("Tested in parts")[2])
    title = headline(analysis.evidence)
    faded = analysis.evidence.recent is not None and analysis.evidence.recent.state == "faded"
    assert "comes and goes" in title or "seem" in title or ("used to" in title) == faded
    assert bool(told) == (("at times" in title or "comes and goes" in title) and not faded)
    if told:
        buttons = stretch_choices(analysis.evidence, analysis.series).values()
        alone = [urncore.analyze(prices, n_steps=10, **options).verdict for options in buttons]
        assert alone == [STRETCH_VERDICTS[words] for words in told]
        assert len(set(alone)) > 1
        assert "at times" not in title or analysis.verdict in alone
