"""What is sent out to experts without a server reads back, and merges by name."""

import csv
import io
import random
import zipfile
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from opapr_core.formats.choices import Choices
from opapr_core.formats.files import read_study, to_bytes
from opapr_core.formats.returned import as_returned, choices_for
from opapr_core.formats.writers import expert_workbook
from opapr_core.formats.writers.questionnaire import as_text_file, questionnaire
from opapr_core.study import Study, StudyError
from opapr_core.study.editing import edits
from opapr_core.study.editing.merge import changed_lists, take_rankings
from opapr_core.study.editing.returned_rankings import returns_in, unmatched_names
from opapr_core.study.groups import groups_of
from opapr_core.study.ranks import dense
from tests.cases import small_study
from tests.panels import relisted

ATTRIBUTES = ["Cost", "Cost of exit", "Best", "Rank", "Speed (h)", "Time", "Risk - legal", "价格", "=1+1", "Total"]
ALTERNATIVES = ["North", "Total", "A, B & Co", "River [new]", "Ωμέγα", "Round", "2024", "Metro - East", "Notes"]


def unranked(study):
    blank = {"attribute_ranks": {}, "alternative_ranks": {}, "unknown": {}, "answers": {}, "submitted": False}
    blank["group_ranks"] = {}
    return replace(study, experts=tuple(study.checked(expert, **blank) for expert in study.experts))


def panel(seed, *, ties):
    """By turns: all judged, some measured, all measured, and one list."""
    draw = random.Random(seed)
    names = draw.sample(ATTRIBUTES, 1 if seed % 4 == 3 else draw.randint(2, 5))
    others = draw.sample(ALTERNATIVES, draw.randint(3, 6))
    measured = names[: [0, draw.randint(1, max(len(names) - 1, 1)), len(names), 0][seed % 4]]

    def order(entries):
        shuffled = draw.sample(entries, len(entries))
        return {name: max(n, 1) if ties else n + 1 for n, name in enumerate(shuffled)}

    def expert(name):
        unknown = {a: [draw.choice(others)] for a in names if ties and a not in measured and draw.random() < 0.4}
        lists = {a: order([o for o in others if o not in unknown.get(a, ())]) for a in names if a not in measured}
        return {
            "name": name,
            "rank": 1,
            "attribute_ranks": order(names),
            "alternative_ranks": lists,
            "unknown": unknown,
        }

    def facts(name):
        values = {"values": {other: draw.randint(100, 999) for other in others}, "better": "lower", "unit": "€"}
        return values if name in measured else {"notes": {others[0]: "3 ports"}, "description": "Rank 1, 2"}

    return Study.from_dict(
        {
            "format": 2,
            "title": "Expert rank",
            "brief": "Two\nlines, 1 to 5.",
            "attributes": [{"name": name, **facts(name)} for name in names],
            "alternatives": [{"name": name} for name in others],
            "experts": [expert(name) for name in ("Ana", "=Bo", "陈")],
        }
    )


def read_return(data, name, study):
    return as_returned(read_study(data, name, choices_for(study, Choices())).study, (), name, study)


def taken(study, data, name, matches=None):
    found = read_return(data, name, study)
    assert not found.source.doubts
    return take_rankings(study, found.source, matches)[0]


@pytest.mark.parametrize("seed", range(16))
def test_filled_workbooks_read_back(seed):
    study = panel(seed, ties=True)
    merged, archive = unranked(study), zipfile.ZipFile(io.BytesIO(expert_workbook.all_workbooks(study)))
    for name in archive.namelist():
        merged = taken(merged, archive.read(name), name)
    assert merged == study


def columns_in(tool, question, ranks):
    """The headings and cells that a tool exports for one answer."""
    best_first = sorted(ranks, key=ranks.get)
    if tool == "Microsoft Forms":
        return {question.text: "".join(f"{item};" for item in best_first)}
    if tool == "LimeSurvey":
        return {f"{question.text} [Rank {n}]": item for n, item in enumerate(best_first, 1)}
    pattern = "{} [{}]" if tool == "Google Forms" else "{} - {}"
    return {pattern.format(question.text, item): int(ranks[item]) for item in question.items}


