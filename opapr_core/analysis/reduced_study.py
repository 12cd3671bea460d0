"""A result again, without one expert, group, attribute or alternative. Stage one is not solved again.

When an alternative goes, its step is taken out of each judged curve and the other steps keep their proportions. On a
measured attribute the curve keeps its shape over the values. With no answers, both give exactly what a study that
never had the alternative would.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from opapr_core.study import Attribute, NotApplicableError, Study, ranks
from opapr_core.study.fields import Floats, FrozenDict, Ints
from opapr_core.study.panel import Panel, panel_of, with_groups
from opapr_core.study.ranked_scale import scale_of
from opapr_core.weights.rank_sets import inverse_of, worst_ranks
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve, weigh


def _weighed(study: Study, panel: Panel, curves: Floats | None, *, is_of_items: bool = False) -> Result:
    """Weigh a study whose rankings are `panel`. An expert who has no ranked alternative left drops out.

    `is_of_items` says that the groups are those of one list, and not of attributes.
    """
    rows = np.flatnonzero(panel.levels.any(axis=(1, 2)))
    if not rows.size:
        raise NotApplicableError("Nothing is left to weigh.")
    experts = tuple(panel.experts[i] for i in rows)
    unknown = panel.unknown[rows] & ~panel.unknown[rows].all(axis=2, keepdims=True)
    expert_ranks, attribute_ranks = (
        ranks.dense_rows(panel.expert_ranks[rows]),
        ranks.dense_rows(panel.attribute_ranks[rows]),
    )
    kept = Panel(experts, expert_ranks, attribute_ranks, panel.levels[rows], unknown)
    if panel.grouped:
        kept = with_groups(kept, panel.grouped.of_experts(rows), is_one_list=is_of_items)
        kept = kept if len(panel.grouped.names) > 1 else replace(kept, grouped=None)
    study = _with_panel(study, kept)
    return solve(study) if curves is None else weigh(study, curves[rows])


def _with_panel(study: Study, panel: Panel) -> Study:
    """Give the study this panel. Building the panel again from the experts' names would take most of the time."""
    study = replace(study, experts=panel.experts)
    study.derived("panel", lambda: panel)
    return study


def _curves(result: Result) -> Floats | None:
    """Return the curves, or None where they do not come from answers, and so are simply worked out again."""
    return result.curves if result.method.uses_answers else None


def without_expert(result: Result, i: int) -> Result:
    panel = panel_of(result.study)
    levels = panel.levels.copy()
    levels[i] = 0
    return _weighed(
        result.study, replace(panel, levels=levels), _curves(result), is_of_items=result.study.has_grouped_items
    )


def totals_without_each_expert(result: Result) -> Iterator[Floats]:
    """Yield the alternatives' weights as `without_expert` gives them, for each expert in turn.

    It is much quicker for a large panel, as the others' utilities are summed where they stand. It is for classic OPA,
    for the exact form with no stress test, and for one list under any method.
    """
    study, panel, method = result.study, panel_of(result.study), result.method
    depends_on_others = method.is_robust and not study.is_one_list  # through the panel's ranks of the attributes
    if depends_on_others:
        utilities = panel.utilities(result.curves)
        by_attribute = utilities.sum(axis=2)
    else:
        own = result.weights.sum(axis=1) * panel.expert_ranks[:, None]
    for i in range(len(panel.experts)):
        others = np.arange(len(panel.experts)) != i
        importance = np.zeros(len(others))
        importance[others] = 1 / ranks.dense_rows(panel.expert_ranks[others])
        if depends_on_others:
            inverse = np.zeros_like(by_attribute)
            inverse[others] = inverse_of(worst_ranks(_attribute_ranks_without(study, i)))
            z = importance / np.maximum((inverse * by_attribute).sum(axis=1), 1e-300)  # Eq. 14
            totals = np.tensordot(inverse * z[:, None], utilities, axes=2)
        else:
            totals = importance @ own
        yield totals / totals.sum()


def _attribute_ranks_without(study: Study, i: int) -> Study:
    """Return the study without one expert, with only what a rank set reads: its panel has no alternatives."""
    panel = panel_of(study)
    others = np.arange(len(panel.experts)) != i
    experts = panel.experts[:i] + panel.experts[i + 1 :]
    no_levels, no_unknown = panel.levels[others, :, :0], panel.unknown[others, :, :0]
    return _with_panel(
        study, Panel(experts, panel.expert_ranks[others], panel.attribute_ranks[others], no_levels, no_unknown)
    )


