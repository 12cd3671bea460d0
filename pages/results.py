"""Results: the answer and how sure it is, then the weights, the settings and the exports."""

from html import escape

import streamlit as st

from opapr_core.ui import router

# isort: split
from opapr_core.ui.analyst import conflict_notices, controls, exports
from opapr_core.ui.analyst.results import solving, tabs, verdict, weights
from opapr_core.ui.kit import current, markup
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Results")
study = controls.tuned(record)
unsaved = " · with settings that are not saved yet" if study.model != record.study.model else ""
markup.html(f'<h1 class="opa-note opa-above">{escape(study.title)}{unsaved}</h1>')
verdict.doubts(record)
if conflict_notices.in_study(record):
    current.stop()

result = solving.solved(study)
outlook = solving.outlook_of(result) if isinstance(result, Result) else None
if isinstance(result, Result):
    verdict.show(record, result, outlook.verdict if outlook else None)
else:
    markup.notice("warning", str(result))

chart, settings = st.columns([3, 2], gap="large")
with chart, st.container(key="weights"):
    if controls.side_by_side(study):
        weights.three_sets(study)
    elif isinstance(result, Result) and result.can_rank:
        weights.chart(result, outlook)
    if isinstance(result, Result):
        exports.report(record, study)
        weights.assumed(result)
with settings:
    controls.controls(record, study)

if isinstance(result, Result):
    tabs.show(record, result, outlook)
    if outlook is None:
        solving.find_outlook(result, st.container(key="working").empty())
