"""Each sentence of the recommendation is shown only where it is true."""

import io
import json
import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from openpyxl import load_workbook

from opapr_core import Study, chances, solve
from opapr_core.bayes.recommendation import recommend
from opapr_core.report import choices, other_reading, reasons, wording
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.files import report_bytes
from opapr_core.report.recommendation import break_even, outline, sentences, tables
from opapr_core.report.recommendation.verdict import chances_verdict, recommendation_verdict
from opapr_core.report.renderers.text import to_text
from opapr_core.report.section import Context
from opapr_core.report.table import Table
from opapr_core.report.weights.verdict import weights_verdict
from tests.cases import grouped_data
from tests.panels import ragged_study, study_with_facts, without
from tests.results.studies import mirror_image, open_race, panel, readings_differ, split_panel, tender

FALSE_CHANCE = re.compile(r"(?<![\d.])(0|100)%")
AGREED = {"Speed": (1, 2, 3), "Cost": (1, 2, 3)}
TWINS = {"Speed": (1, 1, 2), "Cost": (1, 1, 2)}


def verdict(study):
    return recommendation_verdict(recommend(study))


def said(study, *sections):
    context = Context(study, "recommendation")
    return to_text([block for section in sections for block in section.blocks(context)])


def unable_to_judge(study, expert, alternative, attributes):
    rankings = study.expert(expert).alternative_ranks
    kept = {
        a: {k: r for k, r in ranks.items() if k != alternative or a not in attributes} for a, ranks in rankings.items()
    }
    return study.with_expert(expert, alternative_ranks=kept, unknown={name: [alternative] for name in attributes})


def test_the_headline_names_the_choice_and_then_how_sure_it_is():
    assert re.fullmatch(r"Choose River\. It is very likely the best \(9\d%\)\.", verdict(panel(*[AGREED] * 3)).headline)
    close = recommend(open_race(experts=2))
    assert 0.5 < close.best["River"] < 0.6
    words = recommendation_verdict(close)
    assert words.headline == f"Choose River. Its chance of being the best is {close.best['River']:.0%}."
    first, second = (float(text) for text in tables.scores(close).texts("Score")[:2])
    assert words.details[0] == (
        f"River scores {first} out of 100. Its main rival, North, is {first - second:.1f} points behind, with a "
        f"chance of {close.best['North']:.0%}."
    )


def test_a_sampled_chance_never_reads_as_none_or_all():
    words = {"under 1%", "over 99%", *(f"{n}%" for n in range(1, 100))}
    assert {wording.chance(n / 4000) for n in range(4001)} == words
    found = recommend(panel(AGREED).with_elicitation(reliability=1))
    assert found.best["River"] == 1
    assert tables.alternatives(found).texts("Chance of being best") == ["over 99%", "under 1%", "under 1%"]


def test_chances_under_one_percent_are_folded_together():
    table = tables.chances_of_best(
        SimpleNamespace(leader="A", weights=(best := {"A": 0.6, "B": 0.385, "C": 0.009, "D": 0.006}), best=best)
    )
    assert table.rows == [("A", 0.6), ("B", 0.385), ("The other 2 together", pytest.approx(0.015))]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("study", [panel(TWINS), mirror_image()], ids=["twins", "mirror image"])
def test_a_true_tie_is_called_one_and_gets_nothing_made_of_noise(study, seed):
    found = recommend(study := study.with_elicitation(seed=seed))
    words = recommendation_verdict(found)
    assert re.match(r"It is a tie: choose River or North\.", words.headline)
    assert words.reason.endswith("are level on every attribute.")
    assert not re.search("would pass|behind|Without|against", said(study, *outline.COMMAND))
    assert other_reading.about_weights(found, solve(study)) == (
        "The worst-case weights also put River and North joint first."
    )
    assert "also puts" in other_reading.about_recommendation(solve(study), found)


def test_the_line_on_the_other_reading_claims_first_place_and_no_more():
    def lines(study):
        found, result = recommend(study), solve(study)
        return other_reading.about_weights(found, result), other_reading.about_recommendation(result, found)

    assert lines(panel(AGREED)) == (
        "The worst-case weights also put River first.",
        "The recommendation also puts River first.",
    )
    assert lines(open_race(experts=2)) == (
        "The worst-case weights put River and North joint first.",
        "The recommendation puts River first.",
    )
    assert lines(readings_differ()) == (
        "The worst-case weights put River first instead. They go by rank, and use no trade-offs.",
        "The recommendation puts North first instead. It is the one to decide by.",
    )
    assert lines(panel(AGREED).with_model(method="classic"))[0] == "The classic OPA weights also put River first."


def test_the_chance_with_exact_rankings_is_given_where_it_differs():
    exact = recommend(split_panel().with_elicitation(reliability=1))
    stated = re.search(r"exactly right, the chance for River is (\d+)%", " ".join(verdict(split_panel()).details))
    assert int(stated[1]) == pytest.approx(100 * exact.best["River"], abs=2)
    assert "exactly right" not in " ".join(recommendation_verdict(exact).lines)


