"""The answer in a sentence, how sure it is, and what that rests on: for the screen, the PDF and the command line."""

from dataclasses import dataclass
from typing import Literal

from opapr_core.analysis.certainty import Certificate
from opapr_core.questions.checks import mismatches
from opapr_core.study import Study
from opapr_core.study.words import counted, listed
from opapr_core.weights.methods import CANNOT_RANK, method_of
from opapr_core.weights.result import Result


@dataclass(frozen=True)
class Verdict:
    """`cautions` are reasons to doubt the headline, and `basis` is what it rests on."""

    status: Literal["certain", "open", "provisional", "unchecked", "not applicable"]
    headline: str
    basis: str
    cautions: tuple[str, ...] = ()

    @property
    def lines(self) -> list[str]:
        return [self.headline, *self.cautions, self.basis]


def _check_cautions(study: Study) -> list[str]:
    found, cautions = mismatches(study), []
    for expert in dict.fromkeys(mismatch.expert for mismatch in found):
        own = [mismatch for mismatch in found if mismatch.expert == expert]
        where = listed(list(dict.fromkeys(mismatch.attribute for mismatch in own)))
        text = f"{expert} gave an unexpected answer to {counted(len(own), 'check question')}, on {where}."
        if any(mismatch.against_concavity for mismatch in own):
            text += " Their gaps may grow towards the top, which this method cannot express."
        cautions.append(text)
    return cautions


def check_cautions(study: Study) -> tuple[str, ...]:
    """One sentence for each expert whose check questions do not fit their other answers."""
    return study.derived("check cautions", lambda: tuple(_check_cautions(study)))


def _claim(certificate: Certificate) -> str:
    leaders, threats = certificate.result.leaders, certificate.threats
    joint = f"{listed(leaders)} are joint first"
    if certificate.certain:
        equal = [name for name in leaders if name not in certificate.can_trail]
        if len(equal) == len(leaders):
            return f"{joint if len(leaders) > 1 else f'{leaders[0]} is first'}, whatever the remaining answers."
        return f"{joint}. Whatever the remaining answers, nothing overtakes {listed(equal)}."
    assert certificate.decisive
    matters = "{}'s view of {} matters most.".format(*certificate.decisive)
    if len(leaders) > 1:
        return f"{joint}, but further answers could change that; {matters}"
    return f"{leaders[0]} leads, but {listed(threats, 'or', most=3)} could still overtake; {matters}"


def verdict_of(result: Result, certificate: Certificate | None) -> Verdict:
    """Without a certificate, the verdict names the leader and claims nothing more."""
    study, leaders = result.study, result.leaders
    if not result.can_rank:
        return Verdict("not applicable", "These settings cannot rank the alternatives.", CANNOT_RANK)
    settings = method_of(study.model).in_words()
    headline = f"{listed(leaders)} are joint first." if len(leaders) > 1 else f"{leaders[0]} leads."
    cautions = []
    if study.outstanding:
        cautions.append(f"Rankings are still to come from {listed(study.outstanding)}, and could change this.")
    prefix = "Provisional: " if study.outstanding else ""
    if reason := method_of(study.model).why_no_certainty:
        basis = f"{reason} Settings: {settings}."
        return Verdict("not applicable", prefix + headline, basis, tuple(cautions))
    cautions += check_cautions(study)
    basis = (
        f"This rests on these rankings, answers and settings ({settings}), and on concave utility: "
        "the gaps in a ranking shrink or stay even towards its top."
    )
    if certificate is None:
        return Verdict("unchecked", prefix + headline, basis, tuple(cautions))
    if certificate.decisive:
        basis = f"More answers on that would do most to settle it. {basis}"
    return Verdict(
        "provisional" if study.outstanding else "certain" if certificate.certain else "open",
        prefix + _claim(certificate),
        basis,
        tuple(cautions),
    )
