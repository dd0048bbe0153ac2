from dataclasses import replace

import pytest

import urncore
from urncore.model.market import Recipe
from urncore.pipeline.experiment import analyze_recipe, file_of, recipe_like, repeat
from urncore.ui.address import parse_recipe
from urncore.words.simulation import describe_repeats, left_out, lesson


@pytest.mark.parametrize(
    ("recipe", "says"),
    [
        (Recipe(0.45), "Both fits come near the true κ."),
        (Recipe(jump_size=1.8), "too high, because it splits jumps into runs. The net κ stays near"),
        (Recipe(drift=0.2), "too high, because it takes drift for memory"),
        (Recipe(0.3, persistence=-0.4), "too low, because it does not allow for the last move"),
        (Recipe(0.45, spread=2), "Bounce reaches further than the last move, and both κs miss"),
        (Recipe(spread=1), "the net κ misses"),
        (Recipe(0.25, n_moves=400), "Too little data: the net κ could be anywhere from −0."),
        (Recipe(0.45, clustering=1), "Spells change the sizes of jumps"),
        (Recipe(n_steps=100, n_moves=200), "takes 1,000 moves"),
        (Recipe(drift=1), "one way only"),
    ],
)
def test_the_lesson_is_read_off_the_results(recipe, says):
    analysis = analyze_recipe(recipe)
    assert says in lesson(recipe, analysis.kappas if analysis.fits else None, analysis.evidence)


def test_a_miss_without_a_cause_in_the_recipe_is_put_down_to_chance():
    analysis = analyze_recipe(Recipe(0.45))
    assert lesson(Recipe(0.2), analysis.kappas if analysis.fits else None, analysis.evidence).startswith(
        "This run is an unlucky one"
    )


def test_the_recipes_file_gives_the_same_figures():
    recipe = Recipe(0.2, 30, 5000, jump_size=3, spread=1)
    simulated, read = (
        analyze_recipe(recipe).to_dict(),
        urncore.analyze(file_of(recipe), n_steps=30, tick_size=0.25).to_dict(),
    )
    assert [simulated[key] for key in ("headline", "kappas", "ticks")] == [
        read[key] for key in ("headline", "kappas", "ticks")
    ]


def test_repeats_scatter_around_the_truth_as_widely_as_the_posterior_says():
    recipe = Recipe(0.3, n_moves=5000)
    runs = [repeat(recipe, number) for number in range(40)]
    assert not {run.net for run in runs} & {repeat(replace(recipe, seed=1), number).net for number in range(3)}
    text = describe_repeats([run.found_memory for run in runs], [run.paper for run in runs], [run.net for run in runs])
    assert text.startswith("The verdict found memory in 40 of 40 runs")
    mean, spread = map(float, text.removesuffix(".").rpartition(" is ")[2].split("±"))
    assert (mean, spread) == pytest.approx((0.3, analyze_recipe(recipe).net.posterior.sd), abs=0.02)


def test_a_files_own_fit_gives_its_recipe_back_and_says_what_it_leaves_out():
    truth = Recipe(0.3, 10, 250_000, persistence=-0.2, drift=0.1, jump_size=1.5)
    analysis = analyze_recipe(truth)
    like = recipe_like(analysis, analysis.net)
    assert vars(like) == pytest.approx(vars(replace(truth, n_moves=200_000)), abs=0.021)
    assert "all but 200,000 of its moves" in left_out(like, analysis.net, analysis.evidence, True)


def test_in_an_address_a_value_out_of_range_has_its_default_and_a_notice():
    recipe, notice = parse_recipe({"kappa": "−0.3", "n_moves": "1e9", "spread": "1.5", "drift": "x", "seed": "7"})
    assert recipe == Recipe(-0.3, seed=7)
    assert "n_moves must be a whole number from 200 to 200,000, so 20,000 is used" in notice
    assert notice.count("must be") == 3
