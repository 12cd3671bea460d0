"""What the certificate proves, always in the same sentence as the two conditions that it rests on."""

from collections.abc import Iterator

import numpy as np

from opapr_core.analysis.certainty import Certificate, certify, dominance
from opapr_core.report import wording
from opapr_core.report.charts import Bars, HeatMap
from opapr_core.report.section import Block, Context, Finding, Note, section
from opapr_core.report.weights import tables
from opapr_core.report.weights.ranking import has_a_race
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.weights.assumptions import count_passed_over
from opapr_core.weights.methods import method_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

_PAIRS_AT_ONCE = 8_000
"""The most pairs times curves that are compared without being asked for."""


def conditions(study: Study) -> str:
    """Word right answers and concave utility, in plain words, to follow "if"."""
    where = "a ranking or a scale of values" if study.measured_names else "a ranking"
    return f"every answer is right, and each step up {where} is worth no more than the step below it"


def proof_sentence(certificate: Certificate) -> str:
    """Say whether anything can still overtake the leader."""
    study, leaders = certificate.result.study, certificate.result.leaders
    prefix = "Provisional: " if study.is_provisional else ""
    if not certificate.certain:
        threats = listed(certificate.threats, "or", most=3)
        return f"{prefix}Even if {conditions(study)}, {threats} could still overtake {isolated(certificate.leader)}."
    safe = [name for name in leaders if name not in certificate.can_trail]
    claim = wording.first(leaders) if safe == leaders else f"nothing overtakes {listed(safe)}"
    return f"{prefix}If {conditions(study)}, then {claim}, whatever the remaining answers."


def proof_lines(certificate: Certificate) -> list[str]:
    """List the sentence, and then what limits it."""
    study, lines = certificate.result.study, [proof_sentence(certificate)]
    if certificate.decisive:
        expert, attribute = certificate.decisive
        whose = "" if study.is_solo else f" of {isolated(expert)}"
        lines.append(f"The answers{whose}{wording.on(study, attribute)} leave the most room for that.")
    if study.awaited:
        lines.append(f"Rankings are still to come from {listed(study.awaited)}, and could change this.")
    if count := count_passed_over(study):
        lines.append(f"The two conditions cannot both hold here: this passes over {counted(count, 'answer')}.")
    lines.append("Real people seldom meet both conditions, so this is a statement about the model.")
    return [*lines, f"Settings: {wording.settings(study)}."]


def can_be_proved(context: Context) -> bool:
    return not method_of(context.study.model).why_no_certainty


def certified(context: Context) -> Certificate:
    return context.compute("certificate", "Trying every curve", lambda p: certify(context.study, progress=p))


@section("The proof", when=can_be_proved)
def margins(context: Context) -> Iterator[Block]:
    """Show whether any rival can still overtake the leader, and the least lead over each."""
    sentence, *limits = proof_lines(certified(context))
    yield from (Finding(sentence), Note(" ".join(limits)), tables.margins(certified(context)))


@section("How far each weight could move", when=can_be_proved)
def ranges(context: Context) -> Iterator[Block]:
    """Show each alternative's least and greatest weight."""
    table = tables.alternatives(context.result, certified(context))
    yield Bars(table, "Weight", key="ranges", between=("Least", "Greatest"))


@section("Every pair", when=lambda context: can_be_proved(context) and has_a_race(context) and not context.is_print)
def pairs(context: Context) -> Iterator[Block]:
    """Show the pairs whose order is fixed. A large study works them out only on request."""
    study, names = context.study, context.result.ranking
    count = len(names) * (len(names) - 1) // 2
    if count * panel_of(study).ranked.size > _PAIRS_AT_ONCE and not context.confirm("dominance", "Compare every pair"):
        return
    table = context.compute("dominance", "Comparing every pair", lambda progress: dominance(study, progress=progress))
    is_better = table.loc[names, names] & ~np.eye(len(names), dtype=bool)
    fixed = int((is_better | is_better.T).to_numpy().sum()) // 2
    yield f"If {conditions(study)}, then the order of {fixed:,} of {counted(count, 'pair')} is fixed."
    if fixed:
        note = "In a shaded cell, the row cannot then fall behind the column."
        yield HeatMap(tables.of_frame("Fixed pairs", wording.name_column(study), is_better, "s", note), key="pairs")
