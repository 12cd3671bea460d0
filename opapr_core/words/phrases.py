"""Lists, plurals, ordinals and percentages."""

from collections.abc import Sequence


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


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
