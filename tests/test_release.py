"""Whatever a program could use in an earlier release is still there, and gives the same results."""

import json

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

import opapr_core
from benchmarks.harness import Server
from tests.cases import RELEASED, case_path, small_study
from tests.released import surface, surface_2, surface_3, tables_3

PROGRAMS = {"edc518e": surface, "8a7924d": surface_2, "4d87114": surface_3}
RELEASES = pytest.mark.parametrize(("commit", "program"), PROGRAMS.items())


def recorded(commit):
    """What the release's program printed. One phrase of its sentences has since been made plainer."""
    text = (RELEASED / f"{commit}.json").read_text(encoding="utf-8")
    return json.loads(text.replace("an option that is useless on ", "the worst imaginable "))


def tolerance(where):
    """Chances may move by sampling error, and the published forms come from a cone solver."""
    if where.startswith("/importance"):
        return 0.02
    if where.startswith("/sampled"):
        return 0.03 if "best" in where or "places" in where else 0.004
    return 1e-6 if "published" in where else 1e-9


def assert_kept(now, then, where=""):
    """A mapping may have gained keys."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), where
        for key in then:
            assert_kept(now[key], then[key], f"{where}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for n, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, f"{where}/{n}")
    elif isinstance(then, float):
        assert now == pytest.approx(then, abs=tolerance(where)), where
    else:
        assert now == then, where


@RELEASES
def test_names_and_arguments(commit, program):
    then = recorded(commit)
    assert set(then["names"]) <= set(opapr_core.__all__)
    now = program.signatures()
    for name, old in then["signatures"].items():
        added = [parameter for parameter in now[name] if parameter not in old]
        assert [parameter for parameter in now[name] if parameter in old] == old, name
        assert all(default is not False for _, _, default in added), name
        positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name


@RELEASES
def test_commands_and_flags(commit, program):
    now = program.flags()
    assert all(set(flags) <= set(now[name]) for name, flags in recorded(commit)["flags"].items())


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """A real server, and the record of a study on it."""
    with Server(tmp_path_factory.mktemp("server")) as server:
        analyst = server.analyst()
        analyst.set_open_link(study_id := analyst.create(small_study()), active=True)
        yield server, analyst.open(study_id)


def opened(server, route, query):
    """Ask for an address as a browser would. Return the route that the server ran, and the page's HTML."""
    request, ran, html = BackMsg(), None, ""
    request.rerun_script.page_name, request.rerun_script.query_string = route, query
    with connect(f"ws://127.0.0.1:{server.port}/_stcore/stream", subprotocols=["streamlit"], proxy=None) as socket:
        socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(socket.recv(120))
            assert not message.HasField("page_not_found")
            routes = {page.page_script_hash: page.url_pathname for page in message.navigation.app_pages}
            ran = routes.get(message.navigation.page_script_hash, ran)
            html += message.delta.new_element.html.body
            if message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                assert 'class="opa-notice opa-error"' not in html
                return ran, html


@pytest.mark.parametrize(
    "route", ["", "setup", "rank", "lotteries", "panel", "recommendation", "results", "robustness"]
)
def test_the_analysts_routes(served, route):
    server, record = served
    ran, html = opened(server, route, f"study={record.id}&seat={record.seats['Finance']}")
    assert ran == route
    assert record.study.title in html


@pytest.mark.parametrize("route", ["", "rank", "lotteries"])
def test_an_experts_links(served, route):
    server, record = served
    assert "Finance" in opened(server, route, f"token={record.tokens['Finance']}")[1]


def test_the_open_link(served):
    server, record = served
    html = opened(server, "", f"join={record.open_link.secret}")[1]
    assert record.study.title in html
    assert "Finance" not in html


@RELEASES
def test_results(commit, program):
    assert_kept(program.results(), recorded(commit)["results"])


@pytest.mark.parametrize("name", recorded("4d87114-tables"))
def test_tables_that_were_read_rightly(name):
    case_path("README.md")  # skips where the cases are absent
    assert tables_3.contents(name) == recorded("4d87114-tables")[name]
