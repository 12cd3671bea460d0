"""What the store's tests do again and again."""

from dataclasses import replace

from sqlalchemy import select, update

from opapr_core import next_question
from opapr_core.store import tables
from opapr_core.study.editing.outline import outline_of, renames
from opapr_core.study.editing.revision import revise


def answer(seat, seen=None, choice="sure"):
    seen = seen or seat.read()
    return seat.change(seen, lambda study: study.with_answer(seen.name, next_question(study, seen.name), choice))


def _followed(facts, names):
    by_alternative = facts.keys() & {"values", "notes"}
    return {**facts, **{key: {names[old]: fact for old, fact in facts[key].items()} for key in by_alternative}}


def set_up(analyst, record, **changes):
    """Edit the study as it is now, and agree to the costs. Each change is a function of the outline's old value."""
    study = analyst.open(record.id).study
    seen = outline_of(study)
    outline = replace(seen, **{key: change(getattr(seen, key)) for key, change in changes.items()})
    names = renames(outline.alternatives)
    outline = replace(outline, attributes=[replace(e, facts=_followed(e.facts, names)) for e in outline.attributes])
    analyst.revise(record.id, seen, outline, revise(study, outline)[1])


def renamed(**names):
    return lambda entries: [replace(entry, name=names.get(entry.name, entry.name)) for entry in entries]


def body(database, seat_id):
    with database.reading() as connection:
        return connection.scalar(select(tables.experts.c.body).where(tables.experts.c.id == seat_id))


def overwrite(database, seat_id, text):
    with database.writing() as connection:
        connection.execute(update(tables.experts).where(tables.experts.c.id == seat_id).values(body=text))
