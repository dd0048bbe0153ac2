"""What the calls were worth, how often the next move was called, and how the urn did."""

from typing import NamedTuple

from urncore.evidence.cost import GIVEN, QUOTED_SPREAD, TICK
from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.worth import HIGHEST_SHARPE, MOVES_FOR_CALLS, Gains
from urncore.inference.direction.gains import Z_95, Gain
from urncore.inference.direction.next_move import GUESS, LAST_MOVE, RECENT_MOVES, URN
from urncore.prices.series import PriceSeries
from urncore.words.horizons import calendar_unit, counts_in_bars, length, moment
from urncore.words.quantities import capital, counted, rounded, sentences, signed

MODEL_NAMES = {GUESS: "A guess", LAST_MOVE: "Last move", URN: "The urn", RECENT_MOVES: "Recent moves"}
UNITS = {"bp": "bp", "price": "points"}
COST_SOURCES = {GIVEN: "as given", QUOTED_SPREAD: "the quoted spread", TICK: "one tick, the least it can be"}
CAVEAT = "Gains are those of one simple rule, a regression on recent moves, on this file's past and before fees."
UNSEEN = "The file cannot show whether this is an index, a fixing or a yield, nor any dividends, carry or rolls."


class Suspect(NamedTuple):
    name: str  # in the headline
    why: str  # the gain is not there to be had


SUSPECTS = {
    "timing": Suspect(
        "the legs' timing", "A leg that is priced late can be called, but nobody can trade at its stale price."
    ),
    "bounce": Suspect(
        "bounce", "Bid-ask bounce can be called but not earned: you would buy at the ask and sell at the bid."
    ),
    "rounding": Suspect("rounding", "Rounding to a tick can be called, but it leaves nothing to earn."),
    "averaging": Suspect("smoothing", "Averages and stale prices can be called, but nobody can trade at them."),
    "cycle": Suspect(
        "the daily cycle", "If each hour is a separate delivery, as in power, nobody can hold one for the next."
    ),
    "limits": Suspect(
        "price limits", "A move that a limit has held over can be called, but nobody will trade at the limit."
    ),
    "fills": Suspect("split fills", "Nobody can trade between the moves within one timestamp."),
    "spikes": Suspect("spikes", "The fall after a spike can be called, but hardly anyone can trade at the spike."),
}
URN_CLAIMS = {
    "none": "The urn did not clearly beat a rule that looks only at the last move.",
    "beaten": "The urn beat a rule that looks only at the last move, but lost to a regression on recent moves.",
    "tied": "The urn beat a rule that looks only at the last move, and tied with a regression on recent moves.",
    "best": "The urn beat both its rivals: the last move alone, and a regression on recent moves.",
}
OWN_UNIT = "A point is one unit of the file's returns: 1%, if they are in per cent."
# The headline for each code of `worth`. Compare's cells have the same words.
WORTH = {
    "nothing": "no clear gain",
    "gone_when_late": "a clear gain only at {price}",
    "below_cost": "a gain, but below the cost",
    "unclear": "unclear whether a gain is left",
    "suspect": "a gain that {doubt}",
    "left": "a gain, if you could trade at these prices",
}


def direction_headline(direction: Direction | None, evidence: Evidence) -> str:
    """The answer to "Could I have made money from this?"."""
    if direction is None:
        return "Too few moves to call the direction"
    title = capital(worth_label(direction.gains, evidence))
    if direction.gains.worth != "nothing":
        return title
    if direction.ranking.right_more_often:
        called_right, _ = hit_rates(direction)
        return f"{title}, though {called_right} of next moves were called right"
    return f"{title} from trading on past moves"


def worth_label(gains: Gains, evidence: Evidence) -> str:
    unit = calendar_unit(evidence.timing)
    price = f"that {unit.removeprefix('trading ')}'s own price" if unit else "the very price just printed"
    doubt = f"may be only {SUSPECTS[gains.cause].name}" if gains.cause else "is too good to be true"
    return WORTH[gains.worth].format(price=price, doubt=doubt)


