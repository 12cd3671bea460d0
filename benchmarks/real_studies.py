"""Simulated studies whose true utilities and importance come from real scores and real people's weights.

The real scores stand in for utilities: nobody in them answered a lottery, and the panels scored intensity, not liking.
docs/chances.md describes the folder that holds them.
"""

import csv
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from opapr_core import Study
from opapr_core.examples.simulation import ranks_by
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of

FOLDER = Path(os.environ.get("OPAPR_REAL_SCORES", Path(__file__).resolve().parents[2] / "shared" / "real"))
ATTRIBUTES, ALTERNATIVES = 6, 10

Source = Callable[[np.random.Generator, int, int], Floats]
"""From a generator, the study's number and the number of experts to the worth x, of shape (I, J, R), above 0.

Where everything was scored twice, the sittings are on a fourth axis.
"""
Gaps = Callable[[np.random.Generator, Floats, int], NDArray[np.bool_]]
"""From a generator, the true weights and the number of experts to whom each expert can judge, of shape (I, R)."""


@dataclass(frozen=True, eq=False)
class Case:
    """The experts answer by `curves`, of shape (I, J, R + 1), and `importance` (I, J). `weights` are the true ones."""

    study: Study
    curves: Floats
    importance: Floats
    weights: Floats


@cache
def _files(kind: str) -> list[list[list[str]]]:
    paths = sorted((FOLDER / kind).glob("*.csv"))
    if not paths:
        raise SystemExit(f"There are no scores in {FOLDER / kind}. Set OPAPR_REAL_SCORES: see docs/chances.md.")
    return [list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:] for path in paths]


@cache
def _panel(kind: str, number: int) -> Floats:
    """Read scores by judge, attribute, item and any sitting. A judge with a score missing is left out."""
    *labels, scores = zip(*_files(kind)[number], strict=True)
    places = tuple(np.unique(column, return_inverse=True)[1] for column in labels)
    table = np.full([axis.max() + 1 for axis in places], np.nan)
    table[places] = np.array(scores, dtype=float)
    complete: Floats = table[~np.isnan(table).reshape(len(table), -1).any(axis=1)]
    return complete


@cache
def _matrix(number: int) -> Floats:
    """Values by attribute and alternative, turned so that higher is better. A constant attribute is left out."""
    directions, *rows = _files("matrices")[number]
    values = np.array([row[1:] for row in rows if row[0] != "weight"], dtype=float)
    merits: Floats = (values * [1 if word == "max" else -1 for word in directions[1:]]).T
    varying: Floats = merits[np.ptp(merits, axis=1) > 0]
    return varying


@cache
def _people(number: int) -> Floats:
    """Shares of importance, by person and attribute."""
    return np.array(_files("weights")[number], dtype=float)


def _some(rng: np.random.Generator, table: Floats, *most: int) -> Floats:
    chosen = [rng.permutation(size)[:count] for size, count in zip(table.shape, most, strict=False)]
    part: Floats = table[np.ix_(*chosen)]
    return part


def panels(rng: np.random.Generator, number: int, experts: int, kind: str = "panels") -> Floats:
    scores = _panel(kind, number % len(_files(kind)))
    worth: Floats = scores - scores.min() + 0.02 * np.ptp(scores)
    return _some(rng, worth, experts, ATTRIBUTES, ALTERNATIVES)


def two_sittings(rng: np.random.Generator, number: int, experts: int) -> Floats:
    """Draw from a panel whose judges scored everything twice."""
    return panels(rng, number, experts, "retest")


def matrices(rng: np.random.Generator, number: int, experts: int) -> Floats:
    merits = _some(rng, _matrix(number % len(_files("matrices"))), ATTRIBUTES, ALTERNATIVES)
    above, span = merits - merits.min(axis=1, keepdims=True), np.ptp(merits, axis=1, keepdims=True)
    return np.tile(np.where(span > 0, above + 0.1 * span, 1), (experts, 1, 1))


