"""The questions to paste into a survey tool, worded so that its export reads back.

An export's reader takes the question whose items are named in the others for the one that ranks the attributes. So
each question names its own attribute, at the start, and everything else goes into its help, which no export holds.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from opapr_core.study import Item, Study
from opapr_core.study.attribute import Attribute
from opapr_core.study.editing.ranking_steps import hidden

_BY_IMPORTANCE = "Rank these, the most important first"
_BEST_FIRST = "rank these, best first"


@dataclass(frozen=True)
class SurveyQuestion:
    """A ranking question, or one for a short text if it has no items."""

    text: str
    items: tuple[str, ...] = ()
    help: str = ""


def as_shown_to(study: Study, experts: Sequence[str]) -> Study:
    """Return the study without the ruled-out alternatives that none of these experts has ranked."""
    lists = [hidden(study, expert, attribute) for expert in experts for attribute in study.attribute_names]
    unseen = {name for name in study.ruled_out if all(name in names for names in lists)}
    shown = tuple(item for item in study.alternatives if item.name not in unseen)
    return replace(study, alternatives=shown) if unseen and len(shown) > 1 and not study.has_grouped_items else study


def _line(name: str, *details: str) -> str:
    facts = " · ".join(" ".join(detail.split()) for detail in details if detail.strip())
    return f"{name}: {facts}" if facts else ""


def attribute_facts(attribute: Attribute) -> str:
    """Return how far a measured attribute's values run, which is what its importance hangs on."""
    if not attribute.measured:
        return ""
    least, most = (attribute.amount(end(attribute.values.values())) for end in (min, max))
    return f"{least} to {most}, and {attribute.better} is better" if least != most else least


def _help_line(study: Study, member: Item) -> str:
    facts = attribute_facts(member) if isinstance(member, Attribute) else study.attributes[0].fact(member.name)
    return _line(member.name, member.description, facts)


def _about(
    names: Sequence[str], subject: str, request: str, items: tuple[str, ...], lines: Iterable[str]
) -> SurveyQuestion:
    """Return a question that starts with its `subject`, which is one of `names`, and names none of the others."""
    first_words = {word for name in names for word in re.findall(r"\w+", name.casefold())[:1]}
    if first_words.isdisjoint(re.findall(r"\w+", request)):
        return _ranking(f"{subject}: {request}", items, lines)
    # The request would name something like Rank in every question, so it goes into the help.
    return _ranking(subject, items, [f"{request.capitalize()}.", *lines])


def _ranking(text: str, items: tuple[str, ...], lines: Iterable[str]) -> SurveyQuestion:
    return SurveyQuestion(text, items, "\n".join(filter(None, lines)))


def _of_groups(study: Study) -> list[SurveyQuestion]:
    """Return one question for the groups, and one for the members of each that has several."""
    lines = {member.name: _help_line(study, member) for member in study.groupable}
    contents = [
        lines[group] if members == (group,) else _line(group, ", ".join(members))
        for group, members in study.groups.items()
    ]
    names = [*study.groups, *study.attribute_names]
    return [
        _ranking(_BY_IMPORTANCE, tuple(study.groups), contents),
        *(
            _about(names, group, _BY_IMPORTANCE.lower(), members, map(lines.__getitem__, members))
            for group, members in study.groups.items()
            if len(members) > 1
        ),
    ]


def _of_alternatives(study: Study, attribute: Attribute) -> SurveyQuestion:
    lines = [attribute.description]
    lines += [_line(item.name, item.description, attribute.fact(item.name)) for item in study.alternatives]
    if study.is_one_list:
        return _ranking(_BY_IMPORTANCE, study.alternative_names, lines)
    return _about([*study.attribute_names, *study.groups], attribute.name, _BEST_FIRST, study.alternative_names, lines)


def questionnaire(study: Study) -> list[SurveyQuestion]:
    """Return the survey's questions. None ranks the alternatives on a measured attribute, or a single attribute."""
    study, questions = as_shown_to(study, study.expert_names), [SurveyQuestion("What is your name?")]
    if study.groups:
        questions += _of_groups(study)
    elif len(study.attributes) > 1:
        lines = (_help_line(study, attribute) for attribute in study.attributes)
        questions.append(_ranking(_BY_IMPORTANCE, study.attribute_names, lines))
    if not study.has_grouped_items:
        questions += [_of_alternatives(study, attribute) for attribute in study.attributes if not attribute.measured]
    return questions


def as_text_file(study: Study) -> bytes:
    """Return the questions as a text file, to be pasted from."""
    blocks = [study.title, study.brief]
    for number, question in enumerate(questionnaire(study), 1):
        kind = "ranking" if question.items else "short text"
        blocks += [f"Question {number} ({kind})\n{question.text}", "\n".join(question.items)]
        blocks.append(f"Help text\n{question.help}" if question.help else "")
    return ("\n\n".join(filter(None, blocks)) + "\n").encode("utf-8-sig")
