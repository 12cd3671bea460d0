"""First place under the worst-case weights, in words. It claims nothing about how sure that is."""

from opapr_core.report import reasons, wording
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.verdict import Verdict, check_cautions, qualified
from opapr_core.report.weights.sentences import at_the_floor
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


def _list_headline(result: Result) -> str:
    """Name the heaviest items. A list's weights are the answer, and no item wins."""
    names, leaders, places = result.ranking, result.leaders, result.places[result.order]
    shares = [f"{result.totals[k]:.1%}" for k in result.order]
    if len(leaders) == result.study.size:
        return f"Every item carries the same weight ({shares[0]})."
    if len(leaders) > 1:
        return f"{listed(leaders)} carry the most weight ({shares[0]} each)."
    cut = places[3] if len(names) > 3 else len(names) + 1  # a tie is named whole or not at all
    others = [f"{isolated(names[n])} ({shares[n]})" for n, place in enumerate(places) if 1 < place < cut]
    following = f", followed by {listed(others)}" if others else ""
    return f"{isolated(leaders[0])} carries the most weight ({shares[0]}){following}."


def _choice_headline(result: Result) -> str:
    first, *others = result.totals[result.order]
    if len(result.leaders) > 1:
        return f"{wording.first(result.leaders)}, with a weight of {first:.4f} each."
    if not others:
        return f"{wording.first(result.leaders)}."
    names, place = result.study.alternative_names, result.places[result.order[1]]
    next_best = listed([names[k] for k in result.order if result.places[k] == place], most=3)
    return f"{wording.first(result.leaders)} with a weight of {first:.4f}, ahead of {next_best} ({others[0]:.4f})."


def _basis(result: Result) -> str:
    """Give the settings, and the name by which the method's paper knows them."""
    study, name = result.study, wording.paper_name(result.study)
    return f"Settings: {wording.settings(study)}." + (f" This variant is called {name}." if name else "")


def weights_verdict(result: Result) -> Verdict:
    """Say who is first and why, with the settings that it rests on. `leader` is None where they cannot rank."""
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
        _basis(result),
        result.leaders[0],
        reason=reasons.reason(breakdown),
        cautions=tuple(filter(None, [at_the_floor(result), reasons.gap_warning(breakdown), *checks])),
    )
    return qualified(verdict, study)
