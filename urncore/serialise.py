"""Results as plain types. Every key here is a promise to programs that read the JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from urncore.inference.cautions import Caution
from urncore.inference.fits import AUTOCORRELATION_CAVEAT, Fit
from urncore.prices.series import PriceSeries
from urncore.version import __version__

if TYPE_CHECKING:
    from urncore.analysis import Analysis
    from urncore.forecasting import Forecast

Json = dict[str, Any]


def analysis_dict(analysis: "Analysis") -> Json:
    settings, findings = analysis.settings, analysis.findings
    memory = ("variance_ratio", "null_variance_ratio", "shuffled_mean", "shuffled_sd", "z", "p_value")
    return {
        "verdict": analysis.verdict,
        "summary": analysis.summary,
        **_data_dict(analysis),
        "settings": {
            "n_steps": int(settings.n_steps),
            "windows": settings.windows,
            "autocorrelation_n": int(settings.n),
            "seed": int(settings.seed),
        },
        "fits": {method: _fit_dict(fit) for method, fit in analysis.fits.items()},
        "memory": {name: getattr(findings.memory, name) if findings else None for name in memory},
        "lo_mackinlay": asdict(analysis.cross_check) if analysis.cross_check else None,
        "warnings": _warnings(analysis.warnings),
        "version": __version__,
    }


def forecast_dict(forecast: "Forecast") -> Json:
    records, settings = forecast.records, forecast.analysis.settings
    next_block = None
    if forecast.backtest is not None:
        low_90, low_50, high_50, high_90 = forecast.fan[:, -1].tolist()
        mean, low, high = forecast.backtest.kappa[:, -1].tolist()
        next_block = {
            "unit": forecast.unit,
            "start": float(forecast.fan[0, 0]),
            "range_50": [low_50, high_50],
            "range_90": [low_90, high_90],
            "kappa_mean": mean,
            "kappa_interval": [low, high],
        }
    return {
        "best_model": forecast.best_model,
        "summary": forecast.summary,
        **_data_dict(forecast.analysis),
        "settings": {"n_steps": int(settings.n_steps), "window": int(forecast.window), "seed": int(settings.seed)},
        "n_forecasts": forecast.n_forecasts,
        "log_score_gain": {model: record.gain for model, record in records.items()},
        "log_score_gain_se": {model: record.standard_error for model, record in records.items()},
        "coverage_90": {model: record.coverage for model, record in records.items()},
        "next_block": next_block,
        "warnings": _warnings(forecast.cautions),
        "version": __version__,
    }


def _warnings(cautions: Sequence[Caution]) -> list[Json]:
    return [{"code": caution.code, "message": caution.message} for caution in cautions]


def _data_dict(analysis: "Analysis") -> Json:
    ticks = analysis.ticks
    return {
        "input": _input_dict(analysis.series),
        "ticks": {
            "mode": ticks.mode,
            "reason": ticks.reason,
            "tick_size": ticks.tick_size,
            "detected_tick_size": ticks.detected_tick_size,
            "n_moves": len(ticks.moves),
            "n_ticks": ticks.n_ticks,
            "n_blocks": ticks.n_ticks // int(analysis.settings.n_steps),
        },
    }


def _input_dict(series: PriceSeries) -> Json:
    reading = series.reading
    first, last = (None, None) if series.times is None else np.datetime_as_string(series.times[[0, -1]], "s").tolist()
    return {
        "n_prices": len(series.prices),
        "first_price": float(series.prices[0]),
        "last_price": float(series.prices[-1]),
        "price_column": reading.price_column,
        "time_column": reading.time_column,
        "first_time": first,
        "last_time": last,
        "order": reading.order,
        "symbol": reading.symbol,
        "symbols": list(reading.symbols),
        "table": reading.table,
        "skipped": [{"reason": s.reason, "count": s.count, "lines": list(s.lines)} for s in reading.skipped],
        "notes": list(reading.notes),
    }


def _fit_dict(fit: Fit) -> Json:
    posterior = fit.posterior
    result: Json = {
        "kappa_mean": posterior.mean,
        "kappa_sd": posterior.sd,
        "kappa_interval": list(posterior.interval),
        "epsilon": posterior.mean / fit.n_steps,
        "ln_bayes_factor": posterior.ln_bayes_factor,
    }
    if fit.method == "autocorrelation":
        result["caveat"] = AUTOCORRELATION_CAVEAT
    if fit.mcmc:
        result["mcmc"] = {
            "kappa_mean": float(fit.mcmc.draws.mean()),
            "kappa_sd": float(fit.mcmc.draws.std()),
            "n_draws": len(fit.mcmc.draws),
            "effective_samples": fit.mcmc.effective_samples,
            "acceptance": fit.mcmc.acceptance,
        }
    return result
