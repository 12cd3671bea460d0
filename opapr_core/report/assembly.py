"""Puts a whole report together: one reading's outline, with what every report has before and after it."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.formats import study_file
from opapr_core.report import facts, inputs, palette, wording
from opapr_core.report.charts import Bars
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.recommendation import outline as recommendation
from opapr_core.report.references import works_cited_in
from opapr_core.report.renderers.printing import Callout, Report
from opapr_core.report.renderers.short_names import ShortNames, breadth, clipped
from opapr_core.report.ruled_out import ruled_out_table
from opapr_core.report.section import Block, Bullets, Context, Heading, Lead, Note, Outline, Section, texts_of
from opapr_core.report.table import Table
from opapr_core.report.verdict import Verdict
from opapr_core.report.weights import outline as weights
from opapr_core.study import NotApplicableError, Study, StudyError
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import counted

OUTLINES: dict[Lead, Outline] = {"recommendation": recommendation.OUTLINE, "weights": weights.OUTLINE}
NO_SOLUTION = NotApplicableError, ConflictError
"""What an analysis raises where it has no answer for this study."""
_MOST_ROWS, _TOP_ROWS = 16, 10
"""Page one ranks all of so many alternatives, and else the top ones."""
_MOST_WARNINGS, _MOST_LETTERS = 4, 330
"""What page one has room for: so many warnings, and so many letters in each, in the brief and on who is out."""


def gather(context: Context, sections: Sequence[Section], level: int = 1) -> list[Block]:
    """Work out the sections in turn, each under a heading of this level. One that has no answer is left out."""
    gathered: list[Block] = []
    for n, section in enumerate(sections):
        step = context.during(n / len(sections), (n + 1) / len(sections))
        step.progress(0)
        with suppress(*NO_SOLUTION):
            if blocks := list(section.blocks(step)):
                title = section.heading(step)
                gathered.append(Heading(title, level, section.key))
                gathered += [replace(b, level=level + bool(title)) if isinstance(b, Heading) else b for b in blocks]
    return gathered


class OtherReading(NamedTuple):
    """The reading that a report is not about."""

    context: Context
    outline: Outline
    failure: str
    """Why it could not be worked out, if it could not."""


def other_reading(context: Context) -> OtherReading | None:
    """Work out the other reading. A study that can have no recommendation has only one."""
    if why_no_recommendation(context.study):
        return None
    other = replace(context, lead="weights" if context.lead == "recommendation" else "recommendation")
    outline = OUTLINES[other.lead]
    try:
        outline.verdict(other)
    except NO_SOLUTION as error:
        return OtherReading(other, outline, f"{outline.name(other)} could not be worked out. {error}")
    return OtherReading(other, outline, "")


def _summary_of_other_reading(context: Context) -> list[Block]:
    if (other := other_reading(context)) is None:
        return []
    if other.failure:
        return [Heading("The other reading", 2, "other_reading"), other.failure]
    return gather(other.context, other.outline.summary, 2)


def _size(study: Study) -> str:
    sizes = [counted(len(panel_of(study).names), "expert"), counted(study.size, wording.noun(study))]
    if not study.is_one_list:
        sizes.append(counted(len(study.attributes), "attribute"))
    return ", ".join(sizes) + (f" in {len(study.groups)} groups" if study.groups else "")


def today() -> str:
    date = datetime.date.today()
    return f"{date.day} {date:%B %Y}"


def study_file_of(study: Study) -> bytes | None:
    """Write the study file that a report carries. A study that is too large for one still gets its report."""
    try:
        return study_file.write(study)
    except StudyError:
        return None


def short_names(study: Study) -> ShortNames:
    return ShortNames((*study.alternative_names, *study.attribute_names, *study.groups, *study.expert_names))


def _verdict_box(study: Study, verdict: Verdict, label: str) -> tuple[Callout, list[Block]]:
    """Give the box on page one, and the table of who is ruled out if the box has no room for them."""
    is_long = breadth(" ".join(verdict.ruled_out)) > _MOST_LETTERS
    ruled_out = [f"{len(study.ruled_out):,} of the {study.size} are ruled out."] if is_long else verdict.ruled_out
    lines = [*verdict.details, verdict.advice] if verdict.leader else [verdict.basis]
    box = Callout(label, palette.STATUS[verdict.status], verdict.headline, [*filter(None, lines), *ruled_out])
    if not is_long:
        return box, []
    return box._replace(see="ruled_out"), [Heading("Ruled out", 1, "ruled_out"), ruled_out_table(study)]


def _warning_boxes(warnings: Sequence[str], doubts: int, short: ShortNames) -> tuple[list[Callout], list[Block]]:
    """Give the box on page one, and all the warnings if it cuts any. The first `doubts` crowd out no other."""
    whole = [" ".join(short(text).split()) for text in warnings]
    others = whole[doubts:]
    kept = whole[: min(doubts, max(_MOST_WARNINGS - len(others), _MOST_WARNINGS // 2))] + others
    shown = [clipped(warning, _MOST_LETTERS) for warning in kept[:_MOST_WARNINGS]]
    box = Callout("Before you rely on this", palette.RED, "", shown)
    if shown == whole:
        return [box] if shown else [], []
    box = box._replace(lines=[*shown, f"In all: {counted(len(whole), 'warning')}."], see="warnings")
    return [box], [Heading("All the warnings", 1, "warnings"), Bullets(warnings)]


def _within_page_one(blocks: Sequence[Block]) -> tuple[list[Block], list[Block]]:
    """Show page one's bar charts whole. A long one is cut to its top rows, and given again in full for a later page."""
    kept: list[Block] = []
    overflow: list[Block] = []
    for block in blocks:
        if isinstance(block, Bars) and len(block.table.rows) > _MOST_ROWS:
            title, key = f"{block.title}, in full", f"all-{block.key}"
            kept += [replace(block, table=replace(block.table, top=_TOP_ROWS)), Note("The rest follow.", key)]
            overflow += [Heading(title, 1, key), replace(block, table=replace(block.table, title=title, top=None))]
        else:
            kept.append(replace(block, table=replace(block.table, top=None)) if isinstance(block, Bars) else block)
    return kept, overflow


