"""The page's work. Weights are quick, and come first. Chances are slow, so they come last and can be cut short."""

import time
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from opapr_core.bayes.chances import Chances, chances
from opapr_core.elicitation.curves import Progress
from opapr_core.report.verdict import Verdict, verdict_of
from opapr_core.study import NotApplicableError, SolverError, Study
from opapr_core.ui.kit.progress import computed, give_way, ready
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve

PAUSE_SECONDS = 0.25
"""Slow work waits this long for the next move of a slider."""


@dataclass(frozen=True)
class Outlook:
    """The verdict on a result, with the chances behind it if it has any."""

    verdict: Verdict
    chances: Chances | None = None


def solved(study: Study, name: str = "result") -> Result | NotApplicableError:
    """The result, or why these settings have none."""

    def work(progress: Progress) -> Result | NotApplicableError:
        try:
            return solve(study, progress=progress)
        except NotApplicableError as error:
            return error.with_traceback(None)

    return computed(name, study, "Solving", work)


def outlook_of(result: Result) -> Outlook | None:
    """For exactly this study and these settings. None until `find_outlook` has run for them."""
    if result.method.why_no_chances:
        return Outlook(verdict_of(result, None))
    found: Outlook | None = ready("outlook", result.study)
    return found


def _outlook(result: Result, progress: Progress) -> Outlook:
    try:
        found = chances(result.study, progress=progress)
        return Outlook(verdict_of(result, found, progress=lambda _: progress(1)), found)
    except SolverError as error:
        plain = verdict_of(result, None)
        return Outlook(replace(plain, cautions=(f"The chances could not be worked out. {error}", *plain.cautions)))


def find_outlook(result: Result, slot: Any) -> None:
    """Call this last: the weights are then on screen, and a slider that moves again cuts it short."""
    for _ in range(25):
        time.sleep(PAUSE_SECONDS / 25)
        give_way()
    computed("outlook", result.study, "Working out the chances", lambda progress: _outlook(result, progress), slot)
    st.rerun()
