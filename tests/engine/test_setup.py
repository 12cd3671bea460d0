"""Set up without a browser: what is typed or pasted, and the study that it makes."""

from dataclasses import replace

import pytest

from opapr_core.study import StudyError
from opapr_core.study.editing.outline import Entry, caught_up, outline_of
from opapr_core.study.editing.revision import new_study, revise
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.ui.analyst.setup import plans
from opapr_core.ui.analyst.setup.draft import Draft, Row, as_typed, blank_draft, draft_of, over_the_latest
from opapr_core.ui.analyst.setup.pasting import Paste, put, settle_cells
from opapr_core.ui.analyst.setup.reading import checked_outline, read
from tests.cases import laptop_study, small_study
from tests.panels import answered, study_with_facts

TABLE = (
    "Laptop\tPrice\tBattery (h)\tKeys\nAster\t1.240,50 €\t11\tShallow\nBirch\t1.330 €\t8,5\tFirm\nCedar\t950 €\t\t\n"
)


def pasted(text, draft=None, into="table", **place):
    draft = draft or blank_draft().model_copy(update={"title": "Laptops"})
    put(draft, Paste(text=text, into=into, **place))
    return draft


def directed(draft, *kinds):
    for column, kind in zip(draft.attributes, kinds, strict=False):
        column.kind = kind
    return draft


def made(draft):
    return new_study(checked_outline(draft))


def problems(draft):
    with pytest.raises(StudyError) as caught:
        checked_outline(draft)
    return list(caught.value.problems)


def opened(study):
    """As it comes back from the browser."""
    return Draft.model_validate_json(draft_of(outline_of(study)).model_dump_json())


def names(rows):
    return [row.name for row in rows]


@pytest.mark.parametrize(
    "study",
    [
        lambda: small_study().with_elicitation(strategy="focused", seed=2**60 + 1, lipschitz=0.777, checks=3),
        *(lambda seed=seed: study_with_facts(seed) for seed in range(8)),
        lambda: answered(3)[0],
        laptop_study,
    ],
)
def test_saving_an_untouched_form_changes_nothing(study):
    study = study()
    draft = opened(study)
    assert draft.saved() == outline_of(study)
    assert revise(study, checked_outline(draft)) == (study, [])


def test_a_pasted_table_makes_the_study_once_it_has_its_directions():
    draft = pasted(TABLE)
    assert [line.split(".")[0] for line in problems(draft)] == [
        "Price has values but no direction",
        "Battery has values but no direction",
    ]
    study = made(directed(draft, "lower", "higher"))
    price, battery, keys = study.attributes
    assert (dict(price.values), price.unit) == ({"Aster": 1240.5, "Birch": 1330, "Cedar": 950}, "€")
    assert (dict(battery.values), battery.unit) == ({"Aster": 11, "Birch": 8.5}, "h")
    assert (dict(keys.notes), keys.measured) == ({"Aster": "Shallow", "Birch": "Firm"}, False)
    assert study.expert_names == ("Me",)
    assert study == study.with_elicitation(**QUESTION_PLANS["default"])
    assert read(draft).findings[draft.attributes[0].id].default_useless == "€1,520"


@pytest.mark.parametrize(
    "text",
    [
        "\tPrice (€)\tLife\nDirection\tmin\tmax\nA\t5\t1\nB\t6\t2\nAverage\t5.5\t1.5",
        "Price [lower]\tLife ↑\nA\t€5\t1\nB\t€6\t2",
        "x,Price (€) (min),Life (max)\r\nweight,0.4,0.6\r\nA,5,1\r\nB,6,2\r\n",
        "x;Price;Life;Total\nUnit;€;;\nA;5,0;1;6\nB;6,0;2;8\n;-1;1;",
        "| x | Price | Life |\n|---|--:|---|\n| Better | lower | higher |\n| A | €5 | 1 |\n| B | €6 | 2 |",
        "Criterion\tA\tB\tBetter\nPrice\t€5\t€6\tlower\nLife\t1\t2\thigher",
    ],
)
def test_tables_come_in_many_shapes(text):
    facts = [(a.name, dict(a.values), a.better, a.unit) for a in made(pasted(text)).attributes]
    assert facts == [("Price", {"A": 5, "B": 6}, "lower", "€"), ("Life", {"A": 1, "B": 2}, "higher", "")]


def test_a_table_on_its_side_is_told_by_its_units_or_by_the_user():
    text = "\tAster\tBirch\nPrice\t€5\t€6\nWeight\t1 kg\t2 kg\nLife\t3 h\t4 h"
    assert names(pasted(text).attributes) == ["Price", "Weight", "Life"]
    assert names(pasted("\tA\tB\nPrice\t5\t6", swap=True).alternatives) == ["A", "B"]


