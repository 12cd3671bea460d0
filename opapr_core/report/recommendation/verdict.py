"""What to choose and how sure that is, in words."""

from opapr_core.bayes.chances import Chances
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import choices, reasons, wording
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.recommendation.claim import claim_of, likeliest_rival
from opapr_core.report.verdict import Verdict, qualified
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import counted, listed


def _basis(study: Study) -> str:
    experts = panel_of(study).experts
    lotteries = sum(
        answer.choice != "skip"
        for expert in experts
        if expert.answers
        for attribute in study.ranked_attributes(expert.name)
        for answer in expert.answers.get(attribute, ())
    )
    tradeoffs = sum(answer.choice != "skip" for expert in experts for answer in study.tradeoffs(expert.name))
    sources = {
        "the facts": study.measured_names,
        "the rankings" if len(experts) == 1 else f"the rankings of {len(experts):,} experts": True,
        counted(lotteries, "lottery answer"): lotteries,
        counted(tradeoffs, "trade-off"): tradeoffs,
    }
    text = f"This rests on {listed([source for source, is_used in sources.items() if is_used])}."
    if not tradeoffs:
        text += " No trade-off has been answered, so how much each attribute matters is estimated from its rank."
    return text


def recommendation_verdict(recommendation: Recommendation) -> Verdict:
    """The leader and its chance, whether the panel is split on it, and why it beats its likeliest rival."""
    study, claim, breakdown = recommendation.study, claim_of(recommendation), Breakdown.of(recommendation)
    is_split = choices.is_split(breakdown)
    can_be_settled = claim.status == "open" and not (recommendation.settled or study.closed or study.awaited)
    verdict = Verdict(
        "split" if is_split else claim.status,
        f"{claim.text}.{' The panel is split.' * is_split}",
        _basis(study),
        recommendation.leader,
        (choices.support(breakdown), *claim.details) if is_split else claim.details,
        reasons.reason(breakdown, likeliest_rival(recommendation)),
        tuple(filter(None, [reasons.gap_warning(breakdown)])),
        advice="More trade-offs could settle it." if can_be_settled else "",
    )
    return qualified(verdict, study)


def chances_verdict(chances: Chances) -> Verdict:
    """The verdict of `chances`, which holds each attribute's importance fixed, and so points to the recommendation."""
    study, claim = chances.study, claim_of(chances)
    basis = f"Settings: {wording.settings(study)}."
    if len(study.attributes) > 1:
        basis += (
            " These chances take each attribute's importance to be exactly 1/rank, and so are too sure of real people."
            " To decide, use `opapr recommend`."
        )
    return qualified(Verdict(claim.status, f"{claim.text}.", basis, chances.leader, claim.details), study)
