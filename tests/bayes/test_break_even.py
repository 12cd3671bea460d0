"""Break-even values, against entering them."""

import numpy as np
import pytest

from opapr_core import NotApplicableError, Study, StudyError, break_even, recommend
from opapr_core.bayes.break_even import break_evens
from opapr_core.examples.simulation import random_study
from tests.bayes.draws import ruled_out, with_random_tradeoffs
from tests.cases import laptop_data


def tender(seed, experts):
    """Made up: two measured attributes, and two judged ones. Odd seeds have trade-offs."""
    rng = np.random.default_rng(seed)
    data = random_study(rng, experts, 4, 6).to_dict() | {"format": 3}
    for attribute, better in zip(data["attributes"], ("lower", "higher"), strict=False):
        attribute |= {"values": {f"A{k}": int(rng.integers(300, 500)) for k in range(1, 7)}, "better": better}
        for expert in data["experts"]:
            del expert["alternative_ranks"][attribute["name"]]
    return with_random_tradeoffs(Study.from_dict(data), 4 * (seed % 2), seed)


def two_prices(dear, unit="€", better="lower"):
    """Aster is far better on what matters most, and Birch has the value `dear` on the rest."""
    data = laptop_data()
    data["alternatives"] = data["alternatives"][:2]
    data["attributes"] = [
        {"name": "Price", "unit": unit, "better": better, "values": {"Aster": 50, "Birch": dear}},
        {"name": "Keyboard"},
    ]
    data["experts"][0] |= {
        "attribute_ranks": {"Price": 1, "Keyboard": 2},
        "alternative_ranks": {"Keyboard": {"Aster": 1, "Birch": 2}},
    }
    return Study.from_dict(data)


def gap_left(study, point):
    before = recommend(study)
    after = recommend(study.with_alternative(point.alternative, values={point.attribute: point.value})).weights
    leads = [weights[before.leader] - weights[point.alternative] for weights in (after, before.weights)]
    return abs(leads[0] / leads[1])


def test_entering_a_break_even_value_closes_the_gap():
    left = {True: [], False: []}
    for seed in range(10):
        study = tender(seed, experts=1 + seed % 3)
        result = recommend(study)
        behind = [name for name, score in result.scores.items() if score < result.scores[result.leader] - 3]
        for point in break_evens(result, sorted(behind, key=result.scores.get)[-2:]):
            attribute = study.attribute(point.attribute)
            assert point.value == break_even(study, point.alternative, point.attribute)
            assert point.is_beyond_seen != (
                min(attribute.values.values()) <= point.value <= max(attribute.values.values())
            )
            left[point.is_beyond_seen].append(gap_left(study, point))
    assert all(len(some) >= 5 and np.median(some) < 0.1 for some in left.values())


def test_a_rival_without_a_value_has_one_to_beat():
    data = laptop_data()
    del data["attributes"][0]["values"]["Aster"]
    study = Study.from_dict(data)
    (point,) = [one for one in break_evens(recommend(study), ["Aster"]) if one.attribute == "Price"]
    assert gap_left(study, point) < 0.25


def test_the_leader_its_twin_and_one_that_is_ruled_out_have_none():
    study = Study.from_dict(laptop_data())
    assert recommend(study).leader == "Birch" and break_even(study, "Aster", "Price") < 1150
    assert (
        break_even(study, "Birch", "Price") is None and break_even(ruled_out(study, "Aster"), "Aster", "Price") is None
    )
    twins = two_prices(50).with_expert("Me", alternative_ranks={"Keyboard": {"Aster": 1, "Birch": 1}})
    assert break_even(twins, "Birch", "Price") is None


def test_there_is_none_where_no_value_would_do():
    study = two_prices(60).with_expert("Me", attribute_ranks={"Keyboard": 1})
    assert break_even(two_prices(60), "Birch", "Price") < 50 and break_even(study, "Birch", "Price") is None


def test_no_price_is_negative_and_no_share_is_above_all():
    def with_useless(study, useless):
        data = study.to_dict()
        data["attributes"][0]["useless"] = useless
        return Study.from_dict(data)

    assert break_even(with_useless(two_prices(900), 1000), "Birch", "Price") is None
    points, shares = (with_useless(two_prices(-900, unit, "higher"), -1000) for unit in ("points", "%"))
    assert break_even(points, "Birch", "Price") > 100 and break_even(shares, "Birch", "Price") is None


def test_it_says_what_is_wrong_with_a_name():
    study = Study.from_dict(laptop_data())
    with pytest.raises(NotApplicableError, match='"Keyboard" is judged'):
        break_even(study, "Aster", "Keyboard")
    for names in ("Astor", "Price"), ("Aster", "Prise"):
        with pytest.raises(StudyError, match="Did you mean"):
            break_even(study, *names)
