"""Which alternative to choose, and how sure that is, when importance is uncertain and rankings can slip."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from opapr_core import cache
from opapr_core.bayes.chances import Chances, by_name, ranges_of
from opapr_core.bayes.doubt import Doubt, doubt_of
from opapr_core.bayes.slip_draws import PanelArrays, panel_arrays
from opapr_core.bayes.slips import lasting_parts, slip_models
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.cache import cached_property
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of

_TIE = 0.06
"""A mean lead below this share of its standard deviation, as the rankings were given, may be sampling error alone."""
_WEIGHTY = 0.03
"""The others' lists are pooled afresh without an expert who has this share. A smaller one only loses their say."""


@dataclass(frozen=True, eq=False, repr=False)
class Recommendation(Chances, PanelArrays):
    """The chances with importance learned from the rankings and trade-offs, and what lies behind them."""

    @property
    def _means(self) -> Floats:
        means: Floats = self.parts.sum(axis=(0, 1)).round(13)  # alternatives that are ranked alike get the same
        return means

    @cached_property
    def points_per_weight(self) -> float:
        """The score of a unit of weight. An option that is best on every list scores 100."""
        return 100 / float(self.parts.max(axis=2).sum())

    @cached_property
    def scores(self) -> dict[str, float]:
        """The mean weights as scores out of 100."""
        return {name: round(self.points_per_weight * weight, 9) for name, weight in self.weights.items()}

    @cached_property
    def score_ranges(self) -> dict[str, tuple[float, float]]:
        """The weights' ranges in points, cut at 100."""
        points = self.points_per_weight
        return {name: (min(points * low, 100), min(points * high, 100)) for name, (low, high) in self.ranges.items()}

    @cached_property
    def as_ranked(self) -> dict[str, float]:
        """The chance of being best if every ranking is exactly right. Gaps still count."""
        return Chances(self.study, self.as_ranked_draws).best

    @cached_property
    def race(self) -> Chances:
        """The race that questions follow. More trade-offs can help only until it is settled."""
        return Chances(self.study, self.race_draws)

    @cached_property
    def tied(self) -> tuple[str, ...]:
        """The leader, and then any alternative that only sampling error parts from it."""
        leads = self.race_draws[self.study.alternative_names.index(self.leader)] - self.race_draws[self.running]
        errors = self._named(_TIE * leads.std(axis=1))
        level = (
            name for name, weight in self.weights.items() if self.weights[self.leader] - weight <= errors[name] + 1e-8
        )
        return tuple(dict.fromkeys([self.leader, *level]))

    @cached_property
    def doubt(self) -> Doubt:
        """Where the doubt about the leader lies."""
        return doubt_of(self, self.race, self.spreads, slip_models(self.study, PanelDraws(self.study).order))

    @property
    def counted(self) -> int:
        """How many lottery answers and trade-offs count, skips included."""
        return self.study.counted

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
    def own_weights(self) -> Floats:
        """Each expert's mean weights from their own rankings as given. Shape (I, R); each row sums to 1."""
        weights: Floats = self.given_parts.sum(axis=1) / panel_of(self.study).shares[:, None]
        return weights

    def _leader_by(self, weights: Floats) -> str:
        return self.study.contenders[weights[self.running].round(13).argmax()]

    @cached_property
    def by_expert(self) -> dict[str, str]:
        """Each expert's own leader."""
        return dict(zip(panel_of(self.study).names, map(self._leader_by, self.own_weights), strict=True))

    @cached_property
    def leader_without(self) -> dict[str, str]:
        """By expert, the leader among the others, whose ranks close up. Empty if there is only one expert."""
        panel, order, leaders = panel_of(self.study), PanelDraws(self.study).order, {}
        ranks, lasting = panel.expert_ranks, self.parts.sum(axis=1) / panel.shares[:, None]
        for i, name in enumerate(panel.names if len(panel.names) > 1 else ()):
            leaves_a_gap = np.count_nonzero(ranks == ranks[i]) == 1
            shares = 1 / (ranks - (leaves_a_gap & (ranks > ranks[i])))
            shares[i] = 0
            if panel.shares[i] < _WEIGHTY:
                leaders[name] = self._leader_by(shares @ lasting)
            else:
                models = slip_models(self.study, [other for other in order if other != i])
                leaders[name] = self._leader_by(lasting_parts(self.given_parts, models, shares).sum(axis=(0, 1)))
        return leaders

    def to_dict(self) -> dict[str, Any]:
        """Return the results as JSON data. `groups` is there only in a study that has them."""
        return super().to_dict() | {
            "scores": dict(self.scores),
            "as_ranked": dict(self.as_ranked),
            "counted": self.counted,
            "ruled_out": self.ruled_out,
            "importance": dict(self.importance),
            "importance_ranges": {name: list(span) for name, span in self.importance_ranges.items()},
            "by_expert": dict(self.by_expert),
            **({"groups": dict(self.group_importance)} if self.group_importance else {}),
        }


def why_no_recommendation(study: Study) -> str | None:
    """Say why `recommend` does not apply to this study, or return None if it does."""
    if len(study.attributes) < 2:
        return "A recommendation weighs attributes against each other, and this study has only one. Use its weights."
    if len(study.outstanding) == len(study.experts):
        return "No expert has submitted their rankings yet, so there is nothing to recommend."
    if not study.contenders:
        return "Every alternative is ruled out, so there is nothing to recommend."
    return None


def recommend(study: Study, *, progress: Progress = no_progress) -> Recommendation:
    """Work out which alternative to choose and how sure that is, from all that the experts have said.

    It is a pure function of the study and its seed, and uses no key of `study.model`. A conflict does not stop it.

    Args:
        study: only the experts who have submitted count. `elicitation.reliability` says how firm their rankings are.
        progress: called with the share of the work that is done.

    Returns:
        The leader, each alternative's score and chances, and the attributes' importance.

    Raises:
        NotApplicableError: the study has one attribute, nobody has submitted, or every alternative is ruled out.
    """
    if reason := why_no_recommendation(study):
        raise NotApplicableError(reason)
    draws = PanelDraws(study)
    key = "recommendation", study.elicitation.reliability, draws.key(list(range(len(draws.order))))
    return Recommendation(study=study, **vars(cache.remember(key, lambda: panel_arrays(draws, progress))))
