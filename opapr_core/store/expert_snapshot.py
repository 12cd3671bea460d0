"""What one expert sees of a study, and whether two such views mean the same."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from opapr_core.cache import cached_property
from opapr_core.store.keys import Keys
from opapr_core.store.parsed import ExpertRow, StudyRow
from opapr_core.study import Expert, Study
from opapr_core.study.attribute import PER_ALTERNATIVE, Attribute, facts_of
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.editing.revision import revise

_SET_BY_OTHERS = "rank", "delta", "gamma", "requested", "requested_tradeoffs", "finished"
"""The keys of an expert that others set."""
_NO_PART_OF_A_STEP = "useless_description", "limit"
"""The facts that can change without making an expert's page out of date."""


@dataclass(frozen=True)
class ExpertSnapshot:
    """The study as one expert may see it: with nobody else in it."""

    study: Study
    closed: bool
    started: bool
    is_solo: bool
    """They decide alone: theirs is the only seat, and they did not come by the open link."""
    keys: Keys
    study_id: str = field(compare=False)
    row: ExpertRow = field(compare=False, repr=False)

    @property
    def expert(self) -> Expert:
        return self.study.experts[0]

    @property
    def name(self) -> str:
        return self.expert.name

    @cached_property
    def _meaning(self) -> object:
        """Return the lists, their groups, their facts and who is ruled out, with no name in them."""
        keys = self.keys.alternatives

        def facts_by_key(attribute: Attribute) -> dict[str, object]:
            facts = facts_of(attribute)
            keyed = {fact: {keys[name]: v for name, v in facts.get(fact, {}).items()} for fact in PER_ALTERNATIVE}
            return facts | keyed | dict.fromkeys(_NO_PART_OF_A_STEP)

        facts = {self.keys.attributes[attribute.name]: facts_by_key(attribute) for attribute in self.study.attributes}
        is_out = {key: name in self.study.ruled_out for name, key in keys.items()}
        member_keys = keys if self.study.is_one_list else self.keys.attributes
        groups = {frozenset(member_keys[name] for name in members) for members in self.study.groups.values()}
        return facts, is_out, groups, self.study.lipschitz(self.name)

    @property
    def _names(self) -> object:
        return self.keys, self.name, self.study.groups

    def has_lists_of(self, head: StudyRow) -> bool:
        """Whether the entries, their names, their groups and their facts are those of this row of the study."""
        if self.study.attributes is head.study.attributes:
            return True
        later = replace(self, study=replace(head.study, experts=self.study.experts), keys=head.keys)
        return self._names == later._names and self._meaning == later._meaning

    def in_names_of(self, other: "ExpertSnapshot", study: Study) -> Study:
        """A study in this snapshot's names, in those of another that has the same entries."""
        if self._names == other._names:
            return study

        def linked(entries: Sequence[Entry], theirs: Mapping[str, str], mine: Mapping[str, str]) -> list[Entry]:
            my_name = {key: name for name, key in mine.items()}
            return [replace(entry, was=my_name[theirs[entry.name]]) for entry in entries]

        outline = outline_of(replace(other.study, elicitation=study.elicitation))
        outline = replace(
            outline,
            attributes=linked(outline.attributes, other.keys.attributes, self.keys.attributes),
            alternatives=linked(outline.alternatives, other.keys.alternatives, self.keys.alternatives),
            experts=[replace(outline.experts[0], was=self.name)],
            groups=(),  # each is then known by its members
        )
        return revise(study, outline)[0]

    def is_same_as(self, other: "ExpertSnapshot") -> bool:
        """Whether a change meant for one fits the other: the same entries and facts, and the same said about them.

        Names, descriptions, the model, and how many questions are left do not matter.
        """
        if self.study is other.study:
            return True
        if self._meaning != other._meaning:
            return False
        mine, theirs = self.in_names_of(other, self.study).experts[0], other.expert
        return replace(mine, **{key: getattr(theirs, key) for key in _SET_BY_OTHERS}) == theirs
