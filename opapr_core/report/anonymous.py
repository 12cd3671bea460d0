"""A study from which the experts' names are gone."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from opapr_core.study import Alternative, Attribute, Study, limits
from opapr_core.study.fields import FrozenDict
from opapr_core.study.validation.schema import quoted

_WITHHELD = "[name]"
_IN_QUOTES = re.compile(r'"[^"]*"')
_LETTER = r"[^\W_\u0e00-\u0eff\u2e80-\U0003ffff]"
"""A letter or digit of a script that puts spaces between its words."""


def _public_names(study: Study) -> set[str]:
    """Collect the names of the alternatives, the attributes and their groups, which stay as they are."""
    return {name for item in (*study.alternatives, *study.attributes) for name in (item.name, item.group) if name}


def _replacing(replacements: Mapping[str, str], study: Study) -> Callable[[str], str]:
    """Give a function that makes these replacements in a text: of whole words only, and never within a public name."""
    swaps = {name: name for name in _public_names(study)} | dict(replacements)

    def whole(name: str) -> str:
        before = f"(?<!{_LETTER})" if re.match(_LETTER, name[0]) else ""
        after = f"(?!{_LETTER})" if re.match(_LETTER, name[-1]) else ""
        return before + re.escape(name) + after

    def swapped(text: str) -> str:
        present = sorted((name for name in swaps if name in text), key=len, reverse=True)
        return re.sub("|".join(map(whole, present)), lambda match: swaps[match[0]], text) if present else text

    return swapped


def _could_identify(name: str) -> bool:
    """Return False for a name such as "A" or "12", since a text means something else by those."""
    return not re.fullmatch(r"[A-Za-z]|[\d\W]+", name)


def _spellings(name: str) -> list[str]:
    """List the name and each of its words, as a name is written. In lower case a word may be an ordinary one."""
    words = [word for word in re.findall(r"[^\s,.()/-]+", name) if len(word) > 1 and _could_identify(word)]
    forms = [form for word in words for form in (word, word.capitalize(), word.upper()) if not form.islower()]
    return [name, name.upper(), *((name.lower(), name.title()) if " " in name else ()), *forms]


def without_names(study: Study) -> Study:
    """Number the study's experts, in the doubts too. In the analyst's texts, parts of names are withheld."""
    numbers = {name: f"Expert {n}" for n, name in enumerate(study.expert_names, 1)}
    identifying = [name for name in numbers if _could_identify(name)]
    as_quoted = {quoted(name): quoted(number) for name, number in numbers.items()}  # there a long name is cut short
    numbered = _replacing({name: numbers[name] for name in identifying} | as_quoted, study)
    spellings = {form for name in identifying if name != numbers[name] for form in _spellings(name)}
    spellings -= _public_names(study) - numbers.keys()
    withheld = _replacing(dict.fromkeys(spellings, _WITHHELD), study)

    known = {quoted(name) for name in (*_public_names(study), *numbers.values())}

    def doubt(text: str) -> str:
        """Withhold anything else in quotes, which may be someone since renamed, or who never became an expert."""
        return _IN_QUOTES.sub(lambda match: match[0] if match[0] in known else _WITHHELD, numbered(text))

    def attribute(item: Attribute) -> Attribute:
        notes = FrozenDict({name: withheld(note)[: limits.NOTE] for name, note in item.notes.items()})
        return replace(
            item,
            description=withheld(item.description)[: limits.DESCRIPTION],
            useless_description=withheld(item.useless_description)[: limits.NAME],
            notes=notes,
        )

    def alternative(item: Alternative) -> Alternative:
        description, reason = withheld(item.description), withheld(item.ruled_out)
        return replace(item, description=description[: limits.DESCRIPTION], ruled_out=reason[: limits.NOTE])

    return replace(
        study,
        title=withheld(study.title)[: limits.NAME],
        brief=withheld(study.brief)[: limits.DESCRIPTION],
        doubts=tuple(doubt(text)[: limits.DESCRIPTION] for text in study.doubts),
        attributes=tuple(map(attribute, study.attributes)),
        alternatives=tuple(map(alternative, study.alternatives)),
        experts=tuple(replace(expert, name=numbers[expert.name]) for expert in study.experts),
    )
