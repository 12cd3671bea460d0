"""The main chart: the alternatives' weights, each with its chance of being best."""

from dataclasses import replace

import streamlit as st

from opapr_core.report import palette, weight_tables, wording
from opapr_core.report.table import CHANCE, WEIGHT, Table
from opapr_core.study import Study
from opapr_core.ui.analyst.results import bars
from opapr_core.ui.analyst.results.solving import Outlook, solved
from opapr_core.ui.kit import markup
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.rank_sets import RANK_SETS
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import UTILITIES, utility_source_of

_VIEWS = {
    "elicited": "The worst case reads the rankings and answers cautiously.",
    "likely": "Likely weights read the rankings and answers in the average way. A line marks each one's 90% range.",
}


def in_view(result: Result) -> Result:
    """The result for the utilities that the switch shows. It starts at the setting, and does not change it."""
    study, setting = result.study, result.study.model.utility
    if result.method.why_no_chances:
        return result
    view = st.segmented_control(
        "Weights to show",
        list(_VIEWS),
        default=setting,
        format_func=lambda name: UTILITIES[name].label,
        required=True,
        key=f"view of {setting}",
        label_visibility="collapsed",
    )
    other = result if view == setting else solved(study.with_model(utility=view), "other view")
    return other if isinstance(other, Result) else result


def _note(shown: Result, setting: Study) -> str:
    study = shown.study
    note = (
        "Weights add up to 1." if study.is_one_list else "A weight is a share of the total score, so larger is better."
    )
    if shown.method.why_no_chances:
        return note
    note += f" {_VIEWS[study.model.utility]}"
    if study.model != setting.model:
        note += f" This switch changes the chart alone: the tabs and downloads keep {wording.weights(setting)}."
    return note


def chart(result: Result, outlook: Outlook | None) -> None:
    """While the chances are being worked out, their column is blank."""
    has_chances, chances = not result.method.why_no_chances, outlook.chances if outlook else None
    shown = in_view(result)
    study, order = shown.study, shown.order.tolist()
    names, values = [study.alternative_names[k] for k in order], shown.totals[order].tolist()
    columns, cells = [(wording.noun(study).capitalize(), ""), ("Weight", WEIGHT)], [names, values]
    if has_chances:
        columns.append((weight_tables.chance_heading(study), CHANCE))
        cells.append([chances.best[name] if chances else "…" for name in names])
    table = Table("Weights", columns, list(zip(*cells, strict=True)), _note(shown, result.study))
    colours = [palette.ORANGE if shown.places[k] == 1 and not study.is_one_list else palette.SKY for k in order]
    has_spans = not utility_source_of(study.model).is_worst_case
    bars.single(table, values, colours, [chances.ranges[name] for name in names] if chances and has_spans else [])


def three_sets(study: Study) -> None:
    shown = dict.fromkeys((study.model.set, "norm", "budget", "cvar"))  # the chosen set first, since the verdict is its
    outcomes = {RANK_SETS[name].label: solved(study.with_model(set=name), name) for name in shown}
    results = {name: found for name, found in outcomes.items() if isinstance(found, Result) and found.can_rank}
    if results:
        order = next(iter(results.values())).order
        values = {name: found.totals[order] for name, found in results.items()}
        rows = zip([study.alternative_names[k] for k in order], *values.values(), strict=True)
        table = Table("The three sets", [("Alternative", ""), *((name, WEIGHT) for name in results)], list(rows))
        firsts = " ".join(f"{name}: {wording.first(found.leaders)}." for name, found in results.items())
        bars.grouped(replace(table, note=firsts), values)
    for name in (name for name in outcomes if name not in results):
        markup.notice("info", f"{name}: {CANNOT_RANK if isinstance(outcomes[name], Result) else outcomes[name]}")


def assumed(result: Result) -> None:
    if notes := [note for note in result.notes if note != CANNOT_RANK]:
        markup.html(f"<b>What was assumed</b>{markup.bullets(notes)}", "opa-note")
