"""Tables of what went into a result: settings, rankings and answers."""

from collections.abc import Mapping

from opapr_core.report.table import Table
from opapr_core.study import Study, ranks
from opapr_core.study.fields import to_plain
from opapr_core.study.shape import LABELS
from opapr_core.study.words import describe, describe_set_aside
from opapr_core.version import __version__


def _plain(value: object) -> str:
    return "; ".join(f"{name}: {entry}" for name, entry in value.items()) if isinstance(value, Mapping) else str(value)


def settings(study: Study) -> Table:
    model = study.with_model(delta=study.model.effective_delta).model
    values = to_plain(model, defaults=True) | to_plain(study.elicitation, defaults=True)
    rows = [(LABELS.get(key, key), _plain(value)) for key, value in values.items()]
    for expert in study.experts:
        own = ((key, getattr(expert, key)) for key in ("lipschitz", "delta", "gamma"))
        rows += [
            (f"{LABELS[key]} of {expert.name}", _plain(to_plain(value))) for key, value in own if value is not None
        ]
    return Table("Settings", [("Setting", ""), ("Value", "")], [*rows, ("OPA-PR version", __version__)])


def in_order(ranking: Mapping[str, float], labels: Mapping[str, str], rest: str) -> str:
    """River > North = Metro. `labels` gives what to print for each name, and `rest` the word for those left out."""
    text = " > ".join(" = ".join(labels[name] for name in tier) for tier in ranks.tiers(ranking, list(labels)))
    missing = ", ".join(label for name, label in labels.items() if name not in ranking)
    return "; ".join(filter(None, [text, missing and f"{rest}: {missing}"]))


def rankings(study: Study, expert: str, labels: Mapping[str, str] | None = None) -> Table:
    person, labels = study.expert(expert), labels or {name: name for name in study.alternative_names}
    rows = [("The attributes", in_order(person.attribute_ranks, {n: n for n in study.attribute_names}, "skipped"))]
    for name in study.ranked_attributes(expert):
        rows.append((name, in_order(person.alternative_ranks.get(name, {}), labels, "unranked")))
    return Table("Rankings", [("List", ""), ("Best first", "")], rows)


def said(study: Study, expert: str) -> list[str]:
    """Every answer and statement of one expert, as a sentence."""
    person, sentences = study.expert(expert), []
    for name in study.attribute_names:
        ladder = study.ladder(expert, name)
        for item in person.said(name):
            sentences.append(describe(item, ladder) + (" (check question)." if getattr(item, "check", 0) else "."))
        for entry in person.set_aside.get(name, ()):
            sentences.append(f"Set aside: {describe_set_aside(entry, ladder)}. {entry.reason}.")
    return sentences
