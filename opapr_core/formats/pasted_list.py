"""A pasted list of names, perhaps in groups: in two columns, or indented under headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.readers import clipboard
from opapr_core.formats.readers.sheets import heading
from opapr_core.study import StudyError
from opapr_core.study.errors import raise_problems
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted

_MARKER = re.compile(
    r"(?P<bullet>[•◦▪▫‣●○■□·∙➢➤►✓\uf0a7\uf0b7]|[-–—*+](?=\s)|#+(?=\s)|o(?=\t))\s*"
    r"|(?P<outline>\d{1,2}(?:\.\d{1,2})+)\.?\s+"
    r"|(?P<number>[(（]?\d{1,3}(?:[.)](?!\d)|[）、．]|(?=\t)))\s*"
    r"|(?P<letter>\(?(?:[A-Za-z]|[ivx]+|[IVX]+)[.)])\s+"
)


@dataclass(frozen=True)
class PastedEntry:
    name: str
    description: str = ""
    group: str = ""


@dataclass(frozen=True)
class PastedList:
    """`notes` are sentences on what was left out."""

    entries: Sequence[PastedEntry]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class _Line:
    """`style` is its indent and its kind of bullet or numbering, which together tell its level."""

    style: tuple[int, str]
    cells: list[str]

    def entry(self, group: str = "") -> PastedEntry:
        return PastedEntry(self.cells[0], " | ".join(filter(None, self.cells[1:])), group)


def _marker_kinds(texts: Sequence[str]) -> set[str]:
    """Return a list's kinds of marker. "A. Smith" and "2.5 GHz" are names, unless such marks count from one."""
    found = [marker for text in texts if (marker := _MARKER.match(text))]
    letters = [marker["letter"].strip("().").lower() for marker in found if marker["letter"]]
    outlines = [marker["outline"] for marker in found if marker["outline"]]
    kinds = {"bullet", "number"}
    if letters[:1] in (["a"], ["i"]) and (("b" in letters or "ii" in letters) and letters[1] in ("a", "b", "i", "ii")):
        kinds.add("letter")
    if len(outlines) > 1 and outlines[0].endswith(".1"):
        kinds.add("outline")
    return kinds


def _without_markers(texts: Sequence[str]) -> list[tuple[str, str]]:
    """Return each text's style of marker, and the rest of it."""
    kinds, found = _marker_kinds(texts), []
    for text in texts:
        marker = _MARKER.match(text)
        kind = marker.lastgroup if marker and text[marker.end() :] else None
        if marker is None or kind not in kinds:
            found.append(("", text))
        else:
            style = re.sub("[a-z]+", "a", re.sub("[A-Z]+", "A", re.sub(r"\d+", "1", marker[kind])))
            found.append((style, text[marker.end() :]))
    return found


def _lines(text: str) -> list[_Line]:
    """Split the text into lines, and those into cells at a tab or a |. An empty first cell indents a line."""
    rows = [row for row in clipboard.rows_of(text) if any(map(str.strip, row))]
    if len(rows) == 1 and sum(map(bool, rows[0])) > 2:
        rows = [[cell] for cell in rows[0] if cell.strip()]
    texts = ["\t".join(row).rstrip() for row in rows]
    indents = [len(text[: len(text) - len(text.lstrip())].expandtabs(4)) for text in texts]
    lines = []
    for indent, (marker, rest) in zip(indents, _without_markers([text.strip() for text in texts]), strict=True):
        cells = re.split(r"\t" if "\t" in rest else r"\|", rest)
        lines.append(_Line((indent, marker), [" ".join(cell.split()) for cell in cells]))
    return [line for line in lines if line.cells[0]]


def _is_header(line: _Line) -> bool:
    words = [heading(cell) for cell in line.cells]
    is_sub_level = len(words) > 1 and words[1].startswith("sub") and words[0] in known.ATTRIBUTES
    return len(words) > 1 and (words[0] in known.GROUPS or is_sub_level)


