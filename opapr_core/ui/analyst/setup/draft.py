"""What is typed into Set up, cell by cell and still as text. The browser keeps it, so a reload loses none of it."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from secrets import token_hex
from typing import Any, Literal

from pydantic import BaseModel, Field, TypeAdapter

from opapr_core.formats.readers.sheets import as_text
from opapr_core.study import Elicitation
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.fields import to_plain
from opapr_core.study.settings import QUESTION_PLANS

Kind = Literal["judged", "higher", "lower", "undecided"]
ListName = Literal["alternatives", "attributes", "experts"]
LISTS: tuple[ListName, ...] = "alternatives", "attributes", "experts"

_OUTLINE = TypeAdapter(Outline)


class Row(BaseModel):
    """`detail` is a description, or an expert's importance. `was` is the saved name, or None in a new row."""

    id: str = Field(default_factory=lambda: token_hex(6))
    name: str = ""
    detail: str = ""
    was: str | None = None


class Column(Row):
    """An attribute, with its column of facts by the id of each alternative. `mark` answers "1,240 or 1.24?"."""

    kind: Kind = "judged"
    unit: str = ""
    useless: str = ""
    mark: Literal[".", ","] | None = None
    values: dict[str, str] = {}
    notes: dict[str, str] = {}


class Draft(BaseModel):
    """`seen` is the saved outline that the typing began from, as JSON that the browser leaves alone."""

    seen: str = ""
    one_list: bool = False
    title: str = ""
    brief: str = ""
    alternatives: list[Row] = []
    attributes: list[Column] = []
    experts: list[Row] = []
    questions: dict[str, str] = {}

    def rows(self, name: ListName) -> list[Any]:
        return list(getattr(self, name))

    def saved(self) -> Outline | None:
        return _OUTLINE.validate_python(json.loads(self.seen)) if self.seen else None

    def in_use(self, name: ListName) -> list[Any]:
        """The rows that hold anything. Each table ends in an empty one."""
        filled = {key for column in self.attributes for key, text in (column.values | column.notes).items() if text}

        def has_facts(row: Row) -> bool:
            return any((row.values | row.notes).values()) if isinstance(row, Column) else row.id in filled

        return [row for row in self.rows(name) if row.name.strip() or row.detail.strip() or has_facts(row)]


def as_typed(settings: dict[str, Any]) -> dict[str, str]:
    return {key: as_text(value) for key, value in settings.items()}


def _rows(name: ListName, entries: Sequence[Entry]) -> list[Row]:
    details = [as_text(entry.rank) if name == "experts" else entry.description for entry in entries]
    return [Row(id=f"{name}{n}", name=e.name, detail=details[n], was=e.name) for n, e in enumerate(entries)]


def _column(row: Row, facts: Any, alternatives: Sequence[Row]) -> Column:
    def by_id(key: str) -> dict[str, Any]:
        return {other.id: facts[key][other.name] for other in alternatives if other.name in facts.get(key, {})}

    return Column(
        **row.model_dump(),
        kind="judged" if facts.get("judged") else facts.get("better", "judged"),
        unit=facts.get("unit", ""),
        useless=as_text(facts.get("useless")),
        values=as_typed(by_id("values")),
        notes=by_id("notes"),
    )


def draft_of(outline: Outline) -> Draft:
    alternatives = _rows("alternatives", outline.alternatives)
    rows = zip(_rows("attributes", outline.attributes), outline.attributes, strict=True)
    attributes = [_column(row, entry.facts, alternatives) for row, entry in rows]
    return Draft(
        seen=json.dumps(asdict(outline)),
        one_list=[column.kind for column in attributes] == ["judged"],
        title=outline.title,
        brief=outline.brief,
        alternatives=alternatives,
        attributes=attributes,
        experts=_rows("experts", outline.experts),
        questions=as_typed(dict(outline.elicitation)),
    )


def blank_draft() -> Draft:
    return Draft(questions=as_typed(to_plain(Elicitation(**QUESTION_PLANS["default"]), defaults=True)))


def over_the_latest(draft: Draft, now: Outline) -> Draft:
    """The draft as an edit of the study as it is now. Experts who have joined since stay."""
    seen, latest = draft.saved() or now, draft_of(now)
    draft = draft.model_copy(deep=True, update={"seen": latest.seen})
    for name in LISTS:
        present = {row.name for row in latest.rows(name)}
        for row in draft.rows(name):
            row.was = row.was if row.was in present else None
    known = {entry.name for entry in seen.experts} | {row.name for row in draft.experts}
    draft.experts += [Row(name=r.name, detail=r.detail, was=r.name) for r in latest.experts if r.name not in known]
    return draft
