"""Tables of what went into a result: settings, facts, rankings and answers."""

from collections.abc import Mapping, Sequence

from opapr_core.report import wording
from opapr_core.report.table import SHARE, Table
from opapr_core.study import Study
from opapr_core.study.fields import to_plain
from opapr_core.study.validation.schema import LABELS
from opapr_core.version import __version__
from opapr_core.words.language import isolated

UNKNOWN, UNRANKED = "?", "–"
Place = int | str
"""A place in a ranking, or one of those two marks."""
_CHOICES = "first", "second", "about the same", "skipped"


def _plain(value: object) -> str:
    if isinstance(value, Mapping):
        return "; ".join(f"{isolated(name)}: {entry}" for name, entry in value.items())
    return str(value)


def settings(study: Study) -> Table:
    """List every key of the model and of the questions, the experts' own values, and the software's version."""
    model = study.with_model(delta=study.model.effective_delta).model
    values = to_plain(model, defaults=True) | to_plain(study.elicitation, defaults=True)
    rows = [(LABELS.get(key, key), value) for key, value in values.items()]
    for expert in study.experts:
        whose = "the expert" if study.is_solo else isolated(expert.name)
        own = ((key, getattr(expert, key)) for key in ("lipschitz", "delta", "gamma"))
        rows += [(f"{LABELS[key]} of {whose}", to_plain(value)) for key, value in own if value is not None]
    rows = [(name, value if isinstance(value, int | float) else _plain(value)) for name, value in rows]
    note = "As the study file has them, whether or not they have an effect here."
    columns = [("Setting", ""), ("Value", "")]
    return Table("Every setting", columns, [*rows, ("OPA-PR version", __version__)], note, "Settings")


def descriptions(study: Study) -> Table:
    """List what the analyst wrote about each attribute and alternative."""
    rows = [(item.name, item.description) for item in (*study.attributes, *study.alternatives) if item.description]
    if study.is_one_list and study.attributes[0].description:
        rows[0] = "The list", study.attributes[0].description
    rows += [
        ("Worth nothing" + wording.on(study, attribute.name), attribute.useless_description)
        for attribute in study.attributes
        if attribute.useless_description
    ]
    return Table("Descriptions", [("Name", ""), ("Description", "")], rows)


def places(ranking: Mapping[str, float], names: Sequence[str], unknown: Sequence[str] = ()) -> list[Place]:
    """Give each name's place, where equals share the best of theirs, or else its mark."""
    place: dict[float, int] = {}
    for n, rank in enumerate(sorted(ranking.values()), 1):
        place.setdefault(rank, n)
    return [place[ranking[name]] if name in ranking else UNKNOWN if name in unknown else UNRANKED for name in names]


def response_counts(study: Study, expert: str) -> tuple[int, int]:
    """Count an expert's responses that count, and those that do not."""
    counting = sum(given.counts for given in study.responses(expert))
    return counting, study.expert(expert).response_count - counting


def answers(study: Study, expert: str) -> Table:
    """List an expert's answers that count, with the option that was chosen in bold."""
    given = [one for one in study.responses(expert) if one.is_answer and one.counts]
    rows = [
        (
            one.attributes[0] if len(one.attributes) == 1 else "",  # a trade-off's options name their attributes
            *one.options,
            _CHOICES[one.chosen],
            one.noun.removesuffix(" answer") if one.purpose == "standard" else one.purpose,
            getattr(one.current, "p", None),
        )
        for one in given
    ]
    columns = [(heading, "") for heading in ("On", "First option", "Second option", "Answer", "Question")]
    chosen = {(y, 1 + one.chosen) for y, one in enumerate(given) if one.chosen < len(one.options)}
    table = Table("Answers", [*columns, ("Chance", SHARE)], rows, bold=chosen)
    return table.without("On") if study.is_one_list else table


def statements(study: Study, expert: str) -> Table:
    """List an expert's statements that count."""
    rows = [[given.text] for given in study.responses(expert) if given.counts and not given.is_answer]
    return Table("Statements", [("Statement", "")], rows)


def set_aside(study: Study, expert: str) -> Table:
    """List what an expert said that does not count, and why."""
    rows = [(given.noun, given.text, given.reason) for given in study.responses(expert) if not given.counts]
    return Table("Set aside", [("Kind", ""), ("What was said", ""), ("Why it does not count", "")], rows)


def values_and_notes(study: Study) -> Table:
    """List each fact in a row of its own, with values as numbers."""
    if study.is_one_list:
        return Table("Facts", [("Item", ""), ("Note", "")], list(study.attributes[0].notes.items()))
    rows = []
    for attribute in (attribute for attribute in study.attributes if attribute.values or attribute.notes):
        better, useless = (attribute.better, attribute.effective_useless) if attribute.measured else ("", None)
        for name in study.alternative_names:
            value = attribute.values.get(name, "not known" if attribute.measured else None)
            note = attribute.notes.get(name, "")
            rows.append((attribute.name, name, value, attribute.unit, better, useless, note, attribute.limit))
    columns = [("On", ""), ("Of", ""), ("Value", ",.10g"), ("Unit", ""), ("Better", ""), ("Useless value", ",.10g")]
    return Table("Facts", [*columns, ("Note", ""), ("Limit", ",.10g")], rows)


def unjudged(study: Study) -> Table:
    """List where an expert could not judge an alternative."""
    rows = [
        (expert.name, name, attribute)
        for expert in study.experts
        for attribute, names in expert.unknown.items()
        for name in names
    ]
    table = Table("Not judged", [("Who", ""), (f"{wording.noun(study).capitalize()} not judged", ""), ("On", "")], rows)
    return table.without("On") if study.is_one_list else table
