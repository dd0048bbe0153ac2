"""The parts that only a forecast has, as plain types. Every key here is a promise to programs that read the JSON."""

from dataclasses import asdict

from urncore.evidence.direction import Direction
from urncore.evidence.volatility import Volatility
from urncore.inference.forecast.volatility import BLOCKWISE, CONTESTANTS
from urncore.pipeline.serialise import Json, times_dict
from urncore.prices.series import PriceSeries


def volatility_dict(found: Volatility | None, summary: str) -> Json:
    """Every key is there even without a contest."""
    records = {model: found.records[model] for model in (*CONTESTANTS, BLOCKWISE)} if found else {}
    return {
        "best_model": found and found.best_model,
        "winners": found.winners if found else [],
        "paper_claim": found and found.paper_claim,
        "clusters": found and found.clusters,
        "summary": summary,
        "n_forecasts": len(found.rows) if found else 0,
        "log_score_gain": {model: record.gain for model, record in records.items()},
        "log_score_gain_se": {model: record.standard_error for model, record in records.items()},
        "coverage_90": {model: record.coverage for model, record in records.items()},
        "range_90": found and found.range_90,
        "range_model": found and found.range_model,
        "seconds": found and found.span.seconds,
        "shorter_block": asdict(found.shorter) if found and found.shorter else None,
    }


def direction_dict(direction: Direction, series: PriceSeries, summary: str) -> Json:
    ranking, gains, cost = direction.ranking, direction.gains, direction.gains.cost
    horizons = [
        {
            "moves": holding.moves,
            "seconds": gains.spans[holding.moves].seconds,
            "gain": holding.gain.mean,
            "gain_se": holding.gain.standard_error,
            "late_gain": holding.late_gain.mean,
            "late_gain_se": holding.late_gain.standard_error,
            "late_gain_is_clear": gains.is_clear(holding.late_gain),
        }
        for holding in gains.holdings
    ]
    return {
        "summary": summary,
        "n_calls": ranking.n_calls,
        "hit_rate": {model: rate.share for model, rate in ranking.hit_rates.items()},
        "best_model": ranking.best_model,
        "urn_claim": ranking.urn_claim,
        "worth": gains.worth,
        "moves": gains.reported.moves,
        "sharpe": gains.sharpe,
        "after_cost": {"gain": gains.after_cost.mean, "gain_se": gains.after_cost.standard_error},
        "lately": {
            **times_dict(series, gains.first_recent_row, int(gains.rows[-1])),
            "gain": gains.recent_after_cost.mean,
            "gain_se": gains.recent_after_cost.standard_error,
        },
        "unit": gains.unit,
        "cost": cost.amount if cost else None,
        "cost_source": cost.source if cost else None,
        "horizons": horizons,
    }
