"""The rules that need an expert's rankings to be read first. Unlike the others, they take a parsed study."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from opapr_core.study.expert import Expert
from opapr_core.study.tradeoffs import TradeOffAnswer
from opapr_core.study.validation.schema import quoted

if TYPE_CHECKING:
    from opapr_core.study.study import Study


def empty_level_problems(study: "Study", where: str, expert: str, answer: TradeOffAnswer) -> Iterator[str]:
    """A trade-off is between real options, so each of its levels must hold an alternative."""
    for swing in answer.swings:
        for level in sorted(set(swing.levels) - study.holders(expert, swing.attribute).keys()):
            yield f"{where}: no alternative is on level {level} of {quoted(swing.attribute)}."


def ranking_problems(study: "Study", expert: Expert) -> Iterator[str]:
    who = f"Expert {quoted(expert.name)}"
    if expert.submitted and (study.groups or expert.group_ranks) and not study.has_rankings(expert.name):
        yield (
            f"{who} has no group that is ranked and has something ranked in it. "
            'Add their ranks of the groups, or mark them as still ranking ("submitted": false).'
        )
    for n, answer in enumerate(expert.tradeoffs, 1):
        yield from empty_level_problems(study, f"{who}, trade-off {n}", expert.name, answer)
