"""One expert's own record: their rankings, answers and curves, and nobody else's."""

import math
from dataclasses import replace

from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf import inputs
from opapr_core.report.pdf.curves import add_own_curves
from opapr_core.report.pdf.document import Document
from opapr_core.study import Study
from opapr_core.words.language import ENGLISH, use_language


def _own_order(study: Study, expert: str) -> list[str]:
    """The attributes, or the items of one list, the expert's first first. What they did not rank comes last."""
    names, ranks = [item.name for item in study.groupable], study.member_ranks(expert)
    if study.groups:
        ranks = {name: n for n, name in enumerate(study.grouped_ranks(expert).in_order())}
    return sorted(names, key=lambda name: ranks.get(name, math.inf))


@use_language(ENGLISH)
def expert_page(study: Study, expert: str, *, named: bool = True) -> bytes:
    """The record as a PDF, in English whatever the current language. Unless `named`, it does not say whose it is.

    Raises `StudyError` if the study has no such expert.
    """
    person = study.expert(expert)
    study = replace(study.with_only(person), doubts=())  # so that not even a warning can name anyone else
    document = Document(study, "Your own record", expert if named else "")
    if study.brief:
        document.text(study.brief, sticky=False)
    document.note(glyph_warning(study) or "")
    if len(study.groupable) > 1:
        document.heading("Your ranking" if study.is_one_list else "What matters most to you")
        inputs.add_priorities(document, study, [expert], _own_order(study, expert))
    if inputs.judged_by(study, expert):
        document.heading("Your rankings")
        document.text("1 is best, and equals share a place.")
        inputs.add_rankings(document, study, expert, range(study.size))
    if inputs.answer_count(study, expert):
        document.heading("Your answers")
        document.text("Each row is a choice between two options. What you chose is in bold.")
        inputs.add_answers(document, study, expert)
    if any(person.responses(name) for name in study.ranked_attributes(expert)):
        document.heading("Your curve" if len(study.ranked_attributes(expert)) == 1 else "Your curves")
        add_own_curves(document, study, expert)
    return document.render()
