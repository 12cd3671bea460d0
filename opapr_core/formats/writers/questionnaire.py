"""The questions to paste into a survey tool, worded so that its export reads back.

An export's reader takes the question whose items are named in the others for the one that ranks the attributes. So
each question names its own attribute, at the start, and everything else goes into its help, which no export holds.
"""

import re
from dataclasses import dataclass

from opapr_core.study import Study
from opapr_core.study.attribute import Attribute

_BY_IMPORTANCE = "Rank these, the most important first"
_BEST_FIRST = "rank these, best first"


@dataclass(frozen=True)
class SurveyQuestion:
    """A ranking question, or one for a short text if it has no items."""

    text: str
    items: tuple[str, ...] = ()
    help: str = ""


def _line(name: str, *details: str) -> str:
    facts = " · ".join(" ".join(detail.split()) for detail in details if detail.strip())
    return f"{name}: {facts}" if facts else ""


def attribute_facts(attribute: Attribute) -> str:
    """How far a measured attribute's values run, which is what its importance hangs on."""
    if not attribute.measured:
        return ""
    least, most = (attribute.amount(end(attribute.values.values())) for end in (min, max))
    return f"{least} to {most}, and {attribute.better} is better" if least != most else least


def _of_attributes(study: Study) -> SurveyQuestion:
    lines = (_line(item.name, item.description, attribute_facts(item)) for item in study.attributes)
    return SurveyQuestion(_BY_IMPORTANCE, study.attribute_names, "\n".join(filter(None, lines)))


def _of_alternatives(study: Study, attribute: Attribute) -> SurveyQuestion:
    lines = [attribute.description]
    lines += [_line(item.name, item.description, attribute.fact(item.name)) for item in study.alternatives]
    first_words = {word for name in study.attribute_names for word in re.findall(r"\w+", name.casefold())[:1]}
    if study.is_one_list:
        text = _BY_IMPORTANCE
    elif first_words.isdisjoint(re.findall(r"\w+", _BEST_FIRST)):
        text = f"{attribute.name}: {_BEST_FIRST}"
    else:  # the wording would name an attribute such as Rank in every question
        text, lines = attribute.name, [f"{_BEST_FIRST.capitalize()}.", *lines]
    return SurveyQuestion(text, study.alternative_names, "\n".join(filter(None, lines)))


def questionnaire(study: Study) -> list[SurveyQuestion]:
    """Nobody ranks the alternatives on a measured attribute, or a list of one attribute."""
    return [
        SurveyQuestion("What is your name?"),
        *([_of_attributes(study)] if len(study.attributes) > 1 else []),
        *(_of_alternatives(study, attribute) for attribute in study.attributes if not attribute.measured),
    ]


def as_text_file(study: Study) -> bytes:
    blocks = [study.title, study.brief]
    for number, question in enumerate(questionnaire(study), 1):
        kind = "ranking" if question.items else "short text"
        blocks += [f"Question {number} ({kind})\n{question.text}", "\n".join(question.items)]
        blocks.append(f"Help text\n{question.help}" if question.help else "")
    return ("\n\n".join(filter(None, blocks)) + "\n").encode("utf-8-sig")
