"""Every page runs under every kind of study and model. This needs no browser."""

import json
import re
from dataclasses import replace
from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.harness import ROOT
from opapr_core import Study
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.ui.kit import access, links
from opapr_core.ui.kit.links import PAGES
from tests.cases import grouped_list_study, grouped_study, small_study
from tests.panels import answered, ragged_study, study_with_facts


def nobody_yet():
    study = small_study()
    return replace(study, experts=tuple(replace(expert, submitted=False) for expert in study.experts))


STUDY_PAGES = [page for page in PAGES if page != "help"]
UNFOLDED = dict.fromkeys(("statements", "so far", "all links", "own settings", "other downloads"), True) | {
    "switches": {"advanced": True, "side by side": True}
}
STUDIES = {
    "ties and gaps": lambda: answered(3)[0],
    "facts and gaps": lambda: (
        study_with_facts(2).with_elicitation(questions=0, adaptive=4).with_model(utility="likely")
    ),
    "one list": lambda: ragged_study(1, 3, 1, 4).with_model(method="classic"),
    "the smallest": lambda: ragged_study(0, 1, 1, 2),
    "nobody has submitted": nobody_yet,
    "nobody has joined": lambda: replace(small_study(), experts=()),
    "groups": grouped_study,
    "one list in groups": grouped_list_study,
    "closed with one missing": lambda: replace(small_study().with_expert("Finance", submitted=False), closed=True),
    "a conflict": lambda: small_study().with_elicitation(lipschitz=0.35),
}
MODELS = {
    "classic": lambda: small_study().with_model(method="classic"),
    "published": lambda: small_study().with_model(form="published", set="budget", gamma=[0.1, 0.2]),
    "published cvar": lambda: small_study().with_model(form="published", set="cvar"),
    "no floor": lambda: small_study().with_model(floor=0, delta=9),
    "a stress test": lambda: small_study().with_model(set="none", utility="roc", theta={"Speed": 0.4, "Cost": 0}),
}


@pytest.fixture
def shown(tmp_path, monkeypatch, caplog):
    """Runs a page and each of its tabs, and returns their HTML. An error that the page catches fails the test too."""
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    monkeypatch.setattr(access, "shared_because", lambda: None)

    def html_of(app):
        html = " ".join(e.proto.body for e in app.get("html") if not e.proto.body.startswith("<style"))
        assert not app.exception
        assert "A page failed" not in caplog.text
        assert "opa-error" not in html
        return html

    app, analyst = (
        AppTest.from_file(str(ROOT / "app.py"), default_timeout=60),
        AnalystAccess(Database(url), lambda: True),
    )
    app.run()

    def shown(study, page, **state):
        app.switch_page(f"pages/{page}.py").query_params = {"study": analyst.create(study)} if study else {}
        for key, value in state.items():
            app.session_state[key] = value
        html = html_of(app.run())
        for label in [tab.label for tab in app.tabs][1:]:
            app.session_state[f"{page} tab"] = label
            html += html_of(app.run())
        return html

    return shown


@pytest.mark.parametrize("kind", STUDIES | MODELS)
def test_every_page_and_tab_runs(shown, kind):
    study = (STUDIES | MODELS)[kind]()
    for page in STUDY_PAGES if kind in STUDIES else ("panel", "results", "robustness"):
        assert study.title in shown(study, page, **UNFOLDED)


def in_hebrew(study):
    """The study with a Hebrew letter and an unclosed override at the start of each name."""
    names = {study.title, *study.attribute_names, *study.alternative_names, *study.expert_names, *study.groups}
    text = json.dumps(study.to_dict())
    for name in names:
        text = text.replace(json.dumps(name), json.dumps(f"א\u202e{name}"))
    return Study.from_dict(json.loads(text))


def sentences_with_a_bare_name(html, study):
    names = "|".join(map(re.escape, (study.title, *study.attribute_names, *study.alternative_names, *study.groups)))
    alone = re.compile(f"{names}|{'|'.join(map(re.escape, study.expert_names))}")
    for text in map(unescape, re.split(r"</?(?!b>)[^>]*>", html)):
        outside, count = text, 1
        while count:
            outside, count = re.subn("\u2068[^\u2068\u2069]*\u2069", "", outside)
        if not alone.fullmatch(text.strip()) and ("א" in outside or "\u202e" in text):
            yield text


@pytest.mark.parametrize("kind", ["ties and gaps", "facts and gaps", "groups", "closed with one missing", "a conflict"])
def test_no_page_lets_a_right_to_left_name_reorder_its_sentence(shown, kind):
    study = in_hebrew(STUDIES[kind]())
    html = "".join(shown(study, page, **UNFOLDED) for page in STUDY_PAGES)
    assert "\u2068א" in html
    assert not (bare := sorted(set(sentences_with_a_bare_name(html, study)))), "\n".join(bare)


@pytest.mark.parametrize("page", ["rank", "lotteries", "panel", "recommendation", "results", "robustness"])
def test_a_page_without_a_study_says_what_to_do(shown, page):
    assert "No study is open" in shown(None, page)


def test_home_offers_a_recommendation_only_where_there_is_one(shown, monkeypatch):
    offered = []
    monkeypatch.setattr(links, "link", lambda page, label, **changes: changes and offered.append(page))
    shown(grouped_list_study(), "home")
    assert offered == ["panel", "results"]
    shown(small_study(), "home")
    assert offered[2:] == ["panel", "recommendation", "results", "panel", "results"]