@pytest.mark.parametrize("text", ["Aster\t5\t6\nBirch\t7\t8", "one line", "x,Price\nA,1,240\nB,950", " \n"])
def test_what_is_no_table_is_refused(text):
    with pytest.raises(StudyError):
        pasted(text)


def test_bad_input_is_named_by_attribute_and_alternative():
    draft = directed(
        pasted("x\tPrice\tLife\tSize\tAge\nA\t1,240\t5\t3\t\nB\tcheap\t6\t4\t\nC\t9\t7\t5\t"), *["lower"] * 4
    )
    draft.attributes[1].useless, draft.attributes[2].useless = "2", "big"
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


def test_a_block_lands_at_the_cursor_or_by_its_names():
    draft = directed(pasted(TABLE), "lower", "higher")
    place = {"into": "facts", "row": draft.alternatives[1].id, "column": draft.attributes[1].id}
    pasted('9\t"Two\nlines"\n10\t13" wide\n', draft, **place)
    pasted("Cedar\t7\nAster\t6", draft, **place)
    pasted("Price\n1\n2", draft, **place)
    price, battery, keys = made(draft).attributes
    assert dict(price.values) == {"Aster": 1240.5, "Birch": 1, "Cedar": 2}
    assert dict(battery.values) == {"Aster": 6, "Birch": 9, "Cedar": 7}
    assert dict(keys.notes) == {"Aster": "Shallow", "Birch": "Two lines", "Cedar": '13" wide'}
    with pytest.raises(StudyError, match="3 rows and 1 column, but from this cell there is room for 2"):
        pasted("1\n2\n3", draft, **place)


def test_a_pasted_list_adds_names_and_renames_none():
    draft = opened(small_study())
    pasted("Lake | By boat\nRiver\tBy barge\n\n", draft, "name", row=draft.alternatives[0].id)
    pasted("Legal\t3\nAudit\t4", draft, "name", list="experts")
    pasted("Trust\tReach\tRisk", draft, "name", list="attributes")
    assert [(row.name, row.was, row.detail) for row in draft.alternatives[1:3]] == [
        ("Lake", None, "By boat"),
        ("River", "River", "By barge"),
    ]
    assert [expert.rank for expert in made(draft).experts] == [1, 2, 3, 4]
    assert names(draft.attributes) == ["Speed", "Cost", "Trust", "Reach", "Risk"]


def test_numbers_typed_as_notes_become_values_with_a_direction():
    draft = pasted("x\tSize\nA\t\nB\t\nC\tsmall")
    size = draft.attributes[0]
    size.notes |= {draft.alternatives[0].id: "3", draft.alternatives[1].id: "4"}
    assert "only notes" in read(draft).findings[size.id].remarks[0]
    size.kind = "higher"
    settle_cells(size, "judged")
    assert problems(draft) == ['Size, C: "small" is not a number.']
    size.kind = "judged"
    settle_cells(size, "higher")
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
    draft.alternatives[2] = Row(name="Metro ")
    assert revise(small_study(), checked_outline(draft)) == (small_study(), [])


def test_one_list_is_classic_until_lotteries_are_turned_on():
    none = plans.plans()[-1]["settings"]
    draft = blank_draft().model_copy(update={"title": "Risks", "one_list": True})
    draft.questions |= none
    study = made(pasted("Flood\nFire\nFraud", draft, "name"))
    assert (study.is_one_list, study.model.method) == (True, "classic")
    draft = opened(study)
    draft.questions |= as_typed(QUESTION_PLANS["default"])
    asking = revise(study, checked_outline(draft))[0]
    assert asking.model.method == "robust"
    draft = opened(asking)
    draft.questions |= none
    assert revise(asking, checked_outline(draft)) == (study, [])


def test_each_plan_says_how_long_it_is():
    lengths = plans.lengths(pasted(TABLE))
    assert lengths["paper"] == "15 questions for each expert."
    assert lengths["default"].endswith("at most 18.")
    assert plans.lengths(blank_draft()) == {}


def test_an_edit_is_carried_past_other_experts_but_not_past_the_same_one():
    seen = outline_of(small_study())
    logistics, finance = seen.experts
    guest = Entry("Guest", "Guest")
    now = replace(seen, experts=[replace(logistics, rank=5), guest])
    assert caught_up(replace(seen, title="New"), seen, now) == replace(now, title="New")
    assert caught_up(replace(seen, experts=[logistics, replace(finance, name="Money")]), seen, now) is None
    assert caught_up(seen, seen, replace(now, brief="New")) is None


def test_keeping_my_version_keeps_those_who_joined():
    draft = opened(small_study())
    draft.title = "Mine"
    seen = draft.saved()
    now = replace(seen, title="Theirs", experts=[*seen.experts, Entry("Guest", "Guest")])
    kept = over_the_latest(draft, now)
    assert (kept.saved(), checked_outline(kept)) == (now, replace(now, title="Mine"))
