"""Immutable, validated values: the experts' rankings and responses, and the settings."""

from opapr_core.study.attribute import Attribute
from opapr_core.study.counting import GivenResponse
from opapr_core.study.errors import NotApplicableError, OpaprError, SolverError, StudyError
from opapr_core.study.expert import Alternative, Expert, Item
from opapr_core.study.responses import Answer, Choice, Question, Response
from opapr_core.study.settings import Elicitation, Model
from opapr_core.study.stored import AnyChoice, AnyQuestion
from opapr_core.study.study import Study
from opapr_core.study.tradeoffs import Swing, TradeOff, TradeOffAnswer

__all__ = [
    "Alternative",
    "Answer",
    "AnyChoice",
    "AnyQuestion",
    "Attribute",
    "Choice",
    "Elicitation",
    "Expert",
    "GivenResponse",
    "Item",
    "Model",
    "NotApplicableError",
    "OpaprError",
    "Question",
    "Response",
    "SolverError",
    "Study",
    "StudyError",
    "Swing",
    "TradeOff",
    "TradeOffAnswer",
]
