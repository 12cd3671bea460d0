"""How many questions each strategy needs for a certain winner, and how often that winner is wrong."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from opapr_core import Study, certify, next_question, utility
from opapr_core.examples.simulation import Truth, concave_curve, random_study, rising_curve, true_choice, true_curves
from opapr_core.questions.checks import check_question, mismatches
from opapr_core.questions.focused import decided
from opapr_core.questions.split import split_on
from opapr_core.study import Choice, Question
from opapr_core.study.fields import Floats
from opapr_core.weights.solve import weigh

STUDIES = 100
_ATTRIBUTES, _ALTERNATIVES, _EACH = 6, 10, 20
_MOST = _ATTRIBUTES * _EACH


@dataclass(frozen=True)
class Run:
    """`questions` is per expert, and infinite if the winner never became certain. `width` is the band's at the end."""

    questions: float
    width: float
    wrong: bool
    flagged: bool


def _question(study: Study, expert: str, turn: int) -> Question | None:
    """The split strategies go round the attributes here, which is kinder to them than finishing each in turn."""
    if study.elicitation.strategy == "focused":
        return next_question(study, expert)
    names = study.ranked_attributes(expert)
    return split_on(study, expert, names[turn % len(names)])


def true_weights(study: Study, truth: Truth) -> Floats:
    return weigh(study, np.array([list(curves.values()) for curves in truth.values()])).totals


def simulate(
    seed: int,
    strategy: str,
    experts: int = 1,
    flips: float = 0,
    draw: Callable[[np.random.Generator, int], Floats] = concave_curve,
) -> Run:
    rng = np.random.default_rng(seed)
    study = random_study(rng, experts, _ATTRIBUTES, _ALTERNATIVES)
    study, truth = study.with_elicitation(strategy=strategy, questions=_EACH, seed=seed), true_curves(study, rng, draw)

    def answer(study: Study, expert: str, question: Question) -> Study:
        choice = true_choice(truth[expert][question.attribute], question)
        other: Choice = "gamble" if choice == "sure" else "sure"
        return study.with_answer(expert, question, other if rng.random() < flips else choice)

    for turn in range(_MOST):
        if decided(study):
            break
        for expert in study.expert_names:
            if question := _question(study, expert, turn):
                study = answer(study, expert, question)
    found, weights = certify(study), true_weights(study, truth)
    count = sum(len(expert.history()) for expert in study.experts) / experts
    bands = [utility(study, expert, name) for expert in study.expert_names for name in study.attribute_names]
    width = float(np.mean([(band.upper - band.lower)[1:-1] for band in bands]))
    wrong = found.certain and weights[study.alternative_names.index(found.leader)] < weights.max() - 1e-9
    study = replace(study, elicitation=replace(study.elicitation, checks=2))
    for expert in study.expert_names:
        while question := check_question(study, expert):
            study = answer(study, expert, question)
    return Run(count if found.certain else np.inf, width, bool(wrong), bool(mismatches(study)))


def _runs(strategy: str, **options: object) -> list[Run]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(partial(simulate, strategy=strategy, **options), range(STUDIES)))  # type: ignore[arg-type]


def _count(questions: float) -> str:
    return f"{questions:g}" if questions <= _MOST else f"over {_MOST}"


def strategies() -> None:
    print(
        "\n| experts | strategy | median questions each | quartiles | certain | wrong | band's mean width at the end |"
    )
    print("|---|---|---|---|---|---|---|")
    for experts in (1, 5):
        for strategy in ("focused", "random", "paper"):
            runs = _runs(strategy, experts=experts)
            counts = np.array([min(run.questions, 1e9) for run in runs])
            low, middle, high = map(_count, np.percentile(counts, [25, 50, 75]).round(1))
            facts = f"{(counts <= _MOST).sum()} of {STUDIES} | {sum(run.wrong for run in runs)}"
            width = np.mean([run.width for run in runs])
            print(f"| {experts} | `{strategy}` | {middle} | {low} to {high} | {facts} | {width:.2f} |", flush=True)


def mistakes() -> None:
    print("\n| experts | their answers | certain winner is wrong | of those, flagged by two checks each |")
    print("|---|---|---|---|")
    cases: dict[str, dict[str, object]] = {
        "5% flipped": {"flips": 0.05},
        "10% flipped": {"flips": 0.1},
        "truthful, not concave": {"draw": rising_curve},
    }
    for experts in (1, 5):
        for name, options in cases.items():
            certain = [run for run in _runs("focused", experts=experts, **options) if run.questions <= _MOST]
            wrong = [run for run in certain if run.wrong]
            print(
                f"| {experts} | {name} | {len(wrong)} of {len(certain)} | {sum(run.flagged for run in wrong)} |",
                flush=True,
            )
