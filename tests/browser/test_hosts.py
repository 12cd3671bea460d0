"""The app behind Caddy, on a pooled database, in an imitation of Community Cloud, and as `opapr share`."""

import asyncio
import json
import re
import ssl
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from http.client import HTTPSConnection

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.common import open_race
from benchmarks.harness import ROOT, Server, app_in, free_port, settle, streamlit_run
from benchmarks.sessions import tab
from opapr_core import Study
from tests.browser.managing import link_of
from tests.browser.steps import answer, click, fill, pdf_text, rank_all, saved, sees, stored
from tests.cases import small_study
from tests.hosts.programs import caddy, pooled_database, postgresql_database

PASSWORD, QUESTIONS = "open sésame", 4


@contextmanager
def behind_caddy(folder):
    """As deploy/compose.yaml wires them, but without containers."""
    port = free_port()
    domain = f"127.0.0.1:{port}"
    with postgresql_database() as url:
        settings = {"OPAPR_PUBLIC_URL": f"https://{domain}", "OPAPR_ANALYST_PASSWORD": PASSWORD}
        server = Server(folder, OPAPR_DATABASE_URL=url, FORWARDED_ALLOW_IPS="*", **settings)
        with caddy(ROOT / "deploy/Caddyfile", folder, port, DOMAIN=domain, UPSTREAM=f"127.0.0.1:{server.port}"), server:
            yield server, f"https://{domain}"
            server.stop()
            authority = ssl.create_default_context(cafile=folder / "caddy/pki/authorities/local/root.crt")
            connection = HTTPSConnection(domain, context=authority)
            connection.request("GET", "/?token=madeupsecret")
            assert connection.getresponse().status == 502
            connection.close()
    assert "connection refused" in (log := (folder / "caddy.log").read_text())
    assert "madeupsecret" not in log


@contextmanager
def through_pgbouncer(folder):
    with pooled_database() as url, Server(folder, OPAPR_DATABASE_URL=url, OPAPR_ANALYST_PASSWORD=PASSWORD) as server:
        yield server, server.url


@contextmanager
def in_community_cloud(folder, **secrets):
    """`streamlit run app.py` with fastReruns forced on, and its settings as secrets, in an iframe with no cookies."""
    (file := folder / "secrets.toml").write_text("".join(f'{k} = "{v}"\n' for k, v in secrets.items()), "utf-8")
    forced = streamlit_run(ROOT / "app.py", "--runner.fastReruns=true", f"--secrets.files={file}")
    server, port = Server(folder, forced, OPAPR_DATABASE_URL="", XDG_DATA_HOME=str(folder)), free_port()
    addresses = {"DOMAIN": f"127.0.0.1:{port}", "UPSTREAM": f"127.0.0.1:{server.port}"}
    with caddy(ROOT / "tests/hosts/community-cloud.Caddyfile", folder, port, **addresses), server:
        server.database_url = secrets.get("OPAPR_DATABASE_URL")
        yield server, f"http://127.0.0.1:{port}"


@contextmanager
def in_community_cloud_with_a_database(folder):
    with (
        postgresql_database() as url,
        in_community_cloud(folder, OPAPR_DATABASE_URL=url, OPAPR_ANALYST_PASSWORD=PASSWORD) as found,
    ):
        yield found


def empty_room():
    lists = {
        "attributes": [{"name": "Overall"}],
        "alternatives": [{"name": name} for name in ("Ash", "Elm", "Oak", "Yew")],
    }
    return Study.from_dict(
        {"format": 3, "title": "Trees", **lists, "experts": [], "elicitation": {"questions": QUESTIONS}}
    )


def sign_in(app, password=PASSWORD):
    fill(app, "Password", password)
    click(app, "Sign in")


def reloaded(page):
    page.reload()
    settle(app := app_in(page))
    return app


