import re

import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, directions, jumps, net_directions
from urncore.charts.fit import steps_chart
from urncore.examples import EXAMPLES
from urncore.report.kappa import kappa_figure
from urncore.report.text import analysis_text
from urncore.words.kappas import odds


@pytest.mark.parametrize(
    ("name", "opening", "phrase", "on_the_papers_odds"),
    [
        ("urn", "paper", "Both κs agree with the verdict: each is above zero", "to 1 against coin flips"),
        ("coin", "paper", "Both κs agree with the verdict: each could be zero.", "to 1 for coin flips"),
        ("jumps", "net", "The paper's κ is higher because it splits jumps", "No odds: split jumps raise it"),
        ("bounce", "net", "does not allow for the last move", "No odds: the curve misses the data"),
    ],
)
def test_each_example_opens_on_the_kappa_that_suits_it(name, opening, phrase, on_the_papers_odds):
    analysis = urncore.analyze(EXAMPLES[name].load())
    kappas = analysis.kappas
    assert (kappas.opening.key, kappas.paper.has_odds) == (opening, opening == "paper")
    assert phrase in analysis.kappa_summary
    assert on_the_papers_odds in odds(kappas.paper)
    answer, details = analysis_text(analysis).split("\nDetails\n")
    assert all(kappa_figure(kappa).value in answer for kappa in kappas.both)
    assert all(line.startswith("    ") for line in details.splitlines() if line)


@pytest.mark.parametrize(
    ("moves", "step", "source"),
    [
        (jumps(20_000), 1, "splits jumps into runs"),
        (np.where(np.random.default_rng(1).random(20_000) < 0.6, 1, -1), 2, "takes drift for memory"),
        (directions(20_000, 0.65), 3, "does not allow for the last move"),
    ],
)
def test_an_artefact_falls_away_at_its_own_step(moves, step, source):
    analysis = analyze_moves(moves)
    path = steps_chart(analysis.kappas, analysis.kappas.net, analysis.net).figure["data"][1]["x"]
    assert (min(path[:step]) > 0.15, max(abs(path[step:])) < 0.07) == (True, True)
    assert analysis.kappa_summary.endswith(f"higher because it {source}.")


@pytest.mark.parametrize(("kappa", "persistence", "start"), [(0.3, -0.3, "reverse"), (-0.3, 0.4, "trend")])
def test_a_net_kappa_against_the_verdict_is_tied_to_it_by_the_last_move(kappa, persistence, start):
    moves = net_directions(40_000, kappa, persistence, 0)
    side, verb = ("above", "undo") if kappa > 0 else ("below", "repeat")
    share = np.mean((moves[1:] == moves[:-1]) == (persistence > 0))
    expected = f"The prices {start}, yet the net κ is {side} zero: {share:.0%} of moves {verb} the one before"
    assert analyze_moves(moves).kappa_summary.startswith(expected)


@pytest.mark.parametrize("seed", range(12))
def test_no_kappa_is_said_to_be_zero_beside_an_interval_that_excludes_it(seed):
    analysis = analyze_moves(net_directions(5000, 0.03 * (seed % 6), 0.04 * (seed % 3 - 1), 0, seed=seed))
    subjects = {"each": analysis.kappas.both, "net κ": [analysis.kappas.net], "paper's κ": [analysis.kappas.paper]}
    claims = re.findall(
        r"(each|net κ|paper's κ)(?: κ)? (could be|is too unc|\w+ above|\w+ below)", analysis.kappa_summary
    )
    assert claims
    for subject, claim in claims:
        for low, high in (kappa.posterior.interval for kappa in subjects[subject]):
            assert (low > 0, high < 0) == ("above" in claim, "below" in claim)


def test_bounce_and_a_missed_histogram_get_no_odds():
    bouncing = analyze_moves(net_directions(30_000, -0.45, -0.4, 0))
    assert "as bounce alone can make it" in bouncing.kappa_summary
    spells = analyze_moves(
        np.repeat(directions(100), 200) * np.where(np.random.default_rng(1).random(20_000) < 0.9, 1, -1)
    )
    withheld = [each.to_dict()["kappas"]["net"]["odds_withheld"] for each in (bouncing, spells)]
    assert withheld == ["bounce", "misses_the_data"]


def test_a_spread_that_was_widened_says_so():
    steady, episode = directions(20_000, 0.53), np.concatenate([directions(19_000), directions(1000, 0.95)])
    for moves, widened in ((steady, False), (episode, True)):
        analysis = analyze_moves(moves)
        value = kappa_figure(analysis.kappas.paper).value
        shown = float(re.search(r"± ([0-9.]+)", value)[1])
        assert (shown > 1.4 * analysis.fit.posterior.sd, "widened" in value) == (widened, widened)
