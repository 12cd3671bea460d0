"""The method, as a paragraph for a paper. Each sentence is made from the settings and answers that were used."""

from collections import Counter
from collections.abc import Iterator, Mapping

from opapr_core.elicitation.fitting import passed_over
from opapr_core.report import wording
from opapr_core.report.references import CLASSIC_OPA, CONFIDENCE_LEVELS, ROBUST_OPA
from opapr_core.report.weights.effects import without_idle_set
from opapr_core.study import Answer, Study
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import is_positive
from opapr_core.version import __version__
from opapr_core.weights.methods import method_of
from opapr_core.weights.rank_sets import rank_set_of
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import counted, listed

_KINDS = {"adaptive": "adaptive", "checks": "as checks"}
_STRATEGIES = {
    "paper": f"by the random utility split of {ROBUST_OPA}",
    "random": f"by the random utility split of {ROBUST_OPA}, alternating with splits of the whole scale",
    "focused": "on average, aimed at the leader's narrowest margin",
}


def counts(study: Study) -> Counter[str]:
    """Count the `answers` to lotteries, with `adaptive` ones and `checks` among them, `statements` and `tradeoffs`.

    Skipped questions are not answers.
    """
    found: Counter[str] = Counter()
    for expert in panel_of(study).experts:
        found["tradeoffs"] += sum(answer.choice != "skip" for answer in study.tradeoffs(expert.name))
        for item in (item for name in study.ranked_attributes(expert.name) for item in expert.responses(name)):
            if not isinstance(item, Answer):
                found["statements"] += 1
            elif item.choice != "skip":
                found["answers"] += 1
                found["adaptive"] += item.soft
                found["checks"] += item.check
    return found


def _panel(study: Study) -> Iterator[str]:
    panel = panel_of(study)
    experts = f"A panel of {len(panel.names):,} experts" if len(panel.names) > 1 else "One expert"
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
    if study.groups:
        members = "items" if study.is_one_list else "attributes"
        yield f"The {members} were in {len(study.groups)} groups: the groups were ranked, and then the members of each."
    if study.closed and study.outstanding:
        yield f"The panel left out {counted(len(study.outstanding), 'expert')} who never submitted their rankings."
    if panel.expert_ranks.max() > 1:
        yield "Each expert's input was scaled by the reciprocal of their importance rank."
    elif len(panel.names) > 1:
        yield "The experts had equal importance."
    if study.ruled_out:
        verb = "was" if len(study.ruled_out) == 1 else "were"
        yield (
            f"Of the {things}, {len(study.ruled_out)} {verb} ruled out. Whatever was ruled out kept its place in the "
            "computation and was left out of the results, and the other weights were not rescaled."
        )


def _unknowns(study: Study) -> str:
    one = "An item that could not be judged" if study.is_one_list else "An unknown or unjudged alternative"
    return f"{one} took the mean of the others on its list." if panel_of(study).unknown.any() else ""


def _slips_and_gaps(study: Study) -> Iterator[str]:
    """Describe the step that allows for rankings that slip, and for what is not known."""
    reliability, unknown = study.elicitation.reliability, panel_of(study).unknown
    has_gaps = {attribute.measured for j, attribute in enumerate(study.attributes) if unknown[:, j].any()}
    if not study.is_all_measured and reliability < 1:
        yield (
            "Each ranking of the alternatives was modelled as a common view, the expert's own taste and a random slip, "
            f"with a reliability of {reliability:g}: the share of a list's variance that is not a slip (or the "
            "experts' agreement, where that was higher)."
        )
    elif not study.is_all_measured:
        yield "The rankings of the alternatives were taken to be exactly right (a reliability of 1)."
    if False in has_gaps:
        yield "An alternative that an expert had not judged was drawn around the panel's common view of it."
    if True in has_gaps:
        yield "A missing measured value had its utility drawn from the mean and spread of the others."


def _questions(study: Study, with_tradeoffs: bool) -> str:
    plan, parts = study.elicitation, []
    if plan.questions:
        each = "" if study.is_one_list else " per attribute"
        parts.append(f"up to {counted(plan.questions, 'question')}{each} {_STRATEGIES[plan.strategy]}")
    if plan.adaptive:
        parts.append(f"up to {counted(plan.adaptive, 'adaptive question')}")
    if plan.tradeoffs and with_tradeoffs:
        parts.append(f"up to {counted(plan.tradeoffs, 'trade-off')}")
    return f"The study was set to ask each expert {', then '.join(parts)}, with seed {plan.seed}." if parts else ""


def _elicitation(study: Study) -> Iterator[str]:
    found = counts(study)
    if found["answers"]:
        kinds = [f"{found[key]:,} {kind}" for key, kind in _KINDS.items() if found[key]]
        among = f" ({', '.join(kinds)})" if kinds else ""
        choices = counted(found["answers"], "choice")
        yield f"Utilities were elicited by {choices} between a sure option and a gamble{among}."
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
    curves = [(expert, name) for expert in panel.names for name in study.ranked_attributes(expert)]
    if passed := sum(len(passed_over(study, *curve)) for curve in curves):
        yield (
            f"That passed over {counted(passed, 'answer')} which did not fit the rest: adaptive ones, or ones given "
            "before the study changed."
        )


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
    if counts(study)["answers"]:
        yield _questions(study, with_tradeoffs=False)
    if source.is_worst_case:
        yield from _worst_case(study)
    else:
        yield "Each utility function was a posterior mean over rising functions."


