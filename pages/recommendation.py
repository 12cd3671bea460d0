"""Recommendation: what to choose, how sure that is, and why."""

import streamlit as st

from opapr_core.ui import router

# isort: split
from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.report.recommendation import outline
from opapr_core.ui.analyst import controls, exports, readings, sections, verdict_box
from opapr_core.ui.analyst.recommendation.more_tradeoffs import next_step
from opapr_core.ui.analyst.recommendation.what_if import what_if
from opapr_core.ui.kit import current, links, markup
from opapr_core.words.language import isolated

router.enter()

record = current.ranked_record("Recommendation")
study = record.study
if why_no_recommendation(study):
    markup.title("Recommendation", study.title)
    if study.contenders:
        what = "is one list" if study.is_one_list else "has one attribute"
        markup.notice("info", f"This study {what}, so there is nothing to trade off. Its weights are the answer.")
        links.next_step("results", "See the weights on Results")
    else:
        markup.notice("warning", "Every alternative is ruled out, so there is nothing to choose.")
        verdict_box.ruled_out(study)
        links.next_step("setup", "Bring one back, ease a limit or add an alternative in Set up")
    current.stop()

verdict_box.title(f"{isolated(study.title)} · Recommendation")
verdict_box.doubts(record)
context = sections.page_context(study, "recommendation")
verdict = outline.OUTLINE.verdict(context)
verdict_box.show(verdict)
next_step(record, context.recommendation, verdict.advice)

with readings.line_on_the_weights(context, has_unsaved_settings=controls.tuned(record).model != study.model):
    left, right = st.columns(2, gap="large")
    with left:
        sections.show(context, outline.scores)
    with right:
        sections.show(context, outline.chances, outline.against_rival)
    # The table of groups needs the whole width.
    left, right = (st.container(), st.container()) if study.groups else st.columns(2, gap="large")
    with left:
        sections.show(context, outline.importance)
    with right:
        sections.show(context, outline.who_would_choose)
    with left if outline.who_would_choose.when(context) else right:
        sections.show(context, outline.what_would_change_it)
    sections.show(context, outline.what_would_it_take)
    if study.measured_names:
        what_if(record, context.recommendation)
    if (fold := st.expander("The numbers and the facts", key="numbers", on_change="rerun")).open:
        with fold:
            sections.show(context, *outline.NUMBERS)
    exports.control(record, study, lead="recommendation")
