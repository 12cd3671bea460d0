"""The `focused` strategy: ask what bears most on who wins, looking one answer ahead.

The favourite is the alternative that leads on central curves. Its margin over each dangerous rival is, to first
order, a sum of one linear term per curve. A candidate question is scored by how far its two answers would narrow
those terms. A few corners of each set give hopeful estimates, and the most hopeful are then scored exactly.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from opapr_core.analysis.certainty import leads
from opapr_core.analysis.extremes import Part, View, least_for_expert, views_of
from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.rows import basis
from opapr_core.elicitation.utility_set import Triple, UtilitySet
from opapr_core.questions.split import LEAST_RISE, has_room, odds, split_on
from opapr_core.study import Answer, NotApplicableError, Question, Study, StudyError, limits
from opapr_core.study.fields import Floats, read_only
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import TIE, method_of

_RIVALS = 3
_SCORED = 12
"""The most candidates that are scored exactly."""


@dataclass(frozen=True, eq=False)
class _Race:
    """`margins` is the favourite's least lead over each alternative, and `leads` its lead on central curves."""

    views: list[View]
    favourite: int
    margins: Floats
    leads: Floats

    @property
    def decided(self) -> bool:
        return bool(self.margins.min() >= -TIE)


@lru_cache(maxsize=8)
def _mixtures(size: int) -> Floats:
    return read_only(np.random.default_rng(0).dirichlet(np.full(size, 4 / size), 1000))


@lru_cache(maxsize=2048)
def _typical(curves: UtilitySet) -> Floats:
    """A central member of the set: the mean of a fixed sample of concave curves, as far as they fit.

    It only guesses who will win, so a poor guess costs questions and never makes a verdict wrong.
    """
    sample = _mixtures(curves.size)
    fitting = sample[(sample @ curves.rows.T <= 0).all(axis=1)]
    return read_only((basis(curves.scale) @ fitting.sum(axis=0) + curves.middle) / (len(fitting) + 1))


def _central(view: View) -> Floats:
    """One expert's weights on central curves, before they are scaled to sum to 1."""
    weights: Floats = np.sum([part.worth(_typical(part.curves)) for part in view], axis=0)
    return weights


@lru_cache(maxsize=2 * limits.EXPERTS)
def _margins(view: View, favourite: int) -> Floats:
    return read_only(least_for_expert(view, leads(favourite, len(view[0].levels)))[0])


def _race(study: Study) -> _Race | None:
    """None where there is no race to call: rankings are outstanding, or certainty does not apply."""
    if study.outstanding or method_of(study.model).why_no_certainty:
        return None
    try:
        views, shares = views_of(study), panel_of(study).shares
    except (NotApplicableError, StudyError):  # someone else's conflict must not hold up this expert
        return None
    central = np.array([_central(view) for view in views])
    weights = shares @ (central / central.sum(axis=1, keepdims=True))
    races = [
        _Race(views, k, shares @ np.array([_margins(view, k) for view in views]), weights[k] - weights)
        for k in np.flatnonzero(weights >= weights.max() - TIE).tolist()
    ]
    return max(races, key=lambda race: round(race.margins.min(), 12))


def decided(study: Study) -> bool:
    """Whether every expert's rankings are in, and the leader is certain."""
    race = _race(study)
    return race is not None and race.decided


