"""From a draft to an outline, with every problem named by its attribute and alternative."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from opapr_core.formats.cells.numbers import plain_number
from opapr_core.study import StudyError
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.editing.revision import new_study
from opapr_core.study.errors import raise_problems
from opapr_core.study.groups import groups_of
from opapr_core.study.settings import lipschitz_from_cara
from opapr_core.study.validation.schema import quoted
from opapr_core.ui.analyst.setup.columns import ColumnReview, read_column
from opapr_core.ui.analyst.setup.draft import Draft, DraftAttribute, DraftRow, ListName
from opapr_core.ui.kit.current import SOLO_NAME
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

ONE_LIST_ATTRIBUTE = "Importance"


def _named(draft: Draft, name: ListName, saved: Sequence[Entry]) -> list[Any]:
    """Return the rows in use, with tidy names. A saved entry that was removed and typed again is the same entry."""
    rows = draft.in_use(name)
    unclaimed = {entry.name for entry in saved} - {row.was for row in rows}
    tidy = []
    for row in rows:
        text = row.name if row.name == row.was else row.name.strip()
        was = text if row.was is None and text in unclaimed else row.was
        tidy.append(row.model_copy(update={"name": text, "was": was}))
    return tidy


def _attributes(draft: Draft, saved: Outline) -> list[DraftAttribute]:
    """Return the columns to save. One list keeps the attribute that it was saved with, or else gets a new one."""
    if not draft.one_list:
        return _named(draft, "attributes", saved.attributes)
    own = saved.attributes[0] if len(saved.attributes) == 1 else Entry(ONE_LIST_ATTRIBUTE)
    for column in draft.attributes:
        if column.was and column.was == own.was:
            return [column.model_copy(update={"kind": "judged", "name": column.was, "group": ""})]
    return [DraftAttribute(name=own.name, was=own.was)]


def _number(text: str) -> Any:
    """Return a number where the text is one. Other text is passed on, for the study's rules to name."""
    if text.strip().isascii() and text.strip().isdigit() and len(text) < 100:
        return int(text)
    number = plain_number(text)
    return text if number is None else number


def is_grouped_list(draft: Draft) -> bool:
    """Return True if the draft is one list in groups, which has no lotteries."""
    return draft.one_list and bool(groups_of([(row.id, row.group) for row in draft.in_use("alternatives")]))


def settings_of(draft: Draft) -> dict[str, Any]:
    """Return the keys of the study's `elicitation`. A risk aversion, where one is typed, gives G; a bad one raises."""
    settings = {key: _number(text) for key, text in draft.questions.items()}
    if (aversion := settings.pop("aversion", "")) != "":
        settings["lipschitz"] = lipschitz_from_cara(aversion, max(len(draft.in_use("alternatives")), 2))
    return settings


def experts_of(draft: Draft, saved: Sequence[Entry] = ()) -> list[Entry]:
    """Return the seats: one for someone who decides alone, those that were named, or none until people use the link."""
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
    """Read the draft as far as it can be read. Nothing is raised: a bad cell is listed in its column's review."""
    saved = draft.saved() or Outline("", (), (), ())
    groups = _named(draft, draft.group_list, saved.groups)
    group_names = {group.id: group.name for group in groups}
    rows = _named(draft, "alternatives", saved.alternatives)
    saved_facts = {entry.was: entry.facts for entry in saved.attributes}
    attributes, columns = [], {}

    def entry(row: DraftRow, facts: dict[str, Any]) -> Entry:
        return Entry(row.name, row.was, row.detail, facts=facts, group=group_names.get(row.group, ""))

    for column in _attributes(draft, saved):
        facts, columns[column.id] = read_column(column, rows, saved_facts.get(column.was, {}))
        attributes.append(entry(column, facts))
    outline = Outline(
        draft.title if draft.title == saved.title else draft.title.strip(),
        attributes,
        [entry(row, {"ruled_out": row.ruled_out} if row.ruled_out else {}) for row in rows],
        experts_of(draft, saved.experts),
        brief=draft.brief,
        groups=[Entry(group.name, group.was) for group in groups],
        language=draft.language,
    )
    return ParsedDraft(outline, columns)


def _group_problems(draft: Draft) -> Iterator[str]:
    """Name the groups that a study would drop or merge, since it knows a group only by its name."""
    groups, members = draft.in_use(draft.group_list), draft.in_use(draft.member_list)
    names = [group.name.strip() for group in groups]
    for group, name in zip(groups, names, strict=True):
        if not name:
            yield f"The group of {listed([row.name for row in members if row.group == group.id])} has no name."
        elif names.count(name) > 1:
            yield f"Group {quoted(name)} is listed more than once."


def checked_outline(draft: Draft) -> Outline:
    """Return the outline to save. Raises `StudyError` with all the problems of the cells and of the study together."""
    parsed = parse_draft(draft)
    outline = replace(parsed.outline, elicitation=settings_of(draft))
    reviews = list(parsed.columns.values())
    problems = [*(problem for review in reviews for problem in review.problems), *_group_problems(draft)]
    problems += [
        f"Say why {isolated(row.name)} is ruled out, or bring it back."
        for row in draft.in_use("alternatives")
        if row.ruled_out is not None and not row.ruled_out.strip()
    ]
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
