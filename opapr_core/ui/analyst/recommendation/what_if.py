"""What if: other values for the facts. They live in this tab alone, so neither the study nor an export gets them."""

import math
from dataclasses import replace
from functools import partial

import streamlit as st

from opapr_core.bayes.recommendation import Recommendation, recommend
from opapr_core.report.charts import Bars
from opapr_core.report.recommendation import tables
from opapr_core.report.recommendation.verdict import main_rival, recommendation_verdict
from opapr_core.store.records import Record
from opapr_core.study import Attribute, OpaprError, Study, limits
from opapr_core.ui.analyst import sections, verdict_box
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.progress import computed
from opapr_core.ui.kit.session import action, remembered
from opapr_core.words.language import isolated

Cell = tuple[str, str]
"""An alternative and a measured attribute."""
_MARK = "What if (not saved)"


def _tried(record: Record) -> dict[Cell, float | None]:
    """Return the values that were typed in this tab. None is a box that was emptied."""
    return remembered(f"what if {record.id}", dict)


def _changes(record: Record) -> dict[Cell, float]:
    """Return the typed values that differ from the study's, in cells that it still has."""
    study = record.study
    return {
        (alternative, attribute): value
        for (alternative, attribute), value in _tried(record).items()
        if alternative in study.alternative_names and attribute in study.measured_names
        if value is not None and value != study.attribute(attribute).values.get(alternative)
    }


def _keep(record: Record, cell: Cell, key: str) -> None:
    _tried(record)[cell] = st.session_state[key]


def _clear(record: Record) -> None:
    _tried(record).clear()
    st.session_state["what-if round"] = st.session_state.get("what-if round", 0) + 1  # which gives the box a new key


def _step(attribute: Attribute) -> float:
    spread = max(attribute.values.values()) - min(attribute.values.values())
    return 10.0 ** math.floor(math.log10(spread / 10 or 1))


def _inputs(record: Record, recommendation: Recommendation) -> None:
    study, names = record.study, record.study.alternative_names
    rival = names.index(main_rival(recommendation) or recommendation.leader)
    first, second, third = st.columns(3)
    tip = "Whose value to change. You can change several, one after another."
    alternative = first.selectbox("Alternative", names, rival, key=f"what-if alternative {record.id}", help=tip)
    tip = "Only an attribute with values can be tried."
    name = second.selectbox("Attribute", study.measured_names, key=f"what-if attribute {record.id}", help=tip)
    cell, attribute = (alternative, name), study.attribute(name)
    saved = attribute.values.get(alternative)
    # Each cell has a box of its own, so a value that arrives late cannot land in the next cell.
    key = f"what-if value {record.id} {st.session_state.get('what-if round', 0)} {cell} {saved}"
    third.number_input(
        "Value to try",
        -float(limits.VALUE),
        float(limits.VALUE),
        _tried(record).get(cell, saved),
        _step(attribute),
        "%g",
        key=key,
        help="Press Enter to see the result. To keep a value, enter it in Set up.",
        on_change=action(partial(_keep, record, cell, key)),
    )


def _describe(study: Study, cell: Cell, value: float) -> str:
    alternative, attribute = cell[0], study.attribute(cell[1])
    saved = attribute.values.get(alternative)
    instead = "" if saved is None else f" instead of {isolated(attribute.amount(saved))}"
    return f"{isolated(attribute.name)} for {isolated(alternative)}: {isolated(attribute.amount(value))}{instead}"


def _result(study: Study, changes: dict[Cell, float]) -> None:
    for (alternative, attribute), value in changes.items():
        study = study.with_alternative(alternative, values={attribute: value})
    outcome = computed("what-if", study, "Trying these values", lambda progress: recommend(study, progress=progress))
    verdict = recommendation_verdict(outcome)
    verdict_box.show(replace(verdict, headline=f"{_MARK}: {verdict.headline}", basis=""))
    scores = replace(tables.scores(outcome), title=f"{_MARK}: scores out of 100", note="")
    sections.draw(Bars(scores, "Score", key="what-if", between=("From", "To"), highlight=outcome.tied, full=100))


def what_if(record: Record, recommendation: Recommendation) -> None:
    """Let the analyst try other values, in a fold of its own."""
    fold = st.expander("What if? Try other values", key="what-if", on_change="rerun")
    if not fold.open:
        return
    with fold:
        markup.note("Nothing here is saved. The rest of this page, and its reports, use the study's own values.")
        _inputs(record, recommendation)
        if changes := _changes(record):
            markup.html(markup.bullets(_describe(record.study, *change) for change in changes.items()))
            clear = action(partial(_clear, record))
            st.button("Back to the study's values", on_click=clear, help="This forgets all that you have tried.")
            try:
                _result(record.study, changes)
            except OpaprError as error:
                markup.notice("info", f"{_MARK}: {error}")
