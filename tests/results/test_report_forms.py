"""The pages, the PDF, Word, the workbook and the .zip give the same figures, and one control exports them."""

import base64
import json
import re
from html import unescape

import pytest

from opapr_core import Study, recommend, solve
from opapr_core.report.files import ENDINGS, report_bytes
from opapr_core.report.section import Context
from opapr_core.report.table import formatted
from opapr_core.report.weights.noise import rank_noise_test
from opapr_core.ui.kit import browser
from tests.cases import grouped_list_study, grouped_study, small_study
from tests.files.forms import csv_rows, latex_rows, members, sheets, word_tables, word_text
from tests.files.pdfs import attached, says, text_of
from tests.panels import answered, renamed, study_with_facts
from tests.tuning import tune

PAGES = {"recommendation": ["recommendation"], "weights": ["results", "robustness"]}
CASES = pytest.mark.parametrize(
    ("make", "lead"),
    [
        (lambda: study_with_facts(2), "recommendation"),
        (lambda: study_with_facts(2).with_alternative("A1", ruled_out="Late"), "weights"),
        (grouped_study, "recommendation"),
        (grouped_study, "weights"),
        (lambda: answered(2, 2, attributes=1)[0], "weights"),
        (grouped_list_study, "weights"),
    ],
    ids=["facts", "facts, weights", "groups", "groups, weights", "one list", "one list in groups"],
)


def tables_on(page):
    """Each table on show, those of the charts too, as rows of text without the headings."""
    for table in re.findall(r"<tbody>(.*?)</tbody>", "".join(page.blocks)):
        rows = re.findall(r"<tr>(.*?)</tr>", table)
        yield [
            [unescape(re.sub("<.*?>", "", cell)) for cell in re.findall(r"<t[dh].*?>(.*?)</t[dh]>", row)]
            for row in rows
        ]


def tables_on_pages(screen, study, lead):
    tables = []
    for name in PAGES[lead]:
        page = screen(study, name).set(numbers=True)
        for _ in page.tabs() if page.app.tabs else [""]:
            tables += [table for table in tables_on(page) if table not in tables]
    return tables


def is_shown_as(value, text):
    """Whether a number, rounded as the text is, gives that text."""
    if not isinstance(value, int | float):
        return False
    if text in ("under 1%", "over 99%"):
        return formatted(value, "chance") == text
    digits = re.sub("[+,%]", "", text)
    decimals = len(digits.partition(".")[2])
    return abs(value * (100 if "%" in text else 1) - float(digits)) <= 0.5001 * 10**-decimals


def figures_in(row):
    return [cell for cell in row if re.fullmatch(r"[+-]?[\d,]*\.?\d+%?|under 1%|over 99%", cell)]


def holds(rows, table):
    """Whether each row of a page's table has its figures, as numbers, in one of these rows."""
    return all(
        any(all(any(is_shown_as(value, text) for value in row) for text in figures_in(shown)) for row in rows)
        for shown in table
    )


