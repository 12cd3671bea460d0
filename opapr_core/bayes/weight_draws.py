"""A panel's draws of the alternatives' weights: each expert's, mixed by their shares as in Eq. 14.

The nth draws of all curves have a like shape (see `sampler._aligned`), and otherwise come in a random order. So two
curves that are read from the same starting point move together, and two that are read from different ones are
independent. Attributes always have different starting points. In a share of the draws the experts have the same one:
people who look at the same facts tend to see the same gaps, and their errors then do not average out.
"""

from collections.abc import Collection, Hashable
from dataclasses import dataclass

import numpy as np

from opapr_core import cache
from opapr_core.bayes.curve_draws import curve_on
from opapr_core.bayes.expert_draws import (
    ExpertDraws,
    ListDraws,
    Rotation,
    comparisons_of,
    importance_prior,
    list_signatures,
    rotated,
)
from opapr_core.bayes.joint_sampler import JointPosterior, joint_draws
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.sampler import DRAWS, knot_draws
from opapr_core.cache import cached_property
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import Panel, panel_of

SHARED_VIEW = 0.5
"""The share of the draws in which the experts' curves on an attribute move together."""
BLOCK = 7
"""The sum over each block of this many experts is cached, so that an answer redoes one block only."""
MOST_KEPT = 10_000_000
"""Each expert's own weights are cached too, if they are at most this many numbers. More would crowd out the rest."""


def _positions(panel: Panel) -> tuple[Ints, Ints]:
    """Place each expert and each attribute in an order that follows from the rankings, and from no name."""
    weighted = np.nan_to_num(list_signatures(panel.levels) / panel.attribute_ranks) * panel.shares[:, None]
    experts, attributes = (weighted.sum(axis=axis).argsort(kind="stable").argsort() for axis in (1, 0))
    return experts, attributes


@dataclass(frozen=True, eq=False)
class PanelDraws:
    """`count` draws for the experts who have submitted. All the answers of the `unheard` are left out.

    With `fixed_importance`, of shape (I, J), trade-offs are passed over. Without it, importance is random too.
    """

    study: Study
    fixed_importance: Floats | None = None
    count: int = DRAWS
    unheard: Collection[str] = ()

    @cached_property
    def panel(self) -> Panel:
        return panel_of(self.study)

    @cached_property
    def _positions(self) -> tuple[Ints, Ints]:
        return self.study.derived("draw positions", lambda: _positions(self.panel))

    @property
    def attribute_positions(self) -> Ints:
        """Each attribute's position in an order that follows from no name."""
        return self._positions[1]

    @cached_property
    def order(self) -> list[int]:
        """The experts in the order in which their draws are added up."""
        order: list[int] = np.argsort(self._positions[0]).tolist()
        return order

    def _rotation(self, i: int, offset: int) -> Rotation:
        """Read the shared draws from `offset`, and then the others from a starting point of the ith expert's own."""
        shared = round(SHARED_VIEW * self.count)
        own_offset = int(self._positions[0][i]) * (len(self.study.attributes) + 1) + offset
        first, second = offset % shared, shared + own_offset % (self.count - shared)
        return slice(first, shared), slice(first), slice(second, None), slice(shared, second)

    @cached_property
    def _latest(self) -> dict[int, ExpertDraws]:
        return {}

    def expert(self, i: int) -> ExpertDraws:
        """Return the ith expert's draws. The latest are kept: whoever has just answered is needed twice."""
        if i not in self._latest:
            self._latest.clear()
            self._latest[i] = self._drawn(i)
        return self._latest[i]

    def _drawn(self, i: int) -> ExpertDraws:
        study, panel, expert = self.study, self.panel, self.panel.experts[i]
        is_heard, offsets = expert.name not in self.unheard, self.attribute_positions
        columns = {study.attribute_names[j]: j for j in np.argsort(offsets).tolist() if panel.ranked[i, j]}
        curves = {
            name: curve_on(study, name, panel.levels[i, j], expert.responses(name) if is_heard else ())
            for name, j in columns.items()
        }
        compared: dict[str, Float32Array] = {}
        joint = self._rotation(i, len(offsets))  # what trade-offs tie together starts where no attribute does
        if self.fixed_importance is None:
            prior, rows = importance_prior(study, expert, panel.levels[i])
            comparisons = (
                comparisons_of(study.tradeoffs(expert.name), rows, curves) if is_heard and expert.tradeoffs else ()
            )
            shares, by_row = joint_draws(JointPosterior(prior, comparisons, study.elicitation.seed), self.count)
            importance = dict(zip(rows, rotated(shares, joint), strict=True))
            compared = {rows[row]: heights for row, heights in by_row.items()}
        else:
            importance = {name: self.fixed_importance[i, [j]].astype(np.float32) for name, j in columns.items()}

        lists = {}
        for name, j in columns.items():
            curve, is_compared = curves[name], name in compared
            heights = compared[name] if is_compared else knot_draws(curve.posterior, self.count)
            rotation = joint if is_compared else self._rotation(i, int(offsets[j]))
            places = curve.knots.searchsorted(panel.levels[i, j])
            lists[j] = ListDraws(
                name, curve, places, panel.unknown[i, j], heights, is_compared, rotation, importance[name]
            )
        return ExpertDraws(lists)

    @cached_property
    def _common_key(self) -> Hashable:
        """What every expert's draws depend on."""
        attributes = frozenset(enumerate(self.study.attributes))  # a frozenset keeps its hash
        return attributes, self.study.elicitation.seed, self.count, self.attribute_positions.tobytes()

    def _expert_key(self, i: int) -> Hashable:
        """Collect what else the ith expert's draws depend on."""
        panel, expert = self.panel, self.panel.experts[i]
        lists = panel.levels[i].astype(np.uint8).tobytes(), panel.unknown[i].tobytes()
        importance = None if self.fixed_importance is None else self.fixed_importance[i].tobytes()
        said = (expert.attribute_ranks, expert.group_ranks) if expert.name in self.unheard else expert
        return int(self._positions[0][i]), lists, importance, said

    def key(self, experts: list[int]) -> Hashable:
        """Collect all that these experts' part in the panel's weights depends on."""
        return self._common_key, self.panel.shares[experts].tobytes(), *map(self._expert_key, experts)

    def _own_weights(self, i: int) -> Float32Array:
        if len(self.order) * self.study.size * self.count > MOST_KEPT:
            return self.expert(i).weights
        return cache.remember(("own weights", self._common_key, self._expert_key(i)), lambda: self.expert(i).weights)

    def _block_weights(self, start: int, progress: Progress) -> Float32Array:
        block = self.order[start : start + BLOCK]

        def compute() -> Float32Array:
            total = np.zeros((self.study.size, self.count), dtype=np.float32)
            for done, i in enumerate(block, start):
                progress(done / len(self.order))
                total += np.float32(self.panel.shares[i]) * self._own_weights(i)
            return total

        return cache.remember(("block weights", self.key(block)), compute)

    def weights(self, progress: Progress = no_progress) -> Float32Array:
        """Return the panel's weights, of shape (R, count)."""
        total = np.zeros((self.study.size, self.count), dtype=np.float32)
        for start in range(0, len(self.order), BLOCK):
            total += self._block_weights(start, progress)
        return total
