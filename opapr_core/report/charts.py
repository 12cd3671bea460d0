"""Charts as data. Each carries the table that it shows; Plotly draws it on screen, and matplotlib on paper."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import accumulate
from typing import Literal, NamedTuple

from opapr_core.report import palette
from opapr_core.report.table import Table, formatted, is_missing
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

MOST_ROWS = 30
"""A longer table is charted in part."""
_MOST_LINES, _MOST_POINTS = 20, 200
_SHORT_HEADING = 5


@dataclass(frozen=True)
class Chart:
    """What every kind of chart has."""

    table: Table
    _: KW_ONLY
    key: str
    """Unique within a page or a report, and free of users' text. It names the chart's files."""

    @property
    def title(self) -> str:
        return self.table.title

    @property
    def shown(self) -> Table:
        """Cut the table to what the chart has room for."""
        return self.table.abridged(MOST_ROWS)

    @property
    def printed(self) -> Table:
        """Give the table that a printed report sets beside the chart."""
        return self.shown

    @property
    def note(self) -> str:
        return self.shown.note

    @property
    def description(self) -> str:
        """Describe the chart for someone who cannot see it."""
        return f"{self.title}. {self._contents()}"

    def _contents(self) -> str:
        return f"The chart shows {listed(self.shown.headings[1:], most=8)}, for {listed(self.shown.names, most=8)}."


class BarRow(NamedTuple):
    """One row of a chart with a single bar in each."""

    name: str
    value: float
    caption: str
    colour: str
    span: tuple[float, float] | None = None
    is_group: bool = False


@dataclass(frozen=True)
class Bars(Chart):
    """One bar for each row, whose length is in the column `value`."""

    value: str
    _: KW_ONLY
    between: tuple[str, str] | None = None
    """The two columns that give each row a range."""
    highlight: Collection[str] = ()
    """The names of the rows that stand out."""
    captions: Sequence[str] = ()
    """The text after each bar, in place of its value."""
    full: float | None = None
    """Where the axis ends, if not at the longest bar."""

    @property
    def printed(self) -> Table:
        """Give every row that the table asks to show, with the highlighted ones in bold unless that marks a sign."""
        table = self.table.abridged()
        is_signed = min(table.column(self.value)) < 0
        leaders = {y for y, name in enumerate(table.names) if name in self.highlight and not is_signed}
        return replace(table, bold={*table.bold, *leaders})

    @property
    def bars(self) -> list[BarRow]:
        return self.bars_of(self.shown)

    def bars_of(self, table: Table) -> list[BarRow]:
        """Give the bar of each row of `table`, which is the chart's own or its first rows."""
        names, values, captions = table.names, table.column(self.value), self.captions or table.texts(self.value)
        spans = list(zip(*map(table.column, self.between), strict=True)) if self.between else [None] * len(names)
        return [
            BarRow(name, value, caption, palette.ORANGE if name in self.highlight else palette.SKY, span)
            for name, value, caption, span in zip(names, values, captions, spans, strict=False)
        ]

    def extent(self, bars: Sequence[BarRow]) -> tuple[float, float]:
        """Find the ends of an axis that holds these bars, their ranges and zero."""
        ends = [end for bar in bars for end in (bar.value, *(bar.span or ()))]
        return min(0, *ends), max(self.full or 1e-9, *ends)

    def _contents(self) -> str:
        first = "; ".join(f"{isolated(bar.name)} {bar.caption}" for bar in self.bars[:5])
        return f"A bar chart of {self.value.lower()}, starting with {first}."


@dataclass(frozen=True)
class GroupBars(Bars):
    """The chart of a table of groups: each group's bar, with its members' in a paler shade under it.

    The table's columns are the group, its weight, the member, and the member's local and overall weights.
    """

    value: str = "weight"

    @property
    def shown(self) -> Table:
        """Give a row for each group, followed by its members' rows. Only those have a local weight."""
        rows: list[tuple[object, ...]] = []
        for y, (group, total, member, local, overall, *_) in enumerate(self.table.rows):
            if y == 0 or group != self.table.rows[y - 1][0]:
                rows.append((group, total, ""))
            if member != group or local != 1:  # one without a group stands for itself
                rows.append((member, overall, local))
        spec = self.table.columns[1][1]
        return Table(self.title, [("Name", ""), ("Weight", spec), ("Local weight", spec)], rows).head(2 * MOST_ROWS)

    @property
    def printed(self) -> Table:
        """Give the table as papers print it, with each group named once, in bold."""
        groups = self.table.column(0)
        return replace(self.table.named_once(2), bold={(groups.index(group), x) for group in groups for x in (0, 1)})

    @property
    def bars(self) -> list[BarRow]:
        table = self.shown
        is_group = [local == "" for local in table.column(2)]
        colours = [palette.SERIES[(count - 1) % len(palette.SERIES)] for count in accumulate(is_group)]
        columns = table.names, table.column(1), table.texts(1), colours, [None] * len(colours), is_group
        return [BarRow(*row) for row in zip(*columns, strict=True)]


@dataclass(frozen=True)
class SideBySideBars(Chart):
    """A thin bar for each of a row's numbers, one under another."""


