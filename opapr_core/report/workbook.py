"""The results workbook: every table of both readings at full precision, with all that went into them."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from openpyxl.chart import BarChart, Reference
from openpyxl.utils import quote_sheetname

from opapr_core.formats.readers import xlsx
from opapr_core.formats.writers import rank_table
from opapr_core.report import inputs, palette
from opapr_core.report.assembly import OUTLINES, data_blocks, gather, other_reading
from opapr_core.report.charts import GroupBars
from opapr_core.report.references import works_cited_in
from opapr_core.report.renderers.sheets import named_tables, plain_rows
from opapr_core.report.section import Block, Context, Heading, table_of, texts_of, without_blanks
from opapr_core.report.table import Table
from opapr_core.report.weights.sheets import SHEETS
from opapr_core.study import Study
from opapr_core.words.phrases import listed

_LONGEST_NAME = 31


def _sheet_name(title: str) -> str:
    name = re.sub(r"[^\w ,%()+-]", "", title) or "Table"
    return textwrap.wrap(name, _LONGEST_NAME)[0].rstrip(",")


def _on_importing(study: Study) -> str:
    text = "Importing this workbook reads its Ranks sheet alone."
    if lost := rank_table.losses(study, titled=True):
        text += f" That sheet cannot hold {listed(lost, 'or', most=len(lost))}. The study file holds everything."
    return text


def _findings(label: str, blocks: Sequence[Block]) -> Iterator[tuple[str, str]]:
    """Yield each sentence of a reading's sections, beside its section's title."""
    about = label
    for block in blocks:
        if isinstance(block, Heading):
            about = f"{label}: {block.text}" if block.text else label
        else:
            yield from ((about, text) for text in texts_of(block, with_notes=False))


def _by_key(blocks: Iterable[Block]) -> dict[str, Table]:
    return {table.key or table.title: table for table in filter(None, map(table_of, blocks))}


def _with_sheets(blocks: Sequence[Block], sheets: dict[str, Table]) -> list[Block]:
    """Put each of `sheets` in place of the table with its key, or else at the end."""
    kept = [sheets.pop(table.key or table.title, block) if (table := table_of(block)) else block for block in blocks]
    return [*kept, *sheets.values()]


def _responses_by_kind(given: dict[str, Table]) -> list[Block]:
    """List the trade-offs alone, and what was stated or set aside as sentences. Spreadsheets may refer to these."""
    answers, stated, aside = (given[key].rows if key in given else [] for key in ("Answers", "Statements", "Set aside"))
    tradeoffs = [(expert, *cells[:3]) for expert, on, *cells in answers if not on]  # a lottery is on one attribute
    sentences = [(expert, f"Stated: {text}.") for expert, text in stated]
    sentences += [(expert, f"Set aside: {text}. {why}.") for expert, _, text, why in aside]
    headings = [(heading, "") for heading in ("Given by", "First option", "Second option", "Answer")]
    others = Table("Stated or set aside", [headings[0], ("Stated or set aside", "")], sentences)
    return list(without_blanks([Table("Trade-offs", headings, tradeoffs), others]))


def _reading(context: Context) -> tuple[list[Block], list[tuple[str, str]]]:
    """Work out the sections of the context's reading, and its rows of the Summary."""
    outline = OUTLINES[context.lead]
    lines = [*outline.verdict(context.during(0, 0.3)).lines, outline.method(context)]
    blocks, label = data_blocks(context.during(0.3, 0.9)), outline.name(context)
    if context.lead == "weights":
        blocks = _with_sheets(blocks, _by_key(gather(context.during(0.9, 1), SHEETS)))
    rows = [(label, line) for line in lines]
    return blocks, rows + [row for row in _findings(label, blocks) if row[1] not in lines]


def _summary(study: Study, findings: Sequence[tuple[str, str]], remark: str) -> Table:
    rows = [("Before you rely on this", remark), ("The brief", study.brief), *findings]
    rows += [("References", work.in_full()) for work in works_cited_in(text for _, text in findings)]
    rows.append(("This workbook", "Chances are shares of sampled draws, so 0 means rare and 1 nearly always."))
    rows.append(("This workbook", _on_importing(study)))
    return Table("Summary", [("About", ""), (study.title, "")], [row for row in rows if row[1]])


def _groups_chart(sheet: str, table: Table) -> BarChart:
    """Chart each member's overall weight, beside the table on that sheet."""
    last, chart = len(table.rows) + 1, BarChart(barDir="bar", gapWidth=40, varyColors=False)
    chart.add_data(Reference(range_string=f"{quote_sheetname(sheet)}!E1:E{last}"), titles_from_data=True)
    chart.set_categories(Reference(range_string=f"{quote_sheetname(sheet)}!C2:C{last}"))
    chart.series[0].graphicalProperties.solidFill = palette.BLUE.lstrip("#")
    chart.x_axis.scaling.orientation = "maxMin"  # the first row at the top, as in the table
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.legend, chart.anchor, chart.height = None, "H1", 3 + 0.55 * last
    return chart


def results_workbook(context: Context, remark: str) -> bytes:
    """Build the .xlsx file, with the leading reading first. Its last sheet is the rank table, which can be imported."""
    study, readings = context.study, {OUTLINES[context.lead].name(context): _reading(context.during(0, 0.4))}
    if other := other_reading(context.during(0.4, 0.5)):
        label, rest = other.outline.name(other.context), replace(other.context, progress=context.progress)
        readings[label] = ([], [(label, other.failure)]) if other.failure else _reading(rest.during(0.5, 0.9))
    parts = {label: blocks for label, (blocks, _) in readings.items()}
    given = gather(context.during(0.9, 0.9), inputs.AS_DATA)
    parts["What went in"] = [*given, *_responses_by_kind(_by_key(given))]
    blocks = [block for own in parts.values() for block in own]
    tables = named_tables(blocks, _sheet_name, " ")
    contents = [
        (name, next(label for label, own in parts.items() if table in map(table_of, own)), table.title, table.note)
        for name, table in tables.items()
    ]
    front = {
        "Summary": _summary(study, [row for _, rows in readings.values() for row in rows], remark),
        "Contents": Table("Contents", [("Sheet", ""), ("Part", ""), ("Table", ""), ("Note", "")], contents),
    }
    sheets: dict[str, Iterable[Sequence[object]]] = {name: plain_rows(one) for name, one in (front | tables).items()}
    grouped = [block.table for block in blocks if isinstance(block, GroupBars)]
    charts = {name: _groups_chart(name, table) for name, table in tables.items() if table in grouped}
    return xlsx.write(sheets | {"Ranks": rank_table.rows_of(study)}, study.title, charts)
