"""Results: the paper's stage two. First place, the weights, the settings and the exports."""

import streamlit as st

from opapr_core.ui import router

# isort: split
from opapr_core.report.weights import tables
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.ui.analyst import conflict_notices, controls, exports, readings, sections, verdict_box
from opapr_core.ui.analyst.results import tabs, weights
from opapr_core.ui.kit import current, markup, progress
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Results")
study = controls.tuned(record)
unsaved = " · with settings that are not saved yet" if study.model != record.study.model else ""
verdict_box.title(f"{study.title} · The weights{unsaved}")
verdict_box.doubts(record)
if conflict_notices.in_study(record):
    current.stop()

outcome = readings.weights_of(study)
result = outcome if isinstance(outcome, Result) else None
if result:
    verdict_box.show(weights_verdict(result))
else:
    markup.notice("warning", str(outcome))

with readings.line_on_the_recommendation(study, result):
    if result and study.is_one_list and (groups := tables.groups(result)):
        sections.groups(groups)
        markup.note("Items in groups are weighed by classic OPA. The robust method and lotteries cannot use groups.")
        weights.assumed(result)
    else:
        chart, settings = st.columns([3, 2], gap="large")
        with chart, st.container(key="weights"):
            if controls.side_by_side(study):
                weights.three_sets(study)
            elif result and result.can_rank:
                weights.chart(result)
            if result:
                weights.assumed(result)
        if controls.was_just_tuned():
            progress.pause()  # or the browser works through the rest of the page before it draws the new weights
        with settings:
            controls.controls(record, study)
    if result:
        exports.report(record, study, lead="weights")
        sections.other_downloads(record, study)
        tabs.show(result)
