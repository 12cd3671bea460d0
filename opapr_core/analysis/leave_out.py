"""Does first place hang on one expert, one group, one attribute or one other alternative?"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Literal

import numpy as np

from opapr_core.analysis.reduced_study import (
    totals_without_each_expert,
    without_alternative,
    without_attribute,
    without_expert,
    without_group,
)
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.result import Result, places_of
from opapr_core.weights.solve import solve
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

Kind = Literal["expert", "group", "attribute", "alternative"]
_WITHOUT: dict[Kind, Callable[[Result, int], Result]] = {
    "expert": without_expert,
    "group": without_group,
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
    weights: Floats | None = field(default=None, compare=False)
    """The weights of the contenders that are left, in the study's order."""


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
        return "other group" if kind == "group" and self.result.study.is_one_list else kind

    @property
    def _reading(self) -> str:
        """The words that say which reading was tested, since the recommendation may fare otherwise."""
        return f"By {self.result.method.weights_name}"

    @property
    def _stays(self) -> str:
        leaders = self.result.leaders
        return f"{listed(leaders)} {'stays' if len(leaders) == 1 else 'stay joint'} first"

    def _finding(self, kind: Kind) -> str:
        cases = self.of(kind)
        changes = [case for case in cases if not case.survives]
        if not changes:
            return f"{self._reading}, {self._stays} whichever {self._noun(kind)} is left out."
        outcomes = [f"{_outcome(case)} without {isolated(case.name)}" for case in changes[:_CHANGES_NAMED]]
        text = f"{self._reading}, {'; '.join(outcomes)}."
        if len(changes) > _CHANGES_NAMED:
            text += f" In all, first place changes for {len(changes)} of the {len(cases)} {self._noun(kind)}s."
        elif len(changes) < len(cases):
            text += f" {self._stays} if any other {self._noun(kind).removeprefix('other ')} is left out."
        if kind == "alternative" or (kind == "group" and self.result.study.is_one_list):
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
        if hinges := list(dict.fromkeys(case.name for case in self.cases if not case.survives)):
            return f"{self._reading}, first place changes without {listed(hinges, 'or', most=5)}."
        kinds = listed([self._noun(kind) for kind in self.findings], "or")
        return f"{self._reading}, {self._stays} whichever one {kinds} is left out."


def _outcome(case: Case) -> str:
    if not case.leaders:
        return "these settings give no ranking"
    return f"{listed(case.leaders)} {'is' if len(case.leaders) == 1 else 'are joint'} first"


def _case_of(result: Result, kind: Kind, name: str, alternatives: tuple[str, ...], totals: Floats) -> Case:
    """Find who is first among those that the whole study allows: a limit still holds when its attribute is left out."""
    kept = [k for k, alternative in enumerate(alternatives) if alternative not in result.study.ruled_out]
    contenders, totals = [alternatives[k] for k in kept], totals[kept]
    leaders = [contenders[k] for k in np.flatnonzero(places_of(totals, result.method.tie) == 1)]
    others = dict(zip(contenders, totals.tolist(), strict=True))
    own = others.pop(result.leaders[0])
    return Case(kind, name, tuple(leaders), leaders == result.leaders, own - max(others.values(), default=0), totals)


def _case(result: Result, kind: Kind, position: int, name: str) -> Case:
    try:
        reduced = _WITHOUT[kind](result, position)
    except NotApplicableError:
        return Case(kind, name, (), False, None)
    return _case_of(result, kind, name, reduced.study.alternative_names, reduced.totals)


def _expert_cases(result: Result) -> Iterator[Case]:
    model = result.study.model
    if model.stressed or model.floor == 0:  # some of these may give no ranking
        return (_case(result, "expert", i, name) for i, name in enumerate(result.panel))
    each = zip(result.panel, totals_without_each_expert(result), strict=True)
    return (_case_of(result, "expert", name, result.study.alternative_names, totals) for name, totals in each)


def _others_to_leave_out(result: Result) -> list[tuple[Kind, int, str]]:
    """List the groups, attributes and contenders, with their positions. Never a leader, nor a group that holds one."""
    study, leaders, contenders = result.study, set(result.leaders), set(result.study.contenders)
    tasks: list[tuple[Kind, int, str]] = []
    for position, (group, members) in enumerate(study.groups.items()):
        if not study.is_one_list or (leaders.isdisjoint(members) and contenders.intersection(members)):
            tasks.append(("group", position, group))
    if len(study.attributes) > 1:
        tasks += [("attribute", j, name) for j, name in enumerate(study.attribute_names)]
    if study.size > 2:
        tasks += [("alternative", k, study.alternative_names[k]) for k in result.contenders if result.places[k] > 1]
    return tasks


def leave_out(study: Study, *, progress: Progress = no_progress) -> LeaveOut:
    """Solve again without each expert, group, attribute, and alternative that is not first, one at a time."""
    is_slow = method_of(study.model).effort > 1
    result = solve(as_exact(study) if is_slow else study)
    experts = len(result.panel) if len(result.panel) > 1 else 0
    others = _others_to_leave_out(result)
    cases: list[Case] = []
    for case in chain(_expert_cases(result) if experts else (), (_case(result, *task) for task in others)):
        cases.append(case)
        progress(len(cases) / (experts + len(others)))
    return LeaveOut(result, tuple(cases))
