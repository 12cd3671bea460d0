"""What the experts gave: their rankings as grids, and their answers as tables."""

from collections.abc import Iterator

from opapr_core.report.section import Block, Context, section


@section("How the attributes were ranked")
def priorities(context: Context) -> Iterator[Block]:
    """Show how the experts ranked the attributes, or the items of one list."""
    yield "1 is first, and equals share a place."
