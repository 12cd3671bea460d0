"""The PDFs."""

import io
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from opapr_core import NotApplicableError, Question, Study, certify, solve
from opapr_core.analysis.leave_out import leave_out
from opapr_core.bayes.chances import chances
from opapr_core.examples.demo import demo_study
from opapr_core.examples.simulation import random_study
from opapr_core.report import facts, wording
from opapr_core.report.expert_page import expert_page
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf import document, inputs, report
from opapr_core.report.pdf.short_names import ShortNames
from opapr_core.report.proof import proof_sentence
from opapr_core.report.verdict import verdict_of
from tests.cases import laptop_study, small_data, small_study
from tests.panels import HOSTILE, answered, hostile_study, renamed, study_with_facts


def pages(data):
    """Each page's text. Whatever the document, its pages must be numbered in order."""
    found = [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]
    assert all(f"Page {n} of {len(found)}" in page for n, page in enumerate(found, 1))
    return found


def attached(data):
    return Study.from_dict(json.loads(PdfReader(io.BytesIO(data)).attachments["study.json"][0]))


def text_of(data):
    return " ".join(pages(data))


def says(text, sentence):
    """A line may break inside a word or after a hyphen, so spaces do not count."""
    return "".join(sentence.split()) in "".join(text.split())


@pytest.fixture(scope="module")
def demo():
    study = demo_study().with_model(set="budget", budget=0.4)
    data = report(study)
    found = pages(data)
    start = next(n for n, page in enumerate(found) if page.startswith("Technical appendix"))
    return study, data, found[:start], " ".join(found[start:])


def test_page_one_has_the_screens_verdict_and_each_chance_beside_its_weight(demo):
    study, _, (first, *_), _ = demo
    result, found = solve(study), chances(study)
    assert all(says(first, line) for line in verdict_of(result, found).lines)
    for name, weight in result.alternatives.items():
        assert f"{name} {weight:.4f} {wording.chance(found.best[name])}" in first


def test_the_committee_reads_three_plain_pages(demo):
    study, _, committee, appendix = demo
    assert len(committee) == 3
    rest = " ".join(committee[1:])
    places = [rest.index(part) for part in ("Why", "The facts", "How sure", "What would change it", "Who agreed")]
    assert places == sorted(places)
    assert all(says(rest, finding) for finding in leave_out(study).findings.values())
    likely = solve(study.with_model(utility="likely"))
    assert f"{likely.leaders[0]} {likely.totals.max():.4f}" in rest
    assert not re.search(r"\bz\b|\+20%|Kendall|(?<![\d.])(0|100)%", " ".join(committee))
    assert all(technical in appendix for technical in ("z of", "+20%", "Kendall"))


def test_the_proof_stays_in_its_section(demo):
    study, _, committee, appendix = demo
    before, rest = appendix.split("The proof")
    section, after = rest.split("The experts' weights")
    assert says(section, proof_sentence(certify(study)))
    for name, (least, greatest) in certify(study).ranges.items():
        assert f"{name} {solve(study).alternatives[name]:.4f} {least:.4f} {greatest:.4f}" in section
    assert not re.search("proof|certain|whatever the remaining", " ".join([*committee, before, after]), re.IGNORECASE)


def test_the_report_carries_its_study_and_no_bitmap(demo):
    study, data, _, _ = demo
    assert attached(data) == study
    assert not any(page.images for page in PdfReader(io.BytesIO(data)).pages)


def test_the_appendix_can_be_left_out_and_progress_only_rises():
    shares = []
    short = text_of(report(small_study(), appendix=False, progress=shares.append))
    assert "Who agreed" in short
    assert "appendix" not in short
    assert len(shares) > 3
    assert shares == sorted(shares)


