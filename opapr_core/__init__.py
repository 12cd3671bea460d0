"""OPA-PR: robust weights and a recommendation, from a panel's rankings and answers.

The names here are the library's public surface. Importing it loads neither Streamlit, nor cvxpy, nor pymcdm.
"""

from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import certify, dominance
from opapr_core.analysis.comparison import compare
from opapr_core.analysis.noise import rank_noise
from opapr_core.analysis.other_methods import cross_check
from opapr_core.analysis.sensitivity import set_size, sweep
from opapr_core.bayes.break_even import break_even
from opapr_core.bayes.chances import chances
from opapr_core.bayes.recommendation import recommend
from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.elicitation.constraints import moment
from opapr_core.elicitation.curves import utility
from opapr_core.formats.files import load_study, save_study
from opapr_core.questions.sequence import next_question
from opapr_core.report import notebook as _notebook  # noqa: F401  # it registers the views that a notebook shows
from opapr_core.report.files import write_report
from opapr_core.study import NotApplicableError, OpaprError, Question, SolverError, Study, StudyError, TradeOff
from opapr_core.study.editing.edits import rank_alternatives, restore
from opapr_core.study.settings import lipschitz_from_cara
from opapr_core.version import __version__
from opapr_core.weights.bounds import error_bounds
from opapr_core.weights.solve import solve

__all__ = [
    "NotApplicableError",
    "OpaprError",
    "Question",
    "SolverError",
    "Study",
    "StudyError",
    "TradeOff",
    "__version__",
    "agreement",
    "break_even",
    "certify",
    "chances",
    "compare",
    "cross_check",
    "dominance",
    "error_bounds",
    "find_conflicts",
    "lipschitz_from_cara",
    "load_study",
    "moment",
    "next_question",
    "rank_alternatives",
    "rank_noise",
    "recommend",
    "repair",
    "restore",
    "save_study",
    "set_size",
    "solve",
    "sweep",
    "utility",
    "write_report",
]
