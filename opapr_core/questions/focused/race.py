"""Who is the favourite, and which rivals could still overtake it."""

from dataclasses import dataclass, field, replace

import numpy as np

from opapr_core.analysis.certainty import leads
from opapr_core.analysis.extremes import View, least_for_expert, view_of
from opapr_core.cache import cached, cached_property, remember
from opapr_core.elicitation.constraints import basis
from opapr_core.elicitation.utility_set import UtilitySet
from opapr_core.study import Expert, NotApplicableError, Study, StudyError
from opapr_core.study.fields import Floats, read_only
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import TIE, method_of
from opapr_core.weights.rank_sets import worst_ranks

MOST_RANKS = 10_000
"""Above this many experts × attributes × alternatives, following the race would keep an expert waiting for seconds."""
_RIVALS = 3

Dangers = tuple[tuple[int, float], ...]
"""Rivals with their danger, from 0 to 1, the most dangerous first."""


@dataclass(frozen=True, eq=False)
class WorstCaseRace:
    """`margins` is the favourite's least lead over each alternative, and `leads` its lead on central curves.

    The margin over a ruled-out alternative is 0, so that it is no danger.
    """

    parts: list["ExpertPart"]
    favourite: int
    margins: Floats
    leads: Floats

    @property
    def decided(self) -> bool:
        return bool(self.margins.min() >= -TIE)

    @property
    def dangers(self) -> Dangers:
        """A rival's danger is the share of the way from the central lead down to the worst one that lies below 0."""
        below_zero, whole_way = -self.margins, np.maximum(self.leads - self.margins, TIE)
        danger = np.where(self.margins < -TIE, below_zero / whole_way, 0).round(9)
        most_dangerous = np.argsort(-danger, kind="stable")[:_RIVALS].tolist()
        return tuple((k, float(danger[k])) for k in most_dangerous if danger[k] > 0)


@cached
def _mixtures(size: int) -> Floats:
    return read_only(np.random.default_rng(0).dirichlet(np.full(size, 4 / size), 1000))


@cached
def _typical(curves: UtilitySet) -> Floats:
    """Return a central member of the set: the mean of a fixed sample of concave curves, as far as they fit.

    It only guesses who will win, so a poor guess costs questions and never makes a verdict wrong.
    """
    sample = _mixtures(curves.size)
    fitting = sample[(sample @ curves.rows.T <= 0).all(axis=1)]
    return read_only((basis(curves.scale) @ fitting.sum(axis=0) + curves.middle) / (len(fitting) + 1))


@dataclass(frozen=True, eq=False)
class ExpertPart:
    """One expert's part in the race. It is cached whole, so that another's answer costs it only a look-up."""

    view: View
    _margins: dict[int, Floats] = field(default_factory=dict)

    @cached_property
    def central(self) -> Floats:
        """The expert's weights on central curves, before they are scaled to sum to 1."""
        weights: Floats = np.sum([part.worth(_typical(part.curves)) for part in self.view], axis=0)
        return read_only(weights)

    def margins(self, favourite: int) -> Floats:
        """Return the favourite's least lead over each alternative, in this expert's weights."""
        if favourite not in self._margins:
            self._margins[favourite] = least_for_expert(self.view, leads(favourite, len(self.central)))[0]
        return self._margins[favourite]


_shared_part = cached(ExpertPart)


def _parts(study: Study) -> list[ExpertPart]:
    """Find each expert's part, by the expert and the study without its panel, so that an answer rebuilds only one."""
    panel, frame = panel_of(study), replace(study, experts=())
    frame_key = remember(("frame", frame), object)  # a stand-in that is quick to hash and compare

    def part(expert: Expert, ranks: Floats) -> ExpertPart:
        return remember(
            ("race part", frame_key, expert, ranks.tobytes()),
            lambda: _shared_part(view_of(frame.with_only(expert), 0, ranks.tolist())),
        )

    rows = zip(map(study.expert, panel.names), worst_ranks(study), panel.ranked, strict=True)
    return [part(expert, ranks[ranked]) for expert, ranks, ranked in rows]


def race_in(study: Study) -> WorstCaseRace | None:
    """Find the race, or None if rankings are awaited, certainty does not apply, or the study is huge."""
    is_huge = len(study.experts) * len(study.attributes) * study.size > MOST_RANKS
    if is_huge or study.awaited or not study.contenders or method_of(study.model).why_no_certainty:
        return None
    try:
        parts, shares = _parts(study), panel_of(study).shares
    except (NotApplicableError, StudyError):  # someone else's conflict must not hold up this expert
        return None
    central = np.array([part.central for part in parts])
    weights = shares @ (central / central.sum(axis=1, keepdims=True))
    is_running = np.array([name not in study.ruled_out for name in study.alternative_names])

    def race_of(favourite: int) -> WorstCaseRace:
        margins = shares @ np.array([part.margins(favourite) for part in parts])
        return WorstCaseRace(parts, favourite, margins * is_running, weights[favourite] - weights)

    favourites = np.flatnonzero(is_running & (weights >= weights[is_running].max() - TIE))
    return max(map(race_of, favourites.tolist()), key=lambda race: round(race.margins.min(), 12))


def decided(study: Study) -> bool:
    """Return True if every expert's rankings are in, and the leader is certain."""
    race = race_in(study)
    return race is not None and race.decided
