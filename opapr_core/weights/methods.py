"""The ways of doing stage two. Each knows its settings and what applies to it, so that no caller compares its name.

A new one is one class here and its entry in `_METHODS`, with its name added to `study.settings.Model`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from opapr_core.elicitation.curves import Outcomes, Progress
from opapr_core.study import Model, NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import is_positive, per_attribute
from opapr_core.weights import exact
from opapr_core.weights.rank_sets import RANK_SETS, inverse_of, rank_set_of, worst_ranks
from opapr_core.weights.sliders import Slider, setting_in_words
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import listed

TIE = 1e-9
"""Weights this close are equal."""
CANNOT_RANK = (
    "The published cvar form gives everything the same weight, whatever the rankings, so it cannot rank. "
    "Use the exact form, or another set."
)


class Weighing(NamedTuple):
    """w, of shape (I, J, R) and summing to 1, with whatever else the method has."""

    weights: Floats
    z: Floats | None = None
    curves: Floats | None = None
    worst_ranks: Floats | None = None


@dataclass(frozen=True)
class Method(ABC):
    model: Model

    label: ClassVar[str]
    is_robust: ClassVar[bool] = False
    """Whether it has curves, a rank set and a z."""
    has_worst_ranks: ClassVar[bool] = False
    """Whether it reduces the set to s*. The floor and the stress tests belong to that."""
    effort: ClassVar[int] = 1
    """About how many times longer a solve takes than a closed form."""

    @abstractmethod
    def solve(self, study: Study, lottery: Outcomes | None, progress: Progress) -> Weighing: ...

    @abstractmethod
    def in_words(self) -> str:
        """List the settings that have an effect, on one line."""

    @property
    @abstractmethod
    def paper_name(self) -> str:
        """The method's name in Wang's paper, such as OPA-PR(N). Empty for a variant that the paper does not name."""

    @abstractmethod
    def no_effect(self, study: Study, key: str) -> str | None:
        """Say why this key of the model has no effect, or less than it seems to. None if it works in full."""

    @property
    @abstractmethod
    def why_no_other_curves(self) -> str | None:
        """Why this method's weights cannot be worked out for other curves that fit the answers; None if they can."""

    @property
    def why_no_certainty(self) -> str | None:
        reason = self.why_no_other_curves
        if reason is None and not utility_source_of(self.model).is_worst_case:
            reason = "it is about the worst-case weights, and these are the likely ones"
        return reason and f"Certainty does not apply here: {reason}."

    @property
    def why_no_chances(self) -> str | None:
        return self.why_no_other_curves and f"Chances do not apply here: {self.why_no_other_curves}."

    @property
    def sliders(self) -> tuple[Slider, ...]:
        """The settings that size its set."""
        return rank_set_of(self.model).sliders if self.is_robust else ()

    @property
    def uses_answers(self) -> bool:
        """False where each place has a fixed worth."""
        return self.is_robust and utility_source_of(self.model).uses_answers

    @property
    def is_worst_case(self) -> bool:
        """Whether it reads each expert's answers by their worst-case curve."""
        return self.is_robust and utility_source_of(self.model).is_worst_case

    @property
    def weights_name(self) -> str:
        """What a sentence calls these weights, to tell them from the recommendation."""
        return utility_source_of(self.model).weights_name if self.is_robust else "the classic OPA weights"

    @property
    def can_rank(self) -> bool:
        return True

    @property
    def tie(self) -> float:
        return TIE

    @property
    def larger_set(self) -> str:
        """A sentence on what a larger set does, or nothing where that cannot be said."""
        return ""

    def scales_each_expert(self, study: Study) -> bool:
        """Return True if each expert's weights sum to their share. If not, they are scaled all together."""
        return True

    def at_floor(self, study: Study) -> list[str]:
        """List the attributes whose worst-case rank the set has pushed to the floor, for some expert."""
        return []