def test_a_gap_gets_no_warning_and_no_place_from_someone_who_could_not_judge():
    study = unable_to_judge(panel(AGREED, AGREED, AGREED), "E3", "River", ["Speed", "Cost"])
    study = unable_to_judge(study, "E2", "River", ["Cost"])
    found, words = recommend(study), verdict(study)
    assert (words.leader, words.cautions) == ("River", ())
    assert "split" not in words.headline
    places = choices.choices_table(Breakdown.of(found)).column("Place given to River")
    assert places == [1, "judged in part", "not judged"]
    assert choices.support(Breakdown.of(found)).startswith("Only 2 of the 3 experts have judged River. ")


def test_a_split_is_named_with_both_sides_and_only_where_there_is_one():
    found = verdict(split_panel())
    assert (found.status, found.headline.endswith("The panel is split.")) == ("split", True)
    sides = "On their own, 1 of the 2 experts, with 67% of the say, puts River first. E2 puts North first."
    assert sides in found.details
    other = {"Speed": (2, 1, 3), "Cost": (2, 1, 3)}
    assert "split" not in verdict(panel(AGREED, AGREED, AGREED, other)).headline
    assert "split" in verdict(panel(AGREED, AGREED, other)).headline


def test_a_compromise_is_called_one():
    study = panel(
        *({"Speed": ranks, "Cost": ranks} for ranks in [(2, 1, 4, 3), (2, 4, 1, 3), (2, 4, 3, 1)]), names="ABCD"
    )
    found = Breakdown.of(solve(study))
    assert (
        choices.support(found) == "On their own, no expert puts A first: it is a compromise. They put B, C or D first."
    )


def test_a_large_panel_is_told_by_camps():
    found = Breakdown.of(solve(ragged_study(0, experts=60, attributes=2, size=14)))
    table = choices.choices_table(found)
    assert (len(table.rows), sum(table.column("Experts"))) == (8, 60)


def test_more_trade_offs_are_advised_only_while_they_could_help():
    assert verdict(open_race()).advice.startswith("To be surer, ask for some trade-offs.")
    waiting = open_race(experts=2).with_expert("E2", submitted=False)
    assert verdict(waiting).headline.startswith("Provisional: ")
    assert not any(verdict(study).advice for study in (waiting, replace(waiting, closed=True), panel(*[AGREED] * 3)))


def test_where_trade_offs_cannot_help_the_advice_names_what_would():
    alone = panel(AGREED).with_elicitation(reliability=0.5)
    assert recommend(alone).race.settled
    assert verdict(alone).advice == "To be surer, add another expert, or use facts in place of the rankings on Speed."
    unjudged = panel(AGREED | {"Speed": (1, 3, 2)}, names=["River", "North", "Metro"]).with_elicitation(reliability=1)
    assert "find someone to judge North" in verdict(unable_to_judge(unjudged, "E1", "North", ["Speed", "Cost"])).advice
    no_price = tender().with_alternative("Delta", values={"Price": None})
    assert "enter the value of Price for Delta" in verdict(no_price).advice


def test_entering_a_stated_break_even_value_closes_the_gap():
    study, found = tender(), recommend(tender())
    sentence = break_even.sentences(found, break_even.find(found))[0]
    stated = re.match(
        r"Delta, ([\d.]+) points behind, would draw level at €([\d,]+000) on Price \(now €340,000", sentence
    )
    price = int(stated[2].replace(",", ""))
    scores = recommend(study.with_alternative("Delta", values={"Price": price})).scores
    assert abs(scores["Birch"] - scores["Delta"]) < float(stated[1]) / 4
    assert ("better than any value that the experts saw" in sentence) == (price < 330_000)


def test_who_is_ruled_out_is_said_by_both_readings_and_a_missing_value_is_warned_of():
    data = tender().with_alternative("Acme", values={"Price": None}).to_dict() | {"format": 4}
    data["attributes"][0]["limit"] = 400_000
    study = Study.from_dict(data).with_alternative("Birch", ruled_out="No certificate.")
    for words in (verdict(study), weights_verdict(solve(study))):
        assert words.ruled_out == (
            "Birch is ruled out: No certificate.",
            "Cirrus is ruled out: Price is €420,000, above the limit of €400,000.",
        )
        assert "Price is not known for Acme, which may break the limit of €400,000." in words.cautions
        assert set(words.ruled_out) < set(words.lines)


