"""Answers and statements in plain words, with the alternatives' names in place of levels."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import assert_never

from opapr_core.study.ladder import Ladder
from opapr_core.study.said import Answer, Between, Bound, Difference, Lottery, Moment, Preference, Ratio, Said, SetAside

RELATIONS = {">=": "at least", "=": "exactly", "<=": "at most"}


def listed(names: Sequence[str], word: str = "and", most: int = 4) -> str:
    """A, B and C; or A, B, C and 5 more."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} {word} {len(names) - most + 1} more"
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def ordinal(place: int) -> str:
    ending = "th" if 11 <= place % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(place % 10, "th")
    return f"{place}{ending}"


def percent(share: float) -> str:
    return f"{round(share * 100, 1):g}%"


def option(level: int, ladder: Ladder) -> str:
    """What stands on a level: its value, or else its alternatives. Level 0 is useless, whoever was left unranked."""
    if ladder.values:
        return ladder.attribute.amount(ladder.values[level])
    return _named(level, ladder.holders.get(level, ()), ladder)


def _named(level: int, names: Sequence[str], ladder: Ladder) -> str:
    if level == 0:
        return "something that counts for nothing" if ladder.alone else f"an option that is useless{on(ladder)}"
    if names:
        return listed(names, "or", most=3)
    if ladder.alone:
        return f"an imagined item {counted(level, 'place')} above nothing"
    return f"an imagined option {counted(level, 'place')} above useless"


def on(ladder: Ladder) -> str:
    """The words that name the list, with a space before them: none in a study of one list."""
    return "" if ladder.alone else f" on {ladder.attribute.name}"


def a_chance(p: float) -> str:
    """A 70% chance; an 80% chance."""
    return f"{'an' if re.match(r'8|1[18][.%]', percent(p)) else 'a'} {percent(p)} chance"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def describe(item: Said, ladder: Ladder) -> str:
    """One sentence, without its full stop."""
    options = {level: option(level, ladder) for level in item.levels}
    return _sentence(item, options, {level for level in ladder.holders if level}, ladder)


def describe_set_aside(entry: SetAside, ladder: Ladder) -> str:
    """The item in the names, or the values, that it had when it was set aside."""
    holders = dict(zip(entry.item.levels, entry.holders, strict=True))
    if entry.values is None:
        options = {level: _named(level, names, ladder) for level, names in holders.items()}
    else:
        options = dict(zip(entry.item.levels, map(ladder.attribute.amount, entry.values), strict=True))
    return _sentence(entry.item, options, {level for level, names in holders.items() if names}, ladder)


def _sentence(item: Said, options: Mapping[int, str], held: Collection[int], ladder: Ladder) -> str:
    name, where = options.__getitem__, on(ladder)

    def subject(level: int) -> str:
        return name(level) if level in held else capitalised(name(level))

    def opening(rest: str) -> str:
        return capitalised(rest) if ladder.alone else f"On {ladder.attribute.name}, {rest}"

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
