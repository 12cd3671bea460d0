"""The figures that the paper prints, computed again on a panel and set beside them."""

from dataclasses import dataclass

import numpy as np

from opapr_core.analysis.comparison import own_weights
from opapr_core.analysis.sensitivity import STEPS, scaled
from opapr_core.examples.simulation import cara_curve
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import PRESETS, Model
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve, weigh

_BUDGET_ROW = (151, 139, 126, 113, 100, 86, 73, 59, 44)


@dataclass(frozen=True)
class Figure:
    name: str
    setting: str
    paper: str
    ours: str
    reproduces: bool


def _printed(name: str, setting: str, paper: str, ours: str) -> Figure:
    return Figure(name, setting, paper, ours, paper == ours)


def _stand_in(study: Study) -> Result:
    """The author's lottery answers are not public, so a CARA curve with a = 3 stands in for every one."""
    return weigh(study, panel_of(study).ranked[:, :, None] * cara_curve(3, study.size))


def paper_figures(panel: Study) -> list[Figure]:
    """The paper's panel has 5 experts, 6 attributes and 10 alternatives. Its first expert is the one shown."""
    if panel_of(panel).levels.shape != (5, 6, 10):
        raise NotApplicableError("The paper's figures are for a panel of 5 experts, 6 attributes and 10 alternatives.")
    study, first = panel.with_model(**{**vars(Model()), **PRESETS["paper"]}), panel_of(panel).names[0]

    def deviation(**changes: str) -> str:
        return f"{own_weights(solve(study.with_model(**changes)), first).std():.4f}"

    cvar, budget = _stand_in(study.with_model(set="cvar")), own_weights(_stand_in(study), first).sum(axis=0)
    z = np.array([_stand_in(scaled(study, 1 + step / 100)).z[first] for step in STEPS])
    row = 100 * z / z[STEPS.index(0)]
    return [
        _printed(
            "Weights of C2, C3, C6, C5, C4",
            "published, cvar, α 0.95",
            "0.1714 0.1714 0.1714 0.0857 0.0571",
            " ".join(f"{own_weights(cvar, first).sum(axis=1)[j - 1]:.4f}" for j in (2, 3, 6, 5, 4)),
        ),
        _printed("Every alternative's weight", "the same", "0.1000", " ".join({f"{w:.4f}" for w in cvar.totals})),
        _printed("z", "the same", "0.0025", f"{cvar.z[first]:.4f}"),
        _printed("Standard deviation of w", "classic", "0.0207", deviation(method="classic")),
        _printed("Standard deviation of w", "published, budget, γ 1, Γ 0.875, roc", "0.0079", deviation(utility="roc")),
        Figure(
            "Table 2, budget row (%)",
            "published, budget, CARA stand-in",
            " ".join(map(str, _BUDGET_ROW)),
            " ".join(f"{value:.0f}" for value in row),
            bool(np.abs(row.round() - _BUDGET_ROW).max() <= 1),
        ),
        _printed("Top three", "the same", "A5 A6 A7", " ".join(f"A{k + 1}" for k in np.argsort(-budget)[:3])),
        _printed(
            "Standard deviation of w", "published, norm, δ 0.00795, roc", "0.0198", deviation(set="norm", utility="roc")
        ),
        _printed(
            "Table 2, norm row: z",
            "published, norm, CARA stand-in",
            "0.0025",
            f"{_stand_in(study.with_model(set='norm')).z[first]:.4f}",
        ),
    ]
