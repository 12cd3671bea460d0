"""The two cards of a lottery or of a trade-off, and the box that says what to think of, as HTML."""

from html import escape

from opapr_core.study import Question, Study
from opapr_core.study.descriptions import option, tradeoff_row, useless_note
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.tradeoffs import TradeOff
from opapr_core.ui.expert.choices import answer_names
from opapr_core.ui.kit import markup
from opapr_core.words.language import _, isolated
from opapr_core.words.phrases import listed, ordinal, percent

_MOST_NAMES = 3
_DOTS_IN_A_ROW = 20
_FIRST_HUE, _HUE_STEP = 42, 137


def facts(study: Study, attribute: str, alternative: str) -> list[str]:
    """Return what an expert is told of an alternative while they think of this attribute."""
    ruled_out = _("Ruled out, so it cannot be chosen") if alternative in study.ruled_out else ""
    lines = study.attribute(attribute).fact(alternative), study.alternative(alternative).description, ruled_out
    return [line for line in lines if line]


def topic(study: Study, attribute: str, opening: str, *, is_new: bool) -> str:
    """Return the box that names an attribute, under the words `opening`. A new one is filled with its own hue."""
    hue = _FIRST_HUE + _HUE_STEP * study.attribute_names.index(attribute)
    return (
        f'<div class="opa-topic{" opa-new" if is_new else ""}" style="--hue:{hue}"><span>{escape(opening)}</span> '
        f"{markup.name(attribute)} <span>{markup.inline(study.attribute(attribute).description)}</span></div>"
    )


def _notes(lines: list[str]) -> str:
    return "".join(f'<span class="opa-note">{markup.inline(line)}</span>' for line in lines)


def _card(title: str, body: str) -> str:
    return f'<div class="opa-card"><h2>{escape(title)}</h2>{body}</div>'


def _small_print(study: Study, level: int, ranked_scale: RankedScale) -> list[str]:
    """Return what helps the expert to picture one outcome of a lottery."""
    if level == 0:
        return [_("it does not matter at all") if study.is_by_importance else useless_note(ranked_scale)]
    names, attribute = ranked_scale.holders.get(level, ()), ranked_scale.attribute
    if ranked_scale.values:
        names = tuple(name for name in names if name not in study.ruled_out)
        notes = [attribute.notes[name] for name in names[:_MOST_NAMES] if attribute.notes.get(name)]
        return [_("as with {names}", names=listed(names, most=_MOST_NAMES)), *notes] if names else []
    lines = [_("{place} in your ranking", place=ordinal(study.size + 1 - level))]
    for name in names[:_MOST_NAMES]:
        lines += [
            f"{isolated(name)}: {isolated(text)}" if len(names) > 1 else text
            for text in facts(study, attribute.name, name)
        ]
    return lines


def _dots(kind: str, first: int, end: int) -> str:
    """Draw dots `first` to `end` of the hundred that show the odds. Each row is one dashed line."""
    rows = ""
    for row in range(100 // _DOTS_IN_A_ROW):
        left, right = max(first - row * _DOTS_IN_A_ROW, 0), min(end - row * _DOTS_IN_A_ROW, _DOTS_IN_A_ROW)
        if left < right:
            rows += f"M{left}.5 {row}.5h{right - left - 0.9:.1f}"
    return f'<path class="opa-{kind}" d="{rows}"/>'


def lottery_cards(study: Study, expert: str, question: Question) -> str:
    """Draw card A, which is certain, and card B, the gamble."""
    ranked_scale = study.ranked_scale(expert, question.attribute)

    def outcome(kind: str, opening: str, level: int) -> str:
        what = markup.name(option(level, ranked_scale))
        if ranked_scale.values:  # a bare value is easily taken for the odds: "82% chance of 96%"
            what = f"{markup.inline(question.attribute)}: {what}"
        notes = _notes(_small_print(study, level, ranked_scale))
        return f'<p><i class="opa-key opa-{kind}"></i>{escape(opening)}<br>{what} {notes}</p>'

    def odds(dots: str) -> str:
        return f'<svg class="opa-dots" viewBox="0 0 20 5" aria-hidden="true">{dots}</svg>'

    def chance(p: float) -> str:
        # Translators: a line of its own on a card. The outcome stands on the next line.
        return _("{percent} chance of", percent=percent(p))

    wins = round(100 * question.p)
    # Translators: a line of its own on a card. The outcome stands on the next line.
    opening = _("You take care of") if study.is_by_importance else _("You get")
    certain = odds(_dots("sure", 0, 100)) + outcome("sure", opening, question.sure)
    gamble = (
        odds(_dots("high", 0, wins) + _dots("low", wins, 100))
        + outcome("high", chance(question.p), question.high)
        + outcome("low", chance(1 - question.p), question.low)
    )
    return f'<div class="opa-cards">{_card(_("A · For certain"), certain)}{_card(_("B · A gamble"), gamble)}</div>'


def tradeoff_cards(study: Study, expert: str, tradeoff: TradeOff) -> str:
    """Draw two cards of two rows. Card A is the option `first`, which is the better one in the upper row."""

    def row(attribute: str, level: int, *, is_better: bool) -> str:
        ranked_scale = study.ranked_scale(expert, attribute)
        holders = ranked_scale.holders[level]
        # Nothing else is said of an alternative, since its other qualities are not on offer.
        fact = ranked_scale.attribute.fact(holders[0]) if len(holders) == 1 and not ranked_scale.values else ""
        note = fact or ranked_scale.attribute.description
        kind, mark = ("better", _("Better")) if is_better else ("worse", _("Worse"))
        return (
            f'<p class="opa-{kind}"><small>{escape(mark)}</small> <b>{escape(tradeoff_row(level, ranked_scale))}</b> '
            f"{_notes([note] if note else [])}</p>"
        )

    (upper, lower), names = tradeoff.swings, answer_names()
    first = row(upper.attribute, upper.high, is_better=True) + row(lower.attribute, lower.low, is_better=False)
    second = row(upper.attribute, upper.low, is_better=False) + row(lower.attribute, lower.high, is_better=True)
    return f'<div class="opa-cards opa-tradeoff">{_card(names["a"], first)}{_card(names["b"], second)}</div>'
