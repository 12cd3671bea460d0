"""Which of an expert's responses count, and why the others do not. This is never stored, but derived."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from opapr_core.cache import cached
from opapr_core.study import descriptions
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import Expert
from opapr_core.study.fields import FrozenDict
from opapr_core.study.placement import on_present_levels, what_changed
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.stored import AnyChoice, AnyResponse, StoredResponse, stored_responses, with_responses
from opapr_core.words.language import N_, _

if TYPE_CHECKING:
    from opapr_core.study.study import Study

_SKIPPED, _ANSWERED_AGAIN = N_("The attribute was skipped"), N_("The question was answered again")


@dataclass(frozen=True)
class GivenResponse:
    """An answer to a lottery, a trade-off or a statement, as it stands in a study. Get them from `Study.responses`."""

    study: "Study" = field(compare=False, repr=False)
    expert: str
    stored: StoredResponse
    current: AnyResponse | None
    """The response on today's levels, or None if it has no place there."""
    misfit: str = ""
    """Why the response would not count even if it were not set aside, untranslated."""
    obstacle: str | None = None
    """The same as a sentence on why it cannot be restored, or None if it can."""

    @property
    def attributes(self) -> tuple[str, ...]:
        return self.stored.attributes

    @property
    def is_set_aside(self) -> bool:
        return self.stored.set_aside is not None

    @property
    def counts(self) -> bool:
        return not self.misfit and not self.is_set_aside

    @property
    def reason(self) -> str:
        """Why the response does not count, in the current language and without a full stop. Empty if it counts."""
        reason = self.stored.set_aside or self.misfit
        return reason and _(reason)

    @property
    def noun(self) -> str:
        """The name of its kind, in English."""
        return self.stored.item.NOUN

    @property
    def is_answer(self) -> bool:
        return bool(self.choices)

    @property
    def purpose(self) -> str:
        """`standard`, `check` or `adaptive`."""
        item = self.stored.item
        return "check" if getattr(item, "check", False) else "adaptive" if getattr(item, "soft", False) else "standard"

    @property
    def choices(self) -> tuple[AnyChoice, ...]:
        """What is stored for option A, for option B, for "about the same" and for a skip. A statement has none."""
        return self.stored.item.CHOICES

    @property
    def choice(self) -> str:
        return self.stored.item.choice

    @property
    def chosen(self) -> int:
        """The position of an answer's `choice` in `choices`."""
        return self.choices.index(self.choice)

    @property
    def options(self) -> tuple[str, ...]:
        """Options A and B in words. A statement has none."""
        return descriptions.options(self.stored.item, self._scales) if self.is_answer else ()

    @property
    def text(self) -> str:
        """One sentence without its full stop, in the names or the values that the response was given in."""
        return descriptions.describe(self.stored.item, *self._scales)

    @property
    def question_key(self) -> Hashable:
        """A value that two answers share if they are to the same question today. None if there is no such question."""
        if self.current is None or not self.is_answer:
            return None
        levels = frozenset(zip(self.attributes, (part.levels for part in self.current.parts), strict=True))
        return levels, getattr(self.current, "p", None)

    @property
    def _scales(self) -> list[RankedScale]:
        return [self.study.ranked_scale(self.expert, name) for name in self.attributes]


def _placed(study: "Study", expert: str, stored: StoredResponse, scales: Mapping[str, RankedScale]) -> GivenResponse:
    parts = []
    for name, part in stored.parts:
        try:
            parts.append(on_present_levels(part, scales[name]) if part.about else part)
        except StudyError as error:
            return GivenResponse(study, expert, stored, None, what_changed(part, scales[name]), str(error))
    return GivenResponse(study, expert, stored, stored.item.with_parts(parts) if stored.notes else stored.item)


def _on_todays_lists(study: "Study", expert: str) -> list[GivenResponse]:
    """Return the responses in their stored order, whether or not their attributes are ranked."""
    stored = list(stored_responses(study.expert(expert)))
    scales = study.ranked_scales(expert) if any(response.notes for response in stored) else {}
    responses = [_placed(study, expert, response, scales) for response in stored]
    oldest_first = sorted(responses, key=lambda given: given.stored.item.step)
    last_step = {given.question_key: given.stored.item.step for given in oldest_first if given.counts}

    def is_answered_again(given: GivenResponse) -> bool:
        came_back = given.is_set_aside or any(about.overtaken for about in given.stored.notes)
        return came_back and bool(given.question_key) and last_step.get(given.question_key, 0) > given.stored.item.step

    obstacle = _("This cannot be restored: the question was answered again.")
    return [
        replace(given, misfit=_ANSWERED_AGAIN, obstacle=obstacle) if is_answered_again(given) else given
        for given in responses
    ]


def given_responses(study: "Study", expert: str) -> tuple[GivenResponse, ...]:
    """Return all that the expert has said: the statements, and then the answers, oldest first."""
    ranked = set(study.ranked_attributes(expert))

    def unless_skipped(given: GivenResponse) -> GivenResponse:
        skipped = [name for name in given.attributes if name not in ranked]
        if given.misfit or not skipped:
            return given
        obstacle = _("This cannot be restored until {name} is ranked.", name=skipped[0])
        return replace(given, misfit=_SKIPPED, obstacle=obstacle)

    responses = map(unless_skipped, _on_todays_lists(study, expert))
    return tuple(sorted(responses, key=lambda given: (given.is_answer, given.stored.item.step)))


@cached
def counting_expert(alone: "Study") -> Expert:
    """Return the only expert of a study as the engine reads them. `Study.counting` says how that is."""
    (person,) = alone.experts
    responses = [
        replace(given.stored, item=given.current) if given.current and given.counts else given.stored
        for given in _on_todays_lists(alone, person.name)
        if given.counts or given.is_set_aside
    ]
    pending = alone.pending_attributes(person.name)
    ranks = FrozenDict({name: rank for name, rank in person.attribute_ranks.items() if name not in pending})
    return replace(with_responses(person, responses), attribute_ranks=ranks)
