"""The parts of a file that could be read: its tables, its ranking questions, and those that make one study together."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts import tables, three_sheets
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.headers import caption_of
from opapr_core.formats.layouts.parts.blocks import Block
from opapr_core.formats.layouts.parts.working import PAIRWISE, is_pairwise, is_working
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.survey import responses
from opapr_core.formats.layouts.survey.linking import best_questions, link
from opapr_core.formats.layouts.survey.questions import Survey, SurveyRanking, find_survey
from opapr_core.formats.layouts.tables import FoundTable, Sureness
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text, heading
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted, listed

_SUMMARY_SHEETS = known.SUMMARIES - known.words("min max")


@dataclass(frozen=True, eq=False)
class Candidate:
    """A part before it has a number. Only one that `competes` is ever read without being picked."""

    description: str
    ranges: tuple[CellRange, ...]
    read: Callable[[Reading], None]
    sureness: Sureness
    competes: bool = True
    is_combined: bool = False


@dataclass(frozen=True)
class Contents:
    """`refusals` say why a table or a survey that was recognised cannot be read."""

    candidates: list[Candidate]
    refusals: list[str]


def where(sheet: Sheet, cells: CellRange) -> str:
    return cells.label if sheet.name is None else f"{cells.label} on the sheet {in_full(sheet.name)}"


def _is_a_survey(survey: Survey, table: FoundTable | None) -> bool:
    """Headings such as "Cost - fixed" and "Range [km]" look like a survey's, so a table that ranks as a whole wins."""
    if table is None or survey.is_plain_to_see or table.sureness > Sureness.SHAPE:
        return table is None or (survey.is_plain_to_see and table.sureness < Sureness.OUR_OWN)
    roles, is_one_list = table.roles, table.layout == tables.ONE_LIST
    is_one_ranking = is_one_list and share_of_rankings(roles.table.across(roles.numeric), strict=True) > 0
    is_one_question = is_one_list and len(survey.questions) == 1 and Role.EXPERT not in roles.guessed
    covers = sum(len(question.columns) for question in survey.questions) >= len(roles.numeric) / 2
    return covers and not is_one_ranking and not is_one_question


def _questions(reading: Reading, block: Block, start: Survey) -> list[Candidate]:
    """Each ranking, then each rating, and last the questions that make one study together, if some do."""
    survey = start.whole()
    sureness = Sureness.SURVEY if start.is_plain_to_see else Sureness(len(survey.table.rows) > 1)
    reading.other_names.update(question.text for question in survey.questions)
    offered = [question for question in survey.usable if not reading.ignores(question.text)]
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
        found.append(Candidate(description, (columns(question),), read, sureness, not links and question in best))
    if links:
        description = f"{counted(len(links.questions), 'question')} together, as one study"
        ranges = tuple(map(columns, links.questions))
        found.append(Candidate(description, ranges, partial(responses.read, survey=survey), sureness, is_combined=True))
    return found


def _described(table: FoundTable) -> str:
    roles, caption = table.roles, caption_of(table.roles.table)
    columns = [roles.table.label(column) for column in roles.items or sorted(roles.of.values())]
    headed = f" under {quoted(caption)}" if caption else ""
    return f"A {table.layout}{headed} in {where(roles.table.sheet, table.ranges[0])}, with {listed(columns)}"


def _is_left_out(reading: Reading, table: FoundTable, *, is_alone: bool) -> bool:
    """Among the experts' sheets, one may hold their average."""
    name = as_text(table.roles.table.sheet.name)
    is_summary = heading(name) in _SUMMARY_SHEETS and not is_alone
    return is_summary and not reading.uses(name, "sheet", "it is named like a summary")


