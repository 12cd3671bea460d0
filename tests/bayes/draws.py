"""What the tests of the sampler and its results share."""

import numpy as np

from opapr_core import Study
from opapr_core.bayes.curve_draws import curve_on
from opapr_core.bayes.sampler import knot_draws
from opapr_core.study import ranks
from opapr_core.study.tradeoffs import Swing, TradeOff


def alone(study, expert):
    return study.with_only(study.expert(expert))


def ruled_out(study, *names):
    for name in names:
        study = study.with_alternative(name, ruled_out="Too late")
    return study


def column(by_name):
    return np.array(list(by_name.values()))


def random_curve(study, expert, attribute):
    levels = ranks.levels(study.ranking(expert, attribute), study.alternative_names, study.size)
    return curve_on(study, attribute, np.array(levels), study.expert(expert).responses(attribute))


def curve_draws(study, expert, attribute):
    """Draws of u(0..R), a row each, given the lotteries and statements alone."""
    curve = random_curve(study, expert, attribute)
    return curve.at_all_levels(knot_draws(curve.posterior).T)


def largest_gap(found, expected, weights=None):
    """The greatest distance between the distribution functions of two samples of one number."""
    weights = np.ones(len(expected)) if weights is None else weights
    points = np.quantile(found, np.linspace(0.02, 0.98, 25))[:, None]
    return np.abs((found <= points).mean(axis=1) - (expected <= points) @ weights / weights.sum()).max()


def tradeoff(first, low, high, second, other_low, other_high):
    return TradeOff(Swing(first, low, high), Swing(second, other_low, other_high))


def made_up(lists, *orders):
    """A study whose equally important experts agree on these lists. Each order ranks the attributes for one expert."""
    names = [f"A{k + 1}" for k in range(len(next(iter(lists.values()))))]
    experts = [
        {
            "name": f"E{i + 1}",
            "rank": 1,
            "attribute_ranks": dict(zip(lists, order, strict=True)),
            "alternative_ranks": {name: dict(zip(names, row, strict=True)) for name, row in lists.items()},
        }
        for i, order in enumerate(orders)
    ]
    named = {"attributes": [{"name": name} for name in lists], "alternatives": [{"name": name} for name in names]}
    return Study.from_dict({"format": 3, "title": "Made up", **named, "experts": experts})


def with_random_tradeoffs(study, count, seed=0, *, both_ways=False):
    """Each expert who can answers so many at random. With `both_ways`, every second one reverses the one before."""
    rng = np.random.default_rng(seed)
    for expert in study.expert_names:
        held = {name: [x for x in study.holders(expert, name) if x] for name in study.ranked_attributes(expert)}
        names = [name for name, levels in held.items() if len(levels) > 1]
        for _ in range(count // (1 + both_ways) if len(names) > 1 else 0):
            pair = rng.choice(names, 2, replace=False).tolist()
            question = TradeOff(*(Swing(n, *sorted(rng.choice(held[n], 2, replace=False).tolist())) for n in pair))
            for choice in ("first", "second") if both_ways else [str(rng.choice(["first", "second", "same"]))]:
                study = study.with_answer(expert, question, choice)
    return study
