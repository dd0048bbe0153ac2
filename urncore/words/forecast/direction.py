"""What the calls were worth, how often the next move was called, and how the urn did."""

from typing import NamedTuple

from urncore.evidence.cost import GIVEN, QUOTED_SPREAD, TICK
from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.worth import HIGHEST_SHARPE, MOVES_FOR_CALLS, TOO_GOOD, Gains
from urncore.inference.direction.gains import Gain, Holding
from urncore.inference.direction.next_move import GUESS, LAST_MOVE, RECENT_MOVES, URN
from urncore.prices.series import PriceSeries
from urncore.words.horizons import calendar_unit, clock, counts_in_bars, length
from urncore.words.quantities import counted, rounded, sentences, signed
from urncore.words.verdict import describe, headline

MODEL_NAMES = {GUESS: "A guess", LAST_MOVE: "Last move", URN: "The urn", RECENT_MOVES: "Recent moves"}
UNITS = {"bp": "bp", "price": "points"}
COST_SOURCES = {GIVEN: "as given", QUOTED_SPREAD: "the quoted spread", TICK: "one tick, the least it can be"}
CAVEAT = "Gains are those of one simple rule, a regression on recent moves, on this file's past and before fees."
UNSEEN = "The file cannot show whether this is an index, a fixing or a yield, nor any dividends, carry or rolls."


class Suspect(NamedTuple):
    name: str  # in the headline
    why: str  # the gain is not there to be had


SUSPECTS = {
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
WORTH_LABELS = {"nothing": "no clear gain", "gone_when_late": "only at the last price", "below_cost": "below the cost"}


def direction_headline(direction: Direction | None, evidence: Evidence) -> str:
    """The answer to "Could I have made money from this?"."""
    if evidence.untestable:
        return headline(evidence)
    if direction is None:
        return "Too few moves to call the direction"
    gains = direction.gains
    if gains.worth == "nothing" and direction.standings.right_more_often:
        called_right, _ = hit_rates(direction)
        return f"No clear gain, though {called_right} of next moves were called right"
    if gains.worth == "nothing":
        return "No clear gain from trading on past moves"
    if gains.worth == "gone_when_late":
        unit = calendar_unit(evidence.pace)
        price = f"that {unit.removeprefix('trading ')}'s own price" if unit else "the very price just printed"
        return f"A clear gain only by trading at {price}"
    if gains.worth == "below_cost":
        return "The gain was too small to cover the cost of trading"
    if gains.suspect == TOO_GOOD:
        return "The gain is too good to be true"
    if gains.worth == "suspect":
        return f"The gain may be only {_suspect(gains).name}"
    if gains.left_lately:
        return "If you could trade at these prices, there is a gain, and it shows lately too"
    ending = "it has faded" if gains.faded else "it does not show lately"
    return f"If you could trade at these prices, there was a gain, but {ending}"


def describe_direction(direction: Direction | None, evidence: Evidence, series: PriceSeries) -> str:
    """The summary under that headline: the figures, any doubt about them, and how the urn did."""
    if evidence.untestable:
        return describe(evidence, series)
    if direction is None:
        changes = counted(evidence.n_moves, "time")
        return f"The price changes {changes}, and calls need {MOVES_FOR_CALLS}. Use a longer period, or finer data."
    return sentences(_figures_sentence(direction.gains, evidence), _doubt(direction), _urn_standing(direction))


def worth_label(gains: Gains) -> str:
    """The headline in a few words."""
    if gains.left_lately:
        return "a gain, if tradable"
    if gains.worth == "left":
        return "a gain, since faded" if gains.faded else "a gain, but not lately"
    if gains.worth == "suspect":
        return "too good to be true" if gains.suspect == TOO_GOOD else f"may be {_suspect(gains).name}"
    return WORTH_LABELS[gains.worth]


def hit_rates(direction: Direction) -> tuple[str, str]:
    """The best of the models' and a guess's, with a decimal where they are close."""
    rates = direction.standings.hit_rates
    leader, guess = rates[direction.standings.most_often_right].share, rates[GUESS].share
    digits = 1 if abs(leader - guess) < 0.03 else 0
    return f"{leader:.{digits}%}", f"{guess:.{digits}%}"


def amount(value: float, gains: Gains) -> str:
    return f"{rounded(value)} {UNITS[gains.unit]}"


def with_error(gain: Gain, gains: Gains) -> str:
    """Such as "8.8 ± 9.5 bp". The error has two figures, or one where it is small beside the gain."""
    error = rounded(gain.standard_error, 1 if abs(gain.mean) > 10 * gain.standard_error else 2)
    _, _, decimals = error.partition(".")
    return f"{signed(gain.mean, len(decimals))} ± {error} {UNITS[gains.unit]}"


def horizon_name(gains: Gains, evidence: Evidence, holding: Holding | None = None) -> str:
    """Such as "4 trading days" where nearly every bar moves, or else "16 moves". By default, of the one reported."""
    moves = (holding or gains.reported).moves
    if counts_in_bars(evidence.pace) and (time := clock(gains.spans[moves], evidence.pace)):
        return time
    return "one move" if moves == 1 else f"{moves} moves"


def held_for(gains: Gains, evidence: Evidence) -> str:
    """The reported horizon at more length, such as "16 moves (about 2 minutes)"."""
    moves = gains.reported.moves
    return horizon_name(gains, evidence) if moves == 1 else length(gains.spans[moves], evidence.pace)


def _suspect(gains: Gains) -> Suspect:
    return SUSPECTS[gains.cause or ""]


def _figures_sentence(gains: Gains, evidence: Evidence) -> str:
    """The figures behind the headline, as in "Held for 4 moves, a call gained 0.3 bp; entered one move late, …"."""
    holding, worth = gains.reported, gains.worth
    if worth == "nothing" and holding.at_once.shown:
        return "Fit finds no memory in these prices, so the gain shown here may be chance."
    if worth == "nothing":
        return "No gain stands out from chance at any horizon tried."
    held = f"Held for {held_for(gains, evidence)}"
    if worth == "gone_when_late":
        at_once, delayed = amount(holding.at_once.mean, gains), with_error(holding.late, gains)
        return f"{held}, a call gained {at_once}; entered one move late, {delayed}."
    late = f"{held} and entered one move late, a call gained {amount(holding.late.mean, gains)}"
    if gains.cost and worth == "below_cost":
        return f"{late}, and a round trip costs {amount(gains.cost.amount, gains)}."
    if worth == "suspect":
        return f"{late}."
    other = "" if holding is gains.surest else f" and held for {horizon_name(gains, evidence, gains.surest)}"
    return f"{late}; in the latest third{other}, {with_error(gains.surest.lately, gains)}."


def _doubt(direction: Direction) -> str:
    """A sentence on why the gain may not be there to be had, if there is cause for one."""
    gains = direction.gains
    if gains.worth == "left":
        return UNSEEN
    if gains.suspect == TOO_GOOD:
        sharpe = f"Before the cost, the Sharpe ratio is {rounded(gains.sharpe_before_cost or 0)}."
        return f"{sharpe} Above {HIGHEST_SHARPE}, suspect the prices." if gains.worth == "suspect" else ""
    if gains.suspect is None or (gains.worth == "nothing" and not direction.standings.right_more_often):
        return ""
    return _suspect(gains).why


def _urn_standing(direction: Direction) -> str:
    if not direction.standings.urn_fitted:
        return "The urn could not be fitted to so few moves: use a smaller N."
    return URN_CLAIMS[direction.standings.urn_claim]
