"""Square heat maps, as plain tables."""

from collections.abc import Callable, Sequence
from html import escape

from opapr_core.report import wording
from opapr_core.study.fields import Floats
from opapr_core.ui.kit import markup
from opapr_core.words.phrases import ordinal

_MOST = 50
"""A larger grid is cut to its first rows and columns."""


def _cell(value: float, text: str) -> str:
    """The shade is translucent, and stays light enough for the text of either theme."""
    return f'<td style="background:rgba(31,131,190,{0.08 + 0.5 * value:.2f})">{text}</td>' if text else "<td></td>"


def _grid(
    title: str, names: Sequence[str], columns: Sequence[str], values: Floats, show: Callable[[float], str]
) -> None:
    head = "".join(f'<th scope="col">{escape(column)}</th>' for column in columns[:_MOST])
    rows = "".join(
        f'<tr><th scope="row">{escape(name)}</th>{"".join(_cell(value, escape(show(value))) for value in row)}</tr>'
        for name, row in zip(names[:_MOST], values[:_MOST, :_MOST].tolist(), strict=True)
    )
    note = f'<p class="opa-note">The first {_MOST} of {len(names)} are shown.</p>' if len(names) > _MOST else ""
    markup.html(
        f'<div class="opa-heat" tabindex="0" role="region" aria-label="{title}">'
        f"<table><thead><tr><td></td>{head}</tr></thead><tbody>{rows}</tbody></table></div>{note}"
    )


def places(names: Sequence[str], chances: Floats) -> None:
    """The sampled chance of each name (rows) taking each place."""

    def show(share: float) -> str:
        return wording.chance(share).replace("over ", ">") if share >= 0.01 else ""

    _grid("The chance of each place", names, [ordinal(n + 1) for n in range(len(names))], chances, show)
    markup.note("A blank cell is under 1%.")


def pairs(names: Sequence[str], holds: Floats) -> None:
    """A tick where something holds of the row and the column. Columns go by the rows' numbers, to fit a phone."""
    numbers = [str(n + 1) for n in range(len(names))]
    rows = [f"{number}. {name}" for number, name in zip(numbers, names, strict=True)]
    _grid("Every pair", rows, numbers, holds, lambda value: "✓" if value else "")
