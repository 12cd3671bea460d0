"""Does first place hang on one expert, one attribute or one other alternative?"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from opapr_core.analysis.reduced_study import without_alternative, without_attribute, without_expert
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed

Kind = Literal["expert", "attribute", "alternative"]
_WITHOUT: dict[Kind, Callable[[Result, int], Result]] = {
    "expert": without_expert,
    "attribute": without_attribute,
    "alternative": without_alternative,
}
_CHANGES_NAMED = 3


@dataclass(frozen=True)
class Case:
    """Who is first without this one. `lead` is the weight by which the present leader then heads the best other.

    `leaders` is empty, and `lead` None, if the settings then give no ranking.
    """

    kind: Kind
    name: str
    leaders: tuple[str, ...]
    survives: bool
    lead: float | None


@dataclass(frozen=True, eq=False)
class LeaveOut:
    """`result` is the whole study's. A published form is tested in the exact form, which `result.study` then has."""

    result: Result
    cases: tuple[Case, ...]

    def of(self, kind: Kind) -> list[Case]:
        return [case for case in self.cases if case.kind == kind]

    def _noun(self, kind: Kind) -> str:
        if kind == "alternative":
            return "other item" if self.result.study.is_one_list else "other alternative"
        return kind

    @property
    def _stays(self) -> str:
        leaders = self.result.leaders
        return f"{listed(leaders)} {'stays' if len(leaders) == 1 else 'stay joint'} first"

    def _finding(self, kind: Kind) -> str:
        cases = self.of(kind)
        changes = [case for case in cases if not case.survives]
        if not changes:
            return f"{self._stays} whichever {self._noun(kind)} is left out."
        text = " ".join(f"Without {case.name}, {_outcome(case)}." for case in changes[:_CHANGES_NAMED])
        if len(changes) > _CHANGES_NAMED:
            text += f" In all, first place changes for {len(changes)} of the {len(cases)} {self._noun(kind)}s."
        elif len(changes) < len(cases):
            text += f" {self._stays} if any other {self._noun(kind).removeprefix('other ')} is left out."
        if kind == "alternative":
            text += " This is rank reversal: the weights depend on what else is on the list."
        return text

    @property
    def findings(self) -> dict[Kind, str]:
        """Some sentences for each kind of which there is more than one to leave out."""
        return {kind: self._finding(kind) for kind in _WITHOUT if self.of(kind)}

    @property
    def finding(self) -> str:
        """All of it in one sentence."""
        if not self.cases:
            return "There is nothing to leave out."
        if hinges := [case.name for case in self.cases if not case.survives]:
            return f"First place changes if {listed(hinges, 'or', most=5)} is left out."
        return f"{self._stays} whichever one {listed([self._noun(kind) for kind in self.findings], 'or')} is left out."


def _outcome(case: Case) -> str:
    if not case.leaders:
        return "these settings give no ranking"
    return f"{listed(case.leaders)} {'is' if len(case.leaders) == 1 else 'are joint'} first"


def _case(result: Result, kind: Kind, position: int, name: str) -> Case:
    try:
        smaller = _WITHOUT[kind](result, position)
    except NotApplicableError:
        return Case(kind, name, (), False, None)
    weights = dict(zip(smaller.study.alternative_names, smaller.totals.tolist(), strict=True))
    own = weights.pop(result.leaders[0])
    lead = own - max(weights.values())
    return Case(kind, name, tuple(smaller.leaders), smaller.leaders == result.leaders, lead)


def leave_out(study: Study, *, progress: Progress = no_progress) -> LeaveOut:
    """Solve again without each expert, each attribute, and each alternative that is not first, one at a time."""
    is_slow = method_of(study.model).effort > 1
    result = solve(as_exact(study) if is_slow else study)
    lists: dict[Kind, tuple[str, ...]] = {
        "expert": result.panel if len(result.panel) > 1 else (),
        "attribute": study.attribute_names if len(study.attributes) > 1 else (),
        "alternative": study.alternative_names if study.size > 2 else (),
    }
    tasks = [
        (kind, position, name)
        for kind, names in lists.items()
        for position, name in enumerate(names)
        if kind != "alternative" or name not in result.leaders
    ]
    cases = []
    for n, task in enumerate(tasks):
        progress(n / len(tasks))
        cases.append(_case(result, *task))
    return LeaveOut(result, tuple(cases))