def describe_direction(direction: Direction | None, evidence: Evidence, series: PriceSeries) -> str:
    """The summary under that headline: the figure, the same lately, and any doubt about it."""
    if direction is None:
        changes = counted(evidence.n_moves, "time")
        return f"The price changes {changes}, and calls need {MOVES_FOR_CALLS}. Use a longer period, or finer data."
    gains = direction.gains
    own_unit = OWN_UNIT if series.reading.values == "returns" and gains.unit == "price" else ""
    return sentences(_figure_sentence(gains, evidence), _lately(gains, series), _doubt(direction), own_unit)


def hit_rates(direction: Direction) -> tuple[str, str]:
    """The best of the models' and a guess's, with a decimal where they are close."""
    rates = direction.ranking.hit_rates
    leader, guess = rates[direction.ranking.most_often_right].share, rates[GUESS].share
    digits = 1 if abs(leader - guess) < 0.03 else 0
    return f"{leader:.{digits}%}", f"{guess:.{digits}%}"


def amount(value: float, gains: Gains) -> str:
    return f"{rounded(value)} {UNITS[gains.unit]}"


def with_interval(gain: Gain, gains: Gains) -> tuple[str, str]:
    """Such as "8.8 bp" and "−9.8 to 27.4": with the decimals that the gain's error bears out."""
    _, _, decimals = rounded(Z_95 * gain.standard_error, 1 if gain.standard_error >= 1.5 else 2).partition(".")
    mean, low, high = (signed(value, len(decimals)) for value in (gain.mean, *gain.interval))
    return f"{mean} {UNITS[gains.unit]}", f"{low} to {high}"


def held_for(gains: Gains, evidence: Evidence) -> str:
    """The reported horizon, such as "4 trading days" or "16 moves (about 2 minutes)"."""
    span = gains.spans[gains.reported.moves]
    return length(span, evidence.timing) if span.moves > 1 or counts_in_bars(evidence.timing) else "one move"


def _figure_sentence(gains: Gains, evidence: Evidence) -> str:
    held = f"Held for {held_for(gains, evidence)}"
    if gains.worth == "gone_when_late":
        at_once, _ = with_interval(gains.reported.gain, gains)
        late, interval = with_interval(gains.reported.late_gain, gains)
        return (
            f"{held}, a call made {at_once} before the cost; entered one move late, {late} (95% interval {interval})."
        )
    gain, interval = with_interval(gains.after_cost, gains)
    cost = "after the cost" if gains.cost else "before any cost"
    return f"{held} and entered one move late, a call made {gain} {cost} (95% interval {interval})."


def _lately(gains: Gains, series: PriceSeries) -> str:
    if gains.worth not in ("unclear", "left"):
        return ""
    gain, interval = with_interval(gains.recent_after_cost, gains)
    first, last = moment(series, gains.first_recent_row), moment(series, int(gains.rows[-1]))
    return f"In the latest third, from {first} to {last}, it made {gain} ({interval})."


def _doubt(direction: Direction) -> str:
    """A sentence on why the gain may not be there to be had, if there is cause for one."""
    gains, worth = direction.gains, direction.gains.worth
    if worth == "left":
        return UNSEEN
    if not gains.has_memory and any(
        each.gain.is_significant or each.late_gain.is_significant for each in gains.holdings
    ):
        return "Fit finds no memory in these prices, so any gain may be chance."
    if gains.cause and (worth != "nothing" or direction.ranking.right_more_often):
        return SUSPECTS[gains.cause].why
    if worth == "suspect":
        sharpe = rounded(gains.sharpe_before_cost or 0)
        return f"Before the cost, the Sharpe ratio is {sharpe}. Above {HIGHEST_SHARPE}, suspect the prices."
    if worth == "nothing":
        return "No gain stands out from chance, allowing for the holding times tried."
    if worth != "gone_when_late" and not gains.is_clear(gains.reported.late_gain):
        return "The gain stands out from chance only if the call is entered at once."
    return ""


def urn_rank_sentence(direction: Direction) -> str:
    if not direction.ranking.urn_fitted:
        return "The urn could not be fitted to so few moves: use a smaller N."
    return URN_CLAIMS[direction.ranking.urn_claim]
