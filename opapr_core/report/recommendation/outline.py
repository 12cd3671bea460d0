"""The recommendation's sections, for its page, the command and every report."""

from collections.abc import Iterator
from dataclasses import replace

from opapr_core.analysis.agreement import agreement
from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.report import choices, facts, method, wording
from opapr_core.report.breakdown import Breakdown, contributions
from opapr_core.report.charts import Bars, GroupBars, StackedBars
from opapr_core.report.other_reading import about_weights
from opapr_core.report.recommendation import break_even, sentences, tables
from opapr_core.report.recommendation.verdict import main_rival, recommendation_verdict
from opapr_core.report.references import CLASSIC_OPA, ROBUST_OPA
from opapr_core.report.section import Block, Bullets, Context, Digest, Note, Outline, section
from opapr_core.report.table import Table
from opapr_core.report.weights.agreement import agreement_blocks
from opapr_core.study import NotApplicableError, SolverError
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import method_of
from opapr_core.weights.solve import solve
from opapr_core.words.language import isolated


def _has_contest(context: Context) -> bool:
    return len(context.study.contenders) > 1


def _has_panel(context: Context) -> bool:
    return len(panel_of(context.study).names) > 1


def _has_break_even(context: Context) -> bool:
    return bool(context.study.measured_names) and _has_contest(context) and len(context.recommendation.tied) == 1


def _support(context: Context) -> str:
    """Say who backs the leader, unless the verdict has said so of a split panel."""
    breakdown = Breakdown.of(context.recommendation)
    return "" if choices.is_split(breakdown) or not _has_contest(context) else choices.support(breakdown)


def line_on_the_weights(context: Context) -> str:
    """Say whether the weights, under the settings of the context's study, put the same alternative first."""
    try:
        return about_weights(context.recommendation, context.result)
    except (NotApplicableError, ConflictError, SolverError):  # Results explains these
        return about_weights(context.recommendation, None)


@section()
def digest(context: Context) -> Iterator[Block]:
    """Answer a board's first questions, in a line each."""
    recommendation, verdict = context.recommendation, recommendation_verdict(context.recommendation)
    changes = " ".join(sentences.what_would_change_it(recommendation))
    why = against_rival.key if _differs_from_rival(context) else None
    yield Digest(
        [
            ("Why", verdict.reason, why),
            ("What would change it", changes, what_would_it_take.key if _has_break_even(context) else None),
            ("Who agreed", _support(context), who_would_choose.key if _has_panel(context) else None),
            ("Another reading", line_on_the_weights(context), "other_reading"),
        ]
    )


@section("Scores out of 100")
def scores(context: Context) -> Iterator[Block]:
    """Chart each alternative's score, with its range."""
    table, tied = tables.scores(context.recommendation), context.recommendation.tied
    yield Bars(table, "Score", key="scores", between=("From", "To"), highlight=tied, full=100)


@section("The chance of being the best", when=_has_contest)
def chances(context: Context) -> Iterator[Block]:
    """Chart the chances of those that have any to speak of."""
    recommendation = context.recommendation
    yield Bars(tables.chances_of_best(recommendation), "Chance", key="chances", highlight=recommendation.tied, full=1)


def _leader_and_rival(context: Context) -> str:
    rival = main_rival(context.recommendation) or ""
    return f"{isolated(context.recommendation.leader)} against {isolated(rival)}"


def _differs_from_rival(context: Context) -> bool:
    breakdown, rival = Breakdown.of(context.recommendation), main_rival(context.recommendation)
    return rival is not None and bool(abs(breakdown.gains_on(rival)).max() > breakdown.least_gain)


@section(_leader_and_rival, when=_differs_from_rival)
def against_rival(context: Context) -> Iterator[Block]:
    """Chart where the leader gains points on its main rival, and where it loses them."""
    table = tables.against(context.recommendation, main_rival(context.recommendation) or "")
    gains = [name for name, points in zip(table.names, table.column("Points"), strict=True) if points > 0]
    yield Bars(table, "Points", key="why", highlight=gains)


@section("How much each attribute matters")
def importance(context: Context) -> Iterator[Block]:
    """Chart the attributes' importance: by group, if there are groups."""
    recommendation, table = context.recommendation, tables.importance(context.recommendation)
    yield sentences.what_matters(recommendation)
    if by_group := tables.groups(recommendation):
        yield GroupBars(by_group, key="groups")
    else:
        captions = [f"{share:.0%}" for share in table.column("Importance")]
        yield Bars(table, "Importance", key="importance", between=("From", "To"), captions=captions)


