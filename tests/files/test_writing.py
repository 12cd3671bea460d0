"""Round trips, and exports in which names stay text."""

import csv
import io
import json
from dataclasses import replace
from unicodedata import normalize

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from opapr_core import Study, StudyError, certify, load_study, save_study, solve
from opapr_core.formats.files import loss_warning, read_study, to_bytes
from opapr_core.report.files import report_bytes
from opapr_core.study import limits
from opapr_core.study.editing import edits
from tests.cases import small_study
from tests.files.test_reading import workbook
from tests.panels import HOSTILE, answered, hostile_study, ragged_study, renamed, seeds

letters = st.characters(categories=["L", "N", "P", "S"]) | st.sampled_from(list(" '\"=,;|+-@"))
name = st.text(letters, min_size=1, max_size=12).map(str.strip).filter(bool) | st.sampled_from(
    [*HOSTILE, "'=x", "Expert", "#N/A", "_x0041_", "1.0"]
)
names = st.lists(
    name,
    min_size=5,
    max_size=5,
    unique_by=lambda text: "".join(normalize("NFKC", text).casefold().split()).strip(".,;:"),
)


@given(seeds, names, st.sampled_from([".csv", ".tsv", ".xlsx"]))
def test_a_rank_table_round_trips(seed, names, suffix):
    study = renamed(ragged_study(seed), names, names, names)
    back = read_study(to_bytes(study, suffix), f"{study.title}{suffix}").study
    assert replace(back, doubts=()) == study


@given(seeds, names)
def test_the_study_file_round_trips_everything(seed, names):
    study = answered(seed, 1)[0].with_model(gamma=[1, 2, 0.5], theta=0.3).with_expert("E2", delta=0.1, finished=True)
    study = study.with_statement("E1", "C1", {"kind": "bound", "x": 1, "relation": "<=", "amount": 1})
    study = renamed(edits.set_aside_responses(study, study.responses("E1")[:1], "A test"), names, names, names)
    assert read_study(to_bytes(study, ".json"), "a.json").study == study


@given(seeds)
def test_the_three_sheet_workbook_round_trips(seed):
    study = ragged_study(seed, experts=6)
    columns = study.attribute_names
    sheets = {
        "Expert Ranking": [[expert.rank for expert in study.experts]],
        "Attribute Ranking": [list(map(expert.attribute_ranks.get, columns)) for expert in study.experts],
        "Alternative Ranking": [
            [e.alternative_ranks[c].get(a) for c in columns] for e in study.experts for a in study.alternative_names
        ],
    }
    if all(any(row) for row in sheets["Alternative Ranking"]):
        assert replace(read_study(workbook(sheets), f"{study.title}.xlsx").study, doubts=()) == study
    else:  # an empty row could be a spacer
        with pytest.raises(StudyError, match="Alternative Ranking"):
            read_study(workbook(sheets), "a.xlsx")


def test_no_export_holds_a_formula():
    study = hostile_study()
    for data in (to_bytes(study, ".xlsx"), to_bytes(study, ".xlsx", template=True), report_bytes(study, ".xlsx")):
        cells = [
            cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.iter_rows() for cell in row
        ]
        assert {cell.data_type for cell in cells} - {"b"} == {"s", "n"}
        assert set(HOSTILE) <= {cell.value for cell in cells}
    rows = csv.reader(io.StringIO(to_bytes(study, ".csv").decode("utf-8-sig")))
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row)


def test_the_results_workbook_has_the_weights_in_full_and_can_be_imported():
    study = answered(1)[0]
    data = report_bytes(study, ".xlsx")
    _, *rows = openpyxl.load_workbook(io.BytesIO(data))["Alternatives"].values
    for _, name, weight, *span in rows:
        assert [weight, *span] == pytest.approx(
            [solve(study).alternatives[name], *certify(study).ranges[name]], abs=1e-15
        )
    assert read_study(data, "a.xlsx").study.experts[0].alternative_ranks == study.experts[0].alternative_ranks


def test_a_template_has_the_names_and_no_ranks():
    back = read_study(to_bytes(small_study(), ".csv", template=True), "a.csv").study
    assert back.outstanding == ("Logistics", "Finance")
    assert back.alternative_names == ("North", "River", "Metro")


def test_saving_a_table_says_what_it_leaves_out(tmp_path):
    study = small_study().with_expert("Finance", submitted=False)
    with pytest.warns(UserWarning, match="lottery answers or rankings that are not yet submitted"):
        save_study(study, tmp_path / "a.csv")
    with pytest.warns(UserWarning, match="still ranking: Finance"):
        assert load_study(tmp_path / "a.csv").outstanding == ("Finance",)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    save_study(small_study(), path := tmp_path / "a.json")

    def full(self, data):
        self.touch()
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(type(path), "write_bytes", full)
    with pytest.raises(StudyError, match="No space"):
        save_study(ragged_study(1), path)
    assert json.loads(path.read_text())["title"] == "Emergency supplier"
    assert list(tmp_path.iterdir()) == [path]


def test_a_table_says_when_it_cannot_hold_a_room_or_its_closing():
    data = small_study().to_dict() | {"format": 3}
    with pytest.raises(StudyError, match="has none yet"):
        to_bytes(Study.from_dict(data | {"experts": []}), ".csv")
    assert "that the study is closed" in loss_warning(Study.from_dict(data | {"closed": True}), ".csv")


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
def test_a_name_with_any_separator_is_quoted(suffix):
    names = ["a;=2+2", "b|=2+2", "c,=2+2", "d", "e"]
    text = to_bytes(renamed(ragged_study(1), names, names, names), suffix).decode()
    assert all(text.count(name) == text.count(f'"{name}"') > 0 for name in names[:2])


def long_named_study():
    names = ["#1", "name", *(letter * 200 for letter in "甲乙丙")]
    return renamed(ragged_study(1), names[::-1], names[::-1], names[::-1])


def test_a_study_too_large_to_lay_out_is_written_so_that_it_reads_back(monkeypatch):
    study = long_named_study()
    monkeypatch.setattr(limits, "FILE_BYTES", len(to_bytes(study, ".json")) // 2)
    assert read_study(to_bytes(study, ".json"), "a.json").study == study


@pytest.mark.parametrize("suffix", [".json", ".csv", ".tsv", ".xlsx"])
def test_nothing_is_written_that_could_not_be_read(monkeypatch, suffix):
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    with pytest.raises(StudyError, match="limit is 50 MB"):
        to_bytes(long_named_study(), suffix)


def test_a_table_says_that_it_cannot_hold_must_haves_or_reliability():
    data = small_study().with_alternative("North", ruled_out="No licence").with_elicitation(reliability=0.5).to_dict()
    data["attributes"].append({"name": "Price", "better": "lower", "values": {"River": 5, "Metro": 7}, "limit": 6})
    warning = loss_warning(Study.from_dict(data), ".csv")
    assert all(what in warning for what in ("limits", "ruled out", "how firm the rankings are"))
    assert not any(what in loss_warning(small_study(), ".csv") for what in ("limits", "ruled out", "how firm"))
