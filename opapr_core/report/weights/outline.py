"""Where each section of the weights stands: on Results, on Robustness, in the report and in the command.

A new section is a function in this folder, and its name in one of the pages' tabs here. The files then have it too.
"""

from dataclasses import replace

from opapr_core.report import facts, inputs, method, wording
from opapr_core.report.section import Context, Outline, Section
from opapr_core.report.weights import curves, digest, explanation, leaving_out, methods, noise, proof, ranking, sweeps
from opapr_core.report.weights.agreement import panel_agreement
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.words.phrases import capitalised

RESULTS_TABS = {
    "Attributes and experts": [explanation.attributes, explanation.experts],
    "Why": [explanation.contributions, facts.main_facts, explanation.worst_ranks, explanation.optimum],
    "Agreement": [panel_agreement],
    "Curves": [curves.curves],
    "Certainty": [proof.margins, proof.ranges, proof.pairs],
}
ROBUSTNESS_TABS = {
    "Leave one out": [leaving_out.leaving_out, leaving_out.list_ranges],
    "Rank noise": [noise.rank_noise_test],
    "Set size": [sweeps.whole_range, sweeps.nearby_sizes],
    "Variants": [methods.variants, methods.weight_by_rank],
    "Other methods": [methods.other_methods],
    "Stress tests": [sweeps.top_picks, sweeps.disparity],
}
COMMAND = [ranking.ranking, explanation.attributes, explanation.experts, ranking.assumed]
CERTIFY = [proof.margins, proof.ranges, ranking.assumed]


def results_tabs(context: Context) -> dict[str, list[Section]]:
    """Give the tabs of Results. The first is named after what this study has of it."""
    (label, first), *others = RESULTS_TABS.items()
    if not explanation.has_attributes(context):
        label = "Experts"
    elif not explanation.has_panel(context):
        label = "Attributes"
    return {label: first} | dict(others)


def _only_for(section: Section, *, one_list: bool) -> Section:
    """Keep a section for the report on one list, or else for the report on a decision."""
    return replace(section, when=lambda context: context.study.is_one_list == one_list and section.when(context))


_FOR_A_COMMITTEE = [
    explanation.attributes,
    explanation.contributions,
    facts.main_facts,
    digest.what_would_change_it,
    explanation.who_agreed,
]
_FOR_A_LIST = [inputs.priorities, panel_agreement, leaving_out.leaving_out, leaving_out.list_ranges]
"""What a paper on one list prints. The report on a decision has these in its appendix."""
_APPENDIX = [
    _only_for(section, one_list=False) if section in _FOR_A_LIST else section
    for tab in (RESULTS_TABS | ROBUSTNESS_TABS).values()
    for section in tab
    if section not in _FOR_A_COMMITTEE
]

OUTLINE = Outline(
    label=lambda context: capitalised(wording.weights(context.study)),
    verdict=lambda context: weights_verdict(context.result),
    method=lambda context: method.weights_paragraph(context.result),
    first_page=[digest.digest, ranking.ranking],
    main=[
        *_FOR_A_COMMITTEE,
        *(_only_for(section, one_list=True) for section in _FOR_A_LIST),
        ranking.in_plain_words,
        ranking.assumed,
    ],
    appendix=_APPENDIX,
    data=[
        ranking.three_sets,
        leaving_out.list_weights,
        noise.noise_figure,
        sweeps.set_size_figure,
        curves.utilities,
        curves.bands,
    ],
    summary=[ranking.other_reading],
)
