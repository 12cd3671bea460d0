"""An expert's questions: lotteries, then trade-offs, then the last page."""

from dataclasses import replace

from opapr_core.ui import router
from opapr_core.ui.expert import (
    conflict_warning,
    ending,
    journey,
    lists,
    question_screen,
    ranking,
    review,
    set_aside,
    statements,
    welcome,
)
from opapr_core.ui.kit import current, links, markup
from opapr_core.words.language import _

router.enter()

here = current.visit()
ranking.steps_of(here).choose(None)

if here.snapshot.closed:
    markup.title(_("Thank you"), current.byline(here))
    markup.notice("info", _(current.CLOSED))
    if review.given_answers(here):
        review.answers(here, editable=False)
    ending.rankings_link(here)
elif welcome.is_due(here):
    welcome.show(here)
elif not here.snapshot.expert.submitted:
    markup.title(_("First, your rankings"), current.byline(here))
    links.next_step("rank", _("Go to my rankings"))
elif lists.lists_left(here.study, here.name):
    ranking.ask_to_place(here)
else:
    with statements.take_back_on_failure(here):
        if conflict_warning.offer_repair(here):
            statements.take_back(here)
            current.stop()
        screen = question_screen.screen_of(here)
    here = replace(here, snapshot=screen.snapshot)
    shows_answers = [set_aside.offer_to_restore(here)]
    if screen.state.shown:
        journey.header(here)
        question_screen.ask(screen, here.outbox)
        shows_answers.append(review.answers_so_far(here))
    else:
        ending.show(here)
    shows_answers += [statements.section(here), set_aside.section(here)]
    if screen.state.shown:
        ending.rankings_link(here)
    conflict_warning.confirm_held_edit(here)
    screen.is_alone = not any(shows_answers)
