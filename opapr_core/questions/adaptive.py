"""Adaptive questions: ask what is expected to do most for picking the right winner, until the race is settled.

An answer moves the leader's mean lead over each rival, and so explains a share of that lead's variance. A question's
score is the sum of those shares, each times the chance that the rival beats the leader by more than 1%. While rankings
are outstanding, those chances allow for the others caring about other attributes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from opapr_core.bayes.chances import NEAR, Chances
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.sampler import knot_draws
from opapr_core.bayes.weight_draws import Joint, Term
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.questions.candidates import MOST_KNOTS, candidate_questions
from opapr_core.questions.split import has_room
from opapr_core.study import Model, NotApplicableError, Question, Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.rank_sets import worst_ranks

WHILE_OUTSTANDING = 12
"""The most adaptive questions for an expert while someone's rankings are still to come."""
LARGE = 15_000
"""With more ranks than this, questions follow a sketch of the race, whose cost is bounded."""
_SKETCH_DRAWS = 256
_SKETCH_CURVES = 40
"""A sketch takes in the answers on this many of the other experts' curves, the weightiest experts first."""
_HEDGE = 0.4
"""While rankings are outstanding, 1/s* is raised to the power 1 - _HEDGE / (the number who have submitted)."""
_DRIFT = 0.35
"""The standard deviation of an attribute's weight, as a share of it, when half of the panel's say is still to come."""
_MOST_TO_COME = 1.5
_RIVALS = 8
_LISTS = 6
"""Questions are tried on this many of an expert's lists: those that leave the race most open."""
_EXPERTS = 5
"""`most_helpful` tries this many experts, chosen likewise."""


@dataclass(frozen=True, eq=False)
class _Race:
    joint: Joint
    chances: Chances

    @cached_property
    def leader(self) -> int:
        return self.joint.study.alternative_names.index(self.chances.leader)

    def _drift(self) -> Floats:
        """The variance that the rankings still to come add to the lead over each alternative."""
        study, panel = self.joint.study, self.joint.panel
        submitted_share = sum(1 / expert.rank for expert in panel.experts)
        to_come = min(sum(1 / expert.rank for expert in study.experts) / submitted_share - 1, _MOST_TO_COME)
        worth = panel.filled(panel.levels * self.joint.importance[:, :, None])
        by_attribute = np.tensordot(panel.shares / worth.sum(axis=(1, 2)), worth, 1)
        variance: Floats = ((_DRIFT * to_come * (by_attribute[:, [self.leader]] - by_attribute)) ** 2).sum(axis=0)
        return variance

    @cached_property
    def dangers(self) -> tuple[Ints, Floats]:
        """The rivals that matter, the most dangerous first, and how much a move in the lead over each is worth."""
        weights = self.chances.draws
        leads = weights[self.leader] - weights
        mean, variance = leads.mean(axis=1).astype(float), leads.var(axis=1).astype(float)
        rivals, margin = np.flatnonzero(variance > 1e-15), NEAR * float(weights[self.leader].mean())
        if self.joint.study.outstanding:
            variance += self._drift()
            z = (mean[rivals] + margin) / np.sqrt(variance[rivals])
            logs = -0.5 * z**2 - np.log(z + 0.8)  # the normal tail, nearly, and up to a constant
        else:
            upsets = (leads[rivals] < -margin).mean(axis=1)
            # A normal tail, a thousandth the size, orders the rivals that win in no draw.
            with np.errstate(divide="ignore"):
                logs = np.logaddexp(np.log(1000 * upsets), -0.5 * mean[rivals] ** 2 / variance[rivals])
        logs -= np.log(variance[rivals])
        order = np.argsort(-logs, kind="stable")[:_RIVALS]
        return rivals[order], np.exp(logs[order] - logs.max(initial=-np.inf))

    def leads(self, weights: Float32Array) -> Float32Array:
        """From rows by alternative to rows by rival."""
        leads: Float32Array = weights[self.leader] - weights[self.dangers[0]]
        return leads


def _race_of(joint: Joint, progress: Progress = no_progress) -> _Race:
    return _Race(joint, Chances(joint.study, joint.weights(progress)))


def _for_the_race(study: Study) -> Study:
    """The study under its own model if that has chances, or else under the nearest that has."""
    if method_of(study.model).why_no_chances:
        study = as_exact(study).with_model(utility="elicited")
    try:
        worst_ranks(study)
    except NotApplicableError:  # the analyst's set is too large, which must not hold up an expert
        return study.with_model(floor=Model().floor)
    return study


def _whole_race(study: Study, progress: Progress = no_progress) -> _Race:
    return _race_of(Joint(_for_the_race(study)), progress)


def _is_large(study: Study) -> bool:
    return panel_of(study).levels.size > LARGE


def _race_for(study: Study, expert: str) -> _Race:
    power = 1 - _HEDGE / len(panel_of(study).experts) if study.outstanding else 1.0
    if not _is_large(study):
        return _race_of(Joint(_for_the_race(study), power=power))
    curves, unheard = 0, set()
    for other in sorted(panel_of(study).experts, key=lambda person: person.rank):
        if other.name != expert and (other.answers or other.statements):
            curves += len(other.answers.keys() | other.statements.keys())
            if curves > _SKETCH_CURVES:
                unheard.add(other.name)
    return _race_of(Joint(_for_the_race(study), _SKETCH_DRAWS, unheard, power))


