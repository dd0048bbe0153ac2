"""What a simulation teaches. Each sentence is read off the results, and held against the recipe's truth."""

from collections.abc import Sequence

import numpy as np

from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Kappa, Kappas
from urncore.inference.kappa.net_fit import NetFit, moves_needed
from urncore.model.market import Recipe
from urncore.words.kappa.kappas import SOURCES
from urncore.words.quantities import counted, in_a_list, sentences, signed

NEAR = 0.03  # so small a miss is not worth a lesson, however sharp the estimate
FAR = 0.07  # so large a miss is, even at two standard deviations
VAGUE = 0.4  # the width of a 95% interval that says little


def misses(kappa: Kappa, truth: float) -> bool:
    gap, sd = abs(kappa.posterior.mean - truth), kappa.posterior.sd
    return gap > max(3 * sd, NEAR) or gap > max(2 * sd, FAR)


def lesson(recipe: Recipe, kappas: Kappas | None, evidence: Evidence) -> str:
    """Which of the two κs comes near the truth, and why the other does not."""
    if evidence.flaw and evidence.flaw.one_way:
        return "The price moves one way only, so there is no κ to find."
    if evidence.flaw:
        return "The prices leap to and fro too widely to pass for one instrument's. Use a smaller bounce."
    if kappas is None or kappas.net is None:
        needed = moves_needed(recipe.n_steps)
        return f"At N = {recipe.n_steps} the net fit takes {needed:,} moves. Use more moves, or a smaller N."
    idle = "Spells change the sizes of jumps, so add some." if recipe.clustering and recipe.jump_size == 1 else ""
    return sentences(_against_the_truth(recipe, kappas, kappas.net), idle)


def _against_the_truth(recipe: Recipe, kappas: Kappas, net: Kappa) -> str:
    truth, paper = recipe.kappa, kappas.paper
    if misses(net, truth):
        # Of the ingredients, only bounce lies outside the net model.
        why = "Bounce reaches further than the last move" if recipe.spread else "This run is an unlucky one"
        who = "both κs miss" if misses(paper, truth) else "the net κ misses"
        return f"{why}, and {who} the true κ."

    low, high = net.posterior.interval
    unclear = high - low > VAGUE or (low <= 0 <= high and abs(truth) > NEAR)
    too_little = f"the net κ could be anywhere from {signed(low, 2)} to {signed(high, 2)}"
    if unclear and recipe.n_steps == 2:
        return f"At N = 2 the urn cannot be told from the last move, so {too_little}. Raise N."
    if misses(paper, truth):
        too_high, distortion = paper.posterior.mean > truth, kappas.distortion
        source = distortion.source if distortion and distortion.raises == too_high else None
        because = f", because {SOURCES[source]}" if source else ""
        stays = f"With so little to go on, {too_little}." if unclear else "The net κ stays near the truth."
        return f"The paper's κ is too {'high' if too_high else 'low'}{because}. {stays}"
    return f"Too little data: {too_little}." if unclear else "Both fits come near the true κ."


def describe_repeats(found: Sequence[bool], paper: Sequence[float], net: Sequence[float]) -> str:
    """How often the verdict found memory, and where each κ has fallen."""
    estimates = [
        f"{name} is {signed(float(np.mean(values)), 2)}\u00a0±\u00a0{np.std(values):.2f}"
        for name, values in (("the paper's κ", paper), ("the net κ", net))
        if len(values) > 1
    ]
    fell = f"From run to run, {' and '.join(estimates)}." if estimates else ""
    return sentences(f"The verdict found memory in {sum(found)} of {counted(len(found), 'run')}.", fell)


def left_out(recipe: Recipe, net: NetFit, evidence: Evidence, split: bool) -> str:
    """What a recipe that was taken from a file's fit does not have of that file. `split` is true if its jumps were."""
    lacks = ["its times", "any calm and wild spells", "any bounce beyond the last move"]
    if not split:
        lacks.append("the sizes of its moves")
    if recipe.n_moves < evidence.n_moves:
        lacks.append(f"all but {recipe.n_moves:,} of its moves")
    fit = "best fit, which misses its data" if net.misses else "own fit"
    return f"This recipe is your series' {fit}. It leaves out {in_a_list(lacks)}."
