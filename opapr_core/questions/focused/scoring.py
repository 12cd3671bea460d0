"""How much a question would tell about the race.

To first order, the favourite's lead over a rival is a sum of one linear term per curve. A question's score is how far
its answer would narrow the ranges of its curve's terms, averaged over the two answers. That takes three sets of linear
programs, so every candidate first gets a quick and hopeful estimate, and only the most hopeful are scored exactly.
"""

from dataclasses import dataclass

import numpy as np

from opapr_core.analysis.certainty import leads
from opapr_core.analysis.extremes import CurveTerm, View
from opapr_core.cache import cached
from opapr_core.elicitation.utility_set import Triple, minimisers_of, shared_set
from opapr_core.questions.focused.race import Dangers, ExpertPart
from opapr_core.questions.split import LEAST_RISE, odds
from opapr_core.study import Answer
from opapr_core.study.fields import Floats

_SCORED = 12
"""The most candidates that are scored exactly."""
_SPREAD = 12
"""About how many levels, besides those in the race, are tried against the whole scale."""
_DANGER_POWER = 4
"""Weighs the rivals so that the most dangerous one counts for most."""


@dataclass(frozen=True, eq=False)
class _Stakes:
    """Each row of `vectors` weighs the alternatives to give one lead; `importance` says how much that lead matters."""

    vectors: Floats
    importance: Floats

    def terms(self, part: CurveTerm) -> Floats:
        """Return each lead's term on this curve, as a row over its levels."""
        return self.vectors @ part.spread()


@dataclass(frozen=True, eq=False)
class _Candidate:
    part: CurveTerm
    triple: Triple
    estimate: float


def _stakes(central: Floats, favourite: int, dangers: Dangers) -> _Stakes:
    differences = leads(favourite, len(central))[[rival for rival, _ in dangers]]
    # A lead is a ratio N / D. Up to its scale, the gradient is that of N less the ratio times that of D.
    ratios = differences @ central / central.sum()
    gradients = differences - ratios[:, None]
    # Both ends of each term's range count: the low end proves the favourite, and the high end unseats a false one.
    importance = np.tile([danger**_DANGER_POWER for _, danger in dangers], 2)
    return _Stakes(np.vstack([gradients, -gradients]), importance / importance.max())


def _triples(part: CurveTerm, favourite: int, rivals: list[int]) -> list[Triple]:
    """List questions about the levels in the race: each against the whole scale, and each pair against either end."""
    top, held = part.curves.size, sorted(set(part.levels))
    spread_out = held[:: 1 + len(held) // _SPREAD]
    in_the_race = [part.levels[k] for k in (favourite, *rivals)]
    found = {(0, level, top) for level in (*spread_out, *in_the_race)}
    for rival in rivals:
        low, high = sorted((part.levels[favourite], part.levels[rival]))
        found |= {(0, low, high), (low, high, top)}
    return sorted((low, sure, high) for low, sure, high in found if low < sure < high)


def _towards_corners(terms: Floats, triples: list[Triple]) -> Floats:
    """Build objectives for a few extreme curves, at which a term is least, or u is extreme at a question's level."""
    picks = np.eye(terms.shape[1])[sorted({sure for _, sure, _ in triples})]
    return np.vstack([terms, picks, -picks])


def _gamble_advantage(corners: Floats, triples: list[Triple]) -> Floats:
    """Return E(p) - u(sure), by question and corner, where p halves the range that the corners span."""
    low, sure, high = np.array(triples).T
    rise, gain = corners[high] - corners[low], corners[sure] - corners[low]
    rises, ratio = rise > LEAST_RISE, gain / np.maximum(rise, LEAST_RISE)
    least, greatest = np.where(rises, ratio, 1).min(axis=1), np.where(rises, ratio, 0).max(axis=1)
    p = (least + greatest) / 2
    advantage: Floats = p[:, None] * rise - gain
    return advantage


def _least_after_cut(values: Floats, excess: Floats) -> Floats:
    """Return the least of each term over the corners' hull, cut to where a question's `excess` is at most 0.

    `values` is by term and corner, `excess` by question and corner, and the result by term and question. The least
    is at a corner that stays, or where the cut crosses the segment from a corner that stays to one that goes.
    """
    from_excess, to_excess = excess[:, :, None], excess[:, None, :]
    share_of_segment = np.where(to_excess > 0, from_excess / np.minimum(from_excess - to_excess, -1e-300), 0)
    from_value, to_value = values[:, None, :, None], values[:, None, None, :]
    at_the_cut = from_value + share_of_segment * (to_value - from_value)
    least: Floats = np.where(from_excess <= 0, at_the_cut, np.inf).min(axis=(2, 3))
    return least


def _estimates(part: CurveTerm, triples: list[Triple], extremes: Floats, stakes: _Stakes) -> list[float]:
    """Estimate each question's score if the set were only the hull of these extreme curves."""
    corners = np.array(sorted(set(map(tuple, extremes.round(10).tolist())))).T
    values, advantage = stakes.terms(part) @ corners, _gamble_advantage(corners, triples)
    now = values.min(axis=1, keepdims=True)
    after_gamble, after_sure = _least_after_cut(values, -advantage), _least_after_cut(values, advantage)
    after = (after_gamble + after_sure) / 2
    narrowing = np.where(np.isfinite(after), after - now, 0)
    return [float(score) for score in (stakes.importance @ narrowing).round(9)]


def _score(part: CurveTerm, triple: Triple, stakes: _Stakes) -> float:
    """Measure how far the question raises the least of each term, averaged over its two answers."""
    curves, terms = part.curves, stakes.terms(part)
    if (p := odds(curves, (), triple)) is None:
        return 0.0
    answers = Answer(*triple, p, "sure"), Answer(*triple, p, "gamble")
    narrowed = [shared_set(curves.scale, curves.lipschitz, (*curves.items, answer)) for answer in answers]
    found = minimisers_of([(one, terms) for one in (curves, *narrowed)])
    now, after_sure, after_gamble = (np.array(found) * terms).sum(axis=2)
    return round(float(stakes.importance @ ((after_sure + after_gamble) / 2 - now)), 9)


def _candidates(view: View, favourite: int, rivals: list[int], stakes: _Stakes) -> list[_Candidate]:
    askable = [(part, triples) for part in view if (triples := _triples(part, favourite, rivals))]
    found = minimisers_of([(part.curves, _towards_corners(stakes.terms(part), triples)) for part, triples in askable])
    return [
        _Candidate(part, triple, estimate)
        for (part, triples), extremes in zip(askable, found, strict=True)
        for triple, estimate in zip(triples, _estimates(part, triples, extremes, stakes), strict=True)
    ]


@cached
def most_telling(expert: ExpertPart, favourite: int, dangers: Dangers) -> list[tuple[str, Triple]]:
    """List one expert's telling questions, each an attribute and a triple, the most telling first."""
    stakes = _stakes(expert.central, favourite, dangers)
    candidates = _candidates(expert.view, favourite, [rival for rival, _ in dangers], stakes)
    scores: dict[tuple[str, Triple], float] = {}
    for candidate in sorted(candidates, key=lambda candidate: -candidate.estimate)[:_SCORED]:
        if candidate.estimate <= max(scores.values(), default=0):  # even the hope is below what has been found
            break
        scores[candidate.part.attribute, candidate.triple] = _score(candidate.part, candidate.triple, stakes)
    return sorted((key for key, score in scores.items() if score > 0), key=lambda key: -scores[key])
