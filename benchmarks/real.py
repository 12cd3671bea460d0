"""How often the leader is the true best, after how many questions, and whether its stated chance is true.

python -m benchmarks.real [PART ...] [--studies N] [--first-seed S] [--workers W]
"""

import argparse
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import expit

from benchmarks import real_studies
from benchmarks.real_studies import Case, Gaps, Source, case
from opapr_core import Study, next_question, solve
from opapr_core.bayes.chances import NEAR, Chances
from opapr_core.bayes.recommendation import recommend
from opapr_core.examples.simulation import true_gains
from opapr_core.study import Choice, Question
from opapr_core.study.fields import Floats, FrozenDict
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.study.tradeoffs import TradeOff, TradeOffChoice

FIRST_SEED = 200_000
"""The prior and the rule were tuned on seeds below 10,000."""

Columns = dict[str, Floats]
"""The fields of `Outcome`, and whether the leader was `right`, for each study."""


_DEFAULT, _FASTEST, _PAPER = (FrozenDict(QUESTION_PLANS[name]) for name in ("default", "fastest", "paper"))
_NO_QUESTIONS = FrozenDict({"questions": 0})


@dataclass(frozen=True)
class Trial:
    """One row of a table: who answers what, and how. `noise` multiplies the noise that the model expects.

    `by_worst_case` takes the leader from `solve`, and not from `recommend`. Where rankings are exact, the
    study says so with a `reliability` of 1. Where they `slip` or have `gaps`, it keeps the default.
    """

    label: str
    plan: Mapping[str, Any] = _FASTEST
    studies: int = 600
    experts: int = 1
    source: Source = real_studies.real
    measured: bool = False
    narrow: bool = False
    noise: float = 1.0
    by_worst_case: bool = False
    slips: bool = False
    gaps: Gaps | None = None


@dataclass(frozen=True)
class Outcome:
    """Of one study. A worst-case leader has no `stated` chance, is never `settled`, and has no ranges."""

    questions: float
    shortfall: float
    seconds: float
    settled: bool = False
    stated: float = np.nan
    covered: float = np.nan
    race_shortfall: float = np.nan
    race_stated: float = np.nan
    race_covered: float = np.nan
    """These three are of the race that questions follow, which allows for neither slips nor gaps."""


def _noisy_answer(
    truth: Case, i: int, question: Question | TradeOff, noise: float, rng: np.random.Generator
) -> Choice | TradeOffChoice:
    """The ith expert's answer. The model's numbers are repeated here, so that changing the engine cannot move them."""
    curves = dict(zip(truth.study.attribute_names, truth.curves[i], strict=True))
    if isinstance(question, Question):
        low, sure, high = curves[question.attribute][list(question.levels)]
        ratio = (sure - low) / (high - low) if high > low else 0.5
        return "gamble" if rng.random() < 0.05 + 0.9 * expit((question.p - ratio) / (0.06 * noise)) else "sure"
    g, h = true_gains(curves, dict(zip(curves, truth.importance[i], strict=True)), question)
    return "first" if rng.random() < 0.05 + 0.9 * expit((g - h) / (g + h) / (0.15 * noise)) else "second"


def answered(truth: Case, trial: Trial, rng: np.random.Generator) -> Study:
    """The experts come one after another: each submits their rankings, and answers all that they are asked."""
    study = truth.study.with_elicitation(**trial.plan, **({} if trial.slips or trial.gaps else {"reliability": 1}))
    study = replace(study, experts=tuple(replace(expert, submitted=False) for expert in study.experts))
    for i, expert in enumerate(study.expert_names):
        study = study.put(replace(study.expert(expert), submitted=True))
        while question := next_question(study, expert):
            study = study.with_answer(expert, question, _noisy_answer(truth, i, question, trial.noise, rng))
    return study


def simulate(trial: Trial, seed: int) -> Outcome:
    truth = case(trial.source, seed, trial.experts, measured=trial.measured, narrow=trial.narrow, gaps=trial.gaps)
    start = time.process_time()
    study = answered(truth, trial, np.random.default_rng([seed, 1]))
    seconds = time.process_time() - start
    questions = sum(len(expert.history()) + len(expert.tradeoffs) for expert in study.experts) / trial.experts
    shortfalls = dict(zip(study.alternative_names, 1 - truth.weights / truth.weights.max(), strict=True))
    if trial.by_worst_case:
        return Outcome(questions, shortfalls[str(solve(study).alternatives.idxmax())], seconds)

    def judged(chances: Chances) -> tuple[float, float, float]:
        low, high = np.array(list(chances.ranges.values())).T
        covered = float(np.mean((low - 1e-6 <= truth.weights) & (truth.weights <= high + 1e-6)))
        return shortfalls[chances.leader], chances.best[chances.leader], covered

    recommendation = recommend(study)
    shortfall, stated, covered = judged(recommendation)
    return Outcome(questions, shortfall, seconds, recommendation.settled, stated, covered, *judged(recommendation.race))


