"""How questions are asked, and how weights are computed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from opapr_core.study import limits
from opapr_core.study.errors import StudyError
from opapr_core.study.fields import ByName, Count, Floats, Number, Size, Value

DEFAULT_DELTA = {"exact": 0.5, "published": 0.00795}

ONE, EACH = "<one>", "<each>"
_one_or_each = Discriminator(lambda value: EACH if isinstance(value, Mapping) else ONE)
_Share = Annotated[Number, Field(ge=0, lt=1)]
Gamma = Annotated[Annotated[Size, Tag(ONE)] | Annotated[ByName[Size], Tag(EACH)], _one_or_each]
Theta = Annotated[Annotated[_Share, Tag(ONE)] | Annotated[ByName[_Share], Tag(EACH)], _one_or_each]


@dataclass(frozen=True)
class Elicitation(Value):
    """`questions` is per attribute, `checks`, `adaptive` and `tradeoffs` per expert, and `lipschitz` is G.

    The race is settled once the leader is near best with the chance `confidence`.
    """

    strategy: Literal["random", "paper", "focused"] = "random"
    questions: Annotated[Count, Field(le=limits.ANSWERS)] = 5
    seed: Count = 0
    lipschitz: Number = 1.0
    checks: Annotated[Count, Field(le=limits.CHECKS)] = 0
    adaptive: Annotated[Count, Field(le=limits.ADAPTIVE)] = 0
    confidence: Annotated[Number, Field(gt=0, lt=1)] = 0.95
    tradeoffs: Annotated[Count, Field(le=limits.TRADEOFFS)] = 0
    reliability: Annotated[Number, Field(ge=0.1, le=1)] = 0.8
    """How firm the rankings are: the share of a list's variance that is the expert's lasting view."""


@dataclass(frozen=True)
class Model(Value):
    """Stage two's settings. `budget` is Γ; `disparity` and `theta` switch on Eq. A-1 and A-2.

    A `delta` of None stands for the default of the form, since the two forms' scales differ sixtyfold.
    """

    method: Literal["robust", "classic"] = "robust"
    form: Literal["exact", "published"] = "exact"
    utility: Literal["elicited", "roc", "likely"] = "elicited"
    set: Literal["none", "norm", "budget", "cvar"] = "norm"
    centre: Literal["panel", "own"] = "panel"
    delta: Size | None = None
    gamma: Gamma = 1.0
    budget: Size = 0.875
    alpha: Annotated[Number, Field(gt=0, le=1)] = 0.95
    floor: Size = 1.0
    disparity: Size = 0.0
    theta: Theta = 0.0

    @property
    def effective_delta(self) -> float:
        return DEFAULT_DELTA[self.form] if self.delta is None else self.delta

    @property
    def stressed(self) -> bool:
        """Whether one of Appendix A's stress tests is on."""
        return self.disparity > 0 or is_positive(self.theta)


QUESTION_PLANS: dict[str, dict[str, Any]] = {
    "default": {"strategy": "random", "questions": 2, "adaptive": 0, "tradeoffs": 12, "checks": 0},
    "fastest": {"strategy": "random", "questions": 0, "adaptive": 0, "tradeoffs": 20, "checks": 0},
    "paper": {"strategy": "paper", "questions": 5, "adaptive": 0, "tradeoffs": 0, "checks": 0},
}
"""The ways of asking that the app offers. A study file that says nothing gets the defaults of `Elicitation`."""

PRESETS: dict[str, dict[str, Any]] = {
    "default": {},
    "paper": {"form": "published", "set": "budget", "delta": 0.00795, "gamma": 1.0, "budget": 0.875, "alpha": 0.95},
    "opa-r": {"utility": "roc", "set": "budget", "budget": 1.0},
    "classic": {"method": "classic"},
}
"""Whole models, as their differences from the defaults."""


def named_by_attribute(settings: Any, attributes: Sequence[str]) -> Any:
    """Turn each setting that is a list with one value per attribute into a mapping by name."""
    if not isinstance(settings, Mapping):
        return settings
    listed = {
        key: dict(zip(attributes, value, strict=True))
        for key in ("gamma", "theta")
        if isinstance(value := settings.get(key), list | tuple) and len(value) == len(attributes)
    }
    return {**settings, **listed}


def is_positive(value: float | Mapping[str, float]) -> bool:
    return any(v > 0 for v in value.values()) if isinstance(value, Mapping) else value > 0


def per_attribute(value: float | Mapping[str, float], attributes: Sequence[str]) -> Floats:
    """Return a setting that is one number, or one per attribute, as one per attribute."""
    if isinstance(value, Mapping):
        return np.array([value[name] for name in attributes], dtype=float)
    return np.full(len(attributes), float(value))


def lipschitz_from_cara(risk_aversion: float, alternatives: int) -> float:
    """Return G of a nominal CARA utility.

    Args:
        risk_aversion: a, 0 or more.
        alternatives: R, 2 or more.

    Returns:
        Its slope at level 0, a / (R (1 - exp(-a))).

    Raises:
        StudyError: an argument is out of range.
    """
    if not (isinstance(risk_aversion, Real) and 0 <= risk_aversion < math.inf):
        raise StudyError(f"Risk aversion must be a number, 0 or more, not {risk_aversion!r}.")
    if not (isinstance(alternatives, Real) and alternatives >= 2):
        raise StudyError(f"The number of alternatives must be 2 or more, not {alternatives!r}.")
    if risk_aversion == 0:
        return 1 / alternatives
    return risk_aversion / (alternatives * -math.expm1(-risk_aversion))
