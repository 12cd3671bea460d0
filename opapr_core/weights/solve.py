"""Both stages together: from a study to its weights."""

from opapr_core.elicitation.curves import Outcomes, Progress, no_progress
from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.weights.methods import method_of, robust_form_of
from opapr_core.weights.result import Result


def weigh(study: Study, curves: Floats, progress: Progress = no_progress) -> Result:
    """Stage two of the robust method alone, for any curves of shape (I, J, R + 1)."""
    return Result(study, *robust_form_of(study.model).weigh(study, curves, progress))


def solve(study: Study, *, lottery: Outcomes | None = None, progress: Progress = no_progress) -> Result:
    """The weights under `study.model`. `lottery` replaces stage one's uniform lottery on levels 1..R."""
    return Result(study, *method_of(study.model).solve(study, lottery, progress))
