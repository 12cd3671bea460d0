"""A report as a Word document, with real styles, tables and captions, so that it can be edited."""

import datetime
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Inches, Pt, RGBColor

from opapr_core.elicitation.curves import Progress
from opapr_core.report import palette
from opapr_core.report.charts import Chart, Figure, HeatMap, Lines, Panels
from opapr_core.report.renderers import matplotlib_charts
from opapr_core.report.renderers.printing import (
    Callout,
    Report,
    as_grid,
    by_direction,
    in_pages,
    in_parts,
    with_marks,
    with_what_follows,
    within_budget,
)
from opapr_core.report.renderers.short_names import breadth, clipped
from opapr_core.report.renderers.typesetting import svgs_to_pngs
from opapr_core.report.section import Block, Bullets, Digest, Finding, Heading, Note
from opapr_core.report.table import Table
from opapr_core.version import __version__
from opapr_core.words.language import isolated

_INK, _SOFT = "004A74", "555555"
_TEXT_WIDTH = 9638
"""In twentieths of a point, as are the other lengths in Word's XML: A4, less margins of 2 cm."""
_LETTER_WIDTH, _CELL_MARGINS, _ROOMY = 92, 190, 300
_LONGEST_WORD = 20
"""A longer one may break."""
_RIGHT_TO_LEFT_MARK = "\u200f"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_STYLES = {
    # name: size in points, colour, and points before and after
    "Normal": (10.5, "000000", 0, 6),
    "Title": (24, _INK, 0, 4),
    "Subtitle": (9.5, _SOFT, 0, 10),
    "Heading 1": (16, _INK, 18, 6),
    "Heading 2": (12.5, _INK, 14, 4),
    "Heading 3": (10.5, _SOFT, 10, 3),
    "Caption": (9, _INK, 6, 4),
    "Footer": (8, _SOFT, 0, 0),
    "Note": (8.5, _SOFT, 4, 8),
    "Table Text": (8.5, "000000", 1.5, 1.5),
    "Callout": (10.5, "000000", 0, 4),
    "Verdict": (14, "000000", 0, 4),
}
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ReportTable">
  <w:name w:val="Report Table"/><w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders>
      <w:top w:val="single" w:sz="8" w:color="{_INK}"/><w:bottom w:val="single" w:sz="8" w:color="{_INK}"/>
      <w:insideH w:val="single" w:sz="2" w:color="C8C8C8"/>
    </w:tblBorders>
    <w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>"""


def _run(text: str, properties: str = "") -> str:
    lines = escape(with_marks(_NOT_IN_XML.sub("", text)), quote=False).split("\n")
    body = "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines)
    return f"<w:r><w:rPr>{properties}</w:rPr>{body}</w:r>" if text else ""


def _runs(text: str, is_bold: bool = False) -> str:
    """Write text as Word's XML. Each right-to-left name gets a run of its own, which is marked as such."""
    weight = "<w:b/><w:bCs/>" if is_bold else ""
    return "".join(
        # A mark after a last bracket or full stop keeps that inside its name.
        _run(piece + _RIGHT_TO_LEFT_MARK * (not piece[-1].isalnum()), f"{weight}<w:rtl/>")
        if is_right_to_left
        else _run(piece, weight)
        for piece, is_right_to_left in by_direction(text)
    )


def _field(code: str, shown: object) -> str:
    """Write a value that Word keeps up to date, such as a table's number."""
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{at}"/></w:r>' for at in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{_run(str(shown))}{end}"