def _cut_texts(study: Study, short: ShortNames) -> Iterator[Block]:
    """Give in full what the analyst wrote and the report has cut short."""
    if breadth(" ".join(study.brief.split())) > _MOST_LETTERS:
        yield from (Heading("The brief"), study.brief)
    if short.forms:
        rows = [(form, name) for name, form in short.forms.items()]
        yield Heading("Long names in full")
        yield Table("Long names in full", [("In this report", ""), ("In full", "")], rows, has_whole_names=True)


def _appendix(context: Context, outline: Outline, short: ShortNames) -> list[Block]:
    """Work out the appendix. The report on one list has its method and its rankings in its main part."""
    settings = [inputs.settings] if context.lead == "weights" else []
    priorities = [] if context.study.is_one_list else [inputs.priorities]
    given = [inputs.descriptions, facts.all_facts, facts.gaps, *priorities, inputs.each_expert]
    return [
        Heading("Technical appendix", 1),
        *(() if context.study.is_one_list else (Heading("The method, for a paper"), outline.method(context))),
        *gather(context.during(0, 0.8), [*settings, *outline.appendix], 2),
        *_summary_of_other_reading(context.during(0.8, 0.9)),
        *_cut_texts(context.study, short),
        *gather(context.during(0.9, 1), given, 2),
    ]


def _references(blocks: Sequence[Block]) -> list[Block]:
    works = works_cited_in(text for block in blocks for text in texts_of(block))
    return [Heading("References", 1), *(work.in_full() for work in works)] if works else []


def assemble(context: Context, has_appendix: bool, remark: str = "") -> Report:
    """Work out everything that the PDF and Word print. `remark` is one more warning for page one."""
    context = replace(context, is_print=True)
    study, outline, short = context.study, OUTLINES[context.lead], short_names(context.study)
    verdict = outline.verdict(context.during(0, 0.3))
    verdict_box, ruled_out = _verdict_box(study, verdict, outline.name(context))
    warnings = list(filter(None, [*verdict.doubts, remark, *verdict.cautions, glyph_warning(study)]))
    warning_boxes, all_warnings = _warning_boxes(warnings, len(verdict.doubts), short)
    on_page_one, after = outline.first_page, outline.main
    if study.is_one_list:  # its weights are the answer, and run on for as long as they need
        on_page_one, after = [], [*on_page_one, *after]
    first_page, overflow = _within_page_one(gather(context.during(0.3, 0.5), on_page_one, 2))
    main = [*gather(context.during(0.5, 0.6), after), *ruled_out, *all_warnings, *overflow]
    if verdict.leader:  # else the box gives the basis
        basis = Note(verdict.basis)
        first_page, main = ([*first_page, basis], main) if first_page else ([], [basis, *main])
    appendix = _appendix(context.during(0.6, 1), outline, short) if has_appendix else []
    kind = "report" if study.is_one_list or not verdict.leader else "decision report"
    return Report(
        study,
        kind=f"final {kind}" if study.closed else kind,
        subtitle=f"{today()}  ·  {_size(study)}",
        short=short,
        brief=clipped(study.brief, _MOST_LETTERS),
        callouts=[verdict_box, *warning_boxes],
        first_page=first_page,
        main=main,
        appendix=appendix,
        references=_references([*first_page, *main, *appendix]),
    )


def data_blocks(context: Context, has_appendix: bool = True) -> list[Block]:
    """Work out the leading reading's sections with their whole tables, for the workbook and the .zip."""
    outline = OUTLINES[context.lead]
    further = [*outline.appendix, *outline.data] if has_appendix else []
    return gather(context, [*outline.first_page, *outline.main, *further])