def _outcomes(trial: Trial, first_seed: int, workers: int | None) -> Columns:
    with ProcessPoolExecutor(workers) as pool:
        found = list(pool.map(partial(simulate, trial), range(first_seed, first_seed + trial.studies), chunksize=2))
    columns = {key: np.array([vars(outcome)[key] for outcome in found], dtype=float) for key in vars(found[0])}
    return columns | {f"{of}right": (columns[f"{of}shortfall"] < 1e-9).astype(float) for of in ("", "race_")}


def _share(values: Floats) -> str:
    return "" if np.isnan(values).any() else f"{values.mean():.1%}"


_HEADINGS = (
    "| | studies | questions each: median, mean | leader is the true best | stated chance | mean shortfall "
    "| stated 90% or more: right | settled: over 1% short | 90% ranges hold | CPU a question |\n" + "|---" * 10 + "|"
)


def _share_of(values: Floats) -> str:
    return f"{values.mean():.1%} of {len(values)}" if len(values) else ""


def _row(trial: Trial, found: Columns) -> str:
    questions, shortfall = found["questions"], found["shortfall"]
    cells = [
        trial.label,
        trial.studies,
        f"{np.median(questions):g}, {questions.mean():.1f}",
        _share(found["right"]),
        _share(found["stated"]),
        f"{shortfall.mean():.2%} ± {shortfall.std() / len(shortfall) ** 0.5:.2%}",
        _share_of(found["right"][found["stated"] >= 0.9]),
        _share_of((shortfall[found["settled"] > 0] > NEAR).astype(float)),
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


def _without_the_step(results: dict[str, Columns]) -> Iterator[str]:
    yield "\n| if rankings were taken as exact and gaps as average | right | stated | mean shortfall | ranges hold |"
    yield "|---" * 5 + "|"
    for label, found in results.items():
        shares = (_share(found[f"race_{key}"]) for key in ("right", "stated", "shortfall", "covered"))
        yield f"| {label} | " + " | ".join(shares) + " |"


_SECOND_SITTING = Trial("second sitting, one expert", source=real_studies.two_sittings, slips=True)
_MEASURED = Trial("fastest, measured values", source=real_studies.matrices, measured=True)

PARTS: dict[str, list[Trial]] = {
    "one": [Trial("the default", _DEFAULT), Trial("fastest")],
    "measured": [_MEASURED, replace(_MEASURED, label="the same, with a narrow attribute", narrow=True)],
    "five": [Trial("five experts, the default", _DEFAULT, 300, experts=5)],
    "slips": [
        _SECOND_SITTING,
        replace(_SECOND_SITTING, label="second sitting, five experts", studies=300, experts=5),
        Trial("gaps, random halves", studies=300, experts=5, gaps=real_studies.random_halves),
        Trial("gaps, two unequal halves", studies=300, experts=5, gaps=real_studies.unequal_halves),
    ],
    "paper": [
        Trial("the paper's plan, by worst case", _PAPER, by_worst_case=True),
        Trial("the paper's plan, by recommendation", _PAPER),
        Trial("five experts, the paper's plan, by worst case", _PAPER, 300, experts=5, by_worst_case=True),
        Trial("no questions, by recommendation", _NO_QUESTIONS),
    ],
    "noise": [Trial("the default, twice as noisy", _DEFAULT, noise=2), Trial("fastest, twice as noisy", noise=2)],
    "shapes": [
        Trial("one star", studies=200, source=real_studies.one_star),
        Trial("two camps", studies=200, source=real_studies.two_camps),
        Trial("a long tail", studies=200, source=real_studies.long_tail),
    ],
}
_CALIBRATED = ("one", "measured", "five", "slips")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.real", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--studies", type=int, help="for each row, in place of its own number")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--workers", type=int, help="processes; by default one for each core")
    options = parser.parse_args()
    if unknown := [name for name in options.parts if name not in PARTS]:
        parser.error(f"No part is called {unknown[0]}. There are: {', '.join(PARTS)}")
    for name in options.parts or PARTS:
        print(f"\n{name}\n{_HEADINGS}")
        results = {}
        for listed in PARTS[name]:
            trial = replace(listed, studies=options.studies or listed.studies)
            results[trial.label] = _outcomes(trial, options.first_seed, options.workers)
            print(_row(trial, results[trial.label]), flush=True)
        if name in _CALIBRATED:
            print("\n".join(_calibration(results)), flush=True)
        if name == "slips":
            print("\n".join(_without_the_step(results)), flush=True)


if __name__ == "__main__":
    main()
