"""The words for κ, from figures on either side of what decides them."""

import math
from dataclasses import replace

import numpy as np
import pytest

import urncore
from tests.words.records import analysed, evidence, kappa
from urncore.inference.kappa.block_check import BlockCheck
from urncore.inference.kappa.kappas import Distortion, Doubt, Kappas
from urncore.model.market import Recipe
from urncore.words import simulation, steps
from urncore.words.kappa import kappas, paper_fit


def net(kappa=0.3, persistence=0):
    """The net fit of prices that the urn describes."""
    return urncore.analyze(urncore.simulate_prices(kappa, persistence=persistence, seed=1)).net


def both(paper=None, net=None, distortion=None):
    net = net or kappa(0.2)
    return Kappas(paper or kappa(0.4, is_net=False), net, net, distortion)


def ticks(n_moves, **more):
    return replace(analysed().ticks, moves=np.ones(n_moves, int), **more)


def diagnosis(shuffled_sd=0.1, null_variance_ratio=1, at_limit=False, drift=0.2, p_value=0.5):
    """Of blocks that are three times as wide as coin flips'."""
    return replace(
        analysed().diagnosis,
        exact=replace(analysed().fit, at_limit=at_limit),
        block_check=BlockCheck(3, null_variance_ratio, 1, shuffled_sd),
        fit_p_value=p_value,
        drift=drift,
        lopsided=True,
    )


def test_an_estimate_has_digits_enough_for_its_spread():
    assert [kappas.estimate(kappa(0.1234, sd), 2) for sd in (0.0051, 0.0049, 0)] == [
        "0.12 ± 0.01",
        "0.123 ± 0.005",
        "0.123400 ± 0.000000",
    ]
    assert kappas.estimate(kappa(-0.49, at_limit=True)) == "−0.5, its limit"
    assert [kappas.widening(kappa(0, sandwich_factor=2.6, at_limit=limit)) for limit in (False, True)] == [
        "widened 2.6×",
        "",
    ]
    assert [kappas.long_name(kappa(0, is_net=False, method=method))[17:] for method in ("exact", "histogram")] == [
        "",
        ", by histogram",
    ]


@pytest.mark.parametrize(
    ("odds", "is_net", "said"),
    [
        (1.24, True, "About even odds that it is zero"),
        (1.26, True, "Only 1.3 to 1 that it is not zero"),
        (1 / 1.26, True, "1.3 to 1 that it is zero"),
        (31, False, "31 to 1 that it is not zero"),
    ],
)
def test_the_odds(odds, is_net, said):
    assert kappas.odds(kappa(0, ln_odds=math.log(odds), is_net=is_net)) == said


@pytest.mark.parametrize(
    ("chosen", "own", "truth", "card"),
    [
        (kappa(0.4, is_net=False), kappa(0.2), {}, "The paper's κ = 0.40 ± 0.01"),
        (kappa(0.4, is_net=False, ln_odds=0), kappa(0.2), {}, "Net κ = 0.20 ± 0.01"),
        (kappa(0.2), kappa(0.2, ln_odds=0), {}, "No clear κ"),
        (kappa(0.2), kappa(0.2), {"kappa": -0.3, "persistence": -0.3}, "Like bounce"),
    ],
)
def test_the_card_shows_a_kappa_only_where_it_can_be_stood_behind(chosen, own, truth, card):
    assert steps.fit_result(both(net=own), chosen, net(**truth)) == card


def test_moves_that_make_no_step_are_counted():
    reasons = [steps.ticks_reason(ticks(count, reason="Why."), evidence()) for count in (1000, 997)]
    assert reasons == ["Why.", "3 of the 1,000 moves do not reach the next tick, and make no step. Why."]


@pytest.mark.parametrize(
    ("n_ticks", "tick", "advice"),
    [
        (20, 1, "N = 2 would do."),
        (19, 1, "Use a smaller tick."),
        (19, 0.25, "Use more data."),
        (19, None, "Use more data."),
    ],
)
def test_too_few_blocks(n_ticks, tick, advice):
    few = ticks(n_ticks, tick_size=tick, detected_tick_size=0.25)
    assert paper_fit.block_shortage(few, 30, 10).text.endswith(f"10 blocks of N = 30 need 300. {advice}")


def test_too_few_moves_for_the_net_fit():
    assert [[each.value for each in paper_fit.net_shortage(n, 20).remedies] for n in (99, 100)] == [[], [10]]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"shuffled_sd": 0}, "No block holds more than one move, so κ means nothing."),
        ({"shuffled_sd": 0, "drift": 1}, ""),
        ({"at_limit": True}, "The blocks are wider than any κ can make them."),
        (
            {"p_value": 0.004},
            "The urn misses the histogram's shape (p = 0.004): it has no drift, and 60.0% of the steps are up.",
        ),
        (
            {"p_value": 0.004, "null_variance_ratio": 1.5},
            "The urn misses the histogram's shape (p = 0.004), so κ is only a rough summary.",
        ),
    ],
)
def test_warnings_about_the_papers_fit(changes, said):
    assert "".join(each.message for each in paper_fit.fit_cautions(ticks(1000), 20, diagnosis(**changes))) == said


@pytest.mark.parametrize(
    ("gap", "sd", "misses"),
    [
        (0.029, 0.001, False),
        (0.031, 0.001, True),
        (0.059, 0.02, False),
        (0.061, 0.02, True),
        (0.069, 0.03, False),
        (0.071, 0.03, True),
        (0.099, 0.05, False),
    ],
)
def test_a_miss_is_clear_and_large_enough_for_a_lesson(gap, sd, misses):
    assert simulation.misses(kappa(0.2 + gap, sd), 0.2) == misses


@pytest.mark.parametrize(
    ("truth", "sd", "vague"), [(0.3, 0.099, False), (0.3, 0.101, True), (0.03, 0.02, False), (0.031, 0.02, True)]
)
def test_an_interval_says_little_if_it_is_wide_or_holds_zero_too(truth, sd, vague):
    lesson = simulation.lesson(Recipe(truth), both(kappa(truth), kappa(truth, sd)), evidence())
    assert lesson.startswith("Too little data") == vague


def test_one_run_has_no_spread_and_a_whole_recipe_leaves_out_no_moves():
    assert simulation.describe_repeats([True], [0.1], [0.2]) == "The verdict found memory in 1 of 1 run."
    said = simulation.left_out(Recipe(n_moves=1000), net(), evidence(), split=False)
    assert said.endswith("beyond the last move and the sizes of its moves.")


@pytest.mark.parametrize(("raises", "because"), [(True, ", because it splits jumps into runs"), (False, "")])
def test_a_miss_is_put_down_only_to_what_pushes_that_way(raises, because):
    kappas_found = both(distortion=Distortion(Doubt.JUMPS, raises))
    said = simulation.lesson(Recipe(0.2, jump_size=2, clustering=1), kappas_found, evidence())
    assert said == f"The paper's κ is too high{because}. The net κ stays near the truth."
