"""What the benchmarks share."""

import gc
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import _lru_cache_wrapper
from statistics import median

import numpy as np
import psutil

from benchmarks.harness import Server
from opapr_core import Question, Study, cache, next_question, solve
from opapr_core.examples.simulation import random_study, true_choice, true_curves
from opapr_core.study import Expert

_SETTINGS: dict[str, dict[str, object]] = {
    "random": {"questions": 5},
    "tradeoffs": {"questions": 0, "tradeoffs": 20, "confidence": 0.9999},
    "adaptive": {"questions": 0, "adaptive": 30, "confidence": 0.9999},
    "focused": {"strategy": "focused", "questions": 5},
}
PLANS = tuple(_SETTINGS)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median time of a call."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def run_command(*words: str) -> tuple[float, float, bool]:
    """Run `opapr`. Gives the seconds, peak resident megabytes, and whether progress was shown."""
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(
        [sys.executable, "-m", "opapr_core.cli", *words], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as run:
        watched = psutil.Process(run.pid)
        while run.poll() is None:
            peak = max(peak, watched.memory_info().rss)
            time.sleep(0.01)
        log = run.communicate()[1].decode()
    if run.returncode:
        raise RuntimeError(log)
    return time.perf_counter() - start, peak / 2**20, "Working" in log


def forget() -> None:
    """Empty the engine's caches, so that what follows is really computed."""
    cache.clear()
    for thing in gc.get_objects():
        if type(thing) is _lru_cache_wrapper and thing.__wrapped__.__module__.startswith("opapr_core"):
            thing.cache_clear()


def answered_study(experts: int, attributes: int, alternatives: int, questions: int = 5) -> Study:
    """A simulated panel that has answered every question truthfully."""
    rng = np.random.default_rng(1)
    study = random_study(rng, experts, attributes, alternatives).with_elicitation(questions=questions)
    people: list[Expert] = []
    for expert, curves in true_curves(study, rng).items():
        own = replace(study, experts=(study.expert(expert),)).with_elicitation(seed=len(people))
        while isinstance(question := next_question(own, expert), Question):
            own = own.with_answer(expert, question, true_choice(curves[question.attribute], question))
        people += own.experts
    return replace(study, experts=tuple(people))


def open_race(plan: str, experts: int, attributes: int = 6, alternatives: int = 10, seed: int = 4) -> Study:
    """A simulated panel that has ranked and is yet to answer. Its race stays open, so that every plan keeps asking.

    To that end the experts come in pairs of equal importance, who rank alike but for swapping the two best overall.
    """
    study = random_study(np.random.default_rng(seed), experts, attributes, alternatives)
    first, second = solve(study).alternatives.nlargest(2).index
    swap, data = {first: second, second: first}, study.to_dict()
    for one, other in zip(data["experts"][::2], data["experts"][1::2], strict=False):
        other["rank"], other["attribute_ranks"] = one["rank"], one["attribute_ranks"]
        other["alternative_ranks"] = {
            attribute: {swap.get(name, name): rank for name, rank in ranks.items()}
            for attribute, ranks in one["alternative_ranks"].items()
        }
    return Study.from_dict(data).with_elicitation(**_SETTINGS[plan], seed=seed)


def seated(server: Server, study: Study) -> list[str]:
    """Store the study, take each expert past the welcome, and return their tokens."""
    analyst = server.analyst()
    record = analyst.open(analyst.create(study))
    for name in study.expert_names:
        analyst.seat(record, name).start()
    return [str(token) for token in record.tokens.values()]


def line(work: str, measured: str, target: str, met: bool | None = None) -> None:
    outcome = {None: "", True: ", met", False: ", MISSED"}[met]
    print(f"| {work} | {measured} | {target}{outcome} |", flush=True)
