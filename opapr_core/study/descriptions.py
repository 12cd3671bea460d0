"""Questions and responses in plain words, in the current language, with names and values in place of levels."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, assert_never

from opapr_core.study.placement import meaning_of
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import (
    Answer,
    Between,
    Bound,
    Difference,
    Lottery,
    Meaning,
    Moment,
    Part,
    Preference,
    Question,
    Ratio,
    Statement,
)
from opapr_core.study.stored import AnyQuestion, AnyResponse
from opapr_core.study.tradeoffs import TradeOff, TradeOffAnswer
from opapr_core.words.language import N_, _, ngettext
from opapr_core.words.phrases import capitalised, listed, ordinal, percent, points

if TYPE_CHECKING:
    from opapr_core.study.study import Study

RELATIONS = {">=": N_("at least"), "=": N_("exactly"), "<=": N_("at most")}
_MOST_NAMES = 3

_RATIOS = {
    ">=": N_("{x} is worth at least {factor:g} times {y}"),
    "=": N_("{x} is worth exactly {factor:g} times {y}"),
    "<=": N_("{x} is worth at most {factor:g} times {y}"),
}
_DIFFERENCES = {
    ">=": N_("{x} is worth at least {points} out of 100 more than {y}"),
    "=": N_("{x} is worth exactly {points} out of 100 more than {y}"),
    "<=": N_("{x} is worth at most {points} out of 100 more than {y}"),
}
_BOUNDS = {
    ">=": N_("{x} is worth at least {points} out of 100"),
    "=": N_("{x} is worth exactly {points} out of 100"),
    "<=": N_("{x} is worth at most {points} out of 100"),
}
# Each pair is a sentence that names no attribute, and the same sentence naming one.
_CHOSE = N_("Chose {a} over {b}"), N_("On {attribute}, chose {a} over {b}")
_SAME = N_("Found {a} about as good as {b}"), N_("On {attribute}, found {a} about as good as {b}")
_SKIPPED = N_("Skipped the choice between {a} and {b}"), N_("On {attribute}, skipped the choice between {a} and {b}")


def option(level: int, ranked_scale: RankedScale) -> str:
    """Return what stands on a level: its value, or else its alternatives. Level 0 is useless, whoever is on it."""
    return _in_words([level], meaning_of([level], ranked_scale), ranked_scale)[level]


def _meaning(part: Part | Question, ranked_scale: RankedScale) -> Meaning:
    """Return what the part's levels stood for when it was given."""
    return getattr(part, "about", None) or meaning_of(part.levels, ranked_scale)


def _amounts(meaning: Meaning, ranked_scale: RankedScale) -> list[str]:
    attribute = replace(ranked_scale.attribute, unit=meaning.unit) if meaning.unit else ranked_scale.attribute
    return [attribute.amount(value) for value in meaning.values or ()]


def _in_words(levels: Sequence[int], meaning: Meaning, ranked_scale: RankedScale) -> dict[int, str]:
    if meaning.values:
        return dict(zip(levels, _amounts(meaning, ranked_scale), strict=True))
    return {level: _named(level, names, ranked_scale) for level, names in zip(levels, meaning.holders, strict=True)}


def _named(level: int, names: Sequence[str], ranked_scale: RankedScale) -> str:
    if level == 0:
        return _useless_option(ranked_scale)
    if names:
        return listed(names, "or", most=_MOST_NAMES)
    if ranked_scale.alone:
        return ngettext(
            "an imagined item {count} place above nothing", "an imagined item {count} places above nothing", level
        )
    return ngettext(
        "an imagined option {count} place above useless", "an imagined option {count} places above useless", level
    )


def _useless_option(ranked_scale: RankedScale) -> str:
    attribute = ranked_scale.attribute
    if attribute.useless_description:
        return attribute.useless_description
    if ranked_scale.alone:
        return _("something that counts for nothing")
    return _("the worst imaginable {attribute}", attribute=attribute.name)


def useless_note(ranked_scale: RankedScale) -> str:
    """Return a line to go under `option(0, …)` that helps to picture it, by the worst real option above it."""
    if ranked_scale.values:
        return ranked_scale.attribute.useless_description or _("so poor that it is worth nothing")
    lowest = next((names for level, names in ranked_scale.holders.items() if level), ())
    if not lowest:
        return _("so poor that it is worth nothing")
    return _("worse than {names}, and worth nothing to you", names=listed(lowest, most=_MOST_NAMES))


def _a_chance(p: float) -> str:
    """Return "a 70% chance" or "an 80% chance"."""
    chance = percent(p)
    if re.match(r"8|1[18][.%]", chance):
        return _("an {percent} chance", percent=chance)
    return _("a {percent} chance", percent=chance)


def _lottery_options(question: Question | Answer, ranked_scale: RankedScale) -> tuple[str, str]:
    low, sure, high = _in_words(question.levels, _meaning(question, ranked_scale), ranked_scale).values()
    # Translators: {chance} is "a 70% chance".
    gamble = _("{chance} of {high} (otherwise {low})", chance=_a_chance(question.p), high=high, low=low)
    return _("{option} for certain", option=sure), gamble


