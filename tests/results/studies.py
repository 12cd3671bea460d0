"""Small made-up studies whose verdicts are known."""

from opapr_core import Study
from opapr_core.study.tradeoffs import Swing, TradeOff

NAMES = ["River", "North", "Metro"]


def panel(*experts, names=NAMES, **keys):
    """Each expert is a mapping from attribute, the most important first, to the ranks of `names`."""
    return Study.from_dict(
        {
            "format": 2,
            "title": "A made-up choice",
            "attributes": [{"name": name} for name in experts[0]],
            "alternatives": [{"name": name} for name in names],
            "experts": [
                {
                    "name": f"E{n}",
                    "rank": 1,
                    "attribute_ranks": {name: place for place, name in enumerate(lists, 1)},
                    "alternative_ranks": {name: dict(zip(names, own, strict=True)) for name, own in lists.items()},
                }
                for n, lists in enumerate(experts, 1)
            ],
        }
        | keys
    )


def one_list(*rankings, method="classic"):
    names = ["Safety", "Cost", "Speed", "Comfort"]
    return panel(*({"Hidden name": ranks} for ranks in rankings), names=names, model={"method": method})


def open_race(experts=1, **elicitation):
    """River is best on what matters more, and last on the other."""
    return panel(*[{"Speed": (1, 2, 3), "Cost": (3, 1, 2)}] * experts).with_elicitation(**elicitation)


def split_panel():
    """Two experts with opposite views. The more important one carries the day."""
    lists = {"Speed": (1, 3, 2), "Cost": (1, 3, 2)}, {"Cost": (3, 1, 2), "Speed": (3, 1, 2)}
    return panel(*lists).with_expert("E2", rank=2)


def readings_differ():
    """The ranks favour River. The trade-offs show that Cost, which is ranked second, matters far more."""
    study = panel({"Speed": (1, 2, 3), "Cost": (2, 1, 3)})
    for speed, cost in [((2, 3), (2, 3)), ((1, 3), (2, 3)), ((1, 2), (2, 3))] * 3:
        study = study.with_answer("E1", TradeOff(Swing("Speed", *speed), Swing("Cost", *cost)), "second")
    return study


def mirror_image():
    """Two equal experts with opposite views: a true tie, though River and North are ranked alike nowhere."""
    return panel({"Speed": (1, 2, 3), "Cost": (1, 2, 3)}, {"Speed": (2, 1, 3), "Cost": (2, 1, 3)})


def tender(names=("Acme", "Birch", "Cirrus", "Delta")):
    """Birch leads on support and delivery, and Delta is not far behind. Cirrus is the dearest."""
    facts = {"Price": ("€", (330_000, 345_000, 420_000, 340_000)), "Delivery": ("days", (45, 20, 14, 24))}
    attributes = [
        {"name": name, "unit": unit, "better": "lower", "values": dict(zip(names, values, strict=True))}
        for name, (unit, values) in facts.items()
    ]
    expert = {"rank": 1, "attribute_ranks": {"Price": 1, "Support": 2, "Delivery": 3}}
    expert["alternative_ranks"] = {"Support": dict(zip(names, (4, 1, 3, 2), strict=True))}
    return Study.from_dict(
        {
            "format": 2,
            "title": "A made-up tender",
            "attributes": [*attributes, {"name": "Support"}],
            "alternatives": [{"name": name} for name in names],
            "experts": [{"name": name, **expert} for name in ("E1", "E2")],
        }
    )
