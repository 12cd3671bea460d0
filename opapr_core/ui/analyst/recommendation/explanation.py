"""The sections under the verdict, each of which answers one question."""

import streamlit as st

from opapr_core.analysis.agreement import agreement
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import palette
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.choices import is_split
from opapr_core.report.recommendation import sentences, tables
from opapr_core.report.recommendation.claim import claim_of, likeliest_rival
from opapr_core.report.weights import robustness
from opapr_core.study.panel import panel_of
from opapr_core.ui.analyst import sections
from opapr_core.ui.analyst.charts import bars
from opapr_core.ui.kit import markup
from opapr_core.weights.solve import solve


def alternatives(found: Recommendation) -> None:
    """Each one's weight, with its range and its chance of being best."""
    table, front = tables.alternatives(found), claim_of(found).front
    figures = zip(table.texts("Chance of being best"), table.texts("Weight"), strict=True)
    markup.heading("Weights, and the chance of being best")
    bars.single(
        table,
        "Weight",
        "recommendation",
        colours=[palette.ORANGE if row[0] in front else palette.SKY for row in table.rows],
        between=("From", "To"),
        captions=[f"<b>{chance}</b>\nweight {weight}" for chance, weight in figures],
    )


def why(found: Recommendation) -> None:
    """Where the leader gains on its likeliest rival, and where it loses."""
    table = tables.against_rival(found)
    colours = [palette.ORANGE if gain > 0 else palette.SKY for gain in table.column("Gain in weight")]
    markup.heading(table.title)
    bars.single(table, "Gain in weight", "why", colours=colours)
    markup.note(f"Bars to the right favour {found.leader}, and bars to the left {likeliest_rival(found)}.")


def _priorities(found: Recommendation) -> None:
    table = tables.importance(found)
    markup.heading(table.title)
    markup.text(sentences.what_matters(found))
    if by_group := tables.groups(found):
        sections.groups(by_group)
    else:
        shares = [f"{share:.0%}" for share in table.column("Importance")]
        bars.single(table, "Importance", "importance", between=("From", "To"), captions=shares)


def _choices(found: Recommendation) -> None:
    table = tables.choices(found)
    markup.heading(table.title)
    if not is_split(Breakdown.of(found)):  # the verdict has said it already
        markup.text(sentences.support(found))
    markup.table(table)
    if found.study.groups:
        markup.heading("Agreement on the groups, and within each")
        ranks_alone = solve(found.study.with_model(method="classic", disparity=0, theta=0))  # the table uses no weight
        markup.table(robustness.agreement(agreement(ranks_alone)))


def what_it_rests_on(found: Recommendation) -> None:
    """How much each attribute matters, who would choose what, and what would change it."""
    has_panel = len(panel_of(found.study).experts) > 1
    # The table of groups needs the whole width.
    left, right = (st.container(), st.container()) if found.study.groups else st.columns(2, gap="large")
    with left:
        _priorities(found)
    with right:
        if has_panel:
            _choices(found)
        else:
            _what_would_change_it(found)
    if has_panel:
        _what_would_change_it(found)


def _what_would_change_it(found: Recommendation) -> None:
    markup.html(f"<h2>What would change it</h2>{markup.bullets(sentences.what_would_change_it(found))}")


def numbers(found: Recommendation) -> None:
    """The charts' tables and the study's facts, folded away."""
    if (fold := st.expander("The numbers and the facts", key="numbers", on_change="rerun")).open:
        with fold:
            markup.table(tables.alternatives(found))
            markup.table(tables.importance(found))
            sections.the_facts(found.study, Breakdown.of(found).order)