def _in_columns(lines: Sequence[_Line]) -> list[PastedEntry]:
    """Read a list whose first column has the group: on every row, or on the first of its rows."""
    margin, group, groups, rests = min(line.style[0] for line in lines), "", [], []
    for line in lines:
        is_named = line.style[0] == margin
        group = line.cells[0] if is_named else group
        groups.append(group)
        rests.append(line.cells[is_named:] or [""])
    is_on_every_row = len(set(named := [line.cells[0] for line in lines if line.style[0] == margin])) < len(named)
    names = _without_markers([cells[0] for cells in rests])
    return [
        PastedEntry(
            name, " | ".join(filter(None, cells[1:])), "" if is_on_every_row and line.style[0] > margin else own
        )
        for line, own, cells, (_, name) in zip(lines, groups, rests, names, strict=True)
    ]


def _under_headings(lines: Sequence[_Line]) -> list[PastedEntry]:
    """Read a list in which each line in the first line's style, or each that ends in a colon, heads a group."""
    by_colons = len({line.style for line in lines}) == 1
    is_top = [line.cells[0].endswith(":") if by_colons else line.style == lines[0].style for line in lines]
    entries, group = [], ""
    for n, line in enumerate(lines):
        has_members = n + 1 < len(lines) and not is_top[n + 1]
        if not is_top[n]:
            if n and not is_top[n - 1] and line.style[0] > lines[n - 1].style[0] + 1:
                raise StudyError(
                    f"{quoted(line.cells[0])} stands under {quoted(lines[n - 1].cells[0])}, which is in the group "
                    f"{quoted(group)}. Groups are only one level deep."
                )
            entries.append(line.entry(group))
        elif has_members or line.cells[0].endswith(":"):
            group = line.cells[0].strip("*_: ")
            entries.append(PastedEntry("", group=group))
        else:
            entries.append(line.entry())
    return entries


def _checked(entries: Sequence[PastedEntry]) -> list[PastedEntry]:
    """Return the members, each group spelt as it first was. An entry without a name only declares its group."""
    spelling: dict[str, str] = {}
    group_of: dict[str, str] = {}
    members, problems = [], []
    for entry in entries:
        group = spelling.setdefault(normalised(entry.group), entry.group)
        if entry.name:
            members.append(PastedEntry(entry.name, entry.description, group))
            if (first := group_of.setdefault(normalised(entry.name), group)) and group and first != group:
                problems.append(f"{quoted(entry.name)} is in two groups, {quoted(first)} and {quoted(group)}.")
    for key, group in spelling.items():
        if group and all(member.group != group for member in members):
            problems.append(f"The group {quoted(group)} has no members.")
        elif group and group_of.get(key, group) != group:
            problems.append(f"The group {quoted(group)} has the name of an entry that is not in it.")
    raise_problems(problems)
    return members


def read_list(text: str, groups: bool | None = None) -> PastedList:
    """Return the names in a pasted list, without bullets and numbering. What follows a tab or a | describes a name.

    `groups` says whether the list is in groups; by default its shape decides. Raises `StudyError` for a member in two
    groups, a group with no members, one that is named like an entry outside it, and a third level.
    """
    lines, notes = _lines(text), []
    if len(lines) > 1 and groups is not False and _is_header(lines[0]):
        notes.append(f"The first row, {quoted(', '.join(lines[0].cells))}, was taken for a header.")
        lines, groups = lines[1:], True
    if groups is False or not lines:
        return PastedList([line.entry() for line in lines])
    margin = min(line.style[0] for line in lines)
    outer = [line for line in lines if line.style[0] == margin]
    has_pairs = any(len(line.cells) > 1 for line in outer)
    repeats = len({normalised(line.cells[0]) for line in outer}) < len(outer)
    is_continued = any(len(a.cells) > 1 and b.style[0] >= a.style[0] + 4 for a, b in pairwise(lines))
    steps_in = any(b.style[0] > a.style[0] + 1 or b.style[1] not in ("", a.style[1]) for a, b in pairwise(lines))
    has_levels = steps_in or any(line.cells[0].endswith(":") for line in lines[:-1])
    if has_pairs and (repeats or is_continued or (groups and not has_levels)):
        entries = _checked(_in_columns(lines))
    elif has_levels or (len({line.style[1] for line in lines}) == 2 and lines[0].style[1].startswith("#")):
        entries = _checked(_under_headings(lines))
    else:
        entries = [line.entry() for line in lines]
    if groups is None and len({entry.group for entry in entries}) == 1 and entries[0].group:
        notes.append(f"{quoted(entries[0].group)} was taken for the list's title.")
        entries = [PastedEntry(entry.name, entry.description) for entry in entries]
    return PastedList(entries, notes)
