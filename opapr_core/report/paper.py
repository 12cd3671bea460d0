"""The .zip for a paper: every table as CSV and LaTeX, every figure as SVG and PDF, the methods and the study file."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace

from opapr_core.formats.readers import delimited
from opapr_core.report import inputs
from opapr_core.report.assembly import OUTLINES, data_blocks, gather, other_reading, study_file_of
from opapr_core.report.charts import Chart, Figure, Panels
from opapr_core.report.references import Work, works_cited_in
from opapr_core.report.renderers import latex
from opapr_core.report.renderers.matplotlib_charts import to_svg
from opapr_core.report.renderers.sheets import named_tables, plain_rows, unique_name
from opapr_core.report.renderers.typesetting import svg_to_pdf
from opapr_core.report.section import Block, Context, texts_of
from opapr_core.report.table import Table
from opapr_core.version import __version__
from opapr_core.words.language import isolated

_FLOATS_PER_PAGE_BREAK = 8
"""LaTeX holds only so many tables and figures that it has not yet placed."""
_CONTENTS = """\
main.tex        All the rest in one document. Run xelatex, bibtex, and xelatex twice more.
methods.txt     The methods paragraph. methods.tex is the same, with citations for natbib.
references.bib  The works that the methods and the analyses cite.
tables/         Each table as CSV, at full precision, and as LaTeX, which needs array, booktabs and longtable.
figures/        Each figure as SVG and as PDF. Their captions are listed below.
study.json      All the rankings, answers and settings. Import it to work everything out again."""


def _file_name(name: str) -> str:
    return "-".join(re.findall("[a-z0-9]+", name.lower()))[:50] or "table"


def _figures(blocks: Sequence[Block]) -> dict[str, Figure]:
    figures: dict[str, Figure] = {}
    for block in blocks:
        if isinstance(block, Chart | Panels) and all(
            block.table.rows != other.table.rows for other in figures.values()
        ):
            figures[unique_name(_file_name(block.key), figures, "-")] = block
    return figures


def _methods_in_latex(paragraphs: Sequence[str], works: Sequence[Work]) -> str:
    text = "\n\n".join(map(latex.escaped, paragraphs))
    for work in works:
        text = text.replace(work.citation, rf"\citet{{{work.key}}}")
    return f"{latex.DEFAULTS}{text}\n"


def _main_document(title: str, lines: Sequence[str], tables: Sequence[str], figures: dict[str, Figure]) -> str:
    floats = [latex.figure(f"figures/{name}.pdf", one.title, one.note, name) for name, one in figures.items()]
    floats += [f"\\input{{tables/{name}}}\n" for name in tables]
    return "".join(
        [
            latex.PREAMBLE + latex.DEFAULTS,
            f"\\begin{{document}}\n\\section*{{{latex.escaped(title)}}}\n",
            *(f"{latex.escaped(line)}\n\n" for line in lines),
            "\\subsection*{Methods}\n\\input{methods}\n",
            "\\nocite{*}\n\\bibliographystyle{plainnat}\n\\bibliography{references}\n",
            *("\\clearpage\n" * (n % _FLOATS_PER_PAGE_BREAK == 0) + text for n, text in enumerate(floats)),
            "\\end{document}\n",
        ]
    )


def _readme(title: str, lines: Sequence[str], tables: dict[str, Table], figures: dict[str, Figure]) -> str:
    captions = [f"figures/{name}: {one.title}. {one.note}".rstrip() for name, one in figures.items()]
    captions += [f"tables/{name}: {table.title}. {table.note}".rstrip() for name, table in tables.items()]
    heading = f"{isolated(title)}\nTables and figures from OPA-PR {__version__}"
    return "\n\n".join([heading, "\n".join(lines), _CONTENTS, "\n".join(captions)]) + "\n"


def _files(context: Context, has_appendix: bool, remark: str) -> Iterator[tuple[str, str | bytes]]:
    study, outline = context.study, OUTLINES[context.lead]
    lines = list(filter(None, [remark, *outline.verdict(context.during(0, 0.2)).lines]))
    blocks, methods = data_blocks(context.during(0.2, 0.55), has_appendix), [outline.method(context)]
    if has_appendix:
        if (other := other_reading(context.during(0.55, 0.6))) and not other.failure:
            blocks += gather(other.context, other.outline.summary)
            methods.append(other.outline.method(other.context))
        blocks += gather(context.during(0.6, 0.6), inputs.AS_DATA)
    works = works_cited_in([*methods, *(text for block in blocks for text in texts_of(block))])
    tables, figures = named_tables(blocks, _file_name, "-"), _figures(blocks)
    yield "README.txt", _readme(study.title, lines, tables, figures)
    yield "main.tex", _main_document(study.title, lines, list(tables), figures)
    yield "methods.txt", "\n\n".join(methods) + "\n"
    yield "methods.tex", _methods_in_latex(methods, works)
    yield "references.bib", "\n".join(work.as_bibtex() for work in works)
    if saved := study_file_of(study):
        yield "study.json", saved
    for n, (name, table) in enumerate(tables.items()):
        context.progress(0.6 + 0.1 * n / len(tables))
        yield f"tables/{name}.csv", delimited.write(plain_rows(table), ",")
        yield f"tables/{name}.tex", latex.to_latex(replace(table, shades={}), name)
    for n, (name, figure) in enumerate(figures.items()):
        context.progress(0.7 + 0.3 * n / len(figures))
        yield f"figures/{name}.svg", (svg := to_svg(figure))
        yield f"figures/{name}.pdf", svg_to_pdf(svg)


def paper_files(context: Context, has_appendix: bool, remark: str) -> bytes:
    """Build the .zip of the leading reading's report."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in _files(context, has_appendix, remark):
            archive.writestr(name, contents)
    return out.getvalue()
