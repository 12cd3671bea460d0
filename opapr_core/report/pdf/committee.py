"""The committee's part of a report on a decision. It is laid out alike for both readings, and knows only one."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from opapr_core.report.breakdown import Breakdown
from opapr_core.report.pdf import bar_charts, facts, opening
from opapr_core.report.pdf.bar_charts import Ranges
from opapr_core.report.pdf.document import Document
from opapr_core.report.pdf.short_names import breadth
from opapr_core.report.table import Table
from opapr_core.report.verdict import Verdict
from opapr_core.study import Study
from opapr_core.study.panel import panel_of

_ALL_ROWS, _TOP_ROWS, _FEWEST_ROWS, _NAME_LETTERS = 16, 10, 3, 900
"""Page one ranks all of so many alternatives, and else the top ones, or fewer still if their names are long."""
_CHANGES_ON_PAGE_ONE = 2


@dataclass(frozen=True, kw_only=True)
class Contents:
    """What the committee is told, all of it from one reading. A text that is empty is left out."""

    label: str
    """The reading's name."""
    verdict: Verdict
    breakdown: Breakdown
    other_reading: tuple[str, str] | None
    """The other reading's name, and the one line on it."""
    ranking: Table
    ranges: Ranges = field(default_factory=dict)
    what_matters: str
    attributes: Table
    attribute_ranges: Ranges = field(default_factory=dict)
    groups: Table | None
    against_rival: Table | None = None
    facts: Table | None
    changes: Sequence[str]
    """What would change first place, the most telling first."""
    support: str
    choices: Table
    method: str
    assumptions: Sequence[str] = ()

    @property
    def study(self) -> Study:
        return self.breakdown.study


def _rows_on_page_one(breakdown: Breakdown) -> int:
    study = breakdown.study
    count = study.size if study.size <= _ALL_ROWS else _TOP_ROWS
    letters = [breadth(study.alternative_names[k]) for k in breakdown.order]
    while count > _FEWEST_ROWS and sum(letters[:count]) > _NAME_LETTERS:
        count -= 1
    return count


def _add_page_one(document: Document, contents: Contents, has_appendix: bool) -> None:
    study, verdict, shown = contents.study, contents.verdict, _rows_on_page_one(contents.breakdown)
    has_more_changes = len(contents.changes) > _CHANGES_ON_PAGE_ONE
    support = "" if contents.support in verdict.details else contents.support  # a split panel is in the verdict
    rows = [
        ("Why", verdict.reason, "why"),
        ("What would change it", " ".join(contents.changes[:_CHANGES_ON_PAGE_ONE]), "change" * has_more_changes),
        ("Who agreed", support, "agreed" if len(panel_of(study).names) > 1 else ""),
    ]
    if contents.other_reading:
        rows.append((*contents.other_reading, "other-reading" if has_appendix else ""))
    document.digest((question, answer, anchor or None) for question, answer, anchor in rows if answer)
    document.heading("The ranking", 2)
    bar_charts.add_ranking(document, contents.ranking, contents.breakdown, contents.ranges, shown)
    document.note(bar_charts.first_of(study, shown), see="ranking")
    document.note(verdict.basis)
    document.end_first_page()


def _add_reasons(document: Document, contents: Contents, has_appendix: bool) -> None:
    if len(contents.study.attributes) == 1 and not contents.facts:
        return
    document.heading("Why", anchor="why")
    if len(contents.study.attributes) > 1:
        document.heading("What matters most", 2)
        document.text(contents.what_matters)
        if contents.groups:
            bar_charts.add_groups(document, contents.groups)
        else:
            bar_charts.add_attributes(document, contents.attributes, contents.attribute_ranges)
        document.heading("Where each weight comes from", 2)
        bar_charts.add_contributions(document, contents.breakdown)
    if contents.against_rival:
        document.heading(contents.against_rival.title, 2)
        document.table(contents.against_rival, compact=len(contents.against_rival.rows) > _ALL_ROWS)
    if contents.facts:
        facts.add_main_facts(document, contents.facts, contents.breakdown, has_appendix)


def add_how_it_was_made(document: Document, method: str, assumptions: Sequence[str]) -> None:
    """The method in plain words, what it assumed, and how to do it all again."""
    document.heading("How this was worked out")
    document.text(method)
    document.bullets(assumptions)
    document.note(
        "All the rankings, answers and settings are attached to this PDF as study.json. Import that file to work it "
        "all out again."
    )


def committee_part(contents: Contents, has_appendix: bool) -> Document:
    """A new document: the answer on page one, then why, what would change it, and who agreed."""
    study = contents.study
    document = opening.open_report(study, "decision report", contents.verdict, contents.label)
    _add_page_one(document, contents, has_appendix)
    _add_reasons(document, contents, has_appendix)
    if len(contents.changes) > _CHANGES_ON_PAGE_ONE:
        document.heading("What would change it", anchor="change")
        document.bullets(contents.changes)
    if len(panel_of(study).names) > 1:
        document.heading("Who agreed", anchor="agreed")
        document.table(contents.choices)
    add_how_it_was_made(document, contents.method, contents.assumptions)
    opening.add_all_warnings(document, study, contents.verdict)
    if _rows_on_page_one(contents.breakdown) < study.size:
        document.heading("All the alternatives", anchor="ranking")
        bar_charts.add_ranking(document, contents.ranking, contents.breakdown, contents.ranges)
    return document
