"""Sections that Results and Recommendation both have."""

from collections.abc import Iterable

import streamlit as st

from opapr_core.report import facts
from opapr_core.report.table import Table
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.analyst import exports
from opapr_core.ui.analyst.charts import bars
from opapr_core.ui.kit import markup


def groups(table: Table) -> None:
    """The chart and the table of a study with groups."""
    bars.groups(table)
    markup.table(table.named_once(2))


def the_facts(study: Study, order: Iterable[int], uses_useless: bool = True) -> None:
    """The values and notes, and what is not known, if the study has either."""
    for table in filter(None, [facts.facts_table(study, order, uses_useless), facts.unknowns(study)]):
        markup.heading(table.title)
        markup.table(table)


def other_downloads(record: Record, study: Study) -> None:
    """Everything but the PDF, folded away."""
    if (fold := st.expander("Other downloads", key="other downloads", on_change="rerun")).open:
        with fold:
            exports.data(record, study)
