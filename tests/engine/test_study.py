"""Validation, immutability, and edits that keep what people said."""

from dataclasses import replace
from functools import reduce
from operator import getitem

import numpy as np
import pytest

from opapr_core import (
    Question,
    Study,
    StudyError,
    agreement,
    error_bounds,
    lipschitz_from_cara,
    moment,
    next_question,
    rank_noise,
    solve,
    utility,
)
from opapr_core.study import ranks
from opapr_core.study.editing import edits
from opapr_core.study.editing.merge import take_rankings
from tests.cases import released_data, small_data, small_study
from tests.panels import relisted


def problems(data):
    with pytest.raises(StudyError) as caught:
        Study.from_dict(data)
    return caught.value.problems


def test_all_problems_are_listed_together_by_name():
    data = small_data()
    data["alternatives"] += [{"name": "North"}, {"name": " "}]
    data["experts"][0]["alternative_ranks"]["Speed"] |= {"River": "first", "Metr": 3}
    data |= {"elicitation": {"lipschitz": 0.01}, "model": {"alpha": 2, "detla": 1}}
    found = "\n".join(problems(data))
    for expected in (
        'Alternative "North" is listed more than once',
        "Alternative 5 has a blank name",
        'Expert "Logistics": the rank of "River" on "Speed" must be a number, not "first"',
        '"Metr" is not one of the study\'s alternatives. Did you mean "Metro"?',
        "G (lipschitz) is 0.01",
        "α (alpha) must be at most 1, not 2",
        'unknown key "detla". Did you mean "delta"?',
    ):
        assert expected in found


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"format": 5}, "newer version"),
        ({"format": True}, '"format": 1'),
        ({"experts": [{"name": f"E{n}"} for n in range(2001)]}, "the limit is 2,000"),
        ({"alternatives": [{"name": "Only"}]}, "at least 2 alternatives"),
        ({"title": "x" * 201}, "the limit is 200"),
        ({"model": {"gamma": {"Speed": 1}}}, 'no value for "Cost"'),
        ({"model": {"delta": float("nan")}}, "finite"),
        ({"model": {"theta": 0.2, "disparity": 1}}, "separate stress tests"),
    ],
)
def test_refusals(change, expected):
    assert expected in " ".join(problems(small_data() | change))


def places(value, path=()):
    """The path to every value inside the data."""
    for key, entry in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield (*path, key)
        yield from places(entry, (*path, key))


@pytest.mark.parametrize("wrong", [None, "x", True, -1, 10**400, [], [[1]], {}, {"x": {}}], ids=lambda x: str(x)[:9])
def test_a_wrong_value_anywhere_is_read_or_refused_in_words(wrong):
    refused = 0
    for *parents, key in places(released_data()):
        data = released_data()
        reduce(getitem, parents, data)[key] = wrong
        try:
            study = Study.from_dict(data)
        except StudyError:
            refused += 1
        else:
            assert Study.from_dict(study.to_dict()) == study
    assert refused > 50


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (lambda s: s.with_model(gamma=[1, 2, 3]), "not a list of 3"),
        (lambda s: s.with_answer("Finance", "question", "sure"), "needs a question from next_question"),
        (lambda s: s.with_expert("Logistics", alternative_ranks=s.experts[1].alternative_ranks), "rank_alternatives"),
        (lambda s: edits.restore(s, "Finance", "Speed", 0), "no item set aside"),
        (lambda s: utility(s, "Finance", "Speed", lottery=[1]), "must map outcomes"),
        (lambda s: rank_noise(s, radius="1"), "The noise radius"),
        (lambda s: rank_noise(s, seed=-1), "The seed"),
        (lambda s: agreement(s), "takes a result"),
        (lambda s: error_bounds(s, 2), "a list of levels"),
        (lambda s: lipschitz_from_cara(3, 0), "2 or more"),
        (lambda s: moment(lambda x: 1 / x**2, 1, 3), "could not be integrated from 0 to 1"),
    ],
)
def test_a_wrong_argument_is_explained(call, expected):
    with pytest.raises(StudyError, match=expected):
        call(small_study())


def test_numpy_numbers_are_numbers():
    assert small_study().with_model(gamma=np.arange(2), delta=np.int64(1)) == small_study().with_model(
        gamma=[0, 1], delta=1
    )


@pytest.mark.parametrize("levels", [(2, 1, 3), (0, 2, 4), (1, 1, 2)])
def test_an_impossible_question_is_refused(levels):
    with pytest.raises(StudyError, match="Logistics"):
        small_study().with_answer("Logistics", Question("Speed", *levels, 0.5), "sure")


def test_a_study_never_changes():
    study = small_study()
    later = study.with_answer("Finance", next_question(study, "Finance"), "sure")
    assert study == small_study() != later == Study.from_dict(later.to_dict())
    with pytest.raises(TypeError):
        study.experts[0].attribute_ranks["Speed"] = 5
    utility(study, "Finance", "Cost").worst[1] = 9
    assert utility(study, "Finance", "Cost").worst[1] == pytest.approx(1 / 3)


@pytest.mark.parametrize("numbers", [(1, 2, 2, 3), (1, 2, 2, 4), (1, 2.5, 2.5, 4)])
def test_only_order_counts(numbers):
    ranking = dict(zip("abcd", numbers, strict=True))
    assert ranks.levels(ranking, "abcde", 5) == [5, 4, 4, 2, 0]
    assert list(ranks.dense(ranking).values()) == [1, 2, 2, 3]


