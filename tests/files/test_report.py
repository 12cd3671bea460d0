"""The PDFs."""

import io
import json
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from opapr_core import NotApplicableError, Study, certify, solve
from opapr_core.examples.demo import demo_study
from opapr_core.examples.simulation import random_study
from opapr_core.report.expert_page import expert_page
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf import report
from tests.cases import small_study
from tests.panels import HOSTILE, answered, hostile_study, renamed


def pages(data):
    """Each page's text. Whatever the document, its pages must be numbered in order."""
    found = [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]
    assert all(f"Page {n} of {len(found)}" in page for n, page in enumerate(found, 1))
    return found


def attached(data):
    return Study.from_dict(json.loads(PdfReader(io.BytesIO(data)).attachments["study.json"][0]))


def test_the_report_leads_with_the_verdict_and_carries_its_study():
    study = demo_study().with_model(set="budget", budget=0.4)
    data, found = report(study), certify(study)
    first, *rest = pages(data)
    assert f"{found.leader} leads, but" in first
    assert "Γ = 0.4" in first
    assert rest[0].startswith("Attributes and experts")
    for name, (least, greatest) in found.ranges.items():
        assert f"{name} {found.result.alternatives[name]:.4f} {least:.4f} {greatest:.4f}" in first
    sections = [
        "Attributes and experts",
        "What drives the ranking",
        "Worst-case curves",
        "Robustness",
        "Agreement",
        "Appendix",
    ]
    places = [" ".join(rest).index(section) for section in sections]
    assert places == sorted(places)
    assert attached(data) == study
    assert not any(page.images for page in PdfReader(io.BytesIO(data)).pages)


def test_names_can_be_left_out_of_the_attachment_too():
    study = small_study().with_expert("Finance", delta=0.2)
    data = report(study, anonymous=True)
    everything = " ".join(pages(data)) + json.dumps(attached(data).to_dict())
    assert "Expert 2" in everything
    assert not any(name in everything for name in study.expert_names)
    np.testing.assert_array_equal(solve(attached(data)).weights, solve(study).weights)


def test_names_stay_text():
    first = pages(report(hostile_study()))[0]
    assert all(name in first for name in HOSTILE)


def test_many_scripts_render_and_a_missing_letter_is_named():
    names = ["郑州供应商", "Işık Doğan", "Ταχύτητα", "رودخانه"]
    study = renamed(answered(1)[0], alternatives=names)
    first = pages(report(study))[0]
    assert all(name in first for name in names[:3])
    assert set(names[3]) <= set(first)  # extraction gives right-to-left text in no fixed order
    assert glyph_warning(study) is None
    thai = renamed(study, alternatives=["ก Ltd"])
    assert "U+0E01" in glyph_warning(thai)
    assert "U+0E01" in pages(report(thai))[0]


@pytest.mark.parametrize("size", [2, 200])
def test_every_alternative_is_listed_however_many_and_long(size):
    study = random_study(np.random.default_rng(0), 2, 2, size)
    found = pages(report(renamed(study, alternatives=[f"No{k}x " + "long name " * 19 for k in range(size)])))
    before_appendix = " ".join(found).split("Attributes and experts")[0]
    assert all(f"No{k}x" in before_appendix for k in range(size))
    assert size == 2 or all("Place Alternative Weight" in page for page in found[:3])


@pytest.mark.parametrize(
    "model",
    [{"method": "classic"}, {"form": "published"}, {"utility": "roc", "set": "none"}, {"theta": 0.4}, {"disparity": 2}],
)
def test_every_kind_of_model_gives_a_report(model):
    study = small_study().with_model(**model)
    for one in (study, replace(study, experts=study.experts[:1])):
        assert "Certainty does not apply" in pages(report(one))[0]


def test_what_cannot_rank_is_never_printed_as_a_ranking():
    text = " ".join(pages(report(small_study().with_model(form="published", set="cvar"))))
    assert "cannot rank" in text
    assert "Weights of the alternatives" not in text
    with pytest.raises(NotApplicableError, match="too large"):
        report(small_study().with_model(form="published", delta=5, centre="own"))


def test_no_heading_stands_over_an_empty_list_of_assumptions():
    study = small_study().with_model(form="published", set="cvar", utility="roc")
    assert len(solve(study).notes) == 1  # that it cannot rank, which the verdict says
    assert "What was assumed" not in pages(report(study))[0]


def test_an_experts_page_holds_only_their_own():
    text = " ".join(pages(expert_page(small_study(), "Logistics")))
    assert "chose North for certain" in text
    assert "Finance" not in text