def real(rng: np.random.Generator, number: int, experts: int) -> Floats:
    """A panel and a matrix in turn."""
    return (matrices if number % 2 else panels)(rng, number // 2, experts)


def one_star(rng: np.random.Generator, number: int, experts: int) -> Floats:
    """On each attribute one alternative is far ahead of the rest."""
    worth = rng.uniform(0.05, 0.4, (ATTRIBUTES, ALTERNATIVES))
    worth[np.arange(ATTRIBUTES), rng.integers(ALTERNATIVES, size=ATTRIBUTES)] = 1
    return np.tile(worth, (experts, 1, 1))


def two_camps(rng: np.random.Generator, number: int, experts: int) -> Floats:
    """On each attribute some alternatives are good and the rest poor."""
    is_good = rng.random((ATTRIBUTES, ALTERNATIVES)) < rng.uniform(0.25, 0.75, (ATTRIBUTES, 1))
    return np.tile(rng.uniform(0.05, 0.25, is_good.shape) + 0.75 * is_good, (experts, 1, 1))


def long_tail(rng: np.random.Generator, number: int, experts: int) -> Floats:
    """Worth is log-normal: a few alternatives are worth much, and most little."""
    return np.tile(rng.lognormal(0, 1.2, (ATTRIBUTES, ALTERNATIVES)), (experts, 1, 1))


def random_halves(rng: np.random.Generator, weights: Floats, experts: int) -> NDArray[np.bool_]:
    """Give each expert a random half of the alternatives, so that every alternative has a judge."""
    while True:
        judges = rng.permuted(np.tile(np.arange(len(weights)) % 2 == 0, (experts, 1)), axis=1)
        if judges.any(axis=0).all():
            return judges


def unequal_halves(rng: np.random.Generator, weights: Floats, experts: int) -> NDArray[np.bool_]:
    """Split the alternatives into a stronger and a weaker half, which the experts take in turn."""
    strength = (weights - weights.mean()) / weights.std() + rng.normal(size=len(weights))
    turns = np.arange(experts) + rng.integers(2)
    judges: NDArray[np.bool_] = (strength > np.median(strength)) == (turns[:, None] % 2 == 0)
    return judges


def _ranking(names: Sequence[str], worth: Floats) -> dict[str, int]:
    return dict(zip(names, (1 + (worth[None, :] > worth[:, None]).sum(axis=1)).tolist(), strict=True))


def real_importance(rng: np.random.Generator, experts: int, attributes: int) -> Floats:
    """The weights of some people from one file, on as many of its columns as there are attributes, or on all."""
    people = _people(int(rng.integers(len(_files("weights")))))
    people = people[:, rng.permutation(people.shape[1])[:attributes]]
    shares = rng.permutation(people[people.any(axis=1)])[:experts]
    importance: Floats = np.maximum(shares / shares.sum(axis=1, keepdims=True), 0.01)
    return importance


def _study(seed: int, worth: Floats, felt: Floats, judges: NDArray[np.bool_], measured: bool) -> Study:
    """Build the study in which experts rank the attributes by `felt`, and whom they can judge by `worth`."""
    criteria = [f"C{j + 1}" for j in range(worth.shape[1])]
    options = np.array([f"A{k + 1}" for k in range(worth.shape[2])], dtype=object)
    attributes: list[dict[str, Any]] = [{"name": name} for name in criteria]
    people = [
        {"name": f"E{i + 1}", "rank": i + 1, "attribute_ranks": ranks_by(criteria, -row)} for i, row in enumerate(felt)
    ]
    if measured:
        for attribute, row in zip(attributes, worth[0].tolist(), strict=True):
            attribute |= {"values": dict(zip(options, row, strict=True)), "better": "higher", "useless": 0}
    else:
        for person, lists, known in zip(people, worth, judges, strict=True):
            rankings = (_ranking(options[known].tolist(), row[known]) for row in lists)
            person["alternative_ranks"] = dict(zip(criteria, rankings, strict=True))
            person["unknown"] = {} if known.all() else dict.fromkeys(criteria, options[~known].tolist())
    data = {"attributes": attributes, "alternatives": [{"name": name} for name in options], "experts": people}
    return Study.from_dict({"format": 2, "title": "Simulated study", **data, "elicitation": {"seed": seed}})


def _scaled(worth: Floats) -> Floats:
    scaled: Floats = (worth / worth.max(axis=2, keepdims=True)).round(12)
    return scaled


def case(
    source: Source,
    seed: int,
    experts: int = 1,
    *,
    measured: bool = False,
    narrow: bool = False,
    gaps: Gaps | None = None,
) -> Case:
    """Draw a study and its truth. Of two sittings, an expert ranks and answers by one, and the truth is their mean.

    With `measured`, the study holds the first expert's worths as values, which suits a source of shared facts.
    With `narrow`, each expert's first or second attribute is truly worth a twentieth of what they ranked it by.
    With `gaps`, the truth is what the experts would say of all the alternatives.
    """
    rng = np.random.default_rng(seed)
    worth = source(rng, seed, experts)
    importance = real_importance(rng, experts, worth.shape[1])
    lasting = seen = worth = worth[:, : importance.shape[1]]
    if worth.ndim == 4:
        lasting, seen = worth.mean(axis=3), worth[np.arange(experts), :, :, rng.integers(2, size=experts)]
    lasting, seen = _scaled(lasting), _scaled(seen)
    aversion = rng.uniform(0, 3, (*seen.shape[:2], 1))
    true_utilities, seen_utilities = np.expm1(-aversion * [lasting, seen]) / np.expm1(-aversion)
    felt = np.log(importance) + 0.3 * rng.normal(size=importance.shape)
    if narrow:
        importance[np.arange(experts), np.argsort(-felt)[:, rng.integers(2)]] /= 20

    own, shares = (importance[:, :, None] * true_utilities).sum(axis=1), 1 / np.arange(1, experts + 1)
    weights = shares / shares.sum() @ (own / own.sum(axis=1, keepdims=True))
    judges = gaps(rng, weights, experts) if gaps else np.ones(own.shape, dtype=bool)
    study = _study(seed, seen, felt, judges, measured)
    curves = np.zeros((*seen.shape[:2], study.size + 1))
    np.put_along_axis(curves, panel_of(study).levels, seen_utilities * judges[:, None], axis=2)
    curves = np.maximum.accumulate(curves, axis=2)  # no question mentions a level that holds nothing
    return Case(study, curves, importance, weights)