def without_attributes(result: Result, gone: Collection[int]) -> Result:
    study, panel, curves = result.study, panel_of(result.study), _curves(result)
    rest = ~np.isin(np.arange(len(study.attributes)), list(gone))
    return _weighed(
        replace(study, attributes=tuple(compress(study.attributes, rest))),
        replace(
            panel,
            attribute_ranks=panel.attribute_ranks[:, rest],
            levels=panel.levels[:, rest],
            unknown=panel.unknown[:, rest],
            grouped=panel.grouped and panel.grouped.of_members(rest),
        ),
        None if curves is None else curves[:, rest],
    )


def without_attribute(result: Result, j: int) -> Result:
    return without_attributes(result, [j])


def _without_grouped_items(result: Result, gone: Collection[int]) -> Result:
    study, panel = result.study, panel_of(result.study)
    assert panel.grouped is not None
    rest = ~np.isin(np.arange(study.size), list(gone))
    panel = with_groups(panel, panel.grouped.of_members(rest), is_one_list=True)
    return _weighed(
        replace(study, alternatives=tuple(compress(study.alternatives, rest))), panel, None, is_of_items=True
    )


def without_group(result: Result, group: int) -> Result:
    grouped = panel_of(result.study).grouped
    assert grouped is not None
    without = _without_grouped_items if result.study.is_one_list else without_attributes
    return without(result, grouped.columns(group).tolist())


def _without_step(curves: Floats, levels: Ints, k: int) -> Floats:
    """Take from each curve the step that alternative k stands on: the lowest of its tie, or of all if unranked."""
    size, own = levels.shape[-1], levels[:, :, k : k + 1]
    step = np.maximum(own - (levels == own).sum(axis=2, keepdims=True), 0)
    steps = np.diff(curves)[np.arange(size) != step].reshape(*curves.shape[:2], size - 1)
    steps = np.where(steps.sum(axis=2, keepdims=True) > 1e-12, steps, 1.0)  # that step was the whole curve
    climb: Floats = np.insert(steps.cumsum(axis=2), 0, 0.0, axis=2)
    return climb / climb[:, :, -1:]


def _over_new_values(curves: Floats, old: Attribute, new: Attribute) -> Floats:
    """Read curves of shape (I, R + 1) at the new attribute's levels, and stretch them to run from 0 to 1 again."""
    size = curves.shape[-1] - 1
    positions = np.array(scale_of(new, size - 1).marks) / (size - 1)
    if new.best == new.effective_useless or len(set(old.values.values())) == 1:
        return np.tile(positions, (len(curves), 1))
    values = new.effective_useless + positions * (new.best - new.effective_useless)
    marks, old_marks = (
        size * (values - old.effective_useless) / (old.best - old.effective_useless),
        scale_of(old, size).marks,
    )
    below_useless = np.minimum(marks, 0) / old_marks[1]  # there the first slope goes on
    read = np.array([np.interp(marks, old_marks, curve) + below_useless * curve[1] for curve in curves])
    rise = read[:, -1:] - read[:, :1]
    rescaled: Floats = (read - read[:, :1]) / np.maximum(rise, 1e-12)
    return np.where(rise > 1e-12, rescaled, positions)


def without_alternative(result: Result, k: int) -> Result:
    if result.study.has_grouped_items:
        return _without_grouped_items(result, [k])
    study, panel, old_curves = result.study, panel_of(result.study), _curves(result)
    gone, names = study.alternative_names[k], study.alternative_names[:k] + study.alternative_names[k + 1 :]
    others = np.delete(panel.levels, k, axis=2)
    levels = others - ((others >= panel.levels[:, :, k : k + 1]) & (others > 0))
    curves = None if old_curves is None else _without_step(old_curves, panel.levels, k)
    for j, old in enumerate(study.attributes):
        if old.measured and others[:, j].any():
            new = replace(old, values=FrozenDict({name: value for name, value in old.values.items() if name != gone}))
            levels[:, j] = panel.ranked[:, j, None] * np.array(ranks.levels(new.ranking, names, len(names)))
            if curves is not None and old_curves is not None:
                curves[:, j] = _over_new_values(old_curves[:, j], old, new)
    return _weighed(
        replace(study, alternatives=study.alternatives[:k] + study.alternatives[k + 1 :]),
        replace(panel, levels=levels, unknown=np.delete(panel.unknown, k, axis=2)),
        curves,
    )
