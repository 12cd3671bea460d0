"""The engine against general solvers, and as studies grow."""

import tempfile
import time
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from benchmarks import reference
from benchmarks.common import answered_study, forget, line, run_command, seconds
from opapr_core import Question, Study, certify, next_question, recommend, save_study, solve, utility
from opapr_core.bayes.break_even import break_evens
from opapr_core.examples.simulation import random_study, true_choice, true_curves


def _slow_step(study: Study, question: Question) -> None:
    """The worst case, the band at the 9 inner levels, and the question's range: 21 fresh problems."""
    answers, unit = study.experts[0].answers["C1"], np.eye(11)
    for vector in (np.ones(11), *unit[1:-1], *-unit[1:-1]):
        reference.least(10, 1.0, answers, vector)
    for sign in (1, -1):
        reference.ratio(10, 1.0, answers, question.levels, sign)


def step() -> None:
    ours, theirs = [], []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        study = random_study(rng, 1, 1, 10).with_elicitation(questions=6, seed=seed)
        curve, question = true_curves(study, rng)["E1"]["C1"], next_question(study, "E1")
        steps: list[tuple[Study, object]] = []
        forget()
        while isinstance(question, Question) and len(steps) < 5:
            choice, start = true_choice(curve, question), time.perf_counter()
            study = study.with_answer("E1", question, choice)
            utility(study, "E1", "C1")
            question = next_question(study, "E1")
            ours.append(time.perf_counter() - start)
            steps.append((study, question))
        theirs += [seconds(lambda: _slow_step(s, q)) for s, q in steps if isinstance(q, Question)]  # noqa: B023
    fast, slow = median(ours), median(theirs)
    text = f"{slow / fast:.0f}× as fast ({1e3 * fast:.2f} ms against {1e3 * slow:.0f} ms)"
    line("one answer step at R=10, against fresh cvxpy problems", text, "30×", slow / fast >= 30)


def _from_nothing(data: dict[str, Any]) -> float:
    forget()
    return seconds(lambda: solve(Study.from_dict(data)).alternatives)


def weights() -> None:
    """From a plain dict to the alternatives' weights, with every cache empty."""
    robust = answered_study(20, 10, 30)
    classic = robust.with_model(method="classic")
    slow = seconds(lambda: reference.classic(classic), 3)
    fast = median(_from_nothing(classic.to_dict()) for _ in range(9))
    text = f"{1e3 * fast:.0f} ms; its literal LP takes SciPy's HiGHS {1e3 * slow:.0f} ms, {slow / fast:.0f}× as long"
    line("a dict to classic weights at 20×10×30", text, "")
    took = median(_from_nothing(robust.to_dict()) for _ in range(9))
    line("a dict to robust weights at 20×10×30, five answers per curve", f"{1e3 * took:.0f} ms", "")


def _cost(study: Study) -> tuple[float, float]:
    """The time and peak memory of solving and certifying from nothing."""
    forget()
    took = seconds(lambda: certify(replace(study)))
    forget()
    tracemalloc.start()
    certify(replace(study))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return took, peak


def scaling() -> None:
    """The sizes take turns, so that a busy moment on the machine slows them all."""
    studies = [answered_study(*shape) for shape in ((5, 5, 10), (50, 5, 10), (5, 50, 10))]
    base, *tenfold = np.median([[_cost(study) for study in studies] for _ in range(15)], axis=0)
    for what, cost in zip(("experts", "attributes"), tenfold, strict=True):
        slower, larger = cost / base
        text = f"{slower:.1f}× the time, {larger:.1f}× the memory"
        line(f"ten times the {what}, from 5×5×10", text, "at most 12×", max(slower, larger) <= 12)


def _recommending(study: Study) -> float:
    forget()
    return seconds(lambda: recommend(replace(study)).to_dict())


def slips() -> None:
    """Time `recommend` against the same study with exact rankings, which skips the step for slips.

    Nobody has answered, so that no sampling hides the step's cost. Every cache is empty.
    """
    for shape, repeats in ((5, 6, 10), 31), ((50, 20, 100), 5), ((2000, 10, 10), 3):
        study = random_study(np.random.default_rng(1), *shape)
        exact = study.with_elicitation(reliability=1)
        ours, plain = np.median([[_recommending(one) for one in (study, exact)] for _ in range(repeats)], axis=0)
        text = f"{ours / plain:.2f}× the time at `reliability` 1 ({1e3 * ours:.0f} ms against {1e3 * plain:.0f} ms)"
        with tempfile.TemporaryDirectory() as folder:
            save_study(study, path := Path(folder) / "study.json")
            peak = run_command("recommend", str(path), "--json")[1]
        work = f"`recommend` at {'×'.join(map(str, shape))}"
        line(work, f"{text}; the command takes {peak:.0f} MB", "1.5×, under 1 GB", ours <= 1.5 * plain and peak < 1024)


def break_even_cost() -> None:
    """Time three rivals' break-even values on every attribute against one `recommend` with every cache empty.

    All the attributes are measured and nobody has answered, which is the worst case.
    """
    for shape, repeats in ((5, 6, 10), 31), ((50, 20, 100), 5), ((2000, 10, 10), 3):
        rng = np.random.default_rng(1)
        data = random_study(rng, *shape).to_dict()
        data["format"] = 2
        for attribute in data["attributes"]:
            attribute |= {
                "values": {item["name"]: rng.uniform(1, 9) for item in data["alternatives"]},
                "better": "lower",
            }
        study = Study.from_dict(data | {"experts": [expert | {"alternative_ranks": {}} for expert in data["experts"]]})
        whole, result = median(_recommending(study) for _ in range(repeats)), recommend(study)
        rivals = sorted(result.weights, key=result.weights.__getitem__, reverse=True)[1:4]
        ours = seconds(partial(break_evens, result, rivals), repeats)
        text = f"{ours / whole:.2f}× one `recommend` ({1e3 * ours:.0f} ms against {1e3 * whole:.0f} ms)"
        line(f"three rivals' break-even values at {'×'.join(map(str, shape))}", text, "1×", ours <= whole)


def large() -> None:
    with tempfile.TemporaryDirectory() as folder:
        save_study(answered_study(50, 20, 100), path := Path(folder) / "large.json")
        for command, *more in (["solve"], ["certify"], ["recommend"], ["report", "-o", f"{folder}/large.pdf"]):
            took, peak, shown = run_command(command, str(path), *more)
            text = f"{peak:.0f} MB, {took:.0f} s, {'with' if shown else 'without'} progress"
            line(f"`opapr {command}` at 50×20×100, five answers per curve", text, "under 1 GB", peak < 1024)
