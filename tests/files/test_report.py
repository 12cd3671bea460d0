"""The PDFs: what they hold whichever reading leads, and the weights' own."""

import io
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from opapr_core import NotApplicableError, Question, Study, certify, recommend, solve
from opapr_core.analysis.leave_out import leave_out
from opapr_core.examples.simulation import random_study
from opapr_core.report import reasons, wording
from opapr_core.report.anonymous import without_names
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.expert_page import expert_page
from opapr_core.report.files import report_bytes as report
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.recommendation.verdict import recommendation_verdict
from opapr_core.report.renderers import printing
from opapr_core.report.renderers.short_names import ShortNames
from opapr_core.report.weights.proof import proof_sentence
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.words.language import use_language
from tests.cases import laptop_study, small_data, small_study
from tests.files.pdfs import SET_ASIDE, TRADEOFF, attached, laptop_with_tradeoffs, pages, says, text_of
from tests.panels import HOSTILE, answered, hostile_study, renamed, study_with_facts

LEADS = pytest.mark.parametrize("lead", ["recommendation", "weights"])
LOTTERY = "Speed North for certain an 83% chance of River (otherwise the worst imaginable Speed) first"


def parted(data):
    """The committee's pages, and the appendix's text."""
    found = pages(data)
    start = next(n for n, page in enumerate(found) if page.startswith("Technical appendix"))
    return found[:start], " ".join(found[start:])


@pytest.fixture(scope="module")
def weighed():
    study = study_with_facts(2).with_model(set="budget", budget=0.4)
    data = report(study)
    return study, data, *parted(data)


def test_page_one_of_the_recommendation_has_the_screens_verdict_and_scores_and_leaves_weights_to_the_appendix():
    study = study_with_facts(2)
    found, (committee, appendix) = recommend(study), parted(report(study))
    assert all(says(committee[0], line) for line in recommendation_verdict(found).lines)
    for name, (low, high) in found.ranges.items():
        assert "{} {:.1f} {:.1f} {:.1f}".format(name, found.scores[name], *found.score_ranges[name]) in committee[0]
        assert f"{name} {found.weights[name]:.4f} {low:.4f} {high:.4f} {wording.chance(found.best[name])}" in appendix
    assert all(f"{name} {share:.1%}" in " ".join(committee) for name, share in found.importance.items())


def test_the_committee_reads_the_weights_in_a_few_plain_pages(weighed):
    study, _, committee, appendix = weighed
    assert len(committee) <= 3
    assert all(says(committee[0], line) for line in weights_verdict(solve(study)).lines)
    rest = " ".join(committee[1:])
    places = [rest.index(part) for part in ("What matters most", "The facts", "What would change it", "Who agreed")]
    assert places == sorted(places)
    assert all(says(rest, finding) for finding in leave_out(study).findings.values())
    assert not re.search(r"\bz\b|\+20%|Kendall", " ".join(committee))
    assert all(technical in appendix for technical in ("The optimum, z", "+20%", "Kendall"))


def test_rank_noise_says_what_it_shook_wherever_it_stands(weighed):
    _, _, committee, appendix = weighed
    for text in (" ".join(committee), appendix):
        assert says(text, "Only the rankings on C3 and C4 were shaken")
        assert says(text, "The measured values and the order of the attributes were not.")


def test_the_proof_stays_in_its_section(weighed):
    study, _, committee, appendix = weighed
    before, rest = appendix.split("The proof")
    section, after = rest.split("If one thing is left out")
    assert says(section, proof_sentence(certify(study)))
    for name, (least, greatest) in certify(study).ranges.items():
        assert f"{name} {solve(study).alternatives[name]:.4f} {least:.4f} {greatest:.4f}" in section
    assert not re.search("proof|certain|whatever the remaining", " ".join([*committee, before, after]), re.IGNORECASE)


def test_the_report_carries_its_study_and_no_bitmap(weighed):
    study, data, _, _ = weighed
    assert attached(data) == study
    assert not any(page.images for page in PdfReader(io.BytesIO(data)).pages)


@LEADS
def test_the_appendix_can_be_left_out_and_progress_only_rises(lead):
    shares = []
    short = text_of(report(small_study(), lead=lead, appendix=False, progress=shares.append))
    assert "Who agreed" in short
    assert "appendix" not in short
    assert "Wang, R. (2024). Preference Robust" in short
    assert len(shares) > 1
    assert shares == sorted(shares)


def test_rankings_are_a_grid_and_answers_a_table():
    data = small_data()
    data["experts"][1]["alternative_ranks"] = {"Speed": {"North": 7, "River": 2}, "Cost": {"North": 1, "River": 1}}
    data["experts"][1]["unknown"] = {"Speed": ["Metro"]}
    study = Study.from_dict(data | {"format": 2})
    shaded = text_of(report(study))
    own = shaded.rsplit("Rankings of Finance", 1)[1]
    assert all(row in own for row in ("North 2 1", "River 1 1", "Metro ? –", "? could not judge"))
    assert says(shaded, LOTTERY)
    assert "Not judged by Finance" in shaded


