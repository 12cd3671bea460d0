"""From a book to a reading: find its parts, pick one, and read that."""

from collections.abc import Sequence

from opapr_core.formats.choices import Choices, Part, PickError, UnknownLayoutError
from opapr_core.formats.layouts import preflib
from opapr_core.formats.layouts.attribute_facts import key_of
from opapr_core.formats.layouts.parts.blocks import Block
from opapr_core.formats.layouts.parts.finding import Candidate, Contents, contents_of, contents_of_book, where
from opapr_core.formats.layouts.parts.hidden import ShownSheet, note_hidden, stays_hidden
from opapr_core.formats.layouts.parts.splitting import blocks_of
from opapr_core.formats.layouts.reading import FACTS_SHEET, SOLE_EXPERT, Reading
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.layouts.tables import Confidence
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text
from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted, listed

_NEEDS = "A table needs a header, a column that names experts, attributes or alternatives, and columns of numbers."


def _title(*candidates: str) -> str:
    cleaned = (" ".join("".join(c if c.isprintable() else " " for c in text).split()) for text in candidates)
    return next(filter(None, cleaned), "Imported study")[: limits.NAME]


def _nothing_to_read(contents: Contents, sheets: Sequence[Sheet]) -> StudyError:
    if contents.refusals:
        return StudyError(contents.refusals[0])
    sheet = next((sheet for sheet in sheets if sheet.head), None)
    saw = "It shows no cells."
    if sheet:
        number, row = max(
            sheet.head[:10], key=lambda entry: len({cell for cell in entry[1].values() if not is_numeric(cell)})
        )
        cells = listed([quoted(as_text(cell)) for cell in row.values()], most=7)
        saw = f"{sheet.place(number)} has {counted(len(row), 'cell')}: {cells}."
    return UnknownLayoutError([f"The file's layout was not recognised. {saw} {_NEEDS}"])


