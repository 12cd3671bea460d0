"""How likely each alternative is to be the best, if curves can have any rising shape and people make mistakes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from opapr_core.analysis.places import place_chances
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.cache import cached_property
from opapr_core.display import Plotted
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats, Ints, read_only
from opapr_core.weights.methods import method_of
from opapr_core.weights.rank_sets import inverse_of, worst_ranks

NEAR = 0.01
"""An alternative is near best when its weight is within this share of the best one's."""


def by_name(names: Sequence[str], values: Floats | Float32Array) -> dict[str, Any]:
    """Pair each name with its row of `values`, as plain numbers."""
    return dict(zip(names, values.tolist(), strict=True))


def ranges_of(names: Sequence[str], draws: Float32Array) -> dict[str, tuple[float, float]]:
    """Pair each name with the 5% and 95% points of its row of draws."""
    edges = by_name(names, np.quantile(np.sort(draws), [0.05, 0.95], axis=1).T)  # sorted draws take half the time
    return {name: (low, high) for name, (low, high) in edges.items()}


def chances_of_best(draws: Float32Array) -> Floats:
    """Find each alternative's chance of having the greatest of these weights (R, N). Those that tie share it."""
    is_first = (draws == draws.max(axis=0)).astype(np.float32)
    wins: Floats = (is_first / is_first.sum(axis=0)).sum(axis=1, dtype=float)
    return wins / float(wins.sum())


@dataclass(frozen=True, eq=False)
class Chances(Plotted):
    """Dictionaries go by alternative, in the study's order, and leave out any that are ruled out.

    A chance is a share of the draws, so 0 means rare.
    """

    study: Study
    draws: Float32Array
    """Joint draws of the weights, of shape (R, N). Ruled-out alternatives keep their rows."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.leader!r}, best with a chance of {self.best[self.leader]:.0%}>"

    @property
    def ruled_out(self) -> dict[str, str]:
        """The reason for each alternative that is ruled out."""
        return dict(self.study.ruled_out)

    @property
    def _names(self) -> tuple[str, ...]:
        return self.study.contenders or self.study.alternative_names  # while all are out, questions follow them all

    @cached_property
    def running(self) -> Ints:
        """The positions of the alternatives that are not ruled out."""
        return np.array([self.study.alternative_names.index(name) for name in self._names])

    @property
    def _contest(self) -> Float32Array:
        return self.draws[self.running] if self.study.ruled_out else self.draws

    def _named(self, values: Floats | Float32Array) -> dict[str, Any]:
        return by_name(self._names, values)

    @property
    def _means(self) -> Floats:
        means: Floats = self.draws.mean(axis=1, dtype=float)
        return means / float(means.sum())

    @cached_property
    def weights(self) -> dict[str, float]:
        """The mean weights. They are not scaled up when some alternatives are ruled out."""
        return self._named(self._means[self.running])

    @cached_property
    def leader(self) -> str:
        """The alternative with the greatest mean weight; of equals, the first."""
        return max(self.weights, key=self.weights.__getitem__)

    @cached_property
    def best(self) -> dict[str, float]:
        """The chance of having the greatest weight. Alternatives that tie share it."""
        return self._named(chances_of_best(self._contest))

    @cached_property
    def near_best(self) -> dict[str, float]:
        """The chance of being within 1% of the greatest weight."""
        return self._named((self._contest >= (1 - NEAR) * self._contest.max(axis=0)).mean(axis=1))

    @property
    def settled(self) -> bool:
        """Whether the leader is near best with the study's `confidence`, among the experts who have submitted."""
        return self.near_best[self.leader] >= self.study.elicitation.confidence

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The 5% and 95% points of each weight."""
        return ranges_of(self._names, self._contest)

    @cached_property
    def places(self) -> dict[str, list[float]]:
        """The chance of each place, first place first. Alternatives that tie share the places that they cover."""
        return self._named(place_chances(self._contest))

    def to_dict(self) -> dict[str, Any]:
        """Return the results as JSON data."""
        return {
            "leader": self.leader,
            "settled": self.settled,
            "best": dict(self.best),
            "near_best": dict(self.near_best),
            "weights": dict(self.weights),
            "ranges": {name: list(span) for name, span in self.ranges.items()},
            "places": {name: list(shares) for name, shares in self.places.items()},
            "provisional": self.study.is_provisional,
            **({"ruled_out": self.ruled_out} if self.ruled_out else {}),
        }


def draws_under_model(study: Study) -> PanelDraws:
    """Prepare the panel's draws with each attribute's importance held at 1/s*."""
    return PanelDraws(study, inverse_of(worst_ranks(study)).round(12))


def chances(study: Study, *, progress: Progress = no_progress) -> Chances:
    """Estimate each alternative's chance of being best, if rankings are exact and importance is exactly 1/s*.

    Real people's are not, so these chances are too sure: to choose, use `recommend`. They are a pure function of the
    study and its seed. Trade-offs play no part, and a conflict does not stop them.

    Args:
        study: its `model` gives s*.
        progress: called with the share of the work that is done.

    Returns:
        The leader, and each alternative's chances, mean weight and range.

    Raises:
        NotApplicableError: the model has no closed form for other curves, nobody has submitted, or every alternative
            is ruled out.
    """
    if reason := method_of(study.model).why_no_chances:
        raise NotApplicableError(reason)
    if not study.contenders:
        raise NotApplicableError("Every alternative is ruled out, so none can be best.")
    return Chances(study, read_only(draws_under_model(study).weights(progress)))
