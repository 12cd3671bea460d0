"""Finding a table's header, and the role that each heading states."""

import re
from dataclasses import replace
from functools import lru_cache

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.table import Table, is_numeric, table_at
from opapr_core.formats.readers.sheets import Row, Sheet, as_text, heading

NAME_ROLES = Role.EXPERT, Role.ATTRIBUTE, Role.ALTERNATIVE
MEASURES = known.RANKS | known.WEIGHTS | known.IMPORTANCE | known.SCORES | known.VALUES
FIXED = {
    noun + ending: role
    for nouns, name, rank in (
        (("expert", "experts"), Role.EXPERT, Role.EXPERT_RANK),
        (("attribute", "attributes", "criterion", "criteria"), Role.ATTRIBUTE, Role.ATTRIBUTE_RANK),
    )
    for noun in nouns
    for ending, role in (("", name), ("rank", rank), ("ranking", rank))
}
"""The rank table's own headings, which mean the same wherever they stand."""
_NOUNS = (
    (known.EXPERTS, Role.EXPERT, Role.EXPERT_RANK, Role.EXPERT_WEIGHT),
    (known.ATTRIBUTES, Role.ATTRIBUTE, Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT),
    (known.ALTERNATIVES, Role.ALTERNATIVE, Role.RANK, Role.SCORE),
)
_JOINING = re.compile(r"^(?:s|n|en|a|[аяu])?(?:ofthe|of|dell?[ao]?|del|des|der|du|de|do|da|di|van)?$")
_NAMING = known.NAMES | {"id", "no"}


@lru_cache(maxsize=4096)
def _stated(word: str) -> Role | None:
    for nouns, name, rank, weight in _NOUNS:
        if word in nouns:
            return name
        rests = [word.removeprefix(noun) for noun in nouns if word.startswith(noun)]
        ends = [word.removesuffix(noun) for noun in nouns if word.endswith(noun)]
        for qualifiers, role in ((_NAMING, name), (known.RANKS | known.IMPORTANCE, rank), (known.WEIGHTS, weight)):
            joins = [rest.removesuffix(q) for rest in rests for q in qualifiers if rest.endswith(q)]
            joins += [end.removeprefix(q) for end in ends for q in qualifiers if end.startswith(q)]
            if any(map(_JOINING.match, joins)):
                return role
    return None


def stated_role(cell: object) -> Role | None:
    """The role that a heading such as "Criterion", "Rang de l'expert" or "Attribute weight" states."""
    return _stated(heading(cell)) if isinstance(cell, str) else None


def fixed_columns(header: Row) -> dict[Role, int]:
    columns: dict[Role, int] = {}
    for column, cell in header.items():
        if role := FIXED.get(heading(cell)):
            columns.setdefault(role, column)
    return columns


def describes_attributes(row: Row) -> bool:
    """Whether a row gives directions or weights, which a matrix may have above its header."""
    first, *others = row.values()
    if heading(first) in known.WEIGHTS:
        return all(map(is_numeric, others))
    return len(others) > 1 and all(map(known.direction_in, others)) and len(set(map(heading, others))) <= 2


def _is_header(row: Row, widest: int) -> bool:
    first, *others = row.values()
    if len(set(map(as_text, row.values()))) < max(2, 0.6 * widest) or describes_attributes(row):
        return False
    return stated_role(first) is not None or not all(map(is_numeric, others))


def find_table(sheet: Sheet) -> Table | None:
    """The start of the sheet's table. Its header holds most of the fixed headings, or is the first full row of text."""
    counts = {number: len(fixed_columns(row)) for number, row in sheet.head}
    if counts and max(counts.values()) > 1:
        return table_at(sheet, max(counts, key=counts.__getitem__))
    widths = sorted(len(row) for _, row in sheet.head)
    for number, row in sheet.head:
        if _is_header(row, widths[len(widths) // 2]):
            table = table_at(sheet, number)
            above = [(n, cells) for n, cells in sheet.head if n < number and describes_attributes(cells)]
            return replace(table, rows=[*above, *table.rows])
        if len(row) > 2 and sum(map(is_numeric, row.values())) >= len(row) - 1 and not describes_attributes(row):
            return None  # the numbers have begun
    return None


def title_above(table: Table) -> str:
    """The first text above the header."""
    rows = [row for number, row in table.sheet.head if number < table.number and not describes_attributes(row)]
    return as_text(next(iter(rows[0].values()))) if rows and not table.is_transposed else ""
