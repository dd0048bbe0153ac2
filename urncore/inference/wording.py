"""The verdict in plain sentences."""

import math
from dataclasses import dataclass

from urncore.inference.cautions import format_p
from urncore.inference.fits import Fit
from urncore.inference.memory import LEVEL, NOTABLE_RATIO, Directions, Memory
from urncore.inference.robustness import beyond_the_model
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks

STRONG_EVIDENCE = math.log(10)


@dataclass(frozen=True)
class Findings:
    n_steps: int
    memory: Memory
    directions: Directions
    fit_p_value: float | None
    bounce: bool

    @property
    def at_limit(self) -> bool:
        return beyond_the_model(self.memory, self.n_steps)

    @property
    def drifts(self) -> bool:
        """Whether an excess of one direction widens the blocks noticeably."""
        return self.directions.drift**2 * (self.n_steps - 1) > NOTABLE_RATIO - 1


def headline(findings: Findings | None) -> str:
    if findings is None:
        return "Too little data to tell"
    if not findings.memory.testable:
        return "Nothing to test"
    return {
        "momentum": "These prices trend",
        "reversal": "These prices reverse",
        "no_memory": "No memory detected",
    }[findings.memory.verdict]


def describe(findings: Findings, fit: Fit) -> str:
    """What the prices do and how strongly; why κ seems to disagree, if it does; and whether the urn fits."""
    return " ".join(filter(None, [_behaviour(findings), _disagreement(findings, fit), _model_fit(findings)]))


def _behaviour(findings: Findings) -> str:
    memory, directions = findings.memory, findings.directions
    if directions.up_share in (0, 1):
        way = "rises" if directions.up_share else "falls"
        return f"The price only ever {way}, so there is no order of ups and downs in which to look for memory."
    if not memory.testable:
        return "No block holds more than one move, so memory cannot show. Use direction only, or a larger tick."
    blocks = f"{findings.n_steps}-tick blocks"
    if memory.verdict == "no_memory":
        coin = "flips of a biased coin" if findings.drifts else "coin flips"
        limit = "with this little data only very strong memory could have shown"
        if memory.detectable < 1:
            size = _percent(memory.detectable)
            limit = f"this much data would usually have revealed a change of {size} in the variance of {blocks}"
        lean = f"The directions of the moves look like {coin}"
        if memory.p_value < 0.05:
            lean = (
                f"The moves lean towards {'trend' if memory.z > 0 else 'reversal'}, but too little to rule out {coin}"
            )
        return f"{lean} ({format_p(memory.p_value)}); {limit}."
    change = memory.variance_ratio / memory.shuffled_mean - 1
    strength = "faint" if abs(change) < 0.15 else "clear" if abs(change) < 0.5 else "strong"
    tendency = "continue" if memory.verdict == "momentum" else "be undone"
    cause = ", much as when trades bounce between the bid and the ask (bid-ask bounce)" if findings.bounce else ""
    return (
        f"Moves have a {strength} tendency to {tendency}{cause}: the variance of {blocks} is {_percent(abs(change))} "
        f"{'higher' if change > 0 else 'lower'} than with the directions shuffled ({format_p(memory.p_value)})."
    )


def _disagreement(findings: Findings, fit: Fit) -> str:
    memory, (low, high) = findings.memory, fit.posterior.interval
    verdict, evidence = memory.verdict, fit.posterior.ln_bayes_factor
    sized = memory.widened_by_sizes
    if not memory.testable:
        return ""
    if low > 0 and verdict != "momentum":
        if sized:
            # Where the moves lean towards trend, memory may have a share in κ too.
            cause = "mainly" if memory.z > 0 and memory.p_value < 0.05 else "only"
            return f"κ is positive {cause} because moves of several ticks are split into runs of equal steps."
        if findings.drifts:
            return f"κ is positive because of drift: {_up_ticks(findings)}."
    if verdict == "momentum" and sized and low > 0:
        return "κ overstates it, because moves of several ticks are split into runs of equal steps."
    if verdict == "reversal" and high >= 0 and (sized or findings.drifts):
        return f"κ misses it, because {'splitting moves of several ticks' if sized else 'drift'} pushes κ up."
    if verdict == "no_memory" and (low > 0 or high < 0):
        if fit.method != "exact" and evidence > STRONG_EVIDENCE:
            return "κ's interval excludes 0, but this method's error bars can be too narrow; compare the exact fit."
        return "κ's 95% interval excludes 0, but the verdict asks for more: 99%, against shuffled directions."
    if verdict != "no_memory" and (low <= 0 <= high or (high < 0) != (verdict == "reversal")):
        return "κ does not show it, because κ measures against a fair coin and the check against these moves shuffled."
    if verdict != "no_memory" and evidence < STRONG_EVIDENCE:
        return "The Bayes factor is less sure, because it weighs every κ from −0.5 to 0.5 and this effect is small."
    return ""


def _model_fit(findings: Findings) -> str:
    if findings.at_limit:
        return "The blocks lie beyond anything that the urn model can produce."
    if findings.fit_p_value is None:
        return "There are too few blocks to judge whether the urn model describes them."
    if findings.fit_p_value < LEVEL:
        if findings.directions.lopsided and not findings.memory.widened_by_sizes:
            return f"The urn model does not describe the blocks well: it has no drift, and {_up_ticks(findings)}."
        return "The urn model does not describe the blocks well."
    return "The urn model is consistent with the distribution of the blocks."


def _up_ticks(findings: Findings) -> str:
    return f"{(1 + findings.directions.drift) / 2:.1%} of the ticks are up"


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.02 else f"{share:.1%}"


def workable_n(ticks: Ticks, blocks: int) -> int | None:
    """The largest N that gives this many blocks."""
    return ticks.n_ticks // blocks if ticks.n_ticks >= 2 * blocks else None


def describe_shortage(series: PriceSeries, ticks: Ticks, n_steps: int, blocks: int) -> str:
    if series.prices.min() == series.prices.max():
        subject = "There is only one price" if len(series.prices) == 1 else "The price never changes"
        return f"{subject}, so there are no ticks to test. Check the price column, or use a longer period."
    n = workable_n(ticks, blocks)
    remedy = f"N = {n} would do, though only very strong memory could show" if n else "No N would do: use more data"
    coarse = ticks.tick_size is not None and ticks.tick_size != ticks.detected_tick_size
    return (
        f"The prices give {ticks.n_ticks:,} tick{'s' * (ticks.n_ticks != 1)}, and {blocks} blocks of N = {n_steps} "
        f"need {blocks * n_steps:,}. {remedy}.{' A smaller tick size would give more ticks.' * coarse}"
    )


def evidence_in_words(ln_bayes_factor: float) -> str:
    """On Jeffreys' scale, with steps at 3, 10, 30 and 100."""
    grades = ((100, "Decisive"), (30, "Very strong"), (10, "Strong"), (3, "Moderate"), (1, "Weak"))
    grade = next(word for factor, word in grades if abs(ln_bayes_factor) >= math.log(factor))
    return f"{grade} evidence for {'the urn over Bernoulli' if ln_bayes_factor > 0 else 'Bernoulli over the urn'}"


def format_odds(ln_bayes_factor: float) -> str:
    """The Bayes factor as odds of the urn to Bernoulli; it can be far too large for a float."""
    size = abs(ln_bayes_factor)
    if size < math.log(1e5):
        odds = f"{math.exp(size):,.{int(size < STRONG_EVIDENCE)}f}"
    else:
        odds = "10" + str(round(size / math.log(10))).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{odds} : 1" if ln_bayes_factor >= 0 else f"1 : {odds}"