def _paragraph(runs: str, style: str = "Normal", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def _fill(colour: str, strength: float) -> str:
    """Shade a cell or a paragraph with a tint of the colour."""
    tint = "".join(f"{round(255 - strength * (255 - channel)):02X}" for channel in bytes.fromhex(colour[1:]))
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{tint}"/>'


def _column_widths(lines: Sequence[Sequence[str]]) -> list[int]:
    """Give each column room for its longest word, and share what is left by how much more each could use."""
    columns = list(zip(*lines, strict=True))
    words = [max((breadth(word) for text in column for word in text.split()), default=0) for column in columns]
    least = [_CELL_MARGINS + _LETTER_WIDTH * min(word, _LONGEST_WORD) for word in words]
    whole = [_CELL_MARGINS + _LETTER_WIDTH * max(*map(breadth, cells), breadth(head) // 2) for head, *cells in columns]
    wanted = [min(max(most - width, 0), _TEXT_WIDTH) + _ROOMY for most, width in zip(whole, least, strict=True)]
    share = min((_TEXT_WIDTH - sum(least)) / sum(wanted), 1)
    if share < 0:
        return [width * _TEXT_WIDTH // sum(least) for width in least]
    return [width + int(share * more) for width, more in zip(least, wanted, strict=True)]


def _table(table: Table, lines: Sequence[Sequence[str]]) -> str:
    """Write a table as Word's XML, since python-docx takes a time that grows with the square of its cells."""
    widths, is_short = _column_widths(lines), len(lines) <= 16
    sides = [("center" if table.shades else "right") if is_number else "left" for is_number in table.numeric]

    def cell(y: int, x: int, text: str) -> str:
        shade = _fill(palette.BLUE, 0.62 * table.shades[y, x]) if (y, x) in table.shades else ""
        keep = "<w:keepNext/>" if y < 0 or (is_short and (y + 1 < len(table.rows) or table.note)) else ""
        gap = '<w:ind w:left="120"/>' if sides[max(x - 1, 0) : x + 1] == ["right", "left"] else ""
        looks = f'{keep}{gap}<w:jc w:val="{sides[x]}"/>'
        text = _paragraph(_runs(text, y < 0 or table.is_bold(y, x)), "TableText", looks)
        return f'<w:tc><w:tcPr><w:tcW w:w="{widths[x]}" w:type="dxa"/>{shade}</w:tcPr>{text}</w:tc>'

    rows = "".join(
        f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (y < 0)}</w:trPr>"
        f"{''.join(cell(y, x, text) for x, text in enumerate(line))}</w:tr>"
        for y, line in enumerate(lines, -1)
    )
    looks = f'<w:tblStyle w:val="ReportTable"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblPr>{looks}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"


def _append(parent: Any, xml: str) -> None:
    """Add paragraphs or tables to a footer, or to a body before the settings that end it."""
    for element in parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"):
        if len(parent) and parent[-1].tag.endswith("sectPr"):
            parent[-1].addprevious(element)
        else:
            parent.append(element)


def _set_complex_script_size(properties: Any, points: float) -> None:
    """Size right-to-left text too, which has a setting of its own that python-docx does not offer."""
    for old in properties.findall(qn("w:szCs")):
        properties.remove(old)
    properties.find(qn("w:sz")).addnext(parse_xml(f'<w:szCs {nsdecls("w")} w:val="{round(2 * points)}"/>'))


def _new_document(title: str) -> Any:
    """Start an A4 document with our styles and a footer, and with no metadata but its title and date."""
    document = docx.Document()
    for name, (size, colour, before, after) in _STYLES.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
        style = document.styles[name]
        style.font.name, style.font.size, style.font.italic = "Calibri", Pt(size), False
        style.font.color.rgb = RGBColor.from_string(colour)
        _set_complex_script_size(style.element.rPr, size)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        style.paragraph_format.line_spacing = 1.05
    document.styles.element.append(parse_xml(_TABLE_STYLE))
    page, properties = document.sections[0], document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    footer = _runs(f"{isolated(clipped(title, 60))}  ·  OPA-PR {__version__}  ·  Page ") + _field("PAGE", 1)
    page.footer._element.remove(page.footer.paragraphs[0]._p)
    _append(page.footer._element, _paragraph(footer, "Footer"))
    properties.title, properties.author, properties.comments, properties.language = title, "OPA-PR", "", "en-GB"
    properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
    return document


class _Writer:
    """Adds one report's blocks to a document."""

    def __init__(self, report: Report) -> None:
        self.document, self.short, self.headings = _new_document(report.study.title), report.short, report.headings
        self.numbers = {"Table": 0, "Figure": 0}
        self.pictures: list[tuple[Any, Figure]] = []
        """Each chart, with the paragraph that awaits its picture."""

    def add(self, xml: str) -> None:
        _append(self.document.element.body, xml)

    def text(self, text: str, style: str = "Normal", properties: str = "") -> None:
        if text:
            self.add(_paragraph(_runs(self.short(text)), style, properties))

    def see(self, key: str | None) -> str:
        """Point to a section by its heading, if the report has it."""
        return f" See “{self.headings[key]}”." if key and self.headings.get(key) else ""

    def caption(self, kind: str, title: str, properties: str = "") -> None:
        self.numbers[kind] += 1
        number = _field(f"SEQ {kind} \\* ARABIC", self.numbers[kind])
        self.add(_paragraph(_run(f"{kind} ") + number + _runs(f". {self.short(title)}"), "Caption", properties))

    def callout(self, box: Callout) -> None:
        edge = f'<w:pBdr><w:left w:val="single" w:sz="24" w:space="8" w:color="{box.colour[1:]}"/></w:pBdr>'
        looks = f'{edge}{_fill(box.colour, 0.08)}<w:ind w:left="200"/>'
        self.add(_paragraph(_runs(box.label, is_bold=True), "Callout", looks))
        if box.headline:
            self.add(_paragraph(_runs(self.short(box.headline), is_bold=True), "Verdict", looks))
        for n, line in enumerate(box.lines, 1):
            self.text(line + self.see(box.see if n == len(box.lines) else None), "Callout", looks)
        self.add(_paragraph("", "TableText"))

    def table(self, table: Table) -> None:
        for part in in_parts(table):
            cells = part.cells if part.has_whole_names else [list(map(self.short, row)) for row in part.cells]
            self.caption("Table", part.title, "<w:keepNext/>")
            self.add(_table(part, [list(map(self.short, part.headings)), *cells]))
            self.add(_paragraph(_runs(self.short(part.note)), "Note" if part.note else "TableText"))

    def picture(self, chart: Figure) -> None:
        paragraph = self.document.add_paragraph()
        paragraph.paragraph_format.keep_with_next = True
        self.pictures.append((paragraph, chart))
        self.caption("Figure", chart.title)

    def block(self, block: Block, is_lead_in: bool) -> None:
        match block:
            case Finding(text) | (str() as text):
                self.text(text, "Normal", "<w:keepNext/>" * is_lead_in)
            case Heading(text, level):
                self.text(text, f"Heading{level}")
            case Note(text, see):
                self.text(text + self.see(see), "Note")
            case Bullets(items):
                for item in items:
                    self.text(item, "ListBullet")
            case Digest(rows):
                for question, answer, _ in rows:
                    self.add(_paragraph(_runs(f"{question}. ", is_bold=True) + _runs(self.short(answer))))
            case Table():
                self.table(block.abridged())
            case HeatMap():
                self.table(as_grid(block))
            case Lines() | Panels():
                for page in in_pages(block):
                    self.picture(page)
                self.text(block.note, "Note")
            case Chart():
                self.picture(block)
                self.table(block.printed)

    def draw_pictures(self, progress: Progress) -> None:
        """Draw all the charts, and convert them in one go."""
        svgs = []
        for n, (_, chart) in enumerate(self.pictures):
            progress(0.7 * n / len(self.pictures))
            svgs.append(matplotlib_charts.to_svg(chart))
        for (paragraph, chart), png in zip(self.pictures, svgs_to_pngs(svgs), strict=True):
            picture = paragraph.add_run().add_picture(io.BytesIO(png), width=Inches(matplotlib_charts.WIDTH))
            picture._inline.docPr.attrib.update(
                {"title": with_marks(chart.title), "descr": with_marks(chart.description)}
            )


def to_word(report: Report, progress: Progress) -> bytes:
    """Write the report as a .docx file."""
    report = within_budget(report)
    writer = _Writer(report)
    writer.add(_paragraph(_runs(report.study.title), "Title"))
    writer.text(f"{report.kind.capitalize()}  ·  {report.subtitle}", "Subtitle")
    writer.text(report.brief)
    for box in report.callouts:
        writer.callout(box)
    # Word's outline should not start at its second level.
    opening = [replace(b, level=b.level - 1) if isinstance(b, Heading) else b for b in report.first_page]
    for block, is_lead_in in with_what_follows([*opening, *report.main, *report.appendix, *report.references]):
        if isinstance(block, Heading) and report.appendix and block is report.appendix[0]:
            writer.text(block.text, "Heading1", "<w:pageBreakBefore/>")
        else:
            writer.block(block, is_lead_in)
    writer.draw_pictures(progress)
    out = io.BytesIO()
    writer.document.save(out)
    return out.getvalue()
