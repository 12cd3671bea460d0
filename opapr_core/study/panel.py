"""A study's rankings as arrays, for the experts who have submitted."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from opapr_core.study import limits, ranks
from opapr_core.study.errors import NotApplicableError
from opapr_core.study.fields import Floats, Ints, read_only
from opapr_core.study.people import Expert
from opapr_core.study.study import Study


@dataclass(frozen=True, eq=False)
class Panel:
    """Axes are experts (I), attributes (J) and alternatives (R), in the study's order."""

    experts: tuple[Expert, ...]
    expert_ranks: Floats
    """t: dense among these experts. Shape (I,)."""
    attribute_ranks: Floats
    """s: dense, and NaN where the attribute is skipped. Shape (I, J)."""
    levels: Ints
    """0 where the alternative is unranked or the attribute skipped. Shape (I, J, R)."""

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(expert.name for expert in self.experts)

    @cached_property
    def ranked(self) -> NDArray[np.bool_]:
        """Whether each expert ranked each attribute. Shape (I, J)."""
        return read_only(~np.isnan(self.attribute_ranks))

    @cached_property
    def shares(self) -> Floats:
        """Each expert's share of the weight, (1/t) / Σ(1/t)."""
        return read_only(1 / self.expert_ranks / (1 / self.expert_ranks).sum())

    @cached_property
    def mean(self) -> Floats:
        """μ over the experts who ranked each attribute; NaN if nobody did."""
        count = self.ranked.sum(axis=0)
        return read_only(np.nansum(self.attribute_ranks, axis=0) / np.where(count > 0, count, np.nan))

    @cached_property
    def spread(self) -> Floats:
        """σ: the sample standard deviation, and 0 for an attribute that one expert ranked."""
        squares = np.nansum((self.attribute_ranks - self.mean) ** 2, axis=0)
        return read_only(np.sqrt(squares / np.maximum(self.ranked.sum(axis=0) - 1, 1)))


@lru_cache(maxsize=limits.EXPERTS + 12)
def _rows(
    attribute_ranks: Mapping[str, float],
    alternative_ranks: Mapping[str, Mapping[str, float]],
    attributes: tuple[str, ...],
    alternatives: tuple[str, ...],
) -> tuple[Floats, Ints]:
    dense = ranks.dense(attribute_ranks)
    levels = [ranks.levels(alternative_ranks.get(a, {}) if a in dense else {}, alternatives) for a in attributes]
    return np.array([dense.get(name, np.nan) for name in attributes], dtype=float), np.array(levels, dtype=np.int64)


def panel_of(study: Study) -> Panel:
    def build() -> Panel:
        experts = tuple(expert for expert in study.experts if expert.submitted)
        if not experts:
            raise NotApplicableError("No expert has submitted their rankings yet, so there is nothing to weigh.")
        names = study.attribute_names, study.alternative_names
        rows = [_rows(expert.attribute_ranks, expert.alternative_ranks, *names) for expert in experts]
        importance = ranks.dense({expert.name: expert.rank for expert in experts})
        return Panel(
            experts,
            read_only(np.array(list(importance.values()), dtype=float)),
            read_only(np.stack([attribute_ranks for attribute_ranks, _ in rows])),
            read_only(np.stack([levels for _, levels in rows])),
        )

    return study.derived("panel", build)
