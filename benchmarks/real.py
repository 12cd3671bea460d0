"""How often the leader is the true best, after how many questions, and whether its stated chance is true.

python -m benchmarks.real [PART ...] [--studies N] [--first-seed S] [--workers W]
"""

import argparse
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from benchmarks import real_studies
from benchmarks.real_studies import Case, Source, case
from opapr_core import Study, certify, next_question
from opapr_core.bayes.chances import NEAR, chances
from opapr_core.study import Choice, Question
from opapr_core.study.fields import Floats, FrozenDict
from opapr_core.study.settings import QUESTION_PLANS

FIRST_SEED = 100_000
"""The prior and the rule were tuned on seeds below 10,000."""

Columns = dict[str, Floats]
"""The fields of `Outcome`, and whether the leader was `right`, for each study."""


@dataclass(frozen=True)
class Trial:
    """One row of a table: who answers what, and how.

    `weighting` is the exponent of Tversky and Kahneman's weighting of probabilities; below 1 it overweights certainty.
    """

    label: str
    plan: Mapping[str, Any] = field(default_factory=lambda: FrozenDict(QUESTION_PLANS["fastest"]))
    studies: int = 200
    experts: int = 1
    source: Source = real_studies.real
    measured: bool = False
    noise: float = 0.06
    weighting: float = 1.0
    by_worst_case: bool = False


@dataclass(frozen=True)
class Outcome:
    """Of one study. `called` is settled, or certain for a worst-case leader, which has no `stated` chance or ranges."""

    questions: float
    shortfall: float
    called: bool
    stated: float = np.nan
    covered: float = np.nan
    seconds: float = 0.0


def noisy_choice(curve: Floats, question: Question, trial: Trial, rng: np.random.Generator) -> Choice:
    low, sure, high = curve[list(question.levels)]
    ratio = (sure - low) / (high - low) if high > low else 0.5
    p, g = question.p, trial.weighting
    felt = p**g / (p**g + (1 - p) ** g) ** (1 / g)
    return "gamble" if rng.random() < 0.05 + 0.9 / (1 + np.exp((ratio - felt) / trial.noise)) else "sure"


def _answered(truth: Case, trial: Trial, rng: np.random.Generator) -> Study:
    """The experts come one after another: each submits their rankings, and answers all that they are asked."""
    study = truth.study.with_elicitation(**trial.plan)
    study = replace(study, experts=tuple(replace(expert, submitted=False) for expert in study.experts))
    for expert, curves in zip(study.expert_names, truth.curves, strict=True):
        study = study.put(replace(study.expert(expert), submitted=True))
        while question := next_question(study, expert):
            curve = curves[study.attribute_names.index(question.attribute)]
            study = study.with_answer(expert, question, noisy_choice(curve, question, trial, rng))
    return study


def simulate(trial: Trial, seed: int) -> Outcome:
    truth = case(trial.source, seed, trial.experts, measured=trial.measured)
    start = time.process_time()
    study = _answered(truth, trial, np.random.default_rng([seed, 1]))
    seconds = time.process_time() - start
    questions = sum(len(expert.history()) for expert in study.experts) / trial.experts
    shortfalls = dict(zip(study.alternative_names, 1 - truth.weights / truth.weights.max(), strict=True))
    if trial.by_worst_case:
        proof = certify(study)
        return Outcome(questions, shortfalls[proof.leader], proof.certain, seconds=seconds)
    found = chances(study)
    low, high = np.array(list(found.ranges.values())).T
    covered = float(np.mean((low - 1e-6 <= truth.weights) & (truth.weights <= high + 1e-6)))
    return Outcome(questions, shortfalls[found.leader], found.settled, found.best[found.leader], covered, seconds)


def _outcomes(trial: Trial, first_seed: int, workers: int | None) -> Columns:
    with ProcessPoolExecutor(workers) as pool:
        found = list(pool.map(partial(simulate, trial), range(first_seed, first_seed + trial.studies), chunksize=2))
    columns = {key: np.array([vars(outcome)[key] for outcome in found], dtype=float) for key in vars(found[0])}
    return columns | {"right": (columns["shortfall"] < 1e-9).astype(float)}


