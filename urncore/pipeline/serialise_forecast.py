"""The parts that only a forecast has, as plain types. Every key here is a promise to programs that read the JSON."""

from collections.abc import Mapping

from urncore.evidence.direction import Direction
from urncore.inference.forecast.scores import Record
from urncore.pipeline.serialise import Json


def records_dict(records: Mapping[str, Record]) -> Json:
    return {
        "log_score_gain": {model: record.gain for model, record in records.items()},
        "log_score_gain_se": {model: record.standard_error for model, record in records.items()},
        "coverage_90": {model: record.coverage for model, record in records.items()},
    }


def direction_dict(direction: Direction, summary: str) -> Json:
    standings, gains, cost = direction.standings, direction.gains, direction.gains.cost
    horizons = [
        {
            "moves": holding.moves,
            "seconds": gains.spans[holding.moves].seconds,
            "gain": holding.at_once.mean,
            "gain_se": holding.at_once.standard_error,
            "late_gain": holding.late.mean,
            "late_gain_se": holding.late.standard_error,
        }
        for holding in gains.holdings
    ]
    return {
        "summary": summary,
        "n_calls": standings.n_calls,
        "hit_rate": {model: rate.share for model, rate in standings.hit_rates.items()},
        "best_model": standings.best_model,
        "urn_claim": standings.urn_claim,
        "worth": gains.worth,
        "moves": gains.reported.moves,
        "sharpe": gains.sharpe,
        "faded": gains.faded,
        "tense": gains.tense,
        "unit": gains.unit,
        "cost": cost.amount if cost else None,
        "cost_source": cost.source if cost else None,
        "horizons": horizons,
    }
