"""The reference panels, which are read in place from a folder beside the project, and some made-up studies."""

import json
from pathlib import Path

import pytest

from opapr_core.study import Study

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "cases"
NO_CASES = "the reference cases are not beside the project"
RELEASED = Path(__file__).parent / "released"


def case_path(name):
    if not FOLDER.is_dir():
        pytest.skip(NO_CASES)
    return FOLDER / name


def case_json(name):
    return json.loads(case_path(name).read_text(encoding="utf-8"))


def case_study(stem):
    return Study.from_dict(case_json(f"{stem}.json"))


def released_data():
    """A made-up study that uses every kind of value in format 1."""
    return json.loads((RELEASED / "format-1.json").read_text(encoding="utf-8"))


def small_data():
    """A made-up study: the example in the docs."""
    return {
        "format": 1,
        "title": "Emergency supplier",
        "attributes": [{"name": "Speed", "description": "Hours to first delivery"}, {"name": "Cost"}],
        "alternatives": [{"name": "North"}, {"name": "River"}, {"name": "Metro"}],
        "experts": [
            {
                "name": "Logistics",
                "rank": 1,
                "attribute_ranks": {"Speed": 1, "Cost": 2},
                "alternative_ranks": {
                    "Speed": {"North": 2, "River": 1, "Metro": 3},
                    "Cost": {"North": 1, "River": 2, "Metro": 2},
                },
                "answers": {"Speed": [{"low": 0, "sure": 2, "high": 3, "p": 0.83, "choice": "sure"}]},
            },
            {
                "name": "Finance",
                "rank": 2,
                "attribute_ranks": {"Speed": 2, "Cost": 1},
                "alternative_ranks": {
                    "Speed": {"North": 3, "River": 1, "Metro": 2},
                    "Cost": {"North": 1, "River": 3, "Metro": 2},
                },
            },
        ],
    }


def small_study():
    return Study.from_dict(small_data())


def laptop_data():
    """A made-up choice by one person, with two measured attributes and a judged one."""
    names = ["Aster", "Birch", "Cedar", "Damson"]

    def by_name(*entries):
        return dict(zip(names, entries, strict=True))

    return {
        "format": 2,
        "title": "A laptop",
        "attributes": [
            {"name": "Price", "unit": "€", "better": "lower", "values": by_name(1150, 1240, 950, 1850)},
            {"name": "Battery", "unit": "h", "better": "higher", "values": by_name(10, 15, 6, 16)},
            {"name": "Keyboard", "notes": {"Birch": "Backlit"}},
        ],
        "alternatives": [{"name": name} for name in names],
        "experts": [
            {
                "name": "Me",
                "rank": 1,
                "attribute_ranks": {"Price": 1, "Battery": 2, "Keyboard": 3},
                "alternative_ranks": {"Keyboard": by_name(2, 1, 4, 3)},
            }
        ],
    }


def laptop_study():
    return Study.from_dict(laptop_data())


def grouped_data():
    """A made-up choice of a van by two people: two groups of attributes, and one attribute on its own."""
    groups = {"Price": "Money", "Upkeep": "Money", "Range": "Use", "Load": "Use", "Looks": ""}
    vans = ["Kite", "Lark", "Wren"]

    def expert(name, rank, group_ranks, attribute_ranks, orders):
        return {
            "name": name,
            "rank": rank,
            "group_ranks": dict(zip(["Money", "Use", "Looks"], group_ranks, strict=True)),
            "attribute_ranks": dict(zip(groups, attribute_ranks, strict=True)),
            "alternative_ranks": {
                attribute: dict(zip(vans, map(int, order), strict=True))
                for attribute, order in zip(groups, orders.split(), strict=True)
            },
        }

    return {
        "format": 3,
        "title": "A van",
        "attributes": [{"name": name, **({"group": group} if group else {})} for name, group in groups.items()],
        "alternatives": [{"name": name} for name in vans],
        "experts": [
            expert("Fleet", 1, [2, 1, 3], [1, 2, 1, 2, 1], "231 231 213 213 123"),
            expert("Finance", 2, [1, 2, 3], [2, 1, 1, 2, 1], "321 231 123 213 312"),
        ],
    }


def grouped_study():
    return Study.from_dict(grouped_data())


def grouped_list_data():
    """A made-up list of seven barriers in three groups, one of which has a single member, ranked by three people."""
    groups = {"Price": "Cost", "Credit": "Cost", "Tax": "Cost", "Skills": "People", "Habit": "People"}
    groups |= {"Trust": "People", "Rules": ""}

    def expert(name, rank, group_ranks, ranks):
        return {
            "name": name,
            "rank": rank,
            "attribute_ranks": {"Overall": 1},
            "group_ranks": dict(zip(["Cost", "People", "Rules"], group_ranks, strict=True)),
            "alternative_ranks": {"Overall": dict(zip(groups, ranks, strict=True))},
        }

    return {
        "format": 3,
        "title": "Barriers",
        "attributes": [{"name": "Overall"}],
        "alternatives": [{"name": name, **({"group": group} if group else {})} for name, group in groups.items()],
        "experts": [
            expert("Industry", 1, [1, 2, 3], [1, 2, 3, 1, 3, 2, 1]),
            expert("Academy", 1, [2, 1, 3], [1, 3, 2, 1, 2, 2, 1]),
            expert("Ministry", 2, [1, 3, 2], [2, 1, 3, 2, 1, 3, 1]),
        ],
    }


def grouped_list_study():
    return Study.from_dict(grouped_list_data())
