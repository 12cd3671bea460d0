"""Each PDF is about one reading, and names one leader throughout."""

import re

import numpy as np
import pytest

from opapr_core import NotApplicableError, Study, recommend, solve
from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.examples.simulation import random_study
from opapr_core.report.files import default_lead
from opapr_core.report.files import report_bytes as report
from tests.cases import small_data, small_study
from tests.files.pdfs import laptop_with_tradeoffs, pages, says, text_of
from tests.panels import study_with_facts, with_random_groups

CLAIMS = [
    r"(\w+) (?:is first with a|stays first|scores \d)",
    r"Choose (\w+)",
    r"Compared with \w+, (\w+)",
    r"(\w+) against \w+ Attribute",
    r"would pass (\w+) if",
    r"could still overtake (\w+)\.",
    r"first place passes from (\w+)",
    r"Place given to (\w+)",
    r"Alternative (?:Weight|Score) (?:Least Greatest |From To (?:Chance [^%]*% )?)?(?:1 )?(\w+) \d+\.",
]
"""Every way in which a report says who leads, the first row of each ranking included."""


def differing(make):
    """The first of these studies whose two readings put different alternatives first."""
    return next(study for study in map(make, range(200)) if recommend(study).leader not in solve(study).leaders)


def simulated(seed):
    return random_study(np.random.default_rng(seed), 2, 4, 5)


@pytest.fixture(
    scope="module",
    params=[
        laptop_with_tradeoffs,
        lambda: differing(study_with_facts),
        lambda: differing(lambda seed: with_random_groups(simulated(seed), seed).with_model(method="classic")),
    ],
    ids=["one person's trade-offs", "a panel with facts", "classic in groups"],
)
def study(request):
    return request.param()


@pytest.mark.parametrize("lead", ["recommendation", "weights"])
def test_one_leader_throughout_where_the_readings_differ(study, lead):
    weights = {"recommendation": recommend(study).weights, "weights": dict(solve(study).alternatives)}
    ours, theirs = weights.pop(lead), *weights.values()
    leader, other = (max(one, key=one.get) for one in (ours, theirs))
    assert leader != other

    text = text_of(report(study, lead=lead))
    (line,) = re.findall(r"Another reading (.*?) page \d", text)
    (section,) = re.findall(r"The other reading: .*?(?=How the attributes were ranked)", text)
    rest = text.replace(line, "").replace(section, "")
    named = [name for claim in CLAIMS for name in re.findall(claim, rest)]
    assert set(named) == {leader}
    assert len(named) >= 5
    assert all(f"{name} {weight:.4f}" in rest for name, weight in ours.items())
    assert other in line
    figure = f"{recommend(study).scores[other]:.1f}" if lead == "weights" else f"{theirs[other]:.4f}"
    assert f"{other} {figure}" in section
    assert f"{other} {figure}" not in rest.partition("Technical appendix")[0]
    if lead == "weights":
        assert not re.search(r"[Cc]hances|Chance of|likely|may be best", text)
    else:
        assert not re.search("[\u0370-\u03ff]", rest)


def test_no_key_of_the_model_changes_the_recommendations_own_pages():
    def committee(study):
        text = text_of(report(study, lead="recommendation", appendix=False))
        return re.sub(r"Another reading .*? Scores out of 100|\S+ weights are a second reading", "", text)

    study = study_with_facts(3)
    assert committee(study) == committee(study.with_model(set="budget", gamma=3, utility="roc", centre="own"))


@pytest.mark.parametrize(
    ("study", "lead"),
    [
        (small_study(), "recommendation"),
        (small_study().with_model(delta=0.5), "recommendation"),
        (small_study().with_model(delta=0.6), "weights"),
        (small_study().with_model(method="classic"), "weights"),
        (random_study(np.random.default_rng(0), 2, 1, 3), "weights"),
    ],
)
def test_the_recommendation_leads_unless_it_does_not_apply_or_the_model_was_changed(study, lead):
    assert default_lead(study) == lead
    assert ("RECOMMENDATION" in pages(report(study, appendix=False))[0]) == (lead == "recommendation")


def test_one_list_has_no_recommendation_to_lead_with():
    with pytest.raises(NotApplicableError, match="only one"):
        report(random_study(np.random.default_rng(0), 2, 1, 3), lead="recommendation")


def test_conflicting_answers_stop_only_the_weights():
    data = small_data()
    data["experts"][0]["answers"]["Speed"] = [
        {"low": 0, "sure": 2, "high": 3, "p": p, "choice": choice} for p, choice in ((0.9, "sure"), (0.7, "gamble"))
    ]
    study = Study.from_dict(data)
    text = text_of(report(study))
    assert says(text, "The worst-case weights give no ranking")
    assert says(text, "The worst-case weights could not be worked out.")
    with pytest.raises(ConflictError):
        report(study, lead="weights")
