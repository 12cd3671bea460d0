"""Where stage two's curves come from: one object for each value of the model's `utility`."""

from collections.abc import Callable
from dataclasses import dataclass

from opapr_core.bayes.curve_draws import likely_curves
from opapr_core.elicitation.curves import Outcomes, Progress, worst_curves
from opapr_core.study import Model, Study
from opapr_core.study.fields import Floats, read_only
from opapr_core.study.panel import panel_of
from opapr_core.weights.exact import roc_curve


@dataclass(frozen=True)
class UtilitySource:
    """`curves` gives u(0..R) for the panel, shape (I, J, R + 1), with zeros where an attribute is skipped."""

    label: str
    weights_name: str
    curves: Callable[[Study, Outcomes | None, Progress], Floats]
    phrase: str = ""
    """For a list of settings; the default needs none."""
    uses_answers: bool = True
    is_worst_case: bool = False


def _centroid_curves(study: Study, lottery: Outcomes | None, progress: Progress) -> Floats:
    return read_only(panel_of(study).ranked[:, :, None] * roc_curve(study.size))


def _likely_curves(study: Study, lottery: Outcomes | None, progress: Progress) -> Floats:
    return likely_curves(study, progress)


UTILITIES = {
    "elicited": UtilitySource("Worst case", "the worst-case weights", worst_curves, is_worst_case=True),
    "likely": UtilitySource("Likely", "the likely weights", _likely_curves, "likely utilities"),
    "roc": UtilitySource(
        "Rank order centroid",
        "the centroid weights",
        _centroid_curves,
        "rank order centroid utilities",
        uses_answers=False,
    ),
}


def utility_source_of(model: Model) -> UtilitySource:
    return UTILITIES[model.utility]
