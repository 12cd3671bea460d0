"""Lists as the analyst types or pastes them: one entry on each line, with an optional second part after | or a tab."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import replace

from opapr_core.formats.sheets import as_number
from opapr_core.study.outline import Entry


def _line(entry: Entry, *, ranked: bool) -> str:
    detail = f"{entry.rank}" if ranked else " ".join(entry.description.split())
    return f"{entry.name} | {detail}".strip() if detail else entry.name.strip()


def to_text(entries: Sequence[Entry], *, ranked: bool = False) -> str:
    return "\n".join(_line(entry, ranked=ranked) for entry in entries)


def _split(line: str, known: Sequence[str]) -> tuple[str, str]:
    """A saved name is kept whole even if it holds a |."""
    for name in sorted((name for name in known if "|" in name), key=len, reverse=True):
        if found := re.fullmatch(rf"\s*{re.escape(name)}\s*(?:[|\t](.*))?", line):
            return name, (found[1] or "").strip()
    name, *rest = re.split(r"[|\t]", line, maxsplit=1)
    return name.strip(), " ".join("".join(rest).split())


def from_text(text: str, saved: Sequence[Entry], *, ranked: bool = False) -> list[Entry]:
    """`ranked` lists are experts, whose second part is their rank. A name that was saved before keeps its data."""
    untouched, by_name = {_line(e, ranked=ranked): e for e in saved}, {e.name.strip(): e for e in saved}
    entries = []
    for line in filter(str.strip, text.splitlines()):
        name, detail = _split(line, list(by_name))
        was = by_name[name].was if name in by_name else None
        if line.strip() in untouched:
            entries.append(untouched[line.strip()])
        elif ranked:
            number = as_number(detail or "1")
            entries.append(Entry(name, was, rank=detail if number is None else number))
        else:
            entries.append(Entry(name, was, detail))
    return entries


def gone(entries: Sequence[Entry], saved: Sequence[Entry]) -> list[str]:
    """The saved names that are no longer listed."""
    kept = {entry.was for entry in entries}
    return [entry.name for entry in saved if entry.name not in kept]


def with_likely_renames(entries: Sequence[Entry], saved: Sequence[Entry]) -> list[Entry]:
    """Take a new name for a renaming if it resembles one that is gone."""
    found, missing = list(entries), gone(entries, saved)
    for n, entry in enumerate(entries):
        if entry.was is None and (close := difflib.get_close_matches(entry.name, missing, n=1, cutoff=0.7)):
            found[n] = replace(entry, was=close[0])
            missing.remove(close[0])
    return found
