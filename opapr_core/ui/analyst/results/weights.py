"""The main chart: the alternatives' weights."""

from opapr_core.report import palette, wording
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import tables
from opapr_core.study import Study
from opapr_core.ui.analyst.charts import bars
from opapr_core.ui.analyst.readings import weights_of
from opapr_core.ui.kit import markup
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.rank_sets import RANK_SETS
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of


def _note(result: Result) -> str:
    if result.study.is_one_list:
        return "Weights add up to 1."
    note = "A weight is a share of the total score, so larger is better."
    if result.method.uses_answers and utility_source_of(result.study.model).is_worst_case:
        note += " These are the worst case: they read the rankings and lottery answers cautiously."
    return note


def chart(result: Result) -> None:
    """A bar for each alternative, best first."""
    is_choice = not result.study.is_one_list
    colours = [palette.ORANGE if is_choice and result.places[k] == 1 else palette.SKY for k in result.order]
    bars.single(tables.alternatives(result).without("Place"), "Weight", "weights", colours=colours)
    markup.note(_note(result))


def three_sets(study: Study) -> None:
    """The weights under each rank set. The chosen set comes first, since the verdict is about that one."""
    shown = dict.fromkeys([study.model.set, *(name for name, one in RANK_SETS.items() if one.sliders)])
    outcomes = {RANK_SETS[name].label: weights_of(study.with_model(set=name), name) for name in shown}
    results = {name: found for name, found in outcomes.items() if isinstance(found, Result) and found.can_rank}
    if results:
        order = next(iter(results.values())).order
        rows = [(study.alternative_names[k], *(float(found.totals[k]) for found in results.values())) for k in order]
        firsts = " ".join(f"{name}: {wording.first(found.leaders)}." for name, found in results.items())
        columns = [("Alternative", ""), *((name, WEIGHT) for name in results)]
        bars.side_by_side(Table("The three sets", columns, rows, firsts), "three-sets")
    for name in (name for name in outcomes if name not in results):
        markup.notice("info", f"{name}: {CANNOT_RANK if isinstance(outcomes[name], Result) else outcomes[name]}")


def assumed(result: Result) -> None:
    """What the result assumed or left out, if anything."""
    if notes := [note for note in result.notes if note != CANNOT_RANK]:
        markup.html(f"<b>What was assumed</b>{markup.bullets(notes)}", "opa-note")
