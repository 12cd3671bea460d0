"""From a study's rows to its values and back. A row is parsed and checked once, and again only when it changes."""

import json
import logging
import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from opapr_core import cache
from opapr_core.cache import cached_property
from opapr_core.store.errors import StoreError
from opapr_core.store.keys import Keys
from opapr_core.study import Expert, Study, limits
from opapr_core.study.fields import to_plain
from opapr_core.study.validation import rules
from opapr_core.study.validation.plain_data import text_problems
from opapr_core.study.validation.schema import parse
from opapr_core.study.versions import FORMAT
from opapr_core.words.language import _

_log = logging.getLogger(__name__)
_UNREADABLE = (ValueError, TypeError, KeyError, AttributeError, RecursionError)
_NAME = re.compile(r'"name": ?("(?:[^"\\]|\\.)*")')
_BYTES_PER_CHARACTER = 2
_BYTES_PER_ENTRY = 110
_BYTES_PER_ANSWER = 1_200
_BYTES_PER_ROW = 4_600
"""Upper estimates of the memory that a row's text takes once it is parsed. A test measures them."""


def header_of(study: Study) -> dict[str, str]:
    """The columns of `studies` that the study fills. The header has the oldest format that holds it."""
    anyone = (Expert("Anyone", 1.0),) if study.experts else ()  # a study with nobody in it needs format 3
    header = replace(study, experts=anyone, closed=False).to_dict()
    header["experts"] = []
    return {"title": study.title, "header": json.dumps(header)}


def attribute_count(header: str) -> int:
    """Without checking the header. A damaged one has none."""
    try:
        return len(json.loads(header)["attributes"])
    except _UNREADABLE:
        return 0


def body_of(expert: Expert) -> str:
    return json.dumps(to_plain(expert), separators=(",", ":"))


@dataclass(frozen=True)
class StudyRow:
    """A row of `studies`. `study` has no experts."""

    texts: tuple[str, str]
    study: Study
    keys: Keys

    @cached_property
    def lists(self) -> tuple[tuple[str, ...], ...]:
        """All that an expert's row is checked against."""
        study = self.study
        groups = tuple(item.group or item.name for item in study.groupable if study.groups or item.group)
        return study.attribute_names, study.measured_names, study.alternative_names, groups


@dataclass(frozen=True)
class ExpertRow:
    """A row of `experts`. For a damaged one, `expert` is a stand-in who has said nothing, and is never stored."""

    id: str
    revision: int
    body: str
    expert: Expert
    lists: object
    is_damaged: bool = False


def _head(header: str, keys: str) -> StudyRow:
    try:
        data = json.loads(header)
        if data.pop("format") > FORMAT:
            raise StoreError(_("This study was saved by a newer version of OPA-PR. Upgrade to open it."))
        study = parse(Study, data | {"experts": []})
        return StudyRow((header, keys), study, Keys.read(keys, study))
    except _UNREADABLE as error:
        _log.error("A study's header is damaged: %s", error)
        raise StoreError(
            _(
                "This study's record in the database is damaged, and was left as it is. Other studies are not "
                "affected. Whoever runs the server can restore it from a backup."
            )
        ) from error


def _stand_in(seat: str, body: object) -> Expert:
    name = f"Seat {seat[:6]}"
    with suppress(ValueError):
        salvaged = json.loads(found[1]) if (found := _NAME.search(str(body))) else ""
        if salvaged and not any(text_problems("", salvaged, limits.NAME - 20)):
            name = salvaged
    return Expert(f"{name} (damaged record)", 1.0, submitted=False)


def _row(head: StudyRow, seat: str, revision: int, body: str) -> ExpertRow:
    attributes, measured, alternatives, groups = head.lists
    try:
        data = json.loads(body)
        problems = rules.expert_problems("The expert", data, attributes, measured, dict.fromkeys(alternatives), groups)
        return ExpertRow(seat, revision, body, parse(Expert, data, problems), head.lists)
    except _UNREADABLE as error:
        _log.error("Row %s of the table experts is damaged: %s", seat, error)
        return ExpertRow(seat, revision, body, _stand_in(seat, body), head.lists, is_damaged=True)


def with_unique_names(rows: Sequence[ExpertRow]) -> list[ExpertRow]:
    """The rows, in which one that repeats an earlier row's name counts as damaged."""
    by_name: dict[str, ExpertRow] = {}
    for row in rows:
        if row.expert.name in by_name:
            row = replace(row, expert=_stand_in(row.id, ""), is_damaged=True)
        by_name[row.expert.name] = row
    return list(by_name.values())


def _size(text: str) -> int:
    return _BYTES_PER_ROW + _BYTES_PER_ENTRY * text.count(":") + _BYTES_PER_CHARACTER * len(text)


def parsed_bytes_needed(study: Study) -> int:
    """Estimate what the study's rows will be charged in the cache, once everyone has ranked and answered."""
    settings, judged = study.elicitation, len(study.attributes) - len(study.measured_names)
    ranking = json.dumps(dict.fromkeys(study.alternative_names, study.size))
    answers = settings.questions * len(study.attributes) + settings.adaptive + settings.tradeoffs + settings.checks
    return len(study.experts) * (_size(ranking * judged) + answers * _BYTES_PER_ANSWER)


class ParsedStudy:
    """The latest values of one study, in the one cache. Threads share it unlocked: a lost race costs one more parse."""

    def __init__(self, key: Hashable) -> None:
        self._key = key
        self._head: StudyRow | None = None
        self._rows: dict[str, ExpertRow] = {}
        self._studies: dict[str, tuple[StudyRow, Study]] = {}
        self.nbytes = 0

    @classmethod
    def cached(cls, key: Hashable) -> "ParsedStudy":
        return cache.remember(key, lambda: cls(key))

    def _grow(self, nbytes: int) -> None:
        if nbytes:
            self.nbytes += nbytes
            cache.put(self._key, self)

    def head(self, header: str, keys: str) -> StudyRow:
        """The study's own row. Raises `StoreError` if it is damaged, or from a newer version."""
        head = old = self._head
        if head is None or head.texts != (header, keys):
            head = self._head = _head(header, keys)
            self._grow(_size(header) - (_size(old.texts[0]) if old else 0))
        return head

    def row(self, head: StudyRow, seat: str, revision: int, body: str) -> ExpertRow:
        row = self._rows.get(seat)
        if row is None or row.body != body or row.lists != head.lists:
            row = _row(head, seat, revision, body)
        return self.keep(row if row.revision == revision else replace(row, revision=revision))

    def keep(self, row: ExpertRow) -> ExpertRow:
        old, self._rows[row.id] = self._rows.get(row.id), row
        self._grow(_size(row.body) - (_size(old.body) if old else 0))
        return row

    def known(self, head: StudyRow, seat: str, revision: int) -> ExpertRow | None:
        """The row, if this revision of it has been seen."""
        row = self._rows.get(seat)
        return row if row and row.revision == revision and row.lists == head.lists else None

    def study(self, head: StudyRow, experts: tuple[Expert, ...], *, closed: bool, seat: str = "") -> Study:
        """The whole study, or one seat's view of it. While nothing changes it is one object, with all it derived.

        It counts as closed only if that ends a wait for someone, so that other studies keep their older file format.
        """
        closed = closed and not all(expert.submitted for expert in experts)
        known_head, study = self._studies.get(seat, (None, head.study))
        if known_head is not head or study.experts != experts or study.closed != closed:
            study = replace(head.study, experts=experts, closed=closed)
            self._studies[seat] = head, study
        return study
