"""An invited expert's first screen: what is being decided, what they will do, and who will see it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from opapr_core.questions.adaptive import tradeoffs_waiting
from opapr_core.questions.sequence import about_how_many, answered
from opapr_core.study import Study
from opapr_core.study.editing import edits
from opapr_core.ui.expert import joining, journey
from opapr_core.ui.expert.lists import AlternativeList, AttributeList, GroupList, MemberList, lists_left, lists_to_rank
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.session import action
from opapr_core.words.language import _, ngettext


@dataclass(frozen=True)
class QuestionCount:
    """How many questions of one kind an expert is likely to get, and the most that they can."""

    typical: int
    most: int

    @property
    def is_usually_fewer(self) -> bool:
        return 0 < self.typical < self.most


def question_counts(panel: Study, expert: str) -> tuple[QuestionCount, QuestionCount]:
    """Count the lotteries and the trade-offs of an expert who has answered none. `panel` has all of the experts."""
    person, most_tradeoffs = panel.expert(expert), tradeoffs_waiting(panel, expert)
    most_lotteries = answered(panel, expert)[1] - most_tradeoffs
    lotteries = about_how_many(panel.with_elicitation(tradeoffs=0))[0]
    tradeoffs = about_how_many(panel)[0] - lotteries
    return (
        QuestionCount(min(max(lotteries, person.requested), most_lotteries), most_lotteries),
        QuestionCount(min(max(tradeoffs, person.requested_tradeoffs), most_tradeoffs), most_tradeoffs),
    )


def is_due(here: Visit) -> bool:
    """Return True if the welcome is due: never for the analyst, nor for someone who has begun or has nothing to do."""
    person = here.snapshot.expert
    has_begun = here.snapshot.started or person.response_count
    if access.token() is None or has_begun or here.snapshot.closed:
        return False
    return not person.submitted or (journey.has_questions(here.study, here.name) and not person.finished)


def _members_task(groups: list[str]) -> str:
    if len(groups) == 1:
        return _("Put what is in {group} in order.", group=groups[0])
    return ngettext(
        "Put what is in {count} group in order.", "Put what is in each of {count} groups in order.", len(groups)
    )


def _alternatives_task(study: Study, lists: list[AlternativeList]) -> str:
    if study.is_one_list:
        return ngettext("Put {count} item in order.", "Put {count} items in order.", len(lists[0].names))
    if len(lists) == 1:
        return _("Put the options in order on {attribute}.", attribute=lists[0].attribute)
    return ngettext(
        "Put the options in order on {count} thing that matters.",
        "Put the options in order on each of {count} things that matter.",
        len(lists),
    )


def _ranking_tasks(study: Study, expert: str) -> Iterator[str]:
    lists = lists_left(study, expert)
    if GroupList(study, expert) in lists:
        yield ngettext("Put {count} group in order.", "Put {count} groups in order.", len(study.groups))
    if groups := [listing.group for listing in lists if isinstance(listing, MemberList)]:
        yield _members_task(groups)
    if AttributeList(study, expert) in lists:
        yield ngettext(
            "Put {count} thing in order, by how much it matters.",
            "Put {count} things in order, by how much they matter.",
            len(study.attributes),
        )
    if judged := [listing for listing in lists if isinstance(listing, AlternativeList)]:
        yield _alternatives_task(study, judged)


def _lottery_task(count: QuestionCount) -> str:
    if count.is_usually_fewer:
        return ngettext(
            "Choose between a sure thing and a gamble, about {count} time.",
            "Choose between a sure thing and a gamble, about {count} times.",
            count.typical,
        )
    return ngettext(
        "Choose between a sure thing and a gamble, up to {count} time.",
        "Choose between a sure thing and a gamble, up to {count} times.",
        count.most,
    )


def _tradeoff_task(count: QuestionCount) -> str:
    if count.is_usually_fewer:
        return ngettext(
            "Choose between two options, each better in one way, about {count} time.",
            "Choose between two options, each better in one way, about {count} times.",
            count.typical,
        )
    return ngettext(
        "Choose between two options, each better in one way, up to {count} time.",
        "Choose between two options, each better in one way, up to {count} times.",
        count.most,
    )


def tasks(study: Study, expert: str, lotteries: QuestionCount, tradeoffs: QuestionCount) -> list[str]:
    """Say what the expert will do, a sentence for each step."""
    found = list(_ranking_tasks(study, expert))
    if not found and not study.expert(expert).submitted and lists_to_rank(study, expert):
        found.append(_("Look over your rankings, and send them in."))
    if lotteries.most:
        found.append(_lottery_task(lotteries))
    if tradeoffs.most:
        found.append(_tradeoff_task(tradeoffs))
    return found


def _start(here: Visit) -> None:
    here.seat.start()
    if not lists_to_rank(here.study, here.name):  # one measured attribute leaves nothing to rank
        here.seat.change(here.snapshot, lambda own: edits.submit(own, here.name))


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def show(here: Visit) -> None:
    study = here.study
    lotteries, tradeoffs = question_counts(here.seat.whole_study(here.snapshot), here.name)
    todo = tasks(study, here.name, lotteries, tradeoffs)
    has_rankings = here.snapshot.expert.submitted and lists_to_rank(study, here.name)
    time = ngettext(
        "Allow about {count} minute. You can stop, and come back at this page's address.",
        "Allow about {count} minutes. You can stop, and come back at this page's address.",
        journey.minutes_left(study, here.name, lotteries.typical + tradeoffs.typical),
    )
    privacy = _(
        "Whoever runs this study sees your answers with your name, and may put them in a report, with or without it. "
        "The others who were invited cannot see them here."
    )
    with st.container(width=640, key="welcome"):
        markup.title(study.title, _("Welcome") if here.snapshot.is_solo else _("Welcome, {name}", name=here.name))
        markup.html(
            (f'<p class="opa-brief">{escape(study.brief)}</p>' if study.brief else "")
            + _tag("h2", _("What you will do"))
            + (_tag("p", _("Your rankings are in.")) if has_rankings else "")
            + (f"<ol>{''.join(_tag('li', task) for task in todo)}</ol>" if todo[1:] else _tag("p", "".join(todo)))
            + _tag("p", time)
            + _tag("h2", _("Who will see your answers"))
            + _tag("p", privacy),
            "opa-welcome",
        )
        st.button(_("Start"), type="primary", on_click=action(partial(_start, here)))
    joining.remember_seat()
