"""The committee's part of a report on a decision. It is laid out alike for both readings, and knows only one."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from opapr_core.report.breakdown import Breakdown
from opapr_core.report.pdf import bar_charts, facts, opening
from opapr_core.report.pdf.bar_charts import Ranges
from opapr_core.report.pdf.document import Document
from opapr_core.report.renderers.short_names import breadth
from opapr_core.report.table import Table
from opapr_core.report.verdict import Verdict
from opapr_core.study import Study
from opapr_core.study.panel import panel_of

_ALL_ROWS, _TOP_ROWS, _FEWEST_ROWS, _NAME_LETTERS = 16, 10, 3, 900
"""Page one ranks all of so many alternatives, and else the top ones, or fewer still if their names are long."""


@dataclass(frozen=True, kw_only=True)
class CommitteeContents:
    """What the committee is told, all of it from one reading. A text that is empty is left out."""

    label: str
    """The reading's name."""
    verdict: Verdict
    breakdown: Breakdown
    other_reading: str
    """The one line on it."""
    ranking: Table
    ranges: Ranges = field(default_factory=dict)
    what_matters: str
    attributes: Table
    attribute_ranges: Ranges = field(default_factory=dict)
    groups: Table | None
    against_rival: Table | None = None
    facts: Table | None
    changes: str
    """What would change first place, briefly."""
    tests: Sequence[str] = ()
    """The same at length, if there is more to say."""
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


def _has_room_for_attributes(contents: CommitteeContents) -> bool:
    """Whether page one can take what matters most too."""
    study = contents.study
    letters = sum(map(breadth, (*study.alternative_names, *study.attribute_names, *study.groups)))
    is_small = 1 < len(study.attributes) <= _ALL_ROWS - study.size and letters < _NAME_LETTERS / 2
    return is_small and not contents.verdict.warnings


def add_what_matters(
    document: Document, sentence: str, attributes: Table, ranges: Ranges, groups: Table | None
) -> None:
    """The chart of the attributes: by group, if there are groups."""
    document.heading("What matters most", 2)
    document.text(sentence)
    if groups:
        bar_charts.add_groups(document, groups)
    else:
        bar_charts.add_attributes(document, attributes, ranges)


def _add_page_one(document: Document, contents: CommitteeContents, has_appendix: bool) -> None:
    study, verdict, shown = contents.study, contents.verdict, _rows_on_page_one(contents.breakdown)
    support = "" if contents.support in verdict.details else contents.support  # a split panel is in the verdict
    rows = [
        ("Why", verdict.reason, "why"),
        ("What would change it", contents.changes, "change" if contents.tests else None),
        ("Who agreed", support, "agreed" if len(panel_of(study).names) > 1 else None),
        ("Another reading", contents.other_reading, "other-reading" if has_appendix else None),
    ]
    document.digest((question, answer, anchor) for question, answer, anchor in rows if answer)
    document.heading("The ranking", 2)
    bar_charts.add_ranking(document, contents.ranking, contents.breakdown, contents.ranges, shown)
    document.note(bar_charts.first_of(study, shown), see="ranking")
    document.note(verdict.basis)
    if _has_room_for_attributes(contents):
        add_what_matters(
            document, contents.what_matters, contents.attributes, contents.attribute_ranges, contents.groups
        )
    document.end_first_page()


def _add_reasons(document: Document, contents: CommitteeContents, has_appendix: bool) -> None:
    document.heading("Why", anchor="why")
    if len(contents.study.attributes) > 1:
        if not _has_room_for_attributes(contents):
            add_what_matters(
                document, contents.what_matters, contents.attributes, contents.attribute_ranges, contents.groups
            )
        document.heading("Where each weight comes from", 2)
        bar_charts.add_contributions(document, contents.breakdown)
    if contents.against_rival:
        document.heading(contents.against_rival.title, 2)
        bar_charts.add_gains(document, contents.against_rival)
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


def committee_part(contents: CommitteeContents, has_appendix: bool) -> Document:
    """A new document: the answer on page one, then why, what would change it, and who agreed."""
    study = contents.study
    document = opening.open_report(study, "decision report", contents.verdict, contents.label)
    _add_page_one(document, contents, has_appendix)
    _add_reasons(document, contents, has_appendix)
    if contents.tests:
        document.heading("What would change it", anchor="change")
        document.bullets(contents.tests)
    if len(panel_of(study).names) > 1:
        document.heading("Who agreed", anchor="agreed")
        document.table(contents.choices)
    add_how_it_was_made(document, contents.method, contents.assumptions)
    opening.add_all_warnings(document, study, contents.verdict)
    if _rows_on_page_one(contents.breakdown) < study.size:
        document.heading("All the alternatives", anchor="ranking")
        bar_charts.add_ranking(document, contents.ranking, contents.breakdown, contents.ranges)
    return document
