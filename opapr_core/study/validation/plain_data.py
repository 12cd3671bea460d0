"""Reading plain data that may have the wrong shape, and the rules for text and names that several checks share."""

import re
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from opapr_core.study import limits
from opapr_core.study.validation.schema import quoted, suggestion

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("[\t\n\r\u2028\u2029]")


def as_mapping(value: Any) -> Mapping[Any, Any]:
    return value if isinstance(value, Mapping) else {}


def as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else []


def texts_in(value: Any) -> list[str]:
    return [entry for entry in as_list(value) if isinstance(entry, str)]


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max


def text_problems(what: str, text: Any, most: int, one_line: bool = True) -> Iterator[str]:
    if not isinstance(text, str):
        return
    if len(text) > most:
        yield f"{what} has {len(text):,} characters; the limit is {most:,}."
    if _UNPRINTABLE.search(text) or (one_line and _LINE_BREAK.search(text)):
        yield f"{what} holds a line break, tab or control character. Remove it."


def unknown_name_problems(where: str, names: Iterable[Any], known: Collection[str], kind: str) -> Iterator[str]:
    """Yield a problem for each name that the study does not list."""
    for n, name in enumerate(islice((name for name in names if name not in known), limits.ALTERNATIVES)):
        yield f"{where}: {quoted(name)} is not one of the study's {kind}.{suggestion(name, known) if n < 3 else ''}"
