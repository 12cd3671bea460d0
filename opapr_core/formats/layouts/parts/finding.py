"""The parts of a file that could be read: its tables, its ranking questions, and those that make one study together."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts import tables, three_sheets
from opapr_core.formats.layouts.guessers.proposal import sketch
from opapr_core.formats.layouts.headers import caption_of
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.parts.blocks import Block
from opapr_core.formats.layouts.parts.working import is_derived_table, why_unreadable
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.survey import responses
from opapr_core.formats.layouts.survey.linking import best_questions, link
from opapr_core.formats.layouts.survey.questions import Survey, SurveyRanking, find_survey
from opapr_core.formats.layouts.tables import Confidence, confidence_in
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text, heading
from opapr_core.study import StudyError
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted, listed

_SUMMARY_SHEETS = known.SUMMARIES - known.words("min max")


@dataclass(frozen=True, eq=False)
class Candidate:
    """A part before it has a number. Only one that `competes` is ever read without being picked."""

    description: str
    ranges: tuple[CellRange, ...]
    read: Callable[[Reading], None]
    confidence: Confidence
    competes: bool = True
    is_combined: bool = False


@dataclass(frozen=True)
class Contents:
    """`refusals` say why a table or a survey that was recognised cannot be read."""

    candidates: list[Candidate]
    refusals: list[str]


def where(sheet: Sheet, cells: CellRange) -> str:
    """Return a range as a sentence names it, with its sheet if that has a name."""
    return cells.label if sheet.name is None else f"{cells.label} on the sheet {in_full(sheet.name)}"


def _is_a_survey(survey: Survey, table: TableMapping | None) -> bool:
    """Decide between the two. Headings such as "Range [km]" look like a survey's, so a table that ranks wins."""
    if table is None or not table.is_readable:
        return True
    if survey.is_plain_to_see or confidence_in(table) > Confidence.SHAPE:
        return survey.is_plain_to_see and confidence_in(table) < Confidence.OUR_OWN
    is_one_list = table.arrangement.axes == (Role.EXPERT, Role.ALTERNATIVE) and bool(table.headings)
    is_one_ranking = is_one_list and share_of_rankings(table.table.across(table.numeric), strict=True) > 0
    is_one_question = is_one_list and len(survey.questions) == 1 and Role.EXPERT not in table.guessed
    covers = sum(len(question.columns) for question in survey.questions) >= len(table.numeric) / 2
    return covers and not is_one_ranking and not is_one_question


def _questions(reading: Reading, block: Block, start: Survey) -> list[Candidate]:
    """Return each ranking, then each rating, and last the questions that make one study together, if some do."""
    survey = start.whole()
    confidence = Confidence.SURVEY if start.is_plain_to_see else Confidence(len(survey.table.rows) > 1)
    reading.other_names.update(question.text for question in survey.questions)
    offered = [question for question in survey.usable if not reading.choices.ignores(question.text)]
    links = link(offered, reading.choices.groups)
    best = best_questions(offered)

    def columns(question: SurveyRanking) -> CellRange:
        return replace(block.cells, left=min(question.columns), right=max(question.columns))

    found = []
    for question in sorted(survey.usable, key=lambda question: not question.is_ranking):
        answered = counted(sum(map(bool, question.answers)), "response")
        verb = "ranks" if question.is_ranking else "seems to rate, not rank,"
        description = f"The question {in_full(question.text)} {verb} {listed(question.items)}, with {answered}"
        read = partial(responses.read, survey=survey, only=question)
        found.append(Candidate(description, (columns(question),), read, confidence, not links and question in best))
    if links:
        description = f"{counted(len(links.questions), 'question')} together, as one study"
        ranges = tuple(map(columns, links.questions))
        found.append(
            Candidate(description, ranges, partial(responses.read, survey=survey), confidence, is_combined=True)
        )
    return found


def _described(mapping: TableMapping) -> str:
    """Describe a table in a list of parts: its kind, its place and its first headings."""
    table, caption = mapping.table, caption_of(mapping.table)
    columns = [table.label(column) for column in mapping.columns or sorted(mapping.roles.values())]
    headed = f" under {quoted(caption)}" if caption else ""
    return f"A {mapping.kind}{headed} in {where(table.sheet, mapping.ranges[0])}, with {listed(columns)}"


