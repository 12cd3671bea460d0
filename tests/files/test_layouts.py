"""Random made-up studies with awkward names, written in each layout, read back as they were."""

import csv
import io
import random

import pytest
from openpyxl import Workbook

from opapr_core import Study, solve
from opapr_core.formats.choices import Choices
from opapr_core.formats.files import read_study
from opapr_core.study.ranks import dense
from tests.files import layouts

ATTRIBUTES = ["Cost", "Cost of exit", "Risk - legal", "Speed [h]", "Size, weight", "价格", "Надёжность", "Fit (all)"]
ALTERNATIVES = ["North", "North East", "A, B & Co", "River [new]", "Metro - East", "Ωμέγα", 'The "Big" one', "مرسى"]
EXPERTS = ["Finance", "Law, Tax", "Sales - EU", "陈", "Ökonomie", "Plant (2)"]
SURVEYS = [
    layouts.google_grid,
    layouts.google_places,
    layouts.limesurvey,
    layouts.microsoft_forms,
    layouts.qualtrics,
    layouts.surveymonkey,
]
TABLES = [layouts.wide_table, layouts.long_table]
WORKBOOKS = [layouts.sheet_per_expert, layouts.sheet_per_expert_turned]
CONTAINERS = [(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16"), (",", "gb18030"), None]
"""A separator and an encoding, or a workbook."""
SEEDS = range(20)


def ranking(draw, names, *, ties=False, gaps=False):
    chosen = draw.sample(names, draw.randint(1, len(names)) if gaps else len(names))
    return dict(dense({name: draw.randint(1, len(names)) if ties else n for n, name in enumerate(chosen)}))


def study_of(attributes, alternatives, experts):
    named = [{"name": name} for name in alternatives]
    data = {"format": 2, "title": "Made up", "attributes": attributes, "alternatives": named, "experts": experts}
    return Study.from_dict(data)


def random_study(seed, *, one_list=False, **kind):
    draw = random.Random(seed)
    attributes = ["Overall"] if one_list else draw.sample(ATTRIBUTES, draw.randint(2, 6))
    alternatives = draw.sample(ALTERNATIVES, draw.randint(2, 7))
    experts = [
        {
            "name": name,
            "rank": 1,
            "attribute_ranks": ranking(draw, attributes, **kind),
            "alternative_ranks": {attribute: ranking(draw, alternatives, **kind) for attribute in attributes},
        }
        for name in draw.sample(EXPERTS, draw.randint(2, 5))
    ]
    return study_of([{"name": name} for name in attributes], alternatives, experts)


def read_back(sheets, container):
    if container is None:
        book, out = Workbook(), io.BytesIO()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(out)
        return read_study(out.getvalue(), "a.xlsx").study
    (separator, encoding), [rows], out = container, sheets.values(), io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    stated = encoding if encoding == "gb18030" else None  # no guess can tell a code page that holds every script
    return read_study(out.getvalue().encode(encoding), "a.csv", Choices(stated)).study


def rankings(study):
    return {expert.name: (expert.attribute_ranks, expert.alternative_ranks) for expert in study.experts}


@pytest.mark.parametrize("layout", [*SURVEYS, *TABLES, *WORKBOOKS])
def test_a_panel(layout):
    for seed in SEEDS:
        study = random_study(seed, ties=layout not in SURVEYS)
        container = None if layout in WORKBOOKS else CONTAINERS[seed % len(CONTAINERS)]
        assert rankings(read_back(layout(study), container)) == rankings(study), seed


@pytest.mark.parametrize("layout", [*SURVEYS, layouts.one_list_table])
def test_one_list(layout):
    for seed in SEEDS:
        study = random_study(seed, one_list=True, ties=layout not in SURVEYS)
        assert rankings(read_back(layout(study), CONTAINERS[seed % len(CONTAINERS)])) == rankings(study), seed


@pytest.mark.parametrize("kind", ["soc", "soi", "toc", "toi"])
def test_preflib(kind):
    for seed in SEEDS:
        study = random_study(seed, one_list=True, ties=kind.startswith("t"), gaps=kind.endswith("i"))
        found = read_study(layouts.preflib(study, kind).encode(), f"a.{kind}").study
        assert list(rankings(found).values()) == list(rankings(study).values()), seed


def test_a_matrix():
    for seed in SEEDS:
        draw = random.Random(seed)
        names, alternatives = draw.sample(ATTRIBUTES, draw.randint(2, 6)), draw.sample(ALTERNATIVES, draw.randint(2, 7))
        attributes = [
            {
                "name": name,
                "better": draw.choice(["higher", "lower"]),
                "values": {other: round(draw.uniform(-1, 9) * size, 2) for other in alternatives},
            }
            for name, size in zip(names, draw.choices([1, 100, 10_000], k=len(names)), strict=True)
        ]
        me = {"name": "Me", "rank": 1, "attribute_ranks": ranking(draw, names, ties=True), "alternative_ranks": {}}
        study = study_of(attributes, alternatives, [me])
        found = read_back(layouts.matrix(study), CONTAINERS[seed % len(CONTAINERS)])
        assert [(a.name, a.better, a.values) for a in found.attributes] == [tuple(a.values()) for a in attributes], seed
        assert solve(found).alternatives.equals(solve(study).alternatives), seed


@pytest.mark.parametrize(
    "text",
    [
        "Criteria,Price,Battery\nDirection,min,max\nAster,900,10\nBirch,950,15",
        "Attribute,Price,Battery\nAttribute rank,1,2\nAster,1,2\nBirch,2,1",
        "Alternative,Attribute rank,Aster,Birch\nPrice,1,1,2\nBattery,2,2,1",
    ],
)
def test_a_corner_may_name_what_stands_beside_it(text):
    study = read_study(text.encode(), "a.csv").study
    assert (study.attribute_names, study.alternative_names) == (("Price", "Battery"), ("Aster", "Birch"))
