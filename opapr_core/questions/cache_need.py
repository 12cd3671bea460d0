"""How much of the cache a study's questions and recommendation use."""

import math

from opapr_core.bayes.sampler import DRAWS, particles_for
from opapr_core.bayes.weight_draws import BLOCK, MOST_KEPT
from opapr_core.questions.race import LARGE, SKETCH_DRAWS
from opapr_core.study import Study

_ROW = 4 * DRAWS
"""The bytes in one row of draws."""
_PER_ANSWERED_CURVE = 2 * DRAWS + 8192
"""Which of the pool's curves it takes, and its likelihood."""


def cache_bytes_needed(study: Study) -> int:
    """Estimate, from sizes alone, what must stay cached for no work to be repeated once everyone has answered."""
    experts, attributes, size = len(study.experts), len(study.attributes), study.size
    ranks, settings = experts * attributes * size, study.elicitation
    rankings = (ranking for expert in study.experts for ranking in expert.alternative_ranks.values())
    priors = len({(len(ranking), len(set(ranking.values()))) for ranking in rankings}) + len(study.measured_names)

    pool_rows = 8 * particles_for(size) // DRAWS if study.has_lotteries else 0
    curves = _ROW * ((size + 20) * (pool_rows + 5) + max(priors, 1) * size * (pool_rows + 2))
    curves += experts * attributes * _PER_ANSWERED_CURVE * study.has_lotteries
    particles = _ROW * 7 * attributes * experts * (settings.tradeoffs > 0)  # after the last answer, and the one before
    race_draws = DRAWS if ranks <= LARGE else SKETCH_DRAWS
    race = 4 * size * race_draws * (math.ceil(experts / BLOCK) + experts * (experts * size * race_draws <= MOST_KEPT))
    recommendation = _ROW * (3 * size + 5 * attributes) + 25 * ranks
    return curves + particles + race + recommendation
