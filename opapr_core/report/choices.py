"""What each expert would put first on their own, and whether the panel is split."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from opapr_core.report.breakdown import Breakdown
from opapr_core.report.table import Table
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import listed, ordinal

_ROWS = 8
_SPLIT = 1 / 3 - 1e-6
"""A panel is split when this share of its experts, or of their say, clearly prefers something to the leader."""
_CLEARLY = 0.01
"""An expert clearly prefers something else when the leader falls this far short of their own best."""


@dataclass(frozen=True)
class FirstChoice:
    """One expert's own first choices, the place that they give the panel's leader, and their share of the weight."""

    expert: str
    firsts: tuple[str, ...]
    place: int
    say: float


def first_choices(breakdown: Breakdown) -> list[FirstChoice]:
    """Every expert's own choice, the weightiest expert first."""
    own, names = breakdown.by_expert, breakdown.study.alternative_names
    is_first = own >= own.max(axis=1, keepdims=True) - breakdown.tie
    places = 1 + (own > own[:, [breakdown.leader]] + breakdown.tie).sum(axis=1)
    says = breakdown.weights.sum(axis=(1, 2))
    choices = [
        FirstChoice(expert, tuple(names[k] for k in np.flatnonzero(is_first[i])), int(places[i]), float(says[i]))
        for i, expert in enumerate(panel_of(breakdown.study).names)
    ]
    return sorted(choices, key=lambda choice: -round(choice.say, 7))


def is_split(breakdown: Breakdown) -> bool:
    """Whether a third of the experts, by number or by say, clearly prefer another alternative to the leader."""
    own = breakdown.by_expert
    dissents = own[:, breakdown.leader] < (1 - _CLEARLY) * own.max(axis=1)
    return bool(max(dissents.mean(), breakdown.weights[dissents].sum()) >= _SPLIT)


def _say(choices: Sequence[FirstChoice]) -> str:
    say = sum(choice.say for choice in choices)
    return "under 1%" if say < 0.005 else "over 99%" if 0.995 <= say < 1 - 1e-6 else f"{say:.0%}"


def _camps(choices: Sequence[FirstChoice]) -> list[tuple[str, list[FirstChoice]]]:
    """The experts by their first choice, the weightiest camp first."""
    camps: dict[str, list[FirstChoice]] = {}
    for choice in choices:
        camps.setdefault(listed(choice.firsts, most=3), []).append(choice)
    return sorted(camps.items(), key=lambda camp: -sum(choice.say for choice in camp[1]))


def _who(choices: Sequence[FirstChoice]) -> str:
    return listed([choice.expert for choice in choices], most=3)


def _put(choices: Sequence[FirstChoice]) -> str:
    return "puts" if len(choices) == 1 else "put"


def _dissent(others: Sequence[FirstChoice], all_of_them: str) -> str:
    camps = _camps(others)
    if len(camps) > 2:
        firsts = [first for first, _ in camps]
        named = firsts if len(firsts) <= 4 else [*firsts[:3], "something else"]
        return f"{all_of_them} put {listed(named, 'or')} first."
    subjects = [_who(camp) if len(camp) <= 3 else f"{len(camp):,} experts" for _, camp in camps]
    clauses = [f"{who} {_put(camp)} {first} first" for who, (first, camp) in zip(subjects, camps, strict=True)]
    return f"{', and '.join(clauses)}."


def support(breakdown: Breakdown) -> str:
    """Who puts the leader first on their own, and what the others put first, in a sentence or two."""
    study, choices = breakdown.study, first_choices(breakdown)
    if study.is_solo:
        return "This rests on one person's judgement."
    if len(choices) == 1:
        return f"This rests on the judgement of one expert: {choices[0].expert}."
    leader = study.alternative_names[breakdown.leader]
    backers, others = [c for c in choices if c.place == 1], [c for c in choices if c.place > 1]
    first = "first or joint first" if any(len(choice.firsts) > 1 for choice in backers) else "first"
    if not others:
        everyone = "both" if len(choices) == 2 else f"all {len(choices):,}"
        return f"On their own, {everyone} experts put {leader} {first}."
    if not backers:
        return f"On their own, no expert puts {leader} first: it is a compromise. {_dissent(others, 'They')}"
    who = f"{len(backers):,} of the {len(choices):,} experts, with {_say(backers)} of the say,"
    return f"On their own, {who} {_put(backers)} {leader} {first}. {_dissent(others, 'The others')}"


def choices_table(breakdown: Breakdown) -> Table:
    """A row for each expert of a small panel, or for each first choice of a large one. It has at most 8 rows."""
    choices, leader = first_choices(breakdown), breakdown.study.alternative_names[breakdown.leader]
    title, note = "Who would choose what", "Say is a share of the panel's weight."
    if len(choices) <= _ROWS:
        columns = [("Expert", ""), ("Say", "s"), ("Own first choice", ""), (f"Place given to {leader}", "s")]
        rows = [(c.expert, _say([c]), listed(c.firsts, most=3), ordinal(c.place)) for c in choices]
        return Table(title, columns, rows, note)
    camps = _camps(choices)
    if len(camps) > _ROWS:
        camps[_ROWS - 1 :] = [("Something else", [choice for _, camp in camps[_ROWS - 1 :] for choice in camp])]
    columns = [("Own first choice", ""), ("Experts", ",d"), ("Say", "s"), ("Who", "")]
    return Table(title, columns, [(first, len(camp), _say(camp), _who(camp)) for first, camp in camps], note)
