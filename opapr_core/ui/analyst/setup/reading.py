"""From what was typed to an outline, with every problem named by its attribute and alternative."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from opapr_core.formats.cells.numbers import Mark, Numbers, read_numbers
from opapr_core.formats.pasted_table import holds_numbers
from opapr_core.formats.readers.sheets import as_number, as_text
from opapr_core.study import Study, StudyError
from opapr_core.study.attribute import Attribute
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.errors import raise_problems
from opapr_core.study.fields import FrozenDict
from opapr_core.study.settings import lipschitz_from_cara
from opapr_core.study.validation.schema import quoted
from opapr_core.ui.analyst.setup.draft import Column, Draft, ListName, Row
from opapr_core.words.phrases import listed

SOLO = "Me"
ONE_LIST_ATTRIBUTE = "Importance"
_USELESS = "useless"


@dataclass
class Finding:
    """How one column of facts was read, for the grid to show. `bad` has the cells that cannot be read, and `waiting`
    those that wait for an answer, each with its problem."""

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


def _numbers(column: Column, rows: Sequence[Row], saved: Mapping[str, Any], mark: Mark | None) -> Numbers:
    """The values, then the useless one. A saved number that was not retyped says nothing of the user's format."""
    typed = [*(column.values.get(row.id, "") for row in rows), column.useless]
    before = [*(saved.get("values", {}).get(row.was) for row in rows), saved.get("useless")]
    cells = [old if old is not None and text == as_text(old) else text for text, old in zip(typed, before, strict=True)]
    return read_numbers(cells, mark, column.unit.strip())


def _two_ways(numbers: Numbers, texts: Sequence[str]) -> dict[str, Any] | None:
    """The question to ask about the column's first such number, with each answer in words that read one way."""
    if not numbers.two_ways:
        return None
    n, readings = next(iter(numbers.two_ways.items()))
    shown = {mark: as_text(value) for mark, value in readings.items()}
    larger = max(readings, key=lambda mark: abs(readings[mark]))
    answers = {mark: f"{text} ({'thousands' if mark == larger else 'decimals'})" for mark, text in shown.items()}
    return {"text": texts[n].strip(), "answers": answers}


def _describe(finding: Finding, attribute: Attribute, rows: Sequence[Row]) -> None:
    """Read a measured column back, so that a wrong direction or number format is seen at once."""
    finding.default_useless = attribute.amount(attribute.default_useless)
    best = [name for name, value in attribute.values.items() if value == attribute.best]
    finding.summary = f"{listed(best, most=2)}: {attribute.amount(attribute.best)}"
    if missing := [row.name for row in rows if row.name not in attribute.values]:
        finding.remarks.append(
            f"{attribute.name} has no value for {listed(missing)}. A missing value counts as the average of the others."
        )
    worthless = [name for name in attribute.values if name not in attribute.ranking]
    if worthless and attribute.ranking:
        finding.remarks.append(f"At or beyond the useless value on {attribute.name}: {listed(worthless)}.")


def _read_column(column: Column, rows: Sequence[Row], saved: Mapping[str, Any]) -> tuple[dict[str, Any], Finding]:
    """The attribute's keys as in the study file, and how they were read."""
    numbers = _numbers(column, rows, saved, column.mark)
    keys, names = [*(row.id for row in rows), _USELESS], [*(row.name for row in rows), "the useless value"]
    texts = [*(column.values.get(row.id, "") for row in rows), column.useless]
    finding = Finding(numbers.unit, two_ways=_two_ways(_numbers(column, rows, saved, None), texts))
    for n, problem in numbers.problems.items():
        finding.bad[keys[n]] = f"{column.name}, {names[n]}: {quoted(texts[n])} {problem}."
    for n, readings in numbers.two_ways.items():
        either = " or ".join(map(as_text, readings.values()))
        finding.waiting[keys[n]] = f"{column.name}, {names[n]}: {quoted(texts[n])} could be {either}. Say which it is."
    if column.kind == "undecided":
        finding.waiting["kind"] = f"{column.name} has values but no direction. Say whether higher or lower is better."

    *amounts, useless = numbers.values
    values = {row.name: value for row, value in zip(rows, amounts, strict=True) if value is not None}
    notes = {row.name: column.notes[row.id] for row in rows if column.notes.get(row.id, "").strip()}
    facts: dict[str, Any] = {"values": values, "unit": numbers.unit, "useless": useless, "notes": notes}
    if column.kind in ("higher", "lower"):
        facts["better"] = column.kind
        if values and not finding.problems:
            measured = Attribute(column.name, "", FrozenDict(values), column.kind, numbers.unit, useless)
            _describe(finding, measured, rows)
    elif values or useless is not None:
        facts |= {"better": saved.get("better"), "judged": True}
    elif holds_numbers(list(notes.values())):
        finding.remarks.append(
            f"The numbers under {column.name} are only notes for the experts. To rank by them, say which is better."
        )
    return {key: value for key, value in facts.items() if value not in (None, "", {})}, finding


