"""The short answers that a committee is given: why, what would change it, and who agreed."""

from collections.abc import Iterator
from contextlib import suppress

from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.report import reasons
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.other_reading import about_recommendation
from opapr_core.report.section import Block, Bullets, Context, Digest, section
from opapr_core.report.weights import sentences
from opapr_core.report.weights.explanation import contributions, who_agreed
from opapr_core.report.weights.leaving_out import left_out
from opapr_core.report.weights.methods import can_be_compared, can_be_cross_checked, compared, cross_checked
from opapr_core.report.weights.noise import can_be_shaken, shaken
from opapr_core.report.weights.ranking import has_a_race
from opapr_core.study import NotApplicableError


def _leaving_out(context: Context, *, briefly: bool) -> list[str]:
    """Word the tests of leaving one out. There are none if they had to use settings with another leader."""
    with suppress(NotApplicableError):
        test = left_out(context)
        if test.cases and test.result.leaders == context.result.leaders:
            caveat = "" if test.result.study.model == context.study.model else " (This test uses the exact form.)"
            return [text + caveat for text in ([test.finding] if briefly else test.findings.values())]
    return []


@section(when=lambda context: not context.study.is_one_list)
def digest(context: Context) -> Iterator[Block]:
    """Answer each question in a sentence or two, and point to the section that says more."""
    result, rows = context.result, list[tuple[str, str, str | None]]()
    if has_a_race(context):
        changes = filter(None, [sentences.tipping_sentence(result), *_leaving_out(context, briefly=True)])
        rows += [
            ("Why", reasons.reason(Breakdown.of(result)), contributions.key),
            ("What would change it", " ".join(changes), what_would_change_it.key),
            ("Who agreed", sentences.support(result), who_agreed.key if who_agreed.when(context) else None),
        ]
    if not why_no_recommendation(context.study):
        rows.append(("Another reading", about_recommendation(result, context.recommendation), "other_reading"))
    yield Digest(rows)


@section("What would change it", when=lambda context: has_a_race(context) and not context.study.is_one_list)
def what_would_change_it(context: Context) -> Iterator[Block]:
    """List the findings of the tests. Each sentence says what was tested."""
    lines = _leaving_out(context, briefly=False)
    with suppress(NotApplicableError):
        if can_be_shaken(context) and (noise := shaken(context)).is_method_shown:
            lines.append(f"With each rank moved at random by up to about {noise.radius:g}, {noise.finding}")
    if can_be_compared(context):
        lines.append(f"Other variants of the method were tried too. {compared(context).finding}")
    if can_be_cross_checked(context):
        lines.append(cross_checked(context).finding)
    yield Bullets(lines)