def _is_over(study: Study, race: _Race) -> bool:
    if study.outstanding or not race.chances.settled:
        return False
    if not _is_large(study):
        return True
    # A sketch has few draws, so it must have three standard errors to spare. If it cannot have, or has left out
    # someone's answers, then the whole race must bear it out.
    allowed = (1 - study.elicitation.confidence) * _SKETCH_DRAWS
    safe = allowed - 3 * allowed**0.5
    if (1 - race.chances.near_best[race.chances.leader]) * _SKETCH_DRAWS > max(safe, 0):
        return False
    return (safe >= 0 and not race.joint.unheard) or _whole_race(study).chances.settled


def is_over(study: Study, expert: str) -> bool:
    """Whether all rankings are in and the race is settled, so that this expert's adaptive questions stop."""
    return _is_over(study, _race_for(study, expert))


def _knots_to_try(race: _Race, term: Term) -> tuple[int, ...]:
    """All of a short list's knots. Of a long one: its ends, those of the contenders, and then an even spread."""
    top = len(term.curve.knots) - 1
    if top < MOST_KNOTS:
        return tuple(range(top + 1))
    contenders = term.places[[race.leader, *race.dangers[0][:5]]].tolist()
    wanted = dict.fromkeys([0, top, *contenders, *(top * eighths // 8 for eighths in (4, 6, 2, 7, 1, 5, 3))])
    return tuple(sorted(list(wanted)[:MOST_KNOTS]))


def _slopes(race: _Race, i: int) -> list[tuple[Term, Float32Array]]:
    """For the ith expert's most open lists: how the lead over each rival changes with the curve at each knot."""
    joint, found = race.joint, []
    own_leads = race.leads(joint.own_weights(i).mean(axis=1))
    total = 0.0
    for term in joint.terms(i):
        heights = knot_draws(term.curve.belief, _SKETCH_DRAWS)
        worth = term.worth(np.eye(len(heights), dtype=np.float32))
        total += float(worth.sum(axis=0) @ heights.mean(axis=1))
        slopes = race.leads(worth) - own_leads[:, None] * worth.sum(axis=0)  # the weights are scaled to sum to 1
        if len(heights) > 2 and has_room(joint.study, joint.panel.names[i], joint.study.attribute_names[term.column]):
            found.append((float(race.dangers[1] @ (slopes @ heights).var(axis=1)), term, slopes))
    found.sort(key=lambda entry: -entry[0])
    return [(term, slopes * np.float32(joint.panel.shares[i] / total)) for _, term, slopes in found]


def _offers(race: _Race, i: int) -> Iterator[tuple[float, Question]]:
    """The best question on each of the ith expert's lists, with its score. None is one that they have had."""
    expert = race.joint.panel.experts[i]
    for term, slopes in _slopes(race, i):
        attribute = race.joint.study.attribute_names[term.column]
        triples, odds, shifts = candidate_questions(term.curve.belief, _knots_to_try(race, term))
        scores = (shifts @ slopes.T) ** 2 @ race.dangers[1]
        given = expert.answers.get(attribute, ())
        skipped = {answer.levels for answer in given if answer.choice == "skip"}
        asked = {(answer.levels, answer.p) for answer in given}
        for q in np.argsort(-scores, kind="stable"):
            low, sure, high = term.curve.knots[triples[q]].tolist()
            question = Question(attribute, low, sure, high, round(float(odds[q]), 2), soft=True)
            if question.levels not in skipped and (question.levels, question.p) not in asked:
                yield float(scores[q]), question
                break


def _best_offer(race: _Race, i: int) -> tuple[float, Question] | None:
    return max(islice(_offers(race, i), _LISTS), key=lambda offer: offer[0], default=None)


def allowance(study: Study) -> int:
    """The most adaptive questions that an expert gets for now, unless the analyst asks them for more."""
    most = study.elicitation.adaptive
    return min(most, WHILE_OUTSTANDING) if study.outstanding else most


def adaptive_question(study: Study, expert: str) -> Question | None:
    """The next one for an expert who has submitted, or None. Nobody's conflict stands in its way."""
    person = study.expert(expert)
    is_requested = person.soft_answers < person.requested
    if not is_requested and person.soft_answers >= allowance(study):
        return None
    race = _race_for(study, expert)
    if not is_requested and _is_over(study, race):
        return None
    offer = _best_offer(race, race.joint.panel.names.index(expert))
    return offer[1] if offer else None


def most_helpful(study: Study, *, progress: Progress = no_progress) -> tuple[str, str] | None:
    """The expert and attribute whose next answer would help most. None if the race is settled, or none would help."""
    race = _whole_race(study, progress)
    if race.chances.settled:
        return None
    panel = race.joint.panel
    doubts = [race.dangers[1] @ race.leads(race.joint.own_weights(i)).var(axis=1) for i in range(len(panel.experts))]
    offers = [
        (offer[0], panel.names[i], offer[1].attribute)
        for i in np.argsort(-(panel.shares**2) * doubts, kind="stable")[:_EXPERTS].tolist()
        if (offer := _best_offer(race, i))
    ]
    return max(offers, key=lambda offer: offer[0])[1:] if offers else None