def _share(values: Floats) -> str:
    return "" if np.isnan(values).any() else f"{values.mean():.1%}"


_HEADINGS = (
    "| | studies | questions each: median, mean | leader is the true best | stated chance | mean shortfall "
    "| called | of those, over 1% short | 90% ranges hold | CPU a question |\n" + "|---" * 10 + "|"
)


def _row(trial: Trial, found: Columns) -> str:
    questions, short = found["questions"], found["shortfall"][found["called"] > 0] > NEAR
    cells = [
        trial.label,
        trial.studies,
        f"{np.median(questions):g}, {questions.mean():.1f}",
        _share(found["right"]),
        _share(found["stated"]),
        f"{found['shortfall'].mean():.2%}",
        len(short),
        f"{short.sum()} ({short.mean():.1%})" if len(short) else "",
        _share(found["covered"]),
        f"{1000 * found['seconds'].sum() / questions.sum() / trial.experts:.1f} ms" if questions.any() else "",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def _calibration(results: dict[str, Columns]) -> Iterator[str]:
    """Each cell has the mean stated chance, the share that was right, and the number of studies."""
    yield "\n| leader's stated chance | " + " | ".join(results) + " |"
    yield "|---" * (len(results) + 1) + "|"
    for low, high in pairwise((0, 0.6, 0.8, 0.9, 0.95, 1)):
        cells = []
        for found in results.values():
            within = (low < found["stated"]) & (found["stated"] <= high)
            stated, right = found["stated"][within], found["right"][within]
            cells.append(f"{stated.mean():.0%}, {right.mean():.0%} of {within.sum()}" if within.any() else "")
        yield f"| {low:.0%} to {high:.0%} | " + " | ".join(cells) + " |"


_DEFAULT = FrozenDict(QUESTION_PLANS["default"])
_NONE, _RANDOM, _FOCUSED = (
    FrozenDict({"questions": 0}),
    FrozenDict({"questions": 5}),
    FrozenDict({"strategy": "focused"}),
)
_MATRICES = real_studies.matrices

PARTS: dict[str, list[Trial]] = {
    "one": [Trial("up to 30 adaptive", studies=600), Trial("the app's default", _DEFAULT, 600)],
    "five": [Trial("up to 30 adaptive", studies=1000, experts=5)],
    "one_before": [
        Trial("no questions, worst case", _NONE, 600, by_worst_case=True),
        Trial("`random`, worst case", _RANDOM, 600, by_worst_case=True),
        Trial("`focused`, worst case", _FOCUSED, 600, by_worst_case=True),
    ],
    "one_random": [Trial("`random`, chances", _RANDOM, 600)],
    "five_before": [
        Trial("`random`, worst case", _RANDOM, 1000, experts=5, by_worst_case=True),
        Trial("`focused`, worst case", _FOCUSED, 1000, experts=5, by_worst_case=True),
    ],
    "answers": [Trial("noise 0.15", noise=0.15), Trial("certainty overweighted", weighting=0.61)],
    "shapes": [
        Trial("one star", source=real_studies.one_star),
        Trial("two camps", source=real_studies.two_camps),
        Trial("a long tail", source=real_studies.long_tail),
    ],
    "measured": [Trial("matrices, with their values", studies=600, source=_MATRICES, measured=True)],
}
_CALIBRATED = ("one", "five")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.real", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--studies", type=int, help="for each row, in place of its own number")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--workers", type=int, help="processes; by default one for each core")
    options = parser.parse_args()
    if unknown_name_problems := [name for name in options.parts if name not in PARTS]:
        parser.error(f"No part is called {unknown_name_problems[0]}. There are: {', '.join(PARTS)}")
    for name in options.parts or PARTS:
        print(f"\n{name}\n{_HEADINGS}")
        results = {}
        for listed in PARTS[name]:
            trial = replace(listed, studies=options.studies or listed.studies)
            results[trial.label] = _outcomes(trial, options.first_seed, options.workers)
            print(_row(trial, results[trial.label]), flush=True)
        if name in _CALIBRATED:
            print("\n".join(_calibration(results)), flush=True)


if __name__ == "__main__":
    main()
