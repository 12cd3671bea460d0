"""The page renderer: a report's sections as Streamlit elements. Only what is on show is computed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from typing import ClassVar, TypeVar

import streamlit as st

from opapr_core.elicitation.curves import Progress
from opapr_core.report.charts import Chart, Figure, GroupBars, HeatMap, Lines, Panels
from opapr_core.report.renderers.plotly_charts import drawing
from opapr_core.report.section import Block, Bullets, Context, Digest, Finding, Heading, Lead, Note, Section
from opapr_core.report.table import Table
from opapr_core.report.weights.noise import RADII
from opapr_core.study import Model, NotApplicableError, Study
from opapr_core.ui.kit import figures, markup
from opapr_core.ui.kit.progress import computed, ready
from opapr_core.ui.kit.session import remembered

T = TypeVar("T")
_LARGEST_SEED = 2**40


@dataclass(frozen=True)
class PageContext(Context):
    """A context that keeps its results from run to run, shows progress, and asks the reader."""

    is_page: ClassVar[bool] = True

    def compute(self, name: str, label: str, work: Callable[[Progress], T], *inputs: object) -> T:
        # No setting plays a part in the recommendation, so a slider never makes it stale.
        study = replace(self.study, model=Model()) if name == "recommendation" else self.study
        key = f"{name} {inputs}"
        if key not in self.known:
            self.known[key] = computed(name, (study, *inputs) if inputs else study, label, work)
        result = self.known[key]
        if isinstance(result, NotApplicableError):  # as `readings.weights_of` keeps it
            raise result
        return result  # type: ignore[no-any-return]

    def pick(self, label: str, options: Sequence[str], help: str) -> str:
        return (
            options[0] if len(options) == 1 else st.selectbox(label, options, key=f"pick {label}", help=help, width=420)
        )

    def confirm(self, name: str, label: str) -> bool:
        return ready(name, self.study) is not None or st.button(label, help="This takes a while.")


def _noise() -> dict[str, float]:
    """Give the noise that this tab last chose. It outlasts a change of page, which a widget's state does not."""
    return remembered("noise settings", dict)


def page_context(study: Study, lead: Lead) -> Context:
    """Make the context of a page about one reading."""
    return PageContext(study, lead, **_noise())  # type: ignore[arg-type]


def noise_controls(context: Context) -> Context:
    """Ask for the radius and seed of the rank noise, and give the context that has them."""

    def keep(name: str) -> None:
        _noise()[name] = st.session_state[name]

    st.session_state.setdefault("noise_radius", context.noise_radius)
    st.session_state.setdefault("noise_seed", min(context.seed, _LARGEST_SEED))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.radio(
            "Places that a rank may be off by",
            RADII,
            key="noise_radius",
            format_func="{:g}".format,
            horizontal=True,
            help="Each rank moves at random, almost always by less than this. The report uses the same.",
            on_change=partial(keep, "noise_radius"),
        )
        tip = "The same seed gives the same draws."
        st.number_input(
            "Seed", 0, _LARGEST_SEED, key="noise_seed", help=tip, width=140, on_change=partial(keep, "noise_seed")
        )
    return context


def _see_all(table: Table, shown: int, key: str) -> None:
    """Offer the whole of a table that was cut short."""
    if len(table.rows) > shown:
        fold = st.expander(f"See all {len(table.rows):,}", key=f"all {key}", on_change="rerun")
        if fold.open:
            with fold:
                markup.table(replace(table, note=""))


def _chart(chart: Figure) -> None:
    shown, (traces, layout, height) = chart.shown, drawing(chart)
    figures.show(traces, layout, key=f"chart-{chart.key}", height=height, table=shown, download=chart.key)
    draw(chart.printed if isinstance(chart, GroupBars) else Note(chart.note))
    if not isinstance(chart, GroupBars | HeatMap | Lines | Panels):
        _see_all(chart.table, len(shown.rows), chart.key)


def draw(block: Block) -> None:
    """Put one block on the page."""
    match block:
        case str():
            markup.text(block)
        case Heading(text):
            markup.heading(text)
        case Finding(text):
            markup.finding(text)
        case Note(text) if text:
            markup.note(text)
        case Bullets(items):
            markup.html(markup.bullets(items))
        case Digest(rows):
            markup.html("".join(f"<p><b>{escape(question)}.</b> {escape(answer)}</p>" for question, answer, _ in rows))
        case Table():
            shown = block.abridged()
            markup.table(shown)
            _see_all(block, len(shown.rows), block.key or block.title)
        case Chart() | Panels():
            _chart(block)


def show(context: Context, *sections: Section, headings: bool = True) -> None:
    """Put on the page the sections that apply. One that has no answer under these settings says why."""
    for section in (section for section in sections if section.when(context)):
        if headings and (title := section.heading(context)):
            markup.heading(title)
        try:
            for block in section.blocks(context):
                draw(block)
        except NotApplicableError as error:
            markup.notice("info", str(error))


def tabs(
    context: Context,
    contents: Mapping[str, Sequence[Section]],
    key: str,
    controls: Mapping[str, Callable[[Context], Context]] | None = None,
) -> None:
    """Give a tab to each list of sections in which any applies. A lone section needs no heading under its tab.

    Args:
        contents: The sections, by their tab's label.
        key: Unique on the page.
        controls: By label, the widgets that open a tab. They give the context of its sections.
    """

    def view(label: str, sections: Sequence[Section]) -> None:
        own = controls[label](context) if controls and label in controls else context
        show(own, *sections, headings=len(sections) > 1 or len(views) == 1)

    applying = {label: [one for one in sections if one.when(context)] for label, sections in contents.items()}
    views = {label: partial(view, label, sections) for label, sections in applying.items() if sections}
    if len(views) > 1:
        markup.tabs(views, key)
    elif views:
        next(iter(views.values()))()