@pytest.mark.parametrize("host", [behind_caddy, through_pgbouncer, in_community_cloud_with_a_database])
def test_a_room_from_joining_to_the_pdf_with_the_server_killed_on_the_way(visit, tmp_path, host):
    with host(tmp_path) as (server, address):
        record = stored(server, empty_room())

        def choices():
            return [given.choice for _, _, given in saved(server, record).expert("Ann").history()]

        analyst = visit(f"{address}/panel?study={record.id}", ignore_https_errors=True)
        sign_in(app_in(analyst))
        sees(panel := reloaded(analyst), "Nobody has joined yet")
        assert all(cookie["name"].startswith("_streamlit") for cookie in analyst.context.cookies())
        open_link = panel.locator(".st-key-open-link code").inner_text()
        assert open_link == f"{address}/?join={record.open_link.secret}"

        phone = visit(open_link, ignore_https_errors=True)
        fill(ann := app_in(phone), "Your name", "Ann")
        click(ann, "Join")
        assert phone.url == link_of(panel, "Ann")
        click(ann, "Start")
        rank_all(ann)
        answer(ann, "Take A")
        sees(ann := reloaded(phone), "Question 2 ")

        # A double click, and a run of the whole page that overtakes it.
        ann.wait_for_timeout(700)
        ann.get_by_role("button", name="Take B").dblclick()
        phone.keyboard.press("r")
        sees(ann, "Question 3 ")
        server.stop()
        assert choices() == ["sure", "gamble"]
        expect(banner := ann.locator(".opa-offline")).to_contain_text("nothing can be saved")
        server.start()
        expect(banner).not_to_contain_text("nothing can be saved", timeout=120_000)
        settle(ann)
        sees(ann, "Question 3 ")
        for _ in range(QUESTIONS - 2):
            answer(ann, "Skip")
        sees(ann, "Thank you")
        assert choices() == ["sure", "gamble", "skip", "skip"]

        click(results := reloaded(analyst), "Results", "link")
        with analyst.expect_download(timeout=120_000) as event:
            results.get_by_role("button", name="Download the PDF").first.click()
        assert "Oak" in pdf_text(event.value.path().read_bytes())
    assert "Traceback" not in server.log.read_text()


def test_community_cloud_with_no_settings_is_shut_and_with_no_database_says_so(visit, tmp_path):
    with in_community_cloud(tmp_path) as (_, address):
        sees(app_in(visit(address)), "seems to run on a hosting service, and none is set")
    with in_community_cloud(tmp_path, OPAPR_ANALYST_PASSWORD=PASSWORD) as (_, address):
        sign_in(app := app_in(visit(address)))
        sees(app, "Before you invite anyone, set OPAPR_DATABASE_URL")


async def answer_and_overtake(server, token, choices):
    """Each press is followed, a little later each time, by a run of the whole page that still carries it."""
    async with tab(server, token) as page:
        await page.open()
        for count, choice in enumerate(choices):
            request, asked = BackMsg(), page.shown
            press = json.dumps({"press": {"id": asked.question, "choice": choice}})
            request.rerun_script.query_string, request.rerun_script.page_script_hash = f"token={token}", page.page
            request.rerun_script.widget_states.widgets.add(id=asked.widget, json_value=press)
            for fragment in (asked.fragment, ""):
                request.rerun_script.fragment_id = fragment
                await page.socket.send(request.SerializeToString())
                await asyncio.sleep(count / 1000)
            async with asyncio.timeout(60):
                while page.shown.question == asked.question:
                    page._take(ForwardMsg.FromString(await page.socket.recv(decode=False)))


def test_with_fast_reruns_a_press_that_is_overtaken_is_saved_exactly_once(tmp_path):
    with Server(tmp_path, streamlit_run(ROOT / "app.py", "--runner.fastReruns=true")) as server:
        record = stored(server, open_race("random", 2))
        server.analyst().seat(record, "E1").start()
        with ThreadPoolExecutor(1) as thread:  # Playwright may hold this thread's event loop
            thread.submit(asyncio.run, answer_and_overtake(server, record.tokens["E1"], ["a", "b"] * 10)).result()
        assert [given.choice for _, _, given in saved(server, record).expert("E1").history()] == ["sure", "gamble"] * 10
    assert "Traceback" not in server.log.read_text()


def test_sharing_a_room_with_the_password_that_was_printed(visit, tmp_path):
    command = sys.executable, "-m", "opapr_core.cli", "share", "--address", "127.0.0.1", "--port"
    with Server(tmp_path, command, BROWSER="", DISPLAY="", WAYLAND_DISPLAY="") as server:
        record = stored(server, replace(small_study(), experts=()))
        address, password = re.search(r"is at (\S+).*\nPassword: (\S+)", server.log.read_text("utf-8")).groups()
        sign_in(panel := visit(f"{address}/panel?study={record.id}"), password)
        expect(panel.get_by_alt_text("QR code")).to_be_visible()
        sees(visit(panel.locator(".st-key-open-link code").inner_text()), "Your name")
