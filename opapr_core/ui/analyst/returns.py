"""Files that came back, several at once: matching their names, a preview of what changes, and saving it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import streamlit as st

from opapr_core.formats.returned import Returned, read_return
from opapr_core.report.table import Table
from opapr_core.store.records import Record
from opapr_core.study import Study, StudyError, limits
from opapr_core.study.editing.merge import changed_lists, take_rankings
from opapr_core.study.editing.returned_rankings import (
    Kind,
    Matches,
    UnmatchedName,
    name_translation,
    returns_in,
    unmatched_names,
)
from opapr_core.study.validation.schema import quoted
from opapr_core.ui.analyst.importing.draft import as_label
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import action, remembered
from opapr_core.words.phrases import counted, listed

_NUMBERS = {"As the file suggests": None, "Ranks: 1 is best": False, "Scores: highest is best": True}
_ASKED_ONE_BY_ONE = 6
_NEAR_MATCHES_OFFERED = 40
_LINES_SHOWN = 60


@dataclass
class _Inbox:
    """A new `batch` empties the uploader. `read` keeps what was made of each file."""

    batch: int = 0
    read: dict[Any, Returned] = field(default_factory=dict)


def _read(inbox: _Inbox, study: Study, upload: Any) -> Returned:
    """One file, under the switches that say how to read it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.html(markup.name(upload.name), "opa-import-name")
        label = f"The numbers in {as_label(upload.name)} are"
        numbers = st.radio(
            label, list(_NUMBERS), horizontal=True, key=f"numbers {upload.file_id}", label_visibility="collapsed"
        )
    column_key = f"names {upload.file_id}"
    how = _NUMBERS[numbers], st.session_state.get(column_key)
    key = upload.file_id, how, study.attribute_names, study.measured_names, study.alternative_names
    if key not in inbox.read:
        with st.spinner("Reading the file"):
            inbox.read[key] = read_return(upload.getvalue(), upload.name, study, *how)
    if columns := inbox.read[key].name_columns:
        st.selectbox("Name the experts by", columns, None, key=column_key, placeholder="A number", width=400)
    return inbox.read[key]


def _ask(unmatched_name: UnmatchedName, file_name: str, key: str) -> Matches:
    """Empty until it is answered. A likeness is offered first, but never taken for granted: Ana may not be Anna."""
    others = [name for name in unmatched_name.free if name != unmatched_name.likely]
    options: dict[str, str | None] = (
        {f"{unmatched_name.likely} (a near match)": unmatched_name.likely} if unmatched_name.likely else {}
    )
    options |= {"Add as a new expert": unmatched_name.name} if unmatched_name.kind == "experts" else {}
    options |= {"Leave out": None} | {f"Match to {name}": name for name in others}
    question = "Who is" if unmatched_name.kind == "experts" else "What is"
    markup.html(
        f"{question} {markup.name(unmatched_name.name)}, in {markup.name(file_name)}? The study has no such name."
    )
    chosen = st.selectbox("Match this name", list(options), None, key=key, label_visibility="collapsed", width=400)
    return {(unmatched_name.kind, unmatched_name.name): options[chosen]} if chosen else {}


def _ask_at_once(crowd: Sequence[UnmatchedName], file_name: str, key: str) -> Matches:
    names = listed([unmatched_name.name for unmatched_name in crowd])
    markup.html(f"{markup.name(file_name)} has {len(crowd)} people who are not on the panel: {markup.name(names)}.")
    options = {"Add them all as experts": True, "Leave them all out": False}
    chosen = st.radio("People who are not on the panel", list(options), None, key=key, label_visibility="collapsed")
    return {(each.kind, each.name): each.name if options[chosen] else None for each in crowd} if chosen else {}


class _Matcher:
    """Asks about each name once. People are asked about in each file, since each has its own Respondent 1."""

    def __init__(self, study: Study, batch: int) -> None:
        self.study, self.batch = study, batch
        self.shared: dict[tuple[Kind, str], Matches] = {}

    def matches(self, file: Returned, source: Study, place: str) -> Matches | None:
        """None while some name waits for an answer."""
        unmatched = unmatched_names(self.study, returns_in(self.study, source))
        people = [each for each in unmatched if each.kind == "experts"]
        named = [each for each in people if each.name not in file.unnamed]
        near = {each.name for each in islice((each for each in named if each.likely), _NEAR_MATCHES_OFFERED)}
        crowd = [each for each in people if each.name not in near]
        crowd = crowd if len(crowd) > _ASKED_ONE_BY_ONE else []
        found = dict(_ask_at_once(crowd, file.name, f"crowd {place}")) if crowd else {}
        for each in (each for each in unmatched if each not in crowd):
            if each.kind == "experts":
                found |= _ask(each, file.name, f"who {place} {each.name}")
                continue
            if (each.kind, each.name) not in self.shared:
                self.shared[each.kind, each.name] = _ask(each, file.name, f"{each.kind} {self.batch} {each.name}")
            found |= self.shared[each.kind, each.name]
        return found if len(found) == len(unmatched) else None


