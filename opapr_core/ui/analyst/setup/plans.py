"""The ways of asking that Set up offers, and about how many questions each takes."""

from typing import Any

from opapr_core.questions.sequence import about_how_many
from opapr_core.study import Study, StudyError
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.ui.analyst.setup.draft import Draft, as_typed
from opapr_core.ui.analyst.setup.reading import settings_of
from opapr_core.words.phrases import counted

_SETTINGS = QUESTION_PLANS | {"none": {"strategy": "random", "questions": 0, "adaptive": 0, "checks": 0}}
_WORDS = {
    "default": ("Balanced", "A few general questions, then those that help most to find the winner."),
    "fastest": ("Fastest to the winner", "Only questions that help to find first place. Other weights stay rougher."),
    "paper": ("Exactly as in the paper", "The paper's own draw of questions. It learns slowly."),
    "none": ("No lotteries", "Experts only put things in order."),
}


def plans() -> list[dict[str, Any]]:
    return [
        {"name": name, "label": label, "about": about, "settings": as_typed(_SETTINGS[name])}
        for name, (label, about) in _WORDS.items()
    ]


def _stand_in(draft: Draft) -> Study:
    """A study of the draft's size, whatever else is still wrong with the draft."""
    kinds = ["judged"] if draft.one_list else [column.kind for column in draft.in_use("attributes")]
    measured = {"values": {"0": 1}, "better": "higher"}
    attributes = [Entry(str(n), facts={} if kind == "judged" else measured) for n, kind in enumerate(kinds)]
    alternatives = [Entry(str(n)) for n in range(len(draft.in_use("alternatives")))]
    experts = [Entry(str(n)) for n in range(max(len(draft.in_use("experts")), 1))]
    return Study.from_dict(Outline("Stand-in", attributes, alternatives, experts).to_dict())


def _in_words(study: Study) -> str:
    typical, most = about_how_many(study)
    if typical == most:
        return f"{counted(most, 'question')} for each expert." if most else ""
    if typical == 0:
        return f"Often none, and at most {counted(most, 'question')} for each expert."
    return f"About {counted(typical, 'question')} for each expert, and at most {most}."


def lengths(draft: Draft) -> dict[str, str]:
    """By plan, how many questions it takes; `own` is the draft's settings. Left out is what cannot be told yet."""
    found = {}
    try:
        study = _stand_in(draft)
        for name, settings in _SETTINGS.items():
            found[name] = _in_words(study.with_elicitation(**settings))
        found["own"] = _in_words(study.with_elicitation(**settings_of(draft)))
    except StudyError:
        pass  # saving names the problem
    return found
