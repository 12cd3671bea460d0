"""The outcome of `solve`: weights as arrays, as labelled tables and as plain data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from opapr_core.cache import cached_property
from opapr_core.display import Plotted
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import panel_of
from opapr_core.weights.assumptions import assumptions
from opapr_core.weights.methods import TIE, Method, method_of
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd


def series(values: Any, names: Sequence[str], label: str) -> "pd.Series[float]":
    import pandas as pd

    return pd.Series(values, index=list(names), name=label, dtype=float)


def frame(values: Any, rows: Any, columns: Any) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(values, index=list(rows), columns=list(columns))


def contenders_of(study: Study) -> Ints:
    """Return the positions of the alternatives that are not ruled out. Raises `NotApplicableError` if there is none."""
    if not study.contenders:
        raise NotApplicableError("Every alternative is ruled out. Bring one back, or ease a limit.")
    return np.flatnonzero([name not in study.ruled_out for name in study.alternative_names])


def places_of(weights: Floats, tie: float = TIE, contenders: Ints | slice = slice(None)) -> Ints:
    """Return 1 + the number of clearly heavier contenders, so that equals share a place. Any other comes after all."""
    places, competing = np.full(len(weights), len(weights) + 1), weights[contenders]
    places[contenders] = 1 + (competing[None, :] > competing[:, None] + tie).sum(axis=1)
    return places


@dataclass(frozen=True, eq=False)
class Result(Plotted):
    """The weights of a study under its model.

    Arrays run over the experts who have submitted, then attributes, then alternatives or levels. They include the
    alternatives that are ruled out, while tables and rankings do not.
    """

    study: Study
    weights: Floats
    """w, shape (I, J, R), summing to 1."""
    _z: Floats | None = None
    _curves: Floats | None = None
    _worst_ranks: Floats | None = None

    def __repr__(self) -> str:
        first = f"{listed(self.leaders)} first, at {self.totals[self.order[0]]:.4f}" if self.can_rank else "no ranking"
        return f"<Result: {first} ({self.method.in_words()})>"

    @property
    def method(self) -> Method:
        return method_of(self.study.model)

    @property
    def panel(self) -> tuple[str, ...]:
        """The experts who count."""
        return panel_of(self.study).names

    @cached_property
    def totals(self) -> Floats:
        """The alternatives' weights as an array (Eq. 2)."""
        totals: Floats = self.weights.sum(axis=(0, 1))
        return totals

    @property
    def experts(self) -> "pd.Series[float]":
        return series(self.weights.sum(axis=(1, 2)), self.panel, "weight")

    @property
    def attributes(self) -> "pd.Series[float]":
        return series(self.weights.sum(axis=(0, 2)), self.study.attribute_names, "weight")

    @property
    def alternatives(self) -> "pd.Series[float]":
        return series(self.totals[self.contenders], self.study.contenders, "weight")

    @cached_property
    def contenders(self) -> Ints:
        """The positions of the alternatives that are not ruled out."""
        return contenders_of(self.study)

    @property
    def ruled_out(self) -> Mapping[str, str]:
        """Name → reason. These alternatives keep their weight, so the others' weights add up to less than 1."""
        return dict(self.study.ruled_out)

    def _group_weights(self) -> dict[str, float]:
        study = self.study
        totals = self.totals if study.is_one_list else self.weights.sum(axis=(0, 2))
        weight = dict(zip((item.name for item in study.groupable), totals.tolist(), strict=True))
        return {group: sum(weight[name] for name in members) for group, members in study.groups.items()}

    @property
    def groups(self) -> "pd.Series[float]":
        """Each group's weight, the sum of its members'. Empty in a study without groups."""
        weights = self._group_weights()
        return series(list(weights.values()), tuple(weights), "weight")

    @property
    def contributions(self) -> "pd.DataFrame":
        """Each alternative's weight (rows), split by attribute (columns)."""
        return frame(self.weights.sum(axis=0).T[self.contenders], self.study.contenders, self.study.attribute_names)

    @property
    def z(self) -> "pd.Series[float]":
        if self._z is None:
            raise NotApplicableError("Classic OPA has no z for each expert.")
        return series(self._z, self.panel, "z")

    @property
    def curves(self) -> Floats:
        """u(0..R) as used, shape (I, J, R + 1)."""
        if self._curves is None:
            raise NotApplicableError("Classic OPA uses no utility curves.")
        return self._curves

    @property
    def has_worst_ranks(self) -> bool:
        return self._worst_ranks is not None

    @property
    def worst_ranks(self) -> "pd.DataFrame":
        """s* by expert and attribute; NaN where the attribute is skipped."""
        if self._worst_ranks is None:
            raise NotApplicableError("Only the exact form of the robust method has worst-case ranks.")
        return frame(self._worst_ranks, self.panel, self.study.attribute_names)

    @property
    def rank_factors(self) -> "pd.DataFrame":
        """Theorem 1's factor for the rank, (1/s*) / Σ(1/s*), by expert and attribute."""
        inverse = (1 / self.worst_ranks).fillna(0)
        return inverse.div(inverse.sum(axis=1), axis=0)

    @property
    def utility_factors(self) -> Floats:
        """Theorem 1's other factor, shape (I, J, R): an expert's own w is the product of the two."""
        rank = self.rank_factors.to_numpy()[:, :, None] * panel_of(self.study).shares[:, None, None]
        factors: Floats = np.divide(self.weights, rank, out=np.zeros_like(self.weights), where=rank > 0)
        return factors

    @property
    def can_rank(self) -> bool:
        """False for the published cvar form, which gives every alternative the same weight."""
        return self.method.can_rank

    @cached_property
    def places(self) -> Ints:
        """Each alternative's place among the contenders, and R + 1 if it is ruled out."""
        return places_of(self.totals, self.method.tie, self.contenders)

    @property
    def order(self) -> Ints:
        """The contenders' positions, best first; equals keep the study's order."""
        return np.argsort(self.places, kind="stable")[: len(self.contenders)]

    @property
    def ranking(self) -> list[str]:
        """The contenders' names, best first."""
        return [self.study.alternative_names[k] for k in self.order]

    @property
    def leaders(self) -> list[str]:
        return [self.study.alternative_names[k] for k in np.flatnonzero(self.places == 1)]

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or left out, in sentences."""
        return tuple(assumptions(self.study))

    def to_dict(self) -> dict[str, Any]:
        """Return the weights as plain data, as `opapr solve --json` prints them."""
        study, ranked = self.study, panel_of(self.study).ranked

        def named(names: tuple[str, ...], values: Floats) -> dict[str, float]:
            return dict(zip(names, values.tolist(), strict=True))

        def by_curve(values: Floats) -> dict[str, dict[str, Any]]:
            return {
                expert: {study.attribute_names[j]: values[i, j].tolist() for j in np.flatnonzero(ranked[i])}
                for i, expert in enumerate(self.panel)
            }

        data: dict[str, Any] = {
            "experts": named(self.panel, self.weights.sum(axis=(1, 2))),
            "attributes": named(study.attribute_names, self.weights.sum(axis=(0, 2))),
            "alternatives": named(study.contenders, self.totals[self.contenders]),
            "ruled_out": self.ruled_out,
        }
        if study.groups:
            data["groups"] = self._group_weights()
        if self._z is not None:
            data |= {"z": named(self.panel, self._z), "utilities": by_curve(self.curves)}
        if self._worst_ranks is not None:
            data["worst_ranks"] = by_curve(self._worst_ranks)
        return data | {"can_rank": self.can_rank, "left_out": list(study.outstanding), "notes": list(self.notes)}