def test_g_is_the_first_slope_of_a_cara_curve():
    assert lipschitz_from_cara(3, 10) == pytest.approx((1 - np.exp(-3e-8)) / (1 - np.exp(-3)) / 1e-7, rel=1e-6)
    assert lipschitz_from_cara(0, 4) == 0.25


def test_a_half_ranked_expert_counts_in_no_result():
    study = small_study().with_expert("Logistics", submitted=False)
    alone = replace(study, experts=study.experts[1:])
    assert solve(study).to_dict()["alternatives"] == solve(alone).to_dict()["alternatives"]
    assert solve(study).to_dict()["experts"] == {"Finance": pytest.approx(1)}
    assert "Logistics" in solve(study).notes[0]
    assert next_question(study, "Logistics") is None


def test_a_changed_ranking_sets_aside_only_the_answers_that_it_touches():
    study = small_study()
    assert edits.rank_alternatives(study, "Logistics", "Speed", {"River": 1, "North": 2})[1] == []
    changed, texts = edits.rank_alternatives(study, "Logistics", "Speed", {"North": 1, "River": 2, "Metro": 3})
    assert texts == [
        "On Speed, chose North for certain over an 83% chance of River (otherwise the worst imaginable Speed)"
    ]
    assert not changed.expert("Logistics").answers
    with pytest.raises(StudyError, match="another order"):
        edits.restore(changed, "Logistics", "Speed", 0)
    back, _ = edits.rank_alternatives(changed, "Logistics", "Speed", study.experts[0].alternative_ranks["Speed"])
    assert edits.restore(back, "Logistics", "Speed", 0) == study


def test_undo_takes_back_the_latest_answer_on_any_attribute():
    study = small_study().with_answer("Logistics", Question("Cost", 0, 2, 3, 0.8), "sure")
    later = study.with_answer("Logistics", Question("Speed", 0, 1, 3, 0.6), "gamble")
    assert edits.undo(later, "Logistics") == study


def test_renaming_keeps_the_data():
    study = small_study().with_model(gamma=[1, 2])
    new, costs = relisted(
        study,
        attributes=["Speed>Speeds", "Cost"],
        alternatives=["Metro", "River", "North>North Ltd"],
        experts=["Logistics>Logistic", "Finance"],
    )
    assert costs == []
    assert new.expert("Logistic").answers["Speeds"] == study.experts[0].answers["Speed"]
    assert new.model.gamma == {"Speeds": 1, "Cost": 2}
    assert solve(new).alternatives["North Ltd"] == pytest.approx(solve(study).alternatives["North"])


def test_an_edit_says_what_it_costs():
    new, costs = relisted(small_study(), alternatives=["North", "River"], experts=["Logistics"])
    assert "Removing Finance deletes their rankings" in costs[0]
    assert "Removing Metro deletes its place in 2 rankings" in costs[1]
    assert costs[1].can_rule_out == ("Metro",) and len(costs) == 2
    assert new.counting("Logistics").answers["Speed"][0].levels == (0, 1, 2)


def test_nobody_is_given_an_opinion_on_a_new_alternative():
    new, costs = relisted(small_study(), alternatives=["North", "River", "Metro", "Lake"])
    assert (costs, new.outstanding, new.is_provisional) == ([], (), True)
    assert new.unplaced == {"Logistics": ("Lake",), "Finance": ("Lake",)}
    assert new.unknown("Finance", "Cost") == ("Lake",)
    assert edits.unranked_lists(new, "Finance") == ["Cost", "Speed"]
    assert Study.from_dict(new.to_dict()) == new and new.to_dict()["format"] == 4
    new, _ = edits.rank_alternatives(new, "Finance", "Cost", {"Lake": 1, "North": 2})
    with pytest.raises(StudyError, match="Rank the alternatives on Speed first"):
        edits.submit(new, "Finance")
    new, _ = edits.rank_alternatives(new, "Finance", "Speed", {"River": 1, "Lake": 2})
    assert list(new.unplaced) == ["Logistics"]


def test_nobody_is_given_an_opinion_on_a_new_attribute():
    new, _ = relisted(small_study(), attributes=["Speed", "Cost", "Trust"])
    with pytest.raises(StudyError, match="Rank the attributes first"):
        edits.submit(new, "Finance")
    placed = edits.rank_attributes(new, "Finance", {"Trust": 1, "Cost": 2, "Speed": 3})
    assert edits.unranked_lists(placed, "Finance") == ["Trust"] and placed.unplaced["Finance"] == ("Trust",)
    for meanwhile in (new, placed, relisted(placed, experts=["Finance", "Logistics"])[0]):
        assert solve(meanwhile).alternatives.to_dict() == pytest.approx(solve(small_study()).alternatives.to_dict())
    done = edits.save_ranking(placed, "Finance", "Trust", {"Metro": 1})
    assert done.ranked_attributes("Finance") == ["Trust", "Cost", "Speed"] and "Finance" not in done.unplaced


def test_rankings_are_taken_from_a_filled_template():
    study = small_study()
    blank = study.with_expert("Finance", attribute_ranks={}, alternative_ranks={}, submitted=False)
    assert take_rankings(blank, study) == (study, ["Finance: rankings added."])
    with pytest.raises(StudyError, match='In the file: "Finance" is not one'):
        take_rankings(replace(study, experts=study.experts[:1]), study)
