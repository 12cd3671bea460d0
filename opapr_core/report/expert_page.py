"""One expert's own record: their rankings, answers and curves, and nobody else's."""

import math
from dataclasses import replace

from opapr_core.report import input_tables
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf import inputs
from opapr_core.report.pdf.curves import add_own_curves
from opapr_core.report.pdf.document import Document, today
from opapr_core.study import Study


def _rankings(document: Document, study: Study, expert: str) -> None:
    column, names = {expert: "Your place"}, study.attribute_names
    if study.is_one_list:
        ranking = study.ranking(expert, names[0])
        document.heading("Your ranking")
        order = sorted(range(study.size), key=lambda k: ranking.get(study.alternative_names[k], math.inf))
        inputs.add_list(document, study, column, order)
        return
    if len(names) > 1:
        ranks = study.expert(expert).attribute_ranks
        document.heading("What matters most to you")
        inputs.add_importance(document, study, column, sorted(names, key=lambda name: ranks.get(name, math.inf)))
    if inputs.judged_by(study, expert):
        document.heading("Your rankings")
        document.text("1 is best, and equals share a place.")
        inputs.add_rankings(document, study, expert, range(study.size))


def expert_page(study: Study, expert: str) -> bytes:
    person = study.expert(expert)
    study = replace(study, experts=(person,), doubts=())  # so that not even a warning can name anyone else
    document = Document(study, "YOUR OWN RECORD", f"{expert}  ·  {today()}")
    if study.brief:
        document.text(study.brief, sticky=False)
    document.note(glyph_warning(study) or "")
    _rankings(document, study, expert)
    has_answers = any(person.answers.values())
    if has_answers or input_tables.other_items(study, expert):
        document.heading("Your answers")
        if has_answers:
            document.text("Each row is a choice between a sure option and a gamble. What you chose is in bold.")
        inputs.add_answers(document, study, expert)
        document.heading("Your curve" if len(person.attribute_ranks) == 1 else "Your curves")
        add_own_curves(document, study, expert)
    return document.render()
