"""Simulated panels for the tests."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from opapr_core import Study, next_question
from opapr_core.examples.simulation import random_study, true_choice, true_curves
from opapr_core.study.attribute import PER_ALTERNATIVE
from opapr_core.study.editing.outline import Entry, outline_of, renames
from opapr_core.study.editing.revision import revise

seeds = st.integers(0, 2**32)
HOSTILE = [
    "=1+1",
    "<b>x</b>",
    "![a](b)",
    "NA",
    "007",
    "#panic() $x$ *a*",
    "'; DROP TABLE studies;--",
    '"q", %{x} &amp;',
]


def ragged_study(seed, experts=3, attributes=3, size=5):
    """With ties, unranked alternatives and skipped attributes."""
    rng = np.random.default_rng(seed)
    data = random_study(rng, experts, attributes, size).to_dict()

    def roughen(ranks):
        first = next(iter(ranks))
        return {name: int(rng.integers(1, len(ranks) + 1)) for name in ranks if name == first or rng.random() > 0.15}

    for expert in data["experts"]:
        expert["rank"] = int(rng.integers(1, experts + 1))
        expert["attribute_ranks"] = roughen(expert["attribute_ranks"])
        expert["alternative_ranks"] = {name: roughen(ranks) for name, ranks in expert["alternative_ranks"].items()}
    return Study.from_dict(data)


def study_with_facts(seed, experts=3, attributes=4, size=6):
    """A ragged study whose first two attributes are measured, with ties, zeros and gaps, and with unjudged items."""
    rng, data = np.random.default_rng(seed), ragged_study(seed, experts, attributes, size).to_dict()
    names = [entry["name"] for entry in data["alternatives"]]
    for attribute, better in zip(data["attributes"], ("lower", "higher"), strict=False):
        values = {name: int(rng.integers(12)) for n, name in enumerate(names) if n < 2 or rng.random() > 0.15}
        attribute |= {"values": values, "better": better}
        for expert in data["experts"]:
            del expert["alternative_ranks"][attribute["name"]]
    for expert in data["experts"]:
        expert["unknown"] = {
            attribute: unknown
            for attribute, ranks in expert["alternative_ranks"].items()
            if (unknown := [name for name in names if name not in ranks and rng.random() < 0.6])
        }
    return Study.from_dict(data)


def with_random_groups(study, seed, skips=True):
    """The study with its attributes, or the items of its one list, in up to three groups or on their own."""
    rng, data = np.random.default_rng(seed), study.to_dict() | {"format": 3}
    members = data["alternatives" if study.is_one_list else "attributes"]
    for n, member in enumerate(members):
        member["group"] = f"G{n + 1}" if n < 2 else str(rng.choice(["G1", "G2", "G3", ""]))
    groups = list(dict.fromkeys(member["group"] or member["name"] for member in members))
    for expert in data["experts"]:
        ranked = [group for group in groups if not skips or group == "G1" or rng.random() > 0.15]
        expert["group_ranks"] = {group: int(rng.integers(1, 4)) for group in ranked}
    if study.is_one_list:
        data["model"]["method"] = "classic"
    return Study.from_dict(data)


def without(study, kind, *names):
    """The study as if some of its experts, groups, attributes or alternatives had never been there."""

    def strip(value):
        if isinstance(value, dict):
            return {key: strip(entry) for key, entry in value.items() if key not in names}
        return [strip(entry) for entry in value if entry not in names] if isinstance(value, list) else value

    data = study.to_dict()
    return Study.from_dict(strip(data | {kind: [entry for entry in data[kind] if entry["name"] not in names]}))


def answer_all(study, truth, experts=None):
    for expert in experts or study.expert_names:
        while question := next_question(study, expert):
            study = study.with_answer(expert, question, true_choice(truth[expert][question.attribute], question))
    return study


def answered(seed, questions=3, **shape):
    """A ragged study whose experts have answered truthfully, and their true curves."""
    study = ragged_study(seed, **shape).with_elicitation(questions=questions, seed=seed)
    truth = true_curves(study, np.random.default_rng(seed))
    return answer_all(study, truth), truth


def renamed(study, attributes=(), alternatives=(), experts=()):
    """The study with the first names of each list replaced."""
    names = {}
    for old, new in (
        (study.attribute_names, attributes),
        (study.alternative_names, alternatives),
        (study.expert_names, experts),
    ):
        names |= dict(zip(old, new, strict=False))

    def swap(value):
        if isinstance(value, dict):
            return {names.get(key, key): swap(entry) for key, entry in value.items()}
        if isinstance(value, list):
            return [swap(entry) for entry in value]
        return names.get(value, value) if isinstance(value, str) else value

    return Study.from_dict(swap(study.to_dict()))


def relisted(study, **lists):
    """The study with other lists, and what that costs. "Old>New" renames, and a name that the study lacks is new."""
    outline = outline_of(study)
    for kind, names in lists.items():
        saved, pairs = {entry.name: entry for entry in getattr(outline, kind)}, (name.partition(">") for name in names)
        entries = [replace(saved[was], name=new or was) if was in saved else Entry(was) for was, _, new in pairs]
        outline = replace(outline, **{kind: entries})
    now = renames(outline.alternatives)

    def with_facts_relisted(entry):
        by_name = {key: entry.facts[key].items() for key in PER_ALTERNATIVE if key in entry.facts}
        return entry.with_facts(**{key: {now[n]: v for n, v in facts if n in now} for key, facts in by_name.items()})

    return revise(study, replace(outline, attributes=list(map(with_facts_relisted, outline.attributes))))


def hostile_study():
    """Every name is one that some layer might take for markup, a formula, a number or SQL."""
    study = answered(5, 2, experts=3, attributes=3, size=len(HOSTILE))[0]
    data = renamed(study, HOSTILE, HOSTILE, HOSTILE).to_dict()
    data["attributes"][0]["description"] = "<img src=x> ![a](b)"
    return Study.from_dict(data | {"title": "<b>x</b> ![a](b)"})