def _size(setting: float | Mapping[str, float]) -> str:
    if not isinstance(setting, Mapping):
        return f"{setting:g}"
    return " to ".join(dict.fromkeys(f"{edge:g}" for edge in (min(setting.values()), max(setting.values()))))


def _rank_set(result: Result) -> Iterator[str]:
    study = without_idle_set(result.study)
    method = method_of(study.model)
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


def _rule_for_groups(result: Result) -> str:
    study = result.study
    if study.is_one_list:
        rule = (
            "Each expert's weight for an item was its group's share times its own share within the group, with each "
            "list's shares scaled to sum to 1"
        )
    else:
        rule = (
            "Each expert's share for an attribute was its group's share times its own share within the group, both in "
            "proportion to the reciprocal of the rank. Their greatest share divided by this took the place of its rank"
        )
        if not result.method.is_robust:
            rule += ", and each expert's weights were scaled to that expert's share"
    return f"{rule}. This rule for groups is OPA-PR's own: we found no published one for OPA."


def _extensions(result: Result) -> str:
    """Name what was used that is not in the cited paper, so that nobody credits or blames the paper for it."""
    study, uses_answers = result.study, result.method.uses_answers
    used = {
        "measured values": uses_answers and study.measured_names,
        "the treatment of unknowns": panel_of(study).unknown.any(),
        "adaptive questions": uses_answers and counts(study)["adaptive"],
        "posterior means": uses_answers and not utility_source_of(study.model).is_worst_case,
    }
    names = [name for name, is_used in used.items() if is_used]
    return f"The software extends the published method with {listed(names, most=len(used))}." if names else ""


def what_experts_did(study: Study, *, lotteries: bool, tradeoffs: bool = False) -> str:
    """Describe the steps of a decision in plain words. The flags say which kinds of answer the reading uses."""
    found, steps, sentences = counts(study), [], []
    if study.groups:
        steps.append("the groups of attributes by importance, and the attributes within each")
    elif len(study.attributes) > 1:
        steps.append("the attributes by importance")
    if not study.is_all_measured:
        steps.append("the alternatives on each" + " one that is not measured" * bool(study.measured_names))
    if steps:
        sentences.append(
            f"{'Each' if len(panel_of(study).names) > 1 else 'The'} expert ranked {', and then '.join(steps)}."
        )
    if study.groups:
        sentences.append(
            "An attribute's share is its group's times its own within the group, by a rule that is OPA-PR's own."
        )
    if lotteries and found["answers"]:
        sentences.append("Choices between a sure option and a gamble showed how large the gaps are.")
    if tradeoffs and found["tradeoffs"]:
        sentences.append("Choices between two options showed how much more one attribute matters than another.")
    return " ".join(sentences)


def name_of(result: Result) -> str:
    """Name the method that gave these weights, with its citation."""
    if result.method.is_robust:
        return f"the Preference Robust Ordinal Priority Approach of {ROBUST_OPA}"
    return f"the classic Ordinal Priority Approach of {CLASSIC_OPA}"


def weights_paragraph(result: Result) -> str:
    """Describe how the weights were found. `references.works_cited_in` gives the works that it cites."""
    study = result.study
    paper_name = wording.paper_name(study) if result.method.is_robust else ""
    variant = f", in the variant that it calls {paper_name}" if paper_name else ""
    sentences = [f"Weights were computed with the software OPA-PR {__version__}, by {name_of(result)}{variant}."]
    sentences += [*_panel(study), _unknowns(study), *_utilities(result)]
    if study.groups:
        sentences.append(_rule_for_groups(result))
    sentences += [*_rank_set(result), *_stress(study), _extensions(result)]
    if len(result.panel) > 1 and not (study.is_all_measured and len(study.attributes) == 1):
        sentences.append(
            f"Agreement was measured by Kendall's W, corrected for ties, with the confidence levels of "
            f"{CONFIDENCE_LEVELS}."
        )
    return " ".join(filter(None, sentences))


def recommendation_paragraph(study: Study) -> str:
    """Describe how the recommendation was found. No key of the study's model plays a part."""
    sentences = [f"The recommendation was computed with the software OPA-PR {__version__}, by its own Bayesian model."]
    sentences += [*_panel(study), *_elicitation(study)]
    if tradeoffs := counts(study)["tradeoffs"]:
        sentences.append(
            f"Importance was elicited by {counted(tradeoffs, 'trade-off')}, each a choice between two options that "
            "differ on two attributes."
        )
    else:
        sentences.append("No trade-off was answered, so importance rests on the rankings alone.")
    if tradeoffs or counts(study)["answers"]:
        sentences.append(_questions(study, with_tradeoffs=True))
    sentences.append(
        "Each expert's utility functions (of any rising shape) and attribute importances were treated as random, with "
        "priors that follow their rankings, and were updated by their answers, allowing for mistaken ones."
    )
    sentences += _slips_and_gaps(study)
    if study.groups:
        sentences.append(
            "An attribute's importance was its group's times its own share within the group. This rule for groups is "
            "OPA-PR's own."
        )
    sentences.append(
        "An alternative's weight was the sum of its utilities times their importances, scaled to sum to 1 for each "
        "expert. Its score is 100 times its mean weight, over that of an option which is best on every attribute. "
        f"Means, 5% to 95% ranges and chances were estimated by sampling (seed {study.elicitation.seed})."
    )
    return " ".join(filter(None, sentences))
