"""How the places move when every ranking is a little wrong."""

from collections.abc import Iterator
from dataclasses import replace

from opapr_core.analysis.noise import DRAWS, RankNoise, rank_noise
from opapr_core.elicitation.curves import Progress
from opapr_core.report import wording
from opapr_core.report.charts import Bars, HeatMap, Lines, Panels
from opapr_core.report.references import ROBUST_OPA
from opapr_core.report.section import Block, Context, Finding, Heading, Note, section
from opapr_core.report.table import CHANCE, WEIGHT, Table
from opapr_core.report.weights.ranking import has_a_race
from opapr_core.report.weights.tables import TOP, of_frame

RADII = 1.0, 1.5, 2.0
"""Those of the paper's Section 4.3."""
_FEWEST_DRAWS, _MOST_NUMBERS = 1000, 200_000_000


def can_be_shaken(context: Context) -> bool:
    return has_a_race(context) and not context.study.is_all_measured and not context.study.has_grouped_items


def shaken(context: Context) -> RankNoise:
    """Shake the rankings. A large study gets fewer draws, to keep the wait short."""

    def work(progress: Progress) -> RankNoise:
        draws = min(DRAWS, max(_FEWEST_DRAWS, _MOST_NUMBERS // context.result.weights.size))
        return rank_noise(context.study, context.noise_radius, draws=draws, seed=context.seed, progress=progress)

    return context.compute("noise", "Shaking the rankings", work, context.noise_radius, context.seed)


def places_chart(noise: RankNoise) -> HeatMap:
    """Chart how often each alternative takes each place, best first."""
    result, note = noise.result, "Columns are places. Each cell is a share of the draws, in %."
    places = noise.places.loc[result.ranking]
    table = of_frame("How often each takes each place", wording.name_column(result.study), places, CHANCE, note)
    return HeatMap(replace(table, key="Noise places", top=TOP), key="places")


def spread_table(noise: RankNoise) -> Table:
    """Tabulate each weight and how far it moves, best first."""
    result = noise.result
    spans = noise.spread.loc[result.ranking, [5, 95]].to_numpy().tolist()
    rows = [
        (name, float(result.totals[k]), *span)
        for name, k, span in zip(result.ranking, result.order, spans, strict=True)
    ]
    columns = [wording.name_column(result.study), ("Weight", WEIGHT), ("From", WEIGHT), ("To", WEIGHT)]
    return Table("How far each weight moves", columns, rows, "The range holds nine draws in ten.", "Noise ranges", TOP)


def noise_blocks(noise: RankNoise) -> Iterator[Block]:
    """Yield the finding, the chances of the places, and the ranges of the weights."""
    yield Finding(noise.first_place)
    yield noise.what_was_shaken
    yield Note(
        f"Each rank moved at random, almost always by less than {noise.radius:g}, as in {ROBUST_OPA}. "
        f"There were {len(noise.draws):,} draws, with the seed {noise.seed}. {noise.stopping}"
    )
    places = places_chart(noise)
    yield from (Heading(places.title), places)
    if noise.is_method_shown:  # otherwise the ranges would be those of other weights
        spread = spread_table(noise)
        yield from (Heading(spread.title), Bars(spread, "Weight", key="spread", between=("From", "To")))


@section("If the rankings were slightly off", when=can_be_shaken)
def rank_noise_test(context: Context) -> Iterator[Block]:
    """Show how the places and the weights move under the chosen noise."""
    yield from noise_blocks(shaken(context))


@section("Rank noise at each radius", when=can_be_shaken)
def noise_figure(context: Context) -> Iterator[Block]:
    """Show the weights' ranges at each of the paper's radii, as one figure."""
    panels = []
    for radius in RADII:
        noise = rank_noise(context.study, radius, draws=_FEWEST_DRAWS, seed=context.seed)
        spread = spread_table(noise).head(TOP)
        rows = [(place, *row[1:]) for place, row in enumerate(spread.rows, 1)]
        table = Table(f"Radius {radius:g}", [("Place without noise", "d"), *spread.columns[1:]], rows)
        panels.append(Lines(table, "Weight", key="noise-radius", band=("From", "To"), markers=True))
    note = f"The band holds nine in ten of {_FEWEST_DRAWS:,} draws. {noise.what_was_shaken}"
    yield Panels("Weights under rank noise", panels, key="noise-radii", note=note)
