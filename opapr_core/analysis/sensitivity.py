"""How the weights follow the size of the rank set (Section 4.3), and the stress tests of Appendix A."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from opapr_core.cache import cached_property
from opapr_core.display import Plotted
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import Expert, Model, NotApplicableError, Study, limits
from opapr_core.study.fields import Floats, FrozenDict
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import CANNOT_RANK, as_exact, method_of
from opapr_core.weights.result import Result, contenders_of, frame
from opapr_core.weights.sliders import Slider
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd

STEPS = (-20, -15, -10, -5, 0, 5, 10, 15, 20)


@dataclass(frozen=True)
class Change:
    """The order changes near `at`, and has changed at `by`. `leaders` is who is first then, if that is new."""

    at: float
    by: float
    leaders: tuple[str, ...] | None


@dataclass(frozen=True, eq=False)
class Point:
    """What a sweep keeps of one result. `weights` and `places` are those of the contenders."""

    weights: Floats
    places: tuple[int, ...]
    leaders: tuple[str, ...]
    z: Floats
    attributes: Floats


def _point(result: Result) -> Point:
    weights, places = result.totals[result.contenders], tuple(result.places[result.contenders].tolist())
    z = np.asarray(result.z, dtype=np.float64)
    return Point(weights, places, tuple(result.leaders), z, result.weights.sum(axis=(0, 2)))


@dataclass(frozen=True, eq=False)
class Sweep(Plotted):
    """The results as one setting takes each of `values`. A point is None where the settings give no ranking."""

    study: Study
    setting: str
    values: tuple[float, ...]
    points: tuple[Point | None, ...]
    changes: tuple[Change, ...]
    unit: str = ""
    stop: tuple[float, str] | None = None
    """Where the setting reached the end of its range, and that end in words. Later points repeat it."""

    def __repr__(self) -> str:
        return f"<Sweep: {self.finding}>"

    def _frame(self, field: str, names: Sequence[str]) -> "pd.DataFrame":
        blank = np.full(len(names), np.nan)
        return frame([getattr(point, field) if point else blank for point in self.points], self.values, names)

    @cached_property
    def weights(self) -> "pd.DataFrame":
        """Alternatives' weights (columns) at each value (rows)."""
        return self._frame("weights", self.study.contenders)

    @property
    def attributes(self) -> "pd.DataFrame":
        """Attributes' weights (columns) at each value (rows)."""
        return self._frame("attributes", self.study.attribute_names)

    @property
    def z(self) -> "pd.DataFrame":
        """Each expert's z (columns) at each value (rows)."""
        return self._frame("z", panel_of(self.study).names)

    def at(self, value: float) -> str:
        if self.stop and value >= self.stop[0]:
            return self.stop[1]
        return f"{value:+.3g}%" if self.unit else f"{float(f'{value:.3g}'):,g}"

    @property
    def finding(self) -> str:
        solved = [(value, point) for value, point in zip(self.values, self.points, strict=True) if point]
        if not solved:
            return f"No value of {self.setting} in this range gives a ranking."
        first, span = solved[0][1].leaders, f"from {self.at(solved[0][0])} to {self.at(solved[-1][0])}"
        turns = [change for change in self.changes if change.leaders]
        if turns:
            steps = [
                f"{listed(turn.leaders or ())} {'at' if turn.at == turn.by else 'near'} {self.at(turn.at)}"
                for turn in turns[:3]
            ]
            text = f"As {self.setting} goes {span}, first place passes from {listed(first)} to {', then '.join(steps)}"
            text += ", and changes again after that." if len(turns) > 3 else "."
        else:
            text = f"{listed(first)} {'stays' if len(first) == 1 else 'stay joint'} first as {self.setting} goes {span}"
            lower = "; some lower places swap."
            text += lower if self.changes else ", and no other place changes."
        return text + (" The rest of the range gives no ranking." if len(solved) < len(self.values) else "")


def _try(study: Study) -> Point | None:
    try:
        return _point(solve(study))
    except NotApplicableError:
        return None


def _changes(values: Sequence[float], points: Sequence[Point | None]) -> tuple[Change, ...]:
    """Find where neighbouring points differ in order. The place is where the pair's weights cross, by interpolation."""
    found = []
    for (x, before), (y, after) in pairwise(zip(values, points, strict=True)):
        if before and after and before.places != after.places:
            old, new = np.array(before.places), np.array(after.places)
            swapped = np.argwhere(np.sign(old[:, None] - old) != np.sign(new[:, None] - new))
            a, b = min(swapped.tolist(), key=lambda pair: (new[pair[0]], old[pair[1]]))
            gaps = abs(before.weights[a] - before.weights[b]), abs(after.weights[a] - after.weights[b])
            at = x + (y - x) * gaps[0] / (sum(gaps) or 1)
            found.append(Change(float(at), y, after.leaders if after.leaders != before.leaders else None))
    return tuple(found)


