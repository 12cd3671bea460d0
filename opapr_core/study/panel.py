"""A study's rankings as arrays, for the experts who have submitted."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from opapr_core.cache import cached, cached_property, remember
from opapr_core.study import ranks
from opapr_core.study.errors import NotApplicableError
from opapr_core.study.expert import Expert
from opapr_core.study.fields import Floats, FrozenDict, Ints, read_only
from opapr_core.study.grouped_panel import GroupedPanel, classic_rule
from opapr_core.study.study import Study

_NO_RANKS: Mapping[str, float] = FrozenDict()


def at_levels(curves: Floats, levels: Ints) -> Floats:
    """Read each curve at some levels. Leading axes of `levels` are free."""
    starts = np.arange(0, curves.size, curves.shape[-1]).reshape(*curves.shape[:-1], 1)
    utilities: Floats = curves.ravel()[levels + starts]
    return utilities


def with_means(values: Floats, unknown: NDArray[np.bool_]) -> Floats:
    """Return the values with each unknown one replaced by the mean of the known ones along the last axis."""
    if not unknown.any():
        return values
    known = ~unknown
    return np.where(unknown, (values * known).sum(axis=-1, keepdims=True) / known.sum(axis=-1, keepdims=True), values)


@dataclass(frozen=True, eq=False)
class Panel:
    """Axes are experts (I), attributes (J) and alternatives (R), in the study's order."""

    experts: tuple[Expert, ...]
    """As `Study.counting` gives them."""
    expert_ranks: Floats
    """t: dense among these experts. Shape (I,)."""
    attribute_ranks: Floats
    """s: dense, or with groups as their shares give it. NaN where the attribute is skipped. Shape (I, J)."""
    levels: Ints
    """0 where the alternative is unranked or unknown, or the attribute skipped. Shape (I, J, R)."""
    unknown: NDArray[np.bool_]
    """Where a value is missing, or the expert cannot judge, on an attribute that they ranked. Shape (I, J, R)."""
    grouped: GroupedPanel | None = None
    """The ranks of the groups and their members, in a study that has groups."""

    @property
    def nbytes(self) -> int:
        """About what its arrays hold, for the cache."""
        return self.levels.nbytes + self.unknown.nbytes + 4 * self.attribute_ranks.nbytes

    def filled(self, values: Floats) -> Floats:
        """Give each unknown alternative the mean of the others on its list. `values` has shape (..., I, J, R)."""
        return with_means(values, self.unknown)

    def utilities(self, curves: Floats) -> Floats:
        """Return U: the curves, of shape (I, J, R + 1), read at their alternatives' levels."""
        return self.filled(at_levels(curves, self.levels))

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


@cached
def _rows(
    attribute_ranks: Mapping[str, float],
    rankings: tuple[Mapping[str, float], ...],
    attributes: tuple[str, ...],
    alternatives: tuple[str, ...],
) -> tuple[Floats, Ints]:
    dense = ranks.dense(attribute_ranks)
    levels = [
        ranks.levels(ranking if name in dense else {}, alternatives, len(alternatives))
        for name, ranking in zip(attributes, rankings, strict=True)
    ]
    return np.array([dense.get(name, np.nan) for name in attributes], dtype=float), np.array(levels, dtype=np.int64)


def _rankings(study: Study, expert: Expert) -> tuple[Mapping[str, float], ...]:
    own = expert.alternative_ranks
    return tuple(item.ranking if item.measured else own.get(item.name, _NO_RANKS) for item in study.attributes)


def _unknown(study: Study, experts: tuple[Expert, ...], ranked: list[Mapping[str, float]]) -> NDArray[np.bool_]:
    unknown = np.zeros((len(experts), len(study.attributes), study.size), dtype=bool)
    position = {name: k for k, name in enumerate(study.alternative_names)}
    has_gaps = [item.name for item in study.attributes if item.measured and len(item.values) < study.size]
    for i, expert in enumerate(experts):
        for name in (name for name in (*has_gaps, *expert.unknown, *expert.unseen) if name in ranked[i]):
            columns = [position[other] for other in study.unknown(expert.name, name)]
            unknown[i, study.attribute_names.index(name), columns] = True
    return unknown


def _ranked_attributes(study: Study, expert: Expert) -> Mapping[str, float]:
    """Return the attributes' ranks. With groups they only say which are ranked, and `with_groups` does the rest."""
    if study.has_grouped_items:
        return FrozenDict({study.attribute_names[0]: 1.0})
    if study.groups:
        return FrozenDict(dict.fromkeys(study.ranked_attributes(expert.name), 1.0))
    return expert.attribute_ranks


def with_groups(panel: Panel, grouped: GroupedPanel, *, is_one_list: bool) -> Panel:
    """Return the panel with the ranks of attributes, or the levels of one list's items, that its groups give."""
    if not is_one_list:
        return replace(panel, attribute_ranks=read_only(grouped.attribute_ranks()), grouped=grouped)
    shares = grouped.shares(classic_rule).round(12)
    better = (shares[:, None, :] > shares[:, :, None]).sum(axis=2)
    levels = np.where(np.isnan(grouped.member_ranks), 0, shares.shape[1] - better)
    return replace(panel, levels=read_only(levels[:, None]), unknown=grouped.unknown[:, None], grouped=grouped)


def _build(study: Study, experts: tuple[Expert, ...]) -> Panel:
    names = study.attribute_names, study.alternative_names
    ranked = [_ranked_attributes(study, expert) for expert in experts]
    rows = [_rows(own, _rankings(study, expert), *names) for expert, own in zip(experts, ranked, strict=True)]
    importance = ranks.dense({expert.name: expert.rank for expert in experts})
    panel = Panel(
        experts,
        read_only(np.array(list(importance.values()), dtype=float)),
        read_only(np.stack([attribute_ranks for attribute_ranks, _ in rows])),
        read_only(np.stack([levels for _, levels in rows])),
        read_only(_unknown(study, experts, ranked)),
    )
    if not study.groups:
        return panel
    members = [item.name for item in study.groupable]
    unknown = panel.unknown[:, 0] if study.is_one_list else np.zeros((len(experts), len(members)), dtype=bool)
    grouped = GroupedPanel.of(study.groups, members, [study.grouped_ranks(name) for name in panel.names], unknown)
    return with_groups(panel, grouped, is_one_list=study.is_one_list)


def _panel(study: Study) -> Panel:
    """Build the panel. Its arrays are cached by the rankings alone, since most changes to a study are answers."""
    experts = tuple(study.counting(expert.name) for expert in study.experts if expert.submitted)
    if not experts:
        raise NotApplicableError("No expert has submitted their rankings yet, so there is nothing to weigh.")
    rankings = tuple(
        (e.rank, e.attribute_ranks, e.alternative_ranks, e.unknown, e.unseen, e.reopened, e.group_ranks)
        for e in experts
    )
    key = "panel", study.attributes, study.alternatives, rankings
    return replace(remember(key, lambda: replace(_build(study, experts), experts=())), experts=experts)


def panel_of(study: Study) -> Panel:
    """Return the study's rankings as arrays. Raises `NotApplicableError` if nobody has submitted any."""
    return study.derived("panel", lambda: _panel(study))
