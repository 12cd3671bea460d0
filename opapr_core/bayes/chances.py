"""How likely each alternative is to be the best, if curves can have any rising shape and people make mistakes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.weight_draws import Joint
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats, read_only
from opapr_core.weights.methods import method_of

NEAR = 0.01
"""An alternative is near best when its weight is within this share of the best one's."""


@dataclass(frozen=True, eq=False)
class Chances:
    """Dictionaries go by alternative, in the study's order. A chance is a share of the draws, so 0 means rare."""

    study: Study
    draws: Float32Array
    """Joint draws of the weights, of shape (R, N)."""

    def _named(self, values: Floats | Float32Array) -> dict[str, Any]:
        return dict(zip(self.study.alternative_names, values.tolist(), strict=True))

    @cached_property
    def weights(self) -> dict[str, float]:
        """The mean weights."""
        means = self.draws.mean(axis=1, dtype=float)
        return self._named(means / means.sum())

    @cached_property
    def leader(self) -> str:
        """The alternative with the greatest mean weight; of equals, the first."""
        return max(self.weights, key=self.weights.__getitem__)

    @cached_property
    def best(self) -> dict[str, float]:
        """The chance of having the greatest weight. Alternatives that tie share it."""
        first = self.draws == self.draws.max(axis=0)
        return self._named((first / first.sum(axis=0)).mean(axis=1))

    @cached_property
    def near_best(self) -> dict[str, float]:
        """The chance of being within 1% of the greatest weight."""
        return self._named((self.draws >= (1 - NEAR) * self.draws.max(axis=0)).mean(axis=1))

    @property
    def settled(self) -> bool:
        """Whether the leader is near best with the study's `confidence`, among the experts who have submitted."""
        return self.near_best[self.leader] >= self.study.elicitation.confidence

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The 5% and 95% points of each weight."""
        edges = self._named(np.quantile(self.draws, [0.05, 0.95], axis=1).T)
        return {name: (low, high) for name, (low, high) in edges.items()}

    @cached_property
    def places(self) -> dict[str, list[float]]:
        """The chance of each place, first place first. Alternatives that tie share the places that they cover."""
        size, count = self.draws.shape
        order = np.argsort(-self.draws.T, axis=1)
        ordered = np.take_along_axis(self.draws.T, order, axis=1)
        starts_a_tie = np.diff(ordered, axis=1, prepend=np.inf) != 0
        tie = starts_a_tie.ravel().cumsum() - 1
        first, width = np.nonzero(starts_a_tie)[1][tie], np.bincount(tie)[tie]
        slots, steps = order.ravel() * (size + 1) + first, size * (size + 1)
        changes = np.bincount(slots, 1 / width, steps) - np.bincount(slots + width, 1 / width, steps)
        shares = changes.reshape(size, size + 1).cumsum(axis=1)[:, :size] / count
        return self._named(shares.round(12).clip(0, 1) + 0.0)

    def to_dict(self) -> dict[str, Any]:
        return {
            "leader": self.leader,
            "settled": self.settled,
            "best": dict(self.best),
            "near_best": dict(self.near_best),
            "weights": dict(self.weights),
            "ranges": {name: list(span) for name, span in self.ranges.items()},
            "places": {name: list(shares) for name, shares in self.places.items()},
            "provisional": bool(self.study.outstanding),
        }


def chances(study: Study, *, progress: Progress = no_progress) -> Chances:
    """The chances under `study.model`: a pure function of the study and its seed. A conflict does not stop it."""
    if reason := method_of(study.model).why_no_chances:
        raise NotApplicableError(reason)
    return Chances(study, read_only(Joint(study).weights(progress)))
