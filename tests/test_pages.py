"""Every page runs under every kind of study and model. This needs no browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.harness import ROOT
from opapr_core.store.database import Database
from opapr_core.store.desk import Desk
from opapr_core.ui.analyst import results
from opapr_core.ui.kit import access
from opapr_core.ui.kit.links import PAGES
from tests.cases import small_study
from tests.panels import answered, ragged_study

TABS = {
    "results": ["Attributes and experts", "What drives it", "Certainty", "Curves", "Numbers", "Export"],
    "robustness": ["Rank noise", "Set size", "Methods", "Stress tests"],
}


def nobody_yet():
    study = small_study()
    return replace(study, experts=tuple(replace(expert, submitted=False) for expert in study.experts))


STUDIES = {
    "ties and gaps": lambda: answered(3)[0],
    "the smallest": lambda: ragged_study(0, 1, 1, 2),
    "nobody has submitted": nobody_yet,
    "a conflict": lambda: small_study().with_elicitation(lipschitz=0.35),
    "classic": lambda: small_study().with_model(method="classic"),
    "published": lambda: small_study().with_model(form="published", set="budget", gamma=[0.1, 0.2]),
    "published cvar": lambda: small_study().with_model(form="published", set="cvar"),
    "no floor": lambda: small_study().with_model(floor=0, delta=9),
    "a stress test": lambda: small_study().with_model(set="none", utility="roc", theta={"Speed": 0.4, "Cost": 0}),
}


@pytest.fixture
def shown(tmp_path, monkeypatch, caplog):
    """Runs a page, and returns its HTML."""
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    monkeypatch.setattr(access, "shared_because", lambda: None)
    monkeypatch.setattr(results, "_SETTLE_SECONDS", 0)

    def shown(study, page, **state):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).run().switch_page(f"pages/{page}.py")
        if study:
            app.query_params["study"] = Desk(Database(url), lambda: True).create(study)
        for key, value in state.items():
            app.session_state[key] = value
        app.run()
        assert not app.exception
        assert "A page failed" not in caplog.text
        return " ".join(element.proto.body for element in app.get("html"))

    return shown


@pytest.mark.parametrize("kind", STUDIES)
def test_every_page_and_tab_runs(shown, kind):
    study = STUDIES[kind]()
    for page in PAGES:
        for tab in TABS.get(page, [None]):
            folded = dict.fromkeys(("advanced", "statements", "so far", "all links"), True)
            assert study.title in shown(study, page, **folded, **{f"{page} tab": tab, "side by side": tab == "Numbers"})


@pytest.mark.parametrize("page", ["rank", "lotteries", "panel", "results", "robustness"])
def test_a_page_without_a_study_says_what_to_do(shown, page):
    assert "No study is open" in shown(None, page)


def test_a_certificate_for_other_settings_is_never_shown(shown, monkeypatch):
    study = small_study()
    assert "could still overtake" in shown(study, "results")
    old = {"certificate": (study.with_model(delta=2), results.certify(study.with_model(delta=2)))}
    monkeypatch.setattr(results, "certify_later", lambda *_: None)
    assert 'data-status="unchecked"' in shown(study, "results", computed=old)
