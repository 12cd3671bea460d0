"""The answer in a sentence, how sure it is, and what that rests on: for the screen, the PDF and the command line."""

from dataclasses import dataclass, replace
from typing import Literal

from opapr_core.bayes.chances import Chances
from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.questions.adaptive import most_helpful
from opapr_core.questions.checks import mismatches
from opapr_core.questions.sequence import may_get_more, next_question
from opapr_core.report import facts, weight_tables, wording
from opapr_core.report.race import Race, main_rival, race_of, shares_of_first
from opapr_core.study import Study, limits
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import counted, listed

_TWO_READINGS = "They read the rankings and answers in one cautious way, while the chances try every plausible way."
_CHANCES_ASSUME = "The chances take the rankings as given, and allow for lottery answers that are missing or mistaken."


@dataclass(frozen=True)
class Helpful:
    """Whose answers, on what, bear most on an open race, and whether they have any question left."""

    expert: str
    attribute: str
    has_questions: bool


@dataclass(frozen=True)
class Verdict:
    """`details` complete the headline, `cautions` are reasons to doubt it, and `basis` is what it rests on."""

    status: Literal["clear", "close", "open", "provisional", "no chances"]
    headline: str
    basis: str
    leader: str | None = None
    details: tuple[str, ...] = ()
    reason: str = ""
    """What the leader gains and gives up against the next best."""
    cautions: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    """The study's unsettled doubts about how its file was read, as cautions of their own."""
    helpful: Helpful | None = None
    advice: str = ""
    """What the analyst can do about an open race when no question is left."""

    @property
    def lines(self) -> list[str]:
        lines = self.headline, *self.details, self.reason, *self.warnings, self.advice, self.basis
        return [line for line in lines if line]

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.doubts, *self.cautions)


def _check_cautions(study: Study) -> list[str]:
    found, cautions = mismatches(study), []
    for expert in dict.fromkeys(mismatch.expert for mismatch in found):
        own = [mismatch for mismatch in found if mismatch.expert == expert]
        where = wording.on(study, listed(list(dict.fromkeys(mismatch.attribute for mismatch in own))))
        text = f"{expert} gave an unexpected answer to {counted(len(own), 'check question')}{where}."
        if any(mismatch.against_concavity for mismatch in own):
            text += " Their gaps may grow towards the top, which the worst case cannot express."
        cautions.append(text)
    return cautions


def check_cautions(study: Study) -> tuple[str, ...]:
    """One sentence for each expert whose check questions do not fit their other answers."""
    return study.derived("check cautions", lambda: tuple(_check_cautions(study)))


def _cautions(result: Result, leader: str) -> tuple[str, ...]:
    study, cautions = result.study, []
    if study.outstanding:
        cautions.append(f"Rankings are still to come from {listed(study.outstanding)}, and could change this.")
    if gap := facts.gap_warning(result, leader if leader in result.leaders else None):
        cautions.append(gap)
    return (*cautions, *(check_cautions(study) if result.method.uses_answers else ()))


def _reason(result: Result, leader: str, rival: str | None = None) -> str:
    if trade_off := facts.trade_off(result, leader, rival):
        return trade_off
    return weight_tables.driver(result, leader, rival) if len(result.study.attributes) > 1 else ""


def _list_headline(result: Result) -> str:
    """A list's weights are the answer, and no item wins."""
    names, leaders = result.study.alternative_names, result.leaders
    shares = [f"{result.totals[k]:.1%}" for k in result.order]
    if len(leaders) == len(names):
        return f"Every item carries the same weight ({shares[0]})."
    if len(leaders) > 1:
        return f"{listed(leaders)} carry the most weight ({shares[0]} each)."
    cut = result.places[result.order[3]] if len(names) > 3 else len(names) + 1  # a tie is named whole or not at all
    others = [
        f"{names[k]} ({share})" for k, share in zip(result.order, shares, strict=True) if 1 < result.places[k] < cut
    ]
    following = f", followed by {listed(others)}" if others else ""
    return f"{leaders[0]} carries the most weight ({shares[0]}){following}."


def _by_weight(result: Result) -> Verdict:
    """The verdict of the weights alone, which claims nothing about how sure it is."""
    study, leaders = result.study, result.leaders
    basis = f"Settings: {wording.settings(study)}."
    if study.is_one_list:
        headline = _list_headline(result)
    else:
        headline = f"{wording.first(leaders)}." if len(leaders) > 1 else f"{leaders[0]} leads."
        basis = f"{result.method.why_no_chances or ''} {basis}".strip()
    leader = leaders[0]
    return Verdict(
        "no chances", headline, basis, leader, reason=_reason(result, leader), cautions=_cautions(result, leader)
    )


