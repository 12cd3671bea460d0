"""No solver prints into the command's JSON. Only a new process shows this, since solvers write past Python."""

import json
import subprocess
import sys

from packaging.requirements import Requirement

from benchmarks.harness import ROOT
from opapr_core import save_study
from tests.panels import answered


def test_json_is_all_that_is_printed(tmp_path):
    save_study(answered(1)[0], tmp_path / "study.json")
    command = [sys.executable, "-m", "opapr_core.cli", "certify", tmp_path / "study.json", "--json"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout
    assert json.loads(printed)["leader"]


def test_the_highspy_that_prints_a_banner_is_not_allowed():
    """Version 1.16.0 prints it from `Highs()`, before any option can be set."""
    [line] = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line.startswith("highspy")]
    assert "1.16.0" not in Requirement(line.partition("#")[0]).specifier
