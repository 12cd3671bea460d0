"""A survey's responses as a reading."""

from collections.abc import Sequence

from opapr_core.formats.cells.typed_ranks import is_unknown
from opapr_core.formats.cells.vocabulary import FIRST_NAMES, LAST_NAMES
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.headers import stated_role
from opapr_core.formats.layouts.reading import EVERYONE, ONE_LIST, Lists, Reading
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.layouts.survey.grouping import Grouping
from opapr_core.formats.layouts.survey.linking import Links, link
from opapr_core.formats.layouts.survey.questions import Survey, SurveyRanking
from opapr_core.formats.layouts.survey.respondents import respondents
from opapr_core.formats.readers.sheets import heading
from opapr_core.study import limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed


def why_no_ranking(survey: Survey) -> str:
    """Say why a survey that has only tick boxes and counts cannot be read."""
    kinds = listed([f"{quoted(question.text)} holds {question.holds}" for question in survey.questions])
    return f"The survey has no ranking question: {kinds}. Only a question whose answers are orders can be read."


def _linked(reading: Reading, questions: Sequence[SurveyRanking]) -> Links:
    """Return the links among the questions, with what the user has said about them."""
    offered = [question for question in questions if reading.uses(question.text, "question")]
    links, told = link(offered, reading.choices.groups), reading.choices.about
    assert links is not None  # or else these questions would be no part
    if links.attributes:
        links.about = {item: question for item, question in links.about.items() if question.text not in told}
        links.about |= {told[q.text]: q for q in offered if told.get(q.text) in links.attributes}
        reading.questions = {q.text: "" for q in offered if q not in links.questions}
        reading.questions |= {question.text: item for item, question in links.about.items()}
    guessed = {item: links.about[item] for item in links.unsure if item in links.about}
    guessed |= {group: links.grouping.within[group] for group in links.grouping.unsure} if links.grouping else {}
    for item, question in guessed.items():
        if question.text not in told:
            reading.doubts.append(f"The question {quoted(question.text)} was taken to be about {quoted(item)}.")
    for question in [question for question in offered if question not in links.questions]:
        why = "it is about none of the attributes" if links.attributes else "it does not go with the others"
        if reading.uses(question.text, "question", why, is_sure=not question.is_ranking):
            links.about[question.text[: limits.NAME]] = question
    return links


def _fill(reading: Reading, lists: Lists, question: SurveyRanking, names: dict[int, str]) -> None:
    """Add a question's answers to these lists."""
    lists.are_places = question.are_places and (lists.are_places or not lists.cells)
    lists.seems_upward |= question.seems_upward
    lists.may_be_ratings |= not (question.is_ranking or question.seems_upward)
    for position, name in names.items():
        if answer := question.answers[position]:
            lists.cells[name] = lists.cells.get(name, {}) | answer
    reading.doubts += question.doubts


def _fill_groups(reading: Reading, grouping: Grouping, members: Lists, names: dict[int, str]) -> None:
    reading.groups, reading.orders_groups = dict(grouping.groups), True
    _fill(reading, reading.group_order, grouping.order, names)
    for group, question in grouping.within.items():
        _fill(reading, members, question, names)
        for item in (item for item in question.items if grouping.groups[item] != group):
            other = grouping.groups[item]
            reading.problems.add(
                f"{quoted(item)} is in two groups, {quoted(group)} and {quoted(other)}. Keep it in one."
            )


def _expert_ranks(reading: Reading, table: SheetTable, others: list[int], names: dict[int, str]) -> None:
    """Read a column of the experts' ranks, if the analyst has added one."""
    for column in list(others):
        role = stated_role(table.header[column])
        if role in (Role.EXPERT_RANK, Role.EXPERT_WEIGHT) and reading.uses(table.label(column), "column"):
            others.remove(column)
            reading.importance.better = "higher" if role is Role.EXPERT_WEIGHT else None
            for position, name in names.items():
                reading.importance.put(EVERYONE, name, table.cell(*table.rows[position], column))
            return


def _leave_out_columns(reading: Reading, table: SheetTable, questions: Sequence[SurveyRanking]) -> None:
    """Leave out those columns of a question that the user has named."""
    for question in questions:
        for column in (column for column in question.columns if reading.choices.ignores(table.label(column))):
            reading.uses(table.label(column), "column")
            for answer in question.answers:
                for item in [item for item, cell in answer.items() if cell.column == column]:
                    del answer[item]


def read(reading: Reading, survey: Survey, only: SurveyRanking | None = None) -> None:
    """Read one question as one list, or else those that go together."""
    table, reading.kind = survey.table, "survey export"
    links = Links(about={ONE_LIST: only}) if only else _linked(reading, survey.usable)
    used = links.questions
    unread_questions = [question for question in survey.questions if question.holds or only not in (None, question)]
    reading.passes_over([question.text for question in unread_questions], "question")
    _leave_out_columns(reading, table, used)
    answered = [
        any(not is_unknown(cell.value) for question in used for cell in question.answers[position].values())
        for position in range(len(table.rows))
    ]
    asked = {column for question in survey.questions for column in question.columns}
    others = [column for column in sorted(table.header) if column not in asked]
    names = respondents(reading, table, others, answered)
    reading.experts = dict.fromkeys(names.values())
    _expert_ranks(reading, table, others, names)
    reading.orders_attributes = bool(links.attributes)
    if links.order:
        _fill(reading, reading.attribute_order, links.order, names)
    elif links.grouping:
        _fill_groups(reading, links.grouping, reading.attribute_order if links.about else reading.on(ONE_LIST), names)
        reading.alternatives = {} if links.about else dict.fromkeys(links.grouping.groups)
    for item in links.attributes:
        reading.on(item)
        if item not in (*links.about, *reading.choices.measured) and not reading.choices.ignores(item):
            reading.doubts.append(f"No question ranks the alternatives on {quoted(item)}.")
    for attribute, question in links.about.items():
        _fill(reading, reading.on(attribute), question, names)
        reading.alternatives |= dict.fromkeys(question.items)
    reading.offer(list(reading.alternatives), "item" if ONE_LIST in reading.lists else "alternative")
    reading.offer([reading.names] if reading.names else [], "column")
    unread = [table.label(column) for column in others]
    has_first_names = heading(reading.names) in FIRST_NAMES
    unread = [label for label in unread if not (has_first_names and heading(label) in LAST_NAMES)]
    reading.passes_over([label for label in unread if label != reading.names], "column")
