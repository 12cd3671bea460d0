"""A whole question as HTML: the progress, what is asked, the two cards and the buttons."""

from html import escape

from opapr_core.questions.sequence import answered
from opapr_core.study import AnyQuestion, Expert, Question, Study
from opapr_core.study.descriptions import options_of
from opapr_core.study.editing import edits
from opapr_core.study.tradeoffs import TradeOff
from opapr_core.ui.expert import cards, journey
from opapr_core.ui.expert.choices import answer_names
from opapr_core.ui.kit import markup
from opapr_core.words.language import _

UNDO = "undo"


def _introduction(person: Expert, question: AnyQuestion) -> str:
    """Say why the expert is being asked again, or how to read the first question of each kind."""
    if isinstance(question, TradeOff):
        is_requested, is_first = person.requested_tradeoffs > len(person.tradeoffs), not person.tradeoffs
        how = _("These choices show what matters more to you. Each card is better in one way, and worse in another.")
    else:
        is_requested, is_first = person.requested > person.soft_answers, not person.answers
        how = _(
            "These choices show how big the gaps are. A is a sure thing. B is a gamble that ends better or worse than "
            "A, and its 100 dots show the odds. There is no right answer."
        )
    if is_requested:
        return markup.notice_html("info", [_("Whoever runs this study has asked you for a few more answers.")])
    return f'<p class="opa-how">{escape(how)}</p>' if is_first else ""


def _topic(study: Study, person: Expert, attribute: str) -> str:
    """Return the box that every lottery has, so that the buttons stay put. It lights up when the attribute changes."""
    latest = edits.latest(study, person.name)
    if latest and latest.attributes == (attribute,):
        return cards.topic(study, attribute, _("Still thinking only of"), is_new=False)
    return cards.topic(
        study, attribute, _("New topic. Now think only of") if latest else _("Think only of"), is_new=True
    )


def _lottery(study: Study, person: Expert, question: Question) -> str:
    if study.is_by_importance:  # the list may be of risks or barriers, which nobody would rather have
        topic, asked = "", _("You can take care of only one. Which would you choose?")
    else:
        topic, asked = _topic(study, person, question.attribute), _("Which would you rather have?")
    return f"{topic}<h1>{escape(asked)}</h1>{cards.lottery_cards(study, person.name, question)}"


def _tradeoff(study: Study, person: Expert, tradeoff: TradeOff) -> str:
    asked, condition = _("Which would you rather have?"), _("All else is equal.")
    return f"<h1>{escape(asked)}</h1><p>{escape(condition)}</p>{cards.tradeoff_cards(study, person.name, tradeoff)}"


def _button(choice: str, label: str, key: str) -> str:
    hint = f'<kbd aria-hidden="true">{key}</kbd>'
    return f'<button type="button" data-choice="{choice}" aria-keyshortcuts="{key}">{escape(label)}{hint}</button>'


def question_html(study: Study, expert: str, question: AnyQuestion, failure: str = "") -> str:
    """Return the question as assets/lottery.js shows it. `failure` says why the last press was not saved."""
    person, (done, most) = study.counting(expert), answered(study, expert)
    count = _("Question {number} of at most {most}", number=done + 1, most=max(most, done + 1))
    asked = _tradeoff(study, person, question) if isinstance(question, TradeOff) else _lottery(study, person, question)
    labels = answer_names() | {"a": _("Take A"), "b": _("Take B")}
    buttons = "".join(_button(choice, label, str(key)) for key, (choice, label) in enumerate(labels.items(), 1))
    alert = markup.notice_html("error", [failure]) if failure else ""
    late = markup.notice_html("warning", [_("There is no reply yet, so that may not be saved. If this stays, reload.")])
    undo = _button(UNDO, _("Undo last answer"), "U") if edits.latest(study, expert) else ""
    return (
        f'<div class="opa-question">{journey.bar(study, expert, count)}{_introduction(person, question)}{asked}</div>'
        f'<div class="opa-choices">{alert}<div class="opa-late" hidden>{late}</div>{buttons}</div>{undo}'
    )


def spoken_question(study: Study, expert: str, question: AnyQuestion) -> str:
    """Put the question in a few words, for a screen reader."""
    a, b = options_of(study, expert, question)
    if len(question.attributes) == 1 and not study.is_one_list:
        return _("Next question, on {attribute}. A: {a}. B: {b}.", attribute=question.attributes[0], a=a, b=b)
    return _("Next question. A: {a}. B: {b}.", a=a, b=b)
