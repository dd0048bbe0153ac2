"""The paper's claims beside values computed on the spot."""

from fractions import Fraction
from functools import cache

from urncore.evidence.volatility import contest_volatility
from urncore.examples import EXAMPLES
from urncore.inference.forecast.volatility import BLOCKWISE
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW
from urncore.model.distribution import pmf, support, variance_limit
from urncore.model.moments import fourth_moment, kurtosis, step_autocorrelation, variance
from urncore.model.paper import fourth_moment_series, generating_function, variance_limit_series, variance_series
from urncore.pipeline.forecasting import predict_direction
from urncore.pipeline.sources import analyze, load_series
from urncore.report.facts import Rows
from urncore.words.forecast.direction import MODEL_NAMES
from urncore.words.forecast.volatility import gain_of
from urncore.words.kappa.kappas import estimate, short_name


@cache
def claims() -> Rows:
    """Each claim of the paper, beside what is computed here and how to read the two."""
    closed = float(generating_function(Fraction(2, 5), 20, Fraction(11, 10)))
    rows = [
        (
            "Futures ticks have memory, with κ near 0.46",
            f"Simulated coin flips with jumps: {_kappas('jumps')}. Simulated urn walk: {_kappas('urn')}",
            "Not shown by that fit. Splitting jumps into ticks gives such a κ with no memory at all.",
        ),
        (
            "The urn can predict volatility, in contrast to ARMA and GARCH",
            f"Nats a block over constant volatility. S&P 500: {_gains('sp500')}. "
            f"Simulated urn walk at κ = 0.45: {_gains('urn')}",
            "Not shown. The urn's own walks have a steady volatility, which leaves nothing to predict; and in real "
            "prices it misses calm and wild spells.",
        ),
        (
            "The urn says which way the next step leans",
            f"Calls that were right. Simulated urn walk at κ = 0.45: {_calls('urn')}. WTI oil, daily: {_calls('wti')}",
            "Holds on its own walks. In daily oil no model beats a guess. Forecast tests your own file.",
        ),
        (
            "A closed form for the generating function",
            f"Z(1.1) = {closed:.10f} from the closed form, {pmf(0.4, 20) @ 1.1 ** support(20):.10f} from the recursion",
            "Holds, in exact arithmetic. In floating point the sum cancels badly.",
        ),
        (
            "A series for the variance",
            f"{variance_series(0.4, 20):.2f} from the series, {variance(0.4, 20):.2f} exactly",
            "Right as far as it goes. It stops at κ², so it falls short at large κ.",
        ),
        (
            "A series for the fourth moment",
            f"{fourth_moment_series(0.4, 20):,.0f} from the series, {fourth_moment(0.4, 20):,.0f} exactly",
            "Likewise.",
        ),
        (
            "H = 2.23 and 0.63 at κ = ±0.4",
            f"H² = {variance_limit_series(0.4):.2f} and {variance_limit_series(-0.4):.2f} from the series, "
            f"{variance_limit(0.4):.3f} and {variance_limit(-0.4):.3f} exactly",
            "The paper's figures are H², from the series.",
        ),
        (
            "The kurtosis tends to 3",
            ", ".join(f"{kurtosis(0.4, n):.3f} at N = {n:,}" for n in (20, 100, 1000)),
            "Holds, from below. The model is wider or narrower than Bernoulli; it has no heavy tails.",
        ),
        (
            "The correlation of steps is stationary",
            ", ".join(f"{step_autocorrelation(0.4, 20, n, 1):.4f} at n = {n}" for n in (1, 19)) + " (lag 1)",
            "Not quite: it grows along the walk, at the same order, 1/N, as the correlation itself.",
        ),
    ]
    return [{"The paper": claim, "We find": finding, "Computed here": figures} for claim, figures, finding in rows]


def _kappas(example: str) -> str:
    kappas = analyze(EXAMPLES[example].file).kappas
    return ", ".join(f"{short_name(kappa).lower()} {estimate(kappa, 2)}" for kappa in kappas.both)


def _gains(example: str) -> str:
    """Each model's gain in the volatility contest on this example, as one line."""
    volatility = contest_volatility(load_series(EXAMPLES[example].file, {}), 20, DEFAULT_WINDOW)
    names = {"urn": "urn", "garch": "GARCH", BLOCKWISE: "a constant on whole blocks"}
    return ", ".join(f"{name} {gain_of(volatility, model)}" for model, name in names.items()) if volatility else "none"


def _calls(example: str) -> str:
    """Each model's share of right calls on this example, as one line."""
    direction = predict_direction(analyze(EXAMPLES[example].file))
    rates = direction.ranking.hit_rates if direction else {}
    return ", ".join(f"{MODEL_NAMES[model].lower()} {rate.share:.1%}" for model, rate in rates.items())
