"""The four answers that every question has, and what the study stores for each of them."""

from typing import Literal

from opapr_core.study import Choice, Question
from opapr_core.study.tradeoffs import TradeOff, TradeOffChoice
from opapr_core.words.language import _

AnyQuestion = Question | TradeOff
Button = Literal["a", "b", "same", "skip"]

LOTTERY_CHOICES: dict[Button, Choice] = {"a": "sure", "b": "gamble", "same": "same", "skip": "skip"}
TRADEOFF_CHOICES: dict[Button, TradeOffChoice] = {"a": "first", "b": "second", "same": "same", "skip": "skip"}


def answer_names() -> dict[Button, str]:
    """What each answer is called, in the order of its key."""
    # Translators: A and B name the two cards of a question.
    return {"a": _("A"), "b": _("B"), "same": _("About the same"), "skip": _("Skip")}
