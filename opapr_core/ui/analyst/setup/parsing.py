"""From a draft to an outline, with every problem named by its attribute and alternative."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from opapr_core.formats.cells.numbers import Mark, Numbers, holds_numbers, plain_number, read_numbers
from opapr_core.formats.readers.sheets import as_text
from opapr_core.study import StudyError
from opapr_core.study.attribute import Attribute
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.editing.revision import new_study
from opapr_core.study.errors import raise_problems
from opapr_core.study.fields import FrozenDict
from opapr_core.study.groups import groups_of
from opapr_core.study.settings import lipschitz_from_cara
from opapr_core.study.validation.schema import quoted
from opapr_core.ui.analyst.setup.draft import Draft, DraftAttribute, DraftRow, ListName
from opapr_core.ui.kit.current import SOLO_NAME
from opapr_core.words.phrases import listed

ONE_LIST_ATTRIBUTE = "Importance"
_USELESS = "useless"


@dataclass
class ColumnReview:
    """How one column of facts was read, for the grid to show.

    `bad` has the cells that cannot be read, and `waiting` those that wait for the user's answer, each with its problem.
    """

    unit: str = ""
    default_useless: str = ""
    summary: str = ""
    bad: dict[str, str] = field(default_factory=dict)
    waiting: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    two_ways: dict[str, Any] | None = None

    @property
    def problems(self) -> list[str]:
        return [*self.bad.values(), *self.waiting.values()]


def _numbers(column: DraftAttribute, rows: Sequence[DraftRow], saved: Mapping[str, Any], mark: Mark | None) -> Numbers:
    """The values, then the useless one. A saved number that was not retyped is taken as it is, without parsing."""
    typed = [*(column.values.get(row.id, "") for row in rows), column.useless]
    before = [*(saved.get("values", {}).get(row.was) for row in rows), saved.get("useless")]
    cells = [old if old is not None and text == as_text(old) else text for text, old in zip(typed, before, strict=True)]
    return read_numbers(cells, mark, column.unit.strip())


def _two_ways(numbers: Numbers, texts: Sequence[str]) -> dict[str, Any] | None:
    """The column's first number that can be read two ways, such as 1,240, and a label for each reading."""
    if not numbers.two_ways:
        return None
    n, readings = next(iter(numbers.two_ways.items()))
    shown = {mark: as_text(value) for mark, value in readings.items()}
    larger = max(readings, key=lambda mark: abs(readings[mark]))
    answers = {mark: f"{text} ({'thousands' if mark == larger else 'decimals'})" for mark, text in shown.items()}
    return {"text": texts[n].strip(), "answers": answers}


def _describe(review: ColumnReview, attribute: Attribute, rows: Sequence[DraftRow]) -> None:
    """Read a measured column back, so that a wrong direction or number format is seen at once."""
    review.default_useless = attribute.amount(attribute.default_useless)
    best = [name for name, value in attribute.values.items() if value == attribute.best]
    review.summary = f"{listed(best, most=2)}: {attribute.amount(attribute.best)}"
    if missing := [row.name for row in rows if row.name not in attribute.values]:
        review.remarks.append(
            f"{attribute.name} has no value for {listed(missing)}. A missing value counts as the average of the others."
        )
    worthless = [name for name in attribute.values if name not in attribute.ranking]
    if worthless and attribute.ranking:
        review.remarks.append(f"At or beyond the useless value on {attribute.name}: {listed(worthless)}.")


def _read_column(
    column: DraftAttribute, rows: Sequence[DraftRow], saved: Mapping[str, Any]
) -> tuple[dict[str, Any], ColumnReview]:
    """The attribute's keys as in the study file, and how they were read."""
    numbers = _numbers(column, rows, saved, column.mark)
    keys, names = [*(row.id for row in rows), _USELESS], [*(row.name for row in rows), "the useless value"]
    texts = [*(column.values.get(row.id, "") for row in rows), column.useless]
    review = ColumnReview(numbers.unit, two_ways=_two_ways(_numbers(column, rows, saved, None), texts))
    for n, problem in numbers.problems.items():
        review.bad[keys[n]] = f"{column.name}, {names[n]}: {quoted(texts[n])} {problem}."
    for n, readings in numbers.two_ways.items():
        either = " or ".join(map(as_text, readings.values()))
        review.waiting[keys[n]] = f"{column.name}, {names[n]}: {quoted(texts[n])} could be {either}. Say which it is."
    if column.kind == "undecided":
        review.waiting["kind"] = f"{column.name} has values but no direction. Say whether higher or lower is better."

    *amounts, useless = numbers.values
    values = {row.name: value for row, value in zip(rows, amounts, strict=True) if value is not None}
    notes = {row.name: column.notes[row.id] for row in rows if column.notes.get(row.id, "").strip()}
    facts: dict[str, Any] = {"values": values, "unit": numbers.unit, "useless": useless, "notes": notes}
    facts["useless_description"] = column.useless_description
    if column.kind in ("higher", "lower"):
        facts["better"] = column.kind
        if values and not review.problems:
            measured = Attribute(column.name, "", FrozenDict(values), column.kind, numbers.unit, useless)
            _describe(review, measured, rows)
    elif values or useless is not None:
        facts |= {"better": saved.get("better"), "judged": True}
    elif holds_numbers(list(notes.values())):
        review.remarks.append(
            f"The numbers under {column.name} are only notes for the experts. To rank by them, say which is better."
        )
    return {key: value for key, value in facts.items() if value not in (None, "", {})}, review


