"""A reading's answer in words, for the screen, the PDF and the command, and what both readings add to theirs."""

from dataclasses import dataclass, replace
from typing import Literal

from opapr_core.questions.checks import mismatches
from opapr_core.report import wording
from opapr_core.report.ruled_out import limit_warnings, ruled_out_lines
from opapr_core.study import Study
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

Status = Literal["clear", "close", "open", "split", "provisional", "weights"]


@dataclass(frozen=True)
class Verdict:
    """Every field but `status` and `leader` is made of whole sentences."""

    status: Status
    headline: str
    basis: str
    """What it rests on."""
    leader: str | None = None
    details: tuple[str, ...] = ()
    """They complete the headline."""
    reason: str = ""
    """What the leader gains and gives up against its rival."""
    cautions: tuple[str, ...] = ()
    """Reasons to doubt the headline."""
    doubts: tuple[str, ...] = ()
    """The study's unsettled doubts about how its file was read."""
    advice: str = ""
    """What could make it surer."""
    ruled_out: tuple[str, ...] = ()
    """Who is ruled out, and why."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.doubts, *self.cautions)

    @property
    def lines(self) -> list[str]:
        """Return every sentence, in the order in which they are read."""
        lines = self.headline, *self.details, self.reason, *self.ruled_out, *self.warnings, self.advice, self.basis
        return [line for line in lines if line]


def _check_cautions(study: Study) -> list[str]:
    found, cautions = mismatches(study), []
    for expert in dict.fromkeys(mismatch.expert for mismatch in found):
        own = [mismatch for mismatch in found if mismatch.expert == expert]
        where = wording.on(study, listed(list(dict.fromkeys(mismatch.attribute for mismatch in own))))
        who, whose = ("There was", "The") if study.is_solo else (f"{isolated(expert)} gave", "Their")
        text = f"{who} an unexpected answer to {counted(len(own), 'check question')}{where}."
        if any(mismatch.against_concavity for mismatch in own):
            text += f" {whose} gaps may grow towards the top, which the worst case cannot express."
        cautions.append(text)
    return cautions


def check_cautions(study: Study) -> tuple[str, ...]:
    """Return one caution for each expert whose check questions do not fit their other answers."""
    return study.derived("check cautions", lambda: tuple(_check_cautions(study)))


def _unplaced(study: Study) -> str:
    """Say what was added that some experts who count have not placed. Return no text if there is nothing."""
    if not study.unplaced:
        return ""
    added = list(dict.fromkeys(name for names in study.unplaced.values() for name in names))
    was, has = ("was", "has") if len(added) == 1 else ("were", "have")
    by_whom = "" if study.is_solo else f" by {listed(list(study.unplaced))}"
    placed = f"{was} never ranked" if study.closed else f"{has} yet to be ranked"
    return f"{listed(added)} {was} added later, and {placed}{by_whom}."


def _closing(study: Study) -> str:
    absent = [expert for expert in study.experts if not expert.submitted]
    text = "The study is closed, so this is final."
    if silent := [expert.name for expert in absent if not expert.has_ranked]:
        text += f" {listed(silent, most=8)} never answered."
    if unfinished := [expert.name for expert in absent if expert.has_ranked and not expert.must_rank_again]:
        text += f" {listed(unfinished, most=8)} never finished ranking."
    if overtaken := [expert.name for expert in absent if expert.has_ranked and expert.must_rank_again]:
        text += f" {listed(overtaken, most=8)} did not rank again after the study changed, and so could not be counted."
    return f"{text} {_unplaced(study)}".rstrip()


def qualified(verdict: Verdict, study: Study) -> Verdict:
    """Add the study's doubts and must-haves to a verdict, and make it provisional or final by who has answered."""
    verdict = replace(
        verdict,
        doubts=tuple(f"Not yet checked: {doubt}" for doubt in study.doubts),
        cautions=(*limit_warnings(study), *verdict.cautions),
        ruled_out=tuple(ruled_out_lines(study)),
    )
    if verdict.leader is None:
        return verdict
    if len(study.contenders) == 1:
        only = f"It is the only {wording.noun(study)} that is not ruled out."
        verdict = replace(verdict, details=(only, *verdict.details))
    if study.closed:
        return replace(verdict, details=(*verdict.details, _closing(study)))
    if study.is_provisional:
        awaited = f"Rankings are still to come from {listed(study.awaited)}, and could change this."
        waiting = filter(None, [awaited if study.awaited else "", _unplaced(study)])
        headline = f"Provisional: {verdict.headline}"
        return replace(verdict, status="provisional", headline=headline, cautions=(*waiting, *verdict.cautions))
    return verdict
