"""Simulated studies whose true utilities and importance come from real scores and real people's weights.

The real scores stand in for utilities: nobody in them answered a lottery, and the panels scored intensity, not liking.
docs/chances.md describes the folder that holds them.
"""

import csv
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from opapr_core import Study
from opapr_core.examples.simulation import ranks_by
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of

FOLDER = Path(os.environ.get("OPAPR_REAL_SCORES", Path(__file__).resolve().parents[2] / "shared" / "real"))
ATTRIBUTES, ALTERNATIVES = 6, 10

Source = Callable[[np.random.Generator, int, int], Floats]
"""From a generator, the study's number and the number of experts to the worth x, of shape (I, J, R), above 0."""


@dataclass(frozen=True, eq=False)
class Case:
    """`curves`, of shape (I, J, R + 1), `importance` (I, J) and the alternatives' `weights` are the true ones."""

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
def _panel(number: int) -> Floats:
    """Scores by judge, attribute and item. A judge with a score missing is left out."""
    *labels, scores = zip(*_files("panels")[number], strict=True)
    places = tuple(np.unique(column, return_inverse=True)[1] for column in labels)
    table = np.full([axis.max() + 1 for axis in places], np.nan)
    table[places] = np.array(scores, dtype=float)
    complete: Floats = table[~np.isnan(table).any(axis=(1, 2))]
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
    chosen = [rng.permutation(size)[:count] for size, count in zip(table.shape, most, strict=True)]
    part: Floats = table[np.ix_(*chosen)]
    return part


def panels(rng: np.random.Generator, number: int, experts: int) -> Floats:
    scores = _panel(number % len(_files("panels")))
    worth: Floats = scores - scores.min() + 0.02 * np.ptp(scores)
    return _some(rng, worth, experts, ATTRIBUTES, ALTERNATIVES)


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


def _ranking(names: list[str], worth: Floats) -> dict[str, int]:
    return dict(zip(names, (1 + (worth[None, :] > worth[:, None]).sum(axis=1)).tolist(), strict=True))


def real_importance(rng: np.random.Generator, experts: int, attributes: int) -> Floats:
    """The weights of some people from one file, on as many of its columns as there are attributes, or on all."""
    people = _people(int(rng.integers(len(_files("weights")))))
    people = people[:, rng.permutation(people.shape[1])[:attributes]]
    shares = rng.permutation(people[people.any(axis=1)])[:experts]
    importance: Floats = np.maximum(shares / shares.sum(axis=1, keepdims=True), 0.01)
    return importance


def case(source: Source, seed: int, experts: int = 1, *, measured: bool = False, narrow: bool = False) -> Case:
    """With `measured`, the study holds the first expert's worths as values, which suits a source of shared facts.

    With `narrow`, each expert's first or second attribute is truly worth a twentieth of what they ranked it by.
    """
    rng = np.random.default_rng(seed)
    worth = source(rng, seed, experts)
    importance = real_importance(rng, experts, worth.shape[1])
    worth = worth[:, : importance.shape[1]]
    worth = (worth / worth.max(axis=2, keepdims=True)).round(12)
    aversion = rng.uniform(0, 3, (*worth.shape[:2], 1))
    utilities = np.expm1(-aversion * worth) / np.expm1(-aversion)
    felt = np.log(importance) + 0.3 * rng.normal(size=importance.shape)
    if narrow:
        importance[np.arange(experts), np.argsort(-felt)[:, rng.integers(2)]] /= 20

    criteria, options = [f"C{j + 1}" for j in range(worth.shape[1])], [f"A{k + 1}" for k in range(worth.shape[2])]
    attributes: list[dict[str, Any]] = [{"name": name} for name in criteria]
    people: list[dict[str, Any]] = []
    for i, lists in enumerate(worth):
        order = ranks_by(criteria, -felt[i])
        rankings = {name: _ranking(options, row) for name, row in zip(criteria, lists, strict=True) if not measured}
        people.append({"name": f"E{i + 1}", "rank": i + 1, "attribute_ranks": order, "alternative_ranks": rankings})
    if measured:
        for attribute, row in zip(attributes, worth[0].tolist(), strict=True):
            attribute |= {"values": dict(zip(options, row, strict=True)), "better": "higher", "useless": 0}
    data = {"attributes": attributes, "alternatives": [{"name": name} for name in options], "experts": people}
    study = Study.from_dict({"format": 2, "title": "Simulated study", **data, "elicitation": {"seed": seed}})

    curves = np.zeros((*worth.shape[:2], study.size + 1))
    np.put_along_axis(curves, panel_of(study).levels, utilities, axis=2)
    curves = np.maximum.accumulate(curves, axis=2)  # no question mentions a level that holds nothing
    own = (importance[:, :, None] * utilities).sum(axis=1)
    return Case(study, curves, importance, panel_of(study).shares @ (own / own.sum(axis=1, keepdims=True)))
