"""Answers and statements that cannot hold together: which ones clash, and the smallest repair."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from opapr_core.cache import cached
from opapr_core.elicitation.constraints import on_basis, rows_of, slope_row
from opapr_core.elicitation.fitting import firm_set, holds, is_firm, unchecked_set
from opapr_core.elicitation.linear_program import Program
from opapr_core.elicitation.utility_set import UtilitySet
from opapr_core.study import Answer, Response, Study, StudyError
from opapr_core.study.descriptions import describe
from opapr_core.study.editing.edits import restore_response, set_aside_responses
from opapr_core.study.ranked_scale import RankedScale, Scale
from opapr_core.words.language import N_, _, isolated, ngettext
from opapr_core.words.phrases import points

_MOST_CUTS, _MOST_NODES = 25, 2000
"""Limits on work and not on time, so that the same items always get the same repair."""


@dataclass(frozen=True)
class Conflict:
    """`clash` is a minimal group that cannot hold, and `repair` the fewest items to set aside.

    Both are positions in `study.counting(expert).responses(attribute)`; the `_text` fields say the same in words.
    """

    expert: str
    attribute: str
    clash: tuple[int, ...]
    repair: tuple[int, ...]
    headline: str
    clash_text: tuple[str, ...]
    repair_text: tuple[str, ...]
    is_smallest: bool
    explanation: str
    """The headline without the names of the expert and the attribute."""
    loses_new: bool = False
    """The repair sets aside what is just being saved, since that cannot hold even alone."""

    @property
    def offer(self) -> str:
        count = len(self.repair)
        if self.is_smallest:
            return ngettext(
                "The smallest repair sets aside {count} item:", "The smallest repair sets aside {count} items:", count
            )
        return ngettext(
            "This repair, which may not be the smallest, sets aside {count} item:",
            "This repair, which may not be the smallest, sets aside {count} items:",
            count,
        )

    def __str__(self) -> str:
        lines = [self.headline, *(f"    {text}." for text in self.clash_text)]
        lines.append(f"  {self.offer}")
        return "\n".join([*lines, *(f"    {text}." for text in self.repair_text)])


class ConflictError(StudyError):
    """Some curve has no utility that fits. `repair(study)` sets aside the fewest items."""

    def __init__(self, conflicts: Sequence[Conflict]) -> None:
        super().__init__(map(str, conflicts))
        self.conflicts = tuple(conflicts)


def _minimal_clash(scale: Scale, lipschitz: float, responses: tuple[Response, ...]) -> list[int]:
    """Drop each item that the conflict can do without, until none can be dropped."""
    kept, before = list(range(len(responses))), None
    while kept != before:
        before = kept
        for n in before:
            rest = [m for m in kept if m != n]
            if not holds(firm_set(scale, lipschitz, tuple(responses[m] for m in rest))):
                kept = rest
    return kept


def _smallest_repair(
    scale: Scale, lipschitz: float, responses: tuple[Response, ...], spared: tuple[int, ...]
) -> list[int] | None:
    """Solve a MILP over c and one switch per item, which lifts that item's rows. Returns None if it is too hard.

    Its rows cannot see an answer that only a flat curve meets. So each proposal is checked, and a clash that
    it leaves becomes a cut: at least one of those items must go.
    """
    count, size = len(responses), scale.size
    switches = np.eye(count)
    slope = on_basis([slope_row(lipschitz, scale)], scale)
    rows = [np.hstack([slope, np.zeros((len(slope), count))])]
    for n, item in enumerate(responses):  # rows are scaled to 1 on the simplex, so a switch of 1 is enough
        own = on_basis(rows_of(item, size), scale)
        rows.append(np.hstack([own, np.tile(-switches[n], (len(own), 1))]))
    program = Program(np.vstack(rows), np.append(np.ones(size), np.zeros(count)))
    columns = size + np.arange(count)
    # Among repairs of equal size, prefer to lose statements, and then later answers.
    doubt = [
        (n + (0 if isinstance(item, Answer) else count)) / (2 * count * (count + 1)) for n, item in enumerate(responses)
    ]
    cost = np.append(np.zeros(size), 1 - np.array(doubt))
    cost[columns[list(spared)]] += count  # dearer than all the others together
    for _cut in range(_MOST_CUTS):
        found = program.minimise_switches(cost, columns, _MOST_NODES)
        if found is None:
            break
        kept = [n for n in range(count) if found[size + n] < 0.5]
        rest = tuple(responses[n] for n in kept)
        if holds(firm_set(scale, lipschitz, rest)):
            return [n for n in range(count) if n not in kept]
        program.require_one_of(columns[[kept[n] for n in _minimal_clash(scale, lipschitz, rest)]])
    return None


def _quick_repair(
    scale: Scale, lipschitz: float, responses: tuple[Response, ...], spared: tuple[int, ...]
) -> list[int]:
    """Keep each item that fits with those kept before it, and begin with the `spared` ones."""
    kept: list[int] = []
    for n in sorted(range(len(responses)), key=lambda n: n not in spared):
        if holds(firm_set(scale, lipschitz, tuple(responses[m] for m in sorted([*kept, n])))):
            kept.append(n)
    return [n for n in range(len(responses)) if n not in kept]


@cached
def _diagnose(
    scale: Scale, lipschitz: float, responses: tuple[Response, ...], spared: tuple[int, ...]
) -> tuple[tuple[int, ...], tuple[int, ...], bool]:
    """Return a minimal clash, a repair, and whether that repair is known to be the smallest."""
    smallest = _smallest_repair(scale, lipschitz, responses, spared)
    repair = smallest or _quick_repair(scale, lipschitz, responses, spared)
    return tuple(_minimal_clash(scale, lipschitz, responses)), tuple(repair), smallest is not None


def _assumption_broken(ranked_scale: RankedScale, lipschitz: float, clash: tuple[Response, ...]) -> str:
    """Return a sentence on what the clashing items go against: the limit on the slope if they hold without it."""
    if holds(firm_set(ranked_scale.scale, 1.0, clash)):
        most = points(float(f"{lipschitz:.4g}"))
        if not ranked_scale.values:
            return _("The study's limit (G) is that no step up the ranking is worth over {points}.", points=most)
        span = abs(ranked_scale.values[-1] - ranked_scale.values[0])
        gain = ranked_scale.attribute.amount(span / ranked_scale.scale.size)
        return _("The study's limit (G) is that no gain of {gain} is worth over {points}.", gain=gain, points=most)
    if ranked_scale.values:
        return _("This method assumes that each further gain in the value is worth no more than the last.")
    return _("This method assumes that the gaps in a ranking shrink or stay even towards its top.")


def conflict_in(study: Study, expert: str, attribute: str, new: Collection[Response] = ()) -> Conflict | None:
    """Return the conflict among one expert's responses on one attribute, if any. Its repair spares `new` if it can."""
    if holds(unchecked_set(study, expert, attribute)):
        return None
    responses, lipschitz = study.counting(expert).responses(attribute), study.lipschitz(expert)
    ranked_scale = study.ranked_scale(expert, attribute)
    firm = [n for n, item in enumerate(responses) if is_firm(item)]
    items = tuple(responses[n] for n in firm)
    spared = tuple(n for n, item in enumerate(items) if item in new)
    firm_clash, firm_repair, is_smallest = _diagnose(ranked_scale.scale, lipschitz, items, spared)
    clash, repair = (tuple(firm[n] for n in part) for part in (firm_clash, firm_repair))
    clash_text, repair_text = (tuple(describe(responses[n], ranked_scale) for n in part) for part in (clash, repair))
    assumption = _assumption_broken(ranked_scale, lipschitz, tuple(responses[n] for n in clash))
    verdict = _("So this cannot hold.") if len(clash) == 1 else _("So these cannot all hold.")
    explanation = f"{assumption} {verdict}"
    subject = [*([] if study.is_solo else [expert]), *([] if study.is_one_list else [attribute])]
    headline = f"{', '.join(map(isolated, subject))}: {explanation}" if subject else explanation
    texts, loses_new = (headline, clash_text, repair_text), any(n in spared for n in firm_repair)
    return Conflict(expert, attribute, clash, repair, *texts, is_smallest, explanation, loses_new)


