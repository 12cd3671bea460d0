"""The other arrangements that fit a table. Where there are any, its mapping is a guess from shape, and in doubt."""

from itertools import permutations

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import read_numbers
from opapr_core.formats.choices import AXES, Arrangement, Choices, Role
from opapr_core.formats.layouts.guessers.columns import are_numbered_experts
from opapr_core.formats.layouts.headers import add_up_to_one, stated_role
from opapr_core.formats.layouts.mapping import TableMapping

_MOST = 3


def _describes_its_attributes(mapping: TableMapping) -> bool:
    """Return True if directions, units or weights show which names are the attributes.

    A line called `Weight` may be in kilograms, so it counts only if it adds up to 1, or if the corner says "Criteria"
    or "Supplier".
    """
    table, rows = mapping.table, dict(mapping.table.rows)
    lines = [(role, table.header[column], table.values(column)) for role, column in mapping.roles.items()]
    for number, role in mapping.fact_rows.items():
        lines.append((role, rows[number].get(mapping.innermost), [rows[number].get(c) for c in mapping.numeric]))
    has_corner = stated_role(table.header[mapping.innermost]) in AXES[1:]
    has_facts = any(
        role in (Role.BETTER, Role.UNIT, Role.GROUP)
        or (role in (Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT) and (has_corner or stated_role(label) is role))
        or (role is Role.ATTRIBUTE_WEIGHT and (add_up_to_one(cells) or add_up_to_one(cells, 100)))
        for role, label, cells in lines
    )
    lines_of = table.down if mapping.headings is Role.ATTRIBUTE else table.across
    has_units = mapping.holds_values and len({read_numbers(cells).unit for cells in lines_of(mapping.numeric)}) > 1
    has_marks = any(any(known.marks_in(name)[1:]) for name in mapping.names_of(Role.ATTRIBUTE))
    return has_facts or has_units or has_marks or bool(mapping.nearby_facts)


def _is_settled(mapping: TableMapping, role: Role, choices: Choices) -> bool:
    """Return True if the user, a heading or the names themselves say that these names have this role."""
    names = mapping.names_of(role)
    is_one_list = role is Role.ALTERNATIVE and Role.ATTRIBUTE not in mapping.arrangement.axes
    is_known = choices.count_known(role, names) or (is_one_list and choices.count_known(Role.ATTRIBUTE, names))
    if is_known or (choices.rows if role in mapping else choices.columns):
        return True
    if role is Role.EXPERT and are_numbered_experts(names):
        return True
    is_stated = stated_role(mapping.table.header.get(mapping.roles.get(role, -1))) is role
    return is_stated or (role is Role.ATTRIBUTE and _describes_its_attributes(mapping))


def rivals_of(mapping: TableMapping, choices: Choices, *, is_one_of_several: bool) -> tuple[Arrangement, ...]:
    """Return the likeliest other arrangements that fit. `Judge,Team,Novelty` may have teams as its attributes.

    A table that `is_one_of_several`, each of which is one expert's, has no experts of its own to find.
    """
    axes, is_one_list = mapping.arrangement.axes, Role.ATTRIBUTE not in mapping.arrangement.axes
    settled = {role for role in axes if _is_settled(mapping, role, choices)}
    if is_one_list and stated_role(mapping.table.header.get(mapping.roles.get(Role.ALTERNATIVE, -1))) is Role.ATTRIBUTE:
        settled |= {Role.ALTERNATIVE} if Role.EXPERT in settled or not mapping.headings else set()
    has_directions = Choices(better=choices.better).count_known(Role.ATTRIBUTE, mapping.names_of(Role.ATTRIBUTE))
    is_described = Role.ATTRIBUTE in settled and (has_directions or _describes_its_attributes(mapping))
    if Role.GROUP in mapping or (len(axes) == 2 and is_described) or len(axes) < 2:
        return ()
    available = axes if is_one_of_several else AXES
    fitting = [
        order
        for order in permutations(available, len(axes))
        if order != axes and Role.ALTERNATIVE in order and _keeps(order, axes, settled)
    ]
    fitting.sort(key=lambda order: (set(order) != set(axes), order[0] is not axes[0]))
    return tuple(mapping.arrangement.with_axes(order) for order in fitting[:_MOST])


def _keeps(order: tuple[Role, ...], axes: tuple[Role, ...], settled: set[Role]) -> bool:
    """Return True if another order of the axes leaves the settled ones in place. Attributes alone are one list."""
    as_one_list = {Role.ATTRIBUTE: Role.ALTERNATIVE} if Role.ATTRIBUTE not in order else {}
    return all(new is as_one_list.get(old, old) for new, old in zip(order, axes, strict=True) if old in settled)
