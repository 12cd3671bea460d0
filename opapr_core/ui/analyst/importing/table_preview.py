"""The one preview of a table, for an import, a paste and a returned file: what was found, and how to correct it.

`preview_of` gives the data that assets/table_preview.js draws. A click there comes back as a `Correction`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from pydantic import BaseModel

from opapr_core.formats import remarks
from opapr_core.formats.choices import AXES, USUAL_ARRANGEMENTS, Arrangement, Choices, Role
from opapr_core.formats.layouts.reading import Reading
from opapr_core.words.language import isolated
from opapr_core.words.phrases import capitalised

_MOST_OFFERED = 300


class Correction(BaseModel):
    """All that the user has said in the preview. `rows` and `columns` are the words of the command's flags."""

    rows: list[str] = []
    columns: str | None = None
    keep: list[str] = []
    ignore: list[str] = []
    is_confirmed: bool = False

    def applied_to(self, choices: Choices) -> Choices:
        """Return the choices with this correction. A direction goes with an attribute that is left out."""
        rows, columns = Arrangement.parse(self.rows, self.columns)
        better = {name: way for name, way in choices.better.items() if name not in self.ignore}
        return replace(choices, rows=rows, columns=columns, keep=(*self.keep,), ignore=(*self.ignore,), better=better)


def _offer(label: str, choices: Choices, *, is_confirmed: bool = False) -> dict[str, Any]:
    """Return a click that leads to these choices."""
    change = Correction(
        rows=[role.word for role in choices.rows],
        columns=choices.columns.word if choices.columns else None,
        keep=list(choices.keep),
        ignore=list(choices.ignore),
        is_confirmed=is_confirmed,
    )
    return {"label": label, "change": change.model_dump()}


def _swaps(arrangement: Arrangement, roles: Sequence[Role]) -> Iterator[tuple[str, Arrangement]]:
    """Yield each way to swap two roles, or to give some names the role that the table lacks."""
    axes = arrangement.axes
    noun = {role: f"{role.word}s" for role in AXES} | ({} if Role.ATTRIBUTE in axes else {Role.ALTERNATIVE: "items"})
    for one, other in combinations(reversed(roles), 2):
        swapped = arrangement.with_axes([{one: other, other: one}.get(role, role) for role in axes])
        present, absent = (one, other) if one in axes else (other, one)
        if absent in axes:
            yield f"Swap {noun[one]} and {noun[other]}", swapped
        elif present in axes and swapped.axes != (Role.EXPERT,) and noun[present] != "items":
            yield f"The {noun[present]} are {noun[absent]}", swapped


def _arrangements(reading: Reading, *, is_unrecognised: bool) -> Iterator[tuple[str, Arrangement]]:
    """Yield the other arrangements on offer, with their labels. A pasted table of facts has no experts."""
    if reading.choices.roles:
        return
    if reading.mapping:
        yield from _swaps(reading.mapping.arrangement, AXES[reading.choices.is_pasted :])
    elif is_unrecognised:
        yield from ((capitalised(arrangement.words), arrangement) for arrangement in USUAL_ARRANGEMENTS)


def _take_back(reading: Reading) -> Iterator[dict[str, Any]]:
    """Yield a click for each thing that was left out, after one for all that is hidden."""
    choices, elements = reading.choices, reading.elements
    out = [name for name, element in elements.items() if element.can_be_used and not element.is_used]
    hidden = [name for name in out if elements[name].kind.startswith("hidden")]
    offers = {"what is hidden": hidden} if hidden else {}
    offers |= {f"“{isolated(name)}”": [name] for name in [*out, *choices.ignore][:_MOST_OFFERED]}
    for label, names in offers.items():
        keep = (*choices.keep, *(name for name in names if name in elements and elements[name].why))
        ignore = tuple(name for name in choices.ignore if name not in names)
        yield _offer(f"Take back {label}", replace(choices, keep=keep, ignore=ignore))


def _leave_out(reading: Reading) -> Iterator[dict[str, Any]]:
    """Yield a click for each thing that is read, and so can be left out."""
    choices = reading.choices
    kinds = {name: element.kind for name, element in reading.elements.items() if element.is_used}
    kinds |= {name: "alternative" for name in reading.alternatives if name not in kinds}
    for kind, names in (("attribute", reading.lists), ("expert", reading.experts)):
        kinds |= {name: kind for name in names if name not in kinds and len(names) > 1}
    for name, kind in list(kinds.items())[:_MOST_OFFERED]:
        keep = tuple(other for other in choices.keep if other != name)
        yield _offer(f"{isolated(name)} ({kind})", replace(choices, keep=keep, ignore=(*choices.ignore, name)))


def preview_of(reading: Reading, *, asks: bool = False, is_unrecognised: bool = False) -> dict[str, Any]:
    """Return the preview's data. If it `asks`, the arrangement is a guess that the user must confirm or change."""
    choices, question = reading.choices, ""
    actions = [
        _offer(label, replace(choices, rows=arrangement.rows, columns=arrangement.columns))
        for label, arrangement in _arrangements(reading, is_unrecognised=is_unrecognised)
    ]
    if asks and reading.mapping:
        question = f"Is that right? Going by its shape alone, the table has {reading.mapping.arrangement.words}."
        actions.insert(0, _offer("Yes, that is right", choices, is_confirmed=True))
    elif actions and not reading.mapping:
        question = "What are the table's rows and columns?"
    return {
        "found": remarks.found_in(reading),
        "question": question,
        "actions": actions,
        "takeBack": list(_take_back(reading)),
        "leaveOut": [] if choices.roles else list(_leave_out(reading)),
    }
