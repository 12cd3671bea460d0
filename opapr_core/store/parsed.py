"""From a study's rows to its values and back. A row is parsed and checked once, and again only when it changes."""

import json
import logging
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from opapr_core.store.errors import StoreError
from opapr_core.store.keys import Keys
from opapr_core.study import Expert, Study, limits
from opapr_core.study.fields import to_plain
from opapr_core.study.validation import rules
from opapr_core.study.validation.plain_data import text_problems
from opapr_core.study.validation.schema import parse
from opapr_core.study.versions import FORMAT

_log = logging.getLogger(__name__)
_UNREADABLE = (ValueError, TypeError, KeyError, AttributeError, RecursionError)
_NAME = re.compile(r'"name": ?("(?:[^"\\]|\\.)*")')


def header_of(study: Study) -> dict[str, str]:
    return {"title": study.title, "header": json.dumps(replace(study, experts=()).to_dict())}


def body_of(expert: Expert) -> str:
    return json.dumps(to_plain(expert), separators=(",", ":"))


@dataclass(frozen=True)
class Head:
    """A row of `studies`. `frame` is the study with nobody in it."""

    texts: tuple[str, str]
    frame: Study
    keys: Keys

    @cached_property
    def lists(self) -> tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
        """All that an expert's row is checked against."""
        return self.frame.attribute_names, self.frame.measured_names, self.frame.alternative_names


@dataclass(frozen=True)
class Row:
    """A row of `experts`. For a damaged one, `expert` is a stand-in who has said nothing, and is never stored."""

    id: str
    revision: int
    body: str
    expert: Expert
    lists: object
    is_damaged: bool = False


def _head(header: str, keys: str) -> Head:
    try:
        data = json.loads(header)
        if data.pop("format") > FORMAT:
            raise StoreError("This study was saved by a newer version of OPA-PR. Upgrade to open it.")
        frame = parse(Study, data | {"experts": []})
        return Head((header, keys), frame, Keys.read(keys, frame))
    except _UNREADABLE as error:
        _log.error("A study's header is damaged: %s", error)
        raise StoreError(
            "This study's record in the database is damaged, and was left as it is. Other studies are not affected. "
            "Whoever runs the server can restore it from a backup."
        ) from error


def _stand_in(seat: str, body: object) -> Expert:
    name = f"Seat {seat[:6]}"
    with suppress(ValueError):
        salvaged = json.loads(found[1]) if (found := _NAME.search(str(body))) else ""
        if salvaged and not any(text_problems("", salvaged, limits.NAME - 20)):
            name = salvaged
    return Expert(f"{name} (damaged record)", 1.0, submitted=False)


def _row(head: Head, seat: str, revision: int, body: str) -> Row:
    attributes, measured, alternatives = head.lists
    try:
        data = json.loads(body)
        problems = rules.expert_problems("The expert", data, attributes, measured, dict.fromkeys(alternatives))
        return Row(seat, revision, body, parse(Expert, data, problems), head.lists)
    except _UNREADABLE as error:
        _log.error("Row %s of the table experts is damaged: %s", seat, error)
        return Row(seat, revision, body, _stand_in(seat, body), head.lists, is_damaged=True)


def told_apart(rows: Sequence[Row]) -> list[Row]:
    """The rows, in which one that repeats an earlier row's name counts as damaged."""
    by_name: dict[str, Row] = {}
    for row in rows:
        if row.expert.name in by_name:
            row = replace(row, expert=_stand_in(row.id, ""), is_damaged=True)
        by_name[row.expert.name] = row
    return list(by_name.values())


class Parsed:
    """The latest values of one study. Threads share it without a lock: losing a race costs one more parse."""

    def __init__(self, study_id: str) -> None:
        self._head: Head | None = None
        self._rows: dict[str, Row] = {}
        self._studies: dict[str, tuple[Head, Study]] = {}

    def head(self, header: str, keys: str) -> Head:
        head = self._head
        if head is None or head.texts != (header, keys):
            head = self._head = _head(header, keys)
        return head

    def row(self, head: Head, seat: str, revision: int, body: str) -> Row:
        row = self._rows.get(seat)
        if row is None or row.body != body or row.lists != head.lists:
            row = _row(head, seat, revision, body)
        return self.keep(row if row.revision == revision else replace(row, revision=revision))

    def keep(self, row: Row) -> Row:
        self._rows[row.id] = row
        return row

    def known(self, head: Head, seat: str, revision: int) -> Row | None:
        """The row, if this revision of it has been seen."""
        row = self._rows.get(seat)
        return row if row and row.revision == revision and row.lists == head.lists else None

    def study(self, head: Head, experts: tuple[Expert, ...], seat: str = "") -> Study:
        """The whole study, or a seat's view of it. While nothing changes it is one object, with all it derived."""
        known = self._studies.get(seat)
        if known is None or known[0] is not head or known[1].experts != experts:
            known = self._studies[seat] = head, replace(head.frame, experts=experts)
        return known[1]
