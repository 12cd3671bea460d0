"""Page one: the recommendation, the weights, and a line on each question that a committee asks."""

from dataclasses import replace

from opapr_core.report import method, palette, weight_tables, wording
from opapr_core.report.findings import Findings
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.pdf import panel, reasons
from opapr_core.report.pdf.document import Cell, Document, bar
from opapr_core.report.pdf.short_names import breadth, clipped
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.tipping import tipping_sentence
from opapr_core.study import Study
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import counted, listed

_ALL_ROWS, _TOP_ROWS, _FEWEST_ROWS = 16, 10, 3
_COMPACT_ROWS = 25
_NAME_LETTERS = 900
"""The table stops short where its names would take more than this."""
_WARNINGS, _WARNING_LETTERS, _BRIEF_LETTERS = 4, 330, 330


def shown_on_page_one(findings: Findings) -> list[int]:
    """The first few alternatives, and the verdict's leader wherever it stands."""
    study, order = findings.study, findings.result.order.tolist()
    names, count = study.alternative_names, study.size if study.size <= _ALL_ROWS else _TOP_ROWS
    while count > _FEWEST_ROWS and sum(breadth(names[k]) for k in order[:count]) > _NAME_LETTERS:
        count -= 1
    return [k for n, k in enumerate(order) if n < count or names[k] == findings.leader]


def add_weights(document: Document, findings: Findings, shown: list[int]) -> None:
    """Some rows of the ranking, with their names in full, their bars and their chances."""
    result, names = findings.result, findings.study.alternative_names
    table: Table = (
        weight_tables.with_chances(result, findings.chances) if findings.chances else weight_tables.alternatives(result)
    )
    by_name = {row[1]: row for row in table.rows}
    if findings.explained is not result:  # the weights alone would seem to contradict the recommendation
        table = replace(table, columns=[*table.columns, ("Likely weight", WEIGHT)])
        by_name = {name: [*by_name[name], float(findings.explained.totals[k])] for k, name in enumerate(names)}
    front = result.leaders if findings.leader in result.leaders else [findings.leader]
    bars: list[Cell] = [
        bar([(result.totals[k], palette.BLUE if names[k] in front else palette.SKY)], result.totals.max())
        for k in shown
    ]
    bold = {(y, x) for y, k in enumerate(shown) if names[k] in front for x in range(len(table.columns))}
    table = replace(table, rows=[by_name[names[k]] for k in shown])
    document.table(table, bars, bars_at=3, bold=bold, in_full=True, compact=len(shown) > _COMPACT_ROWS)


def warnings_of(findings: Findings) -> list[str]:
    """Doubts first, since a file that was misread makes all the rest wrong."""
    stress = (
        ["A stress test is on, so these are not the study's usual weights."] if findings.study.model.stressed else []
    )
    glyphs = glyph_warning(findings.study)
    return [*findings.verdict.warnings, *stress, *([glyphs] if glyphs else [])]


