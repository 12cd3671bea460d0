"""Groups in files and in pasted text. All the data is made up."""

import pytest

from opapr_core import StudyError, load_study, solve
from opapr_core.formats.pasted_list import read_list
from opapr_core.formats.pasting import is_table, read_table
from tests.cases import case_path
from tests.files.test_parts import read, refusal, survey

GROUPS = {"Money": ("Price", "Upkeep"), "Use": ("Range", "Load")}
HEADER = "Expert,Group,Group rank,Item,Rank\n"


def test_the_rank_table_has_groups():
    study = load_study(case_path("grouped/rank-table.csv"))
    assert (study.groups, study.experts[0].group_ranks) == (GROUPS, {"Money": 2, "Use": 1})
    assert solve(study).alternatives.idxmax() == "Lark"


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "Ann,Money,2,Price,1\nAnn,Money,2,Upkeep,2\nAnn,Use,1,Range,2\nAnn,Use,1,Load,1",
        HEADER + "Ann,Money,2,Price,1\n,,,Upkeep,2\n,Use,1,Range,2\n,,,Load,1",
        HEADER + "Ann,Money,2,,\n,,,Price,1\n,,,Upkeep,2\n,Use,1,,\n,,,Range,2\n,,,Load,1",
        "Expert,Criterion,Criterion rank,Sub-criterion,Sub-criterion rank\nAnn,Money,2,Price,1\n,,,Upkeep,2\n"
        ",Use,1,Range,2\n,,,Load,1",
        "Experte,Gruppe,Rang der Gruppe,Kriterium,Rang\nAnn,Money,2,Price,1\n,,,Upkeep,2\n,Use,1,Range,2\n,,,Load,1",
        "Category,Barrier,Ann,Bo\nMoney,,2,1\n,Price,1,2\n,Upkeep,2,1\nUse,,1,2\n,Range,2,1\n,Load,1,2",
        survey(
            "Name,Rank the kinds [Money],Rank the kinds [Use],Within money [Price],Within money [Upkeep],"
            "Within use [Range],Within use [Load]",
            "Ann,2,1,1,2,2,1",
        ),
    ],
)
def test_one_list_in_groups(text):
    study = read(text).study
    ranks = study.grouped_ranks("Ann")
    assert (study.groups, study.model.method, ranks.groups) == (GROUPS, "classic", {"Money": 2, "Use": 1})
    assert ranks.members == {"Money": {"Price": 1, "Upkeep": 2}, "Use": {"Range": 2, "Load": 1}}


def test_a_survey_with_groups_of_attributes():
    header = "Kinds,Order within Money,Vans on Price,Vans on Upkeep,Vans on Safety"
    study = read(survey(header, "Safety;Money;,Upkeep;Price;,A;B;,B;A;,A;B;")).study
    assert (study.groups, study.doubts) == ({"Safety": ("Safety",), "Money": ("Upkeep", "Price")}, ())
    assert study.ranked_attributes("Respondent 1") == ["Safety", "Upkeep", "Price"]
    assert study.ranking("Respondent 1", "Upkeep") == {"B": 1, "A": 2}


def test_a_member_without_a_group_is_one_of_its_own():
    study = read(HEADER + "Ann,Money,2,Price,1\nAnn,Money,2,Upkeep,2\nAnn,,1,Safety,").study
    assert [item.group for item in study.alternatives] == ["Money", "Money", ""]
    assert solve(study).groups.to_dict() == pytest.approx({"Money": 0.25, "Safety": 0.75})


@pytest.mark.parametrize(
    "text",
    [
        "Expert,Group,A,B\nAnn,Staff,1,2\nBo,Board,2,1",
        "Expert,Group,Attribute,Attribute rank,A,B\nAnn,Staff,X,1,1,2\nAnn,Staff,Y,2,1,2\n"
        "Bo,Board,X,1,2,1\nBo,Board,Y,2,2,1",
    ],
)
def test_where_an_expert_works_is_no_group(text):
    study = read(text).study
    assert (study.groups, study.alternative_names) == ({}, ("A", "B"))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Bo,Use,1,Price,1", 'Row 5, column B: "Price" is in two groups, "Money" and "Use"'),
        ("Ann,Looks,3,,", 'Row 5, column B: the group "Looks" has no members'),
        ("Ann,Price,3,Deposit,1", 'The group "Price" has the name of an item that is not in it'),
        ("Ann,Use,3,Load,2", 'Row 5, column C: "Use" has rank 3 here, but 1 above'),
    ],
)
def test_bad_groups_are_named(rows, expected):
    assert expected in str(refusal(HEADER + "Ann,Money,2,Price,1\nAnn,Money,2,Upkeep,2\nAnn,Use,1,Range,1\n" + rows))


