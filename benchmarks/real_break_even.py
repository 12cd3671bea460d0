"""How much of a clear lead is left once the runner-up is given its break-even value.

python -m benchmarks.real_break_even [STUDIES] [FIRST_SEED]
"""

import sys
from collections.abc import Iterator

import numpy as np

from benchmarks.real import FIRST_SEED, Trial, answered
from benchmarks.real_studies import case, matrices
from opapr_core import Study, recommend
from opapr_core.bayes.break_even import break_evens
from opapr_core.study.settings import QUESTION_PLANS

_CLEAR = 0.03
"""A lead is clear if it is at least this share of the leader's weight."""
_PLANS = {
    "no questions": {"questions": 0},
    "fastest": QUESTION_PLANS["fastest"],
    "the default": QUESTION_PLANS["default"],
}


def gaps_left(study: Study) -> Iterator[tuple[bool, float]]:
    """Enter each of the runner-up's break-even values. Yield whether it was beyond those seen, and the gap left."""
    before = recommend(study)
    leader, rival = sorted(before.weights, key=lambda name: -before.weights[name])[:2]
    gap = before.weights[leader] - before.weights[rival]
    for point in break_evens(before, [rival] if gap >= _CLEAR * before.weights[leader] else []):
        after = recommend(study.with_alternative(rival, values={point.attribute: point.value})).weights
        yield point.is_beyond_seen, abs(after[leader] - after[rival]) / gap


def main(studies: int = 100, first_seed: int = FIRST_SEED) -> None:
    print("| plan | values | share of the gap left: median, 90th percentile | the same, beyond the values seen |")
    print("|---" * 4 + "|")
    for label, plan in _PLANS.items():
        rows: list[tuple[bool, float]] = []
        for seed in range(first_seed, first_seed + studies):
            truth = case(matrices, seed, measured=True)
            rows += gaps_left(answered(truth, Trial(label, plan), np.random.default_rng([seed, 1])))
        is_beyond, left = np.array(rows).T
        cells = ["{:.0%}, {:.0%}".format(*np.quantile(some, [0.5, 0.9])) for some in (left, left[is_beyond > 0])]
        print(f"| {label} | {len(left)} | {cells[0]} | {cells[1]} of {is_beyond.sum():.0f} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
