"""The PDF's line charts, as SVG. They hold no user's text: typst sets names around them, where they can wrap."""

import io
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from opapr_core.analysis.sensitivity import Sweep
from opapr_core.report import palette
from opapr_core.study import Study
from opapr_core.study.fields import Floats

_lock = threading.Lock()  # matplotlib's settings are global
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "opapr",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
    "font.size": 6.3,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#888888",
}


@contextmanager
def _drawing(width: float, height: float, out: io.StringIO) -> Iterator[Axes]:
    """Axes on a figure of this size in inches, which is written to `out` at the end."""
    with _lock, matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(width, height))
        left, bottom = 0.45 / width, 0.36 / height
        yield figure.add_axes((left, bottom, 1 - left - 0.1 / width, 1 - bottom - 0.06 / height))
        figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None})


@dataclass(frozen=True)
class Axis:
    """Where the levels 0..R lie along a curve's chart, and the few that are labelled."""

    marks: Sequence[float]
    ticks: Mapping[float, str]
    label: str


def axis_of(study: Study, name: str) -> Axis:
    """From useless to the best: in values for a measured attribute, and else in places."""
    attribute, size, marks = study.attribute(name), study.size, study.scale(name).marks
    if not attribute.measured:
        places = [place for place in range(1, size + 1, -(-size // 5)) if size <= 5 or size + 1 - place > size / 5]
        bottom = "nothing" if study.is_one_list else "useless"
        return Axis(marks, {0: bottom} | {size + 1 - place: str(place) for place in places}, "place in the ranking")
    nothing, best = attribute.effective_useless, attribute.best
    if len(set(attribute.values.values())) == 1:
        return Axis(marks, {0: "useless", size: attribute.number(best)}, "value")
    middle = min(attribute.values.values(), key=lambda value: abs(value - (nothing + best) / 2))
    ticks = {size * (value - nothing) / (best - nothing): attribute.number(value) for value in (nothing, middle, best)}
    clear = {at: text for at, text in ticks.items() if round(at, 9) in (0, size) or 0.3 < at / size < 0.7}
    return Axis(marks, clear, "value, from useless to the best")


def curves(axis: Axis, lines: Floats, colours: Sequence[str], band: tuple[Floats, Floats] | None = None) -> str:
    """Utility curves, which are the rows of `lines`."""
    out = io.StringIO()
    with _drawing(2.2, 1.4, out) as axes:
        if band:
            axes.fill_between(axis.marks, 100 * band[0], 100 * band[1], color=palette.SKY, alpha=0.3, linewidth=0)
        segments = [np.column_stack([axis.marks, 100 * line]) for line in lines]
        # Each line is thinner than the one under it, so that equal curves all show.
        widths = np.linspace(min(0.8 + 0.4 * len(lines), 2.6), 0.7, len(lines))
        axes.add_collection(LineCollection(segments, colors=colours, linewidths=widths))
        axes.set_xticks(list(axis.ticks), list(axis.ticks.values()))
        axes.set(xlim=(0, axis.marks[-1]), ylim=(0, 102), xlabel=axis.label, ylabel="worth", yticks=(0, 50, 100))
        if len(axis.ticks[max(axis.ticks)]) > 3:  # or it would run off the edge
            axes.get_xticklabels()[-1].set_horizontalalignment("right")
    return out.getvalue()


def sweep(found: Sweep, order: Sequence[int], now: float) -> str:
    """The leading alternatives' weights along a sweep, with the present value and each change of leader."""
    out, weights = io.StringIO(), found.weights.to_numpy()
    with _drawing(6.7, 2.1, out) as axes:
        for position, k in reversed(list(enumerate(order))):
            axes.plot(found.values, weights[:, k], color=palette.colour(position), linewidth=1.2)
        for change in found.changes:
            if change.leaders:
                axes.axvline(change.at, color=palette.RED, linewidth=0.7, linestyle=":")
        axes.axvline(now, color="#333333", linewidth=0.7, linestyle="--")
        axes.set(xlabel=f"{found.setting} (dashed: as set; dotted: first place changes)", ylabel="weight")
        axes.margins(x=0)
    return out.getvalue()