@pytest.mark.parametrize("tool", ["Google Forms", "Microsoft Forms", "LimeSurvey", "Qualtrics"])
@pytest.mark.parametrize("seed", range(16))
def test_the_export_of_our_survey_reads_back(seed, tool):
    study, rows = panel(seed, ties=False), []
    name, *questions = questionnaire(study)
    for expert in study.experts:
        lists = [expert.attribute_ranks] if len(study.attributes) > 1 else []
        lists += [expert.alternative_ranks[a] for a in study.attribute_names if a not in study.measured_names]
        rows.append({"Timestamp": "2026-03-01 09:10:00", name.text: expert.name})
        for question, ranks in zip(questions, lists, strict=True):
            rows[-1] |= columns_in(tool, question, ranks)
    out = io.StringIO()
    csv.writer(out).writerows([rows[0], *(row.values() for row in rows)])
    assert taken(unranked(study), out.getvalue().encode(), "export.csv") == study


def grouped(seed, *, ties):
    """`panel`, with its attributes or its one list in groups. Each group's ranks start at 1, as a file has them."""
    study = panel(seed, ties=ties)
    data, members = study.to_dict() | {"format": 3}, "alternatives" if study.is_one_list else "attributes"
    for entry, group in zip(data[members], ["Money", "Use, and care", "Money", "", "Use, and care"], strict=False):
        entry["group"] = group
    groups = groups_of((entry["name"], entry.get("group", "")) for entry in data[members])
    for n, expert in enumerate(data["experts"]):
        expert["group_ranks"] = {group: (n + g) % len(groups) + 1 for g, group in enumerate(groups)}
        if study.is_one_list:
            expert["unknown"], data["model"] = {}, {}
        ranks = (
            expert["alternative_ranks"][study.attribute_names[0]] if study.is_one_list else expert["attribute_ranks"]
        )
        for held in groups.values():
            ranks |= dense({name: ranks.get(name, 9) for name in held})
    return Study.from_dict(data)


@pytest.mark.parametrize("seed", range(8))
def test_workbooks_and_rank_tables_with_groups_read_back(seed):
    study = grouped(seed, ties=True)
    merged = unranked(study)
    for name in study.expert_names:
        merged = taken(merged, expert_workbook.workbook_for(study, name), "filled.xlsx")
    assert merged == study
    for suffix in (".csv", ".xlsx"):
        assert taken(unranked(study), to_bytes(study, suffix), f"table{suffix}") == study


@pytest.mark.parametrize("tool", ["Google Forms", "Microsoft Forms", "LimeSurvey", "Qualtrics"])
@pytest.mark.parametrize("seed", range(8))
def test_the_export_of_our_survey_with_groups_reads_back(seed, tool):
    study, rows = grouped(seed, ties=False), []
    name, *questions = questionnaire(study)
    for expert in study.experts:
        within = study.grouped_ranks(expert.name).members
        lists = [expert.group_ranks, *(within[group] for group, held in study.groups.items() if len(held) > 1)]
        lists += [] if study.is_one_list else expert.alternative_ranks.values()
        rows.append({"Timestamp": "2026-03-01 09:10:00", name.text: expert.name})
        for question, ranks in zip(questions, lists, strict=True):
            rows[-1] |= columns_in(tool, question, ranks)
    out = io.StringIO()
    csv.writer(out).writerows([rows[0], *(row.values() for row in rows)])
    assert taken(unranked(study), out.getvalue().encode(), "export.csv") == study


