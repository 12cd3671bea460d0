"""Robustness: does the answer survive leaving something out, noise, other settings, or wrong rankings?"""

from opapr_core.ui import router

# isort: split
from opapr_core.report import wording
from opapr_core.ui.analyst import conflict_notices, controls
from opapr_core.ui.analyst.results import solving, weights
from opapr_core.ui.analyst.robustness import tabs
from opapr_core.ui.kit import current, links, markup
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Robustness")
study = controls.tuned(record)
markup.title("Do the weights hold up?" if study.is_one_list else "Does the answer hold up?", study.title)
if conflict_notices.in_study(record):
    current.stop()

result = solving.solved(study)
if isinstance(result, Result) and result.can_rank:
    outlook, result = solving.outlook_of(result), weights.in_view(result)
    tested = wording.weights(result.study)
    markup.note(f"These tests follow {tested}, with the settings from Results: {wording.settings(study)}.")
    if outlook and outlook.verdict.leader not in result.leaders:
        markup.notice(
            "info", f"The chances on Results favour {outlook.verdict.leader}, which {tested} do not put first."
        )
    tabs.show(result)
else:
    markup.notice("warning", CANNOT_RANK if isinstance(result, Result) else str(result))
    links.next_step("results", "Change the settings")
