"""What a notebook shows of a study and of each result. Importing this module registers it with `display`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import singledispatch

from opapr_core import display
from opapr_core.analysis.agreement import Agreement
from opapr_core.analysis.certainty import Certificate
from opapr_core.analysis.comparison import Comparison
from opapr_core.analysis.noise import RankNoise
from opapr_core.analysis.other_methods import CrossCheck
from opapr_core.analysis.sensitivity import Sweep
from opapr_core.bayes.chances import Chances
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.elicitation.curves import Utility
from opapr_core.report import wording
from opapr_core.report.charts import Bars, Chart, SideBySideBars
from opapr_core.report.recommendation import tables as recommendation_tables
from opapr_core.report.recommendation.outline import chances as chances_of_best
from opapr_core.report.recommendation.outline import importance, scores
from opapr_core.report.recommendation.verdict import chances_verdict, recommendation_verdict
from opapr_core.report.renderers import plotly_charts
from opapr_core.report.renderers.html import to_html
from opapr_core.report.ruled_out import ruled_out_lines
from opapr_core.report.section import Block, Bullets, Context, Finding, Heading, Section
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.verdict import Verdict
from opapr_core.report.weights import agreement, curves, methods, noise, outline, ranking, sweeps
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study import NotApplicableError, Study
from opapr_core.weights.bounds import ErrorBounds
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

_MOST_NAMES = 12


@singledispatch
def _blocks(value: object) -> Iterator[Block]:
    """Yield what a notebook shows of the value."""
    raise NotImplementedError(type(value))


@singledispatch
def _chart(value: object) -> Chart:
    """Give the chart that `.plot()` draws. Unless the value has one of its own, it is the first among its blocks."""
    return next(block for block in _blocks(value) if isinstance(block, Chart))


display.html_of.register(display.Displayed, lambda value: to_html(_blocks(value)))
display.figure_of.register(display.Plotted, lambda value: plotly_charts.figure(_chart(value)))


def _verdict(verdict: Verdict) -> Iterator[Block]:
    headline, *lines = verdict.lines
    yield from (Finding(headline), " ".join(lines))


def _sections(context: Context, sections: list[Section]) -> Iterator[Block]:
    return (block for section in sections for block in section.blocks(context))


@_blocks.register
def _study(study: Study) -> Iterator[Block]:
    """Name what the study holds, so that a misread file shows at once."""
    attributes = [f"{isolated(a.name)} ({a.better} is better)" if a.measured else a.name for a in study.attributes]
    lists = {"expert": study.expert_names, wording.noun(study): study.alternative_names, "group": list(study.groups)}
    lists["attribute"] = [] if study.is_one_list else attributes
    lines = [
        f"{counted(len(names), noun)}: {listed(names, most=_MOST_NAMES)}." for noun, names in lists.items() if names
    ]
    if study.outstanding:
        lines.append(f"Rankings are not in from {listed(study.outstanding)}.")
    yield Heading(study.title)
    yield Bullets([*lines, *ruled_out_lines(study), *(f"Not yet checked: {doubt}" for doubt in study.doubts)])


@_blocks.register
def _utility(curve: Utility) -> Iterator[Block]:
    yield curves.utility_chart(curve)


@_blocks.register
def _result(result: Result) -> Iterator[Block]:
    yield from _verdict(weights_verdict(result))
    yield from _sections(Context(result.study, known={"result": result}), outline.COMMAND)


@_chart.register
def _result_chart(result: Result) -> Chart:
    if not result.can_rank:
        raise NotApplicableError(CANNOT_RANK)
    return ranking.weights_chart(result)


@_blocks.register
def _certificate(certificate: Certificate) -> Iterator[Block]:
    known = {"result": certificate.result, "certificate": certificate}
    yield from _sections(Context(certificate.result.study, known=known), outline.CERTIFY)


@_blocks.register
def _recommendation(recommendation: Recommendation) -> Iterator[Block]:
    context = Context(recommendation.study, "recommendation", known={"recommendation": recommendation})
    yield from _verdict(recommendation_verdict(recommendation))
    yield from _sections(context, [scores, chances_of_best, importance])


@_blocks.register
def _chances(chances: Chances) -> Iterator[Block]:
    yield from _verdict(chances_verdict(chances))
    yield Bars(recommendation_tables.alternatives(chances), "Weight", key="chances", between=("From", "To"))


@_blocks.register
def _sweep(sweep: Sweep) -> Iterator[Block]:
    chart = _sweep_chart(sweep)
    yield from (
        Finding(sweep.finding),
        replace(chart.shown, note="Its weights attribute has every value of the setting."),
    )


@_chart.register
def _sweep_chart(sweep: Sweep) -> Chart:
    heaviest_first = sweep.weights.mean().sort_values(ascending=False, kind="stable").index
    return sweeps.sweep_chart(sweep, list(heaviest_first), "sweep")


@_blocks.register
def _comparison(comparison: Comparison) -> Iterator[Block]:
    return methods.comparison_blocks(comparison, _heaviest_first(comparison))


@_chart.register
def _comparison_chart(comparison: Comparison) -> Chart:
    return SideBySideBars(methods.variants_tables(comparison, _heaviest_first(comparison))[0], key="variants")


def _heaviest_first(comparison: Comparison) -> list[str]:
    return list(comparison.weights.mean(axis=1).sort_values(ascending=False, kind="stable").index)


@_blocks.register
def _error_bounds(bounds: ErrorBounds) -> Iterator[Block]:
    rows = [(name, *span) for name, span in bounds.to_dict()["alternatives"].items()]
    columns = [wording.name_column(bounds.coarse.study), ("Least", WEIGHT), ("Greatest", WEIGHT)]
    yield Table("Bounds on the weights", columns, rows, f"The grid's widest gap is {bounds.gap:g}.")


_blocks.register(Agreement, agreement.agreement_blocks)
_blocks.register(RankNoise, noise.noise_blocks)
_blocks.register(CrossCheck, methods.cross_check_blocks)
_chart.register(CrossCheck, methods.places_chart)
