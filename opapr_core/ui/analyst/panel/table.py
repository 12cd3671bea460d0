"""The table of experts. It reads the store every few seconds, and redraws nothing else on the page."""

from collections import Counter
from collections.abc import Mapping
from functools import partial

import streamlit as st

from opapr_core.formats.readers import delimited
from opapr_core.store.errors import StaleError
from opapr_core.store.records import Record
from opapr_core.ui.analyst.panel import seat
from opapr_core.ui.analyst.panel.expert_progress import ExpertProgress, Stage, progress_by_expert, with_more_questions
from opapr_core.ui.kit import access, frame, links, markup
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.current import FORMER_SOLO_NAME, OWN_SEATS
from opapr_core.ui.kit.session import action, messages
from opapr_core.words.phrases import counted, listed

_EVERY_SECONDS = 3
_EXPERTS_PER_SECOND = 100
"""A panel of more than 300 is updated less often, so that watching it does not slow its experts."""
_MORE = "more"


def _summary(record: Record, found: dict[str, ExpertProgress]) -> str:
    study, stages = record.study, Counter(one.stage for one in found.values())
    submitted, finished = len(study.experts) - len(study.outstanding), stages[Stage.FINISHED]
    text = f"Rankings are in from {submitted:,} of {counted(len(study.experts), 'expert')}"
    text += f", and {finished:,} {'has' if finished == 1 else 'have'} finished." if finished else "."
    if not study.experts:
        text = "Nobody has joined yet."
    elif study.is_solo and study.expert_names[0] in OWN_SEATS:
        text = "Yours is the only seat."
    if record.closed:
        return text
    if record.open_link and record.open_link.active:
        left = f"has {counted(record.seats_left, 'seat')} left" if record.seats_left else "is full"
        text += f" The open link {left}."
    return f"{text} This updates by itself."


def _notices(record: Record) -> str:
    notices = ""
    if record.damaged:
        damage = (
            f"The database cannot be read for {listed(list(record.damaged))}. That is left as it is, and is in no "
            "result or export. Nobody else is affected."
        )
        notices += markup.notice_html("error", [damage])
    if FORMER_SOLO_NAME in record.seats and not record.study.is_solo:
        advice = "Your own seat has no name yet. Give it one in Set up, so that the report can say whose view it is."
        notices += markup.notice_html("info", [advice])
    return notices


def _buttons(record: Record, name: str, found: ExpertProgress) -> list[tuple[str, str]]:
    """Each one's label, and what it asks for."""
    buttons = []
    if record.tokens[name] and name not in record.damaged and name not in OWN_SEATS and not record.closed:
        if found.stage is Stage.WAITING and name not in record.joined:
            buttons += [("Invite", seat.INVITATION), ("QR code", seat.QR_CODE)]
        elif found.stage is not Stage.FINISHED:
            buttons.append(("Remind", seat.REMINDER))
    if found.has_more_to_ask and not record.closed:
        buttons.append(("Ask for more", _MORE))
    return [*buttons, ("Manage", seat.SEAT)]


def _row(record: Record, name: str, rank: float, found: ExpertProgress, link_stem: str) -> dict[str, object]:
    token = record.tokens[name]
    return {
        "seat": record.seats[name],
        "name": name,
        "importance": "" if name in record.damaged else f"{rank:g}",
        "stage": found.stage.value,
        "share": round(found.share, 2),
        "text": found.text if token else f"{found.text} · link revoked",
        "link": token and link_stem + token,
        "buttons": _buttons(record, name, found),
    }


def _ask_for_more(record: Record, seat_id: str) -> None:
    name = next((name for name, own in record.seats.items() if own == seat_id), None)
    if name is None:
        raise StaleError("This expert is no longer on the panel.")
    access.analyst().change(record, lambda study: with_more_questions(study, name))
    messages().say("success", "This expert gets a few more questions. Send them a reminder, so that they come back.")


def _pressed(record: Record) -> None:
    press = st.session_state["experts"].get("press") or {}
    if press.get("want") == _MORE:
        _ask_for_more(record, press.get("seat", ""))
    else:
        asked = seat.request()
        asked.seat, asked.tab = press.get("seat"), press.get("want", seat.SEAT)


def _table(first: Record) -> None:
    if seat.request().seat and not frame.is_whole_run():
        st.rerun()
    record = first if frame.is_whole_run() else access.analyst().open(first.id)
    found, stem = progress_by_expert(record), links.personal_link("")
    markup.html(f"<h2>Experts</h2>{_summary(record, found)}{_notices(record)}", "opa-experts")
    if rows := [_row(record, expert.name, expert.rank, found[expert.name], stem) for expert in record.study.experts]:
        data = {"rows": rows, "stages": [stage.value for stage in Stage]}
        widget = component("experts", sheet="experts.css")
        widget(key="experts", data=data, on_press_change=action(partial(_pressed, record)))


def experts(record: Record) -> None:
    """The table, which starts from the study as the whole page read it."""
    frame.fragment(every=max(_EVERY_SECONDS, len(record.seats) / _EXPERTS_PER_SECOND))(_table)(record)


def links_as_text(links_by_name: Mapping[str, str]) -> str:
    """Tab-separated rows of a link and its owner. Whatever a name holds, a spreadsheet keeps it as one cell of text."""
    rows = [(link, name) for name, link in links_by_name.items()]
    return delimited.write(rows, "\t").decode("utf-8-sig").replace("\r\n", "\n")


def all_links(record: Record) -> None:
    box = st.expander("All the links, to paste into a spreadsheet", key="all links", on_change="rerun")
    if box.open:
        stem = links.personal_link("")
        text = links_as_text({name: stem + token for name, token in record.tokens.items() if token})
        box.code(text or "There are none yet.", language=None, height=400 if len(record.seats) > 15 else "content")
