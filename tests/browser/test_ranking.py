"""Experts arriving by their links, and putting lists in order."""

from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core.study import Expert
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.editing.revision import revise
from tests.browser.steps import accessible, answer, click, link, order, rank, saved, sees, stored, text_of
from tests.browser.test_experts import at_work, full_disk
from tests.cases import grouped_list_study, laptop_study, small_study
from tests.expert.studies import one_list, unranked

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}
JARGON = "attribute", "alternative", "lotter", "level", "ambiguity", "utility", "concave", "analyst", "δ", "α", "γ"


def item(page, name):
    return page.locator(".order .pick").filter(has=page.get_by_text(name, exact=True))


def tap(page, name):
    """No sooner than a reader would, since a second tap on the same spot at once is taken for a double tap."""
    page.wait_for_timeout(320)
    item(page, name).tap()


def is_plain(page, *also_banned):
    assert [word for word in (*JARGON, *also_banned) if word in text_of(page).lower()] == []
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def relist(server, record, alternatives):
    study = saved(server, record)
    outline = replace(seen := outline_of(study), alternatives=alternatives)
    server.analyst().revise(record.id, seen, outline, revise(study, outline)[1])


def test_from_the_welcome_a_list_of_ten_takes_eleven_taps(server, visit):
    record = stored(server, one_list(10))
    page, wanted = visit(link(server, record, "Finance"), **PHONE), record.study.alternative_names[::-1]
    for line in (
        "Risks",
        "Which of these should worry us most?",
        "Put 10 items in order",
        "about 1 minute",
        "Who will",
    ):
        sees(page, line)
    is_plain(page, "overall", "gamble")
    accessible(page)
    click(page, "Start")
    sees(page, "10 still to tap")
    assert sorted(order(page)) == sorted(wanted)
    assert order(page) != list(record.study.alternative_names)
    is_plain(page, "overall", "list 1")
    for name in wanted[:4]:
        tap(page, name)

    page = page.context.new_page()  # they come back by the link in their message
    page.goto(link(server, record, "Finance"))
    sees(page, "6 still to tap")
    for name in wanted[4:]:
        tap(page, name)
    accessible(page)
    page.get_by_role("button", name="Save this order").tap()
    sees(page, "That is all")
    is_plain(page, "overall", "question")
    person = saved(server, record).expert("Finance")
    assert person.submitted
    assert person.alternative_ranks["Overall"] == {name: n for n, name in enumerate(wanted, 1)}


def test_a_visit_with_facts_on_a_phone(server, visit):
    record = stored(server, unranked(laptop_study(), "Me").with_elicitation(questions=1))
    page = at_work(server, visit, record, "Me", **PHONE)
    sees(page, "From €1,850 at worst to €950 at best")
    click(page, "Save this order")
    sees(page, "You have not put these in order")
    assert not saved(server, record).expert("Me").attribute_ranks
    for name in ("Price", "Keyboard"):  # the last needs no tap
        tap(page, name)
    page.get_by_role("button", name="Save this order").dblclick()
    sees(page, "Think only of Keyboard")
    sees(page, "Backlit")
    assert "You have not put" not in text_of(page)
    for name, reason in (("Aster", "I cannot judge this one"), ("Cedar", "It is useless on Keyboard")):
        click(page, f"More: {name}")
        click(page, f"{reason}: {name}")
    first, second = order(page)
    grip, touch = page.locator(".grip").first.bounding_box(), page.context.new_cdp_session(page)
    for kind, down in (("touchStart", 0), *(("touchMove", y) for y in range(10, 80, 10))):
        point = {"x": grip["x"] + 20, "y": grip["y"] + 15 + down}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        page.wait_for_timeout(20)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert order(page) == [second, first]
    is_plain(page)
    click(page, "Save this order")
    sees(page, "Cannot judge: Aster")
    sees(page, "Useless: Cedar")
    click(page, "Submit my rankings")
    person = saved(server, record).expert("Me")
    assert person.attribute_ranks == {"Price": 1, "Keyboard": 2, "Battery": 3}
    assert (person.alternative_ranks, person.unknown) == ({"Keyboard": {second: 1, first: 2}}, {"Keyboard": ("Aster",)})
    expect(page.get_by_role("button", name="Take B")).to_be_in_viewport()
    answer(page)
    sees(page, "New topic")
    is_plain(page)