class Classic(Method):
    """Eq. 1."""

    label = "Classic OPA"

    def solve(self, study: Study, lottery: Outcomes | None, progress: Progress) -> Weighing:
        panel = panel_of(study)
        if panel.grouped:
            return Weighing(exact.grouped_classic_weights(panel, is_one_list=study.is_one_list))
        return Weighing(exact.classic_weights(panel))

    def scales_each_expert(self, study: Study) -> bool:
        return panel_of(study).grouped is not None

    def in_words(self) -> str:
        return "classic OPA"

    @property
    def paper_name(self) -> str:
        return "OPA"

    def no_effect(self, study: Study, key: str) -> str | None:
        if study.has_grouped_items:
            return "One list in groups has no lotteries, so only classic OPA weighs it."
        return None if key == "method" else "No effect: classic OPA uses the ranks as given."

    @property
    def why_no_other_curves(self) -> str:
        return "classic OPA uses no lottery answers"


class Robust(Method):
    """What the two forms share."""

    label = "Robust"
    is_robust = True

    @abstractmethod
    def weigh(self, study: Study, curves: Floats, progress: Progress) -> Weighing:
        """Solve stage two alone, for any curves of shape (I, J, R + 1)."""

    def solve(self, study: Study, lottery: Outcomes | None, progress: Progress) -> Weighing:
        return self.weigh(study, utility_source_of(self.model).curves(study, lottery, progress), progress)

    def in_words(self) -> str:
        model, rank_set = self.model, rank_set_of(self.model)
        parts = [f"{model.form} form", rank_set.phrase, *(slider.in_words(model) for slider in self.sliders)]
        extras = {
            "centred on each expert's own ranks": model.centre == "own" and rank_set.has_centre,
            f"floor {model.floor:g}": model.floor != 1 and self.has_worst_ranks,
            utility_source_of(model).phrase: True,
            f"disparity budget {model.disparity:g} z": model.disparity > 0,
            f"θ = {setting_in_words(model.theta)}": is_positive(model.theta),
        }
        return ", ".join([*parts, *(text for text, applies in extras.items() if text and applies)])

    @property
    def paper_name(self) -> str:
        rank_set, source = rank_set_of(self.model), utility_source_of(self.model)
        if source.is_worst_case:
            return f"OPA-PR({rank_set.code})"
        return f"OPA-PR({rank_set.code}-ROC)" if rank_set.has_centre and not source.uses_answers else ""

    def no_effect(self, study: Study, key: str) -> str | None:
        rank_set = rank_set_of(self.model)
        if key in ("floor", "disparity", "theta") and not self.has_worst_ranks:
            return "No effect: this belongs to the exact form."
        if key == "centre" and not rank_set.has_centre:
            centred = [one.name for one in RANK_SETS.values() if one.has_centre]
            return f"No effect: only the {listed(centred)} sets have a centre."
        if key == "centre" and len(panel_of(study).experts) == 1:
            return "No effect with one expert."
        if key in ("form", "floor") and not rank_set.sliders and self.model.floor <= 1:
            return "No effect without a set."
        owners = [(one, slider) for one in RANK_SETS.values() for slider in one.sliders if slider.key == key]
        return next((one.no_effect(study, slider, exact=self.has_worst_ranks) for one, slider in owners), None)

    @property
    def why_no_other_curves(self) -> str | None:
        if not self.uses_answers:
            return f"{utility_source_of(self.model).phrase} are fixed, and use no lottery answers"
        if not self.has_worst_ranks:
            return "the published form has no formula for the weights, as the exact form has"
        return "a stress test is on" if self.model.stressed else None


def _for_the_panel(study: Study, own_weights: Floats) -> Floats:
    """Multiply each expert's w, which sums to 1, by their share."""
    return own_weights * panel_of(study).shares[:, None, None]


