"""Tables and paragraphs as LaTeX. Users' text is escaped here, so that it stays text."""

import re
from collections.abc import Sequence

from opapr_core.report.renderers.printing import by_direction, in_parts
from opapr_core.report.renderers.short_names import breadth
from opapr_core.report.table import Table

_SPECIAL = {
    **{letter: f"\\{letter}" for letter in "#$%&_{}"},
    **{letter: f"{{{letter}}}" for letter in "[]*"},  # after a row's end these would start an argument
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "\n": " ",
    "\r": " ",
    "\u2003": r"\quad{}",
    **dict.fromkeys("\u2066\u2067\u2068\u2069", ""),
}
_ESCAPES = str.maketrans(_SPECIAL)
_SYMBOLS = {"α": "alpha", "γ": "gamma", "δ": "delta", "θ": "theta", "ρ": "rho", "τ": "tau", "Γ": "Gamma"}
_SYMBOLS |= {"≤": "le", "≥": "ge", "→": "to", "✓": "surd"}
_LONE_SYMBOL = re.compile(rf"(?<![Ͱ-Ͽ])[{''.join(_SYMBOLS)}](?![Ͱ-Ͽ])")
"""One of our symbols, and not a letter of a Greek word."""
_CJK_WORDS = re.compile("[\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef]+")
_LETTERS_PER_LINE, _LONGEST_FLOAT = 95, 35
DEFAULTS = "\\providecommand{\\rtltext}[1]{#1}\\providecommand{\\cjktext}[1]{#1}\n"
"""Lets a file stand alone. A document that has right-to-left or CJK names defines the two commands first."""
PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,booktabs,longtable,graphicx,iftex}
\usepackage[round]{natbib}
\ifXeTeX
  \usepackage{fontspec}
  \IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}[Scale=0.9]}{}
  \IfFontExistsTF{DejaVu Sans}{
    \TeXXeTstate=1
    \newfontfamily\rtlfont{DejaVu Sans}[Script=Arabic, Scale=0.9]
    \newcommand{\rtltext}[1]{\leavevmode{\rtlfont\beginR#1\endR}}}{}
  \IfFontExistsTF{Noto Sans CJK JP}{
    \newfontfamily\cjkfont{Noto Sans CJK JP}
    \newcommand{\cjktext}[1]{{\cjkfont#1}}}{}
\else
  \usepackage[T1]{fontenc}
\fi
"""


def _escaped_piece(text: str) -> str:
    safe = re.sub(r"([-',])(?=\1)", r"\1{}", text.translate(_ESCAPES))  # pairs of these would be joined into one
    if safe.isascii():
        return safe
    safe = _LONE_SYMBOL.sub(lambda match: rf"\ensuremath{{\{_SYMBOLS[match[0]]}}}", safe)
    return _CJK_WORDS.sub(r"\\cjktext{\g<0>}", safe).replace("−", r"\ensuremath{-}")


def escaped(text: str) -> str:
    """Make text safe for LaTeX, letter for letter."""
    pieces = ((_escaped_piece(piece), is_right_to_left) for piece, is_right_to_left in by_direction(text))
    return "".join(rf"\rtltext{{{piece}}}" if is_right_to_left else piece for piece, is_right_to_left in pieces)


def _column_types(table: Table, cells: Sequence[Sequence[str]]) -> str:
    """Give each column its natural width, or, if the table would be too wide, a share of the line in which it wraps."""
    lengths = [max(map(breadth, column)) + 3 for column in zip(table.headings, *cells, strict=True)]
    if sum(lengths) <= _LETTERS_PER_LINE:
        return "".join("r" if is_number else "l" for is_number in table.numeric)
    needed = [
        min(max(map(breadth, (*heading.split(), *column))), 40) + 3
        for heading, *column in zip(table.headings, *cells, strict=True)
    ]
    return "".join(
        rf">{{\ragged{'left' if is_number else 'right'}\arraybackslash}}"
        rf"p{{\dimexpr{length / sum(needed):.3f}\linewidth-2\tabcolsep}}"
        for length, is_number in zip(needed, table.numeric, strict=True)
    )


def _part(table: Table, label: str) -> str:
    cells = table.cells
    body = "".join(
        " & ".join(
            rf"\textbf{{{escaped(text)}}}" if table.is_bold(y, x) else escaped(text) for x, text in enumerate(row)
        )
        + " \\\\\n"
        for y, row in enumerate(cells)
    )
    head = f"\\toprule\n{' & '.join(map(escaped, table.headings))} \\\\\n\\midrule\n"
    caption, types = rf"\caption{{{escaped(table.title)}}}\label{{{label}}}", _column_types(table, cells)
    note = f"\\par\\smallskip{{\\raggedright\\footnotesize {escaped(table.note)}\\par}}\n" if table.note else ""
    if len(cells) > _LONGEST_FLOAT:
        top = f"{caption} \\\\\n{head}\\endfirsthead\n{head}\\endhead\n"
        return f"{{\\small\n\\begin{{longtable}}{{{types}}}\n{top}{body}\\bottomrule\n\\end{{longtable}}\n{note}}}\n"
    tabular = f"\\begin{{tabular}}{{{types}}}\n{head}{body}\\bottomrule\n\\end{{tabular}}\n"
    start = "\\begin{table}[htbp]\n\\centering\\small\\setlength{\\belowcaptionskip}{4pt}\n"
    return f"{start}{caption}\n{tabular}{note}\\end{{table}}\n"


def to_latex(table: Table, name: str) -> str:
    """Write a whole table with booktabs, labelled tab:NAME. A wide one comes in parts, a long one as a longtable."""
    parts = (_part(part, f"tab:{name}" + f"-{n + 1}" * bool(n)) for n, part in enumerate(in_parts(table)))
    return DEFAULTS + "\n".join(parts)


def figure(path: str, title: str, note: str, name: str) -> str:
    """Write the lines that include a figure, labelled fig:NAME."""
    picture = rf"\includegraphics[width=\linewidth,height=0.85\textheight,keepaspectratio]{{{path}}}"
    caption = rf"\caption{{{escaped(f'{title}. {note}'.rstrip())}}}\label{{fig:{name}}}"
    return f"\\begin{{figure}}[htbp]\n\\centering\n{picture}\n{caption}\n\\end{{figure}}\n"
