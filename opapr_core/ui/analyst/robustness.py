"""The parts of the Robustness page. Each opens with its finding."""

import streamlit as st

from opapr_core.analysis import sensitivity
from opapr_core.analysis.comparison import compare
from opapr_core.analysis.noise import rank_noise
from opapr_core.elicitation.curves import Progress
from opapr_core.report import robustness_tables
from opapr_core.report.table import WEIGHT, Table
from opapr_core.ui.analyst import robustness_charts
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.progress import computed
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.result import Result

_LINES = 20
"""How many alternatives a line chart shows."""


def _say_if_exact(result: Result) -> None:
    exact = as_exact(result.study).model
    if exact != result.study.model:
        markup.note(f"This test needs the plain exact form, so it uses: {method_of(exact).in_words()}.")


def noise(result: Result) -> None:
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
            f"Every expert's ranking of the alternatives is shaken {len(found.draws):,} times. {found.stopping}"
        )
        _say_if_exact(result)
    markup.heading("How often each takes each place")
    robustness_charts.places(found)
    markup.heading("How far each weight moves")
    robustness_charts.distributions(found)
    markup.note("A box holds the middle half of the draws, and its whiskers the middle 90%.")


def set_size(result: Result) -> None:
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
        robustness_charts.sweep(found, result.order[:_LINES].tolist(), slider.value(model), key)
    markup.note(
        "The dashed line is your setting. A red line marks a change of first place, and a tick at the foot any other "
        f"change of order. {result.method.larger_set}"
    )


def methods(result: Result) -> None:
    study = result.study
    found = computed("comparison", study, "Solving each method", lambda tick: compare(study, progress=tick))
    markup.finding(found.finding)
    markup.table(robustness_tables.methods(found, result))
    for name, reason in found.failed.items():
        markup.note(f"{name}: {reason}")
    markup.heading("Weight by rank, for one expert")
    with st.container(horizontal=True):
        expert = st.selectbox("Expert", result.panel, help="Their weights are scaled to add up to 1.")
        attribute = st.selectbox("Attribute", study.ranked_attributes(expert), help="One that they ranked.")
    robustness_charts.by_rank(list(found.results), found.by_rank(expert, attribute).to_numpy().T)
    note = "Over all of this expert's weights. A larger one means that the method separates the ranks more sharply."
    rows = list(found.deviation(expert).items())
    markup.table(Table("Spread of the weights", [("Method", ""), ("Standard deviation", WEIGHT)], rows, note))


def stress_tests(result: Result) -> None:
    study, order = result.study, result.order[:_LINES].tolist()
    picks = computed("top picks", study, "Solving", lambda tick: sensitivity.top_picks_test(study, progress=tick))
    slack = computed("disparity", study, "Solving", lambda tick: sensitivity.disparity_test(study, progress=tick))
    markup.finding(picks.finding)
    markup.note(
        "What if the top picks were wrong? Each expert's best alternatives on each attribute get nothing there. This "
        "is harsh on whoever is often ranked first, so a change of leader is common."
    )
    _say_if_exact(result)
    robustness_charts.sweep(picks, order, None, "top picks")
    markup.table(robustness_tables.stress(picks, "Top picks dropped"))
    markup.finding(slack.finding)
    markup.note(
        "What if the weights need not follow the rankings in full? The budget, a multiple of the plain z, lets them "
        "fall short, on the most important attributes first. To apply either test, see Advanced on Results."
    )
    robustness_charts.sweep(slack, order, None, "disparity")
    markup.table(robustness_tables.stress(slack, "Disparity budget", 20))
