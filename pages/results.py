"""Results: the worst-case weights, which are the method's stage two. First place, the settings and the exports."""

import streamlit as st

from opapr_core.ui import router

# isort: split
from opapr_core.report import wording
from opapr_core.report.weights import outline, ranking, sentences
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.ui.analyst import conflict_notices, controls, exports, readings, sections, verdict_box
from opapr_core.ui.kit import current, markup
from opapr_core.weights.result import Result
from opapr_core.words.language import isolated
from opapr_core.words.phrases import capitalised

router.enter()

record = current.ranked_record("Results")
study = controls.tuned(record)
unsaved = " · with settings that are not saved yet" if study.model != record.study.model else ""
verdict_box.title(f"{isolated(study.title)} · {capitalised(wording.weights(study))}{unsaved}")
verdict_box.doubts(record)
if conflict_notices.in_study(record):
    current.stop()

context, outcome = sections.page_context(study, "weights"), readings.weights_of(study)
result = outcome if isinstance(outcome, Result) else None
# What comes and goes with the settings is in a container, so that the controls after it keep their places.
with st.container():
    if result:
        verdict_box.show(weights_verdict(result))
    else:
        markup.notice("warning", str(outcome))
        verdict_box.ruled_out(study)
    if not study.contenders:
        current.stop()
    if caution := sentences.not_the_papers_numbers(study):
        markup.notice("info", caution)
        controls.preset_button(record, "paper", "Use the paper's settings")

with readings.line_on_the_recommendation(study, result):
    if study.has_grouped_items:  # only classic OPA weighs it, which has no settings
        sections.show(context, ranking.ranking, headings=False)
    else:
        chart, settings = st.columns([3, 2], gap="large")
        with chart, st.container(key="weights"):
            is_side_by_side = controls.side_by_side(study)
            if is_side_by_side or result:
                sections.show(context, ranking.three_sets if is_side_by_side else ranking.ranking, headings=False)
        with settings:
            controls.controls(record, study)
    if result:
        with st.container():
            sections.show(context, ranking.assumed)
        exports.control(record, study, "weights")
        sections.tabs(context, outline.results_tabs(context), "results tab")
