"""Bring the catalogues in line with the source: `python -m opapr_core.words.update_catalogues [NEW_CODE ...]`.

It adds the new messages, drops those that have gone, and counts what is left to translate.
"""

import ast
import io
import sys
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from opapr_core.words.language import CATALOGUES

_PACKAGE = Path(__file__).parents[1]
_MESSAGE_ARGUMENTS = {"_": 1, "N_": 1, "ngettext": 2}
_NOTE = "# Translators: "


def _messages_in(path: Path) -> Iterator[tuple[list[str], list[str]]]:
    """Yield each message's forms, with the notes for translators just above it.

    Babel's own extractor would miss the calls inside f-strings, before Python 3.12.
    """
    source = path.read_text(encoding="utf-8")
    lines = [line.strip() for line in source.split("\n")]
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        count = _MESSAGE_ARGUMENTS.get(call.func.id, 0) if isinstance(call.func, ast.Name) else 0
        if forms := [str(argument.value) for argument in call.args[:count] if isinstance(argument, ast.Constant)]:
            above = takewhile(lambda line: line.startswith(_NOTE), reversed(lines[: call.lineno - 1]))
            yield forms, [line.removeprefix(_NOTE) for line in above]


def source_messages() -> Catalog:
    """Collect every text that the package and its pages pass to `_`, `N_` or `ngettext`."""
    found = Catalog(project="OPA-PR")
    for path in sorted([*_PACKAGE.rglob("*.py"), *_PACKAGE.with_name("pages").glob("*.py")]):
        for forms, notes in _messages_in(path):
            place = path.relative_to(_PACKAGE.parent).as_posix()
            found.add(forms[0] if len(forms) == 1 else tuple(forms), locations=[(place, 0)], auto_comments=notes)
    return found


def read_catalogue(code: str) -> Catalog:
    """Read the catalogue of the language with this code, which is empty for a new language."""
    path = CATALOGUES / f"{code}.po"
    if not path.exists():
        return Catalog(locale=code, project="OPA-PR", fuzzy=False, header_comment="# Say here who translated this.")
    return read_po(io.BytesIO(path.read_bytes()), abort_invalid=True)


def untranslated(catalogue: Catalog) -> list[Message]:
    """Return the messages that would show in English. A fuzzy one has a similar one's translation, to be checked."""
    return [m for m in catalogue if m.id and (m.fuzzy or not m.string or (m.pluralizable and not all(m.string)))]


def main(new_codes: Sequence[str]) -> None:
    template = source_messages()
    for code in sorted({*new_codes, *(path.stem for path in CATALOGUES.glob("*.po"))}):
        catalogue = read_catalogue(code)
        catalogue.update(template, update_creation_date=False)
        with (CATALOGUES / f"{code}.po").open("wb") as file:
            write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)
        print(f"{code}.po: {len(untranslated(catalogue))} of {len(catalogue)} messages to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
