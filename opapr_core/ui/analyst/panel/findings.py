"""What the panel's answers show so far: conflicts, failed check questions, and how far people agree."""

import time
from dataclasses import dataclass
from functools import partial

from opapr_core.analysis.agreement import Agreement, agreement
from opapr_core.elicitation.curves import Progress
from opapr_core.report.verdict import check_cautions
from opapr_core.report.weights.agreement import agreement_blocks
from opapr_core.store.records import Record
from opapr_core.study import OpaprError, Study
from opapr_core.ui.analyst import conflict_notices, sections
from opapr_core.ui.kit import access, frame, markup
from opapr_core.ui.kit.progress import computed
from opapr_core.ui.kit.session import remembered
from opapr_core.weights.solve import solve

_EVERY_SECONDS = 15
_REST = 20
"""An update waits this many times as long as the last one took, so that a large study does not slow its experts."""


@dataclass
class _Shown:
    record: Record
    until: float = 0.0


def _agreement(study: Study, progress: Progress) -> Agreement:
    try:
        return agreement(solve(study, progress=progress))
    except OpaprError:  # agreement is about the rankings, so a conflict among the answers need not hide it
        return agreement(solve(study.with_model(method="classic", disparity=0, theta=0)))


def _show_agreement(record: Record) -> None:
    if record.study.is_solo and not record.joined:
        return
    markup.heading("Agreement")
    if len(record.study.experts) - len(record.study.outstanding) < 2:
        markup.note("It shows here once two experts have submitted their rankings.")
        return
    levels = computed("agreement", record.study, "Comparing the rankings", partial(_agreement, record.study))
    for block in agreement_blocks(levels):
        sections.draw(block)


@frame.fragment(every=_EVERY_SECONDS)
def so_far(first: Record) -> None:
    """Show the findings, and keep them up to date. `first` is the study as the whole page last read it."""
    shown, started = remembered("findings", lambda: _Shown(first)), time.monotonic()
    if frame.is_whole_run():
        shown.record = first
    elif started >= shown.until:
        shown.record = access.analyst().open(first.id)
    record = shown.record
    conflict_notices.in_study(record)
    if cautions := check_cautions(record.study):
        markup.notice("warning", "Check questions. The expert can revisit these from their link.", *cautions)
    _show_agreement(record)
    shown.until = max(shown.until, started + _REST * (time.monotonic() - started))
