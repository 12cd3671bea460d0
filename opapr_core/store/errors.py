"""Why the database did not do what was asked."""

from collections.abc import Sequence

from opapr_core.study import OpaprError


class StoreError(OpaprError):
    """The database cannot be reached or used. The same request can be tried again."""


class UnreadError(StoreError):
    """A read failed. Its message does not say what became of the work that needed it."""


class UnconfirmedError(StoreError):
    """The connection was lost while a write was being committed, so the write may or may not be stored."""


class AccessError(OpaprError):
    """The caller may not see or change this, or it no longer exists."""


class StaleError(OpaprError):
    """The data changed after the caller read it, so their change was not applied."""


class CostError(OpaprError):
    """An edit would cost data that the analyst has not agreed to lose."""

    def __init__(self, costs: Sequence[str]) -> None:
        super().__init__(" ".join(costs))
        self.costs = tuple(costs)
