"""The open link, and the seats that it gives out."""

import csv
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from opapr_core import next_question
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.store.join_link import JoinLink
from opapr_core.study import Expert, StudyError, limits
from opapr_core.study.editing.outline import outline_of
from opapr_core.ui.analyst.panel.expert_progress import Stage, progress_by_expert
from opapr_core.ui.analyst.panel.table import links_as_text
from tests.cases import small_study


@pytest.fixture
def join_link(database, analyst, record):
    assert record.open_link is None
    analyst.set_open_link(record.id, active=True, cap=2, rank=5)
    return JoinLink(database, analyst.open(record.id).open_link.secret)


def names(analyst, record):
    return analyst.open(record.id).study.expert_names[2:]


def test_nobody_is_spared_their_tradeoffs_while_others_can_join(database, analyst):
    alone = small_study().with_elicitation(questions=0, tradeoffs=3, confidence=0.01)
    alone = alone.with_only(alone.experts[0])
    record = analyst.open(analyst.create(alone))
    seat = ExpertAccess.by_token(database, record.tokens["Logistics"])

    def is_asked():
        stage = progress_by_expert(analyst.open(record.id))["Logistics"].stage
        question = next_question(seat.whole_study(seat.read()), "Logistics")
        assert (stage == Stage.FINISHED) == (question is None)
        return question is not None

    assert not is_asked()
    analyst.set_open_link(record.id, active=True, cap=1)
    assert is_asked()
    analyst.set_open_link(record.id, active=False)
    assert not is_asked()


def test_a_newcomer_gets_a_seat_of_their_own(database, analyst, record, join_link):
    assert join_link.look().title == record.study.title
    token = join_link.join("  Ann   Lee ", "tab 1")
    assert ExpertAccess.by_token(database, token).read().study.experts == (Expert("Ann Lee", 5, submitted=False),)
    assert analyst.open(record.id).tokens["Ann Lee"] == token


def test_the_first_joiner_enters_a_study_with_nobody_in_it(database, analyst):
    room = analyst.open(analyst.create(study := replace(small_study(), experts=(), language="tr")))
    assert (room.study, room.open_link.active, analyst.listing()[0].experts) == (study, True, 0)
    join_link = JoinLink(database, room.open_link.secret)
    assert join_link.look().language == "tr"
    snapshot = ExpertAccess.by_token(database, join_link.join("Ann", "tab 1")).read()
    assert snapshot.study == replace(study, experts=(Expert("Ann", 1, submitted=False),))
    assert not snapshot.is_solo
    analyst.remove_seat(analyst.open(room.id), "Ann")
    assert analyst.open(room.id).study == study


def test_a_seat_is_solo_only_while_it_is_the_only_one(analyst, record, seat):
    assert not seat.read().is_solo
    analyst.remove_seat(record, "Logistics")
    assert seat.read().is_solo


def test_a_phone_that_kept_its_link_is_known_also_once_nobody_can_join(analyst, record, join_link):
    token, other = join_link.join("Ann", "tab 1"), analyst.open(analyst.create(small_study()))
    analyst.set_closed(record.id, True)
    assert [join_link.name_of(kept) for kept in (token, "", other.tokens["Finance"])] == ["Ann", None, None]
    analyst.set_link(analyst.open(record.id), "Ann", active=False)
    assert (join_link.name_of(token), join_link.language()) == (None, "en")


def test_a_name_stays_in_its_own_cell_among_the_pasted_links():
    names = ['"Ann', 'Bo "B" Lee', '"Cy"', "=1+1", '"=1+1"', "Di, O'Neil"]
    text = links_as_text({name: f"link{n}" for n, name in enumerate(names)})
    cells = [[f"link{n}", "'=1+1" if name == "=1+1" else name] for n, name in enumerate(names)]
    assert list(csv.reader(text.splitlines(), dialect="excel-tab")) == cells


def test_a_double_click_takes_one_seat_even_if_it_is_the_last(analyst, record, join_link):
    join_link.join("Ann", "tab 1")
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(join_link.join, ["Bo"] * 4, ["tab 2"] * 4))) == 1
    assert names(analyst, record) == ("Ann", "Bo")


@pytest.mark.parametrize("name", ["Ann", "ANN ", "A\u200bnn", "Ａnn", "finance", "", " \u200b", "a\x00b", "x" * 201])
def test_a_name_that_is_taken_or_unfit_opens_nothing(analyst, record, join_link, name):
    join_link.join("Ann", "tab 1")
    with pytest.raises(StudyError) as refusal:
        join_link.join(name, "tab 2")
    assert not any(word in str(refusal.value) for word in ("Ann", "Finance", "taken"))
    assert names(analyst, record) == ("Ann",)


def test_joining_again_does_not_undo_a_revoked_link(analyst, record, join_link):
    join_link.join("Ann", "tab 1")
    analyst.set_link(analyst.open(record.id), "Ann", active=True)
    with pytest.raises(StudyError):
        join_link.join("Ann", "tab 1")


@pytest.mark.parametrize("url", ["sqlite", "postgresql", "pooled"], indirect=True)
def test_a_rush_from_two_processes_stays_within_the_cap(url, database, analyst, record, join_link):
    join_links = join_link, JoinLink(Database(url), analyst.open(record.id).open_link.secret)

    def join(n):
        try:
            return join_links[n % 2].join(f"Person {n}", f"tab {n}")
        except AccessError as error:
            assert "full" in str(error)

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(join, range(8))) - {None}) == len(names(analyst, record)) == 2
    analyst.remove_seat(analyst.open(record.id), names(analyst, record)[0])
    assert join(9)


def test_the_limit_of_a_study_holds_whatever_the_cap(join_link, monkeypatch):
    monkeypatch.setattr(limits, "EXPERTS", 2)
    with pytest.raises(AccessError, match="full"):
        join_link.join("Ann", "tab 1")


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (lambda analyst, study: analyst.set_open_link(study, active=False), "closed"),
        (lambda analyst, study: analyst.set_closed(study, True), "closed"),
        (lambda analyst, study: analyst.set_open_link(study, renew=True), "replaced"),
        (lambda analyst, study: analyst.delete(study), "not valid"),
    ],
)
def test_a_link_that_has_ended_lets_nobody_in(analyst, record, join_link, end, words):
    end(analyst, record.id)
    for use in (join_link.look, lambda: join_link.join("Ann", "tab 1")):
        with pytest.raises(AccessError, match=words):
            use()


def test_an_open_link_and_a_personal_one_do_not_stand_in_for_each_other(database, analyst, record, join_link):
    for secret in ("", "\x00", record.id, record.tokens["Finance"]):
        with pytest.raises(AccessError, match="not valid"):
            JoinLink(database, secret).look()
    with pytest.raises(AccessError, match="not valid"):
        ExpertAccess.by_token(database, analyst.open(record.id).open_link.secret).read()


def test_the_analysts_edits_neither_fail_nor_drop_someone_who_joined_meanwhile(database, analyst, record, join_link):
    token, outline = join_link.join("Ann", "tab 1"), outline_of(record.study)
    analyst.change(record, lambda study: study.with_model(delta=1))
    analyst.revise(record.id, outline, replace(outline, title="Another title"))
    assert ExpertAccess.by_token(database, token).read().study.title == "Another title"


def test_a_removed_seat_loses_its_link(analyst, record, seat):
    analyst.remove_seat(record, "Finance")
    with pytest.raises(AccessError):
        seat.read()
    assert analyst.open(record.id).study.expert_names == ("Logistics",)