def _competitors(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Return the likeliest parts, and any other table that stands on a sheet with one of them."""
    competing = [candidate for candidate in candidates if candidate.competes]
    highest = max((candidate.confidence for candidate in competing), default=Confidence.FRAGMENT)
    sheets = {cells.sheet for own in competing if own.confidence == highest for cells in own.ranges}
    return [
        own
        for own in competing
        if own.confidence == highest or (own.confidence > Confidence.FRAGMENT and own.ranges[0].sheet in sheets)
    ]


def _ask_to_pick(first_line: str, parts: Sequence[Part]) -> PickError:
    lines = [first_line, *(f"{part.number}. {part.description}." for part in parts)]
    return PickError(["\n".join(lines)], "Add --pick and its number, as in --pick 1. In Python, that is pick=1.")


def _picked(reading: Reading, contents: Contents, sheets: Sequence[Sheet]) -> Candidate:
    candidates, pick = contents.candidates, reading.choices.pick
    competitors = _competitors(candidates)
    if not candidates or (pick is None and not competitors and contents.refusals):
        raise _nothing_to_read(contents, sheets)
    if pick is None and len(competitors) != 1:
        raise _ask_to_pick("The file holds more than one thing that could be read. Pick one:", reading.found)
    if pick is not None and pick not in range(1, len(candidates) + 1):
        raise _ask_to_pick(f"The file has no part {pick}. Pick one of these:", reading.found)
    return competitors[0] if pick is None else candidates[int(pick) - 1]


def _selected(reading: Reading, block: Block, nearby: Sequence[Block], stem: str) -> Candidate:
    """Return what a range that was selected by hand holds."""
    contents = contents_of(reading, [block], [other for other in nearby if not other.overlaps(block.cells)], stem)
    competitors = _competitors(contents.candidates) or contents.candidates
    if not competitors:
        raise _nothing_to_read(contents, [block.sheet])
    if len(competitors) > 1:
        raise StudyError(f"{block.cells.label} holds several questions that do not go together. Select one of them.")
    return competitors[0]


def _note_the_rest(reading: Reading, read: Sequence[CellRange], blocks: Sequence[Block]) -> None:
    """Say what else stands on the sheets that were read, apart from titles and a survey's other questions."""
    used = [block for block in blocks if any(map(block.overlaps, read))]
    titles = {(block.cells.sheet, number) for block in used for number, _ in block.above}
    sheets = {cells.sheet for cells in read}
    numbers = {part.ranges[0]: f"part {part.number}, " for part in reversed(reading.found) if part.ranges}
    rest = [
        f"{where(block.sheet, block.cells)} ({numbers.get(block.cells, '')}starting {quoted(block.first_text)})"
        for block in blocks
        if block.cells.sheet in sheets and block not in used and (block.cells.sheet, block.cells.top) not in titles
    ]
    if rest:
        reading.notes.append(f"These cells were passed over: {listed(rest, most=6)}.")


def _doubt_unused_weights(reading: Reading, read: Sequence[CellRange], blocks: Sequence[Block]) -> None:
    """Raise a doubt on a block that names the attributes beside numbers, where nothing that was read weighs them."""
    attributes, alternatives = set(map(key_of, reading.lists)), set(map(key_of, reading.alternatives))
    for block in blocks if len(attributes) > 1 and not reading.orders_attributes else ():
        cells = [cell for _, row in block.rows for cell in row.values()]
        names = {key_of(cell) for cell in cells if isinstance(cell, str)}
        has_weights = 2 * len(names & attributes) > len(attributes) and sum(map(is_numeric, cells)) > 1
        if has_weights and 2 * len(names & alternatives) <= len(alternatives) and not any(map(block.overlaps, read)):
            reading.doubts.append(
                f"The cells {where(block.sheet, block.cells)} name the attributes and may weigh them, but were not "
                'used. To use them, head the weights "Weight", or copy them into the table under that name.'
            )


def _read_sheets(reading: Reading, book: Book) -> None:
    choices, stem = reading.choices, _title(book.stem, SOLE_EXPERT)
    names = book.sheet_names
    by_hand = choices.cells
    hidden = [n for n, sheet in enumerate(book.sheets) if sheet.is_hidden and not (by_hand and by_hand.sheet == n)]
    hidden = [n for n in hidden if book.sheets[n].head and stays_hidden(reading, "sheet", names[n])]
    ours = [n for n, name in enumerate(names) if name == FACTS_SHEET and not by_hand]  # the expert only reads it
    shown = {n: ShownSheet(reading, sheet) for n, sheet in enumerate(book.sheets) if n not in hidden + ours}
    sheets = {n: own.sheet for n, own in shown.items()}
    blocks = [block for n, sheet in sheets.items() for block in blocks_of(sheet, n)]
    reading.other_names.update(filter(None, names))
    contents = contents_of_book(reading, list(sheets.values()), [] if choices.roles else blocks, stem)
    reading.found = [Part(n, own.description, own.ranges) for n, own in enumerate(contents.candidates, 1)]
    if choices.cells:
        candidate = _selected(reading, Block(sheets[choices.cells.sheet], choices.cells), blocks, stem)
    else:
        candidate = _picked(reading, contents, list(sheets.values()))
        reading.picked = reading.found[contents.candidates.index(candidate)]
    candidate.read(reading)
    used = {cells.sheet for cells in candidate.ranges} | {n for n in sheets if names[n] in reading.side_sheets}
    for n in sorted(used):
        shown[n].account(reading)
    note_hidden(reading, "sheet", (names[n] for n in hidden))
    _doubt_unused_weights(reading, candidate.ranges, blocks)
    if reading.picked:
        reading.notes += contents.refusals
        _note_the_rest(reading, candidate.ranges, blocks)
        unused = [names[n] for n, sheet in sheets.items() if n not in used and sheet.head]
        reading.passes_over([name for name in unused if name not in reading.elements], "sheet")


def read_into(reading: Reading, book: Book) -> None:
    """Fill the reading. If that raises `StudyError`, the reading still has the file's parts and what can be left out.

    Raises `PickError` if the user must say which part to read, and `UnknownLayoutError` if there is none.
    """
    reading.notes += book.notes
    if preflib.is_preflib(book.text) and not reading.choices.is_arranged:
        if reading.choices.pick not in (None, 1):
            raise StudyError(f"The file has no part {reading.choices.pick}: it holds one list.")
        preflib.read(reading, book.text)
    else:
        _read_sheets(reading, book)
    reading.apply_choices()
    reading.orders_attributes |= reading.choices.is_returned
    if not reading.problems:
        reading.check_spellings()
    reading.title = _title(reading.title, book.title, book.stem)


def recognise(book: Book, choices: Choices) -> Reading:
    """Return the reading of the part that the choices pick, or of the only obvious one. Raises as `read_into` does."""
    reading = Reading(choices)
    read_into(reading, book)
    return reading
