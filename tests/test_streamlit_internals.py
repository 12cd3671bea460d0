"""All that the package relies on which Streamlit does not promise. Run these first when allowing a newer Streamlit.

Beside the names below, the app relies on three behaviours, which tests/browser/test_frame.py holds:

- the key R runs the page again, which frame.js presses once a lost server is back;
- Streamlit changes the address through `history.pushState`, which frame.js wraps so that Back is never trapped;
- a run that has been overtaken ends when it next touches `st.session_state`, which `progress.give_way` relies on.

ui/kit/plotly_script.py relies on a declared component's files being served under `component/NAME/`. The test of the
expert's chart in tests/browser/test_experts.py holds that.

assets/language.js translates the English labels of Streamlit's own controls, which ui/kit/language.py lists. The
Persian visit and dialog in tests/browser/test_languages.py hold those.
"""

import re
import tomllib
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

import pytest
import streamlit as st
from streamlit import net_util
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.web.server.server_util import is_url_from_allowed_origins

from benchmarks.harness import ROOT

MARKUP = {
    "stApp": "frame.js reads the connection's and the run's state from it",
    "data-test-connection-state": "whether the server can be reached",
    "data-test-script-state": "whether a run is under way",
    "stMain": "the element that scrolls",
    "stMainBlockContainer": "the page's width and margins",
    "stHeader": "hidden, as it is empty",
    "stElementContainer": "to size or hide the box round an element of ours",
    "stHtml": "the same",
    "stLayoutWrapper": "the same, round a container",
    "stHorizontalBlock": "the gap between rows that wrap on a phone",
    "stColumn": "keeps the chart in view beside its sliders",
    "stPrintGraphic": "a chart that is still loading must not scroll",
    "stBaseButton-": "contrast of main buttons in the dark theme",
    "stMultiSelect": "contrast of chosen options in the dark theme",
    "data-tag": "the same",
    "stCaptionContainer": "contrast of captions",
    "InputInstructions": "hidden on translated pages, as it is English",
    "stButton": "the second half of a double tap on one is dropped",
    "stFormSubmitButton": "the same",
    "stSkipToContent": "translated on the experts' pages",
    "stCode": "shows the copy button without hovering",
}
"""Test ids, classes and attributes of Streamlit's page that our styles and scripts name."""
STATES = "PINGING_SERVER", "CONNECTING", "DISCONNECTED_FOREVER", "running", "rerunRequested"
"""The values of its two state attributes that frame.js knows."""
MODULES = {
    "streamlit.net_util": "replaced in ui/kit/loading.py, so that nothing asks an outside service for our address",
    "streamlit.web.cli": "`opapr serve` is `streamlit run` in the same process",
}


def sources(*suffixes):
    paths = [path for folder in ("opapr_core", "pages") for path in (ROOT / folder).rglob("*")]
    return "\n".join(path.read_text(encoding="utf-8") for path in paths if path.suffix in suffixes)


@cache
def streamlits_scripts():
    return "".join(path.read_text(encoding="utf-8") for path in Path(st.__file__).parent.glob("static/static/js/*.js"))


def test_the_lists_hold_exactly_what_the_package_uses():
    names = r"(?<=testid=\")[\w-]+|(?<=[\"'.])st[A-Z][A-Za-z]+-?|data-test-[a-z-]+|(?<=\[)data-(?:tag|baseweb)"
    assert set(re.findall(names, sources(".css", ".js", ".py"))) == set(MARKUP)
    imported = re.findall(r"^\s*from (streamlit[\w.]*) import (\w+)|^\s*import (streamlit\.\S+)", sources(".py"), re.M)
    modules = {whole or f"{module}.{name}" for module, name, whole in imported}
    assert {name for name in modules if not name.startswith("streamlit.typing.")} == set(MODULES)
    assert (
        tuple(re.findall(r'"(\w+)"', " ".join(re.findall(r"const (?:OFFLINE|RUNNING) = .*", sources(".js"))))) == STATES
    )


@pytest.mark.parametrize("name", [*MARKUP, *STATES])
def test_streamlits_page_still_has_the_name(name):
    ending = r"\$" if name.endswith("-") else r"[`\" ]"
    assert re.search(rf"{name}{ending}", streamlits_scripts())


def test_streamlit_looks_up_addresses_only_through_the_two_functions_that_we_replace(monkeypatch):
    monkeypatch.setattr("socket.socket", lambda *_: pytest.fail("Streamlit opened a socket"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "inside.example")
    monkeypatch.setattr(net_util, "get_external_ip", lambda: "outside.example")
    origins = "http://inside.example", "http://outside.example", "http://other.example"
    assert list(map(is_url_from_allowed_origins, origins)) == [True, True, False]


def test_the_streamlit_command_is_still_the_function_that_we_call():
    assert entry_points(group="console_scripts")["streamlit"].value == "streamlit.web.cli:main"


def test_streamlit_knows_every_option_that_we_set():
    """Some are hidden ones, and Streamlit only warns of an option that it no longer has."""
    settings = tomllib.loads((ROOT / ".streamlit/config.toml").read_text(encoding="utf-8"))
    in_file = [f"{part}.{key}" for part, keys in settings.items() for key in keys if not isinstance(keys[key], dict)]
    as_flags = re.findall(r'"((?:server|browser|logger)\.\w+)":', (ROOT / "opapr_core/cli/serve.py").read_text("utf-8"))
    assert {"runner.postScriptGC", "logger.hideWelcomeMessage"} <= {*in_file, *as_flags}
    for option in (*in_file, *as_flags):
        st.get_option(option)  # raises for an unknown one


def test_streamlits_own_download_is_still_deleted_by_two_runs_of_anyone():
    """Once this fails, `st.download_button` with a callable can take the place of ui/kit/downloads.py."""
    manager = MediaFileManager(MemoryMediaFileStorage("/media"))
    file_id = Path(manager.execute_deferred(manager.add_deferred(lambda: b"PDF", "application/pdf", "1"))).stem
    assert manager.read_file(file_id)
    for _ in range(2):
        manager.remove_orphaned_files()  # as the end of every run does
    assert manager.read_file(file_id) is None
