"""Answers and statements in plain words, in the current language, with names and values in place of levels."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, assert_never

from opapr_core.study.attribute import Attribute
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import (
    Answer,
    Between,
    Bound,
    Difference,
    Lottery,
    Moment,
    Preference,
    Question,
    Ratio,
    Response,
    SetAside,
)
from opapr_core.study.tradeoffs import SetAsideTradeOff, SwingMeaning, TradeOff, TradeOffAnswer
from opapr_core.words.language import N_, _, ngettext
from opapr_core.words.phrases import capitalised, listed, ordinal, percent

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
    ">=": N_("{x} is worth at least {points:g} points out of 100 more than {y}"),
    "=": N_("{x} is worth exactly {points:g} points out of 100 more than {y}"),
    "<=": N_("{x} is worth at most {points:g} points out of 100 more than {y}"),
}
_BOUNDS = {
    ">=": N_("{x} is worth at least {points:g} points out of 100"),
    "=": N_("{x} is worth exactly {points:g} points out of 100"),
    "<=": N_("{x} is worth at most {points:g} points out of 100"),
}
# Each pair is a sentence that names no attribute, and the same sentence naming one.
_CHOSE = N_("Chose {a} over {b}"), N_("On {attribute}, chose {a} over {b}")
_SAME = N_("Found {a} about as good as {b}"), N_("On {attribute}, found {a} about as good as {b}")
_SKIPPED = N_("Skipped the choice between {a} and {b}"), N_("On {attribute}, skipped the choice between {a} and {b}")


def option(level: int, ranked_scale: RankedScale) -> str:
    """What stands on a level: its value, or else its alternatives. Level 0 is useless, whoever was left unranked."""
    if ranked_scale.values:
        return ranked_scale.attribute.amount(ranked_scale.values[level])
    return _named(level, ranked_scale.holders.get(level, ()), ranked_scale)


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
    """A line to go under `option(0, …)` that helps the expert to picture it, by the worst real option above it."""
    if ranked_scale.values:
        return ranked_scale.attribute.useless_description or _("so poor that it is worth nothing")
    lowest = next((names for level, names in ranked_scale.holders.items() if level), ())
    if not lowest:
        return _("so poor that it is worth nothing")
    return _("worse than {names}, and worth nothing to you", names=listed(lowest, most=_MOST_NAMES))


def _a_chance(p: float) -> str:
    """A 70% chance; an 80% chance."""
    chance = percent(p)
    if re.match(r"8|1[18][.%]", chance):
        return _("an {percent} chance", percent=chance)
    return _("a {percent} chance", percent=chance)


def lottery_options(question: Question | Answer, ranked_scale: RankedScale) -> tuple[str, str]:
    """A lottery's two sides: "North for certain", and "an 83% chance of River (otherwise Metro)"."""
    return _lottery_options(question, {level: option(level, ranked_scale) for level in question.levels})


def _lottery_options(question: Question | Answer, options: Mapping[int, str]) -> tuple[str, str]:
    low, sure, high = (options[level] for level in question.levels)
    # Translators: {chance} is "a 70% chance".
    gamble = _("{chance} of {high} (otherwise {low})", chance=_a_chance(question.p), high=high, low=low)
    return _("{option} for certain", option=sure), gamble


def describe(item: Response, ranked_scale: RankedScale) -> str:
    """An answer to a lottery, or a statement, as one sentence without its full stop."""
    options = {level: option(level, ranked_scale) for level in item.levels}
    return _sentence(item, options, {level for level in ranked_scale.holders if level}, ranked_scale)


def describe_set_aside(entry: SetAside, ranked_scale: RankedScale) -> str:
    """As `describe`, in the names or the values that the item had when it was set aside."""
    holders = dict(zip(entry.item.levels, entry.holders, strict=True))
    if entry.values is None:
        options = {level: _named(level, names, ranked_scale) for level, names in holders.items()}
    else:
        options = dict(zip(entry.item.levels, map(ranked_scale.attribute.amount, entry.values), strict=True))
    return _sentence(entry.item, options, {level for level, names in holders.items() if names}, ranked_scale)


def _choice(choice: str, first: str, second: str, attribute: str | None = None) -> str:
    """What was answered to a lottery or a trade-off, whose two sides are `first` and `second`."""
    alone, named = {"same": _SAME, "skip": _SKIPPED}.get(choice, _CHOSE)
    a, b = (second, first) if choice in ("gamble", "second") else (first, second)
    return _(alone if attribute is None else named, a=a, b=b, attribute=attribute)


