"""What is said of a step is true when the connection to PostgreSQL drops or goes silent."""

import pytest

from opapr_core.store import postgresql
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.store.errors import StoreError
from opapr_core.store.expert_access import ExpertAccess
from tests.hosts.relay import relay_to
from tests.store.steps import answer

pytestmark = pytest.mark.parametrize("url", ["postgresql", "pooled"], indirect=True)


@pytest.fixture
def relay(url):
    with relay_to(url) as relay:
        yield relay


@pytest.fixture
def far_database(relay):
    database = Database(relay.url.render_as_string(hide_password=False))
    yield database
    database.engine.dispose()


@pytest.fixture
def far_seat(far_database, record):
    return ExpertAccess.by_token(far_database, record.tokens["Finance"])


@pytest.mark.parametrize("when", ["before", "after"])
def test_an_answer_whose_commit_is_cut_off_is_saved_once(relay, far_seat, seat, when):
    seen = far_seat.read()
    relay.drop_at_commit = when
    saved = answer(far_seat, seen)
    assert relay.drop_at_commit == ""
    assert len(saved.expert.history()) == 1
    assert saved.expert == seat.read().expert


def test_a_stored_answer_that_cannot_be_confirmed_is_not_called_unsaved(relay, far_seat, seat):
    seen = far_seat.read()
    relay.drop_at_commit, relay.stays_down = "after", True
    with pytest.raises(StoreError, match="may or may not have been saved"):
        answer(far_seat, seen)
    assert len(seat.read().expert.history()) == 1
    relay.is_down = False
    assert len(answer(far_seat, seen).expert.history()) == 1


def test_nor_is_the_analysts_stored_change(relay, far_database, analyst, record):
    relay.drop_at_commit = "after"
    with pytest.raises(StoreError, match="may or may not have been saved"):
        AnalystAccess(far_database, lambda: True).set_closed(record.id, True)
    assert analyst.open(record.id).closed


def test_a_press_ends_in_words_when_the_server_goes_silent(relay, far_seat, monkeypatch):
    seen = far_seat.read()
    with monkeypatch.context() as patch:
        patch.setattr(postgresql, "SILENT_SECONDS", 0.2)
        relay.is_silent = True
        with pytest.raises(StoreError, match=r"not saved\. The database cannot be reached"):
            answer(far_seat, seen)
    relay.is_silent = False
    assert len(answer(far_seat, seen).expert.history()) == 1
