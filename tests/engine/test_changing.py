"""A study can change, and the panel's work goes on counting. All the studies are simulated."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from opapr_core import (
    Question,
    Study,
    StudyError,
    TradeOff,
    find_conflicts,
    next_question,
    rank_alternatives,
    recommend,
    restore,
    solve,
    utility,
)
from opapr_core.bayes.likelihood import NOISE, Likelihood
from opapr_core.elicitation.conflicts import apply_repairs, conflicts_of_edit, restore_all
from opapr_core.elicitation.fitting import is_soft
from opapr_core.study import Swing
from opapr_core.study.editing import edits, ranking_steps
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.editing.revision import revise
from tests.cases import grouped_list_study, grouped_study, laptop_study, small_study
from tests.panels import relisted, seeds, study_with_facts, with_random_groups

ADDED = "New"


def with_more_said(study, rng):
    """Every expert adds lotteries, a statement and trade-offs at random, as far as those hold together."""

    def pick(options, count):
        return sorted(rng.choice(list(options), count, replace=False).tolist())

    for expert in study.expert_names:
        held = {name: [x for x in study.holders(expert, name) if x] for name in study.ranked_attributes(expert)}
        held = {name: levels for name, levels in held.items() if len(levels) > 1}
        for name, levels in held.items():
            lottery = Question(name, *pick([0, *levels], 3), int(rng.integers(50, 99)) / 100)
            bound = {"kind": "bound", "x": levels[0], "relation": str(rng.choice(["<=", ">="])), "amount": rng.random()}
            later = study.with_answer(expert, lottery, str(rng.choice(Question.CHOICES)))
            later = later.with_statement(expert, name, bound) if rng.random() < 0.4 else later
            study = study if find_conflicts(later, expert) else later
        for _ in range(2 * (len(held) > 1)):
            swings = (Swing(name, *pick(held[name], 2)) for name in pick(held, 2))
            study = study.with_answer(expert, TradeOff(*swings), str(rng.choice(TradeOff.CHOICES)))
    return study


def panel(seed):
    rng, study = np.random.default_rng(seed), study_with_facts(seed, experts=2, attributes=4, size=5)
    return with_more_said(with_random_groups(study, seed, skips=False) if seed % 3 == 0 else study, rng), rng


def with_facts(study, attribute, **facts):
    outline = outline_of(study)
    entries = [entry.with_facts(**facts) if entry.name == attribute else entry for entry in outline.attributes]
    return revise(study, replace(outline, attributes=entries))[0]


def ordinary_edit(study, rng):
    """Make one of the edits that must cost no answer. Also returns the function that undoes it."""
    name, measured = str(rng.choice(study.alternative_names)), study.attribute(str(rng.choice(study.measured_names)))
    new, value = f"{ADDED} {study.size + len(study.attributes)}", float(rng.integers(24)) / 2
    match rng.integers(5):
        case 0 if measured.useless is None:
            old = {measured.name: measured.values.get(name)}
            later = study.with_alternative(name, values={measured.name: value})
            return later, lambda now: now.with_alternative(name, values=old)
        case 1:
            later = study.with_alternative(new, values={measured.name: value})
            return later, lambda now: now.without_alternative(new)
        case 2:
            later = with_facts(study, measured.name, useless=measured.best - measured.sign * (value + 0.5))
            return later, lambda now: with_facts(now, measured.name, useless=measured.useless)
        case 3:
            later = relisted(study, attributes=[*study.attribute_names, new])[0]
            return later, lambda now: relisted(now, attributes=study.attribute_names)[0]
    old_reason = study.alternative(name).ruled_out
    later = study.with_alternative(name, ruled_out="" if old_reason else "Late")
    return later, lambda now: now.with_alternative(name, ruled_out=old_reason)


def any_edit(study, rng):
    name, attribute = str(rng.choice(study.alternative_names)), study.attribute(str(rng.choice(study.measured_names)))
    match rng.integers(5):
        case 0 if study.size > 3 and all(len(study.attribute(one).values) > 1 for one in study.measured_names):
            values = [study.attribute(one) for one in study.measured_names if study.attribute(one).useless is not None]
            return study if values else study.without_alternative(name)
        case 1 if len(study.measured_names) > 1:
            return with_facts(study, attribute.name, judged=True)
        case 2:
            return with_facts(study, "C1", judged=False)
    return ordinary_edit(study, rng)[0]


def said(study):
    """What was said, apart from where it stands now."""
    responses = (given for name in study.expert_names for given in study.responses(name))
    return Counter(
        (given.expert, given.attributes, given.stored.with_each_note(lambda _: None).item) for given in responses
    )


@settings(max_examples=15)
@given(seeds)
def test_ordinary_edits_cost_no_answer_and_are_undone_exactly(seed):
    study, rng = panel(seed)
    history = []
    for _ in range(4):
        later, undo = ordinary_edit(study, rng)
        history.append((study, undo))
        assert (later.counted, later.outstanding, said(later)) == (study.counted, (), said(study))
        assert not find_conflicts(later)
        assert Study.from_dict(later.to_dict()) == later
        study = later
    assert solve(study).alternatives.sum() > 0
    for earlier, undo in reversed(history):
        study = undo(study)
        assert study == earlier


@settings(max_examples=10)
@given(seeds)
def test_no_edit_loses_anything_or_raises_a_conflict_whatever_is_said_meanwhile(seed):
    start, rng = panel(seed)
    study = start
    for _ in range(4):
        later = any_edit(study, rng)
        assert said(later) == said(study) and not find_conflicts(later)
        responses = [one for expert in later.experts if expert.submitted for one in later.responses(expert.name)]
        assert later.counted == sum(one.counts and one.is_answer for one in responses)
        study = with_more_said(later, rng)
    if set(start.alternative_names) <= set(study.alternative_names):
        back = revise(study, outline_of(start))[0]
        assert not find_conflicts(back) and back.counted >= start.counted - len(said(study) - said(start))


@settings(max_examples=6)
@given(seeds)
def test_the_recommendation_reads_every_moved_answer_and_comes_back_exactly(seed):
    study, rng = panel(seed)
    before = recommend(study).to_dict()
    later, undo = ordinary_edit(study, rng)
    assert recommend(later).to_dict()["counted"] == before["counted"]
    assert recommend(undo(later)).to_dict() == before


@settings(max_examples=8)
@given(seeds)
def test_ruling_out_changes_no_other_weight(seed):
    study, _ = panel(seed)
    for weights_of in (lambda s: solve(s).to_dict()["alternatives"], lambda s: recommend(s).to_dict()["weights"]):
        before = weights_of(study)
        leader = max(before, key=before.get)
        del before[leader]
        assert weights_of(study.with_alternative(leader, ruled_out="No certificate")) == pytest.approx(before, abs=1e-9)


@settings(max_examples=15)
@given(seeds)
def test_placing_a_new_alternative_is_all_that_is_asked(seed):
    study, rng = panel(seed)
    study = study.with_elicitation(questions=0)
    later = study.with_alternative(ADDED)
    for expert in later.expert_names:
        for attribute in ranking_steps.unranked_lists(later, expert):
            ranks = {**later.ranking(expert, attribute), ADDED: int(rng.integers(1, 12)) / 2}
            unknown = later.expert(expert).unknown.get(attribute, ())
            placed = edits.save_ranking(later, expert, attribute, ranks, unknown=unknown)
            assert rank_alternatives(later, expert, attribute, ranks, unknown=unknown) == (placed, [])
            later = placed
        assert next_question(later, expert) is None
    assert (later.counted, later.is_provisional, find_conflicts(later)) == (study.counted, False, [])
    assert later.without_alternative(ADDED) == study


def with_price_lottery(choice="sure"):
    """€1,240 for certain, against an 80% chance of €950 and otherwise €1,850."""
    return laptop_study().with_answer("Me", Question("Price", 1, 2, 4, 0.8), choice)


def test_a_value_that_no_level_holds_is_read_off_the_curve():
    study = with_price_lottery().with_alternative("Birch", values={"Price": 1000})
    prices, curve = study.ranked_scale("Me", "Price").values, utility(study, "Me", "Price").worst
    low, sure, high = np.interp([1850, 1240, 950], prices[::-1], curve[::-1])
    assert (sure - low) / (high - low) == pytest.approx(0.8)

    likelihood = Likelihood.of(study.counting("Me").responses("Price"), np.eye(5))
    straight = np.array(study.scale("Price").marks, dtype=np.float32)[:, None] / 4
    takes_the_sure = 1 / (1 + np.exp((0.8 - (1850 - 1240) / (1850 - 950)) / NOISE))
    assert np.exp(likelihood.log_likelihood(straight)) == pytest.approx(0.05 + 0.9 * takes_the_sure, rel=1e-4)


def test_a_moved_answer_that_no_longer_fits_is_passed_over():
    study = small_study().with_answer("Finance", Question("Cost", 1, 2, 3, 0.55), "gamble")  # River, Metro, North
    later = study.with_alternative("Lake")
    later = edits.save_ranking(later, "Finance", "Cost", {"North": 1, "Metro": 2, "Lake": 3, "River": 4})
    (answer,) = later.responses("Finance")
    assert answer.counts and answer.current.levels == (1, 3, 4) and not find_conflicts(later)
    assert utility(later, "Finance", "Cost").worst == pytest.approx(np.linspace(0, 1, 5))


def test_an_answer_that_was_contradicted_meanwhile_stays_soft_when_the_edit_is_undone():
    cut = with_price_lottery().with_alternative("Aster", values={"Price": 1100})
    cut = cut.with_alternative("Birch", values={"Price": 1000})
    said = cut.with_statement("Me", "Price", {"kind": "bound", "x": 1, "relation": "<=", "amount": 0.25})
    back = said.with_alternative("Aster", values={"Price": 1150}).with_alternative("Birch", values={"Price": 1240})
    answer = back.responses("Me")[1]
    assert answer.counts and answer.current.levels == (1, 2, 4) and is_soft(answer.current)


def test_answers_are_not_read_in_another_unit():
    prices = {"Aster": 1.15, "Birch": 1.3, "Cedar": 0.95, "Damson": 1.85}
    assert with_facts(with_price_lottery(), "Price", unit="€k", values=prices).counted == 0
    cut = with_price_lottery().with_alternative("Birch", values={"Price": 1300})
    (answer,) = with_facts(cut, "Price", unit="€k", values=prices).responses("Me")
    assert answer.current.levels == pytest.approx(cut.responses("Me")[0].current.levels) and "€1.24k" in answer.text


def test_a_statement_counts_only_between_the_ends_that_it_was_made_for():
    study = laptop_study().with_statement("Me", "Price", {"kind": "bound", "x": 2, "relation": ">=", "amount": 0.9})
    assert study.with_alternative("Aster", values={"Price": 1300}).responses("Me")[0].current.x == 3
    assert study.with_alternative("Cedar", values={"Price": 900}).responses("Me")[0].reason == "A value changed"


ANOTHER_ORDER = {"North": 1, "River": 2, "Metro": 3}


def test_a_ranking_that_is_changed_back_asks_nothing_again():
    study = small_study().with_elicitation(questions=1)
    changed = edits.save_ranking(study, "Logistics", "Speed", ANOTHER_ORDER)
    assert changed.counted == 0 and next_question(changed, "Logistics").attribute == "Speed"
    assert edits.save_ranking(changed, "Logistics", "Speed", study.ranking("Logistics", "Speed")) == study


def test_the_reason_is_the_change_that_stopped_an_answer_counting():
    added = small_study().with_alternative("Lake")
    (reordered,) = edits.save_ranking(added, "Logistics", "Speed", ANOTHER_ORDER).responses("Logistics")
    (removed,) = added.without_alternative("North").responses("Logistics")
    assert (reordered.reason, removed.reason) == ("The ranking changed", "The list of alternatives changed")


def test_of_two_answers_to_one_question_the_later_counts():
    def changed_and_back(study):
        changed = rank_alternatives(study, "Logistics", "Speed", ANOTHER_ORDER)[0]
        return rank_alternatives(changed, "Logistics", "Speed", study.ranking("Logistics", "Speed"))[0]

    again = changed_and_back(small_study()).with_answer("Logistics", Question("Speed", 0, 2, 3, 0.83), "gamble")
    assert "answered again" in again.responses("Logistics")[0].obstacle
    restored = restore(again, "Logistics", "Speed", 0), restore_all(changed_and_back(again), "Logistics")
    for study in restored:
        assert [(one.choice, one.counts) for one in study.responses("Logistics")] == [("sure", False), ("gamble", True)]
        assert study.counted == 1 and utility(study, "Logistics", "Speed").upper[2] == pytest.approx(0.83)


@pytest.mark.parametrize(("amount", "loses_new"), [(0.7, False), (0.5, True)])
def test_the_repair_spares_what_is_being_saved_unless_it_cannot_hold_alone(amount, loses_new):
    before = small_study()
    after = before.with_statement("Logistics", "Speed", {"kind": "bound", "x": 2, "relation": "<=", "amount": amount})
    (conflict,) = conflicts_of_edit(before, after, "Logistics")
    counts = [given.counts for given in apply_repairs(after, [conflict]).responses("Logistics")]
    assert conflict.loses_new == loses_new and counts == [not loses_new, loses_new]


def test_an_answer_in_a_skipped_group_does_not_count():
    study = grouped_study().with_answer("Fleet", Question("Price", 0, 2, 3, 0.9), "sure")
    skipping = edits.rank_groups(study, "Fleet", {"Use": 1, "Looks": 2})
    assert (study.counted, skipping.counted, edits.latest(skipping, "Fleet")) == (1, 0, None)


def test_whoever_has_yet_to_rank_is_not_shown_who_is_ruled_out():
    study = small_study().with_expert("Finance", alternative_ranks={}, submitted=False)
    study = study.with_alternative("Metro", ruled_out="Late")
    assert [ranking_steps.hidden(study, name, "Cost") for name in study.expert_names] == [(), ("Metro",)]
    for attribute in study.attribute_names:
        study = edits.save_ranking(study, "Finance", attribute, {"North": 1, "River": 2})
    study = edits.submit(study, "Finance")
    assert study.unknown("Finance", "Cost") == ("Metro",) and not study.is_provisional
    back = study.with_alternative("Metro", ruled_out="")
    assert back.unplaced == {"Finance": ("Metro",)} and ranking_steps.added(back, "Finance") == ("Metro",)
    assert back.with_alternative("Metro", ruled_out="Late") == study


def test_nor_in_a_list_in_groups():
    done = grouped_list_study().with_alternative("Tax", ruled_out="Out of scope")
    study = done.with_expert("Industry", alternative_ranks={}, group_ranks={}, submitted=False)
    study = edits.rank_groups(study, "Industry", done.expert("Industry").group_ranks)
    for group in ranking_steps.group_steps(study, "Industry"):
        study = edits.rank_members(study, "Industry", group, {name: 1 for name in study.groups[group] if name != "Tax"})
    study = edits.submit(study, "Industry")
    assert study.with_alternative("Tax", ruled_out="").unplaced == {"Industry": ("Tax",)}


def test_a_new_member_of_a_skipped_group_can_be_removed_again():
    study = edits.rank_groups(grouped_study(), "Fleet", {"Use": 1, "Looks": 2})
    outline = outline_of(study)
    later = revise(study, replace(outline, attributes=[*outline.attributes, Entry("Tax", group="Money")]))[0]
    assert later.unplaced["Fleet"] == ("Tax", "Money")
    assert relisted(later, attributes=study.attribute_names)[0] == study


def test_ruling_out_does_not_bring_back_a_submission_that_an_earlier_release_let_lapse():
    lapsed = small_study().with_alternative("Lake").with_expert("Finance", submitted=False, had_submitted=True)
    assert lapsed.with_alternative("Metro", ruled_out="Late").outstanding == ("Finance",)
    assert lapsed.without_alternative("Lake") == small_study()


def test_removing_the_groups_adds_nothing_to_place():
    outline = outline_of(grouped_study())
    flat = replace(outline, groups=(), attributes=[replace(entry, group="") for entry in outline.attributes])
    study = revise(grouped_study(), flat)[0]
    assert study.expert("Fleet").had_submitted and ranking_steps.added(study, "Fleet") == ()
    study = revise(grouped_study(), replace(flat, attributes=[*flat.attributes, Entry("Noise")]))[0]
    assert ranking_steps.added(study, "Fleet") == ("Noise",)


def test_costs_count_what_is_set_aside_and_the_facts():
    study = with_price_lottery().with_answer("Me", Question("Price", 0, 2, 4, 0.8), "sure")
    study = edits.set_aside_responses(study, study.responses("Me")[:1], "A test")
    assert relisted(study, attributes=["Keyboard"])[1] == [
        "Removing Price and Battery deletes 2 rankings, 2 answers and 8 values on them."
    ]
    assert relisted(study, alternatives=["Aster", "Cedar", "Damson"])[1] == [
        "Removing Birch deletes 2 values, 1 note and its place in 1 ranking."
    ]


def test_costs_are_a_few_lines_however_much_is_lost():
    study = with_more_said(study_with_facts(1, experts=20), np.random.default_rng(1))
    later, costs = relisted(study, alternatives=study.alternative_names[:3])
    stopped = next(cost for cost in costs if "will stop counting" in cost)
    assert len(costs) <= 3 and len(stopped.details) > 20
    assert stopped.startswith(f"{study.counted - later.counted} answers")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": None}, 'needs a "size"'),
        ({"size": 3}, "level 4 does not exist"),
        ({"values": [1, 2]}, 'needs 3 "values"'),
        ({"holders": []}, 'needs 3 lists of "holders"'),
        ({"span": "wide"}, "must be a list"),
    ],
)
def test_a_damaged_note_is_refused(change, message):
    data = with_price_lottery().with_alternative("Birch", values={"Price": 1000}).to_dict()
    data["experts"][0]["answers"]["Price"][0]["about"] |= change
    with pytest.raises(StudyError, match=message):
        Study.from_dict(data)
