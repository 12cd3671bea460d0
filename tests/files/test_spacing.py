"""One table stays one, however it is spaced out on its sheet. All data is made up."""

import random

import pytest

from opapr_core.formats.files import read_study

TABLES = {
    "matrix, facts first": "Van,Price,Range,Load Direction,min,max,max Weights,0.5,0.3,0.2 "
    "Kite,31,280,9 Lark,36,340,7 Wren,29,250,8 Tern,40,390,6",
    "matrix, facts last": "Van,Price,Range,Load Kite,31,280,9 Lark,36,340,7 Wren,29,250,8 Tern,40,390,6 "
    "Weights,0.5,0.3,0.2 Direction,min,max,max",
    "one list": "Expert,North,South,East,West Ana,1,3,4,2 Bo,1,3,2,4 Cy,2,1,3,4 Di,3,4,2,1 Ed,1,4,2,3",
    "one list, turned": "Item,Ana,Bo,Cy North,2,4,1 South,3,3,3 East,1,1,2 West,4,2,4 Mid,5,5,5",
    "long table": "Expert,Attribute,Attribute_rank,Alternative,Rank Ana,Cost,1,North,2 Ana,Cost,1,South,1 "
    "Ana,Speed,2,North,1 Ana,Speed,2,South,2 Bo,Cost,2,North,1 Bo,Cost,2,South,2 Bo,Speed,1,North,2 Bo,Speed,1,South,1",
}


def spaced_out(rows, draw):
    rows = list(rows)
    if draw.random() < 0.4:
        rows.insert(draw.randrange(3, len(rows) - 1), rows[0])
    for _ in range(draw.randint(1, 2)):
        column = draw.randrange(1, len(rows[0]))
        rows = [[*row[:column], "", *row[column:]] for row in rows]
    for _ in range(draw.randint(0, 2)):
        rows.insert(draw.randrange(1, len(rows)), [])
    return [*[["Our choice"]] * draw.randint(0, 1), *rows, *[["Source: our own notes"]] * draw.randint(0, 1)]


def contents(rows):
    study = read_study("\n".join(map(",".join, rows)).encode(), "a.csv").study
    return study.alternatives, study.attributes, study.experts


@pytest.mark.parametrize("kind", TABLES)
def test_spacers_titles_and_a_repeated_header_change_nothing(kind):
    rows = [line.split(",") for line in TABLES[kind].split()]
    for seed in range(60):
        assert contents(spaced_out(rows, random.Random(seed))) == contents(rows), seed
