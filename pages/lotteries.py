"""Lotteries: an expert chooses between sure options and gambles, and watches their curve narrow."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.expert import conflicts, lottery, review, statements
from opapr_core.ui.kit import access, current, links, markup

router.enter()

here = current.visit()
person = here.sitting.expert
question = None

if here.sitting.closed:
    markup.title("Thank you", current.byline(here))
    markup.notice("info", current.CLOSED)
    review.answers(here, editable=False)
elif not person.submitted:
    markup.title("First, your rankings", current.byline(here))
    markup.text("The questions here are built from your rankings, so those come first.")
    links.next_step("rank", "Go to my rankings")
elif not conflicts.in_visit(here):
    statements.offer_to_restore(here)
    question = lottery.question_for(here)
    if question:
        lottery.explanation(current.byline(here), first_time=not person.answers)
        left, right = st.columns(2, gap="large")
        with left:
            lottery.ask(here, question)
        with right:
            lottery.learned(here, question.attribute)
        earlier = st.expander("Your answers so far", key="so far", on_change="rerun")
        if earlier.open:
            with earlier:
                review.answers(here)
    else:
        markup.title("That is all. Thank you!", current.byline(here))
        settled = person.finished or here.seat.read().expert.finished
        markup.notice(
            "success",
            ("You can stop here: more answers cannot change which comes first. " if settled else "")
            + "Everything is saved. You can close this page, or look over your answers below.",
        )
        review.revisit_checks(here)
        with st.container(horizontal=True, vertical_alignment="center"):
            if access.token() is None:
                links.next_step("results", "See the results")
            review.download(here)
            lottery.undo_button(here)
        if person.answers:
            lottery.learned(here, here.study.ranked_attributes(here.name)[0])
        markup.heading("Your answers")
        review.answers(here)
        review.curves(here)
    statements.statements(here)
    statements.set_aside(here)
    conflicts.pending(here)

if question:
    lottery.think_ahead(here, question)
