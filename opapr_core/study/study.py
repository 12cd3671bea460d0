"""The study: an immutable, validated record of what people said, and the settings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeVar, cast

from opapr_core.study import limits, ranks, rules
from opapr_core.study.errors import StudyError, refuse
from opapr_core.study.fields import Text, Value, to_plain, with_entry
from opapr_core.study.people import Expert, Item
from opapr_core.study.said import Answer, Choice, Question, Statement
from opapr_core.study.settings import Elicitation, Model
from opapr_core.study.shape import parse, quoted, suggestion

FORMAT = 1
T = TypeVar("T")


def _named(settings: Any, attributes: Sequence[str]) -> Any:
    """Settings in which a list with one value per attribute has become a mapping by name."""
    if not isinstance(settings, Mapping):
        return settings
    listed = {
        key: dict(zip(attributes, value, strict=True))
        for key in ("gamma", "theta")
        if isinstance(value := settings.get(key), list | tuple) and len(value) == len(attributes)
    }
    return {**settings, **listed}


def _format_problems(version: Any) -> list[str]:
    if version == FORMAT and not isinstance(version, bool):
        return []
    if isinstance(version, int | float) and version > FORMAT:
        raise StudyError(
            f"This study is in format {quoted(version)}, from a newer version of OPA-PR; "
            f"this version reads format {FORMAT}. Upgrade to open it."
        )
    return [f'The study must say "format": {FORMAT}, but it is {"missing" if version is None else quoted(version)}.']


@dataclass(frozen=True)
class Study(Value):
    """Make one with `load_study` or `Study.from_dict`, which validate. Each `with_...` returns a new study."""

    title: Text
    attributes: tuple[Item, ...]
    alternatives: tuple[Item, ...]
    experts: tuple[Expert, ...]
    elicitation: Elicitation = field(default_factory=Elicitation)
    model: Model = field(default_factory=Model)

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """The study in a study file's data. Raises `StudyError` with every problem that it has."""
        if not isinstance(data, Mapping):
            raise StudyError('A study is a JSON object with "format", "title", "attributes" and so on.')
        problems = _format_problems(data.get("format"))
        refuse(rules.size_problems(data))
        body = {key: value for key, value in data.items() if key != "format"}
        attributes = list(rules.names_in(body, "attributes"))
        if "model" in body:
            body["model"] = _named(body["model"], attributes)
        if isinstance(body.get("experts"), list | tuple):
            body["experts"] = [_named(expert, attributes) for expert in body["experts"]]
        return cast(Self, parse(cls, body, [*problems, *rules.study_problems(body)]))

    def to_dict(self) -> dict[str, Any]:
        """The study file's data. Settings are written in full, so that the file explains itself."""
        settings = {key: to_plain(getattr(self, key), defaults=True) for key in ("elicitation", "model")}
        return {"format": FORMAT, **to_plain(self), **settings}

    @cached_property
    def attribute_names(self) -> tuple[str, ...]:
        return tuple(item.name for item in self.attributes)

    @cached_property
    def alternative_names(self) -> tuple[str, ...]:
        return tuple(item.name for item in self.alternatives)

    @cached_property
    def expert_names(self) -> tuple[str, ...]:
        return tuple(expert.name for expert in self.experts)

    @property
    def size(self) -> int:
        """R: the number of alternatives, and the top level."""
        return len(self.alternatives)

    @property
    def outstanding(self) -> tuple[str, ...]:
        """The experts who have not submitted their rankings, and so count in no result."""
        return tuple(expert.name for expert in self.experts if not expert.submitted)

    def expert(self, name: str) -> Expert:
        return self.experts[_position(name, self.expert_names, "experts")]

    def attribute(self, name: str) -> Item:
        return self.attributes[_position(name, self.attribute_names, "attributes")]

    def lipschitz(self, expert: str) -> float:
        """G for this expert's curves."""
        own = self.expert(expert).lipschitz
        return self.elicitation.lipschitz if own is None else own

    def ranked_attributes(self, expert: str) -> list[str]:
        """The attributes that this expert did not skip, their most important first."""
        return [
            name for tier in ranks.tiers(self.expert(expert).attribute_ranks, self.attribute_names) for name in tier
        ]

    def holders(self, expert: str, attribute: str) -> dict[int, tuple[str, ...]]:
        """The alternatives on each level that holds any, lowest level first. Unranked ones are on level 0."""
        ranking = self.expert(expert).alternative_ranks.get(self.attribute(attribute).name, {})
        held: dict[int, tuple[str, ...]] = {}
        for name, level in zip(self.alternative_names, ranks.levels(ranking, self.alternative_names), strict=True):
            held[level] = (*held.get(level, ()), name)
        return dict(sorted(held.items()))

    def with_model(self, **changes: Any) -> Self:
        """The study with some keys of its model changed."""
        data = _named({**to_plain(self.model), **to_plain(changes)}, self.attribute_names)
        model = parse(Model, data, rules.model_problems(data, self.attribute_names), "Model")
        study = replace(self, model=model)
        vars(study)["_derived"] = self._derived
        return study

    def with_elicitation(self, **changes: Any) -> Self:
        """The study with some keys of its elicitation settings changed."""
        data = {**to_plain(self.elicitation), **to_plain(changes)}
        problems = rules.lipschitz_problems("Elicitation", data.get("lipschitz"), self.size)
        return replace(self, elicitation=parse(Elicitation, data, problems, "Elicitation"))

    def with_expert(self, expert: str, /, **changes: Any) -> Self:
        """The study with some keys of one expert changed, such as their own `lipschitz`, `delta` or `gamma`."""
        if "name" in changes:
            raise StudyError("with_expert cannot rename an expert; edit the study's to_dict() instead.")
        data = _named({**to_plain(self.expert(expert)), **to_plain(changes)}, self.attribute_names)
        who, alternatives = f"Expert {quoted(expert)}", dict.fromkeys(self.alternative_names)
        refuse(rules.size_problems({"experts": [data]}))
        study = self._put(
            parse(Expert, data, rules.expert_problems(who, data, self.attribute_names, alternatives), who)
        )
        if "alternative_ranks" in changes and "answers" not in changes:
            refuse(
                f"{who}: the new ranking on {quoted(name)} moves alternatives that their answers are about. "
                "Use rank_alternatives, which sets those answers aside."
                for name in self.attribute_names
                if self.displaced(expert, name, study)
            )
        return study

    def displaced(self, expert: str, attribute: str, later: "Study") -> list[int]:
        """The positions of the expert's items whose levels hold other alternatives in the later study."""
        said = self.expert(expert).said(attribute)
        before, after = (study.holders(expert, attribute) if said else {} for study in (self, later))
        return [n for n, item in enumerate(said) if any(x and before.get(x) != after.get(x) for x in item.levels)]

    def with_answer(self, expert: str, question: Question, choice: Choice) -> Self:
        """The study with one more answer: `sure`, `gamble`, `same` or `skip`."""
        if not all(hasattr(question, key) for key in ("attribute", "low", "sure", "high", "p")):
            raise StudyError(f"An answer of {quoted(expert)} needs a question from next_question, not {question!r}.")
        person, attribute = self.expert(expert), self.attribute(question.attribute).name
        given = person.answers.get(attribute, ())
        where = f"Expert {quoted(expert)}, answer {len(given) + 1} on {quoted(attribute)}"
        if len(given) >= limits.ANSWERS:
            raise StudyError(f"{where}: the limit is {limits.ANSWERS} answers per curve.")
        step = 1 + max((answer.step for answers in person.answers.values() for answer in answers), default=0)
        data = {key: to_plain(getattr(question, key)) for key in ("low", "sure", "high", "p")}
        data |= {"choice": choice, "check": getattr(question, "check", False), "step": step}
        answer = parse(Answer, data, rules.item_problems(where, data, self.size), where)
        return self._put(replace(person, answers=with_entry(person.answers, attribute, (*given, answer))))

    def with_statement(self, expert: str, attribute: str, statement: Statement | Mapping[str, Any]) -> Self:
        """The study with one more statement, given as in the study file."""
        known = self.expert(expert).statements
        added = (*known.get(self.attribute(attribute).name, ()), statement)
        return self.with_expert(expert, statements={**known, attribute: added})

    def _put(self, expert: Expert) -> Self:
        return replace(self, experts=tuple(expert if e.name == expert.name else e for e in self.experts))

    @cached_property
    def _derived(self) -> dict[Any, Any]:
        return {}

    def derived(self, key: Any, compute: Callable[[], T]) -> T:
        """Compute something that does not depend on the model once, for this study and its `with_model` copies."""
        if key not in self._derived:
            self._derived[key] = compute()
        return cast(T, self._derived[key])


def _position(name: str, names: tuple[str, ...], kind: str) -> int:
    try:
        return names.index(name)
    except ValueError:
        raise StudyError(f"{quoted(name)} is not one of the study's {kind}.{suggestion(name, names)}") from None
