"""The parts of a result as plain types. Every key here is a promise to programs that read the JSON."""

import math
from collections.abc import Mapping, Sequence
from copy import deepcopy
from itertools import pairwise
from typing import Any

import numpy as np

from urncore.evidence.recent import Recent
from urncore.evidence.verdict import Evidence
from urncore.inference.kappa.kappas import Kappa, Kappas
from urncore.inference.kappa.model_check import ModelCheck
from urncore.inference.kappa.net_fit import NetFit
from urncore.inference.kappa.paper_fit import Fit
from urncore.inference.kappa.posterior import Posterior
from urncore.inference.kappa.sampler import Chain
from urncore.inference.verdict.profile import Link
from urncore.pipeline.origin import OPTIONS_VERSION, Origin
from urncore.prices.events import SetAside
from urncore.prices.series import Pair, PriceSeries
from urncore.prices.skipped import LINES_LISTED
from urncore.prices.ticks import Ticks
from urncore.words.cautions import Caution
from urncore.words.kappa.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.profile import hour_name

Json = dict[str, Any]


def stored_dict(origin: Origin) -> Json:
    return {"options_version": OPTIONS_VERSION, "options": deepcopy(dict(origin.options))}


def figure_dict(evidence: Evidence) -> Json | None:
    link = evidence.profile.figure
    return None if link is None else {"moves": link.moves, **_link(link)}


def checks_dict(evidence: Evidence, series: PriceSeries) -> Json:
    """The JSON's `checks`: each test of memory, with its verdict and its figures."""
    checks = evidence.checks
    named = {"prices": checks.prices, "directions": checks.directions, "long_range": checks.long_range}
    result: Json = {name: {"verdict": check.verdict.value, "p_value": check.p_value} for name, check in named.items()}
    if evidence.untestable:
        result = {name: {"verdict": evidence.verdict.value, "p_value": None} for name in named}
    result["prices"]["horizons"] = [
        {
            "moves": h.moves,
            "variance_ratio": h.variance_ratio,
            "z": h.z,
            "seconds": evidence.timing.spans[h.moves].seconds,
        }
        for h in checks.prices.horizons
    ]
    result["prices"]["volatility_factor"] = evidence.volatility_factor
    result["prices"]["n_moves"] = evidence.n_moves
    detectable = checks.prices.detectable if checks.prices.horizons else math.inf
    result["prices"]["detectable_correlation"] = detectable if math.isfinite(detectable) else None
    result["prices"]["band"] = evidence.price_range.band
    parts = [
        {
            **times_dict(series, evidence.edges[p.first], evidence.edges[p.stop]),
            "n_moves": p.stop - p.first,
            "variance_ratio": p.variance_ratio,
        }
        for p in checks.stability.parts
    ]
    stretches = [
        {
            **times_dict(series, stretch.first, stretch.last),
            "n_moves": stretch.check.n_moves,
            "verdict": stretch.check.verdict.value,
        }
        for stretch in evidence.stretches
    ]
    return (
        result
        | profile_dict(evidence, series)
        | {
            "recent": _recent_dict(evidence.recent, series) if evidence.recent else None,
            "stability": {
                "verdict": checks.stability.verdict.value,
                "p_value": checks.stability.p_value,
                "moves": checks.stability.horizon,
                "parts": parts,
                "stretches": stretches,
            },
        }
    )


def profile_dict(evidence: Evidence, series: PriceSeries) -> Json:
    """The correlation by scale, by date and by hour. The result's tables have the same rows."""
    profile, hours = evidence.profile, evidence.profile.hours
    leading = profile.leading.moves if profile.scales else None
    scales = [{**vars(evidence.timing.spans[link.moves]), **_link(link)} for link in profile.scales]
    parts = [
        {**times_dict(series, first, last), "n_moves": stop - start, **_link(link)}
        for ((start, first), (stop, last)), link in zip(pairwise(evidence.edges.items()), profile.by_date, strict=False)
    ]
    slots = [{"start": hour_name(slot.hour), "n_moves": slot.n_moves, **_link(slot.link)} for slot in hours.slots]
    return {
        "scales": scales,
        "dates": {"moves": leading, "parts": parts},
        "hours": {"verdict": hours.verdict.value, "p_value": hours.p_value, "moves": leading, "slots": slots},
    }


def _link(link: Link) -> Json:
    low, high = link.interval
    return {
        "correlation": link.correlation,
        "standard_error": link.standard_error,
        "z": link.z,
        "shows": link.shows.value if link.shows else None,
        "low": low,
        "high": high,
    }


def _recent_dict(recent: Recent, series: PriceSeries) -> Json:
    return {
        "state": recent.state,
        "verdict": recent.check.verdict.value,
        "p_value": recent.check.p_value,
        "first_time": times_dict(series, recent.first, -1)["first_time"],
        "n_moves": recent.n_moves,
    }


