"""The report that leads with the paper's weights, under the study's model. It gives no chances."""

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.elicitation.curves import Progress
from opapr_core.report import facts, method, other_reading
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.findings import Readings, Robustness, part, robustness_of
from opapr_core.report.pdf import analyses, appendix, bar_charts, opening
from opapr_core.report.pdf.analyses import TOP
from opapr_core.report.pdf.committee import CommitteeContents, add_how_it_was_made, add_what_matters, committee_part
from opapr_core.report.pdf.document import Document
from opapr_core.report.pdf.facts import add_main_facts
from opapr_core.report.recommendation import tables as recommendation_tables
from opapr_core.report.table import Table
from opapr_core.report.weights import sentences, tables
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of

_LABEL = "The paper's weights"


def _in_plain_words(result: Result) -> str:
    uses_answers = result.method.uses_answers
    text = (
        f"{method.what_experts_did(result.study, lotteries=uses_answers)} The weights add up to 1, and come from "
        f"{method.name_of(result)}."
    )
    if uses_answers and utility_source_of(result.study.model).is_worst_case:
        text += " They are the worst case: where the answers leave room, they take the most cautious reading."
    return text.strip()


def _changes(result: Result, tests: Robustness, *, briefly: bool) -> list[str]:
    """What would change first place. Each sentence says what was tested."""
    lines = [sentences.tipping_sentence(result)]
    if found := tests.leave_out:
        caveat = "" if found.result.study.model == result.study.model else " (This test uses the exact form.)"
        lines += [text + caveat for text in ([found.finding] if briefly else found.findings.values())]
    if tests.noise and not briefly:
        lines.append(f"With rankings shaken at random by up to about one place, {tests.noise.finding}")
    if tests.methods and not briefly:
        lines.append(f"Other variants of the method were tried too. {tests.methods.finding}")
    return list(filter(None, lines))


def _contents(
    result: Result, found: Recommendation | None, tests: Robustness, all_facts: Table | None
) -> CommitteeContents:
    return CommitteeContents(
        label=_LABEL,
        verdict=weights_verdict(result),
        breakdown=Breakdown.of(result),
        other_reading=other_reading.about_recommendation(result, found) if found else "",
        ranking=tables.alternatives(result),
        what_matters=sentences.what_matters(result),
        attributes=tables.attributes(result),
        groups=tables.groups(result),
        facts=all_facts,
        changes=" ".join(_changes(result, tests, briefly=True)),
        tests=_changes(result, tests, briefly=False),
        support=sentences.support(result),
        choices=tables.choices(result),
        method=_in_plain_words(result),
        assumptions=result.notes,
    )


def _without_ranking(
    result: Result, found: Recommendation | None, all_facts: Table | None, has_appendix: bool
) -> Document:
    """The committee's part for settings that give every alternative the same weight."""
    study, verdict = result.study, weights_verdict(result)
    document = opening.open_report(study, "report", verdict, _LABEL)
    if found:
        document.text(other_reading.about_recommendation(result, found), sticky=False)
    if len(study.attributes) > 1:
        add_what_matters(document, sentences.what_matters(result), tables.attributes(result), {}, tables.groups(result))
    if all_facts:
        add_main_facts(document, all_facts, Breakdown.of(result), has_appendix)
    add_how_it_was_made(document, _in_plain_words(result), [note for note in result.notes if note != CANNOT_RANK])
    opening.add_all_warnings(document, study, verdict)
    return document


def _add_recommendation(document: Document, found: Recommendation) -> None:
    document.heading("The other reading: the recommendation", anchor="other-reading")
    document.text(
        "The recommendation also uses the trade-offs, allows for mistaken answers, and has no settings. These are its "
        "mean weights, with their 5% to 95% ranges. Its own report says how sure it is."
    )
    table = recommendation_tables.alternatives(found)
    ranges = Table("", table.columns[:4], [row[:4] for row in table.rows], bar_charts.first_of(found.study, TOP))
    bar_charts.add_ranking(document, ranges, Breakdown.of(found), found.ranges, TOP)


def weights_report(readings: Readings, has_appendix: bool, progress: Progress) -> Document:
    """The whole report, but for its references."""
    study, result, found = readings.study, readings.result, readings.recommendation
    assert result, "it is the leading reading"
    tests = robustness_of(result, part(progress, 0, 0.4))
    all_facts = facts.facts_table(study, result.order, result.method.uses_answers)
    if result.can_rank:
        document = committee_part(_contents(result, found, tests, all_facts), has_appendix)
    else:
        document = _without_ranking(result, found, all_facts, has_appendix)
    if not has_appendix:
        return document
    appendix.start(document, method.weights_paragraph(result))
    appendix.add_settings(document, study)
    analyses.add_analyses(document, result, tests, part(progress, 0.4, 1))
    analyses.add_agreement(document, result)
    if found:
        _add_recommendation(document, found)
    appendix.add_inputs(document, Breakdown.of(result), all_facts)
    return document
