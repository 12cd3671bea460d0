"""One expert's own record: their rankings, answers and curves, and nobody else's."""

import math
from collections.abc import Iterator
from dataclasses import replace

from opapr_core.report import input_tables, inputs
from opapr_core.report.assembly import short_names, today
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.renderers.pdf import to_pdf
from opapr_core.report.renderers.printing import Report
from opapr_core.report.section import Block, Bullets, Heading, Note, without_blanks
from opapr_core.report.weights.curves import own_curves
from opapr_core.study import Study
from opapr_core.words.language import ENGLISH, isolated, use_language


def _own_order(study: Study, expert: str) -> list[str]:
    """List the attributes, or the items of one list, in the expert's order. What they did not rank comes last."""
    names, ranks = [item.name for item in study.groupable], study.member_ranks(expert)
    if study.groups:
        ranks = {name: n for n, name in enumerate(study.grouped_ranks(expert).in_order())}
    return sorted(names, key=lambda name: ranks.get(name, math.inf))


def _blocks(study: Study, expert: str) -> Iterator[Block]:
    yield from (isolated(study.brief), Note(glyph_warning(study) or ""))
    if len(study.groupable) > 1:
        title = "Your ranking" if study.is_one_list else "What matters most to you"
        yield Heading(title, 1)
        yield from inputs.priority_blocks(study, title, [expert], _own_order(study, expert))
    if inputs.judged_by(study, expert):
        yield from (Heading("Your rankings", 1), "1 is best, and equals share a place.")
        yield inputs.rankings_grid(study, "Your rankings", expert, study.alternative_names)
    if study.expert(expert).response_count:
        yield from (Heading("Your answers", 1), "Each row is a choice between two options. What you chose is in bold.")
        yield from inputs.answer_blocks(study, expert)
        yield Bullets([f"Set aside: {text}. {why}." for _, text, why in input_tables.set_aside(study, expert).rows])
    if any(study.counting(expert).responses(name) for name in study.ranked_attributes(expert)):
        yield Heading("Your curve" if len(study.ranked_attributes(expert)) == 1 else "Your curves", 1)
        yield from own_curves(study, expert)


@use_language(ENGLISH)
def expert_page(study: Study, expert: str, *, named: bool = True) -> bytes:
    """Build the record as a PDF, in English whatever the current language. Unless `named`, it does not say whose it is.

    Raises `StudyError` if the study has no such expert.
    """
    study = replace(study.with_only(study.expert(expert)), doubts=())  # so that not even a warning names anyone else
    subtitle = f"{today()}  ·  {isolated(expert)}" if named else today()
    blocks = list(without_blanks(_blocks(study, expert)))
    return to_pdf(Report(study, "your own record", subtitle, short_names(study), main=blocks))
