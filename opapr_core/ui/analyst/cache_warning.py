"""Tells the analyst when a study is too large for the server's cache, since all its experts then wait."""

import math

from opapr_core import cache
from opapr_core.questions.cache_need import cache_bytes_needed
from opapr_core.store.parsed import parsed_bytes_needed
from opapr_core.study import Study
from opapr_core.ui.kit import markup

_ROUND_UP_TO = 50


def megabytes_needed(study: Study) -> float:
    """Estimate the cache that the study takes once everyone has answered: its parsed rows, and its draws."""
    return study.derived("cache needed", lambda: (parsed_bytes_needed(study) + cache_bytes_needed(study)) / 2**20)


def warn_if_too_large(study: Study) -> None:
    """Show a warning, with the setting that would do, if the study alone would overflow the cache."""
    needed, budget = megabytes_needed(study), cache.budget_in_bytes() // 2**20
    if needed > budget:
        enough = _ROUND_UP_TO * math.ceil(needed / _ROUND_UP_TO)
        markup.notice(
            "warning",
            f"This study may not fit the server's cache of {budget:,} MB, which would make every answer slow. "
            f"Before you invite anyone, restart the server with OPAPR_CACHE_MB set to {enough} or more.",
        )
