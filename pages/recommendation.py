"""Recommendation: what to choose, how sure that is, and why."""

import streamlit as st

from opapr_core.ui import router

# isort: split
from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.report.recommendation.verdict import recommendation_verdict
from opapr_core.ui.analyst import controls, exports, readings, sections, verdict_box
from opapr_core.ui.analyst.recommendation import explanation
from opapr_core.ui.analyst.recommendation.more_tradeoffs import next_step
from opapr_core.ui.kit import current, links, markup

router.enter()

record = current.ranked_record("Recommendation")
study = controls.tuned(record)  # the settings reach only the line on the weights, and the files' appendix on them
if why_no_recommendation(study):
    markup.title("Recommendation", study.title)
    what = "is one list" if study.is_one_list else "has one attribute"
    markup.notice("info", f"This study {what}, so there is nothing to trade off. Its weights are the answer.")
    links.next_step("results", "See the weights on Results")
    current.stop()

verdict_box.title(f"{study.title} · Recommendation")
verdict_box.doubts(record)
found = readings.recommendation_of(study)
verdict = recommendation_verdict(found)
verdict_box.show(verdict)
next_step(record, found, verdict.advice)

with readings.line_on_the_weights(found, study):
    left, right = st.columns(2, gap="large")
    with left:
        explanation.alternatives(found)
    with right:
        explanation.why(found)
    explanation.what_it_rests_on(found)
    exports.report(record, study, lead="recommendation")
    explanation.numbers(found)
    sections.other_downloads(record, study)
