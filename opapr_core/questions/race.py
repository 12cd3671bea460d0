"""The race that adaptive lotteries and trade-offs are aimed at: who leads, which rivals matter, and whether it is over.

In a study with trade-offs it is the race of `recommend`, and otherwise that of `chances`.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from opapr_core.bayes.chances import NEAR, Chances, draws_under_model
from opapr_core.bayes.expert_draws import ExpertDraws
from opapr_core.bayes.likelihood import answer_chances
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.study import Model, NotApplicableError, Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.rank_sets import inverse_of

LARGE = 15_000
"""With more ranks than this, questions follow a sketch of the race, whose cost is bounded."""
_SKETCH_DRAWS = 256
_SKETCH_OWN_DRAWS = 1024
_SKETCH_WORK = 40
"""A sketch takes in this many of the other experts' answered curves and trade-offs, the weightiest experts first."""
_DRIFT = 0.35
"""The standard deviation of an attribute's weight, as a share of it, when half of the panel's say is still to come."""
_MOST_TO_COME = 1.5
_RIVALS = 8
_SOFT = 1.0
_POWER = 1.0


def has_tradeoffs(study: Study) -> bool:
    """Whether the study asks trade-offs at all."""
    return study.elicitation.tradeoffs > 0 and len(study.attributes) > 1


@dataclass(frozen=True, eq=False)
class Stakes:
    """What one expert's answers can do for the race. This is the one rule by which a question is chosen."""

    draws: ExpertDraws
    contenders: list[int]
    """The leader, and then its rivals, the most dangerous first."""
    importance: Floats
    """How much the lead over each rival matters, for each unit of its variance."""
    leads: Float32Array
    """By rival and draw, the lead less its mean, scaled by how much it matters."""

    def scores(self, preferences: Float32Array) -> Float32Array:
        """How much of the leads' variance each question's answer would explain.

        `preferences` has a row for each question: the chance of one of its two options, in each of the first draws.
        """
        count = preferences.shape[1]
        leads = self.leads[:, :count] - self.leads[:, :count].mean(axis=1, keepdims=True)
        covariances = preferences @ leads.T / count
        answer = answer_chances(preferences.mean(axis=1, keepdims=True), np.zeros(1, dtype=bool))[:, 0]
        scores: Float32Array = (covariances**2).sum(axis=1) / (answer * (1 - answer))
        return scores


@dataclass(frozen=True, eq=False)
class PosteriorRace:
    """The race as some draws of the panel's weights show it."""

    draws: PanelDraws

    @cached_property
    def chances(self) -> Chances:
        return Chances(self.draws.study, self.draws.weights())

    @cached_property
    def leader(self) -> int:
        return self.draws.study.alternative_names.index(self.chances.leader)

    @property
    def is_sketch(self) -> bool:
        return self.draws.count == _SKETCH_DRAWS

    @property
    def is_over(self) -> bool:
        """Whether all rankings are in and the race is settled."""
        study = self.draws.study
        if study.awaited or not self.chances.settled:
            return False
        if not self.is_sketch:
            return True
        # A sketch has few draws, so it must have three standard errors to spare. If it cannot have, or has left out
        # someone's answers, then the whole race must bear it out.
        allowed = (1 - study.elicitation.confidence) * _SKETCH_DRAWS
        safe = allowed - 3 * allowed**0.5
        if (1 - self.chances.near_best[self.chances.leader]) * _SKETCH_DRAWS > max(safe, 0):
            return False
        return (safe >= 0 and not self.draws.unheard) or PosteriorRace(_whole_draws(study)).chances.settled

    def _drift(self) -> Floats:
        """The variance that the rankings still to come add to the lead over each alternative."""
        study, panel = self.draws.study, self.draws.panel
        submitted_share = sum(1 / expert.rank for expert in panel.experts)
        to_come = min(sum(1 / expert.rank for expert in study.experts) / submitted_share - 1, _MOST_TO_COME)
        worth = panel.filled(panel.levels * inverse_of(panel.attribute_ranks)[:, :, None])
        by_attribute = np.tensordot(panel.shares / worth.sum(axis=(1, 2)), worth, 1)
        variance: Floats = ((_DRIFT * to_come * (by_attribute[:, [self.leader]] - by_attribute)) ** 2).sum(axis=0)
        return variance

    def _dangers(self) -> tuple[Ints, Floats, Floats, Floats]:
        """The rivals that matter, the most dangerous first, and how much a move in the lead over each is worth."""
        weights = self.chances.draws
        leads = weights[self.leader] - weights
        mean, variance = leads.mean(axis=1).astype(float), leads.var(axis=1).astype(float)
        rivals, margin = np.flatnonzero(variance > 1e-15), NEAR * float(weights[self.leader].mean())
        if self.draws.study.awaited:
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
        return (
            rivals[order],
            np.exp(logs[order] - logs.max(initial=-np.inf)),
            mean[rivals[order]],
            variance[rivals[order]],
        )

    def stakes(self, expert: str) -> Stakes:
        """For an expert who has submitted."""
        draws = replace(self.draws, count=_SKETCH_OWN_DRAWS) if self.is_sketch else self.draws
        own = draws.expert(draws.panel.names.index(expert))
        rivals, importance, mean, variance = self._dangers()
        leads = own.weights[self.leader] - own.weights[rivals]
        leads = (leads - leads.mean(axis=1, keepdims=True)) * np.sqrt(importance, dtype=np.float32)[:, None]
        return Stakes(own, [self.leader, *rivals.tolist()], importance, leads)


def _whole_draws(study: Study) -> PanelDraws:
    """Those of `recommend`, or those of `chances` under the study's model or else the nearest that has chances."""
    if has_tradeoffs(study):
        return PanelDraws(study)
    if method_of(study.model).why_no_chances:
        study = as_exact(study).with_model(utility="elicited")
    try:
        return draws_under_model(study)
    except NotApplicableError:  # the analyst's set is too large, which must not hold up an expert
        return draws_under_model(study.with_model(floor=Model().floor))


def race_for(study: Study, expert: str) -> PosteriorRace:
    """The race that this expert's questions follow. In a large study it is a sketch."""
    draws = _whole_draws(study)
    if draws.panel.levels.size <= LARGE:
        return PosteriorRace(draws)
    work, unheard = 0, set()
    for other in sorted(draws.panel.experts, key=lambda person: person.rank):
        if other.name != expert and (own := len(other.answers.keys() | other.statements.keys()) + len(other.tradeoffs)):
            work += own
            if work > _SKETCH_WORK:
                unheard.add(other.name)
    return PosteriorRace(replace(draws, count=_SKETCH_DRAWS, unheard=unheard))
