"""The figures and tables of a forecast, for the page, the terminal and the report."""

from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.inference.forecast.volatility import CONSTANT
from urncore.inference.kappa.paper_fit import MIN_BLOCKS
from urncore.report.facts import Figure, Rows
from urncore.words.direction import COST_SOURCES, MODEL_NAMES, amount, hit_rates, with_error
from urncore.words.horizons import length
from urncore.words.quantities import capital, counted, rounded
from urncore.words.volatility import NAMES, block_length, clear_winner, gain_of, range_in_prices

GAIN = "Gain (nats)"
LEARNS_FROM = "Now learns from"


def direction_figures(direction: Direction) -> list[Figure]:
    holding, (leader, guess) = direction.reported, hit_rates(direction)
    at_once, late = [f"± {rounded(holding.at_once.standard_error, 1)}"], []
    if direction.tick:
        at_once.append(f"{rounded(holding.in_prices[0] / direction.tick)} ticks")
        late.append(f"{rounded(holding.in_prices[1] / direction.tick)} ticks")
    late.append(f"cost {amount(direction.cost.amount, direction)}" if direction.cost else "cost not known")
    return [
        Figure("Called right", leader, f"A guess: {guess}"),
        Figure("Gain per call", amount(holding.at_once.mean, direction), "; ".join(at_once)),
        Figure("One move late", amount(holding.late.mean, direction), capital("; ".join(late))),
    ]


def cost_figure(direction: Direction) -> Figure:
    if direction.cost is None:
        return Figure("Cost of a round trip", "Not known", "the file has no quotes and no tick")
    return Figure("Cost of a round trip", amount(direction.cost.amount, direction), COST_SOURCES[direction.cost.source])


def hit_rate_rows(direction: Direction) -> Rows:
    return [
        {"Model": MODEL_NAMES[model], "Called right": f"{rate.share:.1%} ± {rate.standard_error:.1%}"}
        for model, rate in direction.standings.hit_rates.items()
    ]


def gain_rows(direction: Direction, evidence: Evidence) -> Rows:
    return [
        {
            "Held for": length(direction.spans[holding.moves], evidence.pace),
            "Gain per call": with_error(holding.at_once, direction),
            "One move late": with_error(holding.late, direction),
        }
        for holding in direction.holdings
    ]


def volatility_figures(volatility: Volatility, evidence: Evidence) -> list[Figure]:
    model, winner = volatility.leader, clear_winner(volatility)
    held = volatility.records[model].coverage
    return [
        Figure(f"Next: {block_length(volatility, evidence)}", range_in_prices(volatility), f"90%, by {NAMES[model]}"),
        Figure("Such ranges held", f"{held:.0%}", f"of {counted(len(volatility.rows), 'time')}"),
        Figure("Clear winner", capital(NAMES[winner]) if winner else "None", "on past data"),
    ]


def volatility_rows(volatility: Volatility, window: int) -> Rows:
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
