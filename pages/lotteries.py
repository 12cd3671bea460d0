"""Lotteries: an expert chooses between sure options and gambles, and watches their curve narrow."""

from dataclasses import replace

from opapr_core.ui import router
from opapr_core.ui.expert import conflict_warning, ending, journey, lottery, ranking, review, statements, welcome
from opapr_core.ui.kit import current, links, markup

router.enter()

here = current.visit()
ranking.steps_of(here).choose(None)

if here.snapshot.closed:
    markup.title("Thank you", current.byline(here))
    markup.notice("info", current.CLOSED)
    if here.snapshot.expert.answers:
        review.answers(here, editable=False)
    ending.rankings_link(here)
elif welcome.is_due(here):
    welcome.show(here)
elif not here.snapshot.expert.submitted:
    markup.title("First, your rankings", current.byline(here))
    links.next_step("rank", "Go to my rankings")
else:
    with statements.way_out_on_failure(here):
        if conflict_warning.in_visit(here):
            statements.way_out(here)
            current.stop()
        screen = lottery.screen_of(here)
    here = replace(here, snapshot=screen.turn.snapshot)
    shown_too = [statements.offer_to_restore(here)]
    if screen.turn.question:
        journey.header(here)
        lottery.ask(screen, here.outbox)
        shown_too.append(review.so_far(here))
    else:
        ending.show(here)
    shown_too += [statements.statements(here), statements.set_aside(here)]
    if screen.turn.question:
        ending.rankings_link(here)
    conflict_warning.pending(here)
    screen.alone = not any(shown_too)
