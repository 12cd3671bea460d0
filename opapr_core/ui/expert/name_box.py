"""A box to choose among users' names. It shows only the start of a long one, so that start must tell them apart."""

from collections.abc import Mapping
from os.path import commonprefix
from typing import Any, TypeVar

from opapr_core.report.renderers.short_names import breadth, clipped
from opapr_core.ui.kit.language import select_box
from opapr_core.words.language import isolated

K = TypeVar("K")
_ALWAYS_IN_VIEW = 20
_START_KEPT, _LEAD_IN = 12, 6


def told_apart(names: Mapping[K, str]) -> dict[K, str]:
    """Return the names, less the middle of any long start that they share. Any that are then equal get numbers."""

    def short_form(name: str) -> str:
        starts = [commonprefix([name, other]) for other in names.values() if other != name]  # noqa: RUF071, not paths
        shared = max(starts, key=len, default="")
        if breadth(shared) < _ALWAYS_IN_VIEW:
            return name
        return clipped(shared, _START_KEPT) + name[max(shared.rfind(" "), len(shared) - _LEAD_IN) :]

    forms = {key: isolated(short_form(name)) for key, name in names.items()}
    if len(set(forms.values())) < len(forms):
        return {key: f"{number}. {form}" for number, (key, form) in enumerate(forms.items(), 1)}
    return forms


def name_box(label: str, names: Mapping[K, str], **options: Any) -> Any:
    """Let the expert choose among the keys of `names`. The options are those of `select_box`."""
    return select_box(label, told_apart(names), **options)