def test_what_would_take_too_much_memory_is_left_to_the_workbook(monkeypatch):
    monkeypatch.setattr(printing, "_MOST_LETTERS", 1000)
    text = text_of(report(random_study(np.random.default_rng(0), 2, 2, 50)))
    assert "20 more rows are too many to print: the results workbook has them." in text


def test_a_large_panel_gets_a_short_report_that_says_where_the_rest_is():
    study = random_study(np.random.default_rng(0), 130, 2, 3)
    found = pages(report(study))
    text, firsts = " ".join(found), sum(expert.attribute_ranks["C1"] == 1 for expert in study.experts)
    assert len(found) <= 4
    assert f"C1 130 {firsts} " in text
    assert says(text, "There are 780 ranks, which are too many to print. The results workbook")


@LEADS
def test_trade_offs_are_in_the_appendix_and_the_solo_user_is_never_named(lead):
    study = laptop_with_tradeoffs().with_answer("Me", Question("Price", 0, 2, 4, 0.7), "sure")
    study = study.with_expert("Me", gamma=0.5).with_model(set="budget")
    committee, appendix = parted(report(study, lead=lead))
    assert says(appendix, " ".join(TRADEOFF))
    assert says(appendix, "1 answer is set aside, and does not count.")
    assert not says(appendix, SET_ASIDE[0])
    assert not re.search(r"\bMe\b", " ".join([*committee, appendix]))


@LEADS
def test_closing_makes_the_report_final_and_says_who_never_answered(lead):
    waiting = small_study().with_expert("Finance", submitted=False)
    assert says(pages(report(waiting, lead=lead, appendix=False))[0], "still to come from Finance")
    first, *rest = pages(report(replace(waiting, closed=True), lead=lead))
    assert "FINAL DECISION REPORT" in first
    assert "Finance never finished ranking" in first
    assert not re.search("Provisional|still to come|until their", " ".join([first, *rest]))


def test_measured_attributes_speak_in_values():
    study = laptop_study().with_answer("Me", Question("Price", 0, 2, 4, 0.7), "sure")
    first, *rest = pages(report(study, lead="weights"))
    text = " ".join(rest)
    assert says(first, weights_verdict(solve(study)).reason)
    assert re.search(r"Birch (€1,240 15 h|15 h €1,240)", text)
    assert says(text, "Price €1,240 for certain a 70% chance of €950 (otherwise €2,150) first")
    assert re.search(r"Value \(€\)", text)


def test_page_one_warns_of_doubts_and_of_a_leader_that_rests_on_a_gap():
    def gap_warning(study):
        return reasons.gap_warning(Breakdown.of(solve(study)))

    study = next(s for s in map(study_with_facts, range(50)) if gap_warning(s.with_model(utility="roc")))
    study = replace(study.with_model(utility="roc"), doubts=("The numbers may be scores.",))
    first = pages(report(study, appendix=False))[0]
    assert says(first, "The numbers may be scores.")
    assert says(first, gap_warning(study))


def test_page_one_is_one_page_whatever_it_must_hold():
    def long(stem, count):
        return [(f"{stem}{n}x " + "郑州 long name " * 20)[:199] + "." for n in range(count)]

    study = renamed(study_with_facts(1, 10, 4, 60), long("At", 4), long("No", 60), long("Ex", 10))
    doubts = tuple(f"Doubt {n}: " + "and so on " * 60 for n in range(6))
    study = replace(study, title="Title " * 33, brief="Brief " * 800, doubts=doubts).with_model(utility="roc")
    first, second, *rest = pages(report(study.with_expert(study.expert_names[-1], submitted=False), appendix=False))
    assert all(says(first, part) for part in ("Doubt 0", "still to come", "Who agreed", "Settings:"))
    assert second.startswith("What matters most")
    assert all(f"Doubt {n}:" in " ".join([second, *rest]) for n in range(6))
    assert len(rest) <= 6


@pytest.mark.parametrize("size", [2, 25, 60])
def test_every_alternative_is_listed_with_its_weight(size):
    study = random_study(np.random.default_rng(0), 2, 2, size).with_model(method="classic")
    text = text_of(report(study, appendix=False))
    assert all(f"{name} {weight:.4f}" in text for name, weight in solve(study).alternatives.items())


@pytest.mark.parametrize("size", [14, 25])
def test_every_alternative_is_listed_with_its_score(size):
    study = random_study(np.random.default_rng(0), 2, 2, size)
    text = text_of(report(study, appendix=False))
    assert all(f"{name} {score:.1f}" in text for name, score in recommend(study).scores.items())