def _tables(reading: Reading, found: list[TableMapping], others: Sequence[TableMapping], stem: str) -> list[Candidate]:
    """Return each table as a part, and last those that are one panel together. `others` cannot be read."""
    leads: list[TableMapping] = []
    is_alone, refused = len({table.ranges[0].sheet for table in found}) == 1, list(filter(why_unreadable, others))
    for table in found:
        name, earlier = as_text(table.table.sheet.name), [*refused, *leads[:3]]
        is_derived = confidence_in(table) < Confidence.OUR_OWN and any(is_derived_table(table, e) for e in earlier)
        is_summary = heading(name) in _SUMMARY_SHEETS and not is_alone  # among the experts' sheets, their average
        if not is_derived and not reading.choices.ignores(name):
            leads += [table] if not is_summary or reading.uses(name, "sheet", "it is named like a summary") else []
    proposed = {table: tables.as_one_experts(table, leads) for table in leads}
    found, leads = [proposed.get(table, table) for table in found], list(proposed.values())
    highest = max(map(confidence_in, leads), default=Confidence.SHAPE)
    panel = [table for table in leads if confidence_in(table) == highest]
    is_panel = len(panel) > 1 and tables.are_one_panel(panel)
    has_a_sheet_each = len({table.ranges[0].sheet for table in panel}) == len(panel)
    is_plainly_one = is_panel and (has_a_sheet_each or all(Role.EXPERT in table for table in panel))
    read = partial(tables.read_tables, others=others, stem=stem)
    candidates = [
        Candidate(
            _described(table),
            table.ranges,
            partial(read, tables=[table]),
            confidence_in(table),
            table in leads and not (is_plainly_one and table in panel),
        )
        for table in found
    ]
    if is_panel:
        ranges = tuple(cells for table in panel for cells in table.ranges)
        description = f"{len(panel)} tables together, as the experts of one panel"
        read = partial(read, tables=panel, others=[*others, *leads])
        candidates.append(Candidate(description, ranges, read, highest, is_combined=True))
    return candidates


def _three_sheets(sheets: Mapping[str, Sheet], blocks: Sequence[Block]) -> Candidate:
    ranges = tuple(block.cells for block in blocks if block.whole in sheets.values())
    confidence = Confidence.OUR_OWN if len(sheets) == len(three_sheets.NAMES) else Confidence.SHAPE
    description = f"The sheets {listed([in_full(as_text(sheet.name)) for sheet in sheets.values()])} together"
    return Candidate(description, ranges, partial(three_sheets.read, sheets=sheets), confidence, is_combined=True)


def contents_of(reading: Reading, blocks: Sequence[Block], nearby: Sequence[Block], stem: str) -> Contents:
    """Return the parts in these blocks. Those `nearby` may give weights and directions. `stem` names the file."""
    candidates: list[Candidate] = []
    found: dict[CellRange, TableMapping] = {}
    others, refusals, choices = [], [], reading.choices
    for block in blocks:
        try:
            is_aside = choices.is_arranged and block.is_loose and not all(other.is_loose for other in blocks)
            table = None if is_aside else sketch(block.sheet, block.cells, choices)
        except StudyError as error:  # what the user has said does not fit this block
            refusals.append(f"In {where(block.sheet, block.cells)}: {error}")
            continue
        survey = None if choices.is_arranged else find_survey(block.sheet)
        if survey and _is_a_survey(survey, table):
            questions, is_ignored = _questions(reading, block, survey), choices.ignores(as_text(block.sheet.name))
            candidates += [replace(own, competes=own.competes and not is_ignored) for own in questions]
            refusals += [] if questions else [responses.why_no_ranking(survey)]
        elif table and (why := why_unreadable(table)):
            others.append(table)
            refusals.append(f"The table in {where(block.sheet, block.cells)} {why}")
        elif table and table.is_readable:
            found[block.cells] = table
        elif table:
            others.append(table)
    for cells, block in product(list(found), nearby):
        is_open = cells in found and cells != block.cells
        if is_open and (table := tables.with_nearby_facts(found[cells], block.sheet, block.cells, choices)):
            found[cells] = table
            found.pop(block.cells, None)
    return Contents([*candidates, *_tables(reading, list(found.values()), others, stem)], refusals)


def _position(candidate: Candidate) -> tuple[float, int]:
    return (math.inf, 0) if candidate.is_combined else (candidate.ranges[0].sheet, candidate.ranges[0].top)


def contents_of_book(reading: Reading, sheets: Sequence[Sheet], blocks: Sequence[Block], stem: str) -> Contents:
    """Return the parts of a whole book, which may be a three-sheet workbook, in the order of the file."""
    three = three_sheets.find([sheet for sheet in sheets if not reading.choices.ignores(as_text(sheet.name))])
    is_whole = len(three) == len(three_sheets.NAMES)
    rest = [block for block in blocks if not is_whole or block.whole not in three.values()]
    contents = contents_of(reading, rest, rest, stem)
    candidates = contents.candidates
    if is_whole or (three and all(candidate.confidence <= Confidence.SHAPE for candidate in candidates)):
        candidates = [*(candidates if is_whole else ()), _three_sheets(three, blocks)]
    return Contents(sorted(candidates, key=_position), contents.refusals)
