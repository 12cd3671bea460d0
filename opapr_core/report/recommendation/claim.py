"""What the chances allow us to claim: who is ahead, and whether clearly."""

from dataclasses import dataclass
from typing import Literal

from opapr_core.bayes.chances import Chances
from opapr_core.report.wording import chance
from opapr_core.words.phrases import listed

VERY_LIKELY = 0.9
_PROBABLY = 0.5
_LEVEL = 0.05
"""Chances that differ by less than this put neither ahead."""
_CLOSE = 0.2
"""The same, for alternatives that are probably within 1% of each other anyway."""
_WORTH_NAMING = 0.1


@dataclass(frozen=True)
class Claim:
    """`text` is a sentence without its full stop. `front` is the leader, with any that it is too close to."""

    status: Literal["clear", "close", "open"]
    text: str
    front: tuple[str, ...]
    details: tuple[str, ...] = ()


def _rivals(chances: Chances) -> list[str]:
    """The likeliest to be best first."""
    return sorted((name for name in chances.best if name != chances.leader), key=lambda name: -chances.best[name])


def _with_chances(chances: Chances, names: list[str], word: Literal["and", "or"] = "and") -> str:
    return listed([f"{name} ({chance(chances.best[name])})" for name in names], word)


def _others_may_be(chances: Chances, rivals: list[str]) -> str:
    if len(rivals) == 1:
        return f"{rivals[0]} may be best ({chance(chances.best[rivals[0]])})"
    return f"{_with_chances(chances, rivals, 'or')} may be best"


def _slim_lead(near: list[str]) -> str:
    return f"The lead is slim: {listed(near)} probably come{'s' if len(near) == 1 else ''} within 1% of the best."


def _near_best(chances: Chances, rivals: list[str]) -> list[str]:
    return [name for name in rivals if chances.near_best[name] >= _PROBABLY]


def _settled(chances: Chances, rivals: list[str]) -> Claim:
    """The leader is very likely within 1% of the best, though it may not be the best itself."""
    leader, near = chances.leader, _near_best(chances, rivals)
    text = f"{leader} is very likely the best or within 1% of it ({chance(chances.near_best[leader])})"
    if close := [name for name in near if chances.best[name] > chances.best[leader] - _CLOSE]:
        too = f"{text}, and {listed(close)} probably {'is' if len(close) == 1 else 'are'} too."
        return Claim("close", f"{listed([leader, *close])} are too close to separate", (leader, *close), (too,))
    outright = f"The chance of being the best outright: {_with_chances(chances, [leader, rivals[0]])}."
    return Claim("clear", text, (leader,), (f"{_slim_lead(near)} {outright}" if near else outright,))


def _open(chances: Chances, rivals: list[str]) -> Claim:
    leader, own = chances.leader, chances.best[chances.leader]
    level = [name for name in rivals if chances.best[name] > own - _LEVEL]
    behind = [name for name in rivals if name not in level and chances.best[name] >= _WORTH_NAMING][:2]
    if not level:
        text = f"{leader} leads ({chance(own)}), but {_others_may_be(chances, behind or rivals[:1])}"
        return Claim("open", text, (leader,))
    details = [f"Or {_others_may_be(chances, behind)}."] if behind else []
    if chances.best[level[0]] > own + _LEVEL:
        details.append(f"{level[0]} is likelier to be the best, but {leader} does better on average.")
    text = f"{_with_chances(chances, [leader, *level])} are too close to separate"
    return Claim("open", text, (leader, *level), tuple(details))


def likeliest_rival(chances: Chances) -> str:
    """The likeliest to beat the leader. If none has a chance worth a number, the one with the next greatest weight."""
    rivals = _rivals(chances)
    return rivals[0] if chances.best[rivals[0]] >= 0.01 else max(rivals, key=chances.weights.__getitem__)


def claim_of(chances: Chances) -> Claim:
    """The strongest claim for the leader that its chances support."""
    leader, rivals = chances.leader, _rivals(chances)
    if chances.best[leader] >= VERY_LIKELY:
        near = _near_best(chances, rivals)
        text = f"{leader} is very likely the best ({chance(chances.best[leader])})"
        return Claim("clear", text, (leader,), (_slim_lead(near),) if near else ())
    if chances.settled and chances.near_best[leader] >= VERY_LIKELY:
        return _settled(chances, rivals)
    return _open(chances, rivals)