def test_long_names_stay_distinct():
    names = ["a" * 90 + "one", "a" * 90 + "two", "a" * 50 + "b" * 30 + "a" * 20 + "two", "short"]
    short = ShortNames(names)
    assert len({short(name) for name in names}) == 4
    assert short(f"{names[0]} beats short.") == f"{short(names[0])} beats short."
    assert max(len(short(name)) for name in names) < 70


@LEADS
def test_anonymous_keeps_names_out_of_every_text_and_the_attachment(lead):
    people = ["Maria Keller", "王芳"]
    data = renamed(small_study(), experts=people).with_expert(people[1], delta=0.2).to_dict()
    data["attributes"][0] |= {"description": "As 王芳说的", "notes": {"North": "Maria Keller's favourite"}}
    data["attributes"][1]["useless_description"] = "what Maria Keller once paid"
    data |= {"format": 3, "title": "For Maria Keller", "brief": "Ask Maria Keller."}
    study = Study.from_dict(data | {"doubts": ['Maria Keller on "Speed" may be scores.', '"Old Name" came twice.']})
    data = report(study, lead=lead, anonymous=True)
    everything = text_of(data) + json.dumps(attached(data).to_dict(), ensure_ascii=False)
    everything += str(PdfReader(io.BytesIO(data)).metadata)
    assert says(everything, 'Expert 1 on "Speed" may be scores.')
    assert not re.search("Maria|Keller|王|Old Name", everything)
    np.testing.assert_array_equal(solve(attached(data)).weights, solve(study).weights)
    assert recommend(attached(data)).best == recommend(study).best


def test_anonymous_spares_an_alternative_whose_name_holds_an_experts():
    study = replace(renamed(small_study(), alternatives=["North Logistics"]), brief="North Logistics, says Logistics.")
    assert attached(report(study, anonymous=True, appendix=False)).brief == "North Logistics, says [name]."


@LEADS
def test_names_stay_text(lead):
    first = pages(report(hostile_study(), lead=lead))[0]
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
    changes = [{key: "ก"} for key in ("unit", "description", "group", "useless_description")]
    for attribute in (replace(price, **change) for change in (*changes, {"notes": {"Birch": "ก"}})):
        assert "U+0E01" in glyph_warning(replace(study, attributes=(attribute, *others)))
    for change in ({"brief": "ก"}, {"doubts": ("ก",)}, {"title": "ก"}):
        assert "U+0E01" in glyph_warning(replace(study, **change))


@pytest.mark.parametrize(
    "model",
    [{"method": "classic"}, {"form": "published"}, {"utility": "roc", "set": "none"}, {"theta": 0.4}, {"disparity": 2}],
)
def test_another_model_claims_no_proof_and_borrows_no_test_unsaid(model):
    study = small_study().with_model(**model)
    text, method = text_of(report(study)), solve(study).method
    is_borrowed = "form" in model or study.model.stressed
    assert "proof" not in text
    assert says(text, "This test uses the exact form, with no stress test.") == is_borrowed
    assert ("If the top picks were wrong" in text) == method.is_robust
    assert says(text, "This test needs the plain exact form") == is_borrowed


def test_what_cannot_rank_is_never_printed_as_a_ranking():
    text = text_of(report(small_study().with_model(form="published", set="cvar")))
    assert "cannot rank" in text
    assert not re.search("The ranking |[a-z] is first|first choice", text)
    with pytest.raises(NotApplicableError, match="too large"):
        report(small_study().with_model(form="published", delta=5, centre="own"))


def test_an_experts_page_holds_only_their_own():
    study = replace(renamed(small_study(), experts=["Logistics", "Finance ก"]), doubts=("Finance may be wrong ก.",))
    text = text_of(expert_page(study, "Logistics"))
    assert says(text, LOTTERY)
    assert "Metro 3 2" in text
    assert "Finance" not in text


def test_every_pdf_is_in_english_whatever_the_visitors_language():
    study = laptop_with_tradeoffs()
    with use_language("es"):
        own, whole = expert_page(study, "Me", named=False), report(study)
    assert (text_of(own), text_of(whole)) == (text_of(expert_page(study, "Me", named=False)), text_of(report(study)))
    assert says(text_of(own), " ".join(TRADEOFF))
    assert says(text_of(own), ". ".join(SET_ASIDE))
    assert not re.search(r"\bMe\b", text_of(own))


def test_an_anonymous_study_withholds_a_name_in_capitals():
    study = replace(renamed(small_study(), experts=["Made Up"]), title="For MADE UP", brief="Ask made up.")
    assert (without_names(study).title, without_names(study).brief) == ("For [name]", "Ask [name].")


def test_an_anonymous_study_withholds_each_part_of_a_name():
    study = renamed(small_study(), experts=["Ana de la Paz-Ruiz (North)", "مینا احمدی"])
    study = replace(study, brief="Ana's tour de force: ask Ms RUIZ or مینا about North and the Analysis.")
    assert without_names(study).brief == "[name]'s tour de force: ask Ms [name] or [name] about North and the Analysis."
