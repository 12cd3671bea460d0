"""What the certificate proves, always in the same sentence as the two conditions that it rests on."""

from opapr_core.analysis.certainty import Certificate
from opapr_core.elicitation.fitting import passed_over
from opapr_core.report import wording
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import counted, listed


def conditions(study: Study) -> str:
    """Right answers and concave utility, in plain words, to follow "if"."""
    where = "a ranking or a scale of values" if study.measured_names else "a ranking"
    return f"every answer is right, and each step up {where} is worth no more than the step below it"


def proof_sentence(certificate: Certificate) -> str:
    """Whether anything can still overtake the leader."""
    study, leaders = certificate.result.study, certificate.result.leaders
    prefix = "Provisional: " if study.awaited else ""
    if not certificate.certain:
        threats = listed(certificate.threats, "or", most=3)
        return f"{prefix}Even if {conditions(study)}, {threats} could still overtake {certificate.leader}."
    safe = [name for name in leaders if name not in certificate.can_trail]
    claim = wording.first(leaders) if safe == leaders else f"nothing overtakes {listed(safe)}"
    return f"{prefix}If {conditions(study)}, then {claim}, whatever the remaining answers."


def _passed_over(study: Study) -> int:
    curves = [(expert, name) for expert in panel_of(study).names for name in study.ranked_attributes(expert)]
    return sum(len(passed_over(study, *curve)) for curve in curves)


def proof_lines(certificate: Certificate) -> list[str]:
    """The sentence, then what limits it."""
    study, lines = certificate.result.study, [proof_sentence(certificate)]
    if certificate.decisive:
        expert, attribute = certificate.decisive
        whose = "" if study.is_solo else f" of {expert}"
        lines.append(f"The answers{whose}{wording.on(study, attribute)} leave the most room for that.")
    if study.awaited:
        lines.append(f"Rankings are still to come from {listed(study.awaited)}, and could change this.")
    if count := _passed_over(study):
        lines.append(f"The two conditions cannot both hold here: this passes over {counted(count, 'answer')}.")
    lines.append("Real people seldom meet both conditions, so this is a statement about the model.")
    return [*lines, f"Settings: {wording.settings(study)}."]
