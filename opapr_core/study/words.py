"""Answers and statements in plain words, with the alternatives' names in place of levels."""

import re
from collections.abc import Mapping, Sequence
from typing import assert_never

from opapr_core.study.said import Answer, Between, Bound, Difference, Lottery, Moment, Preference, Ratio, Said, SetAside

Holders = Mapping[int, Sequence[str]]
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


def option(level: int, holders: Holders, attribute: str) -> str:
    """What stands on a level. Level 0 is always the useless option, whoever was left unranked."""
    if level == 0:
        return f"an option that is useless on {attribute}"
    if names := holders.get(level):
        return listed(names, "or", most=3)
    return f"an imagined option {counted(level, 'place')} above useless"


def describe(item: Said, holders: Holders, attribute: str) -> str:
    """One sentence, without its full stop."""

    def name(level: int) -> str:
        return option(level, holders, attribute)

    def subject(level: int) -> str:
        return name(level) if level and level in holders else "A" + name(level)[1:]

    def gamble(lottery: Lottery) -> str:
        if len(lottery) == 1:
            return f"{name(lottery[0][0])} for certain"
        return "a gamble of " + listed([f"{percent(p)} {name(level)}" for level, p in lottery], most=len(lottery))

    match item:
        case Answer():
            article = "an" if re.match(r"8|1[18]\b", percent(item.p)) else "a"
            sure, risky = f"{name(item.sure)} for certain", f"{article} {percent(item.p)} chance of {name(item.high)}"
            risky += f" (otherwise {name(item.low)})"
            return {
                "sure": f"On {attribute}, chose {sure} over {risky}",
                "gamble": f"On {attribute}, chose {risky} over {sure}",
                "same": f"On {attribute}, found {sure} about as good as {risky}",
                "skip": f"On {attribute}, skipped the choice between {sure} and {risky}",
            }[item.choice]
        case Ratio():
            times = f"{RELATIONS[item.relation]} {item.factor:g} times"
            return f"{subject(item.x)} is worth {times} {name(item.y)} on {attribute}"
        case Difference():
            points = f"{RELATIONS[item.relation]} {item.amount * 100:g} points out of 100"
            return f"{subject(item.x)} is worth {points} more than {name(item.y)} on {attribute}"
        case Bound():
            points = f"{RELATIONS[item.relation]} {item.amount * 100:g} points out of 100"
            return f"{subject(item.x)} is worth {points} on {attribute}"
        case Between():
            return f"On {attribute}, {gamble(item.lottery)} is worth between {name(item.low)} and {name(item.high)}"
        case Preference():
            return f"On {attribute}, {gamble(item.better)} is at least as good as {gamble(item.worse)}"
        case Moment():
            return f"A moment condition on {attribute}, with the bound {item.amount:g}"
    assert_never(item)


def describe_set_aside(entry: SetAside, attribute: str) -> str:
    """The item in the names that it had when it was set aside."""
    holders = {level: names for level, names in zip(entry.item.levels, entry.holders, strict=True) if names}
    return describe(entry.item, holders, attribute)