def as_numbers(rows):
    return [[float(cell) for cell in row if re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", cell)] for row in rows]


def expected_figures(study, lead):
    """The engine's own numbers for the alternatives and the attributes, each with the format that reports give it."""
    if lead == "recommendation":
        recommendation = recommend(study)
        by_format = {".1f": recommendation.scores, ".4f": recommendation.weights, ".1%": recommendation.importance}
        return [(name, value, spec) for spec, values in by_format.items() for name, value in values.items()]
    result = solve(study)
    weights = [result.alternatives, result.experts, *([] if study.is_one_list else [result.attributes])]
    return [(name, value, ".4f") for values in weights for name, value in values.items()]


@CASES
def test_every_form_gives_the_engines_figures_and_the_workbook_has_every_table_of_the_pages(screen, make, lead):
    study = make()
    pdf, docx, xlsx, archive = (report_bytes(study, ending, lead=lead) for ending in ENDINGS)
    on_pages, book, files = tables_on_pages(screen, study, lead), sheets(xlsx), members(archive)
    csvs = [csv_rows(data) for name, data in files.items() if name.endswith(".csv")]
    printed = {
        "page": [row for table in on_pages for row in table],
        "Word": [row for table in word_tables(docx) for row in table],
        "LaTeX": [
            [re.sub(r"\\textbf|[{}\\]", "", cell) for cell in row]
            for name, data in files.items()
            if name.startswith("tables/") and name.endswith(".tex")
            for row in latex_rows(data)
        ],
    }
    pdf_text = text_of(pdf)
    for name, value, spec in expected_figures(study, lead):
        text = format(value, spec)
        for form, rows in printed.items():
            assert any(name in row and text in row for row in rows), (form, name, text)
        assert re.search(rf"{name} ([\d.%]+ )?{re.escape(text)}", pdf_text), (name, text)
        assert any(name in row and pytest.approx(value, abs=1e-12) in row for rows in book.values() for row in rows)
        assert any(name in row and pytest.approx(value, abs=1e-12) in as_numbers([row])[0] for t in csvs for row in t)

    with_figures = [table for table in on_pages if any(map(figures_in, table))]
    assert len(with_figures) >= 3
    for table in with_figures:
        assert any(holds(rows, table) for rows in book.values()), table
        assert any(holds(as_numbers(rows), table) for rows in csvs), table


@pytest.fixture
def saved(monkeypatch):
    """The files that a page has handed to the browser, by name."""
    files = {}
    monkeypatch.setattr(browser, "save_file", lambda _, name, kind, data: files.update({name: base64.b64decode(data)}))
    return files


def everything_in(name, data):
    if name.endswith(".pdf"):
        return text_of(data) + json.dumps(attached(data).to_dict())
    if name.endswith(".json"):
        return data.decode()
    return " ".join(part.decode(errors="replace") for part in members(data).values())


def test_leaving_out_the_names_holds_on_another_page_and_in_every_form(screen, saved):
    data = renamed(small_study(), experts=["Maria Keller", "Omar Haddad"]).to_dict() | {"title": "For Maria Keller"}
    study = Study.from_dict(data).with_alternative("Metro", ruled_out="Haddad vetoed it")
    page = screen(study, "recommendation")
    page.app.checkbox(key="anonymous").check().run()
    page.open("panel").open("robustness").set(**{"other downloads": True})
    assert page.app.checkbox(key="anonymous").value
    for label in ("Download the PDF", "Word", "Results workbook", "Files for a paper", "Download the study file"):
        page.set(**{"other downloads": True}).press(label)
    assert sorted(name.rpartition(".")[2] for name in saved) == ["docx", "json", "pdf", "xlsx", "zip"]
    for name, contents in saved.items():
        text = name + everything_in(name, contents)
        assert "Expert 2" in text
        assert not re.search("maria|keller|omar|haddad", text, re.IGNORECASE), name


def test_the_noise_radius_chosen_on_robustness_reaches_a_report_exported_from_results(screen, saved):
    study = study_with_facts(2)
    narrow, wide = (next(rank_noise_test.blocks(Context(study, noise_radius=radius))).text for radius in (1.0, 2.0))
    assert narrow != wide
    page = screen(study, "robustness").set(**{"robustness tab": "Rank noise"})
    page.app.session_state["robustness tab"] = "Rank noise"
    page.app.radio(key="noise_radius").set_value(2.0).run()
    page.open("results").press("Word")
    (text,) = map(word_text, saved.values())
    assert says(text, wide)
    assert not says(text, narrow)


def test_settings_that_are_not_saved_are_marked_in_every_form_and_reach_no_recommendation(screen, saved):
    page = screen(small_study(), "results")
    tune(page.app, ("set", "budget"))
    for label in ("Download the PDF", "Word", "Results workbook", "Files for a paper"):
        page.press(label)
    assert len(saved) == 4
    for name, contents in saved.items():
        assert "unsaved" in name
        assert says(everything_in(name, contents), "settings that are not saved"), name
    saved.clear()
    page.open("recommendation").press("Download the PDF")
    ((name, contents),) = (item for item in saved.items() if item[0].endswith(".pdf"))
    assert attached(contents).model == small_study().model
    assert "unsaved" not in name
