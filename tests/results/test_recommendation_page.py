"""What Recommendation shows, and that no page mixes the two readings."""

import re
from dataclasses import replace

import pytest

from opapr_core import next_question, solve
from opapr_core.bayes.recommendation import recommend
from opapr_core.study.tradeoffs import TradeOff
from opapr_core.ui.analyst import exports
from tests.cases import grouped_study, laptop_study, small_study
from tests.panels import ragged_study
from tests.results.studies import one_list, open_race, readings_differ, split_panel, tender
from tests.tuning import tune

GREEK = re.compile(r"[\u0370-\u03ff]")
OTHER_READING = re.compile(r"The (?:recommendation puts|worst-case weights put) (\w+) first instead\.")
NAMES_THE_LEADER = [
    r"(\w+) (?:scores [\d.]+ out of|is first with a)",
    r"(?:Choose|recommendation stays) (\w+)",
    r"Compared with \w+, (\w+) is",
    r"(?:would pass|could still overtake|Lead of|Margins of|On Results,|Place given to|above zero favour) (\w+)",
    r"(\w+) (?:stays first whichever|against)",
]


def _has_another(study, leaders):
    tied = recommend(study).tied
    return len(tied) == 1 and tied[0] not in leaders


def simulated_difference():
    """The first of some simulated panels whose readings differ."""
    studies = (ragged_study(seed, experts=2, attributes=3, size=4) for seed in range(200))
    return next(s for s in studies if len(first := solve(s).leaders) == 1 and _has_another(s, first))


@pytest.mark.parametrize("make", [readings_differ, simulated_difference])
def test_each_page_names_one_leader_where_the_readings_differ(screen, make):
    study = make()
    ours, papers = recommend(study).leader, solve(study).leaders[0]
    assert ours != papers
    page = screen(study, "recommendation")
    for name, leader, other in [
        ("recommendation", ours, papers),
        ("results", papers, ours),
        ("robustness", papers, ours),
    ]:
        page.open(name)
        for tab in page.tabs() if page.app.tabs else [None]:
            text = page.text
            named = {found for pattern in NAMES_THE_LEADER for found in re.findall(pattern, text)}
            assert named & set(study.alternative_names) == {leader}, (name, tab, text)
            if tab != "Rank noise":
                assert OTHER_READING.findall(text) == [other], (name, tab, text)
            for key, figure in page.charts.items():
                rows = [tick.removeprefix("1. ") for tick in figure["layout"]["yaxis"].get("ticktext", [])]
                if key == "chances":  # another can be likelier than the one that does best on average
                    continue
                assert not rows or rows[0] == leader or rows[0] not in study.alternative_names, (name, key)


def test_it_answers_every_question_with_no_greek_letter(screen):
    study = small_study().with_model(set="budget", theta=0.4)
    page, found = screen(study, "recommendation").set(numbers=True, **{"other downloads": True}), recommend(study)
    assert page.bars("scores") == pytest.approx(found.scores)
    assert page.bars("chances") == pytest.approx(found.best)
    assert page.bars("importance") == pytest.approx(found.importance)
    lead, second = sorted(found.scores.values(), reverse=True)[:2]
    assert sum(page.bars("why").values()) == pytest.approx(lead - second, abs=1e-3)
    for words in ("Compared with", "Chance of being best", "Who would choose what", "What would change it", "PDF"):
        assert words in page.text
    assert not GREEK.search(page.text + str(page.charts))


def test_a_split_panel_shows_beside_the_percentage(screen):
    heading = next(
        re.search(r"<h2>(.*?)</h2>", b)[1] for b in screen(split_panel(), "recommendation").blocks if "verdict" in b
    )
    assert re.fullmatch(r"Choose River\. .*\d%\. The panel is split\.", heading)


def test_one_button_asks_for_trade_offs_in_an_older_study(screen):
    study = open_race(experts=2, questions=0)
    page = screen(study, "recommendation")
    assert next_question(study, "E1") is None
    page.press("Ask for 6 ")
    assert all(isinstance(next_question(page.stored, name), TradeOff) for name in study.expert_names)
    assert "Ask for" not in page.text
    assert "questions waiting" in page.text


def test_a_closed_study_is_final_and_asks_for_nothing(screen):
    page = screen(open_race(experts=3).with_expert("E3", submitted=False), "recommendation")
    assert "Provisional" in page.text
    page.analyst.set_closed(page.id, closed=True)
    for name in ("recommendation", "results"):
        assert "The study is closed, so this is final. E3 never finished ranking." in page.open(name).text
        assert not re.search("Provisional|still to come|until their|Ask for|could settle", page.text)


