"""Limits, reasons and must-haves, as they are typed into Set up. All the data is made up."""

from dataclasses import fields

import pytest

from opapr_core.study import StudyError
from opapr_core.study.attribute import Attribute
from opapr_core.ui.analyst.setup.columns import make_must_have
from opapr_core.ui.analyst.setup.draft import PLAIN_FIELDS
from opapr_core.ui.analyst.setup.parsing import parse_draft
from tests.setup.drafts import directed, made, opened, pasted, problems

BIDS = "Vendor\tPrice\tCertified\nAsh\t€420\tYes\nBirch\t€300\tno\nCedar\t€350\tYes\nDelta\t\t\n"


def bids():
    return directed(pasted(BIDS), "lower")


def test_every_field_of_an_attribute_has_a_place_in_set_up():
    with_controls_of_their_own = {"name", "description", "group", "values", "notes", "better", "judged"}
    assert {field.name for field in fields(Attribute)} - with_controls_of_their_own == {f.key for f in PLAIN_FIELDS}


def test_a_limit_is_read_with_its_column_and_says_whom_it_rules_out_before_saving():
    draft = bids()
    price = draft.attributes[0]
    price.fields["limit"] = "€350"
    review = parse_draft(draft).columns[price.id]
    assert review.over_limit == {draft.alternatives[0].id: "Price is €420, above the limit of €350"}
    assert "The limit on Price cannot rule out Delta, for lack of a value." in review.remarks
    study = made(draft)
    assert (study.attribute("Price").limit, list(study.ruled_out)) == (350, ["Ash"])
    assert made(opened(study)).attributes == study.attributes
    price.fields["limit"] = "tight"
    assert problems(draft) == ['Price, the limit: "tight" is not a number.']


def test_a_limit_of_zero_is_a_limit():
    draft = bids()
    draft.attributes[0].fields["limit"] = "0"
    assert made(opened(made(draft))).contenders == ("Delta",)


def test_ruling_out_needs_a_reason_and_can_be_taken_back():
    draft = bids()
    draft.alternatives[1].ruled_out = " "
    assert problems(draft) == ["Say why Birch is ruled out, or bring it back."]
    draft.alternatives[1].ruled_out = "Late bid"
    draft = opened(made(draft))
    assert made(draft).ruled_out == {"Birch": "Late bid"}
    draft.alternatives[1].ruled_out = None
    assert not made(draft).ruled_out


def test_a_must_have_rules_out_each_no_and_is_no_attribute():
    draft = bids()
    price, certified = draft.attributes
    assert [review.is_yes_or_no for review in parse_draft(draft).columns.values()] == [False, True]
    with pytest.raises(StudyError, match="Only a column of Yes and No"):
        make_must_have(draft, price.id)
    draft.alternatives[1].ruled_out = "Late bid"
    assert make_must_have(draft, certified.id) == (
        "Certified is no longer an attribute, and rules out Birch. It said nothing of Delta, so check that yourself."
    )
    study = made(draft)
    assert (study.attribute_names, study.ruled_out) == (("Price",), {"Birch": "Late bid; Certified: No"})
