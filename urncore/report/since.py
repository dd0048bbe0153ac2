"""One line on the use of an earlier result: what was applied, and what has changed since."""

from urncore.errors import printable, quote
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.earlier import Earlier
from urncore.pipeline.legs import Options
from urncore.report.command_line import flags_for
from urncore.words.horizons import bare_length
from urncore.words.quantities import sentences, signed
from urncore.words.verdict import LABELS


def spelled_out(options: Options) -> str:
    """Such as "symbol=CHF, sample=1w". It holds the user's text."""
    return printable(", ".join(flag.removeprefix("--") for flag in flags_for(options)))


def describe_reuse(earlier: Earlier, applied: Options, unused: Options, now: Analysis | None = None) -> str:
    return sentences(
        f"As in {quote(earlier.name)}: {spelled_out(applied) or 'the usual options'}.",
        f"Not applied here: {spelled_out(unused)}." if unused else "",
        _since_then(earlier, now) if now and earlier.n_prices else "",
    )


def describe_failure(earlier: Earlier, applied: Options, error: Exception) -> str:
    """Names the stored options that the error speaks of, or else all that were applied."""
    named = {name: value for name, value in applied.items() if quote(value) in str(error)}
    return f"From {quote(earlier.name)} came {spelled_out(named or applied)}."


def _since_then(earlier: Earlier, now: Analysis) -> str:
    count, verdict, spans = len(now.series.prices), LABELS[now.evidence.verdict], now.evidence.timing.spans
    was = next((label for code, label in LABELS.items() if code == earlier.verdict), "unknown")
    changes = [
        f"still {count:,} prices" if count == earlier.n_prices else f"{count:,} prices, from {earlier.n_prices:,}",
        f"still “{verdict}”" if verdict == was else f"“{verdict}”, from “{was}”",
    ]
    for link in now.evidence.profile.scales:
        if earlier.figure and link.moves == earlier.figure[0]:
            over, figures = bare_length(spans[link.moves], now.evidence.timing), (link.correlation, earlier.figure[1])
            changes.append(f"a correlation over {over} of {', from '.join(signed(each, 3) for each in figures)}")
    return f"Now: {'; '.join(changes)}."
