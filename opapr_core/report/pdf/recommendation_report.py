"""The report that leads with the recommendation. The model plays a part only in its section on the weights."""

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import facts, method, other_reading
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.findings import Readings
from opapr_core.report.pdf import analyses, appendix, bar_charts
from opapr_core.report.pdf.analyses import TOP
from opapr_core.report.pdf.committee import CommitteeContents, committee_part
from opapr_core.report.pdf.document import Document
from opapr_core.report.recommendation import sentences, tables
from opapr_core.report.recommendation.verdict import recommendation_verdict
from opapr_core.report.references import CLASSIC_OPA, ROBUST_OPA
from opapr_core.report.weights import tables as weight_tables
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.weights.methods import method_of


def _in_plain_words(found: Recommendation) -> str:
    paper = ROBUST_OPA if method_of(found.study.model).is_robust else CLASSIC_OPA
    return (
        f"{method.what_experts_did(found.study, lotteries=True, tradeoffs=True)} The software then tried many sizes "
        "for the gaps in each ranking, and for how much each attribute matters. It favoured those that fit the "
        "answers, and allowed for slips. A chance is how often an alternative came out best. That model is OPA-PR's "
        f"own; the paper's weights are a second reading of the same answers, after {paper}."
    )


def _contents(found: Recommendation, readings: Readings) -> CommitteeContents:
    breakdown = Breakdown.of(found)
    return CommitteeContents(
        label="Recommendation",
        verdict=recommendation_verdict(found),
        breakdown=breakdown,
        other_reading=other_reading.about_weights(found, readings.result),
        ranking=tables.alternatives(found),
        ranges=found.ranges,
        what_matters=sentences.what_matters(found),
        attributes=tables.importance(found),
        attribute_ranges=found.importance_ranges,
        groups=tables.groups(found),
        against_rival=tables.against_rival(found),
        facts=facts.facts_table(found.study, breakdown.order),
        changes=" ".join(sentences.what_would_change_it(found)),
        support=sentences.support(found),
        choices=tables.choices(found),
        method=_in_plain_words(found),
    )


def _add_weights(document: Document, readings: Readings) -> None:
    document.heading("The other reading: the paper's weights", anchor="other-reading")
    result = readings.result
    if result is None:
        document.text(f"They could not be worked out. {readings.why_no_weights}", sticky=False)
        return
    verdict = weights_verdict(result)
    document.text(
        f"{verdict.headline} These weights come from {method.name_of(result)}. {verdict.basis}", sticky=result.can_rank
    )
    if result.can_rank:
        bar_charts.add_ranking(document, weight_tables.alternatives(result), Breakdown.of(result), {}, TOP)
        document.note(bar_charts.first_of(result.study, TOP))


def recommendation_report(readings: Readings, has_appendix: bool) -> Document:
    """The whole report, but for its references."""
    found = readings.recommendation
    assert found, "it is the leading reading"
    contents = _contents(found, readings)
    document = committee_part(contents, has_appendix)
    if not has_appendix:
        return document
    study, breakdown = found.study, contents.breakdown
    appendix.start(document, method.recommendation_paragraph(study))
    if contents.groups or len(study.attributes) > bar_charts.ATTRIBUTES:  # else the committee's chart has it all
        document.heading(contents.attributes.title, 2)
        document.table(contents.attributes, compact=True)
    if readings.result:  # its overall level would weigh the lists as the other reading does
        analyses.add_agreement(document, readings.result, has_overall_level=False)
    _add_weights(document, readings)
    appendix.add_inputs(document, breakdown, contents.facts)
    return document
