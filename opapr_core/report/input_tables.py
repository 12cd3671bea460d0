"""Tables of what went into a result: settings, facts, rankings and answers."""

from collections.abc import Iterator, Mapping, Sequence

from opapr_core.report import wording
from opapr_core.report.table import Table
from opapr_core.study import Answer, Study
from opapr_core.study.descriptions import (
    describe,
    describe_set_aside,
    describe_set_aside_tradeoff,
    describe_tradeoff,
    option,
    tradeoff_options,
)
from opapr_core.study.fields import to_plain
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.validation.schema import LABELS
from opapr_core.version import __version__

CHOICES = {
    "sure": "sure option",
    "gamble": "gamble",
    "first": "first",
    "second": "second",
    "same": "about the same",
    "skip": "skipped",
}
"""Each answer to a lottery or a trade-off, as a table gives it."""
UNKNOWN, UNRANKED = "?", "–"
Place = int | str
"""A place in a ranking, or one of those two marks."""


def _plain(value: object) -> str:
    return "; ".join(f"{name}: {entry}" for name, entry in value.items()) if isinstance(value, Mapping) else str(value)


def settings(study: Study) -> Table:
    """Every key of the model and of the questions, the experts' own values, and the software's version."""
    model = study.with_model(delta=study.model.effective_delta).model
    values = to_plain(model, defaults=True) | to_plain(study.elicitation, defaults=True)
    rows = [(LABELS.get(key, key), _plain(value)) for key, value in values.items()]
    for expert in study.experts:
        whose = "the expert" if study.is_solo else expert.name
        own = ((key, getattr(expert, key)) for key in ("lipschitz", "delta", "gamma"))
        rows += [(f"{LABELS[key]} of {whose}", _plain(to_plain(value))) for key, value in own if value is not None]
    return Table("Settings", [("Setting", ""), ("Value", "")], [*rows, ("OPA-PR version", __version__)])


def descriptions(study: Study) -> Table | None:
    """What the analyst wrote about each attribute and alternative, or None if there is nothing."""
    rows = [(item.name, item.description) for item in (*study.attributes, *study.alternatives) if item.description]
    if study.is_one_list and study.attributes[0].description:
        rows[0] = "The list", study.attributes[0].description
    rows += [
        ("Worth nothing" + wording.on(study, attribute.name), attribute.useless_description)
        for attribute in study.attributes
        if attribute.useless_description
    ]
    return Table("Descriptions", [("Name", ""), ("Description", "")], rows) if rows else None


def places(ranking: Mapping[str, float], names: Sequence[str], unknown: Sequence[str] = ()) -> list[Place]:
    """Each name's place, where equals share the best of theirs, or else its mark."""
    place: dict[float, int] = {}
    for n, rank in enumerate(sorted(ranking.values()), 1):
        place.setdefault(rank, n)
    return [place[ranking[name]] if name in ranking else UNKNOWN if name in unknown else UNRANKED for name in names]


def _curves_with_items(study: Study, expert: str) -> Iterator[tuple[str, RankedScale]]:
    person = study.expert(expert)
    for name in study.attribute_names:
        if person.responses(name) or person.set_aside.get(name):
            yield name, study.ranked_scale(expert, name)


def _option(level: int, ranked_scale: RankedScale) -> str:
    """As the expert was shown it, but briefer for the bottom of a ranking."""
    if level or ranked_scale.values:
        return option(level, ranked_scale)
    return "nothing" if ranked_scale.alone else "useless"


def _kind(answer: Answer) -> str:
    return "check" if answer.check else "adaptive" if answer.soft else "standard"


def lotteries(study: Study, expert: str) -> Table:
    """One row for each lottery. In a study of one list there is no first column."""
    rows: list[list[object]] = []
    for name, ranked_scale in _curves_with_items(study, expert):
        for answer in study.expert(expert).answers.get(name, ()):
            low, sure, high = (_option(level, ranked_scale) for level in answer.levels)
            rows.append([name, sure, answer.p, high, low, CHOICES[answer.choice], _kind(answer)])
    columns = [("On", ""), ("Sure option", ""), ("Chance", ".1%"), ("Gamble", ""), ("Otherwise", "")]
    columns += [("Answer", ""), ("Question", "")]
    table = Table("Lotteries", columns, rows)
    return table.without("On") if study.is_one_list else table


def tradeoffs(study: Study, expert: str) -> Table:
    """One row for each trade-off that counts."""
    rows = [(*tradeoff_options(study, expert, answer), CHOICES[answer.choice]) for answer in study.tradeoffs(expert)]
    return Table("Trade-offs", [("First option", ""), ("Second option", ""), ("Answer", "")], rows)


def other_items(study: Study, expert: str) -> list[str]:
    """An expert's statements, and the answers, statements and trade-offs that were set aside, as sentences."""
    person, sentences = study.expert(expert), []
    for name, ranked_scale in _curves_with_items(study, expert):
        sentences += [f"Stated: {describe(item, ranked_scale)}." for item in person.statements.get(name, ())]
        for entry in person.set_aside.get(name, ()):
            reason = "" if study.is_one_list else f" {entry.reason}."  # a reason may speak of attributes
            sentences.append(f"Set aside: {describe_set_aside(entry, ranked_scale)}.{reason}")
    counting = study.tradeoffs(expert)
    for answer in (answer for answer in person.tradeoffs if answer not in counting):
        sentences.append(f"Set aside: {describe_tradeoff(study, expert, answer)}. The attribute was skipped.")
    for tradeoff in person.set_aside_tradeoffs:
        sentences.append(f"Set aside: {describe_set_aside_tradeoff(study, tradeoff)}. {tradeoff.reason}.")
    return sentences


def values_and_notes(study: Study) -> Table | None:
    """One row for each fact, with values as numbers. None if there are no facts."""
    if study.is_one_list:
        notes = list(study.attributes[0].notes.items())
        return Table("Facts", [("Item", ""), ("Note", "")], notes) if notes else None
    rows = []
    for attribute in (attribute for attribute in study.attributes if attribute.values or attribute.notes):
        better, useless = (attribute.better, attribute.effective_useless) if attribute.measured else ("", None)
        for name in study.alternative_names:
            value = attribute.values.get(name, "not known" if attribute.measured else None)
            rows.append((attribute.name, name, value, attribute.unit, better, useless, attribute.notes.get(name, "")))
    columns = [("On", ""), ("Of", ""), ("Value", "g"), ("Unit", ""), ("Better", ""), ("Useless value", "g")]
    return Table("Facts", [*columns, ("Note", "")], rows) if rows else None


def unjudged(study: Study) -> Table | None:
    """Where an expert could not judge an alternative. None if that never happened."""
    rows = [
        (expert.name, name, attribute)
        for expert in study.experts
        for attribute, names in expert.unknown.items()
        for name in names
    ]
    columns = [("Who", ""), (f"{wording.noun(study).capitalize()} not judged", ""), ("On", "")]
    if not rows:
        return None
    table = Table("Not judged", columns, rows)
    return table.without("On") if study.is_one_list else table
