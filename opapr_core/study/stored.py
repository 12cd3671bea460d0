"""An expert's responses of every kind as one list, and the keys of a study file that hold each kind.

This is the only module that knows where a kind of response is kept. Every edit works on the one list.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

from opapr_core.study.expert import Expert
from opapr_core.study.fields import FrozenDict
from opapr_core.study.responses import Answer, Choice, Meaning, Part, Question, Response, SetAside
from opapr_core.study.tradeoffs import SetAsideTradeOff, TradeOff, TradeOffAnswer, TradeOffChoice

AnyQuestion = Question | TradeOff
AnyChoice = Choice | TradeOffChoice
AnyResponse = Response | TradeOffAnswer


@dataclass(frozen=True)
class StoredResponse:
    """A response, with the attribute of each of its parts. `set_aside` is the reason, if it was set aside."""

    attributes: tuple[str, ...]
    item: AnyResponse
    set_aside: str | None = None

    @property
    def parts(self) -> list[tuple[str, Part]]:
        return list(zip(self.attributes, self.item.parts, strict=True))

    @property
    def notes(self) -> list[Meaning]:
        """What the levels stood for, in each part that has moved or was set aside."""
        return [part.about for part in self.item.parts if part.about]

    def with_each_part(self, change: Callable[[str, Part], Part]) -> Self:
        """Return the response with `change` applied to each part, which it gets with the part's attribute."""
        return replace(self, item=self.item.with_parts([change(name, part) for name, part in self.parts]))

    def with_each_note(self, change: Callable[[Meaning], Meaning | None]) -> Self:
        """Return the response with `change` applied to each of its `notes`."""
        return self.with_each_part(lambda _, part: replace(part, about=change(part.about)) if part.about else part)

    def overtaken(self) -> Self:
        """Return the response, marked so that it stays soft if it has moved."""
        return self.with_each_note(lambda about: replace(about, overtaken=True))

    def renamed(self, attributes: Mapping[str, str]) -> Self:
        """Return the response with its attributes' new names, given old name → new name."""
        item = self.item.renamed(attributes) if isinstance(self.item, TradeOff) else self.item
        return replace(self, attributes=tuple(attributes[name] for name in self.attributes), item=item)


def stored_responses(expert: Expert) -> Iterator[StoredResponse]:
    """Yield all that the expert has said, with what is set aside last."""
    for by_attribute in (expert.statements, expert.answers):
        for attribute, items in by_attribute.items():
            yield from (StoredResponse((attribute,), item) for item in items)
    yield from (StoredResponse(answer.attributes, answer) for answer in expert.tradeoffs)
    for attribute, entries in expert.set_aside.items():
        for entry in entries:
            about = Meaning(**{key.name: getattr(entry, key.name) for key in fields(Meaning)})
            item: Any = entry.answer or entry.statement
            yield StoredResponse((attribute,), replace(item, about=about), entry.reason)
    for aside in expert.set_aside_tradeoffs:
        swings = replace(aside.answer.first, about=aside.first), replace(aside.answer.second, about=aside.second)
        yield StoredResponse(aside.answer.attributes, aside.answer.with_parts(swings), aside.reason)


def _as_in_a_file(response: StoredResponse) -> tuple[str, Any]:
    """Return the key of an expert that holds the response, and the entry that stands for the response there."""
    kind = "answer" if isinstance(response.item, Answer) else "statement"
    if response.set_aside is None:
        return "tradeoffs" if isinstance(response.item, TradeOff) else f"{kind}s", response.item
    bare: Any = response.with_each_note(lambda _: None).item
    if isinstance(bare, TradeOffAnswer):
        return "set_aside_tradeoffs", SetAsideTradeOff(response.set_aside, bare, *response.notes)
    return "set_aside", SetAside(reason=response.set_aside, **{kind: bare}, **vars(response.notes[0]))


def with_responses(expert: Expert, responses: Iterable[StoredResponse]) -> Expert:
    """Return the expert with these responses in place of all their own."""
    by_curve: dict[str, dict[str, tuple[Any, ...]]] = {"answers": {}, "statements": {}, "set_aside": {}}
    keys: dict[str, Any] = {"tradeoffs": (), "set_aside_tradeoffs": ()}
    for response in responses:
        key, entry = _as_in_a_file(response)
        holder, name = (by_curve[key], response.attributes[0]) if key in by_curve else (keys, key)
        holder[name] = (*holder.get(name, ()), entry)
    keys |= {key: FrozenDict(entries) for key, entries in by_curve.items()}
    return replace(expert, **keys)


def with_added(responses: Iterable[StoredResponse], new: StoredResponse) -> list[StoredResponse]:
    """Return the responses with a new one, which overtakes those on the same attributes that have moved.

    The expert was free to contradict a moved response, so undoing the edit must not make that one firm again.
    """
    subject = set(new.attributes)
    earlier = [
        old.overtaken() if old.notes and old.set_aside is None and set(old.attributes) == subject else old
        for old in responses
    ]
    return [*earlier, new]