@dataclass(frozen=True)
class _Matched:
    file: Returned
    source: Study
    matches: Matches


def _latest(study: Study, files: Sequence[_Matched]) -> tuple[list[_Matched], list[str]]:
    """The files without any response that one further down replaces, and a note on each such."""
    seen: dict[str, str] = {}
    kept, notes = [], []
    for each in reversed(files):
        returns, earlier = returns_in(study, each.source), set()
        our_name = name_translation(study, returns, "experts", each.matches)
        for theirs in reversed([name for name in returns.names("experts") if name in our_name]):
            if (ours := our_name[theirs]) in seen:
                earlier.add(theirs)
                notes.append(f"{ours} is there twice. The one listed last, in {seen[ours]}, counts.")
            seen.setdefault(ours, each.file.name)
        experts = tuple(expert for expert in each.source.experts if expert.name not in earlier)
        kept.append(replace(each, source=replace(each.source, experts=experts)))
    return kept[::-1], notes


def _merged(files: Sequence[_Matched], study: Study) -> tuple[Study, list[str]]:
    """A doubt about a file that nobody has settled stays with the study."""
    files, changes = _latest(study, files)
    for each in files:
        study, own = take_rankings(study, each.source, each.matches)
        changes += own
        doubts = [f"In {quoted(each.file.name)}: {doubt}" for doubt in each.source.doubts if own]
        study = replace(study, doubts=tuple(dict.fromkeys([*study.doubts, *doubts]))[: limits.DOUBTS])
    return study, changes


def _preview(before: Study, after: Study, changes: Sequence[str]) -> None:
    more = [f"And {len(changes) - _LINES_SHOWN:,} more."] if len(changes) > _LINES_SHOWN else []
    markup.notice("info", "Nothing is saved yet. Saving does this:", *changes[:_LINES_SHOWN], *more)
    rows = list(islice(changed_lists(before, after), _LINES_SHOWN + 1))
    headings = "Expert", "List", "From the file, best first", "Until now"
    note = f"The first {_LINES_SHOWN} lists that change." if len(rows) > _LINES_SHOWN else ""
    table = Table("The lists that change", [(heading, "") for heading in headings], rows[:_LINES_SHOWN], note)
    if rows:
        markup.table(table.without("List") if before.is_one_list else table)
    markup.note("Only rankings are read. Importance and measured values stay as in Set up, and no lottery is read.")


def read_returns(record: Record) -> None:
    inbox = remembered(f"returns {record.id}", _Inbox)
    tip = "Filled workbooks or tables, and the export of a survey. They are matched to the study by name."
    label, key = "Read the files that came back", f"returns {record.id} {inbox.batch}"
    uploads = st.file_uploader(label, accept_multiple_files=True, help=tip, key=key)
    if not uploads:
        return
    inbox.read = {key: file for key, file in inbox.read.items() if key[0] in {upload.file_id for upload in uploads}}
    matcher, matched, is_waiting = _Matcher(record.study, inbox.batch), [], False
    for upload in uploads:
        file = _read(inbox, record.study, upload)
        if file.source is None:
            markup.notice("error", f"{file.name} cannot be used, and is left out:", *file.notes)
            continue
        if file.notes:
            markup.notice("warning", f"In {file.name}:", *file.notes)
        matches = matcher.matches(file, file.source, upload.file_id)
        is_waiting |= matches is None
        matched.append(_Matched(file, file.source, matches or {}))
    if is_waiting or not matched:
        markup.note("Nothing is saved yet. Match the names above first." if is_waiting else "Nothing was saved.")
        return
    try:
        merged, changes = _merged(matched, record.study)
    except StudyError as error:
        markup.notice("error", *error.lines)
        return
    if merged == record.study:
        markup.notice("info", "These files change nothing in the study.")
        return
    _preview(record.study, merged, changes)

    def save() -> None:
        access.analyst().change(record, lambda study: _merged(matched, study)[0])
        inbox.batch, inbox.read = inbox.batch + 1, {}

    done = f"The rankings in {counted(len(matched), 'file')} were saved."
    st.button("Save these rankings", type="primary", on_click=action(save, done))