def find_conflicts(study: Study, expert: str | None = None) -> list[Conflict]:
    """Find the answers and statements that cannot hold together. A skipped attribute counts for nothing.

    Args:
        study: any study.
        expert: whose to look at; by default everyone who has submitted.

    Returns:
        One conflict for each curve that has any, with a minimal clash and the smallest repair.

    Raises:
        StudyError: the study has no such expert.
    """
    people = [study.expert(expert)] if expert else [person for person in study.experts if person.submitted]
    curves = [
        (p.name, attribute) for p in people for attribute in study.ranked_attributes(p.name) if p.responses(attribute)
    ]
    return [conflict for curve in curves if (conflict := conflict_in(study, *curve))]


def conflicts_of_edit(before: Study, after: Study, expert: str) -> list[Conflict]:
    """Return the expert's conflicts in `after`, with repairs that spare whatever the edit added or changed."""

    def new_on(attribute: str) -> set[Response]:
        return set(after.counting(expert).responses(attribute)) - set(before.counting(expert).responses(attribute))

    attributes = (conflict.attribute for conflict in find_conflicts(after, expert))
    return [conflict for name in attributes if (conflict := conflict_in(after, expert, name, new_on(name)))]


def apply_repairs(study: Study, conflicts: Sequence[Conflict]) -> Study:
    """Set aside what the repair of each of the study's conflicts names."""
    for conflict in conflicts:
        responses = study.counting(conflict.expert).responses(conflict.attribute)
        on_curve = (given for given in study.responses(conflict.expert) if given.attributes == (conflict.attribute,))
        given_as = {given.current: given for given in on_curve}
        lost = [given_as[responses[n]] for n in conflict.repair]
        study = set_aside_responses(study, lost, N_("It clashed with other items"))
    return study


def checked_set(study: Study, expert: str, attribute: str) -> UtilitySet:
    """Return one curve's set. Raises `ConflictError` if its items cannot hold."""
    curves = unchecked_set(study, expert, attribute)
    if not holds(curves) and (conflict := conflict_in(study, expert, attribute)):
        raise ConflictError([conflict])
    return curves


def repair(study: Study, expert: str | None = None) -> Study:
    """End every conflict, by setting aside the fewest items.

    Args:
        study: any study.
        expert: whose to repair; by default everyone who has submitted.

    Returns:
        The repaired study. `restore` counts an item again.

    Raises:
        StudyError: the study has no such expert.
    """
    return apply_repairs(study, find_conflicts(study, expert))


def restore_all(study: Study, expert: str) -> Study:
    """Count again every response of this expert that was set aside and still fits, the oldest first."""
    for aside in [given.stored for given in study.responses(expert) if given.is_set_aside]:
        given = next(given for given in study.responses(expert) if given.stored == aside)
        restored = study if given.obstacle else restore_response(study, given)
        if len(given.attributes) > 1 or holds(unchecked_set(restored, expert, given.attributes[0])):
            study = restored
    return study
