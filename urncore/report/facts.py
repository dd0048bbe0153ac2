"""The figures and tables that the pages, the terminal and the report all show, worded once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from urncore.forecasting import Forecast
from urncore.inference.checks import Checks, verdict_of
from urncore.inference.contest import CONSTANT
from urncore.inference.findings import Findings
from urncore.inference.fits import MIN_BLOCKS, Fit
from urncore.inference.lo_mackinlay import LoMacKinlay
from urncore.inference.robustness import PaperRow
from urncore.inference.sampler import Chain
from urncore.volatility import Volatility
from urncore.words.forecast import MODEL_NAMES
from urncore.words.quantities import evidence_in_words, format_odds, format_p, signed
from urncore.words.verdict import LABELS
from urncore.words.volatility import NAMES, capital, gain_of

Rows = list[dict[str, str]]
AT_LIMIT = "At its limit"


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str


def kappa_figure(fit: Fit, findings: Findings) -> Figure:
    posterior, name = fit.posterior, f"κ ({fit.method} fit, N = {fit.n_steps})"
    if findings.at_limit:
        return Figure(name, AT_LIMIT, f"The fit stops at {signed(posterior.mean)}")
    kind = "Robust 95%:" if findings.stretch(fit) > 1 else "95% interval"
    return Figure(name, _estimate(fit, findings.stretch(fit)), f"{kind} {_interval(findings.interval(fit))}")


def evidence_figure(fit: Fit, findings: Findings) -> Figure:
    evidence = fit.posterior.ln_bayes_factor
    detail = evidence_in_words(evidence)
    if findings.at_limit:
        detail = "But neither it nor Bernoulli fits"
    elif findings.overconfident:
        detail = "Overstated"
        detail += f": nearer {format_odds(fit.robust_posterior.ln_bayes_factor)}" * (fit.method == "exact")
    return Figure("Bayes factor for the urn", format_odds(evidence), detail)


def key_figures(fit: Fit, findings: Findings) -> list[Figure]:
    return [kappa_figure(fit, findings), evidence_figure(fit, findings)]


def check_figures(checks: Checks) -> list[Figure]:
    named = {"Prices": checks.prices, "Directions alone": checks.directions, "Beyond 8 moves": checks.long_range}
    return [
        Figure(name, LABELS[check.verdict], "" if check.p_value is None else format_p(check.p_value))
        for name, check in named.items()
    ]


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


def _estimate(fit: Fit, stretch: float = 1) -> str:
    sd = stretch * fit.posterior.sd
    digits = 3 if sd >= 0.0005 else 5
    return f"{signed(fit.posterior.mean, digits)} ± {sd:.{digits}f}"


def _interval(ends: tuple[float, float]) -> str:
    return " to ".join(map(signed, ends))


def sampler_rows(fit: Fit, chain: Chain) -> Rows:
    def row(name: str, mean: float, sd: float, interval: Sequence[float]) -> dict[str, str]:
        ends = " to ".join(signed(end, 4) for end in interval)
        return {"From": name, "Mean": signed(mean, 4), "Standard deviation": f"{sd:.4f}", "95% interval": ends}

    draws = chain.draws
    return [
        row("Quadrature", fit.posterior.mean, fit.posterior.sd, fit.posterior.interval),
        row("emcee", draws.mean(), draws.std(), np.quantile(draws, [0.025, 0.975]).tolist()),
    ]


def sampler_sentence(chain: Chain) -> str:
    length = "long enough" if chain.long_enough else "too short, so rely on the quadrature"
    return (
        f"{len(chain.draws):,} draws after burn-in, worth {chain.effective_samples:,.0f} independent ones; "
        f"{chain.acceptance:.0%} of proposals accepted. "
        f"The autocorrelation time is {chain.autocorrelation_time:.1f} steps: "
        f"by emcee's rule of fifty, the chain is {length}."
    )


def paper_rows(rows: Sequence[PaperRow]) -> Rows:
    table = []
    for row in rows:
        fit = row.fit
        # The posterior is highest at a bound when the data would take it further.
        limited = abs(fit.posterior.mode) == 0.5
        table.append(
            {
                "Estimate": f"κ′ at n = {row.n}, N = 20" if row.n else f"κ at N = {fit.n_steps}",
                "Method": fit.method,
                "This file": f"{AT_LIMIT} ({signed(fit.posterior.mode, 1)})" if limited else _estimate(fit),
                "ε": "" if limited else signed(fit.posterior.mean / fit.n_steps, 4),
                "ln BF": signed(fit.posterior.ln_bayes_factor, 1),
                "Paper's futures": f"{row.reported:.2f}",
            }
        )
    return table


def volatility_rows(volatility: Volatility, window: int) -> Rows:
    def learns_from(model: str) -> str:
        if model not in volatility.contest.on_blocks:
            return f"The last {min(window, len(volatility.rows) + MIN_BLOCKS):,} blocks"
        return "Whole blocks" if volatility.contest.on_blocks[model] else "Every move"

    return [
        {
            "Model": capital(NAMES[model]),
            "Gain (nats per block)": "baseline" if model == CONSTANT else gain_of(volatility, model),
            "90% range held": f"{record.coverage:.1%}",
            "Now learns from": learns_from(model),
        }
        for model, record in volatility.records.items()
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