def test_the_solo_user_is_never_named(screen):
    page = screen(laptop_study(), "recommendation").set(numbers=True)
    assert not re.search(r"\bMe\b|Who would|\bpanel\b", page.text)
    assert "€" in page.text


def test_importance_is_given_by_group(screen):
    page, found = screen(grouped_study(), "recommendation"), recommend(grouped_study())
    group, members = next(iter(grouped_study().groups.items()))
    assert page.bars("groups")[f"<b>{group}</b>"] == pytest.approx(sum(found.importance[name] for name in members))
    assert "Local weight Overall weight Place" in page.text
    assert f"Within {group}" in page.set(numbers=True).text


def test_conflicting_answers_stop_only_the_line_on_the_weights(screen):
    text = screen(small_study().with_elicitation(lipschitz=0.35), "recommendation").text
    assert "What would change it" in text
    assert "The worst-case weights give no ranking as things stand." in text


def test_a_study_with_one_attribute_is_sent_to_results(screen):
    assert "See the weights on Results" in screen(one_list((1, 2, 3, 4)), "recommendation").text


def test_a_room_with_no_experts_says_what_to_do(screen):
    page = screen(replace(small_study(), experts=()))
    for name in ("recommendation", "results", "robustness"):
        assert re.search("Nobody has joined.*Show the link", page.open(name).text)


def test_no_weight_is_shown_until_the_numbers_are_unfolded(screen):
    page = screen(tender(), "recommendation")
    assert not re.search(r"0\.\d{4}", page.text)
    assert f"{recommend(tender()).weights['Birch']:.4f}" in page.set(numbers=True).text


def test_the_one_that_is_left_wins_and_with_none_left_the_page_says_why(screen):
    study = tender()
    for name in ("Birch", "Cirrus", "Delta"):
        study = study.with_alternative(name, ruled_out="Too late")
    page = screen(study, "recommendation")
    assert "Choose Acme. It is the only alternative that is not ruled out." in page.text
    assert not re.search("Its chance|chance of being|rival|trade-offs each|What would it take", page.text)
    for name in ("recommendation", "results", "robustness"):
        assert "Birch, Cirrus and Delta are ruled out: Too late." in page.open(name).text
    page = screen(study.with_alternative("Acme", ruled_out="Too late"), "recommendation")
    for name in ("recommendation", "results", "robustness"):
        assert "Every alternative is ruled out" in page.open(name).text
        assert "Acme, Birch, Cirrus and Delta are ruled out: Too late." in page.text


def test_a_what_if_changes_its_own_box_and_nothing_else(screen):
    page = screen(tender(), "recommendation")
    before = page.bars("scores")

    def unfolded():
        return page.set(**{"what-if": True})

    unfolded().app.number_input[0].set_value(300_000.0)
    unfolded().app.selectbox[1].select("Delivery")
    unfolded().app.number_input[0].set_value(15.0)
    tried = tender().with_alternative("Delta", values={"Price": 300_000, "Delivery": 15})
    assert unfolded().bars("what-if") == pytest.approx(recommend(tried).scores)
    assert "What if (not saved): Choose Delta." in page.text
    assert (page.stored, page.bars("scores")) == (tender(), before)
    next(button for button in page.app.button if button.label == "Back to the study's values").click()
    assert "not saved" not in unfolded().text
    assert page.app.number_input[0].value == 24


def test_the_line_on_the_weights_and_the_report_keep_to_the_saved_settings(screen, monkeypatch):
    def leaders(study):
        return solve(study).leaders, solve(study.with_model(delta=3)).leaders

    studies = (ragged_study(seed, experts=3, attributes=3, size=4) for seed in range(200))
    study = next(s for s in studies if len({*(both := leaders(s))[0], *both[1]}) == len(both[0] + both[1]) == 2)
    (saved,), (tried,) = leaders(study)
    page, exported = screen(study), []
    tune(page.app, ("delta", 3))
    assert f"{tried} is first" in page.text
    monkeypatch.setattr(exports, "control", lambda record, shown, lead: exported.append(shown.model))
    line = re.search(
        r"The worst-case weights (?:also )?put (\w+) first.* under the saved", page.open("recommendation").text
    )
    assert (line[1], exported) == (saved, [study.model])