def times_dict(series: PriceSeries, first: int, last: int) -> Json:
    ends = (None, None) if series.dates is None else np.datetime_as_string(series.dates[[first, last]], "s").tolist()
    return {"first_time": ends[0], "last_time": ends[1]}


def warnings_list(cautions: Sequence[Caution]) -> list[Json]:
    return [{"code": caution.code, "message": caution.text} for caution in cautions]


def ticks_dict(ticks: Ticks, n_steps: int) -> Json:
    return {
        "mode": ticks.mode,
        "reason": ticks.reason,
        "tick_size": ticks.tick_size,
        "detected_tick_size": ticks.detected_tick_size,
        "n_moves": len(ticks.moves),
        "n_ticks": ticks.n_ticks,
        "n_blocks": ticks.n_ticks // int(n_steps),
    }


def input_dict(series: PriceSeries) -> Json:
    reading = series.reading
    return {
        "n_prices": len(series.prices),
        "first_price": float(series.prices[0]),
        "last_price": float(series.prices[-1]),
        "price_column": reading.price_column,
        "values": reading.values,
        "time_column": reading.time_column,
        **times_dict(series, 0, -1),
        "time_zone": reading.time_zone,
        "pair": _pair_dict(series.pair) if series.pair else None,
        "order": reading.order,
        "symbol": reading.symbol,
        "symbols": list(reading.symbols),
        "table": reading.table,
        "skipped": [{"reason": s.reason, "count": s.count, "lines": list(s.lines)} for s in reading.skipped],
        "set_aside": _set_aside_list(series.set_aside),
        "notes": list(reading.notes),
        "guesses": [
            {"code": guess.code, "message": guess.words, "undo": guess.undo and {guess.undo.option: guess.undo.value}}
            for guess in reading.guesses
        ],
    }


def _pair_dict(pair: Pair) -> Json:
    return {
        "name": pair.name,
        "legs": list(pair.names),
        "combine": pair.combine,
        "sample": pair.sample,
        "rows_lost": list(pair.lost),
    }


def _set_aside_list(records: Sequence[SetAside]) -> list[Json]:
    """An entry for each code, under which both rows and moves may have been set aside."""
    entries = []
    for code in dict.fromkeys(record.code for record in records):
        own = [record for record in records if record.code == code]
        entries.append(
            {
                "code": code,
                "rows": sum(record.count for record in own if record.dropped),
                "moves": sum(record.count for record in own if not record.dropped),
                "lines": np.sort(np.concatenate([record.lines for record in own]))[:LINES_LISTED].tolist(),
            }
        )
    return entries


def fit_dict(fit: Fit, chain: Chain | None) -> Json:
    result = _kappa(fit.posterior, chain) | {"epsilon": fit.posterior.mean / fit.n_steps}
    if fit.method == "exact":
        result["robust_interval"] = list(fit.robust_interval)
    if fit.method == "autocorrelation":
        result["caveat"] = AUTOCORRELATION_CAVEAT
    return result


def net_dict(net: NetFit, chain: Chain | None) -> Json:
    return {
        "finding": net.finding,
        **_kappa(net.posterior, chain),
        "persistence": net.persistence,
        "drift": net.drift,
        "n_moves": net.n_moves,
        "histogram_distance": net.match.distance,
        "histogram_matches": net.match.close,
        "model_check": _model_check(net.model_check),
        "described_by": net.described_by.value,
    }


def _model_check(check: ModelCheck) -> Json:
    columns = check.data.x, check.data.mean, check.model, check.data.sd
    lags = [
        {"lag": lag, "data": data, "model": model, "error": error}
        for lag, data, model, error in zip(*(column.tolist() for column in columns), strict=True)
    ]
    return {"verdict": check.outcome.value, "p_value": check.p_value, "lags": lags}


def kappas_dict(kappas: Kappas, summary: str, chains: Mapping[str, Chain]) -> Json:
    """Both κs as the page shows them."""

    def shown(kappa: Kappa) -> Json:
        return _kappa(kappa.posterior, chains.get(kappa.key)) | {
            "widened_by": kappa.sandwich_factor,
            "at_limit": kappa.at_limit,
            "odds_withheld": kappa.doubt.value if kappa.doubt else None,
        }

    return {
        "summary": summary,
        "leading": kappas.opening.key,
        "paper": shown(kappas.paper),
        "net": shown(kappas.net) if kappas.net else None,
    }


def _kappa(posterior: Posterior, chain: Chain | None) -> Json:
    result: Json = {
        "kappa_mean": posterior.mean,
        "kappa_sd": posterior.sd,
        "kappa_interval": list(posterior.interval),
        "ln_bayes_factor": posterior.ln_bayes_factor,
    }
    if chain:
        result["mcmc"] = {
            "kappa_mean": float(chain.draws[:, 0].mean()),
            "kappa_sd": float(chain.draws[:, 0].std()),
            "n_draws": len(chain.draws),
            "effective_samples": chain.effective_samples,
            "acceptance": chain.acceptance,
        }
    return result
