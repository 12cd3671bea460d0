"""A stored study as the analyst reads it, and the ids and secrets that name its parts."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field

from sqlalchemy import Connection, insert, select

from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError
from opapr_core.store.keys import Keys
from opapr_core.store.parsed import body_of, with_unique_names
from opapr_core.store.tables import experts, studies
from opapr_core.study import Expert, Study, limits

NO_STUDY = "This study does not exist. If it was deleted lately, it can be brought back from Home."


@dataclass(frozen=True)
class OpenLink:
    """It gives out at most `cap` seats, each with the importance `rank`."""

    secret: str
    active: bool
    cap: int
    rank: float


@dataclass(frozen=True)
class Record:
    """A stored study. `seats`, `tokens` and `damaged` are by expert's name; a revoked link has no token.

    `damaged` has the text of each row that cannot be read. In `study` such an expert has said nothing.
    """

    id: str
    study: Study
    closed: bool
    seats: dict[str, str]
    tokens: dict[str, str | None]
    keys: Keys = field(default_factory=Keys)
    damaged: Mapping[str, str] = field(default_factory=dict)
    open_link: OpenLink | None = None
    joined: frozenset[str] = frozenset()
    """The experts who came by the open link."""

    @property
    def free_capacity(self) -> int:
        """How many more experts fit within the limits of a study."""
        study = self.study
        ranks_each = max((len(study.attributes) - len(study.measured_names)) * study.size, 1)
        return max(min(limits.EXPERTS, limits.RANKS // ranks_each) - len(study.experts), 0)

    @property
    def seats_left(self) -> int:
        """How many more the open link can give out."""
        return max(min(self.open_link.cap - len(self.joined), self.free_capacity), 0) if self.open_link else 0


def new_id() -> str:
    return secrets.token_hex(8)


def new_token() -> str:
    """192 random bits, in letters and digits only, so that no mail program takes part of it for punctuation."""
    return secrets.token_hex(24)


def as_key(text: str) -> str:
    """Text from a URL, if it could be an id or a secret. Anything else never reaches the database."""
    return text if text.isascii() and text.isalnum() and len(text) <= 64 else ""


def add_expert(connection: Connection, study_id: str, position: int, expert: Expert, **columns: object) -> None:
    """Insert a seat with a new link. `columns` override the row's defaults."""
    keys = {"id": new_id(), "study_id": study_id, "token": new_token()}
    connection.execute(insert(experts), keys | {"position": position, "body": body_of(expert)} | columns)


def lock_study(connection: Connection, study_id: str) -> None:
    """Until the transaction ends, nobody else changes the study's own row, or adds or removes a seat."""
    query = select(studies.c.id).where(studies.c.id == as_key(study_id), studies.c.deleted.is_(None))
    if not connection.scalar(query.with_for_update()):
        raise AccessError(NO_STUDY)


def load(database: Database, connection: Connection, study_id: str) -> Record:
    """The stored study. Raises `AccessError` if there is none, or it is deleted."""
    found = connection.execute(select(studies).where(studies.c.id == as_key(study_id))).first()
    if found is None or found.deleted is not None:
        raise AccessError(NO_STUDY)
    query = select(experts).where(experts.c.study_id == study_id).order_by(experts.c.position, experts.c.id)
    stored, parsed = connection.execute(query).all(), database.parsed(study_id)
    head = parsed.head(found.header, found.entry_keys)
    rows = with_unique_names([parsed.row(head, row.id, row.revision, row.body) for row in stored])
    by_name = {row.expert.name: columns for row, columns in zip(rows, stored, strict=True)}
    return Record(
        study_id,
        parsed.study(head, tuple(row.expert for row in rows), closed=found.closed),
        found.closed,
        seats={name: row.id for name, row in by_name.items()},
        tokens={name: row.token for name, row in by_name.items()},
        keys=head.keys,
        damaged={row.expert.name: row.body for row in rows if row.is_damaged},
        open_link=found.join_secret and OpenLink(found.join_secret, found.join_active, found.join_cap, found.join_rank),
        joined=frozenset(name for name, row in by_name.items() if row.joined),
    )
