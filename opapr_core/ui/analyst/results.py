"""The parts of the Results page."""

import time
from html import escape
from typing import Any

import numpy as np
import streamlit as st

from opapr_core.analysis.certainty import Certificate, certify, dominance
from opapr_core.elicitation.curves import utility
from opapr_core.report import palette, weight_tables
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.verdict import Verdict
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.words import counted, listed
from opapr_core.ui.analyst import result_charts
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.curve_chart import curve_chart
from opapr_core.ui.kit.progress import computed, give_way, ready
from opapr_core.weights.methods import CANNOT_RANK, method_of
from opapr_core.weights.rank_sets import RANK_SETS
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve

_DOMINANCE_AT_ONCE = 8_000
"""The most pairs times curves that are compared without being asked for."""
_SETTLE_SECONDS = 0.25


def verdict(found: Verdict) -> None:
    cautions = "".join(f"<p>⚠ {escape(line)}</p>" for line in found.cautions)
    checking = ' <span class="opa-note">Checking how sure that is…</span>' if found.status == "unchecked" else ""
    markup.html(
        f'<div class="opa-verdict" role="status" data-status="{found.status}" '
        f'style="border-color:{palette.STATUS[found.status]}"><h2>{escape(found.headline)}{checking}</h2>'
        f'{cautions}<p class="opa-note">{escape(found.basis)}</p></div>'
    )


def solved(study: Study, name: str = "result") -> Result | NotApplicableError:
    """The result, or why these settings have none."""

    def work(progress: Any) -> Result | NotApplicableError:
        try:
            return solve(study, progress=progress)
        except NotApplicableError as error:
            return error.with_traceback(None)

    return computed(name, study, "Solving", work)


def certificate_of(study: Study) -> Certificate | None:
    """The certificate for exactly this study and these settings, if it is ready."""
    found: Certificate | None = ready("certificate", study)
    return found


def certify_later(study: Study, slot: Any) -> None:
    """Call this last. The weights are on screen by then, and a slider that moves again cuts it short."""
    if certificate_of(study) is None and not method_of(study.model).why_no_certainty:
        for _ in range(25):
            time.sleep(_SETTLE_SECONDS / 25)
            give_way()
        computed("certificate", study, "Checking how sure that is", lambda tick: certify(study, progress=tick), slot)
        st.rerun()


def three_sets(study: Study) -> None:
    shown = dict.fromkeys((study.model.set, "norm", "budget", "cvar"))  # the chosen set first, since the verdict is its
    outcomes = {RANK_SETS[name].label: solved(study.with_model(set=name), name) for name in shown}
    results = {name: found for name, found in outcomes.items() if isinstance(found, Result) and found.can_rank}
    if results:
        order = next(iter(results.values())).order
        names = [study.alternative_names[k] for k in order]
        markup.text(" ".join(f"{name}: {listed(found.leaders)} first." for name, found in results.items()))
        values = {name: found.totals[order] for name, found in results.items()}
        result_charts.series(names, values, "group", "three sets", "The weights under each of the three sets")
        rows = list(zip(names, *(row.tolist() for row in values.values()), strict=True))
        markup.table(Table("The three sets", [("Alternative", ""), *((name, WEIGHT) for name in results)], rows))
    for name in (name for name in outcomes if name not in results):
        markup.notice("info", f"{name}: {CANNOT_RANK if isinstance(outcomes[name], Result) else outcomes[name]}")


def alternatives(result: Result, certificate: Certificate | None) -> None:
    if result.can_rank:
        result_charts.alternatives(result, certificate)
        ranges = f" {weight_tables.RANGES}" if certificate else ""
        markup.note(f"Weights add up to 1; larger is better.{ranges}")
    if notes := [note for note in result.notes if note != CANNOT_RANK]:
        markup.html(f"<b>What was assumed</b>{markup.bullets(notes)}", "opa-note")


def attributes_and_experts(result: Result) -> None:
    tables = weight_tables.attributes(result), weight_tables.experts(result)
    for column, table in zip(st.columns(2, gap="large"), tables, strict=True):
        columns: Any = dict(zip(table.headings, zip(*table.rows, strict=True), strict=True))
        with column:
            markup.heading(table.title)
            result_charts.weights(columns[table.headings[0]], columns["Weight"], table.title, table.title.lower())


def drivers(result: Result) -> None:
    if result.can_rank:
        markup.finding(weight_tables.driver(result))
        result_charts.contributions(result)
    markup.heading("Worst-case ranks")
    if result.has_worst_ranks:
        markup.table(weight_tables.worst_ranks(result))
    else:
        markup.note("Only the exact form of the robust method has worst-case ranks.")


def certainty(result: Result, certificate: Certificate | None) -> None:
    study = result.study
    if reason := method_of(study.model).why_no_certainty:
        markup.notice("info", reason)
    if certificate is None:
        return
    markup.table(weight_tables.margins(certificate))
    markup.heading("Which is certainly better than which")
    small = study.size**2 / 2 * result.weights[:, :, 0].size <= _DOMINANCE_AT_ONCE
    if small or ready("dominance", study) is not None or st.button("Compare every pair", help="This takes a while."):
        table = computed("dominance", study, "Comparing every pair", lambda tick: dominance(study, progress=tick))
        order = result.order
        better = table.to_numpy()[np.ix_(order, order)] & ~np.eye(study.size, dtype=bool)
        names, settled = [study.alternative_names[k] for k in order], int((better | better.T).sum()) // 2
        markup.text(
            f"The answers settle {settled:,} of {counted(study.size * (study.size - 1) // 2, 'pair')}. A filled cell "
            "means that the row is at least as good as the column, whatever the remaining answers."
        )
        text = [["✓" if cell else "" for cell in row] for row in better.tolist()]
        result_charts.grid(
            names, names, better.astype(float), text, "dominance", "Which is certainly better than which"
        )


def curves(result: Result) -> None:
    study = result.study
    if not result.method.uses_answers:
        markup.notice("info", "These settings give each place a fixed worth, so the curves below are not in use.")
    with st.container(horizontal=True):
        expert = st.selectbox("Expert", result.panel, help="Whose curve to show.")
        attribute = st.selectbox("Attribute", study.ranked_attributes(expert), help="One that they ranked.")
    curve_chart(utility(study, expert, attribute), None, study.ladder(expert, attribute), "curves", 420)
    markup.note("The line is the curve that the weights use. The band holds every curve that fits the answers.")


def numbers(result: Result, certificate: Certificate | None) -> None:
    if result.can_rank:
        markup.table(weight_tables.alternatives(result, certificate))
    for column, table in zip(
        st.columns(2), (weight_tables.attributes(result), weight_tables.experts(result)), strict=True
    ):
        with column:
            markup.table(table)
