"""One expert's access. A seat reads and writes that expert's own data, and checks its right to do so each time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import ColumnElement, Connection, select, update

from opapr_core.store import records
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError, StaleError
from opapr_core.store.tables import experts, studies
from opapr_core.study import Expert, Study

BAD_LINK = "This link is not valid, or is no longer in use. Please ask the person who invited you for a new one."


@dataclass(frozen=True)
class Sitting:
    """The study as one expert may see it: with nobody else in it."""

    study: Study
    closed: bool

    @property
    def expert(self) -> Expert:
        return self.study.experts[0]

    @property
    def name(self) -> str:
        return self.expert.name

    def is_same_as(self, other: "Sitting") -> bool:
        """Whether a change meant for one fits the other. A new title, model or importance does not matter."""
        mine, theirs = (
            (s.study.attribute_names, s.study.alternative_names, s.study.lipschitz(s.name), replace(s.expert, rank=1))
            for s in (self, other)
        )
        return mine == theirs


class Seat:
    """Get one from `Seat.by_token`, or from the analyst's desk."""

    def __init__(self, database: Database, mine: ColumnElement[bool], check: Callable[[], None] | None = None) -> None:
        self._database, self._mine, self._check = database, mine, check

    @classmethod
    def by_token(cls, database: Database, token: str) -> "Seat":
        return cls(database, experts.c.token == (token if records.is_key(token) else ""))

    def _row(self, connection: Connection, *, lock: bool = False) -> Any:
        if lock:
            # The study's row first, as the analyst does: shared here, so that experts do not wait for each other.
            owner = select(experts.c.study_id).where(self._mine).scalar_subquery()
            connection.execute(select(studies.c.id).where(studies.c.id == owner).with_for_update(read=True))
        query = select(experts, studies.c.header, studies.c.closed).join(studies).where(self._mine)
        if row := connection.execute(query.with_for_update(of=experts) if lock else query).first():
            return row
        raise AccessError("This expert is no longer on the panel." if self._check else BAD_LINK)

    def _allow(self) -> None:
        if self._check:
            self._check()

    def read(self) -> Sitting:
        self._allow()
        with self._database.reading() as connection:
            row = self._row(connection)
        return Sitting(records.study_of(row.header, [row]), row.closed)

    def change(self, seen: Sitting, edit: Callable[[Study], Study]) -> Sitting:
        """Apply an edit to this expert's data, unless that has changed since `seen`."""
        self._allow()
        with self._database.writing() as connection:
            row = self._row(connection, lock=True)
            now = Sitting(records.study_of(row.header, [row]), row.closed)
            if now.closed:
                raise AccessError("The study has been closed, so that was not saved.")
            if not now.is_same_as(seen):
                raise StaleError(
                    "This page was out of date, because of a change in another tab or by the analyst. "
                    "That last step was not saved, and the page now shows the latest."
                )
            expert = edit(now.study).expert(now.name)
            connection.execute(update(experts).where(experts.c.id == row.id).values(body=records.body_of(expert)))
        return Sitting(replace(now.study, experts=(expert,)), False)

    def whole_study(self, seen: Sitting) -> Study:
        """The panel, with this expert as in `seen`. It is for choosing their next question, and is never shown."""
        self._allow()
        with self._database.reading() as connection:
            study = records.load(connection, self._row(connection).study_id).study
        if seen.name not in study.expert_names or not seen.is_same_as(
            Sitting(replace(study, experts=(seen.expert,)), False)
        ):
            raise StaleError("The study has just been changed. Please reload the page.")
        return replace(study, experts=tuple(seen.expert if e.name == seen.name else e for e in study.experts))
