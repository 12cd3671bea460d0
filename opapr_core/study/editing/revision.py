"""Applying an edited outline to a study that already has rankings and responses."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from opapr_core.study import limits
from opapr_core.study.attribute import PER_ALTERNATIVE
from opapr_core.study.editing.carrying import carried
from opapr_core.study.editing.edit_costs import Cost, edit_costs
from opapr_core.study.editing.edits import lists_of, submit, unranked_lists
from opapr_core.study.editing.outline import Entry, Outline, outline_of, renames
from opapr_core.study.editing.ranking_steps import groupable_list
from opapr_core.study.editing.regrouping import regrouped
from opapr_core.study.errors import StudyError, raise_problems
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert, KeptRanking
from opapr_core.study.fields import FrozenDict, to_plain, with_entry
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import Meaning
from opapr_core.study.settings import PRESETS, Model
from opapr_core.study.stored import StoredResponse, stored_responses, with_responses
from opapr_core.study.study import Study
from opapr_core.study.validation.schema import quoted

V = TypeVar("V")
_REMOVED = " (removed)"


@dataclass(frozen=True)
class _Renaming:
    """Old name → new name, for the attributes and the alternatives that stay. `taken` has all the new alternatives."""

    attributes: Mapping[str, str]
    alternatives: Mapping[str, str]
    taken: Collection[str]

    def holders(self, names: Sequence[str]) -> tuple[str, ...]:
        return tuple(self.alternatives.get(name) or self._removed(name) for name in names)

    def _removed(self, name: str) -> str:
        """Return a name that no alternative has, so that what was said of this one never counts for another."""
        stem, number = name.removesuffix(_REMOVED)[: limits.NAME - 20], 1
        marked = stem + _REMOVED
        while marked in self.taken:
            number += 1
            marked = f"{stem} {number}{_REMOVED}"
        return marked

    def responses(self, expert: Expert) -> list[StoredResponse]:
        """Return the expert's responses in the new names, without those on a removed attribute."""
        kept = (response for response in stored_responses(expert) if self.attributes.keys() >= {*response.attributes})
        return [response.renamed(self.attributes).with_each_note(self._meaning) for response in kept]

    def _meaning(self, about: Meaning) -> Meaning:
        return replace(about, holders=tuple(map(self.holders, about.holders)))

    def ranked_scale(self, ranked_scale: RankedScale) -> RankedScale:
        """Return the scale as it was, in the new names."""
        attribute = ranked_scale.attribute
        values = FrozenDict(zip(self.holders(list(attribute.values)), attribute.values.values(), strict=True))
        return replace(
            ranked_scale,
            attribute=replace(attribute, name=self.attributes[attribute.name], values=values),
            holders={level: self.holders(names) for level, names in ranked_scale.holders.items()},
        )


def _rekeyed(mapping: Mapping[str, V], names: Mapping[str, str]) -> FrozenDict[str, V]:
    return FrozenDict({names[name]: value for name, value in mapping.items() if name in names})


