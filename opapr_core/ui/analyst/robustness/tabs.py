"""The tabs of the Robustness page. Each opens with its finding."""

from functools import partial

import streamlit as st

from opapr_core.analysis import sensitivity
from opapr_core.analysis.comparison import compare
from opapr_core.analysis.leave_out import leave_out
from opapr_core.analysis.noise import rank_noise, require_rankings
from opapr_core.elicitation.curves import Progress
from opapr_core.report import robustness_tables, wording
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study import Study
from opapr_core.ui.analyst.controls import one_of
from opapr_core.ui.analyst.results import bars, grid
from opapr_core.ui.analyst.robustness import charts
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.progress import computed
from opapr_core.weights.methods import as_exact
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import listed

_LINES = 20
"""How many alternatives a line chart shows."""


def _say_if_other(result: Result, tested: Study) -> None:
    if tested.model != result.study.model:
        markup.note(f"This test needs the robust method with no stress test, so it uses: {wording.settings(tested)}.")


def _leave_out(result: Result) -> None:
    study = result.study
    found = computed("leave out", study, "Leaving each out in turn", lambda tick: leave_out(study, progress=tick))
    markup.finding(found.finding)
    if found.result.study.model != study.model:
        markup.note(f"The published form is slow, so this test uses: {wording.settings(found.result.study)}.")
    for kind, finding in found.findings.items():
        table = robustness_tables.leave_out(found, kind)
        markup.heading(table.title)
        markup.text(finding)
        markup.table(table)


def _noise(result: Result) -> None:
    require_rankings(result.study)
    study, top = result.study, st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tip = "Each rank moves at random, almost always by less than this."
        radius = st.radio(
            "Places that a rank may be off by", [1.0, 1.5, 2.0], format_func="{:g}".format, horizontal=True, help=tip
        )
        tip = "The same seed gives the same draws."
        seed = st.number_input("Seed", 0, 2**40, min(study.elicitation.seed, 2**40), help=tip, width=140)
    found = computed(
        "noise", (study, radius, seed), "Drawing", lambda tick: rank_noise(study, radius, seed=seed, progress=tick)
    )
    with top:
        markup.finding(found.finding)
        markup.note(
            f"Every ranking of the {wording.noun(study)}s is shaken {len(found.draws):,} times. {found.stopping}"
        )
        _say_if_other(result, found.result.study)
    markup.heading("How often each takes each place")
    order = found.result.order
    grid.places([study.alternative_names[k] for k in order], found.chances[order])
    markup.heading("How far each weight moves")
    table = robustness_tables.spread(found)
    bars.single(table, table.column("Median"), spans=list(zip(table.column("From"), table.column("To"), strict=True)))


def _set_size(result: Result) -> None:
    study, model = result.study, result.study.model
    table = computed("set size", study, "Solving", lambda tick: sensitivity.set_size(study, progress=tick))
    markup.finding(table.finding)
    markup.table(robustness_tables.set_size(table, result))
    for slider in result.method.sliders:
        key = slider.key

        def work(tick: Progress, key: str = key) -> sensitivity.Sweep:
            return sensitivity.sweep(study, key, progress=tick)

        found = computed(f"sweep {key}", study, "Sweeping", work)
        markup.finding(found.finding)
        charts.sweep(found, result.order[:_LINES].tolist(), slider.value(model), key)
    markup.note(
        "The dashed line is your setting. A red line marks a change of first place, and a tick at the foot any other "
        f"change of order. {wording.larger_set(study)}"
    )


def _methods(result: Result) -> None:
    study = result.study
    found = computed("comparison", study, "Solving each method", lambda tick: compare(study, progress=tick)).distinct()
    markup.finding(found.finding)
    markup.table(robustness_tables.methods(found, result))
    for name, reason in found.failed.items():
        markup.note(f"{name}: {reason}")
    if not result.method.why_no_chances and not utility_source_of(study.model).is_worst_case:
        markup.note("This is the paper's comparison, so it uses the worst-case curves, and not the likely ones.")
    if study.measured_names:
        measured = listed(study.measured_names)
        markup.note(f"Classic OPA and the centroid use only the order of the values on {measured}, not their sizes.")
    markup.heading("Weight by rank, for one expert")
    with st.container(horizontal=True):
        expert = one_of("Expert", result.panel, "Their weights are scaled to add up to 1.")
        attribute = one_of("Attribute", study.ranked_attributes(expert), "One that they ranked.")
    charts.by_rank(list(found.results), found.by_rank(expert, attribute).to_numpy().T)
    note = "Over all of this expert's weights. A larger one means that the method separates the ranks more sharply."
    rows = list(found.deviation(expert).items())
    markup.table(Table("Spread of the weights", [("Method", ""), ("Standard deviation", WEIGHT)], rows, note))


def _top_picks(result: Result) -> None:
    study = result.study
    found = computed("top picks", study, "Solving", lambda tick: sensitivity.top_picks_test(study, progress=tick))
    markup.finding(found.finding)
    markup.note(
        f"What if the top picks were wrong? The best {wording.noun(study)}s of each ranking get nothing there. This "
        "is harsh on whatever is often ranked first, so a change of first place is common."
    )
    _say_if_other(result, as_exact(study))
    charts.sweep(found, result.order[:_LINES].tolist(), None, "top picks")
    markup.table(robustness_tables.stress(found, "Top picks dropped"))


def _disparity(result: Result) -> None:
    study = result.study
    found = computed("disparity", study, "Solving", lambda tick: sensitivity.disparity_test(study, progress=tick))
    markup.finding(found.finding)
    markup.note(
        "What if the weights need not follow the rankings in full? The budget, a multiple of the plain z, lets them "
        "fall short, on the most important attributes first. To apply either test, see Advanced on Results."
    )
    charts.sweep(found, result.order[:_LINES].tolist(), None, "disparity")
    markup.table(robustness_tables.stress(found, "Disparity budget", 20))


def _stress_tests(result: Result) -> None:
    _top_picks(result)
    if len(result.study.attributes) > 1:
        _disparity(result)


def show(result: Result) -> None:
    views = {
        "Leave one out": _leave_out,
        "Rank noise": _noise,
        "Set size": _set_size,
        "Methods": _methods,
        "Stress tests": _stress_tests,
    }
    if len(result.study.attributes) == 1:  # a set has nothing to share out
        del views["Set size"]
    markup.tabs({label: partial(view, result) for label, view in views.items()}, "robustness tab")
