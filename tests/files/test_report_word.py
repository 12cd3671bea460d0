"""The report as a Word document, and `write_report`."""

import re
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import pytest

from opapr_core import StudyError, solve, write_report
from opapr_core.report.files import ENDINGS, report_bytes
from opapr_core.report.weights.verdict import weights_verdict
from tests.cases import small_study
from tests.files.forms import members, word, word_tables, word_text
from tests.panels import HOSTILE, hostile_study, renamed, study_with_facts


@pytest.fixture(scope="module")
def data():
    return report_bytes(study_with_facts(2), ".docx", lead="weights")


def styled(data, style):
    return [paragraph for paragraph in word(data).paragraphs if paragraph.style.name == style]


def test_it_has_real_headings_in_order_and_the_screens_verdict(data):
    levels = [int(p.style.name[-1]) for p in word(data).paragraphs if p.style.name.startswith("Heading")]
    assert levels[0] == 1
    assert all(level <= above + 1 for above, level in pairwise(levels))
    assert {"The ranking", "Technical appendix", "References"} <= {p.text for p in styled(data, "Heading 1")}
    assert all(line in word_text(data) for line in weights_verdict(solve(study_with_facts(2))).lines)


def test_every_table_and_chart_has_a_numbered_caption_and_every_chart_its_alt_text(data):
    document, captions = word(data), [paragraph.text for paragraph in styled(data, "Caption")]
    for kind, count in (("Table", len(document.tables)), ("Figure", len(document.inline_shapes))):
        numbers = [int(match[1]) for text in captions if (match := re.match(rf"{kind} (\d+)\. \w", text))]
        assert numbers == list(range(1, count + 1))
        assert count > 5
    descriptions = [shape._inline.docPr.get("descr") for shape in document.inline_shapes]
    assert all(len(text) > 30 for text in descriptions)
    leader, weight = next(iter(solve(study_with_facts(2)).alternatives.nlargest(1).items()))
    assert f"{leader} {weight:.4f}" in descriptions[0]
    assert all(table.rows[0]._tr.xpath("./w:trPr/w:tblHeader") for table in document.tables)


def test_names_stay_text():
    study = replace(hostile_study(), brief="Two\nlines <w:p/> &amp;")
    data = report_bytes(study, ".docx", appendix=False)
    assert set(HOSTILE) <= {cell for table in word_tables(data) for row in table for cell in row}
    assert "Two lines <w:p/> &amp;" in word_text(data)


def test_right_to_left_names_have_runs_of_their_own_between_left_to_right_marks():
    names = ["رودخانه", "کوه (۲)", "שלום"]
    data = report_bytes(renamed(small_study(), alternatives=names), ".docx", appendix=False)
    why = next(paragraph for paragraph in word(data).paragraphs if paragraph.text.startswith("Why."))
    named = [n for n, run in enumerate(why.runs) if run.font.rtl]
    assert len(named) == 2
    for n in named:
        assert why.runs[n].text.removesuffix("\u200f") in names
        assert why.runs[n - 1].text[-1] == why.runs[n + 1].text[0] == "\u200e"
    assert not re.search("[\u2066-\u2069]", members(data)["word/document.xml"].decode())


@pytest.mark.parametrize("ending", ENDINGS)
def test_progress_only_rises_and_goes_far(ending):
    shares = []
    report_bytes(small_study(), ending, lead="weights", progress=shares.append)
    assert shares == sorted(shares)
    assert len(set(shares)) > 10
    assert 0.7 < shares[-1] <= 1


def test_write_report_goes_by_the_ending_and_refuses_another(tmp_path):
    write_report(small_study(), tmp_path / "a.DOCX", appendix=False)
    assert "Technical appendix" not in word_text((tmp_path / "a.DOCX").read_bytes())
    with pytest.raises(StudyError, match=r"\.pdf, \.docx, \.xlsx or \.zip"):
        write_report(small_study(), tmp_path / "a.doc")
    with pytest.raises(StudyError, match="'chances'"):
        write_report(small_study(), tmp_path / "a.pdf", lead="chances")
    assert [path.name for path in tmp_path.iterdir()] == ["a.DOCX"]


def test_importing_the_library_loads_nothing_that_only_some_forms_need():
    heavy = "streamlit", "cvxpy", "pymcdm", "matplotlib", "typst", "docx", "plotly"
    code = f"import sys, opapr_core; print([name for name in {heavy} if name in sys.modules])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
