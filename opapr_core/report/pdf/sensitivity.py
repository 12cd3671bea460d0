"""How sure the result is, and what would change it."""

from collections import Counter

from opapr_core.analysis.comparison import Comparison
from opapr_core.analysis.leave_out import Kind
from opapr_core.analysis.noise import RankNoise
from opapr_core.bayes.chances import Chances
from opapr_core.report import palette, weight_tables, wording
from opapr_core.report.findings import Findings
from opapr_core.report.pdf.document import Document, bar
from opapr_core.report.pdf.reasons import TOP
from opapr_core.report.table import CHANCE, WEIGHT, Table
from opapr_core.report.tipping import tipping_sentence
from opapr_core.weights.result import Result
from opapr_core.words.phrases import listed


def add_chances(document: Document, likely: Result, found: Chances, most: int) -> None:
    """The likely weights of the main contenders, each with its range."""
    study, names = likely.study, likely.study.alternative_names
    ordered = [names[k] for k in likely.order]
    contenders = sorted(ordered, key=lambda name: (name != found.leader, -round(found.near_best[name], 2)))[:most]
    weights = {name: float(likely.totals[names.index(name)]) for name in ordered if name in contenders}
    rows = [
        (name, weight, "{:.4f} to {:.4f}".format(*found.ranges[name]), found.best[name], found.near_best[name])
        for name, weight in weights.items()
    ]
    columns = [(wording.noun(study).capitalize(), ""), ("Likely weight", WEIGHT), ("Range", "s")]
    columns += [(weight_tables.chance_heading(study), CHANCE), ("Or within 1%", CHANCE)]
    scale = max(max(weight, found.ranges[name][1]) for name, weight in weights.items())
    bars = [bar([(weight, palette.SKY)], scale, found.ranges[name]) for name, weight in weights.items()]
    note = (
        "The range holds nine readings in ten. Weights move together, so ranges can overlap where the order is clear."
    )
    if len(weights) < study.size:
        note += f" The {len(weights)} main contenders are shown."
    document.table(Table("", columns, rows, note), bars, bars_at=3)


def add_sureness(document: Document, findings: Findings) -> None:
    if findings.chances is None or findings.likely is None:
        return
    document.heading("How sure", anchor="sure")
    document.text(
        "Knowing what is better does not say how much that is worth. The chances come from trying many readings of "
        "the gaps, favouring those that fit the answers, and allowing for slips. They take the rankings as given, so "
        "they measure what the experts think, and not whether the experts are right."
    )
    add_chances(document, findings.likely, findings.chances, TOP)


def _shaken(noise: RankNoise) -> str:
    result, trials = noise.result, len(noise.draws)
    share = float(noise.chances[result.places == 1, 0].sum())
    how_often = f"all {trials:,}" if share > 1 - 1e-12 else f"{wording.chance(share)} of {trials:,}"
    return (
        f"With each ranked {wording.noun(result.study)} moved at random by up to about one place, "
        f"{listed(result.leaders, 'or')} came first in {how_often} trials."
    )


def _other_methods(found: Comparison, leader: str) -> str:
    results = found.ranking.values()
    rivals = Counter(name for result in results if leader not in result.leaders for name in result.leaders)
    backing = [result for result in results if leader in result.leaders]
    first = "first or joint first" if any(len(result.leaders) > 1 for result in backing) else "first"
    variants = f"{len(results)} variants of the method that were compared"
    if not rivals:
        return f"{leader} is {first} in each of the {variants}."
    others = listed([name for name, _ in rivals.most_common()], "or", most=3)
    if not backing:
        return f"{leader} is first in none of the {variants}: they choose {others}."
    return f"{leader} is {first} in {len(backing)} of the {variants}. Otherwise it is {others}."


def add_changes(document: Document, findings: Findings) -> None:
    study, found, noise = findings.study, findings.leave_out, findings.noise
    questions: dict[Kind, str] = {
        "expert": "One expert fewer",
        "attribute": "One attribute fewer",
        "alternative": f"One {wording.noun(study)} fewer",
    }
    rows = [(questions[kind], text) for kind, text in found.findings.items()] if found else []
    if tipping := tipping_sentence(findings.explained):
        rows.append(("Other priorities", tipping))
    if noise and noise.result.study.model == findings.explained.study.model:  # else it tests other weights
        rows.append(("Small slips in ranking", _shaken(noise)))
    if findings.methods and len(findings.methods.ranking) > 1:
        rows.append(("Another method", _other_methods(findings.methods, findings.leader)))
    if not rows:
        return
    document.heading("What would change it", anchor="change")
    document.digest((question, text, None) for question, text in rows)
    if found and found.cases and findings.has_stand_in:
        document.note("Leaving one out was tested in the method's exact form, whose weights differ from those here.")
