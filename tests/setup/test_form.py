"""Set up without a browser: what is typed, and the study that it makes."""

from dataclasses import replace

import pytest

from opapr_core.study.editing.outline import Entry, outline_of, rebased_outline
from opapr_core.study.editing.revision import revise
from opapr_core.ui.analyst.setup.draft import DraftRow, rebased
from opapr_core.ui.analyst.setup.parsing import checked_outline, parse_draft
from opapr_core.ui.analyst.setup.pasting import move_cells
from tests.cases import grouped_list_study, grouped_study, laptop_study, small_study
from tests.panels import answered, study_with_facts
from tests.setup.drafts import TABLE, directed, made, one_list, opened, pasted, problems


@pytest.mark.parametrize(
    "study",
    [
        lambda: small_study().with_elicitation(strategy="focused", seed=2**60 + 1, lipschitz=0.777, checks=3),
        *(lambda seed=seed: study_with_facts(seed) for seed in range(8)),
        lambda: answered(3)[0],
        laptop_study,
        lambda: laptop_study().with_alternative("Birch", ruled_out="Sold out").with_elicitation(reliability=0.73),
        grouped_study,
        grouped_list_study,
        lambda: small_study().with_elicitation(questions=2, adaptive=12),  # the last release's default
        lambda: replace(small_study(), language="fa", experts=()),
    ],
)
def test_saving_an_untouched_form_changes_nothing(study):
    study = study()
    draft = opened(study)
    assert draft.saved() == outline_of(study)
    assert revise(study, checked_outline(draft)) == (study, [])


def test_bad_input_is_named_by_attribute_and_alternative():
    draft = directed(
        pasted("x\tPrice\tLife\tSize\tAge\nA\t1,240\t5\t3\t\nB\tcheap\t6\t4\t\nC\t9\t7\t5\t"), *["lower"] * 4
    )
    draft.attributes[1].fields["useless"], draft.attributes[2].fields["useless"] = "2", "big"
    found = problems(draft)
    assert found[:3] == [
        'Price, B: "cheap" is not a number.',
        'Price, A: "1,240" could be 1240 or 1.24. Say which it is.',
        'Size, the useless value: "big" is not a number.',
    ]
    assert 'Attribute "Life": the useless value, 2, is better than the best, which is 5 for "A"' in found[3]
    assert 'Attribute "Age" is measured, but no alternative has a value' in found[4]
    assert len(found) == 5


def test_saved_numbers_do_not_settle_how_a_new_one_is_read():
    draft = opened(made(directed(pasted(TABLE), "lower", "higher")))
    price = draft.attributes[0]
    price.values[draft.alternatives[2].id] = "1.300"
    assert "could be 1.3 or 1300" in problems(draft)[0]
    price.mark = ","
    assert dict(made(draft).attributes[0].values) == {"Aster": 1240.5, "Birch": 1330, "Cedar": 1300}


def test_numbers_typed_as_notes_become_values_with_a_direction():
    draft = pasted("x\tSize\nA\t\nB\t\nC\tsmall")
    size = draft.attributes[0]
    size.notes |= {draft.alternatives[0].id: "3", draft.alternatives[1].id: "4"}
    assert "only notes" in parse_draft(draft).columns[size.id].remarks[0]
    size.kind = "higher"
    move_cells(size, "judged")
    assert problems(draft) == ['Size, C: "small" is not a number.']
    size.kind = "judged"
    move_cells(size, "higher")
    assert [made(draft).attributes[0].fact(name) for name in "ABC"] == ["3", "4", "small"]


def test_judged_and_back_loses_nothing():
    study = laptop_study()
    draft = directed(opened(study), "judged")
    judged, costs = revise(study, checked_outline(draft))
    assert "becomes judged" in costs[0]
    assert judged.attributes[0].values == study.attributes[0].values
    assert revise(judged, checked_outline(directed(opened(judged), study.attributes[0].better)))[0] == study


def test_an_entry_that_is_removed_and_typed_again_keeps_its_data():
    draft = opened(small_study())
    draft.alternatives[2] = DraftRow(name="Metro ")
    assert revise(small_study(), checked_outline(draft)) == (small_study(), [])


def test_an_edit_is_carried_past_other_experts_but_not_past_the_same_one():
    seen = outline_of(small_study())
    logistics, finance = seen.experts
    guest = Entry("Guest", "Guest")
    now = replace(seen, experts=[replace(logistics, rank=5), guest])
    assert rebased_outline(replace(seen, title="New"), seen, now) == replace(now, title="New")
    assert rebased_outline(replace(seen, experts=[logistics, replace(finance, name="Money")]), seen, now) is None
    assert rebased_outline(seen, seen, replace(now, brief="New")) is None


def test_keeping_my_version_keeps_those_who_joined():
    draft = opened(small_study())
    draft.title = "Mine"
    seen = draft.saved()
    now = replace(seen, title="Theirs", experts=[*seen.experts, Entry("Guest", "Guest")])
    kept = rebased(draft, now)
    assert (kept.saved(), checked_outline(kept)) == (now, replace(now, title="Mine"))


@pytest.mark.parametrize(("who", "seats"), [("solo", ("Organiser",)), ("named", ("Ana", "Bo")), ("link", ())])
def test_who_decides_gives_the_seats(who, seats):
    study = made(pasted("Flood\nFire", pasted("Ana\nBo", one_list(who_decides=who), "name", list="experts"), "name"))
    assert (study.expert_names, study.language) == (seats, "auto")


def test_named_people_need_names():
    (problem,) = problems(pasted("Flood\nFire", one_list(who_decides="named"), "name"))
    assert problem.startswith("Name the people who decide")


def test_the_useless_end_and_the_language_are_saved_at_no_cost():
    draft = opened(small_study())
    draft.attributes[0].fields["useless_description"], draft.language = "a week or more", "tr"
    study, costs = revise(small_study(), checked_outline(draft))
    assert (study.attributes[0].useless_description, study.language, costs) == ("a week or more", "tr", [])
    assert opened(study).attributes[0].fields["useless_description"] == "a week or more"
