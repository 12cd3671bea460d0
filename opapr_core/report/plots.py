"""The PDF's line charts, as SVG. They hold no user's text: typst sets names around them, where they can wrap."""

import io
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from opapr_core.analysis.sensitivity import Sweep
from opapr_core.report import palette
from opapr_core.study.fields import Floats

_lock = threading.Lock()  # matplotlib's settings are global
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "opapr",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#888888",
}


@contextmanager
def _drawing(width: float, height: float, out: io.StringIO) -> Iterator[Axes]:
    """Axes on a figure of this size in inches, which is written to `out` at the end."""
    with _lock, matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(width, height))
        left, bottom = 0.5 / width, 0.38 / height
        yield figure.add_axes((left, bottom, 1 - left - 0.1 / width, 1 - bottom - 0.06 / height))
        figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None})


def curves(lines: Floats, colours: Sequence[str], band: tuple[Floats, Floats] | None = None) -> str:
    """Utility curves (rows of `lines`) against the place in the ranking."""
    size, out = lines.shape[1] - 1, io.StringIO()
    levels = np.arange(size + 1)
    with _drawing(2.2, 1.55, out) as axes:
        if band:
            axes.fill_between(levels, 100 * band[0], 100 * band[1], color=palette.SKY, alpha=0.3, linewidth=0)
        segments = [np.column_stack([levels, 100 * line]) for line in lines]
        # Each line is thinner than the one under it, so that equal curves all show.
        widths = np.linspace(min(0.8 + 0.4 * len(lines), 2.6), 0.7, len(lines)) if len(lines) < 9 else 0.4
        axes.add_collection(LineCollection(segments, colors=colours, linewidths=widths))
        places = [place for place in range(1, size + 1, -(-size // 5)) if size <= 5 or size + 1 - place > size / 5]
        axes.set_xticks([0, *(size + 1 - place for place in places)], ["useless", *map(str, places)])
        axes.set(xlim=(0, size), ylim=(0, 102), xlabel="place in the ranking", ylabel="worth", yticks=(0, 50, 100))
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
