"""The installed product, away from the checkout."""

import os
import subprocess
import sys

import pytest

from benchmarks.harness import ROOT, Server
from opapr_core import save_study
from tests.browser.steps import answer, click, download, pdf_text, sees
from tests.cases import small_study


@pytest.mark.skipif(not os.environ.get("CI"), reason="it installs every dependency afresh; set CI=true to run it")
def test_a_wheel_in_a_new_environment_runs_the_demo_through_to_a_pdf(visit, tmp_path):
    def run(*words):
        return subprocess.run(list(map(str, words)), cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout

    scripts = tmp_path / "environment" / "bin"
    run(sys.executable, "-m", "venv", scripts.parent)
    run(scripts / "pip", "wheel", "--quiet", "--no-deps", ROOT)
    run(scripts / "pip", "install", "--quiet", *tmp_path.glob("opapr-*.whl"))
    run(scripts / "pip", "uninstall", "--quiet", "--yes", "ecos")  # it is GPL, and can be left out
    save_study(small_study(), tmp_path / "a.json")
    assert "is first with a weight" in run(scripts / "opapr", "solve", "a.json", "--form", "published")

    with Server(tmp_path, [str(scripts / "opapr"), "--no-browser", "--port"], PYTHONPATH="") as server:
        page = visit(server.url)
        click(page, "Try it as an expert")
        answer(page)
        page.goto(page.url.replace("/lotteries?", "/rank?"))
        click(page, "Change")
        sees(page, "Most important")
        click(page, "Results", "link")
        assert "Riverbend Relief" in pdf_text(download(page, "Download the PDF report"))
        sees(visit(f"{server.url}/help"), "Analyst's guide")
