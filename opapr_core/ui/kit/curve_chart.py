"""The worst-case curve and its band, with names or values on the axis.

It is redrawn at every answer, so it is plain SVG. The labels are HTML, and keep their size at any width.
"""

from collections.abc import Iterable, Sequence
from html import escape

from opapr_core.elicitation.curves import Utility
from opapr_core.study.descriptions import option
from opapr_core.study.fields import Floats
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.ui.kit.components import component
from opapr_core.words.phrases import listed

_LEAST_GAP = 6.5
"""Between two labels, in percent of the axis."""
_LONGEST_LABEL = 20
_MOST_DOTS = 30
_GRID = '<path class="opa-grid" d="M0 0H100M0 25H100M0 50H100M0 75H100M0 100H100"/>'
_SCORES = "".join(f'<span style="bottom:{score}%">{score}</span>' for score in (0, 50, 100))


def _points(across: Sequence[float], curve: Floats) -> list[str]:
    return [f"{x:.1f},{100 - 100 * y:.1f}" for x, y in zip(across, curve.tolist(), strict=True)]


def _band(across: Sequence[float], curves: Utility, kind: str) -> str:
    outline = _points(across, curves.upper) + _points(across, curves.lower)[::-1]
    return f'<polygon class="opa-{kind}" points="{" ".join(outline)}"/>'


def _label(level: int, ranked_scale: RankedScale) -> str:
    """Tied alternatives go by the first, with a count of the others. A long name keeps its end, where names differ."""
    if ranked_scale.values:
        return option(level, ranked_scale)
    if level == 0:
        return "Nothing" if ranked_scale.alone else "Useless"
    first, *others = ranked_scale.holders[level]
    if len(first) > _LONGEST_LABEL:
        first = f"{first[: _LONGEST_LABEL - 6]}…{first[-5:]}"
    return f"{first} +{len(others)}" if others else first


def _spaced(levels: Iterable[int], across: Sequence[float]) -> list[int]:
    """The levels that have room for a label, from the best down. Both ends always have one."""
    kept: list[int] = []
    for level in sorted(levels, reverse=True):
        if not kept or min(across[kept[-1]] - across[level], across[level]) >= _LEAST_GAP:
            kept.append(level)
    return [*kept, 0]


def _dot(level: int, across: Sequence[float], now: Utility, ranked_scale: RankedScale) -> str:
    score = f"{listed(ranked_scale.holders[level])}: {100 * now.lower[level]:.0f} to {100 * now.upper[level]:.0f}"
    return f'<i style="left:{across[level]:.1f}%;bottom:{100 * now.worst[level]:.1f}%" title="{escape(score)}"></i>'


def curve_html(now: Utility, before: Utility | None, ranked_scale: RankedScale, height: int = 190) -> str:
    """`before` is the same curve without the last answer. Only a component can show this: `st.html` drops SVG."""
    across = [100 * mark / ranked_scale.scale.size for mark in ranked_scale.scale.marks]
    held = [level for level in ranked_scale.holders if level]
    labels = {level: _label(level, ranked_scale) for level in _spaced(held, across)}
    keys = {"band": "Still possible", "line": "Most cautious score (worst case)"}
    shapes = _GRID + _band(across, now, "band")
    if before:
        keys["earlier"] = "Before your last answer"
        shapes += _band(across, before, "earlier")
    shapes += f'<polyline class="opa-line" points="{" ".join(_points(across, now.worst))}"/>'
    dots = "".join(_dot(level, across, now, ranked_scale) for level in held) if len(held) <= _MOST_DOTS else ""
    ticks = "".join(
        f'<span style="right:{100 - across[level]:.1f}%"><bdi>{escape(text)}</bdi></span>'
        for level, text in labels.items()
    )
    legend = "".join(f'<span><i class="opa-{kind}"></i>{text}</span>' for kind, text in keys.items())
    spoken = ", ".join(f"{text} {100 * now.worst[level]:.0f}" for level, text in labels.items())
    return (
        f'<div class="opa-curve" role="img" aria-label="Most cautious scores out of 100: {escape(spoken)}"'
        f' style="--letters:{max(map(len, labels.values()))}"><div class="opa-legend">{legend}</div>'
        f'<div class="opa-plot" style="height:{height}px"><div class="opa-scores">{_SCORES}</div>'
        f'<svg viewBox="0 0 100 100" preserveAspectRatio="none">{shapes}</svg>{dots}'
        f'<div class="opa-ticks">{ticks}</div></div></div>'
    )


def curve_chart(now: Utility, before: Utility | None, ranked_scale: RankedScale, key: str, height: int = 340) -> None:
    """`height` allows for the legend and the labels."""
    component("drawing")(key=key, data={"html": curve_html(now, before, ranked_scale, height - 120)})
