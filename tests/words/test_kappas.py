import re

import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, directions, jumps, net_directions
from urncore.charts.fit import steps_chart
from urncore.examples import EXAMPLES
from urncore.report.kappa import kappa_figure, paper_listing
from urncore.report.text import analysis_text
from urncore.words.kappa.kappas import odds
from urncore.words.quantities import signed
from urncore.words.steps import fit_result


@pytest.mark.parametrize(
    ("name", "opening", "phrase", "on_the_papers_odds"),
    [
        (
            "urn",
            "paper",
            "a run tends to go on: net κ = 0.4",
            "Over a million to 1 that it is not zero",
        ),
        ("coin", "paper", "could be coin flips", "to 1 that it is zero"),
        ("jumps", "net", "The paper's κ is higher because it splits jumps", "No odds: split jumps raise it"),
        ("bounce", "net", "does not allow for the last move", "No odds: the curve misses the data"),
    ],
)
def test_each_example_opens_on_the_kappa_that_suits_it(name, opening, phrase, on_the_papers_odds):
    analysis = urncore.analyze(EXAMPLES[name].file)
    kappas = analysis.kappas
    assert (kappas.opening.key, kappas.paper.has_odds) == (opening, opening == "paper")
    assert phrase in analysis.kappa_summary
    assert on_the_papers_odds in odds(kappas.paper)
    answer, details = analysis_text(analysis).split("\nDetails\n")
    assert all(kappa_figure(kappa, False).value in answer for kappa in kappas.both)
    assert len(re.findall(" to 1|No odds|even odds", answer)) == 1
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
        (20_000, (0, 0, 0), "coin_flips", "The ups and downs could be", "Ups and downs like coin flips"),
        (20_000, (0, 0, 0.1), "coin_flips", "a biased coin (5", "Ups and downs like coin flips"),
        (20_000, (0, -0.3, 0), "last_move", "% of moves turn back on the last. Allowing", "Only the last move"),
        (20_000, (0, 0.1, 0), "last_move", "% of moves go the same way", "Only the last move"),
        (20_000, (0.4, -0.3, 0), "urn", "a run tends to go on: net κ = 0.", "Net κ = 0."),
        (20_000, (-0.4, 0.3, 0), "urn", "tends to be pulled back: net κ = −0.", "Net κ = −0."),
        (900, (0.5, 0, 0), "urn", "too few moves to check that fit", "Net κ = 0."),
    ],
)
def test_the_simplest_model_that_describes_the_ticks_is_named(n, parameters, model, sentence, card):
    analysis = analyze_moves(net_directions(n, *parameters))
    assert (analysis.to_dict()["net_fit"]["described_by"], sentence in analysis.kappa_summary) == (model, True)
    assert fit_result(analysis.kappas, analysis.kappas.paper, analysis.net).startswith(card)
    turning, up = np.mean(np.diff(analysis.ticks.moves) != 0), np.mean(analysis.ticks.moves > 0)
    assert any(
        f"{share:.0%}" in analysis.kappa_summary
        for share in ([up] if analysis.net.drifts and model == "coin_flips" else [turning, 1 - turning])
    )


def test_bounce_and_a_missed_histogram_get_no_odds():
    bouncing = analyze_moves(net_directions(30_000, -0.45, -0.4, 0))
    assert "as they do in bounce" in bouncing.kappa_summary
    spells = analyze_moves(
        np.repeat(directions(100), 200) * np.where(np.random.default_rng(1).random(20_000) < 0.9, 1, -1)
    )
    withheld = [each.to_dict()["kappas"]["net"]["odds_withheld"] for each in (bouncing, spells)]
    assert withheld == ["bounce", "misses_the_data"]


def test_a_spread_that_was_widened_says_so():
    steady, episode = directions(20_000, 0.53), np.concatenate([directions(19_000), directions(1000, 0.95)])
    for moves, widened in ((steady, False), (episode, True)):
        analysis = analyze_moves(moves)
        value = kappa_figure(analysis.kappas.paper, False).value
        shown = float(re.search(r"± ([0-9.]+)", value)[1])
        assert (shown > 1.4 * analysis.fit.posterior.sd, "widened" in value) == (widened, widened)


def sized_by_turn(repeat, turn_size, n=8000):
    """Directions that repeat so often, where a move that turns is so many times as large as one that does not."""
    onward = np.random.default_rng(0).random(n) < repeat
    return np.cumprod(np.where(onward, 1, -1)) * np.where(onward, 100, round(100 * turn_size))


@pytest.mark.parametrize(
    ("moves", "verdict", "sentence"),
    [
        (
            sized_by_turn(0.47, 47 / 53),
            "no_memory",
            "alternate slightly (53% turn back on the last), too little to show",
        ),
        (sized_by_turn(2 / 3, 2), "no_memory", "repeat (67% go the same way as the last). That does not show in the"),
        (sized_by_turn(0.6, 4), "reversal", "The reversal shows once the sizes of moves count."),
        (sized_by_turn(0.5, 2), "reversal", "The reversal does not show in ups and downs alone"),
    ],
)
def test_the_fits_sentence_can_follow_the_headline(moves, verdict, sentence):
    analysis = urncore.analyze(1e6 + np.cumsum(moves))
    assert (analysis.verdict, sentence in analysis.kappa_summary) == (verdict, True), analysis.kappa_summary


@pytest.mark.parametrize(
    ("moves", "answer"),
    [
        (urncore.simulate(0.46, 20, 500).ravel(), "Yes at N = 20, but not at every N."),
        (urncore.simulate(0.2, 20, 2000).ravel(), "In part: κ is above zero, but smaller."),
        (jumps(20_000), "Only in appearance."),
        (directions(20_000), "No."),
        (urncore.simulate(-0.4, 20, 500).ravel(), "No."),
        (urncore.simulate(0.3, 20, 11, seed=1).ravel(), "The data cannot tell."),
    ],
)
def test_whether_the_papers_result_holds(moves, answer):
    listing = paper_listing(analyze_moves(moves))
    assert listing.lead.startswith(f"{answer} In S&P 500 futures"), listing.lead
    assert f"gives {signed(analyze_moves(moves, n_steps=10).kappas.paper.posterior.mean, 2)}" in listing.lead