def _lottery(lottery: Lottery, options: Mapping[int, str]) -> str:
    if len(lottery) == 1:
        return _("{option} for certain", option=options[lottery[0][0]])
    # Translators: one outcome of a gamble, as in "70% North".
    outcomes = [_("{percent} {option}", percent=percent(p), option=options[level]) for level, p in lottery]
    return _("a gamble of {outcomes}", outcomes=listed(outcomes, most=len(lottery)))


def _sentence(item: Response, options: Mapping[int, str], held: Collection[int], ranked_scale: RankedScale) -> str:
    """`held` has the levels whose option is the user's own name, which keeps its case."""
    attribute = None if ranked_scale.alone else ranked_scale.attribute.name

    def comparison(message: str, level: int, **values: object) -> str:
        statement = _(message, x=options[level] if level in held else capitalised(options[level]), **values)
        return _("{statement} on {attribute}", statement=statement, attribute=attribute) if attribute else statement

    def about_gambles(statement: str, subject: Lottery) -> str:
        if attribute:
            return _("On {attribute}, {statement}", attribute=attribute, statement=statement)
        return statement if len(subject) == 1 and subject[0][0] in held else capitalised(statement)

    match item:
        case Answer():
            return _choice(item.choice, *_lottery_options(item, options), attribute)
        case Ratio():
            return comparison(_RATIOS[item.relation], item.x, factor=item.factor, y=options[item.y])
        case Difference():
            return comparison(_DIFFERENCES[item.relation], item.x, points=item.amount * 100, y=options[item.y])
        case Bound():
            return comparison(_BOUNDS[item.relation], item.x, points=item.amount * 100)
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


def _feature(attribute: Attribute, names: Sequence[str], value: float | None) -> str:
    if value is not None:
        # Translators: an attribute with its value, as in "Price €950".
        return _("{attribute} {amount}", attribute=attribute.name, amount=attribute.amount(value))
    if len(names) == 1:
        return _("{attribute} like {name}'s", attribute=attribute.name, name=names[0])
    return _("{attribute} like that of {names}", attribute=attribute.name, names=listed(names, "or", most=_MOST_NAMES))


def _feature_at(level: int, ranked_scale: RankedScale) -> str:
    value = ranked_scale.values[level] if ranked_scale.values else None
    return _feature(ranked_scale.attribute, ranked_scale.holders[level], value)


def tradeoff_row(level: int, ranked_scale: RankedScale) -> str:
    """One row of a trade-off's card, said to its expert: "Price €950", or "Service like North's (your 1st)"."""
    feature = _feature_at(level, ranked_scale)
    if ranked_scale.values:
        return feature
    return _("{feature} (your {place})", feature=feature, place=ordinal(ranked_scale.scale.size + 1 - level))


def _crossed(first: Sequence[str], second: Sequence[str]) -> tuple[str, str]:
    """The two options, from the low and the high end of each swing."""
    (first_low, first_high), (second_low, second_high) = first, second
    # Translators: the two features of one option, as in "Price €950 with Battery 8 h".
    return _("{a} with {b}", a=first_high, b=second_low), _("{a} with {b}", a=first_low, b=second_high)


def tradeoff_options(study: "Study", expert: str, tradeoff: TradeOff | TradeOffAnswer) -> tuple[str, str]:
    """The options called `first` and `second`, each like "Price €950 with Service like North's"."""
    first, second = (
        [_feature_at(level, study.ranked_scale(expert, swing.attribute)) for level in swing.levels]
        for swing in tradeoff.swings
    )
    return _crossed(first, second)


def describe_tradeoff(study: "Study", expert: str, answer: TradeOffAnswer) -> str:
    """An expert's answer to a trade-off, as one sentence without its full stop."""
    return _choice(answer.choice, *tradeoff_options(study, expert, answer))


def describe_set_aside_tradeoff(study: "Study", entry: SetAsideTradeOff) -> str:
    """As `describe_tradeoff`, in the names or the values that it had when it was set aside."""

    def ends(attribute: str, meaning: SwingMeaning) -> list[str]:
        pairs = zip(meaning.holders, meaning.values or (None, None), strict=True)
        return [_feature(study.attribute(attribute), names, value) for names, value in pairs]

    answer = entry.answer
    options = _crossed(ends(answer.first.attribute, entry.first), ends(answer.second.attribute, entry.second))
    return _choice(answer.choice, *options)
