"""A study's curves as random: any rising shape, made likelier or less likely by what each expert said."""

from dataclasses import dataclass

import numpy as np

from opapr_core.bayes.likelihood import Likelihood
from opapr_core.bayes.prior import CurvePrior, JudgedPrior, MeasuredPrior
from opapr_core.bayes.sampler import Posterior, knot_draws
from opapr_core.cache import cached
from opapr_core.elicitation.constraints import at_level
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import Response, Study
from opapr_core.study.fields import Floats, Ints, read_only
from opapr_core.study.panel import panel_of
from opapr_core.study.ranked_scale import Scale


@dataclass(frozen=True, eq=False)
class RandomCurve:
    """`knots` are level 0 and the levels that hold an alternative. Between them the curve is straight."""

    scale: Scale
    knots: Ints
    posterior: Posterior

    @property
    def nbytes(self) -> int:
        """About how much it holds. The cache counts this."""
        return self.knots.nbytes + self.posterior.likelihood.nbytes

    def at_all_levels(self, heights: Floats) -> Floats:
        """Go from the curve at its knots to u(0..R), along the last axis."""
        return heights @ _reading(self.scale, self.knots).T

    def place_of(self, level: float) -> float:
        """Return a level's place among the knots. It is fractional if the level is a value that none of them has."""
        knots = self.knots.tolist()
        return knots.index(level) if level in knots else float(at_level(_places(self.scale, self.knots), level))


def _places(scale: Scale, knots: Ints) -> Floats:
    marks = np.array(scale.marks)
    places: Floats = np.interp(marks, marks[knots], np.arange(len(knots)))
    places[knots] = np.arange(len(knots))  # two values can be so close that they share a mark
    return places


def _reading(scale: Scale, knots: Ints) -> Floats:
    """Build the matrix, of shape (R + 1, M + 1), that reads a curve at every level from its knots."""
    matrix: Floats = np.maximum(1 - np.abs(_places(scale, knots)[:, None] - np.arange(len(knots))), 0)
    return matrix


@cached
def _curve(counts: bytes, scale: Scale, measured: bool, responses: tuple[Response, ...], seed: int) -> RandomCurve:
    held = np.frombuffer(counts, dtype=np.int64)
    knots = np.array([0, *(np.flatnonzero(held[1:-1]) + 1), scale.size])
    prior: CurvePrior
    if measured:
        prior = MeasuredPrior(tuple(scale.marks[level] / scale.size for level in knots))
    else:
        prior = JudgedPrior(len(knots) - 1, max(int(held[1:].sum()), 1))
    likelihood = Likelihood.of(responses, _reading(scale, knots)) if responses else Likelihood()
    return RandomCurve(scale, read_only(knots), Posterior(prior, likelihood, seed))


def curve_on(study: Study, attribute: str, levels: Ints, responses: tuple[Response, ...]) -> RandomCurve:
    """Return the curve of an expert who puts the alternatives on these levels, and has given these responses."""
    counts = np.bincount(levels, minlength=study.size + 1).astype(np.int64).tobytes()
    return _curve(counts, study.scale(attribute), attribute in study.measured_names, responses, study.elicitation.seed)


@cached
def _mean(curve: RandomCurve) -> Floats:
    return read_only(curve.at_all_levels(knot_draws(curve.posterior).mean(axis=1, dtype=float)))


def likely_curves(study: Study, progress: Progress = no_progress) -> Floats:
    """Return the mean of each curve's draws, shape (I, J, R + 1); zero where an attribute is skipped."""

    def compute() -> Floats:
        panel = panel_of(study)
        found = np.zeros((*panel.ranked.shape, study.size + 1))
        for i, expert in enumerate(panel.experts):
            progress(i / len(panel.experts))
            for j in np.flatnonzero(panel.ranked[i]):
                name = study.attribute_names[j]
                found[i, j] = _mean(curve_on(study, name, panel.levels[i, j], expert.responses(name)))
        return read_only(found)

    return study.derived("likely curves", compute)