def _named(draft: Draft, name: ListName, saved: Sequence[Entry]) -> list[Any]:
    """The rows in use, with tidy names. A saved entry that was removed and then typed again is the same entry."""
    rows = draft.in_use(name)
    unclaimed = {entry.name for entry in saved} - {row.was for row in rows}
    tidy = []
    for row in rows:
        text = row.name if row.name == row.was else row.name.strip()
        was = text if row.was is None and text in unclaimed else row.was
        tidy.append(row.model_copy(update={"name": text, "was": was}))
    return tidy


def _attributes(draft: Draft, saved: Outline) -> list[DraftAttribute]:
    """A one-list study keeps the attribute that it was saved with. A study that only now becomes one gets a new one."""
    if not draft.one_list:
        return _named(draft, "attributes", saved.attributes)
    own = saved.attributes[0] if len(saved.attributes) == 1 else Entry(ONE_LIST_ATTRIBUTE)
    for column in draft.attributes:
        if column.was and column.was == own.was:
            return [column.model_copy(update={"kind": "judged", "name": column.was, "group": ""})]
    return [DraftAttribute(name=own.name, was=own.was)]


def _number(text: str) -> Any:
    """A number where the text is one. Other text is passed on, for the study's rules to name."""
    if text.strip().isascii() and text.strip().isdigit() and len(text) < 100:
        return int(text)
    number = plain_number(text)
    return text if number is None else number


def is_grouped_list(draft: Draft) -> bool:
    """Whether the draft is one list in groups, which has no lotteries."""
    return draft.one_list and bool(groups_of([(row.id, row.group) for row in draft.in_use("alternatives")]))


def settings_of(draft: Draft) -> dict[str, Any]:
    """The keys of the study's `elicitation`. A risk aversion, where one is typed, gives G; a bad one raises."""
    settings = {key: _number(text) for key, text in draft.questions.items()}
    if (aversion := settings.pop("aversion", "")) != "":
        settings["lipschitz"] = lipschitz_from_cara(aversion, max(len(draft.in_use("alternatives")), 2))
    return settings


def experts_of(draft: Draft, saved: Sequence[Entry] = ()) -> list[Entry]:
    """The seats: one for someone who decides alone, those that were named, or none until people use the link."""
    if draft.who_decides != "named":
        return [Entry(SOLO_NAME)] if draft.who_decides == "solo" else []
    rows = _named(draft, "experts", saved)
    return [Entry(row.name, row.was, rank=_number(row.detail.strip() or "1")) for row in rows]


@dataclass(frozen=True)
class ParsedDraft:
    """An outline without its question settings, and how each attribute's column was read, by its id."""

    outline: Outline
    columns: dict[str, ColumnReview]


def parse_draft(draft: Draft) -> ParsedDraft:
    """The draft as far as it can be read. Nothing is raised: a bad cell is listed in its column's review."""
    saved = draft.saved() or Outline("", (), (), ())
    groups = _named(draft, draft.group_list, saved.groups)
    group_names = {group.id: group.name for group in groups}
    rows = _named(draft, "alternatives", saved.alternatives)
    saved_facts = {entry.was: entry.facts for entry in saved.attributes}
    attributes, columns = [], {}
    for column in _attributes(draft, saved):
        facts, columns[column.id] = _read_column(column, rows, saved_facts.get(column.was, {}))
        group = group_names.get(column.group, "")
        attributes.append(Entry(column.name, column.was, column.detail, facts=facts, group=group))
    outline = Outline(
        draft.title if draft.title == saved.title else draft.title.strip(),
        attributes,
        [Entry(row.name, row.was, row.detail, group=group_names.get(row.group, "")) for row in rows],
        experts_of(draft, saved.experts),
        brief=draft.brief,
        groups=[Entry(group.name, group.was) for group in groups],
        language=draft.language,
    )
    return ParsedDraft(outline, columns)


def _group_problems(draft: Draft) -> Iterator[str]:
    """A study knows a group only by its name, so it would drop one with none, and merge two with the same."""
    groups, members = draft.in_use(draft.group_list), draft.in_use(draft.member_list)
    names = [group.name.strip() for group in groups]
    for group, name in zip(groups, names, strict=True):
        if not name:
            yield f"The group of {listed([row.name for row in members if row.group == group.id])} has no name."
        elif names.count(name) > 1:
            yield f"Group {quoted(name)} is listed more than once."


def checked_outline(draft: Draft) -> Outline:
    """The outline to save. Raises `StudyError` with all the problems of the cells and of the study together."""
    parsed = parse_draft(draft)
    outline = replace(parsed.outline, elicitation=settings_of(draft))
    reviews = list(parsed.columns.values())
    problems = [*(problem for review in reviews for problem in review.problems), *_group_problems(draft)]
    if not draft.seen and draft.who_decides == "named" and not outline.experts:
        problems.append("Name the people who decide, or choose “Just me” or “Whoever has the link”.")
    # A column with a bad cell is checked without its facts: the rules would take that cell for a missing value.
    sound = [replace(e, facts={}) if r.problems else e for e, r in zip(outline.attributes, reviews, strict=True)]
    try:
        new_study(replace(outline, attributes=sound))
    except StudyError as error:
        problems += error.problems
    raise_problems(problems)
    return outline
