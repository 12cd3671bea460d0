"""Which rank sets and sliders can move a study's weights at all. It is found by trying them at their ends."""

import numpy as np

from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import method_of
from opapr_core.weights.rank_sets import RankSet, rank_set_of
from opapr_core.weights.sliders import Slider


def _least_ranks(study: Study, rank_set: RankSet, at_low_end: Slider | None = None) -> Floats:
    """Find the least ranks with every slider of the set at its high end, but for one."""
    ends = {slider.key: slider.exact[0 if slider is at_low_end else 1] for slider in rank_set.sliders}
    return rank_set.least_ranks(study.with_model(**ends))


def _differ(ranks: Floats, others: Floats) -> bool:
    return not np.allclose(ranks, others, rtol=0, atol=1e-9, equal_nan=True)


def slider_acts(study: Study, rank_set: RankSet, slider: Slider) -> bool:
    """Return True if the slider can move any expert's rank. δ cannot, for example, with one expert."""

    def compute() -> bool:
        return _differ(_least_ranks(study, rank_set), _least_ranks(study, rank_set, slider))

    return study.derived(("slider acts", slider.key), compute)


def set_acts(study: Study, rank_set: RankSet) -> bool:
    """Return True if the set can give any expert other ranks than their own."""

    def compute() -> bool:
        has_slider = any(slider_acts(study, rank_set, slider) for slider in rank_set.sliders)
        return has_slider or _differ(_least_ranks(study, rank_set), panel_of(study).attribute_ranks)

    return study.derived(("set acts", rank_set.name, study.model.centre), compute)


def moves_all_alike(study: Study, rank_set: RankSet) -> bool:
    """Return True if all attributes share one worst-case rank at any size of the set, so that only z can change."""

    def compute() -> bool:
        ends = [_least_ranks(study, rank_set, slider) for slider in (None, *rank_set.sliders)]
        return all((np.nanmax(ranks, axis=1) - np.nanmin(ranks, axis=1) < 1e-9).all() for ranks in ends)

    return study.derived(("moves all alike", rank_set.name, study.model.centre), compute)


def acting_sliders(study: Study) -> list[Slider]:
    """List those sliders of the study's own settings that can move a rank."""
    rank_set = rank_set_of(study.model)
    return [slider for slider in method_of(study.model).sliders if slider_acts(study, rank_set, slider)]


def without_idle_set(study: Study) -> Study:
    """Return the study with no set, if its own changes nothing. Its weights are the same."""
    is_idle = method_of(study.model).has_worst_ranks and not set_acts(study, rank_set_of(study.model))
    return study.with_model(set="none") if is_idle else study
