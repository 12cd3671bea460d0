"""Reads one expert's own data and saves their rankings and answers. It checks their right to do so each time.

This is the hot path, so each use is one statement, and holds no lock between statements. A write names the revision
that it was made from. Whatever could make it wrong raises that revision, so the write then finds no row.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import Column, Executable, String, bindparam, cast, exists, func, select, update

from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError, StaleError, UnconfirmedError
from opapr_core.store.expert_snapshot import ExpertSnapshot as ExpertSnapshot
from opapr_core.store.parsed import ExpertRow, StudyRow, body_of, with_unique_names
from opapr_core.store.records import as_key
from opapr_core.store.tables import experts, studies
from opapr_core.study import AnyChoice, AnyQuestion, Expert, OpaprError, Study
from opapr_core.words.language import _


@dataclass(frozen=True)
class _Statements:
    """Built once for each way of naming a seat."""

    own: Executable
    panel: Executable
    write: Executable
    start: Executable


def _statements(column: Column[str]) -> _Statements:
    mine, other = column == bindparam("key"), experts.alias()
    found = (
        select(experts.c.id, experts.c.study_id, studies.c.header, studies.c.entry_keys, studies.c.closed)
        .join(studies)
        .where(mine, studies.c.deleted.is_(None))
    )
    stamp = cast(other.c.position, String) + " " + other.c.id + " " + cast(other.c.revision, String)
    # One value, and not a row for each expert: SQLite's driver gives up the interpreter's lock at every row.
    stamps = select(func.aggregate_strings(stamp, ",")).where(other.c.study_id == studies.c.id).scalar_subquery()
    has_company = exists().where(other.c.study_id == studies.c.id, other.c.id != experts.c.id)
    is_solo = ~(experts.c.joined | has_company)
    joined = select(func.count()).where(other.c.study_id == studies.c.id, other.c.joined).scalar_subquery()
    may_be_joined = studies.c.join_active & ~studies.c.closed & (joined < studies.c.join_cap)
    unchanged = (
        experts.c.id == bindparam("seat"),
        experts.c.revision == bindparam("was"),
        experts.c.body == bindparam("old"),
    )
    return _Statements(
        own=found.add_columns(experts.c.started, experts.c.revision, experts.c.body, is_solo.label("is_solo")),
        panel=found.add_columns(stamps.label("stamps"), may_be_joined.label("may_be_joined")),
        write=update(experts).where(mine, *unchanged).values(body=bindparam("new"), revision=experts.c.revision + 1),
        start=update(experts).where(mine).values(started=True),
    )


_BY_TOKEN, _BY_ID = _statements(experts.c.token), _statements(experts.c.id)
_BODIES = (
    select(experts.c.id, experts.c.revision, experts.c.body)
    .join(studies)
    .where(experts.c.id.in_(bindparam("seats", expanding=True)), studies.c.header == bindparam("header"))
)


_NEXT_TO_JOIN = Expert("", 1.0, submitted=False)
"""Stands for whoever may still come by the open link. No real expert has a blank name."""


class ExpertAccess:
    """Get one from `by_token`, or from `AnalystAccess.seat`, which gives the seat's id and its own `check`."""

    def __init__(self, database: Database, key: str, check: Callable[[], None] | None = None) -> None:
        self._database, self._key, self._check = database, as_key(key), check
        self._statements = _BY_ID if check else _BY_TOKEN

    @classmethod
    def by_token(cls, database: Database, token: str) -> "ExpertAccess":
        return cls(database, token)

    def _allow(self) -> None:
        if self._check:
            self._check()

    def _find(self, statement: Executable) -> Any:
        self._allow()
        with self._database.reading(one_statement=True) as connection:
            if found := connection.execute(statement, {"key": self._key}).first():
                return found
        if self._check:
            raise AccessError("This expert is no longer on the panel.")
        raise AccessError(
            _("This link is not valid, or is no longer in use. Please ask the person who invited you for a new one.")
        )

    def read(self) -> ExpertSnapshot:
        """The expert's data as it is now. Raises `AccessError` if the link has ended, or their row is damaged."""
        found = self._find(self._statements.own)
        parsed = self._database.parsed(found.study_id)
        head = parsed.head(found.header, found.entry_keys)
        row = parsed.row(head, found.id, found.revision, found.body)
        if row.is_damaged:
            raise AccessError(
                _(
                    "What was saved for this expert is damaged and cannot be read. It has been left as it is. "
                    "Please tell the person who runs the study."
                )
            )
        study = parsed.study(head, (row.expert,), closed=found.closed, seat=row.id)
        return ExpertSnapshot(study, found.closed, found.started, found.is_solo, head.keys, found.study_id, row)

    def start(self) -> None:
        """Note that the expert has been past the welcome."""
        with self._database.writing(self.read().study_id, one_statement=True) as connection:
            connection.execute(self._statements.start, {"key": self._key})

    def _write(self, base: ExpertSnapshot, expert: Expert) -> ExpertSnapshot | None:
        """Store the expert, unless their row has moved on from `base`."""
        self._allow()
        old, body = base.row, body_of(expert)
        values = {"key": self._key, "seat": old.id, "was": old.revision, "old": old.body, "new": body}
        with self._database.writing(base.study_id, one_statement=True) as connection:
            if not connection.execute(self._statements.write, values).rowcount:
                return None
        row = replace(old, revision=old.revision + 1, body=body, expert=expert)
        self._database.parsed(base.study_id).keep(row)
        return replace(base, study=replace(base.study, experts=(expert,)), row=row)

    def save_answer(self, seen: ExpertSnapshot, question: AnyQuestion, choice: AnyChoice) -> ExpertSnapshot:
        """Save the answer to a question that was asked about `seen`. Returns and raises as `change`."""
        return self.change(seen, lambda study: study.with_answer(seen.name, question, choice))

    def change(self, seen: ExpertSnapshot, edit: Callable[[Study], Study]) -> ExpertSnapshot:
        """Save an edit of this expert's data, and return the result once it is on disk.

        The edit always gets a study in the names of `seen`, and may be called more than once. An edit that is
        stored already, as after a double tap, counts as saved and is not stored again.

        Raises:
            StaleError: What they saw has since changed in meaning.
            AccessError: The study is closed, or their link has ended.
            StoreError: The database failed.
        """
        try:
            return self._change(seen, edit)
        except UnconfirmedError:
            with suppress(OpaprError):  # only a success settles what became of the first try
                return self._change(seen, edit)
            raise

    def _change(self, seen: ExpertSnapshot, edit: Callable[[Study], Study]) -> ExpertSnapshot:
        wanted = seen if seen.closed else replace(seen, study=edit(seen.study))
        saved = None if seen.closed else self._write(seen, wanted.expert)
        while saved is None:
            now = self.read()
            if not wanted.is_same_as(seen) and now.is_same_as(wanted):
                return now
            if now.closed:
                raise AccessError(_("The study has been closed, so that was not saved."))
            if not now.is_same_as(seen):
                raise StaleError(
                    _(
                        "This page was out of date, because of a change in another tab or by the analyst. "
                        "That last step was not saved, and the page now shows the latest."
                    )
                )
            edited = edit(now.in_names_of(seen, now.study))
            saved = self._write(now, seen.in_names_of(now, edited).expert(now.name))
        return saved

    def _panel(self) -> tuple[Any, StudyRow, list[ExpertRow]]:
        """Only rows that this process has not seen are fetched."""
        while True:
            found = self._find(self._statements.panel)
            parsed = self._database.parsed(found.study_id)
            head = parsed.head(found.header, found.entry_keys)
            stamps = sorted((int(place), seat, int(n)) for place, seat, n in map(str.split, found.stamps.split(",")))
            rows = {seat: parsed.known(head, seat, revision) for _place, seat, revision in stamps}
            if missing := [seat for seat, row in rows.items() if row is None]:
                with self._database.reading(one_statement=True) as connection:
                    fetched = connection.execute(_BODIES, {"seats": missing, "header": found.header}).all()
                rows |= {row.id: parsed.row(head, *row) for row in fetched}
            whole = [row for row in rows.values() if row]
            if len(whole) == len(rows):  # otherwise the analyst changed the study between the two statements
                return found, head, with_unique_names(whole)

    def whole_study(self, seen: ExpertSnapshot) -> Study:
        """The panel, with this expert as in `seen`. It is for choosing their next question, and is never shown.

        While others can still join, their rankings are awaited too. Otherwise the first to arrive would settle the
        recommendation alone, and get few of their trade-offs.
        """
        found, head, rows = self._panel()
        own = next(row for row in rows if row.id == found.id)
        if own.expert.name != seen.name or not seen.has_lists_of(head):
            raise StaleError(_("The study has just been changed. Please reload the page."))
        panel = tuple(seen.expert if row is own else row.expert for row in rows)
        if found.may_be_joined and head.study.elicitation.tradeoffs:
            panel += (_NEXT_TO_JOIN,)
        return self._database.parsed(found.study_id).study(head, panel, closed=found.closed)
