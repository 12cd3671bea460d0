"""Files that came back, several at once: matching their names, a preview of what changes, and saving it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import streamlit as st
from streamlit.typing import UploadedFile

from opapr_core.formats.choices import DirectionError, PickError
from opapr_core.formats.readers.book import Book, open_book
from opapr_core.formats.returned import Returned, as_returned, choices_for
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
from opapr_core.ui.analyst.importing.draft import ImportDraft, as_label
from opapr_core.ui.analyst.importing.questions import ask_about_file, is_a_guess
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import action, remembered
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

_ASKED_ONE_BY_ONE = 6
_NEAR_MATCHES_OFFERED = 40
_LINES_SHOWN = 60


@dataclass
class _Inbox:
    """A new `batch` empties the uploader. `drafts` has what was chosen for each file, and `opened` those on show."""

    batch: int = 0
    drafts: dict[str, ImportDraft] = field(default_factory=dict)
    opened: set[str] = field(default_factory=set)


def _read(inbox: _Inbox, study: Study, upload: UploadedFile) -> Returned | None:
    """Show a file's preview, which is folded away unless it has something to say. Return None while it waits.

    Raises `StudyError` if the file cannot be used as it is.
    """
    draft = inbox.drafts.setdefault(upload.file_id, ImportDraft(upload.file_id))
    encoding = draft.choices.encoding
    book: Book = draft.kept("book", encoding, lambda: open_book(upload.getvalue(), upload.name, encoding))
    draft.choices = choices_for(study, draft.choices)
    attempt = draft.attempt(book)
    if not attempt.imported or attempt.imported.warnings:
        inbox.opened.add(upload.file_id)
    with st.expander(f"How {as_label(upload.name)} is read", expanded=upload.file_id in inbox.opened):
        source = ask_about_file(book, draft)
    if attempt.error and not (isinstance(attempt.error, PickError | DirectionError) or is_a_guess(attempt, draft)):
        raise StudyError("It cannot be read as it is, for the reason given above.")
    return as_returned(source, attempt.reading.unnamed, upload.name, study) if source else None


def _ask(unmatched_name: UnmatchedName, file_name: str, key: str) -> Matches:
    """Ask what a name stands for. A likeness is offered first, but never assumed: Ana may not be Anna."""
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

    def matches(self, file: Returned, place: str) -> Matches | None:
        """Ask about a file's unmatched names, and return the answers. Return None while one is still open."""
        unmatched = unmatched_names(self.study, returns_in(self.study, file.source))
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
    matches: Matches


def _latest(study: Study, files: Sequence[_Matched]) -> tuple[list[_Matched], list[str]]:
    """Return the files without any response that one further down replaces, and a note on each such."""
    seen: dict[str, str] = {}
    kept, notes = [], []
    for each in reversed(files):
        returns, earlier = returns_in(study, each.file.source), set()
        our_name = name_translation(study, returns, "experts", each.matches)
        for theirs in reversed([name for name in returns.names("experts") if name in our_name]):
            if (ours := our_name[theirs]) in seen:
                earlier.add(theirs)
                notes.append(
                    f"{isolated(ours)} is there twice. The one listed last, in {isolated(seen[ours])}, counts."
                )
            seen.setdefault(ours, each.file.name)
        experts = tuple(expert for expert in each.file.source.experts if expert.name not in earlier)
        kept.append(replace(each, file=replace(each.file, source=replace(each.file.source, experts=experts))))
    return kept[::-1], notes


def _merged(files: Sequence[_Matched], study: Study) -> tuple[Study, list[str]]:
    """Return the study with the files merged in, and what changes. An unsettled doubt stays with the study."""
    files, changes = _latest(study, files)
    for each in files:
        study, own = take_rankings(study, each.file.source, each.matches)
        changes += own
        doubts = [f"In {quoted(each.file.name)}: {doubt}" for doubt in each.file.source.doubts if own]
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
    """Show the uploader for files that came back, ask about each, and offer to save their rankings."""
    inbox = remembered(f"returns {record.id}", _Inbox)
    tip = "Filled workbooks or tables, and the export of a survey. They are matched to the study by name."
    label, key = "Read the files that came back", f"returns {record.id} {inbox.batch}"
    uploads = st.file_uploader(label, accept_multiple_files=True, help=tip, key=key)
    if not uploads:
        return
    present = {upload.file_id for upload in uploads}
    inbox.drafts = {file_id: draft for file_id, draft in inbox.drafts.items() if file_id in present}
    matcher, matched, is_waiting = _Matcher(record.study, inbox.batch), [], False
    for upload in uploads:
        try:
            file = _read(inbox, record.study, upload)
        except StudyError as error:
            markup.notice("error", f"{isolated(upload.name)} cannot be used, and is left out:", *error.lines)
            continue
        matches = matcher.matches(file, upload.file_id) if file else None
        is_waiting |= matches is None
        matched += [_Matched(file, matches or {})] if file else []
    if is_waiting or not matched:
        markup.note("Nothing is saved yet. Answer the questions above first." if is_waiting else "Nothing was saved.")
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
        inbox.batch += 1

    done = f"The rankings in {counted(len(matched), 'file')} were saved."
    st.button("Save these rankings", type="primary", on_click=action(save, done))