def _features(meaning: Meaning, ranked_scale: RankedScale) -> list[str]:
    """Return what each level of a swing offers: "Price €950", or "Service like North's"."""
    attribute = ranked_scale.attribute.name
    if meaning.values:
        # Translators: an attribute with its value, as in "Price €950".
        return [_("{attribute} {amount}", attribute=attribute, amount=text) for text in _amounts(meaning, ranked_scale)]
    return [
        _("{attribute} like {name}'s", attribute=attribute, name=names[0])
        if len(names) == 1
        else _("{attribute} like that of {names}", attribute=attribute, names=listed(names, "or", most=_MOST_NAMES))
        for names in meaning.holders
    ]


def tradeoff_row(level: int, ranked_scale: RankedScale) -> str:
    """Return one row of a trade-off's card: "Price €950", or "Service like North's (your 1st)"."""
    (feature,) = _features(meaning_of([level], ranked_scale), ranked_scale)
    if ranked_scale.values:
        return feature
    better = sum(len(names) for other, names in ranked_scale.holders.items() if other > level)
    return _("{feature} (your {place})", feature=feature, place=ordinal(better + 1))


def options(question: AnyQuestion | AnyResponse, scales: Sequence[RankedScale]) -> tuple[str, str]:
    """Return options A and B of a question or an answer, given the list of each of its attributes.

    A lottery's are like "North for certain" and "an 83% chance of River (otherwise Metro)". A trade-off's are like
    "Price €950 with Service like North's".
    """
    if isinstance(question, Question | Answer):
        return _lottery_options(question, scales[0])
    assert isinstance(question, TradeOff), "a statement has no options"
    (first_low, first_high), (second_low, second_high) = (
        _features(_meaning(swing, scale), scale) for swing, scale in zip(question.swings, scales, strict=True)
    )
    # Translators: the two features of one option, as in "Price €950 with Battery 8 h".
    return _("{a} with {b}", a=first_high, b=second_low), _("{a} with {b}", a=first_low, b=second_high)


def options_of(study: "Study", expert: str, question: AnyQuestion) -> tuple[str, str]:
    """Return options A and B of a question that is put to this expert."""
    return options(question, [study.ranked_scale(expert, name) for name in question.attributes])


def describe(item: AnyResponse, *scales: RankedScale) -> str:
    """Return a response as one sentence without its full stop, given the list of each of its attributes."""
    if not isinstance(item, Answer | TradeOffAnswer):
        return _statement(item, scales[0])
    a, b = options(item, scales)[:: -1 if item.choice == item.CHOICES[1] else 1]
    alone, named = {"same": _SAME, "skip": _SKIPPED}.get(item.choice, _CHOSE)
    names_attribute = len(scales) == 1 and not scales[0].alone
    return _(named if names_attribute else alone, a=a, b=b, attribute=scales[0].attribute.name)


def _lottery(lottery: Lottery, options: Mapping[int, str]) -> str:
    if len(lottery) == 1:
        return _("{option} for certain", option=options[lottery[0][0]])
    # Translators: one outcome of a gamble, as in "70% North".
    outcomes = [_("{percent} {option}", percent=percent(p), option=options[level]) for level, p in lottery]
    return _("a gamble of {outcomes}", outcomes=listed(outcomes, most=len(lottery)))


def _statement(item: Statement, ranked_scale: RankedScale) -> str:
    meaning = _meaning(item, ranked_scale)
    options = _in_words(item.levels, meaning, ranked_scale)
    held = {level for level, names in zip(item.levels, meaning.holders, strict=True) if names}  # a name keeps its case
    attribute = None if ranked_scale.alone else ranked_scale.attribute.name

    def comparison(message: str, level: int, **values: object) -> str:
        statement = _(message, x=options[level] if level in held else capitalised(options[level]), **values)
        return _("{statement} on {attribute}", statement=statement, attribute=attribute) if attribute else statement

    def about_gambles(statement: str, subject: Lottery) -> str:
        if attribute:
            return _("On {attribute}, {statement}", attribute=attribute, statement=statement)
        return statement if len(subject) == 1 and subject[0][0] in held else capitalised(statement)

    match item:
        case Ratio():
            return comparison(_RATIOS[item.relation], item.x, factor=item.factor, y=options[item.y])
        case Difference():
            return comparison(_DIFFERENCES[item.relation], item.x, points=points(item.amount), y=options[item.y])
        case Bound():
            return comparison(_BOUNDS[item.relation], item.x, points=points(item.amount))
        case Between():
            gamble, low, high = _lottery(item.lottery, options), options[item.low], options[item.high]
            statement = _("{gamble} is worth between {low} and {high}", gamble=gamble, low=low, high=high)
            return about_gambles(statement, item.lottery)
        case Preference():
            better, worse = _lottery(item.better, options), _lottery(item.worse, options)
            return about_gambles(_("{a} is at least as good as {b}", a=better, b=worse), item.better)
        case Moment():
            if attribute is None:
                return _("A moment condition, with the bound {bound:g}", bound=item.amount)
            return _(
                "A moment condition on {attribute}, with the bound {bound:g}", attribute=attribute, bound=item.amount
            )
    assert_never(item)
