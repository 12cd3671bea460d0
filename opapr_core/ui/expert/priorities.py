"""What mattered most to one expert, for their last page."""

import numpy as np

from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit
from opapr_core.words.language import _
from opapr_core.words.phrases import listed

_MOST_BARS = 10
_LONGEST_LABEL = 22
_BAR_PIXELS = 34


def _ranked_first(study: Study) -> list[str]:
    """What the study's only expert put first: attributes, or the items of one list."""
    panel = panel_of(study)
    if study.is_one_list:
        names, standings = study.alternative_names, panel.levels[0, 0]
    else:
        names, standings = study.attribute_names, -panel.attribute_ranks[0]
    return [name for name, standing in zip(names, standings, strict=True) if standing == np.nanmax(standings)]


def show(here: Visit) -> None:
    """The top of the expert's own ranking."""
    study = here.study
    if len(study.attributes) == 1 and not study.is_by_importance:
        return  # they were never asked what matters
    markup.heading(_("What mattered most to you"))
    markup.text(_("You put {names} first.", names=listed(_ranked_first(study))))
