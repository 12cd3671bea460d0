"""The open link. Whoever has it can take a seat, and learns nothing of who has the others."""

import hashlib
import hmac
from dataclasses import dataclass

from sqlalchemy import Connection, func, select

from opapr_core.store import records
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError
from opapr_core.store.records import Record
from opapr_core.store.tables import experts, studies
from opapr_core.study import Expert, StudyError, limits
from opapr_core.study.names import normalised
from opapr_core.study.validation.plain_data import text_problems
from opapr_core.words.language import _


@dataclass(frozen=True)
class Invitation:
    """All that is shown to someone who has no seat."""

    title: str
    brief: str
    language: str


def _refusal(reason: str) -> AccessError:
    advice = _("If you have joined already, use your personal link. Otherwise, please ask the person who invited you.")
    return AccessError(f"{reason} {advice}")


def _admit(record: Record) -> float:
    """The importance that a newcomer gets, if one can join. Raises `AccessError` if not."""
    link = record.open_link
    if link is None or not link.active or record.closed:
        raise _refusal(_("This link has been closed, so nobody can join by it."))
    if not record.seats_left:
        raise _refusal(_("This panel is full: all the seats that this link offers are taken."))
    return link.rank


class JoinLink:
    """Access by the secret in a study's open link."""

    def __init__(self, database: Database, secret: str) -> None:
        self._database = database
        self._study = select(studies.c.id).where(
            studies.c.join_secret == records.as_key(secret), studies.c.deleted.is_(None)
        )

    def _record(self, connection: Connection, *, lock: bool = False) -> Record:
        study_id = connection.scalar(self._study.with_for_update() if lock else self._study)
        if study_id is None:
            raise _refusal(_("This link is not valid, or has been replaced."))
        return records.load(self._database, connection, study_id)

    def _read(self) -> Record:
        with self._database.reading() as connection:
            return self._record(connection)

    def language(self) -> str:
        """The study's language, also once nobody can join. It is `auto` for a link that is not valid."""
        try:
            return self._read().study.language
        except AccessError:
            return "auto"

    def name_of(self, token: str) -> str | None:
        """The name of the seat that this personal link opens, if it is in this study. It need not be open to join."""
        try:
            tokens = self._read().tokens
        except AccessError:
            return None
        return next((name for name, own in tokens.items() if own == token), None)

    def look(self) -> Invitation:
        """What a newcomer is shown. Raises `AccessError` if nobody can join."""
        _admit(record := self._read())
        return Invitation(record.study.title, record.study.brief, record.study.language)

    def join(self, name: str, visit: str) -> str:
        """The token of a new seat. `visit` is a secret of the visitor's tab, which gets the same seat again.

        Raises `StudyError` for a name that is unfit or taken, and `AccessError` if nobody can join.
        """
        name = " ".join(name.split())
        if name and any(text_problems("", name, limits.NAME)):
            raise StudyError(_("That name is too long, or has characters that cannot be shown."))
        if not normalised(name):
            raise StudyError(_("Please give your name."))
        with self._database.reading(one_statement=True) as connection:
            study_id = connection.scalar(self._study) or ""
        token = hmac.new(visit.encode(), f"{study_id} {normalised(name)}".encode(), hashlib.sha256).hexdigest()[:48]
        with self._database.writing(study_id) as connection:
            record = self._record(connection, lock=True)
            if token not in record.tokens.values():
                rank = _admit(record)
                if normalised(name) in map(normalised, record.study.expert_names):
                    raise StudyError(
                        _(
                            "Please give a fuller name, for example with your surname or your team. "
                            "If you have joined already, use your personal link; the person who invited you has it."
                        )
                    )
                last = select(func.max(experts.c.position)).where(experts.c.study_id == record.id)
                position, expert = 1 + (connection.scalar(last) or 0), Expert(name, rank, submitted=False)
                records.add_expert(connection, record.id, position, expert, token=token, joined=True)
        return token