@section("Where each score comes from")
def score_parts(context: Context) -> Iterator[Block]:
    """Split each score by attribute."""
    recommendation = context.recommendation
    table = contributions(Breakdown.of(recommendation), recommendation.points_per_weight, tables.POINTS)
    yield StackedBars(replace(table, title="Points by attribute", top=10), key="points")


@section("Who would choose what", when=lambda context: _has_panel(context) and _has_contest(context))
def who_would_choose(context: Context) -> Iterator[Block]:
    """List what the experts would choose on their own."""
    yield _support(context)
    yield replace(choices.choices_table(Breakdown.of(context.recommendation)), key="Who would choose what")


@section("Each expert's own first choice", when=_has_panel)
def own_choices(context: Context) -> Iterator[Block]:
    """List every expert's first choice, which the page sums up by camps for a large panel."""
    yield Table("Own choices", [("Expert", ""), ("Own first choice", "")], [*context.recommendation.by_expert.items()])


@section("What would change it")
def what_would_change_it(context: Context) -> Iterator[Block]:
    """List the nearest changes of priorities, and of the panel, that would change the recommendation."""
    yield Bullets(sentences.what_would_change_it(context.recommendation))


@section("What would it take?", when=_has_break_even)
def what_would_it_take(context: Context) -> Iterator[Block]:
    """Give the values at which the nearest rivals would draw level."""
    recommendation = context.recommendation
    points = context.compute("break-even", "Finding break-even values", lambda _: break_even.find(recommendation))
    yield Bullets(break_even.sentences(recommendation, points))
    yield break_even.table(context.study, points)


@section("Weights and chances")
def numbers(context: Context) -> Iterator[Block]:
    """List the weights behind the scores, and every alternative's chances."""
    yield tables.alternatives(context.recommendation)


@section("The chance of each place")
def places(context: Context) -> Iterator[Block]:
    """List every alternative's chance of every place."""
    yield tables.places(context.recommendation)


@section("The range of each attribute's importance", when=lambda context: context.study.groups)
def importance_ranges(context: Context) -> Iterator[Block]:
    """Give the ranges, for which the chart by group has no room."""
    yield tables.importance(context.recommendation)


@section("How far the experts' rankings agree", when=_has_panel)
def ranking_agreement(context: Context) -> Iterator[Block]:
    """Give Kendall's W for each list. An overall level would weigh the lists as the other reading does."""
    ranks_alone = solve(context.study.with_model(method="classic", disparity=0, theta=0))  # the table uses no weight
    yield from agreement_blocks(agreement(ranks_alone), has_overall_level=False)


@section("How this was worked out")
def in_plain_words(context: Context) -> Iterator[Block]:
    """Describe the method for a reader who knows no mathematics."""
    study = context.study
    paper = ROBUST_OPA if method_of(study.model).is_robust else CLASSIC_OPA
    may_slip = study.elicitation.reliability < 1 and not study.is_all_measured
    slips = "mistaken answers and for rankings that might differ on another day" if may_slip else "mistaken answers"
    yield (
        f"{method.what_experts_did(study, lotteries=True, tradeoffs=True)} The software then tried many sizes for the "
        "gaps in each ranking, and for how much each attribute matters. It favoured those that fit the answers. It "
        f"allowed for {slips}. A score is the average over those tries, and a chance is how often an alternative came "
        f"out best. That model is OPA-PR's own; {wording.weights(study)} are a second reading of the same answers, "
        f"after {paper}."
    )


@section("The other reading: the recommendation")
def other_reading(context: Context) -> Iterator[Block]:
    """Sum up the recommendation, for the appendix of a report on the weights."""
    yield recommendation_verdict(context.recommendation).headline
    yield from scores.blocks(context)
    yield Note("The recommendation also uses the trade-offs, allows for mistakes, and follows no slider.")


COMMAND = [scores, chances, against_rival, importance, what_would_change_it, what_would_it_take, numbers]
NUMBERS = [numbers, importance_ranges, score_parts, ranking_agreement, facts.main_facts]
"""What the page folds away."""
OUTLINE = Outline(
    label="Recommendation",
    verdict=lambda context: recommendation_verdict(context.recommendation),
    method=lambda context: method.recommendation_paragraph(context.study),
    first_page=[digest, scores, chances],
    main=[
        against_rival,
        importance,
        score_parts,
        what_would_it_take,
        facts.main_facts,
        who_would_choose,
        in_plain_words,
    ],
    appendix=[numbers, importance_ranges, ranking_agreement],
    data=[what_would_change_it, places, own_choices],
    summary=[other_reading],
)
