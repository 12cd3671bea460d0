"""Where the doubt about a recommendation's leader lies, so that the advice can name what would help."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from opapr_core.bayes.chances import Chances
from opapr_core.bayes.slips import SlipModel
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of

K = TypeVar("K")
_RIVALS = 3


@dataclass(frozen=True)
class Doubt:
    """Rough shares of the variance of the lead over the likeliest rivals. Each dictionary has its greatest first."""

    answers: float
    """From importance and the curves' shapes, which trade-offs and lotteries reduce."""
    slips: dict[str, float]
    """By judged attribute. Facts would remove an attribute's, and another expert would reduce all."""
    unjudged: dict[str, float]
    """By alternative, from the lists that it is unknown on."""
    missing: dict[tuple[str, str], float]
    """By alternative and measured attribute, from a missing value."""


def doubt_of(chances: Chances, race: Chances, spreads: Floats, models: dict[int, SlipModel]) -> Doubt:
    """Split the doubt by its source. `race` and each list's `spreads` are from the rankings as given."""
    study, names = chances.study, chances.study.alternative_names
    rivals = sorted((name for name in chances.best if name != chances.leader), key=lambda name: -chances.best[name])
    contenders = [names.index(name) for name in (chances.leader, *rivals[:_RIVALS])]
    dangers = np.sqrt([chances.best[name] + 1e-4 for name in rivals[:_RIVALS]])[:, None]
    leads = dangers * (np.eye(study.size)[contenders[0]] - np.eye(study.size)[contenders[1:]])

    def variance(covariance: Floats) -> float:
        return float(np.trace(leads @ covariance @ leads.T))

    slips, unjudged, missing = {}, Counter[str](), {}
    for j, model in models.items():
        without_gaps = replace(model, judged=np.ones_like(model.judged))
        slips[study.attribute_names[j]] = variance(without_gaps.noise_covariance(spreads[:, j]))
        for k in (k for k in contenders if not model.judged[:, k].all()):
            by_all = replace(model, judged=model.judged | (np.arange(study.size) == k))
            unjudged.update(
                {names[k]: variance(model.noise_covariance(spreads[:, j]) - by_all.noise_covariance(spreads[:, j]))}
            )
    for name in study.measured_names:
        j = study.attribute_names.index(name)
        unknown = panel_of(study).unknown[:, j]
        for k in (k for k in contenders if unknown[:, k].any()):
            missing[names[k], name] = float(spreads[:, j].sum() ** 2 * (leads[:, k] ** 2).sum())

    noise = sum(max(part, 0) for parts in (slips, unjudged, missing) for part in parts.values())
    whole, as_given = (float((leads @ one.draws).var(axis=1).sum()) for one in (chances, race))
    answers = min(max(whole - noise, 0), as_given)
    total = answers + noise or 1

    def shares(parts: dict[K, float]) -> dict[K, float]:
        return {key: parts[key] / total for key in sorted(parts, key=lambda key: -parts[key]) if parts[key] > 1e-15}

    return Doubt(
        answers / total, shares(slips), shares({name: float(v) for name, v in unjudged.items()}), shares(missing)
    )
