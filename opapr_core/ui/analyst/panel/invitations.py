"""Ready invitations and reminders, in the current language.

The app sends nothing: the analyst copies them, or opens them as mail.
"""

from dataclasses import dataclass
from urllib.parse import quote

import streamlit as st

from opapr_core.questions.sequence import about_how_many
from opapr_core.study import Study
from opapr_core.study.editing.ranking_steps import group_steps, lists_of, unranked_lists
from opapr_core.study.expert import Expert
from opapr_core.words.language import ENGLISH, _, languages


@dataclass(frozen=True)
class Letter:
    subject: str
    paragraphs: tuple[str, ...]

    @property
    def text(self) -> str:
        return "\n\n".join(self.paragraphs)

    @property
    def mailto(self) -> str:
        body = self.text.replace("\n", "\r\n")  # RFC 6068
        return f"mailto:?subject={quote(self.subject, safe='')}&body={quote(body, safe='')}"


def language_menu(study: Study, key: str) -> str:
    """Let the analyst choose a letter's language, which starts as the study's. Returns its code."""
    codes = list(languages())
    first = codes.index(study.language if study.language in codes else ENGLISH)
    help = "The translations are model-written, and no native speaker has reviewed them."
    return st.selectbox("Language of the message", codes, first, languages().__getitem__, key, help, width=240)


def _practical() -> str:
    return _("It works on a phone, needs no account, and you can stop and come back.")


def _task(study: Study, lists: int) -> str:
    has_questions = about_how_many(study)[1] > 0
    if lists == 0:
        return _("You may be asked some quick either-or questions.") if has_questions else ""
    if lists == 1 and has_questions:
        return _("You will put one list in order, and may then be asked some quick either-or questions.")
    if has_questions:
        return _("You will put some lists in order, and may then be asked some quick either-or questions.")
    return _("You will put one list in order.") if lists == 1 else _("You will put some lists in order.")


def _request(study: Study, lists: int) -> str:
    opening = _("I would like your view on “{title}”.", title=study.title)
    return " ".join(filter(None, [opening, _task(study, lists), _practical()]))


def _personal(subject: str, expert: Expert, body: str, link: str) -> Letter:
    private = _("The link is yours alone, so please do not pass it on.")
    return Letter(subject, (_("Hello {name},", name=expert.name), body, link, private, _("Thank you.")))


def invitation(study: Study, expert: Expert, link: str) -> Letter:
    """Write to a named expert, with their personal link."""
    request = _request(study, len(lists_of(study, expert.name)) + len(group_steps(study, expert.name)))
    return _personal(_("Your view on: {title}", title=study.title), expert, request, link)


def open_invitation(study: Study, link: str) -> Letter:
    """Write to anyone, with the open link."""
    judged = len(study.attributes) - len(study.measured_names)
    groups = sum(len(members) > 1 for members in study.groups.values())
    request = _request(study, (len(study.attributes) > 1) + groups + judged)
    how = _("Give your name there, and you get a link of your own.")
    return Letter(_("Your view on: {title}", title=study.title), (_("Hello,"), request, link, how, _("Thank you.")))


def reminder(study: Study, expert: Expert, link: str) -> Letter:
    """Write to an expert who has something left to do."""
    title = study.title
    if expert.submitted and unranked_lists(study, expert.name):
        news = _(
            "“{title}” has changed since you ranked it. Could you place what is new? The rest is kept.", title=title
        )
    elif expert.submitted:
        news = _("Thank you for your rankings on “{title}”. Could you answer the questions that are left?", title=title)
    elif expert.had_submitted:
        news = _("“{title}” has changed since you ranked it. Could you look again, and submit?", title=title)
    elif expert.has_ranked:
        news = _("You have made a start on “{title}”, and it is saved. Could you finish it?", title=title)
    else:
        news = " ".join([_("I would still like your view on “{title}”.", title=title), _practical()])
    return _personal(_("Reminder: {title}", title=title), expert, news, link)
