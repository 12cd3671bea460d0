"""Immutable, validated values: what people said, and the settings."""

from opapr_core.study.attribute import Attribute
from opapr_core.study.errors import NotApplicableError, OpaprError, SolverError, StudyError
from opapr_core.study.people import Expert, Item
from opapr_core.study.said import Answer, Choice, Question, Said
from opapr_core.study.settings import Elicitation, Model
from opapr_core.study.study import Study

__all__ = [
    "Answer",
    "Attribute",
    "Choice",
    "Elicitation",
    "Expert",
    "Item",
    "Model",
    "NotApplicableError",
    "OpaprError",
    "Question",
    "Said",
    "SolverError",
    "Study",
    "StudyError",
]
