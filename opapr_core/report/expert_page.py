"""One expert's own record: their rankings, answers and curves, and nobody else's."""

import datetime

from opapr_core.elicitation.curves import utility
from opapr_core.report import input_tables, palette, plots
from opapr_core.report.document import Document
from opapr_core.report.fonts import glyph_warning
from opapr_core.study import Study


def expert_page(study: Study, expert: str) -> bytes:
    document = Document(study.title, f"Rankings and answers of {expert}  ·  {datetime.date.today().isoformat()}")
    document.note(glyph_warning(study) or "")
    document.heading("Your rankings")
    document.table(input_tables.rankings(study, expert))
    document.heading("Your curves")
    document.text(
        "What each place in your ranking is worth to you, from 0 to 100. The shaded band holds every curve that fits "
        "your answers, and the line is the most cautious of them."
    )
    curves = {name: utility(study, expert, name) for name in study.ranked_attributes(expert)}
    charts = [(name, plots.curves(u.worst[None], [palette.BLUE], (u.lower, u.upper))) for name, u in curves.items()]
    document.add("gallery", items=charts)
    document.heading("Your answers")
    document.bullets(input_tables.said(study, expert) or ["No answers yet."], small=True)
    return document.render()
