"""Both stages together: from a study to its weights."""

import numpy as np

from opapr_core.elicitation.curves import Outcomes, Progress, no_progress, worst_curves
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats, Ints, read_only
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import is_positive, per_attribute
from opapr_core.study.words import listed
from opapr_core.weights import exact
from opapr_core.weights.rank_sets import worst_ranks
from opapr_core.weights.result import Result


def at_levels(curves: Floats, levels: Ints) -> Floats:
    """U: each curve read at its alternatives' levels. Leading axes of `levels` are free."""
    starts = np.arange(0, curves.size, curves.shape[-1]).reshape(*curves.shape[:-1], 1)
    utilities: Floats = curves.ravel()[levels + starts]
    return utilities


def inverse_of(ranks: Floats) -> Floats:
    """1/s*, and 0 for a skipped attribute."""
    return np.where(np.isnan(ranks), 0.0, 1 / ranks)


def weigh(study: Study, curves: Floats, progress: Progress = no_progress) -> Result:
    """Stage two alone, for any curves of shape (I, J, R + 1)."""
    panel, model = panel_of(study), study.model
    utilities = at_levels(curves, panel.levels)
    if model.form == "published" and model.set != "none":
        from opapr_core.weights.published import published_weights  # cvxpy is slow to load

        weights, z = published_weights(study, utilities, progress)
        return Result(study, weights * panel.shares[:, None, None], z, curves)
    # Without a set there is no penalty, and the published form is Eq. 14 itself, which has no floor.
    ranks = panel.attribute_ranks if model.form == "published" else worst_ranks(study)
    if is_positive(model.theta):
        utilities = exact.without_top_picks(utilities, panel.levels, per_attribute(model.theta, study.attribute_names))
        if empty := [name for name, rows in zip(panel.names, utilities, strict=True) if not rows.any()]:
            raise NotApplicableError(f"θ exempts every alternative that {listed(empty)} ranked. Lower θ.")
    if model.disparity > 0:
        weights, z = exact.with_disparity(utilities, inverse_of(ranks), model.disparity)
    else:
        weights, z = exact.exact_weights(utilities, inverse_of(ranks))
    return Result(study, weights * panel.shares[:, None, None], z, curves, ranks)


def solve(study: Study, *, lottery: Outcomes | None = None, progress: Progress = no_progress) -> Result:
    """The weights under `study.model`. `lottery` replaces stage one's uniform lottery on levels 1..R."""
    panel = panel_of(study)
    if study.model.method == "classic":
        return Result(study, exact.classic_weights(panel))
    if study.model.utility == "roc":
        return weigh(study, read_only(panel.ranked[:, :, None] * exact.roc_curve(study.size)), progress)
    return weigh(study, worst_curves(study, lottery, progress), progress)
