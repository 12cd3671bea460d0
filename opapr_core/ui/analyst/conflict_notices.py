"""The panel's conflicts, as the analyst meets them."""

from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.store.records import Record
from opapr_core.ui.kit import access
from opapr_core.ui.kit.repair_offer import REPAIRED, offer
from opapr_core.ui.kit.session import action


def in_study(record: Record) -> bool:
    """Show the panel's conflicts to the analyst. True if there are any."""
    found = record.study.derived("conflicts", lambda: find_conflicts(record.study))
    return offer(found, action(lambda: access.analyst().change(record, repair), REPAIRED))