def test_rankings_are_a_grid_and_answers_a_table(monkeypatch):
    data = small_data()
    data["experts"][1]["alternative_ranks"] = {"Speed": {"North": 7, "River": 2}, "Cost": {"North": 1, "River": 1}}
    data["experts"][1]["unknown"] = {"Speed": ["Metro"]}
    study = Study.from_dict(data | {"format": 2})
    shaded = text_of(report(study))
    own = shaded.rsplit("Finance", 1)[1]
    assert all(row in own for row in ("North 2 1", "River 1 1", "Metro ? –", "? could not judge"))
    assert "Speed North 83% chance of River useless sure option" in shaded
    assert "Finance could not judge it" in shaded
    monkeypatch.setattr(inputs, "_SHADED_CELLS", 0)
    assert "River North Metro 1 1 2 1 ? – Columns: 1. Speed; 2. Cost" in text_of(report(study))


def test_what_would_take_too_much_memory_is_left_to_the_attachment(monkeypatch):
    monkeypatch.setattr(document, "_MOST", 1000)
    text = text_of(report(random_study(np.random.default_rng(0), 2, 2, 50).with_model(method="classic")))
    assert "20 more rows are too many to print" in text
    assert "has the rest, for 2 more experts." in text


def test_measured_attributes_speak_in_values():
    study = laptop_study().with_answer("Me", Question("Price", 0, 2, 4, 0.7), "sure")
    first, *rest = pages(report(study))
    text = " ".join(rest)
    assert says(first, verdict_of(solve(study), chances(study)).reason)
    assert re.search(r"Birch (€1,240 15 h|15 h €1,240)", text)
    assert "Price €1,240 70% chance of €950 €2,150 sure option" in text
    assert re.search(r"Price \(€\) 2,150 950 value", text)


def test_page_one_warns_of_doubts_and_of_a_leader_that_rests_on_a_gap():
    study = next(s for s in map(study_with_facts, range(50)) if facts.gap_warning(solve(s.with_model(utility="roc"))))
    study = replace(study.with_model(utility="roc"), doubts=("The numbers may be scores.",))
    first = pages(report(study, appendix=False))[0]
    assert says(first, "The numbers may be scores.")
    assert says(first, facts.gap_warning(solve(study)))


def test_the_reasons_are_for_the_recommended_one_where_the_worst_case_differs():
    studies = (random_study(np.random.default_rng(seed), 2, 3, 6) for seed in range(200))
    study = next(s for s in studies if chances(s).leader not in solve(s).leaders)
    likely = study.with_model(utility="likely")
    first, *rest = pages(report(study, appendix=False))
    assert all(says(first, line) for line in verdict_of(solve(study), chances(study)).lines)
    assert says(first, "Likely weight")
    assert says(first, leave_out(likely).finding)
    assert says(" ".join(rest), "use the likely weights")


@pytest.mark.parametrize("model", [{"method": "classic"}, {}, {"form": "published", "set": "budget"}, {"theta": 0.3}])
def test_one_list_never_mentions_attributes(model):
    study = renamed(answered(2, 2, attributes=1)[0], ["Overall"]).with_model(**model)
    for data in (report(study), expert_page(study, "E1")):
        assert not re.search("[Aa]ttribute|[Aa]lternative|Overall(?!,)", text_of(data))


def test_page_one_is_one_page_whatever_it_must_hold():
    def long(stem, count):
        return [(f"{stem}{n}x " + "郑州 long name " * 20)[:199] + "." for n in range(count)]

    study = renamed(study_with_facts(1, 10, 4, 60), long("At", 4), long("No", 60), long("Ex", 10))
    doubts = tuple(f"Doubt {n}: " + "and so on " * 60 for n in range(6))
    study = replace(study, title="Title " * 33, brief="Brief " * 800, doubts=doubts).with_model(utility="roc")
    first, second, *rest = pages(report(study.with_expert(study.expert_names[-1], submitted=False), appendix=False))
    assert all(says(first, part) for part in ("Doubt 0", "still to come", "Who agreed", "add up to 1", "Settings:"))
    assert second.startswith("Why")
    assert all(f"Doubt {n}:" in " ".join([second, *rest]) for n in range(6))
    assert len(rest) <= 3


@pytest.mark.parametrize("size", [2, 25, 60])
def test_every_alternative_is_listed_with_its_weight(size):
    study = random_study(np.random.default_rng(0), 2, 2, size).with_model(method="classic")
    text = text_of(report(study))
    assert all(f"{name} {weight:.4f}" in text for name, weight in solve(study).alternatives.items())