def test_an_order_in_progress_survives_a_failed_save_and_a_renaming(server, visit):
    record = stored(server, unranked().with_expert("Finance", attribute_ranks={"Cost": 1}))
    page = at_work(server, visit, record, "Finance")
    for name in ("North", "River", "Metro"):
        item(page, name).click()
    click(page, "Tie with the one above: River")
    click(page, "Move up: Metro")  # past the whole tie
    with full_disk(server):
        click(page, "Save this order")
        sees(page, "not saved")
    relist(server, record, [Entry("North", "North"), Entry("Stream", "River"), Entry("Metro", "Metro")])
    page.reload()
    settle(page)
    assert order(page) == ["Metro", "North", "Stream"]
    relist(server, record, [Entry("North", "North"), Entry("Stream", "Stream"), Entry("City", "Metro")])
    click(page, "Save this order")
    assert saved(server, record).expert("Finance").alternative_ranks["Cost"] == {"City": 1, "North": 2, "Stream": 2}


def test_changing_a_ranking_says_what_it_sets_aside(server, visit):
    record = stored(server, small_study())
    page = visit(link(server, record, "Logistics"))
    click(page, "See or change my rankings", "link")
    page.get_by_role("button", name="Change").nth(1).click()
    item(page, "North").drag_to(item(page, "River"), target_position={"x": 100, "y": 2})
    assert order(page) == ["North", "River", "Metro"]
    click(page, "Save this order")
    sees(page, "With the new order, 1 answer stops counting")
    page.get_by_text("Show which").click()
    expect(page.get_by_text("chose North for certain over an 83% chance of River")).to_be_visible()
    assert saved(server, record) == record.study
    click(page, "Save the new order")
    assert saved(server, record).counted == 0
    click(page, "Go on to the questions", "link")
    sees(page, "Set aside: kept, but not counted")


def test_a_new_alternative_sends_the_expert_back_to_place_it(server, visit):
    record = stored(server, small_study())
    relist(server, record, [*outline_of(record.study).alternatives, Entry("Lake", None)])
    page = visit(link(server, record, "Logistics"))
    click(page, "Go to my rankings", "link")
    for attribute in ("Speed", "Cost"):
        sees(page, f"Think only of {attribute}")
        click(page, "Save this order")
        sees(page, "Not all have a number yet")
        item(page, "Lake").click()
        click(page, "Save this order")
    sees(page, "Question 2 ")
    assert saved(server, record).counting("Logistics").answers["Speed"][0].levels == (0, 3, 4)


def tab_to(page, text):
    for _ in range(25):
        if page.evaluate("document.activeElement.textContent").startswith(text):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {text}")


def test_by_keyboard_alone(server, visit):
    record = stored(server, one_list(4, questions=2))
    page = at_work(server, visit, record, "Finance")
    for name, keys in (("Risk D", ["?"]), ("Risk B", ["Enter"]), ("Risk C", ["Enter", "ArrowUp"]), ("Risk A", ["t"])):
        tab_to(page, name)
        for key in keys:
            page.keyboard.press(key)
    tab_to(page, "Save this order")
    page.keyboard.press("Enter")
    sees(page, "Question 1 ")
    settle(page)
    page.keyboard.press("1")
    sees(page, "Question 2 ")
    is_plain(page, "overall")
    person = saved(server, record).expert("Finance")
    assert person.alternative_ranks["Overall"] == {"Risk C": 1, "Risk B": 2, "Risk A": 2}
    assert person.unknown["Overall"] == ("Risk D",)


def test_the_groups_are_ranked_and_then_their_members(server, visit):
    record = stored(server, replace(grouped_list_study(), experts=(Expert("Dana", 1, submitted=False),)))
    page = visit(link(server, record, "Dana"), **PHONE)
    sees(page, "Put what is in each of 2 groups in order")
    click(page, "Start")
    expect(item(page, "People")).to_contain_text("Skills · Habit · Trust")
    rank(page, "People", "Rules", "Cost")
    sees(page, "Within People, which matters most?")
    sees(page, "List 2 of 3")
    click(page, "More: Habit")
    click(page, "I cannot judge this one: Habit")
    rank(page, "Trust", "Skills")
    sees(page, "Within Cost")
    rank(page, "Tax", "Price", "Credit")
    sees(page, "Within People1. Trust2. SkillsCannot judge: Habit")
    is_plain(page, "overall")
    page.get_by_role("button", name="Change").first.click()
    click(page, "More: Cost")
    click(page, "It does not matter at all: Cost")
    click(page, "Save this order")
    sees(page, "Does not matter: Cost")
    assert "Within Cost" not in text_of(page)
    click(page, "Submit my rankings")
    sees(page, "That is all")
    assert saved(server, record).grouped_ranks("Dana").in_order() == ["Trust", "Skills", "Rules"]
