"""What a report is made of. A section is described once, and each page and file renders the same blocks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, NamedTuple, TypeVar, cast

from opapr_core.bayes.recommendation import Recommendation, recommend
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.charts import Chart, Panels
from opapr_core.report.table import Table
from opapr_core.report.verdict import Verdict
from opapr_core.study import Study
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve

T = TypeVar("T")
Lead = Literal["recommendation", "weights"]


@dataclass(frozen=True)
class Heading:
    """A heading. By default it stands one level under its section's title."""

    text: str
    level: int = 2
    anchor: str | None = None


@dataclass(frozen=True)
class Finding:
    """What a section found, in a sentence that stands out."""

    text: str


@dataclass(frozen=True)
class Note:
    """Small print. In a printed report it ends with the page of the section whose key is `see`."""

    text: str
    see: str | None = None


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Digest:
    """Each row is a question, its short answer, and the key of the section that says more, if there is one."""

    rows: Sequence[tuple[str, str, str | None]]


Block = str | Heading | Finding | Note | Bullets | Digest | Table | Chart | Panels
"""A plain string is a paragraph."""


def _unless_blank(block: Block | None) -> Block | None:
    """Drop a list's empty items, and give None for a block that has nothing to show."""
    match block:
        case Heading(text) | Finding(text) | Note(text):
            return block if text else None
        case Bullets(items):
            return Bullets(list(filter(None, items))) if any(items) else None
        case Digest(rows):
            return Digest([row for row in rows if row[1]]) if any(row[1] for row in rows) else None
        case Table(rows=rows) | Chart(table=Table(rows=rows)):
            return block if rows else None
        case Panels(panels=panels):
            return block if panels else None
    return block or None


def without_blanks(blocks: Iterable[Block | None]) -> Iterator[Block]:
    """Yield the blocks that have something to show, one at a time."""
    return filter(None, map(_unless_blank, blocks))


def table_of(block: Block) -> Table | None:
    """Give the block itself if it is a table, or the table that a chart carries."""
    return block if isinstance(block, Table) else block.table if isinstance(block, Chart | Panels) else None


def texts_of(block: Block, *, with_notes: bool = True) -> list[str]:
    """List a block's sentences. For a table or a chart they are its title and its note."""
    match block:
        case Heading(text) | Finding(text) | Note(text) | (str() as text):
            return [text]
        case Bullets(items):
            return list(items)
        case Digest(rows):
            return [answer for _, answer, _ in rows]
    table = block if isinstance(block, Table | Panels) else block.table
    return [table.title, table.note] if with_notes else []


def part(progress: Progress, start: float, end: float) -> Progress:
    """Give the progress of one step, which takes the whole work from the share `start` to `end`."""
    return lambda share: progress(start + (end - start) * share)


@dataclass(frozen=True)
class Context:
    """A study and the choices that its sections share. Whatever is slow is computed once, when it is first needed."""

    study: Study
    lead: Lead = "weights"
    """The reading that the page or the report is about."""
    progress: Progress = no_progress
    noise_radius: float = 1.0
    noise_seed: int | None = None
    known: dict[str, Any] = field(default_factory=dict)
    """What has been computed, by name."""
    is_print: bool = False
    """Whether the sections are for the PDF or Word, which have less room than a page or a sheet."""
    is_page: ClassVar[bool] = False

    def compute(self, name: str, label: str, work: Callable[[Progress], T], *inputs: object) -> T:
        """Do slow work once. `label` names it on a progress bar; `inputs` are what it uses besides the study."""
        if name not in self.known:
            self.known[name] = work(self.progress)
        return cast(T, self.known[name])

    def pick(self, label: str, options: Sequence[str], help: str) -> str:
        """Let the reader of a page pick one option. A file takes the first."""
        return options[0]

    def confirm(self, name: str, label: str) -> bool:
        """Return True if the slow work of that name is done or asked for. Only a page can ask."""
        return name in self.known

    @property
    def result(self) -> Result:
        return self.compute("result", "Working out the weights", lambda progress: solve(self.study, progress=progress))

    @property
    def recommendation(self) -> Recommendation:
        label = "Working out the recommendation"
        return self.compute("recommendation", label, lambda progress: recommend(self.study, progress=progress))

    @property
    def breakdown(self) -> Breakdown:
        """Break down the leading reading's weights."""
        return Breakdown.of(self.recommendation if self.lead == "recommendation" else self.result)

    @property
    def seed(self) -> int:
        """Give the seed of the rank noise."""
        return self.study.elicitation.seed if self.noise_seed is None else self.noise_seed

    def during(self, start: float, end: float) -> "Context":
        """Give the context of one step, which takes the whole work from the share `start` to `end`."""
        return replace(self, progress=part(self.progress, start, end))


Contents = Callable[[Context], Iterable[Block | None]]
Title = str | Callable[[Context], str]


@dataclass(frozen=True)
class Section:
    """A title, a condition, and the function that yields the text, tables and charts. Make one with `section`."""

    key: str
    title: Title
    when: Callable[[Context], object]
    contents: Contents

    def heading(self, context: Context) -> str:
        return self.title if isinstance(self.title, str) else self.title(context)

    def blocks(self, context: Context) -> Iterator[Block]:
        """Yield the blocks that have something to show, one at a time, or none if the section does not apply."""
        if self.when(context):
            yield from without_blanks(self.contents(context))


def section(title: Title = "", when: Callable[[Context], object] = lambda _: True) -> Callable[[Contents], Section]:
    """Make a section of a function that yields blocks. `when` must be quick, since a page asks it of every tab."""
    return lambda contents: Section(contents.__name__, title, when, contents)


class Outline(NamedTuple):
    """One reading's sections, in the order of its report."""

    label: Title
    """The reading's name."""
    verdict: Callable[[Context], Verdict]
    method: Callable[[Context], str]
    """The paragraph for a paper."""
    first_page: Sequence[Section] = ()
    main: Sequence[Section] = ()
    appendix: Sequence[Section] = ()
    data: Sequence[Section] = ()
    """Only the workbook and the .zip hold these."""
    summary: Sequence[Section] = ()
    """What the other reading's report prints of this one, in its appendix."""

    def name(self, context: Context) -> str:
        return self.label if isinstance(self.label, str) else self.label(context)