@pytest.mark.parametrize(
    "text",
    [
        "Money\tPrice\nMoney\tUpkeep\nUse\tRange\nUse\tLoad",
        "Group\tBarrier\nMoney\t1. Price\n\t2. Upkeep\nUse\t1. Range\n\t2. Load",
        "Money\tPrice\n\tUpkeep\nUse\tRange\n\tLoad\n",
        "Money | Price\nMoney | Upkeep\nUse | Range\nUse | Load",
        "Money\t\n\tPrice\n\tUpkeep\nUse\t\n\tRange\n\tLoad",
        "Money\n  Price\n  Upkeep\n\nUse\n  Range\n  Load",
        "- Money\n  - Price\n  - Upkeep\n- Use\n  - Range\n  - Load",
        "Money\n•\tPrice\n•\tUpkeep\nUse\n•\tRange\n•\tLoad",
        "1. Money\n1.1 Price\n1.2 Upkeep\n2. Use\n2.1 Range\n2.2 Load",
        "1) Money\na) Price\nb) Upkeep\n2) Use\na) Range\nb) Load",
        "Money:\nPrice\nUpkeep\nUse:\nRange\nLoad",
        "## Money\nPrice\nUpkeep\n## Use\nRange\nLoad",
    ],
)
def test_a_pasted_list_in_groups(text):
    expected = [(name, "", group) for group, names in GROUPS.items() for name in names]
    assert [(entry.name, entry.description, entry.group) for entry in read_list(text).entries] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. Lake | By boat\n2. River\tBy barge", [("Lake", "By boat"), ("River", "By barge")]),
        ("A. Smith\n2.5 GHz\n3M\n-5 °C", [("A. Smith", ""), ("2.5 GHz", ""), ("3M", ""), ("-5 °C", "")]),
        ("Trust\tReach\tRisk", [("Trust", ""), ("Reach", ""), ("Risk", "")]),
        ("Lake\tNear\nRiver\tNear", [("Lake", "Near"), ("River", "Near")]),
    ],
)
def test_a_pasted_list_without_groups(text, expected):
    entries = read_list(text).entries
    assert [(entry.name, entry.description, entry.group) for entry in entries] == [(*own, "") for own in expected]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Money\tPrice\nMoney\tUpkeep\nUse\tprice", '"price" is in two groups, "Money" and "Use"'),
        ("Money:\nPrice\nUse:", 'The group "Use" has no members'),
        ("Money\n  Price\n  Use\nUse\n  Range", 'The group "Use" has the name of an entry that is not in it'),
        ("Money\n  Price\n    Tax\nUse\n  Range", "only one level deep"),
    ],
)
def test_a_bad_pasted_list_is_named(text, expected):
    with pytest.raises(StudyError, match=expected):
        read_list(text)


BODY = "Van,Price,Upkeep,Range,Load\nKite,31000,900,280,910\nLark,36000,700,340,1100"


@pytest.mark.parametrize(
    "text",
    [
        f",Money,,Use,\n{BODY}",
        f"Group,Money,Money,Use,Use\n{BODY}",
        f"Our vans,,,,\n,Money,,Use,\n{BODY.removeprefix('Van')}",
        "Group,Attribute,Kite,Lark\nMoney,Price,31000,36000\n,Upkeep,900,700\nUse,Range,280,340\n,Load,910,1100",
    ],
)
def test_a_table_of_facts_in_groups_is_pasted_as_it_is_imported(text):
    pasted, study = read_table(text.replace(",", "\t")), read(text, scores=True).study
    assert is_table(text.replace(",", "\t"))
    assert (study.groups, study.alternative_names) == (GROUPS, tuple(pasted.reading.alternatives))
    assert [(own.name, own.group, [float(cell) for cell in own.cells]) for own in pasted.columns] == [
        (own.name, own.group, list(own.values.values())) for own in study.attributes
    ]


def test_a_working_spreadsheet_can_be_pasted_whole():
    table = read_table(case_path("untidy/working-below.csv").read_text().replace(",", "\t"))
    assert (table.columns[0].cells, table.columns[0].better) == (["31000", "36000", "28000"], "lower")
    assert "Normalised" in table.reading.notes[0]


def test_units_show_which_way_round_a_table_is():
    text = ",Aster,Birch\nPrice,€950,€1100\nWeight,1.2 kg,1.4 kg"
    assert (
        [*read_table(text).reading.alternatives]
        == list(read(text, scores=True).study.alternative_names)
        == ["Aster", "Birch"]
    )
