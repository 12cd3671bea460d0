"""What is typed into Set up, cell by cell and still as text. The browser keeps it, so a reload loses none of it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from secrets import token_hex
from typing import Any, Literal

from pydantic import BaseModel, Field, TypeAdapter

from opapr_core.formats.readers.sheets import as_text
from opapr_core.study import Elicitation
from opapr_core.study.attribute import FACTS, PER_ALTERNATIVE
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.fields import to_plain
from opapr_core.study.settings import QUESTION_PLANS

AttributeKind = Literal["judged", "higher", "lower", "undecided"]
ListName = Literal["alternatives", "attributes", "experts", "item_groups", "attribute_groups"]
LISTS: tuple[ListName, ...] = "alternatives", "attributes", "experts", "item_groups", "attribute_groups"
BROWSERS_LANGUAGE = "auto"

_OUTLINE = TypeAdapter(Outline)


@dataclass(frozen=True)
class PlainField:
    """A field of an attribute that is one box in the grid of facts. A number is read with the column's values."""

    key: str
    title: str
    is_number: bool


_TITLES = {"useless": "Useless value", "useless_description": "Useless, in words"}
PLAIN_FIELDS = tuple(
    PlainField(key, _TITLES.get(key, key.replace("_", " ").capitalize()), is_number=field.default is None)
    for key, field in FACTS.items()
    if key not in (*PER_ALTERNATIVE, "better", "judged")
)
"""The draft, its parsing and the browser's grid all follow this list, so a new field of `Attribute` gets its box."""


class DraftRow(BaseModel):
    """One line of a list. `detail` is a description, or an expert's importance, and `group` is the id of its group.

    `was` is the name that it has in the saved study, or None in a new row. `ruled_out` is the reason typed for an
    alternative, or None while it is in the running.
    """

    id: str = Field(default_factory=lambda: token_hex(6))
    name: str = ""
    detail: str = ""
    group: str = ""
    was: str | None = None
    ruled_out: str | None = None


class DraftAttribute(DraftRow):
    """An attribute, with its column of facts by the id of each alternative.

    `fields` has the `PLAIN_FIELDS` by key, and `mark` is the decimal mark of the column's numbers.
    """

    kind: AttributeKind = "judged"
    fields: dict[str, str] = {}
    mark: Literal[".", ","] | None = None
    values: dict[str, str] = {}
    notes: dict[str, str] = {}


class Draft(BaseModel):
    """The whole form. `seen` is the saved outline that the typing began from, as JSON that the browser leaves alone.

    Each kind of study has its own groups, so that trying the other kind loses nothing.
    """

    seen: str = ""
    one_list: bool = False
    title: str = ""
    brief: str = ""
    alternatives: list[DraftRow] = []
    attributes: list[DraftAttribute] = []
    item_groups: list[DraftRow] = []
    attribute_groups: list[DraftRow] = []
    who_decides: Literal["solo", "named", "link"] = "solo"
    experts: list[DraftRow] = []
    language: str = BROWSERS_LANGUAGE
    questions: dict[str, str] = {}

    @property
    def group_list(self) -> ListName:
        return "item_groups" if self.one_list else "attribute_groups"

    @property
    def member_list(self) -> ListName:
        """Name the list whose entries can be put in groups."""
        return "alternatives" if self.one_list else "attributes"

    def rows(self, name: ListName) -> list[Any]:
        return list(getattr(self, name))

    def saved(self) -> Outline | None:
        """Return the outline that the typing began from, or None for a new study. Raises `ValueError` if damaged."""
        return _OUTLINE.validate_python(json.loads(self.seen)) if self.seen else None

    def in_use(self, name: ListName) -> list[Any]:
        """Return the rows of a list that hold anything: a name, a detail, facts or members."""
        used = {key for column in self.attributes for key, text in (column.values | column.notes).items() if text}
        used |= {column.id for column in self.attributes if any((column.values | column.notes).values())}
        used |= {row.group for row in (*self.alternatives, *self.attributes) if row.name.strip()}
        return [row for row in self.rows(name) if row.name.strip() or row.detail.strip() or row.id in used]


def as_typed(values: Mapping[str, Any]) -> dict[str, str]:
    """Return each value as the text that its box shows."""
    return {key: as_text(value) for key, value in values.items()}


def _rows(name: ListName, entries: Sequence[Entry], groups: Sequence[DraftRow] = ()) -> list[DraftRow]:
    group_ids = {group.name: group.id for group in groups}
    return [
        DraftRow(
            id=f"{name}{n}",
            name=entry.name,
            detail=as_text(entry.rank) if name == "experts" else entry.description,
            group=group_ids.get(entry.group, ""),
            was=entry.name,
            ruled_out=entry.facts.get("ruled_out"),
        )
        for n, entry in enumerate(entries)
    ]


def _attribute(row: DraftRow, facts: Mapping[str, Any], alternatives: Sequence[DraftRow]) -> DraftAttribute:
    def by_id(key: str) -> dict[str, Any]:
        return {other.id: facts[key][other.name] for other in alternatives if other.name in facts.get(key, {})}

    return DraftAttribute(
        **row.model_dump(),
        kind="judged" if facts.get("judged") else facts.get("better", "judged"),
        fields={field.key: as_text(facts.get(field.key)) for field in PLAIN_FIELDS},
        values=as_typed(by_id("values")),
        notes=by_id("notes"),
    )


def draft_of(outline: Outline) -> Draft:
    """Return the form as it opens on a saved study."""
    are_items_grouped = any(entry.group for entry in outline.alternatives)
    item_groups = _rows("item_groups", outline.groups if are_items_grouped else ())
    attribute_groups = _rows("attribute_groups", () if are_items_grouped else outline.groups)
    alternatives = _rows("alternatives", outline.alternatives, item_groups)
    rows = zip(_rows("attributes", outline.attributes, attribute_groups), outline.attributes, strict=True)
    attributes = [_attribute(row, entry.facts, alternatives) for row, entry in rows]
    return Draft(
        seen=json.dumps(asdict(outline)),
        one_list=[column.kind for column in attributes] == ["judged"],
        title=outline.title,
        brief=outline.brief,
        alternatives=alternatives,
        attributes=attributes,
        item_groups=item_groups,
        attribute_groups=attribute_groups,
        who_decides="named",
        experts=_rows("experts", outline.experts),
        language=outline.language,
        questions=as_typed(outline.elicitation),
    )


def blank_draft() -> Draft:
    """Return the form as it opens for a new study."""
    return Draft(questions=as_typed(to_plain(Elicitation(**QUESTION_PLANS["default"]), defaults=True)))


def rebased(draft: Draft, now: Outline) -> Draft:
    """Make the draft an edit of the study as it is `now`, after a change elsewhere. Experts who have joined stay."""
    seen, latest = draft.saved() or now, draft_of(now)
    draft = draft.model_copy(deep=True, update={"seen": latest.seen})
    for name in LISTS:
        present = {row.name for row in latest.rows(name)}
        for row in draft.rows(name):
            row.was = row.was if row.was in present else None
    known = {entry.name for entry in seen.experts} | {row.name for row in draft.experts}
    joined = [row for row in latest.experts if row.name not in known]
    draft.experts += [DraftRow(name=row.name, detail=row.detail, was=row.name) for row in joined]
    return draft
