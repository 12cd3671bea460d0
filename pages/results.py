"""Results: the answer and how sure it is, then the settings, the weights and the exports."""

import streamlit as st

from opapr_core.report.verdict import verdict_of
from opapr_core.ui import router
from opapr_core.ui.analyst import conflicts, controls, exports, results
from opapr_core.ui.kit import current, markup
from opapr_core.weights.methods import method_of
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Results")
study = controls.tuned(record)
markup.note(study.title + " · with settings that are not saved yet" * (study.model != record.study.model))
if conflicts.in_study(record):
    current.stop()

result = results.solved(study)
certificate = results.certificate_of(study)
if isinstance(result, Result):
    results.verdict(verdict_of(result, certificate))
else:
    markup.notice("warning", str(result))
checking = st.empty()

chart, settings = st.columns([3, 2], gap="large")
with chart, st.container(key="weights"):
    if controls.side_by_side() and method_of(study.model).is_robust:
        results.three_sets(study)
    elif isinstance(result, Result):
        results.alternatives(result, certificate)
    if isinstance(result, Result):
        exports.report(study)
with settings:
    controls.controls(record, study)

if isinstance(result, Result):
    views = {
        "Attributes and experts": lambda: results.attributes_and_experts(result),
        "What drives it": lambda: results.drivers(result),
        "Certainty": lambda: results.certainty(result, certificate),
        "Curves": lambda: results.curves(result),
        "Numbers": lambda: results.numbers(result, certificate),
        "Export": lambda: exports.data(study),
    }
    markup.tabs(views, "results tab")
    results.certify_later(study, checking)
