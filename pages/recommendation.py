"""Recommendation: what to choose, how sure that is, and why."""

from opapr_core.ui import router
from opapr_core.ui.kit import current, markup

router.enter()
markup.title("Recommendation", current.ranked_record("Recommendation").study.title)
