"""Storing the analyst's edit: whether it clashes with what happened meanwhile, and which rows it touches."""

from collections.abc import Mapping
from dataclasses import fields

from sqlalchemy import Connection, delete, update

from opapr_core.store.errors import StoreError
from opapr_core.store.parsed import body_of, header_of
from opapr_core.store.records import Record, add_expert
from opapr_core.store.tables import experts, studies
from opapr_core.study import Study


def has_same_names(now: Record, seen: Record) -> bool:
    """Whether every name in `seen` still stands for the same thing. Experts may have joined."""
    has_same_lists = now.keys == seen.keys and now.study.groups == seen.study.groups
    return has_same_lists and seen.seats.items() <= now.seats.items()


def _parts(study: Study) -> dict[tuple[str | None, str], object]:
    """Each key of the study, and each key of each expert."""
    parts: dict[tuple[str | None, str], object] = {
        (None, key.name): getattr(study, key.name) for key in fields(study) if key.name != "experts"
    }
    for expert in study.experts:
        parts |= {(expert.name, key.name): getattr(expert, key.name) for key in fields(expert)}
    return parts


def overwrites(edited: Study, now: Study, seen: Study) -> bool:
    """Whether the edit touches a part that someone else has changed since the analyst saw it."""
    after, present, before = _parts(edited), _parts(now), _parts(seen)
    touched = [part for part, value in present.items() if after.get(part) != value]
    return any(present[part] != before.get(part) for part in touched)


def write(connection: Connection, record: Record, study: Study, new_names: Mapping[str, str]) -> None:
    """Store the rows that differ. An expert keeps their row, and so their link, through a renaming.

    A damaged row can be moved or removed, but is never written over.
    """
    connection.execute(update(studies).where(studies.c.id == record.id).values(header_of(study)))
    old_names = {new: old for old, new in new_names.items()}
    gone = [seat for name, seat in record.seats.items() if name not in new_names]
    connection.execute(delete(experts).where(experts.c.id.in_(gone)))
    before = {expert.name: expert for expert in record.study.experts}
    is_reordered = [old_names.get(name) for name in study.expert_names] != list(before)
    for position, expert in enumerate(study.experts):
        old = old_names.get(expert.name)
        if old is None:
            add_expert(connection, record.id, position, expert)
            continue
        row = update(experts).where(experts.c.id == record.seats[old])
        if before[old] != expert and old in record.damaged:
            raise StoreError(
                f"That was not saved, because it would write over {old}. Remove that seat first, on Panel."
            )
        if before[old] != expert:
            connection.execute(row.values(body=body_of(expert)))
        if is_reordered:
            connection.execute(row.values(position=position))
