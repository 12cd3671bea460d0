"""The library as its documentation shows it: the example notebook runs, and each parameter is explained."""

import inspect
import re

import nbformat
import pytest
from nbclient import NotebookClient

import opapr_core
from benchmarks.harness import ROOT
from opapr_core.analysis.comparison import Comparison

REFERENCE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
METHODS = inspect.getmembers(opapr_core.Study, inspect.isroutine) + inspect.getmembers(Comparison, inspect.isroutine)
PUBLIC = {name: value for name in opapr_core.__all__ if inspect.isfunction(value := getattr(opapr_core, name))}
PUBLIC |= {name: method for name, method in METHODS if re.search(rf"`(Study\.)?{name}\(", REFERENCE)}


@pytest.mark.parametrize("name", PUBLIC)
def test_each_parameter_is_in_the_docstring_and_in_the_reference(name):
    parameters = set(inspect.signature(PUBLIC[name]).parameters) - {"self"}
    explained = re.findall(r"(?m)^    \**(\w+):", inspect.getdoc(PUBLIC[name]).partition("Args:")[2])
    assert parameters - set(explained) == set()
    in_code = re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", REFERENCE)))
    assert parameters - {*in_code, "changes"} == set()


def test_the_example_notebook_runs_from_a_dataframe_to_latex(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not [output for cell in cells for output in cell.outputs if output.get("name") == "stderr"]
    for cell in cells[:-1]:
        assert {"text/html", "application/vnd.plotly.v1+json"} & cell.outputs[-1].data.keys(), cell.source
    printed = "".join(output.text for output in cells[-1].outputs)
    assert "\\begin{" in printed and re.search(r"North & 0\.\d{4}", printed)
