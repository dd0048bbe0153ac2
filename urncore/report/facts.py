"""The figures and tables that the pages, the terminal and the report all show, worded once."""

from dataclasses import dataclass

from urncore.evidence.verdict import Evidence
from urncore.evidence.volatility import Volatility
from urncore.inference.forecast.volatility import CONSTANT
from urncore.inference.kappa.paper_fit import MIN_BLOCKS
from urncore.inference.significance import verdict_of
from urncore.inference.verdict.checks import Checks
from urncore.inference.verdict.lo_mackinlay import LoMacKinlay
from urncore.pipeline.forecasting import Forecast
from urncore.words.quantities import counted, format_p, signed
from urncore.words.tick_contest import MODEL_NAMES
from urncore.words.verdict import LABELS
from urncore.words.volatility import NAMES, block_length, capital, clear_winner, gain_of, range_in_prices

Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str


def forecast_figures(volatility: Volatility, evidence: Evidence) -> list[Figure]:
    """What an analyst wants first."""
    model, winner = volatility.leader, clear_winner(volatility)
    held = volatility.records[model].coverage
    return [
        Figure(
            f"Next: {block_length(volatility, evidence)}", range_in_prices(volatility), f"90% range, by {NAMES[model]}"
        ),
        Figure("Such ranges held", f"{held:.0%}", f"of {counted(len(volatility.rows), 'time')}"),
        Figure("Did best", capital(NAMES[winner]) if winner else "No winner", "on past data"),
    ]


def check_figures(checks: Checks) -> list[Figure]:
    named = {"Prices": checks.prices, "Directions alone": checks.directions, "Beyond 8 moves": checks.long_range}
    found = [(name, check.verdict, check.p_value) for name, check in named.items()]
    found.append(
        ("Through time", "nearly " * checks.stability.slight + checks.stability.verdict, checks.stability.p_value)
    )
    return [Figure(name, LABELS.get(verdict, verdict), "" if p is None else format_p(p)) for name, verdict, p in found]


def cross_check_figure(test: LoMacKinlay | None, verdict: str) -> Figure:
    name = "Lo–MacKinlay variance ratio"
    if test is None:
        return Figure(name, "Not defined", "It needs more rows, and changes that differ from each other")
    found = verdict_of(test.z, test.p_value)
    reading = (
        "It agrees with the verdict"
        if found == verdict
        else (f"It reads as {found.replace('_', ' ')}; it has one horizon, and wild periods weigh more")
    )
    return Figure(
        name,
        f"{test.variance_ratio:.2f}",
        f"On {test.on} over {test.horizon} rows; {format_p(test.p_value)}. {reading}",
    )


def volatility_rows(volatility: Volatility, window: int) -> Rows:
    def learns_from(model: str) -> str:
        if model not in volatility.contest.on_blocks:
            return f"Last {min(window, len(volatility.rows) + MIN_BLOCKS):,} blocks"
        return "Whole blocks" if volatility.contest.on_blocks[model] else "Every move"

    unmade = {"garch"} if volatility.contest.without_garch > len(volatility.rows) else set()
    return [
        {
            "Model": capital(NAMES[model]),
            "Gain (nats per block)": "baseline" if model == CONSTANT else gain_of(volatility, model),
            "90% range held": f"{record.coverage:.1%}",
            "Now learns from": learns_from(model),
        }
        for model, record in volatility.records.items()
        if model not in unmade
    ]


def scoring_note(n_blocks: int) -> str:
    return (
        f"Over {n_blocks:,} blocks, each predicted from earlier ones; ± one standard error. "
        "A gain of 0.1 means about 10% more probability on what happened."
    )


def tick_rows(forecast: Forecast) -> Rows:
    return [
        {
            "Model": MODEL_NAMES[model].capitalize(),
            "Gain (nats per block)": (
                "baseline" if model == "bernoulli" else f"{signed(record.gain)} ± {record.standard_error:.3f}"
            ),
            "90% range held": f"{record.coverage:.1%}",
            "It should have held": f"{record.claimed:.1%}",
        }
        for model, record in forecast.records.items()
    ]