def _fitting(document: Document, findings: Findings) -> list[str]:
    """The warnings as page one has room for them. Many doubts do not crowd out the other kinds."""
    warnings, doubts = warnings_of(findings), len(findings.verdict.doubts)
    others = warnings[doubts:]
    kept = warnings[: min(doubts, max(_WARNINGS - len(others), _WARNINGS // 2))] + others
    return [clipped(document.short(warning), _WARNING_LETTERS) for warning in kept[:_WARNINGS]]


def has_more_warnings(document: Document, findings: Findings) -> bool:
    return _fitting(document, findings) != [" ".join(document.short(text).split()) for text in warnings_of(findings)]


def _warnings(document: Document, findings: Findings) -> None:
    lines, see = _fitting(document, findings), None
    if has_more_warnings(document, findings):
        lines, see = [*lines, f"In all: {counted(len(warnings_of(findings)), 'warning')}."], "warnings"
    if lines:
        document.callout("BEFORE YOU RELY ON THIS", palette.RED, lines, see=see)


def how_sure(findings: Findings) -> str:
    result, leader, found = findings.result, findings.leader, findings.chances
    if found is None:
        if len(result.leaders) > 1:
            return "The weights do not separate the leaders, and these settings give no chances."
        first, second = result.order[:2]
        rival, lead = result.study.alternative_names[second], result.totals[first] / max(result.totals[second], 1e-12)
        by = "more than twice the weight of" if lead > 2 + 1e-9 else f"{lead - 1:.1%} more weight than"
        by = "barely more weight than" if lead < 1.001 else by
        return f"{leader} has {by} {rival}. These settings give no chances."
    answers = method.counts(result.study)["answers"]
    basis = ["the rankings", *(["the facts"] if result.study.measured_names else [])]
    gambles = f"{counted(answers, 'answer')} about gambles"
    rests_on = listed([*basis, gambles]) if answers else f"{listed(basis)} alone"
    top = "weighs most" if result.study.is_one_list else "is the best"
    near = wording.chance(found.near_best[leader])
    return f"The chance that {leader} {top}, or comes within 1% of that, is {near}. This rests on {rests_on}."


def _digest(document: Document, findings: Findings) -> None:
    rows: list[tuple[str, str, str | None]] = []
    if findings.verdict.reason:
        rows.append(("Why", findings.verdict.reason, "why"))
    rows.append(("How sure", how_sure(findings), "sure" if findings.chances else None))
    changes = [findings.leave_out.finding] if findings.leave_out and findings.leave_out.cases else []
    if changes and findings.has_stand_in:
        changes.append("(That test uses the method's exact form.)")
    if tipping := tipping_sentence(findings.explained):
        changes.append(tipping)
    if changes:
        rows.append(("What would change it", " ".join(changes), "change"))
    rows.append(("Who agreed", panel.support(findings), "agreed" if len(findings.result.panel) > 1 else None))
    document.digest(rows)


def _how_to_read(findings: Findings) -> str:
    study = findings.study
    text = f"The weights of all the {wording.noun(study)}s add up to 1."
    if findings.result.method.uses_answers and utility_source_of(study.model).is_worst_case:
        text += " They are the worst case: where the answers leave room, they take the most cautious reading."
    return f"{text} {findings.verdict.basis}"


def has_room_for_attributes(findings: Findings) -> bool:
    study = findings.study
    is_plain = findings.result.can_rank and findings.explained is findings.result and not warnings_of(findings)
    letters = sum(map(breadth, (*study.alternative_names, *study.attribute_names)))
    return is_plain and 1 < len(study.attributes) <= _ALL_ROWS - study.size and letters < _NAME_LETTERS / 2


def has_whole_brief(study: Study) -> bool:
    return breadth(" ".join(study.brief.split())) <= _BRIEF_LETTERS


def add_summary(document: Document, findings: Findings, *, has_full_ranking: bool) -> None:
    study, verdict = findings.study, findings.verdict
    if study.brief:
        document.text(clipped(study.brief, _BRIEF_LETTERS))
    label = "RECOMMENDATION" if findings.result.can_rank and not study.is_one_list else "RESULT"
    lines = list(filter(None, [*verdict.details, verdict.advice])) if findings.result.can_rank else [verdict.basis]
    document.callout(label, palette.STATUS[verdict.status], lines, headline=verdict.headline)
    _warnings(document, findings)
    if not findings.result.can_rank:
        return
    _digest(document, findings)
    shown = shown_on_page_one(findings)
    document.heading("The weights" if study.is_one_list else "The ranking", 2)
    add_weights(document, findings, shown)
    if len(shown) < study.size:
        text = f"{len(shown)} of the {study.size} {wording.noun(study)}s are shown."
        document.note(text, see="ranking" if has_full_ranking else None)
    document.note(_how_to_read(findings))
    if has_room_for_attributes(findings):
        reasons.add_what_matters(document, findings.explained)
