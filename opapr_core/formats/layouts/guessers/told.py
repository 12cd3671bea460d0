"""A mapping from what the user says: what the rows and columns are, or the role of each column."""

from collections.abc import Iterator
from dataclasses import replace

from opapr_core.formats.choices import AXES, Choices, Columns, Role
from opapr_core.formats.layouts.guessers.columns import MEASURES_OF, facts_of_rows, measures, numbers_the_rows
from opapr_core.formats.layouts.headers import stated_role
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.study import StudyError
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted, listed

_DESCRIBED_BY = {Role.GROUP_RANK: Role.GROUP} | {role: axis for axis in AXES[:2] for role in MEASURES_OF[axis]}


def leading_columns(blank: TableMapping, count: int) -> list[int]:
    """Return the first columns, which hold names. One that numbers or dates the rows before them is passed over."""
    table = blank.table
    first, *others = [c for c in blank.columns if stated_role(table.header[c]) not in _DESCRIBED_BY] or [-1]
    is_bookkeeping = numbers_the_rows(table, first) or holds_timestamps(table.values(first))
    if len(others) < count:
        raise StudyError(
            f"The table has {counted(len(blank.columns), 'column')}, which is too few for {count} of names and then "
            f"the numbers: {listed([quoted(table.label(column)) for column in blank.columns])}."
        )
    return others[:count] if is_bookkeeping and table.holds_text(others[count - 1]) else [first, *others][:count]


def with_arrangement(blank: TableMapping, guess: TableMapping, choices: Choices) -> TableMapping:
    """Return the mapping for the user's `rows` and `columns`. The `guess` fills in what they have not said."""
    headings, guessed = choices.columns, guess.arrangement.rows
    rows = choices.rows or guessed or (Role.ALTERNATIVE,)
    if headings in rows:  # they said only what the headings are, so the names that had that role take another
        vacant = guess.headings or next(role for role in reversed(AXES) if role not in rows or role is Role.EXPERT)
        rows = tuple(vacant if role is headings else role for role in rows)
    columns = (
        [guess.roles[role] for role in guessed] if len(guessed) == len(rows) else leading_columns(blank, len(rows))
    )
    mapping = replace(blank.with_roles(dict(zip(rows, columns, strict=True))), headings=headings)
    if Role.GROUP in guess and Role.GROUP not in rows and guess.roles[Role.GROUP] in mapping.columns:
        mapping = mapping.with_roles({Role.GROUP: guess.roles[Role.GROUP]})
    stated = {stated_role(blank.table.header[column]): column for column in reversed(mapping.columns)}
    describing = {role: stated[role] for role, names in _DESCRIBED_BY.items() if role in stated and names in mapping}
    mapping = mapping.with_roles(describing)
    mapping = mapping.with_roles(facts_of_rows(mapping))
    mapping = mapping.with_roles(measures(mapping))
    vacant_axes = [role for role in reversed(AXES) if role not in rows]
    is_long = replace(mapping, headings=None).is_readable and (Role.ALTERNATIVE in rows or not mapping.numeric)
    if headings or is_long:
        return mapping
    if not vacant_axes:
        labels = listed([quoted(blank.table.label(column)) for column in mapping.numeric]) or "none"
        raise StudyError(f"With three columns of names, a table has one column of numbers, but this one has {labels}.")
    return replace(mapping, headings=guess.headings if guess.headings in vacant_axes else vacant_axes[0])


def misfits(mapping: TableMapping) -> Iterator[str]:
    """Yield a doubt where the arrangement takes numbers for names: in the headings, or beside columns of text."""
    table = mapping.table
    if mapping.columns and all(is_numeric(table.header[column]) for column in mapping.columns):
        yield f"{table.sheet.place(table.number)} holds numbers, and was taken for the headings."
    numbers = [quoted(table.label(column)) for column in mapping.name_columns if table.holds_numbers(column)]
    if numbers and (texts := [quoted(table.label(column)) for column in mapping.named if table.holds_text(column)]):
        yield f"The names were taken from the numbers under {listed(numbers)}, and not from {listed(texts)}."


def with_roles_by_hand(blank: TableMapping, told: Columns) -> TableMapping:
    """Return the mapping in which each column has the role that the user gave it."""
    roles: dict[Role, int] = {}
    for column, role in told.roles.items():
        if role not in (Role.ITEM, Role.ONE_EXPERT, Role.NOTHING) and roles.setdefault(role, column) != column:
            both = " and ".join(quoted(blank.table.label(other)) for other in (roles[role], column))
            raise StudyError(f"{both} are both marked {quoted(role.value)}, which only one column can be.")
    columns = tuple(column for column, role in told.roles.items() if role in (Role.ITEM, Role.ONE_EXPERT))
    axes = [Role.EXPERT] if Role.ONE_EXPERT in told.roles.values() else reversed(AXES)
    has_headings = columns and Role.RANK not in roles and Role.SCORE not in roles
    headings = next((role for role in axes if has_headings and role not in roles), None)
    return replace(blank, roles=roles, columns=columns, headings=headings)