class Exact(Robust):
    """Eq. 14, and the stress tests of Appendix A."""

    label = "Exact"
    has_worst_ranks = True

    def weigh(self, study: Study, curves: Floats, progress: Progress) -> Weighing:
        panel, model, ranks = panel_of(study), self.model, worst_ranks(study)
        utilities = panel.utilities(curves)
        if is_positive(model.theta):
            theta = per_attribute(model.theta, study.attribute_names)
            utilities = exact.without_top_picks(utilities, panel.levels, theta)
            if empty := [name for name, rows in zip(panel.names, utilities, strict=True) if not rows.any()]:
                raise NotApplicableError(f"θ exempts every alternative that {listed(empty)} ranked. Lower θ.")
        if model.disparity > 0:
            weights, z = exact.with_disparity(utilities, inverse_of(ranks), model.disparity)
        else:
            weights, z = exact.exact_weights(utilities, inverse_of(ranks))
        return Weighing(_for_the_panel(study, weights), z, curves, ranks)

    @property
    def larger_set(self) -> str:
        return rank_set_of(self.model).favours

    def at_floor(self, study: Study) -> list[str]:
        if not self.sliders:
            return []
        least, floor = rank_set_of(self.model).least_ranks(study), self.model.floor
        moves_a_rank = (np.abs(least - panel_of(study).attribute_ranks) > 1e-12).any()
        if len(study.attributes) == 1 or not (moves_a_rank or floor > 1):  # as with one expert and the norm set
            return []
        reached = (least <= floor + 1e-12).any(axis=0)
        return [study.attribute_names[j] for j in np.flatnonzero(reached)]


class Published(Robust):
    """Eq. 15 to 17."""

    label = "Published"
    effort = 10

    def weigh(self, study: Study, curves: Floats, progress: Progress) -> Weighing:
        panel = panel_of(study)
        if not self.sliders:  # without a set there is no penalty, and this is Eq. 14 itself, which has no floor
            weights, z = exact.exact_weights(panel.utilities(curves), inverse_of(panel.attribute_ranks))
            return Weighing(_for_the_panel(study, weights), z, curves, panel.attribute_ranks)
        from opapr_core.weights.published import published_weights  # cvxpy is slow to load

        weights, z = published_weights(study, panel.utilities(curves), progress)
        return Weighing(_for_the_panel(study, weights), z, curves)

    @property
    def can_rank(self) -> bool:
        return rank_set_of(self.model).ranks_when_published

    @property
    def tie(self) -> float:
        """A cone solver's weights are less exact, so they tie more readily."""
        return 1e-6 if self.sliders else TIE


_FORMS: dict[str, type[Robust]] = {"exact": Exact, "published": Published}
_METHODS: dict[str, type[Method]] = {"classic": Classic}
FORM_LABELS = {name: form.label for name, form in _FORMS.items()}
METHOD_LABELS = {"robust": Robust.label} | {name: method.label for name, method in _METHODS.items()}


def robust_form_of(model: Model) -> Robust:
    return _FORMS[model.form](model)


def method_of(model: Model) -> Method:
    return _METHODS[model.method](model) if model.method in _METHODS else robust_form_of(model)


def changes_for(model: Model, key: str, value: Any) -> dict[str, Any]:
    """Return one setting, with the others that must give way to it."""
    changes = {key: value}
    if key == "form":
        changes["delta"] = None  # the two forms' scales differ
    if key in ("method", "form") and not method_of(Model(**vars(model) | changes)).has_worst_ranks:
        changes |= {"disparity": 0.0, "theta": 0.0}
    if key in ("disparity", "theta") and value:
        changes["theta" if key == "disparity" else "disparity"] = 0.0
    return changes


def as_exact(study: Study) -> Study:
    """Return the nearest model in the exact form: robust, with no stress test. One list in groups has none."""
    if study.has_grouped_items:
        raise NotApplicableError("This needs the robust method, which cannot weigh one list in groups.")
    delta = {} if robust_form_of(study.model).has_worst_ranks else {"delta": None}
    return study.with_model(method="robust", form="exact", disparity=0, theta=0, **delta)
