"""The demo study. Its suppliers, facts and experts are made up, and its rankings and answers are simulated."""

from functools import cache
from typing import Any

import numpy as np

from opapr_core.examples.simulation import cara_curve, ranks_by, true_answer, true_importance
from opapr_core.questions.sequence import next_question
from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.study.settings import QUESTION_PLANS

VISITOR = "Guest expert"
_SEED = 1
"""Chosen for a close race, on which the experts differ."""
_BRIEF = (
    "We are choosing one supplier of emergency goods for the next three flood seasons. Times, coverage and prices come "
    "from the tenders; the rest needs your judgement. Everything in this demo is made up."
)
_MEASURED = {
    "Response time": ("Hours from the call until the first trucks arrive", "h", "lower", 36),
    "Coverage": ("The share of the region that the supplier can reach", "%", "higher", 10),
    "Price": ("For one pallet of goods, delivered", "€", "lower", 2500),
}
"""Each one's description, unit, direction and useless value."""
_JUDGED = {
    "Reliability": ("How surely the promised goods arrive, whole and on time", "a supplier that is always late"),
    "Staying power": ("How long the supplier can keep going through a long emergency", "a supplier with no stock"),
    "Relief experience": ("Track record in earlier relief work", "a supplier new to relief work"),
}
"""Each one's description, and its useless end."""
# Three measured values; then the facts that experts judge from: late deliveries, weeks of stock, earlier missions.
_SUPPLIERS = {
    "Northgate Logistics": (4, 82, 1050, 4, 7, 12),
    "Riverbend Relief": (4, 85, 1240, 3, 6, 14),
    "Metro Freight": (7, 40, 990, 9, 4, 5),
    "Highland Provisions": (18, 62, 1050, 6, 12, 7),
    "Harbour Medical": (9, 48, 1620, 1, 8, 19),
    "Swiftline Couriers": (3, 70, 1450, 15, 1, 2),
    "Greenfield Co-op": (14, 50, 910, 11, 10, 10),
    "Eastway Wholesale": (12, 78, 860, 12, 5, 3),
    "Summit Airlift": (5, 96, 2100, 10, 2, 6),
    "Lakeside Depot": (24, 30, 970, 19, 3, 1),
}
_NOTES = "Late deliveries last year: {} in 100", "Weeks of stock: {}", "Earlier missions: {}"
_ORDER = "Response time", "Reliability", "Coverage", "Staying power", "Relief experience", "Price"
_PANEL = {
    "Emergency operations": (1, (1, 2, 3, 5, 4, 6)),
    VISITOR: (1, (1, 2, 4, 3, 6, 5)),
    "Logistics": (2, (2, 1, 3, 4, 6, 5)),
    "Public health": (3, (1, 3, 2, 5, 4, 6)),
    "Finance": (4, (3, 2, 6, 4, 5, 1)),
}
"""Each expert's importance, and their ranks for the attributes in `_ORDER`."""


def _column(position: int) -> dict[str, int]:
    return {name: facts[position] for name, facts in _SUPPLIERS.items()}


def _attributes() -> list[dict[str, Any]]:
    attributes: dict[str, dict[str, Any]] = {}
    for n, (name, (text, unit, better, useless)) in enumerate(_MEASURED.items()):
        attributes[name] = {
            "description": text,
            "unit": unit,
            "better": better,
            "useless": useless,
            "values": _column(n),
        }
    for n, ((name, (text, worst)), note) in enumerate(zip(_JUDGED.items(), _NOTES, strict=True), len(_MEASURED)):
        notes = {who: note.format(fact) for who, fact in _column(n).items()}
        attributes[name] = {"description": text, "useless_description": worst, "notes": notes}
    return [{"name": name, **attributes[name]} for name in _ORDER]


def _rankings(rng: np.random.Generator) -> dict[str, dict[str, int]]:
    """One expert's view of the judged attributes: the facts, seen through some noise."""
    late, stock, missions = np.array(list(_SUPPLIERS.values()))[:, len(_MEASURED) :].T
    return {
        name: ranks_by(list(_SUPPLIERS), worse / worse.std() + 0.45 * rng.normal(size=len(worse)))
        for name, worse in zip(_JUDGED, (late, -stock, -missions), strict=True)
    }


def _true_curve(study: Study, attribute: str, rng: np.random.Generator) -> Floats:
    shape, levels = cara_curve(rng.uniform(0.5, 3), study.size), np.arange(study.size + 1)
    return np.interp(study.scale(attribute).marks, levels, shape)


@cache
def demo_study() -> Study:
    """Four experts have answered. The visitor's seat has rankings, and the race is close enough to need its answers."""
    rng = np.random.default_rng(_SEED)
    experts = [
        {
            "name": name,
            "rank": rank,
            "attribute_ranks": dict(zip(_ORDER, order, strict=True)),
            "alternative_ranks": _rankings(rng),
        }
        for name, (rank, order) in _PANEL.items()
    ]
    study = Study.from_dict(
        {
            "format": 3,
            "title": "Emergency suppliers (made-up demo)",
            "brief": _BRIEF,
            "attributes": _attributes(),
            "alternatives": [{"name": name} for name in _SUPPLIERS],
            "experts": experts,
            "elicitation": QUESTION_PLANS["default"] | {"seed": _SEED},
        }
    )
    for expert in (name for name in _PANEL if name != VISITOR):
        curves = {name: _true_curve(study, name, rng) for name in _ORDER}
        importance = true_importance(study, expert, rng)
        while question := next_question(study, expert):
            study = study.with_answer(expert, question, true_answer(curves, importance, question))
    return study
