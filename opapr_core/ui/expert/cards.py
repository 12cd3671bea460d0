"""A question as HTML: its topic, two cards and the answers, and beside them what the last answer showed."""

from html import escape

from opapr_core.elicitation.curves import utility
from opapr_core.questions.feedback import Feedback, last_feedback, short_option
from opapr_core.questions.sequence import answered
from opapr_core.study import Choice, Question, Study
from opapr_core.study.descriptions import a_chance, on, option
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.ui.expert import journey
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.curve_chart import curve_html
from opapr_core.words.phrases import listed, ordinal, percent

CHOICES: dict[Choice, str] = {"sure": "Take A", "gamble": "Take B", "same": "About the same", "skip": "Skip"}
UNDO = "undo"
_MOST_NAMES = 3
_DOTS_IN_A_ROW = 20
_FIRST_HUE, _HUE_STEP = 42, 137
_HOW = (
    "These choices show how big the gaps are. A is a sure thing. B is a gamble that ends better or worse than A, and "
    "its 100 dots show the odds. There is no right answer."
)
_BY_WORTH = "Which would you rather have?"
_BY_IMPORTANCE = "You can take care of only one. Which would you choose?"
"""A list may be of risks or barriers, which nobody would rather have."""
_ASKED_FOR_MORE = "Whoever runs this study has asked you for a few more answers."
_LATE = markup.notice_html("warning", ["There is no reply yet, so that may not be saved. If this stays, reload."])


def facts(study: Study, attribute: str, alternative: str) -> list[str]:
    """What an expert is told of an alternative while they think of this attribute."""
    description = study.alternatives[study.alternative_names.index(alternative)].description
    return [text for text in (study.attribute(attribute).fact(alternative), description) if text]


def _small_print(study: Study, level: int, ranked_scale: RankedScale) -> list[str]:
    if level == 0 and study.is_by_importance:
        return ["it does not matter at all"]
    if level == 0:
        return ["so poor that it is worth nothing"] if ranked_scale.values else ["the worst you can imagine"]
    names, attribute = ranked_scale.holders.get(level, ()), ranked_scale.attribute
    if ranked_scale.values:
        notes = [attribute.notes[name] for name in names[:_MOST_NAMES] if attribute.notes.get(name)]
        return [f"as with {listed(names, most=_MOST_NAMES)}", *notes] if names else []
    lines = [f"{ordinal(study.size + 1 - level)} in your ranking"]
    for name in names[:_MOST_NAMES]:
        lines += [f"{name}: {text}" if len(names) > 1 else text for text in facts(study, attribute.name, name)]
    return lines