def _named(draft: Draft, name: ListName, saved: Outline | None) -> list[Any]:
    """The rows in use, with tidy names. A saved entry that was removed and then typed again is the same entry."""
    rows = draft.in_use(name)
    unclaimed = {entry.name for entry in getattr(saved, name, ())} - {row.was for row in rows}
    tidy = []
    for row in rows:
        text = row.name if row.name == row.was else row.name.strip()
        was = text if row.was is None and text in unclaimed else row.was
        tidy.append(row.model_copy(update={"name": text, "was": was}))
    return tidy


def _columns(draft: Draft, saved: Outline | None) -> list[Column]:
    """A one-list study keeps the attribute that it was saved with. A study that only now becomes one gets a new one."""
    if not draft.one_list:
        return _named(draft, "attributes", saved)
    own = saved.attributes if saved and len(saved.attributes) == 1 else [Entry(ONE_LIST_ATTRIBUTE)]
    kept = [column for column in draft.attributes if column.was and column.was == own[0].was]
    return [column.model_copy(update={"kind": "judged", "name": column.was}) for column in kept] or [
        Column(name=own[0].name, was=own[0].was)
    ]


def _number(text: str) -> Any:
    """A number where the text is one. Other text is passed on, for the study's rules to name."""
    if text.strip().isascii() and text.strip().isdigit() and len(text) < 100:
        return int(text)
    number = as_number(text)
    return text if number is None else number


def settings_of(draft: Draft) -> dict[str, Any]:
    """The question settings. A risk aversion, where one is typed, gives G."""
    settings = {key: _number(text) for key, text in draft.questions.items()}
    if (aversion := settings.pop("aversion", "")) != "":
        settings["lipschitz"] = lipschitz_from_cara(aversion, max(len(draft.in_use("alternatives")), 2))
    return settings


@dataclass(frozen=True)
class Reading:
    """An outline without its question settings, and a finding for each attribute's id."""

    outline: Outline
    findings: dict[str, Finding]


def read(draft: Draft) -> Reading:
    saved = draft.saved()
    rows, people = _named(draft, "alternatives", saved), _named(draft, "experts", saved)
    saved_facts = {entry.was: entry.facts for entry in saved.attributes} if saved else {}
    attributes, findings = [], {}
    for column in _columns(draft, saved):
        facts, findings[column.id] = _read_column(column, rows, saved_facts.get(column.was, {}))
        attributes.append(Entry(column.name, column.was, column.detail, facts=facts))
    experts = [Entry(row.name, row.was, rank=_number(row.detail.strip() or "1")) for row in people]
    outline = Outline(
        draft.title if saved and draft.title == saved.title else draft.title.strip(),
        attributes,
        [Entry(row.name, row.was, row.detail) for row in rows],
        experts if experts or saved else [Entry(SOLO)],
        brief=draft.brief,
    )
    return Reading(outline, findings)


def checked_outline(draft: Draft) -> Outline:
    """The outline to save. Raises `StudyError` with all the problems of the cells and of the study together."""
    reading = read(draft)
    outline = replace(reading.outline, elicitation=settings_of(draft))
    findings = list(reading.findings.values())
    problems = [problem for finding in findings for problem in finding.problems]
    # What the rules would say of a column with a bad cell is not true of what was typed.
    sound = [replace(e, facts={}) if f.problems else e for e, f in zip(outline.attributes, findings, strict=True)]
    try:
        Study.from_dict(replace(outline, attributes=sound).to_dict())
    except StudyError as error:
        problems += error.problems
    raise_problems(problems)
    return outline
