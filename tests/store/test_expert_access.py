"""Which changes elsewhere an expert's step survives, and what a step costs."""

from dataclasses import replace

import pytest
from sqlalchemy import event

from opapr_core import Question
from opapr_core.store import parsed
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.store.errors import StaleError
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.study import Expert
from opapr_core.study.editing import edits
from opapr_core.study.editing.edits import ask_for_tradeoffs
from opapr_core.study.editing.outline import Entry
from opapr_core.study.tradeoffs import Swing, TradeOff
from tests.cases import grouped_list_study, grouped_study, laptop_study, small_study
from tests.store.steps import answer, renamed, set_up

RENAMINGS = {
    "an alternative": {"alternatives": renamed(North="Nord")},
    "two alternatives swap names": {"alternatives": renamed(North="River", River="North")},
    "everything": {
        "attributes": renamed(Speed="Cost", Cost="Speed"),
        "alternatives": lambda entries: renamed(Metro="City")(entries)[::-1],
        "experts": renamed(Finance="Logistics", Logistics="Finance"),
        "title": lambda _: "Another title",
    },
}
STEPS = {
    "an answer": lambda study: study.with_answer("Logistics", Question("Cost", 0, 2, 3, 0.8), "sure"),
    "an order that sets an answer aside": lambda study: edits.rank_alternatives(
        study, "Logistics", "Speed", {"North": 1, "Metro": 2}, unknown=["River"]
    )[0],
}


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("renaming", RENAMINGS)
def test_a_step_after_a_renaming_gives_what_it_would_have_given_before_it(analyst, renaming, step):
    early, late = (analyst.open(analyst.create(small_study())) for _ in range(2))
    seat = analyst.seat(early, "Logistics")
    seat.change(seat.read(), STEPS[step])
    set_up(analyst, early, **RENAMINGS[renaming])

    seen = (seat := analyst.seat(late, "Logistics")).read()
    set_up(analyst, late, **RENAMINGS[renaming])
    assert seat.read().is_same_as(seen)
    assert seat.change(seen, STEPS[step]) == seat.read()
    assert analyst.open(late.id).study == analyst.open(early.id).study


def test_an_answer_about_values_survives_a_renaming(analyst):
    record = analyst.open(analyst.create(laptop_study()))
    seen = (seat := analyst.seat(record, record.study.expert_names[0])).read()
    set_up(analyst, record, attributes=renamed(Price="Cost"), alternatives=renamed(Aster="Birch", Birch="Aster"))
    saved = seat.change(seen, lambda study: study.with_answer(seen.name, Question("Price", 0, 1, 3, 0.3), "sure"))
    assert [(attribute, given.p) for attribute, _, given in saved.expert.history()] == [("Cost", 0.3)]
    assert saved == seat.read()


def regrouped(**groups):
    """The changes to an outline that give these groups other names, or these members other groups."""

    def members(entries):
        return [replace(e, group=groups.get(e.name, groups.get(e.group, e.group))) for e in entries]

    return {"attributes": members, "alternatives": members, "groups": renamed(**groups)}


@pytest.mark.parametrize("make", [grouped_study, grouped_list_study])
@pytest.mark.parametrize("swap", [False, True])
def test_a_ranking_of_groups_survives_their_renaming(analyst, make, swap):
    study = make()
    name, (first, second, *_) = study.expert_names[0], study.groups
    new_names = {first: second, second: first} if swap else {first: "Renamed"}
    order = {group: len(study.groups) - place for place, group in enumerate(study.groups)}
    record = analyst.open(analyst.create(study))
    seen = (seat := analyst.seat(record, name)).read()
    set_up(analyst, record, **regrouped(**new_names))
    with pytest.raises(StaleError):
        seat.whole_study(seen)
    saved = seat.change(seen, lambda own: edits.rank_groups(own, name, order))
    assert saved.expert.group_ranks == {new_names.get(group, group): rank for group, rank in order.items()}
    assert saved == seat.read()


def test_a_ranking_of_groups_is_refused_once_a_member_has_moved(analyst):
    record = analyst.open(analyst.create(replace(grouped_list_study(), experts=(Expert("Ann", 1.0, submitted=False),))))
    seen = (seat := analyst.seat(record, "Ann")).read()
    set_up(analyst, record, **regrouped(Tax="People"))
    with pytest.raises(StaleError):
        seat.change(seen, lambda own: edits.rank_groups(own, "Ann", {"Cost": 1, "People": 2}))


