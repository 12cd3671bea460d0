"""An old Excel workbook is read as it shows. The data is made up."""

import io

import pytest
import xlrd
import xlwt

from opapr_core.formats.choices import Choices
from opapr_core.formats.files import read_study

ROWS = [
    ("Van", "Price", "Age", "Uptime"),
    ("Direction", "min", "min", "max"),
    ("Ash", 12, 3, 0.07),
    ("Yew", 9, 1, 0.9),
    ("Elm", 14, 2, 0.5),
]


@pytest.fixture
def data():
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Vans")
    styles = [xlwt.easyxf(num_format_str=shown) for shown in ("General", '"£"#,##0', "General", "0%")]
    for number, row in enumerate(ROWS):
        for column, value in enumerate(row):
            sheet.write(number, column, value, styles[column])
    sheet.row(3).hidden = sheet.col(2).hidden = True
    book.save(out)
    return out.getvalue()


def test_what_is_hidden_is_left_out_and_formats_give_the_unit(data):
    found = read_study(data, "vans.xls")
    assert {one.name: (one.unit, dict(one.values)) for one in found.study.attributes} == {
        "Price": ("£", {"Ash": 12, "Elm": 14}),
        "Uptime": ("%", {"Ash": 7, "Elm": 50}),
    }
    assert all(f'"{name}"' in " ".join(found.warnings) for name in ("Yew", "Age"))


def test_what_is_hidden_can_be_taken_back(data):
    study = read_study(data, "vans.xls", Choices(keep=["hidden"])).study
    assert (study.alternative_names, study.attribute_names) == (("Ash", "Yew", "Elm"), ("Price", "Age", "Uptime"))


def test_a_file_that_xlrd_refuses_still_opens(data, monkeypatch):
    def refuse(**_):
        raise xlrd.XLRDError("Workbook corruption")

    monkeypatch.setattr(xlrd, "open_workbook", refuse)
    assert read_study(data, "vans.xls").study.alternative_names == ("Ash", "Yew", "Elm")
