"""Imports point down only."""

import re

from benchmarks.harness import ROOT

LAYERS = ["study", "formats", "elicitation", "weights", "analysis", "report store", "ui cli"]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names.split()} | {"version": -1}


def test_imports_point_down():
    files = list((ROOT / "opapr_core").glob("*/**/*.py"))
    assert len(files) > 50
    for path in files:
        own, source = HEIGHT[path.relative_to(ROOT).parts[1]], path.read_text(encoding="utf-8")
        assert all(HEIGHT[used] <= own for used in re.findall(r"from opapr_core\.(\w+)", source)), path
        assert own == HEIGHT["ui"] or not re.search(r"(import|from) streamlit", source), path
