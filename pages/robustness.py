"""Robustness: do the paper's weights survive leaving something out, noise, other settings, or wrong rankings?"""

from opapr_core.ui import router

# isort: split
from opapr_core.report import wording
from opapr_core.ui.analyst import conflict_notices, controls, readings, verdict_box
from opapr_core.ui.analyst.robustness import tabs
from opapr_core.ui.kit import current, links, markup
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Robustness")
study = controls.tuned(record)
markup.title("Do the weights hold up?", study.title)
verdict_box.doubts(record)
if conflict_notices.in_study(record):
    current.stop()

result = readings.weights_of(study)
if isinstance(result, Result) and result.can_rank:
    so_far = " so far" if study.awaited else ""
    markup.text(f"On Results, {wording.first(result.leaders)}{so_far} ({wording.settings(study)}).")
    with readings.line_on_the_recommendation(study, result):
        tabs.show(result)
else:
    markup.notice("warning", CANNOT_RANK if isinstance(result, Result) else str(result))
    links.next_step("results", "Change the settings")
