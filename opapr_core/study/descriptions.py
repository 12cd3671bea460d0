"""Answers and statements in plain words, with the alternatives' names in place of levels."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import assert_never

from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import (
    Answer,
    Between,
    Bound,
    Difference,
    Lottery,
    Moment,
    Preference,
    Ratio,
    Response,
    SetAside,
)
from opapr_core.words.phrases import capitalised, counted, listed, percent

RELATIONS = {">=": "at least", "=": "exactly", "<=": "at most"}


def option(level: int, ranked_scale: RankedScale) -> str:
    """What stands on a level: its value, or else its alternatives. Level 0 is useless, whoever was left unranked."""
    if ranked_scale.values:
        return ranked_scale.attribute.amount(ranked_scale.values[level])
    return _named(level, ranked_scale.holders.get(level, ()), ranked_scale)


def _named(level: int, names: Sequence[str], ranked_scale: RankedScale) -> str:
    if level == 0:
        return (
            "something that counts for nothing"
            if ranked_scale.alone
            else f"an option that is useless{on(ranked_scale)}"
        )
    if names:
        return listed(names, "or", most=3)
    if ranked_scale.alone:
        return f"an imagined item {counted(level, 'place')} above nothing"
    return f"an imagined option {counted(level, 'place')} above useless"


def on(ranked_scale: RankedScale) -> str:
    """The words that name the list, with a space before them: none in a study of one list."""
    return "" if ranked_scale.alone else f" on {ranked_scale.attribute.name}"


def a_chance(p: float) -> str:
    """A 70% chance; an 80% chance."""
    return f"{'an' if re.match(r'8|1[18][.%]', percent(p)) else 'a'} {percent(p)} chance"


def describe(item: Response, ranked_scale: RankedScale) -> str:
    """One sentence, without its full stop."""
    options = {level: option(level, ranked_scale) for level in item.levels}
    return _sentence(item, options, {level for level in ranked_scale.holders if level}, ranked_scale)


def describe_set_aside(entry: SetAside, ranked_scale: RankedScale) -> str:
    """The item in the names, or the values, that it had when it was set aside."""
    holders = dict(zip(entry.item.levels, entry.holders, strict=True))
    if entry.values is None:
        options = {level: _named(level, names, ranked_scale) for level, names in holders.items()}
    else:
        options = dict(zip(entry.item.levels, map(ranked_scale.attribute.amount, entry.values), strict=True))
    return _sentence(entry.item, options, {level for level, names in holders.items() if names}, ranked_scale)


def _sentence(item: Response, options: Mapping[int, str], held: Collection[int], ranked_scale: RankedScale) -> str:
    name, where = options.__getitem__, on(ranked_scale)

    def subject(level: int) -> str:
        return name(level) if level in held else capitalised(name(level))

    def opening(rest: str) -> str:
        return capitalised(rest) if ranked_scale.alone else f"On {ranked_scale.attribute.name}, {rest}"

    def gamble(lottery: Lottery) -> str:
        if len(lottery) == 1:
            return f"{name(lottery[0][0])} for certain"
        return "a gamble of " + listed([f"{percent(p)} {name(level)}" for level, p in lottery], most=len(lottery))

    match item:
        case Answer():
            sure = f"{name(item.sure)} for certain"
            risky = f"{a_chance(item.p)} of {name(item.high)} (otherwise {name(item.low)})"
            deeds = {
                "sure": f"chose {sure} over {risky}",
                "gamble": f"chose {risky} over {sure}",
                "same": f"found {sure} about as good as {risky}",
                "skip": f"skipped the choice between {sure} and {risky}",
            }
            return opening(deeds[item.choice])
        case Ratio():
            return f"{subject(item.x)} is worth {RELATIONS[item.relation]} {item.factor:g} times {name(item.y)}{where}"
        case Difference():
            points = f"{RELATIONS[item.relation]} {item.amount * 100:g} points out of 100"
            return f"{subject(item.x)} is worth {points} more than {name(item.y)}{where}"
        case Bound():
            return (
                f"{subject(item.x)} is worth {RELATIONS[item.relation]} {item.amount * 100:g} points out of 100{where}"
            )
        case Between():
            return opening(f"{gamble(item.lottery)} is worth between {name(item.low)} and {name(item.high)}")
        case Preference():
            return opening(f"{gamble(item.better)} is at least as good as {gamble(item.worse)}")
        case Moment():
            return f"A moment condition{where}, with the bound {item.amount:g}"
    assert_never(item)