@pytest.mark.parametrize("seed", range(3))
def test_every_right_to_left_name_is_isolated_in_every_sentence(seed):
    """Two such names with only punctuation between them would otherwise change places."""
    text = json.dumps(study_with_facts(seed, experts=3).to_dict())
    study = Study.from_dict(json.loads(re.sub(r'"([ACE]\d)"', lambda name: f'"שם{name[1]}ם"', text)))
    study = study.with_alternative(study.alternative_names[-1], ruled_out="מאוחר")
    context = Context(study, "recommendation")
    lines = [*verdict(study).lines, *weights_verdict(solve(study)).lines]
    for section in (outline.digest, *outline.COMMAND, outline.who_would_choose, outline.other_reading):
        lines.append(section.heading(context))
        for block in section.blocks(context):
            table = getattr(block, "table", block)
            lines += [table.title, table.note, *table.headings] if isinstance(table, Table) else [to_text([block])]
    assert sum("שם" in line for line in lines) > 8
    for line in lines:
        assert not re.search("[א-ת]", re.sub("\u2068[^\u2068\u2069]*\u2069", "", line)), line


def test_the_basis_counts_what_was_answered():
    assert "the rankings and 9 trade-offs." in verdict(readings_differ()).basis
    assert "No trade-off has been answered" in verdict(open_race()).basis


def test_the_chances_point_to_the_recommendation():
    assert "opapr recommend" in chances_verdict(chances(open_race())).basis


def _leader_if(found, attribute, shift):
    """Read back from the sentence's own words."""
    number = float(re.match(r"[\d.]+", shift.replace("for next to nothing", "100% less"))[0])
    factor = number if "times" in shift else 1 + number / 100 * (1 if "more" in shift else -1)
    factors = np.where(np.array(found.study.attribute_names) == attribute, factor, 1)
    return dict(zip(found.study.alternative_names, factors @ found.parts.sum(axis=0), strict=True))


def test_every_claim_holds_on_simulated_panels():
    statuses, changes = set(), 0
    for seed in range(16):
        study = ragged_study(seed, experts=1 + seed % 3) if seed % 4 else study_with_facts(seed, experts=2)
        found, words = recommend(study), verdict(study)
        assert not FALSE_CHANCE.search(words.headline)
        assert words.headline.startswith(f"Choose {found.leader}.") or len(found.tied) > 1
        assert ("very likely the best (" in words.headline) == (found.best[found.leader] >= 0.9)
        if len(found.tied) == 1:
            assert f"Its main rival, {re.search(r'Compared with (.+?),', words.reason)[1]}," in words.details[0]
        for choice in choices.first_choices(Breakdown.of(found)):
            assert found.by_expert[choice.expert] in choice.firsts
        for line in sentences.what_would_change_it(found):
            if tipping := re.fullmatch(r"(\w+) would pass (\w+) if (\w+) counted (.*)\.", line):
                weights = _leader_if(found, tipping[3], tipping[4])
                assert weights[tipping[1]] > weights[tipping[2]], line
                changes += 1
        statuses.add(words.status)
    assert statuses >= {"open", "split"}
    assert changes > 8


def test_it_names_the_expert_without_whom_it_changes():
    assert (
        sentences.what_would_change_it(recommend(split_panel()))[-1] == "Without E1, the recommendation would be North."
    )
    agreed = sentences.what_would_change_it(recommend(panel(AGREED, AGREED)))
    assert agreed[-1] == "The recommendation stays River whichever one expert is left out."


def test_a_whole_group_is_left_out_of_the_recommendation():
    data = grouped_data()
    del data["experts"][0]
    study = Study.from_dict(data)
    without_money = recommend(without(study, "attributes", "Money", "Price", "Upkeep")).leader
    assert without_money != recommend(study).leader
    assert f"Without the group Money, the recommendation would be {without_money}." in sentences.what_would_change_it(
        recommend(study)
    )


def test_something_new_makes_a_result_provisional_until_it_is_placed_or_the_study_is_closed():
    study = tender().with_alternative("Hazel", values={"Price": 380_000, "Delivery": 30})
    for words in (verdict(study), weights_verdict(solve(study))):
        assert words.headline.startswith("Provisional: ")
        assert "Hazel was added later, and has yet to be ranked by E1 and E2." in words.cautions
    closed = verdict(replace(study, closed=True))
    assert closed.details[-1].endswith("final. Hazel was added later, and was never ranked by E1 and E2.")
    assert "Provisional" not in closed.headline + verdict(study.with_alternative("Hazel", ruled_out="Late")).headline


def test_the_leader_is_not_called_better_where_nobody_has_judged_its_rival():
    study = tender().with_alternative("Hazel", values={"Price": 332_000, "Delivery": 30})
    assert reasons.reason(Breakdown.of(recommend(study)), "Hazel") == (
        "Compared with Hazel, Birch is better on Delivery (10 days less), but worse on Price (€13,000 more)."
    )


def test_the_workbook_gives_the_experts_own_choices_and_the_chance_of_each_place():
    study = tender().with_alternative("Cirrus", ruled_out="Too late")
    book = load_workbook(io.BytesIO(report_bytes(study, ".xlsx")))
    assert list(book["Own choices"].values)[1:] == [("E1", "Birch"), ("E2", "Birch")]
    headings, *rows = book["Places"].values
    assert headings == ("Alternative", "Place 1", "Place 2", "Place 3")
    assert {row[0]: row[1] for row in rows} == pytest.approx(recommend(study).best)
