"""The race that adaptive lotteries and trade-offs are aimed at: who leads, which rivals matter, and whether it is over.

In a study with trade-offs it is the race of `recommend`, and otherwise that of `chances`.
"""

from dataclasses import dataclass, replace

import numpy as np

from opapr_core.bayes.chances import NEAR, Chances, draws_under_model
from opapr_core.bayes.expert_draws import ExpertDraws
from opapr_core.bayes.likelihood import answer_chances
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.cache import cached_property
from opapr_core.study import Model, NotApplicableError, Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.rank_sets import inverse_of

LARGE = 15_000
"""With more ranks than this, questions follow a sketch of the race, whose cost is bounded."""
SKETCH_DRAWS = 256
_SKETCH_OWN_DRAWS = 1024
_SKETCH_WORK = 40
"""A sketch takes in this many of the other experts' answered curves and trade-offs, the weightiest experts first."""
_OTHER_PRIORITIES, _OTHER_LISTS = 0.6, 0.08
"""When half of the panel's say is still to come: the standard deviations that this adds to an attribute's weight and to
a lead, as shares of that weight and of the leader's."""
_MOST_TO_COME = 1.5
"""The say that is still to come counts as at most this many times the say that is in."""
_RIVALS = 8
_BLUR = 0.35
"""A lead counts as partly won within about this many of its standard deviations, which steadies the scores."""
_LOGISTIC_SCALE = 1.6
"""A logistic curve this steep is close to the normal distribution function."""


def has_tradeoffs(study: Study) -> bool:
    """Return True if the study asks trade-offs at all."""
    return study.elicitation.tradeoffs > 0 and len(study.attributes) > 1


@dataclass(frozen=True, eq=False)
class Stakes:
    """What one expert's answers can do for the race. This is the one rule by which a question is chosen."""

    draws: ExpertDraws
    contenders: list[int]
    """The leader, and then its rivals, the most dangerous first."""
    dangers: Floats
    """How much the lead over each rival matters, for each unit of its variance."""
    wins: Float32Array
    """By contender and draw of this expert: how likely the contender is to win then, less the mean of that."""

    def scores(self, preferences: Float32Array) -> Float32Array:
        """Score each question by how much of the variance of who wins its answer would explain, up to a factor.

        `preferences` has a row for each question: the chance of one of its two options, in each of the first draws.
        """
        means = preferences.mean(axis=1, keepdims=True)
        answer = answer_chances(means, np.zeros(1, dtype=bool))[:, 0]
        scores: Float32Array = (self.covariances(preferences) ** 2).sum(axis=1) / (answer * (1 - answer))
        return scores

    def covariances(self, values: Float32Array) -> Float32Array:
        """Return the covariance of each row of `values`, which covers the first draws, with each row of `wins`."""
        wins = self.wins[:, : values.shape[1]]
        covariances: Float32Array = values @ (wins - wins.mean(axis=1, keepdims=True)).T / values.shape[1]
        return covariances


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
        return self.draws.count == SKETCH_DRAWS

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
        allowed = (1 - study.elicitation.confidence) * SKETCH_DRAWS
        safe = allowed - 3 * allowed**0.5
        if (1 - self.chances.near_best[self.chances.leader]) * SKETCH_DRAWS > max(safe, 0):
            return False
        return (safe >= 0 and not self.draws.unheard) or PosteriorRace(_whole_draws(study)).chances.settled

    def _variance_to_come(self) -> Floats:
        """Estimate how much the rankings that are awaited add to the variance of the lead over each alternative."""
        study, panel = self.draws.study, self.draws.panel
        submitted_share = sum(1 / expert.rank for expert in panel.experts)
        to_come = min(sum(1 / expert.rank for expert in study.experts) / submitted_share - 1, _MOST_TO_COME)
        worth = panel.filled(panel.levels * inverse_of(panel.attribute_ranks)[:, :, None])
        by_attribute = np.tensordot(panel.shares / worth.sum(axis=(1, 2)), worth, 1)
        leads, own = by_attribute[:, [self.leader]] - by_attribute, by_attribute[:, self.leader].sum()
        variance: Floats = to_come**2 * (((_OTHER_PRIORITIES * leads) ** 2).sum(axis=0) + (_OTHER_LISTS * own) ** 2)
        return variance

    def _leads(self) -> tuple[Ints, Floats, Floats]:
        """Find the most dangerous rivals, and the mean and variance of the lead over each, with a head start."""
        weights = self.chances.draws
        leads = weights[self.leader] - weights
        head_start = NEAR / 2 * float(weights[self.leader].mean())  # a rival that wins narrowly costs little
        mean, variance = leads.mean(axis=1) + head_start, leads.var(axis=1).astype(float)
        rivals = self.chances.running[variance[self.chances.running] > 1e-15]
        if self.draws.study.awaited:
            variance += self._variance_to_come()
        rivals = rivals[np.argsort(mean[rivals] / np.sqrt(variance[rivals]), kind="stable")[:_RIVALS]]
        return rivals, mean[rivals], variance[rivals]

    def stakes(self, expert: str) -> Stakes:
        """Work out what hangs on the answers of an expert who has submitted."""
        draws = replace(self.draws, count=_SKETCH_OWN_DRAWS) if self.is_sketch else self.draws
        i, (rivals, mean, variance) = draws.panel.names.index(expert), self._leads()
        own = draws.expert(i)

        # The leads as they vary with this expert's draws. The rest of their variance blurs who wins.
        moves = (own.weights[self.leader] - own.weights[rivals]) * np.float32(draws.panel.shares[i])
        moves -= moves.mean(axis=1, keepdims=True)
        blur = np.sqrt(np.maximum(variance - moves.var(axis=1), 0) + _BLUR**2 * variance)
        log_odds = (moves + mean[:, None]) * (-_LOGISTIC_SCALE / blur[:, None]).astype(np.float32)
        odds = np.exp(np.insert(log_odds, 0, 0, axis=0).clip(-30, 30))  # each contender's, against the leader
        wins = odds / odds.sum(axis=0)
        wins -= wins.mean(axis=1, keepdims=True)
        wins /= np.abs(wins).max() or 1

        tails = -0.5 * mean**2 / variance
        dangers = np.exp(tails - tails.max(initial=-np.inf)) / variance
        return Stakes(own, [self.leader, *rivals.tolist()], dangers, wins)


def _whole_draws(study: Study) -> PanelDraws:
    """Prepare the draws of `recommend`, or those of `chances` under the study's model or the nearest that has any."""
    if has_tradeoffs(study):
        return PanelDraws(study)
    if method_of(study.model).why_no_chances:
        study = as_exact(study).with_model(utility="elicited")
    try:
        return draws_under_model(study)
    except NotApplicableError:  # the analyst's set is too large, which must not hold up an expert
        return draws_under_model(study.with_model(floor=Model().floor))


def race_for(study: Study, expert: str) -> PosteriorRace:
    """Return the race that this expert's questions follow. In a large study it is a sketch."""
    draws = _whole_draws(study)
    if draws.panel.levels.size <= LARGE:
        return PosteriorRace(draws)
    work, unheard = 0, set()
    for other in sorted(draws.panel.experts, key=lambda person: person.rank):
        if other.name != expert and (own := len(other.answers.keys() | other.statements.keys()) + len(other.tradeoffs)):
            work += own
            if work > _SKETCH_WORK:
                unheard.add(other.name)
    return PosteriorRace(replace(draws, count=SKETCH_DRAWS, unheard=unheard))
