"""Lists, plurals, ordinals and percentages, in the current language."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from babel.lists import format_list
from babel.numbers import format_percent

from opapr_core.words.language import N_, _, current_locale, isolated, ngettext

_ORDINALS = {
    # Translators: a place in a ranking, for the ordinal category "one" of Unicode's CLDR.
    "one": N_("{place}st"),
    # Translators: the same, for the category "two".
    "two": N_("{place}nd"),
    # Translators: the same, for the category "few".
    "few": N_("{place}rd"),
    # Translators: the same, for every other place. Many languages use this one alone.
    "other": N_("{place}th"),
}


def listed(names: Sequence[str], word: Literal["and", "or"] = "and", most: int = 4) -> str:
    """Write "A, B and C". Of more than `most` names, the rest are counted: "A, B, C and 5 more"."""
    parts = [isolated(name) for name in names]
    if len(parts) > most:
        # Translators: the end of a list that is cut short, as in "A, B and 5 more".
        parts[most - 1 :] = [ngettext("{count} more", "{count} more", len(parts) - most + 1)]
    return format_list(parts, "or" if word == "or" else "standard", current_locale())


def counted(count: int, noun: str) -> str:
    """Write "3 experts". This is for the analyst's English: an expert's sentence goes through `ngettext` whole."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def ordinal(place: int) -> str:
    """Write a place as 1st, 2nd or 11th."""
    return _(_ORDINALS.get(current_locale().ordinal_form(place), _ORDINALS["other"]), place=place)


def percent(share: float) -> str:
    """Write a share of 1 to a tenth of a percent at most: 70% or 12.5%."""
    rounded = Decimal(f"{round(share * 100, 1):g}") / 100
    return format_percent(rounded, locale=current_locale(), decimal_quantization=False, group_separator=False)


def points(share: float) -> str:
    """Write a share of 1 as points out of 100: 1 point, or 12.5 points."""
    amount = 100 * share
    return ngettext("{amount:g} point", "{amount:g} points", 1 if abs(round(amount, 6)) == 1 else 2, amount=amount)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
