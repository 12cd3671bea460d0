"""What the benchmarks share."""

import gc
import time
from collections.abc import Callable
from dataclasses import replace
from functools import _lru_cache_wrapper
from statistics import median

import numpy as np

from opapr_core import Study, next_question
from opapr_core.examples.simulation import random_study, true_choice, true_curves
from opapr_core.study import Expert


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median time of a call."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def forget() -> None:
    """Empty the engine's caches, so that what follows is really computed."""
    for thing in gc.get_objects():
        if isinstance(thing, _lru_cache_wrapper) and thing.__wrapped__.__module__.startswith("opapr_core"):
            thing.cache_clear()


def answered_study(experts: int, attributes: int, alternatives: int, questions: int = 5) -> Study:
    """A simulated panel that has answered every question truthfully."""
    rng = np.random.default_rng(1)
    study = random_study(rng, experts, attributes, alternatives).with_elicitation(questions=questions)
    people: list[Expert] = []
    for expert, curves in true_curves(study, rng).items():
        own = replace(study, experts=(study.expert(expert),)).with_elicitation(seed=len(people))
        while question := next_question(own, expert):
            own = own.with_answer(expert, question, true_choice(curves[question.attribute], question))
        people += own.experts
    return replace(study, experts=tuple(people))


def line(work: str, measured: str, target: str, met: bool | None = None) -> None:
    print(f"| {work} | {measured} | {target}{'' if met is None else ', met' if met else ', MISSED'} |", flush=True)