def _triples(part: Part, favourite: int, rivals: list[int]) -> list[Triple]:
    """Questions about the levels in the race: each against the whole scale, and each pair against either end."""
    top, held = part.curves.size, sorted(set(part.levels))
    spread = held[:: 1 + len(held) // 12]
    found = {(0, x, top) for x in (*spread, *(part.levels[k] for k in (favourite, *rivals)))}
    for rival in rivals:
        low, high = sorted((part.levels[favourite], part.levels[rival]))
        found |= {(0, low, high), (low, high, top)}
    return sorted(triple for triple in found if triple[0] < triple[1] < triple[2])


def _cut_extremes(values: Floats, side: Floats) -> Floats:
    """The least of each row of `values` over the corners' hull, cut to where each row of `side` is at most 0.

    The optimum is at a corner that stays, or where the segment from one that stays to one that goes is cut.
    """
    near, far = side[:, :, None], side[:, None, :]
    along = np.where(far > 0, near / np.minimum(near - far, -1e-300), 0)
    points = values[:, None, :, None] + along * (values[:, None, None, :] - values[:, None, :, None])
    least: Floats = np.where(near <= 0, points, np.inf).min(axis=(2, 3))
    return least


def _estimates(curves: UtilitySet, triples: list[Triple], terms: Floats, stakes: Floats) -> Floats:
    """Each question's score if the set were only the hull of a few of its corners."""
    low, sure, high = np.array(triples).T
    unit = np.eye(curves.size + 1)[np.unique(sure)]
    corners = np.unique(curves.minimisers(np.vstack([terms, unit, -unit])).round(10), axis=0).T
    rise, gain = corners[high] - corners[low], corners[sure] - corners[low]
    rises, ratio = rise > LEAST_RISE, gain / np.maximum(rise, LEAST_RISE)
    p = (np.where(rises, ratio, 1).min(axis=1) + np.where(rises, ratio, 0).max(axis=1)) / 2
    side, values = gain - p[:, None] * rise, terms @ corners
    after = (_cut_extremes(values, side) + _cut_extremes(values, -side)) / 2
    scores: Floats = stakes @ np.where(np.isfinite(after), after - values.min(axis=1, keepdims=True), 0)
    return scores


def _score(curves: UtilitySet, triple: Triple, terms: Floats, stakes: Floats) -> float:
    """How far the question raises the least of each term, averaged over its two answers."""
    if (p := odds(curves, (), triple)) is None:
        return 0.0
    answers = Answer(*triple, p, "sure"), Answer(*triple, p, "gamble")
    sets = curves, *(replace(curves, items=(*curves.items, answer)) for answer in answers)
    now, sure, gamble = ((one.minimisers(terms) * terms).sum(axis=1) for one in sets)
    return round(float(stakes @ ((sure + gamble) / 2 - now)), 9)


@lru_cache(maxsize=256)
def _most_telling(view: View, favourite: int, dangers: tuple[tuple[int, float], ...]) -> list[tuple[str, Triple]]:
    rivals, central = [rival for rival, _ in dangers], _central(view)
    vectors = leads(favourite, len(central))[rivals]
    vectors -= (vectors @ central / central.sum())[:, None]  # the gradient of N / D, up to its scale
    # Both ends of each term's range count: the low end proves the favourite, and the high end unseats a false one.
    vectors, stakes = np.vstack([vectors, -vectors]), np.tile([danger**4 for _, danger in dangers], 2)
    stakes /= stakes.max()
    hopes = []
    for part in view:
        if triples := _triples(part, favourite, rivals):
            estimates = _estimates(part.curves, triples, vectors @ part.spread(), stakes).round(9)
            hopes += [(hope, part, triple) for hope, triple in zip(estimates.tolist(), triples, strict=True)]
    scores: dict[tuple[str, Triple], float] = {}
    for hope, part, triple in sorted(hopes, key=lambda entry: -entry[0])[:_SCORED]:
        if hope <= max(scores.values(), default=0):
            break
        scores[part.attribute, triple] = _score(part.curves, triple, vectors @ part.spread(), stakes)
    return sorted((key for key, score in scores.items() if score > 0), key=lambda key: -scores[key])


def _by_bearing(race: _Race, view: View) -> list[tuple[str, Triple]]:
    """Candidate questions for one expert, the most telling first."""
    # A rival's danger is the share of the way from the central lead down to the worst one that lies below 0.
    danger = np.where(race.margins < -TIE, -race.margins / np.maximum(race.leads - race.margins, TIE), 0).round(9)
    rivals = [k for k in np.argsort(-danger, kind="stable")[:_RIVALS].tolist() if danger[k] > 0]
    return _most_telling(view, race.favourite, tuple((k, float(danger[k])) for k in rivals)) if rivals else []


def _by_width(study: Study, expert: str) -> Iterator[tuple[str, Triple]]:
    """Whole-scale questions, where the band is widest first."""
    places = []
    for attribute in study.ranked_attributes(expert):
        lower, upper = checked_set(study, expert, attribute).band
        places += [(round(upper[x] - lower[x], 9), attribute, x) for x in study.holders(expert, attribute)]
    return ((name, (0, x, study.size)) for width, name, x in sorted(places, key=lambda place: -place[0]) if width > 0)


def focused_question(study: Study, expert: str) -> Question | None:
    """The next question, or None once the leader is certain, the expert's total is used up, or nothing is left."""
    person, attributes = study.expert(expert), study.ranked_attributes(expert)
    if sum(len(person.asked(name)) for name in attributes) >= study.elicitation.questions * len(study.attributes):
        return None
    race = _race(study)
    if race and race.decided:
        return None

    def candidates() -> Iterator[tuple[str, Triple]]:
        if race:
            yield from _by_bearing(race, race.views[study.expert_names.index(expert)])
        yield from _by_width(study, expert)

    for attribute, triple in candidates():
        if has_room(study, expert, attribute):
            p = odds(checked_set(study, expert, attribute), person.asked(attribute), triple)
            if p is not None:
                return Question(attribute, *triple, p)
    return next(filter(None, (split_on(study, expert, attribute) for attribute in attributes)), None)
