"""The .zip for a paper."""

import io
import json
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event
from xml.etree import ElementTree

import matplotlib
import pytest
from pypdf import PdfReader

from opapr_core import Study
from opapr_core.report.charts import Bars
from opapr_core.report.files import report_bytes
from opapr_core.report.renderers.latex import escaped
from opapr_core.report.renderers.matplotlib_charts import to_svg
from opapr_core.report.table import Table
from tests.cases import small_study
from tests.files.forms import csv_rows, members
from tests.panels import renamed

NAMES = [r"[a]\input{x} 5% & $y_1^2$ #3", "=1+1;~<b>--|`", "رودخانه بلند"]


@pytest.fixture(scope="module")
def study():
    return replace(renamed(small_study(), alternatives=NAMES, attributes=["*\\end{table}"]), title=r"R&D }{ \LaTeX")


@pytest.fixture(scope="module")
def files(study):
    return members(report_bytes(study, ".zip", lead="weights"))


def stems(files, folder, ending):
    return {name.removesuffix(ending) for name in files if name.startswith(folder) and name.endswith(ending)}


def test_it_has_each_table_and_figure_twice_and_the_study(files, study):
    assert (
        stems(files, "tables/", ".csv") == stems(files, "tables/", ".tex") >= {"tables/alternatives", "tables/answers"}
    )
    assert stems(files, "figures/", ".svg") == stems(files, "figures/", ".pdf") >= {"figures/weights", "figures/curves"}
    assert Study.from_dict(json.loads(files["study.json"])) == study
    assert all(name.rpartition(".")[0] in files["README.txt"].decode() for name in files if "/" in name)


def test_a_figure_with_several_panels_is_one_file_and_its_names_are_text(files, study):
    def texts(name):
        return {text.text for text in ElementTree.fromstring(files[name]).iter("{http://www.w3.org/2000/svg}text")}

    assert set(study.attribute_names) <= texts("figures/curves.svg")
    assert set(NAMES[:2]) <= texts("figures/weights.svg")
    (page,) = PdfReader(io.BytesIO(files["figures/curves.pdf"])).pages
    assert "Cost" in page.extract_text()


def test_one_slow_figure_holds_up_no_other_and_the_users_settings_come_back():
    has_started, may_finish = Event(), Event()

    class Slow(Bars):
        @property
        def bars(self):
            has_started.set()
            assert may_finish.wait(60)
            return super().bars

    table, before = Table("T", [("Name", ""), ("Size", "g")], [("$x$", 1.0)]), dict(matplotlib.rcParams.items())
    with ThreadPoolExecutor(2) as pool:
        slow = pool.submit(to_svg, Slow(table, "Size", key="slow"))
        assert has_started.wait(60)
        quick = pool.submit(to_svg, Bars(table, "Size", key="quick"))
        try:
            assert ">$x$<" in quick.result(30)
        finally:
            may_finish.set()
        assert slow.result() == quick.result()
    assert dict(matplotlib.rcParams.items()) == before


def test_the_methods_name_the_set_as_the_paper_does_and_cite_only_what_the_bib_file_has(files):
    assert "OPA-PR(N)" in files["methods.txt"].decode()
    cited = set(re.findall(r"\\citet\{(\w+)\}", files["methods.tex"].decode()))
    assert {"wang2024"} < cited <= set(re.findall(r"@\w+\{(\w+),", files["references.bib"].decode()))
    assert "2412.12690" in files["references.bib"].decode()


def test_no_name_in_a_csv_file_can_be_a_formula(files):
    cells = {cell for name in stems(files, "tables/", ".csv") for row in csv_rows(files[f"{name}.csv"]) for cell in row}
    assert {NAMES[0], f"'{NAMES[1]}", NAMES[2]} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "@"))]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (r"5% & \x_{1}", r"5\% \& \textbackslash{}x\_\{1\}"),
        ("[a]--*", "{[}a{]}-{}-{*}"),
        ("δ = 1 in Οδός", r"\ensuremath{\delta} = 1 in Οδός"),
        ("1. \u2068שלום 2\u2069, \u2068כן\u2069", r"1. \rtltext{שלום 2}, \rtltext{כן}"),
    ],
)
def test_text_is_escaped(text, latex):
    assert escaped(text) == latex


@pytest.mark.skipif(not shutil.which("xelatex"), reason="xelatex is not installed")
def test_the_latex_compiles_and_prints_the_names_as_they_are(files, tmp_path):
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    subprocess.run(["xelatex", "-halt-on-error", "main"], cwd=tmp_path, input=b"", capture_output=True, check=True)
    text = "".join("".join(page.extract_text().split()) for page in PdfReader(tmp_path / "main.pdf").pages)
    assert all(text.count("".join(name.split())) > 10 for name in NAMES[:2])
