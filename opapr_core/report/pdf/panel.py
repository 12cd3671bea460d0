"""Who agreed: each expert's own first choice, and where their rankings part."""

from dataclasses import dataclass, replace

import numpy as np

from opapr_core.analysis.agreement import THRESHOLDS, agreement
from opapr_core.report.findings import Findings
from opapr_core.report.pdf.document import Document
from opapr_core.report.table import Table
from opapr_core.weights.methods import as_exact
from opapr_core.weights.result import Result, places_of
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed, ordinal

_ROWS = 8
_DISPUTES = 3


@dataclass(frozen=True)
class View:
    """One expert's own first choices, the place that they give the leader, and their share of the panel's weight."""

    expert: str
    firsts: tuple[str, ...]
    place: int
    say: float


def _alone(result: Result) -> Result:
    """A result in which no expert's weights owe anything to the others' ranks for the attributes."""
    if not result.method.is_robust:
        return result
    return solve(as_exact(result.study).with_model(set="none", floor=1))


def views_of(findings: Findings) -> list[View]:
    """The weightiest expert first."""
    result, names = findings.explained, findings.study.alternative_names
    leader, views = names.index(findings.leader), []
    says, totals = result.weights.sum(axis=(1, 2)), _alone(result).weights.sum(axis=1)
    for expert, say, own in zip(result.panel, says.tolist(), totals, strict=True):
        places = places_of(own / own.sum())
        views.append(View(expert, tuple(names[k] for k in np.flatnonzero(places == 1)), int(places[leader]), say))
    return sorted(views, key=lambda view: -round(view.say, 9))


def _share(say: float) -> str:
    return "under 1%" if say < 0.005 else "over 99%" if 0.995 <= say < 1 - 1e-9 else f"{say:.0%}"


def support(findings: Findings) -> str:
    """In a sentence or two."""
    result, leader = findings.result, findings.leader
    if len(result.panel) == 1:
        return f"This rests on the judgement of one expert: {result.panel[0]}."
    views = views_of(findings)
    backers, others = [view for view in views if view.place == 1], [view for view in views if view.place > 1]
    first = "first or joint first" if any(len(view.firsts) > 1 for view in backers) else "first"
    if not others:
        everyone = "both" if len(views) == 2 else f"all {len(views)}"
        return f"Taken one at a time, {everyone} experts put {leader} {first}."
    if not backers:
        return f"Taken one at a time, no expert puts {leader} first: it is a compromise between their choices."
    say, verb = _share(sum(view.say for view in backers)), "puts" if len(backers) == 1 else "put"
    who = f"{len(backers)} of the {len(views)} experts, with {say} of the say,"
    text = f"Taken one at a time, {who} {verb} {leader} {first}."
    return f"{text} {listed([view.expert for view in others], most=3)} {'does' if len(others) == 1 else 'do'} not."


def _each_expert(views: list[View], leader: str) -> Table:
    rows = [(view.expert, _share(view.say), listed(view.firsts, most=3), ordinal(view.place)) for view in views]
    return Table("", [("Expert", ""), ("Say", "s"), ("Own first choice", ""), (f"Place given to {leader}", "s")], rows)


def _camps(views: list[View]) -> Table:
    """A large panel, grouped by first choice."""
    camps: dict[str, list[View]] = {}
    for view in views:
        camps.setdefault(listed(view.firsts, most=3), []).append(view)
    ordered = sorted(camps.items(), key=lambda camp: -sum(view.say for view in camp[1]))
    if len(ordered) > _ROWS:
        ordered[_ROWS - 1 :] = [("Something else", [view for _, camp in ordered[_ROWS - 1 :] for view in camp])]
    rows = [
        (choice, len(camp), _share(sum(view.say for view in camp)), listed([view.expert for view in camp], most=3))
        for choice, camp in ordered
    ]
    return Table("", [("Own first choice", ""), ("Experts", "d"), ("Say", "s"), ("Who", "")], rows)


def add_panel(document: Document, findings: Findings) -> None:
    result, found = findings.result, agreement(findings.result)
    document.heading("Who agreed", anchor="agreed")
    if result.can_rank:
        views = views_of(findings)
        document.text(support(findings))
        table = _each_expert(views, findings.leader) if len(views) <= _ROWS else _camps(views)
        note = "Say is a share of the total weight. An expert's first choice is worked out from what they alone gave."
        document.table(replace(table, note=note))
    alike = ""
    if found.overall is not None and found.overall >= min(THRESHOLDS):
        alike = "Overall, the rankings are more alike than chance would make them."
    elif found.overall is not None:
        alike = "Overall, the rankings are not alike enough to rule out chance."
    disputes = [str(dispute) for dispute in found.disputes]
    if len(disputes) > _DISPUTES:  # those on the attributes come first, and those on the alternatives deserve a line
        del disputes[1]
    if text := f"{alike} Some of the widest differences between the experts:" if disputes else alike:
        document.text(text.strip(), sticky=bool(disputes))
    document.bullets(disputes[:_DISPUTES])
