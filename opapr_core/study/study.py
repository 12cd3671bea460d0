"""The study: an immutable, validated record of the experts' rankings and responses, and the settings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar, cast

from opapr_core.cache import cached_property
from opapr_core.display import Displayed
from opapr_core.study import ranks, versions
from opapr_core.study.counting import GivenResponse, counting_expert, given_responses
from opapr_core.study.decision import Decision, position_of
from opapr_core.study.editing import carrying
from opapr_core.study.errors import StudyError, raise_problems
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert
from opapr_core.study.fields import Flag, FrozenDict, Text, to_plain
from opapr_core.study.groups import GroupedRanks
from opapr_core.study.ranked_scale import RankedScale, holders_of
from opapr_core.study.responses import Statement
from opapr_core.study.settings import Elicitation, Model, named_by_attribute
from opapr_core.study.stored import AnyChoice, AnyQuestion, StoredResponse, stored_responses, with_added, with_responses
from opapr_core.study.tradeoffs import TradeOffAnswer
from opapr_core.study.validation import group_rules, rules
from opapr_core.study.validation.ranking_rules import checked_answer, ranking_problems
from opapr_core.study.validation.schema import parse, quoted
from opapr_core.words.phrases import counted

T = TypeVar("T")


@dataclass(frozen=True)
class Study(Decision, Displayed):
    """Make one with `load_study` or `Study.from_dict`, which validate. Each `with_...` returns a new study."""

    experts: tuple[Expert, ...]
    elicitation: Elicitation = field(default_factory=Elicitation)
    model: Model = field(default_factory=Model)
    brief: Text = ""
    """What the experts read first."""
    doubts: tuple[Text, ...] = ()
    """Sentences on how an imported file was read, which nobody has confirmed."""
    language: Text = "en"
    """Of the experts' pages: a language's code, or `auto` for the browser's."""
    closed: Flag = False
    """Whether the analyst has stopped waiting for the experts who have not submitted."""

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Read a study file's data.

        Args:
            data: in any released format.

        Returns:
            The study.

        Raises:
            StudyError: with every problem that the data has.
        """
        if not isinstance(data, Mapping):
            raise StudyError('A study is a JSON object with "format", "title", "attributes" and so on.')
        problems = versions.format_problems(data.get("format"))
        raise_problems(rules.size_problems(data))
        body = {key: value for key, value in data.items() if key != "format"}
        attributes = list(rules.names_in(body, "attributes"))
        if "model" in body:
            body["model"] = named_by_attribute(body["model"], attributes)
        if isinstance(body.get("experts"), list | tuple):
            body["experts"] = [named_by_attribute(expert, attributes) for expert in body["experts"]]
        if group_rules.has_grouped_items(body) and isinstance(model := body.get("model", {}), Mapping):
            body["model"] = {"method": "classic", **model}
        if body.get("experts") in ([], ()) and data.get("format") in (1, 2):
            problems.append("The study needs at least 1 expert.")
        study = cast(Self, parse(cls, body, [*problems, *rules.study_problems(body)]))
        raise_problems(problem for expert in study.experts for problem in ranking_problems(study, expert))
        return study._with_only_members_ranked() if study.groups and not study.is_one_list else study

    def _with_only_members_ranked(self) -> Self:
        """Give the only attribute of a ranked group rank 1 there, whether or not a file says so."""

        def filled(expert: Expert) -> Expert:
            groups = (group for group in expert.group_ranks if group not in expert.unseen_groups)
            alone = {self.groups[group][0]: 1.0 for group in groups if len(self.groups[group]) == 1}
            missing = {name: rank for name, rank in alone.items() if name not in expert.attribute_ranks}
            return replace(expert, attribute_ranks=FrozenDict({**expert.attribute_ranks, **missing}))

        return replace(self, experts=tuple(map(filled, self.experts)))

    def to_dict(self) -> dict[str, Any]:
        """Return the study file's data. Settings are written in full, so that the file explains itself."""
        version = versions.oldest_format(self)
        settings = {key: to_plain(getattr(self, key), defaults=True) for key in ("elicitation", "model")}
        settings["elicitation"] = {
            key: value for key, value in settings["elicitation"].items() if versions.FIRST_FORMAT.get(key, 1) <= version
        }
        return {"format": version, **to_plain(self), **settings}

    def __repr__(self) -> str:
        sizes = counted(len(self.experts), "expert"), counted(len(self.attributes), "attribute")
        return f"<Study {self.title!r}: {', '.join(sizes)}, {self.size} alternatives>"

    @cached_property
    def expert_names(self) -> tuple[str, ...]:
        return tuple(expert.name for expert in self.experts)

    @cached_property
    def _experts_by_name(self) -> dict[str, Expert]:
        return {expert.name: expert for expert in self.experts}

    @property
    def has_lotteries(self) -> bool:
        """Whether experts are asked any."""
        return self.elicitation.questions + self.elicitation.adaptive > 0 and not self.has_grouped_items

    @property
    def outstanding(self) -> tuple[str, ...]:
        """The experts who have not submitted their rankings, and so count in no result."""
        return tuple(expert.name for expert in self.experts if not expert.submitted)

    @property
    def awaited(self) -> tuple[str, ...]:
        """The experts whose rankings are still to come, which makes a result provisional. None in a closed study."""
        return () if self.closed else self.outstanding

    @cached_property
    def unplaced(self) -> Mapping[str, tuple[str, ...]]:
        """By expert who counts meanwhile, the new alternatives, attributes and groups that they have yet to place."""

        def names(expert: Expert) -> tuple[str, ...]:
            ranked = [ATTRIBUTE_LIST, *self.ranked_attributes(expert.name)]
            lists = [name for name in ranked if name not in self.measured_names]
            entries = [entry for name in lists for entry in self.to_place(expert.name, name)]
            return tuple(dict.fromkeys([*entries, *expert.unseen_groups, *self.pending_attributes(expert.name)]))

        waiting = {e.name: names(e) for e in self.experts if e.submitted and (e.reopened or e.unseen)}
        return FrozenDict({expert: entries for expert, entries in waiting.items() if entries})

    @property
    def is_provisional(self) -> bool:
        """Whether a result may still change because someone has yet to rank, or to place something new."""
        return not self.closed and bool(self.outstanding or self.unplaced)

    @property
    def is_solo(self) -> bool:
        """Whether one person decides. Sentences then have no need of their name."""
        return len(self.experts) == 1

    def expert(self, name: str) -> Expert:
        found = self._experts_by_name.get(name) if isinstance(name, str) else None
        return found or self.experts[position_of(name, self.expert_names, "experts")]

    def lipschitz(self, expert: str) -> float:
        """Return G for this expert's curves."""
        own = self.expert(expert).lipschitz
        return self.elicitation.lipschitz if own is None else own

    def member_ranks(self, expert: str) -> Mapping[str, float]:
        """Return the expert's ranks of what can be put in groups, as they gave them."""
        return (
            self.ranking(expert, self.attribute_names[0]) if self.is_one_list else self.expert(expert).attribute_ranks
        )

    def unseen(self, expert: str, list_name: str) -> tuple[str, ...]:
        """Return the entries of one of the expert's lists that they have not seen, and so have no opinion of."""
        person = self.expert(expert)
        ranked = person.attribute_ranks if list_name == ATTRIBUTE_LIST else person.alternative_ranks.get(list_name, {})
        return tuple(name for name in person.unseen.get(list_name, ()) if name not in ranked)

    def to_place(self, expert: str, list_name: str) -> tuple[str, ...]:
        """Return the `unseen` entries that the expert is asked to place: all that are not ruled out."""
        ruled_out = () if list_name == ATTRIBUTE_LIST else self.ruled_out
        return tuple(name for name in self.unseen(expert, list_name) if name not in ruled_out)

    def pending_attributes(self, expert: str) -> list[str]:
        """Return the attributes that count as skipped until the expert has ranked the alternatives on them."""
        person = self.expert(expert)
        reopened = [name for name in person.reopened if name in person.attribute_ranks and not self.is_one_list]
        return [name for name in reopened if not self.ranking(expert, name)]

    def grouped_ranks(self, expert: str) -> GroupedRanks:
        """Return the expert's ranks of the groups, and of the members within each."""
        unknown = self.unknown(expert, self.attribute_names[0]) if self.is_one_list else ()
        group_ranks, pending = self.expert(expert).group_ranks, self.pending_attributes(expert)
        return GroupedRanks.of(self.groups, group_ranks, self.member_ranks(expert), unknown, pending)

    def ranked_attributes(self, expert: str) -> list[str]:
        """Return the attributes that the expert did not skip, most important first. With groups, group by group."""
        if self.groups and not self.is_one_list:
            return self.grouped_ranks(expert).in_order()
        tiers = ranks.tiers(self.expert(expert).attribute_ranks, self.attribute_names)
        pending = self.pending_attributes(expert)
        return [name for tier in tiers for name in tier if name not in pending]

    def has_rankings(self, expert: str) -> bool:
        """Return True if the expert has ranked enough to give some alternative a weight."""
        if self.has_grouped_items:
            return bool(self.grouped_ranks(expert).groups)
        return any(self.ranking(expert, name) for name in self.ranked_attributes(expert))

    def responses(self, expert: str) -> tuple[GivenResponse, ...]:
        """Return all that the expert has said, with whether each counts: statements, then answers, oldest first."""
        return given_responses(self, expert)

    def counting(self, expert: str) -> Expert:
        """Return the expert as the engine reads them: with only the responses that fit, on today's levels."""
        person = self.expert(expert)
        if not (person.has_moved_responses or person.reopened):
            return person
        return self.derived(("counting", expert), lambda: counting_expert(self.with_only(person)))

    def tradeoffs(self, expert: str) -> tuple[TradeOffAnswer, ...]:
        """Return the expert's trade-offs that count, on today's levels."""
        given = self.counting(expert).tradeoffs
        ranked = set(self.ranked_attributes(expert)) if given else set()
        return tuple(answer for answer in given if ranked.issuperset(answer.attributes))

    @cached_property
    def counted(self) -> int:
        """How many answers of all kinds count, skips included."""
        submitted = [expert.name for expert in self.experts if expert.submitted]
        lotteries = (
            self.counting(name).answers.get(on, ()) for name in submitted for on in self.ranked_attributes(name)
        )
        return sum(map(len, (*lotteries, *map(self.tradeoffs, submitted))))

    def ranking(self, expert: str, attribute: str) -> Mapping[str, float]:
        """Return the alternatives' ranks: the expert's own, or those that a measured attribute's values give."""
        found = self.attribute(attribute)
        return found.ranking if found.measured else self.expert(expert).alternative_ranks.get(attribute, FrozenDict())

    def unknown(self, expert: str, attribute: str) -> tuple[str, ...]:
        """Return the alternatives that have no measured value, or that the expert cannot judge or has not seen."""
        found = self.attribute(attribute)
        if found.measured:
            return tuple(name for name in self.alternative_names if name not in found.values)
        names = {*self.expert(expert).unknown.get(attribute, ()), *self.unseen(expert, attribute)}
        return tuple(name for name in self.alternative_names if name in names) if names else ()

    def ranked_scale(self, expert: str, attribute: str) -> RankedScale:
        """Return the expert's list on one attribute: who stands on each level, and where the levels lie."""
        return self.derived(("ranked scale", expert, attribute), lambda: self._ranked_scale(expert, attribute))

    def _ranked_scale(self, expert: str, attribute: str) -> RankedScale:
        unknown = self.unknown(expert, attribute)
        known = [name for name in self.alternative_names if name not in unknown]
        holders = holders_of(self.ranking(expert, attribute), known, self.size)
        return RankedScale(self.attribute(attribute), self.scale(attribute), holders, unknown, self.is_one_list)

    def ranked_scales(self, expert: str) -> dict[str, RankedScale]:
        """Return the `ranked_scale` of every attribute."""
        return {name: self.ranked_scale(expert, name) for name in self.attribute_names}

    def holders(self, expert: str, attribute: str) -> Mapping[int, tuple[str, ...]]:
        """Return the alternatives on each level that holds any, lowest level first. Unranked ones are on level 0."""
        return self.ranked_scale(expert, attribute).holders

    def with_model(self, **changes: Any) -> Self:
        """Change stage two's settings.

        Args:
            **changes: keys of the study file's `model`.

        Returns:
            The new study.

        Raises:
            StudyError: a key or its value is not valid.
        """
        data = named_by_attribute({**to_plain(self.model), **to_plain(changes)}, self.attribute_names)
        model = parse(Model, data, rules.model_problems(data, self.attribute_names), "Model")
        if self.has_grouped_items and model.method == "robust":
            raise StudyError(group_rules.ROBUST_REFUSED)
        study = replace(self, model=model)
        vars(study)["_derived"] = self._derived
        return study

    def with_elicitation(self, **changes: Any) -> Self:
        """Change how questions are asked.

        Args:
            **changes: keys of the study file's `elicitation`.

        Returns:
            The new study.

        Raises:
            StudyError: a key or its value is not valid.
        """
        data = {**to_plain(self.elicitation), **to_plain(changes)}
        problems = rules.lipschitz_problems("Elicitation", data.get("lipschitz"), self.size)
        settings = parse(Elicitation, data, problems, "Elicitation")
        if settings == self.elicitation:
            return self
        # Whoever was told to stop was told so under the old settings.
        experts = tuple(replace(e, finished=False) if e.finished else e for e in self.experts)
        return replace(self, elicitation=settings, experts=experts)

    def with_expert(self, expert: str, /, **changes: Any) -> Self:
        """Change some keys of one expert.

        Args:
            expert: the expert's name.
            **changes: keys of an expert in the study file, such as their own `lipschitz`, `delta` or `gamma`.

        Returns:
            The new study.

        Raises:
            StudyError: a key is not valid, or a new ranking would change what the expert's answers mean.
        """
        if "name" in changes:
            raise StudyError("with_expert cannot rename an expert; edit the study's to_dict() instead.")
        person = self.checked(self.expert(expert), **changes)
        later = self.put(person)
        if not changes.keys().isdisjoint(("tradeoffs", "group_ranks", "attribute_ranks", "submitted")):
            raise_problems(ranking_problems(later, person))
        if changes.keys().isdisjoint(("alternative_ranks", "unknown")):
            return later
        raise_problems(
            f"Expert {quoted(expert)}: the new ranking on {' or '.join(map(quoted, given.attributes))} moves "
            f"alternatives that their {given.noun}s are about. Use rank_alternatives, which sets those aside."
            for given in carrying.displaced(self, person)
            if ("answers" if len(given.attributes) == 1 else "tradeoffs") not in changes
            and given.stored in stored_responses(person)
        )
        reordered = carrying.before_placing(self, person)
        if changes.keys().isdisjoint(("answers", "statements", "tradeoffs")):
            person = carrying.carried(person, reordered, later.ranked_scales(expert))
        stays_finished = "finished" in changes or carrying.has_same_order(self.ranked_scales(expert), reordered)
        return self.put(replace(person, finished=person.finished and stays_finished))

    def with_answer(self, expert: str, question: AnyQuestion, choice: AnyChoice) -> Self:
        """Add an answer.

        Args:
            expert: the expert's name.
            question: from `next_question`.
            choice: `sure` or `gamble` for a lottery, `first` or `second` for a trade-off, or `same` or `skip`.

        Returns:
            The new study.

        Raises:
            StudyError: the expert, the question or the choice does not fit the study.
        """
        return self._with_response(expert, checked_answer(self, expert, question, choice))

    def with_statement(self, expert: str, attribute: str, statement: Statement | Mapping[str, Any]) -> Self:
        """Add a statement.

        Args:
            expert: the expert's name.
            attribute: the attribute's name.
            statement: as in the study file, or from `moment`.

        Returns:
            The new study.

        Raises:
            StudyError: a name or the statement is not valid.
        """
        person, attribute = self.expert(expert), self.attribute(attribute).name
        checked = self.checked(person, statements={attribute: (*person.statements.get(attribute, ()), statement)})
        return self._with_response(expert, StoredResponse((attribute,), checked.statements[attribute][-1]))

    def _with_response(self, expert: str, new: StoredResponse) -> Self:
        person = self.expert(expert)
        return self.put(with_responses(person, with_added(stored_responses(person), new)))

    def with_alternative(
        self, name: str, *, values: Mapping[str, float | None] | None = None, ruled_out: str | None = None
    ) -> "Study":
        """Add an alternative or change one, as Set up would.

        Args:
            name: the alternative's name. A name that the study lacks is added at the end.
            values: attribute → its new value there. None removes a value.
            ruled_out: the reason for ruling it out, or "" to bring it back.

        Returns:
            The new study.

        Raises:
            StudyError: the name, a value or the reason is not valid.
        """
        from opapr_core.study.editing import revision  # which builds on this module

        return revision.with_alternative(self, name, {} if values is None else values, ruled_out)

    def without_alternative(self, name: str) -> "Study":
        """Remove an alternative with its ranks and facts, as Set up would. Answers about it stop counting.

        Args:
            name: the alternative's name.

        Returns:
            The new study.

        Raises:
            StudyError: there is no such alternative, or the study would not be valid without it.
        """
        from opapr_core.study.editing import revision

        return revision.without_alternative(self, self.alternative(name).name)

    def checked(self, expert: Expert, /, **changes: Any) -> Expert:
        """Return the expert with some keys changed, validated against this study's lists."""
        data = named_by_attribute({**to_plain(expert), **to_plain(changes)}, self.attribute_names)
        who, alternatives = f"Expert {quoted(expert.name)}", dict.fromkeys(self.alternative_names)
        groups = [item.group or item.name for item in self.groupable if self.groups or item.group]
        raise_problems(rules.size_problems({"experts": [data]}))
        problems = rules.expert_problems(who, data, self.attribute_names, self.measured_names, alternatives, groups)
        return cast(Expert, parse(Expert, data, problems, who))

    def put(self, expert: Expert) -> Self:
        """Return the study with this expert in place of the one of the same name. Nothing is checked."""
        return replace(self, experts=tuple(expert if e.name == expert.name else e for e in self.experts))

    def with_only(self, expert: Expert) -> Self:
        """Return the study with this expert as its whole panel. Nothing is checked."""
        return replace(self, experts=(expert,))

    @cached_property
    def _derived(self) -> dict[Any, Any]:
        return {}

    def derived(self, key: Any, compute: Callable[[], T]) -> T:
        """Compute something that does not depend on the model once, for this study and its `with_model` copies."""
        if key not in self._derived:
            self._derived[key] = compute()
        return cast(T, self._derived[key])
