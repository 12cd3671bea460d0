"""A workbook is read as it shows: without what is hidden, and in its formats' units. All data is made up."""

import io
import zipfile

import pytest
import xlrd
import xlwt

from opapr_core.formats.choices import Choices
from opapr_core.formats.files import read_study
from tests.files.test_parts import leader, read, untidy
from tests.files.test_reading import workbook

XLS_ROWS = [
    ("Van", "Price", "Age", "Uptime"),
    ("Direction", "min", "min", "max"),
    ("Ash", 12, 3, 0.07),
    ("Yew", 9, 1, 0.9),
    ("Elm", 14, 2, 0.5),
]


def test_a_workbook_is_read_as_it_shows():
    found = untidy("hidden-row.xlsx")
    assert found.study.alternative_names == ("Ash", "Elm", "Oak") and '"Yew"' in found.notes[0]
    assert [attribute.fact("Ash") for attribute in found.study.attributes] == ["€1,200", "96%"]
    assert '--keep "Yew"' in found.notes[-1]
    for name in ("Yew", "Row 5", "hidden"):
        assert leader(untidy("hidden-row.xlsx", keep=name)) == "Yew"


def test_hidden_columns_and_sheets_can_be_taken_back():
    def hide(book):
        book["Old"].sheet_state = "hidden"
        book["New"].column_dimensions["C"].hidden = True

    rows = [["Expert", "A", "B", "C", "D"], ["Ann", 1, 2, 3, 4], ["Bo", 4, 1, 2, 3]]
    data = workbook({"New": rows, "Old": rows}, hide)
    found = read(data)
    assert (found.study.alternative_names, found.study.doubts) == (("A", "C", "D"), ())
    assert [note.rstrip(".") for note in found.notes] == [
        'Hidden columns were left out: "B"',
        'Hidden sheets were left out: "Old"',
    ]
    assert read(data, keep=("B",)).study.size == read(data, keep=("Old",), pick=2).study.size == 4


def test_an_ods_workbook_is_read_as_it_shows():
    def row(name, *cells, hidden=False):
        texts = "".join(
            f'<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>'
            if "=" not in cell
            else f"<table:table-cell {cell}/>"
            for cell in (name, *cells)
        )
        return f'<table:table-row table:visibility="{"filter" if hidden else "visible"}">{texts}</table:table-row>'

    def van(name, price, share, **shown):
        money = f'office:value-type="currency" office:currency="EUR" office:value="{price}"'
        return row(name, money, f'office:value-type="percentage" office:value="{share}"', **shown)

    rows = row("Van", "Price", "Uptime") + van("Ash", 12, 0.07) + van("Yew", 9, 0.9, hidden=True) + van("Elm", 14, 0.5)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f'<office:body><office:spreadsheet><table:table table:name="R&amp;D">{rows}</table:table>'
    body += "</office:spreadsheet>"
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:body></office:document-content>"
        )
    study = read(out.getvalue(), scores=True).study
    assert (study.alternative_names, [own.fact("Ash") for own in study.attributes]) == (("Ash", "Elm"), ["€12", "7%"])


@pytest.fixture
def xls():
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Vans")
    styles = [xlwt.easyxf(num_format_str=shown) for shown in ("General", '"£"#,##0', "General", "0%")]
    for number, row in enumerate(XLS_ROWS):
        for column, value in enumerate(row):
            sheet.write(number, column, value, styles[column])
    sheet.row(3).hidden = sheet.col(2).hidden = True
    book.save(out)
    return out.getvalue()


def test_an_xls_workbook_is_read_as_it_shows(xls):
    found = read_study(xls, "vans.xls")
    assert {one.name: (one.unit, dict(one.values)) for one in found.study.attributes} == {
        "Price": ("£", {"Ash": 12, "Elm": 14}),
        "Uptime": ("%", {"Ash": 7, "Elm": 50}),
    }
    assert all(f'"{name}"' in " ".join(found.warnings) for name in ("Yew", "Age"))


def test_what_an_xls_workbook_hides_can_be_taken_back(xls):
    study = read_study(xls, "vans.xls", Choices(keep=["hidden"])).study
    assert (study.alternative_names, study.attribute_names) == (("Ash", "Yew", "Elm"), ("Price", "Age", "Uptime"))


def test_a_file_that_xlrd_refuses_still_opens(xls, monkeypatch):
    def refuse(**_):
        raise xlrd.XLRDError("Workbook corruption")

    monkeypatch.setattr(xlrd, "open_workbook", refuse)
    assert read_study(xls, "vans.xls").study.alternative_names == ("Ash", "Yew", "Elm")