def test_a_tradeoff_survives_a_renaming_and_a_request_for_more(url, analyst, record, seat):
    seen, question = seat.read(), TradeOff(Swing("Speed", 1, 3), Swing("Cost", 2, 3))
    set_up(analyst, record, attributes=renamed(Speed="Pace"))
    analyst.change(analyst.open(record.id), lambda study: ask_for_tradeoffs(study, ["Finance"], 4))
    seat.save_answer(seen, question, "second")
    expert = AnalystAccess(Database(url), lambda: True).open(record.id).study.expert("Finance")
    assert [(one.first.attribute, one.choice) for one in expert.tradeoffs] == [("Pace", "second")]
    assert expert.requested_tradeoffs == 4


def test_an_entry_that_was_replaced_is_not_taken_for_a_renamed_one(analyst):
    record = analyst.open(analyst.create(replace(small_study(), experts=(Expert("Ann", 1.0, submitted=False),))))
    for name in ("South", "South"):  # the second time, by another of the same name
        seen = (seat := analyst.seat(record, "Ann")).read()
        set_up(analyst, record, alternatives=lambda entries, name=name: [Entry(name), *entries[1:]])
        with pytest.raises(StaleError):
            seat.change(seen, lambda study: edits.rank_attributes(study, "Ann", {"Cost": 1}))


def with_fact(key, change):
    def edit(entries):
        return [replace(entries[0], facts={**entries[0].facts, key: change(entries[0].facts)}), *entries[1:]]

    return edit


@pytest.mark.parametrize(
    "edit",
    [
        with_fact("values", lambda facts: {name: value + 1 for name, value in facts["values"].items()}),
        with_fact("useless", lambda facts: 2 * max(facts["values"].values())),
        with_fact("unit", lambda _: "$"),
        with_fact("notes", lambda facts: dict.fromkeys(facts["values"], "Second-hand")),
    ],
)
def test_a_step_is_refused_once_a_fact_has_changed(analyst, edit):
    record = analyst.open(analyst.create(laptop_study()))
    seat = analyst.seat(record, record.study.expert_names[0])
    seen = seat.read()
    set_up(analyst, record, attributes=edit)
    assert seat.read().expert == seen.expert
    for use in (lambda: answer(seat, seen), lambda: seat.whole_study(seen)):
        with pytest.raises(StaleError):
            use()


def test_a_step_is_refused_once_an_alternative_that_was_hidden_is_brought_back(analyst, record, seat):
    analyst.change(record, lambda study: study.with_alternative("Metro", ruled_out="No licence"))
    seen = seat.read()
    analyst.change(analyst.open(record.id), lambda study: study.with_alternative("Metro", ruled_out=""))
    with pytest.raises(StaleError):
        answer(seat, seen)


def test_a_step_keeps_what_the_analyst_and_others_did_meanwhile(analyst, record, seat):
    seen = seat.read()
    answer(analyst.seat(record, "Logistics"))
    analyst.change(record, lambda study: edits.ask_for_more(study.with_expert("Finance", rank=7), "Finance"))
    expert = answer(seat, seen).expert
    assert (expert.rank, expert.requested, len(expert.history())) == (7, edits.MORE_QUESTIONS, 1)
    assert seat.whole_study(seat.read()) == analyst.open(record.id).study


def test_the_analyst_can_change_one_key_of_an_expert_who_is_answering(analyst, record, seat):
    answer(seat)
    analyst.change(record, lambda study: study.with_expert("Finance", rank=7))
    assert (seat.read().expert.rank, len(seat.read().expert.history())) == (7, 1)


def test_the_welcome_is_remembered(analyst, record, seat):
    seen = seat.read()
    seat.start()
    answer(seat, seen)
    assert (seen.started, seat.read().started, analyst.seat(record, "Logistics").read().started) == (False, True, False)


def test_each_use_is_one_statement_and_only_what_another_process_wrote_is_parsed(
    url, database, record, seat, monkeypatch
):
    elsewhere = ExpertAccess.by_token(Database(url), record.tokens["Logistics"])
    answer(elsewhere)
    statements, parses, parse = [], [], parsed.parse
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2].split()[0]))
    monkeypatch.setattr(parsed, "parse", lambda *call: parses.append(call[1]["name"]) or parse(*call))

    first = seat.whole_study(seen := seat.read())
    assert (statements, parses) == (["SELECT"] * 3, ["Logistics"])
    statements.clear()
    assert seat.whole_study(seen) is first
    whole = seat.whole_study(answer(seat, seen))
    seat.read()
    write = ["UPDATE"] if url.startswith("sqlite") else ["BEGIN", "UPDATE"]
    assert (statements, parses) == (["SELECT", *write, "SELECT", "SELECT"], ["Logistics"])
    monkeypatch.undo()
    assert whole == AnalystAccess(Database(url), lambda: True).open(record.id).study
