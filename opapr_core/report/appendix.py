"""The report's appendix: all that went into the result."""

from opapr_core.report import input_tables
from opapr_core.report.document import Document
from opapr_core.report.table import Table
from opapr_core.study import Answer, Study
from opapr_core.study.words import counted, describe, percent
from opapr_core.weights.result import Result

_IN_WORDS = 150_000
"""Above this many characters, rankings and answers are given by number, in a compact form."""
_PRINTED_RANKS = 100_000
_PRINTED_ANSWERS = 6_000
"""Experts past these are left to the attached study file."""


def _settings(document: Document, study: Study) -> None:
    rows = input_tables.settings(study).rows
    half = -(-len(rows) // 2)
    pairs = [(*rows[n], *(rows[n + half] if n + half < len(rows) else ("", ""))) for n in range(half)]
    document.heading("Settings", 2)
    document.table(Table("Settings", [("Setting", ""), ("Value", "")] * 2, pairs))


def _compact_rankings(study: Study, expert: str, numbers: dict[str, str]) -> list[str]:
    person = study.expert(expert)
    lines: list[str] = []
    for name, order in input_tables.rankings(study, expert, numbers).rows:
        lines.append(f"{name}: {str(order).replace(' > ', ' ').replace(' = ', '=') if lines else order}")
    for name in study.attribute_names:
        holders = study.holders(expert, name)
        label = {level: "=".join(numbers[holder] for holder in names) for level, names in holders.items()} | {
            0: "useless"
        }
        texts = [
            "{1} or {p} of {2} else {0}: ".format(*(label.get(x, f"level {x}") for x in item.levels), p=percent(item.p))
            + item.choice
            + " (check)" * item.check
            if isinstance(item, Answer)
            else describe(item, study.ladder(expert, name))
            for item in person.said(name)
        ]
        if texts:
            lines.append(f"Answers on {name}: {'; '.join(texts)}")
    return lines


def add_appendix(document: Document, result: Result) -> None:
    study = result.study
    document.heading("Appendix")
    document.text(
        "The study file is attached to this PDF as study.json, with these settings. To compute everything again, save "
        "it from your PDF reader's attachments, and import it or run: opapr certify study.json"
    )
    _settings(document, study)
    if described := [(i.name, i.description) for i in (*study.attributes, *study.alternatives) if i.description]:
        document.heading("Descriptions", 2)
        document.table(Table("Descriptions", [("Name", ""), ("Description", "")], described))
    items = {name: sum(len(study.expert(name).said(a)) for a in study.attribute_names) for name in result.panel}
    letters = sum(map(len, study.alternative_names))
    compact = (
        letters * result.weights[:, :, 0].size + sum(items.values()) * (100 + 3 * letters // study.size) > _IN_WORDS
    )
    numbers = {name: str(k) for k, name in enumerate(study.alternative_names, 1)}
    if compact:
        document.heading("Key to the rankings and answers", 2)
        document.text("Alternatives are given by number, best first, and = marks a tie.")
        document.note("; ".join(f"{number}: {name}" for name, number in numbers.items()))
    answers = 0
    for n, expert in enumerate(result.panel):
        if n * result.weights[0].size >= _PRINTED_RANKS or answers > _PRINTED_ANSWERS:
            rest = counted(len(result.panel) - n, "more expert")
            document.text(f"The rankings and answers of {rest} are in the attached study file.", sticky=False)
            break
        answers += items[expert]
        document.heading(f"Rankings and answers of {expert}", 2)
        if compact:
            document.note("\n".join(_compact_rankings(study, expert, numbers)))
        else:
            document.table(input_tables.rankings(study, expert))
            document.bullets(input_tables.said(study, expert) or ["No lottery answers."], small=True)
