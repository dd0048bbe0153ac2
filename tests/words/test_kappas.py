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
from urncore.words.steps import fit_result


@pytest.mark.parametrize(
    ("name", "opening", "phrase", "on_the_papers_odds"),
    [
        (
            "urn",
            "paper",
            "The urn describes these ticks: apart from the last move, they lean the way",
            "to 1 against coin flips",
        ),
        ("coin", "paper", "Coin flips describe", "to 1 for coin flips"),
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


@pytest.mark.parametrize(
    ("n", "parameters", "model", "sentence", "card"),
    [
        (20_000, (0, 0, 0), "coin_flips", "Coin flips describe", "Like coin flips"),
        (20_000, (0, 0, 0.1), "coin_flips", "Coin flips, with a drift, describe", "Like coin flips"),
        (
            20_000,
            (0, -0.3, 0),
            "last_move",
            "the next tends to undo it, and the urn adds nothing",
            "Only the last move",
        ),
        (20_000, (0, 0.1, 0), "last_move", "the next tends to repeat it", "Only the last move"),
        (20_000, (0.4, -0.3, 0), "urn", "they lean the way", "Net κ = 0."),
        (20_000, (-0.4, 0.3, 0), "urn", "they lean against the way", "Net κ = −0."),
        (900, (0, -0.4, 0), "last_move", "checking a fit takes 1,000 moves", "Only the last move"),
    ],
)
def test_the_simplest_model_that_describes_the_ticks_is_named(n, parameters, model, sentence, card):
    analysis = analyze_moves(net_directions(n, *parameters))
    assert (analysis.to_dict()["net_fit"]["described_by"], sentence in analysis.kappa_summary) == (model, True)
    assert fit_result(analysis.kappas, analysis.kappas.paper, analysis.net).startswith(card)


def test_bounce_and_a_missed_histogram_get_no_odds():
    bouncing = analyze_moves(net_directions(30_000, -0.45, -0.4, 0))
    assert "bounce alone can give such a κ" in bouncing.kappa_summary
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
