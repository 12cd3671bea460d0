"""How every report opens: its title, the brief, the verdict and the warnings."""

from opapr_core.report import palette, wording
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf.document import Document
from opapr_core.report.renderers.short_names import breadth, clipped
from opapr_core.report.verdict import Verdict
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import counted

_WARNINGS, _WARNING_LETTERS, _BRIEF_LETTERS = 4, 330, 330
"""What page one has room for."""


def _size(study: Study) -> str:
    sizes = [counted(len(panel_of(study).names), "expert"), counted(study.size, wording.noun(study))]
    if not study.is_one_list:
        sizes.append(counted(len(study.attributes), "attribute"))
    return ", ".join(sizes) + (f" in {len(study.groups)} groups" if study.groups else "")


def has_whole_brief(study: Study) -> bool:
    """Whether page one has room for all of the brief."""
    return breadth(" ".join(study.brief.split())) <= _BRIEF_LETTERS


def _warnings(study: Study, verdict: Verdict) -> list[str]:
    """Doubts first, since a file that was misread makes all the rest wrong."""
    return list(filter(None, [*verdict.warnings, glyph_warning(study)]))


def _first_warnings(document: Document, study: Study, verdict: Verdict) -> tuple[list[str], bool]:
    """The warnings as page one has room for them, and whether that cuts any. Doubts do not crowd out other kinds."""
    warnings = [" ".join(document.short(text).split()) for text in _warnings(study, verdict)]
    doubts, others = warnings[: len(verdict.doubts)], warnings[len(verdict.doubts) :]
    kept = doubts[: max(_WARNINGS - len(others), _WARNINGS // 2)] + others
    shown = [clipped(warning, _WARNING_LETTERS) for warning in kept[:_WARNINGS]]
    return shown, shown != warnings


def open_report(study: Study, kind: str, verdict: Verdict, label: str) -> Document:
    """A new document of this `kind`, with the verdict in a box under `label`. `add_all_warnings` must follow later."""
    document = Document(study, f"Final {kind}" if study.closed else kind, _size(study))
    if study.brief:
        document.text(clipped(study.brief, _BRIEF_LETTERS))
    lines = [*verdict.details, verdict.advice] if verdict.leader else [verdict.basis]
    document.callout(label, palette.STATUS[verdict.status], lines, headline=verdict.headline)
    warnings, is_cut = _first_warnings(document, study, verdict)
    if is_cut:
        warnings.append(f"In all: {counted(len(_warnings(study, verdict)), 'warning')}.")
    if warnings:
        document.callout("Before you rely on this", palette.RED, warnings, see="warnings" if is_cut else None)
    return document


def add_all_warnings(document: Document, study: Study, verdict: Verdict) -> None:
    """Every warning in full, if page one had to cut any."""
    if _first_warnings(document, study, verdict)[1]:
        document.heading("All the warnings", anchor="warnings")
        document.bullets(_warnings(study, verdict))
