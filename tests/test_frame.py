"""The frame's messages and downloads, without a browser."""

import base64
import json
import threading

import pytest
from streamlit.testing.v1 import AppTest

from opapr_core.ui.kit import access
from opapr_core.ui.kit.session import Tab
from opapr_core.words.language import current_language


def html_of(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def page_whose_database_goes_down():
    import streamlit as st

    from opapr_core.store.errors import UnreadError
    from opapr_core.ui.kit import frame
    from opapr_core.ui.kit.session import action

    def read():
        raise UnreadError("The studies cannot be read.")

    with frame.whole_run(), frame.guarded():
        frame.show_messages()
        if st.button("Save", on_click=action(read)):
            read()


def test_a_click_that_fails_in_a_read_says_once_that_it_was_not_saved():
    app = AppTest.from_function(page_whose_database_goes_down, default_timeout=60).run()
    assert "That was not saved" in html_of(app.button[0].click().run())
    assert "not saved" not in html_of(app.run())


def page_that_asks_as_the_analyst():
    from opapr_core.ui.kit import access, frame, markup

    with frame.guarded():
        markup.text(f"{len(access.analyst().listing())} studies")


@pytest.mark.parametrize("secret", ["token", "join"])
def test_an_experts_address_is_never_the_analysts_even_on_their_own_computer(secret, tmp_path, monkeypatch):
    monkeypatch.setenv("OPAPR_DATABASE_URL", f"sqlite:///{tmp_path / 'studies.db'}")
    monkeypatch.setattr(access, "shared_because", lambda: None)
    app = AppTest.from_function(page_that_asks_as_the_analyst, default_timeout=60)
    assert "0 studies" in html_of(app.run())
    app.query_params[secret] = "anything"
    assert "cannot be opened" in html_of(app.run())


def page_with_a_stored_number():
    import streamlit as st

    from opapr_core.ui.kit.inputs import widget_key

    stored = st.session_state.setdefault("stored", [5])
    key = widget_key("seats", stored[0])

    def store():
        stored[0] = min(st.session_state[key], 10)

    st.number_input("Seats", value=stored[0], key=key, on_change=store)


def test_a_widget_outlasts_its_own_changes_and_follows_those_from_elsewhere():
    app = AppTest.from_function(page_with_a_stored_number, default_timeout=60).run()
    first = app.number_input[0].id
    assert app.number_input[0].set_value(6).run().number_input[0].id == first
    assert app.number_input[0].set_value(99).run().number_input[0].value == 10
    app.session_state["stored"][0] = 3
    assert app.run().number_input[0].value == 3


def page_with_downloads():
    import streamlit as st

    from opapr_core.study import OpaprError
    from opapr_core.ui.kit.downloads import download

    builds = st.session_state.setdefault("builds", [])

    def overtaken_at_first():
        builds.append("good")
        if len(builds) == 1:
            st.rerun()
        return bytes(range(256))

    def failing():
        builds.append("bad")
        raise OpaprError("This cannot be made.")

    download("Good", '</script>"é.pdf', overtaken_at_first)
    download("Bad", "bad.pdf", failing)


def test_a_file_is_built_only_when_asked_for_and_outlives_an_interruption():
    app = AppTest.from_function(page_with_downloads, default_timeout=60).run()
    assert app.session_state["builds"] == []
    script = html_of(app.button[0].click().run())
    assert script.count("</script>") == 1
    _, name, kind, content = json.loads(script[script.index("[") : script.rindex("]") + 1])
    assert (name, kind, base64.b64decode(content)) == ('</script>"é.pdf', "application/pdf", bytes(range(256)))
    assert "This cannot be made." in html_of(app.button[1].click().run())
    assert "This cannot be made." not in html_of(app.run())
    assert app.session_state["builds"] == ["good", "good", "bad"]


def test_a_tabs_next_run_waits_for_a_callback_that_is_still_saving_and_speaks_its_language():
    tab, steps = Tab(language="es"), []

    def next_run():
        with tab.running():
            steps.append(current_language())

    with tab.running():
        (thread := threading.Thread(target=next_run)).start()
        thread.join(0.2)
        steps.append("saved")
    thread.join()
    assert (steps, current_language()) == (["saved", "es"], "en")
