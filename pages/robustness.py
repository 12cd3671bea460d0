"""Robustness: does the answer survive noise, another set size, another method, or wrong rankings?"""

from functools import partial

from opapr_core.ui import router
from opapr_core.ui.analyst import conflicts, controls, results, robustness
from opapr_core.ui.kit import current, links, markup
from opapr_core.weights.methods import CANNOT_RANK, method_of
from opapr_core.weights.result import Result

router.enter()

record = current.ranked_record("Robustness")
study = controls.tuned(record)
markup.title("Does the answer hold up?", study.title)
markup.note(f"With the settings from Results: {method_of(study.model).in_words()}.")
if conflicts.in_study(record):
    current.stop()

result = results.solved(study)
if isinstance(result, Result) and result.can_rank:
    views = {
        "Rank noise": robustness.noise,
        "Set size": robustness.set_size,
        "Methods": robustness.methods,
        "Stress tests": robustness.stress_tests,
    }
    markup.tabs({label: partial(view, result) for label, view in views.items()}, "robustness tab")
else:
    markup.notice("warning", CANNOT_RANK if isinstance(result, Result) else str(result))
    links.next_step("results", "Change the settings")