def _sweep(study: Study, setting: str, studies: Mapping[float, Study], progress: Progress, unit: str = "") -> Sweep:
    points = []
    for n, changed in enumerate(studies.values()):
        progress(n / len(studies))
        points.append(_try(changed))
    return Sweep(study, setting, tuple(studies), tuple(points), _changes(tuple(studies), points), unit)


def _require_sliders(study: Study) -> tuple[Slider, ...]:
    contenders_of(study)  # raises if there is none, which would otherwise read as a range that gives no ranking
    if sliders := method_of(study.model).sliders:
        return sliders
    raise NotApplicableError("These settings have no set to resize. Choose the norm, budget or CVaR set.")


def _times(value: Any, factor: float, most: float | None = None) -> Any:
    if isinstance(value, Mapping):
        return FrozenDict({name: _times(entry, factor, most) for name, entry in value.items()})
    return min(value * factor, most or limits.SETTING)


def _scaled_own(expert: Expert, sliders: Sequence[Slider], factor: float) -> Expert:
    own = {slider.key: getattr(expert, slider.key, None) for slider in sliders}
    changes = {key: _times(value, factor) for key, value in own.items() if value is not None}
    return replace(expert, **changes) if changes else expert


def scaled(study: Study, factor: float) -> Study:
    """Return the study with its set's settings multiplied, experts' own included. α stops at 1."""
    sliders = _require_sliders(study)
    study = study.with_model(**{s.key: _times(s.setting(study.model), factor, s.most) for s in sliders})
    experts = tuple(_scaled_own(expert, sliders, factor) for expert in study.experts)
    return study if experts == study.experts else replace(study, experts=experts)


def _stop(slider: Slider, model: Model) -> tuple[float, str] | None:
    if slider.most is None or (step := 100 * (slider.most / slider.value(model) - 1)) >= STEPS[-1]:
        return None
    return step, f"its limit of {slider.most:g}"


def set_size(study: Study, *, progress: Progress = no_progress) -> Sweep:
    """Change the size of the rank set by ±5, 10, 15 and 20%, as in the paper's Table 2.

    Args:
        study: a study in which someone has submitted rankings.
        progress: told the share of the work that is done.

    Returns:
        z and the weights at each size, and where the order changes.

    Raises:
        NotApplicableError: the model has no set to resize.
    """
    sliders = _require_sliders(study)
    symbols = [slider.symbol for slider in sliders]
    setting = symbols[0] if len(symbols) == 1 else f"the size of {listed(symbols)}"
    found = _sweep(study, setting, {step: scaled(study, 1 + step / 100) for step in STEPS}, progress, "%")
    return replace(found, stop=_stop(sliders[0], study.model))


def sweep(study: Study, key: str, *, progress: Progress = no_progress) -> Sweep:
    """Move one slider over its whole range.

    Args:
        study: a study in which someone has submitted rankings.
        key: `delta`, `gamma`, `budget` or `alpha`.
        progress: told the share of the work that is done.

    Returns:
        z and the weights at each value, and where the order changes.

    Raises:
        NotApplicableError: the model's set has no such slider, or cannot rank.
    """
    model, method = study.model, method_of(study.model)
    sliders = {slider.key: slider for slider in _require_sliders(study)}
    if key not in sliders:
        raise NotApplicableError(f"The {model.set} set is sized by {listed(list(sliders))}, not by {key}.")
    if not method.can_rank:
        raise NotApplicableError(CANNOT_RANK)
    slider = sliders[key]
    (low, high, _), now, own = slider.span(model), slider.value(model), slider.setting(model)

    def setting(value: float) -> Any:  # a γ for each attribute keeps its proportions
        return _times(own, value / now) if isinstance(own, Mapping) and now else value

    values = np.linspace(low, high, 1 + 200 // method.effort).round(9).tolist()
    return _sweep(study, slider.symbol, {x: study.with_model(**{key: setting(x)}) for x in values}, progress)


def disparity_test(study: Study, *, progress: Progress = no_progress) -> Sweep:
    """Solve Eq. A-1 in the exact form, for budgets from 0 to R² times z: by then whole attributes are let off."""
    plain = as_exact(study)
    values = np.linspace(0, study.size**2, 101).round(9).tolist()
    return _sweep(plain, "the disparity budget", {x: plain.with_model(disparity=x) for x in values}, progress)


def top_picks_test(study: Study, *, progress: Progress = no_progress) -> Sweep:
    """Solve Eq. A-2 in the exact form: what if the best 1, 2, ... of every ranking were wrong, up to half of them?"""
    plain, size = as_exact(study), study.size
    studies = {float(count): plain.with_model(theta=count / size) for count in range(min(size // 2, 10) + 1)}
    found = _sweep(plain, "the number of dropped top picks", studies, progress)
    return replace(found, changes=tuple(replace(c, at=c.by) for c in found.changes))
