"""The Certainty tab. The certificate is worked out only while it is open, and nothing else on the page claims it."""

import numpy as np
import streamlit as st

from opapr_core.analysis.certainty import Certificate, certify, dominance
from opapr_core.report.weights import proof, tables
from opapr_core.ui.analyst.charts import bars, heat_maps
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.progress import computed, ready
from opapr_core.weights.result import Result
from opapr_core.words.phrases import counted

_PAIRS_AT_ONCE = 8_000
"""The most pairs times curves that are compared without being asked for."""


def _ranges(certificate: Certificate) -> None:
    table = tables.alternatives(certificate.result, certificate).without("Place")
    bars.single(table, "Weight", "ranges", between=("Least", "Greatest"))


def _pairs(result: Result) -> None:
    study, order = result.study, result.order
    is_quick = study.size**2 / 2 * result.weights[:, :, 0].size <= _PAIRS_AT_ONCE
    if is_quick or ready("dominance", study) is not None or st.button("Compare every pair", help="This takes a while."):
        table = computed("dominance", study, "Comparing every pair", lambda tick: dominance(study, progress=tick))
        better = table.to_numpy()[np.ix_(order, order)] & ~np.eye(study.size, dtype=bool)
        names, settled = [study.alternative_names[k] for k in order], int((better | better.T).sum()) // 2
        markup.text(
            f"If {proof.conditions(study)}, then the order of {settled:,} of "
            f"{counted(study.size * (study.size - 1) // 2, 'pair')} is fixed."
        )
        if settled:
            heat_maps.pairs(names, better.astype(float))
            markup.note("In a shaded cell, the row cannot then fall behind the column.")


def tab(result: Result) -> None:
    """For settings to which certainty applies."""
    study = result.study
    certificate = computed("certificate", study, "Trying every curve", lambda tick: certify(study, progress=tick))
    sentence, *limits = proof.proof_lines(certificate)
    markup.finding(sentence)
    markup.note(" ".join(limits))
    markup.table(tables.margins(certificate))
    markup.heading("How far each weight could move")
    _ranges(certificate)
    markup.heading("Every pair")
    _pairs(result)
