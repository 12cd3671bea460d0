"""A survey's responses as a reading."""

from collections.abc import Sequence

from opapr_core.formats.cells.typed_ranks import is_unknown
from opapr_core.formats.cells.vocabulary import FIRST_NAMES, LAST_NAMES
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.headers import stated_role
from opapr_core.formats.layouts.reading import EVERYONE, ONE_LIST, Lists, Reading
from opapr_core.formats.layouts.survey.linking import Links, link
from opapr_core.formats.layouts.survey.questions import Form, Question
from opapr_core.formats.layouts.survey.respondents import respondents
from opapr_core.formats.layouts.table import Table
from opapr_core.formats.readers.sheets import heading
from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted


def _linked(reading: Reading, questions: Sequence[Question]) -> Links:
    """The links, with what the user has said about them."""
    offered = [question for question in questions if reading.uses(question.text, "question")]
    if not offered:
        raise StudyError("No ranking question is left to read.")
    links, told = link(offered), reading.choices.about
    if links.order:
        links.about = {item: question for item, question in links.about.items() if question.text not in told}
        links.about |= {told[q.text]: q for q in offered if told.get(q.text) in links.order.items}
        reading.questions = {q.text: "" for q in offered if q is not links.order}
        reading.questions |= {question.text: item for item, question in links.about.items()}
    for item in links.unsure:
        if item in links.about and (text := links.about[item].text) not in told:
            reading.doubts.append(f"The question {quoted(text)} was taken to be about {quoted(item)}.")
    for question in (q for q in offered if q is not links.order and q not in links.about.values()):
        why = "it is about none of the attributes" if links.order else "it is not a ranking"
        if reading.uses(question.text, "question", why, is_sure=not question.is_ranking):
            links.about[question.text[: limits.NAME]] = question
    return links


def _fill(reading: Reading, lists: Lists, question: Question, names: dict[int, str]) -> None:
    lists.are_places, lists.seems_upward = question.are_places, question.seems_upward
    lists.cells = {name: question.answers[position] for position, name in names.items() if question.answers[position]}
    reading.doubts += question.doubts
    if not (question.is_ranking or question.seems_upward):
        lists.may_be_ratings = True


def _expert_ranks(reading: Reading, table: Table, others: list[int], names: dict[int, str]) -> None:
    """The analyst may have added a column of the experts' ranks."""
    for column in list(others):
        role = stated_role(table.header[column])
        if role in (Role.EXPERT_RANK, Role.EXPERT_WEIGHT) and reading.uses(table.label(column), "column"):
            others.remove(column)
            reading.importance.better = "higher" if role is Role.EXPERT_WEIGHT else None
            for position, name in names.items():
                reading.importance.put(EVERYONE, name, table.cell(*table.rows[position], column))
            return


def _leave_out_columns(reading: Reading, table: Table, questions: Sequence[Question]) -> None:
    """One column of a question can be left out too."""
    for question in questions:
        for column in (column for column in question.columns if reading.ignores(table.label(column))):
            reading.uses(table.label(column), "column")
            for answer in question.answers:
                for item in [item for item, cell in answer.items() if cell.column == column]:
                    del answer[item]


def read(reading: Reading, start: Form) -> None:
    form = start.whole()
    table = form.table
    links = _linked(reading, form.questions)
    used = [*filter(None, [links.order]), *links.about.values()]
    _leave_out_columns(reading, table, used)
    answered = [
        any(not is_unknown(cell.value) for question in used for cell in question.answers[position].values())
        for position in range(len(table.rows))
    ]
    asked = {column for question in form.questions for column in question.columns}
    others = [column for column in sorted(table.header) if column not in asked]
    names = respondents(reading, table, others, answered)
    reading.experts = dict.fromkeys(names.values())
    _expert_ranks(reading, table, others, names)
    if links.order:
        reading.orders_attributes = True
        _fill(reading, reading.attribute_order, links.order, names)
        for item in links.order.items:
            reading.on(item)
            if item not in (*links.about, *reading.choices.measured) and not reading.ignores(item):
                reading.doubts.append(f"No question ranks the alternatives on {quoted(item)}.")
    for attribute, question in links.about.items():
        _fill(reading, reading.on(attribute), question, names)
        reading.alternatives |= dict.fromkeys(question.items)
    reading.offer(list(reading.alternatives), "item" if ONE_LIST in links.about else "alternative")
    reading.offer([reading.names] if reading.names else [], "column")
    unread = [table.label(column) for column in others]
    has_first_names = heading(reading.names) in FIRST_NAMES
    unread = [label for label in unread if not (has_first_names and heading(label) in LAST_NAMES)]
    reading.passes_over([label for label in unread if label != reading.names], "column")
