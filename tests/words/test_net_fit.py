import numpy as np
import pytest

import urncore
from tests.series import analyze_moves, directions, jumps, net_directions
from urncore.charts.fit import steps_chart
from urncore.examples import EXAMPLES
from urncore.report.kappa import finding, view_figures
from urncore.report.text import analysis_text


@pytest.mark.parametrize(
    ("name", "opening", "phrase", "on_the_papers_odds"),
    [
        ("urn", "paper", "lean the way they have been going", "The urn against coin flips"),
        ("coin", "paper", "Nothing clear shows beyond the last move.", "The urn against coin flips"),
        ("jumps", "net", "The paper's κ can come from split jumps", "Split jumps raise this κ"),
        ("bounce", "net", "from the last move", "The curve misses the data"),
    ],
)
def test_each_example_opens_on_the_view_that_suits_it(name, opening, phrase, on_the_papers_odds):
    analysis = urncore.analyze(EXAMPLES[name].load())
    odds = view_figures(analysis, "paper")[1]
    assert analysis.kappas.opening == opening
    assert phrase in finding(analysis)
    assert on_the_papers_odds in odds.detail
    assert (odds.value == "Not given") == (opening == "net")
    answer, details = analysis_text(analysis).split("\nDetails\n")
    assert (answer.count("N = 20)"), view_figures(analysis, opening)[0].value in answer) == (1, True)
    assert all(line.startswith("    ") for line in details.splitlines() if line)


@pytest.mark.parametrize(
    ("moves", "step", "source"),
    [
        (jumps(20_000), 1, "split jumps"),
        (np.where(np.random.default_rng(1).random(20_000) < 0.6, 1, -1), 2, "drift"),
        (directions(20_000, 0.65), 3, "the last move"),
    ],
)
def test_an_artefact_falls_away_at_its_own_step(moves, step, source):
    analysis = analyze_moves(moves)
    path = steps_chart(analysis.kappas, "net").figure["data"][1]["x"]
    assert (min(path[:step]) > 0.15, max(abs(path[step:])) < 0.07) == (True, True)
    assert finding(analysis).endswith(f"can come from {source}.")


def test_bounce_and_a_missed_histogram_get_no_odds():
    bouncing = analyze_moves(net_directions(30_000, -0.45, -0.4, 0))
    assert "no evidence of a pull" in finding(bouncing)
    spells = analyze_moves(
        np.repeat(directions(100), 200) * np.where(np.random.default_rng(1).random(20_000) < 0.9, 1, -1)
    )
    assert [view_figures(each, "net")[1].value for each in (bouncing, spells)] == ["Not given"] * 2
    assert "The curve misses" in view_figures(spells, "net")[1].detail


def test_the_papers_view_shows_the_wider_interval_where_one_episode_has_all_the_evidence():
    steady, episode = directions(20_000, 0.53), np.concatenate([directions(19_000), directions(1000, 0.95)])
    for moves, robust in ((steady, False), (episode, True)):
        analysis = analyze_moves(moves)
        shown = float(view_figures(analysis, "paper")[0].value.split("± ")[1])
        assert (shown > 1.4 * analysis.fit.posterior.sd) == robust
