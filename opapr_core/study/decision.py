"""What is to be decided: the attributes, the alternatives and their facts, apart from what anybody thinks of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from opapr_core.cache import cached_property
from opapr_core.study.attribute import Attribute
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import Alternative, Item
from opapr_core.study.fields import FrozenDict, Text, Value
from opapr_core.study.groups import Groups, groups_of
from opapr_core.study.ranked_scale import Scale, scale_of
from opapr_core.study.validation.schema import quoted, suggestion


@dataclass(frozen=True)
class Decision(Value):
    """The part of a `Study` that needs no expert."""

    title: Text
    attributes: tuple[Attribute, ...]
    alternatives: tuple[Alternative, ...]

    @cached_property
    def attribute_names(self) -> tuple[str, ...]:
        return tuple(item.name for item in self.attributes)

    @cached_property
    def alternative_names(self) -> tuple[str, ...]:
        return tuple(item.name for item in self.alternatives)

    @property
    def groupable(self) -> tuple[Item, ...]:
        """What can be put in groups: the items of one list, and otherwise the attributes."""
        return self.alternatives if self.is_one_list else self.attributes

    @cached_property
    def groups(self) -> Groups:
        """Each group's members. One without a group is a group of its own. Empty unless there are two or more."""
        return groups_of((item.name, item.group) for item in self.groupable)

    @property
    def has_grouped_items(self) -> bool:
        """Whether the study is one list in groups. It then has no lotteries, and only classic OPA weighs it."""
        return self.is_one_list and bool(self.groups)

    @cached_property
    def measured_names(self) -> tuple[str, ...]:
        return tuple(item.name for item in self.attributes if item.measured)

    @cached_property
    def ruled_out(self) -> Mapping[str, str]:
        """Name → reason, in the study's order, for each alternative that has a reason or breaks a limit."""
        limited = [attribute for attribute in self.attributes if attribute.limit is not None]
        reasons = {
            item.name: [item.ruled_out.strip(), *(attribute.why_ruled_out(item.name) for attribute in limited)]
            for item in self.alternatives
        }
        return FrozenDict({name: "; ".join(filter(None, texts)) for name, texts in reasons.items() if any(texts)})

    @cached_property
    def contenders(self) -> tuple[str, ...]:
        """The alternatives that are not ruled out, in the study's order."""
        return tuple(name for name in self.alternative_names if name not in self.ruled_out)

    @property
    def unchecked_limits(self) -> dict[str, tuple[str, ...]]:
        """By attribute with a limit, the contenders that have no value there. They stay in, and need a warning."""
        missing = {
            attribute.name: tuple(name for name in self.contenders if name not in attribute.values)
            for attribute in self.attributes
            if attribute.limit is not None
        }
        return {attribute: names for attribute, names in missing.items() if names}

    @property
    def is_all_measured(self) -> bool:
        """Whether every attribute has values, so that nobody ranks the alternatives."""
        return len(self.measured_names) == len(self.attributes)

    @property
    def is_one_list(self) -> bool:
        """Whether the study only weighs one list of items. The analyst's pages then never mention attributes."""
        return len(self.attributes) == 1 and not self.measured_names

    @property
    def is_by_importance(self) -> bool:
        """Whether that list goes by what matters most. Experts are told if it goes by something else, like Taste."""
        return self.is_one_list and self.attributes[0].name.casefold() in ("overall", "importance", "priority")

    @property
    def size(self) -> int:
        """R: the number of alternatives, and the top level."""
        return len(self.alternatives)

    def attribute(self, name: str) -> Attribute:
        return self.attributes[position_of(name, self.attribute_names, "attributes")]

    def alternative(self, name: str) -> Alternative:
        return self.alternatives[position_of(name, self.alternative_names, "alternatives")]

    def scale(self, attribute: str) -> Scale:
        return scale_of(self.attribute(attribute), self.size)


def position_of(name: str, names: tuple[str, ...], kind: str) -> int:
    """Return where a name stands in one of the study's lists. Raises `StudyError` if it is not there."""
    try:
        return names.index(name)
    except ValueError:
        raise StudyError(f"{quoted(name)} is not one of the study's {kind}.{suggestion(name, names)}") from None
