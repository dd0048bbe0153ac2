"""How often the direction was called, what the calls were worth, and how the urn did."""

from urncore.evidence.cost import GIVEN, QUOTED_SPREAD, TICK
from urncore.evidence.direction import MOVES_FOR_CALLS, Direction
from urncore.evidence.verdict import Evidence
from urncore.inference.direction.gains import Gain
from urncore.inference.direction.next_move import GUESS, LAST_MOVE, RECENT_MOVES, URN
from urncore.prices.series import PriceSeries
from urncore.words.horizons import length
from urncore.words.quantities import counted, rounded, sentences, signed
from urncore.words.verdict import describe, headline

MODEL_NAMES = {GUESS: "A guess", LAST_MOVE: "Last move", URN: "The urn", RECENT_MOVES: "Recent moves"}
UNITS = {"bp": "bp", "price": "points"}
COST_SOURCES = {GIVEN: "as given", QUOTED_SPREAD: "the quoted spread", TICK: "one tick, the least it can be"}
CAVEAT = "One simple rule on this file's past, before fees. Nobody can trade at an index, a fixing or an average."
# For each suspect: its name in the headline, and why the gain is not there to be had.
SUSPECTS = {
    "bounce": ("bounce", "Bid-ask bounce can be called but not earned: you would buy at the ask and sell at the bid."),
    "rounding": ("rounding", "Rounding to a tick can be called, but it leaves nothing to earn."),
    "averaging": ("smoothing", "Averages and stale prices can be called, but nobody can trade at them."),
    "cycle": ("the daily cycle", "If each hour is a separate delivery, as in power, nobody can hold one for the next."),
    "shared_timestamps": ("split fills", "Nobody can trade between the moves within one timestamp."),
}
FADED = "but no gain is clear in the latest third"
SUSPECT_ROWS = ("suspect prices", "The suspect prices that Fit names could account for all of it.")
URN_CLAIMS = {
    "none": "The urn did not clearly beat a rule that looks only at the last move.",
    "beaten": "The urn beat a rule that looks only at the last move, but lost to a regression on recent moves.",
    "tied": "The urn beat a rule that looks only at the last move, and tied with a regression on recent moves.",
    "best": "The urn beat both its rivals: the last move alone, and a regression on recent moves.",
}


def direction_headline(direction: Direction | None, evidence: Evidence) -> str:
    if evidence.untestable:
        return headline(evidence)
    if direction is None:
        return "Too few moves to call the direction"
    if direction.standings.right_more_often:
        return f"Right {hit_rates(direction)[0]} of the time, {_outcome(direction)}"
    if direction.worth == "nothing":
        return "Not clearly better than a guess"
    if direction.worth == "left":
        return "A gain is left one move late" if direction.reported.lately.shown else f"Calls once gained, {FADED}"
    return f"Calls show a gain, {_outcome(direction, subject='it')}"


def describe_direction(direction: Direction | None, evidence: Evidence, series: PriceSeries) -> str:
    if evidence.untestable:
        return describe(evidence, series)
    if direction is None:
        changes = counted(evidence.n_moves, "time")
        return f"The price changes {changes}, and calls need {MOVES_FOR_CALLS}. Use a longer period, or finer data."
    return sentences(_worth(direction, evidence), _suspect(direction), _urn_standing(direction))


def hit_rates(direction: Direction) -> tuple[str, str]:
    """The leading model's and a guess's, with a decimal where they are close."""
    rates = direction.standings.hit_rates
    leader, guess = rates[direction.standings.leader].share, rates[GUESS].share
    digits = 1 if abs(leader - guess) < 0.03 else 0
    return f"{leader:.{digits}%}", f"{guess:.{digits}%}"


def amount(value: float, direction: Direction) -> str:
    return f"{rounded(value)} {UNITS[direction.unit]}"


def with_error(gain: Gain, direction: Direction) -> str:
    """Such as "8.8 ± 9.5 bp". The error has two figures, or one where it is small beside the gain."""
    error = rounded(gain.standard_error, 1 if abs(gain.mean) > 10 * gain.standard_error else 2)
    return f"{signed(gain.mean, len(error.partition('.')[2]))} ± {error} {UNITS[direction.unit]}"


def held_for(direction: Direction, evidence: Evidence) -> str:
    moves = direction.reported.moves
    return "one move" if moves == 1 else length(direction.spans[moves], evidence.pace)


def _outcome(direction: Direction, subject: str = "the gain") -> str:
    """The second half of the headline."""
    holding, worth = direction.reported, direction.worth
    if worth == "nothing":
        return "yet no clear gain comes of it"
    if worth == "gone_when_late":
        mostly_gone = _could_hide(holding.late) < holding.at_once.mean / 2
        return "but one move late nothing is left" if mostly_gone else "but one move late no clear gain is left"
    if worth == "below_cost":
        return f"but one move late {subject} is below the cost"
    if worth == "suspect":
        return f"but {subject} may be only {SUSPECTS.get(direction.suspect or '', SUSPECT_ROWS)[0]}"
    return "and a gain is left one move late" if holding.lately.shown else FADED


def _could_hide(gain: Gain) -> float:
    return max(gain.mean + 2 * gain.standard_error, gain.standard_error)


def _worth(direction: Direction, evidence: Evidence) -> str:
    holding, worth = direction.reported, direction.worth
    if worth == "nothing" and holding.at_once.shown:
        return "Fit finds no memory in these prices, so the gain shown here may be chance."
    if worth == "nothing":
        hidden = amount(_could_hide(holding.at_once), direction)
        return f"No gain stands out from chance. On the next move, up to {hidden} a call could hide."
    held = f"Held for {held_for(direction, evidence)}"
    if worth == "gone_when_late":
        at_once, delayed = amount(holding.at_once.mean, direction), with_error(holding.late, direction)
        return f"{held}, a call gained {at_once}; entered one move late, {delayed}."
    late = f"{held} and entered one move late, a call gained {amount(holding.late.mean, direction)}"
    if direction.cost and worth == "below_cost":
        cost = direction.cost.amount
        # The horizon that is reported has the highest lower bound, so no other is clearly above the cost.
        near = any(other.late.mean > cost for other in direction.holdings)
        others = "No other horizon clearly covers that." if near else ""
        return sentences(f"{late}, and a round trip costs {amount(cost, direction)}.", others)
    if worth == "suspect":
        return f"{late}."
    lately = with_error(holding.lately, direction)
    return f"{late}: a round trip would have to cost less. In the latest third the gain was {lately}."


def _suspect(direction: Direction) -> str:
    if direction.suspect is None:
        return ""
    if direction.worth == "nothing" and not direction.standings.right_more_often:
        return ""
    return SUSPECTS.get(direction.suspect, SUSPECT_ROWS)[1]


def _urn_standing(direction: Direction) -> str:
    if not direction.standings.urn_fitted:
        return "The urn could not be fitted to so few moves: use a smaller N."
    return URN_CLAIMS[direction.standings.urn_claim]
