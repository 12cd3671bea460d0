"""What the preview shows of a file: its size in a sentence, and the start of its ranks."""

from itertools import islice, product

from opapr_core.formats.building import Imported
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.writers import rank_table
from opapr_core.report.table import Table
from opapr_core.study import Attribute, Expert, Study
from opapr_core.ui.kit import markup
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

_ROWS, _COLUMNS = 12, 16


def of_reading(reading: Reading) -> None:
    """Say what a table was read as."""
    markup.html(f"{markup.name(reading.title)}, read as a {reading.kind}. Nothing is saved yet.")


def of_study_file(imported: Imported) -> None:
    """Say how large a study file's study is."""
    study = imported.study
    counts = {"expert": len(study.experts)}
    counts |= (
        {"item": study.size} if study.is_one_list else {"attribute": len(study.attributes), "alternative": study.size}
    )
    counts["answer"] = sum(expert.response_count for expert in study.experts)
    sizes = listed([counted(count, noun) for noun, count in counts.items()])
    markup.html(f"{markup.name(study.title)}<br>Read as a study file, with {sizes}. Nothing is saved yet.")


def _fixed_cells(study: Study, expert: Expert, attribute: Attribute) -> list[tuple[str, str, object]]:
    """Return the heading, format and value of each cell that comes before the alternatives'."""
    cells: list[tuple[str, str, object]] = [("Expert", "", expert.name), ("Expert rank", "g", expert.rank)]
    if study.is_one_list:
        return cells + [(f"Group {name}", "g", expert.group_ranks.get(name)) for name in study.groups]
    if study.groups:
        group = attribute.group or attribute.name
        cells += [("Group", "", group), ("Group rank", "g", expert.group_ranks.get(group))]
    return [
        *cells,
        ("Attribute", "", attribute.name),
        ("Attribute rank", "g", expert.attribute_ranks.get(attribute.name)),
    ]


def _alternative_cells(study: Study, expert: Expert, attribute: Attribute) -> dict[str, object]:
    """Return each alternative's value with its unit, or else its rank, or else the analyst's note on it."""
    cells: dict[str, object] = {**attribute.notes, **study.ranking(expert.name, attribute.name)}
    cells |= dict.fromkeys(study.unknown(expert.name, attribute.name), rank_table.CANNOT_JUDGE)
    return cells | {name: attribute.amount(value) for name, value in attribute.values.items() if attribute.measured}


def ranks(study: Study) -> None:
    """Show the study's groups, and its start as a rank table."""
    if study.groups:
        groups = "; ".join(f"{isolated(name)} ({listed(members)})" for name, members in study.groups.items())
        markup.text(f"{counted(len(study.groups), 'group')}: {groups}.")
    names, rows, columns = study.alternative_names[:_COLUMNS], [], []
    for expert, attribute in islice(product(study.experts, study.attributes), _ROWS):
        fixed = _fixed_cells(study, expert, attribute)
        columns = [(heading, spec) for heading, spec, _ in fixed]
        rows.append([*(value for *_, value in fixed), *map(_alternative_cells(study, expert, attribute).get, names)])
    if rows:
        is_cut = len(study.experts) * len(study.attributes) > _ROWS or study.size > _COLUMNS
        note = "The start of what will be saved." if is_cut else "What will be saved."
        markup.table(Table("Preview", [*columns, *((name, "g") for name in names)], rows, f"{note} Rank 1 is best."))
