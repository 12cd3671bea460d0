"""The reference cases, and the paper's figures."""

import subprocess
import sys

import numpy as np
import pytest

from opapr_core import NotApplicableError, certify, solve
from opapr_core.examples.paper import paper_figures
from opapr_core.weights import published
from tests.cases import case_json, case_study, small_study


def assert_close(found, expected, tolerance):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_close(found[key], value, tolerance)
    elif isinstance(expected, str | bool):
        assert found == expected
    else:
        np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance)


@pytest.mark.parametrize("stem", ["answered-3x3x5", "ties-and-gaps-4x4x6", "zhengzhou-5x8x15", "measured-2x4x6"])
@pytest.mark.parametrize("solver", ["the default", "CLARABEL"])
def test_every_expected_run(stem, solver, monkeypatch):
    if solver == "CLARABEL":
        monkeypatch.setattr(published, "solver_name", lambda: solver)
    runs = case_json(f"{stem}.expected.json")
    assert runs
    for run in runs:
        study = case_study(stem).with_model(**run["model"])
        found = solve(study).to_dict()
        assert list(found["alternatives"]) == list(study.alternative_names)
        assert_close(found, run["solve"], run["tolerance"])
        if "certify" in run:
            assert_close(certify(study).to_dict(), run["certify"], run["tolerance"])


@pytest.mark.parametrize("stem", ["grouped/attributes", "grouped/one-list"])
def test_every_expected_run_with_groups(stem):
    runs = case_json(f"{stem}.expected.json")
    assert runs
    for run in runs:
        assert "groups" in run["solve"]
        assert_close(solve(case_study(stem).with_model(**run["model"])).to_dict(), run["solve"], run["tolerance"])


def test_the_papers_figures():
    """Printed in the paper's Sections 4.2 to 4.4 and Table 2. The last two are known not to reproduce."""
    figures = paper_figures(case_study("zhengzhou-5x6x10"))
    row = [int(value) for value in figures.pop(5).ours.split()]
    np.testing.assert_allclose(row, [151, 139, 126, 113, 100, 86, 73, 59, 44], atol=1)
    assert [(figure.ours, figure.reproduces) for figure in figures] == [
        ("0.1714 0.1714 0.1714 0.0857 0.0571", True),
        ("0.1000", True),
        ("0.0025", True),
        ("0.0207", True),
        ("0.0079", True),
        ("A5 A6 A7", True),
        ("0.0164", False),
        ("0.0063", False),
    ]


def test_another_panel_is_not_compared_with_the_paper():
    with pytest.raises(NotApplicableError, match="5 experts"):
        paper_figures(small_study())


def test_importing_the_library_is_light():
    code = (
        "import sys, opapr_core; print({'streamlit', 'cvxpy', 'sqlalchemy', 'pandas', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
