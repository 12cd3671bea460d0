"""The question plans that Set up offers, and about how many questions each takes."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from opapr_core.questions.sequence import about_how_many
from opapr_core.study import Study, StudyError
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.ui.analyst.setup.draft import Draft, DraftAttribute, as_typed
from opapr_core.ui.analyst.setup.parsing import experts_of, settings_of
from opapr_core.words.phrases import counted

_PAPER = "R. Wang's paper “Preference Robust Ordinal Priority Approach”"


@dataclass(frozen=True)
class Plan:
    """One choice under Questions. `settings` are keys of the study's `elicitation`."""

    name: str
    label: str
    about: str
    settings: dict[str, Any]


_NONE = {"strategy": "random", "questions": 0, "adaptive": 0, "tradeoffs": 0, "checks": 0}
_PAPERS_PLAN = Plan("paper", "As in the paper", f"Only the lotteries of {_PAPER}.", QUESTION_PLANS["paper"])
FOR_A_CHOICE = (
    Plan(
        "default",
        "Balanced",
        "{questions} lotteries on each attribute, then up to {tradeoffs} trade-offs.".format(
            **QUESTION_PLANS["default"]
        ),
        QUESTION_PLANS["default"],
    ),
    Plan(
        "fastest",
        "Fastest to the winner",
        "Only trade-offs. They sharpen the recommendation, but not the weights on Results.",
        QUESTION_PLANS["fastest"],
    ),
    _PAPERS_PLAN,
    Plan("none", "No questions", "Experts only put things in order.", _NONE),
)
FOR_ONE_LIST = (
    Plan("none", "No lotteries", "Experts only put the list in order. This is classic OPA.", _NONE),
    Plan("lotteries", "A few lotteries", "They show how far apart the places are.", _NONE | {"questions": 5}),
    _PAPERS_PLAN,
)


def for_the_browser() -> dict[str, list[dict[str, Any]]]:
    """Return the plans for each kind of study, with their settings as typed. A new study starts on the first."""
    return {
        kind: [vars(plan) | {"settings": as_typed(plan.settings)} for plan in plans]
        for kind, plans in (("choice", FOR_A_CHOICE), ("list", FOR_ONE_LIST))
    }


def _stand_in(draft: Draft) -> Study:
    """Return a study of the draft's size, whatever else is wrong with it. Raises `StudyError` if it has no size."""
    alternatives = [Entry(str(n)) for n in range(len(draft.in_use("alternatives")))]

    def facts(column: DraftAttribute) -> dict[str, Any]:
        """Give as many different values as were typed, since they limit what can be asked."""
        count = len({text.strip() for text in column.values.values()} - {""}) or len(alternatives)
        values = {entry.name: n + 1 for n, entry in enumerate(alternatives[:count])}
        return {} if column.kind == "judged" else {"values": values, "better": "higher"}

    columns = [DraftAttribute()] if draft.one_list else draft.in_use("attributes")
    attributes = [Entry(str(n), facts=facts(column)) for n, column in enumerate(columns)]
    experts = [Entry(str(n)) for n in range(len(experts_of(draft)))]
    return Study.from_dict(Outline("Stand-in", attributes, alternatives, experts).to_dict())


def _in_words(study: Study, who_decides: str) -> str:
    typical, most = about_how_many(study)
    for_whom = "" if study.is_solo else " for each expert"
    if most == 0:
        return ""
    if not (study.elicitation.adaptive or study.elicitation.tradeoffs):
        return f"{counted(most, 'question')}{for_whom}."
    if typical == 0:
        return f"Often none, and at most {counted(most, 'question')}{for_whom}."
    limit = "" if typical == most else f", and at most {most}"
    text = f"About {counted(typical, 'question')}{for_whom}{limit}."
    if who_decides == "named" and not study.is_solo:  # with an open link, someone is always still to come
        text += " Fewer once all have ranked, if the winner is clear."
    return text


def lengths(draft: Draft) -> dict[str, str]:
    """Say how many questions each plan takes, by its name; `own` is for the draft's own settings.

    A plan is left out while the draft is too incomplete to tell.
    """
    found = {}
    with suppress(StudyError):  # saving names the problem
        study = _stand_in(draft)
        for plan in FOR_ONE_LIST if draft.one_list else FOR_A_CHOICE:
            found[plan.name] = _in_words(study.with_elicitation(**plan.settings), draft.who_decides)
        found["own"] = _in_words(study.with_elicitation(**settings_of(draft)), draft.who_decides)
    return found