def test_a_workbook_explains_itself_and_keeps_text_as_text():
    study = panel(1, ties=True)
    book = load_workbook(io.BytesIO(expert_workbook.workbook_for(unranked(study), "=Bo")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    text = " ".join(cell.value for cell in cells)
    assert {cell.data_type for cell in cells} == {"s"}
    assert all(part in text for part in (study.brief, "cannot judge", "3 ports", "lower is better"))
    assert "Ana" not in text
    with pytest.raises(StudyError, match="Nobody has ranked"):
        read_return(expert_workbook.workbook_for(unranked(study), "Ana"), "a.xlsx", study)


def test_one_list_never_mentions_its_attribute():
    study = relisted(panel(3, ties=False), attributes=[f"{panel(3, ties=False).attribute_names[0]}>Hidden"])[0]
    book = load_workbook(io.BytesIO(expert_workbook.workbook_for(study, "Ana")))
    text = str([list(sheet.values) for sheet in book]) + as_text_file(study).decode()
    assert "Hidden" not in text and "ttribute" not in text


def test_each_expert_has_a_file_name_of_their_own():
    study = relisted(small_study(), experts=["a/b", "A B", "..", "?"])[0]
    names = list(expert_workbook.file_names(study).values())
    assert names == ["rankings-a-b.xlsx", "rankings-A-B-2.xlsx", "rankings.xlsx", "rankings-4.xlsx"]


def test_near_misses_are_offered_and_never_taken_unasked():
    study = small_study()
    renamed = {
        "experts": ["Logistics>logistics ", "Finance>Finanse"],
        "alternatives": ["North", "River", "Metro>Metro Ltd"],
    }
    source = relisted(study, **renamed)[0]
    found = unmatched_names(study, returns_in(study, source))
    assert [(each.name, each.likely) for each in found] == [("Finanse", "Finance"), ("Metro Ltd", "Metro")]
    with pytest.raises(StudyError, match="Finanse"):
        take_rankings(study, source)
    matches = {(each.kind, each.name): each.likely for each in found}
    assert take_rankings(study, source, matches) == (study, [])
    merged, changes = take_rankings(study, source, matches | {("experts", "Finanse"): "Finanse"})
    assert changes == ["Finanse joins the panel, with importance 2.", "Finanse: rankings added."]
    assert Study.from_dict(merged.to_dict()) == merged
    with pytest.raises(StudyError, match='cannot both be "North"'):
        take_rankings(study, source, matches | {("alternatives", "Metro Ltd"): "North"})


def test_a_workbook_sent_before_an_alternative_was_added_gives_no_opinion_on_it():
    longer = unranked(relisted(small_study(), alternatives=["North", "River", "Metro", "Lake"])[0])
    merged, changes = take_rankings(longer, small_study())
    assert merged.outstanding == ("Logistics", "Finance")
    assert "Logistics has yet to rank Speed (with Lake) and Cost (with Lake)" in changes[1]
    assert "Lake" not in str(list(changed_lists(longer, merged)))


def test_the_preview_reads_each_changed_list_back():
    study = small_study()
    source = edits.rank_alternatives(study, "Finance", "Cost", {"Metro": 1}, unknown=["River"])[0]
    [(expert, name, now, _)] = changed_lists(study, take_rankings(study, source)[0])
    assert (expert, name, now) == ("Finance", "Cost", "Metro; cannot judge River; worth nothing: North")


def test_a_file_with_no_order_of_attributes_leaves_the_experts_own():
    study = small_study()
    merged = taken(study, b"Expert,Attribute,North,River,Metro\nFinance,Cost,3,2,1\nFinance,Speed,1,2,3", "a.csv")
    assert merged.expert("Finance").attribute_ranks == study.expert("Finance").attribute_ranks
    assert merged.expert("Finance").alternative_ranks["Cost"] == {"North": 3, "River": 2, "Metro": 1}


def test_what_is_ruled_out_before_anyone_ranks_it_is_not_asked_about():
    ranked = small_study().with_alternative("Metro", ruled_out="No licence")
    fresh = unranked(small_study()).with_alternative("Metro", ruled_out="No licence")
    for study, is_shown in ((ranked, True), (fresh, False)):
        book = load_workbook(io.BytesIO(expert_workbook.workbook_for(study, "Finance")))
        assert ("Metro" in str(list(book.active.values))) is ("Metro" in as_text_file(study).decode()) is is_shown
    returned = b"Expert,Attribute,Attribute rank,North,River\nFinance,Cost,1,2,1\nFinance,Speed,2,1,2"
    assert taken(fresh, returned, "a.csv").outstanding == ("Logistics",)
