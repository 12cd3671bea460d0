"""Robustness: do the weights survive leaving something out, noise, other settings or methods, or wrong rankings?"""

from opapr_core.ui import router

# isort: split
from opapr_core.report import wording
from opapr_core.report.weights import outline, sentences
from opapr_core.ui.analyst import conflict_notices, controls, exports, readings, sections, verdict_box
from opapr_core.ui.kit import current, links, markup
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Robustness")
study = controls.tuned(record)
markup.title(f"Do {wording.weights(study)} hold up?", study.title)
verdict_box.doubts(record)
if conflict_notices.in_study(record):
    current.stop()

result = readings.weights_of(study)
if not isinstance(result, Result) or not result.can_rank:
    markup.notice("warning", CANNOT_RANK if isinstance(result, Result) else str(result))
    verdict_box.ruled_out(study)
    links.next_step(*(("results", "Change the settings") if study.contenders else ("setup", "Open Set up")))
else:
    so_far = " so far" if study.is_provisional else ""
    unsaved = " These settings are not saved yet." if study.model != record.study.model else ""
    markup.text(f"On Results, {wording.first(result.leaders)}{so_far} ({wording.settings(study)}).{unsaved}")
    verdict_box.ruled_out(study)
    with readings.line_on_the_recommendation(study, result):
        if missing := sentences.tests_not_offered(study):
            markup.note(missing)
        context = sections.page_context(study, "weights")
        sections.tabs(context, outline.ROBUSTNESS_TABS, "robustness tab", {"Rank noise": sections.noise_controls})
        exports.control(record, study, "weights")
