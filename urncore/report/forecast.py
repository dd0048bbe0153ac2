"""The figures and tables of a forecast, for the page, the terminal and the report."""

from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.evidence.worth import Gains
from urncore.inference.forecast.volatility import CONSTANT
from urncore.report.facts import Figure, Listing
from urncore.words.forecast.direction import (
    CAVEAT,
    COST_SOURCES,
    MODEL_NAMES,
    amount,
    hit_rates,
    urn_rank_sentence,
    with_interval,
)
from urncore.words.forecast.volatility import NAMES, block_length, gain_of, range_in_prices
from urncore.words.horizons import length
from urncore.words.quantities import capital, counted, in_a_list, sentences


def direction_figures(direction: Direction) -> list[Figure]:
    """The two gains of the horizon that is reported, and the best model's calls of the next move."""
    gains, (leader, guess) = direction.gains, hit_rates(direction)
    at_once, late = (with_interval(gain, gains)[0] for gain in (gains.reported.gain, gains.reported.late_gain))
    return [
        Figure("Gain at once", at_once, "before the cost"),
        Figure("Gain one move late", late, "before the cost"),
        Figure("Next move called right", leader, f"{guess} by guessing"),
    ]


def cost_figure(gains: Gains) -> Figure:
    if gains.cost is None:
        return Figure("Cost of a round trip", "Not known", "the file has no quotes and no tick")
    source = COST_SOURCES[gains.cost.source] + (", on both legs" if gains.cost.of_two_legs else "")
    return Figure("Cost of a round trip", amount(gains.cost.amount, gains), source)


def hit_rate_listing(direction: Direction) -> Listing:
    rows = [
        {"Model": MODEL_NAMES[model], "Called right": f"{rate.share:.1%} ± {rate.standard_error:.1%}"}
        for model, rate in direction.ranking.hit_rates.items()
    ]
    return Listing("Calling the next move", rows, caption=urn_rank_sentence(direction))


def gains_listing(gains: Gains, evidence: Evidence) -> Listing:
    rows = [
        {
            "Held for": length(gains.spans[holding.moves], evidence.timing),
            "At once": "{} ({})".format(*with_interval(holding.gain, gains)),
            "One move late": "{} ({})".format(*with_interval(holding.late_gain, gains)),
            "Clear": "yes" if gains.is_clear(holding.late_gain) else "",
        }
        for holding in gains.holdings
    ]
    return Listing("Gain per call before the cost, with its 95% interval", rows, caption=CAVEAT)


def volatility_figures(volatility: Volatility, evidence: Evidence) -> list[Figure]:
    """The range for the next block, and how often such ranges held."""
    model = volatility.range_model
    source = f"90%, by {NAMES[model]}"
    if volatility.of_returns:
        source = f"90% for the return, by {NAMES[model]}"
    held = volatility.records[model].coverage
    return [
        Figure(f"Next: {block_length(volatility, evidence)}", range_in_prices(*volatility.range_90), source),
        Figure("Such ranges held", f"{held:.0%}", f"of {counted(len(volatility.rows), 'time')}"),
    ]


def scores_listing(volatility: Volatility) -> Listing:
    """A row for each model in the contest. GARCH has none if it could never be fitted."""
    garch_was_fitted = volatility.contest.without_garch <= len(volatility.rows)
    rows = [
        {
            "Model": capital(NAMES[model]),
            "Gain (nats)": "baseline" if model == CONSTANT else gain_of(volatility, model),
            "Range held": f"{record.coverage:.1%}",
        }
        for model, record in volatility.records.items()
        if model != "garch" or garch_was_fitted
    ]
    on_blocks = [NAMES[model] for model, whole in volatility.contest.on_blocks.items() if whole]
    caption = sentences(
        f"Over {len(volatility.rows):,} blocks, each predicted from earlier ones; ± one standard error.",
        "A gain of 0.1 means about 10% more probability on what happened.",
        f"Whole blocks, and not single moves, now feed {in_a_list(on_blocks)}." if on_blocks else "",
    )
    return Listing("The models' scores", rows, caption=caption)
