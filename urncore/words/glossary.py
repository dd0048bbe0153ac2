"""The technical terms that stay on screen, each with one sentence. Pages mark them, and How it works lists them."""

import html
import re
from functools import lru_cache
from typing import NamedTuple


class Term(NamedTuple):
    name: str
    pattern: str  # how it is written in the product's text, in either case
    definition: str


GLOSSARY = (
    Term("Memory", "memory", "Any link by which past price changes tell something about the next ones."),
    Term("Move", "moves?", "A change of the price, of any size; rows that repeat the last price do not count."),
    Term("Trend", "trend(ed|s)?", "Part of a price change tends to carry on into the next change of the same length."),
    Term("Reversal", "revers(al|e)", "Part of a price change tends to be undone by the next of the same length."),
    Term("Scale", "scale", "How many moves are taken together as one change."),
    Term(
        "Correlation",
        "correlation",
        "How much of a change the next carries on (up to +1) or undoes (down to −1); calm and wild spells count alike.",
    ),
    Term(
        "Random walk", "random walk", "Prices whose every move is independent of the earlier ones, as coin flips are."
    ),
    Term(
        "p",
        r"p(?=\s[<=])",
        "The chance that prices without memory would show a pattern this strong; a verdict needs less than 0.01.",
    ),
    Term(
        "Bid-ask bounce",
        "(bid-ask )?bounce",
        "Trades land on the buyers' price and the sellers' in turn, so they reverse though the market has not moved.",
    ),
    Term("Volatility", "volatility", "How far the price typically moves, up or down, in a given time."),
    Term("Drift", "drift", "A steady lean of the price in one direction, which is not memory."),
    Term("Call", "call(s|ed)?", "A bet on whether the price will go up or down, made from earlier moves alone."),
    Term(
        "One move late",
        "one move late",
        "Bought and sold at the price after the one that prompted it, since that one is gone by the time you act.",
    ),
    Term("Round trip", "round trip", "Buying and selling again, which costs at least the gap between bid and ask."),
    Term("bp", "bp", "Basis points, or hundredths of one per cent."),
    Term("Sharpe ratio", "sharpe ratio", "A year's gain over its risk; few real strategies keep up more than 1."),
    Term("Tick", "ticks?", "The smallest amount by which the price is quoted to change."),
    Term("Tickified", "tickified", "Turned into steps of one tick up or down, which is all that the model knows."),
    Term(
        "Step", "steps?", "One up or one down in the model's walk; a move of several ticks can be split into several."
    ),
    Term("Jump", "jumps?", "A move of more than one tick, which the paper splits into a run of equal steps."),
    Term(
        "Block", "blocks?|sums", "N steps in a row; the urn starts afresh in each, and κ is fitted to where they end."
    ),
    Term("Urn", "urn", "Kim & Jo's model, in which the further a walk has gone, the more its next step leans."),
    Term("Bernoulli", "bernoulli", "The walk of fair coin flips, which is the urn at κ = 0."),
    Term(
        "Net κ",
        "net κ|κ net",
        "The κ that is left when each move counts once, and drift and the effect of the last move are allowed for.",
    ),
    Term(
        "The paper's κ",
        "paper's κ|κ as in the paper",
        "κ fitted as Kim & Jo do, to sums of steps, which jumps, bounce and drift all change.",
    ),
    Term(
        "κ", "κ", "The urn's one dial, kappa: above 0 a walk leans the way it has gone, and below 0 it is pulled back."
    ),
    Term(
        "Posterior",
        "posterior",
        "How likely each κ is once the data is seen, starting from the dashed prior, which favours none.",
    ),
    Term(
        "Odds",
        "odds|([0-9.,]+|a million) to 1",
        "How many times better one model explains the data than the other: the Bayes factor.",
    ),
    Term("Widened", "widened", "The ± was made this many times larger, because the blocks are not independent."),
    Term("Limit", "its limit", "The data would take κ beyond ±0.5, which is as far as the model goes."),
    Term(
        "Autocorrelation",
        "autocorrelation",
        "How closely the walk at one time goes with the same walk some steps later.",
    ),
    Term(
        "Variance ratio",
        "variance ratio",
        "How fast the prices spread against coin flips, over all shorter scales too: above 1 is trend, below reversal.",
    ),
)
# Each term has a named group. Where two start at one place, the earlier wins, so "κ net" comes before "κ".
_ANY = re.compile("|".join(rf"(?P<t{n}>(?<!\w)(?:{term.pattern})(?!\w))" for n, term in enumerate(GLOSSARY)), re.I)


@lru_cache(maxsize=256)  # the frames of a slider mostly repeat their words
def with_terms(text: str) -> str:
    """The product's own text as HTML, in which each term carries its definition the first time that it comes."""
    seen = set()

    def marked(match: re.Match[str]) -> str:
        term = GLOSSARY[int(str(match.lastgroup).removeprefix("t"))]
        if term in seen:
            return match[0]
        seen.add(term)
        return f'<span class="term" tabindex="0" aria-description="{html.escape(term.definition)}">{match[0]}</span>'

    return _ANY.sub(marked, html.escape(text, quote=False))
