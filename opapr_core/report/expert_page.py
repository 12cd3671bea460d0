"""One expert's own record: their rankings, answers and curves, and nobody else's."""

from dataclasses import replace

from opapr_core.report import input_tables
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf import inputs
from opapr_core.report.pdf.curves import add_own_curves
from opapr_core.report.pdf.document import Document, today
from opapr_core.study import Study


def _rankings(document: Document, study: Study, expert: str) -> None:
    order, is_ranker = range(study.size), bool(inputs.judged_by(study, expert))
    if len(study.attributes) > 1 and not study.is_one_list:
        document.heading("What matters most to you")
        inputs.add_importance(document, study, {expert: "Your place"})
    if is_ranker:
        document.heading("Your ranking" if study.is_one_list else "Your rankings")
        document.text("1 is best, and equals share a place.")
        if study.is_one_list:
            inputs.add_list(document, study, {expert: "Your place"}, order)
        else:
            inputs.add_rankings(document, study, expert, order)


def expert_page(study: Study, expert: str) -> bytes:
    person = study.expert(expert)
    study = replace(study, experts=(person,), doubts=())  # so that not even a warning can name anyone else
    document = Document(study, "YOUR OWN RECORD", f"{expert}  ·  {today()}")
    if study.brief:
        document.text(study.brief, sticky=False)
    document.note(glyph_warning(study) or "")
    _rankings(document, study, expert)
    if input_tables.answers(study, expert).rows or input_tables.other_items(study, expert):
        document.heading("Your answers")
        document.text("Each row is a choice between a sure option and a gamble. What you chose is in bold.")
        inputs.add_answers(document, study, expert)
        document.heading("Your curve" if len(person.attribute_ranks) == 1 else "Your curves")
        add_own_curves(document, study, expert)
    return document.render()
