"""A result again, without one expert, attribute or alternative. Stage one is not solved again.

When an alternative goes, its step is taken out of each judged curve and the other steps keep their proportions. On a
measured attribute the curve keeps its shape over the values. With no answers, both give exactly what a study that
never had the alternative would.
"""

from dataclasses import replace

import numpy as np

from opapr_core.study import Attribute, NotApplicableError, Study, ranks
from opapr_core.study.fields import Floats, FrozenDict, Ints
from opapr_core.study.panel import Panel, panel_of
from opapr_core.study.ranked_scale import scale_of
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve, weigh


def _dense(values: Floats) -> Floats:
    """Dense ranks along the last axis. NaN stays NaN."""
    order = np.argsort(values, axis=-1)
    steps = np.diff(np.take_along_axis(values, order, axis=-1), prepend=0) > 0
    dense = np.empty_like(values)
    np.put_along_axis(dense, order, steps.cumsum(axis=-1), axis=-1)
    return np.where(np.isnan(values), np.nan, dense)


def _weighed(study: Study, panel: Panel, curves: Floats | None) -> Result:
    """The weights of a study whose rankings are `panel`. An expert who has no ranked alternative left drops out."""
    rows = np.flatnonzero(panel.levels.any(axis=(1, 2)))
    if not rows.size:
        raise NotApplicableError("Nothing is left to weigh.")
    experts = tuple(panel.experts[i] for i in rows)
    unknown = panel.unknown[rows] & ~panel.unknown[rows].all(axis=2, keepdims=True)
    kept = Panel(
        experts, _dense(panel.expert_ranks[rows]), _dense(panel.attribute_ranks[rows]), panel.levels[rows], unknown
    )
    study = replace(study, experts=experts)
    study.derived("panel", lambda: kept)  # building it again from the names would take most of the time
    return solve(study) if curves is None else weigh(study, curves[rows])


def _curves(result: Result) -> Floats | None:
    """None where they do not come from answers, and so are simply worked out again."""
    return result.curves if result.method.uses_answers else None


def without_expert(result: Result, i: int) -> Result:
    panel = panel_of(result.study)
    levels = panel.levels.copy()
    levels[i] = 0
    return _weighed(result.study, replace(panel, levels=levels), _curves(result))


def without_attribute(result: Result, j: int) -> Result:
    study, panel, curves = result.study, panel_of(result.study), _curves(result)
    rest = np.arange(len(study.attributes)) != j
    return _weighed(
        replace(study, attributes=study.attributes[:j] + study.attributes[j + 1 :]),
        replace(
            panel,
            attribute_ranks=panel.attribute_ranks[:, rest],
            levels=panel.levels[:, rest],
            unknown=panel.unknown[:, rest],
        ),
        None if curves is None else curves[:, rest],
    )


def _without_step(curves: Floats, levels: Ints, k: int) -> Floats:
    """Each curve without the step that alternative k stands on: the lowest of its tie, or of all if it is unranked."""
    size, own = levels.shape[-1], levels[:, :, k : k + 1]
    step = np.maximum(own - (levels == own).sum(axis=2, keepdims=True), 0)
    steps = np.diff(curves)[np.arange(size) != step].reshape(*curves.shape[:2], size - 1)
    steps = np.where(steps.sum(axis=2, keepdims=True) > 1e-12, steps, 1.0)  # that step was the whole curve
    climb: Floats = np.insert(steps.cumsum(axis=2), 0, 0.0, axis=2)
    return climb / climb[:, :, -1:]


def _over_new_values(curves: Floats, old: Attribute, new: Attribute) -> Floats:
    """Curves of shape (I, R + 1), read at the new attribute's levels and stretched to run from 0 to 1 again."""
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
