"""The table of facts, and what is not known."""

from collections.abc import Iterable, Iterator

import numpy as np

from opapr_core.report import wording
from opapr_core.report.section import Block, Context, section
from opapr_core.report.table import Table
from opapr_core.study import Attribute, Study
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import listed


def _heading(attribute: Attribute) -> str:
    return f"{attribute.name} ({attribute.better} is better)" if attribute.measured else attribute.name


def _cell(attribute: Attribute, alternative: str) -> str:
    fact = attribute.fact(alternative)
    if attribute.measured and alternative not in attribute.values:
        return f"not known · {fact}" if fact else "not known"
    return fact


def facts_table(study: Study, order: Iterable[int], uses_useless: bool = True) -> Table | None:
    """Every value and note, or None if the study has neither.

    Args:
        order: The alternatives' positions, in the order of the rows.
        uses_useless: Whether the method measures from each attribute's useless value, which a note then gives.
    """
    attributes = [attribute for attribute in study.attributes if attribute.values or attribute.notes]
    if not attributes:
        return None
    names = [study.alternative_names[k] for k in order]
    rows = [[name, *(_cell(attribute, name) for attribute in attributes)] for name in names]
    if study.is_one_list:
        return Table("The facts", [("Item", ""), ("Note", "")], rows)
    useless = [
        f"{a.name} {a.amount(a.effective_useless)}"
        for a in attributes
        if a.measured and len(set(a.values.values())) > 1
    ]
    note = f"Counted as useless, and so worth nothing: {'; '.join(useless)}." if useless and uses_useless else ""
    return Table("The facts", [("Alternative", ""), *((_heading(a), "") for a in attributes)], rows, note)


def unknowns(study: Study) -> Table | None:
    """Every missing value, and all that an expert could not judge. None if there is neither."""
    panel, rows = panel_of(study), []
    for j, k in np.argwhere(panel.unknown.any(axis=0)):
        attribute, who = study.attributes[j], [panel.names[i] for i in np.flatnonzero(panel.unknown[:, j, k])]
        unjudged = "It could not be judged" if study.is_solo else f"{listed(who, most=8)} could not judge it"
        why = "No value was given" if attribute.measured else unjudged
        rows.append((study.alternative_names[k], attribute.name, why))
    if not rows:
        return None
    columns = [wording.name_column(study), ("Attribute", ""), ("Why", "")]
    table = Table("What is not known", columns, rows, "There it counts as the average of the others.")
    return table.without("Attribute") if study.is_one_list else table


def _has_facts(context: Context) -> bool:
    study = context.study
    return any(attribute.values or attribute.notes for attribute in study.attributes) or panel_of(study).unknown.any()


@section("The facts", when=_has_facts)
def main_facts(context: Context) -> Iterator[Block | None]:
    """Show the values and notes, and what is not known."""
    uses_useless = context.lead == "recommendation" or context.result.method.uses_answers
    yield facts_table(context.study, context.breakdown.order, uses_useless)
    yield unknowns(context.study)
