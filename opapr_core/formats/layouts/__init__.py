"""From sheets of cells to a reading. `parts` finds the tables and questions, and `choosing` picks one.

For a table, the `guessers` propose a `mapping`, and `table_reader` follows it. A `survey`, PrefLib's orders and the
three-sheet workbook are no such tables, and each has a reader of its own.
"""

from opapr_core.formats.layouts.choosing import recognise

__all__ = ["recognise"]