def test_long_names_stay_distinct():
    names = ["a" * 90 + "one", "a" * 90 + "two", "a" * 50 + "b" * 30 + "a" * 20 + "two", "short"]
    short = ShortNames(names)
    assert len({short(name) for name in names}) == 4
    assert short(f"{names[0]} beats short.") == f"{short(names[0])} beats short."
    assert max(len(short(name)) for name in names) < 70


def test_anonymous_keeps_names_out_of_every_text_and_the_attachment():
    people = ["Maria Keller", "王芳"]
    data = renamed(small_study(), experts=people).with_expert(people[1], delta=0.2).to_dict()
    data["attributes"][0] |= {"description": "As 王芳说的", "notes": {"North": "Maria Keller's favourite"}}
    data |= {"format": 2, "title": "For Maria Keller", "brief": "Ask Maria Keller."}
    study = Study.from_dict(data | {"doubts": ['Maria Keller on "Speed" may be scores.', '"Old Name" came twice.']})
    data = report(study, anonymous=True)
    everything = text_of(data) + json.dumps(attached(data).to_dict(), ensure_ascii=False)
    everything += str(PdfReader(io.BytesIO(data)).metadata)
    assert says(everything, 'Expert 1 on "Speed" may be scores.')
    assert not re.search("Maria|Keller|王|Old Name", everything)
    np.testing.assert_array_equal(solve(attached(data)).weights, solve(study).weights)


def test_anonymous_spares_an_alternative_whose_name_holds_an_experts():
    study = replace(renamed(small_study(), alternatives=["North Logistics"]), brief="North Logistics, says Logistics.")
    assert attached(report(study, anonymous=True, appendix=False)).brief == "North Logistics, says [name]."


def test_names_stay_text():
    first = pages(report(hostile_study()))[0]
    assert all(name in first for name in HOSTILE)


def test_many_scripts_render_and_a_missing_letter_is_named():
    names = ["郑州供应商", "Işık Doğan", "Ταχύτητα", "رودخانه"]
    study = renamed(answered(1)[0], alternatives=names)
    first = pages(report(study, appendix=False))[0]
    assert all(name in first for name in names[:3])
    assert set(names[3]) <= set(first)  # extraction gives right-to-left text in no fixed order
    assert glyph_warning(study) is None
    assert "U+0E01" in pages(report(renamed(study, alternatives=["ก Ltd"]), appendix=False))[0]


def test_the_glyph_warning_covers_every_kind_of_text():
    study = laptop_study()
    price, *others = study.attributes
    for attribute in (replace(price, unit="ก"), replace(price, notes={"Birch": "ก"}), replace(price, description="ก")):
        assert "U+0E01" in glyph_warning(replace(study, attributes=(attribute, *others)))
    for change in ({"brief": "ก"}, {"doubts": ("ก",)}, {"title": "ก"}):
        assert "U+0E01" in glyph_warning(replace(study, **change))


@pytest.mark.parametrize(
    "model",
    [{"method": "classic"}, {"form": "published"}, {"utility": "roc", "set": "none"}, {"theta": 0.4}, {"disparity": 2}],
)
def test_a_model_without_chances_says_so_and_claims_no_proof(model):
    study = small_study().with_model(**model)
    for one in (study, replace(study, experts=study.experts[:1])):
        text = text_of(report(one))
        assert says(text, solve(one).method.why_no_chances)
        assert not re.search("proof|Chance of being", text)


def test_what_cannot_rank_is_never_printed_as_a_ranking():
    text = text_of(report(small_study().with_model(form="published", set="cvar")))
    assert "cannot rank" in text
    assert not re.search("The ranking |RECOMMENDATION|first choice", text)
    with pytest.raises(NotApplicableError, match="too large"):
        report(small_study().with_model(form="published", delta=5, centre="own"))


def test_an_experts_page_holds_only_their_own():
    study = replace(renamed(small_study(), experts=["Logistics", "Finance ก"]), doubts=("Finance may be wrong ก.",))
    text = text_of(expert_page(study, "Logistics"))
    assert "Speed North 83% chance of River useless sure option" in text
    assert "Metro 3 2" in text
    assert "Finance" not in text
