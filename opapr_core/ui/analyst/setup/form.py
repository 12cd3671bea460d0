"""The form, and the server's side of it. The browser sends its whole draft with each request, and gets one reply."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

import streamlit as st
from pydantic import BaseModel, ValidationError

from opapr_core.store.errors import CostError, StaleError
from opapr_core.store.records import Record
from opapr_core.study import OpaprError, StudyError
from opapr_core.study.editing.edit_costs import Cost
from opapr_core.study.editing.outline import outline_of, rebased_outline
from opapr_core.study.editing.revision import new_study
from opapr_core.ui.analyst.setup import pasting, plans
from opapr_core.ui.analyst.setup.columns import make_must_have
from opapr_core.ui.analyst.setup.draft import (
    BROWSERS_LANGUAGE,
    PLAIN_FIELDS,
    AttributeKind,
    Draft,
    DraftAttribute,
    blank_draft,
    draft_of,
    rebased,
)
from opapr_core.ui.analyst.setup.parsing import checked_outline, is_grouped_list, parse_draft
from opapr_core.ui.kit import access, links
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.session import lines_of, remembered
from opapr_core.words.language import languages

_PARTS = "cells", "lists", "groups", "panel", "facts", "ruling_out", "questions", "saving", "form"
_SCRIPTS = "table_preview.js", *(f"setup/{name}.js" for name in _PARTS)


class FormRequest(BaseModel):
    """What the browser asks for.

    `kinds` has the former kind of each column whose kind was changed, `must_haves` the columns to make must-haves, and
    `agreed` the costs that were accepted.
    """

    id: str
    action: Literal["review", "save", "overrule", "leave"]
    draft: Draft
    pastes: list[pasting.Paste] = []
    kinds: dict[str, AttributeKind] = {}
    must_haves: list[str] = []
    agreed: list[str] = []


@dataclass
class _Exchange:
    """The request that waits, the last reply, and the page and id of a study that was just created."""

    request: Any = None
    reply: dict[str, Any] | None = None
    created: tuple[str, str] | None = None


def _edited(request: FormRequest, record: Record | None) -> dict[str, Any]:
    """Make the edits that need the server, and put the new draft in the request."""
    draft, reply = request.draft.model_copy(deep=True), {}
    if request.action == "overrule" and record:
        draft = rebased(draft, outline_of(record.study))
    for column in (column for column in draft.attributes if column.id in request.kinds):
        pasting.move_cells(column, request.kinds[column.id])
    try:
        for paste in request.pastes:
            reply = {"pasted": asdict(pasting.apply_paste(draft, paste))}
        if request.must_haves:
            reply = {"pasted": {"lines": [make_must_have(draft, column) for column in request.must_haves]}}
    except StudyError as error:
        return {"refused": error.lines}
    if draft == request.draft:
        return reply
    request.draft = draft
    return reply | {"draft": draft.model_dump()}


def _review(draft: Draft, record: Record | None) -> dict[str, Any]:
    """Return what the form shows beside what is typed."""
    parsed, seen = parse_draft(draft), draft.saved()
    return {
        "findings": {key: asdict(review) for key, review in parsed.columns.items()},
        "lengths": plans.lengths(draft),
        "onlyRanks": is_grouped_list(draft),
        "stale": bool(record and seen and rebased_outline(parsed.outline, seen, outline_of(record.study)) is None),
    }


def _save(request: FormRequest, record: Record | None, exchange: _Exchange) -> dict[str, Any]:
    try:
        outline, seen = checked_outline(request.draft), request.draft.saved()
        if record and seen:
            access.analyst().revise(record.id, seen, outline, request.agreed)
        else:
            next_page = "rank" if request.draft.who_decides == "solo" else "panel"
            exchange.created = next_page, access.analyst().create(new_study(outline))
    except CostError as error:
        costs = [cost if isinstance(cost, Cost) else Cost(cost) for cost in error.costs]
        return {"costs": [{"text": str(cost), **vars(cost)} for cost in costs]}
    except StaleError:
        return {"stale": True}
    except OpaprError as error:
        return {"problems": lines_of(error)}
    return {"saved": True}


def _answer(exchange: _Exchange, record: Record | None) -> None:
    sent, exchange.request = exchange.request, None
    try:
        request = FormRequest.model_validate(sent)
        request.draft.saved()
    except (ValidationError, ValueError):
        raise StudyError("What was typed could not be read. Please open Set up in a new tab.") from None
    if request.action == "leave" and exchange.created:  # the browser has now dropped its draft
        (page, study_id), exchange.created, exchange.reply = exchange.created, None, None
        links.go(page, study=study_id)
    reply = {"id": request.id} | _edited(request, record) | _review(request.draft, record)
    is_saving = request.action == "save" and "refused" not in reply
    exchange.reply = reply | (_save(request, record, exchange) if is_saving else {})
    if record and "saved" in exchange.reply:
        st.rerun()


def setup_form(record: Record | None) -> None:
    """Show the form for a stored study, or for a new one if `record` is None, and answer its last request."""
    study_id = record.id if record else "new"
    exchange, key = remembered(f"setup exchange {study_id}", _Exchange), f"setup {study_id}"

    def receive() -> None:
        exchange.request = st.session_state[key].get("request")

    if exchange.request:
        _answer(exchange, record)
    saved = draft_of(outline_of(record.study)) if record else blank_draft()
    widget = component("setup", scripts=_SCRIPTS, sheet="setup/form.css")
    data = {
        "study": study_id,
        "saved": saved.model_dump_json(),
        "fields": [asdict(plain) for plain in PLAIN_FIELDS],
        "blankRow": DraftAttribute(id="").model_dump(),
        "plans": plans.for_the_browser(),
        "languages": {BROWSERS_LANGUAGE: "That of each expert's browser", **languages()},
        "reply": exchange.reply,
    }
    widget(key=key, data=data, on_request_change=receive)
