"""A study and each result in a notebook: a short repr, an HTML view, and a chart."""

import subprocess
import sys
from html import escape

import plotly.graph_objects as go
import pytest

import opapr_core as opa
from benchmarks.harness import ROOT
from tests.cases import grouped_list_study, laptop_study, small_study
from tests.panels import HOSTILE, hostile_study

PLOTTED = {
    "solve": opa.solve,
    "recommend": opa.recommend,
    "chances": opa.chances,
    "utility": lambda study: opa.utility(
        study, study.expert_names[0], study.ranked_attributes(study.expert_names[0])[0]
    ),
    "rank_noise": lambda study: opa.rank_noise(study, draws=100),
    "set_size": opa.set_size,
    "sweep": lambda study: opa.sweep(study, "delta"),
    "compare": opa.compare,
    "cross_check": opa.cross_check,
}
OTHERS = {
    "study": lambda study: study,
    "certify": opa.certify,
    "agreement": lambda study: opa.agreement(opa.solve(study)),
    "error_bounds": lambda study: opa.error_bounds(study, [2]),
}


@pytest.fixture(scope="module")
def hostile():
    return hostile_study()


@pytest.mark.parametrize("name", PLOTTED | OTHERS)
def test_each_value_has_a_short_repr_and_a_view_in_which_names_stay_text(name, hostile):
    value = (PLOTTED | OTHERS)[name](hostile)
    html = value._repr_html_()
    assert len(repr(value)) < 300 and "\n" not in repr(value)
    assert len(html) < 12_000 and "<b>x</b>" not in html
    assert "<table>" in html or name == "study"
    assert escape(HOSTILE[1]) in html or name == "utility"


@pytest.mark.parametrize("name", PLOTTED)
def test_each_result_plots_with_a_title_and_without_the_ruled_out(name):
    figure = PLOTTED[name](laptop_study().with_alternative("Birch", ruled_out="Sold out")).plot()
    assert isinstance(figure, go.Figure) and figure.data and figure.layout.title.text
    assert "Birch" not in figure.to_json()
    assert "Aster" in figure.to_json() or name == "utility"


def test_the_charts_hold_the_results_numbers():
    result = opa.solve(laptop_study())
    figure = result.plot()
    assert dict(zip(figure.layout.yaxis.ticktext, figure.data[0].x, strict=True)) == pytest.approx(
        dict(result.alternatives)
    )
    curve = opa.utility(small_study(), "Logistics", "Speed")
    assert curve.plot().data[-1].y == pytest.approx(100 * curve.worst)
    check = opa.cross_check(laptop_study())
    assert {line.name: line.y for line in check.plot().data}["PROMETHEE II"] == (3, 1, 2, 4)
    assert check.places.loc[result.ranking, "PROMETHEE II"].tolist() == [3, 1, 2, 4]


def test_a_list_in_groups_plots_its_groups_and_settings_that_cannot_rank_say_so():
    assert opa.solve(grouped_list_study()).plot().layout.title.text == "Groups"
    level = opa.solve(small_study().with_model(form="published", set="cvar"))
    assert "no ranking" in repr(level) and "cannot rank" in level._repr_html_()
    with pytest.raises(opa.NotApplicableError, match="cannot rank"):
        level.plot()


def test_importing_the_library_loads_nothing_slow():
    slow = {"streamlit", "cvxpy", "pymcdm", "plotly", "matplotlib", "typst", "docx"}
    code = f"import sys, opapr_core; print(*{slow} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, cwd=ROOT).stdout.split() == []
