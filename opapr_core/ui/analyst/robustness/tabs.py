"""The tabs of the Robustness page. Each opens with its finding, and says what it changed to find it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from opapr_core.analysis import sensitivity
from opapr_core.analysis.comparison import compare
from opapr_core.analysis.leave_out import leave_out
from opapr_core.analysis.noise import RankNoise, rank_noise
from opapr_core.elicitation.curves import Progress
from opapr_core.report import wording
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import effects, robustness
from opapr_core.study import Study
from opapr_core.ui.analyst.charts import bars, heat_maps, lines
from opapr_core.ui.analyst.controls import one_of
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.progress import computed
from opapr_core.weights.methods import as_exact
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import listed

_ROWS = 30
"""How many experts or alternatives a table shows."""


def _say_if_other(result: Result, tested: Study) -> None:
    if tested.model != result.study.model:
        markup.note(f"This test needs the exact form with no stress test, so it uses: {wording.settings(tested)}.")


def _leave_out(result: Result) -> None:
    study = result.study
    found = computed("leave out", study, "Leaving each out in turn", lambda tick: leave_out(study, progress=tick))
    markup.finding(found.finding)
    if found.result.study.model != study.model:
        markup.note(f"The published form is slow, so this test uses: {wording.settings(found.result.study)}.")
    for kind, finding in found.findings.items():
        table = robustness.leave_out(found, kind, _ROWS)
        markup.heading(table.title)
        markup.text(finding)
        markup.table(table)


def _noise(result: Result) -> None:
    study, top = result.study, st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tip = "Each rank moves at random, almost always by less than this."
        radius = st.radio(
            "Places that a rank may be off by", [1.0, 1.5, 2.0], format_func="{:g}".format, horizontal=True, help=tip
        )
        tip = "The same seed gives the same draws."
        seed = st.number_input("Seed", 0, 2**40, min(study.elicitation.seed, 2**40), help=tip, width=140)

    def work(tick: Progress) -> RankNoise:
        return rank_noise(study, radius, draws=robustness.noise_draws(result), seed=seed, progress=tick)

    found = computed("noise", (study, radius, seed), "Shaking the rankings", work)
    with top:
        markup.finding(found.finding)
        markup.note(f"There were {len(found.draws):,} draws. {found.stopping}")
        _say_if_other(result, found.result.study)
    markup.heading("How often each takes each place, in % of the draws")
    order = found.result.order
    heat_maps.places([study.alternative_names[k] for k in order], found.chances[order])
    if found.is_method_shown:  # otherwise the ranges would be those of other weights
        table = robustness.spread(found)
        markup.heading(table.title)
        bars.single(table, "Weight", "spread", between=("From", "To"))


def _set_size(result: Result) -> None:
    study, model = result.study, result.study.model
    for slider in effects.acting_sliders(study):
        key = slider.key

        def work(tick: Progress, key: str = key) -> sensitivity.Sweep:
            return sensitivity.sweep(study, key, progress=tick)

        found = computed(f"sweep {key}", study, "Sweeping", work)
        markup.finding(found.finding)
        lines.sweep(found, result.order, slider.value(model), key)
    markup.note(
        "The dashed line is your setting. A red line marks a change of first place, and a tick at the foot any other "
        f"change of order. {wording.larger_set(study)}"
    )
    nearby = computed("set size", study, "Solving", lambda tick: sensitivity.set_size(study, progress=tick))
    markup.finding(nearby.finding)
    markup.table(robustness.set_size(nearby, result, _ROWS))


def _methods(result: Result) -> None:
    study = result.study
    found = computed("comparison", study, "Solving each method", lambda tick: compare(study, progress=tick))
    markup.finding(found.finding)
    markup.table(robustness.methods(found, result))
    for name, reason in found.failed.items():
        markup.note(f"{name}: {reason}")
    if result.method.uses_answers and not utility_source_of(study.model).is_worst_case:
        markup.note("This is the paper's comparison, so it uses the worst-case curves, and not the likely ones.")
    if study.measured_names:
        measured = listed(study.measured_names)
        markup.note(f"Classic OPA and the centroid use only the order of the values on {measured}, not their sizes.")
    markup.heading("Weight by rank, for one expert")
    with st.container(horizontal=True):
        expert = one_of("Expert", result.panel, "Their weights are scaled to add up to 1.")
        attribute = one_of("Attribute", study.ranked_attributes(expert), "One that they ranked.")
    lines.by_rank(list(found.results), found.by_rank(expert, attribute).to_numpy().T)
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
    lines.sweep(found, result.order, None, "top-picks")
    markup.table(robustness.stress(found, "Top picks dropped"))


def _disparity(result: Result) -> None:
    study = result.study
    found = computed("disparity", study, "Solving", lambda tick: sensitivity.disparity_test(study, progress=tick))
    markup.finding(found.finding)
    markup.note(
        "What if the weights need not follow the rankings in full? The budget, a multiple of the plain z, lets them "
        "fall short, on the most important attributes first. To apply either test, see Advanced on Results."
    )
    lines.sweep(found, result.order, None, "disparity")
    markup.table(robustness.stress(found, "Disparity budget", 20))


def _stress_tests(result: Result) -> None:
    _top_picks(result)
    if len(result.study.attributes) > 1:
        _disparity(result)


def show(result: Result) -> None:
    """A test that cannot move these weights has no tab."""
    study = result.study
    has_set = len(study.attributes) > 1 and effects.acting_sliders(study)  # with one there is nothing to share out
    views: list[tuple[str, Callable[[Result], None], object]] = [
        ("Leave one out", _leave_out, True),
        ("Rank noise", _noise, not study.is_all_measured and not study.has_grouped_items),
        ("Set size", _set_size, has_set),
        ("Methods", _methods, not study.has_grouped_items),
        ("Stress tests", _stress_tests, result.method.is_robust),
    ]
    if study.has_grouped_items:
        markup.note("Rank noise and the comparison of methods cannot use a list in groups, so they are not offered.")
    elif study.is_all_measured:
        markup.note("There is no test of rank noise: every attribute is measured, so nobody ranks the alternatives.")
    markup.tabs({label: partial(view, result) for label, view, applies in views if applies}, "robustness tab")
