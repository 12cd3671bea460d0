"""First place under the paper's weights, in words. It claims nothing about how sure that is."""

from opapr_core.report import reasons, wording
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.verdict import Verdict, check_cautions, qualified
from opapr_core.report.weights.sentences import at_the_floor
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result
from opapr_core.words.phrases import listed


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


def _choice_headline(result: Result) -> str:
    first, second = result.totals[result.order[:2]]
    if len(result.leaders) > 1:
        return f"{wording.first(result.leaders)}, with a weight of {first:.4f} each."
    names, place = result.study.alternative_names, result.places[result.order[1]]
    next_best = listed([names[k] for k in result.order if result.places[k] == place], most=3)
    return f"{result.leaders[0]} is first with a weight of {first:.4f}, ahead of {next_best} ({second:.4f})."


def weights_verdict(result: Result) -> Verdict:
    """Who is first and why, with the settings that it rests on. `leader` is None where they cannot rank."""
    study = result.study
    if not result.can_rank:
        return qualified(
            Verdict("weights", f"These settings cannot rank the {wording.noun(study)}s.", CANNOT_RANK), study
        )
    breakdown = Breakdown.of(result)
    checks = check_cautions(study) if result.method.uses_answers else ()
    verdict = Verdict(
        "weights",
        _list_headline(result) if study.is_one_list else _choice_headline(result),
        f"Settings: {wording.settings(study)}.",
        result.leaders[0],
        reason=reasons.reason(breakdown),
        cautions=tuple(filter(None, [at_the_floor(result), reasons.gap_warning(breakdown), *checks])),
    )
    return qualified(verdict, study)
