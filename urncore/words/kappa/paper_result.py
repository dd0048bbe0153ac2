"""Whether the paper's result holds for a series: a κ near 0.46 at every N, which jumps and bounce do not explain."""

from collections.abc import Sequence

from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.scans import PaperRow
from urncore.words.kappa.kappas import estimate
from urncore.words.quantities import in_a_list, sentences, signed

NEAR = 0.1  # to the paper's κ. Its own two methods differ by up to as much


def describe_paper_result(table: Sequence[PaperRow], net: Kappa | None, split: bool) -> str:
    """The answer, then the figures. `split` is true if jumps were split, as the paper does."""
    rows = [row for row in table if row.n is None]
    lengths = in_a_list([str(row.kappa.n_steps) for row in rows])
    theirs = in_a_list([f"{row.reported:.2f}" for row in rows])
    ours = in_a_list([signed(row.kappa.posterior.mean, 2) for row in rows])
    method = "Fitted their way" if split else "With one step for each move"
    return sentences(
        _answer(rows, net),
        f"In S&P 500 futures, Kim & Jo found κ = {theirs} at N = {lengths}. {method}, this series gives {ours}.",
        _net_of_artefacts(net) if net and any(row.kappa.sign > 0 for row in rows) else "",
    )


def _answer(rows: Sequence[PaperRow], net: Kappa | None) -> str:
    """Judged at N = 20, on which the paper dwells, or else at the only N that there are blocks for."""
    main = rows[:2][-1]
    if main.kappa.sign <= 0:
        return "The data cannot tell." if all(_reaches(row.kappa, row) for row in rows) else "No."
    if net is None or (net.sign <= 0 and _reaches(net, main)):
        return "The data cannot tell."
    if net.sign <= 0:
        return "Only in appearance." if _reaches(main.kappa, main) else "No."
    if not net.has_odds:
        return "In part: κ is above zero, but the urn does not describe the data."
    if not (_reaches(main.kappa, main) and _reaches(net, main)):
        return "In part: κ is above zero, but smaller."
    everywhere = all(_reaches(row.kappa, row) for row in rows)
    return "Yes." if everywhere else f"Yes at N = {main.kappa.n_steps}, but not at every N."


def _reaches(kappa: Kappa, row: PaperRow) -> bool:
    """Whether its interval comes near the paper's figure."""
    return kappa.posterior.interval[1] > row.reported - NEAR


def _net_of_artefacts(net: Kappa) -> str:
    return f"Net of jumps, bounce and drift, κ at N = {net.n_steps} is {estimate(net, 2)}."
