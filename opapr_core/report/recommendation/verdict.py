"""What to choose and how sure that is, in words."""

from collections import Counter

from opapr_core.bayes.chances import Chances
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import choices, reasons, wording
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.recommendation.advice import advice
from opapr_core.report.verdict import Status, Verdict, qualified
from opapr_core.report.wording import chance
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

VERY_LIKELY = 0.9
_NOTICEABLE = 0.05
"""Two chances that differ by less than this are not worth a sentence."""


def main_rival(recommendation: Recommendation) -> str | None:
    """Name the alternative that is tied with the leader, or likeliest to beat it. Without a contest, return None.

    Of rivals that have no chance worth a number, the one with the greatest score is named.
    """
    best, scores = recommendation.best, recommendation.scores
    rivals = recommendation.tied[1:] or [name for name in best if name != recommendation.leader]
    return max(rivals, key=lambda name: (best[name] if best[name] >= 0.01 else 0, scores[name]), default=None)


def points_behind(recommendation: Recommendation, rival: str) -> str:
    """Say how far a rival trails, as the difference between the two scores that a reader sees."""
    gap = round(recommendation.scores[recommendation.leader], 1) - round(recommendation.scores[rival], 1)
    return f"{gap:.1f} points behind" if gap > 0.05 else "less than 0.1 points behind"


def _basis(study: Study) -> str:
    experts = panel_of(study).names
    given = (response for expert in experts for response in study.responses(expert))
    answers = Counter(one.noun for one in given if one.is_answer and one.counts and one.choice != "skip")
    sources = ["the facts"] if study.measured_names else []
    sources.append("the rankings" if len(experts) == 1 else f"the rankings of {len(experts):,} experts")
    text = f"This rests on {listed([*sources, *(counted(answers[noun], noun) for noun in sorted(answers))], most=8)}."
    if not answers["trade-off"]:
        text += " No trade-off has been answered, so how much each attribute matters is estimated from its rank."
    return text


def _how_sure(recommendation: Recommendation, rival: str) -> list[str]:
    """Give the scores of a sole leader and its rival, and whatever else changes how its chance should be read."""
    best, leader, name = recommendation.best, recommendation.leader, isolated(recommendation.leader)
    score, near = recommendation.scores[leader], recommendation.near_best[leader]
    lines = [
        f"{name} scores {score:.1f} out of 100. Its main rival, {isolated(rival)}, is "
        f"{points_behind(recommendation, rival)}, with a chance of {chance(best[rival])}."
    ]
    if chance(best[rival]) != chance(best[leader]) and best[rival] > best[leader]:
        lines.append(f"{isolated(rival)} is likelier to be the very best, but {name} does better on average.")
    if best[leader] < VERY_LIKELY <= near:
        lines.append(f"Little is at stake: {name} is very likely the best or within 1% of it ({chance(near)}).")
    if abs(recommendation.as_ranked[leader] - best[leader]) >= _NOTICEABLE:
        lines.append(
            f"People seldom rank a list the same way twice. If every ranking is exactly right, the chance for {name} "
            f"is {chance(recommendation.as_ranked[leader])}."
        )
    return lines


def _claim(recommendation: Recommendation, rival: str | None) -> tuple[Status, str, list[str]]:
    """Return the status, the headline, and the sentences that complete it."""
    leader = recommendation.leader
    tied = [name for name in recommendation.scores if name in recommendation.tied]  # in the study's order
    choose, score = f"Choose {isolated(leader)}.", recommendation.scores[leader]
    if rival is None:
        return "clear", choose, [f"It scores {score:.1f} out of 100."]
    if len(tied) > 1:
        least = f"{min(recommendation.scores[name] for name in tied):.1f}"
        alike = f"They score from {least} to {score:.1f} out of 100, which is too close to tell apart."
        alike = f"Each scores {least} out of 100." if least == f"{score:.1f}" else alike
        options = listed(tied, "or") if len(tied) <= 4 else f"any of {listed(tied)}"
        return "close", f"It is a tie: choose {options}.", [alike]
    own, details = recommendation.best[leader], _how_sure(recommendation, rival)
    if own >= VERY_LIKELY:
        return "clear", f"{choose} It is very likely the best ({chance(own)}).", details
    status: Status = "close" if recommendation.near_best[leader] >= VERY_LIKELY else "open"
    return status, f"{choose} Its chance of being the best is {chance(own)}.", details


def recommendation_verdict(recommendation: Recommendation) -> Verdict:
    """Say what to choose and how sure that is, whether the panel is split, why it wins, and what would help."""
    study, breakdown, rival = recommendation.study, Breakdown.of(recommendation), main_rival(recommendation)
    status, headline, details = _claim(recommendation, rival)
    could_be_surer = status == "open" or (len(recommendation.tied) > 1 and not recommendation.settled)
    if choices.is_split(breakdown):
        status, headline, details = "split", f"{headline} The panel is split.", [*details, choices.support(breakdown)]
    verdict = Verdict(
        status,
        headline,
        study.derived("basis", lambda: _basis(study)),
        recommendation.leader,
        tuple(details),
        reasons.reason(breakdown, rival),
        advice=advice(recommendation) if could_be_surer else "",
    )
    return qualified(verdict, study)


def chances_verdict(chances: Chances) -> Verdict:
    """Word the result of `chances`. It holds each attribute's importance fixed, and so points to the recommendation."""
    study, leader = chances.study, chances.leader
    leaders = [name for name, weight in chances.weights.items() if weight == chances.weights[leader]]
    whose = "Its chance" if len(leaders) == 1 else "Each one's chance"
    headline = f"{wording.first(leaders)}. {whose} of being the best is {chance(chances.best[leader])}."
    basis = f"Settings: {wording.settings(study)}."
    if len(study.attributes) > 1:
        basis += (
            " These chances take each attribute's importance to be exactly 1/rank, and so are too sure of real people."
            " To decide, use `opapr recommend`."
        )
    return qualified(Verdict("clear" if chances.settled else "open", headline, basis, leader), study)
