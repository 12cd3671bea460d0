"""From rows to a study and back. Rows that have not changed are not parsed again."""

import json
import secrets
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, select

from opapr_core.store.errors import AccessError, StoreError
from opapr_core.store.tables import experts, studies
from opapr_core.study import Expert, Study
from opapr_core.study.fields import to_plain
from opapr_core.study.shape import parse
from opapr_core.study.versions import FORMAT


@dataclass(frozen=True)
class Record:
    """A stored study. `seats` and `tokens` are by expert's name; a revoked link has no token."""

    id: str
    study: Study
    closed: bool
    seats: dict[str, str]
    tokens: dict[str, str | None]


def new_id() -> str:
    return secrets.token_hex(8)


def new_token() -> str:
    """192 random bits, in letters and digits only, so that no mail program takes part of it for punctuation."""
    return secrets.token_hex(24)


def is_key(text: str) -> bool:
    """Whether text from a URL could be an id or a token. Anything else never reaches the database."""
    return text.isascii() and text.isalnum() and len(text) <= 64


def header_of(study: Study) -> dict[str, str]:
    return {"title": study.title, "header": json.dumps(replace(study, experts=()).to_dict())}


def body_of(expert: Expert) -> str:
    return json.dumps(to_plain(expert), separators=(",", ":"))


@lru_cache(maxsize=4096)
def _slot(key: str) -> list[Any]:
    """Holds the latest text of one row or study with its value, so that old versions do not pile up."""
    return [(None, None)]


def _expert(seat: str, body: str) -> Expert:
    slot = _slot(seat)
    known, expert = slot[0]
    if known != body:
        slot[0] = body, (expert := parse(Expert, json.loads(body)))
    return expert  # type: ignore[no-any-return]


@lru_cache(maxsize=64)
def _frame(header: str) -> Study:
    data = json.loads(header)
    if data.pop("format") > FORMAT:
        raise StoreError("This study was saved by a newer version of OPA-PR. Upgrade to open it.")
    return parse(Study, data | {"experts": []})  # type: ignore[no-any-return]


@lru_cache(maxsize=16)
def _latest(study_id: str) -> list[Study | None]:
    return [None]


def study_of(header: str, rows: Any) -> Study:
    return replace(_frame(header), experts=tuple(_expert(row.id, row.body) for row in rows))


def load(connection: Connection, study_id: str, *, lock: bool = False) -> Record:
    """With `lock`, no other write to this study can start until the transaction ends."""
    query = select(studies).where(studies.c.id == (study_id if is_key(study_id) else ""))
    head = connection.execute(query.with_for_update() if lock else query).first()
    if head is None:
        raise AccessError("This study does not exist. It may have been deleted.")
    rows = connection.execute(select(experts).where(experts.c.study_id == study_id).order_by(experts.c.position)).all()
    study, latest = study_of(head.header, rows), _latest(study_id)
    if (known := latest[0]) and known == study:
        study = known  # it carries stage one, already solved
    latest[0] = study
    by_name = dict(zip(study.expert_names, rows, strict=True))
    seats, tokens = {name: row.id for name, row in by_name.items()}, {name: row.token for name, row in by_name.items()}
    return Record(study_id, study, head.closed, seats, tokens)
