"""The figures and tables of a forecast, for the page, the terminal and the report."""

from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.evidence.worth import Gains
from urncore.inference.direction.gains import Gain
from urncore.inference.forecast.volatility import CONSTANT, CONTESTANTS
from urncore.inference.kappa.paper_fit import MIN_BLOCKS
from urncore.report.facts import Figure, Rows
from urncore.words.forecast.direction import COST_SOURCES, MODEL_NAMES, amount, hit_rates, horizon_name, with_error
from urncore.words.forecast.volatility import NAMES, block_length, clear_winners, gain_of, range_in_prices
from urncore.words.horizons import length
from urncore.words.quantities import capital, counted, rounded

GAIN = "Gain (nats)"
LEARNS_FROM = "Now learns from"


def direction_figures(direction: Direction, evidence: Evidence) -> list[Figure]:
    """The two gains, of one horizon; and the best model's calls of the next move."""
    gains, (leader, guess) = direction.gains, hit_rates(direction)

    def figure(label: str, gain: Gain) -> Figure:
        ticks = f"; {rounded(gain.mean / gains.tick)} ticks" if gains.tick else ""
        return Figure(label, amount(gain.mean, gains), f"± {rounded(gain.standard_error, 1)}{ticks}")

    return [
        figure(f"Gain over {horizon_name(gains, evidence)}", gains.reported.at_once),
        figure("One move late", gains.reported.late),
        Figure("Next move called right", leader, f"at best; {guess} by guessing"),
    ]


def cost_figure(gains: Gains) -> Figure:
    if gains.cost is None:
        return Figure("Cost of a round trip", "Not known", "the file has no quotes and no tick")
    return Figure("Cost of a round trip", amount(gains.cost.amount, gains), COST_SOURCES[gains.cost.source])


def hit_rate_rows(direction: Direction) -> Rows:
    return [
        {"Model": MODEL_NAMES[model], "Called right": f"{rate.share:.1%} ± {rate.standard_error:.1%}"}
        for model, rate in direction.standings.hit_rates.items()
    ]


def gain_rows(gains: Gains, evidence: Evidence) -> Rows:
    return [
        {
            "Held for": length(gains.spans[holding.moves], evidence.pace),
            "Gain per call": with_error(holding.at_once, gains),
            "One move late": with_error(holding.late, gains),
        }
        for holding in gains.holdings
    ]


def volatility_figures(volatility: Volatility, evidence: Evidence) -> list[Figure]:
    """The range for the next block, how often such ranges held, and who won."""
    model = volatility.range_model
    source = f"90%, by {NAMES[model]}"
    if volatility.of_returns:
        source = f"90% for the return, by {NAMES[model]}"
    held = volatility.records[model].coverage
    return [
        Figure(f"Next: {block_length(volatility, evidence)}", range_in_prices(volatility), source),
        Figure("Such ranges held", f"{held:.0%}", f"of {counted(len(volatility.rows), 'time')}"),
        _winner_figure(volatility),
    ]


def _winner_figure(volatility: Volatility) -> Figure:
    winners = [NAMES[model] for model in clear_winners(volatility)]
    at_n = f"at N = {volatility.span.moves}"
    if len(winners) == len(CONTESTANTS):
        return Figure("Tied", "All three", at_n)
    if len(winners) > 1:
        return Figure("Tied", "Two", f"{' and '.join(winners)}, {at_n}")
    return Figure("Clear winner", capital(winners[0]) if winners else "None", at_n)


def volatility_rows(volatility: Volatility, window: int) -> Rows:
    """A row for each model in the contest. GARCH has none if it could never be fitted."""

    def learns_from(model: str) -> str:
        if model not in volatility.contest.on_blocks:
            return f"Last {min(window, len(volatility.rows) + MIN_BLOCKS):,} blocks"
        return "Whole blocks" if volatility.contest.on_blocks[model] else "Every move"

    garch_was_fitted = volatility.contest.without_garch <= len(volatility.rows)
    return [
        {
            "Model": capital(NAMES[model]),
            GAIN: "baseline" if model == CONSTANT else gain_of(volatility, model),
            "Range held": f"{record.coverage:.1%}",
            LEARNS_FROM: learns_from(model),
        }
        for model, record in volatility.records.items()
        if model != "garch" or garch_was_fitted
    ]


def scoring_note(n_blocks: int) -> str:
    return (
        f"Over {n_blocks:,} blocks, each predicted from earlier ones; ± one standard error. "
        "A gain of 0.1 means about 10% more probability on what happened."
    )