def _where_they_differ(worst: Result, likely: Result, leader: str) -> str:
    """The attribute on which the leader gains most on the worst case's winner, from the one reading to the other."""
    study = worst.study
    ours, theirs = study.alternative_names.index(leader), worst.order[0]
    shift = (likely.weights - worst.weights).sum(axis=0)
    gains = shift[:, ours] - shift[:, theirs]
    if len(study.attributes) == 1 or gains.max() <= worst.method.tie:
        return ""
    return f" The difference comes chiefly from {study.attribute_names[gains.argmax()]}."


def _disagreement(likely: Result, race: Race, progress: Progress) -> list[str]:
    """A line if the worst case, or the likely weights, would not put the chances' leader first."""
    leader, lines = race.front[0], []
    try:
        worst = solve(likely.study.with_model(utility="elicited"), progress=progress)
    except ConflictError:  # the chances allow for answers that conflict, but then there is no worst case
        return []
    if leader not in worst.leaders:
        why = _TWO_READINGS + _where_they_differ(worst, likely, leader)
        lines.append(f"The worst-case weights put {listed(worst.leaders)} first, not {leader}. {why}")
    elif not set(worst.leaders) <= set(race.front):
        lines.append(f"The worst-case weights put {listed(worst.leaders)} level. {_TWO_READINGS}")
    if leader not in likely.leaders:
        lines.append(f"The likely weights put {listed(likely.leaders)} first, but {leader} does better on average.")
    return lines


def _has_questions(study: Study, expert: str) -> bool:
    """For an open race, in which adaptive questions do not stop early."""
    try:
        return may_get_more(study, expert) or next_question(study, expert) is not None
    except ConflictError:  # the strategy's own questions wait for the repair
        return False


def _helpful(study: Study, chances: Chances, race: Race, progress: Progress) -> Helpful | None:
    """None where more answers are not what is needed: the race is settled, or whole rankings are missing."""
    if race.status != "open" or chances.settled or study.outstanding:
        return None
    found = most_helpful(study, progress=progress)
    if found is None:
        return None
    has_questions, can_be_asked = _has_questions(study, found[0]), study.expert(found[0]).soft_answers < limits.ADAPTIVE
    return Helpful(*found, has_questions) if has_questions or can_be_asked else None


def _recommendation(study: Study, helpful: Helpful | None) -> str:
    """The end of the sentence on the chances."""
    if helpful is None or not helpful.has_questions:
        return "."
    whose = f" from {helpful.expert}" if len(study.experts) > 1 else ""
    return f"; more answers{whose}{wording.on(study, helpful.attribute)} would help most."


def _advice(study: Study, helpful: Helpful | None) -> str:
    if helpful is None or helpful.has_questions:
        return ""
    view = "the list" if study.is_one_list else helpful.attribute
    if len(study.experts) == 1:
        return f"This turns most on {view}. No question is left, but more can be added."
    return f"This turns most on how {helpful.expert} sees {view}. They have no question left, but can be asked more."


def _by_chances(result: Result, chances: Chances, progress: Progress) -> Verdict:
    study, leader, race = result.study, chances.leader, race_of(chances)
    likely = solve(study.with_model(utility="likely"), progress=progress)
    helpful, disagreement = _helpful(study, chances, race, progress), _disagreement(likely, race, progress)
    ending = _recommendation(study, helpful)
    if study.is_one_list:
        which = f"On {wording.weights(study)}: " if disagreement else ""
        headline, details = which + _list_headline(result), (shares_of_first(chances) + ending, *disagreement)
    else:
        headline, details = race.claim + ending, (*disagreement, *race.details)
    explained = result if leader in result.leaders else likely
    return Verdict(
        race.status,
        headline,
        f"{_CHANCES_ASSUME} Settings: {wording.settings(study)}.",
        leader,
        details,
        _reason(explained, leader, main_rival(chances)),
        _cautions(explained, leader),
        helpful=helpful,
        advice=_advice(study, helpful),
    )


def verdict_of(result: Result, chances: Chances | None, *, progress: Progress = no_progress) -> Verdict:
    """`chances` are for the result's own study and settings. Without them the verdict only names the leader."""
    study = result.study
    if not result.can_rank:
        verdict = Verdict("no chances", f"These settings cannot rank the {wording.noun(study)}s.", CANNOT_RANK)
    elif chances is None:
        verdict = _by_weight(result)
    else:
        verdict = _by_chances(result, chances, progress)
    if study.outstanding and result.can_rank:
        verdict = replace(verdict, status="provisional", headline=f"Provisional: {verdict.headline}")
    return replace(verdict, doubts=tuple(f"Not yet checked: {doubt}" for doubt in study.doubts))
