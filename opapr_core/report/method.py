"""A paragraph on the method, for a paper. Each sentence is made from the settings and answers that the result used."""

from collections import Counter
from collections.abc import Iterator, Mapping

from opapr_core.elicitation.fitting import passed_over
from opapr_core.report import wording
from opapr_core.study import Answer, Study
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import is_positive
from opapr_core.version import __version__
from opapr_core.weights.rank_sets import rank_set_of
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import counted, listed

_TITLE = "Preference Robust Ordinal Priority Approach with Preference Elicitation under Incomplete Information"
_REST_OF_TITLE = "for Multi-Attribute Robust Ranking and Selection"
_KINDS = {"adaptive": "adaptive", "checks": "as checks"}
_STRATEGIES = {
    "paper": "by the random utility split",
    "random": "by the random utility split, alternating with splits of the whole scale",
    "focused": "on average, aimed at the leader's narrowest margin",
}


def citation(study: Study) -> str:
    """The report on one list never speaks of attributes, so there the title is cut short."""
    return f"Wang, R. {_TITLE} {'[…]' if study.is_one_list else _REST_OF_TITLE}. Manuscript."


def counts(study: Study) -> Counter[str]:
    """How many answers of each kind stand on the curves that count. Skipped questions are not answers."""
    found: Counter[str] = Counter()
    for expert in panel_of(study).experts:
        for item in (item for name in expert.attribute_ranks for item in expert.responses(name)):
            if not isinstance(item, Answer):
                found["statements"] += 1
            elif item.choice != "skip":
                found["answers"] += 1
                found["adaptive"] += item.soft
                found["checks"] += item.check
    return found


def _panel(result: Result) -> Iterator[str]:
    study, panel = result.study, panel_of(result.study)
    experts = f"A panel of {len(panel.names)} experts" if len(panel.names) > 1 else "One expert"
    things = counted(study.size, wording.noun(study))
    measured, judged = len(study.measured_names), len(study.attributes) - len(study.measured_names)
    if study.is_one_list:
        yield f"{experts} ranked {things}."
    elif len(study.attributes) == 1:
        yield f"{experts} took part, and {things} had measured values on one attribute."
    else:
        weighed = f"{experts} ranked {len(study.attributes)} attributes by importance"
        if not measured:
            yield f"{weighed}, and {things} on each."
        elif not judged:
            yield f"{weighed}; {things} had measured values on each."
        else:
            yield f"{weighed}, and {things} on {judged} of them; the other {measured} had measured values."
    if panel.expert_ranks.max() > 1:
        yield "Each expert's input was scaled by the reciprocal of their importance rank."
    elif len(panel.names) > 1:
        yield "The experts had equal importance."
    if panel.unknown.any():
        one = "An item that could not be judged" if study.is_one_list else "An unknown or unjudged alternative"
        yield f"{one} took the mean of the others on its list."


def _questions(study: Study) -> str:
    plan, parts = study.elicitation, []
    if plan.questions:
        each = "" if study.is_one_list else " per attribute"
        parts.append(f"up to {counted(plan.questions, 'question')}{each} {_STRATEGIES[plan.strategy]}")
    if plan.adaptive:
        parts.append(f"up to {counted(plan.adaptive, 'adaptive question')}")
    return f"The study was set to ask each expert {', then '.join(parts)}, with seed {plan.seed}." if parts else ""


def _elicitation(study: Study) -> Iterator[str]:
    found = counts(study)
    if found["answers"]:
        kinds = [f"{found[key]:,} {kind}" for key, kind in _KINDS.items() if found[key]]
        among = f" ({', '.join(kinds)})" if kinds else ""
        choices = counted(found["answers"], "choice")
        yield f"Utilities were elicited by {choices} between a sure option and a gamble{among}."
        yield _questions(study)
    else:
        yield "No lottery question was answered."
    if found["statements"]:
        yield f"The utilities were also constrained by {counted(found['statements'], 'direct statement')}."


def _worst_case(study: Study) -> Iterator[str]:
    panel, scale = panel_of(study), "the rank"
    if study.measured_names:
        scale = "the value" if study.is_all_measured else "the rank or the value"
    slopes = {study.lipschitz(name) for name in panel.names}
    limit = f", with slope at most G = {listed([f'{g:g}' for g in sorted(slopes)], 'or')}" if min(slopes) < 1 else ""
    yield f"Each utility function was the worst case among those that fit and are rising and concave in {scale}{limit}."
    if passed := sum(len(passed_over(study, e.name, name)) for e in panel.experts for name in e.attribute_ranks):
        yield f"That passed over {counted(passed, 'adaptive answer')} which did not fit the rest."


