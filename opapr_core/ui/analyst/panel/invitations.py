"""Ready invitations and reminders. The app sends nothing: the analyst copies them, or opens them as mail."""

from dataclasses import dataclass
from urllib.parse import quote

from opapr_core.study import Study
from opapr_core.study.editing import edits
from opapr_core.study.expert import Expert

_PRACTICAL = "It works on a phone, needs no account, and you can stop and come back."
_PRIVATE = "The link is yours alone, so please do not pass it on."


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


def _request(study: Study, lists: int) -> str:
    settings = study.elicitation
    task = "put one list in order" if lists == 1 else "put some lists in order"
    if settings.questions or settings.adaptive:
        task += ", and may then be asked some quick either-or questions"
    return f"I would like your view on “{study.title}”. You will {task}. {_PRACTICAL}"


def invitation(study: Study, expert: Expert, link: str) -> Letter:
    request = _request(study, len(edits.lists_of(study, expert.name)))
    return Letter(f"Your view on: {study.title}", (f"Hello {expert.name},", request, link, _PRIVATE, "Thank you."))


def open_invitation(study: Study, link: str) -> Letter:
    judged = len(study.attributes) - len(study.measured_names)
    request = _request(study, 1 if study.is_one_list else 1 + judged)
    how = "Give your name there, and you get a link of your own."
    return Letter(f"Your view on: {study.title}", ("Hello,", request, link, how, "Thank you."))


def reminder(study: Study, expert: Expert, link: str) -> Letter:
    """For an expert who has something left to do."""
    if expert.submitted:
        news = f"Thank you for your rankings on “{study.title}”. Could you answer the questions that are left?"
    elif expert.reopened or expert.had_submitted:
        news = f"“{study.title}” has changed since you ranked it. Could you look again, and submit?"
    elif expert.attribute_ranks:
        news = f"You have made a start on “{study.title}”, and it is saved. Could you finish it?"
    else:
        news = f"I would still like your view on “{study.title}”. {_PRACTICAL}"
    return Letter(f"Reminder: {study.title}", (f"Hello {expert.name},", news, link, _PRIVATE, "Thank you."))
