"""The two readings as the pages get them, and the line that each page gives to the reading that is not its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import streamlit as st

from opapr_core.bayes.recommendation import Recommendation, recommend, why_no_recommendation
from opapr_core.elicitation.curves import Progress
from opapr_core.report import other_reading
from opapr_core.report.recommendation import outline
from opapr_core.report.section import Context
from opapr_core.study import Model, NotApplicableError, SolverError, Study
from opapr_core.ui.kit import links, markup
from opapr_core.ui.kit.progress import computed, pause, ready
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve


def weights_of(study: Study, name: str = "result", slot: Any = None) -> Result | NotApplicableError:
    """Return the result, or why these settings have none. The tab keeps the latest under each name."""

    def work(progress: Progress) -> Result | NotApplicableError:
        try:
            return solve(study, progress=progress)
        except NotApplicableError as error:
            return error.with_traceback(None)

    return computed(name, study, "Working out the weights", work, slot)


def _without_settings(study: Study) -> Study:
    """Keep all that the recommendation depends on, so that a slider never makes it stale."""
    return replace(study, model=Model())


def recommendation_of(study: Study, slot: Any = None) -> Recommendation:
    """Work out the recommendation with a progress bar, unless this tab has it already."""

    def work(progress: Progress) -> Recommendation:
        return recommend(study, progress=progress)

    return computed("recommendation", _without_settings(study), "Working out the recommendation", work, slot)


def _line(page: str) -> Any:
    """Make a place for the sentence on the other reading, beside the link to its page."""
    with st.container(key="other-reading", horizontal=True, vertical_alignment="center"):
        slot = st.empty()
        links.link(page, f"Open {links.PAGES[page]} →")
    return slot


def _say(slot: Any, sentence: str) -> None:
    with slot:
        markup.text(sentence)


@contextmanager
def line_on_the_recommendation(study: Study, result: Result | None) -> Iterator[None]:
    """Put the line before the block, but work it out afterwards. Any click cuts that work short."""
    if why_no_recommendation(study):
        yield
        return
    slot, known = _line("recommendation"), ready("recommendation", _without_settings(study))
    if known is not None:
        _say(slot, other_reading.about_recommendation(result, known))
        yield
        return
    _say(slot, "Checking whether the recommendation agrees…")
    yield
    pause()
    try:
        _say(slot, other_reading.about_recommendation(result, recommendation_of(study, slot)))
    except SolverError as error:
        _say(slot, f"The recommendation could not be worked out. {error}")


@contextmanager
def line_on_the_weights(context: Context, has_unsaved_settings: bool) -> Iterator[None]:
    """Put the line before the block, but work it out afterwards. The context has the study's saved settings."""
    slot = _line("results")
    yield
    reminder = " That is under the saved settings, and not those that you are trying on Results."
    _say(slot, outline.line_on_the_weights(context) + reminder * has_unsaved_settings)
