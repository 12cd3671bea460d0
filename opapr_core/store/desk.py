"""The analyst's access to every study. A desk checks the right to it on each read and write."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import Connection, delete, func, insert, select, update

from opapr_core.store import records
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError, CostError, StaleError
from opapr_core.store.records import Record
from opapr_core.store.seat import Seat
from opapr_core.store.tables import experts, studies
from opapr_core.study import Study
from opapr_core.study.outline import Outline, outline_of, renames
from opapr_core.study.revision import revise

_STALE = "This was changed elsewhere since the page was loaded, so your change was not saved."


@dataclass(frozen=True)
class Listing:
    id: str
    title: str
    experts: int
    closed: bool
    created: float


def _write(connection: Connection, record: Record, study: Study, new_names: Mapping[str, str]) -> None:
    """Store the rows that differ. An expert keeps their row, and so their link, through a renaming."""
    connection.execute(update(studies).where(studies.c.id == record.id).values(records.header_of(study)))
    old_names = {new: old for old, new in new_names.items()}
    gone = [seat for name, seat in record.seats.items() if name not in new_names]
    connection.execute(delete(experts).where(experts.c.id.in_(gone)))
    before = {expert.name: (position, expert) for position, expert in enumerate(record.study.experts)}
    for position, expert in enumerate(study.experts):
        old = old_names.get(expert.name)
        if old is None:
            _add_expert(connection, record.id, position, records.body_of(expert))
        elif before[old] != (position, expert):
            row = update(experts).where(experts.c.id == record.seats[old])
            connection.execute(row.values(position=position, body=records.body_of(expert)))


def _parts(study: Study) -> tuple[object, ...]:
    return study.model, study.elicitation, *study.experts


def _add_expert(connection: Connection, study_id: str, position: int, body: str) -> None:
    keys = {"id": records.new_id(), "study_id": study_id, "token": records.new_token()}
    connection.execute(insert(experts).values(position=position, body=body, **keys))


class Desk:
    def __init__(self, database: Database, allowed: Callable[[], bool]) -> None:
        self._database, self._allowed = database, allowed

    def _check(self) -> None:
        if not self._allowed():
            raise AccessError("Only the analyst can do this. Please sign in.")

    @contextmanager
    def _locked(self, study_id: str) -> Iterator[tuple[Connection, Record]]:
        self._check()
        with self._database.writing() as connection:
            yield connection, records.load(connection, study_id, lock=True)

    def listing(self) -> list[Listing]:
        """Every study, the newest first."""
        self._check()
        size = select(func.count()).where(experts.c.study_id == studies.c.id).scalar_subquery()
        query = select(studies.c.id, studies.c.title, size, studies.c.closed, studies.c.created)
        with self._database.reading() as connection:
            return [Listing(*row) for row in connection.execute(query.order_by(studies.c.created.desc()))]

    def create(self, study: Study) -> str:
        self._check()
        study_id, header = records.new_id(), records.header_of(study)
        with self._database.writing() as connection:
            connection.execute(insert(studies).values(id=study_id, closed=False, created=time.time(), **header))
            for position, expert in enumerate(study.experts):
                _add_expert(connection, study_id, position, records.body_of(expert))
        return study_id

    def open(self, study_id: str) -> Record:
        self._check()
        with self._database.reading() as connection:
            return records.load(connection, study_id)

    def change(self, seen: Record, edit: Callable[[Study], Study]) -> None:
        """Apply an edit that keeps the names to the study as it is now, so that answers given meanwhile stay.

        It is refused if any part that it touches has changed since `seen`.
        """
        with self._locked(seen.id) as (connection, record):
            now, then = record.study, seen.study
            names = [(study.attribute_names, study.alternative_names, study.expert_names) for study in (now, then)]
            edited = edit(now) if names[0] == names[1] else None
            if edited is None or any(
                new != old != saw for new, old, saw in zip(*map(_parts, (edited, now, then)), strict=True)
            ):
                raise StaleError(f"{_STALE} The page now shows the latest.")
            _write(connection, record, edited, {name: name for name in now.expert_names})

    def revise(self, study_id: str, seen: Outline, outline: Outline, agreed: Collection[str] = ()) -> None:
        """Change the title, lists and question settings. Raises `CostError` unless `agreed` covers its costs."""
        with self._locked(study_id) as (connection, record):
            if outline_of(record.study) != seen:
                raise StaleError(_STALE)
            study, costs = revise(record.study, outline)
            if not set(costs) <= set(agreed):
                raise CostError(costs)
            _write(connection, record, study, renames(outline.experts))

    def set_closed(self, study_id: str, closed: bool) -> None:
        with self._locked(study_id) as (connection, _):
            connection.execute(update(studies).where(studies.c.id == study_id).values(closed=closed))

    def delete(self, study_id: str) -> None:
        with self._locked(study_id) as (connection, _):
            connection.execute(delete(studies).where(studies.c.id == study_id))

    def set_link(self, seen: Record, expert: str, *, active: bool) -> None:
        """End an expert's link. If `active`, a new one takes its place."""
        with self._locked(seen.id) as (connection, _):
            row = update(experts).where(experts.c.id == seen.seats[expert])
            connection.execute(row.values(token=records.new_token() if active else None))

    def seat(self, seen: Record, expert: str) -> Seat:
        """The analyst, working as one of the experts."""
        return Seat(self._database, experts.c.id == seen.seats[seen.study.expert(expert).name], self._check)
