"""The analyst's access to every study. The right to it is checked on each read and write."""

import logging
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, delete, func, insert, select, update

from opapr_core.store import records, saving
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError, CostError, StaleError, StoreError
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.store.parsed import attribute_count, header_of
from opapr_core.store.records import OpenLink, Record
from opapr_core.store.tables import experts, studies
from opapr_core.study import Expert, Study, StudyError, limits
from opapr_core.study.editing.edit_costs import Cost
from opapr_core.study.editing.outline import Outline, outline_of, rebased_outline, renames
from opapr_core.study.editing.revision import revise
from opapr_core.words.language import isolated

_log = logging.getLogger(__name__)

KEPT_DAYS = 30
"""How long a deleted study can be brought back."""
DAY = 24 * 3600
_USUAL_CAP = 100
_STALE = "This was changed elsewhere since the page was loaded, so your change was not saved."


@dataclass(frozen=True)
class Listing:
    id: str
    title: str
    experts: int
    closed: bool
    created: float
    deleted: float | None
    attributes: int
    """How many it has, or 0 if its record is damaged."""


def _listing(row: Row[Any]) -> Listing:
    return Listing(row.id, row.title, row.size, row.closed, row.created, row.deleted, attribute_count(row.header))


def _is_overdue() -> ColumnElement[bool]:
    return studies.c.deleted <= time.time() - KEPT_DAYS * DAY


def _open_link_columns(link: OpenLink) -> dict[str, object]:
    return {"join_secret": link.secret, "join_active": link.active, "join_cap": link.cap, "join_rank": link.rank}


