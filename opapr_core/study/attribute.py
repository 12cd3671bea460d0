"""An attribute: judged by each expert, or measured, with one value for each alternative that the panel shares."""

import re
from dataclasses import dataclass, field, fields
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from opapr_core.cache import cached_property
from opapr_core.study import limits
from opapr_core.study.expert import Item
from opapr_core.study.fields import ByName, Flag, FrozenDict, Number, Text, to_plain
from opapr_core.words.language import ENGLISH, isolated, local_number, use_language

Quantity = Annotated[Number, Field(ge=-limits.VALUE, le=limits.VALUE)]
_BEFORE_THE_NUMBER = frozenset("€$£¥₹₩₺₽₪₫₦₱฿") | {"US$", "A$", "C$", "R$"}
_PLURAL_UNITS = re.compile(
    r"^(?:(second|sec|minute|min|hour|hr|night|day|week|month|quarter|year|yr|mile|(?:kilo|centi|milli)?met(?:re|er)|"
    r"lit(?:re|er)|gallon|gram|kilo|kilogram|pound|lb|tonne|ton|acre|hectare|watt|degree|euro|dollar|point|star|seat|"
    r"room|bedroom|stop|site|unit|user|job|employee|core|port|time|año|día|hora|semana|minuto|punto)s|(inch|mes)es)\b",
    re.IGNORECASE,
)
"""Units that lose their plural after a 1. Any other is left as typed, since "Mbps" and "ms" are no plurals."""


def _without_blanks(values: Any) -> Any:
    """Drop each null, which is a missing value."""
    return {name: value for name, value in values.items() if value is not None} if isinstance(values, dict) else values


@dataclass(frozen=True)
class Attribute(Item):
    """With `values` and `better` it is measured, unless `judged` says that the values are only shown to the experts."""

    values: Annotated[ByName[Quantity], BeforeValidator(_without_blanks)] = field(default_factory=FrozenDict)
    better: Literal["higher", "lower"] | None = None
    unit: Text = field(default="", metadata={"label": "the unit", "longest": limits.UNIT})
    useless: Quantity | None = None
    judged: Flag = False
    notes: ByName[Text] = field(default_factory=FrozenDict)
    useless_description: Text = field(default="", metadata={"label": "the description of useless"})
    """The analyst's words for an option that is worth nothing here, such as "no support at all"."""
    limit: Quantity | None = None
    """The worst value that is acceptable. An alternative with a worse one is ruled out."""

    @property
    def measured(self) -> bool:
        return self.better is not None and not self.judged

    @cached_property
    def _unit_parts(self) -> tuple[str, str]:
        """The currency sign that goes before a number, and the rest of the unit: "£" and "pcm", for "£ pcm"."""
        sign = next((sign for sign in _BEFORE_THE_NUMBER if self.unit.startswith(sign)), "")
        return sign, self.unit.removeprefix(sign).strip()

    @property
    def sign(self) -> int:
        """Times a value, this gives a number that is higher for a better alternative."""
        return -1 if self.better == "lower" else 1

    @cached_property
    def best(self) -> float:
        return max(self.values.values(), key=lambda value: self.sign * value)

    @cached_property
    def default_useless(self) -> float:
        """One mean step beyond the worst value. Where higher is better and no value is negative, it stops at 0."""
        distinct = sorted(set(self.values.values()))
        step = (distinct[-1] - distinct[0]) / max(len(distinct) - 1, 1)
        if self.better == "lower":
            return distinct[-1] + step
        return max(distinct[0] - step, 0.0) if distinct[0] >= 0 else distinct[0] - step

    @property
    def effective_useless(self) -> float:
        """The value that is worth nothing."""
        return self.default_useless if self.useless is None else self.useless

    @cached_property
    def ranking(self) -> FrozenDict[str, float]:
        """The ranks that the values give. An alternative at or beyond the useless value has none, like one skipped."""
        if len(set(self.values.values())) == 1:
            return FrozenDict(dict.fromkeys(self.values, 1.0))
        merits = {name: self.sign * value for name, value in self.values.items()}
        place = {merit: n for n, merit in enumerate(sorted(set(merits.values()), reverse=True), 1)}
        nothing = self.sign * self.effective_useless
        return FrozenDict({name: float(place[merit]) for name, merit in merits.items() if merit > nothing})

    @cached_property
    def _decimals(self) -> int:
        """As many as the values were typed with, but no more than tell them apart once five figures are shown."""
        values = {value for value in (*self.values.values(), self.limit) if value is not None}
        for count in range(15):
            rounded = {round(value, count) for value in values}
            has_five_figures = all(abs(value) * 10**count >= 10_000 for value in values if round(value, count) != value)
            is_typed = all(round(value, count + 2) == value for value in values)
            if rounded == values or (has_five_figures and not is_typed and len(rounded) == len(values)):
                return count
        return 15

    def number(self, value: float) -> str:
        """Write a value or a difference. One that nobody typed is rounded like those that somebody did."""
        decimals = self._decimals
        if value not in self.values.values() and abs(value) * 10**decimals < 100:
            decimals += 1 if abs(value) * 10**decimals >= 1 else 3
        could_be_a_year = not self.unit and abs(value) < 10_000
        text = f"{round(value, decimals) + 0.0:{'' if could_be_a_year else ','}.{decimals}f}"
        whole, _, fraction = text.partition(".")
        fraction = fraction.rstrip("0")
        if fraction and self._unit_parts[0]:
            fraction = fraction.ljust(2, "0")
        return local_number(f"{whole}.{fraction}" if fraction else whole)

    def amount(self, value: float) -> str:
        """Write a value with its unit: €1,240, £950 pcm, 12% or 5 h."""
        sign, unit = self._unit_parts
        number = self.number(value)
        if number.lstrip("-") == "1":
            unit = _PLURAL_UNITS.sub(lambda plural: plural[1] or plural[2], unit)
        if sign:
            number = f"-{sign}{self.number(-value)}" if value < 0 else sign + number
        is_attached = unit in ("", "%", "°") or (sign and (unit[0] == "/" or unit in ("k", "K", "m", "M", "bn")))
        return number + unit if is_attached else f"{number} {unit}"

    def why_ruled_out(self, alternative: str) -> str:
        """Return how an alternative's value breaks the limit, or an empty text if it does not."""
        value = self.values.get(alternative)
        if self.limit is None or value is None or self.sign * value >= self.sign * self.limit:
            return ""
        with use_language(ENGLISH):  # the study keeps this text, whoever's page asked for it first
            name, amount, limit = map(isolated, (self.name, self.amount(value), self.amount(self.limit)))
        return f"{name} is {amount}, {'below' if self.sign > 0 else 'above'} the limit of {limit}"

    def fact(self, alternative: str) -> str:
        """Return an alternative's value and its note on one line, which is empty if there is neither."""
        value = self.amount(self.values[alternative]) if alternative in self.values else ""
        return " · ".join(filter(None, [value, self.notes.get(alternative, "")]))


FACTS = {key.name: key for key in fields(Attribute) if key.name not in {own.name for own in fields(Item)}}
"""The fields that an attribute has beyond its name, description and group. A text's metadata may limit its length."""
PER_ALTERNATIVE = "values", "notes"
"""Those of them that hold one entry for each alternative."""


def facts_of(item: Item) -> dict[str, Any]:
    """Return an attribute's or an alternative's keys as plain data, but for its name, description and group."""
    return {key: value for key, value in to_plain(item).items() if key not in {own.name for own in fields(Item)}}