def _utilities(result: Result) -> Iterator[str]:
    study, source = result.study, utility_source_of(result.study.model)
    if not result.method.uses_answers:
        if result.method.is_robust:
            yield "Utilities were the rank order centroid's, in place of elicited ones."
        else:
            scaled = "" if len(study.attributes) == 1 else ", divided by the rank of its attribute"
            yield f"Each place counted as the sum of the reciprocals of the ranks from there to the last{scaled}."
        if study.measured_names:
            yield "Only the order of the measured values was used."
        return
    yield from _elicitation(study)
    if source.is_worst_case:
        yield from _worst_case(study)
    else:
        yield "Each utility function was a posterior mean over rising functions."


def _size(setting: float | Mapping[str, float]) -> str:
    if not isinstance(setting, Mapping):
        return f"{setting:g}"
    return " to ".join(dict.fromkeys(f"{edge:g}" for edge in (min(setting.values()), max(setting.values()))))


def _rank_set(result: Result) -> Iterator[str]:
    study, method = result.study, result.method
    model, rank_set = study.model, rank_set_of(study.model)
    if not wording.set_matters(study) or (study.is_one_list and not method.sliders):
        return
    sizes = [f"{slider.symbol} = {_size(slider.setting(model))}" for slider in method.sliders]
    if any(getattr(e, slider.key, None) is not None for e in panel_of(study).experts for slider in method.sliders):
        sizes.append("but for experts with settings of their own")
    if rank_set.has_centre and not study.is_one_list:
        sizes.append("centred on each expert's own ranks" if model.centre == "own" else "centred on the mean ranks")
    if not method.sliders:
        yield "Each expert's attribute ranks were taken as given, with no ambiguity set."
    elif study.is_one_list:
        yield f"The {rank_set.phrase} was used ({', '.join(sizes)})."
    else:
        yield f"Attribute ranks were allowed to vary within a {rank_set.phrase} ({', '.join(sizes)})."
    if not method.has_worst_ranks and method.sliders:
        yield "The weights were found with the reformulation that the paper prints."
    elif method.has_worst_ranks and (method.sliders or model.floor > 1):
        yield (
            f"The weights were found in closed form from each attribute's worst-case rank, with a floor of "
            f"{model.floor:g}, and not with the paper's reformulations, which can give other numbers."
        )


def _stress(study: Study) -> Iterator[str]:
    if study.model.disparity > 0:
        yield f"Weights could fall short of the rankings within a disparity budget of {study.model.disparity:g} z."
    if is_positive(study.model.theta):
        yield f"A share θ = {_size(study.model.theta)} of each ranking, at most, was treated as erroneous."


def _extensions(result: Result, has_chances: bool) -> str:
    """What was used that is not the paper's, so that nobody credits or blames it for that."""
    study, uses_answers = result.study, result.method.uses_answers
    used = {
        "measured values": uses_answers and study.measured_names,
        "the treatment of unknowns": panel_of(study).unknown.any(),
        "adaptive questions": uses_answers and counts(study)["adaptive"],
        "posterior means": uses_answers and not utility_source_of(study.model).is_worst_case,
        "the chances": has_chances,
    }
    names = [name for name, is_used in used.items() if is_used]
    return f"The software extends [1] with {listed(names, most=len(used))}." if names else ""


def paragraph(result: Result, *, has_chances: bool) -> str:
    """It cites `citation` as [1]."""
    study, method = result.study, result.method
    name = "Preference Robust Ordinal Priority Approach" if method.is_robust else "classic Ordinal Priority Approach"
    source = " [1]" if method.is_robust else ", as set out in [1]"
    sentences = [f"Weights were computed with the software OPA-PR {__version__}, by the {name}{source}."]
    sentences += [*_panel(result), *_utilities(result), *_rank_set(result), *_stress(study)]
    if has_chances:
        sentences.append(
            f"The chance that each {wording.noun(study)} comes first was estimated by sampling rising utility "
            f"functions from a Bayesian model that allows for mistaken answers (seed "
            f"{study.elicitation.seed})."
        )
    return " ".join(filter(None, [*sentences, _extensions(result, has_chances)]))
