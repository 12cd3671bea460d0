"""The demo study. Its suppliers and experts are made up, and its rankings and answers are simulated."""

from functools import cache

import numpy as np

from opapr_core.examples.simulation import ranks_by, true_choice, true_curves
from opapr_core.questions.sequence import next_question
from opapr_core.study import Study

VISITOR = "Guest expert"
_ATTRIBUTES = {
    "Response speed": "How soon the first trucks arrive after the call",
    "Delivery reliability": "How surely the promised goods arrive, whole and on time",
    "Geographic coverage": "How much of the region the supplier can reach",
    "Operational sustainability": "How long the supplier can keep going through a long emergency",
    "Collaborative experience": "Track record and credibility in earlier relief work",
    "Supply cost": "Price of goods and transport; cheaper is better",
}
# How good each supplier is on each attribute, from 1 to 9. Every expert sees this through some noise.
_SUPPLIERS = {
    "Northgate Logistics": (8, 8, 6, 6, 7, 4),
    "Riverbend Relief": (9, 8, 8, 6, 8, 5),
    "Metro Freight": (7, 6, 3, 5, 5, 7),
    "Highland Provisions": (3, 7, 5, 9, 6, 6),
    "Harbour Medical": (6, 9, 4, 7, 9, 2),
    "Swiftline Couriers": (9, 4, 6, 2, 3, 3),
    "Greenfield Co-op": (4, 5, 4, 8, 7, 8),
    "Eastway Wholesale": (5, 5, 7, 5, 3, 9),
    "Summit Airlift": (8, 5, 9, 3, 5, 1),
    "Lakeside Depot": (2, 3, 2, 4, 2, 7),
}
_PANEL = {
    "Emergency operations": (1, (1, 2, 3, 5, 4, 6)),
    VISITOR: (1, (1, 2, 4, 3, 6, 5)),
    "Logistics": (2, (2, 1, 3, 4, 6, 5)),
    "Public health": (3, (1, 3, 2, 5, 4, 6)),
    "Finance": (4, (3, 2, 6, 4, 5, 1)),
}


@cache
def demo_study() -> Study:
    """Four experts have answered. The visitor's seat has rankings, so that it leads straight to a lottery."""
    rng, quality = np.random.default_rng(11), np.array(list(_SUPPLIERS.values())).T
    experts = [
        {
            "name": name,
            "rank": rank,
            "attribute_ranks": dict(zip(_ATTRIBUTES, order, strict=True)),
            "alternative_ranks": {
                attribute: ranks_by(list(_SUPPLIERS), -(row + 1.1 * rng.normal(size=len(row))))
                for attribute, row in zip(_ATTRIBUTES, quality, strict=True)
            },
        }
        for name, (rank, order) in _PANEL.items()
    ]
    study = Study.from_dict(
        {
            "format": 1,
            "title": "Emergency suppliers (made-up demo)",
            "attributes": [{"name": name, "description": text} for name, text in _ATTRIBUTES.items()],
            "alternatives": [{"name": name} for name in _SUPPLIERS],
            "experts": experts,
            "elicitation": {"questions": 6, "checks": 2},
        }
    )
    for expert, curves in true_curves(study, rng).items():
        while expert != VISITOR and (question := next_question(study, expert)):
            study = study.with_answer(expert, question, true_choice(curves[question.attribute], question))
    return study.with_elicitation(questions=3)  # a short visit