class AnalystAccess:
    """Methods raise `AccessError` unless `allowed()` and the study exists, and `StoreError` if the database fails."""

    def __init__(self, database: Database, allowed: Callable[[], bool]) -> None:
        self._database, self._allowed = database, allowed

    def _check(self) -> None:
        if not self._allowed():
            raise AccessError("Only the analyst can do this. Please sign in.")

    @contextmanager
    def _locked(self, study_id: str, *, with_seats: bool = True) -> Iterator[Connection]:
        """With `with_seats`, no expert writes meanwhile, and each one's next write is checked against the change."""
        self._check()
        seats = experts.c.study_id == study_id
        with self._database.writing(study_id) as connection:
            records.lock_study(connection, study_id)
            if with_seats:
                connection.execute(select(experts.c.id).where(seats).with_for_update()).all()
            yield connection
            if with_seats:
                connection.execute(update(experts).where(seats).values(revision=experts.c.revision + 1))

    @contextmanager
    def _editing(self, study_id: str) -> Iterator[tuple[Connection, Record]]:
        with self._locked(study_id) as connection:
            yield connection, records.load(self._database, connection, study_id)

    def _erase_traces_if_possible(self, study_id: str) -> None:
        """After an edit that is saved whatever becomes of this, and so must not seem to have failed."""
        try:
            self._database.erase_traces([study_id])
        except StoreError as error:
            _log.warning("%s", error)

    def listing(self, *, deleted: bool = False) -> list[Listing]:
        """The studies in use, or the deleted ones, the newest first. Those deleted too long ago are purged."""
        self._check()
        size = select(func.count()).where(experts.c.study_id == studies.c.id).scalar_subquery()
        query = select(studies, size.label("size"), _is_overdue().label("is_overdue"))
        with self._database.reading(one_statement=True) as connection:
            rows = connection.execute(query.order_by(studies.c.created.desc())).all()
        entries = [_listing(row) for row in rows if not row.is_overdue]
        if len(entries) < len(rows):
            with suppress(StoreError):  # it is in the log, and is tried again next time
                self._purge(_is_overdue())
        return [entry for entry in entries if (entry.deleted is not None) == deleted]

    def create(self, study: Study) -> str:
        """Store a new study, and return its id. One with no experts starts with its open link on."""
        self._check()
        study_id, columns = records.new_id(), {**header_of(study), "closed": study.closed, "created": time.time()}
        if not study.experts:
            columns |= _open_link_columns(OpenLink(records.new_token(), True, _USUAL_CAP, 1.0))
        with self._database.writing(study_id) as connection:
            connection.execute(insert(studies).values(id=study_id, **columns))
            for position, expert in enumerate(study.experts):
                records.add_expert(connection, study_id, position, expert)
        return study_id

    def duplicate(self, study_id: str, *, with_answers: bool) -> str:
        """The id of an open copy with links of its own. Without answers, its experts have yet to rank anything."""
        study = self.open(study_id).study
        blank = tuple(
            Expert(e.name, e.rank, submitted=False, lipschitz=e.lipschitz, delta=e.delta, gamma=e.gamma)
            for e in study.experts
        )
        title = f"{study.title[: limits.NAME - 7]} (copy)"
        return self.create(replace(study, title=title, closed=False, experts=study.experts if with_answers else blank))

    def open(self, study_id: str) -> Record:
        """The study as it is stored now."""
        self._check()
        with self._database.reading() as connection:
            return records.load(self._database, connection, study_id)

    def change(self, seen: Record, edit: Callable[[Study], Study]) -> None:
        """Apply an edit that keeps the names to the study as it is now, so that answers given meanwhile stay.

        Raises `StaleError` if any part that it touches has changed since `seen`.
        """
        with self._editing(seen.id) as (connection, now):
            edited = edit(now.study) if saving.has_same_names(now, seen) else None
            if edited is None or saving.overwrites(edited, now.study, seen.study):
                raise StaleError(f"{_STALE} The page now shows the latest.")
            kept = set(edited.expert_names)
            saving.write(connection, now, edited, {name: name for name in now.seats if name in kept})
        if not kept >= now.seats.keys():
            self._erase_traces_if_possible(seen.id)

    def revise(self, study_id: str, seen: Outline, outline: Outline, agreed: Collection[str] = ()) -> None:
        """Change the title, lists and question settings from `seen` to `outline`.

        Raises `CostError` unless `agreed` covers what that loses, and `StaleError` if they were changed meanwhile.
        """
        with self._editing(study_id) as (connection, record):
            latest = rebased_outline(outline, seen, outline_of(record.study))
            if latest is None:
                raise StaleError(_STALE)
            study, costs = revise(record.study, latest)
            staying = renames(latest.experts)
            removed = [isolated(name) for name in record.damaged if name not in staying]
            costs += [Cost(f"Removing {name} deletes what is left of it.") for name in removed]
            if not set(costs) <= set(agreed):
                raise CostError(costs)
            saving.write(connection, record, study, staying)
            row = update(studies).where(studies.c.id == study_id)
            connection.execute(row.values(entry_keys=record.keys.text_after(latest)))
        if costs or not set(record.seats) <= set(study.expert_names):
            self._erase_traces_if_possible(study_id)

    def set_closed(self, study_id: str, closed: bool) -> None:
        """While it is closed nobody can join or answer, and results wait for nobody."""
        with self._locked(study_id) as connection:
            connection.execute(update(studies).where(studies.c.id == study_id).values(closed=closed))

    def delete(self, study_id: str) -> None:
        """Its links stop at once, and work again if it is brought back."""
        with self._locked(study_id) as connection:
            connection.execute(update(studies).where(studies.c.id == study_id).values(deleted=time.time()))

    def bring_back(self, study_id: str) -> None:
        """Undo `delete`, unless the study has been purged."""
        self._check()
        row = update(studies).where(studies.c.id == records.as_key(study_id), _is_overdue().is_not(True))
        with self._database.writing(study_id) as connection:
            if not connection.execute(row.values(deleted=None)).rowcount:
                raise AccessError("This study has been purged, so it cannot be brought back.")

    def _purge(self, which: ColumnElement[bool]) -> int:
        with self._database.writing() as connection:
            purgeable = which, studies.c.deleted.is_not(None)
            purged = connection.scalars(select(studies.c.id).where(*purgeable).with_for_update()).all()
            connection.execute(delete(studies).where(studies.c.id.in_(purged)))
        if purged:
            self._database.erase_traces(purged)
        return len(purged)

    def purge(self, study_id: str) -> None:
        """Erase a deleted study for good."""
        self._check()
        if not self._purge(studies.c.id == records.as_key(study_id)):
            raise StaleError("This study is no longer among the deleted ones, so nothing was purged.")

    def set_link(self, seen: Record, expert: str, *, active: bool) -> None:
        """End an expert's link. If `active`, a new one takes its place."""
        with self._locked(seen.id, with_seats=False) as connection:
            row = update(experts).where(experts.c.id == seen.seats[expert])
            if not connection.execute(row.values(token=records.new_token() if active else None)).rowcount:
                raise StaleError("This expert is no longer on the panel.")

    def remove_seat(self, seen: Record, expert: str) -> None:
        """Delete an expert for good, with their link and all that they gave."""
        with self._locked(seen.id, with_seats=False) as connection:
            connection.execute(delete(experts).where(experts.c.id == seen.seats[expert]))
        self._database.erase_traces([seen.id])

    def set_open_link(
        self,
        study_id: str,
        *,
        active: bool | None = None,
        cap: int | None = None,
        rank: float | None = None,
        renew: bool = False,
    ) -> None:
        """Make the open link, or change what is given of it. `renew` ends the present link, and makes another."""
        if cap is not None and not 1 <= cap <= limits.EXPERTS:
            raise StudyError(f"The number of seats must be from 1 to {limits.EXPERTS}.")
        if rank is not None and not 0 < rank <= limits.SETTING:
            raise StudyError("The importance must be a number above 0, with 1 for the most important.")
        with self._locked(study_id, with_seats=False) as connection:
            record = records.load(self._database, connection, study_id)
            least_important = max((expert.rank for expert in record.study.experts), default=1.0)
            old = record.open_link or OpenLink(records.new_token(), False, _USUAL_CAP, least_important)
            new = OpenLink(
                records.new_token() if renew else old.secret,
                old.active if active is None else active,
                cap or old.cap,
                rank or old.rank,
            )
            connection.execute(update(studies).where(studies.c.id == study_id).values(_open_link_columns(new)))

    def seat(self, seen: Record, expert: str) -> ExpertAccess:
        """The analyst, working as one of the experts."""
        return ExpertAccess(self._database, seen.seats[seen.study.expert(expert).name], self._check)