def _relisted(entries: Sequence[str], names: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(names[name] for name in entries if name in names)


def _setting(value: Any, attributes: Sequence[Entry], default: float) -> Any:
    """Return a setting that may have one value per attribute, on the new attributes."""
    if not isinstance(value, Mapping):
        return value
    return FrozenDict({entry.name: value.get(entry.was, default) for entry in attributes})


def _with_judgements(person: Expert, old: Expert, names: _Renaming, blank: Study) -> Expert:
    """Carry the rankings of alternatives over. One on an attribute that is now measured is kept for an undo."""
    given = {name: KeptRanking(ranks, old.unknown.get(name, ())) for name, ranks in old.alternative_ranks.items()}
    rankings = {
        name: KeptRanking(_rekeyed(ranking.ranks, names.alternatives), _relisted(ranking.unknown, names.alternatives))
        for name, ranking in _rekeyed({**given, **old.kept_rankings}, names.attributes).items()
    }
    judged = {name: ranking for name, ranking in rankings.items() if not blank.attribute(name).measured}
    return replace(
        person,
        alternative_ranks=FrozenDict({name: ranking.ranks for name, ranking in judged.items()}),
        unknown=FrozenDict(
            {name: ranking.unknown for name, ranking in judged.items() if ranking.unknown and ranking.ranks}
        ),
        kept_rankings=FrozenDict({name: r for name, r in rankings.items() if name not in judged and r.ranks}),
    )


def _with_unseen_entries(person: Expert, old: Expert, names: _Renaming, outline: Outline) -> Expert:
    """Note the entries that the expert has not seen on each list. To leave them unranked would invent an opinion."""
    lists = {ATTRIBUTE_LIST: person.attribute_ranks, **person.alternative_ranks}
    lists |= {name: kept.ranks for name, kept in person.kept_rankings.items()}
    old_name = {new: was for was, new in names.attributes.items()} | {ATTRIBUTE_LIST: ATTRIBUTE_LIST}
    unseen = {}
    for name, ranks in lists.items():
        entries = outline.attributes if name == ATTRIBUTE_LIST else outline.alternatives
        was_unseen = old.unseen.get(old_name[name], ())
        if not was_unseen and old_name[name] in old.reopened:  # format 1 does not say which entries are new
            was_unseen = tuple(entry.was for entry in entries if entry.was and entry.name not in ranks)
        news = tuple(entry.name for entry in entries if entry.was is None or entry.was in was_unseen)
        if ranks and news:
            unseen[name] = news
    return replace(person, unseen=FrozenDict(unseen))


def _blank_lists(study: Study, expert: str) -> list[str]:
    return [name for name in study.ranked_attributes(expert) if not study.ranking(expert, name)]


def _with_submission(person: Expert, old: Expert, names: _Renaming, study: Study, blank: Study) -> Expert:
    """Reopen what the edit leaves the expert to place. Their submission lapses only if their ranks cannot be used.

    That is so if the groups have changed, or if nothing that they ranked is left. It returns
    once an edit leaves them nothing to rank.
    """
    had_submitted, later = old.submitted or old.had_submitted, blank.with_only(replace(person, reopened=()))
    reopened = [name for name in person.unseen if later.to_place(person.name, name)]
    reopened += [groupable_list(blank)] if person.unseen_groups else []
    if had_submitted and not blank.is_one_list:
        left_blank = _relisted(_blank_lists(study, old.name), names.attributes)
        reopened += [name for name in _blank_lists(later, person.name) if name not in left_blank]
    later = blank.with_only(person := replace(person, reopened=tuple(dict.fromkeys(reopened))))
    to_rank = unranked_lists(later, person.name)
    is_regrouped = bool(person.kept_groups) and groupable_list(blank) in to_rank
    must_wait = is_regrouped if old.submitted else bool(to_rank)
    submitted = had_submitted and later.has_rankings(person.name) and not must_wait
    return replace(person, submitted=submitted, had_submitted=had_submitted and not submitted)


def _revised_expert(study: Study, blank: Study, outline: Outline, entry: Entry) -> Expert:
    """Return one expert of the revised study. `blank` is that study before anybody has ranked."""
    new = blank.expert(entry.name)
    if entry.was is None:
        return new
    old = study.expert(entry.was)
    names = _Renaming(renames(outline.attributes), renames(outline.alternatives), blank.alternative_names)
    person = replace(
        with_responses(old, names.responses(old)),
        name=new.name,
        rank=new.rank,
        attribute_ranks=_rekeyed(old.attribute_ranks, names.attributes),
        gamma=_setting(old.gamma, outline.attributes, 1.0),
    )
    person = _with_unseen_entries(_with_judgements(person, old, names, blank), old, names, outline)
    person = _with_submission(regrouped(person, old, study, blank, outline), old, names, study, blank)
    same_questions = blank.elicitation == study.elicitation and len(person.attribute_ranks) == len(old.attribute_ranks)
    person = replace(person, finished=person.finished and person.submitted and same_questions)
    before = {name: names.ranked_scale(study.ranked_scale(old.name, was)) for was, name in names.attributes.items()}
    return carried(person, before, blank.with_only(person).ranked_scales(new.name))


def _method_changes(study: Study, blank: Study) -> dict[str, Any]:
    """Return the model's changes. One list without lotteries is classic OPA; with them, the robust method."""
    if study.has_lotteries == blank.has_lotteries and not blank.has_grouped_items:
        return {}
    if blank.has_lotteries:
        return {"method": Model().method}
    return PRESETS["classic"] | {"disparity": 0.0, "theta": 0.0} if blank.is_one_list else {}


def _blank_study(outline: Outline) -> Study:
    used = {entry.group for entry in (*outline.attributes, *outline.alternatives)}
    empty = [entry.name for entry in outline.groups if entry.name not in used]
    problems = [f"The group {quoted(name)} has no members. Put something in it, or remove it." for name in empty]
    try:
        study = Study.from_dict(outline.to_dict())
    except StudyError as error:
        raise StudyError([*problems, *error.problems]) from None
    raise_problems(problems)
    return study


def new_study(outline: Outline) -> Study:
    """Return a study with the outline's lists, in which nobody has ranked.

    Raises `StudyError` with all its problems.
    """
    study = _blank_study(outline)
    if len(study.experts) == 1 and not lists_of(study, study.expert_names[0]):  # one measured attribute
        study = submit(study, study.expert_names[0])
    return study.with_model(**PRESETS["classic"]) if study.is_one_list and not study.has_lotteries else study


def revise(study: Study, outline: Outline) -> tuple[Study, list[Cost]]:
    """Return the study with the outline's title, lists and settings, and the data that this costs."""
    raise_problems(
        f"Two entries cannot both be {quoted(was)} renamed."
        for entries in (outline.attributes, outline.alternatives, outline.experts)
        for was in renames(entries)
        if len({entry.name for entry in entries if entry.was == was}) > 1
    )
    data = outline.to_dict()
    blank = _blank_study(outline)
    data["experts"] = [to_plain(_revised_expert(study, blank, outline, entry)) for entry in outline.experts]
    data |= {"doubts": study.doubts, "closed": study.closed}
    data["model"] = to_plain(study.model) | {
        "gamma": _setting(study.model.gamma, outline.attributes, 1.0),
        "theta": _setting(study.model.theta, outline.attributes, 0.0),
        **_method_changes(study, blank),
    }
    revised = Study.from_dict(data)
    return revised, edit_costs(study, outline, revised)


def with_alternative(study: Study, name: str, values: Mapping[str, Any], ruled_out: str | None) -> Study:
    """Add an alternative or change one. `Study.with_alternative` describes the arguments."""
    if not isinstance(name, str) or not hasattr(values, "items"):
        raise StudyError('Give a name and its values by attribute, as in ("North", values={"Price": 950}).')
    outline = outline_of(study)
    given = {study.attribute(attribute).name: to_plain(value) for attribute, value in values.items()}
    attributes = [
        entry.with_facts(values={**entry.facts.get("values", {}), name: given[entry.name]})
        if entry.name in given
        else entry
        for entry in outline.attributes
    ]
    alternatives = {entry.name: entry for entry in outline.alternatives}
    entry = alternatives.get(name, Entry(name))
    alternatives[name] = entry if ruled_out is None else entry.with_facts(ruled_out=ruled_out)
    return revise(study, replace(outline, attributes=attributes, alternatives=list(alternatives.values())))[0]


def without_alternative(study: Study, name: str) -> Study:
    """Remove an alternative, with its value and its note on each attribute."""

    def without(entry: Entry) -> Entry:
        facts = {key: dict(entry.facts.get(key, {})) for key in PER_ALTERNATIVE}
        return entry.with_facts(**{key: with_entry(by_name, name, None) for key, by_name in facts.items()})

    outline = outline_of(study)
    alternatives = [entry for entry in outline.alternatives if entry.name != name]
    attributes = [without(entry) for entry in outline.attributes]
    return revise(study, replace(outline, attributes=attributes, alternatives=alternatives))[0]
