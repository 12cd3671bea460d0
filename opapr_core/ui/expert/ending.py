"""An expert's last page: thanks, what mattered most to them, and their answers."""

from contextlib import suppress

import streamlit as st

from opapr_core.study import OpaprError
from opapr_core.study.editing import edits
from opapr_core.ui.expert import priorities, review
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.current import Visit, byline
from opapr_core.ui.kit.frame import fragment
from opapr_core.words.language import _

_LOOK_AGAIN_SECONDS = 10


def undo_button(here: Visit) -> None:
    """Offer to undo the last answer while it counts. The key names that answer, so a late tap undoes no other."""
    if edits.latest(here.study, here.name):
        undo = here.saving(lambda study: edits.undo(study, here.name))
        st.button(_("Undo last answer"), key=f"undo {here.snapshot.expert.last_step}", type="tertiary", on_click=undo)


def rankings_link(here: Visit) -> None:
    """Link to the expert's rankings, if they have any list to rank."""
    if edits.lists_of(here.study, here.name):
        links.link("rank", _("See or change my rankings"))


def _is_asked_for_more(here: Visit) -> bool:
    with suppress(OpaprError):  # the thanks still stand while the database is away, and after the link has ended
        snapshot = here.seat.read()
        now, seen = snapshot.expert, here.snapshot.expert
        has_request = now.requested > seen.requested or now.requested_tradeoffs > seen.requested_tradeoffs
        has_lists = bool(edits.unranked_lists(snapshot.study, now.name))
        return has_request or has_lists or (seen.finished and not now.finished)
    return False


@fragment(every=_LOOK_AGAIN_SECONDS)
def _await_request(here: Visit) -> None:
    if _is_asked_for_more(here):
        st.rerun()


def _analysts_next_step(here: Visit) -> None:
    if len(here.study.attributes) > 1:
        links.next_step("recommendation", _("See the recommendation"))
    else:
        links.next_step("results", _("See the results"))


def show(here: Visit) -> None:
    """Draw the last page. It gives way if the analyst asks for more, or adds something to place."""
    markup.title(_("That is all. Thank you!"), byline(here))
    markup.html(markup.notice_html("success", [_("Everything is saved, and you can close this page.")]), "opa-ending")
    if access.token() is None:
        _analysts_next_step(here)
    review.revisit_checks(here)
    priorities.show(here)
    with st.container(horizontal=True, vertical_alignment="center"):
        review.download(here)
        rankings_link(here)
        undo_button(here)
    if review.given_answers(here):
        markup.heading(_("Your answers"))
        review.answers(here)
        review.curves(here)
    _await_request(here)
