"""Both stages together: from a study to its weights."""

from opapr_core.elicitation.curves import Outcomes, Progress, no_progress
from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.weights.methods import method_of, robust_form_of
from opapr_core.weights.result import Result, contenders_of


def weigh(study: Study, curves: Floats, progress: Progress = no_progress) -> Result:
    """Solve stage two of the robust method alone, for any curves of shape (I, J, R + 1)."""
    return Result(study, *robust_form_of(study.model).weigh(study, curves, progress))


def solve(study: Study, *, lottery: Outcomes | None = None, progress: Progress = no_progress) -> Result:
    """Compute the worst-case weights, under `study.model`.

    Args:
        study: a study in which someone has submitted rankings.
        lottery: outcome → chance, in place of stage one's uniform lottery on levels 1..R.
        progress: told the share of the work that is done.

    Returns:
        The weights of the alternatives, attributes, groups and experts, with notes on what was assumed.

    Raises:
        StudyError: some responses conflict; see `find_conflicts`.
        NotApplicableError: nobody has submitted, every alternative is ruled out, or the rank set is too large.
        SolverError: a solver gave no answer that can be trusted.
    """
    contenders_of(study)  # raises if there is none
    return Result(study, *method_of(study.model).solve(study, lottery, progress))
