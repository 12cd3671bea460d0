"""Words that the sentences and tables of a result share."""

from collections.abc import Sequence

from opapr_core.report.weights.effects import without_idle_set
from opapr_core.study import Study
from opapr_core.weights.methods import method_of
from opapr_core.weights.rank_sets import RANK_SETS
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


def chance(share: float) -> str:
    """Word a chance found by sampling, which can show neither that something is impossible nor that it is sure."""
    if share < 0.01:
        return "under 1%"
    return "over 99%" if share > 0.99 else f"{share:.0%}"


def noun(study: Study) -> str:
    """Name what the study weighs."""
    return "item" if study.is_one_list else "alternative"


def name_column(study: Study) -> tuple[str, str]:
    """Give the column of a table that names what the study weighs."""
    return noun(study).capitalize(), ""


def first(names: Sequence[str]) -> str:
    """Say who is first: River is first; River and North are joint first."""
    return f"{listed(names)} {'is' if len(names) == 1 else 'are joint'} first"


def on(study: Study, attribute: str) -> str:
    """Give the words that name an attribute, with a space before them: none in a study of one list."""
    return "" if study.is_one_list else f" on {isolated(attribute)}"


def weights(study: Study) -> str:
    """Name the weights that these settings give, such as "the worst-case weights"."""
    return method_of(study.model).weights_name


def paper_name(study: Study) -> str:
    """Give the paper's name for the study's variant of the robust method, such as OPA-PR(N), if the set matters."""
    return method_of(without_idle_set(study).model).paper_name if set_matters(study) else ""


def with_paper_name(label: str, study: Study) -> str:
    """Add the paper's name for a set or variant to its label, whether or not it acts: Norm · OPA-PR(N)."""
    method = method_of(study.model)
    has_name = method.is_robust and method.paper_name and set_matters(study)
    return f"{label} · {method.paper_name}" if has_name else label


def tested_with(study: Study, tested: Study) -> str:
    """Say which settings a test used, if it could not use the study's own."""
    return (
        "" if tested.model == study.model else f"This test needs the plain exact form, so it uses: {settings(tested)}."
    )


def set_matters(study: Study) -> bool:
    """Return True if the rank set can move a weight. In the exact form it only shares weight between attributes."""
    method = method_of(study.model)
    return method.is_robust and (len(study.attributes) > 1 or not method.has_worst_ranks)


def larger_set(study: Study) -> str:
    """Say what a larger set does. Say nothing where that is not known, or where its sliders would not do it here."""
    method = method_of(study.model)
    is_idle = any(method.no_effect(study, slider.key) for slider in method.sliders)
    return "" if is_idle or study.model.stressed or not set_matters(study) else method.larger_set


def settings(study: Study) -> str:
    """List the settings that have an effect on this study, on one line."""
    method = method_of(study.model)
    if len(study.attributes) > 1 or (set_matters(study) and method.sliders):
        return method_of(without_idle_set(study).model).in_words()
    parts = method_of(study.with_model(set="none").model).in_words().split(", ")
    return ", ".join(part for part in parts if part != RANK_SETS["none"].phrase)
