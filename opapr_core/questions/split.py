"""The random utility split (Section 3.5): a question whose odds halve what is still possible."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from opapr_core.cache import cached
from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.utility_set import Triple, UtilitySet
from opapr_core.study import Answer, Question, Study, limits

_INSIDE = 1e-6
LEAST_RISE = 1e-4
_QUICK_DRAWS = 12


def odds(curves: UtilitySet, asked: tuple[Answer, ...], triple: Triple) -> float | None:
    """Return the p that halves this triple's range, in whole percent, or None if the triple cannot be asked.

    A skipped triple is not put again. Nor is a question that was answered `same`, whose range stays centred on p.
    """
    earlier = [answer for answer in asked if answer.levels == triple]
    if any(answer.choice == "skip" for answer in earlier) or not curves.can_rise(triple[0], triple[2], LEAST_RISE):
        return None
    if (span := curves.ratio_range(triple)) is None:
        return None
    p = math.floor(50 * (span[0] + span[1]) + 0.5 + 1e-7) / 100  # halves go up, allowing 1e-9 of noise in p
    return p if span[0] + _INSIDE < p < span[1] - _INSIDE and all(answer.p != p for answer in earlier) else None


def whole_scale_draws(curves: UtilitySet, held: tuple[int, ...], rng: np.random.Generator) -> Iterator[Triple]:
    """Yield each (0, x, R) once, drawing x in proportion to the band's width there."""
    lower, upper = curves.band
    width = np.round(upper - lower, 9)  # so that rounding noise never decides a draw
    levels = np.array([level for level in held if width[level] > 0], dtype=int)
    for level in levels[np.argsort(rng.exponential(size=levels.size) / width[levels], kind="stable")]:
        yield 0, int(level), curves.size


def paper_draws(curves: UtilitySet, held: tuple[int, ...], rng: np.random.Generator) -> Iterator[Triple]:
    """Draw three distinct levels, uniformly, until every triple that might be asked has come up."""
    if len(held) < 3:
        return
    for _ in range(min(_QUICK_DRAWS, math.comb(len(held), 3))):
        low, sure, high = sorted(rng.choice(held, 3, replace=False).tolist())
        yield low, sure, high
    # Most draws fail, so go through them all, but first drop those whose range the band shows to be too narrow.
    lower, upper = curves.band
    triples = np.fromiter(combinations(held, 3), dtype=np.dtype((np.int16, 3)))
    low, sure, high = triples.T
    most = np.minimum((upper[sure] - lower[low]) / np.maximum(lower[high] - lower[low], 1e-12), 1)
    marks = np.array(curves.scale.marks)
    straight = (marks[sure] - marks[low]) / np.maximum(marks[high] - marks[low], 1e-12)
    least = np.maximum((lower[sure] - upper[low]) / np.maximum(upper[high] - upper[low], 1e-12), straight)
    holds_a_percent = np.floor(100 * (least + _INSIDE / 2)) < np.floor(100 * (most - _INSIDE / 2))
    for triple in rng.permutation(triples[holds_a_percent & (lower[low] < 1 - LEAST_RISE)]):
        yield int(triple[0]), int(triple[1]), int(triple[2])


@cached
def _split(
    curves: UtilitySet, held: tuple[int, ...], asked: tuple[Answer, ...], paper_only: bool, seed: tuple[int, ...]
) -> tuple[int, int, int, float] | None:
    rng = np.random.default_rng([*seed, len(asked)])
    draws = [whole_scale_draws, paper_draws]
    for draw in [paper_draws] if paper_only else draws[:: -1 if len(asked) % 2 else 1]:
        for triple in draw(curves, held, rng):
            if (p := odds(curves, asked, triple)) is not None:
                return *triple, p
    return None


def has_room(study: Study, expert: str, attribute: str) -> bool:
    """Return True if one more answer on this curve could be stored."""
    return len(study.expert(expert).answers.get(attribute, ())) < limits.ANSWERS


def split_on(study: Study, expert: str, attribute: str) -> Question | None:
    """Draw a random split question on one attribute, or None if no triple is left."""
    if not has_room(study, expert, attribute):
        return None
    found = _split(
        checked_set(study, expert, attribute),
        tuple(study.holders(expert, attribute)),
        study.counting(expert).asked(attribute),
        study.elicitation.strategy == "paper",
        (study.elicitation.seed, study.expert_names.index(expert), study.attribute_names.index(attribute)),
    )
    return Question(attribute, *found) if found else None


def split_question(study: Study, expert: str) -> Question | None:
    """Choose the next question of `random` or `paper`: attribute by attribute, the expert's most important first."""
    person = study.counting(expert)
    for attribute in study.ranked_attributes(expert):
        if len(person.asked(attribute)) < study.elicitation.questions and (found := split_on(study, expert, attribute)):
            return found
    return None
