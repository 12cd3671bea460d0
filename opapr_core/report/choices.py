"""What each expert would put first on their own, and whether the panel is split."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from opapr_core.report.breakdown import Breakdown
from opapr_core.report.table import SHARE, Table
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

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
    unjudged: float
    """The share of their own lists on which they did not judge the leader."""

    @property
    def place_given(self) -> int | str:
        """The place, unless a stand-in for their judgement went into it."""
        return "not judged" if self.unjudged == 1 else "judged in part" if self.unjudged else self.place


def _unjudged(breakdown: Breakdown) -> Floats:
    """Return, for each expert, the share of the lists that they ranked on which they did not judge the leader."""
    panel = panel_of(breakdown.study)
    is_own_list = panel.ranked & [not attribute.measured for attribute in breakdown.study.attributes]
    gaps = is_own_list & panel.unknown[:, :, breakdown.leader]
    shares: Floats = gaps.sum(axis=1) / np.maximum(is_own_list.sum(axis=1), 1)
    return shares


def first_choices(breakdown: Breakdown) -> list[FirstChoice]:
    """List every expert's own choice, the weightiest expert first."""
    own, names = breakdown.by_expert, breakdown.study.alternative_names
    contenders = np.sort(breakdown.order)
    is_first = own[:, contenders] >= own.max(axis=1, keepdims=True) - breakdown.tie
    firsts = [tuple(names[k] for k in contenders[row]) for row in is_first]
    places = 1 + (own > own[:, [breakdown.leader]] + breakdown.tie).sum(axis=1)
    says = breakdown.weights.sum(axis=(1, 2))
    columns = panel_of(breakdown.study).names, firsts, places.tolist(), says.tolist(), _unjudged(breakdown).tolist()
    choices = [FirstChoice(*row) for row in zip(*columns, strict=True)]
    return sorted(choices, key=lambda choice: -round(choice.say, 7))


def is_split(breakdown: Breakdown) -> bool:
    """Return True if a third of a panel, by number or by say, judged the leader and clearly prefers another."""
    own = breakdown.by_expert
    dissents = (own[:, breakdown.leader] < (1 - _CLEARLY) * own.max(axis=1)) & (_unjudged(breakdown) < 1)
    return len(own) > 1 and bool(max(dissents.mean(), breakdown.weights[dissents].sum()) >= _SPLIT)


def _say(choices: Sequence[FirstChoice]) -> str:
    say = sum(choice.say for choice in choices)
    return "under 1%" if say < 0.005 else "over 99%" if 0.995 <= say < 1 - 1e-6 else f"{say:.0%}"


def _camps(choices: Sequence[FirstChoice]) -> list[tuple[str, list[FirstChoice]]]:
    """Group the experts by their first choice, the weightiest camp first."""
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


def _support_among(choices: Sequence[FirstChoice], leader: str) -> str:
    backers, others = [c for c in choices if c.place == 1], [c for c in choices if c.place > 1]
    first = "first or joint first" if any(len(choice.firsts) > 1 for choice in backers) else "first"
    if not others:
        everyone = "both" if len(choices) == 2 else f"all {len(choices):,}"
        return f"On their own, {everyone} experts put {leader} {first}."
    if not backers:
        return f"On their own, no expert puts {leader} first: it is a compromise. {_dissent(others, 'They')}"
    who = f"{len(backers):,} of the {len(choices):,} experts, with {_say(backers)} of the say,"
    return f"On their own, {who} {_put(backers)} {leader} {first}. {_dissent(others, 'The others')}"


def support(breakdown: Breakdown) -> str:
    """Say who puts the leader first on their own, and what the others put first."""
    study, choices = breakdown.study, first_choices(breakdown)
    if study.is_solo:
        return "This rests on one person's judgement."
    if len(choices) == 1:
        return f"This rests on the judgement of one expert: {isolated(choices[0].expert)}."
    leader = isolated(study.alternative_names[breakdown.leader])
    judges = [choice for choice in choices if choice.unjudged < 1]
    if not judges:
        return f"No expert has judged {leader}."
    if len(judges) == 1:
        return f"Only {_who(judges)} has judged {leader}, and puts {listed(judges[0].firsts, most=3)} first."
    only_some = f"Only {len(judges):,} of the {len(choices):,} experts have judged {leader}. "
    return only_some * (len(judges) < len(choices)) + _support_among(judges, leader)


def choices_table(breakdown: Breakdown) -> Table:
    """Return a row for each expert of a small panel, or for each first choice of a large one. It has at most 8 rows."""
    choices, leader = first_choices(breakdown), breakdown.study.alternative_names[breakdown.leader]
    title, note = "Who would choose what", "Say is a share of the panel's weight."
    if len(choices) <= _ROWS:
        columns = [
            ("Expert", ""),
            ("Say", SHARE),
            ("Own first choice", ""),
            (f"Place given to {isolated(leader)}", "d"),
        ]
        rows = [(c.expert, c.say, listed(c.firsts, most=3), c.place_given) for c in choices]
        return Table(title, columns, rows, note, key="Choices")
    camps = _camps(choices)
    if len(camps) > _ROWS:
        camps[_ROWS - 1 :] = [("Something else", [choice for _, camp in camps[_ROWS - 1 :] for choice in camp])]
    columns = [("Own first choice", ""), ("Experts", ",d"), ("Say", SHARE), ("Who", "")]
    counts = [(first, len(camp), sum(c.say for c in camp), _who(camp)) for first, camp in camps]
    return Table(title, columns, counts, note, key="Choices")
