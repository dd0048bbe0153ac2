"""The self-contained HTML report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any

import jinja2
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from urncore.charts.style import CONFIG
from urncore.charts.thumbnails import sparkline
from urncore.errors import listing
from urncore.pipeline.analysis import Analysis, Settings, with_cross_check
from urncore.pipeline.comparison import Entry
from urncore.pipeline.earlier import ELEMENT, kept_in_report
from urncore.pipeline.forecasting import Forecast
from urncore.pipeline.ranking import rank
from urncore.reading.options import pick
from urncore.report.command_line import command_for_origin
from urncore.report.comparison.request import Request
from urncore.report.comparison.rows import (
    comparison_notes,
    comparison_sentence,
    evidence_picture,
    grouped_rows,
    kappa_picture,
    leaders_sentence,
    summary_of,
    worth_a_look,
)
from urncore.report.facts import Figure, Listing
from urncore.report.outline.fit import FIT, MEMORY, fit_outline, opening_step
from urncore.report.outline.forecast import forecast_outline
from urncore.report.outline.items import CHARTS_IN_A_ROW, Block, Item, Level, Section, in_rows
from urncore.report.provenance import filter_notes, provenance, reading_facts
from urncore.version import __version__
from urncore.words import scope
from urncore.words.cautions import Caution
from urncore.words.quantities import sentences
from urncore.words.set_aside import set_aside_notes
from urncore.words.steps import sampling_label

MOST_LEADERS, FIRST_ROWS = 5, 20  # what fits on a comparison's first page


@dataclass(frozen=True)
class Part:
    """A heading, and what stands under it."""

    title: str
    summary: str = ""
    blocks: Sequence[Block] = ()
    figures: Sequence[Figure] = ()
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, section: Section, items: Sequence[Item]) -> "Part":
        return cls(section.title, section.summary, _blocks(items), section.figures)


def _blocks(items: Sequence[Item]) -> list[Block]:
    return in_rows(item.content() for item in items)


def analysis_report(
    analysis: Analysis, digests: Mapping[str, str], chosen: str | None = None, step: str | None = None
) -> str:
    """The verdict and the four steps, as HTML. The first page has `step`, and the memory or else the fit.

    `digests` has the SHA-256 of each file, if known. `chosen` is the key of the κ whose blocks are drawn.
    """
    outline = fit_outline(analysis if analysis.cross_check else with_cross_check(analysis), chosen)
    order = dict.fromkeys([step, opening_step(analysis), MEMORY, FIT, *outline])
    sections = [outline[each] for each in order if each in outline]
    sample = analysis.curing_sample
    advice = f"{sampling_label(sample)} to be rid of the likely cause." if sample else ""
    verdict = _with_cautions(Part(analysis.headline, sentences(analysis.summary, advice)), analysis, analysis.warnings)
    first_page, rest = [verdict], []
    for section in sections[:2]:
        leading = section.at(Level.FIRST_SCREEN)[:CHARTS_IN_A_ROW]
        first_page.append(Part.of(section, leading))
        if others := section.items[len(leading) :]:
            rest.append(Part(f"{section.title}, in more detail", blocks=_blocks(others)))
    rest += [Part.of(section, section.items) for section in sections[2:] if section.items]
    return _render(
        first_page, scope.of_a_fit(analysis.evidence), rest, **_about(analysis, analysis.to_dict(), digests, "fit")
    )


def forecast_report(forecast: Forecast, digests: Mapping[str, str], view: str | None = None) -> str:
    """Both views as HTML, with `view` first."""
    first, *other = (Part.of(section, section.items) for section in forecast_outline(forecast, view).values())
    first_page = [_with_cautions(first, forecast.analysis, forecast.cautions)]
    tested = scope.of_a_forecast(bool(forecast.direction), bool(forecast.volatility))
    return _render(first_page, tested, other, **_about(forecast.analysis, forecast.to_dict(), digests, "forecast"))


def _with_cautions(answer: Part, analysis: Analysis, cautions: Sequence[Caution]) -> Part:
    alarms, notes = ([caution.text for caution in cautions if caution.kind == kind] for kind in ("alarm", "note"))
    return replace(answer, warnings=filter_notes(analysis) + alarms, notes=set_aside_notes(analysis.series) + notes)


def _about(analysis: Analysis, result: dict[str, Any], digests: Mapping[str, str], verb: str) -> dict[str, Any]:
    """What a report on one series says of its data."""
    origin = analysis.origin
    return {
        "result": kept_in_report(result),
        "subject": f"{origin.title} · {provenance(analysis)}",
        "simulated": origin.simulated,
        "sparkline": sparkline(analysis.series.prices),
        "reading": reading_facts(analysis),
        "record": _record(digests, analysis.settings, command_for_origin(origin, verb)),
    }


def comparison_report(entries: Sequence[Entry], request: Request, digests: Mapping[str, str]) -> str:
    """A first page with the finding and the series that matter, and then all of them."""
    ranked, with_worth = rank(entries), request.with_worth
    picture = evidence_picture(ranked[:FIRST_ROWS])
    rest = [
        Part("Every series", blocks=[Listing(name, rows) for name, rows in grouped_rows(ranked, with_worth).items()])
    ]
    pictures = [kappa_picture(ranked)]
    if others := [row for row in ranked[FIRST_ROWS:] if row.entry.p_value is not None]:
        picture = replace(picture, caption=f"The first {FIRST_ROWS} of {len(ranked):,}. {picture.caption}")
        pictures.insert(0, replace(evidence_picture(others), key="other_series", title="Evidence in the other series"))
    rest.append(Part("In pictures", blocks=[pictures]))
    leaders = [{"Series": row.name, "Finding": summary_of(row)} for row in worth_a_look(ranked)[:MOST_LEADERS]]
    first = Part(
        comparison_sentence(ranked),
        leaders_sentence(ranked),
        [[picture], Listing("The series that matter", leaders)],
        warnings=request.in_force(entries),
    )
    return _render(
        [first],
        scope.of_a_comparison(with_worth),
        rest,
        subject=f"{len(entries):,} series in {listing(list(dict.fromkeys(entry.name for entry in entries)), 3)}",
        reading=comparison_notes(entries),
        record=_record(digests, pick(Settings, request.options), request.command),
        result=request.to_dict(),
    )


def _record(digests: Mapping[str, str], settings: Settings, command: str) -> list[tuple[str, str]]:
    """What it takes to get the same result again."""
    chosen = f"N = {settings.n_steps}; {', '.join(settings.methods)}; {settings.windows} windows; n = {settings.n}"
    return [
        ("Settings", chosen),
        ("Seed", str(settings.seed)),
        ("Version", f"urncore {__version__}"),
        *(("SHA-256", f"{digest}  {name}") for name, digest in digests.items()),
        ("Command", command or "None: the prices were not in a file"),
    ]


def _render(
    first_page: Sequence[Part], tested: tuple[list[str], list[str]], rest: Sequence[Part], **content: Any
) -> str:
    """The report's HTML, with Plotly and every figure inside it. `tested` is what was, and what that cannot show."""
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    rows = [block for part in (*first_page, *rest) for block in part.blocks if isinstance(block, list)]
    figures = {chart.key: chart.figure for row in rows for chart in row}
    # Plotly's encoder escapes angle brackets, so no label can close the script element.
    drawings = to_json_plotly({"config": CONFIG, "figures": figures})
    page = jinja2.Environment(autoescape=True).from_string(template)
    return page.render(
        element=ELEMENT,
        first_page=first_page,
        tested=tested,
        rest=rest,
        drawings=drawings,
        plotly=get_plotlyjs(),
        **content,
    )
