"""What would make the recommendation surer, from where its doubt lies."""

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.questions.adaptive import can_be_asked_tradeoffs
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated

_WORTH_NAMING = 0.2
"""A remedy is named if it bears on this share of the doubt."""
_LARGE_PANEL = 10
"""One more expert adds little to so many."""


def who_can_be_asked(study: Study) -> list[str]:
    """List the experts for whom there is a new trade-off."""

    def find() -> list[str]:
        return [name for name in panel_of(study).names if can_be_asked_tradeoffs(study, name)]

    return study.derived("who can be asked trade-offs", find)


def can_tradeoffs_help(recommendation: Recommendation) -> bool:
    """Return True if the race that questions follow is open, and their answers bear on enough of the doubt."""
    is_open = not recommendation.race.settled and recommendation.doubt.answers >= _WORTH_NAMING
    return is_open and bool(who_can_be_asked(recommendation.study))


def _remedies(recommendation: Recommendation) -> list[tuple[float, str]]:
    """Pair each remedy that applies with the share of the doubt that it bears on."""
    doubt, remedies = recommendation.doubt, []
    if can_tradeoffs_help(recommendation):
        answered = any(expert.tradeoffs for expert in panel_of(recommendation.study).experts)
        remedies.append((doubt.answers, f"ask for {'more' if answered else 'some'} trade-offs"))
    if doubt.slips:
        facts = f"use facts in place of the rankings on {isolated(next(iter(doubt.slips)))}"
        is_small = len(panel_of(recommendation.study).names) < _LARGE_PANEL
        remedies.append((sum(doubt.slips.values()), f"add another expert, or {facts}" if is_small else facts))
    if doubt.unjudged:
        remedies.append((sum(doubt.unjudged.values()), f"find someone to judge {isolated(next(iter(doubt.unjudged)))}"))
    if doubt.missing:
        alternative, attribute = map(isolated, next(iter(doubt.missing)))
        remedies.append((sum(doubt.missing.values()), f"enter the value of {attribute} for {alternative}"))
    return remedies


def advice(recommendation: Recommendation) -> str:
    """Name the one or two remedies that bear on most of the doubt. A closed or unfinished study gets none."""
    if recommendation.study.closed or recommendation.study.is_provisional:
        return ""
    remedies = [text for share, text in sorted(_remedies(recommendation), reverse=True) if share >= _WORTH_NAMING]
    openings = "To be surer,", "It would also help to"
    return " ".join(f"{opening} {remedy}." for opening, remedy in zip(openings, remedies, strict=False))