def _dots(kind: str, first: int, end: int) -> str:
    """Dots `first` to `end` of the hundred. Each row is one dashed line."""
    rows = ""
    for row in range(100 // _DOTS_IN_A_ROW):
        left, right = max(first - row * _DOTS_IN_A_ROW, 0), min(end - row * _DOTS_IN_A_ROW, _DOTS_IN_A_ROW)
        if left < right:
            rows += f"M{left}.5 {row}.5h{right - left - 0.9:.1f}"
    return f'<path class="opa-{kind}" d="{rows}"/>'


def _cards(study: Study, question: Question, ranked_scale: RankedScale) -> str:
    def outcome(kind: str, opening: str, level: int) -> str:
        notes = "".join(
            f'<span class="opa-note">{escape(line)}</span>' for line in _small_print(study, level, ranked_scale)
        )
        what = markup.name(option(level, ranked_scale))
        if ranked_scale.values:  # a bare value is easily taken for the odds: "82% chance of 96%"
            what = f"<bdi>{escape(ranked_scale.attribute.name)}</bdi>: {what}"
        return f'<p><i class="opa-key opa-{kind}"></i>{opening}<br>{what} {notes}</p>'

    def card(title: str, dots: str, outcomes: str) -> str:
        picture = f'<svg class="opa-dots" viewBox="0 0 20 5" aria-hidden="true">{dots}</svg>'
        return f'<div class="opa-card"><h3>{title}</h3>{picture}{outcomes}</div>'

    wins = round(100 * question.p)
    opening = "You take care of" if study.is_by_importance else "You get"
    certain = card("A · For certain", _dots("sure", 0, 100), outcome("sure", opening, question.sure))
    gamble = card(
        "B · A gamble",
        _dots("high", 0, wins) + _dots("low", wins, 100),
        outcome("high", f"{percent(question.p)} chance of", question.high)
        + outcome("low", f"{percent(1 - question.p)} chance of", question.low),
    )
    return f'<div class="opa-cards">{certain}{gamble}</div>'


def topic(study: Study, attribute: str, opening: str, *, is_new: bool) -> str:
    """Each attribute has its own hue, so that one new topic does not look like the last."""
    hue = _FIRST_HUE + _HUE_STEP * study.attribute_names.index(attribute)
    return (
        f'<div class="opa-topic{" opa-new" if is_new else ""}" style="--hue:{hue}"><span>{opening}</span> '
        f"{markup.name(attribute)} <span>{escape(study.attribute(attribute).description)}</span></div>"
    )


def _topic_after(study: Study, last: str | None, attribute: str) -> str:
    """The same box at every question, so that the buttons stay put. It lights up when the attribute changes."""
    if study.is_by_importance:
        return ""
    if last == attribute:
        return topic(study, attribute, "Still thinking only of", is_new=False)
    return topic(study, attribute, "New topic. Now think only of" if last else "Think only of", is_new=True)


def _button(choice: str, label: str, key: str) -> str:
    hint = f'<kbd aria-hidden="true">{key}</kbd>'
    return f'<button type="button" data-choice="{choice}" aria-keyshortcuts="{key}">{label}{hint}</button>'


def _range_bar(found: Feedback, ranked_scale: RankedScale) -> str:
    if found.spans is None:
        return ""
    rows = "".join(
        f'<span>{label}</span><div><i class="opa-{label.lower()}" '
        f'style="left:{100 * low:.1f}%;width:{100 * (high - low):.1f}%"></i></div>'
        for label, (low, high) in zip(("Before", "Now"), found.spans, strict=True)
    )
    low, high = (escape(short_option(level, ranked_scale)) for level in (found.answer.low, found.answer.high))
    ends = f'<span></span><p class="opa-ends"><span>0: <bdi>{low}</bdi></span><span>100: <bdi>{high}</bdi></span></p>'
    return f'<div class="opa-range" aria-hidden="true">{rows}{ends}</div>'


def learned(study: Study, expert: str, attribute: str) -> str:
    """The curve that the last answer was about, or this attribute's if there is none."""
    found = last_feedback(study, expert)
    ranked_scale = study.ranked_scale(expert, found.attribute if found else attribute)
    if found:
        title, chart = "Your last answer", curve_html(found.after, found.before, ranked_scale)
        body = f"<p><b>{escape(found.headline)}</b> {escape(found.detail)}</p>{_range_bar(found, ranked_scale)}"
    else:
        title, chart = "Your scores", curve_html(utility(study, expert, attribute), None, ranked_scale)
        body = "<p>The best scores 100. Your answers show what the others score.</p>"
    return f'<div class="opa-learned"><h2>{escape(title + on(ranked_scale))}</h2>{body}</div>{chart}'


def _introduction(study: Study, expert: str) -> str:
    person = study.expert(expert)
    if person.requested > person.soft_answers:
        return markup.notice_html("info", [_ASKED_FOR_MORE])
    return "" if person.answers else f'<p class="opa-how">{_HOW}</p>'


def question_html(study: Study, expert: str, question: Question, trouble: str = "") -> str:
    """`trouble` says why the last press was not saved."""
    ranked_scale, latest = study.ranked_scale(expert, question.attribute), study.expert(expert).latest()
    done, most = answered(study, expert)
    buttons = "".join(_button(choice, label, str(key)) for key, (choice, label) in enumerate(CHOICES.items(), 1))
    alert = markup.notice_html("error", [trouble]) if trouble else ""
    asked = (
        journey.bar(study, expert, f"Question {done + 1} of at most {max(most, done + 1)}")
        + _introduction(study, expert)
        + _topic_after(study, latest[0] if latest else None, question.attribute)
        + f"<h1>{_BY_IMPORTANCE if study.is_by_importance else _BY_WORTH}</h1>{_cards(study, question, ranked_scale)}"
    )
    return (
        f'<div class="opa-sides"><div><div class="opa-question">{asked}</div>'
        f'<div class="opa-choices">{alert}<div class="opa-late" hidden>{_LATE}</div>{buttons}</div>'
        f"{_button(UNDO, 'Undo last answer', 'U') if latest else ''}</div>"
        f"<div>{learned(study, expert, question.attribute)}</div></div>"
    )


def spoken(study: Study, expert: str, question: Question) -> str:
    """The question in one sentence, for a screen reader."""
    ranked_scale = study.ranked_scale(expert, question.attribute)
    low, sure, high = (option(level, ranked_scale) for level in question.levels)
    gamble = f"{a_chance(question.p)} of {high}, otherwise {low}"
    return f"Next question{on(ranked_scale)}. A: {sure} for certain. B: {gamble}."
