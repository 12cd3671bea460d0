"""The step for slips and gaps, written out expert by expert, with no sum taken early."""

from itertools import combinations

import numpy as np
from scipy.linalg import null_space

from opapr_core.bayes.weight_draws import PanelDraws


def slow_agreement(levels, judged):
    total, weight = 0.3 * 20, 20
    for a, b in combinations(range(len(levels)), 2):
        both = judged[a] & judged[b]
        if both.sum() > 2 and levels[a, both].std() and levels[b, both].std():
            total += (both.sum() - 2) * np.corrcoef(levels[a, both], levels[b, both])[0, 1]
            weight += both.sum() - 2
    return np.clip(total / weight, 0.02, 0.97)


def _scales(levels, judged):
    standings = [[] for _ in levels[0]]
    for row, known in zip(levels, judged, strict=True):
        for k in np.flatnonzero(known):
            standings[k].append((row[k] - row[known].mean()) / (row[known].std() or 1))
    scales = np.exp([-0.25 * np.mean(some or 0) for some in standings])
    return (scales / np.sqrt(np.mean(scales**2)))[:, None]


def _judged_step(utilities, levels, judged, r, halo, rng):
    """`utilities` is by expert, alternative and draw. `halo` holds normal numbers that all attributes share."""
    c, scales = slow_agreement(levels, judged), _scales(levels, judged)
    r, (_, size, count) = max(r, c), utilities.shape
    kept, precision, x = (r - c) / (1 - c), np.eye(size) / c, np.zeros_like(utilities)
    moments = [
        (u[known].mean(axis=0), u[known].std(axis=0, ddof=int(known.sum() > 1)))
        for u, known in zip(utilities, judged, strict=True)
    ]
    for i, (known, (m, s)) in enumerate(zip(judged, moments, strict=True)):
        x[i, known] = (utilities[i, known] - m) / np.where(s > 0, s, np.inf)
        precision[np.ix_(known, known)] += (np.eye(known.sum()) - 1 / known.sum()) / (1 - c)
    covariance = np.linalg.inv(precision)
    unlinked = null_space(precision - np.eye(size) / c, rcond=1e-9) if judged.sum(axis=1).max() > 1 else np.eye(size)
    unlinked = 0.75 * c * unlinked @ unlinked.T
    noise = rng.multivariate_normal(np.zeros(size), covariance - unlinked, count).T + unlinked @ halo / np.sqrt(
        0.75 * c
    )
    q = covariance @ x.sum(axis=0) / (1 - c) + scales * noise
    for i, (known, (m, s)) in enumerate(zip(judged, moments, strict=True)):
        o = q[known].mean(axis=0) + np.sqrt((1 - c) / known.sum()) * rng.normal(size=count)
        e = scales * rng.normal(size=(size, count))
        t = np.where(known[:, None], q + kept * (x[i] + o - q) + np.sqrt(kept * (1 - r)) * e, q + np.sqrt(r - c) * e)
        yield m + s * (t - o)


def _measured_step(utilities, known, rng):
    e = rng.normal(size=utilities.shape[1:])
    for u in utilities:
        guess = u[known].mean(axis=0) + u[known].std(axis=0, ddof=1) * e
        yield np.where(known[:, None], u, guess)


def slow_weights(study, repeats=4):
    """Draws of the panel's weights, with `repeats` slips for each of the sampler's draws."""
    draws, rng = PanelDraws(study), np.random.default_rng(0)
    panel = draws.panel
    lists = [draws.expert(i).lists for i in range(len(panel.experts))]
    worth = np.zeros((len(lists), study.size, repeats * draws.count))
    halo = rng.normal(size=worth.shape[1:])
    for j, attribute in enumerate(study.attributes):
        rankers = np.flatnonzero(panel.ranked[:, j])
        if not len(rankers):
            continue
        judged = ~panel.unknown[rankers, j]
        utilities = np.tile([lists[i][j].heights[lists[i][j].places] for i in rankers], repeats).astype(float)
        if attribute.measured:
            lasting = _measured_step(utilities, judged[0], rng)
        else:
            lasting = _judged_step(
                utilities, panel.levels[rankers, j], judged, study.elicitation.reliability, halo, rng
            )
        for i, u in zip(rankers, lasting, strict=True):
            worth[i] += np.tile(lists[i][j].importance, repeats) * u
    worth = np.maximum(worth, 1e-12)
    return np.tensordot(panel.shares, worth / worth.sum(axis=1, keepdims=True), 1)
