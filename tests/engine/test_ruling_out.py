"""Must-haves: limits, reasons for ruling out, and the format that holds them. The tender is made up."""

import pytest

from opapr_core import Study, StudyError


def tender(**price):
    return Study.from_dict(
        {
            "format": 4,
            "title": "Tender",
            "attributes": [
                {"name": "Price", "better": "lower", "unit": "€", "values": {"A": 300, "B": 420, "C": 350}, **price},
                {"name": "Service"},
            ],
            "alternatives": [{"name": name} for name in "ABCD"],
            "experts": [
                {
                    "name": "Buyer",
                    "rank": 1,
                    "attribute_ranks": {"Price": 1, "Service": 2},
                    "alternative_ranks": {"Service": {"A": 4, "B": 1, "C": 2, "D": 3}},
                }
            ],
        }
    )


def test_a_value_worse_than_the_limit_rules_out_and_a_missing_one_does_not():
    study = tender(limit=350).with_alternative("A", ruled_out="No certificate")
    assert list(study.ruled_out.items()) == [("A", "No certificate"), ("B", "Price is €420, above the limit of €350")]
    assert study.contenders == ("C", "D")
    assert study.unchecked_limits == {"Price": ("D",)}


def test_a_limit_is_shown_as_typed():
    assert tender(limit=419.99).ruled_out["B"].endswith("the limit of €419.99")
    assert tender(limit=419.9999).ruled_out["B"].endswith("the limit of €419.9999")


def test_format_4_is_written_only_when_it_is_needed():
    study = tender()
    assert study.to_dict()["format"] == 2
    assert "reliability" not in study.to_dict()["elicitation"]
    ruled_out = study.with_alternative("A", ruled_out="Late")
    for later in (tender(limit=400), ruled_out, study.with_elicitation(reliability=1)):
        assert later.to_dict()["format"] == 4
        assert Study.from_dict(later.to_dict()) == later
    assert ruled_out.with_alternative("A", ruled_out="") == study


def test_an_alternative_is_added_changed_and_removed():
    study = tender()
    added = study.with_alternative("E", values={"Price": 280})
    assert added.with_alternative("E", values={"Price": 0}).attribute("Price").values["E"] == 0
    assert added.without_alternative("E") == study


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda study: study.with_elicitation(reliability=0.05), "reliability must be at least 0.1"),
        (lambda study: study.with_alternative("A", values={"Prize": 1}), 'Did you mean "Price"'),
        (lambda study: study.with_alternative("A", values={"Service": 1}), "has values but no direction"),
        (lambda study: study.with_alternative("A", values={"Price": "1"}), 'the value of "A" must be a number'),
        (lambda study: study.with_alternative("A", ruled_out=True), "ruled_out must be text"),
        (lambda study: study.without_alternative("Z"), '"Z" is not one of the study\'s alternatives'),
        (lambda study: tender(limit=1, better=None, values={}), "has a limit, which needs values and a direction"),
    ],
)
def test_bad_input_is_named(edit, message):
    with pytest.raises(StudyError, match=message):
        edit(tender())
