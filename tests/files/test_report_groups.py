"""Groups in the PDFs, and the report on one list."""

import re

import numpy as np
import pytest

from opapr_core import agreement, recommend, solve
from opapr_core.examples.simulation import random_study
from opapr_core.report.expert_page import expert_page
from opapr_core.report.files import report_bytes as report
from opapr_core.report.section import Context
from opapr_core.report.weights.leaving_out import list_weights
from tests.cases import grouped_list_study, grouped_study
from tests.files.pdfs import says, text_of
from tests.panels import answered, renamed, without

ATAEI = (
    "Ataei, Y., Mahmoudi, A., Feylizadeh, M. R., & Li, D. F. (2020). Ordinal Priority Approach (OPA) in Multiple "
    "Attribute Decision-Making. Applied Soft Computing, 86, 105893. doi:10.1016/j.asoc.2019.105893"
)
WANG = "under Incomplete Information for Multi-Attribute Robust Ranking and Selection. arXiv:2412.12690"
MAHMOUDI = "Confidence Level Measurement in Ordinal Priority Approach. Group Decision and Negotiation. PMID 36042813"
MODELS = [{"method": "classic"}, {}, {"form": "published", "set": "budget"}, {"theta": 0.3}]


def one_list(model):
    return renamed(answered(2, 2, attributes=1)[0], ["Overall"]).with_model(**model)


def assert_the_table_of_groups(text, study, weights, spec):
    places = {name: 1 + sum(other > weight + 1e-9 for other in weights.values()) for name, weight in weights.items()}
    for group, members in study.groups.items():
        total = sum(weights[name] for name in members)
        rows = [
            f"{name} {weights[name] / total:{spec}} {weights[name]:{spec}} {places[name]}"
            for name in sorted(members, key=places.get)
        ]
        assert f"{group} {total:{spec}} {' '.join(rows)}" in text


@pytest.mark.parametrize("lead", ["recommendation", "weights"])
def test_attributes_in_groups(lead):
    study = grouped_study()
    text = text_of(report(study, lead=lead))
    if lead == "weights":
        assert_the_table_of_groups(text, study, dict(solve(study).attributes), ".4f")
    else:
        assert_the_table_of_groups(text, study, recommend(study).importance, ".1%")
    assert all(part in text for part in ("The order of the groups", "Within Money", "Within Use"))
    assert all(row in text for row in ("Money 2 1", "Price 1 2", "Upkeep 2 1", "Looks 3 3"))
    assert says(text, "This rule for groups is OPA-PR's own")
    assert re.search("Without the group Use,|is first without Use", text)


def test_a_list_in_groups_has_what_a_paper_needs_without_its_appendix():
    study = grouped_list_study()
    result, text = solve(study), text_of(report(study, appendix=False))
    assert_the_table_of_groups(text, study, dict(result.alternatives), ".4f")
    assert "Industry Academy Ministry Cost 1 2 1 Price 1 1 2 Credit 2 3 1 Tax 3 2 3 People 2 1 3" in text
    found = agreement(result)
    assert f"The order of the groups 3 {found.groups.w:.3f}" in text
    assert all(f"Within {group} 3 {one.w:.3f}" in text for group, one in found.within_groups.items())
    assert all(f"Without each {kind}" in text for kind in ("expert", "group", "other item"))
    assert says(text, "This rule for groups is OPA-PR's own")
    assert [says(text, reference) for reference in (ATAEI, MAHMOUDI, "Wang")] == [True, True, False]


@pytest.mark.parametrize("study", [*map(one_list, MODELS), grouped_list_study()])
def test_each_weight_moves_as_it_does_in_a_study_without_that_expert(study):
    others = np.array([solve(without(study, "experts", name)).totals for name in study.expert_names])
    result, text = solve(study), text_of(report(study, appendix=False))
    np.testing.assert_allclose([row[1:] for row in next(list_weights.blocks(Context(study))).rows], others, atol=1e-6)
    for name, weight, moved in zip(study.alternative_names, result.totals, others.T, strict=True):
        assert f"{name} {weight:.4f} {moved.min():.4f} {moved.max():.4f}" in text


@pytest.mark.parametrize("model", MODELS)
def test_one_list_speaks_of_no_attribute_and_cites_its_own_method(model):
    study = one_list(model)
    text, _, references = text_of(report(study)).rpartition("References")
    for part in (text, text_of(expert_page(study, "E1"))):
        assert not re.search("[Aa]ttribute|[Aa]lternative|Overall(?!,)|[Cc]hances", part)
    assert says(references, ATAEI if "method" in model else WANG)
    assert says(references, MAHMOUDI)


def test_a_work_that_was_not_used_is_not_cited():
    text = text_of(report(random_study(np.random.default_rng(0), 1, 1, 4).with_model(method="classic"), appendix=False))
    assert [says(text, reference) for reference in (ATAEI, "Javed", "Wang")] == [True, False, False]


def test_an_experts_own_record_goes_by_group():
    text = text_of(expert_page(grouped_list_study(), "Academy"))
    assert "People 1 Skills 1 Habit 2 Trust 2 Cost 2 Price 1 Tax 2 Credit 3 Rules 3" in text
