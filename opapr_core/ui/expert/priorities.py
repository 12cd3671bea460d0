"""What mattered most to one expert, for their last page."""

from collections.abc import Mapping

import numpy as np
import streamlit as st

from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.report import palette
from opapr_core.report.table import Table
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.ui.expert.queue import in_turn
from opapr_core.ui.kit import figures, markup
from opapr_core.ui.kit.current import Visit
from opapr_core.words.language import _, text_direction
from opapr_core.words.phrases import listed, percent

_MOST_BARS = 10
_LONGEST_LABEL = 48
_BAR_PIXELS = 46


def _ranked_first(study: Study) -> list[str]:
    """Return what the study's only expert put first: attributes, or items of one list that are not ruled out."""
    panel = panel_of(study)
    if study.is_one_list:
        names, standings = study.alternative_names, panel.levels[0, 0]
    else:
        names, standings = study.attribute_names, -panel.attribute_ranks[0]
    first = [name for name, standing in zip(names, standings, strict=True) if standing == np.nanmax(standings)]
    return [name for name in first if not (study.is_one_list and name in study.ruled_out)]


def _importance(study: Study) -> dict[str, float]:
    """Return the only expert's mean share for each attribute, from the draws that their questions have followed."""
    return {draws.attribute: float(draws.importance.mean()) for draws in PanelDraws(study).expert(0).lists.values()}


def _bars(shares: Mapping[str, float], title: str) -> None:
    """Draw the shares in their order, from the top."""
    texts = [percent(round(share, 2)) for share in shares.values()]
    rows = list(range(len(shares)))
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": list(shares.values()),
        "y": rows,
        "width": 0.38,
        "text": texts,
        "textposition": "outside",
        "constraintext": "none",
        "marker": {"color": palette.LINE},
        "hovertext": [f"{figures.label(name)}<br>{percent(share)}" for name, share in shares.items()],
        "hoverinfo": "text",
    }
    is_mirrored, end = text_direction() == "rtl", 1.25 * max(shares.values())
    over_its_bar = {"x": 0, "xanchor": "right" if is_mirrored else "left", "yshift": 19, "showarrow": False}
    names = [figures.label(name, _LONGEST_LABEL) for name in shares]
    layout = {
        "xaxis": {"visible": False, "range": [end, 0] if is_mirrored else [0, end]},
        "yaxis": {"visible": False, "range": [len(rows) - 0.7, -0.7]},
        "annotations": [over_its_bar | {"y": row, "text": name} for row, name in enumerate(names)],
        "font": {"size": 14},
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
    }
    table = Table(title, [(_("About"), ""), (_("Share"), "")], list(zip(shares, texts, strict=True)))
    with st.container(width=640):
        figures.show([bars], layout, key="priorities", height=_BAR_PIXELS * len(rows), table=table)


def show(here: Visit) -> None:
    """Show shares of importance where trade-offs have revealed them, or else the top of the expert's own ranking."""
    study, title = here.study, _("What mattered most to you")
    if len(study.attributes) == 1 and not (study.is_by_importance and _ranked_first(study)):
        return  # they were never asked what matters, or their choice is ruled out
    markup.heading(title)
    if all(answer.choice == "skip" for answer in study.tradeoffs(here.name)):
        markup.text(_("You put {names} first.", names=listed(_ranked_first(study))))
        return
    importance = in_turn(here.snapshot.study_id, lambda: _importance(study))
    greatest = sorted(importance, key=lambda name: -importance[name])[:_MOST_BARS]
    top = [name for name in greatest if round(importance[name], 2) == round(importance[greatest[0]], 2)]
    markup.text(_("By your ranking and your choices, {names} counted most.", names=listed(top)))
    _bars({name: importance[name] for name in greatest}, title)