def _tables(
    reading: Reading, found: Sequence[FoundTable], others: Sequence[Roles], refused: Sequence[Roles], stem: str
) -> list[Candidate]:
    """Each table, and last those that are one panel together, if some are."""
    leads: list[FoundTable] = []
    is_alone = len({table.ranges[0].sheet for table in found}) == 1
    for table in found:
        earlier = [*refused, *(lead.roles for lead in leads[:3])]
        is_derived = table.sureness < Sureness.OUR_OWN and any(is_working(table.roles, other) for other in earlier)
        if not is_derived and not reading.ignores(as_text(table.roles.table.sheet.name)):
            leads += [] if _is_left_out(reading, table, is_alone=is_alone) else [table]
    tables.see_experts_tables(leads)
    surest = max((table.sureness for table in leads), default=Sureness.SHAPE)
    panel = [table for table in leads if table.sureness == surest]
    is_panel = len(panel) > 1 and tables.are_one_panel(panel)
    is_plainly_one = is_panel and (
        len({table.ranges[0].sheet for table in panel}) == len(panel) or all(Role.EXPERT in t.roles for t in panel)
    )
    candidates = [
        Candidate(
            _described(table),
            table.ranges,
            partial(tables.read_all, found=[table], others=others, stem=stem),
            table.sureness,
            table in leads and not (is_plainly_one and table in panel),
        )
        for table in found
    ]
    if is_panel:
        ranges = tuple(cells for table in panel for cells in table.ranges)
        read = partial(tables.read_all, found=panel, others=others, stem=stem)
        description = f"{len(panel)} tables together, as the experts of one panel"
        candidates.append(Candidate(description, ranges, read, surest, is_combined=True))
    return candidates


def _three_sheets(sheets: Mapping[str, Sheet], blocks: Sequence[Block]) -> Candidate:
    ranges = tuple(block.cells for block in blocks if block.whole in sheets.values())
    sureness = Sureness.OUR_OWN if len(sheets) == len(three_sheets.NAMES) else Sureness.SHAPE
    description = f"The sheets {listed([in_full(as_text(sheet.name)) for sheet in sheets.values()])} together"
    return Candidate(description, ranges, partial(three_sheets.read, sheets=sheets), sureness, is_combined=True)


def contents_of(reading: Reading, blocks: Sequence[Block], nearby: Sequence[Block], stem: str) -> Contents:
    """What these blocks hold. Those `nearby` may give a table's weights and directions. `stem` is the file's name."""
    candidates: list[Candidate] = []
    found: list[FoundTable] = []
    others: list[Roles] = []
    pairwise: list[Roles] = []
    refusals = []
    for block in blocks:
        roles = tables.guessed_roles(reading, block.sheet)
        table = tables.found_table(roles, block.cells) if roles else None
        if (survey := find_survey(block.sheet)) and _is_a_survey(survey, table):
            questions = _questions(reading, block, survey)
            is_ignored = reading.ignores(as_text(block.sheet.name))
            candidates += [replace(own, competes=own.competes and not is_ignored) for own in questions]
            refusals += [] if questions else [responses.why_no_ranking(survey)]
        elif roles and is_pairwise(roles):
            pairwise.append(roles)
            refusals.append(f"The table in {where(block.sheet, block.cells)} {PAIRWISE}")
        elif table:
            found.append(table)
        elif roles:
            others.append(roles)
    for table in list(found):
        for block in (block for block in nearby if table in found and block.cells != table.ranges[0]):
            if table.take_facts(block.sheet, block.cells):
                found = [other for other in found if other.ranges[0] != block.cells]
    candidates += _tables(reading, found, others, pairwise, stem)
    return Contents(candidates, refusals)


def _position(candidate: Candidate) -> tuple[float, int]:
    return (math.inf, 0) if candidate.is_combined else (candidate.ranges[0].sheet, candidate.ranges[0].top)


def contents_of_book(reading: Reading, sheets: Sequence[Sheet], blocks: Sequence[Block], stem: str) -> Contents:
    """The same for a whole book, which may be a three-sheet workbook. The parts come in the order of the file."""
    three = three_sheets.find([sheet for sheet in sheets if not reading.ignores(as_text(sheet.name))])
    is_whole = len(three) == len(three_sheets.NAMES)
    rest = [block for block in blocks if not is_whole or block.whole not in three.values()]
    contents = contents_of(reading, rest, rest, stem)
    candidates = contents.candidates
    if is_whole or (three and all(candidate.sureness <= Sureness.SHAPE for candidate in candidates)):
        candidates = [*(candidates if is_whole else ()), _three_sheets(three, blocks)]
    return Contents(sorted(candidates, key=_position), contents.refusals)
