"""The rules that need an expert's rankings to be read first. Unlike the others, they take a parsed study."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from opapr_core.study import limits
from opapr_core.study.errors import StudyError, raise_problems
from opapr_core.study.expert import Expert
from opapr_core.study.fields import to_plain
from opapr_core.study.responses import Answer, Question
from opapr_core.study.stored import AnyQuestion, StoredResponse
from opapr_core.study.tradeoffs import TradeOff, TradeOffAnswer
from opapr_core.study.validation.response_rules import item_problems, tradeoff_problems
from opapr_core.study.validation.schema import parse, quoted

if TYPE_CHECKING:
    from opapr_core.study.study import Study


def _empty_level_problems(study: "Study", where: str, expert: str, answer: TradeOffAnswer) -> Iterator[str]:
    """Yield a problem for each level that holds no alternative, since a trade-off is between real options."""
    for swing in (swing for swing in answer.swings if not swing.about):
        for level in sorted(set(swing.levels) - study.holders(expert, swing.attribute).keys()):
            yield f"{where}: no alternative is on level {level} of {quoted(swing.attribute)}."


def ranking_problems(study: "Study", expert: Expert) -> Iterator[str]:
    """Yield the problems of an expert that only their rankings can show."""
    who = f"Expert {quoted(expert.name)}"
    if expert.submitted and (study.groups or expert.group_ranks) and not study.has_rankings(expert.name):
        yield (
            f"{who} has no group that is ranked and has something ranked in it. "
            'Add their ranks of the groups, or mark them as still ranking ("submitted": false).'
        )
    for n, answer in enumerate(expert.tradeoffs, 1):
        yield from _empty_level_problems(study, f"{who}, trade-off {n}", expert.name, answer)


def _lottery_answer(study: "Study", person: Expert, question: Question, choice: str) -> StoredResponse:
    attribute = study.attribute(question.attribute).name
    number = len(person.answers.get(attribute, ())) + 1
    where = f"Expert {quoted(person.name)}, answer {number} on {quoted(attribute)}"
    if number > limits.ANSWERS:
        raise StudyError(f"{where}: the limit is {limits.ANSWERS} answers per curve.")
    data = {key: to_plain(getattr(question, key)) for key in ("low", "sure", "high", "p")}
    data |= {key: getattr(question, key, False) for key in ("check", "soft")}
    data |= {"choice": choice, "step": person.last_step + 1}
    return StoredResponse((attribute,), parse(Answer, data, item_problems(where, data, study.size), where))


def _tradeoff_answer(study: "Study", person: Expert, question: TradeOff, choice: str) -> StoredResponse:
    where = f"Expert {quoted(person.name)}, trade-off {len(person.tradeoffs) + 1}"
    if len(person.tradeoffs) >= limits.TRADEOFFS:
        raise StudyError(f"{where}: the limit is {limits.TRADEOFFS} trade-offs for each expert.")
    data = to_plain(question) | {"choice": choice, "step": person.last_step + 1}
    answer = parse(TradeOffAnswer, data, tradeoff_problems(where, data, study.attribute_names), where)
    raise_problems(_empty_level_problems(study, where, person.name, answer))
    return StoredResponse(answer.attributes, answer)


def checked_answer(study: "Study", expert: str, question: AnyQuestion, choice: str) -> StoredResponse:
    """Return an expert's next answer, ready to store. Raises `StudyError` if it does not fit the study."""
    if isinstance(question, TradeOff):
        return _tradeoff_answer(study, study.expert(expert), question, choice)
    if not all(hasattr(question, key) for key in ("attribute", "low", "sure", "high", "p")):
        raise StudyError(f"An answer of {quoted(expert)} needs a question from next_question, not {question!r}.")
    return _lottery_answer(study, study.expert(expert), question, choice)
