"""Whether items can hold together, and which soft answers the concave set takes."""

from dataclasses import replace

from opapr_core.cache import cached
from opapr_core.elicitation.constraints import at_level
from opapr_core.elicitation.linear_program import InfeasibleError
from opapr_core.elicitation.utility_set import UtilitySet, shared_set
from opapr_core.study import Answer, Response, Study
from opapr_core.study.ranked_scale import Scale
from opapr_core.study.responses import SAME_WITHIN

_NOISE = 1e-7


def contradicts(answer: Answer, span: tuple[float, float] | None) -> bool:
    """Return True if the question's range lies wholly on the side of p that the answer rules out."""
    if span is None or answer.choice == "skip":
        return False
    slack = _NOISE + (SAME_WITHIN if answer.choice == "same" else 0)
    too_low, too_high = span[1] < answer.p - slack, span[0] > answer.p + slack
    return {"sure": too_low, "gamble": too_high, "same": too_low or too_high}[answer.choice]


@cached
def holds(curves: UtilitySet) -> bool:
    """Return True if some curve fits, and no answer is met only because the curve is forced flat across it."""
    try:
        worst = curves.worst
    except InfeasibleError:
        return False
    for n, item in enumerate(curves.items):
        # A member that rises across the question already shows that the answer is possible.
        if isinstance(item, Answer) and at_level(worst, item.high) - at_level(worst, item.low) < 1e-3:
            before = replace(curves, items=curves.items[:n])
            if contradicts(item, before.ratio_range(item.levels)):
                return False
    return True


def _says_something(item: Response) -> bool:
    return not isinstance(item, Answer) or item.constrains


def _is_adaptive(item: Response) -> bool:
    return isinstance(item, Answer) and item.soft


def is_soft(item: Response) -> bool:
    """Return True if the item says something that may be passed over: it is adaptive, or its levels have moved."""
    return _says_something(item) and (_is_adaptive(item) or item.about is not None)


def is_firm(item: Response) -> bool:
    """Return True if the item must hold. Skips and check questions add nothing, and soft items may be passed over."""
    return _says_something(item) and not is_soft(item)


def firm_set(scale: Scale, lipschitz: float, responses: tuple[Response, ...]) -> UtilitySet:
    return shared_set(scale, lipschitz, tuple(filter(is_firm, responses)))


def utility_set(scale: Scale, lipschitz: float, responses: tuple[Response, ...]) -> UtilitySet:
    """Return the set that these items leave: the firm ones, then each soft one in turn if it still fits.

    Moved items come before adaptive ones, as they did while they were firm.
    """
    curves, soft = firm_set(scale, lipschitz, responses), sorted(filter(is_soft, responses), key=_is_adaptive)
    if soft and holds(with_all := shared_set(scale, lipschitz, (*curves.items, *soft))):
        return with_all
    for answer in soft:
        narrower = shared_set(scale, lipschitz, (*curves.items, answer))
        if holds(curves) and holds(narrower):
            curves = narrower
    return curves


def unchecked_set(study: Study, expert: str, attribute: str) -> UtilitySet:
    """Return one curve's set, which may be empty. `conflicts.checked_set` explains it when it is."""
    return utility_set(study.scale(attribute), study.lipschitz(expert), study.counting(expert).responses(attribute))


def passed_over(study: Study, expert: str, attribute: str) -> list[Response]:
    """Return the soft answers on one curve that the concave set leaves out."""
    soft = list(filter(is_soft, study.counting(expert).responses(attribute)))
    taken = unchecked_set(study, expert, attribute).items if soft else ()
    return [answer for answer in soft if answer not in taken]
