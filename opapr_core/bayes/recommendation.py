"""Which alternative to choose, and how sure that is, when the attributes' importance is uncertain too."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from opapr_core import cache
from opapr_core.bayes.chances import Chances, by_name, ranges_of
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.cache import cached_property
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats, read_only
from opapr_core.study.panel import panel_of


@dataclass(frozen=True, eq=False)
class Recommendation(Chances):
    """The chances with importance learned from the rankings and trade-offs, and what lies behind them.

    Arrays go by the experts who have submitted (I), the attributes (J), the alternatives (R) and the draws (N).
    """

    importance_draws: Float32Array
    """The experts' shares of importance, mixed by their own shares. Shape (J, N)."""
    parts: Floats
    """The mean of what each expert and attribute adds to each alternative's weight. Shape (I, J, R); it sums to 1."""
    own_importance: Floats
    """Each expert's mean importance. Shape (I, J)."""

    @cached_property
    def importance(self) -> dict[str, float]:
        """By attribute, its mean share of the importance."""
        return by_name(self.study.attribute_names, panel_of(self.study).shares @ self.own_importance)

    @cached_property
    def importance_ranges(self) -> dict[str, tuple[float, float]]:
        """By attribute, the 5% and 95% points of its share."""
        return ranges_of(self.study.attribute_names, self.importance_draws)

    @cached_property
    def group_importance(self) -> dict[str, float]:
        """By group, the sum of its attributes' importance. Empty in a study without groups."""
        return {group: sum(self.importance[name] for name in members) for group, members in self.study.groups.items()}

    @cached_property
    def _own_weights(self) -> Floats:
        weights: Floats = self.parts.sum(axis=1) / panel_of(self.study).shares[:, None]
        return weights

    @cached_property
    def by_expert(self) -> dict[str, str]:
        """Each expert's own leader."""
        leaders = self._own_weights.argmax(axis=1)
        return {
            name: self.study.alternative_names[k] for name, k in zip(panel_of(self.study).names, leaders, strict=True)
        }

    @cached_property
    def leader_without(self) -> dict[str, str]:
        """By expert, the leader among the others, whose ranks close up. Empty if there is only one expert."""
        panel, leaders = panel_of(self.study), {}
        for i, name in enumerate(panel.names if len(panel.names) > 1 else ()):
            ranks = panel.expert_ranks
            leaves_a_gap = np.count_nonzero(ranks == ranks[i]) == 1
            shares = 1 / (ranks - (leaves_a_gap & (ranks > ranks[i])))
            shares[i] = 0
            leaders[name] = self.study.alternative_names[np.einsum("i,ik->k", shares, self._own_weights).argmax()]
        return leaders

    def to_dict(self) -> dict[str, Any]:
        """The results as JSON data. `groups` is there only in a study that has them."""
        return super().to_dict() | {
            "importance": dict(self.importance),
            "importance_ranges": {name: list(span) for name, span in self.importance_ranges.items()},
            "by_expert": dict(self.by_expert),
            **({"groups": dict(self.group_importance)} if self.group_importance else {}),
        }


class _Arrays(NamedTuple):
    """Those of a `Recommendation`. They hold no name or setting, so one cached copy serves every model."""

    draws: Float32Array
    importance_draws: Float32Array
    parts: Floats
    own_importance: Floats


def _arrays(draws: PanelDraws, progress: Progress) -> _Arrays:
    experts, attributes, size = draws.panel.levels.shape
    found = _Arrays(
        np.zeros((size, draws.count), dtype=np.float32),
        np.zeros((attributes, draws.count), dtype=np.float32),
        np.zeros((experts, attributes, size)),
        np.zeros((experts, attributes)),
    )
    for done, i in enumerate(draws.order):
        progress(done / experts)
        own, share = draws.expert(i), draws.panel.shares[i]
        columns, importance = list(own.lists), np.array([one.importance for one in own.lists.values()])
        parts, mean_importance = own.mean_parts().astype(float), importance.mean(axis=1, dtype=float)
        found.draws[:] += np.float32(share) * own.weights
        found.importance_draws[columns] += np.float32(share) * importance
        found.parts[i, columns] = share * parts / parts.sum()
        found.own_importance[i, columns] = mean_importance / mean_importance.sum()
    for array in found:
        read_only(array)
    return found


def why_no_recommendation(study: Study) -> str | None:
    """Why `recommend` does not apply to this study, or None if it does."""
    if len(study.attributes) < 2:
        return "A recommendation weighs attributes against each other, and this study has only one. Use its weights."
    if len(study.outstanding) == len(study.experts):
        return "No expert has submitted their rankings yet, so there is nothing to recommend."
    return None


def recommend(study: Study, *, progress: Progress = no_progress) -> Recommendation:
    """Which alternative to choose, from all that the experts who have submitted have said.

    It is a pure function of the study and its seed, and uses no key of `study.model`. A conflict does not stop it.
    `progress` is called with the share of the work that is done. Raises `NotApplicableError` if the study has one
    attribute, or nobody has submitted.
    """
    if reason := why_no_recommendation(study):
        raise NotApplicableError(reason)
    draws = PanelDraws(study)
    key = "recommendation", draws.key(list(range(len(draws.order))))
    return Recommendation(study, *cache.remember(key, lambda: _arrays(draws, progress)))