@dataclass(frozen=True)
class StackedBars(Chart):
    """Each row's numbers end to end. The weightiest columns should come first."""

    @property
    def shown(self) -> Table:
        """Cut the table to size, and sum the columns that cannot have a colour of their own."""
        table, kept = super().shown, 1 + palette.NAMED
        if len(table.columns) <= kept + 1:
            return table
        others = (f"{len(table.columns) - kept} other attributes", table.columns[-1][1])
        rows = [[*row[:kept], sum(row[kept:])] for row in table.rows]  # type: ignore[arg-type]  # they are numbers
        return replace(table, columns=[*table.columns[:kept], others], rows=rows)

    @property
    def totals(self) -> list[float]:
        table = self.shown
        return [sum(parts) for parts in zip(*map(table.column, range(1, len(table.columns))), strict=True)]

    @property
    def captions(self) -> list[str]:
        return [formatted(total, self.table.columns[1][1]) for total in self.totals]


@dataclass(frozen=True)
class HeatMap(Chart):
    """A shaded cell for each share from 0 to 1, or a tick for each true value."""

    def cut(self, most: int) -> Table:
        """Keep the first `most` rows and columns of numbers."""
        table = self.table.abridged(most)
        return table.only(range(min(len(table.columns), 1 + min(most, self.table.top or most))))

    @property
    def shown(self) -> Table:
        return self.cut(MOST_ROWS)

    @staticmethod
    def labels(table: Table) -> tuple[list[str], list[str]]:
        """Label the rows and columns. Long headings are those of the rows, so the columns go by the rows' numbers."""
        if max(map(len, table.headings[1:])) <= _SHORT_HEADING:
            return table.names, table.headings[1:]
        rows = [f"{n}. {isolated(name)}" for n, name in enumerate(table.names, 1)]
        return rows, [str(n) for n in range(1, len(table.columns))]

    @staticmethod
    def shades(table: Table) -> list[list[float]]:
        return [[0.0 if is_missing(value) else float(value) for value in row[1:]] for row in table.rows]  # type: ignore[arg-type]

    @staticmethod
    def mark(value: object) -> str:
        """Give the text inside a cell: a tick, or a whole percentage that never rounds up to 100."""
        if isinstance(value, bool) or not isinstance(value, float | int) or is_missing(value):
            return "✓" if value is True else ""
        return "" if value < 0.01 else "100" if value == 1 else str(min(round(100 * value), 99))


class Rule(NamedTuple):
    """An upright line: dashed for the present `setting`, red for a change of `leader`, a tick for one of `order`."""

    at: float
    kind: Literal["setting", "leader", "order"]


@dataclass(frozen=True)
class Lines(Chart):
    """A line for each column after the first, which runs along the horizontal axis."""

    y_title: str
    _: KW_ONLY
    band: tuple[str, str] | None = None
    """The two columns between which an area is shaded."""
    ticks: Mapping[float, str] = field(default_factory=dict)
    """The labels of the horizontal axis, in place of its numbers."""
    rules: Sequence[Rule] = ()
    markers: bool = False
    """Whether each point is marked. Such lines are also dashed, so that one shows through another."""

    @property
    def shown(self) -> Table:
        """Keep evenly spaced points of the lines that are drawn, few enough to be read aloud."""
        table, last = self.table, len(self.table.rows) - 1
        rows = [table.rows[y] for y in sorted({round(last * tenth / 10) for tenth in range(11)})]
        return replace(table, rows=rows).only(range(min(len(table.columns), 1 + _MOST_LINES)))

    @property
    def lines(self) -> list[tuple[str, list[float | None]]]:
        """Give each line's name and heights, with None for a gap."""
        drawn = [(name, x) for x, name in enumerate(self.table.headings) if x and name not in (self.band or ())]
        return [
            (name, [None if is_missing(height) else height for height in self.table.column(x)])
            for name, x in drawn[:_MOST_LINES]
        ]

    def _contents(self) -> str:
        names = listed([name for name, _ in self.lines], most=8)
        return f"A line chart of {self.y_title.lower()} against {self.table.headings[0]}, for {names}."


@dataclass(frozen=True)
class Panels:
    """Several line charts as one figure. A name has the same colour in every panel."""

    title: str
    panels: Sequence[Lines]
    _: KW_ONLY
    key: str
    note: str = ""
    legend: Sequence[str] = ()
    """The lines' names in the order of their colours, if these panels are only a part of a figure."""

    @property
    def names(self) -> list[str]:
        """List the lines of all the panels, each once."""
        return list(self.legend or dict.fromkeys(name for panel in self.panels for name, _ in panel.lines))

    @property
    def description(self) -> str:
        """Describe the figure for someone who cannot see it."""
        return f"{self.title}. Line charts of {listed([panel.title for panel in self.panels], most=8)}."

    @property
    def shown(self) -> Table:
        """Keep as many of the numbers as can be read aloud."""
        return self.table.head(_MOST_POINTS)

    @property
    def table(self) -> Table:
        """Gather the panels' numbers, with a row for each point of each line."""
        first = self.panels[0]
        rows = [
            (panel.title, name, row[0], value)
            for panel in self.panels
            for x, name in enumerate(panel.table.headings[1:], 1)
            for row, value in zip(panel.table.rows, panel.table.column(x), strict=True)
        ]
        across = {panel.table.headings[0] for panel in self.panels}
        columns = [("Panel", ""), ("Line", ""), (across.pop() if len(across) == 1 else "At", "g")]
        columns.append((first.y_title, first.table.columns[1][1]))
        return Table(self.title, columns, rows, self.note, self.key.replace("-", " ").capitalize())


Figure = Chart | Panels
